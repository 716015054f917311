//! The life of one interpreter: starting it, and shutting it down as Ruby does.

use crate::builtins::kernel::control::next_exit_handler;
use crate::builtins::memory::finalizers::run_finalizers;
use crate::builtins::{self, argf, io, signal};
use crate::runtime::prelude::*;
use crate::runtime::state::swap_handled_error;
use crate::runtime::unwind::{Pending, Reason};
use crate::runtime::{library, stack};
use crate::scheduler;

/// Starts an interpreter on this thread, which must not have had one before, and runs `body` in it.
pub fn start<R: 'static>(body: impl FnOnce() -> R + 'static) -> std::io::Result<R> {
    stack::run_main(|| {
        library::start(&builtins::LIBRARY);
        scheduler::before_idling(io::flush_standard_output);
        body()
    })
}

/// Whether this is the way that `exit` ends a program, which is not an error.
pub fn is_exit(pending: &Pending) -> bool {
    pending.reason == Reason::Kill
        || (matches!(pending.reason, Reason::Raise | Reason::Abandon)
            && pending.value.is_a(&Builtin::SystemExit.module()))
}

/// Runs the `at_exit` blocks, ends other threads, runs finalizers and flushes output.
///
/// `ending` is how the program ended, if not normally. The result is what decides the exit status. Every error on the
/// way, that one included, is given to `report`.
pub fn finish(ending: Option<Pending>, report: &dyn Fn(&Pending)) -> Option<Pending> {
    let is_stopped =
        |ending: &Option<Pending>| ending.as_ref().is_some_and(|pending| pending.reason == Reason::Abandon);
    let mut later: Option<Pending> = None;
    let attempt = |later: &mut Option<Pending>, step: Result<()>| {
        if let Err(pending) = step.map_err(Unwind::pause) {
            report(&pending);
            *later = Some(pending);
        }
    };
    if !is_stopped(&ending) {
        attempt(&mut later, signal::run_exit_trap());
        while let Some(handler) = next_exit_handler().filter(|_| !is_stopped(&later)) {
            let latest = later.as_ref().or(ending.as_ref()).filter(|pending| pending.reason == Reason::Raise);
            swap_handled_error(latest.map_or(NIL, |pending| pending.value.clone()));
            attempt(&mut later, handler.block().call0().map(drop));
        }
        swap_handled_error(NIL);
        if !is_stopped(&later) {
            scheduler::interrupts::finish_others();
            attempt(&mut later, run_finalizers(true));
        }
    }
    let is_success = |pending: &Pending| {
        is_exit(pending) && pending.value.ivar(sym!("status")).is_none_or(|status| status.as_int() == Some(0))
    };
    let has_succeeded = ending.iter().chain(&later).all(is_success);
    attempt(&mut later, argf::finish_edit(has_succeeded));
    attempt(&mut later, io::flush_all());
    ending.iter().for_each(report);
    later.or(ending)
}
