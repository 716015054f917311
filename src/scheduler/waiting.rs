//! Waiting for a deadline, a descriptor or another thread.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::thread::{State, Thread};
use super::turns::{current, is_alone, run_next, threads};
use super::{interrupts, signals};
use crate::runtime::error::new_exception;
use crate::runtime::prelude::*;
use crate::system::descriptor::Watch;

/// What ends a wait, besides being woken.
#[derive(Default)]
pub struct Wait {
    pub deadline: Option<Instant>,
    pub watches: Vec<Watch>,
    /// Whether waiting for ever is intended, as with `sleep`, and so is not a deadlock.
    pub may_be_endless: bool,
}

impl Wait {
    pub fn until(deadline: Option<Instant>) -> Wait {
        Wait { deadline, ..Wait::default() }
    }

    /// Lets other threads run until this one is woken, then handles its signals and interrupts.
    pub fn block(self) -> Result<()> {
        interrupts::deliver(true)?;
        let thread = current();
        thread.wait.replace(self);
        thread.state.set(State::Waiting);
        run_next(&thread)?;
        signals::run_handlers()?;
        interrupts::deliver(true)?;
        check_stack()
    }
}

/// Raises IOError in the threads that are waiting for a descriptor that is being closed.
pub fn abandon_waits_for(descriptor: i32) {
    if is_alone() {
        return;
    }
    for thread in threads() {
        if thread.state.get() == State::Waiting
            && thread.wait.borrow().watches.iter().any(|watch| watch.fd == descriptor)
        {
            thread.interrupt(new_exception(&Builtin::IOError.module(), "stream closed in another thread".into()));
        }
    }
}

/// The threads that are waiting for something, in order of arrival.
#[derive(Default)]
pub struct Waiters(RefCell<VecDeque<Thread>>);

payload!(Waiters as "ConditionVariable" { 0 });

impl Waiters {
    /// Queues the current thread while `block` runs.
    pub fn queue_during<T>(&self, block: impl FnOnce() -> Result<T>) -> Result<T> {
        let thread = current();
        self.0.borrow_mut().push_back(thread.clone());
        let result = block();
        let place = self.0.borrow().iter().position(|other| *other == thread);
        match place {
            Some(place) => drop(self.0.borrow_mut().remove(place)),
            // It was chosen but cannot act, so the turn goes to the next.
            None if result.is_err() => self.wake_one(),
            None => {}
        }
        result
    }

    /// Waits until `is_done`, and says whether that was before the deadline.
    pub fn wait_until(&self, deadline: Option<Instant>, is_done: &dyn Fn() -> bool) -> Result<bool> {
        while !is_done() {
            if has_passed(deadline) {
                return Ok(false);
            }
            self.queue_during(|| Wait::until(deadline).block())?;
        }
        Ok(true)
    }

    pub fn wake_one(&self) {
        self.0.borrow_mut().pop_front().iter().for_each(Thread::wake);
    }

    pub fn wake_all(&self) {
        self.0.take().iter().for_each(Thread::wake);
    }

    pub fn count(&self) -> usize {
        self.0.borrow().len()
    }
}

pub fn has_passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| deadline <= Instant::now())
}

/// The moment that is `seconds` from now, or `None` if that is as good as never.
pub fn deadline_after(seconds: f64) -> Option<Instant> {
    Instant::now().checked_add(Duration::try_from_secs_f64(seconds.max(0.0)).ok()?)
}

/// A number of seconds to wait.
#[derive(Clone, Copy)]
pub struct Interval(pub f64);

impl FromValue<'_> for Interval {
    fn from_value(value: &Value) -> Result<Interval> {
        let seconds = if value.is_integer() || value.as_float().is_some() {
            value.to_f64()?
        } else {
            let Some(parts) =
                value.try_send(sym!("divmod"), &[1.into()])?.and_then(|parts| parts.downcast::<Array>().ok())
            else {
                raise!(TypeError, "can't convert {} into time interval", value.class());
            };
            parts.iter().map(|part| part.to_f64()).sum::<Result<f64>>()?
        };
        if seconds < 0.0 {
            raise!(ArgumentError, "time interval must not be negative");
        }
        if !seconds.is_finite() {
            raise!(RangeError, "{} out of Time range", if seconds.is_nan() { "NaN" } else { "Inf" });
        }
        Ok(Interval(seconds))
    }
}

impl Interval {
    pub fn deadline(self) -> Option<Instant> {
        deadline_after(self.0)
    }
}
