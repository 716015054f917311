//! The title that `ps` shows for this process, which the system reads from where the command line was put.

use std::cell::Cell;
use std::ffi::{CStr, OsStr, c_char};
use std::io::Result;

use super::sandbox::{Access, permit};
use super::{c_string, platform};

#[derive(Clone, Copy)]
enum Room {
    /// The command line belongs to a program that embeds the interpreter.
    Forbidden,
    Unclaimed,
    Claimed(*mut u8, usize),
}

thread_local! {
    static ROOM: Cell<Room> = const { Cell::new(Room::Forbidden) };
}

/// Lets this thread write over the command line. Call it once that has been read for the last time, and only in a
/// process whose other threads never use the environment.
pub fn allow() {
    ROOM.set(Room::Unclaimed);
}

pub fn is_allowed() -> bool {
    !matches!(ROOM.get(), Room::Forbidden)
}

pub fn set(title: &OsStr) -> Result<()> {
    permit(Access::Processes)?;
    let title = c_string(title)?;
    platform::set_short_name(&title);
    if let Room::Unclaimed = ROOM.get() {
        ROOM.set(claim());
    }
    if let Room::Claimed(start, length) = ROOM.get() {
        // SAFETY: nothing else uses these bytes since they were claimed.
        let room = unsafe { std::slice::from_raw_parts_mut(start, length) };
        let shown = title.count_bytes().min(length - 1);
        room[..shown].copy_from_slice(&title.as_bytes()[..shown]);
        // The system looks past the arguments only as far as the first zero, and only if the title runs on that far.
        room[shown..].fill(0);
    }
    Ok(())
}

/// Finds the arguments, and moves away the environment variables that follow them to make more room.
fn claim() -> Room {
    let (start, mut variable) = platform::start_up_strings();
    let mut end = start;
    // SAFETY: a pointer is only read where the string before it has proved to be the expected one, so it is still among
    // the C strings that the system laid side by side. The list of variables ends with a null pointer.
    unsafe {
        let after = |text: *mut c_char| text.add(CStr::from_ptr(text).count_bytes() + 1);
        for argument in std::env::args_os() {
            if end.is_null() || CStr::from_ptr(end).to_bytes() != argument.as_encoded_bytes() {
                return Room::Forbidden;
            }
            end = after(end);
        }
        while !variable.is_null() && *variable == end {
            *variable = CStr::from_ptr(end).to_owned().into_raw();
            end = after(end);
            variable = variable.add(1);
        }
    }
    if end == start { Room::Forbidden } else { Room::Claimed(start.cast(), end.addr() - start.addr()) }
}
