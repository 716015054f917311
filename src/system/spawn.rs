//! Running other programs. The sandbox denies it.

use std::ffi::{CString, OsStr, OsString};
use std::io::{Error, Result};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use super::sandbox::{Access, permit};
use super::{c_string, checked, descriptor, fs, platform, process};

/// How far to look for open descriptors where their number has no limit.
const MOST_DESCRIPTORS: u64 = 1 << 20;

/// What one of the program's descriptors is to be.
#[derive(Clone, Copy)]
pub enum Source {
    /// A copy of one of this process's.
    Parent(i32),
    /// A copy of another of the program's, once that has been set.
    Child(i32),
    Closed,
}

#[derive(Default)]
pub struct Command {
    pub program: OsString,
    /// They start with the name that the program sees as its own.
    pub arguments: Vec<OsString>,
    pub environment: super::env::Variables,
    pub directory: Option<PathBuf>,
    pub descriptors: Vec<(i32, Source)>,
    pub closes_others: bool,
    pub group: Option<i32>,
    pub umask: Option<u32>,
    pub limits: Vec<(i32, [u64; 2])>,
}

/// Everything that needs memory, made before the fork, since after one only simple system calls are safe.
struct Prepared {
    path: CString,
    directory: Option<CString>,
    _strings: [Vec<CString>; 2],
    /// They start with a shell, for a script that has no `#!` line.
    arguments: Vec<*const libc::c_char>,
    environment: Vec<*const libc::c_char>,
    copies: Vec<i32>,
}
impl Command {
    /// Starts the program, and gives its process number. A failure to start is reported here, not by the child.
    pub fn spawn(&self) -> Result<i32> {
        descriptor::acquire(|| self.try_spawn())
    }

    fn try_spawn(&self) -> Result<i32> {
        let mut prepared = self.prepare()?;
        let [reader, low_writer] = platform::pipe(0)?;
        let writer = descriptor::control(low_writer, libc::F_DUPFD_CLOEXEC, self.first_unused());
        _ = descriptor::close(low_writer);
        let started = writer.and_then(|writer| {
            // SAFETY: the child makes only async-signal-safe calls before it runs the program or exits.
            let child = checked(unsafe { libc::fork() });
            if matches!(child, Ok(0)) {
                let Err(error) = self.become_program(&mut prepared);
                _ = descriptor::write(writer, &[error.raw_os_error().unwrap_or(libc::EINVAL) as u8]);
                process::exit_now(127);
            }
            _ = descriptor::close(writer);
            child
        });
        let mut failure = Vec::new();
        while descriptor::read(reader, &mut failure, 1, None)
            .is_err_and(|error| error.raw_os_error() == Some(libc::EINTR))
        {}
        _ = descriptor::close(reader);
        let child = started?;
        let Some(&number) = failure.first() else { return Ok(child) };
        _ = process::wait(child, 0);
        Err(Error::from_raw_os_error(number.into()))
    }

    /// Replaces this process with the program.
    pub fn exec(&self) -> Result<std::convert::Infallible> {
        self.become_program(&mut self.prepare()?)
    }

    fn first_unused(&self) -> i32 {
        self.descriptors.iter().map(|(target, _)| target.saturating_add(1)).fold(3, i32::max)
    }

    fn find_program(&self) -> Result<PathBuf> {
        if super::packed::is_mounted() && self.program == super::packed::INTERPRETER {
            return std::env::current_exe();
        } else if self.program.as_bytes().contains(&b'/') {
            return Ok(self.program.clone().into());
        }
        let own = self.environment.iter().find(|(name, _)| name == "PATH").map(|(_, value)| value.clone());
        let folders =
            own.or_else(|| super::env::get("PATH".as_ref())).unwrap_or_else(|| "/usr/local/bin:/usr/bin:/bin".into());
        let is_program = |path: &PathBuf| path.is_file() && fs::check_access(path, libc::X_OK).is_ok();
        let found = std::env::split_paths(&folders).map(|folder| folder.join(&self.program)).find(is_program);
        found.ok_or(Error::from_raw_os_error(libc::ENOENT))
    }

    fn prepare(&self) -> Result<Prepared> {
        permit(Access::Processes)?;
        let entry =
            |(name, value): &(OsString, OsString)| c_string([name, OsStr::new("="), value].join(OsStr::new("")));
        let arguments = self.arguments.iter().map(c_string).collect::<Result<Vec<_>>>()?;
        let environment = self.environment.iter().map(entry).collect::<Result<Vec<_>>>()?;
        let pointers = |strings: &[CString]| {
            strings.iter().map(|text| text.as_ptr()).chain([std::ptr::null()]).collect::<Vec<_>>()
        };
        Ok(Prepared {
            path: c_string(self.find_program()?)?,
            directory: self.directory.as_deref().map(c_string).transpose()?,
            arguments: [vec![c"sh".as_ptr()], pointers(&arguments), vec![std::ptr::null()]].concat(),
            environment: pointers(&environment),
            _strings: [arguments, environment],
            copies: vec![-1; self.descriptors.len()],
        })
    }

    fn arrange_descriptors(&self, copies: &mut [i32]) -> Result<()> {
        if self.closes_others && !platform::close_all_on_exec(3) {
            let [allowed, _] = process::limits(libc::RLIMIT_NOFILE as _)?;
            (3..allowed.min(MOST_DESCRIPTORS) as i32).for_each(|other| _ = descriptor::set_close_on_exec(other, true));
        }
        // Every source is copied out of the way first, since it may also be a target.
        for ((_, source), copy) in self.descriptors.iter().zip(&mut *copies) {
            if let Source::Parent(source) = *source {
                *copy = descriptor::control(source, libc::F_DUPFD_CLOEXEC, self.first_unused())?;
            }
        }
        for (&(target, _), &copy) in self.descriptors.iter().zip(&*copies).filter(|(_, copy)| **copy >= 0) {
            descriptor::duplicate_onto(copy, target)?;
        }
        for &(target, source) in &self.descriptors {
            match source {
                Source::Child(source) => descriptor::duplicate_onto(source, target)?,
                Source::Closed => _ = descriptor::close(target),
                Source::Parent(_) => {}
            }
        }
        // Programs expect their standard streams to block.
        (0..=2).for_each(|stream| _ = descriptor::set_nonblocking(stream, false));
        Ok(())
    }

    fn become_program(&self, prepared: &mut Prepared) -> Result<std::convert::Infallible> {
        self.group.map(|group| process::set_group(0, group)).transpose()?;
        self.umask.map(fs::swap_umask).transpose()?;
        self.limits.iter().try_for_each(|&(resource, limits)| process::set_limits(resource, limits))?;
        self.arrange_descriptors(&mut prepared.copies)?;
        // SAFETY: every string is a C string and every list ends with a null pointer. `prepared` keeps them alive.
        unsafe {
            prepared.directory.as_ref().map(|directory| checked(libc::chdir(directory.as_ptr()))).transpose()?;
            let on_broken_pipe = libc::signal(libc::SIGPIPE, libc::SIG_DFL);
            libc::execve(prepared.path.as_ptr(), prepared.arguments[1..].as_ptr(), prepared.environment.as_ptr());
            let error = Error::last_os_error();
            if error.raw_os_error() == Some(libc::ENOEXEC) {
                prepared.arguments[1] = prepared.path.as_ptr();
                libc::execve(c"/bin/sh".as_ptr(), prepared.arguments.as_ptr(), prepared.environment.as_ptr());
            }
            libc::signal(libc::SIGPIPE, on_broken_pipe);
            Err(error)
        }
    }
}
