//! `if`, `&&`, `||` and `!`.

use super::block_parameter::{BlockParameter, BlockTest};
use super::call_site::{Access, Site};
use super::calls::Receiver;
use super::conditions::{choose, short_circuit};
use super::coverage::ForkNumber;
use super::operand::{Operand, node, tree};
use super::plain_calls::plain;
use super::resolver::{Place, Resolver, Use};
use super::slots::Slots;
use crate::runtime::code::Node;
use crate::runtime::globals::global;
use crate::runtime::prelude::*;
use crate::runtime::variables::last_line;
use crate::syntax::ast::{self, Expr, Kind, Number, Span, Variable};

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
            Kind::Parentheses(inner) => resolver.as_statement(inner, Use::Value, |resolver| resolver.condition(inner)),
            Kind::And(left, right) => Ok(short_circuit::<true>(resolver.condition(left)?, resolver.condition(right)?)),
            Kind::Or(left, right) => Ok(short_circuit::<false>(resolver.condition(left)?, resolver.condition(right)?)),
            Kind::Range { first: Some(first), last: Some(last), exclusive } => {
                resolver.flip_flop(first, last, *exclusive)
            }
            Kind::Regexp(..) => {
                resolver.reserve_last_match();
                let regexp = resolver.value(expr)?;
                Ok(node(move |frame| regexp.value(frame)?.send(sym!("=~"), &[last_line()])))
            }
            Kind::Variable(Variable::Local(name)) if let Some(slot) = resolver.block_parameter(*name) => {
                Ok(tree(BlockTest(BlockParameter(slot))))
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
            let was_on = state.frame(frame).local(state.slot).is_truthy();
            if !was_on && !first.eval(frame)?.is_truthy() {
                return Ok(FALSE);
            }
            let stays_on = (exclusive && !was_on) || !last.eval(frame)?.is_truthy();
            state.frame(frame).set_local(state.slot, stays_on.into());
            Ok(TRUE)
        }))
    }

    pub fn conditional(
        &mut self,
        condition: &ast::Node,
        then: Option<&ast::Node>,
        otherwise: Option<&ast::Node>,
        whole: Span,
        usage: Use,
    ) -> Result<Operand> {
        let is_unless = then.is_none_or(|then| otherwise.is_some_and(|other| other.span.start < then.span.start));
        let is_constant = matches!(condition.kind, Kind::True | Kind::False | Kind::Nil);
        let condition = self.condition(condition)?;
        let [kind, first, second] = if is_unless { ["unless", "else", "then"] } else { ["if", "then", "else"] };
        let fork = if is_constant { ForkNumber::NONE } else { self.add_fork(kind, whole) };
        Ok(choose(
            condition,
            self.arm(fork, first, then, whole, usage)?,
            self.arm(fork, second, otherwise, whole, usage)?,
        ))
    }

    /// Makes `return x if y; rest` into `if y then x else rest end`, where that spares the jump its unwinding.
    pub fn guard_clause(&mut self, statement: &ast::Node, rest: &[Expr], usage: Use) -> Result<Option<Operand>> {
        let Kind::If { condition, then, otherwise } = &statement.kind else { return Ok(None) };
        let ((Some(branch), None) | (None, Some(branch))) = (then, otherwise) else { return Ok(None) };
        if rest.is_empty() || self.counts.is_some() || !self.ends_in_free_jump(branch, usage) {
            return Ok(None);
        }
        let (condition, branch) = (self.condition(condition)?, self.body(branch, usage)?);
        let rest = self.nested(statement.span, |resolver| resolver.statements(rest, usage))?;
        Ok(Some(if then.is_some() { choose(condition, branch, rest) } else { choose(condition, rest, branch) }))
    }
}
