//! The guard that lets `inspect`, `==`, `hash` and their kin finish on data that contains itself.

use std::cell::RefCell;
use std::collections::HashSet;

use super::prelude::*;

pub type Guards = HashSet<(Sym, u64, u64), foldhash::fast::FixedState>;

thread_local! {
    static ACTIVE: RefCell<Guards> = RefCell::default();
}

/// Runs `body`, unless `operation` is already under way on `object` (and `partner`), when it gives `None`.
pub fn guard<T>(
    operation: Sym,
    object: &Value,
    partner: Option<&Value>,
    body: impl FnOnce() -> Result<T>,
) -> Result<Option<T>> {
    check_stack()?;
    let key = (operation, object.bits(), partner.map_or(0, Value::bits));
    if !ACTIVE.with_borrow_mut(|active| active.insert(key)) {
        return Ok(None);
    }
    let result = body();
    ACTIVE.with_borrow_mut(|active| active.remove(&key));
    result.map(Some)
}

/// Each stack has guards of its own.
pub(super) fn swap(guards: Guards) -> Guards {
    ACTIVE.replace(guards)
}
