//! `module GC::Profiler`
//!
//! Adds up the collector's runs while it is enabled.

use std::cell::Cell;
use std::time::Duration;

use crate::object::collector;
use crate::runtime::library::main_object;
use crate::runtime::prelude::*;

/// A number of runs, and their time.
type Tally = (u64, Duration);

thread_local! {
    /// What was recorded before the profiler was last enabled.
    static EARLIER: Cell<Tally> = const { Cell::new((0, Duration::ZERO)) };
    /// The collector's totals when it was enabled.
    static START: Cell<Option<Tally>> = const { Cell::new(None) };
}

fn totals() -> Tally {
    (collector::runs(), collector::time())
}

fn recorded() -> Tally {
    let ((runs, time), now) = (EARLIER.get(), totals());
    let start = START.get().unwrap_or(now);
    (runs + now.0 - start.0, time + now.1 - start.1)
}

/// `GC::Profiler.enable -> nil`
///
/// Starts recording.
///
/// ```ruby
/// GC::Profiler.enable
/// GC::Profiler.enabled?  # => true
/// ```
pub fn enable() {
    START.set(START.get().or(Some(totals())));
}

/// `GC::Profiler.disable -> nil`
///
/// Stops recording, and keeps what has been recorded.
///
/// ```ruby
/// GC::Profiler.disable  # => nil
/// ```
pub fn disable() {
    EARLIER.set(recorded());
    START.set(None);
}

/// `GC::Profiler.enabled? -> true or false`
///
/// Returns whether runs are being recorded.
///
/// ```ruby
/// GC::Profiler.enabled?  # => false
/// ```
pub fn is_enabled() -> bool {
    START.get().is_some()
}

/// `GC::Profiler.clear -> nil`
///
/// Forgets what has been recorded.
///
/// ```ruby
/// GC::Profiler.clear  # => nil
/// ```
pub fn clear() {
    EARLIER.take();
    START.set(START.get().map(|_| totals()));
}

/// `GC::Profiler.total_time -> Float`
///
/// Returns the seconds that the recorded runs took.
///
/// ```ruby
/// GC::Profiler.total_time  # => 0.0
/// ```
pub fn total_time() -> f64 {
    recorded().1.as_secs_f64()
}

/// `GC::Profiler.result -> String`
///
/// Returns a summary of the recorded runs, which is empty if there are none.
///
/// ```ruby
/// GC::Profiler.enable
/// GC.start
/// GC::Profiler.result.lines.first  # => "GC 1 invokes.\n"
/// ```
pub fn result() -> String {
    match recorded() {
        (0, _) => String::new(),
        (runs, time) => format!("GC {runs} invokes.\nTotal time {:.3} ms\n", time.as_secs_f64() * 1e3),
    }
}

/// `GC::Profiler.report(out = $stdout) -> nil`
///
/// Writes `result`.
///
/// ```ruby
/// GC::Profiler.report  # => nil
/// ```
pub fn report(out: Option<Value>) -> Result<()> {
    let text = [result().into()];
    out.map_or_else(|| main_object().send(sym!("print"), &text), |out| out.send(sym!("<<"), &text)).map(drop)
}
