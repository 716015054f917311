//! `<`, `==` and the other comparison operators, which all share one kind of node.

use std::cmp::Ordering;

use super::call_site::Site;
use super::operand::{Ivar, Operand, trying, with_type};
use super::operators::{MakeBinary, are_integers, as_floats, number_keeps};
use super::speculation::{Pause, Speculative};
use crate::object::Lent;
use crate::runtime::code::Node;
use crate::runtime::comparison::quick_equal;
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;

const COMPARISONS: Methods = Methods::EQUALITY.and(Methods::ORDER);

/// A bit each for less, equal and greater, set if the comparison then holds.
#[derive(Clone, Copy, PartialEq)]
struct Outcomes(u8);

impl Outcomes {
    const EQUAL: Outcomes = Outcomes(0b010);
    const UNEQUAL: Outcomes = Outcomes(0b101);

    fn of(name: Sym) -> Option<Outcomes> {
        Some(match name.bytes() {
            b"<" => Outcomes(0b001),
            b"<=" => Outcomes(0b011),
            b"==" => Outcomes::EQUAL,
            b"!=" => Outcomes::UNEQUAL,
            b">=" => Outcomes(0b110),
            b">" => Outcomes(0b100),
            _ => return None,
        })
    }

    #[inline(always)]
    fn include(self, order: Ordering) -> bool {
        u32::from(self.0) >> (order as i32 + 1) & 1 == 1
    }

    /// The answer for operands that have no order, if this is `==` or `!=`.
    #[inline(always)]
    fn given_equality(self, are_equal: bool) -> Option<bool> {
        matches!(self, Outcomes::EQUAL | Outcomes::UNEQUAL).then_some(are_equal == (self == Outcomes::EQUAL))
    }
}

struct Relation {
    site: Site,
    pause: Pause,
    outcomes: Outcomes,
}

impl Relation {
    #[inline(always)]
    fn of_floats(&self, (left, right): (f64, f64)) -> Option<bool> {
        left.partial_cmp(&right).map(|order| self.outcomes.include(order))
    }

    #[inline(never)]
    fn peek_other(&self, frame: &Frame, left: Lent, right: Lent) -> Option<Lent> {
        match as_floats(&left, &right) {
            Some(floats) => self.of_floats(floats).map(Lent::of_bool),
            None if left.as_int().is_some() && right.is_equal_only_to_itself() => {
                self.outcomes.given_equality(false).map(Lent::of_bool)
            }
            None => self.site.peek(frame, left, [right]),
        }
    }

    #[inline(never)]
    fn apply(&self, frame: &Frame, left: Value, right: Value) -> Result {
        let answer = if are_integers(&left, &right) {
            let order = left.tagged().cmp(&right.tagged());
            Builtin::Integer.keeps(COMPARISONS).then(|| self.outcomes.include(order))
        } else if let Some(floats) = as_floats(&left, &right) {
            self.of_floats(floats).filter(|_| number_keeps(&left, COMPARISONS))
        } else {
            self.outcomes.given_equality(true).and_then(|wanted| Some(quick_equal(&left, &right)? == wanted))
        };
        match answer {
            Some(answer) => Ok(answer.into()),
            None => self.site.call_operator(frame, left, [right]),
        }
    }
}

pub struct Comparison<L, R> {
    left: L,
    right: R,
    relation: Relation,
}

impl<L: Node, R: Node> Speculative for Comparison<L, R> {
    #[inline(always)]
    fn pause(&self) -> &Pause {
        &self.relation.pause
    }

    #[inline(always)]
    fn guess(&self, frame: &Frame) -> Option<Lent> {
        let (left, right) = (self.left.peek(frame)?, self.right.peek(frame)?);
        let outcomes = self.relation.outcomes;
        if are_integers(&left, &right) {
            Some(Lent::of_bool(outcomes.include(left.tagged().cmp(&right.tagged()))))
        } else if let (Some(left), Some(right)) = (left.as_immediate_float(), right.as_immediate_float()) {
            self.relation.of_floats((left, right)).map(Lent::of_bool)
        } else if left.is_equal_only_to_itself()
            && let Some(answer) = outcomes.given_equality(left.is(&right))
        {
            Some(Lent::of_bool(answer))
        } else {
            std::hint::cold_path();
            self.relation.peek_other(frame, left, right)
        }
    }

    #[inline(never)]
    fn perform(&self, frame: &Frame) -> Result {
        self.relation.apply(frame, self.left.eval(frame)?, self.right.eval(frame)?)
    }
}

pub fn comparison(name: Sym) -> Option<MakeBinary> {
    Outcomes::of(name)?;
    Some(|left, right, site: Site| {
        let outcomes = Outcomes::of(site.name).unwrap_or(Outcomes::EQUAL);
        let relation = Relation { site, pause: Pause::default(), outcomes };
        with_type!(left: [Local, Ivar] => with_type!(right: [Local; Literal] => {
            trying(Comparison { left, right, relation })
        }))
    })
}
