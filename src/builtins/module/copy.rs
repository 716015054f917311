//! Copying a class or module, for `dup` and `clone`.

use crate::runtime::method::{Body, Method};
use crate::runtime::prelude::*;
use crate::runtime::scope::LexicalScope;

/// An anonymous module with the same superclass, mixins, constants, methods and singleton methods.
pub fn copy_module(original: &Module) -> Result<Module> {
    let copy = match original.superclass() {
        _ if original.is_singleton() => raise!(TypeError, "can't copy singleton class"),
        Some(superclass) => Module::new_class(superclass),
        None if original.is_class() => raise!(TypeError, "can't copy the root class"),
        None => Module::new_module(&original.as_value().class()),
    };
    copy.allocator.set(original.allocator.get());
    copy_contents(original, &copy);
    if let Some(singleton) = original.as_value().existing_singleton_class() {
        copy_singleton(&singleton, copy.as_value())?;
    }
    Ok(copy)
}

/// Gives `copy` a singleton class like `original`, and likewise for any that `original` has itself.
pub fn copy_singleton(original: &Module, copy: &Value) -> Result<()> {
    let singleton = copy.singleton_class()?;
    copy_contents(original, &singleton);
    original.as_value().existing_singleton_class().map_or(Ok(()), |above| copy_singleton(&above, singleton.as_value()))
}

fn copy_contents(original: &Module, copy: &Module) {
    copy.copy_mixins(original);
    original.own_constants().into_iter().for_each(|(name, constant)| copy.store_constant(name, constant));
    original.as_value().ivars().into_iter().for_each(|(name, value)| copy.as_value().set_ivar(name, value));
    for method in original.own_methods() {
        // The copy's methods see the copy's constants and class variables.
        let body = match &method.body {
            Body::Ruby(code, scope) if let (true, Some(parent)) = (scope.module() == *original, &scope.parent) => {
                Body::Ruby(code.clone(), LexicalScope::of_module(copy, true, parent.clone()))
            }
            body => body.clone(),
        };
        copy.store_method(Method {
            original_name: method.original_name,
            ..Method::new(copy, method.name, body, method.visibility)
        });
    }
}
