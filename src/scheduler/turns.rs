//! Which thread runs next.
//!
//! Every blocking operation is a loop around [`Wait::block`], which may return early. When no thread can run, the
//! process waits for all of their descriptors and deadlines at once. A ticker interrupts a thread that never blocks.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::VecDeque;
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::fiber::Fibers;
use super::thread::{State, Thread, ThreadData};
use super::waiting::Wait;
use super::{interrupts, lock, signals};
use crate::runtime::backtrace::Backtrace;
use crate::runtime::error::new_exception;
use crate::runtime::prelude::*;
use crate::runtime::stack::Stack;
use crate::runtime::state::{Interrupter, on_interrupt};
use crate::system;
use crate::system::descriptor::{Watch, watch};

const TIME_SLICE: Duration = Duration::from_millis(50);

#[derive(Default)]
struct Scheduler {
    /// The live threads, starting with the main one.
    threads: RefCell<Vec<Thread>>,
    current: RefCell<Option<Thread>>,
    ready: RefCell<VecDeque<Thread>>,
    /// Set by the ticker when a time slice is over. The ticker stops when this is dropped.
    tick: RefCell<Option<Arc<AtomicBool>>>,
    /// The stack that is waiting for another thread's backtrace, and the answer.
    enquirer: Cell<Option<Stack>>,
    answer: Cell<Option<Backtrace>>,
    ignores_deadlock: Cell<bool>,
}

thread_local! {
    static SCHEDULER: ManuallyDrop<OnceCell<Scheduler>> = const { ManuallyDrop::new(OnceCell::new()) };
    static BEFORE_IDLING: Cell<fn()> = const { Cell::new(|| {}) };
}

/// Sets what is done before the whole process waits, which is to write out what has been printed.
pub fn before_idling(action: fn()) {
    BEFORE_IDLING.set(action);
}

fn with<R>(action: impl FnOnce(&Scheduler) -> R) -> R {
    let start = || {
        let main = Thread::builtin(Builtin::Thread, ThreadData::default());
        main.state.set(State::Runnable);
        main.reports_errors.set(true);
        on_interrupt(attend);
        Scheduler {
            threads: RefCell::new(vec![main.clone()]),
            current: RefCell::new(Some(main)),
            ..Scheduler::default()
        }
    };
    SCHEDULER.with(|scheduler| action(scheduler.get_or_init(start)))
}

pub fn current() -> Thread {
    with(|scheduler| scheduler.current.borrow().clone()).unwrap_or_else(main)
}

pub fn main() -> Thread {
    with(|scheduler| scheduler.threads.borrow()[0].clone())
}

/// The live threads, starting with the main one.
pub fn threads() -> Vec<Thread> {
    with(|scheduler| scheduler.threads.borrow().clone())
}

pub fn ignores_deadlock() -> bool {
    with(|scheduler| scheduler.ignores_deadlock.get())
}

pub fn set_ignores_deadlock(flag: bool) {
    with(|scheduler| scheduler.ignores_deadlock.set(flag));
}

/// Whether there is only one thread, so that a call that blocks the process holds up no other.
pub fn is_alone() -> bool {
    SCHEDULER.with(|scheduler| scheduler.get().is_none_or(|scheduler| scheduler.threads.borrow().len() == 1))
}

pub fn is_on_main() -> bool {
    is_alone() || current() == main()
}

/// Runs at the first safe point after an interrupt.
fn attend() -> Result<()> {
    let is_slice_over =
        with(|scheduler| scheduler.tick.borrow().as_ref().is_some_and(|tick| tick.swap(false, Ordering::Relaxed)));
    // The ticker outlives the last thread until now, so that a run of short threads shares one.
    if is_slice_over && is_alone() {
        with(|scheduler| scheduler.tick.take());
    }
    if is_slice_over || (signals::is_pending() && !is_on_main()) { pass() } else { interrupts::deliver(false) }
}

/// Adds a thread whose stack is ready to run.
pub(super) fn admit(thread: &Thread) -> std::io::Result<()> {
    with(|scheduler| {
        if scheduler.tick.borrow().is_none() {
            let flag = Arc::new(AtomicBool::new(false));
            let (shared, interrupter) = (Arc::downgrade(&flag), Interrupter::current());
            let tick = move || {
                shared
                    .upgrade()
                    .map(|flag| {
                        flag.store(true, Ordering::Relaxed);
                        interrupter.interrupt();
                    })
                    .is_some()
            };
            system::clock::start_ticker(TIME_SLICE, tick)?;
            scheduler.tick.replace(Some(flag));
        }
        thread.state.set(State::Runnable);
        scheduler.threads.borrow_mut().push(thread.clone());
        scheduler.ready.borrow_mut().push_back(thread.clone());
        Ok(())
    })
}

/// Removes the running thread, which has finished, and gives the stack to run next.
pub(super) fn retire(thread: &Thread) -> Option<Stack> {
    with(|scheduler| scheduler.threads.borrow_mut().retain(|other| other != thread));
    let next = choose_next();
    hand_over(thread, &next);
    next.stack.take()
}

/// Leaves the running thread as the only one, as it is in a forked child.
pub fn forget_others() {
    let survivor = current();
    with(|scheduler| {
        scheduler.tick.take();
        scheduler.ready.take();
        for other in scheduler.threads.replace(vec![survivor.clone()]).iter().filter(|&other| *other != survivor) {
            // Unwinding these stacks would release what the parent still owns.
            std::mem::forget(other.stack.take());
            other.state.set(State::Dead);
            lock::release_all(other);
        }
    });
}

impl Thread {
    /// Ends the thread's wait, if it is in one.
    pub fn wake(&self) {
        if self.state.get() == State::Waiting {
            self.state.set(State::Runnable);
            with(|scheduler| scheduler.ready.borrow_mut().push_back(self.clone()));
        }
    }

    /// The calls in progress. A suspended thread is run just long enough to list its own.
    pub fn capture_backtrace(&self) -> Result<Backtrace> {
        if *self == current() {
            return Ok(Backtrace::capture());
        }
        let Some(stack) = self.has_started.get().then(|| self.stack.take()).flatten() else {
            return Ok(Backtrace::default());
        };
        self.stack.set(Some(stack.clone()));
        with(|scheduler| scheduler.enquirer.set(Some(Stack::current())));
        stack.switch_to()?;
        Ok(with(|scheduler| scheduler.answer.take()).unwrap_or_default())
    }
}

/// Lets the other threads that are ready have a turn.
pub fn pass() -> Result<()> {
    let thread = current();
    poll(false);
    with(|scheduler| scheduler.ready.borrow_mut().push_back(thread.clone()));
    run_next(&thread)?;
    signals::run_handlers()?;
    interrupts::deliver(false)
}

pub(super) fn run_next(thread: &Thread) -> Result<()> {
    let next = choose_next();
    let Some(stack) = next.stack.take() else { return Ok(()) };
    thread.has_started.set(true);
    thread.stack.set(Some(Stack::current()));
    hand_over(thread, &next);
    stack.switch_to()?;
    while let Some(enquirer) = with(|scheduler| scheduler.enquirer.take()) {
        with(|scheduler| scheduler.answer.set(Some(Backtrace::capture())));
        enquirer.switch_to()?;
    }
    Ok(())
}

/// Swaps the state that each thread has a copy of.
fn hand_over(from: &Thread, to: &Thread) {
    from.fibers.replace(to.fibers.take().map(Fibers::install));
    with(|scheduler| scheduler.current.replace(Some(to.clone())));
}

fn choose_next() -> Thread {
    loop {
        match with(|scheduler| scheduler.ready.borrow_mut().pop_front()) {
            Some(next) => return next,
            None => poll(true),
        }
    }
}

/// Wakes the threads whose waits are over. If it `may_block`, it first waits until that is likely.
fn poll(may_block: bool) {
    let mut waiting = threads();
    waiting.retain(|thread| thread.state.get() == State::Waiting);
    let mut watches: Vec<Watch> = waiting.iter().flat_map(|thread| thread.wait.borrow().watches.clone()).collect();
    let deadline = waiting.iter().filter_map(|thread| thread.wait.borrow().deadline).min();
    if may_block {
        let is_intended = waiting.iter().any(|thread| thread.wait.borrow().may_be_endless);
        if watches.is_empty() && deadline.is_none() && !is_intended && !ignores_deadlock() {
            return main().interrupt(deadlock_error());
        }
        BEFORE_IDLING.get()();
        watches.push(watch(signals::wake_descriptor(), libc::POLLIN));
    }
    let timeout = if may_block && !signals::is_pending() {
        deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    } else {
        Some(Duration::ZERO)
    };
    if may_block || !watches.is_empty() {
        system::descriptor::poll(&mut watches, timeout);
    }
    if may_block && watches.last().is_some_and(|wake| wake.revents != 0) {
        system::signal::clear_wake_descriptor();
    }
    if signals::is_pending() {
        main().wake();
    }
    let (now, mut outcomes) = (Instant::now(), watches.iter());
    let mut is_over = |wait: &Wait| {
        outcomes.by_ref().take(wait.watches.len()).filter(|watch| watch.revents != 0).count() > 0
            || wait.deadline.is_some_and(|deadline| deadline <= now)
    };
    waiting.retain(|thread| is_over(&thread.wait.borrow()));
    waiting.sort_by_key(|thread| thread.wait.borrow().deadline);
    waiting.iter().for_each(Thread::wake);
}

fn deadlock_error() -> Value {
    let class = Module::new_class(&Builtin::Exception.module());
    class.set_name(Some(Str::ascii("fatal")), true);
    new_exception(&class, "No live threads left. Deadlock?".into())
}
