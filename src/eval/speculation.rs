//! Nodes that try a [peek](Node::peek) before they do their work in full.
//!
//! Whether `a.x + b[i]` can be peeked at depends on what the operands turn out to be, so such a node simply tries. A
//! peek that fails has changed nothing, and the node starts again the general way. It then makes no more attempts for a
//! while, which bounds the waste and still lets it recover from a cold cache or a rare operand.

use std::cell::Cell;
use std::hint::cold_path;

use crate::object::Lent;
use crate::runtime::code::{Node, peek_boxed_float};
use crate::runtime::frame::Frame;
use crate::runtime::overrides::are_operators_pristine;
use crate::runtime::prelude::*;

/// How many more times a node goes the general way before its next attempt.
pub struct Pause(Cell<u8>);

impl Default for Pause {
    /// The first run fills the caches that a peek needs.
    fn default() -> Pause {
        Pause(Cell::new(1))
    }
}

impl Pause {
    #[inline(always)]
    pub fn attempt<T>(&self, peek: impl FnOnce() -> Option<T>) -> Option<T> {
        if self.0.get() == 0
            && are_operators_pristine()
            && let Some(answer) = peek()
        {
            return Some(answer);
        }
        cold_path();
        // From zero, this starts the longest pause.
        self.0.update(|runs| runs.wrapping_sub(1));
        None
    }
}

pub trait Speculative: 'static {
    /// Whether the node is often a condition, and so worth a `test` of its own.
    const IS_CONDITION: bool = true;

    fn pause(&self) -> &Pause;

    /// [`Node::peek`]
    fn guess(&self, frame: &Frame) -> Option<Lent>;

    /// [`Node::peek_float`], for a node that has a better way than through `guess`.
    #[inline(always)]
    fn guess_float(&self, _: &Frame) -> Option<f64> {
        None
    }

    /// The general way. Keep it out of line, so that the attempt needs few registers.
    fn perform(&self, frame: &Frame) -> Result;
}

/// The node of a [`Speculative`].
pub struct Trying<T>(pub T);

impl<T: Speculative> Node for Trying<T> {
    #[inline(never)]
    fn eval(&self, frame: &Frame) -> Result {
        match self.0.pause().attempt(
            #[inline(always)]
            || self.0.guess(frame),
        ) {
            Some(value) => Ok(value.keep()),
            None => self.0.perform(frame),
        }
    }

    #[inline(always)]
    fn test(&self, frame: &Frame) -> Result<bool> {
        if !T::IS_CONDITION {
            return truth(self.eval(frame));
        }
        match self.0.pause().attempt(
            #[inline(always)]
            || self.0.guess(frame),
        ) {
            Some(value) => Ok(value.is_truthy()),
            None => truth(self.0.perform(frame)),
        }
    }

    #[inline(never)]
    fn peek(&self, frame: &Frame) -> Option<Lent> {
        self.0.guess(frame)
    }

    fn peek_float(&self, frame: &Frame) -> f64 {
        self.0.guess_float(frame).unwrap_or_else(|| peek_boxed_float(self.peek(frame)))
    }
}

#[inline(always)]
fn truth(result: Result) -> Result<bool> {
    result.map(|value| value.is_truthy())
}
