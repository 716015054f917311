//! Changing the string behind a StringIO.

use super::{Buffer, Stream, StringIo};
use crate::builtins::encoding::options::Options;
use crate::builtins::encoding::transcode::transcode;
use crate::builtins::errno::numbered_error;
use crate::builtins::io::print as shared;
use crate::builtins::string::append::char_of_code;
use crate::runtime::error::check_memory;
use crate::runtime::prelude::*;
use crate::system::numbers;

impl Stream {
    fn writable(&self) -> Result<Gc<Buffer>> {
        if !self.access.get().writes {
            raise!(IOError, "not opened for writing");
        }
        Ok(self.buffer())
    }
}

impl Buffer {
    fn modifiable(&self) -> Result<Str> {
        Some(self.string()).filter(|string| !string.is_frozen()).ok_or_else(|| error!(IOError, "not modifiable string"))
    }

    /// The text in this buffer's encoding. Bytes that have no meaning as characters are left as they are.
    fn encoded(&self, text: Str) -> Result<Str> {
        let is_raw = |encoding: Encoding| matches!(encoding, Encoding::BINARY | Encoding::US_ASCII);
        let (ours, theirs) = (self.encoding(), text.encoding());
        if ours == theirs || is_raw(ours) || is_raw(theirs) && !text.is_ascii() {
            return Ok(if text.is(&self.string()) { text.copy() } else { text });
        }
        transcode(&text, ours, &Options::default()).or_else(|unwind| {
            unwind.rescue(Builtin::EncodingError)?;
            Str::new(b"\xff", ours).compatible_encoding(&text).map(|_| text.copy())
        })
    }

    /// Overwrites the bytes from `start` to `end` with `bytes`, and moves to the end of those.
    /// A string that is still empty or US-ASCII takes the encoding of the first text that needs one.
    fn adopt_encoding(&self, text: &Str) -> Result<()> {
        let string = self.string.borrow();
        let (ours, theirs) = (string.encoding(), text.encoding());
        let is_open = string.is_empty() || ours == Encoding::US_ASCII && theirs.is_ascii_compatible();
        if ours != theirs && is_open && ours != Encoding::BINARY && theirs != Encoding::BINARY && !text.is_ascii() {
            self.modifiable()?.set_encoding(theirs);
        }
        Ok(())
    }

    fn overwrite(&self, start: usize, end: usize, bytes: &[u8]) -> Result<()> {
        let string = self.modifiable()?;
        if start == string.len() {
            string.push_bytes(bytes);
        } else {
            check_memory(end)?;
            string.edit(|all| {
                all.resize(all.len().max(end), 0);
                all.splice(start..end, bytes.iter().copied());
            });
        }
        self.position.set(start + bytes.len());
        Ok(())
    }

    fn push_back(&self, bytes: &[u8]) -> Result<()> {
        let (end, start) = (self.position.get(), self.position.get().saturating_sub(bytes.len()));
        self.overwrite(start, end, bytes).map(|()| self.position.set(start))
    }
}

/// `StringIO#write(*objects) -> Integer`
///
/// Writes each object's `to_s` at the position, and returns the number of bytes.
///
/// ```ruby
/// StringIO.new.write("é", 1)  # => 3
/// ```
pub fn write(this: &StringIo, objects: &[Value]) -> Result<usize> {
    this.as_value().check_frozen()?;
    let (buffer, mut total) = (this.writable()?, 0);
    for object in objects {
        let text = buffer.encoded(object.to_s()?)?;
        let start = if buffer.is_appending { buffer.string().len() } else { buffer.position.get() };
        if !text.is_empty() {
            buffer.adopt_encoding(&text)?;
            buffer.overwrite(start, start + text.len(), &text.bytes())?;
        }
        total += text.len();
    }
    Ok(total)
}

/// `StringIO#<<(object) -> self`
///
/// Writes the object's `to_s`.
///
/// ```ruby
/// (StringIO.new << 1 << :a).string  # => "1a"
/// ```
pub fn append<'a>(this: &'a Value, object: &Value) -> Result<&'a Value> {
    shared::append(this, object)
}

/// `StringIO#puts(*objects) -> nil`
///
/// Writes each object on a line of its own.
///
/// ```ruby
/// StringIO.new.tap { |io| io.puts(1, [2]) }.string  # => "1\n2\n"
/// ```
pub fn puts(this: &Value, objects: &[Value]) -> Result<()> {
    shared::puts(this, objects)
}

/// `StringIO#print(*objects) -> nil`
///
/// Writes the objects with nothing between them.
///
/// ```ruby
/// StringIO.new.tap { |io| io.print(1, 2) }.string  # => "12"
/// ```
pub fn print(this: &Value, objects: &[Value]) -> Result<()> {
    shared::print(this, objects)
}

/// `StringIO#printf(template, *arguments) -> nil`
///
/// Writes what `format` makes of the arguments.
///
/// ```ruby
/// StringIO.new.tap { |io| io.printf("%03d", 7) }.string  # => "007"
/// ```
pub fn printf(this: &Value, args: &Args) -> Result<()> {
    shared::printf(this, args)
}

/// `StringIO#putc(character) -> Object`
///
/// Writes the first character of a string, or a byte.
///
/// ```ruby
/// StringIO.new.tap { |io| io.putc(65) }.string  # => "A"
/// ```
pub fn putc<'a>(this: &Value, character: &'a Value) -> Result<&'a Value> {
    shared::putc(this, character)
}

/// `StringIO#truncate(length) -> 0`
///
/// Cuts the string to `length` bytes, or pads it with zeros.
///
/// ```ruby
/// StringIO.new(+"abc").tap { |io| io.truncate(1) }.string  # => "a"
/// ```
pub fn truncate(this: &StringIo, length: i64) -> Result<i64> {
    let string = this.writable()?.modifiable()?;
    let length = check_memory(length.try_into().map_err(|_| numbered_error(numbers::EINVAL, "negative length"))?)?;
    string.edit(|bytes| bytes.resize(length, 0));
    Ok(0)
}

/// `StringIO#ungetc(text_or_code) -> nil`
///
/// Puts text before the position, so that it is read next.
///
/// ```ruby
/// StringIO.new(+"b").tap { |io| io.ungetc("a") }.read  # => "ab"
/// ```
pub fn ungetc(this: &StringIo, text: &Value) -> Result<()> {
    let buffer = this.readable()?;
    match text.view() {
        View::Nil => Ok(()),
        View::Int(_) => buffer.push_back(&char_of_code(text, buffer.encoding())?.bytes()),
        _ => buffer.push_back(&buffer.encoded(text.to_str()?)?.bytes()),
    }
}

/// `StringIO#ungetbyte(text_or_byte) -> nil`
///
/// Puts bytes before the position, so that they are read next.
///
/// ```ruby
/// StringIO.new(+"b").tap { |io| io.ungetbyte(97) }.read  # => "ab"
/// ```
pub fn ungetbyte(this: &StringIo, bytes: &Value) -> Result<()> {
    let buffer = this.readable()?;
    match bytes.view() {
        View::Nil => Ok(()),
        _ if bytes.is_integer() => buffer.push_back(&[crate::builtins::string::bytes::low_byte(bytes)]),
        _ => buffer.push_back(&bytes.to_str()?.to_vec()),
    }
}
