//! The nodes that go one way or another by the truth of a child: `if`, `&&` and `||`.

use super::operand::Operand;
use super::sequence::{Continuation, Rest};
use super::speculation::{Parent, parent};
use crate::object::Lent;
use crate::runtime::code::{Node, Tree};
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;

/// `left && right` or `left || right`.
pub struct ShortCircuit {
    left: Tree,
    right: Tree,
    is_and: bool,
}

impl Node for ShortCircuit {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        let left = self.left.eval(frame)?;
        if left.is_truthy() != self.is_and {
            return Ok(left);
        }
        drop(left);
        self.right.eval(frame)
    }

    fn peek(&self, frame: &Frame) -> Option<Lent> {
        let left = self.left.peek(frame)?;
        if left.is_truthy() == self.is_and { self.right.peek(frame) } else { Some(left) }
    }
}

impl Parent for ShortCircuit {
    #[inline(always)]
    fn child(&self) -> &Tree {
        &self.left
    }

    #[inline(always)]
    fn attempt(&self, frame: &Frame, glance: impl Fn() -> Option<Lent>) -> Option<Result> {
        let left = glance()?;
        Some(if left.is_truthy() == self.is_and { self.right.eval(frame) } else { Ok(left.keep()) })
    }
}

pub fn short_circuit<const IS_AND: bool>(left: Operand, right: Operand) -> Operand {
    let join = |left: Tree, right: Tree, is_and: bool| parent(ShortCircuit { left, right, is_and });
    Operand::Tree(match left.take::<ShortCircuit>() {
        // Grouped from the right, a run of one operator is a chain of tail calls.
        Ok(first) if first.is_and == IS_AND => {
            join(first.left, short_circuit::<IS_AND>(Operand::Tree(first.right), right).into_tree(), IS_AND)
        }
        Ok(first) => join(parent(first), right.into_tree(), IS_AND),
        Err(left) => join(left.into_tree(), right.into_tree(), IS_AND),
    })
}

pub struct Choice {
    condition: Tree,
    then: Rest,
    otherwise: Rest,
    continuation: Continuation,
}

impl Node for Choice {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        let is_true = self.condition.eval(frame)?.is_truthy();
        if is_true { self.then.eval(frame) } else { self.otherwise.eval(frame) }
    }

    fn peek(&self, frame: &Frame) -> Option<Lent> {
        let branch = if self.condition.peek(frame)?.is_truthy() { &self.then } else { &self.otherwise };
        branch.peek_or(frame, Lent::NIL)
    }

    fn continue_with(&self, next: &Tree) -> bool {
        self.continuation.extend([&self.then, &self.otherwise], next);
        true
    }
}

impl Parent for Choice {
    #[inline(always)]
    fn child(&self) -> &Tree {
        &self.condition
    }

    #[inline(always)]
    fn attempt(&self, frame: &Frame, glance: impl Fn() -> Option<Lent>) -> Option<Result> {
        Some(if glance()?.is_truthy() { self.then.eval(frame) } else { self.otherwise.eval(frame) })
    }
}

/// `if`. A condition with `&&` or `||` becomes a chain of choices, so that each test can be fused with its jump.
pub fn choose(condition: Operand, then: Operand, otherwise: Operand) -> Operand {
    match condition.take() {
        Ok(ShortCircuit { left, right, is_and }) => {
            let settled = if is_and { otherwise.share() } else { then.share() };
            let (left, rest) = (Operand::Tree(left), choose(Operand::Tree(right), then, otherwise));
            if is_and { choose(left, rest, settled) } else { choose(left, settled, rest) }
        }
        Err(condition) => {
            let (then, otherwise) = (Rest::of(then), Rest::of(otherwise));
            Operand::Tree(parent(Choice {
                condition: condition.into_tree(),
                then,
                otherwise,
                continuation: Continuation::default(),
            }))
        }
    }
}
