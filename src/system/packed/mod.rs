//! The files inside a packed executable, which appear as a read-only folder.
//!
//! `fs` asks here first, so `require`, File and Dir need to know nothing about packs.

pub mod archive;
pub(super) mod files;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::Metadata;
use std::io::{Result, Write};
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use self::archive::{Entry, Seal};

/// The folder that the packed files appear to be in.
pub const ROOT: &str = "/<pack>";

/// A pack that is started under this name is a plain interpreter. It is what `RbConfig.ruby` gives there.
pub const INTERPRETER: &str = "/<pack>/rbsub";

/// How many bytes are checked before the script starts. The files after them are checked when they are read.
const CHECKED_AT_START: usize = 8 << 20;

struct Pack {
    arguments: Vec<OsString>,
    /// Each file and folder, by its whole path.
    items: BTreeMap<PathBuf, Item>,
}

#[derive(Default)]
struct Item {
    /// A folder has none.
    file: Option<Entry<'static>>,
    checked: OnceLock<()>,
    metadata: OnceLock<Metadata>,
}

static PACK: OnceLock<Pack> = OnceLock::new();

/// If this executable is a pack, makes its files appear, and gives the arguments that start its script.
pub fn mount() -> Option<&'static [OsString]> {
    let seal = Seal::own()?;
    let executable = super::platform::open_own_executable().and_then(|file| map(&file));
    let executable = executable.unwrap_or_else(|error| refuse(&format!("cannot read itself: {error}")));
    let archive = archive::read(executable, &seal).unwrap_or_else(|problem| refuse(&format!("is damaged: {problem}")));
    let mut items: BTreeMap<PathBuf, Item> = BTreeMap::new();
    let mut total = 0;
    for entry in archive.entries {
        let path = Path::new(ROOT).join(entry.name);
        total += entry.bytes.len();
        for folder in path.ancestors().skip(1).take_while(|folder| folder.starts_with(ROOT)) {
            if items.insert(folder.to_owned(), Item::default()).is_some() {
                break;
            }
        }
        let item = Item { file: Some(entry), ..Item::default() };
        if total <= CHECKED_AT_START {
            item.bytes();
        }
        items.insert(path, item);
    }
    Some(&PACK.get_or_init(|| Pack { arguments: archive.arguments, items }).arguments)
}

pub fn is_mounted() -> bool {
    PACK.get().is_some()
}

impl Item {
    /// What a file holds. Damage ends the process, since a script could rescue an error and go on without the file.
    fn bytes(&self) -> Option<&'static [u8]> {
        let file = self.file.as_ref()?;
        self.checked.get_or_init(|| {
            if !file.is_intact() {
                refuse(&format!("is damaged: {} is not as it was packed", file.name.display()));
            }
        });
        Some(file.bytes)
    }
}

fn refuse(problem: &str) -> ! {
    let program = std::env::args_os().next().unwrap_or_default();
    _ = writeln!(std::io::stderr(), "{}: this packed program {problem}", program.display());
    super::process::exit_now(1)
}

fn map(executable: &std::fs::File) -> Result<&'static [u8]> {
    let length = executable.metadata()?.len() as usize;
    // SAFETY: the mapping is never removed, and the system lets nobody write to a program while it runs.
    unsafe {
        match libc::mmap(std::ptr::null_mut(), length, libc::PROT_READ, libc::MAP_PRIVATE, executable.as_raw_fd(), 0) {
            libc::MAP_FAILED => Err(std::io::Error::last_os_error()),
            start => Ok(std::slice::from_raw_parts(start.cast(), length)),
        }
    }
}
