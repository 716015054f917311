//! Reading bytes and characters.

use super::Io;
use crate::builtins::encoding::options::Options;
use crate::builtins::encoding::transcode::transcode;
use crate::builtins::errno::new_error;
use crate::object::Decoded;
use crate::runtime::error::raise_exception;
use crate::runtime::prelude::*;
use crate::system::{descriptor as os, numbers};

/// The most that one system call is asked for.
const MAX_READ: usize = 16 << 20;

pub fn end_of_file() -> Unwind {
    error!(EOFError, "end of file reached")
}

/// The `exception:` keyword.
pub fn raises(keywords: Keywords) -> Result<bool> {
    let [exception] = keywords.only(["exception"])?;
    let exception = exception.unwrap_or(TRUE);
    if let View::Bool(raises) = exception.view() {
        Ok(raises)
    } else {
        raise!(ArgumentError, "expected true or false as exception: {}", exception.inspect()?)
    }
}
pub(super) fn would_block(class: Sym, operation: &str) -> Result {
    Err(raise_exception(new_error(
        FromValue::from_value(&super::constant(class)?)?,
        numbers::EAGAIN,
        &format!(" - {operation} would block"),
    )))
}

pub fn check_length(length: i64) -> Result<usize> {
    length.try_into().map_err(|_| error!(ArgumentError, "negative length {length} given"))
}

/// Puts bytes in the caller's buffer, if there is one, which keeps its encoding. They count as the end if none came.
fn deliver(bytes: Str, wanted: usize, buffer: Option<Str>) -> Result<Option<Str>> {
    let is_end = bytes.is_empty() && wanted > 0;
    if let Some(buffer) = &buffer {
        buffer.check_frozen()?;
        bytes.set_encoding(buffer.encoding());
        buffer.replace(&bytes);
    }
    Ok((!is_end).then(|| buffer.unwrap_or(bytes)))
}

impl Io {
    pub fn take_bytes(&self, count: usize) -> Str {
        self.input.borrow_mut().take(count, Encoding::BINARY)
    }

    /// Up to `limit` bytes, waiting only if there are none. They are empty at the end.
    pub fn read_some(&self, limit: usize) -> Result<Str> {
        self.check_readable()?;
        if self.buffered() == 0 && limit > 0 {
            self.fill_by(limit.min(MAX_READ))?;
        }
        Ok(self.take_bytes(limit))
    }
}

/// `IO#read(length = nil, buffer = nil) -> String or nil`
///
/// Reads the rest as text. With a length it reads that many bytes, and returns nil at the end.
///
/// ```ruby
/// File.write("a.txt", "hello")
/// File.open("a.txt") { [it.read(2), it.read, it.read(1)] }  # => ["he", "llo", nil]
/// ```
pub fn read(this: &Io, length: Maybe<i64>, buffer: Maybe<Str>) -> Result<Option<Str>> {
    let length = length.map(check_length).transpose()?;
    buffer.as_ref().map(|buffer| buffer.check_frozen()).transpose()?;
    let is_hidden = this.buffered() == 0 || this.is_read_ahead_hidden.get();
    this.check_readable()?;
    let Some(length) = length else {
        let text = this.decode(this.read_rest(this.source_encoding())?)?;
        return Ok(Some(buffer.inspect(|buffer| buffer.replace(&text)).unwrap_or(text)));
    };
    if this.can_block() {
        // What follows in a pipe may be meant for a child process, and cannot be given back.
        while this.buffered() < length && this.fill_by((length - this.buffered()).min(MAX_READ))? {}
    } else {
        this.fill_to(length)?;
        this.list();
    }
    this.is_read_ahead_hidden.set(is_hidden);
    deliver(this.take_bytes(length), length, buffer)
}

/// `IO#readpartial(limit, buffer = nil) -> String`
///
/// Reads the bytes that are available, waiting only if there are none. Raises EOFError at the end.
///
/// ```ruby
/// IO.pipe { |reader, writer| writer << "hi"; reader.readpartial(100) }  # => "hi"
/// ```
pub fn readpartial(this: &Io, limit: i64, buffer: Maybe<Str>) -> Result<Str> {
    let limit = check_length(limit)?;
    deliver(this.read_some(limit)?, limit, buffer)?.ok_or_else(end_of_file)
}

/// `IO#sysread(limit, buffer = nil) -> String`
///
/// Reads with one system call and no buffer. Raises EOFError at the end.
///
/// ```ruby
/// File.write("a.txt", "hello")
/// File.open("a.txt") { it.sysread(2) }  # => "he"
/// ```
pub fn sysread(this: &Io, limit: i64, buffer: Maybe<Str>) -> Result<Str> {
    if limit < 0 {
        raise!(ArgumentError, "negative length");
    }
    if limit == 0 {
        return Ok(buffer.unwrap_or_else(|| this.take_bytes(0)));
    }
    this.check_unbuffered("sysread")?;
    readpartial(this, limit, buffer)
}

/// `IO#read_nonblock(limit, buffer = nil, exception: true) -> String, :wait_readable or nil`
///
/// Reads the bytes that are available now, without waiting.
///
/// ```ruby
/// IO.pipe { |reader, _| reader.read_nonblock(1, exception: false) }  # => :wait_readable
/// ```
pub fn read_nonblock(this: &Io, limit: i64, buffer: Maybe<Str>, keywords: Keywords) -> Result {
    let (limit, raises) = (check_length(limit)?, raises(keywords)?);
    this.check_readable()?;
    if limit > 0 && this.buffered() == 0 && !os::is_ready(this.descriptor()?, numbers::POLLIN) {
        return if raises { would_block(sym!("EAGAINWaitReadable"), "read") } else { Ok(sym!("wait_readable").into()) };
    }
    match deliver(this.read_some(limit)?, limit, buffer)? {
        None if raises => Err(end_of_file()),
        bytes => Ok(bytes.into()),
    }
}

/// `IO#pread(limit, offset, buffer = nil) -> String`
///
/// Reads at an offset, without moving the position.
///
/// ```ruby
/// File.write("a.txt", "hello")
/// File.open("a.txt") { it.pread(2, 3) }  # => "lo"
/// ```
pub fn pread(this: &Io, limit: i64, offset: i64, buffer: Maybe<Str>) -> Result<Str> {
    let Ok(limit) = usize::try_from(limit) else { raise!(ArgumentError, "negative string size (or size too big)") };
    if limit == 0 {
        return Ok(buffer.unwrap_or_else(|| this.take_bytes(0)));
    }
    this.check_readable()?;
    let mut bytes = Vec::new();
    if this.check(os::read(this.descriptor()?, &mut bytes, limit, Some(offset)))? == 0 {
        return Err(end_of_file());
    }
    deliver(Str::from_vec(bytes, Encoding::BINARY), limit, buffer)?.ok_or_else(end_of_file)
}

/// `IO#eof? -> true or false`
/// `IO#eof -> true or false`
///
/// Returns whether there is nothing left to read. On a pipe it waits to find out.
///
/// ```ruby
/// File.open(File::NULL, &:eof?)  # => true
/// ```
pub fn is_at_end(this: &Io) -> Result<bool> {
    this.check_readable()?;
    Ok(!this.fill_to(1)?)
}

/// `IO#getbyte -> Integer or nil`
///
/// Reads one byte, or returns nil at the end.
///
/// ```ruby
/// File.write("a.txt", "A")
/// File.open("a.txt", &:getbyte)  # => 65
/// ```
pub fn getbyte(this: &Io) -> Result<Option<u8>> {
    is_at_end(this)?;
    let mut input = this.input.borrow_mut();
    let byte = input.unread().first().copied();
    input.skip(1);
    Ok(byte)
}

/// `IO#readbyte -> Integer`
///
/// Reads one byte, or raises EOFError.
///
/// ```ruby
/// File.open(File::NULL, &:readbyte)  # raises EOFError
/// ```
pub fn readbyte(this: &Io) -> Result<u8> {
    getbyte(this)?.ok_or_else(end_of_file)
}

/// `IO#getc -> String or nil`
///
/// Reads one character, or returns nil at the end.
///
/// ```ruby
/// File.write("a.txt", "été")
/// File.open("a.txt", &:getc)  # => "é"
/// ```
pub fn getc(this: &Io) -> Result<Option<Str>> {
    if is_at_end(this)? {
        return Ok(None);
    }
    let encoding = this.source_encoding();
    let mut width = loop {
        let decoded = encoding.decode(this.input.borrow().unread());
        match decoded {
            Decoded::Char(_, width) => break width,
            Decoded::Invalid(_) => break encoding.min_width(),
            Decoded::Incomplete => {
                if !this.fill_to(this.buffered() + 1)? {
                    break this.buffered();
                }
            }
        }
    };
    if this.has_universal_newlines()
        && this.input.borrow().unread().starts_with(b"\r")
        && this.fill_to(2)?
        && this.input.borrow().unread().starts_with(b"\r\n")
    {
        width = 2;
    }
    let character = this.input.borrow_mut().take(width, encoding);
    this.decode(character).map(Some)
}

/// `IO#readchar -> String`
///
/// Reads one character, or raises EOFError.
///
/// ```ruby
/// File.open(File::NULL, &:readchar)  # raises EOFError
/// ```
pub fn readchar(this: &Io) -> Result<Str> {
    getc(this)?.ok_or_else(end_of_file)
}

/// Calls the block with what `read` gives, until that is nil.
pub fn yield_all(block: &Block, read: &dyn Fn() -> Result) -> Result<()> {
    while let Some(item) = read()?.non_nil() {
        block.call1(item)?;
    }
    Ok(())
}

/// The code of a character, or nil for nil.
pub fn codepoint_of(character: Value) -> Result {
    character.non_nil().map_or(Ok(NIL), |character| character.send(sym!("ord"), &[]))
}

/// `IO#each_byte { |byte| ... } -> self`
///
/// Calls the block with each remaining byte.
///
/// ```ruby
/// File.write("a.txt", "AB")
/// File.open("a.txt") { it.each_byte.to_a }  # => [65, 66]
/// ```
pub fn each_byte<'a>(this: &'a Io, block: &UnsizedEach) -> Result<&'a Io> {
    yield_all(block, &|| getbyte(this).map(Value::from)).map(|()| this)
}

/// `IO#each_char { |character| ... } -> self`
///
/// Calls the block with each remaining character.
///
/// ```ruby
/// File.write("a.txt", "né")
/// File.open("a.txt") { it.each_char.to_a }  # => ["n", "é"]
/// ```
pub fn each_char<'a>(this: &'a Io, block: &UnsizedEach) -> Result<&'a Io> {
    yield_all(block, &|| getc(this).map(Value::from)).map(|()| this)
}

/// `IO#each_codepoint { |code| ... } -> self`
///
/// Calls the block with the code of each remaining character.
///
/// ```ruby
/// File.write("a.txt", "né")
/// File.open("a.txt") { it.each_codepoint.to_a }  # => [110, 233]
/// ```
pub fn each_codepoint<'a>(this: &'a Io, block: &UnsizedEach) -> Result<&'a Io> {
    yield_all(block, &|| codepoint_of(getc(this)?.into())).map(|()| this)
}

/// `IO#ungetbyte(byte) -> nil`
///
/// Pushes back a byte, or the bytes of a string, to be read next.
///
/// ```ruby
/// File.open(File::NULL) { it.ungetbyte(65); it.read }  # => "A"
/// ```
pub fn ungetbyte(this: &Io, byte: &Value) -> Result<()> {
    this.check_readable()?;
    let bytes = if byte.is_nil() {
        Vec::new()
    } else if byte.is_integer() {
        vec![byte.send(sym!("&"), &[255.into()])?.to_i64()? as u8]
    } else {
        byte.to_str()?.to_vec()
    };
    this.input.borrow_mut().push_back(&bytes);
    Ok(())
}

/// `IO#ungetc(character) -> nil`
///
/// Pushes back a string, or the character with a code, to be read next.
///
/// ```ruby
/// File.open(File::NULL) { it.ungetc("é"); it.read }  # => "é"
/// ```
pub fn ungetc(this: &Io, character: &Value) -> Result<()> {
    this.check_readable()?;
    let (external, internal) = (this.source_encoding(), this.encodings.borrow().internal);
    let text = if character.is_integer() {
        character.send(sym!("chr"), &[internal.unwrap_or(external).into()])?
    } else {
        character.clone()
    }
    .to_str()?;
    let text = if internal.is_some() { transcode(&text, external, &Options::default())? } else { text };
    ungetbyte(this, &text)
}
