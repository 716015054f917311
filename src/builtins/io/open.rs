//! Making streams, pointing them elsewhere, and closing them.

use super::encodings::{Encodings, binmode, set_encoding};
use super::mode::{Access, Mode};
use super::{Io, try_convert};
use crate::builtins::errno::{OrRaise, numbered_error};
use crate::builtins::file::FilePath;
use crate::builtins::process::wait::wait_for;
use crate::runtime::prelude::*;
use crate::runtime::unwind::ensure;
use crate::runtime::warning::warn;
use crate::scheduler::{self, Wait, deadline_after};
use crate::system::{descriptor as os, fs};

/// Opens a file, and gives its descriptor. Opening a FIFO waits for its other end, which may be another thread's.
pub fn open_descriptor(path: &FilePath, flags: i32, permissions: u32) -> Result<i32> {
    use std::os::unix::fs::FileTypeExt;
    let must_not_block = !scheduler::is_alone()
        && flags & libc::O_NONBLOCK == 0
        && fs::metadata(path).is_ok_and(|file| file.file_type().is_fifo());
    let mut has_collected = false;
    loop {
        let result =
            fs::open(path, flags | libc::O_CLOEXEC | if must_not_block { libc::O_NONBLOCK } else { 0 }, permissions);
        match result.as_ref().err().and_then(std::io::Error::raw_os_error) {
            Some(libc::EINTR) => check_stack()?,
            Some(libc::ENXIO) if must_not_block => Wait::until(deadline_after(0.002)).block()?,
            // Streams that are only kept by cycles may be holding the descriptors.
            Some(libc::EMFILE) if !std::mem::replace(&mut has_collected, true) => crate::object::collector::collect(),
            _ => return result.or_raise_at("rb_sysopen", path),
        }
    }
}

impl Io {
    pub fn open_path(&self, path: FilePath, mode: Mode) -> Result<()> {
        let descriptor = open_descriptor(&path, mode.flags, mode.permissions)?;
        self.attach(descriptor, mode.access());
        if mode.flags & libc::O_APPEND != 0 && !mode.access().reads {
            _ = os::seek(descriptor, 0, libc::SEEK_END);
        }
        self.path.replace((mode.flags & libc::O_TMPFILE != libc::O_TMPFILE).then(|| path.text.copy()));
        mode.apply(self)
    }

    /// Lends the stream to `action`, and then closes it.
    pub fn use_and_close<T>(&self, action: impl FnOnce(&Io) -> Result<T>) -> Result<T> {
        ensure(action(self), || close(self))
    }
}

/// Gives `stream` to the block and then closes it, or without a block gives it to the caller.
pub fn lend(stream: Value, block: Option<&Block>) -> Result {
    let Some(block) = block else { return Ok(stream) };
    ensure(block.call1(&stream), || close_quietly(&stream))
}

fn close_quietly(stream: &Value) -> Result<()> {
    if stream.try_send(sym!("closed?"), &[])?.is_some_and(|closed| closed.is_truthy()) {
        return Ok(());
    }
    let Err(unwind) = stream.try_send(sym!("close"), &[]) else { return Ok(()) };
    let error = unwind.rescue(Builtin::IOError)?;
    if error.send(sym!("message"), &[])?.to_s()?.to_vec() == b"closed stream" {
        Ok(())
    } else {
        Err(crate::runtime::error::raise_exception(error))
    }
}

/// `private IO#initialize(descriptor, mode = "r", **options)`
///
/// Makes a stream for a file descriptor that is already open.
///
/// ```ruby
/// IO.new(IO.sysopen(File::NULL)).read  # => ""
/// ```
pub fn initialize(this: &Io, descriptor: i32, mode: Option<&Value>, keywords: Keywords) -> Result<()> {
    let flags = os::status_flags(descriptor).or_raise()?;
    let (mode, actual) = (Mode::new(mode, None, keywords, flags)?, Access::of_flags(flags));
    if (mode.access().reads && !actual.reads) || (mode.access().writes && !actual.writes) {
        return Err(numbered_error(libc::EINVAL, ""));
    }
    let path = keywords.get(sym!("path")).and_then(Value::non_nil).map(|path| path.to_str()).transpose()?;
    this.attach(descriptor, mode.access());
    this.closes_when_freed.set(false);
    this.is_sync.set(descriptor == 2);
    this.autocloses.set(keywords.get(sym!("autoclose")).is_none_or(|flag| flag.is_truthy()));
    this.path.replace(path.map(|path| path.copy()));
    mode.apply(this)
}

/// `IO.new(descriptor, mode = "r", **options) -> IO`
///
/// Makes a stream. A file is opened with `File.new(path, mode)`.
///
/// ```ruby
/// IO.new(1, "w").fileno  # => 1
/// ```
pub fn new(this: &Module, args: &Args) -> Result {
    if args.block.is_some() {
        warn(format!("{this}::new() does not take block; use {this}::open() instead"))?;
    }
    this.construct(args)
}

/// `IO.for_fd(descriptor, mode = "r", **options) -> IO`
///
/// Makes a stream for a file descriptor that is already open.
///
/// ```ruby
/// IO.for_fd(2).fileno  # => 2
/// ```
pub fn for_descriptor(this: &Module, descriptor: i32, mode: Option<&Value>, keywords: Keywords) -> Result<Io> {
    let io = Io::blank(this);
    initialize(&io, descriptor, mode, keywords).map(|()| io)
}

/// `IO.open(*arguments) { |io| ... } -> Object`
///
/// Makes a stream as `new` does. With a block, it closes the stream afterwards and returns the block's result.
///
/// ```ruby
/// File.open("a.txt", "w") { |file| file.write("hi") }  # => 2
/// ```
pub fn open(this: &Module, args: &Args) -> Result {
    lend(this.construct(&args.with_block(None))?, args.block)
}

/// `Kernel.#open(path, mode = "r", permissions = 0o666, **options) { |file| ... } -> Object`
///
/// Opens a file as `File.open` does, or calls the argument's `to_open`.
///
/// ```ruby
/// open(File::NULL, &:read)  # => ""
/// ```
pub fn open_anything(args: &Args) -> Result {
    match args.values.first() {
        Some(target) if target.responds_to(sym!("to_open"))? => {
            lend(target.send_with(sym!("to_open"), &args.skip(1).with_block(None))?, args.block)
        }
        Some(target) if target.is_integer() => FilePath::from_value(target).map(|_| NIL),
        _ => open(&Builtin::File.module(), args),
    }
}

/// `IO.sysopen(path, mode = "r", permissions = 0o666) -> Integer`
///
/// Opens a file, and returns its descriptor.
///
/// ```ruby
/// IO.sysopen(File::NULL) > 2  # => true
/// ```
pub fn sysopen(path: FilePath, mode: Option<&Value>, permissions: Option<&Value>) -> Result<i32> {
    let mode = Mode::new(mode, permissions, Keywords(None), libc::O_RDONLY)?;
    open_descriptor(&path, mode.flags, mode.permissions)
}

/// The reading and the writing end of a new pipe.
pub fn pipe_ends(class: &Module) -> Result<[Io; 2]> {
    let [reader, writer] = os::pipe().or_raise()?;
    let ends = [Io::owning(class, reader, Access::READ), Io::owning(class, writer, Access::WRITE)];
    ends[0].encodings.replace(Encodings::standard());
    ends[1].is_sync.set(true);
    Ok(ends)
}

/// `IO.pipe(external = nil, internal = nil, **options) { |reader, writer| ... } -> [IO, IO]`
///
/// Makes a pipe. With a block, it closes both ends afterwards and returns the block's result.
///
/// ```ruby
/// reader, writer = IO.pipe
/// writer.puts "ping"
/// reader.gets  # => "ping\n"
/// ```
pub fn pipe(
    this: &Module,
    external: Option<Value>,
    internal: Maybe<&Value>,
    keywords: Keywords,
    block: Option<&Block>,
) -> Result {
    let [reader, writer] = pipe_ends(this)?;
    if keywords.get(sym!("binmode")).is_some_and(|flag| flag.is_truthy()) {
        binmode(&reader)?;
        binmode(&writer)?;
    }
    if let Some(external) = external.and_then(Value::non_nil) {
        set_encoding(&reader, &external, internal, keywords)?;
    }
    let ends = Array::pair(&reader, &writer);
    let Some(block) = block else { return Ok(ends.into()) };
    ensure(block.call1(ends), || ensure(close_quietly(reader.as_value()), || close_quietly(writer.as_value())))
}

fn copy_settings(io: &Io, original: &Io) {
    io.is_sync.set(original.is_sync.get());
    io.line_number.set(original.line_number.get());
    io.child.set(original.child.get());
    io.encodings.replace(original.encodings.borrow().clone());
}

/// `private IO#initialize_copy(original)`
///
/// Gives a copy its own descriptor for the same stream.
///
/// ```ruby
/// $stdout.dup.fileno > 2  # => true
/// ```
pub fn initialize_copy<'a>(this: &'a Io, original: &Value) -> Result<&'a Io> {
    let original = super::to_io(original)?;
    if *this == original {
        return Ok(this);
    }
    this.attach(original.check(os::duplicate(original.settled_descriptor()?))?, original.access.get());
    copy_settings(this, &original);
    this.path.replace(original.path.borrow().clone());
    let writer = original.writer.borrow().clone();
    this.writer.replace(
        writer
            .map(|writer| writer.as_value().send(sym!("dup"), &[]).and_then(|copy| super::to_io(&copy)))
            .transpose()?,
    );
    Ok(this)
}

/// Makes the stream's descriptor refer to what `source` does.
fn redirect(io: &Io, source: i32, access: Access) -> Result<()> {
    let (descriptor, was) = (io.settled_descriptor()?, io.access.get());
    if descriptor <= 2
        && ((was.reads && !access.reads && descriptor == 0) || (was.writes && !access.writes && descriptor > 0))
    {
        let letter = |access: Access| if access.writes { "w" } else { "r" };
        raise!(
            ArgumentError,
            "{} can't change access mode from \"{}\" to \"{}\"",
            ["<STDIN>", "<STDOUT>", "<STDERR>"][descriptor as usize],
            letter(was),
            letter(access)
        );
    }
    io.check(os::duplicate_onto(source, descriptor).and_then(|()| os::set_close_on_exec(descriptor, descriptor > 2)))?;
    let is_owned = io.closes_when_freed.get();
    io.attach(descriptor, access);
    io.closes_when_freed.set(is_owned);
    Ok(())
}

/// `IO#reopen(other) -> self`
/// `IO#reopen(path, mode = nil, **options) -> self`
///
/// Points the stream, and its descriptor, at another stream or a file.
///
/// ```ruby
/// File.write("a.txt", "hi")
/// File.open(File::NULL) { it.reopen("a.txt").read }  # => "hi"
/// ```
pub fn reopen<'a>(this: &'a Io, target: &Value, mode: Option<&Value>, keywords: Keywords) -> Result<&'a Io> {
    this.as_value().check_frozen()?;
    if mode.is_none()
        && keywords.0.is_none()
        && let Some(other) = try_convert(target)?
    {
        redirect(this, other.settled_descriptor()?, other.access.get())?;
        copy_settings(this, &other);
        this.path.replace(other.path.borrow().clone());
        return Ok(this);
    }
    let (path, is_open) = (FilePath::from_value(target)?, this.is_initialized() && !this.is_closed());
    let appends = is_open && os::status_flags(this.descriptor()?).is_ok_and(|flags| flags & libc::O_APPEND != 0);
    let same_flags = match this.access.get() {
        Access { writes: false, .. } => libc::O_RDONLY,
        Access { reads, .. } if appends => {
            libc::O_CREAT | libc::O_APPEND | if reads { libc::O_RDWR } else { libc::O_WRONLY }
        }
        Access { reads: true, .. } => libc::O_RDWR | libc::O_CREAT,
        Access { .. } => libc::O_WRONLY | libc::O_CREAT | libc::O_TRUNC,
    };
    let mode = Mode::new(mode, None, keywords, same_flags)?;
    if !is_open {
        return this.open_path(path, mode).map(|()| this);
    }
    this.flush()?;
    let file = Io::owning(&Builtin::IO.module(), open_descriptor(&path, mode.flags, mode.permissions)?, mode.access());
    redirect(this, file.descriptor()?, mode.access())?;
    this.path.replace(Some(path.text.copy()));
    if mode.is_given {
        mode.apply(this)?;
    }
    Ok(this)
}

/// `IO#close -> nil`
///
/// Flushes and closes the stream. For `popen` it also waits for the child, and sets `$?`.
///
/// ```ruby
/// file = File.open(File::NULL)
/// file.close
/// file.closed?  # => true
/// ```
pub fn close(this: &Io) -> Result<()> {
    if is_closed(this)? {
        return Ok(());
    }
    let closed =
        ensure(this.writer.take().map_or(Ok(()), |writer| writer.close_descriptor()), || this.close_descriptor());
    ensure(closed, || this.child.take().map_or(Ok(()), |child| wait_for(child, 0).map(drop)))
}

/// `IO#closed? -> true or false`
///
/// Returns whether the stream has been closed.
///
/// ```ruby
/// $stdout.closed?  # => false
/// ```
pub fn is_closed(this: &Io) -> Result<bool> {
    if this.is_initialized() { Ok(this.is_closed()) } else { this.descriptor().map(|_| false) }
}

/// `IO#close_write -> nil`
///
/// Closes the writing half of a two-way pipe, so that the child sees the end of its input.
///
/// ```ruby
/// IO.popen("cat", "r+") { it << "hi"; it.close_write; it.read }  # => "hi"
/// ```
pub fn close_write(this: &Io) -> Result<()> {
    match this.writer.take() {
        Some(writer) => writer.close_descriptor(),
        None if this.is_closed() || !this.access.get().reads => close(this),
        None if this.is_two_way.get() => Ok(()),
        None => raise!(IOError, "closing non-duplex IO for writing"),
    }
}

/// `IO#close_read -> nil`
///
/// Closes the reading half of a two-way pipe.
///
/// ```ruby
/// IO.popen("true", "r+") { it.close_read; it.closed? }  # => false
/// ```
pub fn close_read(this: &Io) -> Result<()> {
    match this.writer.take() {
        Some(writer) => {
            this.close_descriptor()?;
            this.attach(writer.descriptor()?, writer.access.get());
            writer.autocloses.set(false);
            writer.close_descriptor()
        }
        None if this.is_closed() || !this.access.get().writes => close(this),
        None if this.is_two_way.get() => Ok(()),
        None => raise!(IOError, "closing non-duplex IO for reading"),
    }
}
