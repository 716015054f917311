//! Comparing and hashing hashes. The order of the entries never matters.

use crate::builtins::array::compare::collection_code;
use crate::runtime::hashing::{combine_codes, hash_data};
use crate::runtime::prelude::*;
use crate::runtime::recursion::guard;

type Sameness = fn(&Value, &Value) -> Result<bool>;

/// Whether every entry of `part` is in `whole`, with the `same` value.
pub fn is_within(part: &Hash, whole: &Hash, same: Sameness) -> Result<bool> {
    if part.len() > whole.len() {
        return Ok(false);
    }
    for (key, value) in part.iter() {
        if !whole.get(&key)?.map_or(Ok(false), |other| same(&value, &other))? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn is_same(hash: &Hash, other: &Value, operator: Sym, same: Sameness) -> Result<bool> {
    match other.cast::<Hash>() {
        Some(other) if hash.len() != other.len() => Ok(false),
        Some(other) if hash.is_by_identity() != other.is_by_identity() || hash.is(other) => {
            Ok(hash.is_empty() || hash.is(other))
        }
        Some(other) => Ok(guard(operator, hash, Some(other), || is_within(hash, other, same))?.unwrap_or(true)),
        None => Ok(other.responds_to(sym!("to_hash"))? && same(other, hash)?),
    }
}

/// `Hash#==(other) -> true or false`
///
/// Returns whether the two have the same keys with equal values, in any order.
///
/// ```ruby
/// {a: 1, b: 2} == {b: 2, a: 1.0}  # => true
/// ```
pub fn is_equal(this: &Hash, other: &Value) -> Result<bool> {
    is_same(this, other, sym!("=="), equal)
}

/// `Hash#eql?(other) -> true or false`
///
/// Returns whether the two have the same keys with values that are `eql?`.
///
/// ```ruby
/// {a: 1}.eql?({a: 1.0})  # => false
/// ```
pub fn is_eql(this: &Hash, other: &Value) -> Result<bool> {
    is_same(this, other, sym!("eql?"), eql)
}

/// `Hash#hash -> Integer`
///
/// Returns a code that is the same for hashes that are `eql?`.
///
/// ```ruby
/// {a: 1, b: 2}.hash == {b: 2, a: 1}.hash  # => true
/// ```
pub fn hash(this: &Hash) -> Result<u64> {
    let add = |sum: u64, (key, value)| Ok(sum.wrapping_add(combine_codes(hash_code(&key)?, hash_code(&value)?)));
    collection_code(this, || this.iter().try_fold(this.len() as u64, add).map(|sum| hash_data((sum, 'h'))))
}

/// `Hash#<=(other) -> true or false`
///
/// Returns whether every entry is also in `other`.
///
/// ```ruby
/// {a: 1} <= {a: 1, b: 2}  # => true
/// ```
pub fn is_subset(this: &Hash, other: Hash) -> Result<bool> {
    is_within(this, &other, equal)
}

/// `Hash#<(other) -> true or false`
///
/// Returns whether every entry is also in `other`, which has more.
///
/// ```ruby
/// {a: 1} < {a: 1}  # => false
/// ```
pub fn is_proper_subset(this: &Hash, other: Hash) -> Result<bool> {
    Ok(this.len() < other.len() && is_subset(this, other)?)
}

/// `Hash#>=(other) -> true or false`
///
/// Returns whether this hash has every entry of `other`.
///
/// ```ruby
/// {a: 1, b: 2} >= {a: 1}  # => true
/// ```
pub fn is_superset(this: &Hash, other: Hash) -> Result<bool> {
    is_within(&other, this, equal)
}

/// `Hash#>(other) -> true or false`
///
/// Returns whether this hash has every entry of `other`, and more.
///
/// ```ruby
/// {a: 1, b: 2} > {a: 1}  # => true
/// ```
pub fn is_proper_superset(this: &Hash, other: Hash) -> Result<bool> {
    Ok(this.len() > other.len() && is_superset(this, other)?)
}
