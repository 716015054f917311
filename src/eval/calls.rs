//! Method calls, `super` and `yield`.

use super::arguments::{AnyBlock, List, Values, restore_keywords};
use super::call_site::{Access, Site};
use super::operand::{Local, Operand, This, literal, node, tree};
use super::plain_calls::{evaluate, plain, with_block};
use super::resolver::{Resolver, fixed};
use crate::runtime::code::CodeKind;
use crate::runtime::dispatch::Missing;
use crate::runtime::error::no_block_error;
use crate::runtime::frame::Frame;
use crate::runtime::method::Body;
use crate::runtime::parameters::fill_defaults;
use crate::runtime::prelude::*;
use crate::runtime::text::frozen_text;
use crate::syntax::ast::{self, BlockArg, Call, CallForm, Expr, Kind, Pair, Span};

pub enum Receiver {
    This,
    Other(Operand),
}

impl Receiver {
    pub fn into_operand(self) -> Operand {
        match self {
            Receiver::This => tree(This),
            Receiver::Other(operand) => operand,
        }
    }

    pub fn access(&self) -> Access {
        if matches!(self, Receiver::This) { Access::Private } else { Access::Public }
    }
}

/// A call of any shape, in the fastest form that fits it.
pub fn any(receiver: Receiver, site: Site, args: List, block: AnyBlock) -> Operand {
    match (args.into_plain(), block) {
        (Ok(args), AnyBlock::None) => plain(receiver, site, args),
        (Ok(args), AnyBlock::Literal(block)) if args.is_empty() => with_block::<0>(receiver, site, args, block),
        (Ok(args), AnyBlock::Literal(block)) if args.len() == 1 => with_block::<1>(receiver, site, args, block),
        (args, block) => general(receiver, site, args.map_or_else(|list| list, List::of), block),
    }
}

pub fn general(receiver: Receiver, site: Site, args: List, block: AnyBlock) -> Operand {
    let receiver = receiver.into_operand();
    node(move |frame| {
        let receiver = receiver.eval(frame)?;
        let (values, has_keywords) = args.evaluate(frame, true)?;
        block.lend(frame, &mut |block| site.send(frame, &receiver, &Args { values: &values, has_keywords, block }))
    })
}

/// A call whose keywords are all written as `name: value`. A Ruby method that names them all gets them without a Hash.
fn keyword_call(receiver: Receiver, site: Site, args: Vec<Operand>, names: Vec<Sym>) -> Operand {
    let (receiver, positional) = (receiver.into_operand(), args.len() - names.len());
    node(move |frame| {
        let receiver = receiver.eval(frame)?;
        let mut values = Values::new();
        for operand in &args {
            values.push(operand.eval(frame)?);
        }
        if let Some(method) = site.cache.get(&receiver)
            && let Body::Ruby(code, scope) = &method.body
            && let Some(given) = code.signature.match_keywords(positional, &names)
        {
            frame.site.set(site.span);
            let (_running, signature) = (method.handle(), &code.signature);
            return Frame::run_with(code, method.context(&receiver, scope, None), |callee| {
                let first = signature.first_keyword_slot();
                let keyword_slots =
                    names.iter().filter_map(|&name| signature.keyword_index(name)).map(|index| first + index);
                for (slot, value) in (0..positional).chain(keyword_slots).zip(&mut values) {
                    callee.set_local(slot as u32, std::mem::take(value));
                }
                fill_defaults(callee, positional - signature.required, |index| given >> index & 1 == 1)?;
                code.body.eval(callee)
            });
        }
        let keywords = Hash::with_capacity(names.len());
        names.iter().zip(values.drain(positional..)).try_for_each(|(&name, value)| keywords.insert(name, value))?;
        values.push(keywords.into());
        site.send(frame, &receiver, &Args { values: &values, has_keywords: true, block: None })
    })
}

/// The keywords at the end of `args`, if they are all distinct names and nothing before them is splatted.
fn named_keywords(args: &[Expr]) -> Option<Vec<(Sym, &Expr)>> {
    let (Kind::Hash { pairs, braces: false }, positional) = args.split_last().map(|(last, rest)| (&last.kind, rest))?
    else {
        return None;
    };
    let mut named: Vec<(Sym, &Expr)> = Vec::new();
    for pair in pairs {
        match pair {
            Pair::Entry(key, value)
                if let Kind::Symbol(name) = key.kind
                    && named.iter().all(|(seen, _)| *seen != name) =>
            {
                named.push((name, value));
            }
            _ => return None,
        }
    }
    positional.iter().all(|arg| !matches!(arg.kind, Kind::Splat(_))).then_some(named)
}

/// Evaluates `call` unless the receiver, which is first put in `held`, is nil.
fn unless_nil(receiver: Operand, held: Local, call: Operand) -> Operand {
    node(move |frame| {
        let Some(value) = receiver.eval(frame)?.non_nil() else { return Ok(NIL) };
        frame.set_local(held.0, value);
        call.eval(frame)
    })
}

impl Resolver {
    pub fn receiver(&mut self, receiver: Option<&ast::Node>) -> Result<Receiver> {
        match receiver {
            Some(receiver) if !matches!(receiver.kind, Kind::SelfRef) => self.value(receiver).map(Receiver::Other),
            _ => Ok(Receiver::This),
        }
    }

    pub fn call(&mut self, call: &Call, span: Span) -> Result<Operand> {
        if matches!(
            call.name.bytes(),
            b"last_match" | b"binding" | b"eval" | b"instance_eval" | b"class_eval" | b"module_eval"
        ) {
            self.reserve_last_match();
        }
        if let (Some(Kind::Str(parts)), b"freeze" | b"-@") =
            (call.receiver.as_ref().map(|node| &node.kind), call.name.bytes())
            && let Some(text) = self.plain_text(parts).filter(|_| call.args.is_empty() && Builtin::String.is_pristine())
        {
            return Ok(literal(frozen_text(text)));
        }
        // An error in a chain that spans lines is reported on the line of the method's name.
        let is_chained = self.source.text[span.start as usize..call.name_span.start.max(span.start) as usize]
            .iter()
            .rev()
            .take(200)
            .any(|&byte| byte == b'\n');
        let mut span = if is_chained { call.name_span.to(span) } else { span };
        if let Some(BlockArg::Literal(block)) = &call.block {
            span.end = block.span.start + 1;
        }
        self.on_receiver(call, |resolver, receiver| resolver.call_on(receiver, call, span))
    }

    /// Resolves `body` with the receiver of `call`, so that after `&.` it is skipped for nil.
    pub fn on_receiver(
        &mut self,
        call: &Call,
        body: impl FnOnce(&mut Resolver, Receiver) -> Result<Operand>,
    ) -> Result<Operand> {
        match self.receiver(call.receiver.as_deref())? {
            Receiver::Other(receiver) if call.safe => {
                let held = self.temporary();
                Ok(unless_nil(receiver, held, body(self, Receiver::Other(Operand::Local(held)))?))
            }
            receiver => body(self, receiver),
        }
    }

    fn call_on(&mut self, receiver: Receiver, call: &Call, span: Span) -> Result<Operand> {
        let is_name = call.receiver.is_none() && call.form == CallForm::Bare && call.block.is_none();
        let is_name = is_name && !matches!(call.name.bytes(), [.., b'?' | b'!']);
        let site = Site::new(call.name, span, if is_name { Access::Name } else { receiver.access() });
        if let Some(keywords) = named_keywords(&call.args).filter(|_| call.block.is_none()) {
            let values = call.args[..call.args.len() - 1].iter().chain(keywords.iter().map(|&(_, value)| value));
            let values = values.map(|value| self.value(value)).collect::<Result<_>>()?;
            return Ok(keyword_call(receiver, site, values, keywords.iter().map(|&(name, _)| name).collect()));
        }
        let args = self.list(&call.args)?;
        Ok(any(receiver, site, args, self.block_argument(call.block.as_ref())?))
    }

    pub fn super_call(&mut self, args: Option<&[Expr]>, block: Option<&BlockArg>, mut span: Span) -> Result<Operand> {
        let args = args.map(|args| self.list(args)).transpose()?;
        if let Some(BlockArg::Literal(block)) = block {
            span.end = block.span.start + 1;
        }
        let block = if block.is_some() { self.block_argument(block)? } else { AnyBlock::Inherited };
        Ok(node(move |frame| {
            frame.site.set(span);
            let Some(method) = frame.method() else { raise!(RuntimeError, "super called outside of method") };
            let (values, has_keywords) = match &args {
                Some(args) => args.evaluate(frame, true)?,
                None if matches!(method.body, Body::Ruby(..)) => own_arguments(frame.home())?,
                None => raise!(
                    RuntimeError,
                    "implicit argument passing of super from method defined by define_method() is not supported. \
                     Specify all arguments explicitly."
                ),
            };
            block.lend(frame, &mut |block| {
                frame.site.set(span);
                let (this, args) = (frame.this(), Args { values: &values, has_keywords, block });
                if method.defined_in.is_class() && !this.is_a(&method.defined_in) {
                    let (actual, expected) = (this.class(), &method.defined_in);
                    raise!(
                        TypeError,
                        "self has wrong type to call super in this context: {actual} (expected {expected})"
                    );
                }
                match this.dispatch_class().find_super_method(method) {
                    Some(inherited) => inherited.call(this, &args),
                    None => this.method_missing(method.original_name, &args, Missing::Super),
                }
            })
        }))
    }

    pub fn yield_call(&mut self, args: &[Expr], span: Span) -> Result<Operand> {
        if self.home().kind != CodeKind::Method {
            return self.error(span, "Invalid yield");
        }
        Ok(match self.list(args)?.into_plain() {
            Ok(args) if args.is_empty() => node(move |frame| given_block(frame, span)?.call0()),
            Ok(args) if args.len() == 1 => {
                let [only] = fixed(args);
                node(move |frame| only.eval(frame).and_then(|value| given_block(frame, span)?.call1(value)))
            }
            Ok(args) if args.len() == 2 => {
                let args = fixed::<_, 2>(args);
                node(move |frame| {
                    evaluate(&args, frame).and_then(|[first, second]| given_block(frame, span)?.call2(first, second))
                })
            }
            args => {
                let args = args.map_or_else(|list| list, List::of);
                node(move |frame| {
                    let (values, has_keywords) = args.evaluate(frame, true)?;
                    given_block(frame, span)?.call_with(&Args { values: &values, has_keywords, block: None })
                })
            }
        })
    }
}

#[inline(always)]
fn given_block(frame: &Frame, span: Span) -> Result<&Block> {
    frame.site.set(span);
    frame.home().block().ok_or_else(no_block_error)
}

/// What a bare `super` passes: the method's parameters, as they are now.
fn own_arguments(frame: &Frame) -> Result<(Values, bool)> {
    let signature = &frame.code().signature;
    let (rest_slot, first_keyword) = (signature.required + signature.optional.len(), signature.first_keyword_slot());
    let mut values = Values::new();
    for slot in 0..first_keyword {
        match frame.local(slot as u32) {
            rest if signature.rest && slot == rest_slot => values.extend(rest.to_splat()?.iter()),
            value => values.push(value),
        }
    }
    if !signature.takes_keywords() {
        let has_keywords = signature.rest && restore_keywords(&mut values);
        return Ok((values, has_keywords));
    }
    let keywords = Hash::new();
    if signature.keyword_rest {
        super::arguments::splat_pairs(&keywords, &frame.local((first_keyword + signature.keywords.len()) as u32))?;
    }
    for (&(name, _), slot) in signature.keywords.iter().zip(first_keyword as u32..) {
        keywords.insert(name, frame.local(slot))?;
    }
    let has_keywords = !keywords.is_empty();
    values.extend(has_keywords.then(|| keywords.into()));
    Ok((values, has_keywords))
}
