//! The references that a stack owns, which the collector cannot otherwise see.
//!
//! They are the locals of its frames, and whatever has been declared with [`holding`]. Only a suspended fiber's are ever
//! read, to learn whether anything but its own stack keeps it alive. A reference that is left out can only leak a fiber,
//! and one that is declared wrongly can only end a fiber early: nothing is freed on their word.

use std::iter::successors;
use std::ptr::null;

use super::callers::Links;
use super::frame::Link;
use super::state::state;
use crate::object::{Trace, Tracer};

/// One declaration, in a list that runs down the stack.
pub struct Holding {
    outer: *const Holding,
    owned: *const dyn Trace,
}

/// Runs `body`, which may suspend the fiber. `owned` must be a variable of the caller's own, and not something borrowed.
#[inline(always)]
pub fn holding<R>(owned: &(impl Trace + 'static), body: impl FnOnce() -> R) -> R {
    let holding = Holding { outer: state().holding.get(), owned };
    state().holding.set(&holding);
    let result = body();
    state().holding.set(holding.outer);
    result
}

/// The innermost call and the innermost declaration of one stack.
#[derive(Clone, Copy)]
pub(super) struct Top(*const Link, *const Holding);

impl Top {
    pub const EMPTY: Top = Top(null(), null());

    /// Makes this the top of the running stack, and returns what was.
    pub fn install(self) -> Top {
        Top(state().link.replace(self.0), state().holding.replace(self.1))
    }

    /// # Safety
    ///
    /// The stack must be as it was when `install` returned this.
    pub unsafe fn trace(self, tracer: &mut Tracer) {
        // SAFETY: each link and holding is unchained before it goes out of scope.
        unsafe {
            Links(self.0.as_ref()).filter_map(Link::frame).for_each(|frame| frame.trace_locals(tracer));
            successors(self.1.as_ref(), |holding| holding.outer.as_ref()).for_each(|held| (*held.owned).trace(tracer));
        }
    }
}
