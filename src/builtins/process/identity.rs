//! `module Process::UID`
//!
//! `module Process::GID`
//!
//! `module Process::Sys`
//!
//! The user and the groups that this process acts as.

use std::cell::Cell;

use super::command::os_string;
use crate::builtins::errno::OrRaise;
use crate::runtime::prelude::*;
use crate::system::process as os;
use crate::system::user::{Key, find_group, find_user};

thread_local! {
    static MOST_GROUPS: Cell<Option<i64>> = const { Cell::new(None) };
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

/// `Process::UID.#from_name(name) -> Integer`
///
/// Returns the number of the user with this name.
///
/// ```ruby
/// Process::UID.from_name("root")  # => 0
/// ```
pub fn user_number(user: &Value) -> Result<u32> {
    let Some(name) = user.cast::<Str>() else { return user.to_i64().map(|id| id as u32) };
    let found = find_user(Key::Name(&os_string(name)?)).or_raise()?;
    found.map(|user| user.id).ok_or_else(|| error!(ArgumentError, "can't find user for {name}"))
}

/// `Process::GID.#from_name(name) -> Integer`
///
/// Returns the number of the group with this name.
pub fn group_number(group: &Value) -> Result<u32> {
    let Some(name) = group.cast::<Str>() else { return group.to_i64().map(|id| id as u32) };
    let found = find_group(Key::Name(&os_string(name)?)).or_raise()?;
    found.map(|group| group.id).ok_or_else(|| error!(ArgumentError, "can't find group for {name}"))
}

/// `Process.#uid=(user)`
///
/// Sets the real user, by ID or name.
///
/// ```ruby
/// Process.uid = Process.uid
/// ```
pub fn set_user(user: &Value) -> Result<()> {
    os::set_user_ids(Some(user_number(user)?), None).or_raise()
}

/// `Process.#euid=(user)`
/// `Process::UID.#eid=(user)`
/// `Process::Sys.#seteuid(user) -> nil`
///
/// Sets the effective user, by ID or name.
///
/// ```ruby
/// Process.euid = Process.euid
/// ```
pub fn set_effective_user(user: &Value) -> Result<()> {
    os::set_user_ids(None, Some(user_number(user)?)).or_raise()
}

/// `Process.#gid=(group)`
///
/// Sets the real group, by ID or name.
///
/// ```ruby
/// Process.gid = Process.gid
/// ```
pub fn set_real_group(group: &Value) -> Result<()> {
    os::set_group_ids(Some(group_number(group)?), None).or_raise()
}

/// `Process.#egid=(group)`
/// `Process::GID.#eid=(group)`
/// `Process::Sys.#setegid(group) -> nil`
///
/// Sets the effective group, by ID or name.
///
/// ```ruby
/// Process.egid = Process.egid
/// ```
pub fn set_effective_group(group: &Value) -> Result<()> {
    os::set_group_ids(None, Some(group_number(group)?)).or_raise()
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
    let most = most_groups()?;
    if groups.len() as i64 > most {
        raise!(ArgumentError, "too many groups, {most} max");
    }
    os::set_groups(&groups.iter().map(|group| group_number(&group)).collect::<Result<Vec<_>>>()?).or_raise()
}

/// `Process::Sys.#setuid(user) -> nil`
///
/// Sets the effective user, and for the superuser the real and the saved one too.
pub fn become_user(user: &Value) -> Result<()> {
    os::become_user(user_number(user)?).or_raise().map(drop)
}

/// `Process::UID.#change_privilege(user) -> Object`
///
/// Takes on a user for good, and returns it.
pub fn change_user(user: &Value) -> Result<&Value> {
    become_user(user).map(|()| user)
}

/// `Process::UID.#grant_privilege(user) -> Object`
///
/// Sets the effective user, and returns it.
pub fn grant_user(user: &Value) -> Result<&Value> {
    set_effective_user(user).map(|()| user)
}

/// `Process::Sys.#setgid(group) -> nil`
///
/// Sets the effective group, and for the superuser the real and the saved one too.
pub fn become_group(group: &Value) -> Result<()> {
    os::become_group(group_number(group)?).or_raise().map(drop)
}

/// `Process::GID.#change_privilege(group) -> Object`
///
/// Takes on a group for good, and returns it.
pub fn change_group(group: &Value) -> Result<&Value> {
    become_group(group).map(|()| group)
}

/// `Process::GID.#grant_privilege(group) -> Object`
///
/// Sets the effective group, and returns it.
pub fn grant_group(group: &Value) -> Result<&Value> {
    set_effective_group(group).map(|()| group)
}

/// `Process.#initgroups(user, group) -> Array`
///
/// Joins the groups that a user is in, and one more. It returns the groups.
pub fn join_groups_of(user: Str, group: &Value) -> Result<Vec<u32>> {
    os::join_groups_of(&os_string(&user)?, group_number(group)?).or_raise()?;
    groups()
}

/// `Process.#maxgroups -> Integer`
///
/// Returns how many groups a process can be in.
///
/// ```ruby
/// Process.maxgroups >= Process.groups.size  # => true
/// ```
pub fn most_groups() -> Result<i64> {
    MOST_GROUPS.get().map_or_else(|| crate::system::user::most_groups().or_raise(), Ok)
}

/// `Process.#maxgroups=(count)`
///
/// Lowers how many groups `Process.groups=` takes.
pub fn set_most_groups(count: i32) -> Result<()> {
    if count <= 0 {
        raise!(ArgumentError, "maxgroups {count} should be positive");
    }
    MOST_GROUPS.set(Some(crate::system::user::most_groups().or_raise()?.min(count.into())));
    Ok(())
}
