//! `module Process::UID`
//!
//! `module Process::GID`
//!
//! `module Process::Sys`
//!
//! Process: who this process is, and signalling others.

pub mod command;
pub mod exit;
pub mod fork;
pub mod limits;
pub mod spawn;
pub mod status;
pub mod wait;

use super::errno::{OrRaise, named_numbers};
use super::io::{add_numbers, flush_standard_output};
use super::signal;
use crate::runtime::prelude::*;
use crate::system::user::{Key, find_group, find_user};
use crate::system::{self, process as os};

/// As an ID to set, leaves it as it is.
const UNCHANGED: i32 = -1;

/// `module Process`
///
/// This process, and the starting of others.
pub fn define(module: &Module) {
    [named_numbers!("": WNOHANG WUNTRACED PRIO_PROCESS PRIO_PGRP PRIO_USER), limits::RESOURCES, limits::CLOCKS]
        .into_iter()
        .for_each(|numbers: &[(&str, i32)]| add_numbers(module, numbers));
    ["RLIM_INFINITY", "RLIM_SAVED_MAX", "RLIM_SAVED_CUR"]
        .into_iter()
        .for_each(|name| module.add_constant(name, libc::RLIM_INFINITY));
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

/// `Process.#uid -> Integer`
/// `Process::UID.#rid -> Integer`
/// `Process::Sys.#getuid -> Integer`
///
/// Returns the real user ID.
///
/// ```ruby
/// Process.uid.class  # => Integer
/// ```
pub fn user() -> Result<u32> {
    os::user_id().or_raise().map(i32::cast_unsigned)
}

/// `Process.#euid -> Integer`
/// `Process::UID.#eid -> Integer`
/// `Process::Sys.#geteuid -> Integer`
///
/// Returns the effective user ID.
///
/// ```ruby
/// Process.euid.class  # => Integer
/// ```
pub fn effective_user() -> Result<u32> {
    os::effective_user_id().or_raise().map(i32::cast_unsigned)
}

/// `Process.#gid -> Integer`
/// `Process::GID.#rid -> Integer`
/// `Process::Sys.#getgid -> Integer`
///
/// Returns the real group ID.
///
/// ```ruby
/// Process.gid.class  # => Integer
/// ```
pub fn group() -> Result<u32> {
    os::group_id().or_raise().map(i32::cast_unsigned)
}

/// `Process.#egid -> Integer`
/// `Process::GID.#eid -> Integer`
/// `Process::Sys.#getegid -> Integer`
///
/// Returns the effective group ID.
///
/// ```ruby
/// Process.egid.class  # => Integer
/// ```
pub fn effective_group() -> Result<u32> {
    os::effective_group_id().or_raise().map(i32::cast_unsigned)
}

fn user_number(user: &Value) -> Result<i32> {
    let Some(name) = user.cast::<Str>() else { return user.to_i32() };
    let found = find_user(Key::Name(&command::os_string(name)?)).or_raise()?;
    found.map(|user| user.id as i32).ok_or_else(|| error!(ArgumentError, "can't find user for {name}"))
}

fn group_number(group: &Value) -> Result<i32> {
    let Some(name) = group.cast::<Str>() else { return group.to_i32() };
    let found = find_group(Key::Name(&command::os_string(name)?)).or_raise()?;
    found.map(|group| group.id as i32).ok_or_else(|| error!(ArgumentError, "can't find group for {name}"))
}

/// `Process.#uid=(user)`
///
/// Sets the real user, by ID or name.
///
/// ```ruby
/// Process.uid = Process.uid
/// ```
pub fn set_user(user: &Value) -> Result<i32> {
    os::set_user_ids(user_number(user)?, UNCHANGED, UNCHANGED).or_raise()
}

/// `Process.#euid=(user)`
///
/// Sets the effective user, by ID or name.
///
/// ```ruby
/// Process.euid = Process.euid
/// ```
pub fn set_effective_user(user: &Value) -> Result<i32> {
    os::set_user_ids(UNCHANGED, user_number(user)?, UNCHANGED).or_raise()
}

/// `Process.#gid=(group)`
///
/// Sets the real group, by ID or name.
///
/// ```ruby
/// Process.gid = Process.gid
/// ```
pub fn set_real_group(group: &Value) -> Result<i32> {
    os::set_group_ids(group_number(group)?, UNCHANGED, UNCHANGED).or_raise()
}

/// `Process.#egid=(group)`
///
/// Sets the effective group, by ID or name.
///
/// ```ruby
/// Process.egid = Process.egid
/// ```
pub fn set_effective_group(group: &Value) -> Result<i32> {
    os::set_group_ids(UNCHANGED, group_number(group)?, UNCHANGED).or_raise()
}

/// `Process.#groups -> Array`
///
/// Returns the IDs of the supplementary groups.
///
/// ```ruby
/// Process.groups.class  # => Array
/// ```
pub fn groups() -> Result<Vec<u32>> {
    os::groups().or_raise()
}

/// `Process.#groups=(groups)`
///
/// Sets the supplementary groups, which only the superuser may do.
///
/// ```ruby
/// Process.groups = Process.groups rescue nil
/// ```
pub fn set_groups(groups: &Array) -> Result<()> {
    os::set_groups(
        &groups.iter().map(|group| group_number(&group).map(i32::cast_unsigned)).collect::<Result<Vec<_>>>()?,
    )
    .or_raise()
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
