//! The conditions of `if` and `while`. The commonest ones are tested inside the node that branches on them.

use super::comparisons::Comparison;
use super::operand::{Literal, Local, Operand, tree, with_type};
use super::speculation::Trying;
use crate::object::Lent;
use crate::runtime::code::{Node, Tree};
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;

/// A node that branches, which is built once the type of its condition is known.
pub trait Branching: Sized {
    fn build(self, condition: impl Node) -> Operand;

    fn on(self, condition: Operand) -> Operand {
        type Compared<R> = Trying<Comparison<Local, R>>;
        with_type!(condition: [Local, Compared<Local>, Compared<Literal>, Compared<Tree>] => self.build(condition))
    }
}

/// `left && right` when `IS_AND`, and otherwise `left || right`.
struct ShortCircuit<L, const IS_AND: bool> {
    left: L,
    right: Tree,
}

impl<L: Node, const IS_AND: bool> Node for ShortCircuit<L, IS_AND> {
    fn eval(&self, frame: &Frame) -> Result {
        let left = self.left.eval(frame)?;
        if left.is_truthy() != IS_AND {
            return Ok(left);
        }
        drop(left);
        self.right.eval(frame)
    }

    fn test(&self, frame: &Frame) -> Result<bool> {
        if self.left.test(frame)? == IS_AND { self.right.test(frame) } else { Ok(!IS_AND) }
    }

    fn peek(&self, frame: &Frame) -> Option<Lent> {
        let left = self.left.peek(frame)?;
        if left.is_truthy() == IS_AND { self.right.peek(frame) } else { Some(left) }
    }
}

pub fn short_circuit<const IS_AND: bool>(left: Operand, right: Operand) -> Operand {
    with_type!(left: [Local] => tree(ShortCircuit::<_, IS_AND> { left, right: right.into_tree() }))
}

/// The two branches of an `if`.
pub struct Branches(pub Operand, pub Operand);

struct Choice<C> {
    condition: C,
    then: Operand,
    otherwise: Operand,
}

impl<C: Node> Node for Choice<C> {
    #[inline(never)]
    fn eval(&self, frame: &Frame) -> Result {
        if self.condition.test(frame)? { self.then.eval(frame) } else { self.otherwise.eval(frame) }
    }

    #[inline(never)]
    fn peek(&self, frame: &Frame) -> Option<Lent> {
        if self.condition.peek(frame)?.is_truthy() { self.then.peek(frame) } else { self.otherwise.peek(frame) }
    }
}

impl Branching for Branches {
    fn build(self, condition: impl Node) -> Operand {
        tree(Choice { condition, then: self.0, otherwise: self.1 })
    }
}
