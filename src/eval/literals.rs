//! Numbers, strings, symbols, regexps, arrays, hashes and ranges.

use std::cell::OnceCell;

use dashu_int::IBig;

use super::arguments::{List, Values, splat_pairs};
use super::call_site::{Access, Site};
use super::calls::Receiver;
use super::operand::{Operand, literal, node, tree};
use super::plain_calls::plain;
use super::resolver::{Resolver, Use, fixed};
use super::text_operands::TextLiteral;
use crate::object::Chill;
use crate::object::Validity;
use crate::runtime::comparison::checked_range;
use crate::runtime::frame::Frame;
use crate::runtime::hashing::CodedKey;
use crate::runtime::library::library;
use crate::runtime::prelude::*;
use crate::runtime::text::frozen_text;
use crate::syntax::ast::{self, Expr, Kind, Number, Pair, Part, RegexpFlags, Span, Text};

pub fn number(literal: &Number) -> Result {
    match literal {
        Number::Integer(integer) => Ok((*integer).into()),
        Number::Big(digits, radix) => {
            IBig::from_str_radix(digits, *radix).map(Value::from).map_err(|_| error!(SyntaxError, "malformed number"))
        }
        Number::Float(float) => Ok((*float).into()),
        Number::Rational(digits, scale) => {
            (library().literals.rational)(number(digits)?, IBig::from(10).pow(*scale as usize).into())
        }
        Number::Imaginary(part) => (library().literals.imaginary)(number(part)?),
    }
}

enum Piece {
    Text(Str),
    Code(Operand, Box<Site>),
}

struct Interpolation {
    pieces: Box<[Piece]>,
    encoding: Encoding,
}

impl Interpolation {
    fn build(&self, frame: &Frame) -> Result<Str> {
        let result = Str::new(b"", self.encoding);
        result.set_validity(Some(Validity::Ascii));
        for piece in &self.pieces {
            match piece {
                Piece::Text(text) => result.append(text)?,
                Piece::Code(code, site) => append_value(&result, code.eval(frame)?, site, frame)?,
            }
        }
        Ok(result)
    }

    /// The source of a regexp. A piece that escapes bytes beyond ASCII decides the encoding that they are in.
    fn build_pattern(&self, frame: &Frame) -> Result<Str> {
        let (result, mut of_escapes) = (Str::new(b"", self.encoding), None);
        for piece in &self.pieces {
            let text = match piece {
                Piece::Text(text) => text.clone(),
                Piece::Code(code, site) => text_of(code.eval(frame)?, site, frame)?,
            };
            let is_foreign = ![self.encoding, Encoding::US_ASCII].contains(&text.encoding());
            if is_foreign && text.bytes().windows(3).any(is_high_escape) {
                of_escapes = Some(text.encoding());
            }
            result.append(&text)?;
        }
        of_escapes.filter(|_| result.is_ascii()).into_iter().for_each(|encoding| result.set_encoding(encoding));
        Ok(result)
    }
}

fn is_high_escape(text: &[u8]) -> bool {
    matches!(text, [b'\\', b'x', b'8' | b'9' | b'a'..=b'f' | b'A'..=b'F'] | [b'\\', b'2' | b'3', b'0'..=b'7'])
}

fn text_of(value: Value, site: &Site, frame: &Frame) -> Result<Str> {
    value.downcast().or_else(|value| {
        Ok(site.send(frame, &value, &Args::default())?.downcast().unwrap_or_else(|_| value.default_to_s().into()))
    })
}

#[inline]
fn append_value(result: &Str, value: Value, site: &Site, frame: &Frame) -> Result<()> {
    frame.site.set(site.span);
    if let Some(string) = value.cast::<Str>() {
        return result.append(string);
    } else if let Some(integer) = value.as_int().filter(|_| Builtin::Integer.keeps(Methods::TO_S)) {
        result.push_bytes(itoa::Buffer::new().format(integer).as_bytes());
        return Ok(());
    }
    result.append(&text_of(value, site, frame)?)
}

impl Resolver {
    fn text(&self, text: &Text) -> Str {
        let encoding = match self.source.encoding {
            _ if text.unicode => Encoding::UTF_8,
            Encoding::US_ASCII if !text.bytes.is_ascii() => Encoding::BINARY,
            encoding => encoding,
        };
        let string = Str::new(&text.bytes, encoding);
        string.validity();
        string
    }

    /// The text of a literal that has no interpolation.
    pub fn plain_text(&self, parts: &[Part]) -> Option<Str> {
        match parts {
            [] => Some(self.text(&Text::default())),
            [Part::Text(text)] => Some(self.text(text)),
            _ => None,
        }
    }

    fn interpolation(&mut self, parts: &[Part]) -> Result<Interpolation> {
        let pieces = parts.iter().map(|part| {
            Ok(match part {
                Part::Text(text) => Piece::Text(self.text(text)),
                Part::Code(code) => {
                    Piece::Code(self.value(code)?, Site::new(sym!("to_s"), code.span, Access::Private).into())
                }
            })
        });
        Ok(Interpolation { pieces: pieces.collect::<Result<_>>()?, encoding: self.source.encoding })
    }

    pub fn string_literal(&self, text: Str) -> Operand {
        text.set_chill(self.frozen_literals.is_none().then_some(Chill::Literal));
        if self.frozen_literals == Some(true) { literal(frozen_text(text)) } else { tree(TextLiteral(text)) }
    }

    pub fn string(&mut self, parts: &[Part]) -> Result<Operand> {
        if let Some(text) = self.plain_text(parts) {
            return Ok(self.string_literal(text));
        }
        let interpolation = self.interpolation(parts)?;
        Ok(node(move |frame| interpolation.build(frame).map(Value::from)))
    }

    /// An expression whose value is only looked at, so that a string literal need not be copied.
    pub fn unmodified(&mut self, expr: &ast::Node) -> Result<Operand> {
        match &expr.kind {
            Kind::Str(parts) if let Some(text) = self.plain_text(parts) => Ok(literal(frozen_text(text))),
            _ => self.value(expr),
        }
    }

    pub fn shell(&mut self, parts: &[Part], span: Span) -> Result<Operand> {
        let command =
            self.plain_text(parts).map_or_else(|| self.string(parts), |text| Ok(literal(frozen_text(text))))?;
        Ok(plain(Receiver::This, Site::new(sym!("`"), span, Access::Private), vec![command]))
    }

    /// A symbol of the source, which the lexer took to be UTF-8.
    pub fn symbol(&self, name: Sym) -> Sym {
        let is_unicode = name.bytes().is_ascii()
            || self.source.encoding == Encoding::UTF_8
            || self.source.encoding != Encoding::BINARY && str::from_utf8(name.bytes()).is_ok();
        if is_unicode { name } else { Sym::with_encoding(name.bytes(), self.source.encoding.0) }
    }

    pub fn dynamic_symbol(&mut self, parts: &[Part], span: Span) -> Result<Operand> {
        if self.plain_text(parts).is_some_and(|text| text.validity() == Validity::Broken) {
            return self.error(span, format!("invalid symbol in encoding '{}'", self.source.encoding.name()));
        }
        let interpolation = self.interpolation(parts)?;
        Ok(node(move |frame| interpolation.build(frame)?.send(sym!("to_sym"), &[])))
    }

    pub fn source_encoding(&self) -> Result<Operand> {
        Str::new(b"", self.source.encoding).send(sym!("encoding"), &[]).map(literal)
    }

    pub fn regexp(&mut self, parts: &[Part], flags: RegexpFlags, span: Span) -> Result<Operand> {
        let compile = library().literals.regexp;
        let text = self.plain_text(parts);
        if let Some(text) = text.as_ref().filter(|_| self.checks_regexps) {
            return compile(text, flags).map(literal).or_else(|unwind| {
                let message = unwind.rescue(Builtin::StandardError)?.send(sym!("message"), &[])?;
                self.error(span, message.to_s()?.to_text())
            });
        }
        let is_constant = text.is_some() || flags.once;
        let pattern = match text {
            Some(text) => Ok(text),
            None => Err(Box::new(self.interpolation(parts)?)),
        };
        let kept = OnceCell::new();
        Ok(node(move |frame| {
            if let Some(regexp) = kept.get() {
                return Ok(Value::clone(regexp));
            }
            let source = pattern.as_ref().map_or_else(|pieces| pieces.build_pattern(frame), |text| Ok(text.clone()))?;
            frame.site.set(span);
            let regexp = compile(&source, flags)?;
            Ok(if is_constant { kept.get_or_init(|| regexp).clone() } else { regexp })
        }))
    }

    pub fn array(&mut self, items: &[Expr]) -> Result<Operand> {
        Ok(match self.list(items)?.into_plain() {
            Ok(items) if items.is_empty() => node(|_| Ok(Array::new().into())),
            Ok(items) if items.len() == 2 => {
                let [first, second] = fixed(items);
                node(move |frame| Ok(Array::pair(first.eval(frame)?, second.eval(frame)?).into()))
            }
            Ok(items) => {
                let items = items.into_boxed_slice();
                node(move |frame| {
                    let array = Array::with_capacity(items.len());
                    for item in &items {
                        array.push(item.eval(frame)?);
                    }
                    Ok(array.into())
                })
            }
            Err(list) => splatted_array(list),
        })
    }

    pub fn hash(&mut self, pairs: &[Pair], span: Span) -> Result<Operand> {
        let pairs = pairs.iter().map(|pair| match pair {
            Pair::Entry(key, value) => Ok((Some(self.unmodified(key)?), self.value(value)?)),
            Pair::Splat(hash) => Ok((None, self.value(hash)?)),
        });
        let pairs: Vec<(Option<Operand>, Operand)> = pairs.collect::<Result<_>>()?;
        if let Some(keys) = distinct_keys(&pairs) {
            let entries: Vec<(CodedKey, Operand)> =
                keys.into_iter().zip(pairs.into_iter().map(|(_, value)| value)).collect();
            return Ok(node(move |frame| {
                let hash = Hash::with_capacity(entries.len());
                for (key, value) in &entries {
                    hash.add_coded(key, value.eval(frame)?);
                }
                Ok(hash.into())
            }));
        }
        // A first splat brings its own table.
        let capacity = if matches!(pairs[..], [(None, _), ..]) { 0 } else { pairs.len() };
        Ok(node(move |frame| {
            let hash = Hash::with_capacity(capacity);
            for (key, value) in &pairs {
                let (key, value) = (key.as_ref().map(|key| key.eval(frame)).transpose()?, value.eval(frame)?);
                frame.site.set(span);
                match key {
                    Some(key) => hash.insert(key, value)?,
                    None => splat_pairs(&hash, &value)?,
                }
            }
            Ok(hash.into())
        }))
    }

    pub fn range(
        &mut self,
        first: Option<&ast::Node>,
        last: Option<&ast::Node>,
        exclusive: bool,
        span: Span,
    ) -> Result<Operand> {
        let is_fixed = |bound: &Value| bound.is_nil() || bound.as_int().is_some();
        Ok(match (self.optional(first, Use::Value)?, self.optional(last, Use::Value)?) {
            (Operand::Literal(first), Operand::Literal(last)) if is_fixed(&first.0) && is_fixed(&last.0) => {
                literal(Range::new(first.0, last.0, exclusive))
            }
            (first, last) => node(move |frame| {
                let (first, last) = (first.eval(frame)?, last.eval(frame)?);
                frame.site.set(span);
                checked_range(first, last, exclusive).map(Value::from)
            }),
        })
    }
}

/// The keys of a hash literal, if they are all different literals, which can then be added without a search.
fn distinct_keys(pairs: &[(Option<Operand>, Operand)]) -> Option<Vec<CodedKey>> {
    let seen = Hash::new();
    let code = |(key, _): &(Option<Operand>, Operand)| {
        let Some(Operand::Literal(literal)) = key else { return None };
        let key = CodedKey::new(&literal.0)?;
        seen.insert_coded(&key, NIL).then_some(key)
    };
    pairs.iter().map(code).collect()
}

pub fn splatted_array(list: List) -> Operand {
    node(move |frame| {
        let mut values = Values::new();
        list.evaluate_into(&mut values, frame, false)?;
        Ok(if values.spilled() { Array::from(values.into_vec()) } else { Array::from(&*values) }.into())
    })
}
