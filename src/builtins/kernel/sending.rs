//! Calling methods by name, and handling the calls that find none.

use crate::runtime::dispatch::{Missing, accessible, find_for_caller};
use crate::runtime::prelude::*;
use crate::runtime::{dispatch::is_refined, method::Visibility};

fn message_name(args: &Args) -> Result<Sym> {
    args.values.first().ok_or_else(|| error!(ArgumentError, "no method name given"))?.to_name()
}

/// `Kernel#send(name, *args) -> Object`
/// `BasicObject#__send__(name, *args) -> Object`
///
/// Calls the method with this name, even a private one.
///
/// ```ruby
/// 2.send(:+, 3)  # => 5
/// ```
pub fn send(this: &Value, args: &Args) -> Result {
    let name = message_name(args)?;
    match find_for_caller(&this.dispatch_class(), name) {
        Some(method) => method.call(this, &args.skip(1)),
        None => this.method_missing(name, &args.skip(1), Missing::Undefined),
    }
}

/// `Kernel#public_send(name, *args) -> Object`
///
/// Calls the public method with this name.
///
/// ```ruby
/// 2.public_send(:puts)  # raises NoMethodError
/// ```
pub fn public_send(this: &Value, args: &Args) -> Result {
    let name = message_name(args)?;
    match find_for_caller(&this.dispatch_class(), name)
        .ok_or(Missing::Undefined)
        .and_then(|method| accessible(method, &NIL))
    {
        Ok(method) => method.call(this, &args.skip(1)),
        Err(missing) => this.method_missing(name, &args.skip(1), missing),
    }
}

/// `private BasicObject#method_missing(name, *args)`
///
/// Runs when a call finds no method, and raises NoMethodError. Define it, with `respond_to_missing?`, to accept more.
pub fn method_missing(this: &Value, args: &[Value]) -> Result {
    let Some(name) = args.first().and_then(Value::as_symbol) else { raise!(ArgumentError, "no method name given") };
    Err(this.default_missing_error(name, &args[1..]))
}

/// `Kernel#respond_to?(name, include_all = false) -> true or false`
///
/// Returns whether the object has this public method, or with `include_all` this method of any visibility.
///
/// ```ruby
/// [].respond_to?(:each)  # => true
/// ```
pub fn responds_to(this: &Value, name: Sym, include_all: Option<bool>) -> Result<bool> {
    let has_refinement =
        || find_for_caller(&this.dispatch_class(), name).is_some_and(|method| method.owner.refined.get().is_some());
    Ok(this.default_respond_to(name, include_all.unwrap_or(false))? || is_refined(name) && has_refinement())
}

pub fn peek_responds_to(this: &Value, name: Sym) -> Option<bool> {
    let has_method = this.find_method(name).is_some_and(|method| method.visibility == Visibility::Public);
    let is_settled = || !is_refined(name) && this.overridden_method(sym!("respond_to_missing?")).is_none();
    (has_method || is_settled()).then_some(has_method)
}

/// `private Kernel#respond_to_missing?(name, include_all) -> false`
///
/// Tells `respond_to?` and `method` which names `method_missing` accepts.
pub fn responds_to_missing(_name: &Value, _include_all: &Value) -> bool {
    false
}

/// `Kernel#tap { |object| ... } -> self`
///
/// Yields the object, and returns it.
///
/// ```ruby
/// [2, 1].tap { |list| list.sort! }  # => [1, 2]
/// ```
pub fn tap<'a>(this: &'a Value, block: &Block) -> Result<&'a Value> {
    block.call1(this).map(|_| this)
}

/// `Kernel#then { |object| ... } -> Object`
/// `Kernel#yield_self { |object| ... } -> Object`
///
/// Yields the object, and returns what the block does.
///
/// ```ruby
/// 3.then { |n| n * n }  # => 9
/// ```
pub fn then(this: &Value, block: Option<&Block>) -> Result {
    block.map_or_else(|| super::control::sized_enumerator(this, sym!("then"), 1.into()), |block| block.call1(this))
}
