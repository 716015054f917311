//! rbsub, an interpreter for a large subset of Ruby 4.0.
#![allow(dead_code, unused_imports)]

mod builtins;
mod cli;
mod doc;
mod eval;
mod ext;
mod limits;
mod object;
mod repl;
mod report;
mod runtime;
mod session;
mod symbol;
mod syntax;
mod system;

/// Runs the `rbsub` command with the process's arguments, and exits.
#[doc(hidden)]
pub fn run_command_line() -> ! {
    cli::main()
}
