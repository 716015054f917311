//! Process: its place among the others, and signalling others.

pub mod command;
pub mod exit;
pub mod fork;
pub mod identity;
pub mod limits;
pub mod spawn;
pub mod status;
pub mod wait;

use super::errno::OrRaise;
use super::io::{add_numbers, flush_standard_output};
use super::signal;
use crate::runtime::prelude::*;
use crate::system::{self, numbers, process as os};

/// `module Process`
///
/// This process, and the starting of others.
pub fn define(module: &Module) {
    add_numbers(module, numbers::PROCESS_FLAGS);
    numbers::resources().chain(numbers::clocks()).for_each(|(name, number)| module.add_constant(name, number));
    ["RLIM_INFINITY", "RLIM_SAVED_MAX", "RLIM_SAVED_CUR"]
        .into_iter()
        .for_each(|name| module.add_constant(name, numbers::RLIM_INFINITY));
}

/// `$$ -> Integer`
/// `Process.#pid -> Integer`
///
/// Returns the number of this process.
///
/// ```ruby
/// Process.pid == $$  # => true
/// ```
pub fn pid() -> i32 {
    os::id()
}

/// `Process.#ppid -> Integer`
///
/// Returns the number of the parent process.
///
/// ```ruby
/// Process.ppid == $$  # => false
/// ```
pub fn parent() -> Result<i32> {
    os::parent_id().or_raise()
}

/// `Process.#kill(signal, *pids) -> Integer`
///
/// Sends a signal to each process, or with a negative signal to each group, and returns their number.
///
/// ```ruby
/// Process.kill(0, Process.pid)  # => 1
/// ```
pub fn kill(signal: &Value, first: &Value, others: &[Value]) -> Result<usize> {
    let signal = signal::number_of(signal)?;
    flush_standard_output();
    for process in [first].into_iter().chain(others) {
        system::signal::send(
            process.to_i32()?.saturating_mul(if signal < 0 { -1 } else { 1 }),
            signal.saturating_abs(),
        )
        .or_raise()?;
    }
    check_stack().map(|()| others.len() + 1)
}

/// `Process.#getpgid(pid) -> Integer`
///
/// Returns the group of a process. Zero means this one.
///
/// ```ruby
/// Process.getpgid(0) == Process.getpgrp  # => true
/// ```
pub fn group_of(process: i32) -> Result<i32> {
    os::group_of(process).or_raise()
}

/// `Process.#getpgrp -> Integer`
///
/// Returns the group of this process.
///
/// ```ruby
/// Process.getpgrp.class  # => Integer
/// ```
pub fn own_group() -> Result<i32> {
    group_of(0)
}

/// `Process.#setpgid(pid, group) -> 0`
///
/// Moves a process into a group.
///
/// ```ruby
/// Process.wait(fork { Process.setpgid(0, 0) })
/// ```
pub fn set_group(process: i32, group: i32) -> Result<i32> {
    os::set_group(process, group).or_raise()
}

/// `Process.#setpgrp -> 0`
///
/// Makes this process the leader of a new group.
///
/// ```ruby
/// Process.wait(fork { Process.setpgrp })
/// ```
pub fn start_group() -> Result<i32> {
    set_group(0, 0)
}

/// `Process.#getsid(pid = 0) -> Integer`
///
/// Returns the session of a process.
///
/// ```ruby
/// Process.getsid.class  # => Integer
/// ```
pub fn session_of(process: Maybe<i32>) -> Result<i32> {
    os::session_of(process.unwrap_or(0)).or_raise()
}

/// `Process.#setsid -> Integer`
///
/// Starts a new session, with no terminal.
///
/// ```ruby
/// Process.wait(fork { Process.setsid })
/// ```
pub fn start_session() -> Result<i32> {
    os::start_session().or_raise()
}

/// `Process.#warmup -> true`
///
/// Frees what garbage there is, as a server may before it forks.
///
/// ```ruby
/// Process.warmup  # => true
/// ```
pub fn warmup() -> bool {
    crate::object::collector::collect();
    true
}
