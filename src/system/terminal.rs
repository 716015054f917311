//! Terminals: their size and their modes.

use std::io::Result;

use super::checked;
use super::sandbox::{Access, permit};

pub type Mode = libc::termios;

pub fn is_terminal(descriptor: i32) -> bool {
    let is_captured = matches!(descriptor, 1 | 2) && super::capture::is_enabled();
    // SAFETY: the call takes only a number.
    !is_captured && unsafe { libc::isatty(descriptor) } == 1
}

/// The numbers of rows and columns.
pub fn size(descriptor: i32) -> Result<[u16; 2]> {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request only writes to `size`.
    checked(unsafe { libc::ioctl(descriptor, libc::TIOCGWINSZ, &raw mut size) }).map(|_| [size.ws_row, size.ws_col])
}

pub fn mode(descriptor: i32) -> Result<Mode> {
    // SAFETY: the mode is plain data, which the call only writes to.
    unsafe {
        let mut mode: Mode = std::mem::zeroed();
        checked(libc::tcgetattr(descriptor, &raw mut mode)).map(|_| mode)
    }
}

pub fn set_mode(descriptor: i32, mode: &Mode) -> Result<()> {
    permit(Access::Files)?;
    // SAFETY: the call only reads the mode.
    checked(unsafe { libc::tcsetattr(descriptor, libc::TCSANOW, mode) }).map(drop)
}

/// Throws away what has been typed and not read, or written and not shown.
pub fn discard(descriptor: i32, queue: i32) -> Result<()> {
    permit(Access::Files)?;
    // SAFETY: the call takes only numbers.
    checked(unsafe { libc::tcflush(descriptor, queue) }).map(drop)
}
