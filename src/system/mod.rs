//! The one place through which the interpreter reaches the operating system.
//!
//! These are safe wrappers that know nothing of Ruby values. Each one that the sandbox forbids starts by asking it.
//! What differs between systems is in `platform` and `socket`, and nothing outside this folder uses `libc`.

pub mod allocator;
pub mod capture;
#[cfg(feature = "tls")]
pub mod certificates;
pub mod clock;
pub mod descriptor;
pub mod emergency;
pub mod env;
pub mod fs;
pub mod memory;
pub mod numbers;
pub mod packed;
mod platform;
pub mod process;
pub mod pseudo_terminal;
pub mod random;
pub mod sandbox;
pub mod signal;
pub mod socket;
pub mod spawn;
pub mod stack;
pub mod terminal;
pub mod ticker;
pub mod title;
pub mod user;

use std::ffi::{CString, OsStr};
use std::io::{Error, Result};
use std::os::unix::ffi::OsStrExt;

/// The result of a C function that gives -1 and sets `errno` when it fails.
fn checked<T: PartialEq + From<i8>>(result: T) -> Result<T> {
    if result == T::from(-1) { Err(Error::last_os_error()) } else { Ok(result) }
}

fn c_string(text: impl AsRef<OsStr>) -> Result<CString> {
    CString::new(text.as_ref().as_bytes()).map_err(|_| Error::from_raw_os_error(libc::EINVAL))
}

/// The system's description of an error number.
pub fn describe_error(number: i32) -> String {
    let text = Error::from_raw_os_error(number).to_string();
    text.rsplit_once(" (os error").map_or(&*text, |(description, _)| description).to_owned()
}

/// The processor and the operating system, as Ruby names them.
pub fn platform_name() -> String {
    format!("{}-{}", platform::PROCESSOR, platform::SYSTEM)
}
