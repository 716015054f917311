//! rbsub, an interpreter for a large subset of Ruby 4.0.
#![allow(dead_code, unused_imports)]

mod builtins;
mod eval;
mod ext;
mod object;
mod runtime;
mod symbol;
mod syntax;
mod system;
