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
mod variables;

use std::cell::RefCell;

pub use self::calls::Argument;
pub use self::definitions::DefHead;
pub use self::literals::{Piece, join_parts, parts};
pub use self::operators::{Link, bit_or, less_than};
pub use self::parameters::{Parameter, ParameterKind, local_target, parameter, splat_parameter_target};
pub use self::patterns::{PatternPair, pattern, value_pattern};
use super::ast::{Expr, Kind, Node, Scope, Span};
use super::error::SyntaxError;
use super::scopes::{OpenScope, ScopeKind, Scopes};

pub struct Builder<'s> {
    scopes: &'s RefCell<Scopes>,
    first_error: RefCell<Option<Box<SyntaxError>>>,
    /// The bodies of `BEGIN { }`, which run before the rest of the program.
    preamble: RefCell<Vec<Expr>>,
}

pub fn node(start: usize, end: usize, kind: Kind) -> Expr {
    spanned(Span::new(start, end), kind)
}

fn spanned(span: Span, kind: Kind) -> Expr {
    Box::new(Node { span, kind })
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
    pub fn new(scopes: &'s RefCell<Scopes>) -> Builder<'s> {
        Builder { scopes, first_error: RefCell::new(None), preamble: RefCell::new(Vec::new()) }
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
        let OpenScope { locals, .. } = self.scopes.borrow_mut().close();
        Box::new(Scope { locals, body })
    }

    /// The whole program and its preamble, once its statements are read.
    pub fn program(&self, body: Expr) -> (Scope, Vec<Expr>) {
        (*self.close_scope(body), self.preamble.take())
    }

    pub fn sequence(&self, start: usize, mut statements: Vec<Expr>) -> Expr {
        match statements.pop() {
            Some(only) if statements.is_empty() => only,
            last => {
                statements.extend(last);
                spanned(span_of(&statements).unwrap_or(Span::new(start, start)), Kind::Sequence(statements))
            }
        }
    }

    /// Rejects an expression that never has a value, such as `return`, where a value is needed.
    fn value(&self, expr: Expr) -> Expr {
        if never_has_value(&expr) {
            self.error(expr.span, "unexpected void value expression");
        }
        expr
    }
}

fn never_has_value(mut expr: &Node) -> bool {
    let mut other_branches = Vec::new();
    loop {
        expr = match &expr.kind {
            Kind::Jump(..) => match other_branches.pop() {
                Some(branch) => branch,
                None => return true,
            },
            Kind::Parentheses(inner) | Kind::Begin(inner) => inner,
            Kind::Sequence(statements) if !statements.is_empty() => &statements[statements.len() - 1],
            Kind::If { then: Some(then), otherwise: Some(otherwise), .. } => {
                other_branches.push(&**otherwise);
                then
            }
            _ => return false,
        }
    }
}
