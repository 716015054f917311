//! Exception and its built-in subclasses. runtime/error.rs describes what an exception holds.

pub mod details;
pub mod hierarchy;
pub mod location;
pub mod message;
pub mod raising;
pub mod warning;

use self::location::{as_backtrace, locations};
use crate::runtime::backtrace::Backtrace;
use crate::runtime::prelude::*;

/// `class Exception`
///
/// The root of everything that can be raised. A `rescue` with no class catches only StandardError and its subclasses.
pub fn define(class: &Module) {
    class.slot_hint.set(4);
}

/// `Exception.exception(message = nil) -> Exception`
///
/// The same as `new`. It is what `raise` calls.
pub fn construct(this: &Module, args: &Args) -> Result {
    this.construct(args)
}

/// `private Exception#initialize(message = nil)`
///
/// Sets the message, which is the class's name if there is none.
pub fn initialize(this: &Value, args: &[Value]) {
    this.set_ivar(sym!("message"), args.first());
}

/// `Exception#exception(message = nil) -> Exception`
///
/// Returns the exception itself, or a copy with another message.
pub fn exception(this: &Value, message: Option<&Value>) -> Result {
    let Some(message) = message.filter(|message| !message.is(this)) else { return Ok(this.clone()) };
    let copy = super::kernel::copying::clone(this, Keywords::default())?;
    copy.set_ivar(sym!("message"), message);
    Ok(copy)
}

/// `Exception#to_s -> String`
///
/// Returns the message, or the class's name if there is none.
pub fn to_s(this: &Value) -> Result<Str> {
    match this.ivar(sym!("message")).and_then(Value::non_nil) {
        Some(message) => super::kernel::conversion::string(&message),
        None => Ok(Str::ascii(&this.class().to_string())),
    }
}

/// `Exception#message -> String`
///
/// Returns what `to_s` does.
///
/// ```ruby
/// (1 / 0 rescue $!.message)  # => "divided by 0"
/// ```
pub fn message(this: &Value) -> Result<Str> {
    this.to_s()
}

/// `Exception#inspect -> String`
///
/// Returns the class and the message.
///
/// ```ruby
/// KeyError.new("lost").inspect  # => "#<KeyError: lost>"
/// ```
pub fn inspect(this: &Value) -> Result<String> {
    let (class, message) = (this.class(), this.to_s()?);
    Ok(match message.to_text() {
        text if text.is_empty() => class.to_string(),
        text if text.contains('\n') => format!("#<{class}:{}>", message.inspect()?),
        text => format!("#<{class}: {text}>"),
    })
}

/// Where the exception was raised.
pub fn captured_backtrace(exception: &Value) -> Option<Gc<Backtrace>> {
    exception.ivar(sym!("locations"))?.downcast().ok()
}

/// `Exception#backtrace -> Array or nil`
///
/// Returns the calls that were in progress when it was raised, innermost first, as `file:line:in 'method'`.
pub fn backtrace(this: &Value) -> Option<Value> {
    this.ivar(sym!("backtrace")).or_else(|| {
        let lines = Value::from(captured_backtrace(this)?.to_array());
        this.set_ivar(sym!("backtrace"), &lines);
        Some(lines)
    })
}

/// `Exception#backtrace_locations -> Array or nil`
///
/// Like `backtrace`, but each entry is an object with a `path`, a `lineno` and a `label`.
pub fn backtrace_locations(this: &Value) -> Option<Value> {
    this.ivar(sym!("location_objects")).or_else(|| {
        let objects = Value::from(locations(&*captured_backtrace(this)?));
        this.set_ivar(sym!("location_objects"), &objects);
        Some(objects)
    })
}

/// `Exception#set_backtrace(lines) -> Array or nil`
///
/// Replaces the backtrace with a string, an array of strings or of locations, or nil.
pub fn set_backtrace(this: &Value, lines: &Value) -> Result {
    this.check_frozen()?;
    let lines = match lines.view() {
        View::Array(array) if let Some(backtrace) = as_backtrace(array) => {
            let text = backtrace.to_array();
            this.set_ivar(sym!("locations"), Gc::internal(backtrace));
            this.set_ivar(sym!("location_objects"), array);
            text.into()
        }
        View::Str(_) => Array::from([lines.clone()]).into(),
        View::Array(array) if array.iter().all(|line| line.cast::<Str>().is_some()) => lines.clone(),
        View::Nil => {
            // Raising it again then captures a new one.
            this.remove_ivar(sym!("locations"));
            this.remove_ivar(sym!("backtrace"));
            return Ok(NIL);
        }
        _ => raise!(TypeError, "backtrace must be an Array of String or an Array of Thread::Backtrace::Location"),
    };
    this.set_ivar(sym!("backtrace"), &lines);
    Ok(lines)
}

/// `Exception#cause -> Exception or nil`
///
/// Returns the exception that was being handled when this one was raised.
///
/// ```ruby
/// ((1 / 0 rescue raise "outer") rescue $!.cause.class)  # => ZeroDivisionError
/// ```
pub fn cause(this: &Value) -> Option<Value> {
    this.ivar(sym!("cause"))
}

/// `Exception#==(other) -> true or false`
///
/// Returns whether the two have the same class, message and backtrace.
pub fn is_equal(this: &Value, other: &Value) -> Result<bool> {
    let agree = |name: Sym| equal(&this.send(name, &[])?, &other.send(name, &[])?);
    Ok(this.is(other) || (this.class() == other.class() && agree(sym!("message"))? && agree(sym!("backtrace"))?))
}
