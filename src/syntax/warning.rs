//! What the parser warns about, in Ruby's words.

use std::cell::RefCell;

use super::ast::Span;
use super::{Origin, Settings};

#[derive(Clone, Debug)]
pub struct Warning {
    pub span: Span,
    pub message: String,
}

/// Where the lexer and the builder put their warnings.
pub struct Warnings<'s> {
    source: &'s [u8],
    first_line: i64,
    pub origin: Origin,
    /// Whether those that Ruby gives only under `-w` are wanted.
    pub is_verbose: bool,
    found: RefCell<Vec<Warning>>,
}

impl<'s> Warnings<'s> {
    pub fn new(source: &'s [u8], settings: &Settings) -> Warnings<'s> {
        let Settings { first_line, origin, is_verbose, .. } = *settings;
        Warnings { source, first_line, origin, is_verbose, found: RefCell::default() }
    }

    pub fn add(&self, span: Span, message: impl std::fmt::Display) {
        self.found.borrow_mut().push(Warning { span, message: message.to_string() });
    }

    pub fn add_verbose(&self, span: Span, message: impl std::fmt::Display) {
        if self.is_verbose {
            self.add(span, message);
        }
    }

    /// The number of the line on which `span` starts.
    pub fn line(&self, span: Span) -> i64 {
        span.line(self.source, self.first_line)
    }

    pub fn text(&self, span: Span) -> &'s [u8] {
        &self.source[span.range()]
    }

    pub fn take(&self) -> Vec<Warning> {
        self.found.take()
    }
}
