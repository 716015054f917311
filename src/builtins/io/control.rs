//! A stream's position, its settings and its descriptor.

use super::Io;
use crate::runtime::error::unsupported;
use crate::runtime::prelude::*;
use crate::runtime::warning::warn;
use crate::scheduler::Interval;
use crate::system::descriptor as os;

/// What an offset is counted from.
pub struct Whence(i32);

impl FromValue<'_> for Whence {
    fn from_value(value: &Value) -> Result<Whence> {
        Ok(Whence(match value.as_symbol().map(Sym::bytes) {
            Some(b"SET") => libc::SEEK_SET,
            Some(b"CUR") => libc::SEEK_CUR,
            Some(b"END") => libc::SEEK_END,
            Some(b"DATA") => libc::SEEK_DATA,
            Some(b"HOLE") => libc::SEEK_HOLE,
            _ => value.to_i32()?,
        }))
    }
}

fn move_to(io: &Io, offset: i64, whence: Option<Whence>) -> Result<i64> {
    let position =
        io.check(os::seek(io.settled_descriptor()?, offset, whence.map_or(libc::SEEK_SET, |whence| whence.0)))?;
    io.input.take();
    Ok(position)
}

/// `IO#seek(offset, whence = :SET) -> 0`
///
/// Moves to a byte offset, counted from `:SET` (the start), `:CUR` or `:END`.
///
/// ```ruby
/// File.write("a.txt", "hello")
/// File.open("a.txt") { it.seek(-2, :END); it.read }  # => "lo"
/// ```
pub fn seek(this: &Io, offset: i64, whence: Option<Whence>) -> Result<i64> {
    move_to(this, offset, whence).map(|_| 0)
}

/// `IO#sysseek(offset, whence = :SET) -> Integer`
///
/// Moves an unbuffered stream to a byte offset, and returns the new position.
///
/// ```ruby
/// File.write("a.txt", "hello")
/// File.open("a.txt") { it.sysseek(0, :END) }  # => 5
/// ```
pub fn sysseek(this: &Io, offset: i64, whence: Option<Whence>) -> Result<i64> {
    this.check_unbuffered("sysseek")?;
    if this.has_output() {
        warn("sysseek for buffered IO")?;
    }
    move_to(this, offset, whence)
}

/// `IO#pos -> Integer`
/// `IO#tell -> Integer`
///
/// Returns the byte offset of the next read or write.
///
/// ```ruby
/// File.open("a.txt", "w") { it << "abc"; it.pos }  # => 3
/// ```
pub fn position(this: &Io) -> Result<i64> {
    this.flush()?;
    Ok(this.check(os::seek(this.descriptor()?, 0, libc::SEEK_CUR))? - this.buffered() as i64)
}

/// `IO#pos=(offset)`
///
/// Moves to a byte offset.
///
/// ```ruby
/// File.write("a.txt", "hello")
/// File.open("a.txt") { it.pos = 3; it.read }  # => "lo"
/// ```
pub fn set_position(this: &Io, offset: i64) -> Result<i64> {
    move_to(this, offset, None)
}

/// `IO#rewind -> 0`
///
/// Moves to the start, and resets `lineno`.
///
/// ```ruby
/// File.open("a.txt", "w+") { it << "hi"; it.rewind; it.read }  # => "hi"
/// ```
pub fn rewind(this: &Io) -> Result<i64> {
    move_to(this, 0, None).inspect(|_| this.line_number.set(0))
}

/// `IO#sync -> true or false`
///
/// Returns whether each write goes straight to the system.
///
/// ```ruby
/// $stderr.sync  # => true
/// ```
pub fn is_sync(this: &Io) -> Result<bool> {
    this.descriptor().map(|_| this.write_end().is_sync.get())
}

/// `IO#sync=(flag)`
///
/// Sets whether each write goes straight to the system.
///
/// ```ruby
/// $stdout.sync = true
/// ```
pub fn set_sync(this: &Io, flag: bool) -> Result<()> {
    this.descriptor()?;
    this.write_end().is_sync.set(flag);
    this.flush()
}

/// `IO#fsync -> 0`
/// `IO#fdatasync -> 0`
///
/// Waits until what has been written is on the disk.
///
/// ```ruby
/// File.open("a.txt", "w", &:fsync)  # => 0
/// ```
pub fn fsync(this: &Io) -> Result<i64> {
    this.check(os::synchronize(this.write_end().settled_descriptor()?)).map(|()| 0)
}

/// `IO#fileno -> Integer`
/// `IO#to_i -> Integer`
///
/// Returns the number of the file descriptor.
///
/// ```ruby
/// $stderr.fileno  # => 2
/// ```
pub fn fileno(this: &Io) -> Result<i32> {
    this.descriptor()
}

/// `IO#to_io -> self`
///
/// Returns the stream itself.
///
/// ```ruby
/// $stdin.to_io  # => #<IO:<STDIN>>
/// ```
pub fn to_io(this: &Value) -> &Value {
    this
}

/// `IO#tty? -> true or false`
/// `IO#isatty -> true or false`
///
/// Returns whether the stream is a terminal.
///
/// ```ruby
/// File.open(File::NULL, &:tty?)  # => false
/// ```
pub fn is_terminal(this: &Io) -> Result<bool> {
    this.descriptor().map(crate::system::terminal::is_terminal)
}

/// `IO#pid -> Integer or nil`
///
/// Returns the number of the child process that `popen` started.
///
/// ```ruby
/// $stdin.pid  # => nil
/// ```
pub fn pid(this: &Io) -> Result<Option<i32>> {
    this.descriptor().map(|_| this.child.get())
}

/// `IO#path -> String or nil`
/// `IO#to_path -> String or nil`
///
/// Returns the path that the stream was opened with.
///
/// ```ruby
/// File.open("a.txt", "w", &:path)  # => "a.txt"
/// ```
pub fn path(this: &Io) -> Option<Str> {
    this.path.borrow().as_ref().map(Str::copy)
}

/// `IO#inspect -> String`
///
/// Describes the stream by its path or descriptor.
///
/// ```ruby
/// $stdout.inspect  # => "#<IO:<STDOUT>>"
/// ```
pub fn inspect(this: &Io) -> Result<String> {
    let class = this.as_value().class();
    Ok(match path(this) {
        _ if !this.is_initialized() => this.as_value().default_to_s(),
        Some(path) => format!("#<{class}:{path}{}>", if this.is_closed() { " (closed)" } else { "" }),
        None if this.is_closed() => format!("#<{class}:(closed)>"),
        None => format!("#<{class}:fd {}>", this.descriptor()?),
    })
}

/// `IO#autoclose? -> true or false`
///
/// Returns whether closing the stream closes its descriptor.
///
/// ```ruby
/// $stdin.autoclose?  # => true
/// ```
pub fn autocloses(this: &Io) -> Result<bool> {
    this.descriptor().map(|_| this.autocloses.get())
}

/// `IO#autoclose=(flag)`
///
/// Sets whether closing the stream closes its descriptor.
///
/// ```ruby
/// IO.for_fd(1).autoclose = false
/// ```
pub fn set_autocloses(this: &Io, flag: bool) -> Result<()> {
    this.descriptor().map(|_| this.autocloses.set(flag))
}

/// `IO#close_on_exec? -> true or false`
///
/// Returns whether child processes are kept from inheriting the descriptor.
///
/// ```ruby
/// File.open(File::NULL, &:close_on_exec?)  # => true
/// ```
pub fn closes_on_exec(this: &Io) -> Result<bool> {
    Ok(this.check(os::control(this.descriptor()?, libc::F_GETFD, 0))? & libc::FD_CLOEXEC != 0)
}

/// `IO#close_on_exec=(flag)`
///
/// Sets whether child processes are kept from inheriting the descriptor.
///
/// ```ruby
/// File.open(File::NULL) { it.close_on_exec = false }  # => false
/// ```
pub fn set_closes_on_exec(this: &Io, flag: bool) -> Result<()> {
    [this, &this.write_end()].into_iter().try_for_each(|io| io.check(os::set_close_on_exec(io.descriptor()?, flag)))
}

/// `IO#fcntl(command, argument = 0) -> Integer`
///
/// Reads or changes the descriptor's flags. Commands that take a structure are outside the subset.
///
/// ```ruby
/// File.open(File::NULL) { it.fcntl(1) }  # => 1
/// ```
pub fn fcntl(this: &Io, command: i32, argument: Option<Value>) -> Result<i32> {
    let (descriptor, argument) = (this.descriptor()?, argument.unwrap_or_default());
    let number = match argument.view() {
        View::Str(_) => return Err(unsupported("fcntl with a structure")),
        View::Nil | View::Bool(_) => argument.is_truthy().into(),
        _ => argument.to_i32()?,
    };
    this.check(os::control(descriptor, command, number))
}

/// `IO#ioctl(command, argument = 0)`
///
/// Is outside the subset. For the size of a terminal, use `winsize` from io/console.
///
/// ```ruby
/// $stdout.ioctl(0)  # raises NotImplementedError
/// ```
pub fn ioctl(this: &Io, _arguments: &[Value]) -> Result<()> {
    this.descriptor()?;
    Err(unsupported("IO#ioctl"))
}

/// `IO#advise(advice, offset = 0, length = 0) -> nil`
///
/// Checks a hint about how the file will be read. The hint is not passed on.
///
/// ```ruby
/// File.open(File::NULL) { it.advise(:sequential) }  # => nil
/// ```
pub fn advise(this: &Io, advice: &Value, _offset: Maybe<i64>, _length: Maybe<i64>) -> Result<()> {
    let name = advice.as_symbol().ok_or_else(|| advice.wrong_type("Symbol"))?;
    this.descriptor()?;
    if !matches!(name.bytes(), b"normal" | b"sequential" | b"random" | b"willneed" | b"dontneed" | b"noreuse") {
        raise!(NotImplementedError, "Unsupported advice: :{name}");
    }
    Ok(())
}

/// `IO#timeout -> Numeric or nil`
///
/// Returns how long a read or write may wait.
///
/// ```ruby
/// $stdin.timeout  # => nil
/// ```
pub fn timeout(this: &Io) -> Value {
    this.timeout.borrow().clone()
}

/// `IO#timeout=(seconds)`
///
/// Sets how long a read or write may wait before it raises IO::TimeoutError.
///
/// ```ruby
/// IO.pipe { |reader, _| reader.timeout = 0.01; reader.gets }  # raises IO::TimeoutError
/// ```
pub fn set_timeout(this: &Io, seconds: &Value) -> Result<()> {
    Option::<Interval>::from_value(seconds).map(|_| drop(this.timeout.replace(seconds.clone())))
}
