//! Limits on time and memory.
//!
//! A watcher thread notices when one is passed and interrupts the interpreter, which then unwinds without running any
//! more Ruby code, so a script cannot rescue its way past a limit.

use std::cell::{Cell, RefCell};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::runtime::error::{ALLOCATION_LIMIT, new_exception};
use crate::runtime::prelude::*;
use crate::runtime::state::{Interrupter, on_interrupt, request_interrupt};
use crate::runtime::unwind::Reason;
use crate::system;

const POLL_INTERVAL: Duration = Duration::from_millis(5);
/// How long a native operation may take to reach a safe point before `on_stuck` is called.
const GRACE: Duration = Duration::from_millis(300);

/// What a script may use.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    pub time: Option<Duration>,
    /// In bytes, counted as growth of the process's resident memory.
    pub memory: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Breach {
    Time(Duration),
    Memory(usize),
}

impl std::fmt::Display for Breach {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Breach::Time(limit) => {
                write!(f, "the script ran for longer than its time limit of {} s", limit.as_secs_f64())
            }
            Breach::Memory(limit) => {
                write!(f, "the script needed more than its memory limit of {:.0} MiB", *limit as f64 / 1048576.0)
            }
        }
    }
}

/// Enforces limits for as long as it lives.
pub struct Watch {
    _stop: Option<Sender<()>>,
}

thread_local! {
    static BREACH: RefCell<Option<Arc<OnceLock<Breach>>>> = const { RefCell::new(None) };
    /// When the time limit is passed, and what it is.
    static DEADLINE: Cell<Option<(Instant, Duration)>> = const { Cell::new(None) };
}

/// The limit that has been passed.
pub fn breach() -> Option<Breach> {
    BREACH.with_borrow(|breach| breach.as_ref()?.get().copied())
}

/// When the running script's time is up, for native code that can be given a time limit of its own.
pub fn deadline() -> Option<Instant> {
    DEADLINE.get().map(|(deadline, _)| deadline)
}

/// Unwinds if the [`deadline`] has passed, even if the watcher has not noticed yet.
pub fn stop_if_late() -> Result<()> {
    DEADLINE
        .get()
        .filter(|&(deadline, _)| Instant::now() >= deadline)
        .map_or(Ok(()), |(_, limit)| stop_for(Breach::Time(limit)))
}

/// Unwinds if a limit has been passed. It runs no Ruby code, so unlike a safe point it may be called with a borrow held.
pub fn stop_if_breached() -> Result<()> {
    let Some(breach) = breach() else { return Ok(()) };
    // Other threads and fibers must stop as well.
    request_interrupt();
    Err(Unwind::start(Reason::Abandon, new_exception(&Builtin::SecurityError.module(), breach.to_string().into())))
}

/// Does what [`stop_if_breached`] does, on few enough `turn`s of a loop to cost nothing.
#[inline]
pub fn stop_now_and_then(turn: usize) -> Result<()> {
    if turn % 4096 == 4095 { stop_if_breached() } else { Ok(()) }
}

/// Refuses an allocation that would pass the memory limit by itself.
fn refuse(limit: usize) -> Result<()> {
    stop_for(Breach::Memory(limit))
}

fn stop_for(passed: Breach) -> Result<()> {
    BREACH.with_borrow(|breach| breach.as_ref().map(|breach| *breach.get_or_init(|| passed)));
    stop_if_breached()
}

impl Limits {
    /// Starts to enforce the limits on this thread's interpreter. If it does not stop in time, `on_stuck` is called.
    pub fn watch(self, on_stuck: impl Fn(Breach) + Send + 'static) -> std::io::Result<Watch> {
        if self.time.is_none() && self.memory.is_none() {
            return Ok(Watch { _stop: None });
        }
        let breach = Arc::new(OnceLock::new());
        if BREACH.replace(Some(breach.clone())).is_none() {
            on_interrupt(stop_if_breached);
        }
        ALLOCATION_LIMIT.set(self.memory.map(|limit| (limit, refuse as fn(usize) -> Result<()>)));
        let ((stop, stopped), interrupter) = (mpsc::channel(), Interrupter::current());
        let (start, baseline) = (Instant::now(), system::memory::resident_bytes());
        DEADLINE.set(self.time.and_then(|limit| Some((start.checked_add(limit)?, limit))));
        let check = move || {
            let is_over = |&limit: &usize| system::memory::resident_bytes().saturating_sub(baseline) > limit;
            self.time
                .filter(|&limit| start.elapsed() > limit)
                .map(Breach::Time)
                .or(self.memory.filter(is_over).map(Breach::Memory))
        };
        std::thread::Builder::new().name("limits".to_owned()).spawn(move || {
            while stopped.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                if let Some(passed) = check() {
                    let passed = *breach.get_or_init(|| passed);
                    interrupter.interrupt();
                    if stopped.recv_timeout(GRACE) == Err(RecvTimeoutError::Timeout) {
                        on_stuck(passed);
                    }
                }
            }
        })?;
        Ok(Watch { _stop: Some(stop) })
    }
}
