//! Statements that run one after another.

use super::operand::{Operand, literal, tree};
use super::resolver::fixed;
use super::slots::Slots;
use crate::object::Lent;
use crate::runtime::code::{Node, Tree};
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

struct Sequence<S> {
    steps: S,
    last: Operand,
}

impl<S: AsRef<[Step]> + 'static> Node for Sequence<S> {
    #[inline(never)]
    fn eval(&self, frame: &Frame) -> Result {
        for step in self.steps.as_ref() {
            step.eval(frame)?;
        }
        self.last.eval(frame)
    }

    #[inline(never)]
    fn peek(&self, frame: &Frame) -> Option<Lent> {
        for step in self.steps.as_ref() {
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
    let steps: Vec<Step> = statements.into_iter().filter_map(step).collect();
    // A short sequence is unrolled, which gives each step a call site that the processor predicts on its own.
    match steps.len() {
        0 => last,
        1 => tree(Sequence { steps: fixed::<_, 1>(steps), last }),
        2 => tree(Sequence { steps: fixed::<_, 2>(steps), last }),
        3 => tree(Sequence { steps: fixed::<_, 3>(steps), last }),
        4 => tree(Sequence { steps: fixed::<_, 4>(steps), last }),
        5 => tree(Sequence { steps: fixed::<_, 5>(steps), last }),
        6 => tree(Sequence { steps: fixed::<_, 6>(steps), last }),
        _ => tree(Sequence { steps, last }),
    }
}
