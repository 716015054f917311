//! `class IO`
//!
//! `class IOError < StandardError`
//!
//! `class EOFError < IOError`
//!
//! `class SystemCallError < StandardError`
//!
//! `class ThreadError < StandardError`
//!
//! `class SignalException < Exception`
//!
//! `class Interrupt < SignalException`
//!
