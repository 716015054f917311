//! `module Comparable`
//!
//! Gives the comparison operators, `between?` and `clamp` to a class that defines `<=>`.

use std::cmp::Ordering;

use crate::runtime::comparison::quick_compare;
use crate::runtime::comparison::try_compare;
use crate::runtime::prelude::*;
use crate::runtime::recursion::guard;

/// `Comparable#==(other) -> true or false`
///
/// Returns whether `<=>` gives zero.
///
/// ```ruby
/// Version = Struct.new(:number) do
///   include Comparable
///   def <=>(other) = number <=> other.number
/// end
/// Version.new(2) == Version.new(2)  # => true
/// ```
pub fn is_equal(this: &Value, other: &Value) -> Result<bool> {
    Ok(this.is(other)
        || guard(sym!("<=>"), this, Some(other), || try_compare(this, other))?.flatten() == Some(Ordering::Equal))
}

/// `Comparable#<(other) -> true or false`
///
/// Returns whether this comes before `other`.
///
/// ```ruby
/// "apple" < "pear"  # => true
/// ```
pub fn is_less(this: &Value, other: &Value) -> Result<bool> {
    compare(this, other).map(Ordering::is_lt)
}

/// `Comparable#<=(other) -> true or false`
///
/// Returns whether this comes before `other` or equals it.
///
/// ```ruby
/// "pear" <= "pear"  # => true
/// ```
pub fn is_at_most(this: &Value, other: &Value) -> Result<bool> {
    compare(this, other).map(Ordering::is_le)
}

/// `Comparable#>(other) -> true or false`
///
/// Returns whether this comes after `other`.
///
/// ```ruby
/// "apple" > "pear"  # => false
/// ```
pub fn is_greater(this: &Value, other: &Value) -> Result<bool> {
    compare(this, other).map(Ordering::is_gt)
}

/// `Comparable#>=(other) -> true or false`
///
/// Returns whether this comes after `other` or equals it.
///
/// ```ruby
/// "pear" >= "apple"  # => true
/// ```
pub fn is_at_least(this: &Value, other: &Value) -> Result<bool> {
    compare(this, other).map(Ordering::is_ge)
}

/// `Comparable#between?(min, max) -> true or false`
///
/// Returns whether this lies from `min` to `max`, both included.
///
/// ```ruby
/// 5.between?(1, 5)  # => true
/// ```
pub fn is_between(this: &Value, min: &Value, max: &Value) -> Result<bool> {
    Ok(is_at_least(this, min)? && is_at_most(this, max)?)
}

pub fn peek_is_between(this: &Value, min: &Value, max: &Value) -> Option<bool> {
    Some(quick_compare(this, min)?.is_ge() && quick_compare(this, max)?.is_le())
}

/// `Comparable#clamp(min, max) -> Object`
/// `Comparable#clamp(range) -> Object`
///
/// Returns the nearest value from `min` to `max`. A nil bound sets no limit.
///
/// ```ruby
/// 12.clamp(0, 10)  # => 10
/// -3.clamp(0..)    # => 0
/// ```
pub fn clamp(this: &Value, min: &Value, max: Option<&Value>) -> Result {
    let (min, max) = match (max, min.cast::<Range>()) {
        (Some(max), _) => (min, max),
        (None, None) => return Err(min.wrong_type("Range")),
        (None, Some(range)) if range.is_exclusive() && !range.last().is_nil() => {
            raise!(ArgumentError, "cannot clamp with an exclusive range")
        }
        (None, Some(range)) => (range.first(), range.last()),
    };
    if !min.is_nil() && !max.is_nil() && is_greater(min, max)? {
        raise!(ArgumentError, "min argument must be less than or equal to max argument");
    }
    Ok(match if min.is_nil() { Ordering::Greater } else { compare(this, min)? } {
        Ordering::Less => min.clone(),
        Ordering::Greater if !max.is_nil() && is_greater(this, max)? => max.clone(),
        _ => this.clone(),
    })
}
