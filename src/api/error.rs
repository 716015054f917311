//! The errors of the Rust API.

use std::fmt;

use crate::runtime::limits::Breach;

/// Why a call into an interpreter failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Ruby code raised an exception, or was not valid.
    Exception,
    /// The time limit was reached.
    Timeout,
    /// The memory limit was reached.
    Memory,
    /// The sandbox denied something.
    Denied,
    /// The interpreter could not start or has stopped, or was given an object of another one.
    Interpreter,
}

/// A Ruby exception, or another failure of an interpreter.
#[derive(Clone, Debug)]
pub struct Error {
    pub(super) kind: ErrorKind,
    pub(super) class: String,
    pub(super) message: String,
    pub(super) backtrace: Vec<String>,
}

impl Error {
    /// An error for a registered function to return, which Ruby raises as an instance of `class`.
    pub fn new(class: impl Into<String>, message: impl Into<String>) -> Error {
        Error { kind: ErrorKind::Exception, class: class.into(), message: message.into(), backtrace: Vec::new() }
    }

    pub(super) fn internal(message: String) -> Error {
        Error { kind: ErrorKind::Interpreter, ..Error::new("RuntimeError", message) }
    }

    pub(super) fn limit(breach: Breach) -> Error {
        let kind = if matches!(breach, Breach::Time(_)) { ErrorKind::Timeout } else { ErrorKind::Memory };
        Error { kind, ..Error::new("SecurityError", breach.to_string()) }
    }

    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The name of the exception's class.
    pub fn class(&self) -> &str {
        &self.class
    }

    /// The exception's message.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The calls that were in progress, innermost first.
    pub fn backtrace(&self) -> &[String] {
        &self.backtrace
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.kind, self.backtrace.first()) {
            (ErrorKind::Exception, Some(place)) => write!(f, "{place}: {} ({})", self.message, self.class),
            (ErrorKind::Exception, None) => write!(f, "{} ({})", self.message, self.class),
            _ => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Error {}
