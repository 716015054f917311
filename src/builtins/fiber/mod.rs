//! `class FiberError < StandardError`
//!
//! Fiber: a block with a stack of its own, which can be paused and resumed.

pub mod storage;

use super::exception::raising::exception_for;
use crate::runtime::error::unsupported;
use crate::runtime::prelude::*;
use crate::runtime::unwind::{Pending, Reason};
use crate::scheduler::fiber::{Fiber, FiberData, Message, Status};

/// `class Fiber`
///
/// A block that can pause with `Fiber.yield` and go on when it is resumed.
pub fn define(class: &Module) {
    class.set_allocator(|class| Ok(class.instantiate(FiberData::default()).into()));
}

/// `private Fiber#initialize(blocking: false, storage: true) { |*arguments| ... }`
///
/// Makes a fiber that will run the block. It starts with a copy of the current fiber's storage unless it is given one.
///
/// ```ruby
/// Fiber.new { |n| n * 2 }.resume(4)  # => 8
/// ```
pub fn initialize(this: &Fiber, keywords: Keywords, block: Option<&Block>) -> Result<()> {
    let [blocking, storage] = keywords.only(["blocking", "storage"])?;
    let Some(block) = block else { raise!(ArgumentError, "tried to create Proc object without a block") };
    if this.status.get() != Status::Uninitialized {
        raise!(FiberError, "cannot initialize twice");
    }
    this.prepare(block.to_proc().into(), |body, args| <&Proc>::from_value(body)?.block().call_with(args));
    this.is_blocking.set(blocking.is_some_and(|blocking| blocking.is_truthy()));
    storage.filter(|storage| !storage.is(&TRUE)).map_or(Ok(()), |storage| storage::replace(this, &storage))
}

/// `Fiber#resume(*arguments) -> Object`
///
/// Runs the fiber until it yields or ends, and returns that value. The arguments go to the block the first time, and
/// after that are the result of `Fiber.yield`.
///
/// ```ruby
/// fiber = Fiber.new { Fiber.yield(1) + 10 }
/// fiber.resume  # => 1
/// fiber.resume(5)  # => 15
/// ```
pub fn resume(this: &Fiber, args: &Args) -> Result {
    this.resume_with(Message::of(args))
}

/// `Fiber.yield(*values) -> Object`
///
/// Pauses the current fiber and hands the values to whoever resumed it.
///
/// ```ruby
/// Fiber.new { Fiber.yield(1, 2) }.resume  # => [1, 2]
/// ```
pub fn yield_values(args: &Args) -> Result {
    Fiber::yield_value(args.packed())
}

/// `Fiber#transfer(*arguments) -> Object`
///
/// Switches to the fiber without waiting for it to yield.
///
/// ```ruby
/// Fiber.new { |n| n + 1 }.transfer(1)  # => 2
/// ```
pub fn transfer(this: &Fiber, args: &Args) -> Result {
    this.transfer(Message::of(args))
}

/// `Fiber#alive? -> true or false`
///
/// Returns whether the fiber has yet to finish.
///
/// ```ruby
/// Fiber.new {}.tap(&:resume).alive?  # => false
/// ```
pub fn is_alive(this: &Fiber) -> bool {
    this.is_alive()
}

/// `Fiber.current -> Fiber`
///
/// Returns the fiber that is running.
///
/// ```ruby
/// Fiber.current.alive?  # => true
/// ```
pub fn current() -> Fiber {
    Fiber::current()
}

/// `Fiber#raise(exception = RuntimeError, message = nil, backtrace = nil) -> Object`
///
/// Raises an exception where the fiber is paused.
///
/// ```ruby
/// fiber = Fiber.new { Fiber.yield rescue $!.message }
/// fiber.resume
/// fiber.raise("stop")  # => "stop"
/// ```
pub fn raise(this: &Fiber, args: &Args) -> Result {
    let exception = exception_for(args)?;
    match this.status.get() {
        Status::Created => raise!(FiberError, "cannot raise exception on unborn fiber"),
        _ => this.interrupt(Message::Raise(exception)),
    }
}

/// `Fiber#kill -> self`
///
/// Ends the fiber, running its `ensure` clauses.
///
/// ```ruby
/// Fiber.new { Fiber.yield }.tap(&:resume).kill.alive?  # => false
/// ```
pub fn kill(this: &Fiber) -> Result<&Fiber> {
    if this.is_foreign()? {
        raise!(FiberError, "Attempt to kill a fiber belonging to another thread");
    }
    match this.status.get() {
        Status::Created => this.status.set(Status::Terminated),
        Status::Resuming => this.is_doomed.set(true),
        Status::Terminated => {}
        _ => drop(this.interrupt(Message::Unwind(Pending { reason: Reason::Kill, value: TRUE }))?),
    }
    Ok(this)
}

/// `Fiber#blocking? -> true or false`
///
/// Returns whether the fiber was made with `blocking: true`.
///
/// ```ruby
/// Fiber.new {}.blocking?  # => false
/// ```
pub fn is_blocking(this: &Fiber) -> bool {
    this.is_blocking.get()
}

/// `Fiber.blocking? -> 1 or false`
///
/// Returns 1 if the current fiber is a blocking one.
///
/// ```ruby
/// Fiber.blocking?  # => 1
/// ```
pub fn is_current_blocking() -> Value {
    if Fiber::current().is_blocking.get() { 1.into() } else { FALSE }
}

/// `Fiber.blocking { |fiber| ... } -> Object`
///
/// Makes the current fiber a blocking one while the block runs.
///
/// ```ruby
/// Fiber.new { Fiber.blocking { Fiber.blocking? } }.resume  # => 1
/// ```
pub fn blocking(block: &Block) -> Result {
    let fiber = Fiber::current();
    let previous = fiber.is_blocking.replace(true);
    let result = block.call1(&fiber);
    fiber.is_blocking.set(previous);
    result
}

/// `Fiber.scheduler -> nil`
/// `Fiber.current_scheduler -> nil`
///
/// Returns nil, since fiber schedulers are outside the subset.
///
/// ```ruby
/// Fiber.scheduler  # => nil
/// ```
pub fn scheduler() {}

/// `Fiber.set_scheduler(scheduler) -> nil`
///
/// Fiber schedulers are outside the subset, so this accepts only nil.
///
/// ```ruby
/// Fiber.set_scheduler(Object.new)  # raises NotImplementedError
/// ```
pub fn set_scheduler(scheduler: &Value) -> Result<()> {
    if scheduler.is_nil() { Ok(()) } else { Err(unsupported("fiber schedulers")) }
}

/// Where a block was written, after a space, for the description of a fiber or a thread.
pub fn describe_origin(body: &Value) -> Result<String> {
    let place = if body.is_nil() { None } else { body.send(sym!("source_location"), &[])?.try_array()? };
    let part = |place: &Array, index| place.get(index).unwrap_or_default().to_s();
    place.map_or(Ok(String::new()), |place| Ok(format!(" {}:{}", part(&place, 0)?, part(&place, 1)?)))
}

/// `Fiber#inspect -> String`
/// `Fiber#to_s -> String`
///
/// Describes the fiber and its state.
///
/// ```ruby
/// Fiber.new {}.inspect.end_with?("(created)>")  # => true
/// ```
pub fn inspect(this: &Fiber) -> Result<String> {
    let status = match this.status.get() {
        Status::Uninitialized | Status::Created => "created",
        Status::Running => "resumed",
        Status::Resuming => "suspended by resuming",
        Status::Yielded | Status::Transferred => "suspended",
        Status::Terminated => "terminated",
    };
    let (object, body) = (this.as_value(), this.subject.borrow().clone());
    Ok(format!("#<{}:{}{} ({status})>", object.class(), object.address(), describe_origin(&body)?))
}
