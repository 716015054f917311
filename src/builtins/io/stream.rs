//! The state of an IO, its two buffers, and every read and write that reaches the system.
//!
//! No borrow of a buffer is held while waiting, since other threads may then use the same stream. Standard output is
//! flushed before anything that could overtake it: another stream's unbuffered write, a child process, or any wait.

use std::cell::{Cell, RefCell};
use std::io::Error;
use std::mem::ManuallyDrop;
use std::time::Instant;

use super::encodings::Encodings;
use super::mode::Access;
use crate::builtins::errno::{OrRaise, error_at, system_error};
use crate::object::Weak;
use crate::runtime::prelude::*;
use crate::runtime::unwind::ensure;
use crate::scheduler::{self, Wait, deadline_after, has_passed};
use crate::system::descriptor::{self as os, watch};
use crate::system::terminal::is_terminal;

pub const BUFFER_SIZE: usize = 32 << 10;
const CLOSED: i32 = -1;
const UNINITIALIZED: i32 = -2;
pub type Io = Gc<IoData>;

#[derive(Default)]
pub struct IoData {
    channel: Channel,
    pub access: Cell<Access>,
    pub is_sync: Cell<bool>,
    /// Each of these is found out when it first matters.
    is_terminal: Cell<Option<bool>>,
    can_block: Cell<Option<bool>>,
    is_listed: Cell<bool>,
    pub input: RefCell<Input>,
    /// Whether only `read` has read ahead, which a script may mix with the unbuffered methods.
    pub is_read_ahead_hidden: Cell<bool>,
    pub line_number: Cell<i64>,
    pub path: RefCell<Option<Str>>,
    pub encodings: RefCell<Encodings>,
    pub timeout: RefCell<Value>,
    /// The child at the other end of a `popen`, and the second pipe if it goes both ways.
    pub child: Cell<Option<i32>>,
    pub writer: RefCell<Option<Io>>,
    pub is_two_way: Cell<bool>,
}

payload!(IoData as "IO" { path, encodings, timeout, writer });

/// The part of a stream that has work to do when it is freed, and so holds no values.
#[derive(Default)]
pub struct Channel {
    descriptor: Cell<i32>,
    /// Whether `close` closes the descriptor.
    pub autocloses: Cell<bool>,
    /// Whether the descriptor goes with the object. One that the script knows by number may outlive it.
    pub closes_when_freed: Cell<bool>,
    output: RefCell<Vec<u8>>,
    /// Whether a write has failed.
    pub has_lost_output: Cell<bool>,
}

impl std::ops::Deref for IoData {
    type Target = Channel;

    fn deref(&self) -> &Channel {
        &self.channel
    }
}

/// Bytes that have been read from the system and not yet by the script.
#[derive(Default)]
pub struct Input {
    bytes: Vec<u8>,
    start: usize,
}

impl Input {
    #[inline]
    pub fn unread(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    #[inline]
    pub fn skip(&mut self, count: usize) {
        self.start = (self.start + count).min(self.bytes.len());
    }

    /// Removes up to `count` bytes, as a string.
    #[inline]
    pub fn take(&mut self, count: usize, encoding: Encoding) -> Str {
        let count = count.min(self.unread().len());
        if self.start == 0 && count == self.bytes.len() && count > BUFFER_SIZE {
            return Str::from_vec(std::mem::take(&mut self.bytes), encoding);
        }
        self.start += count;
        Str::new(&self.bytes[self.start - count..self.start], encoding)
    }

    pub fn push_back(&mut self, bytes: &[u8]) {
        let start = self.start.saturating_sub(bytes.len());
        self.bytes.splice(start..self.start, bytes.iter().copied());
        self.start = start;
    }
}

thread_local! {
    /// The streams that may have output waiting.
    static WRITTEN: ManuallyDrop<RefCell<Vec<Weak>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
    /// A failure to write what an unclosed stream held when it was freed, which is reported at exit.
    static LATE_ERROR: Cell<Option<i32>> = const { Cell::new(None) };
}

/// Writes out every stream's buffer.
pub fn flush_all() -> Result<()> {
    let streams: Vec<Value> = WRITTEN.with(|written| written.borrow().iter().filter_map(Weak::upgrade).collect());
    let flush = |io: &Io| {
        io.flush().or_else(|unwind| {
            let pending = unwind.pause();
            // Nobody is left to read it, as after `| head`.
            if pending.value.ivar(sym!("errno")).is_some_and(|number| number.as_int() == Some(libc::EPIPE.into())) {
                Ok(())
            } else {
                Err(pending.resume())
            }
        })
    };
    let mut result = LATE_ERROR
        .take()
        .map_or(Ok(()), |number| Err(error_at(&Error::from_raw_os_error(number), "", &"a file that was not closed")));
    for io in
        streams.iter().filter_map(Value::cast::<Io>).filter(|io| !io.has_lost_output.get() || io.descriptor.get() <= 2)
    {
        result = ensure(result, || flush(io));
    }
    result
}

/// Writes out standard output, if that is possible now. What is not written stays, so that a later flush reports why.
pub fn flush_standard_output() {
    super::variables::existing_stdout().inspect(|io| _ = io.drain());
}

/// Writes out the buffers that are not in the middle of a change, because the process is about to end.
pub fn salvage_output() {
    WRITTEN.with(|written| {
        let Ok(written) = written.try_borrow() else { return };
        let streams = written.iter().filter_map(|stream| stream.upgrade()?.downcast::<Io>().ok());
        streams.filter(|io| io.output.try_borrow_mut().is_ok()).for_each(|io| _ = io.drain());
    });
}

impl Channel {
    /// Writes the buffer until it is empty or the system refuses.
    fn drain(&self) -> std::io::Result<()> {
        let mut output = self.output.borrow_mut();
        while !output.is_empty() {
            let count = os::write(self.descriptor.get(), &output)?;
            output.drain(..count);
        }
        Ok(())
    }
}

impl Drop for Channel {
    fn drop(&mut self) {
        if !self.has_lost_output.get()
            && let Err(error) = self.drain()
            && error.raw_os_error() != Some(libc::EPIPE)
        {
            LATE_ERROR.set(error.raw_os_error());
        }
        if self.descriptor.get() > 2 && self.closes_when_freed.get() && self.autocloses.get() {
            _ = os::close(self.descriptor.get());
        }
    }
}

fn should_retry(error: &Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::EAGAIN | libc::EINTR))
}

impl Io {
    pub fn blank(class: &Module) -> Io {
        let io = class.instantiate(IoData::default());
        io.descriptor.set(UNINITIALIZED);
        io
    }

    /// A stream that owns `descriptor`.
    pub fn owning(class: &Module, descriptor: i32, access: Access) -> Io {
        let io = Io::blank(class);
        io.attach(descriptor, access);
        io
    }

    pub fn attach(&self, descriptor: i32, access: Access) {
        self.descriptor.set(descriptor);
        self.access.set(access);
        self.autocloses.set(true);
        self.closes_when_freed.set(true);
        self.is_terminal.set(None);
        self.can_block.set(None);
        self.input.take();
    }

    pub fn is_initialized(&self) -> bool {
        self.descriptor.get() != UNINITIALIZED
    }

    pub fn is_closed(&self) -> bool {
        self.descriptor.get() == CLOSED
    }

    /// The descriptor, or an IOError if the stream is not open.
    #[inline]
    pub fn descriptor(&self) -> Result<i32> {
        match self.descriptor.get() {
            CLOSED => raise!(IOError, "closed stream"),
            UNINITIALIZED => raise!(IOError, "uninitialized stream"),
            open => Ok(open),
        }
    }

    /// The descriptor, once the system's view of the stream agrees with the script's.
    pub fn settled_descriptor(&self) -> Result<i32> {
        self.flush()?;
        self.unread_ahead();
        self.descriptor()
    }

    /// The Errno exception for a failure on this stream.
    #[cold]
    pub fn failure(&self, error: &Error, operation: &str) -> Unwind {
        let path = self.path.borrow().clone();
        self.has_lost_output.update(|has_lost| has_lost || operation == "io_write");
        let pending = path.map_or_else(|| system_error(error, ""), |path| error_at(error, operation, &path)).pause();
        if error.raw_os_error() == Some(libc::EPIPE) && matches!(self.descriptor.get(), 1 | 2) {
            pending.value.set_ivar(sym!("signo"), libc::SIGPIPE);
        }
        pending.resume()
    }

    pub fn check<T>(&self, result: std::io::Result<T>) -> Result<T> {
        result.map_err(|error| self.failure(&error, ""))
    }

    /// Waits for one of the `events`, and says whether it came before the deadline.
    pub fn wait_until(&self, events: i16, deadline: Option<Instant>) -> Result<bool> {
        loop {
            let descriptor = self.descriptor()?;
            if os::is_ready(descriptor, events) {
                return Ok(true);
            }
            if has_passed(deadline) {
                return Ok(false);
            }
            Wait { deadline, watches: vec![watch(descriptor, events)], may_be_endless: true }.block()?;
        }
    }

    fn wait(&self, events: i16) -> Result<()> {
        let timeout = self.timeout.borrow().clone();
        if !self.wait_until(events, Option::<f64>::from_value(&timeout)?.and_then(deadline_after))? {
            raise!(IOTimeoutError, "Blocking operation timed out!");
        }
        check_stack()
    }

    pub fn can_block(&self) -> bool {
        let answer = self
            .can_block
            .get()
            .unwrap_or_else(|| !os::metadata(self.descriptor.get()).is_ok_and(|file| file.is_file() || file.is_dir()));
        self.can_block.set(Some(answer));
        answer
    }

    #[inline]
    pub fn check_readable(&self) -> Result<()> {
        self.descriptor()?;
        self.is_read_ahead_hidden.set(false);
        if !self.access.get().reads {
            raise!(IOError, "not opened for reading");
        }
        if self.output.borrow().is_empty() { Ok(()) } else { self.flush() }
    }

    #[inline]
    pub fn buffered(&self) -> usize {
        self.input.borrow().unread().len()
    }

    /// Reads up to `limit` more bytes into the buffer, and says whether there were any.
    pub fn fill_by(&self, limit: usize) -> Result<bool> {
        check_stack()?;
        loop {
            let before = self.buffered();
            if self.can_block() {
                self.wait(libc::POLLIN)?;
            }
            // Another thread may have filled it meanwhile.
            if self.buffered() > before {
                return Ok(true);
            }
            let descriptor = self.descriptor()?;
            let result = {
                let input = &mut *self.input.borrow_mut();
                input.bytes.drain(..std::mem::take(&mut input.start));
                os::read(descriptor, &mut input.bytes, limit, None)
            };
            match result {
                Ok(count) => return Ok(count > 0),
                Err(error) if should_retry(&error) => check_stack()?,
                Err(error) => return Err(self.failure(&error, "io_fread")),
            }
        }
    }

    /// Reads until `count` bytes are buffered, and says whether that was before the end.
    #[inline]
    pub fn fill_to(&self, count: usize) -> Result<bool> {
        while self.buffered() < count {
            // The buffer grows with what has arrived, so that an absurd count costs nothing.
            let step = (count - self.buffered()).min(self.buffered()).max(BUFFER_SIZE);
            if !self.fill_by(step)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Everything up to the end.
    pub fn read_rest(&self, encoding: Encoding) -> Result<Str> {
        let descriptor = self.descriptor()?;
        if !self.can_block() {
            let rest = os::metadata(descriptor)
                .map_or(0, |file| file.len())
                .saturating_sub(os::seek(descriptor, 0, libc::SEEK_CUR).unwrap_or(0) as u64);
            self.fill_by(rest as usize + 2)?;
            self.fill_by(1)?;
        }
        self.fill_to(usize::MAX)?;
        Ok(self.input.borrow_mut().take(usize::MAX, encoding))
    }

    /// Gives back to the system what was read ahead, if the stream can seek.
    pub fn unread_ahead(&self) {
        if self.buffered() > 0 && os::seek(self.descriptor.get(), -(self.buffered() as i64), libc::SEEK_CUR).is_ok() {
            self.input.take();
        }
    }

    /// Prepares for one of the methods that bypass the buffer, which cannot follow the reading of lines.
    pub fn check_unbuffered(&self, method: &str) -> Result<()> {
        if self.is_read_ahead_hidden.get() {
            self.unread_ahead();
        }
        if self.buffered() > 0 {
            raise!(IOError, "{method} for buffered IO");
        }
        Ok(())
    }

    /// The stream that writes go to, which is another one for a two-way pipe.
    #[inline]
    pub fn write_end(&self) -> Io {
        self.writer.borrow().clone().unwrap_or_else(|| self.clone())
    }

    /// The write end, or an IOError if it cannot be written.
    #[inline]
    pub fn writable(&self) -> Result<Io> {
        let io = self.write_end();
        io.descriptor()?;
        if !io.access.get().writes {
            raise!(IOError, "not opened for writing");
        }
        io.unread_ahead();
        Ok(io)
    }

    /// Adds text to the buffer of a writable stream. A run of these ends with [`Io::finish_writing`].
    #[inline]
    pub fn put(&self, text: &Str) -> Result<()> {
        if text.len() < BUFFER_SIZE {
            self.put_bytes(&text.bytes());
            return self.flush_if_full();
        }
        self.flush()?;
        let (text, mut written) = (text.copy(), 0);
        while written < text.len() {
            written += self.write_some(&text.bytes()[written..])?;
        }
        Ok(())
    }

    #[inline]
    pub fn put_bytes(&self, bytes: &[u8]) {
        self.output.borrow_mut().extend_from_slice(bytes);
        if !self.is_listed.replace(true) {
            self.list();
        }
    }

    fn list(&self) {
        WRITTEN.with(|written| {
            let mut written = written.borrow_mut();
            if written.len() == written.capacity() {
                written.retain(Weak::is_alive);
            }
            written.push(self.as_value().downgrade());
        });
    }

    #[inline]
    fn flush_if_full(&self) -> Result<()> {
        if self.output.borrow().len() >= BUFFER_SIZE { self.flush() } else { Ok(()) }
    }

    #[inline]
    pub fn finish_writing(&self) -> Result<()> {
        if self.is_sync.get() || self.is_terminal() { self.flush() } else { self.flush_if_full() }
    }

    #[inline]
    pub fn is_terminal(&self) -> bool {
        let answer = self.is_terminal.get().unwrap_or_else(|| is_terminal(self.descriptor.get()));
        self.is_terminal.set(Some(answer));
        answer
    }

    pub fn has_output(&self) -> bool {
        !self.output.borrow().is_empty()
    }

    /// Writes as much as the system takes at once, waiting if that is nothing.
    pub fn write_some(&self, bytes: &[u8]) -> Result<usize> {
        flush_standard_output();
        loop {
            match os::write(self.descriptor()?, bytes) {
                Err(error) if should_retry(&error) => self.wait(libc::POLLOUT)?,
                result => return result.map_err(|error| self.failure(&error, "io_write")),
            }
        }
    }

    pub fn flush(&self) -> Result<()> {
        if self.has_output() && self.descriptor.get() != 1 {
            flush_standard_output();
        }
        while let Err(error) = self.drain() {
            if !should_retry(&error) {
                // What a buffered file could not take is kept, so that closing it fails too.
                if self.is_sync.get() || self.descriptor.get() <= 2 {
                    self.output.take();
                }
                return Err(self.failure(&error, "io_write"));
            }
            self.wait(libc::POLLOUT)?;
        }
        Ok(())
    }

    /// Flushes and closes this end alone. The standard descriptors stay open, so that no file takes their numbers.
    pub fn close_descriptor(&self) -> Result<()> {
        ensure(self.flush(), || {
            let descriptor = self.descriptor.replace(CLOSED);
            self.input.take();
            self.output.take();
            scheduler::abandon_waits_for(descriptor);
            if descriptor > 2 && self.autocloses.get() { os::close(descriptor).or_raise() } else { Ok(()) }
        })
    }
}
