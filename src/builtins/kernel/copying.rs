//! `dup` and `clone`.

use crate::builtins::memory::finalizers::copy_finalizers;
use crate::builtins::module::copy::{copy_module, copy_singleton};
use crate::builtins::proc::copy_callable;
use crate::runtime::prelude::*;

/// A new object of the same class with the same instance variables, which `initialize_copy` has yet to fill.
fn blank_copy(original: &Value) -> Result {
    let copy = match original.cast::<Module>() {
        Some(module) => copy_module(module)?.into(),
        None => copy_callable(original).map_or_else(|| original.class().allocate(), Ok)?,
    };
    original.ivars().into_iter().for_each(|(name, value)| copy.set_ivar(name, value));
    copy_finalizers(original, &copy);
    Ok(copy)
}

/// `Kernel#dup -> Object`
///
/// Returns a shallow copy, which is not frozen and has no singleton methods.
///
/// ```ruby
/// "ice".freeze.dup.frozen?  # => false
/// ```
pub fn dup(this: &Value) -> Result {
    if this.is_unique() {
        return Ok(this.clone());
    } else if let Some(string) = this.plain::<Str>(Builtin::String, Methods::ALL).filter(|_| !this.has_side_data()) {
        return Ok(string.copy().into());
    }
    let copy = blank_copy(this)?;
    copy.send(sym!("initialize_dup"), std::slice::from_ref(this))?;
    Ok(copy)
}

pub fn freeze_option(keywords: Keywords) -> Result<Option<bool>> {
    let [freeze] = keywords.only(["freeze"])?;
    match freeze.as_ref().map_or(View::Nil, Value::view) {
        View::Nil => Ok(None),
        View::Bool(wanted) => Ok(Some(wanted)),
        _ => raise!(ArgumentError, "unexpected value for freeze: {}", freeze.unwrap_or_default().class().label()),
    }
}

/// `Kernel#clone(freeze: nil) -> Object`
///
/// Returns a shallow copy that has the same singleton methods, and is frozen if the original is or `freeze` says so.
///
/// ```ruby
/// "ice".freeze.clone.frozen?  # => true
/// ```
pub fn clone(this: &Value, keywords: Keywords) -> Result {
    let freeze = freeze_option(keywords)?;
    if this.is_unique() && freeze == Some(false) {
        raise!(ArgumentError, "can't unfreeze {}", this.class());
    } else if this.is_unique() {
        return Ok(this.clone());
    }
    let copy = blank_copy(this)?;
    if let Some(singleton) = this.existing_singleton_class().filter(|_| this.cast::<Module>().is_none()) {
        copy_singleton(&singleton, &copy)?;
    }
    let values: Vec<Value> =
        [this.clone()].into_iter().chain(keywords.0.filter(|_| freeze.is_some()).map(Value::from)).collect();
    copy.send_with(sym!("initialize_clone"), &Args { values: &values, has_keywords: freeze.is_some(), block: None })?;
    if freeze.unwrap_or(this.is_frozen()) {
        super::identity::freeze(&copy);
    } else if let (Some(original), Some(copy), None) = (this.cast::<Str>(), copy.cast::<Str>(), freeze) {
        copy.set_chill(original.chill());
    }
    Ok(copy)
}

/// `private Kernel#initialize_copy(original) -> self`
///
/// Finishes a copy that `dup` or `clone` has made. Define it to copy what the two must not share.
pub fn initialize_copy<'a>(this: &'a Value, original: &Value) -> Result<&'a Value> {
    if !this.is(original) {
        this.check_frozen()?;
        if this.class() != original.class() {
            raise!(TypeError, "initialize_copy should take same class object");
        }
    }
    Ok(this)
}

/// `private Kernel#initialize_dup(original) -> self`
///
/// Finishes a copy that `dup` has made, by calling `initialize_copy`.
pub fn initialize_dup(this: &Value, original: Value) -> Result<&Value> {
    this.send(sym!("initialize_copy"), &[original]).map(|_| this)
}

/// `private Kernel#initialize_clone(original, freeze: nil) -> self`
///
/// Finishes a copy that `clone` has made, by calling `initialize_copy`.
pub fn initialize_clone<'a>(this: &'a Value, original: Value, keywords: Keywords) -> Result<&'a Value> {
    freeze_option(keywords)?;
    initialize_dup(this, original)
}
