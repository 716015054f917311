//! `class String`
//!
