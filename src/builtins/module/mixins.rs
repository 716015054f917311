//! `include`, `prepend`, and the ancestors that they make.

use crate::runtime::error::arity_error;
use crate::runtime::prelude::*;

/// A module that is not a class.
pub fn mixin(value: &Value) -> Result<&Module> {
    value.cast::<Module>().filter(|module| !module.is_class()).ok_or_else(|| value.wrong_type("Module"))
}

/// Sends each module, last first, the message that does the `verb`, and then the hook that announces it.
pub fn mix_in_all(target: &Value, modules: &[Value], verb: &str, messages: [Sym; 2]) -> Result<()> {
    if modules.is_empty() {
        return Err(arity_error(0, 1, None));
    }
    for module in modules {
        if mixin(module)?.refined.get().is_some() {
            raise!(TypeError, "Cannot {verb} {}refinement", if verb == "extend" { "object with " } else { "" });
        }
    }
    let send_both = |module: &Value| {
        messages.iter().try_for_each(|&name| module.send(name, std::slice::from_ref(target)).map(drop))
    };
    modules.iter().rev().try_for_each(send_both)
}

/// `Module#include(*modules) -> self`
///
/// Adds the modules' methods and constants behind this module's own.
///
/// ```ruby
/// module Loud
///   def shout = "HEY"
/// end
///
/// class Dog
///   include Loud
/// end
/// Dog.new.shout  # => "HEY"
/// ```
pub fn include<'a>(this: &'a Value, modules: &[Value]) -> Result<&'a Value> {
    mix_in_all(this, modules, "include", [sym!("append_features"), sym!("included")]).map(|()| this)
}

/// `private main.include(*modules) -> Object`
///
/// Includes the modules in Object.
pub fn include_at_top_level(modules: &[Value]) -> Result<&'static Value> {
    include(Builtin::Object.value(), modules)
}

/// `Module#prepend(*modules) -> self`
///
/// Adds the modules' methods in front of this module's own, which they can reach with `super`.
///
/// ```ruby
/// module Loud
///   def bark = super.upcase
/// end
///
/// class Dog
///   prepend Loud
///   def bark = "woof"
/// end
/// Dog.new.bark  # => "WOOF"
/// ```
pub fn prepend<'a>(this: &'a Value, modules: &[Value]) -> Result<&'a Value> {
    mix_in_all(this, modules, "prepend", [sym!("prepend_features"), sym!("prepended")]).map(|()| this)
}

/// `private Module#append_features(target) -> self`
///
/// Does the work of `include`.
pub fn append_features<'a>(this: &'a Value, target: &Module) -> Result<&'a Value> {
    target.mix_in(mixin(this)?, false).map(|()| this)
}

/// `private Module#prepend_features(target) -> self`
///
/// Does the work of `prepend`.
pub fn prepend_features<'a>(this: &'a Value, target: &Module) -> Result<&'a Value> {
    target.mix_in(mixin(this)?, true).map(|()| this)
}

/// `private Module#extend_object(object) -> object`
///
/// Does the work of `extend`.
pub fn extend_object<'a>(this: &Value, object: &'a Value) -> Result<&'a Value> {
    object.singleton_class()?.mix_in(mixin(this)?, false).map(|()| object)
}

/// `Module#ancestors -> Array`
///
/// Returns the classes and modules that are searched for a method, in order.
///
/// ```ruby
/// Integer.ancestors.first(3)  # => [Integer, Numeric, Comparable]
/// ```
pub fn ancestors(this: &Module) -> Vec<Module> {
    this.ancestors()
}

/// `Module#included_modules -> Array`
///
/// Returns the ancestors that are modules.
pub fn included_modules(this: &Module) -> Array {
    this.ancestors().into_iter().filter(|ancestor| !ancestor.is_class() && ancestor != this).collect()
}

/// `Module#include?(mod) -> true or false`
///
/// Returns whether `mod` is mixed into this module or one of its ancestors.
pub fn includes(this: &Module, module: &Value) -> Result<bool> {
    Ok(!this.as_value().is(module) && this.descends_from(mixin(module)?))
}
