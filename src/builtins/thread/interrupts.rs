//! What one thread does to another: raising, killing, waking, and masking those.

use std::time::Instant;

use crate::builtins::exception::raising::exception_for;
use crate::runtime::prelude::*;
use crate::runtime::unwind::ensure;
use crate::scheduler::interrupts::{KILL, deliver};
use crate::scheduler::{self, Interval, Thread, Wait, has_passed};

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
