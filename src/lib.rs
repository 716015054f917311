//! rbsub is an interpreter for a large subset of Ruby 4.0. This is the API for running it inside a Rust program.
//!
//! ```
//! use std::time::Duration;
//!
//! use rbsub::{Interpreter, Value};
//!
//! let mut ruby = Interpreter::builder().sandbox(true).timeout(Duration::from_secs(10)).build()?;
//! ruby.define_function("double", |args| Ok((i64::try_from(args[0].clone())? * 2).into()))?;
//! ruby.eval("def total(prices) = prices.sum { double(it) }")?;
//!
//! let prices = Value::Array(vec![1.into(), 20.into()]);
//! assert_eq!(ruby.call_function("total", &[prices])?, Value::Integer(42));
//! # Ok::<(), rbsub::Error>(())
//! ```
#![warn(missing_docs)]

mod analysis;
mod api;
mod builtins;
mod cli;
mod debug;
mod doc;
mod eval;
mod ext;
mod object;
mod pack;
mod profile;
mod repl;
mod report;
mod runtime;
mod scheduler;
mod session;
mod symbol;
mod syntax;
mod system;
mod trace;

pub use self::api::{Builder, Error, ErrorKind, Interpreter, Object, Output, Value};
#[doc(hidden)]
pub use self::system::allocator::Allocator as CommandAllocator;

/// Runs the `rbsub` command with the process's arguments, and exits.
#[doc(hidden)]
pub fn run_command_line() -> ! {
    cli::main()
}
