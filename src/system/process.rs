//! This process and its children. The sandbox denies everything but the process's own number.

use std::io::Result;

use super::sandbox::{Access, permit};
use super::{checked, platform};

pub fn id() -> i32 {
    std::process::id() as i32
}

/// Declares wrappers of calls that take only numbers.
macro_rules! numeric_calls {
    ($($name:ident = $call:ident($($parameter:ident: $type:ty),*);)*) => {$(
        pub fn $name($($parameter: $type),*) -> Result<i32> {
            permit(Access::Processes)?;
            // SAFETY: the call takes only numbers.
            checked(unsafe { libc::$call($($parameter as _),*) } as i32)
        }
    )*};
}

numeric_calls! {
    parent_id = getppid();
    group_of = getpgid(process: i32);
    set_group = setpgid(process: i32, group: i32);
    session_of = getsid(process: i32);
    start_session = setsid();
    set_priority = setpriority(kind: i32, who: i32, priority: i32);
    user_id = getuid();
    effective_user_id = geteuid();
    group_id = getgid();
    effective_group_id = getegid();
    become_user = setuid(user: u32);
    become_group = setgid(group: u32);
}

pub fn priority(kind: i32, who: i32) -> Result<i32> {
    use rustix::process::{Pid, Uid, getpriority_pgrp, getpriority_process, getpriority_user};
    permit(Access::Processes)?;
    Ok(match kind {
        _ if who < 0 => Err(rustix::io::Errno::SRCH),
        _ if kind == libc::PRIO_PROCESS as _ => getpriority_process(Pid::from_raw(who)),
        _ if kind == libc::PRIO_PGRP as _ => getpriority_pgrp(Pid::from_raw(who)),
        _ if kind == libc::PRIO_USER as _ => getpriority_user(Uid::from_raw(who.cast_unsigned())),
        _ => Err(rustix::io::Errno::INVAL),
    }?)
}

/// Sets the real and the effective user. `None` leaves one as it is.
pub fn set_user_ids(real: Option<u32>, effective: Option<u32>) -> Result<()> {
    permit(Access::Processes)?;
    platform::set_user_ids(real.unwrap_or(u32::MAX), effective.unwrap_or(u32::MAX))
}

pub fn set_group_ids(real: Option<u32>, effective: Option<u32>) -> Result<()> {
    permit(Access::Processes)?;
    platform::set_group_ids(real.unwrap_or(u32::MAX), effective.unwrap_or(u32::MAX))
}

/// Gives the child's number to the parent, and zero to the child.
pub fn fork() -> Result<i32> {
    permit(Access::Processes)?;
    // SAFETY: the child keeps only this thread. The interpreter's other one, the ticker, holds no lock.
    let child = checked(unsafe { libc::fork() })?;
    if child == 0 {
        super::signal::forget_parent();
    }
    Ok(child)
}

/// The number and status of a child that has changed state. There may be none with `WNOHANG`.
pub fn wait(process: i32, flags: i32) -> Result<Option<(i32, i32)>> {
    permit(Access::Processes)?;
    let mut status = 0;
    // SAFETY: the call only writes to `status`.
    let child = checked(unsafe { libc::waitpid(process, &raw mut status, flags) })?;
    Ok((child != 0).then_some((child, status)))
}

/// Ends the process with no clean-up.
pub fn exit_now(status: i32) -> ! {
    // SAFETY: the call takes only a number.
    unsafe { libc::_exit(status) }
}

/// The soft and hard limits on a resource.
pub fn limits(resource: i32) -> Result<[u64; 2]> {
    permit(Access::Processes)?;
    let mut limits = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the call only writes to `limits`.
    checked(unsafe { libc::getrlimit(resource as _, &raw mut limits) }).map(|_| [limits.rlim_cur, limits.rlim_max])
}

pub fn set_limits(resource: i32, [soft, hard]: [u64; 2]) -> Result<()> {
    permit(Access::Processes)?;
    // SAFETY: the call only reads the limits.
    checked(unsafe { libc::setrlimit(resource as _, &libc::rlimit { rlim_cur: soft, rlim_max: hard }) }).map(drop)
}

pub fn groups() -> Result<Vec<u32>> {
    permit(Access::Processes)?;
    // SAFETY: with a size of zero the call only counts. After that, the buffer has the size that it is said to have.
    unsafe {
        let mut groups = vec![0; checked(libc::getgroups(0, std::ptr::null_mut()))? as usize];
        checked(libc::getgroups(groups.len() as i32, groups.as_mut_ptr())).map(|_| groups)
    }
}

pub fn set_groups(groups: &[u32]) -> Result<()> {
    permit(Access::Processes)?;
    // SAFETY: the pointer and the length describe `groups`.
    checked(unsafe { libc::setgroups(groups.len() as _, groups.as_ptr()) }).map(drop)
}

/// Takes on the groups that a user is in, and one more.
pub fn join_groups_of(user: &std::ffi::OsStr, group: u32) -> Result<()> {
    permit(Access::Processes)?;
    // SAFETY: the call only reads the C string.
    checked(unsafe { libc::initgroups(super::c_string(user)?.as_ptr(), group as _) }).map(drop)
}
