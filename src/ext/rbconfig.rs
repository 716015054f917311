//! `module RbConfig`
//!
//! Facts about this interpreter.

use crate::builtins::file::system_text;
use crate::runtime::prelude::*;
use crate::system::fs;

/// `RbConfig.ruby -> String`
///
/// Returns the path of this interpreter's program, or just its name where that cannot be found.
///
/// ```ruby
/// File.executable?(RbConfig.ruby)  # => true
/// ```
pub fn program() -> Str {
    system_text(fs::own_executable().unwrap_or_else(|_| "rbsub".into()))
}
