//! The row scanner of the csv library. The rest is in stdlib/csv.rb.
//!
//! `class CSV`

use std::cell::Cell;

use memchr::memmem;

use crate::runtime::prelude::*;

/// Text that has been read, with the place that the next row starts at.
pub struct Scanner {
    buffer: Str,
    start: Cell<usize>,
    /// Where the row before started.
    last_start: Cell<usize>,
    column_separator: Vec<u8>,
    row_separator: Vec<u8>,
    quote: Vec<u8>,
    is_liberal: bool,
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

/// `CSV::Scanner.new(text, col_sep, row_sep, quote, liberal)`
pub fn new(this: &Module, text: Str, column: Str, row: Str, quote: Str, is_liberal: bool) -> Result<Gc<Scanner>> {
    if column.is_empty() || row.is_empty() {
        raise!(ArgumentError, "a separator must be 1 or more characters");
    }
    let (column_separator, row_separator, quote) = (column.to_vec(), row.to_vec(), quote.to_vec());
    let (start, last_start) = (Cell::new(0), Cell::new(0));
    Ok(this.instantiate(Scanner {
        buffer: text.copy(),
        start,
        last_start,
        column_separator,
        row_separator,
        quote,
        is_liberal,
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

/// `CSV::Scanner#row(is_last) -> Array, String or nil`
pub fn row(this: &Gc<Scanner>, is_last: bool) -> Value {
    let bytes = this.buffer.bytes();
    let mut rest = &bytes[this.start.get()..];
    match this.scan_row(&mut rest, is_last) {
        Ok(row) => {
            this.last_start.set(this.start.replace(bytes.len() - rest.len()));
            row.into()
        }
        Err(Stop::NeedsMore) => NIL,
        Err(Stop::Malformed(problem)) => problem.into(),
    }
}

fn skip(text: &mut &[u8], prefix: &[u8]) -> bool {
    text.strip_prefix(prefix).map(|rest| *text = rest).is_some()
}

impl Scanner {
    fn scan_row(&self, rest: &mut &[u8], is_last: bool) -> std::result::Result<Array, Stop> {
        let row = Array::with_capacity(8);
        if rest.is_empty() {
            return Err(Stop::NeedsMore);
        } else if skip(rest, &self.row_separator) {
            return Ok(row);
        }
        loop {
            let (whole, is_quoted) = (*rest, !self.quote.is_empty() && skip(rest, &self.quote));
            let mut field = if is_quoted { Some(self.quoted_field(rest, is_last)?) } else { self.plain_field(rest) };
            if is_quoted && self.is_liberal && self.plain_field(rest).is_some() {
                field = Some(self.text(&whole[..whole.len() - rest.len()]));
            }
            if field.as_ref().is_some_and(|field| field.validity() == crate::object::Validity::Broken)
                && (is_last || !rest.is_empty())
            {
                return Err(Stop::Malformed("Invalid byte sequence"));
            }
            row.push(field);
            if skip(rest, &self.column_separator) {
                continue;
            } else if skip(rest, &self.row_separator) || (rest.is_empty() && is_last) {
                return Ok(row);
            }
            return Err(match rest.first() {
                _ if !is_last && rest.len() < self.row_separator.len().max(self.column_separator.len()) => {
                    Stop::NeedsMore
                }
                _ if is_quoted => Stop::Malformed("Any value after quoted field isn't allowed"),
                Some(b'\r') => Stop::Malformed("Unquoted fields do not allow new line <\"\\r\">"),
                Some(b'\n') => Stop::Malformed("Unquoted fields do not allow new line <\"\\n\">"),
                _ => Stop::Malformed("Illegal quoting"),
            });
        }
    }

    fn text(&self, bytes: &[u8]) -> Str {
        Str::new(bytes, self.buffer.encoding())
    }

    /// Takes the text up to a separator, a line break or a quote. An empty field is nil.
    fn plain_field(&self, rest: &mut &[u8]) -> Option<Str> {
        let quote = self.quote.first().filter(|_| !self.is_liberal);
        let stops = [self.column_separator[0], self.row_separator[0], b'\r', b'\n', *quote.unwrap_or(&b'\n')];
        let is_end = |after: &[u8]| {
            matches!(after[0], b'\r' | b'\n')
                || after.starts_with(&self.column_separator)
                || after.starts_with(&self.row_separator)
                || (quote.is_some() && after.starts_with(&self.quote))
        };
        let length =
            (0..rest.len()).find(|&index| stops.contains(&rest[index]) && is_end(&rest[index..])).unwrap_or(rest.len());
        rest.split_off(..length).filter(|field| !field.is_empty()).map(|field| self.text(field))
    }

    /// Takes the text up to the closing quote. Two quotes stand for one.
    fn quoted_field(&self, rest: &mut &[u8], is_last: bool) -> std::result::Result<Str, Stop> {
        let field = self.text(b"");
        loop {
            let found = if let [quote] = self.quote[..] {
                memchr::memchr(quote, rest)
            } else {
                memmem::find(rest, &self.quote)
            };
            let length =
                found.ok_or(if is_last { Stop::Malformed("Unclosed quoted field") } else { Stop::NeedsMore })?;
            field.push_bytes(&rest[..length]);
            *rest = &rest[length + self.quote.len()..];
            if !skip(rest, &self.quote) {
                return Ok(field);
            }
            field.push_bytes(&self.quote);
        }
    }
}
