//! Lets a test framework show the advice that an uncaught exception would have had.

use std::cell::Cell;

use crate::runtime::prelude::*;

thread_local! {
    /// Writes the advice for an exception to standard error. Only the command has one.
    pub static ADVISER: Cell<Option<fn(&Value)>> = const { Cell::new(None) };
}

/// `private Exception#__show_advice -> nil`
pub fn show_advice(this: &Value) {
    ADVISER.get().into_iter().for_each(|advise| advise(this));
}
