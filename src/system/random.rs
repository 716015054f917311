//! Random bytes from the operating system. The sandbox allows them.

use std::io::{Error, Result};

pub fn fill(buffer: &mut [u8]) -> Result<()> {
    getrandom::fill(buffer).map_err(|error| Error::from_raw_os_error(error.raw_os_error().unwrap_or(libc::EIO)))
}
