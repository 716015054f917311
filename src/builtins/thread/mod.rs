//! `class ThreadError < StandardError`
//!
//! Thread: starting one, its end, and what it reports about itself.

pub mod group;
pub mod interrupts;
pub mod mutex;
pub mod queue;
pub mod variables;

use std::cell::Cell;

use super::exception::location::{locations, select};
use super::fiber::describe_origin;
use crate::runtime::backtrace::Backtrace;
use crate::runtime::error::{new_exception, raise_exception};
use crate::runtime::prelude::*;
use crate::runtime::unwind::{Pending, Reason};
use crate::runtime::variables::run_as_root;
use crate::runtime::watch::{self, Event};
use crate::scheduler::thread::{State, ThreadData};
use crate::scheduler::{self, Thread, deadline_after};

thread_local! {
    static REPORTS_ERRORS: Cell<bool> = const { Cell::new(true) };
    static ABORTS_ON_ERROR: Cell<bool> = const { Cell::new(false) };
}

/// `class Thread`
///
/// Code that runs alongside other code. Threads take turns on one processor: they change over when one waits, or has
/// run for a while.
pub fn define(class: &Module) {
    class.set_allocator(|class| raise!(TypeError, "allocator undefined for {class}"));
}

/// Starts a thread, which calls `body`.
pub fn launch(thread: &Thread, body: impl FnOnce() -> Result + 'static) -> Result<()> {
    group::inherit(thread, &scheduler::current())?;
    thread.reports_errors.set(REPORTS_ERRORS.get());
    let watched = || {
        watch::announce(Event::ThreadBegin, None)?;
        watch::after(body(), |_| watch::announce(Event::ThreadEnd, None))
    };
    thread.spawn(watched, finish)
}

fn finish(thread: &Thread, result: Result) {
    match result.map_err(Unwind::pause) {
        Ok(value) => drop(thread.result.replace(value)),
        Err(Pending { reason: Reason::Kill, .. }) => {}
        Err(Pending { reason: Reason::Abandon, value }) => scheduler::main().abandon(value),
        Err(Pending { reason: Reason::Raise, value }) => fail(thread, value),
        Err(_) => fail(thread, new_exception(&Builtin::LocalJumpError.module(), "break from proc-closure".into())),
    }
    if *thread == scheduler::main() {
        super::process::fork::finish_child(Ok(NIL));
    }
}

fn fail(thread: &Thread, error: Value) {
    if error.is_a(&Builtin::SystemExit.module()) {
        thread.error.replace(error.clone());
        return scheduler::main().interrupt(error);
    }
    if thread.reports_errors.get() {
        _ = report(thread, &error).map_err(Unwind::pause);
    }
    if thread.aborts_on_error.get() || ABORTS_ON_ERROR.get() {
        scheduler::main().interrupt(error.clone());
    }
    thread.error.replace(error);
}

fn report(thread: &Thread, error: &Value) -> Result<()> {
    let options = Hash::new();
    options.insert(sym!("highlight"), false)?;
    let args = Args { values: &[options.into()], has_keywords: true, block: None };
    let message = error.send_with(sym!("full_message"), &args)?.to_s()?.to_text();
    let report = format!(
        "{} terminated with exception (report_on_exception is true):\n{}\n",
        inspect(thread)?,
        message.trim_end_matches('\n')
    );
    super::io::variables::stderr().send(sym!("write"), &[report.into()]).map(drop)
}

fn status_name(thread: &Thread) -> &'static str {
    match thread.state() {
        State::Waiting => "sleep",
        State::Runnable if thread.is_dying.get() => "aborting",
        State::Runnable => "run",
        State::Dead | State::Uninitialized => "dead",
    }
}

/// `Thread.new(*arguments) { |*arguments| ... } -> Thread`
///
/// Starts a thread that runs the block.
///
/// ```ruby
/// Thread.new(2, 3) { |a, b| a * b }.value  # => 6
/// ```
pub fn new(this: &Module, args: &Args) -> Result<Thread> {
    let thread = this.instantiate(ThreadData::default());
    thread.as_value().send_with(sym!("initialize"), args)?;
    if thread.state() == State::Uninitialized {
        raise!(ThreadError, "uninitialized thread - check '{this}#initialize'");
    }
    Ok(thread)
}

/// `private Thread#initialize(*arguments) { |*arguments| ... }`
///
/// Starts the thread.
pub fn initialize(this: &Thread, args: &Args) -> Result<()> {
    let Some(block) = args.block else { raise!(ThreadError, "must be called with a block") };
    if this.state() != State::Uninitialized {
        raise!(ThreadError, "already initialized thread");
    }
    let (body, args) = (block.to_proc(), args.to_stored());
    this.body.replace(body.clone().into());
    launch(this, move || run_as_root(&body, &args.as_args()))
}

/// `Thread.start(*arguments) { |*arguments| ... } -> Thread`
/// `Thread.fork(*arguments) { |*arguments| ... } -> Thread`
///
/// Starts a thread without calling `initialize`.
///
/// ```ruby
/// Thread.start { 1 + 1 }.value  # => 2
/// ```
pub fn start(this: &Module, args: &Args) -> Result<Thread> {
    if args.block.is_none() {
        raise!(ArgumentError, "tried to create Proc object without a block");
    }
    let thread = this.instantiate(ThreadData::default());
    initialize(&thread, args).map(|()| thread)
}

/// `Thread.current -> Thread`
///
/// Returns the thread that is running.
///
/// ```ruby
/// Thread.current == Thread.main  # => true
/// ```
pub fn current() -> Thread {
    scheduler::current()
}

/// `Thread.main -> Thread`
///
/// Returns the thread that the program started on.
///
/// ```ruby
/// Thread.main.alive?  # => true
/// ```
pub fn main() -> Thread {
    scheduler::main()
}

/// `Thread.list -> Array`
///
/// Returns the live threads.
///
/// ```ruby
/// Thread.list.include?(Thread.main)  # => true
/// ```
pub fn list() -> Vec<Thread> {
    scheduler::threads()
}

/// `Thread#join(limit = nil) -> self or nil`
///
/// Waits for the thread to end, and raises the exception that ended it. Returns nil if `limit` seconds pass first.
///
/// ```ruby
/// Thread.new { sleep }.join(0.01)  # => nil
/// ```
pub fn join<'a>(this: &'a Thread, limit: Maybe<&Value>) -> Result<Option<&'a Thread>> {
    if *this == current() {
        raise!(ThreadError, "Target thread must not be current thread");
    }
    if *this == main() {
        raise!(ThreadError, "Target thread must not be main thread");
    }
    if let Some(limit) = limit
        && !limit.is_a(&Builtin::Numeric.module())
    {
        raise!(TypeError, "timeout must be non-negative Float or Integer");
    }
    let deadline = limit.map(Value::to_f64).transpose()?.and_then(deadline_after);
    if deadline.is_some() && this.is_alive() {
        scheduler::pass()?;
    }
    if !this.joiners.wait_until(deadline, &|| !this.is_alive())? {
        return Ok(None);
    }
    let error = this.error.borrow().clone();
    if error.is_nil() { Ok(Some(this)) } else { Err(raise_exception(error)) }
}

/// `Thread#value -> Object`
///
/// Waits for the thread to end, and returns the result of its block.
///
/// ```ruby
/// Thread.new { 6 * 7 }.value  # => 42
/// ```
pub fn value(this: &Thread) -> Result {
    join(this, None).map(|_| this.result.borrow().clone())
}

/// `Thread#alive? -> true or false`
///
/// Returns whether the thread has yet to end.
///
/// ```ruby
/// Thread.new {}.join.alive?  # => false
/// ```
pub fn is_alive(this: &Thread) -> bool {
    this.is_alive()
}

/// `Thread#stop? -> true or false`
///
/// Returns whether the thread is asleep or has ended.
///
/// ```ruby
/// Thread.current.stop?  # => false
/// ```
pub fn is_stopped(this: &Thread) -> bool {
    this.state() != State::Runnable
}

/// `Thread#status -> String, false or nil`
///
/// Returns "run", "sleep" or "aborting". Once the thread has ended it is false, or nil after an exception.
///
/// ```ruby
/// Thread.current.status  # => "run"
/// ```
pub fn status(this: &Thread) -> Value {
    if this.is_alive() { status_name(this).into() } else { this.error.borrow().is_nil().then_some(false).into() }
}

/// `Thread#inspect -> String`
/// `Thread#to_s -> String`
///
/// Describes the thread and its state.
///
/// ```ruby
/// Thread.main.inspect.end_with?("run>")  # => true
/// ```
pub fn inspect(this: &Thread) -> Result<Str> {
    let (object, body) = (this.as_value(), this.body.borrow().clone());
    let name = variables::name(this).and_then(|name| Some(format!("@{}", name.cast::<Str>()?))).unwrap_or_default();
    let status = if this.is_waiting_for_ever() { "sleep_forever" } else { status_name(this) };
    Ok(format!("#<{}:{}{name}{} {status}>", object.class(), object.address(), describe_origin(&body)?).into())
}

/// `Thread#backtrace(start = 0, length = nil) -> Array or nil`
///
/// Returns the thread's calls in progress, or nil if it has ended.
///
/// ```ruby
/// Thread.new {}.join.backtrace  # => nil
/// ```
pub fn backtrace(this: &Thread, start: Option<&Value>, length: Maybe<i64>) -> Result<Option<Array>> {
    Ok(part_of_backtrace(this, start, length)?.as_ref().map(Backtrace::to_array))
}

/// `Thread#backtrace_locations(start = 0, length = nil) -> Array or nil`
///
/// Returns the same as `backtrace`, as objects.
///
/// ```ruby
/// Thread.new {}.join.backtrace_locations  # => nil
/// ```
pub fn backtrace_locations(this: &Thread, start: Option<&Value>, length: Maybe<i64>) -> Result<Option<Array>> {
    Ok(part_of_backtrace(this, start, length)?.as_ref().map(locations))
}

fn part_of_backtrace(thread: &Thread, start: Option<&Value>, length: Option<i64>) -> Result<Option<Backtrace>> {
    if thread.is_alive() { select(thread.capture_backtrace()?, start.unwrap_or(&0.into()), length) } else { Ok(None) }
}

/// `Thread.report_on_exception -> true or false`
///
/// Returns whether new threads print the exception that ends them.
///
/// ```ruby
/// Thread.report_on_exception  # => true
/// ```
pub fn all_report() -> bool {
    REPORTS_ERRORS.get()
}

/// `Thread.report_on_exception=(flag)`
///
/// Sets whether new threads print the exception that ends them.
///
/// ```ruby
/// Thread.report_on_exception = false
/// ```
pub fn set_all_report(flag: bool) {
    REPORTS_ERRORS.set(flag);
}

/// `Thread#report_on_exception -> true or false`
///
/// Returns whether the thread prints the exception that ends it.
///
/// ```ruby
/// Thread.new {}.report_on_exception  # => true
/// ```
pub fn reports(this: &Thread) -> bool {
    this.reports_errors.get()
}

/// `Thread#report_on_exception=(flag)`
///
/// Sets whether the thread prints the exception that ends it.
///
/// ```ruby
/// Thread.current.report_on_exception = false
/// ```
pub fn set_reports(this: &Thread, flag: bool) {
    this.reports_errors.set(flag);
}

/// `Thread.abort_on_exception -> true or false`
///
/// Returns whether an exception that ends any thread is raised again in the main one.
///
/// ```ruby
/// Thread.abort_on_exception  # => false
/// ```
pub fn all_abort() -> bool {
    ABORTS_ON_ERROR.get()
}

/// `Thread.abort_on_exception=(flag)`
///
/// Sets whether an exception that ends any thread is raised again in the main one.
///
/// ```ruby
/// Thread.abort_on_exception = true
/// ```
pub fn set_all_abort(flag: bool) {
    ABORTS_ON_ERROR.set(flag);
}

/// `Thread#abort_on_exception -> true or false`
///
/// Returns whether an exception that ends the thread is raised again in the main one.
///
/// ```ruby
/// Thread.current.abort_on_exception  # => false
/// ```
pub fn aborts(this: &Thread) -> bool {
    this.aborts_on_error.get()
}

/// `Thread#abort_on_exception=(flag)`
///
/// Sets whether an exception that ends the thread is raised again in the main one.
///
/// ```ruby
/// Thread.current.abort_on_exception = true
/// ```
pub fn set_aborts(this: &Thread, flag: bool) {
    this.aborts_on_error.set(flag);
}

/// `Thread.ignore_deadlock -> true or false`
///
/// Returns whether deadlocks go unreported.
///
/// ```ruby
/// Thread.ignore_deadlock  # => false
/// ```
pub fn ignores_deadlock() -> bool {
    scheduler::ignores_deadlock()
}

/// `Thread.ignore_deadlock=(flag)`
///
/// Turns the report of a deadlock off, for a program that a signal will wake.
///
/// ```ruby
/// Thread.ignore_deadlock = true
/// ```
pub fn set_ignores_deadlock(flag: bool) {
    scheduler::set_ignores_deadlock(flag);
}

/// `Thread#priority -> Integer`
///
/// Returns the thread's priority, which does not affect how threads take turns.
///
/// ```ruby
/// Thread.current.priority  # => 0
/// ```
pub fn priority(this: &Thread) -> i64 {
    this.priority.get()
}

/// `Thread#priority=(priority)`
///
/// Sets the thread's priority, from -3 to 3.
///
/// ```ruby
/// Thread.current.priority = 1
/// ```
pub fn set_priority(this: &Thread, priority: i64) {
    this.priority.set(priority.clamp(-3, 3));
}

/// `Thread#native_thread_id -> Integer or nil`
///
/// Returns the number of the system's thread, which all live threads share.
///
/// ```ruby
/// Thread.new {}.join.native_thread_id  # => nil
/// ```
pub fn native_thread_id(this: &Thread) -> Option<i32> {
    this.is_alive().then(crate::system::process::id)
}

/// `Thread.each_caller_location(start = 1, length = nil) { |location| ... } -> nil`
///
/// Calls the block with each location that `caller_locations` gives.
///
/// ```ruby
/// Thread.each_caller_location { |location| location.lineno }  # => nil
/// ```
pub fn each_caller_location(
    start: Option<&Value>,
    length: Maybe<i64>,
    keywords: Keywords,
    block: Option<&Block>,
) -> Result<()> {
    keywords.only([])?;
    let Some(block) = block else { raise!(LocalJumpError, "no block given") };
    super::kernel::control::caller_locations(start, length)?
        .unwrap_or_default()
        .iter()
        .try_for_each(|location| block.call1(location).map(drop))
}
