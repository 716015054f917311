//! `class Hash`
//!
