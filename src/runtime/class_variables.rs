//! Class variables. They are kept among a module's hidden instance variables, under their `@@` names.

use super::constants::invalidate_constant;
use super::error::name_error;
use super::prelude::*;

impl Module {
    /// The modules whose class variables this one sees. A singleton class of a module sees that module's too.
    pub fn class_variable_holders(&self) -> Vec<Module> {
        match self.attached().map(Value::downcast::<Module>) {
            Some(Ok(attached)) => [vec![self.clone()], attached.ancestors()].concat(),
            _ => self.ancestors(),
        }
    }

    /// The ancestor that has the class variable `name`.
    pub fn class_variable_owner(&self, name: Sym) -> Result<Option<Module>> {
        let mut owners =
            self.class_variable_holders().into_iter().filter(|module| module.as_value().ivar(name).is_some());
        match (owners.next(), owners.next_back()) {
            (Some(near), Some(far)) if near != far => {
                raise!(RuntimeError, "class variable {name} of {near} is overtaken by {far}")
            }
            (owner, _) => Ok(owner),
        }
    }

    pub fn class_variable(&self, name: Sym) -> Result {
        let value = self.class_variable_owner(name)?.and_then(|owner| owner.as_value().ivar(name));
        value.ok_or_else(|| name_error(format!("uninitialized class variable {name} in {self}"), name, self.as_value()))
    }

    pub fn set_class_variable(&self, name: Sym, value: Value) -> Result<()> {
        let owner = self.class_variable_owner(name)?.unwrap_or_else(|| self.clone());
        owner.as_value().check_frozen()?;
        if owner.as_value().ivar(name).is_none() {
            invalidate_constant(name);
        }
        owner.as_value().set_ivar(name, value);
        Ok(())
    }

    /// Removes a class variable of this module's own, and gives its value.
    pub fn remove_class_variable(&self, name: Sym) -> Option<Value> {
        invalidate_constant(name);
        self.as_value().remove_ivar(name)
    }
}
