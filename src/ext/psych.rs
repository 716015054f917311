//! The native half of `yaml`: building values from the parser's events, with plain scalars read by YAML 1.1's rules.
//!
//! Whatever needs permission (symbols, dates, tags, aliases) is passed to the Ruby half, in stdlib/psych/loader.rb.
//!
//! `module Psych`
//!
//! Reads and writes YAML. `YAML` is another name for it.
//!
//! `class Psych::Loader`
//!
//! Turns YAML text into objects. It is private to the library.

use std::collections::HashMap;

use saphyr_parser::{Event, Parser, ScalarStyle, StrInput, Tag};

use crate::builtins::encoding::transcode::to_utf8;
use crate::builtins::numeric::parse::{lenient_float, lenient_integer};
use crate::runtime::prelude::*;

/// Aliases may stand for this many nodes, and a thousand more for each byte of the text.
const ALIASED_NODES: usize = 1_000_000;

struct Builder<'a> {
    parser: Parser<'a, StrInput<'a>>,
    loader: &'a Value,
    /// Each anchored value, with the number of nodes that it would have if its own aliases were written out.
    anchors: HashMap<usize, (Value, usize)>,
    nodes: usize,
    max_nodes: usize,
    symbolizes: bool,
    freezes: bool,
}

/// `Psych::Loader#documents(text, count) -> Array`
///
/// Returns the values of up to `count` documents.
///
/// ```ruby
/// Psych.load_stream("--- 1\n--- 2")  # => [1, 2]
/// ```
pub fn documents(this: &Value, text: Str, count: Maybe<i64>) -> Result<Array> {
    let bytes = if text.encoding() == Encoding::BINARY { text.to_vec() } else { to_utf8(&text)?.to_vec() };
    let Ok(text) = str::from_utf8(&bytes) else {
        return syntax_error(this, 1, 1, "invalid UTF-8").map(|_| Array::new());
    };
    let mut builder = Builder {
        parser: Parser::new_from_str(text.trim_start_matches('\u{feff}')),
        loader: this,
        anchors: HashMap::new(),
        nodes: 0,
        max_nodes: ALIASED_NODES + 1000 * text.len(),
        symbolizes: is_on(this, sym!("@symbolize_names")),
        freezes: is_on(this, sym!("@freeze")),
    };
    let documents = Array::new();
    while count.is_none_or(|count| (documents.len() as i64) < count) {
        match builder.next_event()? {
            Event::StreamEnd => break,
            Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd | Event::Nothing => {}
            event => documents.push(builder.node(event)?),
        }
    }
    Ok(documents)
}

fn is_on(loader: &Value, option: Sym) -> bool {
    loader.ivar(option).is_some_and(|switch| switch.is_truthy())
}

fn syntax_error(loader: &Value, line: usize, column: usize, problem: &str) -> Result {
    loader.send(sym!("syntax_error"), &[line.into(), column.into(), problem.into()])
}

fn is_digits(text: &str, radix: u32) -> bool {
    text.split(['_', ',']).all(|group| !group.is_empty() && group.chars().all(|digit| digit.is_digit(radix)))
}

fn number(text: &str) -> Option<Value> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let bare = || text.replace(['_', ','], "");
    let is_integer = match unsigned.split_at_checked(2) {
        Some(("0x", digits)) => is_digits(digits, 16),
        Some(("0b", digits)) => is_digits(digits, 2),
        _ => is_digits(unsigned, if unsigned.starts_with('0') { 8 } else { 10 }),
    };
    if is_integer {
        return Some(lenient_integer(bare().as_bytes(), 0));
    }
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "+0"));
    let (whole, fraction) = mantissa.split_once('.')?;
    let is_float = mantissa != "."
        && (whole.is_empty() || is_digits(whole, 10))
        && fraction.bytes().all(|digit| digit.is_ascii_digit())
        && exponent.strip_prefix(['+', '-']).is_some_and(|digits| is_digits(digits, 10));
    is_float.then(|| lenient_float(bare().as_bytes()).into())
}

/// `Psych::Loader#plain_scalar(text) -> Object`
///
/// Returns what `text` means when it has no quotes and no tag.
///
/// ```ruby
/// Psych.load("[yes, 0x1f, 1_000, ~]")  # => [true, 31, 1000, nil]
/// ```
pub fn plain_scalar(this: &Value, text: &Str) -> Result {
    resolve(this, &text.to_text())
}

fn resolve(loader: &Value, text: &str) -> Result {
    let word = if text.len() <= 5 { text.to_ascii_lowercase() } else { String::new() };
    Ok(match &*word {
        _ if text.is_empty() => NIL,
        "~" | "null" => NIL,
        "true" | "yes" | "on" => TRUE,
        "false" | "no" | "off" => FALSE,
        ".inf" | "+.inf" => f64::INFINITY.into(),
        "-.inf" => f64::NEG_INFINITY.into(),
        ".nan" => f64::NAN.into(),
        _ if !matches!(text.as_bytes()[0], b'0'..=b'9' | b'+' | b'-' | b'.' | b':') => text.into(),
        _ => match number(text) {
            Some(number) if number.is_integer() && text.contains(',') && is_on(loader, sym!("@strict_integer")) => {
                text.into()
            }
            Some(number) => number,
            None if text.contains([':', '-']) => loader.send(sym!("symbol_or_time"), &[text.into()])?,
            None => text.into(),
        },
    })
}

impl<'a> Builder<'a> {
    fn next_event(&mut self) -> Result<Event<'a>> {
        match self.parser.next() {
            Some(Ok((event, _))) => Ok(event),
            Some(Err(error)) => {
                syntax_error(self.loader, error.marker().line(), error.marker().col() + 1, error.info())?;
                Ok(Event::StreamEnd)
            }
            None => Ok(Event::StreamEnd),
        }
    }

    /// The first event of a collection's next item, unless it has ended.
    fn next_item(&mut self) -> Result<Option<Event<'a>>> {
        Ok(Some(self.next_event()?)
            .filter(|event| !matches!(event, Event::SequenceEnd | Event::MappingEnd | Event::StreamEnd)))
    }

    fn anchor(&mut self, anchor: usize, value: &Value, size: usize) {
        if anchor != 0 {
            self.anchors.insert(anchor, (value.clone(), size));
        }
    }

    fn node(&mut self, event: Event<'a>) -> Result {
        check_stack()?;
        let before = self.nodes;
        self.nodes += 1;
        let mut blank = NIL;
        let (value, anchor, tag) = match event {
            Event::Alias(anchor) => return self.alias(anchor),
            Event::Scalar(text, ScalarStyle::Plain, anchor, None) => (resolve(self.loader, &text)?, anchor, None),
            Event::Scalar(text, _, anchor, tag) => (Value::from(&*text), anchor, tag),
            Event::SequenceStart(anchor, tag) => (self.sequence(anchor)?.into(), anchor, tag),
            Event::MappingStart(anchor, Some(tag)) if anchor != 0 => {
                // The fields may refer back to the object, so it has to exist before they do.
                blank = self.loader.send(sym!("blank_object"), &[format!("{}{}", tag.handle, tag.suffix).into()])?;
                self.anchor(anchor, &blank, 1);
                (self.mapping(if blank.is_nil() { anchor } else { 0 })?.into(), anchor, Some(tag))
            }
            Event::MappingStart(anchor, tag) => (self.mapping(anchor)?.into(), anchor, tag),
            _ => return Ok(NIL),
        };
        let value = match tag.as_deref() {
            Some(Tag { handle, suffix }) => {
                self.loader.send(sym!("tagged"), &[format!("{handle}{suffix}").into(), value, blank])?
            }
            None => value,
        };
        if self.freezes && value.cast::<Module>().is_none() {
            value.set_frozen();
        }
        self.anchor(anchor, &value, self.nodes - before);
        Ok(value)
    }

    fn alias(&mut self, anchor: usize) -> Result {
        let (value, size) = self.anchors.get(&anchor).cloned().unwrap_or_default();
        self.nodes += size;
        self.loader.send(sym!("check_alias"), &[(self.nodes > self.max_nodes).into()])?;
        Ok(value)
    }

    fn sequence(&mut self, anchor: usize) -> Result<Array> {
        let array = Array::new();
        self.anchor(anchor, &array, 1);
        while let Some(event) = self.next_item()? {
            array.push(self.node(event)?);
        }
        Ok(array)
    }

    fn mapping(&mut self, anchor: usize) -> Result<Hash> {
        let hash = Hash::new();
        self.anchor(anchor, hash.as_value(), 1);
        while let Some(event) = self.next_item()? {
            let is_merge = matches!(&event, Event::Scalar(text, _, _, None) if text == "<<");
            let mut key = self.node(event)?;
            let value = self.next_event().and_then(|event| self.node(event))?;
            let sources = || value.cast::<Array>().map_or_else(|| vec![value.clone()], Array::to_vec);
            if is_merge && sources().iter().all(|source| source.cast::<Hash>().is_some()) {
                // Of several merged mappings, the earlier ones win.
                for source in sources().iter().rev().filter_map(Value::cast::<Hash>) {
                    source.copy().iter().try_for_each(|(key, value)| hash.insert(key, value))?;
                }
                continue;
            } else if let Some(name) = key.cast::<Str>().filter(|_| self.symbolizes) {
                key = Symbol::named(name);
            }
            hash.insert(key, value)?;
        }
        Ok(hash)
    }
}
