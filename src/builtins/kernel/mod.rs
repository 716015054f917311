//! `class BasicObject`
//!
//! `class Object < BasicObject`
//!
//! `module Kernel`
//!
//! `class Main`
//!
//! `class NilClass`
//!
//! `class TrueClass`
//!
//! `class FalseClass`
//!
