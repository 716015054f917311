//! The native half of `pty`.
//!
//! `module PTY`
//!
//! Runs a program on a pseudo-terminal, so that it behaves as it does for a person.

use crate::builtins::errno::OrRaise;
use crate::builtins::io::Io;
use crate::builtins::io::mode::Access;
use crate::runtime::prelude::*;
use crate::system::pseudo_terminal as os;

/// `private PTY.open_driver -> Array`
///
/// Returns the IO that drives a new terminal, and the path of that terminal.
pub fn open_driver() -> Result<Array> {
    let (descriptor, path) = os::open().or_raise()?;
    let driver = Io::owning(&Builtin::IO.module(), descriptor, Access { writes: true, ..Access::READ });
    driver.is_sync.set(true);
    driver.path.replace(Some(format!("masterpty:{}", path.display()).into()));
    Ok(Array::pair(driver, path.display().to_string()))
}

/// `private PTY.take_control(terminal) -> nil`
///
/// Starts a new session, with this as its controlling terminal.
pub fn take_control(terminal: &Io) -> Result<()> {
    os::take_control(terminal.descriptor()?).or_raise()
}
