//! Reading, writing and removing the entries of a hash by key.

use crate::builtins::array::access::dig_further;
use crate::runtime::prelude::*;
use crate::runtime::warning::warn;

/// `Hash#[](key) -> Object`
///
/// Returns the value for the key. For a missing key it returns the default, which is nil unless one was set.
///
/// ```ruby
/// {a: 1}[:a]   # => 1
/// {a: 1}["a"]  # => nil
/// ```
pub fn element(this: &Hash, key: &Value) -> Result {
    this.get_or_default(key)
}

pub fn peek_element(this: &Hash, key: &Value) -> Option<Value> {
    this.get_without_calls(key)?
}

/// `Hash#[]=(key, value) -> Object`
/// `Hash#store(key, value) -> Object`
///
/// Sets the value for the key. A new string key is copied and frozen.
///
/// ```ruby
/// ages = {}
/// ages["Ann"] = 30
/// ages  # => {"Ann" => 30}
/// ```
pub fn store(this: &Hash, key: &Value, value: Value) -> Result {
    this.check_frozen()?;
    this.insert(key, &value).map(|()| value)
}

#[cold]
fn key_error(hash: &Hash, key: &Value) -> Result {
    const LONGEST: usize = 65;
    let mut text = key.inspect()?.to_text();
    if text.chars().count() > LONGEST {
        text = text.chars().take(LONGEST - 3).chain("...".chars()).collect();
    }
    Err(Builtin::KeyError
        .error_with(format!("key not found: {text}"), [(sym!("key"), key.clone()), (sym!("receiver"), hash.into())]))
}

/// `Hash#fetch(key) -> Object`
/// `Hash#fetch(key, default) -> Object`
/// `Hash#fetch(key) { |key| ... } -> Object`
///
/// Returns the value for the key. If it is missing, it returns `default` or calls the block, or else raises KeyError.
///
/// ```ruby
/// {a: 1}.fetch(:b, 0)  # => 0
/// {a: 1}.fetch(:b)     # raises KeyError
/// ```
pub fn fetch(this: &Hash, key: &Value, default: Option<Value>, block: Option<&Block>) -> Result {
    if default.is_some() && block.is_some() {
        warn("block supersedes default value argument")?;
    }
    match (this.get(key)?, block) {
        (Some(value), _) => Ok(value),
        (None, Some(block)) => block.call1(key),
        (None, None) => default.map_or_else(|| key_error(this, key), Ok),
    }
}

pub fn peek_fetch(this: &Hash, key: &Value) -> Option<Value> {
    this.get_without_calls(key)?
}

/// `Hash#fetch_values(*keys) -> Array`
/// `Hash#fetch_values(*keys) { |key| ... } -> Array`
///
/// Returns what `fetch` gives for each key.
///
/// ```ruby
/// {a: 1, b: 2}.fetch_values(:b, :a)  # => [2, 1]
/// ```
pub fn fetch_values(this: &Hash, keys: &[Value], block: Option<&Block>) -> Result<Array> {
    keys.iter().map(|key| fetch(this, key, None, block)).collect()
}

/// `Hash#values_at(*keys) -> Array`
///
/// Returns what `[]` gives for each key.
///
/// ```ruby
/// {a: 1}.values_at(:a, :b)  # => [1, nil]
/// ```
pub fn values_at(this: &Hash, keys: &[Value]) -> Result<Array> {
    keys.iter().map(|key| this.get_or_default(key)).collect()
}

/// `Hash#dig(key, *keys) -> Object or nil`
///
/// Looks inside nested collections, and returns nil as soon as a step finds nothing.
///
/// ```ruby
/// {a: {b: [7]}}.dig(:a, :b, 0)  # => 7
/// ```
pub fn dig(this: &Hash, key: &Value, keys: &[Value]) -> Result {
    dig_further(this.get_or_default(key)?, keys)
}

/// `Hash#key?(key) -> true or false`
/// `Hash#has_key?(key) -> true or false`
/// `Hash#include?(key) -> true or false`
/// `Hash#member?(key) -> true or false`
///
/// Returns whether there is an entry for the key.
///
/// ```ruby
/// {a: nil}.key?(:a)  # => true
/// ```
pub fn has_key(this: &Hash, key: &Value) -> Result<bool> {
    this.contains(key)
}

pub fn peek_has_key(this: &Hash, key: &Value) -> Option<bool> {
    this.get_without_calls(key).map(|value| value.is_some())
}

fn find_entry(hash: &Hash, test: impl Fn(&Value, &Value) -> Result<bool>) -> Result<Option<Array>> {
    for (key, value) in hash.iter() {
        if test(&key, &value)? {
            return Ok(Some(Array::pair(key, value)));
        }
    }
    Ok(None)
}

/// `Hash#assoc(key) -> Array or nil`
///
/// Returns the key and value of the first entry whose key is `==` to `key`.
///
/// ```ruby
/// {a: 1}.assoc(:a)  # => [:a, 1]
/// ```
pub fn assoc(this: &Hash, key: &Value) -> Result<Option<Array>> {
    match this.lookup(key)?.entry {
        Some((position, value)) => Ok(Some(Array::pair(this.key_at(position), value))),

        None => find_entry(this, |candidate, _| equal(key, candidate)),
    }
}

/// `Hash#rassoc(value) -> Array or nil`
///
/// Returns the key and value of the first entry with this value.
///
/// ```ruby
/// {a: 1}.rassoc(1)  # => [:a, 1]
/// ```
pub fn rassoc(this: &Hash, value: &Value) -> Result<Option<Array>> {
    find_entry(this, |_, candidate| equal(candidate, value))
}

/// `Hash#key(value) -> Object or nil`
///
/// Returns the first key that has this value.
///
/// ```ruby
/// {a: 1, b: 2}.key(2)  # => :b
/// ```
pub fn key(this: &Hash, value: &Value) -> Result<Option<Value>> {
    Ok(rassoc(this, value)?.and_then(|entry| entry.get(0)))
}

/// `Hash#value?(value) -> true or false`
/// `Hash#has_value?(value) -> true or false`
///
/// Returns whether any key has this value.
///
/// ```ruby
/// {a: 1}.value?(1)  # => true
/// ```
pub fn has_value(this: &Hash, value: &Value) -> Result<bool> {
    Ok(rassoc(this, value)?.is_some())
}

/// `Hash#keys -> Array`
///
/// Returns the keys in order.
///
/// ```ruby
/// {a: 1, b: 2}.keys  # => [:a, :b]
/// ```
pub fn keys(this: &Hash) -> Array {
    this.map_entries(|key, _| key.clone()).into()
}

/// `Hash#values -> Array`
///
/// Returns the values in order.
///
/// ```ruby
/// {a: 1, b: 2}.values  # => [1, 2]
/// ```
pub fn values(this: &Hash) -> Array {
    this.map_entries(|_, value| value.clone()).into()
}

/// `Hash#length -> Integer`
/// `Hash#size -> Integer`
///
/// Returns the number of entries.
///
/// ```ruby
/// {a: 1}.size  # => 1
/// ```
pub fn length(this: &Hash) -> Pure<usize> {
    this.len()
}

/// `Hash#empty? -> true or false`
///
/// Returns whether there are no entries.
///
/// ```ruby
/// {}.empty?  # => true
/// ```
pub fn is_empty(this: &Hash) -> Pure<bool> {
    this.is_empty()
}

/// `Hash#delete(key) -> Object or nil`
/// `Hash#delete(key) { |key| ... } -> Object`
///
/// Removes the key and returns its value. If it is missing, it returns nil or calls the block.
///
/// ```ruby
/// {a: 1}.delete(:a)  # => 1
/// ```
pub fn delete(this: &Hash, key: &Value, block: Option<&Block>) -> Result {
    this.check_frozen()?;
    this.remove(key)?.map_or_else(|| block.map_or(Ok(NIL), |block| block.call1(key)), Ok)
}

/// `Hash#shift -> Array or nil`
///
/// Removes the oldest entry, and returns its key and value.
///
/// ```ruby
/// {a: 1, b: 2}.shift  # => [:a, 1]
/// ```
pub fn shift(this: &Hash) -> Result<Option<Array>> {
    this.check_frozen()?;
    Ok(this.shift().map(|(key, value)| Array::pair(key, value)))
}

/// `Hash#clear -> self`
///
/// Removes all the entries.
///
/// ```ruby
/// {a: 1}.clear  # => {}
/// ```
pub fn clear(this: &Hash) -> Result<&Hash> {
    this.check_frozen()?;
    this.clear();
    Ok(this)
}
