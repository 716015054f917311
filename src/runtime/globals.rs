//! Global variables.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::fast::FixedState;
use indexmap::IndexMap;

use super::error::name_error;
use super::library::{NativeGlobal, library};
use super::prelude::*;

/// The variable behind a name and its aliases.
pub struct Global {
    native: Option<&'static NativeGlobal>,
    value: RefCell<Option<Value>>,
    /// What `trace_var` calls after each assignment.
    pub tracers: RefCell<Vec<Value>>,
}

/// A name, which code keeps hold of, and the variable that it stands for now.
pub struct GlobalName {
    name: Sym,
    variable: RefCell<Rc<Global>>,
}

thread_local! {
    static NAMES: RefCell<IndexMap<Sym, Rc<GlobalName>, FixedState>> = RefCell::default();
}

pub fn global(name: Sym) -> Rc<GlobalName> {
    let create = || {
        let native = library().globals.iter().find(|native| name == native.name);
        let variable = Global { native, value: RefCell::new(None), tracers: RefCell::default() };
        Rc::new(GlobalName { name, variable: RefCell::new(Rc::new(variable)) })
    };
    NAMES.with(|names| names.borrow_mut().entry(name).or_insert_with(create).clone())
}

pub fn global_names() -> Vec<Sym> {
    library().globals.iter().for_each(|native| drop(global(Sym::new(native.name))));
    NAMES.with(|names| names.borrow().keys().copied().collect())
}

impl GlobalName {
    pub fn variable(&self) -> Rc<Global> {
        self.variable.borrow().clone()
    }

    /// The built-in variable that this name stands for, such as `$~` for `$LAST_MATCH_INFO`.
    pub fn native_name(&self) -> Option<&'static str> {
        self.variable.borrow().native.map(|native| native.name)
    }

    /// The value of a variable that is not a built-in one.
    pub fn stored_value(&self) -> Option<Value> {
        self.variable.borrow().value.borrow().clone()
    }

    pub fn is_defined(&self) -> bool {
        self.native_name().is_some() || self.variable.borrow().value.borrow().is_some()
    }

    #[inline]
    pub fn get(&self) -> Result {
        let native = self.variable.borrow().native;
        native.map_or_else(
            || Ok(self.variable.borrow().value.borrow().clone().unwrap_or_default()),
            |native| (native.get)(),
        )
    }

    pub fn set(&self, value: Value) -> Result<()> {
        let variable = self.variable();
        match variable.native.map(|native| native.set) {
            Some(Some(set)) => drop(set(&value)?),
            Some(None) => return Err(name_error(format!("{} is a read-only variable", self.name), self.name, &NIL)),
            None => drop(variable.value.replace(Some(value.clone()))),
        }
        let tracers = variable.tracers.borrow().clone();
        tracers.iter().try_for_each(|tracer| tracer.send(sym!("call"), std::slice::from_ref(&value)).map(drop))
    }

    pub fn alias_to(&self, old: &GlobalName) {
        self.variable.replace(old.variable());
    }
}
