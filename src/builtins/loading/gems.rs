//! Installed gems, which are searched only when a `require` would otherwise fail. stdlib/rubygems.rb does the work.

use std::path::{Path, PathBuf};

use super::search::{self, Found, string_of};
use crate::builtins::module::constants::const_get;
use crate::runtime::prelude::*;
use crate::system;

/// Calls a method of `Gem`, which loads it. A script may have put something else under that name.
pub fn ask(method: Sym, values: &[Value]) -> Result {
    let gem = Value::from(const_get(&Builtin::Object.module(), &"Gem".into(), None)?);
    Ok(gem.try_send(method, values)?.unwrap_or_default())
}

/// Finds a feature in a gem, and puts that gem on the load path.
pub fn find(feature: &Path) -> Result<Option<Found>> {
    let is_found = feature.is_relative() && ask(sym!("try_activate"), &[string_of(feature).into()])?.is_truthy();
    if is_found {
        return search::find(feature);
    }
    // A default gem's files are among its Ruby's own libraries, which must not go on the load path with it.
    let file = super::left_out::can_run(feature).then(|| ask(sym!("default_file"), &[string_of(feature).into()]));
    Ok(file.transpose()?.and_then(|file| file.cast::<Str>().map(search::path_of)).map(Found::File))
}

/// Puts a gem on the load path, and says whether it was not there before.
pub fn activate(name: Str, requirements: &[Value]) -> Result<bool> {
    Ok(ask(sym!("activate_by_name"), &[&[name.into()], requirements].concat())?.is_truthy())
}

/// Finds the script that `-S` names, and prepares for running it.
pub fn executable(name: &Path) -> Result<Option<PathBuf>> {
    Ok(ask(sym!("prepare_executable"), &[string_of(name).into()])?.cast::<Str>().map(search::path_of))
}

fn holds(folder: &Path, file: &Path) -> bool {
    system::fs::is_file(&folder.join(file)).unwrap_or(false)
}

/// Whether a missing `library` is one that a C extension on the load path would supply.
pub fn has_extension(load_path: &[PathBuf], library: &Path) -> bool {
    load_path.iter().any(|folder| holds(folder, library)) || holds(Path::new(""), library)
}

/// What the installed gems have to say about a feature that is missing, such as that it is the C extension of one.
pub fn explanation(feature: &Str) -> Option<String> {
    let answer = ask(sym!("explain_missing"), &[feature.into()]).map_err(Unwind::pause).ok()?;
    answer.cast::<Str>().map(Str::to_string)
}

/// Whether a file in this folder of the load path is a part of the real RubyGems or Bundler. They cannot run here, but
/// `bundle exec` puts Bundler on the load path, and Debian keeps RubyGems in one folder with other gems.
pub fn is_original(folder: &Path, file: &Path) -> bool {
    let library = file.iter().next().and_then(|first| Path::new(first).file_stem()?.to_str());
    match library {
        Some("bundler") => holds(folder, Path::new("bundler/rubygems_integration.rb")),
        Some("rubygems") => holds(folder, Path::new("rubygems/core_ext/kernel_require.rb")),
        _ => false,
    }
}

/// The embedded `bundler/setup`, if this is the whole path of the real one, which `bundle exec` puts in RUBYOPT.
pub fn replacement(path: &Path) -> Option<Found> {
    let setup = Path::new("bundler/setup.rb");
    let folder = path.ancestors().nth(2).filter(|_| path.ends_with(setup))?;
    search::embedded(setup).filter(|_| is_original(folder, setup))
}
