//! macOS.

use std::ffi::{CStr, c_char};
use std::io::Result;
use std::time::Duration;

use crate::system::checked;
use crate::system::descriptor::Watch;
use crate::system::numbers::{Table, named_numbers};

pub const PROCESSOR: &str = if cfg!(target_arch = "aarch64") { "arm64" } else { std::env::consts::ARCH };
pub const SYSTEM: &str = "darwin";
pub const SIGNAL_COUNT: usize = 32;

pub const ERRORS: Table = named_numbers!("":
    EPROCLIM EBADRPC ERPCMISMATCH EPROGUNAVAIL EPROGMISMATCH EPROCUNAVAIL EFTYPE EAUTH ENEEDAUTH EPWROFF EDEVERR EBADEXEC
    EBADARCH ESHLIBVERS EBADMACHO ENOATTR ENOPOLICY EQFULL
);
pub const SIGNALS: Table = named_numbers!("SIG": SIGEMT SIGINFO);
pub const RESOURCES: Table = &[];
pub const CLOCKS: Table = named_numbers!("": CLOCK_MONOTONIC_RAW_APPROX CLOCK_UPTIME_RAW CLOCK_UPTIME_RAW_APPROX);
pub const OPEN_FLAGS: Table = &[];
pub const CONTROL_COMMANDS: Table = &[];

pub fn opens_nameless_file(_flags: i32) -> bool {
    false
}

pub fn errno_address() -> *mut i32 {
    // SAFETY: the call takes nothing.
    unsafe { libc::__error() }
}

pub fn pipe(flags: i32) -> Result<[i32; 2]> {
    let mut ends = [0; 2];
    // SAFETY: `ends` has room for the two descriptors, and the other calls take only numbers.
    unsafe {
        checked(libc::pipe(ends.as_mut_ptr()))?;
        for end in ends {
            libc::fcntl(end, libc::F_SETFD, libc::FD_CLOEXEC);
            libc::fcntl(end, libc::F_SETFL, flags);
        }
    }
    Ok(ends)
}

/// `poll` calls a device such as /dev/tty invalid, so a wait for one uses `select`.
pub fn poll(watches: &mut [Watch], timeout: Option<Duration>) -> bool {
    let milliseconds = timeout.map_or(-1, |time| time.as_nanos().div_ceil(1_000_000).min(i32::MAX as u128) as i32);
    // SAFETY: the pointer and the length describe `watches`.
    let count = unsafe { libc::poll(watches.as_mut_ptr(), watches.len() as libc::nfds_t, milliseconds) };
    let is_refused = count > 0 && watches.iter().any(|watch| watch.revents & libc::POLLNVAL != 0);
    is_refused.then(|| select(watches, timeout)).flatten().unwrap_or(count > 0)
}

/// It is `None` if a descriptor is closed, or too high for `select`.
fn select(watches: &mut [Watch], timeout: Option<Duration>) -> Option<bool> {
    const EVENTS: [i16; 3] = [libc::POLLIN, libc::POLLOUT, libc::POLLPRI];
    let highest = watches.iter().map(|watch| watch.fd).max().filter(|&fd| (fd as usize) < libc::FD_SETSIZE)?;
    let timeout = timeout.map(|time| libc::timespec { tv_sec: time.as_secs() as _, tv_nsec: time.subsec_nanos() as _ });
    let timeout = timeout.as_ref().map_or(std::ptr::null(), std::ptr::from_ref);
    // SAFETY: a set of zeros is empty, each descriptor that is used fits in a set, and the pointers are valid or null.
    unsafe {
        let mut sets: [libc::fd_set; 3] = std::mem::zeroed();
        for (set, event) in sets.iter_mut().zip(EVENTS) {
            let wanting = watches.iter().filter(|watch| watch.fd >= 0 && watch.events & event != 0);
            wanting.for_each(|watch| libc::FD_SET(watch.fd, set));
        }
        let [readers, writers, urgent] = &mut sets;
        let count = match checked(libc::pselect(highest + 1, readers, writers, urgent, timeout, std::ptr::null())) {
            Err(error) if error.raw_os_error() != Some(libc::EINTR) => return None,
            result => result.unwrap_or(0),
        };
        for watch in watches.iter_mut().filter(|watch| watch.fd >= 0) {
            let happened = sets.iter().zip(EVENTS).filter(|(set, _)| count > 0 && libc::FD_ISSET(watch.fd, *set));
            watch.revents = happened.map(|(_, event)| event).sum::<i16>() & watch.events;
        }
        Some(count > 0)
    }
}

/// There is no way to tell without reading, so a writer is noticed when it first writes.
pub fn has_silent_writer(_fifo: i32) -> bool {
    false
}

/// Says whether it could be done at once.
pub fn close_all_on_exec(_first: i32) -> bool {
    false
}

pub fn set_user_ids(real: u32, effective: u32) -> Result<()> {
    // SAFETY: the calls take only numbers. Unlike `setreuid`, `seteuid` keeps the saved ID.
    checked(unsafe { if real == u32::MAX { libc::seteuid(effective) } else { libc::setreuid(real, effective) } })
        .map(drop)
}

pub fn set_group_ids(real: u32, effective: u32) -> Result<()> {
    // SAFETY: the calls take only numbers.
    checked(unsafe { if real == u32::MAX { libc::setegid(effective) } else { libc::setregid(real, effective) } })
        .map(drop)
}

/// A process has no name apart from its title.
pub fn set_short_name(_name: &CStr) {}

/// The text of the first argument, and the list of environment variables.
pub fn start_up_strings() -> (*mut c_char, *mut *mut c_char) {
    // SAFETY: the loader sets both before `main`, and there is always a first entry among the arguments.
    unsafe { (**libc::_NSGetArgv(), *libc::_NSGetEnviron()) }
}

pub fn resident_bytes() -> Option<usize> {
    let size = size_of::<libc::proc_taskinfo>() as i32;
    // SAFETY: the structure is plain data, and the call writes no more than its size.
    unsafe {
        let mut task: libc::proc_taskinfo = std::mem::zeroed();
        let written = libc::proc_pidinfo(libc::getpid(), libc::PROC_PIDTASKINFO, 0, (&raw mut task).cast(), size);
        (written == size).then_some(task.pti_resident_size as usize)
    }
}

/// The unit of `ru_maxrss`.
pub const PEAK_SIZE_UNIT: usize = 1;

/// The system offers none for memory that is already allocated.
pub fn ask_for_huge_pages(_block: *mut u8, _size: usize) {}

/// Only a pack needs this, and macOS refuses to run a signed program that has been added to.
pub fn open_own_executable() -> Result<std::fs::File> {
    Err(std::io::Error::other("packing is not supported on macOS"))
}

/// Only a pack needs this.
pub fn memory_file(_bytes: &[u8], _length: usize) -> Result<std::fs::File> {
    Err(std::io::ErrorKind::Unsupported.into())
}

/// Flags for mapping a stack.
pub const STACK_MAPPING: i32 = 0;
