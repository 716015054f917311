//! Arithmetic and bitwise operators.
//!
//! Each has a fast path for built-in operands, which applies only while their operators are the native ones. Anything else becomes
//! an ordinary call. A node is generic over its operator and its operands, so `i + 1` is one node with no inner calls.

use std::cell::Cell;
use std::marker::PhantomData;

use super::call_site::Site;
use super::operand::{Ivar, Operand, Outer, with_type};
use super::speculation::{Speculative, Uses, trying};
use crate::object::Lent;
use crate::runtime::code::Node;
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;

trait Operation: 'static {
    /// The operation on floats, which must give NaN if either is NaN.
    const FLOATS: Option<fn(f64, f64) -> f64>;
    /// Whether the operator appends to an array.
    const APPENDS: bool = false;

    /// The result for the words of two small integers, if it is small too.
    fn integers(left: i64, right: i64) -> Option<Lent>;
}

macro_rules! operation {
    ($name:ident, |$left:ident, $right:ident| $integers:expr, $floats:expr $(; $more:item)?) => {
        struct $name;

        impl Operation for $name {
            const FLOATS: Option<fn(f64, f64) -> f64> = $floats;
            $($more)?

            #[inline(always)]
            fn integers($left: i64, $right: i64) -> Option<Lent> {
                $integers
            }
        }
    };
}

operation!(Add, |a, b| a.checked_add(b - 1).map(Lent::from_tagged), Some(|a, b| a + b));
operation!(Subtract, |a, b| a.checked_sub(b).map(Lent::from_tagged), Some(|a, b| a - b));
operation!(Multiply, |a, b| (a >> 1).checked_mul(b - 1).map(Lent::from_tagged), Some(|a, b| a * b));
operation!(Divide, |a, b| Lent::of_int((a >> 1).div_euclid(positive(b)?)), Some(|a, b| a / b));
operation!(Modulo, |a, b| Lent::of_int((a >> 1).rem_euclid(positive(b)?)), None);
operation!(BitAnd, |a, b| Some(Lent::from_tagged(a & b)), None);
operation!(BitOr, |a, b| Some(Lent::from_tagged(a | b)), None);
operation!(BitXor, |a, b| Some(Lent::from_tagged(a ^ b)), None);
operation!(ShiftRight, |a, b| (b >= 0).then(|| Lent::from_tagged(a >> (b >> 1).min(63))), None);
operation!(ShiftLeft, |a, b| shift_left(a - 1, b >> 1).map(Lent::from_tagged), None; const APPENDS: bool = true;);

#[inline(always)]
fn positive(word: i64) -> Option<i64> {
    Some(word >> 1).filter(|&integer| integer > 0)
}

#[inline(always)]
fn shift_left(bits: i64, count: i64) -> Option<i64> {
    ((0..63).contains(&count) && (bits << count) >> count == bits).then(|| bits << count)
}

#[inline(always)]
pub fn are_integers(left: &Value, right: &Value) -> bool {
    left.bits() & right.bits() & 1 == 1
}

/// Both operands as floats, if one is a float and the other a float or an integer that converts exactly.
#[inline(always)]
pub fn as_floats(left: &Value, right: &Value) -> Option<(f64, f64)> {
    const MAX_EXACT: u64 = 1 << f64::MANTISSA_DIGITS;
    let as_float = |value: &Value| match value.as_int() {
        Some(integer) => (integer.unsigned_abs() < MAX_EXACT).then_some(integer as f64),
        None => value.as_float(),
    };
    if are_integers(left, right) { None } else { Some((as_float(left)?, as_float(right)?)) }
}

/// Whether these methods of an Integer or a Float are the native ones.
#[inline(always)]
pub fn number_keeps(number: &Value, methods: Methods) -> bool {
    if number.as_int().is_some() { Builtin::Integer } else { Builtin::Float }.keeps(methods)
}

/// The operands that an operator has had.
#[derive(Clone, Copy, PartialEq)]
enum Seen {
    Nothing,
    OnlyFloats,
    Others,
}

/// The part of an operator's node that does not depend on the types of its children.
struct Operator {
    site: Site,
    seen: Cell<Seen>,
}

impl Operator {
    fn new(site: Site) -> Operator {
        Operator { site, seen: Cell::new(Seen::Nothing) }
    }

    /// Whether to ask the children for floats that are not packed into values.
    #[inline(always)]
    fn expects_floats(&self) -> bool {
        self.seen.get() == Seen::OnlyFloats
    }

    #[inline(always)]
    fn note(&self, left: &Value, right: &Value) {
        if self.seen.get() != Seen::Others {
            let are_floats = left.as_float().is_some() && right.as_float().is_some();
            self.seen.set(if are_floats { Seen::OnlyFloats } else { Seen::Others });
        }
    }

    #[inline(never)]
    fn peek_other<Op: Operation>(&self, frame: &Frame, left: Lent, right: Lent) -> Option<Lent> {
        match Op::FLOATS.and_then(|floats| as_floats(&left, &right).map(|(a, b)| floats(a, b))) {
            Some(float) => Lent::of_float(float),
            None => self.site.peek(frame, left, [right]),
        }
    }

    #[inline(never)]
    fn apply<Op: Operation>(&self, frame: &Frame, left: Value, right: Value) -> Result {
        if are_integers(&left, &right)
            && Builtin::Integer.keeps(Methods::ARITHMETIC)
            && let Some(result) = Op::integers(left.tagged(), right.tagged())
        {
            self.seen.set(Seen::Others);
            // Neither is on the heap, so neither needs dropping.
            std::mem::forget((left, right));
            return Ok(result.keep());
        }
        self.apply_to_others::<Op>(frame, left, right)
    }

    #[inline(never)]
    fn apply_to_others<Op: Operation>(&self, frame: &Frame, left: Value, right: Value) -> Result {
        self.note(&left, &right);
        if let Some(floats) = Op::FLOATS
            && let Some((a, b)) = as_floats(&left, &right).filter(|_| number_keeps(&left, Methods::ARITHMETIC))
        {
            return Ok(floats(a, b).into());
        } else if Op::APPENDS
            && let Some(array) =
                left.plain::<Array>(Builtin::Array, Methods::ARITHMETIC).filter(|array| !array.is_frozen())
        {
            array.push(right);
            return Ok(left);
        }
        self.site.call_operator(frame, left, [right])
    }
}

struct Arithmetic<Op, L, R> {
    left: L,
    right: R,
    operator: Operator,
    operation: PhantomData<Op>,
}

impl<Op: Operation, L: Node, R: Node> Speculative for Arithmetic<Op, L, R> {
    const USES: Uses = Uses::ASSIGNED;
    const SPECIAL_USES: Uses = if Op::FLOATS.is_some() { Uses::ASSIGNED } else { Uses::NONE };

    fn is_special(&self) -> bool {
        Op::FLOATS.is_some() && self.operator.expects_floats()
    }

    #[inline(always)]
    fn guess_specially(&self, frame: &Frame) -> Option<Lent> {
        Lent::of_float(self.guess_float(frame)?)
    }

    #[inline(always)]
    fn guess<const IS_LEAN: bool>(&self, frame: &Frame) -> Option<Lent> {
        if !IS_LEAN && let Some(float) = self.guess_float(frame) {
            return Lent::of_float(float);
        }
        let (left, right) = (self.left.peek(frame)?, self.right.peek(frame)?);
        if are_integers(&left, &right) {
            return Op::integers(left.tagged(), right.tagged());
        }
        std::hint::cold_path();
        if IS_LEAN { None } else { self.operator.peek_other::<Op>(frame, left, right) }
    }

    #[inline(always)]
    fn guess_float(&self, frame: &Frame) -> Option<f64> {
        let floats = Op::FLOATS.filter(|_| self.operator.expects_floats())?;
        Some(floats(self.left.peek_float(frame), self.right.peek_float(frame)))
    }

    #[inline(always)]
    fn perform(&self, frame: &Frame) -> Result {
        let (left, right) = (self.left.eval(frame)?, self.right.eval(frame)?);
        self.operator.apply::<Op>(frame, left, right)
    }
}

fn arithmetic<Op: Operation>(left: impl Node, right: impl Node, site: Site) -> Operand {
    trying(Arithmetic { left, right, operator: Operator::new(site), operation: PhantomData::<Op> })
}

/// The node for an operator that is common enough to be compiled for many kinds of operand.
fn common<Op: Operation>(left: Operand, right: Operand, site: Site) -> Operand {
    with_type!(left: [Local; Literal, Ivar, Outer] => with_type!(right: [Local; Literal, Ivar, Outer] => {
        arithmetic::<Op>(left, right, site)
    }))
}

fn rare<Op: Operation>(left: Operand, right: Operand, site: Site) -> Operand {
    with_type!(left: [Local, Ivar] => match right {
        Operand::Literal(right) => arithmetic::<Op>(left, right, site),
        right => arithmetic::<Op>(left, right, site),
    })
}

/// Makes the node for a call with one argument from its receiver and that argument.
pub type MakeBinary = fn(Operand, Operand, Site) -> Operand;

pub fn operator(name: Sym) -> Option<MakeBinary> {
    Some(match name.bytes() {
        b"+" => common::<Add>,
        b"-" => common::<Subtract>,
        b"*" => common::<Multiply>,
        b"/" => rare::<Divide>,
        b"%" => rare::<Modulo>,
        b"&" => rare::<BitAnd>,
        b"|" => rare::<BitOr>,
        b"^" => rare::<BitXor>,
        b"<<" => rare::<ShiftLeft>,
        b">>" => rare::<ShiftRight>,
        _ => return None,
    })
}
