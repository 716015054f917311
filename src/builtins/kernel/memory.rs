//! GC and ObjectSpace.
//!
//! `module GC`
//!
//! Controls the collector of cycles. All other garbage is freed as soon as nothing refers to it.
//!
//! `module ObjectSpace`
//!
//! Walks the live objects, and runs finalizers.

use std::cell::{Cell, RefCell};

use crate::object::{Weak, collector, heap};
use crate::runtime::constants::Definition;
use crate::runtime::library::library;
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

/// `GC.start -> nil`
/// `GC#garbage_collect -> nil`
/// `ObjectSpace.#garbage_collect -> nil`
///
/// Frees unreachable cycles now, and runs the finalizers that are due.
pub fn start(_options: Keywords) -> Result<()> {
    collector::collect();
    check_stack()?;
    run_finalizers(false)
}

/// `GC.count -> Integer`
///
/// Returns how many times the collector has run.
pub fn count() -> u64 {
    collector::runs()
}

/// `GC.disable -> true or false`
///
/// Stops cycles from being collected until `GC.enable`, and returns whether that was already so.
pub fn disable() -> bool {
    collector::swap_pace(collector::Pace::Off) == collector::Pace::Off
}

/// `GC.enable -> true or false`
///
/// Lets cycles be collected again, and returns whether that had been stopped.
pub fn enable() -> bool {
    collector::swap_pace(collector::Pace::Normal) == collector::Pace::Off
}

/// `GC.stress -> true or false`
///
/// Returns whether the collector runs at every safe point.
pub fn stress() -> bool {
    collector::pace() == collector::Pace::Stress
}

/// `GC.stress=(on)`
///
/// Makes the collector run at every safe point, which is very slow and is for finding faults.
pub fn set_stress(on: bool) {
    collector::swap_pace(if on { collector::Pace::Stress } else { collector::Pace::Normal });
}

/// `GC.stat -> Hash`
/// `GC.stat(key) -> Integer`
///
/// Returns the collector's `count` of runs, which is also `major_gc_count`, and `heap_live_slots`, the live objects.
pub fn stat(wanted: Maybe<&Value>) -> Result {
    let figures = match wanted.and_then(Value::cast::<Hash>) {
        Some(hash) => hash.check_frozen().map(|()| hash.clone())?,
        None => Hash::new(),
    };
    figures.insert(sym!("count"), collector::runs())?;
    figures.insert(sym!("major_gc_count"), collector::runs())?;
    figures.insert(sym!("heap_live_slots"), heap::all_objects().len())?;
    match wanted.map(Value::view) {
        None | Some(View::Hash(_)) => Ok(figures.into()),
        Some(View::Symbol(key)) => {
            figures.get_symbol(key.intern()).ok_or_else(|| error!(ArgumentError, "unknown key: {key}"))
        }
        _ => raise!(TypeError, "non-hash or symbol given"),
    }
}

/// Creates the built-in classes that the program can name but has not needed yet.
pub fn create_builtin_classes() {
    for class in library().classes.iter().filter(|class| class.feature.is_none() && class.id != Builtin::Main) {
        if matches!(
            class.outer.module().own_constant(Sym::new(class.name)).map(|constant| constant.definition),
            Some(Definition::Builtin(_))
        ) {
            class.id.value();
        }
    }
}

/// Whether this is the extra level that `singleton_class` puts above a class's singleton class.
fn is_hidden(object: &Value) -> bool {
    let attached = object.cast::<Module>().and_then(|class| class.attached());
    attached.is_some_and(|attached| attached.cast::<Module>().is_some_and(|class| class.is_singleton()))
        && object.existing_singleton_class().is_none()
}

/// `ObjectSpace.#each_object(mod = BasicObject) { |object| ... } -> Integer`
///
/// Yields each live object that is a kind of `mod`, and returns how many there were.
///
/// ```ruby
/// ObjectSpace.each_object(Class).include?(Array)  # => true
/// ```
pub fn each_object(module: Option<&Module>, block: &UnsizedEach) -> Result<usize> {
    create_builtin_classes();
    collector::collect();
    let mut objects = heap::all_objects();
    objects.retain(|object| module.is_none_or(|module| object.is_a(module)) && !is_hidden(object));
    objects.iter().try_for_each(|object| block.call1(object).map(drop))?;
    Ok(objects.len())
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
