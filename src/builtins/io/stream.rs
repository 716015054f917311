//! The state of an IO, and every read that reaches the system.
//!
//! No borrow of a buffer is held while waiting, since other threads may then use the same stream.

use std::cell::{Cell, RefCell};
use std::io::Error;
use std::time::Instant;

pub use super::buffer::BUFFER_SIZE;
use super::buffer::Buffer;
use super::encodings::Encodings;
use super::mode::Access;
use super::output::Output;
use crate::builtins::errno::{OrRaise, error_at, system_error};
use crate::runtime::prelude::*;
use crate::runtime::unwind::ensure;
use crate::scheduler::{self, Wait, deadline_after, has_passed};
use crate::system::descriptor::{self as os, watch};
use crate::system::numbers;
use crate::system::terminal::is_terminal;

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
    pub input: RefCell<Buffer>,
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
    pub(super) descriptor: Cell<i32>,
    /// Whether `close` closes the descriptor.
    pub autocloses: Cell<bool>,
    /// Whether the descriptor goes with the object. One that the script knows by number may outlive it.
    pub closes_when_freed: Cell<bool>,
    pub(super) output: Output,
    /// Whether a write has failed.
    pub has_lost_output: Cell<bool>,
}

impl std::ops::Deref for IoData {
    type Target = Channel;

    fn deref(&self) -> &Channel {
        &self.channel
    }
}

pub(super) fn should_retry(error: &Error) -> bool {
    matches!(error.raw_os_error(), Some(numbers::EAGAIN | numbers::EINTR))
}

impl Io {
    pub fn can_block(&self) -> bool {
        let answer = self
            .can_block
            .get()
            .unwrap_or_else(|| !os::metadata(self.descriptor.get()).is_ok_and(|file| file.is_file() || file.is_dir()));
        self.can_block.set(Some(answer));
        answer
    }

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
        // Streams that are only kept by cycles may come to hold all the descriptors.
        os::reclaim_with(crate::object::collector::collect);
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
        if error.raw_os_error() == Some(numbers::EPIPE) && matches!(self.descriptor.get(), 1 | 2) {
            pending.value.set_ivar(sym!("signo"), numbers::SIGPIPE);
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

    pub(super) fn wait(&self, events: i16) -> Result<()> {
        let timeout = self.timeout.borrow().clone();
        if !self.wait_until(events, Option::<f64>::from_value(&timeout)?.and_then(deadline_after))? {
            raise!(IOTimeoutError, "Blocking operation timed out!");
        }
        check_stack()
    }

    #[inline]
    pub fn check_readable(&self) -> Result<()> {
        self.descriptor()?;
        self.is_read_ahead_hidden.set(false);
        if !self.access.get().reads {
            raise!(IOError, "not opened for reading");
        }
        if self.has_output() { self.flush() } else { Ok(()) }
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
                self.wait(numbers::POLLIN)?;
            }
            // Another thread may have filled it meanwhile.
            if self.buffered() > before {
                return Ok(true);
            }
            let descriptor = self.descriptor()?;
            let result = os::read(descriptor, self.input.borrow_mut().tail(), limit, None);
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
                .saturating_sub(os::seek(descriptor, 0, numbers::SEEK_CUR).unwrap_or(0) as u64);
            self.fill_by(rest as usize + 2)?;
            self.fill_by(1)?;
        }
        self.fill_to(usize::MAX)?;
        Ok(self.input.borrow_mut().take(usize::MAX, encoding))
    }

    /// Gives back to the system what was read ahead, if the stream can seek.
    pub fn unread_ahead(&self) {
        if self.buffered() > 0 && os::seek(self.descriptor.get(), -(self.buffered() as i64), numbers::SEEK_CUR).is_ok()
        {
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

    #[inline]
    pub fn is_terminal(&self) -> bool {
        let answer = self.is_terminal.get().unwrap_or_else(|| is_terminal(self.descriptor.get()));
        self.is_terminal.set(Some(answer));
        answer
    }

    /// Flushes and closes this end alone. The standard descriptors stay open, so that no file takes their numbers.
    pub fn close_descriptor(&self) -> Result<()> {
        ensure(self.flush(), || {
            let descriptor = self.descriptor.replace(CLOSED);
            self.input.take();
            self.output.discard();
            scheduler::abandon_waits_for(descriptor);
            if descriptor > 2 && self.autocloses.get() { os::close(descriptor).or_raise() } else { Ok(()) }
        })
    }
}
