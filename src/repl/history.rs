//! Where the REPL keeps its history.
//!
//! The file is `rbsub/history` under the XDG state folder: a first line `#V2`, then one entry a line, with newlines and
//! backslashes escaped. Each entry is appended as it is made, under a lock, so two REPLs at once lose nothing. If the
//! file cannot be written, the history lasts only as long as the REPL.

use std::path::PathBuf;

use crate::system;

pub const MAX_ENTRIES: usize = 10_000;

/// The history file, whose folder exists if it can be made to.
pub fn path() -> Option<PathBuf> {
    let folder = |name: &str| system::env::get(name.as_ref()).map(PathBuf::from).filter(|folder| folder.is_absolute());
    let folder = folder("XDG_STATE_HOME").or_else(|| Some(folder("HOME")?.join(".local/state")))?.join("rbsub");
    std::fs::create_dir_all(&folder).ok().map(|()| folder.join("history"))
}
