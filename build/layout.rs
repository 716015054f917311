//! Lays out the release binary so that starting it touches few pages.
//!
//! The kernel maps code 64 KiB at a time, so the modules that every script runs are put side by side. A fixed address
//! spares relocating the tables, which would take a tenth of the start-up time and nearly 1 MiB.

use std::env;
use std::error::Error;
use std::path::Path;
use std::process::Command;

/// A path that is missing or out of date only costs a little memory.
const ALWAYS_RUN: &str = "rbsub::cli rbsub::session rbsub::symbol rbsub::system rbsub::object rbsub::runtime \
    rbsub::scheduler rbsub::syntax rbsub::eval rbsub::builtins::io rbsub::builtins::kernel rbsub::builtins::module \
    std alloc core::ptr core::ops core::cell core::fmt hashbrown indexmap foldhash lalrpop_util corosensei";

/// The folders of `builtins` that most scripts use. They come next, away from the libraries.
const OFTEN_RUN: &str = "array string hash enumerable numeric range set record enumerator format exception regexp kernel \
    module io loading symbol comparable";
/// What those use in turn.
const OFTEN_USED: &str = "core::iter core::str core::num smallvec memchr";

/// Gives the linker each argument that it accepts. The binary does the same without them.
pub fn arrange(out: &Path) -> Result<(), Box<dyn Error>> {
    let is_native = env::var("HOST")? == env::var("TARGET")?;
    if env::var("PROFILE")? != "release" || !is_native || env::var("CARGO_CFG_TARGET_OS")? != "linux" {
        return Ok(());
    }
    let script = out.join("order.ld");
    let sections: String = ALWAYS_RUN.split_whitespace().map(sections_of).collect();
    let of_builtin = |name: &str| {
        let glue = format!(".text*._ZN5rbsub8builtins4glue*crate__builtins__{name}__* ");
        sections_of(&format!("rbsub::builtins::{name}")) + &glue
    };
    let often: String =
        OFTEN_RUN.split_whitespace().map(of_builtin).chain(OFTEN_USED.split_whitespace().map(sections_of)).collect();
    // The names that start with `_R` are those of the precompiled standard library.
    std::fs::write(
        &script,
        format!("SECTIONS {{ .text.always : {{ *({sections}.text*._R*) *({often}) }} }} INSERT BEFORE .text;\n"),
    )?;
    for argument in [&format!("-T{}", script.display()), "-no-pie"] {
        if is_accepted(argument, out)? {
            println!("cargo::rustc-link-arg-bin=rbsub={argument}");
        }
    }
    Ok(())
}

/// The patterns for a module's functions, and for its implementations of traits.
fn sections_of(path: &str) -> String {
    let mangled: String = path.split("::").map(|name| format!("{}{name}", name.len())).collect();
    format!(".text*._ZN{mangled}* .text*._ZN*$LT${}..* ", path.replace("::", ".."))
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
