//! Generates the parser from grammar/, and the tables of the native library and of stdlib/ from their sources.

#[path = "build/declarations.rs"]
mod declarations;
#[path = "build/embedded.rs"]
mod embedded;
#[path = "build/items.rs"]
mod items;
#[path = "build/layout.rs"]
mod layout;
#[path = "build/tables.rs"]
mod tables;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() {
    if let Err(error) = generate() {
        error.to_string().lines().for_each(|line| println!("cargo::error={line}"));
    }
}

fn generate() -> Result<(), Box<dyn Error>> {
    for input in ["grammar", "src/builtins", "src/ext", "stdlib"] {
        println!("cargo::rerun-if-changed={input}");
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    // LALRPOP records a hash of the grammar in its output, and does nothing while that still matches.
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(&out).process()?;

    let mut items = Vec::new();
    for path in [files_under(Path::new("src/builtins"))?, files_under(Path::new("src/ext"))?].concat() {
        if path.extension().is_none_or(|extension| extension != "rs") {
            continue;
        }
        if path.starts_with("src/ext/openssl/tls") && env::var_os("CARGO_FEATURE_TLS").is_none() {
            continue;
        }
        let source = fs::read_to_string(&path)?;
        let Ok(outline) = syn::parse_str(&source) else { return Ok(leave_to_compiler(&path, &out)?) };
        items.extend(items::scan(&path, &source, outline)?);
    }
    let tables = tables::Tables::new(&items)?;
    write_if_changed(&out.join("builtin_names.rs"), &tables.names())?;
    write_if_changed(&out.join("library.rs"), &tables.library()?)?;
    write_if_changed(&out.join("documentation.txt"), &tables.documentation())?;
    write_if_changed(&out.join("stdlib.rs"), &embedded::table(&files_under(Path::new("stdlib"))?))?;
    layout::arrange(&out)
}

/// The compiler explains a syntax error far better than this script can. So the tables stay as they are, but for a line
/// that stops the build whatever the compiler finds.
fn leave_to_compiler(path: &Path, out: &Path) -> io::Result<()> {
    let library = out.join("library.rs");
    let complaint = format!("cannot read the declarations in {}, which has a syntax error", path.display());
    let tables = fs::read_to_string(&library).map_err(|_| io::Error::other(complaint.clone()))?;
    let tables: String = tables.split_inclusive('\n').filter(|line| !line.starts_with("compile_error!")).collect();
    fs::write(&library, format!("compile_error!({complaint:?});\n{tables}"))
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
