//! Frees suspended fibers that only their own stacks keep alive.
//!
//! In `e = Enumerator.new { ... }; e.next`, the fiber's stack holds the block, whose variables include `e`, which holds
//! the fiber. The collector cannot see into a stack, so it takes that reference for a root. Code that keeps such a
//! reference declares it with [`Held`]. Once many fibers are suspended, a trial collection counts those references as
//! the fibers' own. The stacks of the fibers that it cannot reach are unwound, which leaves ordinary garbage.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::Fiber;
use crate::object::{Trace, Tracer, collector};
use crate::runtime::prelude::*;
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

/// A second reference to each value that a fiber's stack has declared.
#[derive(Clone, Default)]
pub struct Holdings(Rc<RefCell<Vec<Value>>>);

impl Trace for Holdings {
    fn trace(&self, tracer: &mut Tracer) {
        // The list is shared only with `Held`s, each of which keeps its value alive by itself.
        self.0.trace(tracer);
        if IS_ON_TRIAL.get() {
            self.0.trace(tracer);
        }
    }
}

/// A reference in a local variable that may stay there while the fiber is suspended. Its scope must be a plain block.
pub struct Held<T>(T, Option<Holdings>);

impl<T: Clone + Into<Value>> Held<T> {
    pub fn new(value: T) -> Held<T> {
        let holdings = Fiber::current()
            .holdings
            .get()
            .cloned()
            .inspect(|holdings| holdings.0.borrow_mut().push(value.clone().into()));
        Held(value, holdings)
    }
}

impl<T> std::ops::Deref for Held<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> Drop for Held<T> {
    fn drop(&mut self) {
        self.1.iter().for_each(|holdings| drop(holdings.0.borrow_mut().pop()));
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
    let unreachable = collector::unreachable();
    IS_ON_TRIAL.set(false);
    unreachable.iter().filter_map(Value::cast::<Fiber>).for_each(Fiber::abandon);
    drop(unreachable);
    unwind_abandoned();
    LAST_TRIAL.set((STACK_COUNT.get(), collector::runs()));
}
