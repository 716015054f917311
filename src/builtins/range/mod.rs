//! `class Range`
//!

pub mod slice;
