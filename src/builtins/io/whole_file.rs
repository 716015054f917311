//! Reading or writing a file in one call.

use super::control::set_position;
use super::encodings::binmode;
use super::lines::LineFormat;
use super::mode::Mode;
use super::variables::swap_last_line;
use super::{Io, print, read};
use crate::builtins::file::FilePath;
use crate::runtime::prelude::*;
use crate::system::numbers;

pub fn open(path: FilePath, keywords: Keywords, default_flags: i32) -> Result<Io> {
    let mode = match keywords.get(sym!("open_args")) {
        Some(arguments) => {
            let mut arguments = arguments.to_ary()?.to_vec();
            let options = arguments.pop_if(|last| last.cast::<Hash>().is_some());
            Mode::new(
                arguments.first(),
                arguments.get(1),
                Keywords(options.as_ref().and_then(Value::cast)),
                numbers::O_RDONLY,
            )?
        }
        None => Mode::new(None, None, keywords, default_flags)?,
    };
    let io = Io::blank(&Builtin::File.module());
    io.open_path(path, mode).map(|()| io)
}

fn read_part(io: &Io, length: Option<i64>, offset: Option<i64>) -> Result<Option<Str>> {
    io.use_and_close(|io| {
        offset.map(|offset| set_position(io, offset)).transpose()?;
        read::read(io, length, None)
    })
}

/// `IO.read(path, length = nil, offset = 0, **options) -> String or nil`
///
/// Returns the text of a file, or `length` bytes of it.
///
/// ```ruby
/// File.write("a.txt", "hello")
/// File.read("a.txt")  # => "hello"
/// File.read("a.txt", 2, 1)  # => "el"
/// ```
pub fn read(path: FilePath, length: Maybe<i64>, offset: Maybe<i64>, keywords: Keywords) -> Result<Option<Str>> {
    if let Some(offset @ ..0) = offset {
        raise!(ArgumentError, "negative offset {offset} given");
    }
    read_part(&open(path, keywords, numbers::O_RDONLY)?, length, offset.filter(|&offset| offset > 0))
}

/// `IO.binread(path, length = nil, offset = 0) -> String or nil`
///
/// Returns the bytes of a file, as a binary string.
///
/// ```ruby
/// File.write("a.txt", "é")
/// File.binread("a.txt")  # => "\xC3\xA9"
/// ```
pub fn read_binary(path: FilePath, length: Maybe<i64>, offset: Maybe<i64>) -> Result<Option<Str>> {
    read_part(binmode(&open(path, Keywords(None), numbers::O_RDONLY)?)?, length, offset)
}

fn write_at(path: FilePath, data: &Value, offset: Option<i64>, keywords: Keywords, is_binary: bool) -> Result<usize> {
    // The text is made first, so that a failure leaves the file as it was.
    let text = data.to_s()?;
    open(path, keywords, numbers::O_WRONLY | numbers::O_CREAT | if offset.is_none() { numbers::O_TRUNC } else { 0 })?
        .use_and_close(|io| {
            if is_binary {
                binmode(io)?;
            }
            offset.map(|offset| set_position(io, offset)).transpose()?;
            print::write(&io.writable()?, &[text.into()])
        })
}

/// `IO.write(path, data, offset = nil, **options) -> Integer`
///
/// Replaces the contents of a file, or with an offset overwrites part of them. Returns the number of bytes.
///
/// ```ruby
/// File.write("a.txt", "one")
/// File.write("a.txt", " two", mode: "a")
/// File.read("a.txt")  # => "one two"
/// ```
pub fn write(path: FilePath, data: &Value, offset: Maybe<i64>, keywords: Keywords) -> Result<usize> {
    write_at(path, data, offset, keywords, false)
}

/// `IO.binwrite(path, data, offset = nil, **options) -> Integer`
///
/// Writes bytes to a file, with no conversion.
///
/// ```ruby
/// File.binwrite("a.bin", "\0\1")  # => 2
/// ```
pub fn write_binary(path: FilePath, data: &Value, offset: Maybe<i64>, keywords: Keywords) -> Result<usize> {
    write_at(path, data, offset, keywords, true)
}

/// `IO.readlines(path, separator = $/, limit = nil, chomp: false, **options) -> Array`
///
/// Returns the lines of a file.
///
/// ```ruby
/// File.write("a.txt", "one\ntwo\n")
/// File.readlines("a.txt", chomp: true)  # => ["one", "two"]
/// ```
pub fn readlines(path: FilePath, values: &[Value], keywords: Keywords) -> Result<Array> {
    let format = LineFormat::for_loop(values, keywords, "readlines")?;
    open(path, keywords, numbers::O_RDONLY)?.use_and_close(|io| io.all_lines(&format))
}

/// `IO.foreach(path, separator = $/, limit = nil, chomp: false, **options) { |line| ... } -> nil`
///
/// Calls the block with each line of a file, without holding all of it in memory.
///
/// ```ruby
/// File.write("a.txt", "one\ntwo\n")
/// lengths = []
/// File.foreach("a.txt", chomp: true) { |line| lengths << line.length }
/// lengths  # => [3, 3]
/// ```
pub fn foreach(path: FilePath, values: &[Value], keywords: Keywords, block: &UnsizedEach) -> Result<()> {
    let format = LineFormat::for_loop(values, keywords, "foreach")?;
    open(path, keywords, numbers::O_RDONLY)?.use_and_close(|io| {
        io.each_line(&format, |line| {
            swap_last_line(line.clone().into());
            block.call1(line)
        })
    })?;
    swap_last_line(NIL);
    Ok(())
}
