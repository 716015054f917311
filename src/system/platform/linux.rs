//! Linux.

use std::ffi::{CStr, c_char};
use std::io::Result;
use std::time::Duration;

use crate::system::checked;
use crate::system::descriptor::Watch;
use crate::system::numbers::{Table, named_numbers};

pub const PROCESSOR: &str = std::env::consts::ARCH;
pub const SYSTEM: &str = "linux";
pub const SIGNAL_COUNT: usize = 65;

pub const ERRORS: Table = named_numbers!("":
    ECHRNG EL2NSYNC EL3HLT EL3RST ELNRNG EUNATCH ENOCSI EL2HLT EBADE EBADR EXFULL ENOANO EBADRQC EBADSLT EDEADLOCK EBFONT
    ENONET ENOPKG EADV ESRMNT ECOMM EDOTDOT ENOTUNIQ EBADFD EREMCHG ELIBACC ELIBBAD ELIBSCN ELIBMAX ELIBEXEC ERESTART
    ESTRPIPE EUCLEAN ENOTNAM ENAVAIL EISNAM EREMOTEIO ENOMEDIUM EMEDIUMTYPE ENOKEY EKEYEXPIRED EKEYREVOKED EKEYREJECTED
    ERFKILL EHWPOISON
);
pub const SIGNALS: Table = named_numbers!("SIG": SIGPOLL SIGPWR);
pub const RESOURCES: Table =
    named_numbers!("": RLIMIT_MSGQUEUE RLIMIT_NICE RLIMIT_RTPRIO RLIMIT_RTTIME RLIMIT_SIGPENDING);
pub const CLOCKS: Table = named_numbers!("":
    CLOCK_REALTIME_COARSE CLOCK_MONOTONIC_COARSE CLOCK_BOOTTIME CLOCK_TAI CLOCK_REALTIME_ALARM CLOCK_BOOTTIME_ALARM
);
pub const OPEN_FLAGS: Table = named_numbers!("O_": O_RSYNC O_DIRECT O_NOATIME O_TMPFILE);
pub const CONTROL_COMMANDS: Table = named_numbers!("": F_GETPIPE_SZ F_SETPIPE_SZ);

pub fn opens_nameless_file(flags: i32) -> bool {
    flags & libc::O_TMPFILE == libc::O_TMPFILE
}

pub fn errno_address() -> *mut i32 {
    // SAFETY: the call takes nothing.
    unsafe { libc::__errno_location() }
}

pub fn pipe(flags: i32) -> Result<[i32; 2]> {
    let mut ends = [0; 2];
    // SAFETY: `ends` has room for the two descriptors.
    checked(unsafe { libc::pipe2(ends.as_mut_ptr(), libc::O_CLOEXEC | flags) }).map(|_| ends)
}

pub fn poll(watches: &mut [Watch], timeout: Option<Duration>) -> bool {
    let timeout = timeout.map(|time| libc::timespec { tv_sec: time.as_secs() as _, tv_nsec: time.subsec_nanos() as _ });
    let timeout = timeout.as_ref().map_or(std::ptr::null(), std::ptr::from_ref);
    // SAFETY: the pointer and the length describe `watches`, and the other pointers are valid or null.
    unsafe { libc::ppoll(watches.as_mut_ptr(), watches.len() as libc::nfds_t, timeout, std::ptr::null()) > 0 }
}

/// `tee` takes nothing out of the FIFO. It gives zero for an empty one with no writer, and fails if there is a writer.
pub fn has_silent_writer(fifo: i32) -> bool {
    let Ok([reader, writer]) = pipe(0) else { return false };
    // SAFETY: the calls take only numbers.
    unsafe {
        let copied = libc::tee(fifo, writer, 1, libc::SPLICE_F_NONBLOCK);
        libc::close(reader);
        libc::close(writer);
        copied != 0
    }
}

/// Says whether it could be done at once. Kernels before 5.11 cannot.
pub fn close_all_on_exec(first: i32) -> bool {
    // SAFETY: the call takes only numbers.
    unsafe { libc::syscall(libc::SYS_close_range, first, u32::MAX, libc::CLOSE_RANGE_CLOEXEC) == 0 }
}

pub fn set_user_ids(real: u32, effective: u32) -> Result<()> {
    // SAFETY: the call takes only numbers.
    checked(unsafe { libc::setresuid(real, effective, u32::MAX) }).map(drop)
}

pub fn set_group_ids(real: u32, effective: u32) -> Result<()> {
    // SAFETY: the call takes only numbers.
    checked(unsafe { libc::setresgid(real, effective, u32::MAX) }).map(drop)
}

/// Sets the short name that `top` shows.
pub fn set_short_name(name: &CStr) {
    // SAFETY: this request only reads the C string.
    unsafe { libc::prctl(libc::PR_SET_NAME, name.as_ptr()) };
}

/// The text of the first argument, and the list of environment variables.
pub fn start_up_strings() -> (*mut c_char, *mut *mut c_char) {
    unsafe extern "C" {
        static program_invocation_name: *mut c_char;
        static environ: *mut *mut c_char;
    }
    // SAFETY: the C library sets both before `main`.
    unsafe { (program_invocation_name, environ) }
}

pub fn resident_bytes() -> Option<usize> {
    let sizes = std::fs::read_to_string("/proc/self/statm").ok()?;
    Some(sizes.split(' ').nth(1)?.parse::<usize>().ok()? * page_size())
}

/// The unit of `ru_maxrss`.
pub const PEAK_SIZE_UNIT: usize = 1024;

pub fn ask_for_huge_pages(block: *mut u8, size: usize) {
    let lead = block.addr() % page_size();
    // SAFETY: the advice changes no contents, so it may cover any pages.
    unsafe { libc::madvise(block.wrapping_sub(lead).cast(), lead + size, libc::MADV_HUGEPAGE) };
}

fn page_size() -> usize {
    // SAFETY: the call takes only a number.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as usize }
}

/// The file that this process was started from, even if it has been renamed or replaced since.
pub fn open_own_executable() -> Result<std::fs::File> {
    std::fs::File::open("/proc/self/exe")
}

/// A file with no name that cannot be changed. It has `bytes`, and then zeros up to `length`.
pub fn memory_file(bytes: &[u8], length: usize) -> Result<std::fs::File> {
    use rustix::fs::{MemfdFlags, SealFlags, fcntl_add_seals, memfd_create};
    let file = std::fs::File::from(memfd_create(c"packed", MemfdFlags::CLOEXEC | MemfdFlags::ALLOW_SEALING)?);
    std::os::unix::fs::FileExt::write_all_at(&file, bytes, 0)?;
    file.set_len(length as u64)?;
    fcntl_add_seals(&file, SealFlags::WRITE | SealFlags::GROW | SealFlags::SHRINK)?;
    Ok(file)
}

/// Flags for mapping a stack. Linux does not count one that is marked so against the limit on data.
pub const STACK_MAPPING: i32 = libc::MAP_STACK | libc::MAP_GROWSDOWN | libc::MAP_NORESERVE;
