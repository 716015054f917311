//! Local variables as native code reaches them: by name, and the two hidden ones that hold `$~` and `$_`.
//!
//! Those two belong to the method, and its blocks share them. But a thread or a fiber has its own in place of those of the
//! method that its block is written in, or workers would read each other's matches.

use std::cell::Cell;
use std::mem::ManuallyDrop;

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

/// The hidden variables, in the order of their slots.
#[derive(Clone, Copy)]
enum Special {
    LastMatch,
    LastLine,
}

/// What the running stack has in place of one method's hidden variables.
#[derive(Default)]
pub(super) struct StandIns {
    /// The address of the locals that hold the originals.
    originals: usize,
    values: [Value; 2],
}

thread_local! {
    static ORIGINALS: Cell<usize> = const { Cell::new(0) };
    static STAND_INS: ManuallyDrop<[Slot<Value>; 2]> = const { ManuallyDrop::new([Slot::NIL; 2]) };
}

impl StandIns {
    /// Makes these the running stack's, and gives those that were.
    pub(super) fn install(self) -> StandIns {
        let [last_match, last_line] = self.values;
        let values = STAND_INS.with(|slots| [slots[0].replace(last_match), slots[1].replace(last_line)]);
        StandIns { originals: ORIGINALS.replace(self.originals), values }
    }
}

/// Runs the block of a thread or a fiber.
pub fn run_as_root(body: &Proc, args: &Args) -> Result {
    let holder = body.block().ruby_code().and_then(|(_, frame)| frame.special_holder());
    StandIns { originals: holder.map_or(0, |holder| holder.frame.locals_address()), ..StandIns::default() }.install();
    let result = body.block().call_with(args);
    StandIns::default().install();
    result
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

    /// The first of the hidden variables. Code that never mentions them has none.
    #[inline]
    fn special_holder(&self) -> Option<Variable<'_>> {
        self.enclosing().find_map(|frame| Some(Variable { frame, slot: frame.code().match_slot? }))
    }

    #[inline]
    fn special(&self, which: Special) -> Value {
        match self.special_holder() {
            None => NIL,
            Some(first) if first.frame.locals_address() == ORIGINALS.get() => {
                STAND_INS.with(|slots| slots[which as usize].get())
            }
            Some(first) => Variable { slot: first.slot + which as u32, ..first }.get(),
        }
    }

    #[inline]
    fn set_special(&self, which: Special, value: Value) {
        match self.special_holder() {
            None => {}
            Some(first) if first.frame.locals_address() == ORIGINALS.get() => {
                STAND_INS.with(|slots| slots[which as usize].set(value))
            }
            Some(first) => Variable { slot: first.slot + which as u32, ..first }.set(value),
        }
    }

    /// Whether this code can read `$~`. If not, there is no need to make a MatchData for it.
    #[inline]
    pub fn wants_last_match(&self) -> bool {
        self.special_holder().is_some()
    }

    /// Sets the `$~` that this frame sees, if its code can read it.
    pub fn set_last_match(&self, value: Value) {
        self.set_special(Special::LastMatch, value);
    }
}

/// Whether the calling code can read `$~`.
#[inline]
pub fn wants_last_match() -> bool {
    with_caller(Frame::wants_last_match) == Some(true)
}

/// The calling code's `$~`.
pub fn last_match() -> Value {
    with_caller(|frame| frame.special(Special::LastMatch)).into()
}

pub fn set_last_match(value: impl Into<Value>) {
    with_caller(|frame| frame.set_last_match(value.into()));
}

/// The calling code's `$_`.
pub fn last_line() -> Value {
    with_caller(|frame| frame.special(Special::LastLine)).into()
}

pub fn set_last_line(value: Value) {
    with_caller(|frame| frame.set_special(Special::LastLine, value));
}
