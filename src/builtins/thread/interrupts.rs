//! What one thread does to another: raising, killing, waking, and masking those.

use std::time::Instant;

use super::scheduler::{self, Wait, deadline_after, has_passed};
use super::{State, Thread};
use crate::builtins::fiber::{exception_for, raise_here};
use crate::runtime::error::raise_exception;
use crate::runtime::prelude::*;
use crate::runtime::unwind::{Reason, ensure};

/// In a thread's queue of interrupts, the request to end. The others are exceptions.
pub(super) const KILL: Value = NIL;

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
pub(super) fn deliver(is_blocking: bool) -> Result<()> {
    let thread = scheduler::current();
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
    } else if thread == scheduler::main() {
        return Err(raise_exception(Builtin::SystemExit.module().construct(&Args::new(&["exit".into()]))?));
    }
    thread.is_dying.set(true);
    thread.interrupts.take();
    Err(Unwind::start(Reason::Kill, NIL))
}

/// `Thread#raise(exception = RuntimeError, message = nil, backtrace = nil) -> nil`
///
/// Raises an exception in the thread.
///
/// ```ruby
/// thread = Thread.new { sleep rescue $!.message }
/// Thread.pass until thread.stop?
/// thread.raise("enough")
/// thread.value  # => "enough"
/// ```
pub fn raise(this: &Thread, args: &Args) -> Result<()> {
    if !this.is_alive() {
        return Ok(());
    }
    this.interrupt(exception_for(args)?);
    scheduler::pass()
}

/// `Thread#kill -> self`
/// `Thread#terminate -> self`
/// `Thread#exit -> self`
///
/// Ends the thread, running its `ensure` clauses.
///
/// ```ruby
/// Thread.new { sleep }.kill.join.status  # => false
/// ```
pub fn kill(this: &Thread) -> Result<&Thread> {
    if !this.is_dying.get() {
        this.interrupt(KILL);
    }
    deliver(false).map(|()| this)
}

/// `Thread.kill(thread) -> Thread`
///
/// Ends the given thread.
///
/// ```ruby
/// Thread.kill(Thread.new { sleep }).join.alive?  # => false
/// ```
pub fn kill_given(thread: &Thread) -> Result<&Thread> {
    kill(thread)
}

/// `Thread.exit`
///
/// Ends the current thread.
///
/// ```ruby
/// Thread.new { Thread.exit; 1 }.value  # => nil
/// ```
pub fn exit() -> Result {
    kill(&scheduler::current()).map(Value::from)
}

/// `Thread.handle_interrupt(timings) { ... } -> Object`
///
/// While the block runs, exceptions from other threads arrive `:immediate`, `:on_blocking` or `:never`, by class.
///
/// ```ruby
/// Thread.handle_interrupt(RuntimeError => :never) { :safe }  # => :safe
/// ```
pub fn handle_interrupt(timings: Hash, block: Option<&Block>) -> Result {
    let Some(block) = block else { raise!(ArgumentError, "block is needed.") };
    if !timings.iter().all(|(_, timing)| {
        timing.as_symbol().is_some_and(|timing| matches!(timing.bytes(), b"immediate" | b"on_blocking" | b"never"))
    }) {
        raise!(ArgumentError, "unknown mask signature");
    }
    let thread = scheduler::current();
    thread.masks.borrow_mut().push(timings.copy());
    let result = deliver(false).and_then(|()| block.call0());
    thread.masks.borrow_mut().pop();
    ensure(result, || deliver(false))
}

/// `Thread#pending_interrupt?(error = nil) -> true or false`
///
/// Returns whether a masked interrupt is waiting for the thread.
///
/// ```ruby
/// Thread.current.pending_interrupt?  # => false
/// ```
pub fn has_pending(this: &Thread, class: Option<&Module>) -> bool {
    this.interrupts.borrow().iter().any(|interrupt| class.is_none_or(|class| interrupt.is_a(class)))
}

/// `Thread.pending_interrupt?(error = nil) -> true or false`
///
/// Returns whether a masked interrupt is waiting for the current thread.
///
/// ```ruby
/// Thread.pending_interrupt?  # => false
/// ```
pub fn current_has_pending(class: Option<&Module>) -> bool {
    has_pending(&scheduler::current(), class)
}

/// `Thread#wakeup -> self`
///
/// Ends the thread's sleep.
///
/// ```ruby
/// thread = Thread.new { sleep; :awake }
/// Thread.pass until thread.stop?
/// thread.wakeup.value  # => :awake
/// ```
pub fn wakeup(this: &Thread) -> Result<&Thread> {
    if !this.is_alive() {
        raise!(ThreadError, "killed thread");
    }
    this.is_roused.set(true);
    this.wake();
    Ok(this)
}

/// `Thread#run -> self`
///
/// Ends the thread's sleep and lets it run.
///
/// ```ruby
/// thread = Thread.new { Thread.stop; :awake }
/// Thread.pass until thread.stop?
/// thread.run.value  # => :awake
/// ```
pub fn run(this: &Thread) -> Result<&Thread> {
    wakeup(this)?;
    scheduler::pass().map(|()| this)
}

/// `Thread.pass -> nil`
///
/// Lets other threads run.
///
/// ```ruby
/// Thread.pass  # => nil
/// ```
pub fn pass() -> Result<()> {
    scheduler::pass()
}

fn sleep_until(deadline: Option<Instant>, may_be_endless: bool) -> Result<()> {
    let thread = scheduler::current();
    thread.is_roused.set(false);
    loop {
        Wait { deadline, may_be_endless, ..Wait::default() }.block()?;
        if thread.is_roused.get() || has_passed(deadline) {
            return Ok(());
        }
    }
}

/// `Thread.stop -> nil`
///
/// Sleeps until another thread wakes this one.
///
/// ```ruby
/// Thread.stop  # raises ThreadError
/// ```
pub fn stop() -> Result<()> {
    if scheduler::is_alone() {
        raise!(ThreadError, "stopping only thread\n\tnote: use sleep to stop forever");
    }
    sleep_until(None, false)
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

/// `Kernel.#sleep(seconds = nil) -> Integer`
///
/// Pauses the thread, for ever if no time is given, and returns the whole seconds that passed.
///
/// ```ruby
/// sleep 0.01  # => 0
/// ```
pub fn sleep(seconds: Maybe<Interval>) -> Result<i64> {
    let start = Instant::now();
    sleep_until(seconds.and_then(Interval::deadline), true)?;
    Ok(start.elapsed().as_secs_f64().round() as i64)
}

/// Ends every other thread and waits for their `ensure` clauses, as happens when a program ends.
pub fn finish_others() {
    while !scheduler::is_alone() {
        let threads = scheduler::with(|scheduler| scheduler.threads.borrow()[1..].to_vec());
        threads.iter().filter(|thread| !thread.is_dying.get()).for_each(|thread| thread.interrupt(KILL));
        let outcome = threads[0].joiners.wait_until(None, &|| threads[0].state.get() == State::Dead);
        if outcome.map_err(Unwind::pause).is_err() {
            return scheduler::forget_others();
        }
    }
}
