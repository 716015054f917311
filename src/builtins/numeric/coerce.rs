//! `coerce`: how a number asks an operand of a class that it does not know for two numbers of one class.

use std::slice::from_ref;

use super::float_of;
use super::parse::convert_to_float;
use crate::runtime::comparison::comparison_error;
use crate::runtime::prelude::*;

/// The pair that `right.coerce(left)` gives, unless there is no such method or, if `is_optional`, it gives nil.
fn coerced(left: &Value, right: &Value, is_optional: bool) -> Result<Option<(Value, Value)>> {
    let Some(pair) = right.try_send(sym!("coerce"), from_ref(left))? else { return Ok(None) };
    match pair.cast::<Array>() {
        Some(pair) if pair.len() == 2 => Ok(pair.get(0).zip(pair.get(1))),
        _ if is_optional && pair.is_nil() => Ok(None),
        _ => raise!(TypeError, "coerce must return [x, y]"),
    }
}

/// The two operands in a common class, or a TypeError.
pub fn operands(left: &Value, right: &Value) -> Result<(Value, Value)> {
    match coerced(left, right, false)? {
        Some(pair) => Ok(pair),
        None => raise!(TypeError, "{} can't be coerced into {}", describe_operand(right)?, left.class()),
    }
}

/// An operand as an error names it: an immediate by its value, and anything else by its class.
pub fn describe_operand(operand: &Value) -> Result<String> {
    let is_shown = operand.is_unique() && operand.as_big().is_none();
    Ok(if is_shown { operand.inspect()?.to_text() } else { operand.class().to_string() })
}

/// Applies an arithmetic operator to the coerced operands.
#[inline(never)]
pub fn operation(left: &Value, operator: Sym, right: &Value) -> Result {
    let (left, right) = operands(left, right)?;
    left.send(operator, &[right])
}

/// Applies `<=>` to the coerced operands, or gives nil.
pub fn comparison(left: &Value, right: &Value) -> Result {
    coerced(left, right, true)?.map_or(Ok(NIL), |(left, right)| left.send(sym!("<=>"), &[right]))
}

/// Applies `<` or one of its kin to the coerced operands.
pub fn relation(left: &Value, operator: Sym, right: &Value) -> Result {
    let answer = coerced(left, right, true)?.map_or(Ok(NIL), |(left, right)| left.send(operator, &[right]))?;
    answer.non_nil().ok_or_else(|| comparison_error(left, right))
}

/// `Numeric#coerce(other) -> Array`
/// `Integer#coerce(other) -> Array`
/// `Float#coerce(other) -> Array`
///
/// Returns `[other, self]` as numbers of one class: unchanged if they already are, and otherwise as floats.
///
/// ```ruby
/// 1.coerce(2)    # => [2, 1]
/// 1.coerce(2.5)  # => [2.5, 1.0]
/// ```
pub fn coerce(this: &Value, other: &Value) -> Result<Array> {
    if this.class() == other.class() {
        return Ok(Array::pair(other, this));
    }
    let ours = float_of(this).map_or_else(|| convert_to_float(this), Ok)?;
    Ok(Array::pair(convert_to_float(other)?, ours))
}
