//! Constants, by name, and `autoload`.

use crate::builtins::kernel::variables::is_variable_name;
use crate::builtins::loading::to_path;
use crate::runtime::callers::{caller_position, caller_scope};
use crate::runtime::constants::{Constant, Definition, Search};
use crate::runtime::error::name_error;
use crate::runtime::prelude::*;
use crate::runtime::warning::warn_deprecated;
use crate::syntax::is_constant_name;

pub fn is_valid(name: Sym) -> bool {
    is_constant_name(name.bytes()) && is_variable_name(name, "")
}

fn checked_name(this: &Module, name: Sym) -> Result<Sym> {
    if is_valid(name) {
        Ok(name)
    } else {
        Err(name_error(format!("wrong constant name {name}"), name, this.as_value()))
    }
}

/// Follows `A::B::C` as far as `C`, and gives the module, name and search for that. `step` looks up each outer part.
fn follow_path(
    this: &Module,
    path: &Value,
    inherit: Option<bool>,
    step: fn(&Module, Sym, Search) -> Result<Option<Value>>,
) -> Result<Option<(Module, Sym, Search)>> {
    let (inherits, whole) = (inherit != Some(false), path.to_name()?);
    let (mut module, mut search) = (this.clone(), if inherits { Search::Everywhere } else { Search::Own });
    let text = whole.text();
    if path.is_symbol() || !text.contains("::") {
        return Ok(Some((module, checked_name(this, whole)?, search)));
    } else if text.starts_with("::") {
        module = Builtin::Object.module();
    }
    let mut parts: Vec<Sym> = text.strip_prefix("::").unwrap_or(&text).split("::").map(Sym::new).collect();
    if !parts.iter().all(|&part| is_valid(part)) {
        return Err(name_error(format!("wrong constant name {whole}"), whole, this.as_value()));
    }
    let last = parts.pop().unwrap_or(whole);
    for part in parts {
        let Some(value) = step(&module, part, search)? else { return Ok(None) };
        module = value
            .downcast()
            .or_else(|other| raise!(TypeError, "{} does not refer to class/module", other.inspect()?))?;
        search = if inherits { Search::Scoped } else { Search::Own };
    }
    Ok(Some((module, last, search)))
}

fn existing(module: &Module, name: Sym, search: Search) -> Result<Option<Value>> {
    Ok(module.find_constant(name, search)?.map(|found| found.value))
}

/// `Module#const_get(name, inherit = true) -> Object`
///
/// Returns the value of a constant, even a private one. A string may be a path with `::`.
///
/// ```ruby
/// Object.const_get("Float::DIG")  # => 15
/// ```
pub fn const_get(this: &Module, path: &Value, inherit: Option<bool>) -> Result<Option<Value>> {
    let get =
        |module: &Module, name, search| module.use_constant(name, module.find_constant(name, search)?, true).map(Some);
    follow_path(this, path, inherit, get)?.map_or(Ok(None), |(module, name, search)| get(&module, name, search))
}

/// `Module#const_defined?(name, inherit = true) -> true or false`
///
/// Returns whether the constant exists.
pub fn is_const_defined(this: &Module, path: &Value, inherit: Option<bool>) -> Result<bool> {
    Ok(follow_path(this, path, inherit, existing)?
        .is_some_and(|(module, name, search)| module.has_constant(name, search)))
}

/// `Module#const_source_location(name, inherit = true) -> Array or nil`
///
/// Returns the file and line of a constant's definition, an empty array for a built-in one, or nil for none.
pub fn const_source_location(this: &Module, path: &Value, inherit: Option<bool>) -> Result<Option<Array>> {
    let last = follow_path(this, path, inherit, existing)?;
    let constant =
        last.and_then(|(module, name, search)| module.constant_owners(name, search).first()?.own_constant(name));
    Ok(constant.map(|constant| constant.position.map(|position| position.to_array()).unwrap_or_default()))
}

/// `Module#const_set(name, value) -> value`
///
/// Defines a constant.
pub fn const_set<'a>(this: &Module, name: Sym, value: &'a Value) -> Result<&'a Value> {
    this.set_constant(checked_name(this, name)?, value.clone()).map(|()| value)
}

/// `Module#const_missing(name)`
///
/// Runs when a constant is not found, and raises NameError. Define it to supply the value.
pub fn const_missing(this: &Module, name: Sym) -> Result {
    Err(this.missing_constant_error(name))
}

fn own(this: &Module, name: Sym) -> Result<Constant> {
    this.own_constant(name)
        .ok_or_else(|| name_error(format!("constant {this}::{name} not defined"), name, this.as_value()))
}

/// `private Module#remove_const(name) -> Object`
///
/// Removes one of this module's own constants, and returns its value.
pub fn remove_const(this: &Module, name: Sym) -> Result<Option<Value>> {
    if !is_valid(name) {
        return Err(name_error(format!("'{name}' is not allowed as a constant name"), name, this.as_value()));
    }
    this.as_value().check_frozen()?;
    if this.own_constant(name).is_none() && this.has_constant(name, Search::Scoped) {
        return Err(name_error(format!("cannot remove {this}::{name}"), name, this.as_value()));
    }
    let constant = own(this, name)?;
    if constant.is_deprecated {
        warn_deprecated(format_args!("constant {this}::{name} is deprecated"))?;
    }
    let value =
        if matches!(constant.definition, Definition::Autoload(_)) { None } else { existing(this, name, Search::Own)? };
    this.remove_constant(name);
    Ok(value)
}

/// The public constants of these modules, without repeats.
pub fn public_names(modules: &[Module]) -> Vec<Sym> {
    let constants = modules.iter().flat_map(Module::own_constants).filter(|(_, constant)| !constant.is_private);
    constants
        .map(|(name, _)| name)
        .collect::<indexmap::IndexSet<Sym, foldhash::fast::FixedState>>()
        .into_iter()
        .collect()
}

/// `Module#constants(inherit = true) -> Array`
///
/// Returns the names of the public constants, without the top-level ones.
///
/// ```ruby
/// Math.constants.sort  # => [:DomainError, :E, :PI]
/// ```
pub fn constants(this: &Module, inherit: Option<bool>) -> Vec<Sym> {
    let mut modules = vec![this.clone()];
    if inherit != Some(false) {
        modules.extend(this.ancestors().into_iter().take_while(|module| module == this || !module.is(Builtin::Object)));
    }
    public_names(&modules)
}

/// `Module.constants -> Array`
///
/// Returns the names of the constants that are visible to the calling code.
pub fn visible_constants(this: &Module, inherit: Option<bool>) -> Vec<Sym> {
    let Some(scope) = caller_scope().filter(|_| inherit.is_none() && this.is(Builtin::Module)) else {
        return constants(this, inherit);
    };
    public_names(
        &[scope.nesting().cloned().collect(), scope.module().ancestors(), vec![Builtin::Object.module()]].concat(),
    )
}

fn mark<'a>(this: &'a Module, names: &[Value], change: fn(&mut Constant)) -> Result<&'a Module> {
    this.as_value().check_frozen()?;
    for name in names {
        let name = name.to_name()?;
        let mut constant = own(this, name)?;
        change(&mut constant);
        this.store_constant(name, constant);
    }
    Ok(this)
}

/// `Module#private_constant(*names) -> self`
///
/// Forbids reaching these constants with `::`.
pub fn private_constant<'a>(this: &'a Module, names: &[Value]) -> Result<&'a Module> {
    mark(this, names, |constant| constant.is_private = true)
}

/// `Module#public_constant(*names) -> self`
///
/// Undoes `private_constant`.
pub fn public_constant<'a>(this: &'a Module, names: &[Value]) -> Result<&'a Module> {
    mark(this, names, |constant| constant.is_private = false)
}

/// `Module#deprecate_constant(*names) -> self`
///
/// Makes each use of these constants give a deprecation warning.
pub fn deprecate_constant<'a>(this: &'a Module, names: &[Value]) -> Result<&'a Module> {
    mark(this, names, |constant| constant.is_deprecated = true)
}

/// `Module#autoload(name, feature) -> nil`
///
/// Arranges for `feature` to be required when the constant is first used, in place of any earlier choice.
pub fn autoload(this: &Module, name: Sym, feature: &Value) -> Result<()> {
    let feature = to_path(feature)?.copy();
    if !is_valid(name) {
        return Err(name_error(format!("autoload must be constant name: {name}"), name, this.as_value()));
    } else if feature.is_empty() {
        raise!(ArgumentError, "empty file name");
    }
    this.as_value().check_frozen()?;
    let is_waiting = |old: Constant| matches!(old.definition, Definition::Autoload(_)) && !this.is_autoloading(name);
    if this.own_constant(name).is_none_or(is_waiting) {
        feature.set_frozen();
        let definition = Definition::Autoload(feature);
        this.store_constant(
            name,
            Constant { definition, is_private: false, is_deprecated: false, position: caller_position() },
        );
        this.as_value().send(sym!("const_added"), &[name.into()])?;
    }
    Ok(())
}

/// `Module#autoload?(name, inherit = true) -> String or nil`
///
/// Returns the feature that is waiting to be required for the constant.
pub fn pending_autoload(this: &Module, name: Sym, inherit: Option<bool>) -> Option<Str> {
    let owner = this
        .constant_owners(name, if inherit == Some(false) { Search::Own } else { Search::Everywhere })
        .into_iter()
        .next()?;
    match owner.own_constant(name)?.definition {
        Definition::Autoload(feature) if !owner.is_autoloading(name) => Some(feature),
        _ => None,
    }
}

fn calling_module() -> Module {
    caller_scope().map_or_else(|| Builtin::Object.module(), |scope| scope.module())
}

/// `Kernel.#autoload(name, feature) -> nil`
///
/// Like `Module#autoload`, for the module that the calling code is written in.
pub fn autoload_here(name: Sym, feature: &Value) -> Result<()> {
    autoload(&calling_module(), name, feature)
}

/// `Kernel.#autoload?(name, inherit = true) -> String or nil`
///
/// Like `Module#autoload?`, for the module that the calling code is written in.
pub fn pending_autoload_here(name: Sym, inherit: Option<bool>) -> Option<Str> {
    pending_autoload(&calling_module(), name, inherit)
}
