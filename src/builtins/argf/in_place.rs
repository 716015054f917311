//! In-place editing. Output goes to a new file beside the original, which it replaces only once all of it is written.

use std::ffi::OsStr;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;

use crate::builtins::errno::OrRaise;
use crate::builtins::file::FilePath;
use crate::builtins::io::mode::Access;
use crate::builtins::io::{Io, open, variables};
use crate::runtime::prelude::*;
use crate::system::{clock, descriptor, fs, numbers, process};

pub struct Edit {
    pub output: Io,
    draft: PathBuf,
    original: PathBuf,
    backup: Option<PathBuf>,
    previous_stdout: Value,
    /// A forked child must leave the files to its parent.
    owner: i32,
}
impl Edit {
    /// Starts an edit, and makes it `$stdout`. Unless `extension` is empty, the original is kept under a name with it.
    pub fn start(path: &FilePath, extension: &OsStr) -> Result<Edit> {
        let original = std::path::Path::new(&fs::current_directory().or_raise()?).join(&**path);
        let draft = original.with_file_name(format!(".rbsub-{}-{}", process::id(), clock::now()));
        let attributes = fs::metadata(&original).or_raise_at("", path)?;
        let number =
            fs::open(&draft, numbers::O_WRONLY | numbers::O_CREAT | numbers::O_EXCL | numbers::O_CLOEXEC, 0o600)
                .or_raise_at("", path)?;
        // Only the superuser can give a file away, and some file systems have no permissions.
        _ = descriptor::set_owner(number, attributes.uid(), attributes.gid());
        _ = descriptor::set_mode(number, attributes.mode());
        let output = Io::owning(&Builtin::File.module(), number, Access::WRITE);
        output.path.replace(Some(path.text.copy()));
        let backup = (!extension.is_empty()).then(|| [original.as_os_str(), extension].join(OsStr::new("")).into());
        let edit = Edit { output, draft, original, backup, previous_stdout: variables::stdout(), owner: process::id() };
        variables::set_stdout((&edit.output).into()).map(|()| edit)
    }

    /// Puts the new file in place, if the edit `is_complete` and all of it was written. Otherwise it is removed.
    pub fn finish(self, is_complete: bool) -> Result<()> {
        if self.owner != process::id() {
            return Ok(());
        }
        variables::set_stdout(self.previous_stdout.clone())?;
        let result = open::close(&self.output).and_then(|()| {
            if is_complete && !self.output.has_lost_output.get() {
                self.replace_original().or_raise_at("", &self.original.display())
            } else {
                Ok(())
            }
        });
        _ = fs::remove_file(&self.draft);
        result
    }

    fn replace_original(&self) -> std::io::Result<()> {
        if let Some(backup) = &self.backup {
            _ = fs::remove_file(backup);
            fs::hard_link(&self.original, backup).or_else(|_| fs::rename(&self.original, backup))?;
        }
        fs::rename(&self.draft, &self.original)
    }
}
