//! The row scanner of the csv library. The rest is in stdlib/csv.rb.
//!
//! `class CSV`

use std::cell::{Cell, RefCell};

use memchr::memmem;

use crate::runtime::prelude::*;

/// Text that has been read, with the place that the next row starts at.
pub struct Scanner {
    buffer: Str,
    start: Cell<usize>,
    /// Where the row before started.
    last_start: Cell<usize>,
    /// For each field of the row before, whether it had quotes.
    quoted: RefCell<Vec<bool>>,
    column_separator: Vec<u8>,
    row_separator: Vec<u8>,
    quote: Vec<u8>,
    /// The characters that are dropped around a field.
    padding: Vec<Vec<u8>>,
    line_feed: Vec<u8>,
    carriage_return: Vec<u8>,
    /// Whether one character's bytes can appear inside another's, so that searches must go a character at a time.
    is_ambiguous: bool,
    /// What `liberal_parsing` allows, if it is on.
    liberties: Option<Liberties>,
}

#[derive(Clone, Copy)]
struct Liberties {
    backslash_quote: bool,
    double_quote_outside_quote: bool,
}

payload!(Scanner as "CSV::Scanner" { buffer });

/// Why there is no row.
enum Stop {
    /// The row may go on in text that has not been read yet.
    NeedsMore,
    Malformed(String),
    /// A row ends in a line feed that is not the separator. The next row starts after it.
    StrayBreak(String),
}

/// `class CSV::Scanner`
pub fn define(class: &Module) {
    class.allocator.set(crate::runtime::module::Allocator::Undefined);
}

/// `CSV::Scanner.new(text, col_sep, row_sep, quote, padding, liberal_parsing)`
pub fn new(
    this: &Module,
    text: Str,
    column: Str,
    row: Str,
    quote: Str,
    padding: Str,
    liberal: &Value,
) -> Result<Gc<Scanner>> {
    if column.is_empty() || row.is_empty() {
        raise!(ArgumentError, "a separator must be 1 or more characters");
    }
    let allows = |name| liberal.cast::<Hash>().and_then(|hash| hash.get_symbol(name)).is_some_and(|on| on.is_truthy());
    let encoding = text.encoding();
    let padding = padding.to_vec();
    Ok(this.instantiate(Scanner {
        buffer: text.copy(),
        start: Cell::new(0),
        last_start: Cell::new(0),
        quoted: RefCell::default(),
        column_separator: column.to_vec(),
        row_separator: row.to_vec(),
        quote: quote.to_vec(),
        padding: encoding.chars(&padding).map(|character| character.bytes.to_vec()).collect(),
        line_feed: encoding.encode_ascii(b"\n").to_vec(),
        carriage_return: encoding.encode_ascii(b"\r").to_vec(),
        is_ambiguous: encoding != Encoding::UTF_8 && !encoding.is_single_byte(),
        liberties: liberal.is_truthy().then(|| Liberties {
            backslash_quote: allows(sym!("backslash_quote")),
            double_quote_outside_quote: allows(sym!("double_quote_outside_quote")),
        }),
    }))
}

/// `CSV::Scanner#feed(text)`
pub fn feed(this: &Gc<Scanner>, text: Str) {
    this.last_start.set(0);
    this.buffer.edit(|bytes| {
        bytes.drain(..this.start.replace(0));
        bytes.extend_from_slice(&text.bytes());
    });
}

/// `CSV::Scanner#line -> String`
pub fn line(this: &Gc<Scanner>) -> Str {
    this.buffer.byte_slice(this.last_start.get()..this.start.get())
}

/// `CSV::Scanner#pending -> Integer`
pub fn pending(this: &Gc<Scanner>) -> usize {
    this.buffer.len() - this.start.get()
}

/// `CSV::Scanner#quoted?(index) -> true or false`
pub fn is_quoted(this: &Gc<Scanner>, index: i64) -> bool {
    this.quoted.borrow().get(index as usize) == Some(&true)
}

/// `CSV::Scanner#peek_line(is_last) -> String or nil`
pub fn peek_line(this: &Gc<Scanner>, is_last: bool) -> Option<Str> {
    let bytes = this.buffer.bytes();
    let rest = &bytes[this.start.get()..];
    this.line_length(rest, is_last).filter(|&length| length > 0).map(|length| this.text(&rest[..length]))
}

/// `CSV::Scanner#skip_line`
pub fn skip_line(this: &Gc<Scanner>) {
    let length = this.line_length(&this.buffer.bytes()[this.start.get()..], true);
    this.start.update(|start| start + length.unwrap_or(0));
}

/// `CSV::Scanner#row(is_last) -> Array, String or nil`
pub fn row(this: &Gc<Scanner>, is_last: bool) -> Value {
    let bytes = this.buffer.bytes();
    let mut rest = &bytes[this.start.get()..];
    let found = match this.scan_row(&mut rest, is_last) {
        Ok(row) => row.into(),
        Err(Stop::NeedsMore) => return NIL,
        // The rest of a bad line is dropped, so that a reader can rescue the error and go on.
        Err(Stop::Malformed(problem)) => {
            let Some(length) = this.line_length(rest, is_last) else { return NIL };
            rest = &rest[length..];
            problem.into()
        }
        Err(Stop::StrayBreak(problem)) => {
            skip(&mut rest, &this.line_feed);
            problem.into()
        }
    };
    this.last_start.set(this.start.replace(bytes.len() - rest.len()));
    found
}

fn skip(text: &mut &[u8], prefix: &[u8]) -> bool {
    text.strip_prefix(prefix).map(|rest| *text = rest).is_some()
}

impl Scanner {
    /// Where `wanted` first occurs in `text`.
    fn find(&self, text: &[u8], wanted: &[u8]) -> Option<usize> {
        match wanted {
            _ if self.is_ambiguous => self.character_starts(text).find(|&start| text[start..].starts_with(wanted)),
            [byte] => memchr::memchr(*byte, text),
            _ => memmem::find(text, wanted),
        }
    }

    fn character_starts(&self, text: &[u8]) -> impl Iterator<Item = usize> {
        self.buffer.encoding().chars(text).map(|character| character.start)
    }

    /// `text`, with a quote in place of each quote that follows an `escape`.
    fn unescaped(&self, mut text: &[u8], escape: &[u8]) -> Vec<u8> {
        let escaped = [escape, &self.quote].concat();
        let mut plain = Vec::new();
        while let Some(length) = self.find(text, &escaped).filter(|_| !self.quote.is_empty()) {
            plain.extend(text[..length].iter().chain(&self.quote));
            text = &text[length + escaped.len()..];
        }
        [&plain, text].concat()
    }

    fn backslash(&self) -> Vec<u8> {
        self.buffer.encoding().encode_ascii(b"\\").to_vec()
    }

    /// `text` without its last character, if that is `character`.
    fn without_last<'a>(&self, text: &'a [u8], character: &[u8]) -> Option<&'a [u8]> {
        let shorter = text.strip_suffix(character)?;
        (!self.is_ambiguous || self.character_starts(text).last() == Some(shorter.len())).then_some(shorter)
    }

    /// The length of the first line of `text` with its separator, if all of it has been read.
    fn line_length(&self, text: &[u8], is_last: bool) -> Option<usize> {
        let separator = self.find(text, &self.row_separator);
        separator.map(|start| start + self.row_separator.len()).or(is_last.then_some(text.len()))
    }

    /// The line break that `text` starts with, as Ruby writes it.
    fn line_break(&self, mut text: &[u8]) -> Option<&'static str> {
        match (skip(&mut text, &self.carriage_return), text.starts_with(&self.line_feed)) {
            (true, true) => Some(r#""\r\n""#),
            (true, false) => Some(r#""\r""#),
            (false, true) => Some(r#""\n""#),
            (false, false) => None,
        }
    }

    /// What is wrong with a field that is followed by `rest`, and not by a separator.
    fn problem(&self, rest: &[u8], is_quoted: bool, is_empty: bool) -> String {
        match self.line_break(rest) {
            _ if is_quoted && self.liberties.is_none() => "Any value after quoted field isn't allowed".into(),
            Some(found) if is_quoted => format!("Illegal end-of-line sequence outside of a quoted field <{found}>"),
            Some(found) if is_empty => {
                let other = || format!("{:?}", String::from_utf8_lossy(&self.row_separator));
                let wanted = self.line_break(&self.row_separator).map_or_else(other, String::from);
                format!("New line must be <{wanted}> not <{found}>")
            }
            Some(found) => format!("Unquoted fields do not allow new line <{found}>"),
            None => "Illegal quoting".into(),
        }
    }

    fn scan_row(&self, rest: &mut &[u8], is_last: bool) -> std::result::Result<Array, Stop> {
        let (row, mut quoted) = (Array::with_capacity(8), self.quoted.borrow_mut());
        quoted.clear();
        self.skip_padding(rest);
        if rest.is_empty() {
            return Err(Stop::NeedsMore);
        }
        loop {
            self.skip_padding(rest);
            let is_quoted = !self.quote.is_empty() && skip(rest, &self.quote);
            let field = if is_quoted { Some(self.quoted_field(rest, is_last)?) } else { self.plain_field(rest) };
            if field.as_ref().is_some_and(|field| field.validity() == crate::object::Validity::Broken) {
                return Err(Stop::Malformed("Invalid byte sequence".into()));
            }
            let is_empty = field.is_none();
            let is_followed = skip(rest, &self.column_separator);
            if is_followed || !is_empty || !row.is_empty() {
                row.push(field);
                quoted.push(is_quoted);
            }
            if is_followed {
                continue;
            } else if skip(rest, &self.row_separator) || (rest.is_empty() && is_last) {
                return Ok(row);
            }
            if self.liberties.is_some() && is_quoted && self.line_break(rest) == Some(r#""\n""#) {
                return Err(Stop::StrayBreak(self.problem(rest, is_quoted, is_empty)));
            }
            return Err(Stop::Malformed(self.problem(rest, is_quoted, is_empty)));
        }
    }

    fn text(&self, bytes: &[u8]) -> Str {
        Str::new(bytes, self.buffer.encoding())
    }

    fn skip_padding(&self, rest: &mut &[u8]) {
        while self.padding.iter().any(|character| skip(rest, character)) {}
    }

    /// Takes the text up to a separator, a line break or a quote.
    fn plain_text<'a>(&self, rest: &mut &'a [u8]) -> &'a [u8] {
        // With no quotes there is no other way to write a line break, so one is allowed.
        let is_quotable = !self.quote.is_empty();
        let quote = self.quote.first().filter(|_| self.liberties.is_none());
        let is_end = |after: &[u8]| {
            after.starts_with(&self.column_separator)
                || after.starts_with(&self.row_separator)
                || (is_quotable && self.line_break(after).is_some())
                || (quote.is_some() && after.starts_with(&self.quote))
        };
        let length = if self.is_ambiguous {
            self.character_starts(rest).find(|&start| is_end(&rest[start..]))
        } else {
            let stops = [self.column_separator[0], self.row_separator[0], b'\r', b'\n', *quote.unwrap_or(&b'\n')];
            (0..rest.len()).find(|&index| stops.contains(&rest[index]) && is_end(&rest[index..]))
        };
        let mut text = rest.split_off(..length.unwrap_or(rest.len())).unwrap_or_default();
        while let Some(shorter) = self.padding.iter().find_map(|character| self.without_last(text, character)) {
            text = shorter;
        }
        text
    }

    /// An empty field is nil.
    fn plain_field(&self, rest: &mut &[u8]) -> Option<Str> {
        match (self.plain_text(rest), self.liberties) {
            ([], _) => None,
            (text, Some(Liberties { backslash_quote: true, .. })) => {
                Some(self.text(&self.unescaped(text, &self.backslash())))
            }
            (text, _) => Some(self.text(text)),
        }
    }

    /// Takes the text up to the closing quote. Two quotes stand for one.
    fn quoted_field(&self, rest: &mut &[u8], is_last: bool) -> std::result::Result<Str, Stop> {
        let field = self.text(b"");
        let allows_backslash = self.liberties.is_some_and(|liberties| liberties.backslash_quote);
        loop {
            let Some(length) = self.find(rest, &self.quote) else {
                *rest = &[];
                return Err(if is_last { Stop::Malformed("Unclosed quoted field".into()) } else { Stop::NeedsMore });
            };
            let before_escape =
                allows_backslash.then(|| self.without_last(&rest[..length], &self.backslash())).flatten();
            field.push_bytes(before_escape.unwrap_or(&rest[..length]));
            *rest = &rest[length + self.quote.len()..];
            if before_escape.is_none() && !skip(rest, &self.quote) {
                self.skip_padding(rest);
                return Ok(self.with_trailing_text(field, rest));
            }
            field.push_bytes(&self.quote);
        }
    }

    /// Liberal parsing keeps the quotes of a field that goes on after them.
    fn with_trailing_text(&self, field: Str, rest: &mut &[u8]) -> Str {
        let Some((liberties, trailing)) =
            self.liberties.and_then(|liberties| Some((liberties, self.plain_field(rest)?)))
        else {
            return field;
        };
        let (quote, inside, trailing) = (&self.quote[..], field.to_vec(), trailing.to_vec());
        self.text(&match liberties.double_quote_outside_quote {
            true if inside.is_empty() => [quote, &self.unescaped(&trailing, quote)].concat(),
            true => [quote, &inside, quote, &self.unescaped(&trailing, quote)].concat(),
            false => [quote, &inside, quote, &trailing].concat(),
        })
    }
}
