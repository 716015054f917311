//! Environment variables.
//!
//! Changing a process's environment is unsound while other threads run, so each interpreter changes a copy of its own,
//! which is what its children inherit.

use std::cell::{Cell, RefCell};
use std::ffi::{OsStr, OsString};
use std::io::Result;

use super::sandbox::{self, Access, permit};

pub type Variables = Vec<(OsString, OsString)>;

thread_local! {
    static CHANGED: RefCell<Option<Variables>> = const { RefCell::new(None) };
    static CHANGES: Cell<u64> = const { Cell::new(0) };
}

/// How many times this interpreter has set or removed a variable.
pub(super) fn changes() -> u64 {
    CHANGES.get()
}

/// A variable's value. In the sandbox there are none.
pub fn get(name: &OsStr) -> Option<OsString> {
    if sandbox::is_enabled() { None } else { lookup(name) }
}
pub(super) fn lookup(name: &OsStr) -> Option<OsString> {
    CHANGED.with_borrow(|changed| match changed {
        Some(variables) => variables.iter().find(|(key, _)| key == name).map(|(_, value)| value.clone()),
        None if name.as_encoded_bytes().contains(&b'=') => None,
        None => std::env::var_os(name),
    })
}

/// Every variable. In the sandbox there are none.
pub fn all() -> Result<Variables> {
    if sandbox::is_enabled() {
        return Ok(Vec::new());
    }
    Ok(CHANGED.with_borrow(Clone::clone).unwrap_or_else(|| std::env::vars_os().collect()))
}

/// Sets a variable, or with `None` removes it.
pub fn set(name: &OsStr, value: Option<&OsStr>) -> Result<()> {
    permit(Access::Environment)?;
    if value.is_some() && (name.is_empty() || name.as_encoded_bytes().contains(&b'=')) {
        return Err(std::io::Error::from_raw_os_error(libc::EINVAL));
    }
    CHANGES.set(CHANGES.get() + 1);
    CHANGED
        .with_borrow_mut(|changed| update(changed.get_or_insert_with(|| std::env::vars_os().collect()), name, value));
    Ok(())
}

pub fn update(variables: &mut Variables, name: &OsStr, value: Option<&OsStr>) {
    match (variables.iter().position(|(key, _)| key == name), value) {
        (Some(index), Some(value)) => variables[index].1 = value.into(),
        (Some(index), None) => drop(variables.remove(index)),
        (None, Some(value)) => variables.push((name.into(), value.into())),
        (None, None) => {}
    }
}
