//! Lays out the release binary so that starting it touches few pages.
//!
//! The kernel maps code 64 KiB at a time, so the functions that scripts run are put side by side. A fixed address
//! spares relocating the tables, which would take a tenth of the start-up time and nearly 1 MiB.

use std::env;
use std::error::Error;
use std::path::Path;
use std::process::Command;

/// The functions that starting runs, those that most scripts run, and those that some do, with a blank line between.
/// `tools/order-functions` makes it. A name that is missing or out of date only costs a little memory.
const FUNCTION_ORDER: &str = include_str!("function_order.txt");

/// Gives the linker each argument that it accepts. The binary does the same without them.
pub fn arrange(out: &Path) -> Result<(), Box<dyn Error>> {
    let is_native = env::var("HOST")? == env::var("TARGET")?;
    if env::var("PROFILE")? != "release" || !is_native || env::var("CARGO_CFG_TARGET_OS")? != "linux" {
        return Ok(());
    }
    let script = out.join("order.ld");
    let groups: String = FUNCTION_ORDER.split("\n\n").map(sections_of).collect();
    // The names that start with `_R` are those of the precompiled standard library.
    std::fs::write(
        &script,
        format!("SECTIONS {{ .text.used : {{ *(.text*._R*) {groups} }} }} INSERT BEFORE .text;\n"),
    )?;
    for argument in [&format!("-T{}", script.display()), "-no-pie"] {
        if is_accepted(argument, out)? {
            println!("cargo::rustc-link-arg-bin=rbsub={argument}");
        }
    }
    Ok(())
}

/// What selects every instance of these functions, whose names end in a hash. A wildcard at the start of each pattern
/// would take GNU ld many minutes. As it is, a version before 2.40 needs half of one.
fn sections_of(names: &str) -> String {
    let patterns: String = names.lines().map(|name| format!(".text.{name}17h* .text.unlikely.{name}17h* ")).collect();
    format!("*({patterns})\n")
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
