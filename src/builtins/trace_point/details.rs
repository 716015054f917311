//! What a TracePoint's block can ask about the event.

use std::cell::RefCell;
use std::mem::ManuallyDrop;

use super::{TracePoint, is_enabled, name_of};
use crate::builtins::proc::binding::Binding;
use crate::builtins::proc::parameters;
use crate::runtime::callers::{with_caller, with_links};
use crate::runtime::frame::{Frame, Link, Role};
use crate::runtime::method::Method;
use crate::runtime::prelude::*;
use crate::runtime::source::Position;
use crate::runtime::stack::{Stack, StackId};
use crate::runtime::watch::{Event, Notice};
use crate::scheduler;

#[derive(Clone)]
pub(super) struct Details {
    stack: StackId,
    pub event: Event,
    value: Value,
    this: Value,
    pub method: Option<Gc<Method>>,
    pub position: Option<Position>,
    /// The address of the frame, which is captured only if it is asked for. A native call has none.
    frame: Option<usize>,
}

thread_local! {
    /// The events whose blocks are running, on all stacks.
    static SHOWN: ManuallyDrop<RefCell<Vec<Details>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

impl Details {
    pub fn of(notice: &Notice) -> Details {
        let of_frame = || with_caller(|frame| (frame.method_handle(), frame.this().clone())).unwrap_or_default();
        let (method, this) = match (&notice.native, notice.event) {
            (Some((method, receiver)), _) => (Some(method.clone()), receiver.clone()),
            (_, Event::ThreadBegin | Event::ThreadEnd) => (None, scheduler::current().into()),
            _ => of_frame(),
        };
        Details {
            stack: Stack::current_id(),
            event: notice.event,
            value: notice.value.clone().into(),
            this,
            method,
            position: with_caller(Frame::position),
            frame: with_caller(Frame::address).filter(|_| notice.native.is_none()),
        }
    }

    fn with_frame<T>(&self, read: impl FnOnce(&Frame) -> T) -> Option<T> {
        with_links(|links| links.filter_map(Link::frame).find(|frame| Some(frame.address()) == self.frame).map(read))
    }

    pub fn binding(&self) -> Option<Gc<Binding>> {
        self.with_frame(|frame| Gc::builtin(Builtin::Binding, Binding::new(frame.capture(), frame.position())))
    }
}

/// Runs `handler` with `notice` as the event that TracePoints describe.
pub(super) fn showing(notice: &Notice, handler: impl FnOnce() -> Result) -> Result {
    let details = Details::of(notice);
    SHOWN.with(|shown| shown.borrow_mut().push(details));
    let result = handler();
    SHOWN.with(|shown| {
        let own = shown.borrow().iter().rposition(|details| details.stack == Stack::current_id());
        own.map(|index| shown.borrow_mut().remove(index))
    });
    result
}

fn shown() -> Option<Details> {
    SHOWN.with(|shown| shown.borrow().iter().rfind(|details| details.stack == Stack::current_id()).cloned())
}

fn details() -> Result<Details> {
    shown().ok_or_else(|| error!(RuntimeError, "access from outside"))
}

fn details_of(events: &[Event]) -> Result<Details> {
    Some(details()?)
        .filter(|it| events.contains(&it.event))
        .ok_or_else(|| error!(RuntimeError, "not supported by this event"))
}

/// `TracePoint#event -> Symbol`
///
/// Returns what has happened. Like the other details, it can only be asked for inside the TracePoint's block.
///
/// ```ruby
/// catch(:seen) { TracePoint.new(:line) { throw :seen, it.event }.enable { rand } }  # => :line
/// ```
pub fn event() -> Result<Sym> {
    Ok(Sym::new(name_of(details()?.event)))
}

/// `TracePoint#lineno -> Integer`
///
/// Returns the number of the line where it happened.
///
/// ```ruby
/// catch(:seen) { TracePoint.new(:line) { throw :seen, it.lineno }.enable { rand } } == __LINE__  # => true
/// ```
pub fn line() -> Result<i64> {
    Ok(details()?.position.map_or(0, |position| position.line()))
}

/// `TracePoint#path -> String or nil`
///
/// Returns the name of the file where it happened.
///
/// ```ruby
/// catch(:seen) { TracePoint.new(:line) { throw :seen, it.path }.enable { rand } } == __FILE__  # => true
/// ```
pub fn path() -> Result<Option<Str>> {
    Ok(details()?.position.map(|position| position.source.name.copy()))
}

/// `TracePoint#self -> Object`
///
/// Returns the `self` of the code where it happened.
///
/// ```ruby
/// catch(:seen) { TracePoint.new(:c_call) { throw :seen, it.self }.enable { "text".upcase } }  # => "text"
/// ```
pub fn receiver() -> Result {
    Ok(details()?.this)
}

/// `TracePoint#binding -> Binding or nil`
///
/// Returns the variables of the code where it happened. A native method has none.
///
/// ```ruby
/// def double(number) = number * 2
/// catch(:seen) { TracePoint.new(:call) { throw :seen, it.binding.eval("number") }.enable { double(4) } }  # => 4
/// ```
pub fn binding() -> Result<Option<Gc<Binding>>> {
    Ok(details()?.binding())
}

/// `TracePoint#method_id -> Symbol or nil`
///
/// Returns the name that the method was defined with.
///
/// ```ruby
/// catch(:seen) { TracePoint.new(:c_call) { throw :seen, it.method_id }.enable { "a".upcase } }  # => :upcase
/// ```
pub fn method_id() -> Result<Option<Sym>> {
    Ok(details()?.method.map(|method| method.original_name))
}

/// `TracePoint#callee_id -> Symbol or nil`
///
/// Returns the name that the method was called by, which differs for an alias.
///
/// ```ruby
/// String.alias_method :shout, :upcase
/// catch(:seen) { TracePoint.new(:c_call) { throw :seen, it.callee_id }.enable { "a".shout } }  # => :shout
/// ```
pub fn callee_id() -> Result<Option<Sym>> {
    Ok(details()?.method.map(|method| method.name))
}

/// `TracePoint#defined_class -> Module or nil`
///
/// Returns the class or module that has the method.
///
/// ```ruby
/// catch(:seen) { TracePoint.new(:c_call) { throw :seen, it.defined_class }.enable { "a".upcase } }  # => String
/// ```
pub fn defined_class() -> Result<Option<Module>> {
    Ok(details()?.method.map(|method| method.defined_in.clone()))
}

/// `TracePoint#parameters -> Array`
///
/// For a call or a return, returns the parameters as `Method#parameters` does.
///
/// ```ruby
/// def double(number) = number * 2
/// catch(:seen) { TracePoint.new(:call) { throw :seen, it.parameters }.enable { double(4) } }  # => [[:req, :number]]
/// ```
pub fn parameter_list() -> Result<Array> {
    use Event::{BlockCall, BlockReturn, Call, NativeCall, NativeReturn, Return};
    let details = details_of(&[Call, Return, BlockCall, BlockReturn, NativeCall, NativeReturn])?;
    let of_frame = details.with_frame(|frame| parameters::of_code(frame.code(), frame.role == Role::Method));
    Ok(parameters::to_array(
        &of_frame.or_else(|| details.method.as_deref().map(parameters::of_method)).unwrap_or_default(),
    ))
}

/// `TracePoint#return_value -> Object`
///
/// For a return, returns the result.
///
/// ```ruby
/// def double(number) = number * 2
/// catch(:seen) { TracePoint.new(:return) { throw :seen, it.return_value }.enable { double(4) } }  # => 8
/// ```
pub fn return_value() -> Result {
    Ok(details_of(&[Event::Return, Event::BlockReturn, Event::NativeReturn])?.value)
}

/// `TracePoint#raised_exception -> Exception`
///
/// For `:raise` and `:rescue`, returns the exception.
///
/// ```ruby
/// catch(:seen) { TracePoint.new(:raise) { throw :seen, it.raised_exception.class }.enable { 1 / 0 } }  # => ZeroDivisionError
/// ```
pub fn raised_exception() -> Result {
    Ok(details_of(&[Event::Raise, Event::Rescue])?.value)
}

/// `TracePoint#eval_script -> String or nil`
///
/// For `:script_compiled`, returns the text that `eval` was given, or nil for a file.
///
/// ```ruby
/// catch(:seen) { TracePoint.new(:script_compiled) { throw :seen, it.eval_script }.enable { eval "1" } }  # => "1"
/// ```
pub fn eval_script() -> Result {
    Ok(details_of(&[Event::ScriptCompiled])?.value)
}

/// `TracePoint#inspect -> String`
///
/// Returns a description of the event, or outside the block whether it is enabled.
///
/// ```ruby
/// TracePoint.new(:line) {}.inspect  # => "#<TracePoint:disabled>"
/// ```
pub fn inspect(this: &TracePoint) -> Result<String> {
    let Some(details) = shown() else {
        return Ok(format!("#<TracePoint:{}>", if is_enabled(this) { "enabled" } else { "disabled" }));
    };
    let place = details.position.map(|position| position.to_string()).unwrap_or_default();
    let subject = match (details.event, details.method) {
        (Event::ThreadBegin | Event::ThreadEnd, _) => details.this.inspect()?.to_text(),
        (Event::Call | Event::Return | Event::NativeCall | Event::NativeReturn, Some(method)) => {
            format!("'{}' {place}", method.original_name)
        }
        (Event::Line, Some(method)) => format!("{place} in '{}'", method.original_name),
        _ => place,
    };
    Ok(format!("#<TracePoint:{} {subject}>", name_of(details.event)))
}
