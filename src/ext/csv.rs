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
    /// The bytes that are dropped around a field.
    padding: Vec<u8>,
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
    Malformed(&'static str),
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
    Ok(this.instantiate(Scanner {
        buffer: text.copy(),
        start: Cell::new(0),
        last_start: Cell::new(0),
        quoted: RefCell::default(),
        column_separator: column.to_vec(),
        row_separator: row.to_vec(),
        quote: quote.to_vec(),
        padding: padding.to_vec(),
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
    };
    this.last_start.set(this.start.replace(bytes.len() - rest.len()));
    found
}

fn skip(text: &mut &[u8], prefix: &[u8]) -> bool {
    text.strip_prefix(prefix).map(|rest| *text = rest).is_some()
}

/// `text`, with `quote` in place of each `quote` that follows an `escape`.
fn unescaped(mut text: &[u8], escape: &[u8], quote: &[u8]) -> Vec<u8> {
    let (escaped, mut plain) = ([escape, quote].concat(), Vec::new());
    while let Some(length) = memmem::find(text, &escaped).filter(|_| !quote.is_empty()) {
        plain.extend(text[..length].iter().chain(quote));
        text = &text[length + escaped.len()..];
    }
    [&plain, text].concat()
}

impl Scanner {
    /// The length of the first line of `text` with its separator, if all of it has been read.
    fn line_length(&self, text: &[u8], is_last: bool) -> Option<usize> {
        let separator = memmem::find(text, &self.row_separator);
        separator.map(|start| start + self.row_separator.len()).or(is_last.then_some(text.len()))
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
                return Err(Stop::Malformed("Invalid byte sequence"));
            }
            let is_followed = skip(rest, &self.column_separator);
            if is_followed || field.is_some() || !row.is_empty() {
                row.push(field);
                quoted.push(is_quoted);
            }
            if is_followed {
                continue;
            } else if skip(rest, &self.row_separator) || (rest.is_empty() && is_last) {
                return Ok(row);
            }
            return Err(Stop::Malformed(match rest {
                _ if is_quoted && self.liberties.is_none() => "Any value after quoted field isn't allowed",
                [b'\r', b'\n', ..] => r#"Unquoted fields do not allow new line <"\r\n">"#,
                [b'\r', ..] => r#"Unquoted fields do not allow new line <"\r">"#,
                [b'\n', ..] => r#"Unquoted fields do not allow new line <"\n">"#,
                _ => "Illegal quoting",
            }));
        }
    }

    fn text(&self, bytes: &[u8]) -> Str {
        Str::new(bytes, self.buffer.encoding())
    }

    fn skip_padding(&self, rest: &mut &[u8]) {
        *rest = &rest[rest.iter().take_while(|byte| self.padding.contains(byte)).count()..];
    }

    /// Takes the text up to a separator, a line break or a quote.
    fn plain_text<'a>(&self, rest: &mut &'a [u8]) -> &'a [u8] {
        let quote = self.quote.first().filter(|_| self.liberties.is_none());
        let stops = [self.column_separator[0], self.row_separator[0], b'\r', b'\n', *quote.unwrap_or(&b'\n')];
        let is_end = |after: &[u8]| {
            // When only some lines end in CRLF, their last fields keep the CR.
            (matches!(after[0], b'\r' | b'\n') && !(after.starts_with(b"\r\n") && self.row_separator == b"\n"))
                || after.starts_with(&self.column_separator)
                || after.starts_with(&self.row_separator)
                || (quote.is_some() && after.starts_with(&self.quote))
        };
        let length =
            (0..rest.len()).find(|&index| stops.contains(&rest[index]) && is_end(&rest[index..])).unwrap_or(rest.len());
        let text = rest.split_off(..length).unwrap_or_default();
        &text[..length - text.iter().rev().take_while(|byte| self.padding.contains(byte)).count()]
    }

    /// An empty field is nil.
    fn plain_field(&self, rest: &mut &[u8]) -> Option<Str> {
        match (self.plain_text(rest), self.liberties) {
            ([], _) => None,
            (text, Some(Liberties { backslash_quote: true, .. })) => {
                Some(self.text(&unescaped(text, b"\\", &self.quote)))
            }
            (text, _) => Some(self.text(text)),
        }
    }

    /// Takes the text up to the closing quote. Two quotes stand for one.
    fn quoted_field(&self, rest: &mut &[u8], is_last: bool) -> std::result::Result<Str, Stop> {
        let field = self.text(b"");
        let allows_backslash = self.liberties.is_some_and(|liberties| liberties.backslash_quote);
        loop {
            let found = if let [quote] = self.quote[..] {
                memchr::memchr(quote, rest)
            } else {
                memmem::find(rest, &self.quote)
            };
            let Some(length) = found else {
                *rest = &[];
                return Err(if is_last { Stop::Malformed("Unclosed quoted field") } else { Stop::NeedsMore });
            };
            let is_escaped = allows_backslash && rest[..length].ends_with(b"\\");
            field.push_bytes(&rest[..length - usize::from(is_escaped)]);
            *rest = &rest[length + self.quote.len()..];
            if !is_escaped && !skip(rest, &self.quote) {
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
            true if inside.is_empty() => [quote, &unescaped(&trailing, quote, quote)].concat(),
            true => [quote, &inside, quote, &unescaped(&trailing, quote, quote)].concat(),
            false => [quote, &inside, quote, &trailing].concat(),
        })
    }
}
