//! Adding, replacing and removing elements by position.

use super::requested_count;
use crate::builtins::range::slice::{Bounds, Selector, Span, absolute_index, element_index, out_of_range};
use crate::runtime::error::{arity_error, check_array_length};
use crate::runtime::prelude::*;

/// The furthest index that Ruby would try to reach.
const MAX_INDEX: usize = (i64::MAX / 8) as usize;

/// `Array#push(*objects) -> self`
/// `Array#append(*objects) -> self`
///
/// Adds the objects to the end.
///
/// ```ruby
/// [1].push(2, 3)  # => [1, 2, 3]
/// ```
pub fn push<'a>(this: &'a Array, objects: &[Value]) -> Result<&'a Array> {
    this.check_frozen()?;
    this.extend(objects.iter().cloned());
    Ok(this)
}

/// `Array#<<(object) -> self`
///
/// Adds the object to the end.
///
/// ```ruby
/// [1] << 2 << 3  # => [1, 2, 3]
/// ```
pub fn push_one(this: &Array, object: Value) -> Result<&Array> {
    this.check_frozen()?;
    this.push(object);
    Ok(this)
}

/// `Array#unshift(*objects) -> self`
/// `Array#prepend(*objects) -> self`
///
/// Adds the objects to the front.
///
/// ```ruby
/// [3].unshift(1, 2)  # => [1, 2, 3]
/// ```
pub fn unshift<'a>(this: &'a Array, objects: &[Value]) -> Result<&'a Array> {
    this.check_frozen()?;
    objects.iter().rev().for_each(|object| this.unshift(object.clone()));
    Ok(this)
}

/// `Array#pop -> Object or nil`
/// `Array#pop(count) -> Array`
///
/// Removes and returns the last element, or the last `count`.
///
/// ```ruby
/// [1, 2, 3].pop     # => 3
/// [1, 2, 3].pop(2)  # => [2, 3]
/// ```
pub fn pop(this: &Array, count: Option<i64>) -> Result {
    this.check_frozen()?;
    let Some(count) = count else { return Ok(this.pop().into()) };
    Ok(this.splice(this.len().saturating_sub(requested_count(count)?)..this.len(), Vec::new()).into())
}

/// `Array#shift -> Object or nil`
/// `Array#shift(count) -> Array`
///
/// Removes and returns the first element, or the first `count`.
///
/// ```ruby
/// [1, 2, 3].shift     # => 1
/// [1, 2, 3].shift(2)  # => [1, 2]
/// ```
pub fn shift(this: &Array, count: Option<i64>) -> Result {
    this.check_frozen()?;
    let Some(count) = count else { return Ok(this.shift().into()) };
    Ok(this.splice(0..requested_count(count)?.min(this.len()), Vec::new()).into())
}

/// The position for a write at `index`, which may be past the end.
fn writable_position(array: &Array, index: i64) -> Result<usize> {
    match absolute_index(index, array.len()) {
        Some(position) if position >= MAX_INDEX => raise!(IndexError, "index {position} too big"),
        Some(position) => check_array_length(position + 1).map(|_| position),
        None => raise!(IndexError, "index {index} too small for array; minimum: -{}", array.len()),
    }
}

/// Replaces a span that may lie past the end, padding with nil up to it.
fn overwrite(array: &Array, span: Span, values: Vec<Value>) -> Result<()> {
    let start = writable_position(array, span.start as i64)?;
    array.extend(std::iter::repeat_n(NIL, start.saturating_sub(array.len())));
    array.splice(start..span.end.min(array.len()), values);
    Ok(())
}

/// `Array#[]=(index, object) -> Object`
/// `Array#[]=(start, count, objects) -> Object`
/// `Array#[]=(range, objects) -> Object`
///
/// Sets one element, or replaces a slice with the elements of `objects`. Writing past the end pads the array with nil.
///
/// ```ruby
/// a = [1, 2, 3]
/// a[4] = 5
/// a[0..1] = [:x]
/// a  # => [:x, 3, nil, 5]
/// ```
pub fn set_element(this: &Array, index: &Value, second: &Value, third: Option<&Value>) -> Result {
    this.check_frozen()?;
    let value = third.unwrap_or(second);
    let span = match Selector::new(index, third.map(|_| second))? {
        Selector::Index(index) => {
            return writable_position(this, index)
                .map(|position| this.set(position, value.clone()))
                .map(|()| value.clone());
        }
        Selector::Count { count: count @ ..0, .. } => raise!(IndexError, "negative length ({count})"),
        Selector::Count { start, count } => {
            writable_position(this, start).map(|start| start..start + count as usize)?
        }
        Selector::Range(bounds) => bounds.open_span(this.len()).ok_or_else(|| out_of_range(index))?,
    };
    overwrite(this, span, value.try_array()?.map_or_else(|| vec![value.clone()], |array| array.to_vec()))?;
    Ok(value.clone())
}

/// `Array#insert(index, *objects) -> self`
///
/// Inserts the objects before the element at `index`, or after it if the index is negative.
///
/// ```ruby
/// [1, 4].insert(1, 2, 3)  # => [1, 2, 3, 4]
/// [1, 2].insert(-1, 3)    # => [1, 2, 3]
/// ```
pub fn insert<'a>(this: &'a Array, index: i64, objects: &[Value]) -> Result<&'a Array> {
    this.check_frozen()?;
    match absolute_index(index, this.len() + 1) {
        _ if objects.is_empty() => Ok(this),
        Some(position) => overwrite(this, position..position, objects.to_vec()).map(|()| this),
        None => raise!(IndexError, "index {index} too small for array; minimum: -{}", this.len() + 1),
    }
}

/// `Array#concat(*arrays) -> self`
///
/// Adds the elements of the arrays to the end.
///
/// ```ruby
/// [1].concat([2], [3])  # => [1, 2, 3]
/// ```
pub fn concat<'a>(this: &'a Array, arrays: &[Value]) -> Result<&'a Array> {
    this.check_frozen()?;
    let original = 0..this.len();
    for array in arrays {
        let array = if array.is(this) { this.slice(original.clone()) } else { array.to_ary()? };
        check_array_length(this.len() + array.len())?;
        this.concat(&array);
    }
    Ok(this)
}

/// `Array#delete_at(index) -> Object or nil`
///
/// Removes and returns the element at `index`.
///
/// ```ruby
/// [1, 2, 3].delete_at(1)  # => 2
/// ```
pub fn delete_at(this: &Array, index: i64) -> Result<Option<Value>> {
    this.check_frozen()?;
    Ok(element_index(index, this.len()).and_then(|position| this.splice(position..position + 1, Vec::new()).pop()))
}

/// `Array#slice!(index) -> Object or nil`
/// `Array#slice!(start, count) -> Array or nil`
/// `Array#slice!(range) -> Array or nil`
///
/// Removes and returns what `[]` would give.
///
/// ```ruby
/// [1, 2, 3].slice!(1..)  # => [2, 3]
/// ```
pub fn remove_slice(this: &Array, index: &Value, count: Option<&Value>) -> Result {
    this.check_frozen()?;
    match Selector::new(index, count)? {
        Selector::Index(index) => delete_at(this, index).map(Value::from),
        selector => Ok(selector.span(this.len()).map(|span| this.splice(span, Vec::new())).into()),
    }
}

/// `Array#clear -> self`
///
/// Removes all the elements.
///
/// ```ruby
/// [1, 2].clear  # => []
/// ```
pub fn clear(this: &Array) -> Result<&Array> {
    this.check_frozen()?;
    this.truncate(0);
    Ok(this)
}

fn fill_span(array: &Array, start: &Value, count: &Value) -> Result<Span> {
    if count.is_nil()
        && let Some(bounds) = Bounds::of(start)?
    {
        return bounds.open_span(array.len()).ok_or_else(|| out_of_range(start));
    }
    let start = absolute_index(Option::<i64>::from_value(start)?.unwrap_or(0), array.len()).unwrap_or(0);
    Ok(match Option::<i64>::from_value(count)? {
        Some(count @ 0..) => start..start + count as usize,
        Some(_) => 0..0,
        None => start..array.len(),
    })
}

/// `Array#fill(object, start = 0, count = nil) -> self`
/// `Array#fill(object, range) -> self`
/// `Array#fill(start = 0, count = nil) { |index| ... } -> self`
///
/// Sets all the elements, or some of them, to the object or to what the block gives.
///
/// ```ruby
/// [1, 2, 3].fill(0, 1)                   # => [1, 0, 0]
/// [1, 2, 3].fill { |index| index * 10 }  # => [0, 10, 20]
/// ```
pub fn fill<'a>(this: &'a Array, arguments: &[Value], block: Option<&Block>) -> Result<&'a Array> {
    let skipped = usize::from(block.is_none());
    let Some(place) = arguments.get(skipped..).filter(|place| place.len() <= 2) else {
        return Err(arity_error(arguments.len(), skipped, Some(skipped + 2)));
    };
    this.check_frozen()?;
    let span = fill_span(this, place.first().unwrap_or(&NIL), place.get(1).unwrap_or(&NIL))?;
    if span.end > MAX_INDEX {
        raise!(ArgumentError, "argument too big");
    }
    this.extend(std::iter::repeat_n(NIL, check_array_length(span.end)?.saturating_sub(this.len())));
    match block {
        Some(block) => span.into_iter().try_for_each(|index| block.call1(index).map(|value| this.set(index, value)))?,
        None => span.for_each(|index| this.set(index, arguments[0].clone())),
    }
    Ok(this)
}
