//! Code that runs after an object has been freed.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use crate::builtins::proc::method::MethodObject;
use crate::object::Weak;
use crate::runtime::prelude::*;
use crate::runtime::state::on_interrupt;
use crate::runtime::unwind::Reason;
use crate::runtime::warning::warn;

struct Finalizer {
    object: Weak,
    handlers: Vec<Value>,
}

thread_local! {
    /// Each is under its object's id.
    static FINALIZERS: RefCell<BTreeMap<u64, Finalizer>> = const { RefCell::new(BTreeMap::new()) };
    static WATCHES_FINALIZERS: Cell<bool> = const { Cell::new(false) };
}

/// `ObjectSpace.#define_finalizer(object, handler) -> Array`
///
/// Calls `handler` with the object's id some time after the object is freed, and at the latest when the program ends.
pub fn define_finalizer(object: &Value, handler: Option<Value>, block: Option<&Block>) -> Result<Array> {
    if !object.is_heap() {
        raise!(ArgumentError, "cannot define finalizer for {}", object.class());
    }
    object.check_frozen()?;
    let handler = handler.or(block.map(|block| block.to_proc().into())).unwrap_or_default();
    if !handler.responds_privately_to(sym!("call"))? {
        raise!(ArgumentError, "wrong type argument {} (should be callable)", handler.class());
    } else if !WATCHES_FINALIZERS.replace(true) {
        on_interrupt(|| run_finalizers(false));
    }
    if receiver_of(&handler).is_some_and(|receiver| receiver.is(object)) {
        warn("finalizer references object to be finalized")?;
    }
    for earlier in handlers_of(object) {
        if equal(&earlier, &handler)? {
            return Ok(Array::pair(0, earlier));
        }
    }
    register(object, handler.clone());
    Ok(Array::pair(0, handler))
}

/// The object that a handler keeps alive by being it, or by having it as `self`.
fn receiver_of(handler: &Value) -> Option<Value> {
    match (handler.cast::<Proc>(), handler.data::<MethodObject>()) {
        (Some(proc), _) => proc.block().ruby_code().map(|(_, frame)| frame.this().clone()),
        (_, Some(method)) => method.receiver.clone(),
        _ => Some(handler.clone()),
    }
}

fn handlers_of(object: &Value) -> Vec<Value> {
    if !WATCHES_FINALIZERS.get() || !object.has_side_data() {
        return Vec::new();
    }
    FINALIZERS
        .with_borrow(|all| all.get(&object.serial_number()).map(|finalizer| finalizer.handlers.clone()))
        .unwrap_or_default()
}

fn register(object: &Value, handler: Value) {
    let (id, new) = (object.serial_number(), || Finalizer { object: object.downgrade(), handlers: Vec::new() });
    FINALIZERS.with_borrow_mut(|all| all.entry(id).or_insert_with(new).handlers.push(handler));
}

/// Gives a new copy the finalizers of its original.
pub fn copy_finalizers(original: &Value, copy: &Value) {
    handlers_of(original).into_iter().for_each(|handler| register(copy, handler));
}

/// `ObjectSpace.#undefine_finalizer(object) -> object`
///
/// Cancels the object's finalizers.
pub fn undefine_finalizer(object: &Value) -> Result<&Value> {
    object.check_frozen()?;
    FINALIZERS.with_borrow_mut(|finalizers| finalizers.remove(&object.serial_number()));
    Ok(object)
}

/// Runs the finalizers of the objects that have been freed, or at the end of the program `all` of them.
pub fn run_finalizers(all: bool) -> Result<()> {
    loop {
        let is_due = |_: &u64, finalizer: &mut Finalizer| all || !finalizer.object.is_alive();
        let due: Vec<(u64, Finalizer)> =
            FINALIZERS.with_borrow_mut(|finalizers| finalizers.extract_if(.., is_due).collect());
        if due.is_empty() {
            return Ok(());
        }
        for (id, finalizer) in due {
            finalizer.handlers.iter().try_for_each(|handler| run_handler(handler, id))?;
        }
    }
}

/// An error here belongs to no caller, so it is only reported.
fn run_handler(handler: &Value, id: u64) -> Result<()> {
    let Err(unwind) = handler.send(sym!("call"), &[id.into()]) else { return Ok(()) };
    let error = unwind.catch(Reason::Raise)?;
    let report = || {
        warn(format_args!(
            "Exception in finalizer {}\n{}",
            handler.inspect()?,
            error.send(sym!("full_message"), &[])?.to_s()?.to_text().trim_end()
        ))
    };
    report().or_else(|unwind| unwind.catch(Reason::Raise).map(drop))
}
