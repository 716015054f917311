//! Holds the source to the table in docs/architecture.md: each part uses only its own row and those below.

use std::fs;
use std::path::{Path, PathBuf};

const ARCHITECTURE: &str = include_str!("../docs/architecture.md");

/// The names in the first column of the table, each with the number of its row.
fn parts() -> Vec<(&'static str, usize)> {
    let table = ARCHITECTURE.lines().skip_while(|line| !line.starts_with("| Part |")).skip(2);
    let first_cells = table.take_while(|line| line.starts_with('|')).filter_map(|line| line.split('|').nth(1));
    let names = |cell: &'static str| cell.split('`').skip(1).step_by(2).map(|name| name.trim_end_matches(".rs"));
    first_cells.enumerate().flat_map(|(row, cell)| names(cell).map(move |name| (name, row))).collect()
}

fn row_of(part: &str) -> Option<usize> {
    parts().into_iter().find(|&(name, _)| name == part).map(|(_, row)| row)
}

fn files_under(path: &Path) -> Vec<PathBuf> {
    if path.is_file() {
        return vec![path.to_owned()];
    }
    fs::read_dir(path).unwrap().flat_map(|entry| files_under(&entry.unwrap().path())).collect()
}

/// Each source file of the library, relative to src/, with its lines that are not comments.
fn sources() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let read = |path: PathBuf| {
        let text = fs::read_to_string(&path).unwrap();
        let code: Vec<&str> = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        (path.strip_prefix(&root).unwrap().to_owned(), code.join("\n"))
    };
    let is_part = |path: &PathBuf| *path != root.join("lib.rs") && *path != root.join("main.rs");
    files_under(&root).into_iter().filter(is_part).map(read).collect()
}

fn part_of(path: &Path) -> &str {
    path.iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs")
}

fn first_word(text: &str) -> &str {
    text.trim_start().split(|char: char| !char.is_alphanumeric() && char != '_').next().unwrap()
}

/// The parts that `code` names, from the crate's root or by climbing out of a module that is `depth` deep.
fn imports(code: &str, depth: usize) -> Vec<&str> {
    let mut imports = Vec::new();
    for root in ["crate::".to_owned(), "super::".repeat(depth)] {
        for rest in code.split(&root).skip(1) {
            match rest.strip_prefix('{') {
                Some(group) => imports.extend(group.split(';').next().unwrap().split(',').map(first_word)),
                None => imports.push(first_word(rest)),
            }
        }
    }
    imports
}

#[test]
fn imports_point_down_the_table() {
    let mut faults = Vec::new();
    for (path, code) in sources() {
        let own = row_of(part_of(&path)).unwrap_or_else(|| panic!("{} is in no part of the table", path.display()));
        let depth = path.iter().count() - usize::from(path.ends_with("mod.rs"));
        let upward = imports(&code, depth).into_iter().filter(|import| row_of(import).is_some_and(|row| row < own));
        faults.extend(upward.map(|import| format!("{} uses {import}", path.display())));
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn every_form_of_import_is_seen() {
    let code = "use crate::eval::Unit;\nuse crate::{cli, report::snippet};\nsuper::super::session::start(super::near);";
    assert_eq!(imports(code, 2), ["eval", "cli", "report", "session"]);
    assert!(row_of("session") < row_of("builtins") && row_of("builtins") < row_of("scheduler"));
}

#[test]
fn the_libraries_have_no_unsafe_code() {
    let is_library = |path: &Path| ["builtins", "ext"].contains(&part_of(path));
    let has_unsafe =
        |code: &str| ["unsafe {", "unsafe fn", "unsafe impl", "allow(unsafe"].iter().any(|mark| code.contains(mark));
    let faults: Vec<_> = sources()
        .into_iter()
        .filter(|(path, code)| is_library(path) && has_unsafe(code))
        .map(|(path, _)| path)
        .collect();
    assert!(faults.is_empty(), "{faults:?}");
}
