//! The engine that takes over when the quick one runs over its budget.
//!
//! It backtracks in the same order, so it finds the same match. But it remembers each choice that it has made at each
//! position and never makes it again, so a pattern without back-references cannot take exponential time. Its stack has no
//! limit but memory, and it stops at safe points.

mod code;
mod machine;

pub use self::code::Code;
pub use self::machine::search;
