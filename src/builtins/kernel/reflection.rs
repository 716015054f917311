//! An object's methods, and extending a single object.

use crate::builtins::module::listing::{is_shown, method_names};
use crate::builtins::module::methods::method_body;
use crate::builtins::module::mixins::mix_in_all;
use crate::runtime::method::Visibility;
use crate::runtime::prelude::*;

/// The singleton class and the modules that extend the object, and for a class those of its superclasses too.
fn singleton_ancestors(object: &Value) -> Vec<Module> {
    let mut ancestors = object.dispatch_class().ancestors();
    ancestors.truncate(ancestors.len() - object.class().ancestors().len());
    ancestors
}

/// `Kernel#methods(all = true) -> Array`
///
/// Returns the names of the public and protected methods, or without `all` of the singleton methods.
///
/// ```ruby
/// 1.methods.include?(:even?)  # => true
/// ```
pub fn methods(this: &Value, all: Option<bool>) -> Vec<Sym> {
    if all == Some(false) {
        singleton_methods(this, all)
    } else {
        method_names(&this.dispatch_class().ancestors(), is_shown)
    }
}

/// `Kernel#singleton_methods(all = true) -> Array`
///
/// Returns the names of the methods that this object has and its class lacks, with `all` those from mixins too.
pub fn singleton_methods(this: &Value, all: Option<bool>) -> Vec<Sym> {
    let modules =
        if all == Some(false) { Vec::from_iter(this.existing_singleton_class()) } else { singleton_ancestors(this) };
    method_names(&modules, is_shown)
}

fn methods_with(this: &Value, all: Option<bool>, visibility: Visibility) -> Vec<Sym> {
    let mut ancestors = this.dispatch_class().ancestors();
    if all == Some(false) {
        ancestors.truncate(ancestors.iter().position(|module| *module == this.class()).map_or(0, |index| index + 1));
    }
    method_names(&ancestors, |other| other == visibility)
}

/// `Kernel#public_methods(all = true) -> Array`
///
/// Returns the names of the public methods, or without `all` of those that are not inherited.
pub fn public_methods(this: &Value, all: Option<bool>) -> Vec<Sym> {
    methods_with(this, all, Visibility::Public)
}

/// `Kernel#protected_methods(all = true) -> Array`
///
/// Returns the names of the protected methods, or without `all` of those that are not inherited.
pub fn protected_methods(this: &Value, all: Option<bool>) -> Vec<Sym> {
    methods_with(this, all, Visibility::Protected)
}

/// `Kernel#private_methods(all = true) -> Array`
///
/// Returns the names of the private methods, or without `all` of those that are not inherited.
pub fn private_methods(this: &Value, all: Option<bool>) -> Vec<Sym> {
    methods_with(this, all, Visibility::Private)
}

/// `Kernel#extend(*modules) -> self`
///
/// Gives this one object the modules' methods.
///
/// ```ruby
/// Object.new.extend(Comparable).respond_to?(:clamp)  # => true
/// ```
pub fn extend<'a>(this: &'a Value, modules: &[Value]) -> Result<&'a Value> {
    mix_in_all(this, modules, "extend", [sym!("extend_object"), sym!("extended")]).map(|()| this)
}

/// `Kernel#define_singleton_method(name) { ... } -> Symbol`
/// `Kernel#define_singleton_method(name, body) -> Symbol`
///
/// Defines a method on this one object.
///
/// ```ruby
/// robot = Object.new
/// robot.define_singleton_method(:greet) { |name| "hi #{name}" }
/// robot.greet("Al")  # => "hi Al"
/// ```
pub fn define_singleton_method(this: &Value, name: Sym, body: Option<&Value>, block: Option<&Block>) -> Result<Sym> {
    let singleton = this.singleton_class()?;
    singleton.define_method(name, method_body(&singleton, body, block)?, Visibility::Public).map(|()| name)
}

/// `private BasicObject#singleton_method_added(name)`
/// `private BasicObject#singleton_method_removed(name)`
/// `private BasicObject#singleton_method_undefined(name)`
///
/// Hooks that run when the object's singleton methods change. By default they do nothing.
pub fn singleton_hook(_name: &Value) {}
