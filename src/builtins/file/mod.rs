//! File: opening one, and the methods of an open one.

pub mod change;
pub mod names;
pub mod pattern;
pub mod resolve;
pub mod stat;
pub mod test;

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use super::encoding::default_external;
use super::io::mode::Mode;
use super::io::{Io, add_numbers, open};
use crate::runtime::prelude::*;
use crate::scheduler::{Wait, deadline_after};
use crate::system::{descriptor as os, numbers};

/// A parameter that names a file: a string, or what `to_path` gives.
pub struct FilePath {
    pub text: Str,
    path: PathBuf,
}

impl FromValue<'_> for FilePath {
    fn from_value(value: &Value) -> Result<FilePath> {
        let text = match value.cast::<Str>() {
            Some(text) => text.clone(),
            None => value.try_send(sym!("to_path"), &[])?.as_ref().unwrap_or(value).to_str()?,
        };
        if !text.encoding().is_ascii_compatible() {
            raise!(EncodingCompatibilityError, "incompatible character encoding: {}", text.encoding().name());
        }
        if text.bytes().contains(&0) {
            raise!(ArgumentError, "path name contains null byte");
        }
        let path = as_path(&text.bytes()).into();
        Ok(FilePath { text, path })
    }
}

impl FilePath {
    pub fn bytes(&self) -> &[u8] {
        self.path.as_os_str().as_bytes()
    }

    /// A string in the same encoding.
    pub fn with_bytes(&self, bytes: &[u8]) -> Str {
        Str::new(bytes, self.text.encoding())
    }
}

impl std::ops::Deref for FilePath {
    type Target = Path;

    fn deref(&self) -> &Path {
        &self.path
    }
}

impl std::fmt::Display for FilePath {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.path.display().fmt(formatter)
    }
}

pub fn as_path(bytes: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(bytes))
}

/// A name that came from the system, as a string.
pub fn system_text(name: impl AsRef<OsStr>) -> Str {
    Str::new(name.as_ref().as_bytes(), default_external())
}

fn frozen(text: &str) -> Str {
    let text = Str::ascii(text);
    text.set_frozen();
    text
}

/// `class File < IO`
///
/// An open file. The class methods work on files by their paths.
pub fn define(class: &Module) {
    let separator = frozen("/");
    class.add_constant("SEPARATOR", &separator);
    class.add_constant("Separator", separator);
    class.add_constant("ALT_SEPARATOR", NIL);
    class.add_constant("PATH_SEPARATOR", frozen(":"));
}

/// `module File::Constants`
///
/// The flags for opening, locking and matching files.
pub fn define_constants(module: &Module) {
    numbers::file_flags().for_each(|(name, number)| module.add_constant(name, number));
    add_numbers(module, &[("BINARY", 0), ("SHARE_DELETE", 0)]);
    add_numbers(module, pattern::FLAGS);
    module.add_constant("NULL", frozen("/dev/null"));
}

/// `private File#initialize(path, mode = "r", permissions = 0o666, **options)`
///
/// Opens a file. The mode is "r", "w" or "a", with "+" for both directions, "b" for bytes, and any encodings after
/// colons.
///
/// ```ruby
/// file = File.new("notes.txt", "w")
/// file.puts "hi"
/// file.close
/// File.read("notes.txt")  # => "hi\n"
/// ```
pub fn initialize(
    this: &Io,
    path: &Value,
    mode: Option<&Value>,
    permissions: Option<&Value>,
    keywords: Keywords,
) -> Result<()> {
    if this.is_initialized() {
        raise!(RuntimeError, "reinitializing File");
    }
    if permissions.is_none()
        && path.cast::<Str>().is_none()
        && let Some(descriptor) = path.try_send(sym!("to_int"), &[])?
    {
        return open::initialize(this, descriptor.to_i32()?, mode, keywords);
    }
    this.open_path(FilePath::from_value(path)?, Mode::new(mode, permissions, keywords, numbers::O_RDONLY)?)
}

/// `File#flock(operation) -> 0 or false`
///
/// Takes or releases an advisory lock. With File::LOCK_NB it returns false instead of waiting.
///
/// ```ruby
/// File.open("a.lock", "w") { it.flock(File::LOCK_EX) }  # => 0
/// ```
pub fn flock(this: &Io, operation: i32) -> Result {
    // A script that drops the file still expects to hold its lock.
    this.closes_when_freed.set(operation & numbers::LOCK_UN != 0 && this.closes_when_freed.get());
    loop {
        match os::lock(this.settled_descriptor()?, operation | numbers::LOCK_NB) {
            Err(error) if error.raw_os_error() == Some(numbers::EWOULDBLOCK) => {
                if operation & numbers::LOCK_NB != 0 {
                    return Ok(FALSE);
                }
                Wait::until(deadline_after(0.02)).block()?;
            }
            result => return this.check(result).map(|()| 0.into()),
        }
    }
}

/// `File#truncate(length) -> 0`
///
/// Cuts or extends the file to a number of bytes.
///
/// ```ruby
/// File.open("a.txt", "w") { it << "hello"; it.truncate(2); it.size }  # => 2
/// ```
pub fn truncate(this: &Io, length: i64) -> Result<i32> {
    this.check(os::truncate(this.writable()?.settled_descriptor()?, length)).map(|()| 0)
}

/// `File#chmod(mode) -> 0`
///
/// Sets the file's permissions.
///
/// ```ruby
/// File.open("a.txt", "w") { it.chmod(0o600) }  # => 0
/// ```
pub fn chmod(this: &Io, mode: i32) -> Result<i32> {
    this.check(os::set_mode(this.descriptor()?, mode as u32)).map(|()| 0)
}

/// `File#chown(user, group) -> 0`
///
/// Sets the file's owner and group. Nil leaves either as it is.
///
/// ```ruby
/// File.open("a.txt", "w") { it.chown(nil, nil) }  # => 0
/// ```
pub fn chown(this: &Io, user: change::Id, group: change::Id) -> Result<i32> {
    this.check(os::set_owner(this.descriptor()?, user.0.unwrap_or(u32::MAX), group.0.unwrap_or(u32::MAX))).map(|()| 0)
}
