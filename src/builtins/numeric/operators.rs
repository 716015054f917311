//! Arithmetic on any objects, as native code asks for it: directly on integers and floats, and otherwise by a call.

use std::cmp::Ordering;
use std::slice::from_ref;

use super::{arithmetic, order};
use crate::runtime::comparison::comparison_error;
use crate::runtime::prelude::*;

const OPERATORS: Methods = Methods::ARITHMETIC.and(Methods::EQUALITY).and(Methods::ORDER);

/// Whether the value is an Integer or a Float whose methods are all native.
#[inline]
pub fn is_native_number(value: &Value) -> bool {
    if value.is_integer() {
        Builtin::Integer.keeps(OPERATORS)
    } else {
        value.as_float().is_some() && Builtin::Float.keeps(OPERATORS)
    }
}

macro_rules! operators {
    ($($name:ident => $operator:literal),*) => {$(
        #[inline]
        pub fn $name(left: &Value, right: &Value) -> Result {
            if is_native_number(left) { arithmetic::$name(left, right) } else { left.send(sym!($operator), from_ref(right)) }
        }
    )*};
}

operators!(add => "+", subtract => "-", multiply => "*", divide => "/", modulo => "%");

/// The most exact quotient, as `quo` gives it.
pub fn quotient(left: &Value, right: &Value) -> Result {
    left.send(sym!("quo"), from_ref(right))
}

pub fn negate(number: &Value) -> Result {
    number.send(sym!("-@"), &[])
}

fn relation(left: &Value, operator: Sym, right: &Value, wanted: Ordering) -> Result<bool> {
    match order::number_order(left, right).filter(|_| is_native_number(left)) {
        Some(order) => Ok(order == Some(wanted)),
        None => Ok(left.send(operator, from_ref(right))?.is_truthy()),
    }
}

pub fn less(left: &Value, right: &Value) -> Result<bool> {
    relation(left, sym!("<"), right, Ordering::Less)
}

pub fn greater(left: &Value, right: &Value) -> Result<bool> {
    relation(left, sym!(">"), right, Ordering::Greater)
}

/// Whether the number is on the `side` of zero, as its `<` or `>` says.
pub fn has_sign(number: &Value, side: Ordering) -> Result<bool> {
    let zero = Value::from(0);
    if let Some(order) = order::number_order(number, &zero) {
        return Ok(order == Some(side));
    }
    let answer = number.try_send(if side.is_lt() { sym!("<") } else { sym!(">") }, from_ref(&zero))?;
    answer.map(|answer| answer.is_truthy()).ok_or_else(|| comparison_error(number, &zero))
}

pub fn is_zero(number: &Value) -> Result<bool> {
    super::float_of(number).map_or_else(|| equal(number, &0.into()), |float| Ok(float == 0.0))
}

/// The answer of a method such as `real?`.
pub fn ask(number: &Value, question: Sym) -> Result<bool> {
    Ok(number.send(question, &[])?.is_truthy())
}
