//! Files and directories, by path. The sandbox denies all of it.

use std::ffi::{OsStr, OsString};
use std::fs::{self, FileType, Metadata};
use std::io::Result;
use std::os::fd::{FromRawFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use rustix::fs::{AtFlags, CWD};

use super::descriptor::acquire;
use super::sandbox::{Access, permit};
use super::{c_string, checked};

/// Declares wrappers of the standard library's functions.
macro_rules! permitted {
    ($($name:ident($($parameter:ident: $type:ty),*) -> $result:ty = $call:path;)*) => {$(
        pub fn $name($($parameter: $type),*) -> Result<$result> {
            permit(Access::Files)?;
            acquire(|| $call($($parameter),*))
        }
    )*};
}

permitted! {
    read(path: &Path) -> Vec<u8> = fs::read;
    real_path(path: &Path) -> PathBuf = fs::canonicalize;
    metadata(path: &Path) -> Metadata = fs::metadata;
    link_metadata(path: &Path) -> Metadata = fs::symlink_metadata;
    read_link(path: &Path) -> PathBuf = fs::read_link;
    remove_file(path: &Path) -> () = fs::remove_file;
    remove_directory(path: &Path) -> () = fs::remove_dir;
    rename(from: &Path, to: &Path) -> () = fs::rename;
    hard_link(original: &Path, link: &Path) -> () = fs::hard_link;
    symbolic_link(original: &Path, link: &Path) -> () = std::os::unix::fs::symlink;
    set_owner(path: &Path, user: Option<u32>, group: Option<u32>) -> () = std::os::unix::fs::chown;
    set_link_owner(path: &Path, user: Option<u32>, group: Option<u32>) -> () = std::os::unix::fs::lchown;
    current_directory() -> PathBuf = std::env::current_dir;
    enter_directory(path: &Path) -> () = std::env::set_current_dir;
    change_root(path: &Path) -> () = std::os::unix::fs::chroot;
    own_executable() -> PathBuf = std::env::current_exe;
}

/// Declares wrappers of C functions that take a path and numbers.
macro_rules! path_calls {
    ($($name:ident = $call:ident($($parameter:ident: $type:ty),*);)*) => {$(
        pub fn $name(path: &Path, $($parameter: $type),*) -> Result<i32> {
            permit(Access::Files)?;
            // SAFETY: the path is a C string that outlives the call, and the rest are numbers.
            checked(unsafe { libc::$call(c_string(path)?.as_ptr(), $($parameter as _),*) })
        }
    )*};
}

path_calls! {
    make_directory = mkdir(permissions: u32);
    make_fifo = mkfifo(permissions: u32);
    set_mode = chmod(mode: u32);
    truncate = truncate(length: i64);
    check_real_access = access(mode: i32);
}

pub fn open(path: &Path, flags: i32, permissions: u32) -> Result<i32> {
    permit(Access::Files)?;
    let path = c_string(path)?;
    // SAFETY: the path is a C string that outlives the call, and the rest are numbers.
    acquire(|| checked(unsafe { libc::open(path.as_ptr(), flags, permissions) }))
}

/// Whether these flags of `open` make a file with no name, in the directory that the path names.
pub fn opens_nameless_file(flags: i32) -> bool {
    super::platform::opens_nameless_file(flags)
}

/// Fails unless the effective user may use the file in the ways that `mode` gives.
pub fn check_access(path: &Path, mode: i32) -> Result<()> {
    permit(Access::Files)?;
    Ok(rustix::fs::accessat(CWD, path, rustix::fs::Access::from_bits_retain(mode as _), AtFlags::EACCESS)?)
}

/// The major and minor numbers of a device.
pub fn device_numbers(device: u64) -> [u32; 2] {
    [rustix::fs::major(device as _), rustix::fs::minor(device as _)]
}

pub fn is_file(path: &Path) -> Result<bool> {
    permit(Access::Files).map(|()| path.is_file())
}

/// The names in a directory, in no particular order, without `.` and `..`.
pub fn list_directory(path: &Path) -> Result<Vec<OsString>> {
    permit(Access::Files)?;
    acquire(|| fs::read_dir(path))?.map(|entry| Ok(entry?.file_name())).collect()
}

/// The same, of a directory that is open. It is found even after a rename or a change of working directory.
pub fn list_open_directory(descriptor: i32) -> Result<Vec<OsString>> {
    permit(Access::Files)?;
    // SAFETY: the path is a C string. The new descriptor, which has a position of its own, has no other owner.
    let reopened = acquire(|| unsafe {
        checked(libc::openat(descriptor, c".".as_ptr(), libc::O_DIRECTORY | libc::O_CLOEXEC))
            .map(|number| OwnedFd::from_raw_fd(number))
    })?;
    let name = |entry: rustix::fs::DirEntry| OsStr::from_bytes(entry.file_name().to_bytes()).to_owned();
    let mut names = rustix::fs::Dir::new(reopened)?.map(|entry| Ok(name(entry?))).collect::<Result<Vec<_>>>()?;
    names.retain(|name| name != "." && name != "..");
    Ok(names)
}

/// The names in a directory, each with its type. Links are not followed.
pub fn list_with_types(path: &Path) -> Result<Vec<(OsString, FileType)>> {
    permit(Access::Files)?;
    Ok(acquire(|| fs::read_dir(path))?
        .flatten()
        .filter_map(|entry| Some((entry.file_name(), entry.file_type().ok()?)))
        .collect())
}

/// Sets the times of access and modification, as seconds since 1970 and nanoseconds. `None` means now.
pub fn set_times(path: &Path, times: [Option<(i64, i64)>; 2], follow_link: bool) -> Result<()> {
    permit(Access::Files)?;
    let times = times.map(|time| match time {
        Some((tv_sec, tv_nsec)) => libc::timespec { tv_sec, tv_nsec },
        None => libc::timespec { tv_sec: 0, tv_nsec: libc::UTIME_NOW },
    });
    let flags = if follow_link { 0 } else { libc::AT_SYMLINK_NOFOLLOW };
    // SAFETY: the path is a C string, and `times` has the two entries that are read.
    checked(unsafe { libc::utimensat(libc::AT_FDCWD, c_string(path)?.as_ptr(), times.as_ptr(), flags) }).map(drop)
}

/// Sets the mask of permissions that new files lack, and gives the old one.
pub fn swap_umask(mask: u32) -> Result<u32> {
    permit(Access::Files)?;
    // SAFETY: the call takes only a number.
    Ok(unsafe { libc::umask(mask as _) as _ })
}

/// Opens a file for writing, and empties it.
pub fn create(path: &Path) -> Result<std::fs::File> {
    permit(Access::Files)?;
    std::fs::File::create(path)
}
