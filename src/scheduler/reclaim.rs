//! Frees suspended fibers that only their own stacks keep alive.
//!
//! In `e = Enumerator.new { ... }; e.next`, the fiber's stack holds the block, whose variables include `e`, which holds
//! the fiber. The collector cannot see into a stack, so it takes that reference for a root. Once many fibers are
//! suspended, a trial collection counts each stack's [holdings](crate::runtime::holdings) as its fiber's own.
//! The stacks of the fibers that it cannot reach are unwound, which leaves ordinary garbage.

use std::cell::Cell;

use super::fiber::{Fiber, FiberData, Status};
use crate::object::{Trace, Tracer, collector};
use crate::runtime::stack::unwind_abandoned;

/// Fewer stacks than this are not worth a trial.
const FEW_STACKS: usize = 128;

/// With this many more, a trial does not wait for the collector, since a process has only so many mappings.
const MANY_STACKS: usize = 4096;

thread_local! {
    static IS_ON_TRIAL: Cell<bool> = const { Cell::new(false) };
    static STACK_COUNT: Cell<usize> = const { Cell::new(0) };
    /// The numbers of stacks and of collections after the last trial.
    static LAST_TRIAL: Cell<(usize, u64)> = const { Cell::new((0, 0)) };
}

// SAFETY: the fiber owns these fields. What a stack holds is only reported in a trial, which frees nothing.
#[allow(unsafe_code)]
unsafe impl Trace for FiberData {
    fn trace(&self, tracer: &mut Tracer) {
        self.subject.trace(tracer);
        [&self.resumer, &self.resumed].iter().for_each(|fiber| fiber.trace(tracer));
        [&self.locals, &self.storage].iter().for_each(|table| table.trace(tracer));
        if IS_ON_TRIAL.get() && self.status.get() == Status::Yielded {
            let stack = self.stack.take();
            stack.iter().for_each(|stack| stack.trace_holdings(tracer));
            self.stack.set(stack);
        }
    }
}

/// Counts a fiber's stack for as long as it lives.
pub(super) struct Census(());

impl Census {
    pub fn enter() -> Census {
        STACK_COUNT.set(STACK_COUNT.get() + 1);
        Census(())
    }
}

impl Drop for Census {
    fn drop(&mut self) {
        STACK_COUNT.set(STACK_COUNT.get() - 1);
    }
}

/// Holds a trial if enough stacks have built up since the last.
pub(super) fn reclaim_if_due() {
    let (survivors, collections) = LAST_TRIAL.get();
    let margin = if collector::runs() > collections { FEW_STACKS } else { MANY_STACKS };
    if STACK_COUNT.get() < survivors + margin.max(survivors / 4) {
        return;
    }
    IS_ON_TRIAL.set(true);
    let unreachable = collector::unreachable::<Fiber>();
    IS_ON_TRIAL.set(false);
    unreachable.iter().for_each(Fiber::abandon);
    drop(unreachable);
    unwind_abandoned();
    LAST_TRIAL.set((STACK_COUNT.get(), collector::runs()));
}
