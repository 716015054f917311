//! Reading lines.

use super::Io;
use super::read::end_of_file;
use super::stream::BUFFER_SIZE;
use super::variables::{line_separator, note_line_number, swap_last_line};
use crate::builtins::encoding::options::Options;
use crate::builtins::encoding::transcode::transcode;
use crate::object::Decoded;
use crate::runtime::error::arity_error;
use crate::runtime::prelude::*;

/// How to divide input into lines.
pub struct LineFormat {
    /// An empty one means paragraphs, and none means everything.
    pub separator: Option<Str>,
    pub limit: Option<usize>,
    pub chomps: bool,
}

impl LineFormat {
    /// Reads the arguments `(separator = $/, limit = nil, chomp: false)`, where a lone number is the limit.
    pub fn new(values: &[Value], keywords: Keywords) -> Result<LineFormat> {
        let (separator, limit) = match values {
            [] => (line_separator().downcast().ok(), None),
            [only] if only.is_nil() => (None, None),
            [only] => match only.try_str()? {
                Some(separator) => (Some(separator), None),
                None => (line_separator().downcast().ok(), Some(only.to_i64()?)),
            },
            [separator, limit] => (FromValue::from_value(separator)?, FromValue::from_value(limit)?),
            _ => return Err(arity_error(values.len(), 0, Some(2))),
        };
        let chomps = keywords.get(sym!("chomp")).is_some_and(|chomp| chomp.is_truthy());
        Ok(LineFormat { separator, limit: limit.and_then(|limit| limit.try_into().ok()), chomps })
    }

    /// The same, for a method that would never finish with a limit of zero.
    pub fn for_loop(values: &[Value], keywords: Keywords, method: &str) -> Result<LineFormat> {
        let format = LineFormat::new(values, keywords)?;
        if format.limit == Some(0) {
            raise!(ArgumentError, "invalid limit: 0 for {method}");
        }
        Ok(format)
    }
}

impl Io {
    /// The next line, which is counted.
    #[inline]
    pub fn read_line(&self, format: &LineFormat) -> Result<Option<Str>> {
        self.check_readable()?;
        let encoding = self.source_encoding();
        let is_usual = format.limit.is_none()
            && encoding.is_ascii_compatible()
            && format.separator.as_ref().is_some_and(|separator| *separator.bytes() == *b"\n");
        let line = match is_usual.then(|| self.take_buffered_line(encoding, format.chomps)).flatten() {
            Some(line) => {
                self.count_line();
                line
            }
            None => match self.read_any_line(format, encoding)? {
                Some(line) => line,
                None => return Ok(None),
            },
        };
        self.decode(line).map(Some)
    }

    #[inline]
    fn count_line(&self) {
        self.line_number.set(self.line_number.get() + 1);
        note_line_number(self.line_number.get());
    }

    #[inline]
    fn take_buffered_line(&self, encoding: Encoding, chomps: bool) -> Option<Str> {
        let mut input = self.input.borrow_mut();
        let end = memchr::memchr(b'\n', input.unread())?;
        let whole = &input.unread()[..=end];
        if self.has_universal_newlines() && whole.contains(&b'\r') {
            return None;
        }
        let line =
            Str::new(if chomps { whole[..end].strip_suffix(b"\r").unwrap_or(&whole[..end]) } else { whole }, encoding);
        input.skip(end + 1);
        Some(line)
    }

    fn skip_repeats(&self, newline: &[u8]) -> Result<()> {
        while self.fill_to(newline.len())? && self.input.borrow().unread().starts_with(newline) {
            self.input.borrow_mut().skip(newline.len());
        }
        Ok(())
    }

    /// Buffers input up to the separator, and gives the offset just after it, unless the limit or the end comes first.
    fn find_separator(&self, separator: &[u8], limit: usize, encoding: Encoding) -> Result<Option<usize>> {
        let mut searched = 0;
        loop {
            let input = self.input.borrow();
            let window = &input.unread()[..input.unread().len().min(limit)];
            while let Some(found) = window.get(searched..).and_then(|rest| memchr::memmem::find(rest, separator)) {
                searched += found + 1;
                if encoding.char_start(window, searched - 1) == searched - 1 {
                    return Ok(Some(searched - 1 + separator.len()));
                }
            }
            searched = searched.max((window.len() + 1).saturating_sub(separator.len()));
            drop(input);
            if self.buffered() >= limit || !self.fill_by(BUFFER_SIZE)? {
                return Ok(None);
            }
        }
    }

    /// The length of the first `limit` bytes, with the rest of any character that they cut through.
    fn round_to_character(&self, limit: usize, encoding: Encoding) -> Result<usize> {
        let mut length = limit.min(self.buffered());
        let is_cut = |length: usize| {
            let input = self.input.borrow();
            let bytes = input.unread().get(..length).unwrap_or_default();
            (length.saturating_sub(3)..length).any(|start| {
                start % encoding.min_width() == 0
                    && start < bytes.len()
                    && encoding.char_start(bytes, start) == start
                    && encoding.decode(&bytes[start..]) == Decoded::Incomplete
            })
        };
        while length >= limit && length < limit + 16 && is_cut(length) && self.fill_to(length + 1)? {
            length += 1;
        }
        Ok(length)
    }

    fn read_any_line(&self, format: &LineFormat, encoding: Encoding) -> Result<Option<Str>> {
        let limit = format.limit.unwrap_or(usize::MAX);
        if limit == 0 {
            return Ok(Some(Str::new(b"", encoding)));
        }
        let (newline, is_paragraph) =
            (encoding.encode_ascii(b"\n"), format.separator.as_ref().is_some_and(Str::is_empty));
        let separator = match &format.separator {
            None => Vec::new(),
            Some(_) if is_paragraph => {
                self.skip_repeats(&newline)?;
                newline.repeat(2)
            }
            Some(text) if text.is_ascii() => encoding.encode_ascii(&text.bytes()).to_vec(),
            Some(text) if self.encodings.borrow().internal.is_some() => {
                transcode(text, encoding, &Options::default())?.to_vec()
            }
            Some(text) => text.to_vec(),
        };
        let mut end = if separator.is_empty() {
            self.fill_to(limit).map(|_| None)
        } else {
            self.find_separator(&separator, limit, encoding)
        }?;
        let mut ending = separator.len();
        if self.has_universal_newlines() && separator == b"\n" {
            let lone_return = self
                .input
                .borrow()
                .unread()
                .iter()
                .take(end.map_or(limit, |end| end.saturating_sub(2)))
                .position(|&byte| byte == b'\r');
            end = lone_return.map(|offset| offset + 1).or(end);
        }
        let length = end.map_or_else(|| self.round_to_character(limit, encoding), Ok)?;
        if length == 0 {
            return Ok(None);
        }
        let line = self.input.borrow_mut().take(length, encoding);
        if is_paragraph {
            self.skip_repeats(&newline)?;
        }
        if end.is_some() || length < limit {
            self.count_line();
        }
        if separator == *newline && line.bytes().ends_with(&encoding.encode_ascii(b"\r\n")) {
            ending *= 2;
        }
        Ok(Some(if format.chomps && end.is_some() {
            line.byte_slice(0..line.len().saturating_sub(ending))
        } else {
            line
        }))
    }

    pub fn each_line(&self, format: &LineFormat, mut visit: impl FnMut(Str) -> Result) -> Result<()> {
        while let Some(line) = self.read_line(format)? {
            visit(line)?;
        }
        Ok(())
    }

    pub fn all_lines(&self, format: &LineFormat) -> Result<Array> {
        std::iter::from_fn(|| self.read_line(format).transpose()).collect()
    }
}

/// `IO#gets(separator = $/, limit = nil, chomp: false) -> String or nil`
///
/// Reads the next line, or returns nil at the end. An empty separator reads a paragraph, and nil reads everything.
///
/// ```ruby
/// File.write("a.txt", "one\ntwo\n")
/// File.open("a.txt") { [it.gets, it.gets(chomp: true), it.gets] }  # => ["one\n", "two", nil]
/// ```
pub fn gets(this: &Io, values: &[Value], keywords: Keywords) -> Result {
    let line = Value::from(this.read_line(&LineFormat::new(values, keywords)?)?);
    swap_last_line(line.clone());
    Ok(line)
}

/// `IO#readline(separator = $/, limit = nil, chomp: false) -> String`
///
/// Reads the next line as `gets` does, but raises EOFError at the end.
///
/// ```ruby
/// File.open(File::NULL, &:readline)  # raises EOFError
/// ```
pub fn readline(this: &Io, values: &[Value], keywords: Keywords) -> Result {
    keywords.only(["chomp"])?;
    gets(this, values, keywords)?.non_nil().ok_or_else(end_of_file)
}

/// `IO#readlines(separator = $/, limit = nil, chomp: false) -> Array`
/// `IO#to_a(separator = $/, limit = nil, chomp: false) -> Array`
///
/// Reads all the remaining lines.
///
/// ```ruby
/// File.write("a.txt", "one\ntwo\n")
/// File.open("a.txt") { it.readlines(chomp: true) }  # => ["one", "two"]
/// ```
pub fn readlines(this: &Io, values: &[Value], keywords: Keywords) -> Result<Array> {
    this.all_lines(&LineFormat::for_loop(values, keywords, "readlines")?)
}

/// `IO#each_line(separator = $/, limit = nil, chomp: false) { |line| ... } -> self`
/// `IO#each(separator = $/, limit = nil, chomp: false) { |line| ... } -> self`
///
/// Calls the block with each remaining line.
///
/// ```ruby
/// File.write("a.txt", "one\nthree\n")
/// File.open("a.txt") { it.each_line.map(&:size) }  # => [4, 6]
/// ```
pub fn each_line<'a>(this: &'a Io, values: &[Value], keywords: Keywords, block: &UnsizedEach) -> Result<&'a Io> {
    this.each_line(&LineFormat::for_loop(values, keywords, "each_line")?, |line| block.call1(line)).map(|()| this)
}

/// `IO#lineno -> Integer`
///
/// Returns how many lines have been read.
///
/// ```ruby
/// File.write("a.txt", "one\ntwo\n")
/// File.open("a.txt") { it.gets; it.lineno }  # => 1
/// ```
pub fn line_number(this: &Io) -> Result<i64> {
    this.check_readable().map(|()| this.line_number.get())
}

/// `IO#lineno=(number)`
///
/// Sets the count of lines that have been read.
///
/// ```ruby
/// File.open(File::NULL) { it.lineno = 10 }  # => 10
/// ```
pub fn set_line_number(this: &Io, number: i32) -> Result<()> {
    this.check_readable().map(|()| this.line_number.set(number.into()))
}
