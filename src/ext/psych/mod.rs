//! The native half of `yaml`, on libyaml-safer. The tree of nodes and its visitors are in stdlib/psych.
//!
//! `module Psych`
//!
//! Reads and writes YAML. `YAML` is another name for it.
//!
//! `module Psych::LibYAML`
//!
//! The parser's way in. It is private to the library.

pub mod emitter;
mod events;
pub mod parser;
pub mod plain;
pub mod scalar;
