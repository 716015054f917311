//! Users, groups and the description of the machine. The sandbox counts them as part of the environment.

use std::ffi::{CStr, OsStr};
use std::io::{Error, Result};
use std::sync::Mutex;

use super::descriptor::{acquire, is_shortage};
use super::sandbox::{Access, permit};
use super::{c_string, checked};

/// Room for the text of one entry.
const BUFFER_SIZE: usize = 256 << 10;

static LISTING: Mutex<()> = Mutex::new(());

pub struct User {
    pub name: Vec<u8>,
    pub password: Vec<u8>,
    pub id: u32,
    pub group: u32,
    pub description: Vec<u8>,
    pub home: Vec<u8>,
    pub shell: Vec<u8>,
}

pub struct Group {
    pub name: Vec<u8>,
    pub password: Vec<u8>,
    pub id: u32,
    pub members: Vec<Vec<u8>>,
}

#[derive(Clone, Copy)]
pub enum Key<'a> {
    Id(u32),
    Name(&'a OsStr),
}

/// # Safety
///
/// The pointer must be null or point to a C string.
unsafe fn text(pointer: *const libc::c_char) -> Vec<u8> {
    // SAFETY: the caller promises it.
    if pointer.is_null() { Vec::new() } else { unsafe { CStr::from_ptr(pointer) }.to_bytes().to_vec() }
}

/// Runs a search that gives an error number. Systems differ in which means "not found", so only a shortage is an error.
fn look_up(mut search: impl FnMut() -> Result<i32>) -> Result<()> {
    acquire(|| Some(Error::from_raw_os_error(search()?)).filter(is_shortage).map_or(Ok(()), Err))
}

/// The name of every user. A file such as /etc/passwd would not have those of a directory service, as on a Mac.
pub fn user_names() -> Result<Vec<Vec<u8>>> {
    permit(Access::Environment)?;
    let _alone = LISTING.lock();
    // SAFETY: the lock keeps other interpreters from the C library's one entry, which is copied before the next call.
    unsafe {
        libc::setpwent();
        let names = std::iter::from_fn(|| libc::getpwent().as_ref().map(|entry| text(entry.pw_name))).collect();
        libc::endpwent();
        Ok(names)
    }
}

pub fn group_names() -> Result<Vec<Vec<u8>>> {
    permit(Access::Environment)?;
    let _alone = LISTING.lock();
    // SAFETY: as in `user_names`.
    unsafe {
        libc::setgrent();
        let names = std::iter::from_fn(|| libc::getgrent().as_ref().map(|entry| text(entry.gr_name))).collect();
        libc::endgrent();
        Ok(names)
    }
}

pub fn find_user(key: Key) -> Result<Option<User>> {
    permit(Access::Environment)?;
    let (mut buffer, mut found) = (vec![0; BUFFER_SIZE], std::ptr::null_mut());
    // SAFETY: the entry is plain data. When one is found, its strings are in the buffer, which is still alive.
    unsafe {
        let mut entry: libc::passwd = std::mem::zeroed();
        look_up(|| {
            Ok(match key {
                Key::Id(id) => libc::getpwuid_r(id, &raw mut entry, buffer.as_mut_ptr(), BUFFER_SIZE, &raw mut found),
                Key::Name(name) => libc::getpwnam_r(
                    c_string(name)?.as_ptr(),
                    &raw mut entry,
                    buffer.as_mut_ptr(),
                    BUFFER_SIZE,
                    &raw mut found,
                ),
            })
        })?;
        Ok(found.as_ref().map(|entry| User {
            name: text(entry.pw_name),
            password: text(entry.pw_passwd),
            id: entry.pw_uid,
            group: entry.pw_gid,
            description: text(entry.pw_gecos),
            home: text(entry.pw_dir),
            shell: text(entry.pw_shell),
        }))
    }
}

pub fn find_group(key: Key) -> Result<Option<Group>> {
    permit(Access::Environment)?;
    let (mut buffer, mut found) = (vec![0; BUFFER_SIZE], std::ptr::null_mut());
    // SAFETY: as in `find_user`. The list of members ends with a null pointer.
    unsafe {
        let mut entry: libc::group = std::mem::zeroed();
        look_up(|| {
            Ok(match key {
                Key::Id(id) => libc::getgrgid_r(id, &raw mut entry, buffer.as_mut_ptr(), BUFFER_SIZE, &raw mut found),
                Key::Name(name) => libc::getgrnam_r(
                    c_string(name)?.as_ptr(),
                    &raw mut entry,
                    buffer.as_mut_ptr(),
                    BUFFER_SIZE,
                    &raw mut found,
                ),
            })
        })?;
        Ok(found.as_ref().map(|entry| {
            let members =
                (0..).map(|index| entry.gr_mem.add(index).read_unaligned()).take_while(|name| !name.is_null());
            Group {
                name: text(entry.gr_name),
                password: text(entry.gr_passwd),
                id: entry.gr_gid,
                members: members.map(|name| text(name)).collect(),
            }
        }))
    }
}

/// The names of the system, the host, the release, the version and the hardware.
pub fn machine_names() -> Result<[Vec<u8>; 5]> {
    permit(Access::Environment)?;
    // SAFETY: the names are plain data, which the call fills with C strings.
    unsafe {
        let mut names: libc::utsname = std::mem::zeroed();
        checked(libc::uname(&raw mut names))?;
        Ok([&names.sysname, &names.nodename, &names.release, &names.version, &names.machine]
            .map(|name| text(name.as_ptr())))
    }
}

pub fn processor_count() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// One of the system's settings, or `None` if it has no limit.
pub fn setting(name: i32) -> Result<Option<i64>> {
    permit(Access::Environment)?;
    // SAFETY: `errno` is this thread's own, and the call takes only a number.
    let value = unsafe {
        *super::platform::errno_address() = 0;
        checked(libc::sysconf(name))
    };
    value.map(Some).or_else(|error| if error.raw_os_error() == Some(0) { Ok(None) } else { Err(error) })
}

/// How many groups a process can be in.
pub fn most_groups() -> Result<i64> {
    Ok(setting(libc::_SC_NGROUPS_MAX)?.unwrap_or(i64::MAX))
}
