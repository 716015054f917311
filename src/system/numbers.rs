//! The system's numbers for errors, signals, flags and resources. Only names that every system has are constants here.
//! The tables also have those of this system alone.

pub use libc::{
    BRKINT, EACCES, EAGAIN, ECHO, ECHOE, ECHOK, ECHONL, EINTR, EINVAL, ENOENT, ENXIO, EPIPE, ERANGE, EWOULDBLOCK,
    F_GETFD, FD_CLOEXEC, ICANON, ICRNL, IEXTEN, IGNBRK, IGNCR, INLCR, ISIG, ISTRIP, IXON, LOCK_NB, LOCK_UN, O_ACCMODE,
    O_APPEND, O_CLOEXEC, O_CREAT, O_DIRECTORY, O_EXCL, O_NONBLOCK, O_RDONLY, O_RDWR, O_TRUNC, O_WRONLY, OPOST, POLLERR,
    POLLHUP, POLLIN, POLLOUT, POLLPRI, R_OK, RLIM_INFINITY, SEEK_CUR, SEEK_DATA, SEEK_END, SEEK_HOLE, SEEK_SET,
    SIGALRM, SIGBUS, SIGCHLD, SIGFPE, SIGHUP, SIGILL, SIGINT, SIGPIPE, SIGQUIT, SIGSEGV, SIGTERM, SIGUSR1, SIGUSR2,
    SIGVTALRM, TCIFLUSH, TCIOFLUSH, TCOFLUSH, VMIN, VTIME, W_OK, WCOREDUMP, WEXITSTATUS, WIFEXITED, WIFSIGNALED,
    WIFSTOPPED, WNOHANG, WSTOPSIG, WTERMSIG, X_OK,
};

use super::platform;

/// Names and their numbers.
pub type Table = &'static [(&'static str, i32)];

/// A table of the names and values of C constants, each name without the `prefix`.
macro_rules! named_numbers {
    ($prefix:literal: $($name:ident)*) => { &[$((stringify!($name).split_at($prefix.len()).1, libc::$name as i32)),*] };
}
pub(crate) use named_numbers;

/// The bits of a file's mode. POSIX fixes their values, though the size of their type differs.
pub mod mode {
    pub const TYPE: u32 = 0o170000;
    pub const SOCKET: u32 = 0o140000;
    pub const LINK: u32 = 0o120000;
    pub const FILE: u32 = 0o100000;
    pub const BLOCK_DEVICE: u32 = 0o060000;
    pub const DIRECTORY: u32 = 0o040000;
    pub const CHARACTER_DEVICE: u32 = 0o020000;
    pub const FIFO: u32 = 0o010000;
    pub const SET_USER: u32 = 0o4000;
    pub const SET_GROUP: u32 = 0o2000;
    pub const STICKY: u32 = 0o1000;
}

fn joined(common: Table, own: Table) -> impl Iterator<Item = (&'static str, i32)> {
    common.iter().chain(own).copied()
}

/// Of two names for one error, the usual one comes first.
pub fn errors() -> impl Iterator<Item = (&'static str, i32)> {
    const COMMON: Table = named_numbers!("":
        EPERM ENOENT ESRCH EINTR EIO ENXIO E2BIG ENOEXEC EBADF ECHILD EAGAIN ENOMEM EACCES EFAULT ENOTBLK EBUSY EEXIST
        EXDEV ENODEV ENOTDIR EISDIR EINVAL ENFILE EMFILE ENOTTY ETXTBSY EFBIG ENOSPC ESPIPE EROFS EMLINK EPIPE EDOM ERANGE
        EDEADLK ENAMETOOLONG ENOLCK ENOSYS ENOTEMPTY ELOOP EWOULDBLOCK ENOMSG EIDRM ENOSTR ENODATA ETIME ENOSR EREMOTE
        ENOLINK EPROTO EMULTIHOP EBADMSG EOVERFLOW EILSEQ EUSERS ENOTSOCK EDESTADDRREQ EMSGSIZE EPROTOTYPE ENOPROTOOPT
        EPROTONOSUPPORT ESOCKTNOSUPPORT EOPNOTSUPP ENOTSUP EPFNOSUPPORT EAFNOSUPPORT EADDRINUSE EADDRNOTAVAIL ENETDOWN
        ENETUNREACH ENETRESET ECONNABORTED ECONNRESET ENOBUFS EISCONN ENOTCONN ESHUTDOWN ETOOMANYREFS ETIMEDOUT
        ECONNREFUSED EHOSTDOWN EHOSTUNREACH EALREADY EINPROGRESS ESTALE EDQUOT ECANCELED EOWNERDEAD ENOTRECOVERABLE
    );
    joined(COMMON, platform::ERRORS)
}

/// The errors that only some systems have.
pub const RARE_ERRORS: &str = "EADV EAUTH EBADARCH EBADE EBADEXEC EBADFD EBADMACHO EBADR EBADRPC EBADRQC EBADSLT EBFONT \
    ECAPMODE ECHRNG ECOMM EDEADLOCK EDEVERR EDOOFUS EDOTDOT EFTYPE EHWPOISON EIPSEC EISNAM EKEYEXPIRED EKEYREJECTED \
    EKEYREVOKED EL2HLT EL2NSYNC EL3HLT EL3RST ELAST ELIBACC ELIBBAD ELIBEXEC ELIBMAX ELIBSCN ELNRNG EMEDIUMTYPE ENAVAIL \
    ENEEDAUTH ENOANO ENOATTR ENOCSI ENOKEY ENOMEDIUM ENONET ENOPKG ENOPOLICY ENOTCAPABLE ENOTNAM ENOTUNIQ EPROCLIM \
    EPROCUNAVAIL EPROGMISMATCH EPROGUNAVAIL EPWROFF EQFULL EREMCHG EREMOTEIO ERESTART ERFKILL ERPCMISMATCH ESHLIBVERS \
    ESRMNT ESTRPIPE EUCLEAN EUNATCH EXFULL";

pub fn signals() -> impl Iterator<Item = (&'static str, i32)> {
    const COMMON: Table = named_numbers!("SIG":
        SIGHUP SIGINT SIGQUIT SIGILL SIGTRAP SIGABRT SIGIOT SIGBUS SIGFPE SIGKILL SIGUSR1 SIGSEGV SIGUSR2 SIGPIPE SIGALRM
        SIGTERM SIGCHLD SIGCONT SIGSTOP SIGTSTP SIGTTIN SIGTTOU SIGURG SIGXCPU SIGXFSZ SIGVTALRM SIGPROF SIGWINCH SIGIO
        SIGSYS
    );
    joined(COMMON, platform::SIGNALS)
}

pub fn resources() -> impl Iterator<Item = (&'static str, i32)> {
    const COMMON: Table = named_numbers!("":
        RLIMIT_AS RLIMIT_CORE RLIMIT_CPU RLIMIT_DATA RLIMIT_FSIZE RLIMIT_MEMLOCK RLIMIT_NOFILE RLIMIT_NPROC RLIMIT_RSS
        RLIMIT_STACK
    );
    joined(COMMON, platform::RESOURCES)
}

pub fn clocks() -> impl Iterator<Item = (&'static str, i32)> {
    const COMMON: Table = named_numbers!("":
        CLOCK_REALTIME CLOCK_MONOTONIC CLOCK_PROCESS_CPUTIME_ID CLOCK_THREAD_CPUTIME_ID CLOCK_MONOTONIC_RAW
    );
    joined(COMMON, platform::CLOCKS)
}

/// The flags of `open` and `flock`, by the names that File has for them.
pub fn file_flags() -> impl Iterator<Item = (&'static str, i32)> {
    const COMMON: Table = named_numbers!("O_":
        O_RDONLY O_WRONLY O_RDWR O_APPEND O_CREAT O_EXCL O_NONBLOCK O_TRUNC O_NOCTTY O_SYNC O_DSYNC O_NOFOLLOW
    );
    const LOCKS: Table = named_numbers!("": LOCK_SH LOCK_EX LOCK_UN LOCK_NB);
    joined(COMMON, platform::OPEN_FLAGS).chain(LOCKS.iter().copied())
}

/// The commands of `fcntl` that take a number.
pub fn control_commands() -> impl Iterator<Item = (&'static str, i32)> {
    const COMMON: Table = named_numbers!("": F_DUPFD F_DUPFD_CLOEXEC F_GETFD F_SETFD F_GETFL F_SETFL);
    joined(COMMON, platform::CONTROL_COMMANDS)
}

pub const CONTROL_FLAGS: Table = named_numbers!("":
    FD_CLOEXEC O_RDONLY O_WRONLY O_RDWR O_ACCMODE O_CREAT O_EXCL O_NOCTTY O_TRUNC O_APPEND O_NONBLOCK O_NDELAY
);
pub const SEEK_ORIGINS: Table = named_numbers!("": SEEK_SET SEEK_CUR SEEK_END SEEK_DATA SEEK_HOLE);
pub const PROCESS_FLAGS: Table = named_numbers!("": WNOHANG WUNTRACED PRIO_PROCESS PRIO_PGRP PRIO_USER);

/// What `sysconf` can be asked.
pub const SETTINGS: Table = named_numbers!("_":
    _SC_ARG_MAX _SC_CHILD_MAX _SC_CLK_TCK _SC_NGROUPS_MAX _SC_OPEN_MAX _SC_STREAM_MAX _SC_TZNAME_MAX _SC_VERSION
    _SC_PAGESIZE _SC_PAGE_SIZE _SC_LINE_MAX _SC_RE_DUP_MAX _SC_IOV_MAX _SC_LOGIN_NAME_MAX _SC_TTY_NAME_MAX
    _SC_NPROCESSORS_CONF _SC_NPROCESSORS_ONLN _SC_PHYS_PAGES _SC_SYMLOOP_MAX _SC_HOST_NAME_MAX
);
