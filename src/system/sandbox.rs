//! The switch that denies a thread's interpreter files, processes, the environment, signals and the network.

use std::cell::Cell;
use std::io::{Error, ErrorKind, Result};

thread_local! {
    static IS_ENABLED: Cell<bool> = const { Cell::new(false) };
}

/// What the sandbox can deny.
#[derive(Clone, Copy, Debug)]
pub enum Access {
    Files,
    Processes,
    Environment,
    Signals,
    Network,
}

impl std::fmt::Display for Access {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let subject = match self {
            Access::Files => "files",
            Access::Processes => "processes",
            Access::Environment => "the environment",
            Access::Signals => "signals",
            Access::Network => "the network",
        };
        write!(formatter, "the sandbox denies access to {subject}")
    }
}

impl std::error::Error for Access {}

/// Turns the sandbox on for this thread, for good.
pub fn enable() {
    IS_ENABLED.set(true);
}

pub fn is_enabled() -> bool {
    IS_ENABLED.get()
}

pub fn permit(access: Access) -> Result<()> {
    if is_enabled() { Err(Error::new(ErrorKind::PermissionDenied, access)) } else { Ok(()) }
}

/// What was denied, if the sandbox is the cause of this error.
pub fn denial(error: &Error) -> Option<Access> {
    error.get_ref()?.downcast_ref().copied()
}
