//! Which methods a module has.

use foldhash::HashSet;

use crate::runtime::method::{Body, Visibility};
use crate::runtime::prelude::*;

/// Whether plain listings such as `methods` show a method of this visibility.
pub fn is_shown(visibility: Visibility) -> bool {
    visibility != Visibility::Private
}

/// The names that these modules define with a `wanted` visibility. An earlier module's entry hides a later one's.
pub fn method_names(modules: &[Module], wanted: impl Fn(Visibility) -> bool) -> Vec<Sym> {
    let mut seen = HashSet::default();
    let methods = modules.iter().flat_map(Module::own_methods).filter(|method| seen.insert(method.name));
    methods
        .filter(|method| wanted(method.visibility) && !matches!(method.body, Body::Undefined))
        .map(|method| method.name)
        .collect()
}

fn searched(this: &Module, inherit: Option<bool>) -> Vec<Module> {
    if inherit == Some(false) { vec![this.clone()] } else { this.ancestors() }
}

/// `Module#instance_methods(inherit = true) -> Array`
///
/// Returns the names of the public and protected methods that instances have.
///
/// ```ruby
/// Comparable.instance_methods.include?(:clamp)  # => true
/// ```
pub fn instance_methods(this: &Module, inherit: Option<bool>) -> Vec<Sym> {
    method_names(&searched(this, inherit), is_shown)
}

/// `Module#public_instance_methods(inherit = true) -> Array`
///
/// Returns the names of the public methods that instances have.
pub fn public_instance_methods(this: &Module, inherit: Option<bool>) -> Vec<Sym> {
    method_names(&searched(this, inherit), |visibility| visibility == Visibility::Public)
}

/// `Module#protected_instance_methods(inherit = true) -> Array`
///
/// Returns the names of the protected methods that instances have.
pub fn protected_instance_methods(this: &Module, inherit: Option<bool>) -> Vec<Sym> {
    method_names(&searched(this, inherit), |visibility| visibility == Visibility::Protected)
}

/// `Module#private_instance_methods(inherit = true) -> Array`
///
/// Returns the names of the private methods that instances have.
pub fn private_instance_methods(this: &Module, inherit: Option<bool>) -> Vec<Sym> {
    method_names(&searched(this, inherit), |visibility| visibility == Visibility::Private)
}

/// `Module#undefined_instance_methods -> Array`
///
/// Returns the names that this module has undefined.
pub fn undefined_instance_methods(this: &Module) -> Array {
    this.own_methods()
        .iter()
        .filter(|method| matches!(method.body, Body::Undefined))
        .map(|method| method.name)
        .collect()
}

fn visibility_of(this: &Module, name: Sym, inherit: Option<bool>) -> Option<Visibility> {
    let own = || this.own_method(name).filter(|method| !matches!(method.body, Body::Undefined));
    if inherit == Some(false) { own() } else { this.find_method(name) }.map(|method| method.visibility)
}

/// `Module#method_defined?(name, inherit = true) -> true or false`
///
/// Returns whether instances have this public or protected method.
///
/// ```ruby
/// String.method_defined?(:upcase)  # => true
/// ```
pub fn is_method_defined(this: &Module, name: Sym, inherit: Option<bool>) -> bool {
    visibility_of(this, name, inherit).is_some_and(is_shown)
}

/// `Module#public_method_defined?(name, inherit = true) -> true or false`
///
/// Returns whether instances have this public method.
pub fn is_public_method_defined(this: &Module, name: Sym, inherit: Option<bool>) -> bool {
    visibility_of(this, name, inherit) == Some(Visibility::Public)
}

/// `Module#protected_method_defined?(name, inherit = true) -> true or false`
///
/// Returns whether instances have this protected method.
pub fn is_protected_method_defined(this: &Module, name: Sym, inherit: Option<bool>) -> bool {
    visibility_of(this, name, inherit) == Some(Visibility::Protected)
}

/// `Module#private_method_defined?(name, inherit = true) -> true or false`
///
/// Returns whether instances have this private method.
pub fn is_private_method_defined(this: &Module, name: Sym, inherit: Option<bool>) -> bool {
    visibility_of(this, name, inherit) == Some(Visibility::Private)
}
