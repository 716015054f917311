//! Operations on file descriptors, which Ruby treats as plain numbers. The sandbox allows only the standard streams.

use std::cell::Cell;
use std::fs::{File, Metadata};
use std::io::{Error, Result};
use std::mem::ManuallyDrop;
use std::os::fd::FromRawFd;
use std::time::Duration;

use super::sandbox::{self, Access};
use super::{checked, platform};

/// Some systems refuse a longer read or write, where others do a part of it.
const MOST_AT_ONCE: usize = i32::MAX as usize;

thread_local! {
    static RECLAIM: Cell<fn()> = const { Cell::new(|| ()) };
}

/// Sets what closes the descriptors that are no longer needed.
pub fn reclaim_with(reclaim: fn()) {
    RECLAIM.set(reclaim);
}

/// Whether the process or the system has run out of descriptors.
pub fn is_shortage(error: &Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE))
}

/// Makes a call that needs a new descriptor. If there is none, it reclaims those that it can and calls again.
pub fn acquire<T>(mut call: impl FnMut() -> Result<T>) -> Result<T> {
    call().or_else(|error| {
        if !is_shortage(&error) {
            return Err(error);
        }
        RECLAIM.get()();
        call()
    })
}

fn permit(descriptor: i32) -> Result<()> {
    if (0..=2).contains(&descriptor) { Ok(()) } else { sandbox::permit(Access::Files) }
}

/// Appends up to `limit` bytes to `buffer`, from `offset` if there is one, and gives their number.
pub fn read(descriptor: i32, buffer: &mut Vec<u8>, limit: usize, offset: Option<i64>) -> Result<usize> {
    permit(descriptor)?;
    let limit = limit.min(MOST_AT_ONCE);
    if buffer.spare_capacity_mut().len() < limit && !super::memory::is_available(limit.max(buffer.capacity())) {
        return Err(Error::from_raw_os_error(libc::ENOMEM));
    }
    buffer.reserve(limit);
    let room = buffer.spare_capacity_mut().as_mut_ptr().cast();
    // SAFETY: there is room for `limit` bytes, and the system has initialised as many as it says that it read.
    unsafe {
        let count = match offset {
            Some(offset) => libc::pread(descriptor, room, limit, offset),
            None => libc::read(descriptor, room, limit),
        };
        buffer.set_len(buffer.len() + checked(count)? as usize);
        Ok(count as usize)
    }
}

pub fn write(descriptor: i32, bytes: &[u8]) -> Result<usize> {
    permit(descriptor)?;
    if super::capture::intercept(descriptor, bytes) {
        return Ok(bytes.len());
    }
    // SAFETY: the pointer and the length are within `bytes`.
    checked(unsafe { libc::write(descriptor, bytes.as_ptr().cast(), bytes.len().min(MOST_AT_ONCE)) })
        .map(|count| count as usize)
}

/// Writes what can be written without waiting, even to a descriptor that blocks. Its mode is left as it is, since
/// other processes may share that.
pub fn write_promptly(descriptor: i32, bytes: &[u8]) -> Result<usize> {
    if super::capture::is_enabled() && descriptor <= 2 || status_flags(descriptor)? & libc::O_NONBLOCK != 0 {
        write(descriptor, bytes)
    } else if is_ready(descriptor, libc::POLLOUT) {
        write(descriptor, &bytes[..bytes.len().min(libc::PIPE_BUF)])
    } else {
        Err(Error::from_raw_os_error(libc::EAGAIN))
    }
}

pub fn write_at(descriptor: i32, bytes: &[u8], offset: i64) -> Result<usize> {
    sandbox::permit(Access::Files)?;
    // SAFETY: the pointer and the length are within `bytes`.
    checked(unsafe { libc::pwrite(descriptor, bytes.as_ptr().cast(), bytes.len().min(MOST_AT_ONCE), offset) })
        .map(|count| count as usize)
}

pub fn seek(descriptor: i32, offset: i64, whence: i32) -> Result<i64> {
    permit(descriptor)?;
    // SAFETY: the call takes only numbers.
    checked(unsafe { libc::lseek(descriptor, offset, whence) })
}

pub fn metadata(descriptor: i32) -> Result<Metadata> {
    permit(descriptor)?;
    if descriptor < 0 {
        return Err(Error::from_raw_os_error(libc::EBADF));
    }
    // SAFETY: the file is never dropped, so the descriptor stays open. One that is not open gives an error.
    ManuallyDrop::new(unsafe { File::from_raw_fd(descriptor) }).metadata()
}

/// The flags that a descriptor was opened with.
pub fn status_flags(descriptor: i32) -> Result<i32> {
    permit(descriptor)?;
    // SAFETY: this command takes no argument.
    checked(unsafe { libc::fcntl(descriptor, libc::F_GETFL) })
}

/// Runs one of the `fcntl` commands that take a number. The others would take it for an address, and are refused.
pub fn control(descriptor: i32, command: i32, argument: i32) -> Result<i32> {
    sandbox::permit(Access::Files)?;
    if !super::numbers::control_commands().any(|(_, known)| known == command) {
        return Err(Error::from_raw_os_error(libc::EINVAL));
    }
    // SAFETY: these commands take only numbers.
    checked(unsafe { libc::fcntl(descriptor, command, argument) })
}

pub fn set_nonblocking(descriptor: i32, is_on: bool) -> Result<()> {
    let others = status_flags(descriptor)? & !libc::O_NONBLOCK;
    control(descriptor, libc::F_SETFL, if is_on { others | libc::O_NONBLOCK } else { others }).map(drop)
}

pub fn set_close_on_exec(descriptor: i32, is_on: bool) -> Result<()> {
    control(descriptor, libc::F_SETFD, i32::from(is_on)).map(drop)
}

pub fn duplicate(descriptor: i32) -> Result<i32> {
    acquire(|| control(descriptor, libc::F_DUPFD_CLOEXEC, 3))
}

/// Declares wrappers of calls that take only numbers, and that the sandbox denies.
macro_rules! numeric_calls {
    ($($name:ident = $call:ident($($parameter:ident: $type:ty),*);)*) => {$(
        pub fn $name($($parameter: $type),*) -> Result<()> {
            sandbox::permit(Access::Files)?;
            // SAFETY: the call takes only numbers.
            checked(unsafe { libc::$call($($parameter as _),*) }).map(drop)
        }
    )*};
}

numeric_calls! {
    close = close(descriptor: i32);
    duplicate_onto = dup2(source: i32, target: i32);
    synchronize = fsync(descriptor: i32);
    truncate = ftruncate(descriptor: i32, length: i64);
    set_mode = fchmod(descriptor: i32, mode: u32);
    set_owner = fchown(descriptor: i32, user: u32, group: u32);
    lock = flock(descriptor: i32, operation: i32);
    enter_directory = fchdir(descriptor: i32);
}

/// The reading and writing ends of a new pipe, which do not block and are not inherited.
pub fn pipe() -> Result<[i32; 2]> {
    sandbox::permit(Access::Files)?;
    acquire(|| platform::pipe(libc::O_NONBLOCK))
}
/// A descriptor, the events that are wanted from it, and those that have happened.
pub type Watch = libc::pollfd;

pub fn watch(descriptor: i32, events: i16) -> Watch {
    Watch { fd: descriptor, events, revents: 0 }
}

/// Waits for an event, a signal or the timeout, and says whether there was an event.
pub fn poll(watches: &mut [Watch], timeout: Option<Duration>) -> bool {
    const LONGEST_WAIT: Duration = Duration::from_secs(24 * 60 * 60);
    platform::poll(watches, timeout.map(|time| time.min(LONGEST_WAIT)))
}

pub fn is_ready(descriptor: i32, events: i16) -> bool {
    poll(&mut [watch(descriptor, events)], Some(Duration::ZERO))
}

/// Whether a writer has opened the FIFO that `descriptor` reads.
pub fn has_met_writer(descriptor: i32) -> bool {
    is_ready(descriptor, libc::POLLIN) || platform::has_silent_writer(descriptor)
}
