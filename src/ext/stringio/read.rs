//! Reading from a StringIO.

use super::{Buffer, Stream, StringIo};
use crate::builtins::io::lines::LineFormat;
use crate::builtins::io::read::end_of_file;
use crate::builtins::io::variables::swap_last_line;
use crate::builtins::string::pattern::find_bytes;
use crate::runtime::prelude::*;

impl Stream {
    pub(super) fn readable(&self) -> Result<Gc<Buffer>> {
        if !self.access.get().reads {
            raise!(IOError, "not opened for reading");
        }
        Ok(self.buffer())
    }
}

/// The length of the first line as it is returned, and with its separator.
fn line(text: &[u8], separator: &Str, encoding: Encoding, chomps: bool) -> (usize, usize) {
    let bytes = separator.bytes();
    let is_newline = *bytes == *b"\n";
    let (found, length) = if encoding.is_ascii_compatible() {
        (find_bytes(text, &bytes), bytes.len())
    } else {
        let wide = if separator.is_ascii() { encoding.encode_ascii(&bytes) } else { bytes[..].into() };
        (encoding.chars(text).map(|it| it.start).find(|&start| text[start..].starts_with(&wide)), wide.len())
    };
    let Some(found) = found else { return (text.len(), text.len()) };
    let before_return = || text[..found].strip_suffix(&encoding.encode_ascii(b"\r")[..]).filter(|_| is_newline);
    (if chomps { before_return().map_or(found, <[u8]>::len) } else { found + length }, found + length)
}

/// The same for a paragraph, which ends at two or more line breaks.
fn paragraph(text: &[u8], chomps: bool) -> (usize, usize) {
    let after_break = |start: usize| match text[start..] {
        [b'\n', ..] => Some(start + 1),
        [b'\r', b'\n', ..] => Some(start + 2),
        _ => None,
    };
    let Some(found) = memchr::memchr_iter(b'\n', text).find(|newline| after_break(newline + 1).is_some()) else {
        return (text.len(), text.len());
    };
    let end = std::iter::successors(Some(found), |&start| after_break(start)).last().unwrap_or(found);
    (if chomps { found - usize::from(text[..found].ends_with(b"\r")) } else { end }, end)
}

impl Buffer {
    /// Lets `measure` choose how many of the unread bytes to return and how many to pass, unless none are left.
    #[inline]
    fn take(&self, encoding: Encoding, measure: impl FnOnce(&[u8]) -> (usize, usize)) -> Option<Str> {
        let (string, position) = (self.string.borrow(), self.position.get());
        let bytes = string.bytes();
        let rest = bytes.get(position..).filter(|rest| !rest.is_empty())?;
        let (returned, passed) = measure(rest);
        self.position.set(position + passed.min(rest.len()));
        Some(Str::new(&rest[..returned.min(rest.len())], encoding))
    }

    fn skip_newlines(&self) {
        self.take(Encoding::BINARY, |rest| (0, rest.iter().take_while(|&&byte| byte == b'\n').count()));
    }

    fn line(&self, format: &LineFormat) -> Option<Str> {
        let encoding = self.encoding();
        if format.limit == Some(0) {
            return Some(Str::new(b"", encoding));
        } else if format.separator.as_ref().is_some_and(Str::is_empty) {
            self.skip_newlines();
        }
        let line = self.take(encoding, |rest| {
            let last =
                format.limit.filter(|&limit| limit < rest.len()).map(|limit| encoding.char_start(rest, limit - 1));
            let rest = &rest[..last.map_or(rest.len(), |last| encoding.char_at(rest, last).end())];
            match &format.separator {
                None => (rest.len(), rest.len()),
                Some(separator) if separator.is_empty() => paragraph(rest, format.chomps),
                Some(separator) => line(rest, separator, encoding, format.chomps),
            }
        })?;
        self.line_number.update(|number| number + 1);
        Some(line)
    }
}

/// `StringIO#read(length = nil, buffer = nil) -> String or nil`
///
/// Returns the rest of the text, or up to `length` bytes. With a length, it returns nil at the end.
///
/// ```ruby
/// io = StringIO.new("abc")
/// io.read(2)  # => "ab"
/// io.read     # => "c"
/// io.read(1)  # => nil
/// ```
pub fn read(this: &StringIo, length: Maybe<i64>, target: Maybe<Str>) -> Result<Option<Str>> {
    let buffer = this.readable()?;
    let (count, encoding) = match length {
        Some(length @ ..0) => raise!(ArgumentError, "negative length {length} given"),
        Some(length) => (length as usize, target.as_ref().map_or(Encoding::BINARY, Str::encoding)),
        None => (usize::MAX, buffer.encoding()),
    };
    target.iter().try_for_each(|target| target.check_frozen())?;
    let text = buffer.take(encoding, |_| (count, count)).unwrap_or_else(|| Str::new(b"", encoding));
    target.iter().for_each(|target| target.replace(&text));
    Ok((!text.is_empty() || length.unwrap_or(0) == 0).then(|| target.unwrap_or(text)))
}

/// `StringIO#eof? -> true or false`
/// `StringIO#eof -> true or false`
///
/// Returns whether there is nothing more to read.
///
/// ```ruby
/// StringIO.new("").eof?  # => true
/// ```
pub fn is_at_end(this: &StringIo) -> Result<bool> {
    let buffer = this.readable()?;
    Ok(buffer.position.get() >= buffer.string().len())
}

/// `StringIO#getc -> String or nil`
///
/// Returns the next character.
///
/// ```ruby
/// StringIO.new("été").getc  # => "é"
/// ```
pub fn getc(this: &StringIo) -> Result<Option<Str>> {
    let buffer = this.readable()?;
    Ok(buffer.take(buffer.encoding(), |rest| {
        let width = buffer.encoding().char_at(rest, 0).end();
        (width, width)
    }))
}

/// `StringIO#getbyte -> Integer or nil`
///
/// Returns the next byte.
///
/// ```ruby
/// StringIO.new("A").getbyte  # => 65
/// ```
pub fn getbyte(this: &StringIo) -> Result<Option<u8>> {
    let buffer = this.readable()?;
    let byte = buffer.string().bytes().get(buffer.position.get()).copied();
    buffer.position.update(|position| position + usize::from(byte.is_some()));
    Ok(byte)
}

/// `StringIO#gets(separator = $/, limit = nil, chomp: false) -> String or nil`
///
/// Returns the next line, and sets `$_`.
///
/// ```ruby
/// StringIO.new("a\nb").gets  # => "a\n"
/// ```
pub fn gets(this: &StringIo, values: &[Value], keywords: Keywords) -> Result<Option<Str>> {
    let line = this.readable()?.line(&LineFormat::new(values, keywords)?);
    swap_last_line(line.as_ref().into());
    Ok(line)
}

/// `StringIO#readline(separator = $/, limit = nil, chomp: false) -> String`
///
/// Does what `gets` does, but raises EOFError at the end.
///
/// ```ruby
/// StringIO.new("").readline  # raises EOFError
/// ```
pub fn readline(this: &StringIo, values: &[Value], keywords: Keywords) -> Result<Str> {
    gets(this, values, keywords)?.ok_or_else(end_of_file)
}

/// `StringIO#each_line(separator = $/, limit = nil, chomp: false) { |line| ... } -> self`
/// `StringIO#each(separator = $/, limit = nil, chomp: false) { |line| ... } -> self`
///
/// Calls the block with each of the remaining lines.
///
/// ```ruby
/// StringIO.new("a\nb").each_line(chomp: true).to_a  # => ["a", "b"]
/// ```
pub fn each_line<'a>(
    this: &'a StringIo,
    values: &[Value],
    keywords: Keywords,
    block: &UnsizedEach,
) -> Result<&'a StringIo> {
    let format = LineFormat::for_loop(values, keywords, "each_line")?;
    while let Some(line) = this.readable()?.line(&format) {
        block.call1(line)?;
    }
    Ok(this)
}

/// `StringIO#readlines(separator = $/, limit = nil, chomp: false) -> Array`
///
/// Returns the remaining lines.
///
/// ```ruby
/// StringIO.new("a\nb").readlines  # => ["a\n", "b"]
/// ```
pub fn readlines(this: &StringIo, values: &[Value], keywords: Keywords) -> Result<Array> {
    let (buffer, format) = (this.readable()?, LineFormat::for_loop(values, keywords, "readlines")?);
    Ok(std::iter::from_fn(|| buffer.line(&format)).collect())
}
