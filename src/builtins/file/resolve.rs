//! Turning paths into absolute ones, and following links.

use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::PathBuf;

use super::{FilePath, as_path, system_text};
use crate::builtins::errno::OrRaise;
use crate::runtime::prelude::*;
use crate::system::user::{Key, find_user};
use crate::system::{env, fs, numbers};

/// The home of the named user, or with no name of the current one.
pub fn home_of(user: &[u8]) -> Result<Vec<u8>> {
    if user.is_empty()
        && let Some(home) = env::get("HOME".as_ref())
    {
        return Ok(home.into_vec());
    }
    let key = if user.is_empty() {
        Key::Id(crate::builtins::process::identity::user()?)
    } else {
        Key::Name(as_path(user).as_os_str())
    };
    match find_user(key).or_raise()? {
        Some(user) => Ok(user.home),
        None if user.is_empty() => raise!(ArgumentError, "couldn't find HOME environment -- expanding '~'"),
        None => raise!(ArgumentError, "user {} doesn't exist", String::from_utf8_lossy(user)),
    }
}

fn absolute(path: &[u8], base: Option<&[u8]>, expands_home: bool) -> Result<Vec<u8>> {
    let (start, rest) = match path {
        [b'~', rest @ ..] if expands_home => {
            let (user, rest) = rest.split_at(rest.iter().position(|&byte| byte == b'/').unwrap_or(rest.len()));
            let home = home_of(user)?;
            if !home.starts_with(b"/") {
                raise!(ArgumentError, "non-absolute home");
            }
            (home, rest)
        }
        [b'/', ..] => (Vec::new(), path),
        _ => (
            base.map_or_else(
                || Ok(fs::current_directory().or_raise()?.into_os_string().into_vec()),
                |base| absolute(base, None, expands_home),
            )?,
            path,
        ),
    };
    let mut parts = Vec::new();
    for part in [&start[..], rest].into_iter().flat_map(|path| path.split(|&byte| byte == b'/')) {
        match part {
            b"" | b"." => {}
            b".." => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    let root_length = if start.is_empty() { rest } else { &start }.iter().take_while(|&&byte| byte == b'/').count();
    Ok([b"/".repeat(root_length), parts.join(&b'/')].concat())
}

/// The result is in the encoding of `path`, unless that cannot hold it.
fn text_like(path: &FilePath, bytes: &[u8]) -> Str {
    if path.text.encoding() == Encoding::US_ASCII && !bytes.is_ascii() {
        system_text(as_path(bytes))
    } else {
        path.with_bytes(bytes)
    }
}

/// `File.expand_path(path, base = Dir.pwd) -> String`
///
/// Returns an absolute path with no `.` or `..`. A leading `~` is a home directory.
///
/// ```ruby
/// File.expand_path("../lib", "/src/bin")  # => "/src/lib"
/// ```
pub fn expand_path(path: FilePath, base: Maybe<FilePath>) -> Result<Str> {
    Ok(text_like(&path, &absolute(path.bytes(), base.as_ref().map(FilePath::bytes), true)?))
}

/// `File.absolute_path(path, base = Dir.pwd) -> String`
///
/// Does what `expand_path` does, but `~` is an ordinary name.
///
/// ```ruby
/// File.absolute_path("~", "/src")  # => "/src/~"
/// ```
pub fn absolute_path(path: FilePath, base: Maybe<FilePath>) -> Result<Str> {
    Ok(text_like(&path, &absolute(path.bytes(), base.as_ref().map(FilePath::bytes), false)?))
}

fn within(path: &FilePath, base: Option<FilePath>) -> PathBuf {
    base.map_or_else(|| path.to_path_buf(), |base| base.join(&**path))
}

/// `File.realpath(path, base = Dir.pwd) -> String`
///
/// Returns the absolute path of a file that exists, with every link followed.
///
/// ```ruby
/// File.realpath("/dev/../dev/null")  # => "/dev/null"
/// ```
pub fn real_path(path: FilePath, base: Maybe<FilePath>) -> Result<Str> {
    let whole = within(&path, base);
    Ok(text_like(
        &path,
        fs::real_path(&whole).or_raise_at("rb_realpath_internal", &whole.display())?.as_os_str().as_bytes(),
    ))
}

/// `File.realdirpath(path, base = Dir.pwd) -> String`
///
/// Does what `realpath` does, but the last part need not exist.
///
/// ```ruby
/// File.realdirpath("/dev/./absent")  # => "/dev/absent"
/// ```
pub fn real_directory_path(path: FilePath, base: Maybe<FilePath>) -> Result<Str> {
    let mut whole = as_path(b".").join(within(&path, base));
    let real = loop {
        match (fs::real_path(&whole), whole.parent().zip(whole.file_name())) {
            (Err(error), Some((parent, name))) if error.raw_os_error() == Some(numbers::ENOENT) => {
                match fs::read_link(&whole) {
                    Ok(target) => whole = parent.join(target),
                    Err(_) => break fs::real_path(parent).map(|parent| parent.join(name)),
                }
            }
            (result, _) => break result,
        }
    };
    Ok(text_like(&path, real.or_raise_at("realpath_rec", &path)?.as_os_str().as_bytes()))
}

/// `File.readlink(path) -> String`
///
/// Returns what a symbolic link points to.
///
/// ```ruby
/// File.symlink("a.txt", "b.txt")
/// File.readlink("b.txt")  # => "a.txt"
/// ```
pub fn read_link(path: FilePath) -> Result<Str> {
    fs::read_link(&path).or_raise_at("rb_readlink", &path).map(system_text)
}
