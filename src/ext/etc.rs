//! The native half of etc. stdlib/etc.rb has the structs and the listings.

use crate::builtins::errno::OrRaise;
use crate::builtins::file::{as_path, system_text};
use crate::builtins::process::{command::os_string, identity};
use crate::runtime::constants::Search;
use crate::runtime::prelude::*;
use crate::system::numbers;
use crate::system::user::{self, Key};

/// `module Etc`
///
/// The system's users and groups, and facts about the machine.
pub fn define(module: &Module) {
    crate::builtins::io::add_numbers(module, numbers::SETTINGS);
}

fn text(bytes: &[u8]) -> Value {
    system_text(as_path(bytes)).into()
}

fn entry(class: Sym, fields: &[Value]) -> Result {
    Builtin::Etc.module().get_constant(class, Search::Own)?.send(sym!("new"), fields)
}

fn user_entry(key: Key, wanted: &dyn std::fmt::Display) -> Result {
    let user = user::find_user(key).or_raise()?.ok_or_else(|| error!(ArgumentError, "can't find user for {wanted}"))?;
    entry(
        sym!("Passwd"),
        &[
            text(&user.name),
            text(&user.password),
            user.id.into(),
            user.group.into(),
            text(&user.description),
            text(&user.home),
            text(&user.shell),
        ],
    )
}

fn group_entry(key: Key, wanted: &dyn std::fmt::Display) -> Result {
    let group =
        user::find_group(key).or_raise()?.ok_or_else(|| error!(ArgumentError, "can't find group for {wanted}"))?;
    entry(
        sym!("Group"),
        &[
            text(&group.name),
            text(&group.password),
            group.id.into(),
            group.members.iter().map(|name| text(name)).collect::<Array>().into(),
        ],
    )
}

/// `Etc.#getpwuid(id = Process.uid) -> Etc::Passwd`
///
/// Returns the user with this ID.
///
/// ```ruby
/// Etc.getpwuid(0).name  # => "root"
/// ```
pub fn user_by_id(id: Option<i64>) -> Result {
    let id = id.map_or_else(identity::user, |id| Ok(id as u32))?;
    user_entry(Key::Id(id), &id.cast_signed())
}

/// `Etc.#getpwnam(name) -> Etc::Passwd`
///
/// Returns the user with this name.
///
/// ```ruby
/// Etc.getpwnam("root").uid  # => 0
/// ```
pub fn user_by_name(name: Str) -> Result {
    user_entry(Key::Name(&os_string(&name)?), &name)
}

/// `Etc.#getgrgid(id = Process.gid) -> Etc::Group`
///
/// Returns the group with this ID.
///
/// ```ruby
/// Etc.getgrgid(0).gid  # => 0
/// ```
pub fn group_by_id(id: Option<i64>) -> Result {
    let id = id.map_or_else(identity::group, |id| Ok(id as u32))?;
    group_entry(Key::Id(id), &id.cast_signed())
}

/// `Etc.#getgrnam(name) -> Etc::Group`
///
/// Returns the group with this name.
///
/// ```ruby
/// Etc.getgrnam("no such group")  # raises ArgumentError
/// ```
pub fn group_by_name(name: Str) -> Result {
    group_entry(Key::Name(&os_string(&name)?), &name)
}

/// `Etc.#nprocessors -> Integer`
///
/// Returns how many processors this process can use.
///
/// ```ruby
/// Etc.nprocessors > 0  # => true
/// ```
pub fn processor_count() -> usize {
    user::processor_count()
}

/// `Etc.#uname -> Hash`
///
/// Returns the names of the system, the host, the release, the version and the hardware.
///
/// ```ruby
/// Etc.uname.keys  # => [:sysname, :nodename, :release, :version, :machine]
/// ```
pub fn uname() -> Result<Hash> {
    let names = Hash::new();
    let keys = ["sysname", "nodename", "release", "version", "machine"].map(Sym::new);
    keys.into_iter()
        .zip(user::machine_names().or_raise()?)
        .try_for_each(|(key, name)| names.insert(key, text(&name)))
        .map(|()| names)
}

/// `Etc.#sysconf(name) -> Integer or nil`
///
/// Returns one of the system's settings, or nil if it has no limit. The names are constants such as `Etc::SC_CLK_TCK`.
///
/// ```ruby
/// Etc.sysconf(Etc::SC_PAGESIZE) % 1024  # => 0
/// ```
pub fn setting(name: i32) -> Result<Option<i64>> {
    user::setting(name).or_raise_at("", &"sysconf")
}

/// `private Etc.names_in(database) -> Array`
///
/// Returns the name of each entry of "passwd" or "group".
pub fn names_in(database: Sym) -> Result<Array> {
    let names = if database == "passwd" { user::user_names() } else { user::group_names() };
    Ok(names.or_raise()?.iter().map(|name| text(name)).collect())
}
