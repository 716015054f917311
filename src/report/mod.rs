//! Explains errors at the terminal.

use std::io::Write;

use crate::builtins::exception::message::plain_report;
use crate::runtime::prelude::*;
use crate::runtime::unwind::Pending;
use crate::session;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Format {
    #[default]
    Rich,
    /// Ruby's text alone.
    Plain,
}

/// Reports how a program ended, unless that was by `exit`.
pub fn ending(pending: &Pending, _format: Format) {
    if !session::is_exit(pending) && !pending.value.is_nil() {
        let text =
            plain_report(&pending.value, &Hash::new(), false).unwrap_or_else(|_| pending.value.class().to_string());
        _ = std::io::stderr().write_all(text.as_bytes());
    }
}
