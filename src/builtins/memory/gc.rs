//! `module GC`
//!
//! Controls the collector of cycles. All other garbage is freed as soon as nothing refers to it.

use super::finalizers::run_finalizers;
use crate::object::{collector, heap};
use crate::runtime::prelude::*;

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
