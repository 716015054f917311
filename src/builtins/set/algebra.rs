//! Combining and comparing sets.

use std::cell::Cell;
use std::cmp::Ordering;
use std::slice::from_ref;

use super::{Set, apply_each, each_of};
use crate::builtins::hash::compare;
use crate::runtime::prelude::*;

/// `Set#merge(*collections) -> self`
///
/// Adds the elements of the collections.
///
/// ```ruby
/// Set[1].merge([2], 3..4)  # => Set[1, 2, 3, 4]
/// ```
pub fn merge<'a>(this: &'a Gc<Set>, collections: &[Value], keywords: Keywords) -> Result<&'a Gc<Set>> {
    if keywords.0.is_some() {
        raise!(ArgumentError, "no keywords accepted");
    } else if this.writable()?.is_being_iterated() {
        raise!(RuntimeError, "cannot add to set during iteration");
    }
    collections.iter().try_for_each(|collection| apply_each(this, collection, Gc::adopt)).map(|()| this)
}

/// `Set#subtract(collection) -> self`
///
/// Removes the elements of the collection.
///
/// ```ruby
/// Set[1, 2].subtract([2])  # => Set[1]
/// ```
pub fn subtract<'a>(this: &'a Gc<Set>, collection: &Value) -> Result<&'a Gc<Set>> {
    this.writable()?;
    apply_each(this, collection, |set, element| set.members.remove(&element).map(drop)).map(|()| this)
}

/// `Set#|(collection) -> Set`
/// `Set#+(collection) -> Set`
/// `Set#union(collection) -> Set`
///
/// Returns a set of the elements that are in either.
///
/// ```ruby
/// Set[1, 2] | [2, 3]  # => Set[1, 2, 3]
/// ```
pub fn union(this: &Gc<Set>, collection: &Value) -> Result<Gc<Set>> {
    merge(&this.duplicate()?, from_ref(collection), Keywords::default()).cloned()
}

/// `Set#-(collection) -> Set`
/// `Set#difference(collection) -> Set`
///
/// Returns a set of the elements that are not in the collection.
///
/// ```ruby
/// Set[1, 2] - [2, 3]  # => Set[1]
/// ```
pub fn difference(this: &Gc<Set>, collection: &Value) -> Result<Gc<Set>> {
    subtract(&this.duplicate()?, collection).cloned()
}

/// `Set#&(collection) -> Set`
/// `Set#intersection(collection) -> Set`
///
/// Returns a set of the elements that are in both.
///
/// ```ruby
/// Set[1, 2] & [2, 3]  # => Set[2]
/// ```
pub fn intersection(this: &Gc<Set>, collection: &Value) -> Result<Gc<Set>> {
    let common = this.as_value().class().instantiate(Set::default());
    let (walked, asked) = match collection.data::<Set>() {
        Some(other) if other.members.len() >= this.members.len() => (this.as_value(), other),
        _ => (collection, this),
    };
    let (common, _) = each_of(walked, (), (common, asked.clone()), |(common, asked), (), element| {
        if asked.members.contains(&element)? {
            common.insert(element)?;
        }
        Ok(true)
    })?;
    Ok(common)
}

/// `Set#^(collection) -> Set`
///
/// Returns a set of the elements that are in one but not the other.
///
/// ```ruby
/// (Set[1, 2] ^ [2, 3]).sort  # => [1, 3]
/// ```
pub fn exclusive_or(this: &Gc<Set>, collection: &Value) -> Result<Gc<Set>> {
    let (result, other) = (this.duplicate()?, this.blank());
    for element in super::replace(&other, collection)?.elements() {
        if result.members.remove(&element)?.is_none() {
            result.insert(element)?;
        }
    }
    Ok(result)
}

/// `Set#intersect?(collection) -> true or false`
///
/// Returns whether the two have an element in common.
///
/// ```ruby
/// Set[1, 2].intersect?([2])  # => true
/// ```
pub fn intersects(this: &Gc<Set>, collection: &Value) -> Result<bool> {
    let (_, is_found) = each_of(collection, (), (this.clone(), Cell::new(false)), |(set, is_found), (), element| {
        is_found.set(set.members.contains(&element)?);
        Ok(!is_found.get())
    })?;
    Ok(is_found.get())
}

/// `Set#disjoint?(collection) -> true or false`
///
/// Returns whether the two have no element in common.
///
/// ```ruby
/// Set[1, 2].disjoint?([3])  # => true
/// ```
pub fn is_disjoint(this: &Gc<Set>, collection: &Value) -> Result<bool> {
    Ok(!intersects(this, collection)?)
}

/// `Set#==(other) -> true or false`
/// `Set#eql?(other) -> true or false`
///
/// Returns whether `other` is a set with the same elements, in any order.
///
/// ```ruby
/// Set[1, 2] == Set[2, 1]  # => true
/// ```
pub fn is_equal(this: &Gc<Set>, other: &Value) -> Result<bool> {
    other.data::<Set>().map_or(Ok(false), |other| compare::is_equal(&this.members, &other.members))
}

/// `Set#<=>(other) -> -1, 0, 1 or nil`
///
/// Returns -1 for a proper subset of `other`, 1 for a proper superset, 0 for an equal set, and otherwise nil.
///
/// ```ruby
/// Set[1] <=> Set[1, 2]  # => -1
/// ```
pub fn order(this: &Gc<Set>, other: &Value) -> Result<Option<Ordering>> {
    let Some(other) = other.data::<Set>() else { return Ok(None) };
    let order = this.members.len().cmp(&other.members.len());
    let (part, whole) = if order.is_le() { (this, other) } else { (other, this) };
    Ok(compare::is_within(&part.members, &whole.members, equal)?.then_some(order))
}

fn relation(set: &Gc<Set>, other: &Value, holds: fn(Ordering) -> bool) -> Result<bool> {
    other.data::<Set>().ok_or_else(|| error!(ArgumentError, "value must be a set"))?;
    Ok(order(set, other)?.is_some_and(holds))
}

/// `Set#subset?(other) -> true or false`
/// `Set#<=(other) -> true or false`
///
/// Returns whether every element is also in `other`.
///
/// ```ruby
/// Set[1] <= Set[1]  # => true
/// ```
pub fn is_subset(this: &Gc<Set>, other: &Value) -> Result<bool> {
    relation(this, other, Ordering::is_le)
}

/// `Set#proper_subset?(other) -> true or false`
/// `Set#<(other) -> true or false`
///
/// Returns whether every element is also in `other`, which has more.
///
/// ```ruby
/// Set[1] < Set[1]  # => false
/// ```
pub fn is_proper_subset(this: &Gc<Set>, other: &Value) -> Result<bool> {
    relation(this, other, Ordering::is_lt)
}

/// `Set#superset?(other) -> true or false`
/// `Set#>=(other) -> true or false`
///
/// Returns whether this set has every element of `other`.
///
/// ```ruby
/// Set[1, 2] >= Set[1]  # => true
/// ```
pub fn is_superset(this: &Gc<Set>, other: &Value) -> Result<bool> {
    relation(this, other, Ordering::is_ge)
}

/// `Set#proper_superset?(other) -> true or false`
/// `Set#>(other) -> true or false`
///
/// Returns whether this set has every element of `other`, and more.
///
/// ```ruby
/// Set[1, 2] > Set[1]  # => true
/// ```
pub fn is_proper_superset(this: &Gc<Set>, other: &Value) -> Result<bool> {
    relation(this, other, Ordering::is_gt)
}
