//! What differs between operating systems, apart from sockets. Each has a file, and all of them offer the same items.

#[cfg(target_os = "linux")]
mod linux;
#[cfg(target_os = "macos")]
mod macos;

#[cfg(target_os = "linux")]
pub(super) use self::linux::*;
#[cfg(target_os = "macos")]
pub(super) use self::macos::*;

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
compile_error!("rbsub runs on Linux and macOS. Another system needs a file in src/system/platform.");
