//! Clocks, the local time zone, and the timer that shares time between threads. The sandbox allows them all.

use std::cell::{Cell, RefCell};
use std::ffi::OsString;
use std::io::Result;
use std::path::PathBuf;
use std::time::Duration;

use jiff::tz::TimeZone;

use super::checked;

thread_local! {
    /// How often the environment had changed when TZ was last read.
    static CHECKED_AT: Cell<Option<u64>> = const { Cell::new(None) };
    /// The local zone, and the value of TZ that it was found for.
    static ZONE: RefCell<Option<(Option<OsString>, TimeZone)>> = const { RefCell::new(None) };
}

fn nanoseconds(clock: i32, query: unsafe extern "C" fn(libc::clockid_t, *mut libc::timespec) -> i32) -> Result<i128> {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: both queries only write to `time`.
    checked(unsafe { query(clock as libc::clockid_t, &raw mut time) })?;
    Ok(i128::from(time.tv_sec) * 1_000_000_000 + i128::from(time.tv_nsec))
}

/// A clock's reading in nanoseconds.
pub fn read(clock: i32) -> Result<i128> {
    nanoseconds(clock, libc::clock_gettime)
}

pub fn resolution(clock: i32) -> Result<i128> {
    nanoseconds(clock, libc::clock_getres)
}

/// Nanoseconds since 1970.
pub fn now() -> i128 {
    read(libc::CLOCK_REALTIME as _).unwrap_or_default()
}

/// The seconds of user and system time that this process has used, and then those of its finished children.
pub fn processor_times() -> [f64; 4] {
    let [own, children] = [libc::RUSAGE_SELF, libc::RUSAGE_CHILDREN].map(|who| {
        // SAFETY: `rusage` is plain data, which `getrusage` only writes to.
        unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            libc::getrusage(who, &raw mut usage);
            usage
        }
    });
    [own.ru_utime, own.ru_stime, children.ru_utime, children.ru_stime]
        .map(|time| time.tv_sec as f64 + time.tv_usec as f64 / 1e6)
}

/// The zone that TZ names, or else the machine's.
pub fn local_zone() -> TimeZone {
    let changes = Some(super::env::changes());
    if CHECKED_AT.replace(changes) == changes
        && let Some(zone) = ZONE.with_borrow(|cached| cached.as_ref().map(|(_, zone)| zone.clone()))
    {
        return zone;
    }
    let setting = super::env::lookup("TZ".as_ref());
    let known = ZONE.with_borrow(|cached| cached.as_ref().filter(|cached| cached.0 == setting).map(|it| it.1.clone()));
    known.unwrap_or_else(|| {
        let name = setting.as_ref().map_or("/etc/localtime", |name| name.to_str().unwrap_or_default());
        let zone = find_zone(name).unwrap_or(TimeZone::UTC);
        ZONE.set(Some((setting, zone.clone())));
        zone
    })
}

/// Reads the one file that is needed, which is much quicker than indexing the whole database.
fn find_zone(name: &str) -> Option<TimeZone> {
    let name = name.strip_prefix(':').unwrap_or(name);
    let folder = super::env::lookup("TZDIR".as_ref()).filter(|folder| !folder.is_empty());
    let path = PathBuf::from(folder.unwrap_or_else(|| "/usr/share/zoneinfo".into())).join(name);
    let data = super::descriptor::acquire(|| std::fs::read(&path)).ok();
    let from_rule = || TimeZone::posix(name).or_else(|_| TimeZone::posix(&format!("{name},M3.2.0,M11.1.0"))).ok();
    data.and_then(|data| TimeZone::tzif(name, &data).ok()).or_else(from_rule)
}

/// Calls `tick` on a thread of its own after each `period`, until it gives false.
pub fn start_ticker(period: Duration, mut tick: impl FnMut() -> bool + Send + 'static) -> Result<()> {
    let run = move || {
        super::signal::block_all();
        std::thread::sleep(period);
        while tick() {
            std::thread::sleep(period);
        }
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(run).map(drop)
}
