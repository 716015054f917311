//! `==`, `===` and `<=>` as native code asks them, without a call for the common types.

use std::cmp::Ordering;

use super::prelude::*;
use crate::object::Kind;

/// Whether `left == right`. An object is equal to itself, whatever its `==` says, as it is inside Ruby's collections.
#[inline]
pub fn equal(left: &Value, right: &Value) -> Result<bool> {
    if left.is(right) {
        return Ok(true);
    }
    quick_equal(left, right)
        .map_or_else(|| left.send(sym!("=="), std::slice::from_ref(right)).map(|answer| answer.is_truthy()), Ok)
}

/// The answer of `==` for integers, floats, symbols, strings and nil, while their methods are the native ones.
#[inline(always)]
pub fn quick_equal(left: &Value, right: &Value) -> Option<bool> {
    if left.is_heap() && !left.is_kind(Kind::String) && !left.is_kind(Kind::Symbol) {
        None
    } else {
        equal_simply(left, right)
    }
}

#[inline]
fn equal_simply(left: &Value, right: &Value) -> Option<bool> {
    if left.as_int().is_some() && right.as_int().is_some() {
        Builtin::Integer.keeps(Methods::EQUALITY).then(|| left.is(right))
    } else if left.is_symbol() {
        Builtin::Symbol.keeps(Methods::EQUALITY).then(|| left.is(right))
    } else if let (Some(string), Some(other)) = (left.cast::<Str>(), right.cast::<Str>()) {
        left.is_plain_for(Builtin::String, Methods::EQUALITY).then(|| string.same_text(other))
    } else if let (Some(float), Some(other)) = (left.as_immediate_float(), right.as_immediate_float()) {
        Builtin::Float.keeps(Methods::EQUALITY).then_some(float == other)
    } else if left.is_nil() {
        Builtin::NilClass.keeps(Methods::EQUALITY).then(|| right.is_nil())
    } else {
        None
    }
}

/// Whether `pattern === value`.
#[inline]
pub fn case_equal(pattern: &Value, value: &Value) -> Result<bool> {
    match quick_equal(pattern, value) {
        Some(answer) => Ok(answer),
        None => pattern.send(sym!("==="), std::slice::from_ref(value)).map(|answer| answer.is_truthy()),
    }
}

/// The order that `<=>` gives, or an ArgumentError if it gives nil.
#[inline]
pub fn compare(left: &Value, right: &Value) -> Result<Ordering> {
    match quick_compare(left, right) {
        Some(order) => Ok(order),
        None => ordering_of(&left.send(sym!("<=>"), std::slice::from_ref(right))?, left, right),
    }
}

/// The order that `<=>` gives, or `None` if it gives nil.
#[inline]
pub fn try_compare(left: &Value, right: &Value) -> Result<Option<Ordering>> {
    if let Some(order) = quick_compare(left, right) {
        return Ok(Some(order));
    }
    let answer = left.send(sym!("<=>"), std::slice::from_ref(right))?;
    answer.non_nil().map(|answer| ordering_of(&answer, left, right)).transpose()
}

/// The order of two integers, two floats or two strings, while their methods are the native ones.
#[inline(always)]
pub fn quick_compare(left: &Value, right: &Value) -> Option<Ordering> {
    match (left.as_int(), right.as_int()) {
        (Some(integer), Some(other)) => Builtin::Integer.keeps(Methods::ORDER).then(|| integer.cmp(&other)),
        _ => compare_floats_or_strings(left, right),
    }
}

#[inline]
fn compare_floats_or_strings(left: &Value, right: &Value) -> Option<Ordering> {
    if let (Some(float), Some(other)) = (left.as_immediate_float(), right.as_immediate_float()) {
        float.partial_cmp(&other).filter(|_| Builtin::Float.keeps(Methods::ORDER))
    } else if let (Some(string), Some(other)) = (left.cast::<Str>(), right.cast::<Str>()) {
        let order = (*string.bytes()).cmp(&other.bytes());
        (left.is_plain_for(Builtin::String, Methods::ORDER) && (order.is_ne() || string.encoding() == other.encoding()))
            .then_some(order)
    } else {
        None
    }
}

/// Reads what `<=>` or a sorting block answered about `left` and `right`.
#[inline]
pub fn ordering_of(answer: &Value, left: &Value, right: &Value) -> Result<Ordering> {
    match answer.as_int() {
        Some(integer) => Ok(integer.cmp(&0)),
        None if answer.is_nil() => Err(comparison_error(left, right)),
        None if answer.send(sym!(">"), &[0.into()])?.is_truthy() => Ok(Ordering::Greater),
        None if answer.send(sym!("<"), &[0.into()])?.is_truthy() => Ok(Ordering::Less),
        None => Ok(Ordering::Equal),
    }
}

#[cold]
pub fn comparison_error(left: &Value, right: &Value) -> Unwind {
    let is_shown = right.is_unique() && right.as_big().is_none();
    match if is_shown { right.inspect().map(|text| text.to_text()) } else { Ok(right.class().label()) } {
        Ok(other) => {
            let message = format!("comparison of {} with {other} failed", left.class().label());
            Builtin::ArgumentError.error_with(message, [super::error::caller_variables()])
        }
        Err(unwind) => unwind,
    }
}

/// The range `first..last`, or an ArgumentError if its bounds cannot be compared.
#[inline]
pub fn checked_range(first: Value, last: Value, exclusive: bool) -> Result<Range> {
    check_range_bounds(&first, &last)?;
    Ok(Range::new(first, last, exclusive))
}

#[inline]
pub fn check_range_bounds(first: &Value, last: &Value) -> Result<()> {
    let is_simple = (first.as_int().is_some() && last.as_int().is_some()) || first.is_nil() || last.is_nil();
    if !is_simple && first.try_send(sym!("<=>"), std::slice::from_ref(last))?.is_none_or(|order| order.is_nil()) {
        raise!(ArgumentError, "bad value for range");
    }
    Ok(())
}
