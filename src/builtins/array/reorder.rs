//! Putting an array's elements in another order or another shape.

use crate::builtins::enumerable::order;
use crate::builtins::enumerable::sort::sorted;
use crate::builtins::enumerable::source::Source;
use crate::runtime::prelude::*;

/// `Array#rotate(count = 1) -> Array`
///
/// Returns a new array that starts at index `count` and wraps around.
///
/// ```ruby
/// [1, 2, 3].rotate      # => [2, 3, 1]
/// [1, 2, 3].rotate(-1)  # => [3, 1, 2]
/// ```
pub fn rotate(this: &Array, count: Option<i64>) -> Result<Array> {
    rotate_in_place(&this.to_vec().into(), count).cloned()
}

/// `Array#rotate!(count = 1) -> self`
///
/// Rotates the array itself.
///
/// ```ruby
/// [1, 2, 3].rotate!(2)  # => [3, 1, 2]
/// ```
pub fn rotate_in_place(this: &Array, count: Option<i64>) -> Result<&Array> {
    this.check_frozen()?;
    if let Some(start) = count.unwrap_or(1).checked_rem_euclid(this.len() as i64) {
        this.rearrange(|items| items.rotate_left(start as usize));
    }
    Ok(this)
}

/// `Array#reverse -> Array`
///
/// Returns a new array with the elements in the opposite order.
///
/// ```ruby
/// [1, 2, 3].reverse  # => [3, 2, 1]
/// ```
pub fn reverse(this: &Array) -> Array {
    this.items().iter().rev().cloned().collect::<Vec<Value>>().into()
}

/// `Array#reverse! -> self`
///
/// Reverses the array itself.
///
/// ```ruby
/// [1, 2, 3].reverse!  # => [3, 2, 1]
/// ```
pub fn reverse_in_place(this: &Array) -> Result<&Array> {
    this.check_frozen()?;
    this.rearrange(<[Value]>::reverse);
    Ok(this)
}

/// `Array#sort! -> self`
/// `Array#sort! { |a, b| ... } -> self`
///
/// Sorts the array itself, as `sort` would.
///
/// ```ruby
/// [3, 1, 2].sort!  # => [1, 2, 3]
/// ```
pub fn sort_in_place<'a>(this: &'a Array, block: Option<&Block>) -> Result<&'a Array> {
    this.check_frozen()?;
    let elements = sorted(this.to_vec(), block)?;
    this.check_frozen()?;
    this.replace(elements);
    Ok(this)
}

/// `Array#sort_by! { |element| ... } -> self`
///
/// Sorts the array itself, as `sort_by` would.
///
/// ```ruby
/// %w[pear fig].sort_by!(&:size)  # => ["fig", "pear"]
/// ```
pub fn sort_by_in_place<'a>(this: &'a Array, block: &Each) -> Result<&'a Array> {
    this.check_frozen()?;
    if this.len() < 2 {
        Ok(this)
    } else {
        super::replace(this, &order::sort_by(Source::from_value(this)?, block)?.into())
    }
}

/// The flattened elements, and whether any was an array. A negative `depth` has no limit.
fn flattened(array: &Array, depth: i64) -> Result<(Array, bool)> {
    let (flat, mut path, mut was_nested) = (Array::new(), vec![(array.clone(), 0)], false);
    while let Some((current, index)) = path.last_mut() {
        let Some(element) = current.get(std::mem::replace(index, *index + 1)) else {
            path.pop();
            continue;
        };
        let may_nest = element.is_heap() && (depth < 0 || path.len() as i64 <= depth);
        match if may_nest { element.try_array()? } else { None } {
            // Checking only at some depths keeps this linear, and an array that contains itself reaches them all.
            Some(inner)
                if depth < 0 && path.len().is_power_of_two() && path.iter().any(|(outer, _)| outer.is(&inner)) =>
            {
                raise!(ArgumentError, "tried to flatten recursive array");
            }
            Some(inner) => {
                check_stack()?;
                was_nested = true;
                path.push((inner, 0));
            }
            None => flat.push(element),
        }
    }
    Ok((flat, was_nested))
}

/// `Array#flatten(depth = nil) -> Array`
///
/// Returns a new array with the elements of inner arrays in their place, to any depth or to the one given.
///
/// ```ruby
/// [1, [2, [3]]].flatten     # => [1, 2, 3]
/// [1, [2, [3]]].flatten(1)  # => [1, 2, [3]]
/// ```
pub fn flatten(this: &Array, depth: Maybe<i64>) -> Result<Array> {
    Ok(flattened(this, depth.unwrap_or(-1))?.0)
}

/// `Array#flatten!(depth = nil) -> self or nil`
///
/// Flattens the array itself. It returns nil if there was nothing to flatten.
///
/// ```ruby
/// [1, [2]].flatten!  # => [1, 2]
/// ```
pub fn flatten_in_place(this: &Array, depth: Option<Value>) -> Result<Option<&Array>> {
    this.check_frozen()?;
    let depth = Option::<i64>::from_value(&depth.into())?;
    let (flat, was_nested) = flattened(this, depth.unwrap_or(-1))?;
    was_nested.then(|| super::replace(this, &flat)).transpose()
}

/// `Array#transpose -> Array`
///
/// Turns rows into columns. The rows must all be the same length.
///
/// ```ruby
/// [[1, 2], [3, 4]].transpose  # => [[1, 3], [2, 4]]
/// ```
pub fn transpose(this: &Array) -> Result<Array> {
    let rows = this.iter().map(|row| row.to_ary()).collect::<Result<Vec<Array>>>()?;
    let width = rows.first().map_or(0, Array::len);
    if let Some(row) = rows.iter().find(|row| row.len() != width) {
        raise!(IndexError, "element size differs ({} should be {width})", row.len());
    }
    Ok((0..width).map(|column| rows.iter().map(|row| row.get(column)).collect::<Array>()).collect())
}
