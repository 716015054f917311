//! Whether a value, or another range, lies within a range.

use std::cmp::Ordering;

use crate::builtins::enumerable::query::includes;
use crate::builtins::enumerable::source::{Source, small_integers};
use crate::builtins::numeric::is_numeric;
use crate::runtime::comparison::try_compare;
use crate::runtime::prelude::*;

/// Whether `low` comes before `high`, or equals it if that is not `exclusive`. A nil end is beyond everything.
fn is_in_order(low: &Value, high: &Value, exclusive: bool) -> Result<bool> {
    Ok(low.is_nil() || high.is_nil() || precedes(low, high, exclusive)?)
}

fn precedes(low: &Value, high: &Value, exclusive: bool) -> Result<bool> {
    Ok(try_compare(low, high)?.is_some_and(|order| order.is_lt() || (order.is_eq() && !exclusive)))
}

/// `Range#===(object) -> true or false`
///
/// Returns whether the object lies between the ends. This is what `case` uses.
///
/// ```ruby
/// (1..5) === 2.5  # => true
/// ```
pub fn covers_value(this: &Range, object: &Value) -> Result<bool> {
    if let (Some(integers), Some(integer)) = (small_integers(this), object.as_int()) {
        return Ok(integers.contains(&integer));
    }
    Ok((this.first().is_nil() || precedes(this.first(), object, false)?)
        && (this.last().is_nil() || precedes(object, this.last(), this.is_exclusive())?))
}

pub fn peek_covers_value(this: &Range, integer: i64) -> Option<bool> {
    Some(small_integers(this)?.contains(&integer))
}

fn covers_range(range: &Range, inner: &Range) -> Result<bool> {
    let sticks_out = |ours: &Value, theirs: &Value| theirs.is_nil() && !ours.is_nil();
    if sticks_out(range.first(), inner.first())
        || sticks_out(range.last(), inner.last())
        || !is_in_order(inner.first(), inner.last(), inner.is_exclusive())?
        || !(inner.first().is_nil() || covers_value(range, inner.first())?)
    {
        return Ok(false);
    }
    let order = if sticks_out(inner.last(), range.last()) {
        Some(Ordering::Greater)
    } else {
        try_compare(range.last(), inner.last())?
    };
    match order {
        Some(Ordering::Equal) => Ok(!range.is_exclusive() || inner.is_exclusive()),
        Some(Ordering::Less) if inner.is_exclusive() && !range.is_exclusive() => {
            let max = inner
                .as_value()
                .send(sym!("max"), &[])
                .or_else(|unwind| unwind.rescue(Builtin::TypeError).map(|_| NIL))?;
            Ok(!max.is_nil() && precedes(&max, range.last(), false)?)
        }
        order => Ok(order == Some(Ordering::Greater)),
    }
}

/// `Range#cover?(object) -> true or false`
/// `Range#cover?(range) -> true or false`
///
/// Returns whether the object, or the whole of another range, lies between the ends.
///
/// ```ruby
/// ("a".."z").cover?("hello")  # => true
/// (1..5).cover?(2..3)         # => true
/// ```
pub fn covers(this: &Range, object: &Value) -> Result<bool> {
    object.cast().map_or_else(|| covers_value(this, object), |inner| covers_range(this, inner))
}

pub fn peek_covers(this: &Range, integer: i64) -> Option<bool> {
    peek_covers_value(this, integer)
}

/// Whether the end is of a kind whose values lie along a line, so that there is no need to walk them.
fn is_linear(end: &Value) -> Result<bool> {
    Ok(is_numeric(end)
        || (Builtin::Time.exists() && end.is_a(&Builtin::Time.module()))
        || end.responds_to(sym!("to_int"))?)
}

/// `Range#include?(object) -> true or false`
/// `Range#member?(object) -> true or false`
///
/// For numbers and times, returns whether the object lies between the ends. For anything else, returns whether `each`
/// would yield it.
///
/// ```ruby
/// (1..5).include?(2.5)          # => true
/// ("a".."z").include?("hello")  # => false
/// ```
pub fn has_member(this: &Range, object: &Value) -> Result<bool> {
    let letter = |value: &Value| value.cast::<Str>().filter(|text| text.len() == 1 && text.is_ascii()).is_some();
    if (letter(this.first()) && letter(this.last()) && letter(object))
        || is_linear(this.first())?
        || is_linear(this.last())?
    {
        covers_value(this, object)
    } else if this.first().is_nil() && this.last().is_nil() && is_linear(object)? {
        Ok(true)
    } else if this.first().is_nil() || this.last().is_nil() {
        raise!(TypeError, "cannot determine inclusion in beginless/endless ranges")
    } else if this.first().cast::<Str>().is_some() {
        object.try_str()?.map_or(Ok(false), |text| includes(Source::from_value(this.as_value())?, &text))
    } else {
        includes(Source::from_value(this.as_value())?, object)
    }
}

pub fn peek_has_member(this: &Range, integer: i64) -> Option<bool> {
    peek_covers_value(this, integer)
}

/// `Range#overlap?(other) -> true or false`
///
/// Returns whether the two ranges have any value in common.
///
/// ```ruby
/// (1..5).overlap?(5..9)   # => true
/// (1...5).overlap?(5..9)  # => false
/// ```
pub fn overlaps(this: &Range, other: &Value) -> Result<bool> {
    let other = other
        .cast::<Range>()
        .ok_or_else(|| error!(TypeError, "wrong argument type {} (expected Range)", other.class()))?;
    for (starting, ending) in [(other, this), (this, other), (this, this), (other, other)] {
        if !is_in_order(starting.first(), ending.last(), ending.is_exclusive())? {
            return Ok(false);
        }
    }
    let are_comparable =
        |ours: &Value, theirs: &Value| Ok(ours.is_nil() || theirs.is_nil() || try_compare(ours, theirs)?.is_some());
    Ok(are_comparable(this.first(), other.first())? && are_comparable(this.last(), other.last())?)
}
