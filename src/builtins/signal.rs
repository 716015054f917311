//! `module Signal`
//!
//! Handlers for the signals that the process receives. They run on the main thread, at its next safe point.
//!
//! `class SignalException < Exception`
//!
//! `class Interrupt < SignalException`

use std::cell::RefCell;
use std::mem::ManuallyDrop;

use super::errno::{OrRaise, named_numbers};
use crate::runtime::error::{arity_error, new_exception, raise_exception, unsupported};
use crate::runtime::prelude::*;
use crate::scheduler::signals;
use crate::system::sandbox::{Access, permit};
use crate::system::signal::{self as os, Disposition};

const NAMES: &[(&str, i32)] = named_numbers!("SIG":
    SIGHUP SIGINT SIGQUIT SIGILL SIGTRAP SIGABRT SIGIOT SIGBUS SIGFPE SIGKILL SIGUSR1 SIGSEGV SIGUSR2 SIGPIPE SIGALRM
    SIGTERM SIGCHLD SIGCONT SIGSTOP SIGTSTP SIGTTIN SIGTTOU SIGURG SIGXCPU SIGXFSZ SIGVTALRM SIGPROF SIGWINCH
    SIGIO SIGPOLL SIGPWR SIGSYS
);

/// The signals that raise an exception unless they are trapped.
const RAISING: [i32; 7] =
    [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT, libc::SIGALRM, libc::SIGUSR1, libc::SIGUSR2];
const RESERVED: [i32; 5] = [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE, libc::SIGVTALRM];

thread_local! {
    /// What `trap` was last given for each signal: something to call, nil, or the name of a built-in action.
    static HANDLERS: ManuallyDrop<RefCell<Vec<(i32, Value)>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

fn all_names() -> impl Iterator<Item = (&'static str, i32)> {
    NAMES.iter().copied().chain([("EXIT", 0), ("CLD", libc::SIGCHLD)])
}

/// Makes Ctrl-C raise Interrupt, and TERM and its kin SignalException. A signal that the parent ignores stays ignored.
pub fn install_default_handlers() {
    for signal in RAISING.into_iter().filter(|_| signals::receive(run_handler)) {
        if os::set_disposition(signal, Disposition::Catch).is_ok_and(|old| old == Disposition::Ignore) {
            _ = os::set_disposition(signal, Disposition::Ignore);
        }
    }
}

/// The signal that the process should end by if nothing rescues `exception`. For a SignalException that is its own, and
/// when the reader of standard output has gone it is SIGPIPE, which needs no report.
pub fn fatal_signal(exception: &Value) -> Option<i32> {
    exception.ivar(sym!("signo"))?.as_int()?.try_into().ok()
}

/// Runs what `trap("EXIT")` was given, once. It goes before the `at_exit` blocks.
pub fn run_exit_trap() -> Result<()> {
    match swap_handler(0, None) {
        Some(handler) if action_name(&handler).is_none() => call(&handler, 0),
        _ => Ok(()),
    }
}

fn call(handler: &Value, signal: i32) -> Result<()> {
    match handler.cast::<Str>() {
        Some(_) => crate::runtime::library::main_object().send(sym!("eval"), std::slice::from_ref(handler)).map(drop),
        None => handler.send(sym!("call"), &[signal.into()]).map(drop),
    }
}

fn run_handler(signal: i32) -> Result<()> {
    let handler =
        HANDLERS.with(|handlers| handlers.borrow().iter().find(|entry| entry.0 == signal).map(|entry| entry.1.clone()));
    match handler.as_ref().map(|handler| (handler, action_name(handler))) {
        Some((handler, None)) => call(handler, signal),
        Some((_, Some("EXIT"))) => Builtin::Kernel.value().send(sym!("exit"), &[]).map(drop),
        Some((_, Some("IGNORE"))) => Ok(()),
        _ => {
            let exception = match signal {
                libc::SIGINT => new_exception(&Builtin::Interrupt.module(), "".into()),
                _ => new_exception(&Builtin::SignalException.module(), full_name(signal).into()),
            };
            exception.set_ivar(sym!("signo"), signal);
            Err(raise_exception(exception))
        }
    }
}

fn swap_handler(signal: i32, handler: Option<Value>) -> Option<Value> {
    HANDLERS.with(|handlers| {
        let mut handlers = handlers.borrow_mut();
        let old = handlers.iter().position(|entry| entry.0 == signal).map(|place| handlers.swap_remove(place).1);
        handlers.extend(handler.map(|handler| (signal, handler)));
        old
    })
}

fn action_name(handler: &Value) -> Option<&'static str> {
    if handler.is_nil() {
        return Some("IGNORE");
    }
    match &*name_in(handler)? {
        "" | "IGNORE" | "SIG_IGN" => Some("IGNORE"),
        "DEFAULT" | "SIG_DFL" => Some("DEFAULT"),
        "SYSTEM_DEFAULT" => Some("SYSTEM_DEFAULT"),
        "EXIT" => Some("EXIT"),
        _ => None,
    }
}

fn name_in(value: &Value) -> Option<String> {
    value.as_symbol().map(|name| name.to_string()).or_else(|| value.cast::<Str>().map(Str::to_text))
}

pub fn full_name(signal: i32) -> String {
    name_of(signal).map_or_else(|| format!("SIG{signal}"), |name| format!("SIG{name}"))
}

/// The number of a signal that is given by name or number. A name with a minus before it gives a negative one.
pub fn number_of(signal: &Value) -> Result<i32> {
    if signal.is_integer() {
        return signal.to_i32();
    }
    let name = match name_in(signal) {
        Some(name) => name,
        None => signal.try_str()?.ok_or_else(|| error!(ArgumentError, "bad signal type {}", signal.class()))?.to_text(),
    };
    let (sign, name) = name.strip_prefix('-').map_or((1, &*name), |name| (-1, name));
    let name = name.strip_prefix("SIG").unwrap_or(name);
    all_names()
        .find(|entry| entry.0 == name)
        .map(|entry| sign * entry.1)
        .ok_or_else(|| error!(ArgumentError, "unsupported signal 'SIG{name}'"))
}

fn checked_number(signal: &Value) -> Result<i32> {
    let number = number_of(signal)?;
    if let Some(name) = name_in(signal).filter(|_| number < 0) {
        raise!(ArgumentError, "negative signal name: {name}");
    }
    if (0..os::COUNT as i32).contains(&number) {
        Ok(number)
    } else {
        raise!(ArgumentError, "invalid signal number ({number})")
    }
}

/// `Signal.#trap(signal, command = nil) { |number| ... } -> Object`
/// `Kernel.#trap(signal, command = nil) { |number| ... } -> Object`
///
/// Sets what a signal does, and returns what it did before. The command is something to call, or "IGNORE", "DEFAULT",
/// "SYSTEM_DEFAULT" or "EXIT".
///
/// ```ruby
/// trap("USR1") { puts "reloading" }  # => "DEFAULT"
/// ```
pub fn trap(signal: &Value, command: Option<Value>, block: Option<&Block>) -> Result {
    permit(Access::Signals).or_raise()?;
    let signal = checked_number(signal)?;
    if RESERVED.contains(&signal) {
        raise!(ArgumentError, "can't trap reserved signal: {}", full_name(signal));
    }
    let Some(handler) = command.or_else(|| Some(block?.to_proc().into())) else {
        raise!(ArgumentError, "tried to create Proc object without a block")
    };
    let action = action_name(&handler);
    let disposition = match action {
        Some("IGNORE") => Disposition::Ignore,
        Some("DEFAULT") if signal == libc::SIGPIPE => Disposition::Ignore,
        Some("DEFAULT") if RAISING.contains(&signal) => Disposition::Catch,
        Some("DEFAULT" | "SYSTEM_DEFAULT") => Disposition::Default,
        _ => Disposition::Catch,
    };
    if !signals::receive(run_handler) {
        return Err(unsupported("signals in more than one interpreter of a process"));
    }
    let before = if signal == 0 {
        Disposition::Catch
    } else {
        os::trap(signal, disposition).or_raise_at("", &full_name(signal))?
    };
    let handler = action.filter(|_| !handler.is_nil()).map_or(handler, Value::from);
    Ok(swap_handler(signal, Some(handler)).unwrap_or_else(|| match before {
        Disposition::Ignore => (signal != libc::SIGPIPE).then_some("IGNORE").into(),
        _ if signal == 0 || signal == libc::SIGCHLD || RAISING.contains(&signal) => "DEFAULT".into(),
        _ => "SYSTEM_DEFAULT".into(),
    }))
}

/// `Signal.#list -> Hash`
///
/// Returns the number of each signal by its name.
///
/// ```ruby
/// Signal.list["INT"]  # => 2
/// ```
pub fn list() -> Result<Hash> {
    let list = Hash::new();
    all_names().try_for_each(|(name, number)| list.insert(Str::ascii(name), number)).map(|()| list)
}

/// `Signal.#signame(number) -> String or nil`
///
/// Returns the name of a signal.
///
/// ```ruby
/// Signal.signame(15)  # => "TERM"
/// ```
pub fn name_of(number: i32) -> Option<&'static str> {
    all_names().find(|entry| entry.1 == number).map(|entry| entry.0)
}

/// `private SignalException#initialize(signal, message = nil)`
///
/// Makes the exception for a signal, given by name or number.
///
/// ```ruby
/// SignalException.new("TERM").message  # => "SIGTERM"
/// ```
pub fn initialize(this: &Value, signal: &Value, message: Option<Value>) -> Result<()> {
    let is_named = name_in(signal).is_some();
    if is_named && message.is_some() {
        return Err(arity_error(2, 1, Some(1)));
    }
    let number = checked_number(&if is_named { signal.clone() } else { signal.to_integer()? })?;
    this.set_ivar(sym!("message"), message.unwrap_or_else(|| full_name(number).into()));
    this.set_ivar(sym!("signo"), number);
    Ok(())
}

/// `private Interrupt#initialize(message = "Interrupt")`
///
/// Makes the exception that Ctrl-C raises.
///
/// ```ruby
/// Interrupt.new.signo  # => 2
/// ```
pub fn initialize_interrupt(this: &Value, message: Option<Value>) -> Result<()> {
    initialize(this, &libc::SIGINT.into(), message.or_else(|| Some("Interrupt".into())))
}

/// `SignalException#signo -> Integer`
///
/// Returns the signal's number.
///
/// ```ruby
/// SignalException.new("TERM").signo  # => 15
/// ```
pub fn signal_number(this: &Value) -> Option<i32> {
    fatal_signal(this)
}

/// `SignalException#signm -> String`
///
/// Returns the message, which is usually the signal's name.
///
/// ```ruby
/// SignalException.new(2).signm  # => "SIGINT"
/// ```
pub fn signal_message(this: &Value) -> Result {
    this.send(sym!("message"), &[])
}
