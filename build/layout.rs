//! Lays out the release binary so that starting it touches few pages.
//!
//! The kernel maps code 64 KiB at a time, so the few functions that start-up runs would bring in most of the binary if
//! they stayed scattered. `startup.ld` puts them side by side.

use std::env;
use std::error::Error;
use std::path::Path;
use std::process::Command;

/// Gives the linker each argument that it accepts. The binary does the same without them.
pub fn arrange(out: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build/startup.ld");
    if env::var("PROFILE")? != "release" || env::var("HOST")? != env::var("TARGET")? {
        return Ok(());
    }
    let order = format!("-T{}/build/startup.ld", env::var("CARGO_MANIFEST_DIR")?);
    for argument in [&order, "-Wl,-z,pack-relative-relocs"] {
        if is_accepted(argument, out)? {
            println!("cargo::rustc-link-arg-bin=rbsub={argument}");
        }
    }
    Ok(())
}

/// Whether an empty program links with `argument`, and then runs. Not every linker and C library allows each one.
fn is_accepted(argument: &str, out: &Path) -> Result<bool, Box<dyn Error>> {
    let (source, program) = (out.join("probe.rs"), out.join("probe"));
    std::fs::write(&source, "fn main() {}")?;
    let mut rustc = Command::new(env::var("RUSTC")?);
    rustc.arg(&source).arg("-o").arg(&program).arg(format!("-Clink-arg={argument}"));
    rustc.args(env::var("CARGO_ENCODED_RUSTFLAGS")?.split('\x1f').filter(|flag| !flag.is_empty()));
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    let succeeds = |command: &mut Command| command.output().is_ok_and(|output| output.status.success());
    Ok(succeeds(&mut rustc) && succeeds(&mut Command::new(program)))
}
