//! Ending the command when the interpreter cannot reach a safe point, without losing what the script has written.

use std::sync::OnceLock;
use std::time::Duration;

use super::process::exit_now;

/// Scripts may not trap this one.
const SIGNAL: i32 = libc::SIGVTALRM;
/// How long the interpreter's thread is given to write, since a pipe may be full.
const PATIENCE: Duration = Duration::from_millis(500);

/// The interpreter's thread, and what writes out its buffers.
static SALVAGE: OnceLock<(libc::pthread_t, fn())> = OnceLock::new();
static VERDICT: OnceLock<(String, i32)> = OnceLock::new();

/// Sets what this thread does last. It can be called at any moment, and so must not allocate or wait for a lock.
pub fn prepare(salvage: fn()) {
    // SAFETY: the call takes nothing.
    _ = SALVAGE.set((unsafe { libc::pthread_self() }, salvage));
}

fn report_and_exit(message: &str, status: i32) -> ! {
    // A full pipe must not keep the process alive.
    _ = super::descriptor::write_promptly(libc::STDERR_FILENO, message.as_bytes());
    exit_now(status)
}

/// Ends the process, from the interpreter's thread.
pub fn exit(message: &str, status: i32) -> ! {
    SALVAGE.get().inspect(|(_, salvage)| salvage());
    report_and_exit(message, status)
}

/// Ends the process, from another thread.
pub fn interrupt_and_exit(message: String, status: i32) -> ! {
    extern "C" fn handler(_: i32) {
        VERDICT.get().inspect(|(message, status)| exit(message, *status));
    }
    let (message, status) = VERDICT.get_or_init(|| (message, status));
    if let Some(&(thread, _)) = SALVAGE.get() {
        // SAFETY: the handler only writes and exits, and the interpreter's thread lives as long as the process.
        unsafe {
            libc::signal(SIGNAL, handler as *const () as usize);
            libc::pthread_kill(thread, SIGNAL);
        }
        std::thread::sleep(PATIENCE);
    }
    report_and_exit(message, *status)
}
