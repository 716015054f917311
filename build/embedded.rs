//! Writes the table of the Ruby libraries that are embedded in the binary.

use std::path::PathBuf;

/// An array of each library's name and source, sorted by name.
pub fn table(files: &[PathBuf]) -> String {
    let name = |path: &PathBuf| Some(path.to_str()?.strip_prefix("stdlib/")?.strip_suffix(".rb")?.to_owned());
    let mut names: Vec<String> = files.iter().filter_map(name).collect();
    names.sort();
    let entry = |name: &String| {
        format!("({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/stdlib/{name}.rb\"))),\n")
    };
    format!("[\n{}]", names.iter().map(entry).collect::<String>())
}
