//! Bodies and their statements, which are where a program can be watched.

use super::operand::Operand;
use super::resolver::{Resolver, Use};
use super::sequence::{in_parts, sequence};
use crate::runtime::prelude::*;
use crate::runtime::watch::{Point, Probe};
use crate::syntax::ast::{self, Expr, Jump, Kind, Span};
use crate::syntax::ast::{Pair, TargetKind};

fn is_return(expr: &ast::Node) -> bool {
    matches!(expr.kind, Kind::Jump(Jump::Return, _))
}

/// Whether it is a statement in its own right, and not a wrapper around some or a value that nothing uses.
fn does_something(expr: &ast::Node, usage: Use) -> bool {
    match &expr.kind {
        Kind::Sequence(_) | Kind::Begin(_) | Kind::Rescue { .. } | Kind::Ensure { .. } => false,
        Kind::Nil | Kind::True | Kind::False | Kind::SelfRef | Kind::Number(_) | Kind::Symbol(_) => usage.wants_value(),
        Kind::Str(parts) => usage.wants_value() || parts.iter().any(|part| matches!(part, ast::Part::Code(_))),
        _ => true,
    }
}

fn is_constant(expr: &ast::Node) -> bool {
    matches!(expr.kind, Kind::Nil | Kind::True | Kind::False | Kind::Number(_) | Kind::Symbol(_))
}

/// The part of an expression that runs first, if that is one of its children.
fn first_part(expr: &ast::Node) -> Option<&ast::Node> {
    match &expr.kind {
        Kind::Assign(target, value) => match &target.kind {
            TargetKind::Call(call) => call.receiver.as_deref(),
            _ => Some(value),
        },
        Kind::Call(call) => call.receiver.as_deref(),
        Kind::Array(items) if !items.iter().all(|item| is_constant(item)) => items.first().map(|item| &**item),
        Kind::Hash { pairs, .. } => match pairs.first()? {
            _ if pairs.iter().all(|pair| matches!(pair, Pair::Entry(key, value) if (is_constant(key) || matches!(key.kind, Kind::Str(_))) && is_constant(value))) => None,
            Pair::Entry(first, _) | Pair::Splat(first) => Some(first),
        },
        Kind::Case { subject, arms, .. } => subject.as_ref().or_else(|| arms.first()?.tests.first()).map(|first| &**first),
        Kind::Sequence(statements) => statements.first().map(|first| &**first),
        Kind::Jump(Jump::Return, value) => value.as_deref(),
        Kind::And(first, _)
        | Kind::Or(first, _)
        | Kind::Not(first)
        | Kind::Splat(first)
        | Kind::Parentheses(first)
        | Kind::Begin(first)
        | Kind::If { condition: first, .. }
        | Kind::CaseIn { subject: first, .. }
        | Kind::Rescue { body: first, .. }
        | Kind::Ensure { body: first, .. } => Some(first),
        _ => None,
    }
}

/// Where a statement is watched, and where coverage counts it: as in Ruby, on the line of its first step.
#[derive(Clone, Copy)]
struct Line {
    span: Span,
    first_step: Span,
    point: Point,
}

impl Resolver {
    /// Resolves what may be one statement or several.
    pub fn body(&mut self, expr: &ast::Node, usage: Use) -> Result<Operand> {
        let line = self.start_line(expr, usage);
        let operand = self.resolve(expr, usage)?;
        Ok(self.probed(operand, line))
    }

    /// Resolves what is inside parentheses, which is a statement only to coverage.
    pub fn as_statement(
        &mut self,
        expr: &ast::Node,
        usage: Use,
        resolve: impl FnOnce(&mut Resolver) -> Result<Operand>,
    ) -> Result<Operand> {
        let line = if self.counts.is_some() { self.start_line(expr, usage) } else { None };
        let operand = resolve(self)?;
        Ok(self.probed(operand, line))
    }

    pub fn statements(&mut self, statements: &[Expr], usage: Use) -> Result<Operand> {
        // A chain runs on through the branches of an `if`, so its length is bounded by that of its text.
        const MAX_CHAINED_BYTES: u32 = 1000;
        let (mut parts, mut resolved, mut start) = (Vec::new(), Vec::new(), 0);
        for (index, statement) in statements.iter().enumerate() {
            if !resolved.is_empty() && statement.span.end.abs_diff(start) > MAX_CHAINED_BYTES {
                parts.push(sequence(std::mem::take(&mut resolved)));
            }
            if resolved.is_empty() {
                start = statement.span.start;
            }
            let rest = &statements[index + 1..];
            let own_usage = if rest.is_empty() { usage } else { Use::Effect };
            let line = self.start_line(statement, own_usage);
            if let Some(guarded) = self.guard_clause(statement, rest, usage)? {
                resolved.push(self.probed(guarded, line));
                break;
            }
            let operand = self.resolve(statement, own_usage)?;
            resolved.push(self.probed(operand, line));
        }
        parts.push(sequence(resolved));
        Ok(in_parts(parts))
    }

    /// Where a statement starts, if it is the first of its code on that line.
    fn start_line(&mut self, statement: &ast::Node, usage: Use) -> Option<Line> {
        let (span, returns) = match &statement.kind {
            Kind::If { condition, then, otherwise } => {
                let is_guard = [then, otherwise].into_iter().flatten().any(|branch| is_return(branch));
                let is_modifier = statement.span.end == condition.span.end;
                let is_same_line = self.is_one_line(statement.span.start, condition.span.start);
                (if is_same_line { statement.span } else { condition.span }, is_guard && is_modifier)
            }
            _ => (statement.span, is_return(statement)),
        };
        let is_first = self.code.last_statement.is_none_or(|last| !self.is_one_line(last, statement.span.start));
        (is_first && does_something(statement, usage)).then(|| {
            self.code.last_statement = Some(statement.span.start);
            let steps =
                std::iter::successors(Some(statement), |expr| first_part(expr).filter(|_| self.counts.is_some()));
            let first_step = steps.last().unwrap_or(statement).span;
            Line { span, first_step, point: if returns { Point::ReturningLine } else { Point::Line } }
        })
    }

    fn is_one_line(&self, one: u32, other: u32) -> bool {
        // Searching a very long line again for each of its statements would take quadratic time.
        const NEAR: u32 = 1000;
        if one.abs_diff(other) > NEAR {
            return self.source.line_number(one) == self.source.line_number(other);
        }
        memchr::memchr(b'\n', &self.source.text[one.min(other) as usize..one.max(other) as usize]).is_none()
    }

    fn probed(&mut self, operand: Operand, line: Option<Line>) -> Operand {
        let Some(Line { span, first_step, point }) = line else { return operand };
        let node = self.count_line(first_step, operand).into_tree();
        self.code.probes.push(Probe::new(&node, span, point));
        Operand::Tree(node)
    }
}
