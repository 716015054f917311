//! `private` and its kin.

use crate::runtime::callers::with_caller;
use crate::runtime::method::Visibility;
use crate::runtime::prelude::*;

/// The receiver as a module: Object when it is the top-level object.
fn subject(this: &Value) -> Module {
    this.cast::<Module>().cloned().unwrap_or_else(|| Builtin::Object.module())
}

fn set_default(visibility: Visibility, module_function: bool) {
    if let Some(scope) = with_caller(|frame| frame.defining_scope()).flatten() {
        scope.visibility.set(visibility);
        scope.module_function.set(module_function);
    }
}

fn set_each(module: &Module, names: &[Value], visibility: Visibility) -> Result<()> {
    let listed = if let [only] = names { only.cast::<Array>().map(Array::to_vec) } else { None };
    listed.as_deref().unwrap_or(names).iter().try_for_each(|name| module.set_visibility(name.to_name()?, visibility))
}

fn set(this: &Value, names: &[Value], visibility: Visibility) -> Result {
    if names.is_empty() {
        set_default(visibility, false);
    }
    set_each(&subject(this), names, visibility).map(|()| Args::new(names).packed())
}

/// `private Module#public(*names) -> names`
/// `private main.public(*names) -> names`
///
/// Makes these methods callable by anyone, or without names, the methods that are defined next.
pub fn public(this: &Value, names: &[Value]) -> Result {
    set(this, names, Visibility::Public)
}

/// `private Module#protected(*names) -> names`
///
/// Makes these methods, or those defined next, callable only from methods of the same class and its subclasses.
pub fn protected(this: &Value, names: &[Value]) -> Result {
    set(this, names, Visibility::Protected)
}

/// `private Module#private(*names) -> names`
/// `private main.private(*names) -> names`
///
/// Makes these methods, or those defined next, callable only on `self`. It does not affect `def self.name`.
///
/// ```ruby
/// class Safe
///   private def code = 42
/// end
/// Safe.new.code  # raises NoMethodError
/// ```
pub fn private(this: &Value, names: &[Value]) -> Result {
    set(this, names, Visibility::Private)
}

/// `private Module#module_function(*names) -> names`
///
/// Makes these methods, or those defined next, public on the module itself and private where it is mixed in.
pub fn module_function(this: &Module, names: &[Value]) -> Result {
    if this.is_class() {
        raise!(TypeError, "module_function must be called for modules");
    } else if names.is_empty() {
        set_default(Visibility::Private, true);
    }
    for name in names {
        let name = name.to_name()?;
        this.set_visibility(name, Visibility::Private)?;
        this.as_value().singleton_class()?.define_method(
            name,
            this.method_to_restate(name)?.body.clone(),
            Visibility::Public,
        )?;
    }
    Ok(Args::new(names).packed())
}

/// `Module#public_class_method(*names) -> self`
///
/// Makes these class methods public.
pub fn public_class_method<'a>(this: &'a Value, names: &[Value]) -> Result<&'a Value> {
    set_each(&this.singleton_class()?, names, Visibility::Public).map(|()| this)
}

/// `Module#private_class_method(*names) -> self`
///
/// Makes these class methods private.
pub fn private_class_method<'a>(this: &'a Value, names: &[Value]) -> Result<&'a Value> {
    set_each(&this.singleton_class()?, names, Visibility::Private).map(|()| this)
}
