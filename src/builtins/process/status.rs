//! Process::Status: how a child process ended.

use crate::builtins::signal::full_name;
use crate::runtime::prelude::*;
use crate::scheduler;

/// The status as `wait` packs it. The object keeps it in a hidden variable, which Marshal saves.
#[derive(Clone, Copy)]
pub struct Bits(i32);

impl FromValue<'_> for Bits {
    fn from_value(status: &Value) -> Result<Bits> {
        status.ivar(sym!("status")).unwrap_or_default().to_i32().map(Bits)
    }
}

/// `class Process::Status`
///
/// How a child process ended. `$?` holds the latest.
pub fn define(class: &Module) {
    class.as_value().dispatch_class().hide_method(sym!("new"));
}

pub fn new(process: i32, bits: i32) -> Value {
    let status = Value::from(Builtin::ProcessStatus.module().new_instance());
    status.set_ivar(sym!("status"), bits);
    status.set_ivar(sym!("pid"), process);
    status
}

pub fn swap_last(status: Value) -> Value {
    scheduler::current().last_status.replace(status)
}

/// `$? -> Process::Status or nil`
/// `Process.last_status -> Process::Status or nil`
///
/// Returns how the last child that this thread waited for ended.
///
/// ```ruby
/// system("exit 3")
/// Process.last_status.exitstatus  # => 3
/// ```
pub fn last() -> Value {
    scheduler::current().last_status.borrow().clone()
}

/// `Process::Status#pid -> Integer`
///
/// Returns the number of the process.
///
/// ```ruby
/// Process.wait(spawn("true")) == $?.pid  # => true
/// ```
pub fn pid(this: &Value) -> Value {
    this.ivar(sym!("pid")).into()
}

/// `Process::Status#to_i -> Integer`
///
/// Returns the status as the system packs it.
///
/// ```ruby
/// system("exit 1")
/// $?.to_i  # => 256
/// ```
pub fn to_i(this: Bits) -> i32 {
    this.0
}

/// `Process::Status#==(other) -> true or false`
///
/// Compares the packed status with another, or with a number.
///
/// ```ruby
/// system("true")
/// $? == 0  # => true
/// ```
pub fn equals(this: Bits, other: &Value) -> Result<bool> {
    equal(&this.0.into(), &other.ivar(sym!("status")).unwrap_or_else(|| other.clone()))
}

/// `Process::Status#exited? -> true or false`
///
/// Returns whether the process ended of its own accord.
///
/// ```ruby
/// system("false")
/// $?.exited?  # => true
/// ```
pub fn has_exited(this: Bits) -> bool {
    libc::WIFEXITED(this.0)
}

/// `Process::Status#exitstatus -> Integer or nil`
///
/// Returns the exit code, or nil if a signal ended the process.
///
/// ```ruby
/// system("exit 2")
/// $?.exitstatus  # => 2
/// ```
pub fn exit_code(this: Bits) -> Option<i32> {
    has_exited(this).then(|| libc::WEXITSTATUS(this.0))
}

/// `Process::Status#success? -> true, false or nil`
///
/// Returns whether the exit code is zero, or nil if there is none.
///
/// ```ruby
/// system("true")
/// $?.success?  # => true
/// ```
pub fn is_success(this: Bits) -> Option<bool> {
    exit_code(this).map(|code| code == 0)
}

/// `Process::Status#signaled? -> true or false`
///
/// Returns whether a signal ended the process.
///
/// ```ruby
/// system("kill $$")
/// $?.signaled?  # => true
/// ```
pub fn is_signaled(this: Bits) -> bool {
    libc::WIFSIGNALED(this.0)
}

/// `Process::Status#termsig -> Integer or nil`
///
/// Returns the signal that ended the process.
///
/// ```ruby
/// system("kill $$")
/// $?.termsig  # => 15
/// ```
pub fn fatal_signal(this: Bits) -> Option<i32> {
    is_signaled(this).then(|| libc::WTERMSIG(this.0))
}

/// `Process::Status#stopped? -> true or false`
///
/// Returns whether the process is stopped.
///
/// ```ruby
/// system("true")
/// $?.stopped?  # => false
/// ```
pub fn is_stopped(this: Bits) -> bool {
    libc::WIFSTOPPED(this.0)
}

/// `Process::Status#stopsig -> Integer or nil`
///
/// Returns the signal that stopped the process.
///
/// ```ruby
/// system("true")
/// $?.stopsig  # => nil
/// ```
pub fn stopping_signal(this: Bits) -> Option<i32> {
    is_stopped(this).then(|| libc::WSTOPSIG(this.0))
}

/// `Process::Status#coredump? -> true or false`
///
/// Returns whether the process left a core dump.
///
/// ```ruby
/// system("true")
/// $?.coredump?  # => false
/// ```
pub fn has_dumped_core(this: Bits) -> bool {
    libc::WCOREDUMP(this.0)
}

pub fn outcome(bits: Bits) -> String {
    let signal = |number| format!("{} (signal {number})", full_name(number));
    match (stopping_signal(bits), fatal_signal(bits)) {
        (Some(number), _) => format!("stopped {}", signal(number)),
        (_, Some(number)) => signal(number) + if has_dumped_core(bits) { " (core dumped)" } else { "" },
        _ => format!("exit {}", libc::WEXITSTATUS(bits.0)),
    }
}

/// `Process::Status#to_s -> String`
///
/// Describes the process and its end.
///
/// ```ruby
/// system("exit 2")
/// $?.to_s.end_with?("exit 2")  # => true
/// ```
pub fn to_s(this: &Value) -> Result<String> {
    Ok(format!("pid {} {}", pid(this).to_s()?, outcome(Bits::from_value(this)?)))
}

/// `Process::Status#inspect -> String`
///
/// Returns the same as `to_s`, with the name of the class.
///
/// ```ruby
/// system("true")
/// $?.inspect.start_with?("#<Process::Status: pid")  # => true
/// ```
pub fn inspect(this: &Value) -> Result<String> {
    Ok(format!("#<{}: {}>", this.class(), to_s(this)?))
}
