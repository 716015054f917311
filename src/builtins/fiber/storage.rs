//! Fiber storage: variables that new fibers and threads inherit.

use crate::runtime::prelude::*;
use crate::scheduler::Fiber;

fn check_own(fiber: &Fiber) -> Result<()> {
    if *fiber != Fiber::current() {
        raise!(ArgumentError, "Fiber storage can only be accessed from the Fiber it belongs to");
    }
    Ok(())
}
pub(super) fn replace(fiber: &Fiber, storage: &Value) -> Result<()> {
    let hash = storage.cast::<Hash>();
    match hash {
        None if storage.is_nil() => {}
        None => raise!(TypeError, "storage must be a hash"),
        Some(hash) if hash.is_frozen() => raise!(FrozenError, "storage must not be frozen"),
        Some(hash) => {
            if let Some((key, _)) = hash.iter().find(|(key, _)| !key.is_symbol()) {
                return Err(key.wrong_type("Symbol"));
            }
        }
    }
    fiber.storage.replace(hash.map(Hash::copy));
    Ok(())
}

/// `Fiber#storage -> Hash`
///
/// Returns a copy of the current fiber's storage.
///
/// ```ruby
/// Fiber.new(storage: {a: 1}) { Fiber.current.storage }.resume  # => {a: 1}
/// ```
pub fn storage(this: &Fiber) -> Result<Hash> {
    check_own(this)?;
    Ok(this.storage.borrow().as_ref().map(Hash::copy).unwrap_or_default())
}

/// `Fiber#storage=(hash)`
///
/// Replaces the current fiber's storage.
///
/// ```ruby
/// Fiber.current.storage = {a: 1}
/// Fiber[:a]  # => 1
/// ```
pub fn set_storage(this: &Fiber, storage: &Value) -> Result<()> {
    check_own(this)?;
    replace(this, storage)
}

/// `Fiber.[](key) -> Object or nil`
///
/// Returns a variable from the current fiber's storage.
///
/// ```ruby
/// Fiber[:absent]  # => nil
/// ```
pub fn get(key: Sym) -> Option<Value> {
    Fiber::current().storage.borrow().as_ref()?.get_symbol(key)
}

/// `Fiber.[]=(key, value)`
///
/// Sets a variable in the current fiber's storage, or with nil removes it.
///
/// ```ruby
/// Fiber[:id] = 7
/// Fiber.new { Fiber[:id] }.resume  # => 7
/// ```
pub fn set(key: Sym, value: Value) -> Result {
    let storage = Fiber::current().storage.borrow_mut().get_or_insert_default().clone();
    if value.is_nil() {
        storage.remove(&key.into())?;
    } else {
        storage.insert(key, &value)?;
    }
    Ok(value)
}
