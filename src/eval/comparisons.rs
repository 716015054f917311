//! `<`, `==` and the other comparison operators, which all share one kind of node.

use std::cell::Cell;
use std::cmp::Ordering;

use super::call_site::Site;
use super::constants::Lexical;
use super::operand::{Ivar, Operand, Outer, with_type};
use super::operators::{MakeBinary, are_integers, as_floats, number_keeps};
use super::speculation::{Speculative, Uses, trying};
use crate::object::Lent;
use crate::runtime::code::Node;
use crate::runtime::comparison::quick_equal;
use crate::runtime::frame::Frame;
use crate::runtime::method::Method;
use crate::runtime::overrides::are_operators_pristine;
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
    outcomes: Outcomes,
    /// The version of a class for which this operator is known to go by identity.
    identity_version: Cell<u64>,
}

impl Relation {
    #[inline(always)]
    fn of_floats(&self, (left, right): (f64, f64)) -> Option<bool> {
        left.partial_cmp(&right).map(|order| self.outcomes.include(order))
    }

    #[inline(always)]
    fn of_strings(&self, left: &Value, right: &Value) -> Option<bool> {
        let (left, right) = (left.plain::<Str>(Builtin::String, Methods::EQUALITY)?, right.cast()?);
        self.outcomes.given_equality(true).map(|wanted| left.same_text(right) == wanted)
    }

    /// Whether `left` has no rule for this operator but identity.
    #[inline(always)]
    fn goes_by_identity(&self, left: &Value) -> bool {
        left.is_equal_only_to_itself() || left.is_heap() && left.class_version() == self.identity_version.get()
    }

    /// Takes note if the method that was called for `left` is BasicObject's, and so is any `==` behind it.
    fn note_method(&self, left: &Value) {
        let is_basic = |method: Option<Gc<Method>>, name: &str| {
            method.is_some_and(|method| method.is_builtin(Builtin::BasicObject, name))
        };
        let method = || self.site.cache.find(left);
        let is_identity = match self.outcomes {
            Outcomes::EQUAL => is_basic(method(), "=="),
            Outcomes::UNEQUAL => is_basic(method(), "!=") && is_basic(left.find_method(sym!("==")), "=="),
            _ => false,
        };
        if is_identity {
            self.identity_version.set(left.class_version());
        }
    }

    #[inline(never)]
    fn peek_other(&self, frame: &Frame, left: Lent, right: Lent) -> Option<Lent> {
        if let Some(answer) = self.of_strings(&left, &right) {
            return Some(Lent::of_bool(answer));
        }
        match as_floats(&left, &right) {
            Some(floats) => self.of_floats(floats).map(Lent::of_bool),
            None if left.as_int().is_some() && right.is_equal_only_to_itself() => {
                self.outcomes.given_equality(false).map(Lent::of_bool)
            }
            None => self.site.peek(frame, left, [right]).inspect(|_| self.note_method(&left)),
        }
    }

    #[inline(never)]
    fn apply(&self, frame: &Frame, left: Value, right: Value) -> Result {
        let answer = if are_integers(&left, &right) {
            let order = left.tagged().cmp(&right.tagged());
            Builtin::Integer.keeps(COMPARISONS).then(|| self.outcomes.include(order))
        } else if let Some(answer) = self.of_strings(&left, &right) {
            Some(answer)
        } else if let Some(floats) = as_floats(&left, &right) {
            self.of_floats(floats).filter(|_| number_keeps(&left, COMPARISONS))
        } else if left.is_heap() && self.goes_by_identity(&left) && are_operators_pristine() {
            self.outcomes.given_equality(left.is(&right))
        } else {
            self.outcomes.given_equality(true).and_then(|wanted| Some(quick_equal(&left, &right)? == wanted))
        };
        match answer {
            Some(answer) => Ok(answer.into()),
            None => {
                self.note_method(&left);
                self.site.call_operator(frame, left, [right])
            }
        }
    }
}

struct Comparison<L, R> {
    left: L,
    right: R,
    relation: Relation,
}

impl<L: Node, R: Node> Speculative for Comparison<L, R> {
    const USES: Uses = Uses::TESTED;

    #[inline(always)]
    fn guess<const IS_LEAN: bool>(&self, frame: &Frame) -> Option<Lent> {
        let (left, right) = (self.left.peek(frame)?, self.right.peek(frame)?);
        let outcomes = self.relation.outcomes;
        if are_integers(&left, &right) {
            Some(Lent::of_bool(outcomes.include(left.tagged().cmp(&right.tagged()))))
        } else if let (Some(left), Some(right)) = (left.as_immediate_float(), right.as_immediate_float()) {
            self.relation.of_floats((left, right)).map(Lent::of_bool)
        } else if self.relation.goes_by_identity(&left)
            && let Some(answer) = outcomes.given_equality(left.is(&right))
        {
            Some(Lent::of_bool(answer))
        } else if IS_LEAN {
            None
        } else {
            std::hint::cold_path();
            self.relation.peek_other(frame, left, right)
        }
    }

    #[inline(always)]
    fn perform(&self, frame: &Frame) -> Result {
        self.relation.apply(frame, self.left.eval(frame)?, self.right.eval(frame)?)
    }
}

pub fn comparison(name: Sym) -> Option<MakeBinary> {
    Outcomes::of(name)?;
    Some(|left, right, site: Site| {
        let outcomes = Outcomes::of(site.name).unwrap_or(Outcomes::EQUAL);
        let relation = Relation { site, outcomes, identity_version: Cell::new(0) };
        with_type!(left: [Local, Ivar, Outer, Lexical] => with_type!(right: [Local; Literal, Ivar, Outer, Lexical] => {
            trying(Comparison { left, right, relation })
        }))
    })
}
