//! `class Enumerator`
//!
//! `class StopIteration < IndexError`
//!

use crate::runtime::prelude::*;

/// The enumerator that the running native method returns when it has no block. If `is_sized`, its size is the receiver's.
pub fn enumerator_of_this_call(_this: &Value, _args: &Args, _is_sized: bool) -> Result {
    Err(crate::runtime::error::unsupported("Enumerator"))
}
