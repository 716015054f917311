//! Warnings, which go through `Warning.warn`.

use std::cell::Cell;

use super::callers::caller_position;
use super::prelude::*;

thread_local! {
    /// `$VERBOSE`: silent when `None`, and full when true.
    pub static VERBOSITY: Cell<Option<bool>> = const { Cell::new(Some(false)) };
    /// `Warning[:deprecated]`
    pub static DEPRECATIONS: Cell<bool> = const { Cell::new(false) };
    /// `Warning[:strict_unused_block]`
    pub static STRICT_ABOUT_BLOCKS: Cell<bool> = const { Cell::new(false) };
}

/// Gives `message` as a warning about the calling line.
pub fn warn(message: impl std::fmt::Display) -> Result<()> {
    warn_at(caller_place(), message)
}

pub fn warn_at(place: impl std::fmt::Display, message: impl std::fmt::Display) -> Result<()> {
    send_warning(place, message, None)
}

fn send_warning(place: impl std::fmt::Display, message: impl std::fmt::Display, category: Option<Sym>) -> Result<()> {
    if VERBOSITY.get().is_none() {
        return Ok(());
    }
    let (warning, options) = (Builtin::Warning.value(), Hash::new());
    options.insert(sym!("category"), category)?;
    let takes_category = warning.find_method(sym!("warn")).is_none_or(|method| method.arity() != 1);
    let values = [format!("{place}: warning: {message}\n").into(), options.into()];
    let args = Args { values: &values[..1 + usize::from(takes_category)], has_keywords: takes_category, block: None };
    warning.send_with(sym!("warn"), &args).map(drop)
}

fn caller_place() -> String {
    caller_position().map_or_else(|| "rbsub".to_owned(), |position| position.to_string())
}

/// Warns only under `-w`.
pub fn warn_verbose(message: impl std::fmt::Display) -> Result<()> {
    if VERBOSITY.get() == Some(true) { warn(message) } else { Ok(()) }
}

/// Warns only when deprecation warnings are on.
pub fn warn_deprecated(message: impl std::fmt::Display) -> Result<()> {
    if DEPRECATIONS.get() { send_warning(caller_place(), message, Some(sym!("deprecated"))) } else { Ok(()) }
}
