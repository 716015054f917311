//! `class Proc`
//!
