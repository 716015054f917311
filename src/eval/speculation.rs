//! Nodes that replace their own entrance with the quickest one that works.
//!
//! Whether `a.x + b[i]` can be [peeked](Node::peek) at depends on what the operands turn out to be, so such a node simply
//! tries. It has three ways to run:
//!
//! | Way | Handles |
//! | --- | --- |
//! | lean | Its commonest operands alone, such as small integers. With leaves for children it is a few instructions |
//! | peeking | Whatever a peek can |
//! | general | Everything |
//!
//! A way that gives up has changed nothing. It makes the next one the entrance, and goes on there. The slower two try
//! again at least every 256 runs, which bounds the waste and still recovers from a cold cache or a rare operand. A node
//! for which that has never worked in thousands of runs *settles* on the general way, and stops counting.
//!
//! A [`Parent`], such as `if` or an assignment, has a lean way for each type of child, with the child's own inside it.

use std::any::TypeId;
use std::hint::cold_path;

use super::conditions::{Choice, ShortCircuit};
use super::loops::Turn;
use super::operand::{Local, Operand, Outer};
use super::sequence::Rest;
use super::stores::{Assignment, IvarTarget};
use crate::object::Lent;
use crate::runtime::code::{Entrance, Node, Seat, Tree, Way, peek_boxed_float};
use crate::runtime::frame::Frame;
use crate::runtime::overrides::are_operators_pristine;
use crate::runtime::prelude::*;

/// The parents that a node is often under, and is worth compiling into.
#[derive(Clone, Copy)]
pub struct Uses {
    tested: bool,
    assigned: bool,
}

impl Uses {
    pub const NONE: Uses = Uses { tested: false, assigned: false };
    pub const TESTED: Uses = Uses { tested: true, assigned: false };
    pub const ASSIGNED: Uses = Uses { tested: false, assigned: true };
    pub const ANY: Uses = Uses { tested: true, assigned: true };
}

/// A node with a lean peek.
pub trait Lean: Sized {
    const USES: Uses;

    /// Peeks at the value, if the operands are of the commonest kind.
    fn glance(&self, frame: &Frame) -> Option<Lent>;

    /// The entrance for a parent of this type.
    fn fusion(parent: TypeId) -> Option<Entrance> {
        fn offer<P: Parent, C: Lean>(parent: TypeId) -> Option<Entrance> {
            (parent == TypeId::of::<P>()).then(|| Entrance::of::<P>(fused::<P, C>))
        }
        let mut found = None;
        if const { Self::USES.tested } {
            found =
                offer::<Choice, Self>(parent).or(offer::<ShortCircuit, Self>(parent)).or(offer::<Turn, Self>(parent));
        }
        if const { Self::USES.assigned } {
            found = found
                .or(offer::<Assignment<Local>, Self>(parent))
                .or(offer::<Assignment<Outer>, Self>(parent))
                .or(offer::<Assignment<IvarTarget>, Self>(parent));
        }
        found
    }

    /// What [`Node::fused_with`] gives.
    #[inline(always)]
    fn fusion_in(&self, parent: TypeId, frame: &Frame) -> Option<Entrance> {
        Self::fusion(parent).filter(|_| self.glance(frame).is_some())
    }
}

/// The methods of [`Node`] by which a [`Lean`] leaf offers itself to its parent.
macro_rules! fuses_by_glance {
    () => {
        fn fused_with(&self, parent: std::any::TypeId, frame: &Frame) -> Option<$crate::runtime::code::Entrance> {
            self.fusion_in(parent, frame)
        }

        fn may_fuse_with(&self, parent: std::any::TypeId) -> bool {
            Self::fusion(parent).is_some()
        }
    };
}
pub(super) use fuses_by_glance;

/// Whether a slower way should hand over to the lean one, from the next run on.
#[inline(always)]
fn is_retry_due<N>(seat: &Seat<N>) -> bool {
    if !seat.is_due() {
        return false;
    }
    cold_path();
    are_operators_pristine()
}

/// The general way, for a node that has stopped trying any other.
#[inline(never)]
fn settled<N: Node>(seat: Seat<N>, frame: &Frame) -> Result {
    seat.node().eval(frame)
}

/// Makes a slower way the entrance, and runs it.
#[inline(always)]
fn fall_back<N>(seat: Seat<N>, frame: &Frame, way: Way<N>) -> Result {
    seat.switch(way);
    seat.run_again(frame)
}

/// An expression that may be peeked at.
pub trait Speculative: 'static {
    const USES: Uses;
    /// The same for [`Speculative::guess_specially`].
    const SPECIAL_USES: Uses = Uses::NONE;

    /// [`Lean::glance`] if `IS_LEAN`, and otherwise [`Node::peek`].
    fn guess<const IS_LEAN: bool>(&self, frame: &Frame) -> Option<Lent>;

    /// [`Node::peek_float`], for a node that has a better way than through `guess`.
    #[inline(always)]
    fn guess_float(&self, _: &Frame) -> Option<f64> {
        None
    }

    /// Whether the node's operands have been of a second kind that has a lean way, such as floats for `+`.
    fn is_special(&self) -> bool {
        false
    }

    /// That lean way.
    #[inline(always)]
    fn guess_specially(&self, _: &Frame) -> Option<Lent> {
        None
    }

    /// What follows the node, if it is one that can hold that. With any, its `guess` must give up.
    #[inline(always)]
    fn rest(&self) -> Option<&Rest> {
        None
    }

    /// The general way.
    fn perform(&self, frame: &Frame) -> Result;
}

/// The node of a [`Speculative`].
#[repr(transparent)]
struct Trying<T>(T);

pub fn trying(expression: impl Speculative) -> Operand {
    Operand::Tree(Tree::entered_by(Trying(expression), Trying::general))
}

impl<T: Speculative> Trying<T> {
    #[inline(never)]
    fn lean(seat: Seat<Self>, frame: &Frame) -> Result {
        if are_operators_pristine()
            && let Some(value) = seat.node().glance(frame)
        {
            return Ok(value.keep());
        }
        fall_back(seat, frame, Self::peeking)
    }

    #[inline(never)]
    fn peeking(seat: Seat<Self>, frame: &Frame) -> Result {
        if are_operators_pristine()
            && let Some(value) = seat.node().0.guess::<false>(frame)
        {
            if is_retry_due(&seat) {
                seat.switch(Self::lean);
            }
            return Ok(value.keep());
        }
        fall_back(seat, frame, Self::general)
    }

    #[inline(never)]
    fn general(seat: Seat<Self>, frame: &Frame) -> Result {
        if is_retry_due(&seat) { Self::reconsider(seat, frame) } else { settled(seat, frame) }
    }

    #[cold]
    #[inline(never)]
    fn reconsider(seat: Seat<Self>, frame: &Frame) -> Result {
        let is_followed = seat.node().0.rest().is_some_and(|rest| !rest.is_empty());
        let can_peek = seat.node().peek(frame).is_some();
        if seat.has_given_up_after(can_peek) || is_followed {
            seat.switch(settled);
        } else if can_peek {
            seat.switch(Self::lean);
        }
        settled(seat, frame)
    }
}

impl<T: Speculative> Node for Trying<T> {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        let result = self.0.perform(frame);
        match self.0.rest() {
            Some(rest) => rest.after(frame, result?),
            None => result,
        }
    }

    fn continue_with(&self, next: &Tree) -> bool {
        self.0.rest().map(|rest| rest.extend(next)).is_some()
    }

    #[inline(never)]
    fn peek(&self, frame: &Frame) -> Option<Lent> {
        self.0.guess::<false>(frame)
    }

    fn peek_float(&self, frame: &Frame) -> f64 {
        self.0.guess_float(frame).unwrap_or_else(|| peek_boxed_float(self.peek(frame)))
    }

    fn may_fuse_with(&self, parent: TypeId) -> bool {
        Self::fusion(parent).or(Special::<T>::fusion(parent)).is_some()
    }

    fn fused_with(&self, parent: TypeId, frame: &Frame) -> Option<Entrance> {
        match self.0.is_special() {
            true => Special::<T>::fusion(parent).filter(|_| self.0.guess_specially(frame).is_some()),
            false => self.fusion_in(parent, frame),
        }
    }
}

/// How a parent sees a [`Trying`] that [is special](Speculative::is_special).
#[repr(transparent)]
struct Special<T>(Trying<T>);

impl<T: Speculative> Lean for Special<T> {
    const USES: Uses = T::SPECIAL_USES;

    #[inline(always)]
    fn glance(&self, frame: &Frame) -> Option<Lent> {
        self.0.0.guess_specially(frame)
    }
}

impl<T: Speculative> Lean for Trying<T> {
    const USES: Uses = T::USES;

    #[inline(always)]
    fn glance(&self, frame: &Frame) -> Option<Lent> {
        self.0.guess::<true>(frame)
    }
}

/// A node with an effect, which has a lean way beside its general one.
pub trait Eager: Node + Sized {
    /// Does the node's work, or gives `None` and changes nothing. The operators are pristine.
    fn attempt(&self, frame: &Frame) -> Option<Result>;
}

pub fn eager<N: Eager>(node: N) -> Operand {
    #[inline(never)]
    fn lean<N: Eager>(seat: Seat<N>, frame: &Frame) -> Result {
        if are_operators_pristine()
            && let Some(result) = seat.node().attempt(frame)
        {
            return result;
        }
        fall_back(seat, frame, general)
    }

    #[inline(never)]
    fn general<N: Eager>(seat: Seat<N>, frame: &Frame) -> Result {
        if is_retry_due(&seat) {
            seat.switch(lean::<N>);
        }
        seat.node().eval(frame)
    }

    Operand::Tree(Tree::entered_by(node, general::<N>))
}

/// A node that starts by evaluating one child, and can take that child's lean way into its own.
pub trait Parent: Node + Sized {
    fn child(&self) -> &Tree;

    /// Does the node's work with what `glance` gives for the child. If that is `None`, the general way takes over.
    fn attempt(&self, frame: &Frame, glance: impl Fn() -> Option<Lent>) -> Option<Result>;
}

pub fn parent<P: Parent>(node: P) -> Tree {
    if node.child().may_fuse_with(TypeId::of::<P>()) { Tree::entered_by(node, unfused) } else { Tree::new(node) }
}

#[inline(never)]
fn fused<P: Parent, C: Lean>(seat: Seat<P>, frame: &Frame) -> Result {
    // SAFETY: this entrance came from the child itself, for its own type or a transparent wrapper of it.
    let child = unsafe { seat.node().child().assume::<C>() };
    let attempt = seat.node().attempt(
        frame,
        #[inline(always)]
        || if are_operators_pristine() { child.glance(frame) } else { None },
    );
    if let Some(result) = attempt {
        return result;
    }
    fall_back(seat, frame, unfused)
}

#[inline(never)]
fn unfused<P: Parent>(seat: Seat<P>, frame: &Frame) -> Result {
    if is_retry_due(&seat) { try_fusing(seat, frame) } else { settled(seat, frame) }
}

#[cold]
#[inline(never)]
fn try_fusing<P: Parent>(seat: Seat<P>, frame: &Frame) -> Result {
    let entrance = seat.node().child().fused_with(TypeId::of::<P>(), frame);
    if seat.has_given_up_after(entrance.is_some()) {
        seat.switch(settled);
    } else if let Some(entrance) = entrance {
        // SAFETY: it is for a `P` with this child.
        unsafe { seat.switch_unchecked(entrance) };
    }
    settled(seat, frame)
}
