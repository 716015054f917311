//! The constants and globals that describe the interpreter and how it was started.
//!
//! `module Ruby`
//!
//! The version of the language and of its implementation.

use std::cell::{Cell, RefCell};

use crate::eval::LineLoop;
use crate::runtime::prelude::*;
use crate::runtime::text::frozen_text;
use crate::runtime::warning::VERBOSITY;

const LANGUAGE_VERSION: &str = "4.0.0";
const RELEASE_DATE: &str = "2025-12-25";

thread_local! {
    static ARGUMENTS: Array = Array::new();
    static PROGRAM_NAME: RefCell<Value> = RefCell::new("rbsub".into());
    static DEBUG: RefCell<Value> = const { RefCell::new(FALSE) };
    pub static LOOP_FLAGS: Cell<LineLoop> = Cell::default();
}

/// What `--version` prints.
pub fn description() -> String {
    format!("rbsub {} (Ruby {LANGUAGE_VERSION}) [{}]", env!("CARGO_PKG_VERSION"), crate::system::platform_name())
}

fn constant(text: &str) -> Str {
    frozen_text(Str::ascii(text))
}

/// `RUBY_VERSION -> String`
/// `Ruby::VERSION -> String`
///
/// The version of the Ruby language.
pub fn version() -> Str {
    constant(LANGUAGE_VERSION)
}

/// `RUBY_ENGINE -> String`
/// `Ruby::ENGINE -> String`
///
/// The name of this implementation.
pub fn engine() -> Str {
    constant("rbsub")
}

/// `RUBY_ENGINE_VERSION -> String`
/// `Ruby::ENGINE_VERSION -> String`
/// `RUBY_REVISION -> String`
/// `Ruby::REVISION -> String`
///
/// The version of rbsub.
pub fn engine_version() -> Str {
    constant(env!("CARGO_PKG_VERSION"))
}

/// `RUBY_PLATFORM -> String`
/// `Ruby::PLATFORM -> String`
///
/// The processor and the operating system.
pub fn platform() -> Str {
    constant(&crate::system::platform_name())
}

/// `RUBY_PATCHLEVEL -> Integer`
/// `Ruby::PATCHLEVEL -> Integer`
///
/// The patch level of the language version.
pub fn patch_level() -> i64 {
    0
}

/// `RUBY_RELEASE_DATE -> String`
/// `Ruby::RELEASE_DATE -> String`
///
/// The date of the language version.
pub fn release_date() -> Str {
    constant(RELEASE_DATE)
}

/// `RUBY_DESCRIPTION -> String`
/// `Ruby::DESCRIPTION -> String`
///
/// What `rbsub --version` prints.
pub fn description_constant() -> Str {
    constant(&description())
}

/// `RUBY_COPYRIGHT -> String`
/// `Ruby::COPYRIGHT -> String`
///
/// The copyright line.
pub fn copyright() -> Str {
    constant("rbsub - Copyright (C) the rbsub contributors")
}

/// `ARGV -> Array`
/// `$* -> Array`
///
/// The arguments that follow the script's name on the command line.
pub fn arguments() -> Array {
    ARGUMENTS.with(Array::clone)
}

/// `$0 -> String`
/// `$PROGRAM_NAME -> String`
///
/// The name of the script, which equals `__FILE__` in the file that was run.
pub fn program_name() -> Value {
    PROGRAM_NAME.with_borrow(Value::clone)
}

/// `$0 = name`
/// `$PROGRAM_NAME = name`
pub fn set_program_name(name: Str) {
    crate::builtins::process::exit::note_name(&name);
    PROGRAM_NAME.set(name.copy().into());
}

/// `$VERBOSE -> true, false or nil`
/// `$-v -> true, false or nil`
/// `$-w -> true, false or nil`
///
/// Which warnings are shown: all, the important ones, or none.
pub fn verbose() -> Option<bool> {
    VERBOSITY.get()
}

/// `$VERBOSE = level`
/// `$-v = level`
/// `$-w = level`
pub fn set_verbose(level: Option<bool>) {
    VERBOSITY.set(level);
}

/// `$-W -> Integer`
///
/// `$VERBOSE` as the number that the flag `-W` takes.
pub fn warning_level() -> i64 {
    VERBOSITY.get().map_or(0, |verbose| 1 + i64::from(verbose))
}

/// `$DEBUG -> true or false`
/// `$-d -> true or false`
///
/// Whether the flag `-d` was given. It is for scripts to read.
pub fn debug() -> Value {
    DEBUG.with_borrow(Value::clone)
}

/// `$DEBUG = on`
/// `$-d = on`
pub fn set_debug(on: Value) {
    DEBUG.set(on);
}

/// `$-a -> true or false`
///
/// Whether the flag `-a` was given.
pub fn splits_lines() -> bool {
    LOOP_FLAGS.get().splits
}

/// `$-l -> true or false`
///
/// Whether the flag `-l` was given.
pub fn chomps_lines() -> bool {
    LOOP_FLAGS.get().chomps
}

/// `$-p -> true or false`
///
/// Whether the flag `-p` was given.
pub fn prints_lines() -> bool {
    LOOP_FLAGS.get().prints
}

/// `$= -> false`
///
/// Once made comparisons ignore case. It has no effect.
pub fn ignores_case() -> Result<bool> {
    crate::runtime::warning::warn_deprecated("variable $= is no longer effective").map(|()| false)
}

/// `$= = on`
pub fn set_ignores_case(_on: Value) -> Result<()> {
    crate::runtime::warning::warn_deprecated("variable $= is no longer effective; ignored")
}
