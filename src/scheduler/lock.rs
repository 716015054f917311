//! A lock that one fiber holds at a time.

use std::cell::RefCell;

use super::waiting::Waiters;
use super::{Fiber, Thread, turns};
use crate::runtime::prelude::*;

pub type Mutex = Gc<MutexData>;

#[derive(Default)]
pub struct MutexData {
    owner: RefCell<Option<(Thread, Fiber)>>,
    waiters: Waiters,
}

payload!(MutexData as "Mutex" { owner, waiters });

/// Frees the locks of a thread that has ended.
pub(super) fn release_all(thread: &Thread) {
    for mutex in thread.locks.take() {
        mutex.owner.take();
        mutex.waiters.wake_one();
    }
}

impl Mutex {
    pub fn is_locked(&self) -> bool {
        self.owner.borrow().is_some()
    }

    /// Whether the current fiber holds the lock.
    pub fn is_owned(&self) -> bool {
        self.owner.borrow().as_ref().is_some_and(|(_, fiber)| *fiber == Fiber::current())
    }

    /// Takes the lock if it is free, and says whether it was.
    pub fn try_acquire(&self) -> bool {
        if self.is_locked() {
            return false;
        }
        let thread = turns::current();
        thread.locks.borrow_mut().push(self.clone());
        self.owner.replace(Some((thread, Fiber::current())));
        true
    }

    pub fn acquire(&self) -> Result<()> {
        if self.is_owned() {
            raise!(ThreadError, "deadlock; recursive locking");
        }
        if self.owner.borrow().as_ref().is_some_and(|(thread, _)| *thread == turns::current()) {
            raise!(ThreadError, "deadlock; lock already owned by another fiber belonging to the same thread");
        }
        self.waiters.wait_until(None, &|| self.try_acquire()).map(drop)
    }

    pub fn release(&self) -> Result<()> {
        if !self.is_locked() {
            raise!(ThreadError, "Attempt to unlock a mutex which is not locked");
        }
        if !self.is_owned() {
            raise!(ThreadError, "Attempt to unlock a mutex which is locked by another thread/fiber");
        }
        self.owner.take();
        turns::current().locks.borrow_mut().retain(|mutex| mutex != self);
        self.waiters.wake_one();
        Ok(())
    }
}
