//! `class Exception`
//!
//! `module Warning`
//!
//! `class ScriptError < Exception`
//!
//! `class StandardError < Exception`
//!
//! `class NoMemoryError < Exception`
//!
//! `class SystemStackError < Exception`
//!
//! `class SystemExit < Exception`
//!
//! `class SecurityError < Exception`
//!
//! `class LoadError < ScriptError`
//!
//! `class SyntaxError < ScriptError`
//!
//! `class NotImplementedError < ScriptError`
//!
//! `class ArgumentError < StandardError`
//!
//! `class EncodingError < StandardError`
//!
//! `class IndexError < StandardError`
//!
//! `class KeyError < IndexError`
//!
//! `class LocalJumpError < StandardError`
//!
//! `class NameError < StandardError`
//!
//! `class NoMethodError < NameError`
//!
//! `class RangeError < StandardError`
//!
//! `class RuntimeError < StandardError`
//!
//! `class FrozenError < RuntimeError`
//!
//! `class TypeError < StandardError`
//!
