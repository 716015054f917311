//! A stream's output buffer, and every write that reaches the system.
//!
//! Standard output is flushed before anything that could overtake it: another stream's unbuffered write, a child process,
//! or any wait. A write that has to wait lets signals and other threads in.

use std::cell::{Cell, RefCell};
use std::io::Error;
use std::mem::ManuallyDrop;

use super::buffer::{BUFFER_SIZE, Buffer};
use super::stream::{Channel, Io, should_retry};
use crate::builtins::errno::error_at;
use crate::object::Weak;
use crate::runtime::prelude::*;
use crate::runtime::unwind::ensure;
use crate::scheduler::{self, Wait};
use crate::system::descriptor::{self as os, watch};
use crate::system::{numbers, signal};

#[derive(Default)]
pub struct Output {
    buffer: RefCell<Buffer>,
    is_listed: Cell<bool>,
    /// The thread that is part of the way through a long text, which no other may write into the middle of.
    long_writer: RefCell<Option<Weak>>,
    /// How many threads are waiting for the buffer to be written.
    flushers: Cell<usize>,
}

impl Output {
    pub fn discard(&self) {
        self.buffer.take();
    }
}

thread_local! {
    /// The streams that may have output waiting, or input to give back.
    static LISTED: ManuallyDrop<RefCell<Vec<Weak>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
    /// A failure to write what an unclosed stream held when it was freed, which is reported at exit.
    static LATE_ERROR: Cell<Option<i32>> = const { Cell::new(None) };
}

fn listed() -> Vec<Io> {
    LISTED.with(|listed| listed.borrow().iter().filter_map(|stream| stream.upgrade()?.downcast().ok()).collect())
}

/// Gives back the input that `read` took beyond what it was asked for, since another process may read on from there.
pub fn give_back_input() {
    listed().iter().filter(|io| io.is_read_ahead_hidden.get()).for_each(Io::unread_ahead);
}

/// Writes out every stream's buffer, because another process may be about to take over.
pub fn flush_all() -> Result<()> {
    give_back_input();
    let flush = |io: &Io| {
        io.flush().or_else(|unwind| {
            let pending = unwind.pause();
            // Nobody is left to read it, as after `| head`.
            if pending.value.ivar(sym!("errno")).is_some_and(|number| number.as_int() == Some(numbers::EPIPE.into())) {
                Ok(())
            } else {
                Err(pending.resume())
            }
        })
    };
    let mut result = LATE_ERROR
        .take()
        .map_or(Ok(()), |number| Err(error_at(&Error::from_raw_os_error(number), "", &"a file that was not closed")));
    for io in listed().iter().filter(|io| !io.has_lost_output.get() || io.descriptor.get() <= 2) {
        result = ensure(result, || flush(io));
    }
    result
}

/// Writes out standard output, if that is possible now. What is not written stays, so that a later flush reports why.
pub fn flush_standard_output() {
    super::variables::existing_stdout().filter(|io| io.has_output()).inspect(|io| _ = io.drain());
}

/// Writes out standard output before a child process can write after it.
pub fn settle_standard_output() -> Result<()> {
    let Some(io) = super::variables::existing_stdout() else { return Ok(()) };
    while io.drain().is_err_and(|error| should_retry(&error)) {
        io.wait_for_room()?;
    }
    Ok(())
}

/// Writes out the buffers that are not in the middle of a change, because the process is about to end.
pub fn salvage_output() {
    LISTED.with(|listed| {
        let Ok(listed) = listed.try_borrow() else { return };
        for io in listed.iter().filter_map(|stream| stream.upgrade()?.downcast::<Io>().ok()) {
            _ = io.output.buffer.try_borrow_mut().map(|mut buffer| write_all(io.descriptor.get(), &mut buffer));
        }
    });
}

/// Writes the buffer until it is empty or the system refuses, however long that holds up the process.
fn write_all(descriptor: i32, buffer: &mut Buffer) -> std::io::Result<()> {
    while !buffer.is_empty() {
        buffer.skip(os::write(descriptor, buffer.unread())?);
    }
    Ok(())
}

impl Drop for Channel {
    fn drop(&mut self) {
        if !self.has_lost_output.get()
            && let Err(error) = write_all(self.descriptor.get(), self.output.buffer.get_mut())
            && error.raw_os_error() != Some(numbers::EPIPE)
        {
            LATE_ERROR.set(error.raw_os_error());
        }
        if self.descriptor.get() > 2 && self.closes_when_freed.get() && self.autocloses.get() {
            _ = os::close(self.descriptor.get());
        }
    }
}

impl Io {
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
        // Making the text may have closed the stream.
        self.descriptor()?;
        if text.len() >= BUFFER_SIZE {
            return self.write_long(&text.copy());
        }
        self.put_bytes(&text.bytes());
        self.flush_if_full()
    }

    /// Writes a string that nothing else can change, past the buffer.
    fn write_long(&self, text: &Str) -> Result<()> {
        self.flush()?;
        while self.is_taken() {
            self.wait_for_room()?;
        }
        let writer = (!scheduler::is_alone()).then(|| scheduler::current().as_value().downgrade());
        let outer_writer = self.output.long_writer.replace(writer);
        let mut written = Ok(0);
        while let Ok(count) = written
            && count < text.len()
        {
            written = self.write_some(&text.bytes()[count..]).map(|more| count + more);
        }
        self.output.long_writer.replace(outer_writer);
        written.map(drop)
    }

    /// Whether another thread is writing a long text.
    fn is_taken(&self) -> bool {
        let writer = self.output.long_writer.borrow().as_ref().and_then(Weak::upgrade);
        writer.is_some_and(|writer| !scheduler::is_alone() && !writer.is(scheduler::current().as_value()))
    }

    #[inline]
    pub fn put_bytes(&self, bytes: &[u8]) {
        self.output.buffer.borrow_mut().tail().extend_from_slice(bytes);
        self.list();
    }

    #[inline]
    pub(super) fn list(&self) {
        if !self.output.is_listed.replace(true) {
            self.add_to_list();
        }
    }

    fn add_to_list(&self) {
        LISTED.with(|listed| {
            let mut listed = listed.borrow_mut();
            if listed.len() == listed.capacity() {
                listed.retain(Weak::is_alive);
            }
            listed.push(self.as_value().downgrade());
        });
    }

    #[inline]
    fn flush_if_full(&self) -> Result<()> {
        if self.output.buffer.borrow().unread().len() >= BUFFER_SIZE { self.flush() } else { Ok(()) }
    }

    #[inline]
    pub fn finish_writing(&self) -> Result<()> {
        if self.is_sync.get() || self.is_terminal() { self.flush() } else { self.flush_if_full() }
    }

    #[inline]
    pub fn has_output(&self) -> bool {
        !self.output.buffer.borrow().is_empty()
    }

    /// One system call. It waits only if no other thread and no signal could be kept waiting with it.
    fn write_once(&self, bytes: &[u8]) -> std::io::Result<usize> {
        if self.is_taken() {
            Err(Error::from_raw_os_error(numbers::EAGAIN))
        } else if scheduler::is_alone() && !signal::is_pending() || !self.can_block() {
            os::write(self.descriptor.get(), bytes)
        } else {
            os::write_promptly(self.descriptor.get(), bytes)
        }
    }

    /// Writes the buffer until it is empty, or the system refuses or would have to wait.
    fn drain(&self) -> std::io::Result<()> {
        let mut buffer = self.output.buffer.borrow_mut();
        while !buffer.is_empty() {
            let count = self.write_once(buffer.unread())?;
            buffer.skip(count);
        }
        Ok(())
    }

    fn wait_for_room(&self) -> Result<()> {
        if !self.is_taken() {
            return self.wait(numbers::POLLOUT);
        }
        // There may be room already, so this gives way to the thread whose turn it is.
        Wait { deadline: None, watches: vec![watch(self.descriptor()?, numbers::POLLOUT)], may_be_endless: true }
            .block()
    }

    /// Writes as much as the system takes at once, waiting if that is nothing.
    pub fn write_some(&self, bytes: &[u8]) -> Result<usize> {
        flush_standard_output();
        loop {
            self.descriptor()?;
            match self.write_once(bytes) {
                Err(error) if should_retry(&error) => self.wait_for_room()?,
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
                    self.output.discard();
                }
                return Err(self.failure(&error, "io_write"));
            }
            self.output.flushers.update(|count| count + 1);
            let waited = self.wait_for_room();
            self.output.flushers.update(|count| count - 1);
            // An unbuffered write that is given up, as by a timeout, must not hold up the next one or `close`.
            if waited.is_err() && self.is_sync.get() && self.output.flushers.get() == 0 {
                self.output.discard();
            }
            waited?;
        }
        Ok(())
    }
}
