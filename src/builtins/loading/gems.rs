//! Installed gems, which are searched only when a `require` would otherwise fail. stdlib/rubygems.rb does the work.

use std::path::{Path, PathBuf};

use super::search::{self, Found, string_of};
use crate::builtins::module::constants::const_get;
use crate::runtime::prelude::*;
use crate::system;

/// Calls a method of `Gem`, which loads it. A script may have put something else under that name.
fn ask(method: Sym, values: &[Value]) -> Result<bool> {
    let gem = Value::from(const_get(&Builtin::Object.module(), &"Gem".into(), None)?);
    Ok(gem.try_send(method, values)?.is_some_and(|answer| answer.is_truthy()))
}

/// Finds a feature in a gem, and puts that gem on the load path.
pub fn find(feature: &Path) -> Result<Option<Found>> {
    let is_found = feature.is_relative() && ask(sym!("try_activate"), &[string_of(feature).into()])?;
    if is_found { search::find(feature) } else { Ok(None) }
}

/// Puts a gem on the load path, and says whether it was not there before.
pub fn activate(name: Str, requirements: &[Value]) -> Result<bool> {
    ask(sym!("activate_by_name"), &[&[name.into()], requirements].concat())
}

fn holds(folder: &Path, file: &Path) -> bool {
    system::fs::is_file(&folder.join(file)).unwrap_or(false)
}

/// Whether a missing `library` is one that a C extension would supply.
pub fn has_extension(load_path: &[PathBuf], library: &Path) -> bool {
    load_path.iter().any(|folder| holds(folder, library))
        || holds(Path::new(""), library)
        || library.is_relative()
            && ask(sym!("compiled?"), &[string_of(library).into()]).map_err(Unwind::pause).unwrap_or(false)
}
