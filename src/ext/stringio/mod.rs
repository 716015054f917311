//! The native half of `stringio`: a position in a String. stdlib/stringio.rb builds the rest of IO's methods on it.

pub mod read;
pub mod write;

use std::cell::{Cell, RefCell};

use crate::builtins::errno::numbered_error;
use crate::builtins::io::mode::{Access, Mode};
use crate::runtime::prelude::*;
use crate::system::numbers;

pub type StringIo = Gc<Stream>;

/// Copies of a StringIO share a buffer, but are closed separately.
pub struct Stream {
    buffer: RefCell<Gc<Buffer>>,
    access: Cell<Access>,
}

struct Buffer {
    string: RefCell<Str>,
    /// It may be past the end, and writing there fills the gap with zeros.
    position: Cell<usize>,
    line_number: Cell<i64>,
    encoding: Cell<Option<Encoding>>,
    /// How it was opened, whatever has been closed since.
    access: Access,
    is_appending: bool,
}

payload!(Stream as "StringIO" { buffer });
payload!(Buffer as "StringIO buffer" { string });

fn new_buffer(string: Str, encoding: Option<Encoding>, access: Access, is_appending: bool) -> Gc<Buffer> {
    let (position, line_number) = Default::default();
    Gc::internal(Buffer {
        string: string.into(),
        position,
        line_number,
        encoding: encoding.into(),
        access,
        is_appending,
    })
}

/// `class StringIO`
///
/// Reads and writes a String as though it were a file.
pub fn define(class: &Module) {
    class.include(Builtin::Enumerable);
    class.set_allocator(|class| {
        let stream =
            Stream { buffer: new_buffer("".into(), None, Access::default(), false).into(), access: Cell::default() };
        Ok(class.instantiate(stream).into())
    });
}

impl Buffer {
    fn string(&self) -> Str {
        self.string.borrow().clone()
    }

    fn encoding(&self) -> Encoding {
        self.encoding.get().unwrap_or_else(|| self.string.borrow().encoding())
    }
}

impl Stream {
    fn buffer(&self) -> Gc<Buffer> {
        self.buffer.borrow().clone()
    }
}

/// `private StringIO#initialize(string = "", mode = nil)`
///
/// Opens `string` with a mode such as `"r"`, `"w"` or `"a"`. Without one it can be read, and written unless it is
/// frozen.
///
/// ```ruby
/// StringIO.new("text").read  # => "text"
/// ```
pub fn initialize(this: &StringIo, string: Maybe<Str>, mode: Option<&Value>, keywords: Keywords) -> Result<()> {
    let string = string.unwrap_or_else(|| Str::new(b"", crate::builtins::encoding::default_external()));
    let mode = Mode::new(mode, None, keywords, if string.is_frozen() { numbers::O_RDONLY } else { numbers::O_RDWR })?;
    if mode.access().writes && string.is_frozen() {
        return Err(numbered_error(numbers::EACCES, ""));
    } else if mode.flags & numbers::O_TRUNC != 0 {
        crate::builtins::string::clear(&string)?;
    }
    let encoding = mode.encodings.external.filter(|_| mode.is_given || keywords.0.is_some());
    this.buffer.replace(new_buffer(string, encoding, mode.access(), mode.flags & numbers::O_APPEND != 0));
    this.access.set(mode.access());
    if mode.strips_bom {
        this.as_value().send(sym!("set_encoding_by_bom"), &[])?;
    }
    Ok(())
}

/// `private StringIO#initialize_copy(other)`
///
/// Shares the string and the position of another StringIO.
///
/// ```ruby
/// StringIO.new("a").dup.read  # => "a"
/// ```
pub fn initialize_copy(this: &StringIo, other: &Value) -> Result<()> {
    let other: StringIo = other.convert_to(sym!("to_strio"))?;
    this.buffer.replace(other.buffer());
    this.access.set(other.access.get());
    Ok(())
}

/// `StringIO#string -> String`
///
/// Returns the string that is being read or written.
///
/// ```ruby
/// (StringIO.new << "a" << 1).string  # => "a1"
/// ```
pub fn string(this: &StringIo) -> Str {
    this.buffer().string()
}

/// `StringIO#string=(string)`
///
/// Starts again at the beginning of another string.
///
/// ```ruby
/// io = StringIO.new("a")
/// io.string = "b"
/// io.read  # => "b"
/// ```
pub fn set_string(this: &StringIo, string: Str) -> Result<Str> {
    this.as_value().check_frozen()?;
    let buffer = this.buffer();
    buffer.string.replace(string.clone());
    buffer.position.set(0);
    buffer.line_number.set(0);
    Ok(string)
}

/// `StringIO#pos -> Integer`
/// `StringIO#tell -> Integer`
///
/// Returns the position in bytes.
///
/// ```ruby
/// StringIO.new("a").pos  # => 0
/// ```
pub fn position(this: &StringIo) -> usize {
    this.buffer().position.get()
}

/// `StringIO#pos=(offset)`
///
/// Moves to a position in bytes.
///
/// ```ruby
/// io = StringIO.new("abc")
/// io.pos = 1
/// io.read  # => "bc"
/// ```
pub fn set_position(this: &StringIo, offset: i64) -> Result<i64> {
    this.buffer().position.set(offset.try_into().map_err(|_| numbered_error(numbers::EINVAL, ""))?);
    Ok(offset)
}

/// `StringIO#seek(offset, whence = IO::SEEK_SET) -> 0`
///
/// Moves by `offset` from the start, the current position or the end.
///
/// ```ruby
/// io = StringIO.new("abc")
/// io.seek(-1, IO::SEEK_END)
/// io.read  # => "c"
/// ```
pub fn seek(this: &StringIo, offset: i64, whence: Maybe<i32>) -> Result<i64> {
    if is_closed_for_reading(this) && is_closed_for_writing(this) {
        raise!(IOError, "closed stream");
    }
    let origin = match whence.unwrap_or(numbers::SEEK_SET) {
        numbers::SEEK_SET => 0,
        numbers::SEEK_CUR => position(this),
        numbers::SEEK_END => string(this).len(),
        _ => return Err(numbered_error(numbers::EINVAL, "Invalid whence")),
    };
    set_position(this, offset.checked_add(origin as i64).unwrap_or(-1)).map(|_| 0)
}

/// `StringIO#lineno -> Integer`
///
/// Returns the number of lines that have been read.
///
/// ```ruby
/// StringIO.new("a\nb").tap(&:gets).lineno  # => 1
/// ```
pub fn line_number(this: &StringIo) -> i64 {
    this.buffer().line_number.get()
}

/// `StringIO#lineno=(number)`
///
/// Sets the count of lines.
///
/// ```ruby
/// StringIO.new.lineno = 5
/// ```
pub fn set_line_number(this: &StringIo, number: i32) -> i32 {
    this.buffer().line_number.set(number.into());
    number
}

/// `StringIO#external_encoding -> Encoding`
///
/// Returns the encoding of the text that is read.
///
/// ```ruby
/// StringIO.new("a").external_encoding  # => #<Encoding:UTF-8>
/// ```
pub fn external_encoding(this: &StringIo) -> Encoding {
    this.buffer().encoding()
}

/// `StringIO#set_encoding(encoding) -> self`
///
/// Sets the encoding of the text that is read, and of the string if it can be written.
///
/// ```ruby
/// StringIO.new.set_encoding("BINARY").string.encoding  # => #<Encoding:BINARY (ASCII-8BIT)>
/// ```
pub fn set_encoding<'a>(
    this: &'a StringIo,
    encoding: &Value,
    _internal: Option<&Value>,
    _options: Option<&Value>,
) -> Result<&'a StringIo> {
    let encoding = match encoding.cast::<Str>() {
        Some(names) => crate::builtins::io::encodings::Request::parse(&names.to_vec())?.external,
        None => FromValue::from_value(encoding)?,
    };
    let encoding = encoding.unwrap_or_else(crate::builtins::encoding::default_external);
    this.buffer().encoding.set(Some(encoding));
    if this.access.get().writes && !string(this).is_frozen() {
        string(this).set_encoding(encoding);
    }
    Ok(this)
}

/// `StringIO#closed_read? -> true or false`
///
/// Returns whether it cannot be read.
///
/// ```ruby
/// StringIO.new.closed_read?  # => false
/// ```
pub fn is_closed_for_reading(this: &StringIo) -> bool {
    !this.access.get().reads
}

/// `StringIO#closed_write? -> true or false`
///
/// Returns whether it cannot be written.
///
/// ```ruby
/// StringIO.new("a".freeze).closed_write?  # => true
/// ```
pub fn is_closed_for_writing(this: &StringIo) -> bool {
    !this.access.get().writes
}

/// `StringIO#close -> nil`
///
/// Stops reading and writing. The string is still there.
///
/// ```ruby
/// StringIO.new.tap(&:close).closed?  # => true
/// ```
pub fn close(this: &StringIo) {
    this.access.set(Access::default());
}

/// `StringIO#close_read -> nil`
///
/// Stops reading.
///
/// ```ruby
/// StringIO.new.tap(&:close_read).closed_read?  # => true
/// ```
pub fn close_read(this: &StringIo) -> Result<()> {
    this.access.set(Access { reads: false, ..this.access.get() });
    if !this.buffer().access.reads {
        raise!(IOError, "closing non-duplex IO for reading");
    }
    Ok(())
}

/// `StringIO#close_write -> nil`
///
/// Stops writing.
///
/// ```ruby
/// StringIO.new.tap(&:close_write).closed_write?  # => true
/// ```
pub fn close_write(this: &StringIo) -> Result<()> {
    this.access.set(Access { writes: false, ..this.access.get() });
    if !this.buffer().access.writes {
        raise!(IOError, "closing non-duplex IO for writing");
    }
    Ok(())
}
