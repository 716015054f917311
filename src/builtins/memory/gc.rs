//! `module GC`
//!
//! Controls the collector of cycles. All other garbage is freed as soon as nothing refers to it.

use super::finalizers::run_finalizers;
use crate::object::{collector, heap};
use crate::runtime::error::unsupported;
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
/// Returns the collector's `count` of runs, which is also `major_gc_count`, their `time` in milliseconds,
/// and counts of objects such as `heap_live_slots` and `total_allocated_objects`.
pub fn stat(wanted: Maybe<&Value>) -> Result {
    let figures = match wanted.and_then(Value::cast::<Hash>) {
        Some(hash) => hash.check_frozen().map(|()| hash.clone())?,
        None => Hash::new(),
    };
    let cells = heap::census();
    for (name, figure) in [
        ("count", collector::runs()),
        ("time", collector::time().as_millis() as u64),
        ("heap_available_slots", cells.live + cells.free),
        ("heap_live_slots", cells.live),
        ("heap_free_slots", cells.free),
        ("total_allocated_objects", cells.ever_allocated),
        ("total_freed_objects", cells.ever_allocated - cells.live),
        ("minor_gc_count", 0),
        ("major_gc_count", collector::runs()),
    ] {
        figures.insert(Sym::new(name), figure)?;
    }
    match wanted.map(Value::view) {
        None | Some(View::Hash(_)) => Ok(figures.into()),
        Some(View::Symbol(key)) => {
            figures.get_symbol(key.intern()).ok_or_else(|| error!(ArgumentError, "unknown key: {key}"))
        }
        _ => raise!(TypeError, "non-hash or symbol given"),
    }
}

/// `GC.total_time -> Integer`
///
/// Returns the nanoseconds that the collector has run for.
///
/// ```ruby
/// GC.start
/// GC.total_time > 0  # => true
/// ```
pub fn total_time() -> u64 {
    collector::time().as_nanos() as u64
}

/// `GC.measure_total_time -> true or false`
///
/// Returns what was last assigned, which is true at first. The time is measured either way, since that costs nothing.
///
/// ```ruby
/// GC.measure_total_time  # => true
/// ```
pub fn measures_time() -> Value {
    Builtin::GC.value().ivar(sym!("measures_time")).unwrap_or(TRUE)
}

/// `GC.measure_total_time=(on)`
///
/// Says whether `total_time` is wanted.
///
/// ```ruby
/// GC.measure_total_time = false
/// GC.measure_total_time  # => false
/// ```
pub fn set_measures_time(on: bool) {
    Builtin::GC.value().set_ivar(sym!("measures_time"), on);
}

/// `GC.config(settings = nil) -> Hash`
///
/// Returns the name of the collector. It has no settings, and ignores those of other collectors, as Ruby's do.
///
/// ```ruby
/// GC.config  # => {implementation: "counting"}
/// ```
pub fn config(settings: Maybe<&Value>) -> Result<Hash> {
    match settings.map(Value::view) {
        Some(View::Hash(settings)) if settings.get_symbol(sym!("implementation")).is_some() => {
            raise!(ArgumentError, "Attempting to set read-only key \"Implementation\"")
        }
        None | Some(View::Hash(_)) => {}
        Some(_) => raise!(ArgumentError, "the settings of GC.config must be a hash"),
    }
    let answer = Hash::new();
    answer.insert(sym!("implementation"), "counting").map(|()| answer)
}

/// `GC.auto_compact`
/// `GC.auto_compact=(on)`
///
/// Raises NotImplementedError, as Ruby does on a system where objects cannot move.
///
/// ```ruby
/// GC.auto_compact  # raises NotImplementedError
/// ```
pub fn refuse_compaction(_args: &[Value]) -> Result {
    Err(unsupported("compaction, since its objects never move"))
}
