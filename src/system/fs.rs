//! Files and directories, by path. The sandbox denies all of it, and a path inside a pack goes to `packed`.

use std::ffi::{OsStr, OsString};
use std::fs::{self, FileType, Metadata};
use std::io::Result;
use std::os::fd::{FromRawFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use rustix::fs::{AtFlags, CWD};

use super::descriptor::acquire;
use super::packed::files as packed;
use super::sandbox::{Access, permit};
use super::{c_string, checked};

/// Declares wrappers of the standard library's functions that only look, each with what does the same in a pack.
macro_rules! looking {
    ($($name:ident -> $result:ty = $call:path, $packed:ident;)*) => {$(
        pub fn $name(path: &Path) -> Result<$result> {
            permit(Access::Files)?;
            acquire(|| packed::place(path).map_or_else(|| $call(path), |place| place.$packed()))
        }
    )*};
}

looking! {
    read -> Vec<u8> = fs::read, read;
    real_path -> PathBuf = fs::canonicalize, real_path;
    metadata -> Metadata = fs::metadata, metadata;
    link_metadata -> Metadata = fs::symlink_metadata, metadata;
    read_link -> PathBuf = fs::read_link, read_link;
    enter_directory -> () = enter_real_directory, enter_directory;
}

/// Declares wrappers of those that change something at their paths. Other parameters come after a semicolon.
macro_rules! changing {
    ($($name:ident($($path:ident),* $(; $($parameter:ident: $type:ty),*)?) = $call:path;)*) => {$(
        pub fn $name($($path: &Path),* $($(, $parameter: $type)*)?) -> Result<()> {
            permit(Access::Files)?;
            $(packed::check_writable($path)?;)*
            acquire(|| $call($($path),* $($(, $parameter)*)?))
        }
    )*};
}

changing! {
    remove_file(path) = fs::remove_file;
    remove_directory(path) = fs::remove_dir;
    rename(from, to) = fs::rename;
    hard_link(original, link) = fs::hard_link;
    symbolic_link(original, link) = std::os::unix::fs::symlink;
    set_owner(path; user: Option<u32>, group: Option<u32>) = std::os::unix::fs::chown;
    set_link_owner(path; user: Option<u32>, group: Option<u32>) = std::os::unix::fs::lchown;
    change_root(path) = std::os::unix::fs::chroot;
}

fn enter_real_directory(path: &Path) -> Result<()> {
    std::env::set_current_dir(path).map(|()| packed::set_working_directory(None))
}

pub fn current_directory() -> Result<PathBuf> {
    permit(Access::Files)?;
    packed::working_directory().map_or_else(std::env::current_dir, Ok)
}

/// The program that starts this interpreter.
pub fn own_executable() -> Result<PathBuf> {
    permit(Access::Files)?;
    if super::packed::is_mounted() { Ok(super::packed::INTERPRETER.into()) } else { std::env::current_exe() }
}

/// Makes an executable file from what `fill` writes. Whatever was at the path stays until the new file is whole.
pub fn write_executable(path: &Path, fill: impl FnOnce(&mut fs::File) -> Result<()>) -> Result<()> {
    permit(Access::Files)?;
    let draft = path.with_file_name(format!(".rbsub-{}-{}", super::process::id(), super::clock::now()));
    let mut file = fs::File::options().write(true).create_new(true).mode(0o777).open(&draft)?;
    let written = fill(&mut file).and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| fs::rename(&draft, path)).inspect_err(|_| _ = fs::remove_file(&draft))
}

/// Declares wrappers of C functions that take a path and numbers.
macro_rules! path_calls {
    ($($name:ident = $call:ident($($parameter:ident: $type:ty),*);)*) => {$(
        pub fn $name(path: &Path, $($parameter: $type),*) -> Result<i32> {
            permit(Access::Files)?;
            packed::check_writable(path)?;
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
}

pub fn open(path: &Path, flags: i32, permissions: u32) -> Result<i32> {
    permit(Access::Files)?;
    if let Some(place) = packed::place(path) {
        return acquire(|| place.open(flags));
    }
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
    access(path, mode, AtFlags::EACCESS)
}

/// The same, for the real user.
pub fn check_real_access(path: &Path, mode: i32) -> Result<()> {
    access(path, mode, AtFlags::empty())
}

fn access(path: &Path, mode: i32, flags: AtFlags) -> Result<()> {
    permit(Access::Files)?;
    match packed::place(path) {
        Some(place) => place.check_access(mode),
        None => Ok(rustix::fs::accessat(CWD, path, rustix::fs::Access::from_bits_retain(mode as _), flags)?),
    }
}

/// The major and minor numbers of a device.
pub fn device_numbers(device: u64) -> [u32; 2] {
    [rustix::fs::major(device as _), rustix::fs::minor(device as _)]
}

pub fn is_file(path: &Path) -> Result<bool> {
    permit(Access::Files).map(|()| packed::place(path).map_or_else(|| path.is_file(), |place| place.is_file()))
}

/// The names in a directory, in no particular order, without `.` and `..`.
pub fn list_directory(path: &Path) -> Result<Vec<OsString>> {
    permit(Access::Files)?;
    if let Some(place) = packed::place(path) {
        return place.list_directory();
    }
    acquire(|| fs::read_dir(path))?.map(|entry| Ok(entry?.file_name())).collect()
}

/// The same, of a directory that is open. It is found even after a rename or a change of working directory.
pub fn list_open_directory(descriptor: i32) -> Result<Vec<OsString>> {
    permit(Access::Files)?;
    if let Some(place) = packed::open_folder(descriptor) {
        return place.list_directory();
    }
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
    if let Some(place) = packed::place(path) {
        return acquire(|| place.list_with_types());
    }
    Ok(acquire(|| fs::read_dir(path))?
        .flatten()
        .filter_map(|entry| Some((entry.file_name(), entry.file_type().ok()?)))
        .collect())
}

/// Sets the times of access and modification, as seconds since 1970 and nanoseconds. `None` means now.
pub fn set_times(path: &Path, times: [Option<(i64, i64)>; 2], follow_link: bool) -> Result<()> {
    permit(Access::Files)?;
    packed::check_writable(path)?;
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
