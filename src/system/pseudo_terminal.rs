//! Pseudo-terminals. The sandbox denies them.

use std::ffi::{CStr, OsStr};
use std::fs::OpenOptions;
use std::io::{Error, Result};
use std::os::fd::{AsRawFd, IntoRawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::OpenOptionsExt;
use std::path::PathBuf;
use std::sync::Mutex;

use super::checked;
use super::sandbox::{self, Access};

/// The descriptor that drives a new terminal, and the path of the terminal itself.
pub fn open() -> Result<(i32, PathBuf)> {
    /// The C library keeps the last name that it gave in one place for the whole process.
    static NAME: Mutex<()> = Mutex::new(());
    sandbox::permit(Access::Files)?;
    let driver = OpenOptions::new().read(true).write(true).custom_flags(libc::O_NOCTTY).open("/dev/ptmx")?;
    let _alone = NAME.lock();
    // SAFETY: the calls take only a number, and the name is copied before the lock is released.
    let path = unsafe {
        checked(libc::grantpt(driver.as_raw_fd()))?;
        checked(libc::unlockpt(driver.as_raw_fd()))?;
        let name = libc::ptsname(driver.as_raw_fd());
        if name.is_null() {
            return Err(Error::last_os_error());
        }
        OsStr::from_bytes(CStr::from_ptr(name).to_bytes()).into()
    };
    Ok((driver.into_raw_fd(), path))
}

/// Starts a new session, with this as its controlling terminal.
pub fn take_control(terminal: i32) -> Result<()> {
    sandbox::permit(Access::Processes)?;
    // SAFETY: the calls take only numbers.
    unsafe {
        checked(libc::setsid())?;
        checked(libc::ioctl(terminal, libc::TIOCSCTTY as _, 0)).map(drop)
    }
}
