//! Fibers and green threads: switching between them, waiting, and interrupting.
//!
//! Whatever may block, such as IO or a child process, waits through [`Wait`], so that other threads run meanwhile.
#![deny(unsafe_code)]

pub mod fiber;
pub mod interrupts;
pub mod lock;
mod reclaim;
pub mod signals;
pub mod thread;
mod turns;
mod waiting;

pub use self::fiber::Fiber;
pub use self::thread::Thread;
pub use self::turns::{
    before_idling, current, forget_others, ignores_deadlock, is_alone, main, pass, set_ignores_deadlock, threads,
};
pub use self::waiting::{Interval, Wait, Waiters, abandon_waits_for, deadline_after, has_passed};
