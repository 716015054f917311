//! Pattern matching.

use super::{Builder, node, push, spanned};
use crate::symbol::Sym;
use crate::syntax::ast::*;
use crate::syntax::lexer::raw::{is_constant_name, is_word_byte};

pub enum PatternPair {
    Entry(Sym, Box<Pattern>),
    Rest(HashRest),
}

pub fn pattern(start: usize, end: usize, kind: PatternKind) -> Box<Pattern> {
    Box::new(Pattern { span: Span::new(start, end), kind })
}

pub fn value_pattern(value: Expr) -> Box<Pattern> {
    Box::new(Pattern { span: value.span, kind: PatternKind::Value(value) })
}

impl Builder<'_> {
    pub fn matches(&self, value: Expr, pattern: Box<Pattern>, raises: bool) -> Expr {
        let is_function = matches!(&value.kind, Kind::Call(call) if call.receiver.is_none() && call.block.is_none());
        if !raises && value.shape == Shape::Command && is_function {
            self.error(value.span, "unexpected call without parentheses before 'in'; put its arguments in parentheses");
        }
        spanned(value.span.to(pattern.span), Kind::Matches { value: self.value(value), pattern, raises })
    }

    pub fn case_in(
        &self,
        start: usize,
        end: usize,
        subject: Option<Expr>,
        arms: Vec<In>,
        otherwise: Option<Expr>,
    ) -> Expr {
        let subject = subject.unwrap_or_else(|| {
            self.error(Span::new(start, start + "case".len()), "'case' needs a value to match the patterns against");
            node(start, end, Kind::Nil)
        });
        node(start, end, Kind::CaseIn { subject: self.value(subject), arms, otherwise })
    }

    /// The subject of `case value in pattern` when a `when` follows, so that the `in` was an operator after all.
    pub fn matched_subject(&self, start: usize, value: Option<Expr>, mut tests: Vec<In>) -> Option<Expr> {
        match (value, tests.pop()) {
            (Some(value), Some(In { pattern, guard: None, body }))
                if tests.is_empty()
                    && matches!(&body.kind, Kind::Sequence(statements) if statements.is_empty())
                    && !self
                        .warnings
                        .text(Span { start: value.span.end, end: pattern.span.start })
                        .iter()
                        .any(|byte| b"\n;".contains(byte)) =>
            {
                Some(self.matches(value, pattern, false))
            }
            _ => {
                let message = "unexpected 'when' beside 'in': a 'case' takes one or the other";
                self.error(Span::new(start, start + "case".len()), message);
                None
            }
        }
    }

    pub fn pinned_local(&self, (name, span): (Sym, Span)) -> Expr {
        let value = self.identifier(span.start as usize, span.end as usize, name);
        if !matches!(value.kind, Kind::Variable(_)) {
            self.error(span, format!("{name}: no such local variable"));
        }
        value
    }

    /// The items of a pattern that ends in a comma, which stands for `, *`.
    pub fn open_ended_items(&self, items: Vec<Pattern>, end: usize) -> Vec<Pattern> {
        push(items, *pattern(end - 1, end, PatternKind::Splat(None)))
    }

    pub fn array_pattern(&self, start: usize, end: usize, class: Option<Expr>, items: Vec<Pattern>) -> Box<Pattern> {
        let is_splat = |item: &Pattern| matches!(item.kind, PatternKind::Splat(_));
        let splats = items.iter().filter(|item| is_splat(item)).count();
        let is_find = matches!(&items[..], [first, _, .., last] if splats == 2 && is_splat(first) && is_splat(last));
        if splats > 1 && !is_find {
            self.error(Span::new(start, end), "an array pattern has one splat, or one at each end");
        }
        self.reject_repeated_names(pattern(start, end, PatternKind::Array { class, items }))
    }

    pub fn pattern_pair(&self, key: Expr, value: Option<Box<Pattern>>) -> PatternPair {
        let Kind::Symbol(name) = key.kind else {
            self.error(key.span, "symbol literal with interpolation is not allowed");
            return PatternPair::Rest(HashRest::Absent);
        };
        let value = value.unwrap_or_else(|| {
            if is_constant_name(name.bytes()) || !name.bytes().iter().all(|&byte| is_word_byte(byte)) {
                self.error(key.span, "key must be valid as local variables");
            }
            Box::new(Pattern { span: key.span, kind: PatternKind::Bind(self.declare_local((name, key.span))) })
        });
        PatternPair::Entry(name, value)
    }

    pub fn hash_pattern(&self, start: usize, end: usize, class: Option<Expr>, list: Vec<PatternPair>) -> Box<Pattern> {
        let (mut pairs, mut rest) = (Vec::<(Sym, Pattern)>::new(), HashRest::Absent);
        for pair in list {
            if rest != HashRest::Absent {
                self.error(Span::new(start, end), "the '**' of a hash pattern must come last");
            }
            match pair {
                PatternPair::Entry(key, value) if pairs.iter().any(|(seen, _)| *seen == key) => {
                    self.error(value.span, "duplicated key name");
                }
                PatternPair::Entry(key, value) => pairs.push((key, *value)),
                PatternPair::Rest(last) => rest = last,
            }
        }
        self.reject_repeated_names(pattern(start, end, PatternKind::Hash { class, pairs, rest }))
    }

    pub fn either_pattern(&self, left: Box<Pattern>, right: Box<Pattern>) -> Box<Pattern> {
        if let Some((name, span)) = bound_names(&left).into_iter().chain(bound_names(&right)).next() {
            self.error(span, format!("illegal variable in alternative pattern ({name})"));
        }
        Box::new(Pattern { span: left.span.to(right.span), kind: PatternKind::Either(left, right) })
    }

    fn reject_repeated_names(&self, pattern: Box<Pattern>) -> Box<Pattern> {
        let names = bound_names(&pattern);
        for (index, (name, span)) in names.iter().enumerate() {
            if names[..index].iter().any(|(earlier, _)| earlier == name) {
                self.error(*span, "duplicated variable name");
            }
        }
        pattern
    }
}

/// The variables that a pattern binds, except those that an underscore marks as unused.
fn bound_names(pattern: &Pattern) -> Vec<(Sym, Span)> {
    let (mut names, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = pending.pop() {
        match &pattern.kind {
            PatternKind::Bind(name) | PatternKind::Splat(Some(name)) => names.push((*name, pattern.span)),
            PatternKind::Capture(inner, name) => {
                names.push((*name, pattern.span));
                pending.push(inner);
            }
            PatternKind::Array { items, .. } => pending.extend(items.iter().rev()),
            PatternKind::Hash { pairs, rest, .. } => {
                if let HashRest::Splat(Some(name)) = rest {
                    names.push((*name, pattern.span));
                }
                pending.extend(pairs.iter().rev().map(|(_, value)| value));
            }
            _ => {}
        }
    }
    names.retain(|(name, _)| !name.bytes().starts_with(b"_"));
    names
}
