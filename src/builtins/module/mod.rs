//! `class Module`
//!
//! `class Class < Module`
//!
