//! When signals are handled: on the main thread, at its next safe point or wait, and one at a time.

use std::cell::Cell;

use super::turns;
use crate::runtime::prelude::*;
use crate::runtime::state::{Interrupter, on_interrupt, request_interrupt};
use crate::system::signal as os;

type Handler = fn(i32) -> Result<()>;

thread_local! {
    /// Only the interpreter that receives the process's signals has one.
    static HANDLER: Cell<Option<Handler>> = const { Cell::new(None) };
    static IS_IN_HANDLER: Cell<bool> = const { Cell::new(false) };
}

/// Has the process's signals given to `handler`, unless another interpreter gets them. Says whether this one does.
pub fn receive(handler: Handler) -> bool {
    let interrupter = Interrupter::current();
    if os::claim(move || interrupter.interrupt()) {
        HANDLER.set(Some(handler));
        on_interrupt(run_handlers);
    }
    HANDLER.get().is_some()
}

pub fn is_in_handler() -> bool {
    IS_IN_HANDLER.get() && turns::is_on_main()
}

/// Whether the main thread has a signal to handle.
pub(super) fn is_pending() -> bool {
    HANDLER.get().is_some() && !IS_IN_HANDLER.get() && os::is_pending()
}

pub(super) fn wake_descriptor() -> i32 {
    if HANDLER.get().is_some() { os::wake_descriptor() } else { -1 }
}

pub fn run_handlers() -> Result<()> {
    while is_pending()
        && turns::is_on_main()
        && let Some(run_handler) = HANDLER.get()
        && let Some(signal) = os::take()
    {
        IS_IN_HANDLER.set(true);
        let result = run_handler(signal);
        IS_IN_HANDLER.set(false);
        // Others may be waiting behind one that raised.
        result.inspect_err(|_| request_interrupt())?;
    }
    Ok(())
}
