//! What the calls of `fs` do on a path inside the pack.
//!
//! An open packed file is a sealed file in memory, so every operation on a descriptor works on it unchanged.

use std::ffi::{OsStr, OsString};
use std::fs::{File, FileType, Metadata, Permissions};
use std::io::{Error, Result};
use std::ops::Bound;
use std::os::fd::IntoRawFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::{Item, PACK, Pack, ROOT};
use crate::system::{descriptor, platform};

/// The working directory, while it is inside the pack. The system's own stays where it was.
static WORKING_DIRECTORY: Mutex<Option<PathBuf>> = Mutex::new(None);

/// A path inside the pack, at which there may be nothing.
pub struct Place {
    pack: &'static Pack,
    path: PathBuf,
    ends_with_slash: bool,
}

fn fail<T>(number: i32) -> Result<T> {
    Err(Error::from_raw_os_error(number))
}

pub fn working_directory() -> Option<PathBuf> {
    PACK.get().and_then(|_| WORKING_DIRECTORY.lock().unwrap_or_else(PoisonError::into_inner).clone())
}

pub fn set_working_directory(path: Option<PathBuf>) {
    *WORKING_DIRECTORY.lock().unwrap_or_else(PoisonError::into_inner) = path;
}

/// The place that a path leads to, if it starts inside the pack.
pub fn place(path: &Path) -> Option<Place> {
    let pack = PACK.get().filter(|_| !path.as_os_str().is_empty())?;
    let mut whole =
        if path.starts_with(ROOT) { PathBuf::new() } else { working_directory().filter(|_| path.is_relative())? };
    for component in path.components() {
        match component {
            Component::ParentDir => _ = whole.pop(),
            Component::CurDir => {}
            other => whole.push(other),
        }
    }
    let text = path.as_os_str().as_bytes();
    Some(Place { pack, path: whole, ends_with_slash: text.ends_with(b"/") || text.ends_with(b"/.") })
}

/// Fails if a path is inside the pack, where nothing can be changed.
pub fn check_writable(path: &Path) -> Result<()> {
    if place(path).is_some() { fail(libc::EROFS) } else { Ok(()) }
}

/// The packed folder that a descriptor was opened on. Its file in memory holds its path.
pub fn open_folder(descriptor: i32) -> Option<Place> {
    let mut path = Vec::new();
    PACK.get().and_then(|_| descriptor::read(descriptor, &mut path, libc::PATH_MAX as usize, Some(0)).ok())?;
    place(Path::new(OsStr::from_bytes(&path)))
}

impl Place {
    fn item(&self) -> Result<&'static Item> {
        match self.pack.items.get(&self.path) {
            Some(item) if item.file.is_some() && self.ends_with_slash => fail(libc::ENOTDIR),
            Some(item) => Ok(item),
            None => fail(libc::ENOENT),
        }
    }

    fn folder(&self) -> Result<&Path> {
        if self.item()?.file.is_some() { fail(libc::ENOTDIR) } else { Ok(&self.path) }
    }

    fn bytes(&self) -> Result<&'static [u8]> {
        self.item()?.bytes().map_or(fail(libc::EISDIR), Ok)
    }

    fn is_executable(&self) -> Result<bool> {
        Ok(self.item()?.file.as_ref().is_none_or(|file| file.is_executable))
    }

    /// Gives a file in memory the permissions of this one, and the time of the executable.
    fn disguise(&self, file: File) -> Result<File> {
        file.set_permissions(Permissions::from_mode(if self.is_executable()? { 0o755 } else { 0o644 }))?;
        file.set_modified(platform::open_own_executable()?.metadata()?.modified()?)?;
        Ok(file)
    }

    pub fn is_file(&self) -> bool {
        self.item().is_ok_and(|item| item.file.is_some())
    }

    pub fn read(&self) -> Result<Vec<u8>> {
        self.bytes().map(<[u8]>::to_vec)
    }

    pub fn real_path(&self) -> Result<PathBuf> {
        self.item().map(|_| self.path.clone())
    }

    pub fn read_link(&self) -> Result<PathBuf> {
        self.item().and(fail(libc::EINVAL))
    }

    /// Only the system can make a Metadata, so a file borrows that of an empty one of its length, and a folder that of `/`.
    pub fn metadata(&self) -> Result<Metadata> {
        let item = self.item()?;
        let made = match (item.metadata.get(), &item.file) {
            (Some(known), _) => return Ok(known.clone()),
            (None, Some(file)) => self.disguise(platform::memory_file(&[], file.bytes.len())?)?.metadata()?,
            (None, None) => std::fs::metadata("/")?,
        };
        Ok(item.metadata.get_or_init(|| made).clone())
    }

    pub fn check_access(&self, mode: i32) -> Result<()> {
        match self.is_executable()? {
            _ if mode & libc::W_OK != 0 => fail(libc::EROFS),
            false if mode & libc::X_OK != 0 => fail(libc::EACCES),
            _ => Ok(()),
        }
    }

    pub fn open(&self, flags: i32) -> Result<i32> {
        if flags & libc::O_ACCMODE != libc::O_RDONLY || flags & (libc::O_CREAT | libc::O_TRUNC) != 0 {
            return fail(libc::EROFS);
        }
        let bytes = if flags & libc::O_DIRECTORY != 0 { self.folder()?.as_os_str().as_bytes() } else { self.bytes()? };
        Ok(self.disguise(platform::memory_file(bytes, bytes.len())?)?.into_raw_fd())
    }

    pub fn enter_directory(&self) -> Result<()> {
        self.folder().map(|folder| set_working_directory(Some(folder.to_owned())))
    }

    pub fn list_directory(&self) -> Result<Vec<OsString>> {
        let folder = self.folder()?;
        let after = self.pack.items.range::<Path, _>((Bound::Excluded(folder), Bound::Unbounded));
        let inside = after.map(|(path, _)| path).take_while(|path| path.starts_with(folder));
        Ok(inside
            .filter(|path| path.parent() == Some(folder))
            .filter_map(|path| Some(path.file_name()?.into()))
            .collect())
    }

    pub fn list_with_types(&self) -> Result<Vec<(OsString, FileType)>> {
        let folder_type = std::fs::metadata("/")?.file_type();
        let file_type = platform::open_own_executable()?.metadata()?.file_type();
        let is_file = |name: &OsString| self.pack.items[&self.path.join(name)].file.is_some();
        let with_type = |name: OsString| if is_file(&name) { (name, file_type) } else { (name, folder_type) };
        Ok(self.list_directory()?.into_iter().map(with_type).collect())
    }
}
