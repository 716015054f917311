//! The entries of a backtrace as objects.
//!
//! `class Thread::Backtrace`
//!
//! The namespace of Location.

use crate::runtime::backtrace::{Backtrace, Location};
use crate::runtime::code::CodeKind;
use crate::runtime::prelude::*;

pub struct LocationObject(Location);

payload!(LocationObject as "Thread::Backtrace::Location" { 0 });

/// `class Thread::Backtrace::Location`
///
/// One call in a backtrace.
pub fn define(class: &Module) {
    class.forbid_instances();
}

pub fn locations(backtrace: &Backtrace) -> Array {
    backtrace
        .0
        .iter()
        .map(|location| Gc::builtin(Builtin::ThreadBacktraceLocation, LocationObject(location.clone())))
        .collect()
}

/// The backtrace that a non-empty array of locations stands for.
pub fn as_backtrace(array: &Array) -> Option<Backtrace> {
    let all: Option<Vec<Location>> =
        array.iter().map(|entry| entry.data::<LocationObject>().map(|object| object.0.clone())).collect();
    all.filter(|all| !all.is_empty()).map(Backtrace)
}

/// The part of `backtrace` that a start and length, or a range, select.
pub fn select(mut backtrace: Backtrace, start: &Value, length: Option<i64>) -> Result<Option<Backtrace>> {
    let count = backtrace.0.len();
    let range = if start.cast::<Range>().is_some() && length.is_none() {
        let indexes = Array::from_iter(0..count).send(sym!("[]"), std::slice::from_ref(start))?;
        let Some(indexes) = indexes.cast::<Array>() else { return Ok(None) };
        let first = indexes.get(0).and_then(|first| first.as_int()).unwrap_or(0) as usize;
        first..first + indexes.len()
    } else {
        let level = start.to_i64()?;
        let first = usize::try_from(level).map_err(|_| error!(ArgumentError, "negative level ({level})"))?;
        let length =
            length.map(|length| usize::try_from(length).map_err(|_| error!(ArgumentError, "negative size ({length})")));
        first..first.saturating_add(length.transpose()?.unwrap_or(count)).min(count)
    };
    Ok(backtrace.0.get_mut(range).map(|part| Backtrace(part.to_vec())))
}

/// The calls in progress, from the code that called the running native method, as `caller` selects them.
pub fn caller_backtrace(start: Option<&Value>, length: Option<i64>) -> Result<Option<Backtrace>> {
    if length == Some(0) && start.and_then(Value::as_int).is_some_and(|start| start >= 0) {
        return Ok(Some(Backtrace::innermost(0)));
    }
    let levels = start.map_or(Some(1), Value::as_int).zip(length).map(|(start, length)| start.saturating_add(length));
    // One more level is the running method's, and another shows whether `start` is past the end.
    let needed = levels.and_then(|levels| usize::try_from(levels).ok()).map_or(usize::MAX, |levels| levels + 2);
    let mut backtrace = Backtrace::innermost(needed);
    backtrace.0.drain(..backtrace.0.len().min(1));
    select(backtrace, start.unwrap_or(&1.into()), length)
}

/// `Thread::Backtrace::Location#path -> String`
///
/// Returns the file's name as it was loaded.
pub fn path(this: &Gc<LocationObject>) -> Str {
    this.0.code.source.name.copy()
}

/// `Thread::Backtrace::Location#absolute_path -> String or nil`
///
/// Returns the file's real path, or nil for evaluated code.
pub fn absolute_path(this: &Gc<LocationObject>) -> Option<Str> {
    this.0.code.source.absolute_path.as_ref().filter(|_| this.0.code.kind != CodeKind::Eval).map(Str::copy)
}

/// `Thread::Backtrace::Location#lineno -> Integer`
///
/// Returns the line number.
pub fn line_number(this: &Gc<LocationObject>) -> i64 {
    this.0.position().line()
}

/// `Thread::Backtrace::Location#label -> String`
///
/// Returns what was running, such as "block in Shelf#take".
pub fn label(this: &Gc<LocationObject>) -> String {
    this.0.label()
}

/// `Thread::Backtrace::Location#base_label -> String`
///
/// Returns the bare name of what was running, such as "take".
pub fn base_label(this: &Gc<LocationObject>) -> String {
    this.0.base_label()
}

/// `Thread::Backtrace::Location#to_s -> String`
///
/// Returns the entry as `file:line:in 'label'`.
pub fn to_s(this: &Gc<LocationObject>) -> String {
    this.0.to_string()
}

/// `Thread::Backtrace::Location#inspect -> String`
///
/// Returns `to_s` in quotes.
pub fn inspect(this: &Gc<LocationObject>) -> Result<Str> {
    Value::from(to_s(this)).inspect()
}
