//! The grammar's actions: they build the tree, declare locals, and reject what the grammar is too coarse to reject.
//!
//! An action that finds a mistake records it and carries on with a placeholder, so no action is fallible.

#![allow(clippy::boxed_local, reason = "the grammar boxes its symbols to keep the parser's stack small")]

mod calls;
mod control;
mod definitions;
mod literals;
mod operators;
mod parameters;
mod patterns;
mod shapes;
mod variables;
mod warnings;

use std::cell::RefCell;

pub use self::calls::{Argument, Arguments};
pub use self::definitions::DefHead;
pub use self::literals::{Piece, join_parts, parts};
pub use self::operators::{Link, bit_or, less_than};
pub use self::parameters::{Parameter, ParameterKind, local_target, parameter, splat_parameter_target};
pub use self::patterns::{PatternPair, pattern, value_pattern};
use super::ast::{Expr, Kind, Node, Scope, Shape, Span};
use super::error::SyntaxError;
use super::scopes::{ScopeKind, Scopes};
use super::warning::Warnings;

pub struct Builder<'s> {
    scopes: &'s RefCell<Scopes>,
    warnings: &'s Warnings<'s>,
    first_error: RefCell<Option<Box<SyntaxError>>>,
    /// The bodies of `BEGIN { }`, which run before the rest of the program.
    preamble: RefCell<Vec<Expr>>,
}

pub fn node(start: usize, end: usize, kind: Kind) -> Expr {
    spanned(Span::new(start, end), kind)
}

fn spanned(span: Span, kind: Kind) -> Expr {
    Box::new(Node { span, kind, shape: Shape::Operand })
}

pub fn push<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

pub fn prepend<T>(item: T, mut list: Vec<T>) -> Vec<T> {
    list.insert(0, item);
    list
}

/// The span from the first of `items` to the last.
fn span_of(items: &[Expr]) -> Option<Span> {
    Some(items.first()?.span.to(items.last()?.span))
}

impl<'s> Builder<'s> {
    pub fn new(scopes: &'s RefCell<Scopes>, warnings: &'s Warnings<'s>) -> Builder<'s> {
        Builder { scopes, warnings, first_error: RefCell::new(None), preamble: RefCell::new(Vec::new()) }
    }

    fn error(&self, span: Span, message: impl Into<String>) {
        self.first_error.borrow_mut().get_or_insert_with(|| SyntaxError::new(span, message));
    }

    pub fn take_error(&self) -> Option<Box<SyntaxError>> {
        self.first_error.take()
    }

    pub fn open_scope(&self, kind: ScopeKind) {
        self.scopes.borrow_mut().open(kind);
    }

    fn close_scope(&self, body: Expr) -> Box<Scope> {
        let scope = self.scopes.borrow_mut().close();
        self.warn_of_unused(&scope);
        Box::new(Scope { locals: scope.locals, body })
    }

    /// The whole program and its preamble, once its statements are read.
    pub fn program(&self, body: Expr) -> (Scope, Vec<Expr>) {
        if self.warnings.origin != super::Origin::Eval {
            self.warn_of_last_statement(&body);
        }
        (*self.close_scope(body), self.preamble.take())
    }

    pub fn sequence(&self, start: usize, mut statements: Vec<Expr>) -> Expr {
        self.warn_of_statements(&statements);
        match statements.pop() {
            Some(only) if statements.is_empty() => only,
            last => {
                statements.extend(last);
                spanned(span_of(&statements).unwrap_or(Span::new(start, start)), Kind::Sequence(statements))
            }
        }
    }
}
