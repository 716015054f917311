//! Leaving code early: exceptions, `return`, `break`, `throw` and the rest.
//!
//! Each is an `Err(Unwind)`. `Unwind` has no size, so a `Result<Value>` fits in a register; the reason and the value
//! that goes with it wait in the interpreter's state. Run no Ruby code while holding an `Unwind`: pass it on, or turn it
//! into a [`Pending`] first.

use super::prelude::*;
use super::state::state;

pub type Result<T = Value> = std::result::Result<T, Unwind>;

/// Proof that a reason for unwinding has been recorded.
#[derive(Debug)]
#[must_use]
pub struct Unwind(());

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    Raise,
    /// Leave the frame at this address with a value: `return`, or `next` in a block.
    Leave(usize),
    /// End the call with a block that the frame at this address is making.
    Break(usize),
    BreakLoop,
    NextIteration,
    Redo,
    Retry,
    /// Go to the [`with_exit`] that has this address, as `throw` does.
    Exit(usize),
    /// End the thread or fiber. `ensure` clauses run.
    Kill,
    /// Free a stack, or stop a script that has reached a limit. No Ruby code runs on the way.
    Abandon,
}

/// An unwinding that has been paused.
pub struct Pending {
    pub reason: Reason,
    pub value: Value,
}

crate::object::trace_fields!(Pending { value });

impl Unwind {
    #[inline]
    pub fn start(reason: Reason, value: Value) -> Unwind {
        state().reason.set(reason);
        state().carried.set(value);
        Unwind(())
    }

    #[inline]
    pub fn reason(&self) -> Reason {
        state().reason.get()
    }

    #[inline]
    pub fn pause(self) -> Pending {
        Pending { reason: self.reason(), value: state().carried.take() }
    }

    /// Stops unwinding, and gives its value, if this is the reason for it.
    #[inline]
    pub fn catch(self, reason: Reason) -> Result {
        if self.reason() == reason { Ok(self.pause().value) } else { Err(self) }
    }

    /// Stops unwinding, and gives the exception, if one of `class` was raised.
    pub fn rescue(self, class: Builtin) -> Result {
        let exception = self.catch(Reason::Raise)?;
        if exception.is_a(&class.module()) { Ok(exception) } else { Err(Unwind::start(Reason::Raise, exception)) }
    }
}

impl Pending {
    pub fn resume(self) -> Unwind {
        Unwind::start(self.reason, self.value)
    }
}

/// Runs `cleanup` however `result` came about, as `ensure` does.
pub fn ensure<T>(result: Result<T>, cleanup: impl FnOnce() -> Result<()>) -> Result<T> {
    let paused = result.map_err(Unwind::pause);
    if !matches!(paused, Err(Pending { reason: Reason::Abandon, .. })) {
        cleanup()?;
    }
    paused.map_err(Pending::resume)
}

/// A way out of the [`with_exit`] that made it, through any Ruby code in between.
#[derive(Clone, Copy)]
pub struct Exit(usize);

impl Exit {
    pub fn leave(self, value: impl Into<Value>) -> Unwind {
        Unwind::start(Reason::Exit(self.0), value.into())
    }
}

/// Runs `body`, which gives its own result or the value that it leaves with. This is `break` for native blocks.
pub fn with_exit(body: impl FnOnce(Exit) -> Result) -> Result {
    let marker = 0u8;
    let exit = Exit(std::hint::black_box(&raw const marker) as usize);
    body(exit).or_else(|unwind| unwind.catch(Reason::Exit(exit.0)))
}
