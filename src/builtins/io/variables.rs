//! The standard streams, and the global variables that steer input and output. Each is made when it is first used.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

use super::Io;
use super::encodings::Encodings;
use super::mode::Access;
use crate::runtime::prelude::*;
use crate::runtime::warning::warn_deprecated;

struct Variables {
    standard: [RefCell<Option<Io>>; 3],
    /// `$stdin`, `$stdout` and `$stderr`, once they have been assigned.
    redirected: [RefCell<Option<Value>>; 3],
    line_separator: RefCell<Option<Value>>,
    record_separator: RefCell<Value>,
    field_separator: RefCell<Value>,
    line_number: Cell<i64>,
}

thread_local! {
    static VARIABLES: ManuallyDrop<Variables> = const {
        ManuallyDrop::new(Variables {
            standard: [const { RefCell::new(None) }; 3],
            redirected: [const { RefCell::new(None) }; 3],
            line_separator: RefCell::new(None),
            record_separator: RefCell::new(NIL),
            field_separator: RefCell::new(NIL),
            line_number: Cell::new(0),
        })
    };
}

#[inline]
fn standard(descriptor: usize) -> Io {
    VARIABLES
        .with(|variables| variables.standard[descriptor].borrow().clone())
        .unwrap_or_else(|| open_standard(descriptor))
}

#[cold]
fn open_standard(descriptor: usize) -> Io {
    let io = Io::owning(
        &Builtin::IO.module(),
        descriptor as i32,
        if descriptor == 0 { Access::READ } else { Access::WRITE },
    );
    io.path.replace(Some(["<STDIN>", "<STDOUT>", "<STDERR>"][descriptor].into()));
    io.is_sync.set(descriptor == 2);
    io.encodings.replace(Encodings::standard());
    VARIABLES.with(|variables| variables.standard[descriptor].replace(Some(io.clone())));
    io
}
pub(super) fn existing_stdout() -> Option<Io> {
    VARIABLES.with(|variables| variables.standard[1].borrow().clone())
}

#[inline]
fn current(descriptor: usize) -> Value {
    VARIABLES
        .with(|variables| variables.redirected[descriptor].borrow().clone())
        .unwrap_or_else(|| standard(descriptor).into())
}

fn redirect(descriptor: usize, stream: Value) -> Result<()> {
    if descriptor > 0 && !stream.responds_to(sym!("write"))? {
        raise!(
            TypeError,
            "{} must have write method, {} given",
            if descriptor == 1 { "$stdout" } else { "$stderr" },
            stream.class()
        );
    }
    VARIABLES.with(|variables| variables.redirected[descriptor].replace(Some(stream)));
    Ok(())
}

/// `STDIN -> IO`
///
/// The process's standard input.
pub fn standard_input() -> Io {
    standard(0)
}

/// `STDOUT -> IO`
///
/// The process's standard output.
pub fn standard_output() -> Io {
    standard(1)
}

/// `STDERR -> IO`
///
/// The process's standard error.
pub fn standard_error() -> Io {
    standard(2)
}

/// `$stdin -> IO`
///
/// Where `gets` reads when there are no files in ARGV.
pub fn stdin() -> Value {
    current(0)
}

/// `$stdout -> IO`
/// `$> -> IO`
///
/// Where `puts`, `print` and `p` write.
#[inline]
pub fn stdout() -> Value {
    current(1)
}

/// `$stderr -> IO`
///
/// Where warnings and error reports go.
pub fn stderr() -> Value {
    current(2)
}

/// `$stdin = io`
pub fn set_stdin(stream: Value) -> Result<()> {
    redirect(0, stream)
}

/// `$stdout = io`
/// `$> = io`
pub fn set_stdout(stream: Value) -> Result<()> {
    redirect(1, stream)
}

/// `$stderr = io`
pub fn set_stderr(stream: Value) -> Result<()> {
    redirect(2, stream)
}

fn check_separator(name: &str, separator: &Value) -> Result<()> {
    if separator.is_nil() {
        return Ok(());
    }
    if separator.cast::<Str>().is_none() {
        raise!(TypeError, "value of {name} must be String");
    }
    warn_deprecated(format!("non-nil '{name}' is deprecated"))
}

/// `$/ -> String or nil`
/// `$-0 -> String or nil`
///
/// What ends a line for `gets` and its kin.
pub fn line_separator() -> Value {
    let newline = || {
        let newline = Str::ascii("\n");
        newline.set_frozen();
        newline.into()
    };
    VARIABLES.with(|variables| variables.line_separator.borrow_mut().get_or_insert_with(newline).clone())
}

/// `$/ = separator`
pub fn set_line_separator(separator: Value) -> Result<()> {
    store_line_separator("$/", separator)
}

/// `$-0 = separator`
pub fn set_flag_separator(separator: Value) -> Result<()> {
    store_line_separator("$-0", separator)
}

fn store_line_separator(name: &str, separator: Value) -> Result<()> {
    check_separator(name, &separator)?;
    let separator = match separator.cast::<Str>() {
        Some(text) if !(text.is_frozen() && text.is_exactly(Builtin::String)) => {
            let copy = text.copy();
            copy.set_frozen();
            copy.into()
        }
        _ => separator,
    };
    VARIABLES.with(|variables| variables.line_separator.replace(Some(separator)));
    Ok(())
}

/// `$\ -> String or nil`
///
/// What `print` writes after its arguments.
pub fn record_separator() -> Value {
    VARIABLES.with(|variables| variables.record_separator.borrow().clone())
}

/// `$\ = separator`
pub fn set_record_separator(separator: Value) -> Result<()> {
    check_separator("$\\", &separator)
        .map(|()| drop(VARIABLES.with(|variables| variables.record_separator.replace(separator))))
}

/// `$, -> String or nil`
///
/// What `print` and `Array#join` put between objects.
pub fn field_separator() -> Value {
    VARIABLES.with(|variables| variables.field_separator.borrow().clone())
}

/// `$, = separator`
pub fn set_field_separator(separator: Value) -> Result<()> {
    check_separator("$,", &separator)
        .map(|()| drop(VARIABLES.with(|variables| variables.field_separator.replace(separator))))
}

/// `$_ -> String or nil`
///
/// The line that `gets` last read in this thread.
pub fn last_line() -> Value {
    crate::runtime::variables::last_line()
}

/// `$_ = line`
pub fn swap_last_line(line: Value) -> Value {
    crate::runtime::variables::set_last_line(line.clone());
    line
}

/// `$. -> Integer`
///
/// The number of the line that was last read.
pub fn line_number() -> i64 {
    VARIABLES.with(|variables| variables.line_number.get())
}

#[inline]
pub fn note_line_number(number: i64) {
    VARIABLES.with(|variables| variables.line_number.set(number));
}
