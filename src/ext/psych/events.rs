//! The events of a YAML text.
//!
//! libyaml-safer 0.3 panics on a block scalar or an escape that the end of the text cuts short, and on a tag that
//! touches a comma. The text is adjusted so that it meets none of them.

use std::collections::HashMap;
use std::io::{BufReader, Cursor};

use libyaml_safer::{ErrorKind, Event, EventData, Parser, Scanner, TokenData};

use crate::builtins::encoding::default_internal;
use crate::runtime::prelude::*;

/// Aliases may stand for this many nodes, and a thousand more for each byte of the text.
const ALIASED_NODES: usize = 1_000_000;

/// A line break that a block scalar keeps as it is, so one that was added can be told from the text's own.
const ADDED_BREAK: char = '\u{2028}';

pub struct Events {
    parser: Parser<BufReader<Cursor<String>>>,
    library: Value,
    path: Value,
    /// The length of the text without the added break.
    length: u64,
    expansion: Expansion,
}

impl Events {
    /// `library` is `Psych::LibYAML`, whose Ruby half raises the errors.
    pub fn new(library: &Value, text: &Str, path: &Value) -> Result<Events> {
        let text = checked_text(text.to_vec()).map_err(|(problem, offset)| {
            let details = [path.clone(), 1.into(), 1.into(), offset.into(), problem.into(), NIL];
            fail(library, sym!("syntax_error"), &details)
        })?;
        let mut text = with_tags_spaced(text);
        let length = text.len() as u64;
        if !text.ends_with('\n') && text.contains(['|', '>', '\\']) {
            text.push(ADDED_BREAK);
        }
        let expansion = Expansion { limit: ALIASED_NODES + 1000 * text.len(), ..Expansion::default() };
        let mut parser = Parser::new();
        parser.set_encoding(libyaml_safer::Encoding::Utf8);
        parser.set_input(BufReader::new(Cursor::new(text)));
        Ok(Events { parser, library: library.clone(), path: path.clone(), length, expansion })
    }

    pub fn read(&mut self) -> Result<Event> {
        check_stack()?;
        let mut event = self.parser.parse().map_err(|error| self.syntax_error(&error))?;
        if let EventData::Scalar { value, .. } = &mut event.data
            && event.end_mark.index > self.length
            && value.ends_with(ADDED_BREAK)
        {
            value.pop();
        }
        match &mut event.data {
            EventData::Scalar { tag, .. }
            | EventData::SequenceStart { tag, .. }
            | EventData::MappingStart { tag, .. } => {
                tag.iter_mut().for_each(decode_escapes);
            }
            EventData::DocumentStart { tag_directives, .. } => {
                tag_directives.iter_mut().for_each(|directive| decode_escapes(&mut directive.prefix));
            }
            _ => {}
        }
        if !self.expansion.admits(&event.data) {
            return Err(fail(&self.library, sym!("too_many_aliases"), &[]));
        }
        Ok(event)
    }

    fn syntax_error(&self, error: &libyaml_safer::Error) -> Unwind {
        let problem_mark = error.problem_mark().filter(|_| error.kind() == ErrorKind::Scanner);
        let mark = error.context_mark().or(problem_mark).unwrap_or_default();
        let line = mark.line as usize + 1;
        let column = mark.column as usize + 1;
        let context = error.context().map_or(NIL, Value::from);
        let details = [self.path.clone(), line.into(), column.into(), 0.into(), error.problem().into(), context];
        fail(&self.library, sym!("syntax_error"), &details)
    }
}

/// The crate gives a character for each byte of a tag's `%C3%A9`.
fn decode_escapes(tag: &mut String) {
    if !tag.is_ascii() {
        *tag = String::from_utf8_lossy(&tag.chars().map(|byte| byte as u8).collect::<Vec<u8>>()).into_owned();
    }
}

/// Calls a method of the Ruby half that always raises.
fn fail(library: &Value, method: Sym, details: &[Value]) -> Unwind {
    library.send(method, details).err().unwrap_or_else(|| error!(RuntimeError, "invalid YAML"))
}

/// A string for Ruby code, in the default internal encoding if there is one.
pub fn exported(text: &str) -> Result {
    match default_internal() {
        Some(encoding) => Value::from(text).send(sym!("encode"), &[encoding.name().into()]),
        None => Ok(text.into()),
    }
}

/// The text without its byte-order mark, or what is wrong with it and where.
fn checked_text(bytes: Vec<u8>) -> std::result::Result<String, (&'static str, usize)> {
    let mut text = String::from_utf8(bytes).map_err(|error| {
        let offset = error.utf8_error().valid_up_to();
        match (error.as_bytes()[offset], error.utf8_error().error_len()) {
            (0x80..=0xbf | 0xf8.., _) => ("invalid leading UTF-8 octet", offset),
            (_, None) => ("incomplete UTF-8 octet sequence", offset),
            (_, Some(length)) => ("invalid trailing UTF-8 octet", offset + length),
        }
    })?;
    let is_forbidden =
        |c: char| c.is_control() && !matches!(c, '\t' | '\n' | '\r' | '\u{85}') || matches!(c, '\u{fffe}' | '\u{ffff}');
    if let Some(offset) = text.find(is_forbidden) {
        return Err(("control characters are not allowed", offset));
    }
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    Ok(text)
}

/// Puts a space between each tag and a comma that follows it inside brackets.
///
/// Only the scanner can tell a tag from text that looks like one. So it is first run on a copy with a space before
/// every comma in doubt, which changes no token's kind.
fn with_tags_spaced(text: String) -> String {
    let mut commas = commas_after_possible_tags(&text);
    if commas.is_empty() {
        return text;
    }
    let probe = spaced(&text, &commas) + "\n";
    let mut scanner = Scanner::new();
    scanner.set_encoding(libyaml_safer::Encoding::Utf8);
    scanner.set_input(BufReader::new(probe.as_bytes()));
    let mut tag_ends = Vec::new();
    let mut depth = 0_usize;
    let mut scanned = 0;
    for token in scanner {
        let Ok(token) = token else { break };
        scanned = token.end_mark.index as usize;
        match token.data {
            TokenData::FlowSequenceStart | TokenData::FlowMappingStart => depth += 1,
            TokenData::FlowSequenceEnd | TokenData::FlowMappingEnd => depth = depth.saturating_sub(1),
            TokenData::Tag { .. } if depth > 0 => tag_ends.push(scanned),
            TokenData::StreamEnd => break,
            _ => {}
        }
    }
    let mut spaces_before = 0..;
    commas.retain(|comma| {
        let place = comma + spaces_before.next().unwrap_or(0);
        place > scanned || tag_ends.binary_search(&place).is_ok()
    });
    spaced(&text, &commas)
}

/// Where a word with a `!` in it runs into a comma. A comma inside `!<...>` or `%TAG` belongs to the tag.
fn commas_after_possible_tags(text: &str) -> Vec<usize> {
    let bytes = text.as_bytes();
    let mut commas = Vec::new();
    let mut searched = 0;
    for bang in memchr::memchr_iter(b'!', bytes) {
        if bang < searched {
            continue;
        }
        let is_word = |byte: &&u8| byte.is_ascii_graphic() && !b",<".contains(byte);
        searched = bang + bytes[bang..].iter().take_while(is_word).count();
        if bytes.get(searched) == Some(&b',') {
            commas.push(searched);
        }
    }
    commas.extend(memchr::memmem::find_iter(bytes, b">,").map(|bracket| bracket + 1).filter(|_| searched > 0));
    commas.sort_unstable();
    commas.dedup();
    commas
}

fn spaced(text: &str, places: &[usize]) -> String {
    let mut result = String::with_capacity(text.len() + places.len());
    let mut copied = 0;
    for &place in places {
        result.push_str(&text[copied..place]);
        result.push(' ');
        copied = place;
    }
    result + &text[copied..]
}

/// Counts the nodes that the text would have with its aliases written out.
#[derive(Default)]
struct Expansion {
    nodes: usize,
    limit: usize,
    sizes: HashMap<String, usize>,
    /// The anchor of each open collection, and the count at its start.
    open: Vec<(Option<String>, usize)>,
}

impl Expansion {
    fn admits(&mut self, event: &EventData) -> bool {
        self.nodes += 1;
        match event {
            EventData::SequenceStart { anchor, .. } | EventData::MappingStart { anchor, .. } => {
                self.open.push((anchor.clone(), self.nodes));
            }
            EventData::SequenceEnd | EventData::MappingEnd => {
                self.nodes -= 1;
                if let Some((Some(anchor), start)) = self.open.pop() {
                    self.sizes.insert(anchor, self.nodes - start);
                }
            }
            EventData::Alias { anchor } => self.nodes += self.sizes.get(anchor).unwrap_or(&0),
            _ => {}
        }
        self.nodes <= self.limit
    }
}
