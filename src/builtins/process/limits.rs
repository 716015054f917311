//! Limits on resources, priorities and clocks.

use crate::builtins::errno::OrRaise;
use crate::runtime::constants::Search;
use crate::runtime::prelude::*;
use crate::system::{clock, numbers, process as os};

pub(super) fn resource_named(name: &str) -> Option<i32> {
    numbers::resources().find(|entry| entry.0.strip_prefix("RLIMIT_") == Some(name)).map(|entry| entry.1)
}

fn name_in(value: &Value) -> Result<Option<String>> {
    Ok(match value.as_symbol() {
        Some(name) => Some(name.to_string()),
        None => value.try_str()?.map(|name| name.to_text()),
    })
}

fn resource_of(value: &Value) -> Result<i32> {
    name_in(value)?.map_or_else(
        || value.to_i32(),
        |name| resource_named(&name).ok_or_else(|| error!(ArgumentError, "invalid resource name: {name}")),
    )
}
pub(super) fn limit_of(value: &Value) -> Result<u64> {
    match name_in(value)?.as_deref() {
        Some("INFINITY" | "SAVED_MAX" | "SAVED_CUR") => Ok(numbers::RLIM_INFINITY),
        Some(name) => raise!(ArgumentError, "invalid resource value: {name}"),
        None => {
            let limit = value.to_integer()?;
            limit
                .to_big()
                .and_then(|limit| limit.try_into().ok())
                .map_or_else(|| limit.to_i64().map(|limit| limit as u64), Ok)
        }
    }
}

/// `Process.#getrlimit(resource) -> [Integer, Integer]`
///
/// Returns the soft and hard limits on a resource.
///
/// ```ruby
/// Process.getrlimit(:NOFILE).size  # => 2
/// ```
pub fn limits(resource: &Value) -> Result<Vec<u64>> {
    os::limits(resource_of(resource)?).or_raise_at("", &"getrlimit").map(Vec::from)
}

/// `Process.#setrlimit(resource, soft, hard = soft) -> nil`
///
/// Sets the limits on a resource.
///
/// ```ruby
/// Process.setrlimit(:CORE, 0)  # => nil
/// ```
pub fn set_limits(resource: &Value, soft: &Value, hard: Maybe<&Value>) -> Result<()> {
    let (resource, soft) = (resource_of(resource)?, limit_of(soft)?);
    os::set_limits(resource, [soft, hard.map_or(Ok(soft), limit_of)?]).or_raise_at("", &"setrlimit")
}

/// `Process.#getpriority(kind, id) -> Integer`
///
/// Returns the scheduling priority of a process, a group or a user.
///
/// ```ruby
/// Process.getpriority(Process::PRIO_PROCESS, 0).between?(-20, 19)  # => true
/// ```
pub fn priority(kind: i32, id: i32) -> Result<i32> {
    os::priority(kind, id).or_raise()
}

/// `Process.#setpriority(kind, id, priority) -> 0`
///
/// Sets the scheduling priority of a process, a group or a user.
///
/// ```ruby
/// Process.setpriority(Process::PRIO_PROCESS, 0, 19)  # => 0
/// ```
pub fn set_priority(kind: i32, id: i32, priority: i32) -> Result<i32> {
    os::set_priority(kind, id, priority).or_raise()
}

/// A clock by number or name. The names of Ruby's emulated clocks end in that of a real one.
fn clock_of(value: &Value) -> Result<i32> {
    let named = |name: Sym| {
        numbers::clocks().find(|entry| name.bytes().ends_with(entry.0.as_bytes())).map_or(i32::MAX, |entry| entry.1)
    };
    value.as_symbol().map_or_else(|| value.to_i32(), |name| Ok(named(name)))
}

fn in_unit(nanoseconds: i128, unit: Option<&Value>) -> Result {
    let Some(unit) = unit else { return Ok((nanoseconds as f64 / 1e9).into()) };
    let name = unit.as_symbol().map_or(&b""[..], Sym::bytes);
    let scale: i128 = match name.strip_prefix(b"float_").unwrap_or(name) {
        b"second" => 1_000_000_000,
        b"millisecond" => 1_000_000,
        b"microsecond" => 1000,
        b"nanosecond" => 1,
        _ => raise!(ArgumentError, "unexpected unit: {}", unit.to_s()?),
    };
    Ok(if name.starts_with(b"float_") {
        (nanoseconds as f64 / scale as f64).into()
    } else {
        (nanoseconds / scale).into()
    })
}

/// `Process.#clock_gettime(clock, unit = :float_second) -> Numeric`
///
/// Reads a clock. Process::CLOCK_MONOTONIC is the one for measuring how long something takes.
///
/// ```ruby
/// Process.clock_gettime(Process::CLOCK_MONOTONIC, :millisecond).class  # => Integer
/// ```
pub fn read_clock(clock: &Value, unit: Maybe<&Value>) -> Result {
    in_unit(clock::read(clock_of(clock)?).or_raise_at("", &"clock_gettime")?, unit)
}

/// `Process.#clock_getres(clock, unit = :float_second) -> Numeric`
///
/// Returns the smallest step of a clock.
///
/// ```ruby
/// Process.clock_getres(Process::CLOCK_MONOTONIC) < 1  # => true
/// ```
pub fn clock_resolution(clock: &Value, unit: Maybe<&Value>) -> Result {
    in_unit(clock::resolution(clock_of(clock)?).or_raise_at("", &"clock_getres")?, unit)
}

/// `Process::Tms -> Class`
///
/// The struct that `Process.times` returns.
pub fn times_class() -> Result {
    let members = ["utime", "stime", "cutime", "cstime"].map(|name| Sym::new(name).into());
    let class = Builtin::Object.module().get_constant(sym!("Struct"), Search::Own)?.send(sym!("new"), &members)?;
    <&Module>::from_value(&class)?.set_name(Some(Str::ascii("Process::Tms")), true);
    Ok(class)
}

/// `Process.#times -> Process::Tms`
///
/// Returns the processor time that this process and its finished children have used.
///
/// ```ruby
/// Process.times.utime.class  # => Float
/// ```
pub fn times() -> Result {
    Builtin::Process
        .module()
        .get_constant(sym!("Tms"), Search::Own)?
        .send(sym!("new"), &clock::processor_times().map(Value::from))
}
