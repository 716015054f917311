//! The conditions of `if` and `while`. The commonest ones are tested inside the node that branches on them.

use super::call_site::{Access, Site};
use super::operand::{Input, Operand};
use super::operators;
use super::resolver::Resolver;
use crate::runtime::code::Tree;
use crate::runtime::frame::Frame;
use crate::runtime::method_table::is_truth_pristine;
use crate::runtime::prelude::*;
use crate::syntax::ast::{self, CallForm, Kind};

pub trait Condition: 'static {
    fn holds(&self, frame: &Frame) -> Result<bool>;
}

/// A node that branches, which is built once the type of its condition is known.
pub trait Branching {
    fn build(self, condition: impl Condition) -> Operand;
}

pub enum AnyCondition {
    Plain(Operand),
    Comparison(Comparison<Operand, Operand>),
    Negation(Negation),
}

pub struct Comparison<L, R> {
    left: L,
    right: R,
    /// A bit each for less, equal and greater, set if the comparison then holds.
    outcomes: u8,
    site: Site,
    general: operators::General,
}

/// `!operand`, or `operand.nil?`.
pub struct Negation {
    operand: Operand,
    is_nil_test: bool,
    site: Site,
}

impl Condition for Tree {
    #[inline(always)]
    fn holds(&self, frame: &Frame) -> Result<bool> {
        self.eval(frame).map(|value| value.is_truthy())
    }
}

impl Condition for Operand {
    #[inline(always)]
    fn holds(&self, frame: &Frame) -> Result<bool> {
        self.eval(frame).map(|value| value.is_truthy())
    }
}

impl<L: Input, R: Input> Condition for Comparison<L, R> {
    #[inline(always)]
    fn holds(&self, frame: &Frame) -> Result<bool> {
        let (left, right) = operators::read(&self.left, &self.right, frame)?;
        if left.bits() & right.bits() & 1 == 1 && Builtin::Integer.is_pristine() {
            // Tagging keeps the order of integers.
            let (a, b) = (left.bits() as i64, right.bits() as i64);
            left.dismiss();
            right.dismiss();
            return Ok(self.outcomes >> (u8::from(a >= b) + u8::from(a > b)) & 1 == 1);
        }
        (self.general)(&self.site, frame, left.keep(), right.keep()).map(|answer| answer.is_truthy())
    }
}

impl Condition for Negation {
    #[inline(always)]
    fn holds(&self, frame: &Frame) -> Result<bool> {
        match self.operand.eval(frame)? {
            value if is_truth_pristine() && !self.is_nil_test => Ok(!value.is_truthy()),
            value if is_truth_pristine() && value.is_object() => Ok(value.is_nil()),
            value => self.site.call_operator(frame, value, []).map(|answer| answer.is_truthy()),
        }
    }
}

impl AnyCondition {
    pub fn drive(self, branching: impl Branching) -> Operand {
        match self {
            AnyCondition::Plain(Operand::Tree(tree)) => branching.build(tree),
            AnyCondition::Plain(leaf) => branching.build(leaf),
            AnyCondition::Negation(negation) => branching.build(negation),
            AnyCondition::Comparison(Comparison { left, right, outcomes, site, general }) => match (left, right) {
                (Operand::Local(left), Operand::Local(right)) => {
                    branching.build(Comparison { left, right, outcomes, site, general })
                }
                (Operand::Local(left), Operand::Literal(right)) => {
                    branching.build(Comparison { left, right, outcomes, site, general })
                }
                (left, Operand::Literal(right)) => branching.build(Comparison { left, right, outcomes, site, general }),
                (left, right) => branching.build(Comparison { left, right, outcomes, site, general }),
            },
        }
    }
}

impl Resolver {
    pub fn any_condition(&mut self, expr: &ast::Node) -> Result<AnyCondition> {
        let site = |name: Sym| Site::new(name, expr.span, Access::Public);
        let call = match &expr.kind {
            Kind::Not(operand) => {
                return Ok(AnyCondition::Negation(Negation {
                    operand: self.condition(operand)?,
                    is_nil_test: false,
                    site: site(sym!("!")),
                }));
            }
            Kind::Call(call) if !call.safe && call.block.is_none() => Some(call),
            _ => None,
        };
        let receiver =
            call.and_then(|call| call.receiver.as_ref()).filter(|receiver| !matches!(receiver.kind, Kind::SelfRef));
        Ok(match call.zip(receiver) {
            Some((call, receiver)) if call.name == "nil?" && call.args.is_empty() => AnyCondition::Negation(Negation {
                operand: self.value(receiver)?,
                is_nil_test: true,
                site: site(call.name),
            }),
            Some((call, left))
                if let (Some((outcomes, general)), CallForm::Operator, [right]) =
                    (operators::comparison(call.name), call.form, &call.args[..]) =>
            {
                let (left, right) = (self.value(left)?, self.value(right)?);
                AnyCondition::Comparison(Comparison { left, right, outcomes, site: site(call.name), general })
            }
            _ => AnyCondition::Plain(self.condition(expr)?),
        })
    }
}
