//! The mistakes that Ruby's parser notices without refusing them.

use std::collections::HashMap;

use super::Builder;
use crate::symbol::Sym;
use crate::syntax::Origin;
use crate::syntax::ast::*;
use crate::syntax::scopes::{OpenScope, ScopeKind};

/// A literal that is always equal to itself, and so can be a duplicate.
#[derive(PartialEq, Eq, Hash)]
enum Constancy<'a> {
    Symbol(Sym),
    Text(&'a [u8]),
    Integer(i64),
    /// Any other, as it is written.
    Written(&'a [u8]),
}

impl<'s> Builder<'s> {
    fn constancy<'a>(&self, expr: &'a Node) -> Option<Constancy<'a>>
    where
        's: 'a,
    {
        Some(match &expr.kind {
            Kind::Symbol(name) => Constancy::Symbol(*name),
            Kind::Str(parts) => Constancy::Text(plain_text(parts)?),
            Kind::Number(Number::Integer(integer)) => Constancy::Integer(*integer),
            Kind::Regexp(parts, _) if plain_text(parts).is_none() => return None,
            Kind::Number(_) | Kind::Regexp(..) | Kind::Nil | Kind::True | Kind::False | Kind::File | Kind::Encoding => {
                Constancy::Written(self.warnings.text(expr.span))
            }
            _ => return None,
        })
    }

    pub(super) fn warn_of_duplicate_keys(&self, pairs: &[Pair]) {
        if pairs.len() < 2 {
            return;
        }
        let mut keys = Vec::new();
        let mut pending: Vec<&Pair> = pairs.iter().rev().collect();
        while let Some(pair) = pending.pop() {
            match pair {
                Pair::Entry(key, _) => keys.extend(self.constancy(key).map(|constancy| (constancy, key.span))),
                Pair::Splat(inner) if let Kind::Hash { pairs, .. } = &inner.kind => pending.extend(pairs.iter().rev()),
                Pair::Splat(_) => {}
            }
        }
        for_each_repeat(&keys, |key, earlier, later| {
            let shown = match key {
                Constancy::Symbol(name) => format!(":{name}"),
                Constancy::Text(text) => format!("{:?}", String::from_utf8_lossy(text)),
                Constancy::Integer(integer) => integer.to_string(),
                Constancy::Written(text) => String::from_utf8_lossy(text).into_owned(),
            };
            let line = self.warnings.line(later);
            self.warnings.add(earlier, format_args!("key {shown} is duplicated and overwritten on line {line}"));
        });
    }

    pub(super) fn warn_of_duplicate_tests(&self, arms: &[When]) {
        if !self.warnings.is_verbose {
            return;
        }
        let tests = arms.iter().flat_map(|arm| &arm.tests);
        let tests: Vec<_> = tests.filter_map(|test| Some((self.constancy(test)?, test.span))).collect();
        for_each_repeat(&tests, |_, earlier, later| {
            let (first, second) = (self.warnings.line(earlier), self.warnings.line(later));
            let message =
                format!("'when' clause on line {second} duplicates 'when' clause on line {first} and is ignored");
            self.warnings.add(later, message);
        });
    }

    /// Warns of literals where a truth is wanted.
    pub(super) fn warn_of_condition(&self, condition: &Node) {
        let is_one_liner = self.warnings.origin == Origin::CommandLine;
        let mut pending = smallvec::SmallVec::<[(&Node, &str); 4]>::from_elem((condition, "condition"), 1);
        while let Some((expr, place)) = pending.pop() {
            let warn = |what: &str| self.warnings.add(expr.span, format_args!("{what} in {place}"));
            let warn_verbose = |what: &str| self.warnings.add_verbose(expr.span, format_args!("{what} in {place}"));
            match &expr.kind {
                Kind::Parentheses(inner) => pending.push((inner, place)),
                Kind::And(left, right) | Kind::Or(left, right) => {
                    pending.extend([(&**right, "condition"), (left, "condition")]);
                }
                Kind::Range { first, last, .. } => {
                    pending.extend(last.iter().chain(first).map(|end| (&**end, "flip-flop")))
                }
                Kind::Number(Number::Integer(_)) if place == "flip-flop" && is_one_liner => {}
                Kind::Number(Number::Integer(_)) if place == "flip-flop" => warn("integer literal"),
                Kind::Str(_) | Kind::File => warn("string literal"),
                Kind::Regexp(..) if is_one_liner => {}
                Kind::Regexp(parts, _) if plain_text(parts).is_some() => warn("regex literal"),
                Kind::Regexp(..) => warn_verbose("regex literal"),
                Kind::Symbol(_) | Kind::DynamicSymbol(_) => warn_verbose("symbol literal"),
                Kind::Number(_) | Kind::Line | Kind::Encoding => warn_verbose("literal"),
                Kind::Assign(target, value) if !matches!(target.kind, TargetKind::Call(_)) && self.is_static(value) => {
                    self.warnings.add(value.span, "found '= literal' in conditional, should be ==");
                }
                _ => {}
            }
        }
    }

    fn is_static(&self, expr: &Node) -> bool {
        let is_container = |node: &Node| matches!(node.kind, Kind::Array(_) | Kind::Hash { .. });
        let is_part = |node: &Node| is_container(node) || self.constancy(node).is_some();
        is_part(expr) && expr.descendants().all(is_part)
    }

    /// Warns of statements that have no effect, and of one that follows a jump.
    pub(super) fn warn_of_statements(&self, statements: &[Expr]) {
        if !self.warnings.is_verbose {
            return;
        }
        for (statement, next) in statements.iter().zip(statements.iter().skip(1)) {
            if matches!(statement.kind, Kind::Jump(..)) {
                self.warnings.add(next.span, "statement not reached");
            }
            self.warn_if_useless(statement);
        }
    }

    /// For a body whose value nothing uses.
    pub(super) fn warn_of_last_statement(&self, body: &Node) {
        if self.warnings.is_verbose {
            let last = if let Kind::Sequence(statements) = &body.kind {
                statements.last().map(|last| &**last)
            } else {
                Some(body)
            };
            last.into_iter().for_each(|last| self.warn_if_useless(last));
        }
    }

    fn warn_if_useless(&self, statement: &Node) {
        const PURE_OPERATORS: [&str; 18] =
            ["+", "-", "*", "/", "%", "**", "+@", "-@", "|", "^", "&", "<=>", ">", ">=", "<", "<=", "==", "!="];
        let what = match &statement.kind {
            Kind::Variable(_) | Kind::MatchGroup(_) => "a variable",
            Kind::Constant(Constant { base: ConstantBase::Lexical, .. }) => "a constant",
            Kind::Constant(_) => "::",
            Kind::Number(_) | Kind::Str(_) | Kind::Symbol(_) | Kind::Regexp(..) => "a literal",
            Kind::File | Kind::Line | Kind::Encoding => "a literal",
            Kind::Range { exclusive: true, .. } => "...",
            Kind::Range { .. } => "..",
            Kind::Nil if self.warnings.text(statement.span) == b"nil" => "nil",
            Kind::True => "true",
            Kind::False => "false",
            Kind::SelfRef => "self",
            Kind::Defined(_) => "defined?",
            Kind::Call(call) if call.form == CallForm::Operator => {
                let Some(operator) = PURE_OPERATORS.into_iter().find(|&operator| call.name == operator) else { return };
                operator
            }
            _ => return,
        };
        self.warnings.add_verbose(statement.span, format_args!("possibly useless use of {what} in void context"));
    }

    pub(super) fn warn_of_unused(&self, scope: &OpenScope) {
        if self.warnings.is_verbose && (scope.kind != ScopeKind::Program || self.warnings.origin == Origin::File) {
            for (name, span) in scope.unused().filter(|(name, _)| !name.bytes().starts_with(b"_")) {
                self.warnings.add(span, format_args!("assigned but unused variable - {name}"));
            }
        }
    }
}

/// Calls `report` for each literal that came before, with where it last did and where it is now.
fn for_each_repeat(literals: &[(Constancy, Span)], mut report: impl FnMut(&Constancy, Span, Span)) {
    let mut seen = HashMap::with_capacity_and_hasher(literals.len(), foldhash::fast::FixedState::default());
    for (literal, span) in literals {
        if let Some(earlier) = seen.insert(literal, *span) {
            report(literal, earlier, *span);
        }
    }
}
