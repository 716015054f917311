//! Local variables as native code reaches them: by name, and the hidden one that holds `$~`.

use super::callers::with_caller;
use super::frame::Frame;
use super::prelude::*;

/// A slot that a frame is known to have.
#[derive(Clone, Copy)]
pub struct Variable<'a> {
    pub(super) frame: &'a Frame,
    pub(super) slot: u32,
}

impl Variable<'_> {
    pub fn get(self) -> Value {
        // SAFETY: the slot came from the frame's own code, and the loan is kept at once.
        unsafe { self.frame.peek_local_unchecked(self.slot) }.keep()
    }

    pub fn set(self, value: Value) {
        // SAFETY: the slot came from the frame's own code. A frame that a peek made never reaches native code.
        unsafe { self.frame.set_local_unchecked(self.slot, value) }
    }
}

impl Frame {
    /// The frame's own variables, hidden ones included.
    pub fn variables(&self) -> impl Iterator<Item = (Sym, Variable<'_>)> {
        self.code().locals.iter().zip(0..).map(|(&name, slot)| (name, Variable { frame: self, slot }))
    }

    /// The variable that this code sees by `name`.
    pub fn find_local(&self, name: Sym) -> Option<Variable<'_>> {
        self.enclosing().flat_map(Frame::variables).find(|&(known, _)| known == name).map(|(_, variable)| variable)
    }

    pub fn named_local(&self, name: Sym) -> Option<Value> {
        self.find_local(name).map(Variable::get)
    }

    #[inline]
    fn match_holder(&self) -> Option<Variable<'_>> {
        self.enclosing().find_map(|frame| Some(Variable { frame, slot: frame.code().match_slot? }))
    }

    /// Whether this code can read `$~`. If not, there is no need to make a MatchData for it.
    #[inline]
    pub fn wants_last_match(&self) -> bool {
        self.match_holder().is_some()
    }

    /// Sets the `$~` that this frame sees, if its code can read it.
    pub fn set_last_match(&self, value: Value) {
        if let Some(holder) = self.match_holder() {
            holder.set(value);
        }
    }
}

/// Whether the calling code can read `$~`.
#[inline]
pub fn wants_last_match() -> bool {
    with_caller(Frame::wants_last_match) == Some(true)
}

/// The calling code's `$~`.
pub fn last_match() -> Value {
    with_caller(|frame| frame.match_holder().map(Variable::get)).flatten().into()
}

pub fn set_last_match(value: impl Into<Value>) {
    with_caller(|frame| frame.set_last_match(value.into()));
}
