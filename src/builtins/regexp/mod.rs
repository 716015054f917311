//! `class Regexp`
//!
//! `class RegexpError < StandardError`
//!

use crate::runtime::prelude::*;
use crate::syntax::ast::RegexpFlags;

/// The frozen Regexp for a literal.
pub fn literal(_source: &Str, _flags: RegexpFlags) -> Result {
    Err(crate::runtime::error::unsupported("Regexp"))
}
