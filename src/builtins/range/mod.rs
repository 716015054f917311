//! `class Range`
//!
