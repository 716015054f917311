//! Reading elements and slices of an array.

use super::requested_count;
use crate::builtins::enumerator::sequence::progression_of;
use crate::builtins::numeric::step::Progression;
use crate::builtins::range::slice::{self, Bounds, Selector, out_of_range};
use crate::runtime::prelude::*;
use crate::runtime::warning::warn;

fn stepped_slice(array: &Array, sequence: &Value, steps: &Progression) -> Result<Option<Array>> {
    let step = steps.step.to_i64()?;
    let mut bounds = Bounds::new(&steps.first, &steps.last, steps.exclusive)?;
    if step < 0 {
        bounds = Bounds::new(&steps.last, &steps.first, false)?;
        bounds.first = bounds.first.saturating_add((steps.exclusive && !steps.last.is_nil()).into());
    }
    let (length, stride) = (array.len(), step.unsigned_abs() as usize);
    if stride == 0 {
        raise!(ArgumentError, "slice step cannot be zero");
    } else if stride > 1 && bounds.open_span(length).is_none_or(|span| span.start > length || span.len() > length) {
        return Err(out_of_range(sequence));
    }
    Ok(bounds.span(length).map(|span| match step > 0 {
        true => span.step_by(stride).map(|index| array.get(index)).collect(),
        false => span.rev().step_by(stride).map(|index| array.get(index)).collect(),
    }))
}

/// `Array#[](index) -> Object or nil`
/// `Array#[](start, count) -> Array or nil`
/// `Array#[](range) -> Array or nil`
/// `Array#[](stepped_range) -> Array or nil`
/// `Array#slice(index) -> Object or nil`
///
/// With one index, returns that element, or nil if there is none. A negative index counts back from the end.
///
/// With a start and a count, or with a range, returns a new array, cut short if the elements run out. A start just past
/// the last element gives an empty array; one further out, or a negative count, gives nil.
///
/// A range with a step, such as `(0..).step(2)` or `(0..) % 2`, picks every so many elements, backwards if the step is
/// negative. Unless the step is 1 or -1, it raises RangeError if it starts outside the array.
///
/// ```ruby
/// a = [10, 20, 30, 40, 50]
/// a[1]                 # => 20
/// a[-1]                # => 50
/// a[9]                 # => nil
/// a[1, 2]              # => [20, 30]
/// a[5, 1]              # => []
/// a[6, 1]              # => nil
/// a[1..-2]             # => [20, 30, 40]
/// a[...2]              # => [10, 20]
/// a[(0..) % 2]         # => [10, 30, 50]
/// a[(-1..0).step(-2)]  # => [50, 30, 10]
/// ```
pub fn element(this: &Array, index: &Value, count: Option<&Value>) -> Result {
    if count.is_none()
        && let Some(steps) = progression_of(index)
    {
        return stepped_slice(this, index, &steps).map(Value::from);
    }
    Ok(match Selector::new(index, count)? {
        Selector::Index(index) => this.at(index).into(),
        selector => selector.span(this.len()).map(|span| this.slice(span)).into(),
    })
}

/// `Array#at(index) -> Object or nil`
///
/// Returns the element at `index`, or nil.
///
/// ```ruby
/// [1, 2].at(-1)  # => 2
/// ```
pub fn at(this: &Array, index: i64) -> Pure<Option<Value>> {
    this.at(index)
}

/// `Array#fetch(index) -> Object`
/// `Array#fetch(index, default) -> Object`
/// `Array#fetch(index) { |index| ... } -> Object`
///
/// Returns the element at `index`. If there is none, it returns the default or calls the block, or else raises
/// IndexError.
///
/// ```ruby
/// [1, 2].fetch(5, 0)  # => 0
/// [1, 2].fetch(5)     # raises IndexError
/// ```
pub fn fetch(this: &Array, index: &Value, default: Option<Value>, block: Option<&Block>) -> Result {
    if default.is_some() && block.is_some() {
        warn("block supersedes default value argument")?;
    }
    let (position, length) = (index.to_i64()?, this.len() as i64);
    match (this.at(position), block) {
        (Some(element), _) => Ok(element),
        (None, Some(block)) => block.call1(index),
        (None, None) => default
            .ok_or_else(|| error!(IndexError, "index {position} outside of array bounds: {}...{length}", -length)),
    }
}

/// `Array#fetch_values(*indexes) -> Array`
/// `Array#fetch_values(*indexes) { |index| ... } -> Array`
///
/// Returns what `fetch` gives for each index.
///
/// ```ruby
/// [10, 20, 30].fetch_values(2, 0)  # => [30, 10]
/// ```
pub fn fetch_values(this: &Array, indexes: &[Value], block: Option<&Block>) -> Result<Array> {
    indexes.iter().map(|index| fetch(this, index, None, block)).collect()
}

/// `Array#values_at(*selectors) -> Array`
///
/// Returns the elements at each index and range, with nil for any that is missing.
///
/// ```ruby
/// [10, 20, 30].values_at(2, 0..1, 7)  # => [30, 10, 20, nil]
/// ```
pub fn values_at(this: &Array, selectors: &[Value]) -> Result<Array> {
    slice::values_at(selectors, this.len(), &|index| this.get(index))
}

/// Carries on a `dig` in the value that its first key found.
pub fn dig_further(value: Value, keys: &[Value]) -> Result {
    if keys.is_empty() || value.is_nil() {
        return Ok(value);
    }
    value.try_send(sym!("dig"), keys)?.ok_or_else(|| error!(TypeError, "{} does not have #dig method", value.class()))
}

/// `Array#dig(index, *keys) -> Object or nil`
///
/// Looks inside nested collections, and returns nil as soon as a step finds nothing.
///
/// ```ruby
/// [[1, {a: 2}]].dig(0, 1, :a)  # => 2
/// ```
pub fn dig(this: &Array, index: i64, keys: &[Value]) -> Result {
    dig_further(this.at(index).into(), keys)
}

/// `Array#first -> Object or nil`
/// `Array#first(count) -> Array`
///
/// Returns the first element, or an array of the first `count`.
///
/// ```ruby
/// [1, 2, 3].first(2)  # => [1, 2]
/// ```
pub fn first(this: &Array, count: Option<i64>) -> Result {
    count.map_or_else(
        || Ok(this.get(0).into()),
        |count| Ok(this.slice(0..requested_count(count)?.min(this.len())).into()),
    )
}

pub fn peek_first(this: &Array) -> Option<Value> {
    Some(this.get(0).into())
}

/// `Array#last -> Object or nil`
/// `Array#last(count) -> Array`
///
/// Returns the last element, or an array of the last `count`.
///
/// ```ruby
/// [1, 2, 3].last(2)  # => [2, 3]
/// ```
pub fn last(this: &Array, count: Option<i64>) -> Result {
    let Some(count) = count else { return Ok(this.at(-1).into()) };
    Ok(this.slice(this.len().saturating_sub(requested_count(count)?)..this.len()).into())
}

pub fn peek_last(this: &Array) -> Option<Value> {
    Some(this.at(-1).into())
}

fn find_row(array: &Array, column: usize, wanted: &Value) -> Result<Option<Array>> {
    for element in array.iter() {
        if let Some(row) = element.try_array()?
            && row.get(column).map_or(Ok(false), |cell| equal(&cell, wanted))?
        {
            return Ok(Some(row));
        }
    }
    Ok(None)
}

/// `Array#assoc(key) -> Array or nil`
///
/// Returns the first inner array whose first element equals `key`.
///
/// ```ruby
/// [[:a, 1], [:b, 2]].assoc(:b)  # => [:b, 2]
/// ```
pub fn assoc(this: &Array, key: &Value) -> Result<Option<Array>> {
    find_row(this, 0, key)
}

/// `Array#rassoc(value) -> Array or nil`
///
/// Returns the first inner array whose second element equals `value`.
///
/// ```ruby
/// [[:a, 1], [:b, 2]].rassoc(1)  # => [:a, 1]
/// ```
pub fn rassoc(this: &Array, value: &Value) -> Result<Option<Array>> {
    find_row(this, 1, value)
}
