//! Making one hash from others: merged, cut down, or with new keys or values.

use crate::builtins::enumerable::transform::{key_and_value, yield_or_keep};
use crate::builtins::enumerator::enumerator_of_this_call;
use crate::runtime::prelude::*;

/// `Hash#merge!(*others) { |key, old, new| ... } -> self`
/// `Hash#update(*others) { |key, old, new| ... } -> self`
///
/// Adds the entries of the others to this hash. For a key that is in both, the later value wins, unless a block
/// decides.
///
/// ```ruby
/// {a: 1}.merge!({b: 2})  # => {a: 1, b: 2}
/// ```
pub fn update<'a>(this: &'a Hash, others: &[Value], block: Option<&Block>) -> Result<&'a Hash> {
    this.check_frozen()?;
    for other in others {
        for (key, value) in other.to_hash()?.iter() {
            let lookup = this.lookup(&key)?;
            match (&lookup.entry, block) {
                (Some((_, old)), Some(block)) => {
                    let merged = block.call(&[key.clone(), old.clone(), value])?;
                    this.check_frozen().and_then(|()| this.insert(&key, merged))
                }
                _ => this.store(lookup, key, value),
            }?;
        }
    }
    Ok(this)
}

/// `Hash#merge(*others) -> Hash`
/// `Hash#merge(*others) { |key, old, new| ... } -> Hash`
///
/// Returns a new hash with the entries of all. For a key that is in two, the later value wins, unless a block decides.
///
/// ```ruby
/// {a: 1}.merge({a: 2, b: 3})                        # => {a: 2, b: 3}
/// {a: 1}.merge({a: 2}) { |_, old, new| old + new }  # => {a: 3}
/// ```
pub fn merge(this: &Hash, others: &[Value], block: Option<&Block>) -> Result<Hash> {
    update(&super::duplicate(this), others, block).cloned()
}

/// `Hash#slice(*keys) -> Hash`
///
/// Returns a hash with only these keys.
///
/// ```ruby
/// {a: 1, b: 2}.slice(:a, :z)  # => {a: 1}
/// ```
pub fn slice(this: &Hash, keys: &[Value]) -> Result<Hash> {
    let part = Hash::new();
    part.set_by_identity(this.is_by_identity());
    keys.iter().try_for_each(|key| this.get(key)?.map_or(Ok(()), |value| part.insert(key, value))).map(|()| part)
}

/// `Hash#except(*keys) -> Hash`
///
/// Returns a hash without these keys.
///
/// ```ruby
/// {a: 1, b: 2}.except(:a)  # => {b: 2}
/// ```
pub fn except(this: &Hash, keys: &[Value]) -> Result<Hash> {
    let rest = this.copy();
    keys.iter().try_for_each(|key| rest.remove(key).map(drop)).map(|()| rest)
}

/// A new hash of the entry that `convert` gives for each.
fn rebuilt(hash: &Hash, convert: &dyn Fn(Value, Value) -> Result<(Value, Value)>) -> Result<Hash> {
    let result = Hash::with_capacity(hash.len());
    hash.iter().try_for_each(|(key, value)| convert(key, value).and_then(|(key, value)| result.insert(key, value)))?;
    Ok(result)
}

/// `Hash#invert -> Hash`
///
/// Returns a hash with the values as keys and the keys as values.
///
/// ```ruby
/// {a: 1, b: 2}.invert  # => {1 => :a, 2 => :b}
/// ```
pub fn invert(this: &Hash) -> Result<Hash> {
    rebuilt(this, &|key, value| Ok((value, key)))
}

/// `Hash#to_h -> Hash`
/// `Hash#to_h { |key, value| [key, value] } -> Hash`
///
/// Returns the hash itself, or a new one of the pairs that the block gives.
///
/// ```ruby
/// {a: 1}.to_h { |key, n| [key.to_s, n * 2] }  # => {"a" => 2}
/// ```
pub fn to_h(this: &Hash, block: Option<&Block>) -> Result<Hash> {
    match block {
        Some(block) => rebuilt(this, &|key, value| key_and_value(&block.call2(key, value)?, None)),
        None if this.class().is(Builtin::Hash) => Ok(this.clone()),
        None => super::replace(&Hash::new(), this.into()).cloned(),
    }
}

/// `Hash#to_a -> Array`
///
/// Returns the entries as `[key, value]` pairs.
///
/// ```ruby
/// {a: 1, b: 2}.to_a  # => [[:a, 1], [:b, 2]]
/// ```
pub fn to_a(this: &Hash) -> Array {
    this.map_entries(|key, value| Array::pair(key, value).into()).into()
}

/// `Hash#flatten(depth = 1) -> Array`
///
/// Returns the keys and values in one array. A greater depth flattens them too.
///
/// ```ruby
/// {a: [1, 2]}.flatten  # => [:a, [1, 2]]
/// ```
pub fn flatten(this: &Hash, depth: Option<i64>) -> Result<Array> {
    match depth {
        None | Some(1) => Ok(this.iter().flat_map(<[Value; 2]>::from).collect()),
        _ => crate::builtins::array::reorder::flatten(&to_a(this), depth),
    }
}

/// `Hash#transform_values { |value| ... } -> Hash`
///
/// Returns a hash with the same keys, and what the block gives for each value.
///
/// ```ruby
/// {a: 1, b: 2}.transform_values { |n| n * 10 }  # => {a: 10, b: 20}
/// ```
pub fn transform_values(this: &Hash, block: &Each) -> Result<Hash> {
    transform_values_in_place(&this.copy(), block).cloned()
}

/// `Hash#transform_values! { |value| ... } -> self`
///
/// Replaces each value with what the block gives for it.
///
/// ```ruby
/// {a: 1}.transform_values!(&:to_s)  # => {a: "1"}
/// ```
pub fn transform_values_in_place<'a>(this: &'a Hash, block: &Each) -> Result<&'a Hash> {
    this.check_frozen()?;
    let mut entries = this.iter();
    while let Some((_, value)) = entries.next() {
        let result = block.call1(value)?;
        this.check_frozen()?;
        this.set_value_at(entries.position(), result);
    }
    Ok(this)
}

fn renamed(key: Value, names: Option<&Hash>, block: Option<&Block>) -> Result {
    names.map_or(Ok(None), |names| names.get(&key))?.map_or_else(|| yield_or_keep(block, key), Ok)
}

/// `Hash#transform_keys(names = {}) { |key| ... } -> Hash`
///
/// Returns a hash with the same values under new keys: the one in `names`, or else what the block gives.
///
/// ```ruby
/// {a: 1}.transform_keys(&:to_s)         # => {"a" => 1}
/// {a: 1, b: 2}.transform_keys({a: :x})  # => {x: 1, b: 2}
/// ```
pub fn transform_keys(this: &Hash, names: Option<Hash>, block: Option<&Block>) -> Result {
    if names.is_none() && block.is_none() {
        return enumerator_of_this_call(this, &Args::default(), true);
    }
    rebuilt(this, &|key, value| Ok((renamed(key, names.as_ref(), block)?, value))).map(Value::from)
}

/// `Hash#transform_keys!(names = {}) { |key| ... } -> self`
///
/// Renames the keys of the hash itself, as `transform_keys` would.
///
/// ```ruby
/// {a: 1}.transform_keys!(&:to_s)  # => {"a" => 1}
/// ```
pub fn transform_keys_in_place(this: &Hash, names: Option<Hash>, block: Option<&Block>) -> Result {
    if names.is_none() && block.is_none() {
        return enumerator_of_this_call(this, &Args::default(), true);
    }
    this.check_frozen()?;
    let new_keys = slice(this, &[])?;
    for (key, value) in this.copy().iter() {
        let new_key = renamed(key.clone(), names.as_ref(), block)?;
        if !new_keys.contains(&key)? {
            this.remove(&key)?;
        }
        this.insert(&new_key, value)?;
        new_keys.insert(new_key, TRUE)?;
    }
    Ok(this.into())
}
