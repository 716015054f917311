//! A thread's name, its own variables, and those of the fiber that it is running.

use crate::runtime::prelude::*;
use crate::scheduler::Thread;

fn locals(thread: &Thread) -> Hash {
    thread.current_fiber().map(|fiber| fiber.locals.borrow_mut().get_or_insert_default().clone()).unwrap_or_default()
}

fn variables(thread: &Thread) -> Hash {
    let variables: Hash =
        thread.as_value().ivar(sym!("variables")).and_then(|hash| hash.downcast().ok()).unwrap_or_default();
    thread.as_value().set_ivar(sym!("variables"), &variables);
    variables
}

fn store(thread: &Thread, table: fn(&Thread) -> Hash, key: Sym, value: Value) -> Result {
    if thread.as_value().is_frozen() {
        return Err(
            Builtin::FrozenError.error_with("can't modify frozen thread locals", [(sym!("receiver"), thread.into())])
        );
    }
    if value.is_nil() {
        table(thread).remove(&key.into())?;
    } else {
        table(thread).insert(key, &value)?;
    }
    Ok(value)
}

/// `Thread#[](key) -> Object or nil`
///
/// Returns a variable of the thread's current fiber.
///
/// ```ruby
/// Thread.current[:absent]  # => nil
/// ```
pub fn get(this: &Thread, key: Sym) -> Option<Value> {
    locals(this).get_symbol(key)
}

/// `Thread#[]=(key, value)`
///
/// Sets a variable of the thread's current fiber.
///
/// ```ruby
/// Thread.current[:depth] = 2
/// Thread.current[:depth]  # => 2
/// ```
pub fn set(this: &Thread, key: Sym, value: Value) -> Result {
    store(this, locals, key, value)
}

/// `Thread#key?(key) -> true or false`
///
/// Returns whether the thread's current fiber has the variable.
///
/// ```ruby
/// Thread.current.key?(:absent)  # => false
/// ```
pub fn has_key(this: &Thread, key: Sym) -> bool {
    get(this, key).is_some()
}

/// `Thread#keys -> Array`
///
/// Returns the names of the variables of the thread's current fiber.
///
/// ```ruby
/// Thread.new { Thread.current[:a] = 1 }.join.keys  # => [:a]
/// ```
pub fn keys(this: &Thread) -> Array {
    locals(this).iter().map(|(key, _)| key).collect()
}

/// `Thread#fetch(key, default = nil) { |key| ... } -> Object`
///
/// Returns a variable, or else the block's result or the default, or raises KeyError.
///
/// ```ruby
/// Thread.current.fetch(:absent, 0)  # => 0
/// ```
pub fn fetch(this: &Thread, key: &Value, default: Option<Value>, block: Option<&Block>) -> Result {
    if block.is_some() && default.is_some() {
        crate::runtime::warning::warn("block supersedes default value argument")?;
    }
    match (get(this, key.to_name()?), block, default) {
        (Some(value), ..) | (None, None, Some(value)) => Ok(value),
        (None, Some(block), _) => block.call1(key),
        (None, None, None) => Err(Builtin::KeyError.error_with(
            format!("key not found: {}", key.inspect()?),
            [(sym!("key"), key.clone()), (sym!("receiver"), this.into())],
        )),
    }
}

/// `Thread#thread_variable_get(key) -> Object or nil`
///
/// Returns a variable that all the thread's fibers share.
///
/// ```ruby
/// Thread.current.thread_variable_get(:absent)  # => nil
/// ```
pub fn get_shared(this: &Thread, key: Sym) -> Option<Value> {
    variables(this).get_symbol(key)
}

/// `Thread#thread_variable_set(key, value) -> Object`
///
/// Sets a variable that all the thread's fibers share.
///
/// ```ruby
/// Thread.current.thread_variable_set(:user, "ann")  # => "ann"
/// ```
pub fn set_shared(this: &Thread, key: Sym, value: Value) -> Result {
    store(this, variables, key, value)
}

/// `Thread#thread_variable?(key) -> true or false`
///
/// Returns whether the thread has the variable.
///
/// ```ruby
/// Thread.current.thread_variable?(:absent)  # => false
/// ```
pub fn has_shared(this: &Thread, key: Sym) -> bool {
    get_shared(this, key).is_some()
}

/// `Thread#thread_variables -> Array`
///
/// Returns the names of the variables that all the thread's fibers share.
///
/// ```ruby
/// Thread.new {}.thread_variables  # => []
/// ```
pub fn shared_keys(this: &Thread) -> Array {
    variables(this).iter().map(|(key, _)| key).collect()
}

/// `Thread#name -> String or nil`
///
/// Returns the thread's name.
///
/// ```ruby
/// Thread.new {}.name  # => nil
/// ```
pub fn name(this: &Thread) -> Option<Value> {
    this.as_value().ivar(sym!("name"))
}

/// `Thread#name=(name)`
///
/// Names the thread, for reports.
///
/// ```ruby
/// Thread.current.name = "worker"
/// ```
pub fn set_name(this: &Thread, name: &Value) -> Result<()> {
    let name = Option::<Str>::from_value(name)?.map(|name| name.copy());
    if let Some(name) = &name {
        if !name.encoding().is_ascii_compatible() {
            raise!(ArgumentError, "ASCII incompatible encoding ({})", name.encoding().name());
        }
        if name.bytes().contains(&0) {
            raise!(ArgumentError, "string contains null byte");
        }
        name.set_frozen();
    }
    this.as_value().set_ivar(sym!("name"), name);
    Ok(())
}
