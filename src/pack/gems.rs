//! The gems of a pack. stdlib/rubygems/packing.rb chooses them.

use std::path::{Path, PathBuf};

use super::fail;
use crate::builtins::loading::gems::ask;
use crate::builtins::loading::left_out;
use crate::builtins::loading::search::{is_provided, path_of, string_of};
use crate::runtime::prelude::*;

/// The file that tells `Gem` and `Bundler` what is in a pack.
pub const MANIFEST: &str = "manifest";

pub struct Gems(Value);

/// Makes a missing gem or a stale lock end the command with its message alone.
fn plainly(result: Result) -> Result {
    result.or_else(|unwind| {
        let error = unwind.rescue(Builtin::StandardError).or_else(|unwind| unwind.rescue(Builtin::LoadError))?;
        fail(error.send(sym!("message"), &[])?.to_str()?)
    })
}

fn paths(list: &Value) -> Vec<PathBuf> {
    list.cast::<Array>()
        .iter()
        .flat_map(|list| list.to_vec())
        .filter_map(|path| path.cast::<Str>().map(path_of))
        .collect()
}

impl Gems {
    /// Starts with the locked gems of the project that a script is in, if it is in one.
    pub fn for_script(script: &Path) -> Result<Gems> {
        plainly(ask(sym!("start_packing"), &[string_of(script).into()])).map(Gems)
    }

    fn call(&self, method: Sym, values: &[Value]) -> Result {
        plainly(self.0.send(method, values))
    }

    /// Adds the gem that has a feature, and gives the feature's file. Only a locked gem comes before an embedded library.
    pub fn provide(&self, feature: &Path) -> Result<Option<PathBuf>> {
        let method = if is_provided(feature) {
            sym!("add_locked_feature")
        } else if left_out::can_run(feature) {
            sym!("add_default_feature")
        } else {
            sym!("add_feature")
        };
        self.file_for(method, feature)
    }

    /// The file for a feature that a gem requires. A gem declares what it needs, except for Ruby's own libraries.
    pub fn provide_to_gem(&self, feature: &Path) -> Result<Option<PathBuf>> {
        if left_out::can_run(feature) { self.provide(feature) } else { self.file_for(sym!("packed_file"), feature) }
    }

    fn file_for(&self, method: Sym, feature: &Path) -> Result<Option<PathBuf>> {
        Ok(self.call(method, &[string_of(feature).into()])?.cast::<Str>().map(path_of))
    }

    /// Adds the gem that the arguments of a call of `gem` choose.
    pub fn add(&self, words: &[PathBuf]) -> Result<()> {
        self.call(sym!("add_named"), &words.iter().map(|word| string_of(word).into()).collect::<Vec<_>>()).map(drop)
    }

    /// The script's name in the pack, if it is a file of an installed gem.
    pub fn script_in_gem(&self) -> Result<Option<PathBuf>> {
        Ok(self.call(sym!("script_in_gem"), &[])?.cast::<Str>().map(path_of))
    }

    /// The main files and the executables of the gems so far.
    pub fn entry_files(&self) -> Result<Vec<PathBuf>> {
        Ok(paths(&self.call(sym!("entry_files"), &[])?))
    }

    /// The files of the path gems, which keep their places among the project's own.
    pub fn project_files(&self) -> Result<Vec<PathBuf>> {
        Ok(paths(&self.call(sym!("project_files"), &[])?))
    }

    /// The files of the installed gems: the name of each in the pack, and where it is now.
    pub fn files(&self) -> Result<Vec<(PathBuf, PathBuf)>> {
        let names_and_sources = paths(&self.call(sym!("files"), &[])?.send(sym!("flatten"), &[])?);
        Ok(names_and_sources.as_chunks().0.iter().map(|[name, source]| (name.clone(), source.clone())).collect())
    }

    /// The folders of the gems that go on the pack's load path. `root` is the folder that the project's files are under.
    pub fn load_path(&self, root: &Path) -> Result<Vec<PathBuf>> {
        Ok(paths(&self.call(sym!("load_path"), &[string_of(root).into()])?))
    }

    pub fn manifest(&self, root: &Path) -> Result<Vec<u8>> {
        Ok(self.call(sym!("manifest"), &[string_of(root).into()])?.to_str()?.to_vec())
    }
}
