//! `if`, `case`, `&&`, `||` and `!`.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::call_site::{Access, Site};
use super::calls::Receiver;
use super::conditions::{Branches, Branching, short_circuit};
use super::operand::{Operand, literal, node};
use super::plain_calls::plain;
use super::resolver::{Place, Resolver, Use};
use crate::runtime::code::Tree;
use crate::runtime::comparison::quick_equal;
use crate::runtime::frame::Frame;
use crate::runtime::globals::global;
use crate::runtime::prelude::*;
use crate::syntax::ast::{self, Expr, Kind, Number, Span, When};

fn choose(condition: Operand, then: Operand, otherwise: Operand) -> Operand {
    Branches(then, otherwise).on(condition)
}

/// Applies `===`, for `when`, `in` and `rescue`.
pub struct CaseTest(Site);

impl CaseTest {
    pub fn new(span: Span) -> CaseTest {
        CaseTest(Site::new(sym!("==="), span, Access::Private))
    }

    #[inline]
    pub fn matches(&self, frame: &Frame, pattern: &Value, subject: &Value) -> Result<bool> {
        if let Some(answer) = quick_equal(pattern, subject) {
            return Ok(answer);
        } else if let (Some(module), Some(method)) = (pattern.cast::<Module>(), self.0.cache.get(pattern))
            && method.is_native()
            && method.owner.is(Builtin::Module)
        {
            return Ok(subject.is_a(module));
        }
        self.0.send(frame, pattern, &Args::new(std::slice::from_ref(subject))).map(|answer| answer.is_truthy())
    }
}

/// One of the values after a `when`.
struct Candidate {
    pattern: Operand,
    is_splat: bool,
    test: CaseTest,
    arm: usize,
}

impl Candidate {
    #[inline]
    fn matches(&self, frame: &Frame, subject: Option<&Value>) -> Result<bool> {
        let matches = |pattern: &Value| {
            subject.map_or(Ok(pattern.is_truthy()), |subject| self.test.matches(frame, pattern, subject))
        };
        let pattern = self.pattern.eval(frame)?;
        if !self.is_splat {
            return matches(&pattern);
        }
        pattern
            .to_splat()?
            .iter()
            .map(|pattern| matches(&pattern))
            .find(|answer| !matches!(answer, Ok(false)))
            .unwrap_or(Ok(false))
    }
}

/// Whether `===` on this value is identity, as long as Integer and Symbol are pristine.
fn is_switchable(value: &Value) -> bool {
    value.as_int().is_some() || value.as_immediate_symbol().is_some()
}

/// The arm for each value, when all are literal integers and symbols.
fn jump_table(candidates: &[Candidate]) -> Option<HashMap<u64, usize, FixedState>> {
    let entry = |candidate: &Candidate| match &candidate.pattern {
        Operand::Literal(literal) if is_switchable(&literal.0) && !candidate.is_splat => {
            Some((literal.0.bits(), candidate.arm))
        }
        _ => None,
    };
    // The first of two equal values wins, so it is inserted last.
    candidates.iter().rev().map(entry).collect()
}

impl Resolver {
    pub fn logical<const IS_AND: bool>(&mut self, left: &ast::Node, right: &ast::Node, usage: Use) -> Result<Operand> {
        Ok(short_circuit::<IS_AND>(self.value(left)?, self.resolve(right, usage)?))
    }

    pub fn negation(&mut self, operand: &ast::Node, span: Span) -> Result<Operand> {
        Ok(plain(Receiver::Other(self.condition(operand)?), Site::new(sym!("!"), span, Access::Public), Vec::new()))
    }

    /// An expression that is tested, where a range is a flip-flop and a regexp is matched against `$_`.
    pub fn condition(&mut self, expr: &ast::Node) -> Result<Operand> {
        self.nested(expr.span, |resolver| match &expr.kind {
            Kind::Parentheses(inner) => resolver.condition(inner),
            Kind::And(left, right) => Ok(short_circuit::<true>(resolver.condition(left)?, resolver.condition(right)?)),
            Kind::Or(left, right) => Ok(short_circuit::<false>(resolver.condition(left)?, resolver.condition(right)?)),
            Kind::Range { first: Some(first), last: Some(last), exclusive } => {
                resolver.flip_flop(first, last, *exclusive)
            }
            Kind::Regexp(..) => {
                let regexp = resolver.value(expr)?;
                Ok(node(move |frame| regexp.value(frame)?.send(sym!("=~"), &[global(sym!("$_")).get()?])))
            }
            _ => resolver.value(expr),
        })
    }

    fn flip_flop(&mut self, first: &ast::Node, last: &ast::Node, exclusive: bool) -> Result<Operand> {
        let mut edge = |expr: &ast::Node| match expr.kind {
            Kind::Number(Number::Integer(line)) => {
                Ok(node(move |_| Ok((global(sym!("$.")).get()?.as_int() == Some(line)).into())))
            }
            _ => self.condition(expr),
        };
        let (first, last) = (edge(first)?.into_tree(), edge(last)?.into_tree());
        let (home, depth) = self.extensible_home();
        let state = Place { depth, slot: home.add_hidden_slot() };
        Ok(node(move |frame| {
            let was_on = frame.outer(state.depth).local(state.slot).is_truthy();
            if !was_on && !first.test(frame)? {
                return Ok(FALSE);
            }
            let stays_on = (exclusive && !was_on) || !last.test(frame)?;
            frame.outer(state.depth).set_local(state.slot, stays_on.into());
            Ok(TRUE)
        }))
    }

    pub fn conditional(
        &mut self,
        condition: &ast::Node,
        then: Option<&ast::Node>,
        otherwise: Option<&ast::Node>,
        usage: Use,
    ) -> Result<Operand> {
        Ok(choose(self.condition(condition)?, self.optional(then, usage)?, self.optional(otherwise, usage)?))
    }

    /// Makes `return x if y; rest` into `if y then x else rest end`, where that spares the jump its unwinding.
    pub fn guard_clause(&mut self, statement: &ast::Node, rest: &[Expr], usage: Use) -> Result<Option<Operand>> {
        let Kind::If { condition, then, otherwise } = &statement.kind else { return Ok(None) };
        let ((Some(branch), None) | (None, Some(branch))) = (then, otherwise) else { return Ok(None) };
        if rest.is_empty() || !self.ends_in_free_jump(branch, usage) {
            return Ok(None);
        }
        let (condition, branch) = (self.condition(condition)?, self.resolve(branch, usage)?);
        let rest = self.nested(statement.span, |resolver| resolver.statements(rest, usage))?;
        Ok(Some(if then.is_some() { choose(condition, branch, rest) } else { choose(condition, rest, branch) }))
    }

    pub fn case(
        &mut self,
        subject: Option<&ast::Node>,
        arms: &[When],
        otherwise: Option<&ast::Node>,
        usage: Use,
    ) -> Result<Operand> {
        let subject = subject.map(|subject| self.value(subject)).transpose()?;
        let (mut candidates, mut bodies) = (Vec::new(), Vec::<Tree>::new());
        for (arm, When { tests, body }) in arms.iter().enumerate() {
            for expr in tests {
                let (pattern, is_splat) = match &expr.kind {
                    Kind::Splat(list) => (self.value(list)?, true),
                    _ => (self.unmodified(expr)?, false),
                };
                candidates.push(Candidate { pattern, is_splat, test: CaseTest::new(expr.span), arm });
            }
            bodies.push(self.tree(body, usage)?);
        }
        bodies.push(self.optional(otherwise, usage)?.into_tree());
        let (table, has_subject, subject) =
            (jump_table(&candidates), subject.is_some(), subject.unwrap_or(literal(NIL)));
        Ok(node(move |frame| {
            let subject = subject.eval(frame)?;
            let arm = match &table {
                Some(table)
                    if is_switchable(&subject) && Builtin::Integer.is_pristine() && Builtin::Symbol.is_pristine() =>
                {
                    table.get(&subject.bits()).copied()
                }
                _ => first_match(&candidates, frame, has_subject.then_some(&subject))?,
            };
            drop(subject);
            bodies[arm.unwrap_or(bodies.len() - 1)].eval(frame)
        }))
    }
}

#[inline(never)]
fn first_match(candidates: &[Candidate], frame: &Frame, subject: Option<&Value>) -> Result<Option<usize>> {
    for candidate in candidates {
        if candidate.matches(frame, subject)? {
            return Ok(Some(candidate.arm));
        }
    }
    Ok(None)
}
