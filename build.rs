//! Generates the parser from grammar/, and the tables of the native library and of stdlib/ from their sources.

#[path = "build/declarations.rs"]
mod declarations;
#[path = "build/embedded.rs"]
mod embedded;
#[path = "build/layout.rs"]
mod layout;
#[path = "build/tables.rs"]
mod tables;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn Error>> {
    for input in ["grammar", "src/builtins", "src/ext", "stdlib"] {
        println!("cargo::rerun-if-changed={input}");
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    // LALRPOP records a hash of the grammar in its output, and does nothing while that still matches.
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(&out).process()?;

    let mut items = Vec::new();
    for path in [files_under(Path::new("src/builtins"))?, files_under(Path::new("src/ext"))?].concat() {
        if path.starts_with("src/ext/openssl/tls") && std::env::var_os("CARGO_FEATURE_TLS").is_none() {
            continue;
        }
        items.extend(declarations::scan(&path, &fs::read_to_string(&path)?)?);
    }
    let tables = tables::Tables::new(&items)?;
    write_if_changed(&out.join("builtin_names.rs"), &tables.names())?;
    write_if_changed(&out.join("library.rs"), &tables.library()?)?;
    write_if_changed(&out.join("documentation.txt"), &tables.documentation())?;
    write_if_changed(&out.join("stdlib.rs"), &embedded::table(&files_under(Path::new("stdlib"))?))?;
    layout::arrange(&out)
}

/// Every file under `folder`, in a fixed order.
fn files_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        files.extend(if path.is_dir() { files_under(&path)? } else { vec![path] });
    }
    files.sort();
    Ok(files)
}

fn write_if_changed(path: &Path, text: &str) -> io::Result<()> {
    if fs::read_to_string(path).is_ok_and(|old| old == text) { Ok(()) } else { fs::write(path, text) }
}
