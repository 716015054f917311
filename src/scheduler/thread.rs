//! The state of a thread, from its start to its end.

use std::cell::{Cell, RefCell};

use super::fiber::{Fiber, Fibers};
use super::lock::{self, Mutex};
use super::waiting::{Wait, Waiters};
use super::{interrupts, turns};
use crate::runtime::prelude::*;
use crate::runtime::stack::{Stack, THREAD_SIZE};

pub type Thread = Gc<ThreadData>;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum State {
    #[default]
    Uninitialized,
    Runnable,
    Waiting,
    Dead,
}

#[derive(Default)]
pub struct ThreadData {
    pub(super) state: Cell<State>,
    pub(super) wait: RefCell<Wait>,
    pub(super) has_started: Cell<bool>,
    /// These two are kept here only while another thread runs.
    pub(super) stack: Cell<Option<Stack>>,
    pub(super) fibers: RefCell<Option<Fibers>>,
    pub(super) locks: RefCell<Vec<Mutex>>,
    /// Why the whole script must stop, when another thread found that out.
    pub(super) abandonment: Cell<Option<Value>>,
    /// Whether `wakeup` was called since it went to sleep.
    pub is_roused: Cell<bool>,
    pub is_dying: Cell<bool>,
    pub interrupts: RefCell<Vec<Value>>,
    pub masks: RefCell<Vec<Hash>>,
    pub joiners: Waiters,
    /// `$_`
    pub last_line: RefCell<Value>,
    /// `$?`
    pub last_status: RefCell<Value>,
    pub body: RefCell<Value>,
    pub result: RefCell<Value>,
    pub error: RefCell<Value>,
    pub reports_errors: Cell<bool>,
    pub aborts_on_error: Cell<bool>,
    pub priority: Cell<i64>,
}

payload!(ThreadData as "Thread" { fibers, last_line, last_status, interrupts, masks, locks, joiners, body, result, error });

impl Thread {
    pub fn state(&self) -> State {
        self.state.get()
    }

    pub fn is_alive(&self) -> bool {
        matches!(self.state.get(), State::Runnable | State::Waiting)
    }

    /// Whether only another thread can end its wait.
    pub fn is_waiting_for_ever(&self) -> bool {
        let wait = self.wait.borrow();
        self.state.get() == State::Waiting && wait.deadline.is_none() && wait.watches.is_empty()
    }

    /// The fiber that the thread is running, or was when it was suspended.
    pub fn current_fiber(&self) -> Option<Fiber> {
        let suspended = self.fibers.borrow().as_ref().map(|fibers| fibers.current.clone());
        suspended.or_else(|| (*self == turns::current()).then(Fiber::current))
    }

    /// Starts the thread, which calls `body` and then gives `finish` the result.
    pub fn spawn(&self, body: impl FnOnce() -> Result + 'static, finish: fn(&Thread, Result)) -> Result<()> {
        let parent = turns::current();
        let fibers = Fibers::of_thread(self.as_value().serial_number() + 1);
        fibers.root.storage.replace(Fiber::current().storage.borrow().as_ref().map(Hash::copy));
        self.fibers.replace(Some(fibers));
        self.masks.replace(parent.masks.borrow().clone());
        self.priority.set(parent.priority.get());
        let run = move || {
            let thread = turns::current();
            finish(&thread, interrupts::deliver(false).and_then(|()| body()));
            thread.state.set(State::Dead);
            lock::release_all(&thread);
            thread.joiners.wake_all();
            turns::retire(&thread)
        };
        let stack = Stack::new(THREAD_SIZE, run);
        let started = stack.map(|stack| self.stack.set(Some(stack))).and_then(|()| turns::admit(self));
        started.map_err(|error| error!(ThreadError, "can't create Thread: {error}"))
    }

    /// Makes the thread unwind without running Ruby code, because the whole script must stop.
    pub fn abandon(&self, cause: Value) {
        self.abandonment.set(Some(cause));
        self.wake();
    }
}
