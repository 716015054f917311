//! Interrupting a thread at regular times.

use std::io::Result;
use std::sync::OnceLock;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

use super::checked;

/// Programs hardly use this signal, and one that is left over after `exec` is ignored.
const SIGNAL: i32 = libc::SIGURG;

static ON_TICK: OnceLock<fn()> = OnceLock::new();

/// Ticks until it is dropped, which the thread that started it must do.
pub struct Ticker(Option<(Sender<()>, JoinHandle<()>)>);

extern "C" fn tick(_: i32) {
    ON_TICK.get().inspect(|on_tick| on_tick());
}

impl Ticker {
    /// Calls `on_tick` on this thread, inside a signal handler. A process can have only one such function.
    pub fn start(interval: Duration, on_tick: fn()) -> Result<Ticker> {
        ON_TICK.get_or_init(|| on_tick);
        // SAFETY: `sigaction` is plain data, and the caller's function is fit for a handler.
        let target = unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            action.sa_sigaction = tick as *const () as usize;
            action.sa_flags = libc::SA_RESTART;
            checked(libc::sigaction(SIGNAL, &raw const action, std::ptr::null_mut()))?;
            libc::pthread_self() as usize
        };
        let (stop, stopped) = mpsc::channel();
        let thread = std::thread::Builder::new().name("ticker".to_owned()).spawn(move || {
            super::signal::block_all();
            while stopped.recv_timeout(interval) == Err(RecvTimeoutError::Timeout) {
                // SAFETY: the target waits for this thread before it ends.
                unsafe { libc::pthread_kill(target as libc::pthread_t, SIGNAL) };
            }
        })?;
        Ok(Ticker(Some((stop, thread))))
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            _ = thread.join();
        }
    }
}
