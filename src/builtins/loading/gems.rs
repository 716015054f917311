//! Installed gems, which are searched only when a `require` would otherwise fail.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::load_path;
use super::search::{self, Found, string_of, with_extension};
use crate::runtime::prelude::*;
use crate::system;

struct Gem {
    name: String,
    version: Vec<u64>,
    /// The folders that it puts on the load path.
    folders: Vec<PathBuf>,
    /// Whether it has C code to compile.
    has_extension: bool,
}

thread_local! {
    static INSTALLED: OnceCell<Rc<[Gem]>> = const { OnceCell::new() };
}

/// The newest version of each gem under GEM_HOME and GEM_PATH.
fn installed() -> Rc<[Gem]> {
    let scan = || {
        let lists = ["GEM_HOME", "GEM_PATH"].into_iter().filter_map(|name| system::env::get(name.as_ref()));
        let homes: Vec<PathBuf> = lists.flat_map(|list| std::env::split_paths(&list).collect::<Vec<_>>()).collect();
        let gems_in = |home: &PathBuf| {
            let folders = system::fs::list_directory(&home.join("gems")).unwrap_or_default();
            folders.iter().filter_map(|folder| describe(home, folder.to_str()?)).collect::<Vec<Gem>>()
        };
        let mut gems: Vec<Gem> = homes.iter().flat_map(gems_in).collect();
        gems.sort_by(|one, other| one.name.cmp(&other.name).then_with(|| other.version.cmp(&one.version)));
        gems.dedup_by(|older, newer| older.name == newer.name);
        gems.into()
    };
    INSTALLED.with(|installed| installed.get_or_init(scan).clone())
}

/// Reads a gem's folder name, and the `# stub:` comments that start its specification: one with its load path, and
/// another if it has extensions.
fn describe(home: &Path, folder: &str) -> Option<Gem> {
    let dash = folder
        .match_indices('-')
        .map(|(index, _)| index)
        .find(|&index| folder[index + 1..].starts_with(|next: char| next.is_ascii_digit()))?;
    let specification = system::fs::read(&home.join(format!("specifications/{folder}.gemspec"))).unwrap_or_default();
    let specification = String::from_utf8_lossy(&specification);
    let mut stubs = specification.lines().filter_map(|line| line.strip_prefix("# stub: "));
    let paths = stubs.next().and_then(|stub| stub.splitn(4, ' ').nth(3)).unwrap_or("lib");
    Some(Gem {
        name: folder[..dash].to_owned(),
        version: folder[dash + 1..].split(['.', '-']).map_while(|part| part.parse().ok()).collect(),
        folders: paths.split('\0').map(|path| home.join("gems").join(folder).join(path)).collect(),
        has_extension: stubs.next().is_some(),
    })
}

fn holds(folder: &Path, file: &Path) -> bool {
    system::fs::is_file(&folder.join(file)).unwrap_or(false)
}

/// Finds a feature in a gem, and puts that gem on the load path.
pub fn find(feature: &Path) -> Result<Option<Found>> {
    let (gems, file) = (installed(), with_extension(feature));
    let Some(gem) =
        gems.iter().find(|gem| feature.is_relative() && gem.folders.iter().any(|folder| holds(folder, &file)))
    else {
        return Ok(None);
    };
    activate(&gem.name);
    search::find(feature)
}

/// Puts a gem on the load path, and gives its version.
pub fn activate(name: &str) -> Option<String> {
    let gems = installed();
    let gem = gems.iter().find(|gem| gem.name == name)?;
    load_path().extend(gem.folders.iter().map(|folder| string_of(folder).into()));
    Some(gem.version.iter().map(u64::to_string).collect::<Vec<String>>().join("."))
}

/// Whether a missing `library` is one that a C extension would supply.
pub fn has_extension(load_path: &[PathBuf], library: &Path) -> bool {
    let is_named = |gem: &Gem| library.iter().any(|part| part.to_string_lossy().starts_with(&gem.name));
    load_path.iter().any(|folder| holds(folder, library))
        || holds(Path::new(""), library)
        || installed().iter().any(|gem| gem.has_extension && is_named(gem))
}
