//! `class SystemCallError < StandardError`
//!
//! An error from the operating system. Errno has a subclass for each error number.

use std::io::Error;

use crate::runtime::constants::{Definition, Search};
use crate::runtime::error::{arity_error, new_exception, raise_exception};
use crate::runtime::prelude::*;
use crate::runtime::unwind::Reason;
use crate::system::descriptor::is_shortage;
use crate::system::{describe_error, numbers, sandbox};

fn all_names() -> impl Iterator<Item = (&'static str, i32)> {
    [("NOERROR", 0)].into_iter().chain(numbers::errors())
}

/// `module Errno`
///
/// Holds a subclass of SystemCallError for each of the system's errors, such as Errno::ENOENT.
pub fn define(module: &Module) {
    // An error that this system lacks can still be named in a `rescue`.
    let lacking = numbers::RARE_ERRORS.split(' ').filter(|&name| all_names().all(|entry| entry.0 != name));
    for (name, number) in all_names().chain(lacking.map(|name| (name, 0))) {
        let class = class_in(module, number).unwrap_or_else(|| {
            let class = Module::new_class(&Builtin::SystemCallError.module());
            class.add_constant("Errno", number);
            class
        });
        module.add_constant(name, class);
    }
}

fn class_in(errno: &Module, number: i32) -> Option<Module> {
    let (name, _) = all_names().find(|entry| entry.1 == number)?;
    let Definition::Value(class) = errno.own_constant(Sym::new(name))?.definition else { return None };
    class.downcast().ok()
}

pub fn class_of(number: i32) -> Module {
    class_in(&Builtin::Errno.module(), number).unwrap_or_else(|| Builtin::SystemCallError.module())
}

/// An exception that has not been raised. Its message is the system's description, followed by `detail`.
pub fn new_error(class: &Module, number: i32, detail: &str) -> Value {
    let exception = new_exception(class, format!("{}{detail}", describe_error(number)).into());
    exception.set_ivar(sym!("errno"), number);
    exception
}

/// Raises the Errno exception for `error`, or ends the script if the sandbox is its cause.
#[cold]
pub fn system_error(error: &Error, detail: &str) -> Unwind {
    if let Some(access) = sandbox::denial(error) {
        return deny(access);
    }
    let number = error.raw_os_error().unwrap_or(numbers::EINVAL);
    raise_exception(new_error(&class_of(number), number, detail))
}

#[cold]
pub fn numbered_error(number: i32, detail: &str) -> Unwind {
    system_error(&Error::from_raw_os_error(number), detail)
}

/// Ends the script, in a way that cannot be rescued, because it asked for something that the sandbox denies.
fn deny(access: sandbox::Access) -> Unwind {
    let exception = Builtin::SecurityError.error(access.to_string()).pause().value;
    Unwind::start(Reason::Abandon, exception)
}

/// Turns the system's errors into Ruby's.
pub trait OrRaise<T>: Sized {
    fn or_raise(self) -> Result<T>;
    /// The message names the operation as Ruby does, if `operation` is not empty, and then its subject.
    fn or_raise_at(self, operation: &str, subject: &dyn std::fmt::Display) -> Result<T>;
    /// `None` for any failure but the sandbox's refusal or a shortage of descriptors, which say nothing of the subject.
    fn or_none(self) -> Result<Option<T>>;
}

impl<T> OrRaise<T> for std::io::Result<T> {
    fn or_raise(self) -> Result<T> {
        self.map_err(|error| system_error(&error, ""))
    }

    fn or_raise_at(self, operation: &str, subject: &dyn std::fmt::Display) -> Result<T> {
        self.map_err(|error| error_at(&error, operation, subject))
    }

    fn or_none(self) -> Result<Option<T>> {
        match self {
            Err(error) if sandbox::denial(&error).is_some() || is_shortage(&error) => Err(system_error(&error, "")),
            result => Ok(result.ok()),
        }
    }
}

#[cold]
pub fn error_at(error: &Error, operation: &str, subject: &dyn std::fmt::Display) -> Unwind {
    system_error(
        error,
        &if operation.is_empty() { format!(" - {subject}") } else { format!(" @ {operation} - {subject}") },
    )
}

/// `SystemCallError.new(message, number = nil, operation = nil) -> SystemCallError`
///
/// Makes an exception of the class that has this error number. A subclass takes no number.
///
/// ```ruby
/// SystemCallError.new("x", 2).class  # => Errno::ENOENT
/// Errno::ENOENT.new("notes.txt").message  # => "No such file or directory - notes.txt"
/// ```
pub fn new(this: &Module, args: &Args) -> Result {
    let number = match args.values {
        _ if !this.is(Builtin::SystemCallError) => None,
        [only] => only.as_int(),
        [_, number, ..] => Option::<i64>::from_value(number)?,
        [] => None,
    };
    let Some(number) = number.and_then(|number| i32::try_from(number).ok()) else { return this.construct(args) };
    let exception = Value::from(class_of(number).new_instance());
    initialize_with_number(&exception, args.values).map(|()| exception)
}

/// `private SystemCallError#initialize(message = nil, operation = nil)`
///
/// Puts the system's description of the error before the message.
pub fn initialize(this: &Value, values: &[Value]) -> Result<()> {
    if this.class().is(Builtin::SystemCallError) {
        return initialize_with_number(this, values);
    }
    if values.len() > 2 {
        return Err(arity_error(values.len(), 0, Some(2)));
    }
    let number = this.class().get_constant(sym!("Errno"), Search::Scoped)?;
    describe(
        this,
        values.first().unwrap_or(&NIL),
        &Some(number).filter(Value::is_integer).into(),
        values.get(1).unwrap_or(&NIL),
    )
}

fn initialize_with_number(exception: &Value, values: &[Value]) -> Result<()> {
    match values {
        [number] if number.is_integer() => describe(exception, &NIL, number, &NIL),
        [message, rest @ ..] if rest.len() <= 2 => {
            describe(exception, message, rest.first().unwrap_or(&NIL), rest.get(1).unwrap_or(&NIL))
        }
        _ => Err(arity_error(values.len(), 1, Some(3))),
    }
}

fn describe(exception: &Value, message: &Value, number: &Value, operation: &Value) -> Result<()> {
    let text = Str::from(Option::<i32>::from_value(number)?.map_or_else(|| "unknown error".to_owned(), describe_error));
    if let Some(message) = Option::<Str>::from_value(message)? {
        if !operation.is_nil() {
            text.append(&format!(" @ {}", operation.to_s()?).into())?;
        }
        text.push_bytes(b" - ");
        text.append(&message)?;
    }
    exception.set_ivar(sym!("message"), text);
    exception.set_ivar(sym!("errno"), number);
    Ok(())
}

/// `SystemCallError#errno -> Integer or nil`
///
/// Returns the system's number for the error.
///
/// ```ruby
/// Errno::ENOENT.new.errno  # => 2
/// ```
pub fn errno(this: &Value) -> Option<Value> {
    this.ivar(sym!("errno"))
}

/// `SystemCallError.===(object) -> true or false`
///
/// Returns whether the object is an instance of the class, or has the class's error number.
///
/// ```ruby
/// Errno::EAGAIN === Errno::EWOULDBLOCK.new  # => true
/// ```
pub fn case_equals(this: &Module, object: &Value) -> Result<bool> {
    if object.is_a(this) || this.is(Builtin::SystemCallError) {
        return Ok(object.is_a(this));
    }
    let Some(number) = object.try_send(sym!("errno"), &[])? else { return Ok(false) };
    equal(&number, &this.get_constant(sym!("Errno"), Search::Scoped)?)
}
