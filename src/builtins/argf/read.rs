//! Reading across the files of ARGF, and the Kernel methods that do so.

use super::{Argf, running_method, set_line_number, shared};
use crate::builtins::io::Io;
use crate::builtins::io::lines::LineFormat;
use crate::builtins::io::read::{check_length, codepoint_of, end_of_file, yield_all};
use crate::builtins::io::variables::swap_last_line;
use crate::runtime::prelude::*;

impl Argf {
    /// What `read` gives for the first file that has anything left.
    fn next(&self, read: &dyn Fn(&Value) -> Result) -> Result<Option<Value>> {
        while let Some(stream) = self.stream()? {
            let item = read(&stream)?.non_nil();
            if item.is_some() || !self.move_on()? {
                return Ok(item);
            }
        }
        Ok(None)
    }

    fn next_line(&self, args: &Args) -> Result<Option<Value>> {
        let (values, keywords) = args.split();
        let line = self.next(&|stream| match stream
            .cast::<Io>()
            .filter(|_| stream.is_plain(Builtin::IO) || stream.is_plain(Builtin::File))
        {
            Some(io) => io.read_line(&LineFormat::new(values, keywords)?).map(Value::from),
            None => stream.send_with(sym!("gets"), &args.with_block(None)),
        })?;
        Ok(line.inspect(|_| set_line_number(self, self.line_number.get() + 1)))
    }
}

/// `ARGF#gets(separator = $/, limit = nil, chomp: false) -> String or nil`
///
/// Reads the next line, going on to the next file at the end of one.
///
/// ```ruby
/// File.write("a.txt", "one\n")
/// ARGF.class.new(File::NULL, "a.txt").gets  # => "one\n"
/// ```
pub fn gets(this: &Argf, args: &Args) -> Result {
    this.next_line(args).map(Value::from).inspect(|line| drop(swap_last_line(line.clone())))
}

/// `ARGF#readline(separator = $/, limit = nil, chomp: false) -> String`
///
/// Reads the next line, or raises EOFError after the last.
///
/// ```ruby
/// ARGF.class.new(File::NULL).readline  # raises EOFError
/// ```
pub fn readline(this: &Argf, args: &Args) -> Result {
    gets(this, args)?.non_nil().ok_or_else(end_of_file)
}

/// `ARGF#readlines(separator = $/, limit = nil, chomp: false) -> Array`
/// `ARGF#to_a(separator = $/, limit = nil, chomp: false) -> Array`
///
/// Reads all the remaining lines.
///
/// ```ruby
/// File.write("a.txt", "one\n")
/// ARGF.class.new("a.txt", "a.txt").readlines  # => ["one\n", "one\n"]
/// ```
pub fn readlines(this: &Argf, args: &Args) -> Result<Array> {
    std::iter::from_fn(|| check_stack().and_then(|()| this.next_line(args)).transpose()).collect()
}

/// `ARGF#each_line(separator = $/, limit = nil, chomp: false) { |line| ... } -> self`
/// `ARGF#each(separator = $/, limit = nil, chomp: false) { |line| ... } -> self`
///
/// Calls the block with each remaining line.
///
/// ```ruby
/// ARGF.class.new(File::NULL).each_line.count  # => 0
/// ```
pub fn each_line<'a>(this: &'a Argf, args: &Args, block: &UnsizedEach) -> Result<&'a Argf> {
    while let Some(line) = this.next_line(args)? {
        block.call1(line)?;
    }
    Ok(this)
}

/// `ARGF#getc -> String or nil`
///
/// Reads one character, or returns nil after the last.
///
/// ```ruby
/// ARGF.class.new(File::NULL).getc  # => nil
/// ```
pub fn getc(this: &Argf) -> Result<Option<Value>> {
    this.next(&|stream| stream.send(sym!("getc"), &[]))
}

/// `ARGF#getbyte -> Integer or nil`
///
/// Reads one byte, or returns nil after the last.
///
/// ```ruby
/// ARGF.class.new(File::NULL).getbyte  # => nil
/// ```
pub fn getbyte(this: &Argf) -> Result<Option<Value>> {
    this.next(&|stream| stream.send(sym!("getbyte"), &[]))
}

/// `ARGF#readchar -> String`
///
/// Reads one character, or raises EOFError.
///
/// ```ruby
/// ARGF.class.new(File::NULL).readchar  # raises EOFError
/// ```
pub fn readchar(this: &Argf) -> Result {
    getc(this)?.ok_or_else(end_of_file)
}

/// `ARGF#readbyte -> Integer`
///
/// Reads one byte, or raises EOFError.
///
/// ```ruby
/// ARGF.class.new(File::NULL).readbyte  # raises EOFError
/// ```
pub fn readbyte(this: &Argf) -> Result {
    getbyte(this)?.ok_or_else(end_of_file)
}

/// `ARGF#each_char { |character| ... } -> self`
///
/// Calls the block with each remaining character.
///
/// ```ruby
/// ARGF.class.new(File::NULL).each_char.to_a  # => []
/// ```
pub fn each_char<'a>(this: &'a Argf, block: &UnsizedEach) -> Result<&'a Argf> {
    yield_all(block, &|| getc(this).map(Value::from)).map(|()| this)
}

/// `ARGF#each_byte { |byte| ... } -> self`
///
/// Calls the block with each remaining byte.
///
/// ```ruby
/// ARGF.class.new(File::NULL).each_byte.to_a  # => []
/// ```
pub fn each_byte<'a>(this: &'a Argf, block: &UnsizedEach) -> Result<&'a Argf> {
    yield_all(block, &|| getbyte(this).map(Value::from)).map(|()| this)
}

/// `ARGF#each_codepoint { |code| ... } -> self`
///
/// Calls the block with the code of each remaining character.
///
/// ```ruby
/// ARGF.class.new(File::NULL).each_codepoint.to_a  # => []
/// ```
pub fn each_codepoint<'a>(this: &'a Argf, block: &UnsizedEach) -> Result<&'a Argf> {
    yield_all(block, &|| codepoint_of(getc(this)?.into())).map(|()| this)
}

/// `ARGF#read(length = nil, buffer = nil) -> String or nil`
///
/// Reads the rest of all the files, or `length` bytes of them.
///
/// ```ruby
/// File.write("a.txt", "ab")
/// ARGF.class.new("a.txt", "a.txt").read  # => "abab"
/// ```
pub fn read(this: &Argf, length: Maybe<i64>, mut buffer: Maybe<Str>) -> Result<Option<Str>> {
    let mut wanted = length.map(check_length).transpose()?;
    buffer.as_ref().map(|buffer| buffer.send(sym!("clear"), &[])).transpose()?;
    while let Some(stream) = this.stream()? {
        if let Some(part) = Option::<Str>::from_value(&stream.send(sym!("read"), wanted.map(Value::from).as_slice())?)?
        {
            wanted = wanted.map(|wanted| wanted.saturating_sub(part.len()));
            match &buffer {
                Some(buffer) => buffer.append(&part)?,
                None => buffer = Some(part),
            }
        }
        if wanted == Some(0) || !this.move_on()? {
            break;
        }
    }
    Ok(buffer)
}

/// `ARGF#readpartial(limit, buffer = nil) -> String`
/// `ARGF#read_nonblock(limit, buffer = nil, exception: true) -> String, :wait_readable or nil`
///
/// These read what is available from the current file. They give an empty string between two files.
///
/// ```ruby
/// ARGF.class.new(File::NULL).readpartial(1)  # raises EOFError
/// ```
pub fn read_available(this: &Argf, args: &Args) -> Result {
    let (method, (values, keywords)) = (running_method(), args.split());
    let buffer = values
        .get(1)
        .filter(|buffer| !buffer.is_nil())
        .map(|buffer| buffer.to_str()?.send(sym!("clear"), &[]))
        .transpose()?;
    if let Some(stream) = this.stream()? {
        let part = stream.send_with(method, args).or_else(|unwind| unwind.rescue(Builtin::EOFError).map(|_| NIL))?;
        if !part.is_nil() {
            return Ok(part);
        }
        if this.move_on()? && !super::paths(this).is_empty() {
            return Ok(buffer.unwrap_or_else(|| Str::new(b"", Encoding::BINARY).into()));
        }
    }
    if crate::builtins::io::read::raises(keywords)? { Err(end_of_file()) } else { Ok(NIL) }
}

/// `Kernel.#gets(separator = $/, limit = nil, chomp: false) -> String or nil`
///
/// Reads a line that the user types, with its newline, or returns nil at the end of the input. If ARGV names files,
/// the line comes from them instead.
///
/// ```ruby
/// require "stringio"
/// $stdin = StringIO.new("Ada\n36\n")  # as if these lines were typed
/// name = gets.chomp  # => "Ada"
/// age = gets.to_i    # => 36
/// ```
pub fn gets_from_shared(args: &Args) -> Result {
    ask_shared(sym!("gets"), args)
}

/// `Kernel.#readline(separator = $/, limit = nil, chomp: false) -> String`
///
/// Reads a line as `gets` does, but raises EOFError at the end.
///
/// ```ruby
/// require "stringio"
/// $stdin = StringIO.new("Ada\n")  # as if this line were typed
/// readline.chomp  # => "Ada"
/// readline        # raises EOFError
/// ```
pub fn readline_from_shared(args: &Args) -> Result {
    ask_shared(sym!("readline"), args)
}

/// `Kernel.#readlines(separator = $/, limit = nil, chomp: false) -> Array`
///
/// Reads all the lines that `gets` would.
///
/// ```ruby
/// require "stringio"
/// $stdin = StringIO.new("3\n4\n")  # as if these lines were typed
/// readlines.map(&:to_i)  # => [3, 4]
/// ```
pub fn readlines_from_shared(args: &Args) -> Result {
    ask_shared(sym!("readlines"), args)
}

fn ask_shared(method: Sym, args: &Args) -> Result {
    shared().as_value().send_with(method, args)
}
