//! Comparing integers and floats, exactly, whatever their sizes.

use std::cmp::Ordering;
use std::slice::from_ref;

use dashu_int::IBig;

use super::float::float_to_big;
use super::{big_of, coerce};
use crate::runtime::comparison::ordering_of;
use crate::runtime::comparison::quick_compare;
use crate::runtime::hashing::{float_code, hash_data, identity_code};
use crate::runtime::prelude::*;

fn integer_to_float_order(integer: &IBig, float: f64) -> Option<Ordering> {
    match integer.to_f64().value().partial_cmp(&float)? {
        Ordering::Equal if float.is_finite() => Some(integer.cmp(&float_to_big(float))),
        Ordering::Equal => 0.0.partial_cmp(&float),
        order => Some(order),
    }
}

/// `None` unless both are integers or floats. The order inside is `None` for NaN.
#[inline]
pub fn number_order(left: &Value, right: &Value) -> Option<Option<Ordering>> {
    if let (Some(left), Some(right)) = (left.as_int(), right.as_int()) {
        return Some(Some(left.cmp(&right)));
    }
    let exact = |number: &Value| match number.as_int() {
        Some(small) => (small.unsigned_abs() >> f64::MANTISSA_DIGITS == 0).then_some(small as f64),
        None => number.as_float(),
    };
    if let (Some(left), Some(right)) = (exact(left), exact(right)) {
        return Some(left.partial_cmp(&right));
    }
    Some(match (left.as_float(), right.as_float()) {
        (Some(left), _) => integer_to_float_order(&*big_of(right)?, left).map(Ordering::reverse),
        (None, Some(right)) => integer_to_float_order(&*big_of(left)?, right),
        (None, None) => Some(big_of(left)?.cmp(&big_of(right)?)),
    })
}

#[inline]
fn relation(left: &Value, operator: Sym, right: &Value, holds: fn(Ordering) -> bool) -> Result {
    match number_order(left, right) {
        Some(order) => Ok(order.is_some_and(holds).into()),
        None => coerce::relation(left, operator, right),
    }
}

/// `Integer#<=>(other) -> -1, 0, 1 or nil`
/// `Float#<=>(other) -> -1, 0, 1 or nil`
///
/// Returns -1, 0 or 1 as the number is less than, equal to or greater than `other`, and nil if they cannot be compared.
///
/// ```ruby
/// 1 <=> 2.5  # => -1
/// 1 <=> "a"  # => nil
/// ```
pub fn order(this: &Value, other: &Value) -> Result {
    if let Some(order) = number_order(this, other) {
        return Ok(order.into());
    } else if let Some(infinity) = this.as_float().filter(|float| float.is_infinite())
        && let Some(answer) = other.try_send(sym!("infinite?"), &[])?
    {
        let theirs =
            if answer.is_truthy() { if ordering_of(&answer, this, other)?.is_lt() { -1 } else { 1 } } else { 0 };
        return Ok((infinity.signum() as i32).cmp(&theirs).into());
    }
    coerce::comparison(this, other)
}

pub fn peek_order(this: &Value, other: &Value) -> Option<std::cmp::Ordering> {
    quick_compare(this, other)
}

/// `Integer#==(other) -> true or false`
/// `Integer#===(other) -> true or false`
/// `Float#==(other) -> true or false`
/// `Float#===(other) -> true or false`
///
/// Returns whether the two have the same value, even if their classes differ.
///
/// ```ruby
/// 1 == 1.0  # => true
/// ```
pub fn is_equal(this: &Value, other: &Value) -> Result<bool> {
    match number_order(this, other) {
        Some(order) => Ok(order == Some(Ordering::Equal)),
        None => Ok(other.send(sym!("=="), from_ref(this))?.is_truthy()),
    }
}

/// `Integer#eql?(other) -> true or false`
/// `Float#eql?(other) -> true or false`
///
/// Returns whether the two have the same value and the same class, as hash keys must.
///
/// ```ruby
/// 1.0.eql?(1)  # => false
/// ```
pub fn is_eql(this: &Value, other: &Value) -> bool {
    this.is_integer() == other.is_integer() && number_order(this, other) == Some(Some(Ordering::Equal))
}

/// `Integer#hash -> Integer`
/// `Float#hash -> Integer`
///
/// Returns a code that is the same for numbers that are `eql?`.
///
/// ```ruby
/// 1.5.hash == 1.5.hash  # => true
/// ```
pub fn hash(this: &Value) -> u64 {
    match this.view() {
        View::Big(big) => hash_data(big),
        View::Float(0.0) => identity_code(&0.0.into()),
        View::Float(float) => float_code(float),
        _ => identity_code(this),
    }
}

/// `Integer#<(other) -> true or false`
/// `Float#<(other) -> true or false`
///
/// Returns whether the number is less than `other`.
///
/// ```ruby
/// 1 < 2  # => true
/// ```
pub fn is_less(this: &Value, other: &Value) -> Result {
    relation(this, sym!("<"), other, Ordering::is_lt)
}

/// `Integer#<=(other) -> true or false`
/// `Float#<=(other) -> true or false`
///
/// Returns whether the number is less than or equal to `other`.
///
/// ```ruby
/// 2 <= 2  # => true
/// ```
pub fn is_at_most(this: &Value, other: &Value) -> Result {
    relation(this, sym!("<="), other, Ordering::is_le)
}

/// `Integer#>(other) -> true or false`
/// `Float#>(other) -> true or false`
///
/// Returns whether the number is greater than `other`.
///
/// ```ruby
/// 1 > 2  # => false
/// ```
pub fn is_greater(this: &Value, other: &Value) -> Result {
    relation(this, sym!(">"), other, Ordering::is_gt)
}

/// `Integer#>=(other) -> true or false`
/// `Float#>=(other) -> true or false`
///
/// Returns whether the number is greater than or equal to `other`.
///
/// ```ruby
/// 2 >= 2  # => true
/// ```
pub fn is_at_least(this: &Value, other: &Value) -> Result {
    relation(this, sym!(">="), other, Ordering::is_ge)
}
