//! Resolved code: the body of a method, block, class or script, ready to run.

use std::any::{Any, TypeId};
use std::rc::Rc;

use super::frame::Frame;
use super::parameters::Signature;
use super::prelude::*;
use super::source::{Position, Source};
pub use super::tree::{Entrance, Seat, Tree, Way};
use super::watch::Probe;
use crate::object::Lent;
use crate::syntax::ast::Span;

/// One node of the tree that the evaluator walks.
pub trait Node: Any {
    /// Evaluates the node in the way that suits any values.
    fn eval(&self, frame: &Frame) -> Result
    where
        Self: Sized;

    /// The value, if it can be had with no effect, no allocation and no error, given that the operators are pristine.
    ///
    /// Nothing can be freed meanwhile, so a peek takes no counts, and even a method that it enters gets no real call.
    #[inline(always)]
    fn peek(&self, _: &Frame) -> Option<Lent> {
        None
    }

    /// The same for a Float. Failure is NaN, which passes through arithmetic without a test at each step.
    #[inline(always)]
    fn peek_float(&self, frame: &Frame) -> f64 {
        peek_boxed_float(self.peek(frame))
    }

    /// Has the node drop its value and go on to `next`, if it can. Only the resolver may ask, before the code runs.
    fn continue_with(&self, _next: &Tree) -> bool {
        false
    }

    /// An entrance for a parent of this type, which does the usual work of both nodes in one function. There is none if
    /// it would give up in this frame. The operators must be pristine.
    fn fused_with(&self, _parent: TypeId, _: &Frame) -> Option<Entrance> {
        None
    }

    /// Whether there can ever be such an entrance.
    fn may_fuse_with(&self, _parent: TypeId) -> bool {
        false
    }
}

#[inline(always)]
pub fn peek_boxed_float(peeked: Option<Lent>) -> f64 {
    peeked.and_then(|value| value.as_float()).unwrap_or(f64::NAN)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CodeKind {
    Script,
    ClassBody,
    Method,
    /// A block, with how many blocks deep it is.
    Block {
        depth: u16,
    },
    Eval,
}

/// A tree that belongs to a [`Code`]. Its nodes use slots and outer frames without checking that they exist, so only
/// `unsafe` code can put one in or get it out.
pub struct Sealed(Tree);

impl Sealed {
    /// # Safety
    ///
    /// The tree must go in a `Gc<Code>` whose other fields describe the slots that it was resolved against.
    pub unsafe fn new(tree: Tree) -> Sealed {
        Sealed(tree)
    }

    /// # Safety
    ///
    /// The tree must only be given frames of its own code.
    #[inline(always)]
    pub unsafe fn open(&self) -> &Tree {
        &self.0
    }
}

/// What each call reads comes first, so that it shares a line of the processor's cache.
#[repr(C)]
pub struct Code {
    pub body: Sealed,
    /// The header of a method, or the whole of a block.
    pub span: Span,
    pub slot_count: u32,
    /// Bit `n` is set if `n` arguments can go straight into the first slots, and any other parameter has nil for its default.
    pub plain_counts: u32,
    /// The only such number, if the parameters are all required ones.
    pub plain_arity: Option<u8>,
    /// Bit `n` is set if [`Frame::run_in_place`] can take `n` positional arguments.
    pub direct_counts: u8,
    pub signature: Signature,
    /// The name of the variable in each slot. The parameters come first, in the order of their kinds.
    pub locals: Box<[Sym]>,
    /// The slot that holds `$~`, before that of `$_`. Code that mentions neither has none, and is spared making a MatchData.
    pub match_slot: Option<u32>,
    /// Whether a method can do anything with a block.
    pub uses_block: bool,
    pub kind: CodeKind,
    /// The name of the method or other body that this code is, or is inside.
    pub label: Sym,
    pub source: Rc<Source>,
    /// Where its text ends.
    pub end: u32,
    pub probes: Box<[Probe]>,
}

// The values in a tree are literals, which cannot lead back to it.
payload!(Code as "code" {});

impl Code {
    #[inline(always)]
    pub fn takes_plainly(&self, count: usize) -> bool {
        count < u32::BITS as usize && self.plain_counts >> count & 1 == 1
    }

    pub fn position(&self) -> Position {
        Position { source: self.source.clone(), offset: self.span.start }
    }
}
