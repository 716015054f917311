//! Warnings, which go through `Warning.warn`.

use std::cell::Cell;

use super::callers::caller_position;
use super::prelude::*;

thread_local! {
    /// `$VERBOSE`: silent when `None`, and full when true.
    pub static VERBOSITY: Cell<Option<bool>> = const { Cell::new(Some(false)) };
    /// `Warning[:deprecated]`
    pub static DEPRECATIONS: Cell<bool> = const { Cell::new(false) };
}

/// Gives `message` as a warning about the calling line.
pub fn warn(message: impl std::fmt::Display) -> Result<()> {
    warn_at(caller_position().map_or_else(|| "rbsub".to_owned(), |position| position.to_string()), message)
}

pub fn warn_at(place: impl std::fmt::Display, message: impl std::fmt::Display) -> Result<()> {
    if VERBOSITY.get().is_some() {
        Builtin::Warning.value().send(sym!("warn"), &[format!("{place}: warning: {message}\n").into()])?;
    }
    Ok(())
}

/// Warns only under `-w`.
pub fn warn_verbose(message: impl std::fmt::Display) -> Result<()> {
    if VERBOSITY.get() == Some(true) { warn(message) } else { Ok(()) }
}

/// Warns only when deprecation warnings are on.
pub fn warn_deprecated(message: impl std::fmt::Display) -> Result<()> {
    if DEPRECATIONS.get() { warn(message) } else { Ok(()) }
}
