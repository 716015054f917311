//! The built-in kinds of exception that belong to no one part of the library.
//!
//! `class StandardError < Exception`
//!
//! The errors that a program can reasonably handle. A `rescue` with no class catches these.
//!
//! `class ScriptError < Exception`
//!
//! Code that cannot be loaded or run at all.
//!
//! `class NoMemoryError < Exception`
//!
//! An object was too large to allocate.
//!
//! `class SystemStackError < Exception`
//!
//! Calls went too deep, usually because a recursion has no end.
//!
//! `class SystemExit < Exception`
//!
//! What `exit` and `abort` raise.
//!
//! `class SecurityError < Exception`
//!
//! An operation is not allowed.
//!
//! `class LoadError < ScriptError`
//!
//! `require` or `load` could not find a file.
//!
//! `class SyntaxError < ScriptError`
//!
//! Some source is not valid Ruby.
//!
//! `class NotImplementedError < ScriptError`
//!
//! A feature is not available. rbsub raises it for what is outside its subset.
//!
//! `class ArgumentError < StandardError`
//!
//! A method was given the wrong number of arguments, or a value that it cannot use.
//!
//! `class UncaughtThrowError < ArgumentError`
//!
//! A `throw` had no matching `catch`.
//!
//! `class EncodingError < StandardError`
//!
//! Text could not be handled in its encoding.
//!
//! `class IndexError < StandardError`
//!
//! An index is out of range.
//!
//! `class KeyError < IndexError`
//!
//! `fetch` found no such key.
//!
//! `class LocalJumpError < StandardError`
//!
//! A `yield` had no block, or a `return` or `break` had nowhere to go.
//!
//! `class NameError < StandardError`
//!
//! A variable, constant or method is not defined.
//!
//! `class NoMethodError < NameError`
//!
//! The receiver has no such method, or it may not be called from here.
//!
//! `class NoMatchingPatternError < StandardError`
//!
//! No pattern of a `case`/`in` or `=>` matched.
//!
//! `class NoMatchingPatternKeyError < NoMatchingPatternError`
//!
//! A hash pattern did not match because a key was missing.
//!
//! `class RangeError < StandardError`
//!
//! A number is too large or too small.
//!
//! `class RuntimeError < StandardError`
//!
//! What `raise` makes when it is given only a message.
//!
//! `class FrozenError < RuntimeError`
//!
//! Something tried to change a frozen object.
//!
//! `class TypeError < StandardError`
//!
//! An object is not of the kind that is needed, and does not convert to it.
