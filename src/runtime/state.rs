//! The interpreter's registers, and the safe points at which it checks its stack and attends to interrupts.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ptr::{null, null_mut};
use std::sync::Arc;
use std::sync::atomic::{AtomicPtr, AtomicUsize, Ordering};

use super::frame::Link;
use super::holdings::Holding;
use super::prelude::*;
use super::stack;
use super::unwind::Reason;
use crate::object::collector;

/// How much stack is kept back for raising SystemStackError and for native code between two checks.
pub const STACK_RESERVE: usize = 256 << 10;

type Handler = fn() -> Result<()>;

pub struct State {
    /// The innermost call.
    pub(super) link: Cell<*const Link>,
    pub(super) holding: Cell<*const Holding>,
    /// A safe point below this address takes the slow path. An interrupt raises it to the top of memory.
    trip_address: AtomicUsize,
    stack_limit: Cell<usize>,
    /// Why the stack is unwinding, and with what value. They mean something only while an `Unwind` exists.
    pub(super) reason: Cell<Reason>,
    pub(super) carried: ManuallyDrop<Cell<Value>>,
    /// `$!`
    pub(super) handled_error: ManuallyDrop<Cell<Value>>,
}

thread_local! {
    static STATE: State = const {
        State {
            link: Cell::new(null()),
            holding: Cell::new(null()),
            trip_address: AtomicUsize::new(0),
            stack_limit: Cell::new(0),
            reason: Cell::new(Reason::Raise),
            carried: ManuallyDrop::new(Cell::new(NIL)),
            handled_error: ManuallyDrop::new(Cell::new(NIL)),
        }
    };
    static HANDLERS: RefCell<Vec<Handler>> = const { RefCell::new(Vec::new()) };
    static INTERRUPTER: OwnInterrupter = OwnInterrupter(Interrupter::for_this_thread());
}

#[inline(always)]
pub(super) fn state() -> &'static State {
    // SAFETY: the state has no destructor, and the reference cannot leave its thread because `State` is not `Sync`.
    STATE.with(|state| unsafe { &*(state as *const State) })
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr() as usize
}

/// A safe point. Call it in every recursion and every long loop that a script controls, with no borrow held: it may
/// collect cycles, run a signal handler or another thread, or raise.
#[inline(always)]
pub fn check_stack() -> Result<()> {
    if is_attention_due() { attend() } else { Ok(()) }
}

/// Whether [`check_stack`] has anything to do.
#[inline(always)]
pub fn is_attention_due() -> bool {
    stack_address() < state().trip_address.load(Ordering::Relaxed)
}

/// Whether there is room to recurse, for code that must not run Ruby.
pub fn has_stack_room() -> bool {
    stack_address() >= state().stack_limit.get()
}

#[cold]
#[inline(never)]
fn attend() -> Result<()> {
    if !has_stack_room() {
        raise!(SystemStackError, "stack level too deep");
    }
    state().trip_address.store(state().stack_limit.get(), Ordering::SeqCst);
    if collector::is_due() {
        collector::collect();
    }
    stack::unwind_abandoned();
    HANDLERS.with_borrow(Vec::clone).into_iter().try_for_each(|handler| handler())
}

/// Makes the next safe point take its slow path.
pub fn request_interrupt() {
    state().trip_address.store(usize::MAX, Ordering::SeqCst);
}

/// Adds a function that runs at the first safe point after each interrupt.
pub fn on_interrupt(handler: Handler) {
    HANDLERS.with_borrow_mut(|handlers| handlers.push(handler));
}

/// Sets the lowest address that the running stack may use, without losing a pending interrupt, and returns the old one.
pub(super) fn swap_stack_limit(limit: usize) -> usize {
    let old = state().stack_limit.replace(limit);
    _ = state().trip_address.compare_exchange(old, limit, Ordering::SeqCst, Ordering::SeqCst);
    old
}

/// Requests an interrupt from another thread or from a signal handler, so it can take no lock.
#[derive(Clone)]
pub struct Interrupter(Arc<Connection>);

struct Connection {
    /// Null once the interpreter's thread is ending.
    trip_address: AtomicPtr<AtomicUsize>,
    /// How many interrupts may have read that pointer and not yet finished with it.
    in_flight: AtomicUsize,
    process: u32,
}

/// Disconnects the interrupter when its interpreter's thread ends.
struct OwnInterrupter(Interrupter);

impl Interrupter {
    fn for_this_thread() -> Interrupter {
        let trip_address = AtomicPtr::new((&raw const state().trip_address).cast_mut());
        Interrupter(Arc::new(Connection { trip_address, in_flight: AtomicUsize::new(0), process: std::process::id() }))
    }

    /// The interrupter of this thread's interpreter.
    pub fn current() -> Interrupter {
        INTERRUPTER.with(|own| own.0.clone())
    }

    pub fn interrupt(&self) {
        self.0.in_flight.fetch_add(1, Ordering::SeqCst);
        // SAFETY: a thread-local destructor clears the pointer, and then waits for the interrupts in flight. Only after
        // that is the thread's storage freed.
        if let Some(trip_address) = unsafe { self.0.trip_address.load(Ordering::SeqCst).as_ref() } {
            trip_address.store(usize::MAX, Ordering::SeqCst);
        }
        self.0.in_flight.fetch_sub(1, Ordering::SeqCst);
    }
}

impl Drop for OwnInterrupter {
    fn drop(&mut self) {
        let Interrupter(connection) = &self.0;
        connection.trip_address.store(null_mut(), Ordering::SeqCst);
        // A forked child would wait for ever for a thread that only its parent has.
        while connection.in_flight.load(Ordering::SeqCst) > 0 && connection.process == std::process::id() {
            std::thread::yield_now();
        }
    }
}

/// The exception being handled, which Ruby calls `$!`.
pub fn handled_error() -> Value {
    let error = state().handled_error.take();
    state().handled_error.set(error.clone());
    error
}

pub fn swap_handled_error(error: Value) -> Value {
    state().handled_error.replace(error)
}
