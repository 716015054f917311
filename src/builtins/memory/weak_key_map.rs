//! ObjectSpace::WeakKeyMap.

use std::cell::RefCell;

use foldhash::HashMap;

use crate::object::Weak;
use crate::runtime::prelude::*;

/// The entries under each hash code. One counts only while its key is alive.
#[derive(Default)]
pub struct WeakKeyMap(RefCell<HashMap<u64, Vec<(Weak, Value)>>>);

payload!(WeakKeyMap as "ObjectSpace::WeakKeyMap" { 0 });

/// An entry whose key is alive.
struct Entry {
    key: Value,
    value: Value,
}

impl WeakKeyMap {
    /// The hash code of `key`, and its entry. No borrow is held while `hash` and `eql?` run.
    fn find(&self, key: &Value) -> Result<(u64, Option<Entry>)> {
        let code = hash_code(key)?;
        let candidates = self.0.borrow().get(&code).cloned().unwrap_or_default();
        for (candidate, value) in candidates {
            if let Some(candidate) = candidate.upgrade()
                && eql(key, &candidate)?
            {
                return Ok((code, Some(Entry { key: candidate, value })));
            }
        }
        Ok((code, None))
    }

    fn remove(&self, code: u64, key: &Value) {
        let is_other = |(other, _): &(Weak, Value)| other.upgrade().is_some_and(|other| !other.is(key));
        self.0.borrow_mut().get_mut(&code).into_iter().for_each(|entries| entries.retain(is_other));
    }

    /// Drops the entries whose keys have been freed.
    fn sweep(&self) {
        self.0.borrow_mut().retain(|_, entries| {
            entries.retain(|(key, _)| key.is_alive());
            !entries.is_empty()
        });
    }
}

/// `class ObjectSpace::WeakKeyMap`
///
/// A table that compares its keys as a Hash does, but does not keep them alive.
pub fn define(class: &Module) {
    class.set_allocator(|class| Ok(class.instantiate(WeakKeyMap::default()).into()));
}

/// `ObjectSpace::WeakKeyMap#[](key) -> Object or nil`
///
/// Returns the value for an equal key.
///
/// ```ruby
/// map, key = ObjectSpace::WeakKeyMap.new, "name"
/// map[key] = 1
/// map["name"]  # => 1
/// ```
pub fn get(this: &Gc<WeakKeyMap>, key: &Value) -> Result<Option<Value>> {
    Ok(this.find(key)?.1.map(|entry| entry.value))
}

/// `ObjectSpace::WeakKeyMap#[]=(key, value) -> value`
///
/// Stores a value until the key is freed. An equal key that is there already stays.
///
/// ```ruby
/// ObjectSpace::WeakKeyMap.new[1] = 2  # raises ArgumentError
/// ```
pub fn set<'a>(this: &Gc<WeakKeyMap>, key: &Value, value: &'a Value) -> Result<&'a Value> {
    if key.is_unique() {
        raise!(ArgumentError, "WeakKeyMap keys must be garbage collectable");
    }
    let (code, entry) = this.find(key)?;
    let key = entry.as_ref().map_or(key, |entry| &entry.key);
    this.remove(code, key);
    if this.0.borrow().len() == this.0.borrow().capacity() {
        this.sweep();
        let survivors = this.0.borrow().len();
        this.0.borrow_mut().reserve(survivors);
    }
    this.0.borrow_mut().entry(code).or_default().push((key.downgrade(), value.clone()));
    Ok(value)
}

/// `ObjectSpace::WeakKeyMap#key?(key) -> true or false`
///
/// Returns whether there is an entry for an equal key.
///
/// ```ruby
/// ObjectSpace::WeakKeyMap.new.key?("name")  # => false
/// ```
pub fn has_key(this: &Gc<WeakKeyMap>, key: &Value) -> Result<bool> {
    Ok(this.find(key)?.1.is_some())
}

/// `ObjectSpace::WeakKeyMap#getkey(key) -> Object or nil`
///
/// Returns the equal key that the table has, which is a way to share equal objects.
///
/// ```ruby
/// map, key = ObjectSpace::WeakKeyMap.new, "name"
/// map[key] = true
/// map.getkey("name").equal?(key)  # => true
/// ```
pub fn get_key(this: &Gc<WeakKeyMap>, key: &Value) -> Result<Option<Value>> {
    Ok(this.find(key)?.1.map(|entry| entry.key))
}

/// `ObjectSpace::WeakKeyMap#delete(key) { |key| ... } -> Object or nil`
///
/// Removes an entry, and returns its value, or for a missing one what the block gives.
///
/// ```ruby
/// ObjectSpace::WeakKeyMap.new.delete("name") { :none }  # => :none
/// ```
pub fn delete(this: &Gc<WeakKeyMap>, key: &Value, block: Option<&Block>) -> Result<Option<Value>> {
    let (code, Some(entry)) = this.find(key)? else { return block.map(|block| block.call1(key)).transpose() };
    this.remove(code, &entry.key);
    Ok(Some(entry.value))
}

/// `ObjectSpace::WeakKeyMap#clear -> self`
///
/// Removes every entry.
///
/// ```ruby
/// ObjectSpace::WeakKeyMap.new.clear.key?("name")  # => false
/// ```
pub fn clear(this: &Gc<WeakKeyMap>) -> &Gc<WeakKeyMap> {
    this.0.take();
    this
}

/// `ObjectSpace::WeakKeyMap#inspect -> String`
///
/// Returns a description with the number of entries.
///
/// ```ruby
/// ObjectSpace::WeakKeyMap.new.inspect.end_with?(" size=0>")  # => true
/// ```
pub fn inspect(this: &Gc<WeakKeyMap>) -> String {
    this.sweep();
    let size: usize = this.0.borrow().values().map(Vec::len).sum();
    format!("#<{}:{} size={size}>", this.as_value().class(), this.as_value().address())
}
