//! Changing files by path: removing, renaming, linking, and setting their attributes.

use std::path::Path;

use super::FilePath;
use crate::builtins::errno::OrRaise;
use crate::runtime::prelude::*;
use crate::system::fs;

/// The number of a user or group. Nil and -1 mean no change.
pub struct Id(pub Option<u32>);

impl FromValue<'_> for Id {
    fn from_value(value: &Value) -> Result<Id> {
        Ok(Id(Option::<i64>::from_value(value)?.and_then(|id| id.try_into().ok())))
    }
}

fn apply(paths: &[Value], change: &dyn Fn(&Path) -> std::io::Result<()>) -> Result<usize> {
    let paths = paths.iter().map(FilePath::from_value).collect::<Result<Vec<_>>>()?;
    paths.iter().try_for_each(|path| change(path).or_raise_at("apply2files", path)).map(|()| paths.len())
}

fn apply_to_pair(
    change: fn(&Path, &Path) -> std::io::Result<()>,
    operation: &str,
    from: &FilePath,
    to: &FilePath,
) -> Result<i32> {
    change(from, to).or_raise_at(operation, &format_args!("({from}, {to})")).map(|()| 0)
}

/// `File.delete(*paths) -> Integer`
/// `File.unlink(*paths) -> Integer`
///
/// Removes the files, and returns their number.
///
/// ```ruby
/// File.write("a.txt", "")
/// File.delete("a.txt")  # => 1
/// ```
pub fn delete(paths: &[Value]) -> Result<usize> {
    apply(paths, &fs::remove_file)
}

/// `File.rename(from, to) -> 0`
///
/// Moves a file, replacing any that has the new name.
///
/// ```ruby
/// File.write("a.txt", "")
/// File.rename("a.txt", "b.txt")  # => 0
/// ```
pub fn rename(from: FilePath, to: FilePath) -> Result<i32> {
    apply_to_pair(fs::rename, "rb_file_s_rename", &from, &to)
}

/// `File.link(original, link) -> 0`
///
/// Gives a file another name.
///
/// ```ruby
/// File.write("a.txt", "")
/// File.link("a.txt", "b.txt")  # => 0
/// ```
pub fn link(original: FilePath, link: FilePath) -> Result<i32> {
    apply_to_pair(fs::hard_link, "rb_file_s_link", &original, &link)
}

/// `File.symlink(target, link) -> 0`
///
/// Makes a symbolic link.
///
/// ```ruby
/// File.symlink("a.txt", "b.txt")  # => 0
/// ```
pub fn symlink(target: FilePath, link: FilePath) -> Result<i32> {
    apply_to_pair(fs::symbolic_link, "rb_file_s_symlink", &target, &link)
}

/// `File.chmod(mode, *paths) -> Integer`
///
/// Sets the files' permissions.
///
/// ```ruby
/// File.write("a.sh", "")
/// File.chmod(0o755, "a.sh")  # => 1
/// ```
pub fn chmod(mode: i32, paths: &[Value]) -> Result<usize> {
    apply(paths, &|path| fs::set_mode(path, mode as u32).map(drop))
}

/// `File.chown(user, group, *paths) -> Integer`
///
/// Sets the files' owner and group. Nil leaves either as it is.
///
/// ```ruby
/// File.chown(nil, nil, ".")  # => 1
/// ```
pub fn chown(user: Id, group: Id, paths: &[Value]) -> Result<usize> {
    apply(paths, &|path| fs::set_owner(path, user.0, group.0))
}

/// `File.lchown(user, group, *paths) -> Integer`
///
/// Does what `chown` does, without following links.
///
/// ```ruby
/// File.lchown(nil, nil, ".")  # => 1
/// ```
pub fn chown_link(user: Id, group: Id, paths: &[Value]) -> Result<usize> {
    apply(paths, &|path| fs::set_link_owner(path, user.0, group.0))
}

fn set_times(times: [&Value; 2], paths: &[Value], follow_link: bool) -> Result<usize> {
    let convert = |time: &Value| time.clone().non_nil().as_ref().map(crate::builtins::time::system_time).transpose();
    let times = [convert(times[0])?, convert(times[1])?];
    apply(paths, &|path| fs::set_times(path, times, follow_link))
}

/// `File.utime(accessed, modified, *paths) -> Integer`
///
/// Sets when the files were last read and changed. Nil means now.
///
/// ```ruby
/// File.utime(0, 60, ".")
/// File.mtime(".").to_i  # => 60
/// ```
pub fn utime(accessed: &Value, modified: &Value, paths: &[Value]) -> Result<usize> {
    set_times([accessed, modified], paths, true)
}

/// `File.lutime(accessed, modified, *paths) -> Integer`
///
/// Does what `utime` does, without following links.
///
/// ```ruby
/// File.lutime(nil, nil, ".")  # => 1
/// ```
pub fn utime_link(accessed: &Value, modified: &Value, paths: &[Value]) -> Result<usize> {
    set_times([accessed, modified], paths, false)
}

/// `File.truncate(path, length) -> 0`
///
/// Cuts or extends a file to a number of bytes.
///
/// ```ruby
/// File.write("a.txt", "hello")
/// File.truncate("a.txt", 2)
/// File.read("a.txt")  # => "he"
/// ```
pub fn truncate(path: FilePath, length: i64) -> Result<i32> {
    fs::truncate(&path, length).or_raise_at("rb_file_s_truncate", &path)
}

/// `File.mkfifo(path, permissions = 0o666) -> 0`
///
/// Makes a named pipe.
///
/// ```ruby
/// File.mkfifo("queue")  # => 0
/// ```
pub fn mkfifo(path: FilePath, permissions: Option<i32>) -> Result<i32> {
    fs::make_fifo(&path, permissions.unwrap_or(0o666) as u32).or_raise_at("rb_file_s_mkfifo", &path)
}

/// `File.umask(mask = nil) -> Integer`
///
/// Returns the permissions that new files lack, and sets them if a mask is given.
///
/// ```ruby
/// File.umask(0o077)
/// File.umask  # => 63
/// ```
pub fn umask(mask: Option<i32>) -> Result<u32> {
    let old = fs::swap_umask(0o077).or_raise()?;
    fs::swap_umask(mask.map_or(old, i32::cast_unsigned)).or_raise().map(|_| old)
}
