//! New arrays from two or more: joined, repeated, or treated as sets.

use std::slice::from_ref;

use crate::builtins::enumerable::transform::is_first_sight;
use crate::runtime::error::check_array_length;
use crate::runtime::prelude::*;

/// An array no longer than this is searched from end to end, which is quicker than hashing it.
const SHORT: usize = 16;

/// An array, prepared for asking which objects are `eql?` to an element.
enum Members {
    Listed(Array),
    Hashed(Hash),
    /// For when the elements and the questions all [go by their words](goes_by_words). It is a quarter of a Hash's size.
    Words(foldhash::HashSet<u64>),
}

/// Whether its elements can be told apart by their words alone.
fn goes_by_words(array: &Array) -> bool {
    array.items().iter().all(Value::is_int_or_interned)
}

impl Members {
    fn of(array: Array, questions: &Array) -> Result<Members> {
        if array.len().min(questions.len()) <= SHORT {
            return Ok(Members::Listed(array));
        } else if goes_by_words(&array) && goes_by_words(questions) {
            return Ok(Members::Words(array.items().iter().map(Value::bits).collect()));
        }
        let hash = Hash::with_capacity(array.len());
        array.iter().try_for_each(|element| check_stack().and_then(|()| hash.insert(element, TRUE)))?;
        Ok(Members::Hashed(hash))
    }

    fn contains(&self, object: &Value) -> Result<bool> {
        match self {
            Members::Hashed(hash) => hash.contains(object),
            Members::Words(words) => Ok(words.contains(&object.bits())),
            Members::Listed(array) => array
                .iter()
                .map(|element| eql(object, &element))
                .find(|found| !matches!(found, Ok(false)))
                .unwrap_or(Ok(false)),
        }
    }

    /// Adds the object if it is new, and says whether it was.
    fn add(&mut self, object: Value) -> Result<bool> {
        match *self {
            Members::Hashed(ref hash) => is_first_sight(hash, object),
            Members::Words(ref mut words) => Ok(words.insert(object.bits())),
            Members::Listed(ref array) => Ok((!self.contains(&object)?).then(|| array.push(object)).is_some()),
        }
    }
}

fn filtered(array: &Array, mut test: impl FnMut(&Value) -> Result<bool>) -> Result<Array> {
    let mut test = |element: &Value| check_stack().and_then(|()| test(element));
    array.iter().filter_map(|element| test(&element).map(|passes| passes.then_some(element)).transpose()).collect()
}

fn without_repeats(array: &Array) -> Result<Array> {
    // Most of a long array may be repeats.
    const MOST_RESERVED: usize = 4096;
    let mut seen = match array.len() {
        ..=SHORT => Members::Listed(Array::new()),
        _ if goes_by_words(array) => Members::Words(foldhash::HashSet::default()),
        length => Members::Hashed(Hash::with_capacity(length.min(MOST_RESERVED))),
    };
    filtered(array, |element| seen.add(element.clone()))
}

/// The elements that are in every one of the others, or that are in none.
fn sift(array: &Array, others: &[Value], is_wanted: bool) -> Result<Array> {
    let mut rest = None;
    for other in others {
        let members = Members::of(other.to_ary()?, array)?;
        rest = Some(filtered(rest.as_ref().unwrap_or(array), |element| Ok(members.contains(element)? == is_wanted))?);
    }
    Ok(rest.unwrap_or_else(|| array.to_vec().into()))
}

/// `Array#+(other) -> Array`
///
/// Returns a new array with the elements of both.
///
/// ```ruby
/// [1, 2] + [2, 3]  # => [1, 2, 2, 3]
/// ```
pub fn plus(this: &Array, other: Array) -> Result<Array> {
    let both = Array::with_capacity(check_array_length(this.len() + other.len())?);
    both.concat(this);
    both.concat(&other);
    Ok(both)
}

/// `Array#*(count) -> Array`
/// `Array#*(separator) -> String`
///
/// Repeats the elements `count` times. With a string, it is `join`.
///
/// ```ruby
/// [0, 1] * 2    # => [0, 1, 0, 1]
/// [0, 1] * "-"  # => "0-1"
/// ```
pub fn times(this: &Array, count: &Value) -> Result {
    if !count.is_integer()
        && let Some(separator) = count.try_str()?
    {
        return super::text::join(this, Some(&separator)).map(Value::from);
    }
    let count = usize::try_from(count.to_i64()?).map_err(|_| error!(ArgumentError, "negative argument"))?;
    let length = check_array_length(count.saturating_mul(this.len()))?;
    let repeated = Array::with_capacity(length);
    (0..length.checked_div(this.len()).unwrap_or(0)).for_each(|_| repeated.concat(this));
    Ok(repeated.into())
}

/// `Array#-(other) -> Array`
///
/// Returns the elements that are not in `other`.
///
/// ```ruby
/// [1, 1, 2, 3] - [2]  # => [1, 1, 3]
/// ```
pub fn minus(this: &Array, other: &Value) -> Result<Array> {
    difference(this, from_ref(other))
}

/// `Array#difference(*others) -> Array`
///
/// Returns the elements that are in none of the others.
///
/// ```ruby
/// [1, 2, 3].difference([1], [3])  # => [2]
/// ```
pub fn difference(this: &Array, others: &[Value]) -> Result<Array> {
    sift(this, others, false)
}

/// `Array#&(other) -> Array`
///
/// Returns the elements that are in both, without repeats.
///
/// ```ruby
/// [1, 1, 2] & [1, 3]  # => [1]
/// ```
pub fn and(this: &Array, other: &Value) -> Result<Array> {
    intersection(this, from_ref(other))
}

/// `Array#intersection(*others) -> Array`
///
/// Returns the elements that are also in all the others, without repeats.
///
/// ```ruby
/// [1, 2, 3].intersection([1, 2], [2, 3])  # => [2]
/// ```
pub fn intersection(this: &Array, others: &[Value]) -> Result<Array> {
    if others.is_empty() { Ok(this.to_vec().into()) } else { without_repeats(&sift(this, others, true)?) }
}

/// `Array#intersect?(other) -> true or false`
///
/// Returns whether the two have an element in common.
///
/// ```ruby
/// [1, 2].intersect?([2, 3])  # => true
/// ```
pub fn intersects(this: &Array, other: &Value) -> Result<bool> {
    Ok(!sift(this, from_ref(other), true)?.is_empty())
}

/// `Array#|(other) -> Array`
///
/// Returns the elements that are in either, without repeats.
///
/// ```ruby
/// [1, 2] | [2, 3]  # => [1, 2, 3]
/// ```
pub fn or(this: &Array, other: &Value) -> Result<Array> {
    union(this, from_ref(other))
}

/// `Array#union(*others) -> Array`
///
/// Returns the elements of all the arrays, without repeats.
///
/// ```ruby
/// [1].union([1, 2], [3])  # => [1, 2, 3]
/// ```
pub fn union(this: &Array, others: &[Value]) -> Result<Array> {
    without_repeats(super::edit::concat(&this.to_vec().into(), others)?)
}
