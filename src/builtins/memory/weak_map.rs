//! ObjectSpace::WeakMap.

use std::cell::RefCell;

use foldhash::fast::FixedState;
use indexmap::IndexMap;

use crate::object::Weak;
use crate::runtime::error::no_block_error;
use crate::runtime::prelude::*;

/// Each key and value, under the key's word. An entry counts only while both are alive. After them comes
/// the number of [deaths](Weak::deaths) when the dead entries were last dropped.
#[derive(Default)]
pub struct WeakMap(RefCell<IndexMap<u64, (Weak, Weak), FixedState>>, std::cell::Cell<u64>);

payload!(WeakMap as "ObjectSpace::WeakMap" {});

impl WeakMap {
    fn entries(&self) -> Vec<(Value, Value)> {
        self.0.borrow().values().filter_map(|(key, value)| key.upgrade().zip(value.upgrade())).collect()
    }
}

/// An empty map needs no block.
fn required(block: Option<&Block>) -> Result<&Block> {
    block.ok_or_else(no_block_error)
}

/// `class ObjectSpace::WeakMap`
///
/// A table, keyed by identity, that keeps neither its keys nor its values alive.
pub fn define(class: &Module) {
    class.include(Builtin::Enumerable);
    class.set_allocator(|class| Ok(class.instantiate(WeakMap::default()).into()));
}

/// `ObjectSpace::WeakMap#[](key) -> Object or nil`
///
/// Returns the value for this very key.
pub fn get(this: &Gc<WeakMap>, key: &Value) -> Option<Value> {
    this.0.borrow().get(&key.bits()).filter(|(key, _)| key.is_alive())?.1.upgrade()
}

/// `ObjectSpace::WeakMap#[]=(key, value) -> value`
///
/// Stores a value, until it or the key is freed.
pub fn set<'a>(this: &Gc<WeakMap>, key: &Value, value: &'a Value) -> &'a Value {
    let mut table = this.0.borrow_mut();
    if table.len() == table.capacity() {
        table.retain(|_, (key, value)| key.is_alive() && value.is_alive());
        let survivors = table.len();
        table.reserve(survivors);
    }
    table.insert(key.bits(), (key.downgrade(), value.downgrade()));
    value
}

/// `ObjectSpace::WeakMap#key?(key) -> true or false`
/// `ObjectSpace::WeakMap#include?(key) -> true or false`
/// `ObjectSpace::WeakMap#member?(key) -> true or false`
///
/// Returns whether there is an entry for this very key.
pub fn has_key(this: &Gc<WeakMap>, key: &Value) -> bool {
    get(this, key).is_some()
}

/// `ObjectSpace::WeakMap#delete(key) { |key| ... } -> Object or nil`
///
/// Removes an entry, and returns its value, or for a missing one what the block gives.
pub fn delete(this: &Gc<WeakMap>, key: &Value, block: Option<&Block>) -> Result<Option<Value>> {
    let value = get(this, key);
    this.0.borrow_mut().swap_remove(&key.bits());
    if value.is_some() { Ok(value) } else { block.map(|block| block.call1(key)).transpose() }
}

/// `ObjectSpace::WeakMap#size -> Integer`
/// `ObjectSpace::WeakMap#length -> Integer`
///
/// Returns the number of entries.
pub fn size(this: &Gc<WeakMap>) -> usize {
    if this.1.replace(Weak::deaths()) != Weak::deaths() {
        this.0.borrow_mut().retain(|_, (key, value)| key.is_alive() && value.is_alive());
    }
    this.0.borrow().len()
}

/// `ObjectSpace::WeakMap#keys -> Array`
///
/// Returns the keys.
pub fn keys(this: &Gc<WeakMap>) -> Array {
    this.entries().into_iter().map(|(key, _)| key).collect()
}

/// `ObjectSpace::WeakMap#values -> Array`
///
/// Returns the values.
pub fn values(this: &Gc<WeakMap>) -> Array {
    this.entries().into_iter().map(|(_, value)| value).collect()
}

/// `ObjectSpace::WeakMap#each { |key, value| ... } -> self`
/// `ObjectSpace::WeakMap#each_pair { |key, value| ... } -> self`
///
/// Yields each key and value.
pub fn each<'a>(this: &'a Gc<WeakMap>, block: Option<&Block>) -> Result<&'a Gc<WeakMap>> {
    this.entries().into_iter().try_for_each(|(key, value)| required(block)?.call2(key, value).map(drop)).map(|()| this)
}

/// `ObjectSpace::WeakMap#each_key { |key| ... } -> self`
///
/// Yields each key.
pub fn each_key<'a>(this: &'a Gc<WeakMap>, block: Option<&Block>) -> Result<&'a Gc<WeakMap>> {
    keys(this).iter().try_for_each(|key| required(block)?.call1(key).map(drop)).map(|()| this)
}

/// `ObjectSpace::WeakMap#each_value { |value| ... } -> self`
///
/// Yields each value.
pub fn each_value<'a>(this: &'a Gc<WeakMap>, block: Option<&Block>) -> Result<&'a Gc<WeakMap>> {
    values(this).iter().try_for_each(|value| required(block)?.call1(value).map(drop)).map(|()| this)
}

/// `ObjectSpace::WeakMap#inspect -> String`
///
/// Returns a description with the entries. An object is shown by its address, so that none of its methods runs.
///
/// ```ruby
/// map = ObjectSpace::WeakMap.new
/// map[:one] = 1
/// map.inspect.end_with?(": :one => 1>")  # => true
/// ```
pub fn inspect(this: &Gc<WeakMap>) -> Result<String> {
    let show = |value: &Value| Ok(if value.is_unique() { value.inspect()?.to_text() } else { value.default_to_s() });
    let mut text = format!("#<{}:{}", this.as_value().class(), this.as_value().address());
    for (index, (key, value)) in this.entries().iter().enumerate() {
        text += &format!("{} {} => {}", if index == 0 { ":" } else { "," }, show(key)?, show(value)?);
    }
    Ok(text + ">")
}
