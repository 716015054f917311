//! `module FileTest`
//!
//! Questions about a file, which is given by its path or as a stream. File has the same methods.

use std::os::unix::fs::MetadataExt;

use super::FilePath;
use super::stat::{self, Stat};
use crate::builtins::errno::OrRaise;
use crate::builtins::io::try_convert;
use crate::builtins::time::Time;
use crate::runtime::error::arity_error;
use crate::runtime::prelude::*;
use crate::system::{fs, numbers};

/// What the system knows about the file that a parameter names, if it exists.
pub struct Probe(Option<Stat>);

impl FromValue<'_> for Probe {
    fn from_value(file: &Value) -> Result<Probe> {
        if file.cast::<Str>().is_none()
            && let Some(io) = try_convert(file)?
        {
            return Ok(Probe(Some(Stat::from_value(io.as_value())?)));
        }
        Ok(Probe(fs::metadata(&FilePath::from_value(file)?).or_none()?.map(Stat)))
    }
}

/// `File.exist?(path) -> true or false`
/// `FileTest.#exist?(path) -> true or false`
///
/// Returns whether there is a file or directory at the path.
///
/// ```ruby
/// File.exist?("absent.txt")  # => false
/// ```
pub fn exists(file: Probe) -> bool {
    file.0.is_some()
}

/// `File.file?(path) -> true or false`
/// `FileTest.#file?(path) -> true or false`
///
/// Returns whether the file exists and is a regular file.
///
/// ```ruby
/// File.file?(".")  # => false
/// ```
pub fn is_file(file: Probe) -> bool {
    file.0.is_some_and(stat::is_file)
}

/// `File.directory?(path) -> true or false`
/// `FileTest.#directory?(path) -> true or false`
///
/// Returns whether the file exists and is a directory.
///
/// ```ruby
/// File.directory?(".")  # => true
/// ```
pub fn is_directory(file: Probe) -> bool {
    file.0.is_some_and(stat::is_directory)
}

/// `File.pipe?(path) -> true or false`
/// `FileTest.#pipe?(path) -> true or false`
///
/// Returns whether the file exists and is a pipe.
///
/// ```ruby
/// File.pipe?(".")  # => false
/// ```
pub fn is_pipe(file: Probe) -> bool {
    file.0.is_some_and(stat::is_pipe)
}

/// `File.socket?(path) -> true or false`
/// `FileTest.#socket?(path) -> true or false`
///
/// Returns whether the file exists and is a socket.
///
/// ```ruby
/// File.socket?(".")  # => false
/// ```
pub fn is_socket(file: Probe) -> bool {
    file.0.is_some_and(stat::is_socket)
}

/// `File.blockdev?(path) -> true or false`
/// `FileTest.#blockdev?(path) -> true or false`
///
/// Returns whether the file exists and is a block device.
///
/// ```ruby
/// File.blockdev?(".")  # => false
/// ```
pub fn is_block_device(file: Probe) -> bool {
    file.0.is_some_and(stat::is_block_device)
}

/// `File.chardev?(path) -> true or false`
/// `FileTest.#chardev?(path) -> true or false`
///
/// Returns whether the file exists and is a character device.
///
/// ```ruby
/// File.chardev?(".")  # => false
/// ```
pub fn is_character_device(file: Probe) -> bool {
    file.0.is_some_and(stat::is_character_device)
}

/// `File.setuid?(path) -> true or false`
/// `FileTest.#setuid?(path) -> true or false`
///
/// Returns whether the file exists and runs as its owner.
///
/// ```ruby
/// File.setuid?(".")  # => false
/// ```
pub fn is_setuid(file: Probe) -> bool {
    file.0.is_some_and(stat::is_setuid)
}

/// `File.setgid?(path) -> true or false`
/// `FileTest.#setgid?(path) -> true or false`
///
/// Returns whether the file exists and runs as its group.
///
/// ```ruby
/// File.setgid?(".")  # => false
/// ```
pub fn is_setgid(file: Probe) -> bool {
    file.0.is_some_and(stat::is_setgid)
}

/// `File.sticky?(path) -> true or false`
/// `FileTest.#sticky?(path) -> true or false`
///
/// Returns whether the file exists and has the sticky bit.
///
/// ```ruby
/// File.sticky?(".")  # => false
/// ```
pub fn is_sticky(file: Probe) -> bool {
    file.0.is_some_and(stat::is_sticky)
}

/// `File.symlink?(path) -> true or false`
/// `FileTest.#symlink?(path) -> true or false`
///
/// Returns whether the path is that of a symbolic link.
///
/// ```ruby
/// File.symlink?(".")  # => false
/// ```
pub fn is_link(path: FilePath) -> Result<bool> {
    Ok(fs::link_metadata(&path).or_none()?.is_some_and(|file| file.is_symlink()))
}

/// `File.owned?(path) -> true or false`
/// `FileTest.#owned?(path) -> true or false`
///
/// Returns whether the file belongs to the effective user.
///
/// ```ruby
/// File.owned?(".")  # => true
/// ```
pub fn is_owned(file: Probe) -> Result<bool> {
    file.0.map_or(Ok(false), stat::is_owned)
}

/// `File.grpowned?(path) -> true or false`
/// `FileTest.#grpowned?(path) -> true or false`
///
/// Returns whether the file belongs to one of the process's groups.
///
/// ```ruby
/// File.grpowned?(".")  # => true
/// ```
pub fn is_group_owned(file: Probe) -> Result<bool> {
    file.0.map_or(Ok(false), stat::is_group_owned)
}

/// `File.readable?(path) -> true or false`
/// `FileTest.#readable?(path) -> true or false`
///
/// Returns whether the file can be read by the effective user.
///
/// ```ruby
/// File.readable?(".")  # => true
/// ```
pub fn is_readable(path: FilePath) -> Result<bool> {
    Ok(fs::check_access(&path, numbers::R_OK).or_none()?.is_some())
}

/// `File.readable_real?(path) -> true or false`
/// `FileTest.#readable_real?(path) -> true or false`
///
/// Returns whether the file can be read by the real user.
///
/// ```ruby
/// File.readable_real?(".")  # => true
/// ```
pub fn is_readable_by_real_user(path: FilePath) -> Result<bool> {
    Ok(fs::check_real_access(&path, numbers::R_OK).or_none()?.is_some())
}

/// `File.writable?(path) -> true or false`
/// `FileTest.#writable?(path) -> true or false`
///
/// Returns whether the file can be written by the effective user.
///
/// ```ruby
/// File.writable?(".")  # => true
/// ```
pub fn is_writable(path: FilePath) -> Result<bool> {
    Ok(fs::check_access(&path, numbers::W_OK).or_none()?.is_some())
}

/// `File.writable_real?(path) -> true or false`
/// `FileTest.#writable_real?(path) -> true or false`
///
/// Returns whether the file can be written by the real user.
///
/// ```ruby
/// File.writable_real?(".")  # => true
/// ```
pub fn is_writable_by_real_user(path: FilePath) -> Result<bool> {
    Ok(fs::check_real_access(&path, numbers::W_OK).or_none()?.is_some())
}

/// `File.executable?(path) -> true or false`
/// `FileTest.#executable?(path) -> true or false`
///
/// Returns whether the file can be run or entered by the effective user.
///
/// ```ruby
/// File.executable?(".")  # => true
/// ```
pub fn is_executable(path: FilePath) -> Result<bool> {
    Ok(fs::check_access(&path, numbers::X_OK).or_none()?.is_some())
}

/// `File.executable_real?(path) -> true or false`
/// `FileTest.#executable_real?(path) -> true or false`
///
/// Returns whether the file can be run or entered by the real user.
///
/// ```ruby
/// File.executable_real?(".")  # => true
/// ```
pub fn is_executable_by_real_user(path: FilePath) -> Result<bool> {
    Ok(fs::check_real_access(&path, numbers::X_OK).or_none()?.is_some())
}

/// `File.world_readable?(path) -> Integer or nil`
/// `FileTest.#world_readable?(path) -> Integer or nil`
///
/// Returns the permission bits if everyone may read the file.
///
/// ```ruby
/// File.world_readable?(File::NULL)  # => 438
/// ```
pub fn world_readable(file: Probe) -> Option<u32> {
    stat::world_readable(file.0?)
}

/// `File.world_writable?(path) -> Integer or nil`
/// `FileTest.#world_writable?(path) -> Integer or nil`
///
/// Returns the permission bits if everyone may write the file.
///
/// ```ruby
/// File.world_writable?(File::NULL)  # => 438
/// ```
pub fn world_writable(file: Probe) -> Option<u32> {
    stat::world_writable(file.0?)
}

/// `File.zero?(path) -> true or false`
/// `FileTest.#zero?(path) -> true or false`
/// `File.empty?(path) -> true or false`
/// `FileTest.#empty?(path) -> true or false`
///
/// Returns whether the file exists and is empty.
///
/// ```ruby
/// File.empty?(File::NULL)  # => true
/// ```
pub fn is_empty(file: Probe) -> bool {
    file.0.is_some_and(stat::is_empty)
}

/// `File.size?(path) -> Integer or nil`
/// `FileTest.#size?(path) -> Integer or nil`
///
/// Returns the number of bytes, or nil if the file is empty or absent.
///
/// ```ruby
/// File.size?("absent.txt")  # => nil
/// ```
pub fn nonzero_size(file: Probe) -> Option<u64> {
    stat::nonzero_size(file.0?)
}

/// `File.size(path) -> Integer`
/// `FileTest.#size(path) -> Integer`
///
/// Returns the number of bytes in the file.
///
/// ```ruby
/// File.write("a.txt", "é")
/// File.size("a.txt")  # => 2
/// ```
pub fn size(file: &Value) -> Result<u64> {
    Probe::from_value(file)?
        .0
        .map_or_else(|| stat::look_at(&FilePath::from_value(file)?, "rb_file_s_size"), Ok)
        .map(stat::size)
}

/// `File.identical?(first, second) -> true or false`
/// `FileTest.#identical?(first, second) -> true or false`
///
/// Returns whether the two are the same file.
///
/// ```ruby
/// File.identical?(".", Dir.pwd)  # => true
/// ```
pub fn are_identical(first: Probe, second: Probe) -> bool {
    first
        .0
        .zip(second.0)
        .is_some_and(|(Stat(first), Stat(second))| (first.dev(), first.ino()) == (second.dev(), second.ino()))
}

/// `File.atime(path) -> Time`
///
/// Returns when the file was last read.
///
/// ```ruby
/// File.atime(".").class  # => Time
/// ```
pub fn accessed(path: FilePath) -> Result<Time> {
    stat::accessed(stat::look_at(&path, "rb_file_s_atime")?)
}

/// `File.mtime(path) -> Time`
///
/// Returns when the file's contents last changed.
///
/// ```ruby
/// File.mtime(".").class  # => Time
/// ```
pub fn modified(path: FilePath) -> Result<Time> {
    stat::modified(stat::look_at(&path, "rb_file_s_mtime")?)
}

/// `File.ctime(path) -> Time`
///
/// Returns when the file's contents or attributes last changed.
///
/// ```ruby
/// File.ctime(".").class  # => Time
/// ```
pub fn changed(path: FilePath) -> Result<Time> {
    stat::changed(stat::look_at(&path, "rb_file_s_ctime")?)
}

/// `File.birthtime(path) -> Time`
///
/// Returns when the file was made, if the file system records that.
///
/// ```ruby
/// File.birthtime("absent.txt")  # raises Errno::ENOENT
/// ```
pub fn created(path: FilePath) -> Result<Time> {
    stat::created(stat::look_at(&path, "rb_file_s_birthtime")?)
}

/// `File.ftype(path) -> String`
///
/// Returns the name of the file's type, without following a link.
///
/// ```ruby
/// File.ftype(".")  # => "directory"
/// ```
pub fn type_name(path: FilePath) -> Result<Str> {
    fs::link_metadata(&path).or_raise_at("rb_file_s_ftype", &path).map(Stat).map(stat::type_name)
}

/// `Kernel.#test(letter, path, other = nil) -> Object`
///
/// Asks about a file as the shell's `test` does: "e" for `exist?`, "d" for `directory?`, "M" for `mtime` and so on.
///
/// ```ruby
/// test("d", ".")  # => true
/// ```
pub fn test(letter: &Value, path: &Value, other: Option<&Value>) -> Result {
    const METHODS: &str = "b:blockdev? c:chardev? d:directory? e:exist? f:file? g:setgid? G:grpowned? k:sticky? l:symlink? \
        o:owned? O:owned? p:pipe? r:readable? R:readable_real? s:size? S:socket? u:setuid? w:writable? W:writable_real? \
        x:executable? X:executable_real? z:zero? A:atime C:ctime M:mtime";
    let letter = char::from(match letter.cast::<Str>() {
        Some(text) => text.bytes().first().copied().unwrap_or(0),
        None => letter.to_i64()? as u8,
    });
    let method = METHODS.split(' ').find_map(|entry| entry.strip_prefix(letter)?.strip_prefix(':'));
    match (method, letter, other) {
        (Some(method), _, None) => Builtin::File.value().send(Sym::new(method), std::slice::from_ref(path)),
        (Some(_), ..) => Err(arity_error(3, 2, Some(2))),
        (_, '-', Some(other)) => Ok(are_identical(Probe::from_value(path)?, Probe::from_value(other)?).into()),
        (_, '=' | '<' | '>', Some(other)) => {
            let [first, second] = [Probe::from_value(path)?, Probe::from_value(other)?]
                .map(|file| file.0.map(|file| (file.0.mtime(), file.0.mtime_nsec())));
            Ok(first
                .zip(second)
                .is_some_and(|(first, second)| ['<', '=', '>'][(first.cmp(&second) as i8 + 1) as usize] == letter)
                .into())
        }
        (_, '-' | '=' | '<' | '>', None) => Err(arity_error(2, 3, Some(3))),
        _ => raise!(ArgumentError, "unknown command '{letter}'"),
    }
}
