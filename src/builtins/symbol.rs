//! `class Symbol`
//!
