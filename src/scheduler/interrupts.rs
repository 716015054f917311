//! Exceptions and kills that one thread sends to another.

use super::thread::{State, Thread};
use super::turns;
use crate::runtime::error::raise_exception;
use crate::runtime::prelude::*;
use crate::runtime::unwind::Reason;

/// In a thread's queue of interrupts, the request to end. The others are exceptions.
pub const KILL: Value = NIL;

impl Thread {
    pub fn interrupt(&self, interrupt: Value) {
        if self.is_alive() {
            self.interrupts.borrow_mut().push(interrupt);
            self.wake();
        }
    }

    /// Whether the masks of `handle_interrupt` let an interrupt through.
    fn admits(&self, interrupt: &Value, is_blocking: bool) -> bool {
        let ancestors = if interrupt.is_nil() { Builtin::Integer.module() } else { interrupt.class() }.ancestors();
        let timing_in = |mask: &Hash| {
            ancestors.iter().find_map(|class| mask.iter().find(|(key, _)| key.is(class.as_value()))?.1.as_symbol())
        };
        self.masks
            .borrow()
            .iter()
            .rev()
            .find_map(timing_in)
            .is_none_or(|timing| timing == "immediate" || (is_blocking && timing == "on_blocking"))
    }
}

/// Acts on the first interrupt that is waiting for the current thread and is not masked.
pub fn deliver(is_blocking: bool) -> Result<()> {
    let thread = turns::current();
    if let Some(cause) = thread.abandonment.take() {
        return Err(Unwind::start(Reason::Abandon, cause));
    }
    let Some(place) = thread.interrupts.borrow().iter().position(|interrupt| thread.admits(interrupt, is_blocking))
    else {
        return Ok(());
    };
    let interrupt = thread.interrupts.borrow_mut().remove(place);
    if !interrupt.is_nil() {
        return Err(raise_here(&interrupt));
    } else if thread == turns::main() {
        return Err(raise_exception(Builtin::SystemExit.module().construct(&Args::new(&["exit".into()]))?));
    }
    thread.is_dying.set(true);
    thread.interrupts.take();
    Err(Unwind::start(Reason::Kill, NIL))
}

/// Ends every other thread and waits for their `ensure` clauses, as happens when a program ends.
pub fn finish_others() {
    while !turns::is_alone() {
        let threads = turns::threads().split_off(1);
        threads.iter().filter(|thread| !thread.is_dying.get()).for_each(|thread| thread.interrupt(KILL));
        let outcome = threads[0].joiners.wait_until(None, &|| threads[0].state.get() == State::Dead);
        if outcome.map_err(Unwind::pause).is_err() {
            return turns::forget_others();
        }
    }
}

/// Raises an exception that was made on another stack, asking it for its `exception` as `raise` does.
pub fn raise_here(exception: &Value) -> Unwind {
    match exception.send(sym!("exception"), &[]) {
        Ok(exception) if exception.is_a(&Builtin::Exception.module()) => raise_exception(exception),
        Ok(_) => error!(TypeError, "exception object expected"),
        Err(unwind) => unwind,
    }
}
