//! Class variables, by name.

use crate::builtins::kernel::variables::is_variable_name;
use crate::runtime::error::name_error;
use crate::runtime::prelude::*;

fn checked_name(this: &Module, given: &Value) -> Result<Sym> {
    let name = given.to_name()?;
    if !is_variable_name(name, "@@") {
        return Err(name_error(format!("'{name}' is not allowed as a class variable name"), given, this.as_value()));
    }
    Ok(name)
}

/// `Module#class_variables(inherit = true) -> Array`
///
/// Returns the names of the class variables.
pub fn class_variables(this: &Module, inherit: Option<bool>) -> Vec<Sym> {
    let holders = if inherit == Some(false) { vec![this.clone()] } else { this.class_variable_holders() };
    let names = holders.iter().flat_map(|holder| holder.as_value().ivars()).map(|(name, _)| name);
    names.filter(|name| name.bytes().starts_with(b"@@")).collect::<indexmap::IndexSet<Sym>>().into_iter().collect()
}

/// `Module#class_variable_get(name) -> Object`
///
/// Returns the value of a class variable. The name includes its `@@`.
pub fn get(this: &Module, name: &Value) -> Result {
    this.class_variable(checked_name(this, name)?)
}

/// `Module#class_variable_set(name, value) -> value`
///
/// Sets a class variable.
pub fn set<'a>(this: &Module, name: &Value, value: &'a Value) -> Result<&'a Value> {
    this.set_class_variable(checked_name(this, name)?, value.clone()).map(|()| value)
}

/// `Module#class_variable_defined?(name) -> true or false`
///
/// Returns whether this module or an ancestor has the class variable.
pub fn is_defined(this: &Module, name: &Value) -> Result<bool> {
    let name = checked_name(this, name)?;
    Ok(this.class_variable_holders().iter().any(|holder| holder.as_value().ivar(name).is_some()))
}

/// `Module#remove_class_variable(name) -> Object`
///
/// Removes one of this module's own class variables, and returns its value.
pub fn remove(this: &Module, name: &Value) -> Result {
    let name = checked_name(this, name)?;
    this.as_value().check_frozen()?;
    let missing = || name_error(format!("class variable {name} not defined for {this}"), name, this.as_value());
    this.remove_class_variable(name).ok_or_else(missing)
}
