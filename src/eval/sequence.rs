//! Statements that run one after another.

use super::operand::{Operand, literal};
use super::slots::Slots;
use crate::object::Lent;
use crate::runtime::code::{Node, Seat, Tree, Way};
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;

/// A statement, with the local variable that its value goes to. An assignment to one thus needs no node of its own.
pub struct Step {
    pub value: Tree,
    pub slot: Option<u32>,
}

impl Node for Step {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        let value = self.value.eval(frame)?;
        if let Some(slot) = self.slot {
            frame.set_local(slot, value);
        }
        Ok(NIL)
    }

    #[inline(always)]
    fn peek(&self, frame: &Frame) -> Option<Lent> {
        let value = self.value.peek(frame)?;
        self.slot.map_or(Some(()), |slot| frame.set_peeked_local(slot, value)).map(|()| Lent::NIL)
    }
}

struct Sequence {
    steps: Box<[Step]>,
    last: Operand,
}

impl Sequence {
    /// The entrance for exactly `N` steps, which gives each a call site that the processor predicts on its own.
    fn unrolled<const N: usize>(seat: Seat<Sequence>, frame: &Frame) -> Result {
        let Sequence { steps, last } = seat.node();
        // SAFETY: `sequence` chose this entrance by the number of steps.
        for step in unsafe { &*steps.as_ptr().cast::<[Step; N]>() } {
            step.eval(frame)?;
        }
        last.eval(frame)
    }
}

impl Node for Sequence {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        for step in &self.steps {
            step.eval(frame)?;
        }
        self.last.eval(frame)
    }

    fn peek(&self, frame: &Frame) -> Option<Lent> {
        for step in &self.steps {
            step.peek(frame)?;
        }
        self.last.peek(frame)
    }
}

fn step(statement: Operand) -> Option<Step> {
    match statement.take() {
        Ok(step) => Some(step),
        Err(Operand::Tree(value)) => Some(Step { value, slot: None }),
        Err(_) => None,
    }
}

/// Evaluates each statement, and gives the value of the last.
pub fn sequence(mut statements: Vec<Operand>) -> Operand {
    let is_alone = statements.len() == 1;
    let last = statements.pop_if(|last| is_alone || !last.is::<Step>()).unwrap_or(literal(NIL));
    let steps: Box<[Step]> = statements.into_iter().filter_map(step).collect();
    let way: Way<Sequence> = match steps.len() {
        0 => return last,
        1 => Sequence::unrolled::<1>,
        2 => Sequence::unrolled::<2>,
        3 => Sequence::unrolled::<3>,
        4 => Sequence::unrolled::<4>,
        5 => Sequence::unrolled::<5>,
        6 => Sequence::unrolled::<6>,
        _ => |seat, frame| seat.node().eval(frame),
    };
    Operand::Tree(Tree::entered_by(Sequence { steps, last }, way))
}

/// The statements of a body whose value is not wanted, for a parent that runs them itself.
pub fn into_steps(body: Operand) -> Box<[Step]> {
    match body.take() {
        Ok(Sequence { steps, last }) => steps.into_iter().chain(step(last)).collect(),
        Err(only) => step(only).into_iter().collect(),
    }
}
