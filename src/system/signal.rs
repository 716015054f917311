//! Signals. A caught one is only counted here; the interpreter acts on it at its next safe point.

use std::io::Result;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU32};

use super::checked;
use super::sandbox::{Access, permit};

pub const COUNT: usize = super::platform::SIGNAL_COUNT;

static PENDING: [AtomicU32; COUNT] = [const { AtomicU32::new(0) }; COUNT];
static IS_ANY_PENDING: AtomicBool = AtomicBool::new(false);
static NOTIFY: OnceLock<Box<dyn Fn() + Send + Sync>> = OnceLock::new();

/// A pipe that each signal writes to, so that one which comes just before a wait still ends it.
static WAKE_PIPE: [AtomicI32; 2] = [const { AtomicI32::new(-1) }; 2];

#[derive(Clone, Copy, PartialEq)]
pub enum Disposition {
    Default,
    Ignore,
    Catch,
}
extern "C" fn note(signal: i32) {
    if let Some(count) = PENDING.get(signal as usize) {
        count.fetch_add(1, SeqCst);
    }
    IS_ANY_PENDING.store(true, SeqCst);
    if let Some(notify) = NOTIFY.get() {
        notify();
    }
    // SAFETY: `write` is async-signal-safe and reads one byte. The interrupted code gets its `errno` back.
    unsafe {
        let errno = *super::platform::errno_address();
        libc::write(WAKE_PIPE[1].load(SeqCst), c"!".as_ptr().cast(), 1);
        *super::platform::errno_address() = errno;
    }
}

/// Sets what is called, inside the handler, after each signal, and says whether this is the first caller. Signals belong
/// to the whole process, so only the first gets them. `notify` must do no more than store to atomics.
pub fn claim(notify: impl Fn() + Send + Sync + 'static) -> bool {
    NOTIFY.set(Box::new(notify)).is_ok()
}

/// Sets what a signal does, and gives what it did before. The sandbox is not asked: see [`trap`].
pub fn set_disposition(signal: i32, disposition: Disposition) -> Result<Disposition> {
    // SAFETY: `sigaction` is plain data, and the handler is async-signal-safe.
    let previous = unsafe {
        let [mut action, mut previous]: [libc::sigaction; 2] = std::mem::zeroed();
        action.sa_sigaction = match disposition {
            Disposition::Default => libc::SIG_DFL,
            Disposition::Ignore => libc::SIG_IGN,
            Disposition::Catch => note as *const () as usize,
        };
        checked(libc::sigaction(signal, &raw const action, &raw mut previous))?;
        previous.sa_sigaction
    };
    Ok(match previous {
        libc::SIG_DFL => Disposition::Default,
        libc::SIG_IGN => Disposition::Ignore,
        _ => Disposition::Catch,
    })
}

/// Sets what a signal does on behalf of a script.
pub fn trap(signal: i32, disposition: Disposition) -> Result<Disposition> {
    permit(Access::Signals)?;
    set_disposition(signal, disposition)
}

pub fn is_pending() -> bool {
    IS_ANY_PENDING.load(SeqCst)
}

/// A signal that has been caught and not yet taken.
pub fn take() -> Option<i32> {
    if !IS_ANY_PENDING.swap(false, SeqCst) {
        return None;
    }
    let signal =
        PENDING.iter().position(|count| count.fetch_update(SeqCst, SeqCst, |count| count.checked_sub(1)).is_ok())?;
    IS_ANY_PENDING.store(true, SeqCst);
    Some(signal as i32)
}

/// A descriptor that becomes readable when a signal is caught. Check [`is_pending`] between this and waiting for it.
pub fn wake_descriptor() -> i32 {
    if WAKE_PIPE[0].load(SeqCst) < 0
        && let Ok(ends) = super::platform::pipe(libc::O_NONBLOCK)
    {
        WAKE_PIPE.iter().zip(ends).for_each(|(slot, end)| slot.store(end, SeqCst));
    }
    WAKE_PIPE[0].load(SeqCst)
}

pub fn clear_wake_descriptor() {
    let mut bytes = [0u8; 256];
    // SAFETY: the pointer and the length describe `bytes`.
    unsafe { libc::read(WAKE_PIPE[0].load(SeqCst), bytes.as_mut_ptr().cast(), bytes.len()) };
}

/// Parts a forked child from its parent's signals.
pub(super) fn forget_parent() {
    PENDING.iter().for_each(|count| count.store(0, SeqCst));
    WAKE_PIPE.iter().for_each(|end| _ = super::descriptor::close(end.swap(-1, SeqCst)));
}

pub fn send(process: i32, signal: i32) -> Result<()> {
    permit(Access::Signals)?;
    // SAFETY: the call takes only numbers.
    checked(unsafe { libc::kill(process, signal) }).map(drop)
}

/// Ends the process as the signal would have, so that its parent sees the cause.
pub fn die_of(signal: i32) -> ! {
    _ = set_disposition(signal, Disposition::Default);
    // SAFETY: the call takes only a number.
    unsafe { libc::raise(signal) };
    super::process::exit_now(128 + signal)
}

/// Keeps signals away from the calling thread.
pub(super) fn block_all() {
    // SAFETY: the set is plain data, which is filled before it is read.
    unsafe {
        let mut all: libc::sigset_t = std::mem::zeroed();
        libc::sigfillset(&raw mut all);
        libc::pthread_sigmask(libc::SIG_BLOCK, &raw const all, std::ptr::null_mut());
    }
}
