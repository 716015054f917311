//! Comparing and hashing arrays, even those that contain themselves.

use std::cell::Cell;

use crate::builtins::enumerable::sort::quick_array_order;
use crate::runtime::comparison::{quick_compare, quick_equal};
use crate::runtime::hashing::combine_codes;
use crate::runtime::overrides::is_nil_plain;
use crate::runtime::prelude::*;
use crate::runtime::recursion::guard;

thread_local! {
    /// How often hashing has come back to a collection that it was already inside.
    static CYCLES_MET: Cell<u64> = const { Cell::new(0) };
}

/// The code that `compute` gives. Every collection that reaches a cycle has the same code, since two that are `eql?`
/// may go round it a different number of times.
pub fn collection_code(collection: &Value, compute: impl FnOnce() -> Result<u64>) -> Result<u64> {
    let before = CYCLES_MET.get();
    let code = guard(sym!("hash"), collection, None, compute)?;
    CYCLES_MET.set(CYCLES_MET.get() + u64::from(code.is_none()));
    Ok(code.filter(|_| CYCLES_MET.get() == before).unwrap_or(0))
}

pub fn list_code(list: &Array) -> Result<u64> {
    list.iter().try_fold(list.len() as u64, |code, element| Ok(combine_codes(code, hash_code(&element)?)))
}

/// Whether two lists are of one length, and `same` holds at each position.
pub fn all_match(ours: &Array, theirs: &Array, same: fn(&Value, &Value) -> Result<bool>) -> Result<bool> {
    if ours.len() != theirs.len() {
        return Ok(false);
    }
    for (our, their) in ours.iter().zip(theirs.iter()) {
        if !same(&our, &their)? {
            return Ok(false);
        }
    }
    Ok(ours.len() == theirs.len())
}

/// `Array#==(other) -> true or false`
///
/// Returns whether the two have equal elements in the same order.
///
/// ```ruby
/// [1, 2] == [1.0, 2]  # => true
/// ```
pub fn is_equal(this: &Array, other: &Value) -> Result<bool> {
    let Some(array) = other.cast::<Array>() else {
        return Ok(other.responds_to(sym!("to_ary"))? && equal(other, this)?);
    };
    if this.len() != array.len() || this.is(other) {
        return Ok(this.is(other));
    }
    let undecided =
        this.items().iter().zip(array.items().iter()).map(|(a, b)| quick_equal(a, b)).find(|&same| same != Some(true));
    match undecided.unwrap_or(Some(true)) {
        Some(answer) => Ok(answer),
        None => Ok(guard(sym!("=="), this, Some(other), || all_match(this, array, equal))?.unwrap_or(true)),
    }
}

pub fn peek_is_equal(this: &Array, other: &Value) -> Option<bool> {
    match other.cast::<Array>() {
        Some(other) => (this.len() != other.len()).then_some(false),
        None => (other.is_nil() && is_nil_plain()).then_some(false),
    }
}

/// `Array#eql?(other) -> true or false`
///
/// Returns whether the elements at each position are `eql?`.
///
/// ```ruby
/// [1, 2].eql?([1.0, 2])  # => false
/// ```
pub fn is_eql(this: &Array, other: &Value) -> Result<bool> {
    let Some(array) = other.cast::<Array>() else { return Ok(false) };
    if this.len() != array.len() || this.is(other) {
        return Ok(this.is(other));
    }
    Ok(guard(sym!("eql?"), this, Some(other), || all_match(this, array, eql))?.unwrap_or(true))
}

/// `Array#hash -> Integer`
///
/// Returns a code that is the same for arrays that are `eql?`.
///
/// ```ruby
/// [1, "a"].hash == [1, "a"].hash  # => true
/// ```
pub fn hash(this: &Array) -> Result<u64> {
    collection_code(this, || list_code(this))
}

/// `Array#<=>(other) -> -1, 0, 1 or nil`
///
/// Compares element by element. If one array is the start of the other, the shorter comes first.
///
/// ```ruby
/// [1, 2] <=> [1, 3]  # => -1
/// [1, 2] <=> [1]     # => 1
/// ```
pub fn order(this: &Array, other: &Value) -> Result {
    if let Some(order) = quick_array_order(this, other) {
        return Ok(order.into());
    }
    let Some(other) = other.try_array()? else { return Ok(NIL) };
    let first_difference = || {
        let order = |(a, b): (Value, Value)| {
            quick_compare(&a, &b).map_or_else(|| a.send(sym!("<=>"), &[b]), |order| Ok(order.into()))
        };
        this.iter()
            .zip(other.iter())
            .map(order)
            .find(|order| !order.as_ref().is_ok_and(|order| order.as_int() == Some(0)))
            .transpose()
    };
    Ok(guard(sym!("<=>"), this, Some(&other), first_difference)?
        .flatten()
        .unwrap_or_else(|| this.len().cmp(&other.len()).into()))
}
