//! `module Enumerable`
//!
//! Searching, sorting, grouping and transforming, for any class that defines `each`.

pub mod bsearch;
pub mod fold;
pub mod group;
pub mod iterate;
pub mod order;
pub mod query;
pub mod sort;
pub mod source;
pub mod transform;

use std::cell::Cell;

use crate::runtime::prelude::*;
use crate::runtime::warning::warn;

/// A number of elements to take or drop, which must not be negative.
pub fn amount(count: i64, action: &str) -> Result<usize> {
    count.try_into().map_err(|_| error!(ArgumentError, "attempt to {action} negative size"))
}

/// Warns that a block is ignored, as it is when an argument says what to look for.
pub fn warn_if_unused(block: Option<&Block>) -> Result<()> {
    block.map_or(Ok(()), |_| warn("given block not used"))
}

/// What the receiver's `size` gives, or nil.
pub fn size_of(receiver: &Value) -> Result {
    receiver.try_send(sym!("size"), &[]).map(Value::from)
}

/// Counts one more, and gives the count before that.
#[inline]
pub fn advance(count: &Cell<usize>) -> usize {
    count.replace(count.get() + 1)
}
