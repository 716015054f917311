//! Finding the file for a feature.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Component, Path, PathBuf};

use super::{gems, load_error, load_path, to_path};
use crate::runtime::library::find_feature;
use crate::runtime::prelude::*;
use crate::system;

/// The folder that the embedded libraries appear to be in.
pub const EMBEDDED_ROOT: &str = "/<rbsub>";

/// The name and source of each library in stdlib/, sorted by name.
pub static EMBEDDED: &[(&str, &str)] = &include!(concat!(env!("OUT_DIR"), "/stdlib.rs"));

/// Libraries that old scripts require, but whose contents are always there.
const BUILT_IN: [&str; 9] =
    ["complex", "enumerator", "fiber", "rational", "thread", "set", "ruby2_keywords", "enc/encdb", "io/wait"];

pub enum Found {
    File(PathBuf),
    Embedded(&'static str, &'static str),
    /// A library under ext/.
    Native(&'static str),
}

impl Found {
    /// Its entry in `$LOADED_FEATURES`.
    pub fn feature_path(&self) -> PathBuf {
        match self {
            Found::File(path) => path.clone(),
            Found::Embedded(name, _) => format!("{EMBEDDED_ROOT}/{name}.rb").into(),
            Found::Native(name) => format!("{EMBEDDED_ROOT}/{name}.so").into(),
        }
    }
}

pub fn path_of(name: &Str) -> PathBuf {
    OsStr::from_bytes(&name.bytes()).into()
}

pub fn string_of(path: &Path) -> Str {
    Str::new(path.as_os_str().as_bytes(), Encoding::UTF_8)
}

pub fn is_built_in(feature: &Path) -> bool {
    feature.to_str().is_some_and(|name| BUILT_IN.contains(&name.trim_end_matches(".rb").trim_end_matches(".so")))
}

pub fn with_extension(feature: &Path) -> PathBuf {
    if feature.extension().is_some_and(|extension| extension == "rb") {
        feature.to_owned()
    } else {
        feature.with_added_extension("rb")
    }
}

/// The absolute form of `path`, with no `.` or `..` in it. Links are not followed.
pub fn expand(path: &Path) -> Result<PathBuf> {
    let mut expanded = PathBuf::new();
    let home =
        path.strip_prefix("~").ok().and_then(|rest| Some(Path::new(&system::env::get("HOME".as_ref())?).join(rest)));
    let path = home.as_deref().unwrap_or(path);
    if path.is_relative() {
        expanded =
            system::fs::current_directory().map_err(|error| super::sources::failure(&error, &string_of(path)))?;
    }
    for component in path.components() {
        match component {
            Component::ParentDir => _ = expanded.pop(),
            Component::CurDir => {}
            other => expanded.push(other),
        }
    }
    Ok(expanded)
}

/// Whether a path says where it is, and so is not looked for in the load path.
pub fn is_explicit(path: &Path) -> bool {
    path.is_absolute() || [".", "..", "~"].iter().any(|start| path.starts_with(start))
}

pub fn embedded(path: &Path) -> Option<Found> {
    let name = path.strip_prefix(EMBEDDED_ROOT).unwrap_or(path).to_str()?.strip_suffix(".rb")?;
    let (name, source) = EMBEDDED[EMBEDDED.binary_search_by_key(&name, |&(name, _)| name).ok()?];
    Some(Found::Embedded(name, source))
}

fn file_at(path: &Path) -> Result<Option<Found>> {
    let path = expand(path)?;
    let exists = system::fs::is_file(&path).map_err(|error| super::sources::failure(&error, &string_of(&path)))?;
    Ok(exists.then_some(Found::File(path)))
}

/// Looks for exactly this file name.
fn locate(path: &Path) -> Result<Option<Found>> {
    if path.starts_with(EMBEDDED_ROOT) {
        return Ok(embedded(path));
    } else if is_explicit(path) {
        return gems::replacement(path).map_or_else(|| file_at(path), |found| Ok(Some(found)));
    }
    // In a sandbox the load path cannot be searched, which must not keep the embedded libraries from loading.
    for folder in load_path().iter().filter(|_| !system::sandbox::is_enabled()) {
        let folder = path_of(&to_path(&folder)?);
        if let Some(found) = file_at(&folder.join(path))?.filter(|_| !gems::is_original(&folder, path)) {
            return Ok(Some(found));
        }
    }
    Ok(embedded(path))
}

/// The paths that `require` would try for a feature in the load path and among the embedded libraries.
pub fn candidates(feature: &Path) -> Result<Vec<PathBuf>> {
    let file = with_extension(feature);
    let folders = load_path().to_vec().into_iter().filter(|_| !system::sandbox::is_enabled());
    let paths = folders.map(|folder| expand(&path_of(&to_path(&folder)?).join(&file)));
    paths.chain([Ok(Path::new(EMBEDDED_ROOT).join(&file))]).collect()
}

/// The file for `load`, which may also be in the current folder.
pub fn find_exact(path: &Path) -> Result<Option<Found>> {
    locate(path)?.map_or_else(|| file_at(path), |found| Ok(Some(found)))
}

fn native(feature: &Path) -> Option<Found> {
    find_feature(feature.to_str()?.trim_end_matches(".so").trim_end_matches(".rb")).map(Found::Native)
}

/// Whether rbsub has a feature inside it.
pub fn is_provided(feature: &Path) -> bool {
    is_built_in(feature) || embedded(&with_extension(feature)).or_else(|| native(feature)).is_some()
}

/// The file or native library for `require`.
pub fn find(feature: &Path) -> Result<Option<Found>> {
    Ok(locate(&with_extension(feature))?.or_else(|| native(feature)))
}

/// The LoadError for a feature that was not found, which says so if it is outside the subset.
pub fn not_found(name: &Str) -> Unwind {
    let text = name.to_text();
    let is_compiled = || {
        let library = Path::new(&text).with_extension("so");
        let folders = load_path().iter().filter_map(|folder| folder.cast::<Str>().map(path_of)).collect::<Vec<_>>();
        text.ends_with(".so") || gems::has_extension(&folders, &library)
    };
    let reason = super::left_out::explanation(&text)
        .or_else(|| gems::explanation(name))
        .or_else(|| is_compiled().then(|| "rbsub does not support C extensions".to_owned()))
        .map(|reason| format!(" ({reason})"));
    load_error(format!("cannot load such file -- {text}{}", reason.unwrap_or_default()), name)
}
