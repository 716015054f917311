//! Refinements: changes to a class that only the code which asks for them sees.

use super::mixins::mixin;
use crate::runtime::callers::{caller_position, with_caller};
use crate::runtime::code::CodeKind;
use crate::runtime::frame::{Env, Frame};
use crate::runtime::method::{Body, Visibility};
use crate::runtime::prelude::*;
use crate::runtime::scope::{Activation, LexicalScope};
use crate::runtime::source::Position;

/// `class Refinement < Module`
///
/// The module that `refine` puts its methods in.
pub fn define(class: &Module) {
    for name in ["append_features", "prepend_features", "extend_object"] {
        class.hide_method(Sym::new(name));
    }
}

/// `Module#refinements -> Array`
///
/// Returns the refinements that this module has defined.
pub fn refinements(this: &Module) -> Vec<Module> {
    let list =
        this.as_value().ivar(sym!("refinements")).and_then(|list| list.downcast::<Array>().ok()).unwrap_or_default();
    list.iter().filter_map(|refinement| refinement.downcast().ok()).collect()
}

/// `private Module#refine(target) { ... } -> Refinement`
///
/// Defines methods that `target` has only for code that says `using` this module.
///
/// ```ruby
/// module Shouting
///   refine(String) { def shout = upcase + "!" }
/// end
/// module Street
///   using Shouting
///   CALL = "taxi".shout
/// end
/// Street::CALL  # => "TAXI!"
/// ```
pub fn refine(this: &Module, target: &Value, block: Option<&Block>) -> Result<Module> {
    let block = block.ok_or_else(|| error!(ArgumentError, "no block given"))?;
    let target = target.cast::<Module>().ok_or_else(|| target.wrong_type("Class or Module"))?;
    if block.has_proc() {
        raise!(ArgumentError, "can't pass a Proc as a block to Module#refine");
    }
    let mut all = refinements(this);
    let refinement = all.iter().find(|known| known.refined.get() == Some(target)).cloned().unwrap_or_else(|| {
        let refinement = Module::new_module(&Builtin::Refinement.module());
        refinement.refined.get_or_init(|| target.clone());
        refinement.as_value().set_ivar(sym!("refiner"), this);
        all.push(refinement.clone());
        refinement
    });
    this.as_value().set_ivar(sym!("refinements"), all.clone());
    // Each of a module's refinements sees the others, even those that are defined later.
    for method in all.iter().flat_map(Module::own_methods) {
        if let Body::Ruby(_, scope) = &method.body {
            activate(scope, std::slice::from_ref(&refinement), None);
        }
    }
    // The block sees the refinement, which fast paths know nothing of until it is used.
    let _suspension = crate::runtime::overrides::Suspension::begin();
    block.call_as(refinement.as_value(), &Args::default(), |parent| {
        let scope = LexicalScope::of_module(&refinement, false, parent);
        activate(&scope, &all, None);
        scope
    })?;
    Ok(refinement)
}

fn activate(scope: &LexicalScope, refinements: &[Module], since: Option<Position>) {
    let mut active = scope.refinements.borrow_mut();
    for refinement in refinements {
        if !active.iter().any(|known| known.refinement == *refinement) {
            active.push(Activation { refinement: refinement.clone(), since: since.clone() });
        }
    }
}

fn use_in(frame: &Frame, module: &Value) -> Result<()> {
    let module = mixin(module)?;
    if module.refined.get().is_some() {
        raise!(ArgumentError, "refinement module is not allowed");
    }
    for used in module.ancestors().iter().rev().map(refinements) {
        used.iter().for_each(crate::runtime::dispatch::note_use);
        activate(frame.scope(), &used, caller_position());
    }
    Ok(())
}

/// `private Module#using(mod) -> self`
///
/// Turns on the refinements of `mod` from here to the end of this class or module.
pub fn using<'a>(this: &'a Value, module: &Value) -> Result<&'a Value> {
    match with_caller(Frame::capture).as_deref().map(Env::frame) {
        Some(frame) if frame.defining_scope().is_none() => {
            raise!(RuntimeError, "Module#using is not permitted in methods")
        }
        Some(frame) if frame.this().is(this) => use_in(frame, module).map(|()| this),
        _ => raise!(RuntimeError, "Module#using is not called on self"),
    }
}

/// `private main.using(mod) -> main`
///
/// Turns on the refinements of `mod` from here to the end of the file.
pub fn using_at_top_level<'a>(this: &'a Value, module: &Value) -> Result<&'a Value> {
    match with_caller(Frame::capture)
        .as_deref()
        .map(Env::frame)
        .filter(|frame| frame.home().code().kind == CodeKind::Script && frame.this().is(this))
    {
        Some(frame) => use_in(frame, module).map(|()| this),
        None => raise!(RuntimeError, "main.using is permitted only at toplevel"),
    }
}

/// `Module.used_refinements -> Array`
///
/// Returns the refinements that are on for the calling code, newest first.
pub fn used_refinements() -> Vec<Module> {
    with_caller(|frame| frame.refinements().into_iter().rev().collect()).unwrap_or_default()
}

/// `Module.used_modules -> Array`
///
/// Returns the modules whose refinements are on for the calling code, newest first.
pub fn used_modules() -> Vec<Value> {
    let mut modules: Vec<Value> =
        used_refinements().iter().filter_map(|used| used.as_value().ivar(sym!("refiner"))).collect();
    modules.dedup_by(|one, other| one.is(other));
    modules
}

/// `Refinement#target -> Module`
///
/// Returns the class or module that is refined.
pub fn target(this: &Module) -> Option<&Module> {
    this.refined.get()
}

/// `Refinement#include(*modules)`
/// `Refinement#prepend(*modules)`
///
/// Raises TypeError. Use `import_methods`.
pub fn refuse_mixins(_modules: &[Value]) -> Result {
    let name = crate::runtime::callers::current_method().map_or(sym!("include"), |method| method.name);
    raise!(TypeError, "Refinement#{name} has been removed")
}

/// `private Refinement#import_methods(*modules) -> self`
///
/// Copies the modules' own methods into the refinement, where they see its other methods.
pub fn import_methods<'a>(this: &'a Module, modules: &[Value]) -> Result<&'a Module> {
    let modules = modules.iter().map(|module| {
        module.cast::<Module>().filter(|module| !module.is_class()).ok_or_else(|| module.wrong_type("Module"))
    });
    for module in modules.collect::<Result<Vec<_>>>()? {
        if module.ancestors().len() > 1 {
            crate::runtime::warning::warn(format_args!(
                "{module} has ancestors, but Refinement#import_methods doesn't import their methods"
            ))?;
        }
        for method in module.own_methods() {
            let Body::Ruby(code, scope) = &method.body else {
                raise!(
                    ArgumentError,
                    "Can't import method which is not defined with Ruby code: {module}#{}",
                    method.name
                );
            };
            let scope = LexicalScope::of_module(this, false, scope.clone());
            activate(&scope, &used_refinements(), None);
            this.define_method(method.name, Body::Ruby(code.clone(), scope), Visibility::Public)?;
        }
    }
    Ok(this)
}
