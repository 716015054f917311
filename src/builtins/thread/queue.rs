//! `class Thread::SizedQueue < Thread::Queue`
//!
//! A queue with a limit, whose producers wait while it is full.
//!
//! `class ClosedQueueError < StopIteration`

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::time::Instant;

use crate::runtime::prelude::*;
use crate::scheduler::{Waiters, deadline_after};

pub type Queue = Gc<QueueData>;

#[derive(Default)]
pub struct QueueData {
    items: RefCell<VecDeque<Value>>,
    limit: Cell<Option<usize>>,
    is_closed: Cell<bool>,
    consumers: Waiters,
    producers: Waiters,
}

payload!(QueueData as "Queue" { items, consumers, producers });

/// `class Thread::Queue`
///
/// Passes objects between threads, first in, first out.
pub fn define(class: &Module) {
    class.set_allocator(|class| Ok(class.instantiate(QueueData::default()).into()));
}

/// `Queue -> Class`
///
/// The short name of Thread::Queue.
pub fn queue_class() -> Module {
    Builtin::ThreadQueue.module()
}

/// `SizedQueue -> Class`
///
/// The short name of Thread::SizedQueue.
pub fn sized_queue_class() -> Module {
    Builtin::ThreadSizedQueue.module()
}

/// `private Thread::Queue#initialize(items = [])`
///
/// Makes a queue.
///
/// ```ruby
/// Queue.new([1, 2]).pop  # => 1
/// ```
pub fn initialize(this: &Queue, items: Option<&Value>) -> Result<()> {
    let items = items.map(|items| items.convert_to::<Array>(sym!("to_a"))).transpose()?;
    this.items.replace(items.unwrap_or_default().to_vec().into());
    Ok(())
}

fn deadline_of(keywords: Keywords, non_block: bool) -> Result<Option<Instant>> {
    let [timeout] = keywords.only(["timeout"])?;
    let Some(timeout) = timeout.and_then(Value::non_nil) else { return Ok(None) };
    if non_block {
        raise!(ArgumentError, "can't set a timeout if non_block is enabled");
    }
    match timeout.view() {
        View::Bool(flag) => raise!(TypeError, "no implicit conversion to float from {flag}"),
        View::Str(_) => raise!(TypeError, "no implicit conversion to float from string"),
        _ => Ok(deadline_after(timeout.to_f64()?)),
    }
}

/// `Thread::Queue#push(object) -> self`
/// `Thread::Queue#<<(object) -> self`
/// `Thread::Queue#enq(object) -> self`
///
/// Adds an object, and wakes a thread that is waiting for one.
///
/// ```ruby
/// (Queue.new << :job).size  # => 1
/// ```
pub fn push(this: &Queue, object: Value) -> Result<&Queue> {
    if this.is_closed.get() {
        raise!(ClosedQueueError, "queue closed");
    }
    this.items.borrow_mut().push_back(object);
    this.consumers.wake_one();
    Ok(this)
}

/// `Thread::SizedQueue#push(object, non_block = false, timeout: nil) -> self or nil`
/// `Thread::SizedQueue#<<(object) -> self`
/// `Thread::SizedQueue#enq(object, non_block = false, timeout: nil) -> self or nil`
///
/// Adds an object, waiting until there is room. Returns nil if the timeout passes first.
///
/// ```ruby
/// (SizedQueue.new(1) << 1).push(2, timeout: 0)  # => nil
/// ```
pub fn push_when_room<'a>(
    this: &'a Queue,
    object: Value,
    non_block: Option<bool>,
    keywords: Keywords,
) -> Result<Option<&'a Queue>> {
    let deadline = deadline_of(keywords, non_block == Some(true))?;
    let can_go_on = || this.is_closed.get() || this.limit.get().is_none_or(|limit| length(this) < limit);
    if non_block == Some(true) && !can_go_on() {
        raise!(ThreadError, "queue full");
    }
    this.producers.wait_until(deadline, &can_go_on)?.then(|| push(this, object)).transpose()
}

/// `Thread::Queue#pop(non_block = false, timeout: nil) -> Object`
/// `Thread::Queue#shift(non_block = false, timeout: nil) -> Object`
/// `Thread::Queue#deq(non_block = false, timeout: nil) -> Object`
///
/// Removes the oldest object, waiting until there is one. Returns nil if the queue is closed or the timeout passes.
///
/// ```ruby
/// Queue.new([:a, :b]).pop  # => :a
/// Queue.new.pop(timeout: 0)  # => nil
/// ```
pub fn pop(this: &Queue, non_block: Option<bool>, keywords: Keywords) -> Result<Option<Value>> {
    let deadline = deadline_of(keywords, non_block == Some(true))?;
    if non_block == Some(true) && is_empty(this) {
        raise!(ThreadError, "queue empty");
    }
    this.consumers.wait_until(deadline, &|| !is_empty(this) || this.is_closed.get())?;
    this.producers.wake_one();
    Ok(this.items.borrow_mut().pop_front())
}

/// `Thread::Queue#close -> self`
///
/// Refuses further objects. Once it is empty, `pop` returns nil.
///
/// ```ruby
/// Queue.new.close.pop  # => nil
/// ```
pub fn close(this: &Queue) -> &Queue {
    this.is_closed.set(true);
    this.consumers.wake_all();
    this.producers.wake_all();
    this
}

/// `Thread::Queue#closed? -> true or false`
///
/// Returns whether the queue has been closed.
///
/// ```ruby
/// Queue.new.closed?  # => false
/// ```
pub fn is_closed(this: &Queue) -> bool {
    this.is_closed.get()
}

/// `Thread::Queue#empty? -> true or false`
///
/// Returns whether the queue has no objects.
///
/// ```ruby
/// Queue.new.empty?  # => true
/// ```
pub fn is_empty(this: &Queue) -> bool {
    length(this) == 0
}

/// `Thread::Queue#length -> Integer`
/// `Thread::Queue#size -> Integer`
///
/// Returns the number of objects in the queue.
///
/// ```ruby
/// Queue.new([1, 2]).size  # => 2
/// ```
pub fn length(this: &Queue) -> usize {
    this.items.borrow().len()
}

/// `Thread::Queue#clear -> self`
///
/// Removes every object.
///
/// ```ruby
/// Queue.new([1]).clear.size  # => 0
/// ```
pub fn clear(this: &Queue) -> &Queue {
    this.items.take();
    this.producers.wake_all();
    this
}

/// `Thread::Queue#num_waiting -> Integer`
///
/// Returns the number of threads that are waiting on the queue.
///
/// ```ruby
/// Queue.new.num_waiting  # => 0
/// ```
pub fn waiting_count(this: &Queue) -> usize {
    this.consumers.count() + this.producers.count()
}

/// `Thread::Queue#freeze`
///
/// Raises TypeError, since a queue cannot be frozen.
///
/// ```ruby
/// Queue.new.freeze  # raises TypeError
/// ```
pub fn freeze(this: &Value) -> Result<()> {
    raise!(TypeError, "cannot freeze {}", this.inspect()?)
}

/// `Thread::SizedQueue#max -> Integer`
///
/// Returns the most objects that the queue holds.
///
/// ```ruby
/// SizedQueue.new(3).max  # => 3
/// ```
pub fn max(this: &Queue) -> Option<usize> {
    this.limit.get()
}

/// `Thread::SizedQueue#max=(limit)`
/// `private Thread::SizedQueue#initialize(limit)`
///
/// Sets the most objects that the queue holds.
///
/// ```ruby
/// SizedQueue.new(1).max = 5
/// ```
pub fn set_max(this: &Queue, limit: i64) -> Result<()> {
    if limit <= 0 {
        raise!(ArgumentError, "queue size must be positive");
    }
    this.limit.set(Some(limit as usize));
    this.producers.wake_all();
    Ok(())
}
