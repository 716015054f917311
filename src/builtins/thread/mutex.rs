//! Mutex and ConditionVariable.

use std::time::Instant;

use crate::runtime::prelude::*;
use crate::runtime::unwind::ensure;
use crate::scheduler::lock::{Mutex, MutexData};
use crate::scheduler::{self, Interval, Wait, Waiters, has_passed, interrupts, signals};

/// `class Thread::Mutex`
///
/// A lock that one fiber holds at a time.
pub fn define(class: &Module) {
    class.set_allocator(|class| Ok(class.instantiate(MutexData::default()).into()));
}

/// `Mutex -> Class`
///
/// The short name of Thread::Mutex.
pub fn mutex_class() -> Module {
    Builtin::ThreadMutex.module()
}

/// `Thread::Mutex#try_lock -> true or false`
///
/// Takes the lock if it is free, and returns whether it was.
///
/// ```ruby
/// Mutex.new.try_lock  # => true
/// ```
pub fn try_lock(this: &Mutex) -> bool {
    this.try_acquire()
}

/// `Thread::Mutex#lock -> self`
///
/// Waits until the lock is free, and takes it.
///
/// ```ruby
/// Mutex.new.lock.locked?  # => true
/// ```
pub fn lock(this: &Mutex) -> Result<&Mutex> {
    if signals::is_in_handler() {
        raise!(ThreadError, "can't be called from trap context");
    }
    this.acquire().map(|()| this)
}

/// `Thread::Mutex#unlock -> self`
///
/// Releases the lock, which the current fiber must hold.
///
/// ```ruby
/// Mutex.new.lock.unlock.locked?  # => false
/// ```
pub fn unlock(this: &Mutex) -> Result<&Mutex> {
    this.release().map(|()| this)
}

/// `Thread::Mutex#locked? -> true or false`
///
/// Returns whether anything holds the lock.
///
/// ```ruby
/// Mutex.new.locked?  # => false
/// ```
pub fn is_locked(this: &Mutex) -> bool {
    this.is_locked()
}

/// `Thread::Mutex#owned? -> true or false`
///
/// Returns whether the current fiber holds the lock.
///
/// ```ruby
/// Mutex.new.lock.owned?  # => true
/// ```
pub fn is_owned(this: &Mutex) -> bool {
    this.is_owned()
}

/// `Thread::Mutex#synchronize { ... } -> Object`
///
/// Holds the lock while the block runs.
///
/// ```ruby
/// Mutex.new.synchronize { 1 + 1 }  # => 2
/// ```
pub fn synchronize(this: &Mutex, block: Option<&Block>) -> Result {
    let Some(block) = block else { raise!(ThreadError, "must be called with a block") };
    lock(this)?;
    ensure(block.call0(), || unlock(this).map(drop))
}

/// `Thread::Mutex#sleep(seconds = nil) -> Integer or nil`
///
/// Releases the lock, sleeps until woken, and takes it again. Returns nil if the time ran out.
///
/// ```ruby
/// Mutex.new.lock.sleep(0.01)  # => nil
/// ```
pub fn sleep(this: &Mutex, seconds: Maybe<Interval>) -> Result<Option<i64>> {
    let (start, deadline, thread) = (Instant::now(), seconds.and_then(Interval::deadline), scheduler::current());
    unlock(this)?;
    let slept = Wait::until(deadline).block();
    let has_timed_out = has_passed(deadline);
    // The caller expects to hold the lock whatever happens, so nothing may interrupt taking it.
    let relock = || {
        let mask = Hash::new();
        mask.insert(Builtin::Object.value(), sym!("never"))?;
        thread.masks.borrow_mut().push(mask);
        let acquired = this.acquire();
        thread.masks.borrow_mut().pop();
        acquired
    };
    ensure(slept, || if try_lock(this) { Ok(()) } else { relock() })?;
    interrupts::deliver(true)?;
    Ok((!has_timed_out).then(|| start.elapsed().as_secs_f64().round() as i64))
}

/// `class Thread::ConditionVariable`
///
/// Lets a thread give up a mutex until another thread signals that something has changed.
pub fn define_condition(class: &Module) {
    class.set_allocator(|class| Ok(class.instantiate(Waiters::default()).into()));
}

/// `ConditionVariable -> Class`
///
/// The short name of Thread::ConditionVariable.
pub fn condition_class() -> Module {
    Builtin::ThreadConditionVariable.module()
}

/// `Thread::ConditionVariable#wait(mutex, seconds = nil) -> Integer or nil`
///
/// Releases the mutex until a signal comes. Returns nil if the time ran out.
///
/// ```ruby
/// ConditionVariable.new.wait(Mutex.new.lock, 0.01)  # => nil
/// ```
pub fn wait(this: &Gc<Waiters>, mutex: &Value, seconds: Option<Value>) -> Result {
    this.queue_during(|| mutex.send(sym!("sleep"), &[seconds.into()]))
}

/// `Thread::ConditionVariable#signal -> self`
///
/// Wakes the thread that has waited longest.
///
/// ```ruby
/// ConditionVariable.new.signal
/// ```
pub fn signal(this: &Gc<Waiters>) -> &Gc<Waiters> {
    this.wake_one();
    this
}

/// `Thread::ConditionVariable#broadcast -> self`
///
/// Wakes every waiting thread.
///
/// ```ruby
/// ConditionVariable.new.broadcast
/// ```
pub fn broadcast(this: &Gc<Waiters>) -> &Gc<Waiters> {
    this.wake_all();
    this
}

/// `Thread::ConditionVariable#marshal_dump`
/// `Thread::Queue#marshal_dump`
///
/// Raises TypeError, since waiting threads cannot be saved.
///
/// ```ruby
/// Marshal.dump(Queue.new)  # raises TypeError
/// ```
pub fn refuse_dump(this: &Value) -> Result<()> {
    raise!(TypeError, "can't dump {}", this.class())
}
