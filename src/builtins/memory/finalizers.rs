//! Code that runs after an object has been freed.

use std::cell::{Cell, RefCell};

use crate::object::Weak;
use crate::runtime::prelude::*;
use crate::runtime::state::on_interrupt;
use crate::runtime::unwind::Reason;

struct Finalizer {
    object: Weak,
    id: u64,
    handler: Value,
}

thread_local! {
    static FINALIZERS: RefCell<Vec<Finalizer>> = const { RefCell::new(Vec::new()) };
    static WATCHES_FINALIZERS: Cell<bool> = const { Cell::new(false) };
}

/// `ObjectSpace.#define_finalizer(object, handler) -> Array`
///
/// Calls `handler` with the object's id some time after the object is freed, and at the latest when the program ends.
pub fn define_finalizer(object: &Value, handler: Option<Value>, block: Option<&Block>) -> Result<Array> {
    object.check_frozen()?;
    let handler = handler.or(block.map(|block| block.to_proc().into())).unwrap_or_default();
    if !handler.responds_privately_to(sym!("call"))? {
        raise!(ArgumentError, "wrong type argument {} (should be callable)", handler.class());
    } else if !WATCHES_FINALIZERS.replace(true) {
        on_interrupt(|| run_finalizers(false));
    }
    let finalizer = Finalizer { object: object.downgrade(), id: object.serial_number(), handler: handler.clone() };
    FINALIZERS.with_borrow_mut(|finalizers| finalizers.push(finalizer));
    Ok(Array::pair(0, handler))
}

/// `ObjectSpace.#undefine_finalizer(object) -> object`
///
/// Cancels the object's finalizers.
pub fn undefine_finalizer(object: &Value) -> Result<&Value> {
    object.check_frozen()?;
    FINALIZERS.with_borrow_mut(|finalizers| finalizers.retain(|finalizer| finalizer.id != object.serial_number()));
    Ok(object)
}

/// Runs the finalizers of the objects that have been freed, or at the end of the program `all` of them.
pub fn run_finalizers(all: bool) -> Result<()> {
    loop {
        let is_due = |finalizer: &mut Finalizer| all || !finalizer.object.is_alive();
        let due: Vec<Finalizer> = FINALIZERS.with_borrow_mut(|finalizers| finalizers.extract_if(.., is_due).collect());
        if due.is_empty() {
            return Ok(());
        }
        for Finalizer { id, handler, .. } in due {
            // An error here belongs to no caller, so it is dropped, as Ruby drops it.
            handler.send(sym!("call"), &[id.into()]).or_else(|unwind| unwind.catch(Reason::Raise))?;
        }
    }
}
