//! `case` with `when`.

use super::call_site::{Access, Site};
use super::jump_table::JumpTable;
use super::operand::{Operand, literal, tree};
use super::resolver::{Resolver, Use};
use super::sequence::{Continuation, Rest};
use crate::object::Lent;
use crate::runtime::code::{Node, Tree};
use crate::runtime::comparison::quick_equal;
use crate::runtime::frame::Frame;
use crate::runtime::overrides::are_operators_pristine;
use crate::runtime::prelude::*;
use crate::syntax::ast::{self, Kind, Span, When};

/// Applies `===`, for `when`, `in` and `rescue`.
pub struct CaseTest(Site);

impl CaseTest {
    pub fn new(span: Span) -> CaseTest {
        CaseTest(Site::new(sym!("==="), span, Access::Private))
    }

    #[inline(always)]
    fn peek(&self, frame: &Frame, pattern: Lent, subject: Lent) -> Option<bool> {
        quick_equal(&pattern, &subject).or_else(|| Some(self.0.peek_inline(frame, pattern, [subject])?.is_truthy()))
    }

    #[inline(always)]
    pub fn matches(&self, frame: &Frame, pattern: &Value, subject: &Value) -> Result<bool> {
        // SAFETY: the loans end with the peek, before which nothing can free either value.
        let peek = || unsafe { self.0.peek_inline(frame, pattern.lend(), [subject.lend()]) };
        if let Some(answer) = quick_equal(pattern, subject) {
            return Ok(answer);
        } else if are_operators_pristine()
            && let Some(answer) = peek()
        {
            return Ok(answer.is_truthy());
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
    /// The value and its arm, if the value is a literal.
    fn literal(&self) -> Option<(&Value, usize)> {
        match &self.pattern {
            Operand::Literal(literal) if !self.is_splat => Some((&literal.0, self.arm)),
            _ => None,
        }
    }

    #[inline(always)]
    fn matches(&self, frame: &Frame, subject: Option<&Value>) -> Result<bool> {
        let pattern = self.pattern.eval(frame)?;
        match subject {
            Some(subject) if !self.is_splat => self.test.matches(frame, &pattern, subject),
            None if !self.is_splat => Ok(pattern.is_truthy()),
            _ => self.any_matches(frame, &pattern, subject),
        }
    }

    #[inline(never)]
    fn any_matches(&self, frame: &Frame, patterns: &Value, subject: Option<&Value>) -> Result<bool> {
        for pattern in patterns.to_splat()?.iter() {
            if subject.map_or(Ok(pattern.is_truthy()), |subject| self.test.matches(frame, &pattern, subject))? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

struct Case {
    subject: Operand,
    has_subject: bool,
    candidates: Vec<Candidate>,
    table: Option<JumpTable>,
    /// The body of each arm, and then that of `else`.
    bodies: Vec<Rest>,
    continuation: Continuation,
}

impl Case {
    /// Which body the table chooses, if it applies.
    #[inline(always)]
    fn jump(&self, subject: &Value) -> Option<usize> {
        self.table.as_ref()?.arm(subject)
    }

    #[inline(never)]
    fn eval_any(&self, frame: &Frame) -> Result {
        let subject = self.subject.eval(frame)?;
        let Some(arm) = self.jump(&subject) else { return self.eval_by_matching(frame, subject) };
        drop(subject);
        self.bodies[arm].eval(frame)
    }

    #[inline(never)]
    fn eval_by_matching(&self, frame: &Frame, subject: Value) -> Result {
        let arm = self.first_match(frame, &subject)?;
        drop(subject);
        self.bodies[arm].eval(frame)
    }

    fn peek_first_match(&self, frame: &Frame, subject: Lent) -> Option<usize> {
        for Candidate { pattern, is_splat, test, arm } in &self.candidates {
            let pattern = pattern.peek(frame).filter(|_| !is_splat)?;
            let matches = if self.has_subject { test.peek(frame, pattern, subject)? } else { pattern.is_truthy() };
            if matches {
                return Some(*arm);
            }
        }
        Some(self.bodies.len() - 1)
    }

    #[inline(always)]
    fn first_match(&self, frame: &Frame, subject: &Value) -> Result<usize> {
        for candidate in &self.candidates {
            if candidate.matches(frame, self.has_subject.then_some(subject))? {
                return Ok(candidate.arm);
            }
        }
        Ok(self.bodies.len() - 1)
    }
}

impl Node for Case {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        match &self.subject {
            Operand::Local(local) if let Some(subject) = local.peek(frame) => match self.jump(&subject) {
                Some(arm) => self.bodies[arm].eval(frame),
                None => self.eval_by_matching(frame, subject.keep()),
            },
            _ => self.eval_any(frame),
        }
    }

    fn peek(&self, frame: &Frame) -> Option<Lent> {
        let subject = self.subject.peek(frame)?;
        self.bodies[self.jump(&subject).or_else(|| self.peek_first_match(frame, subject))?].peek_or(frame, Lent::NIL)
    }

    fn continue_with(&self, next: &Tree) -> bool {
        self.continuation.extend(&self.bodies, next);
        true
    }
}

impl Resolver {
    pub fn case(
        &mut self,
        subject: Option<&ast::Node>,
        arms: &[When],
        otherwise: Option<&ast::Node>,
        whole: Span,
        usage: Use,
    ) -> Result<Operand> {
        let subject = subject.map(|subject| self.value(subject)).transpose()?;
        let fork = self.add_fork("case", whole);
        let (mut candidates, mut bodies) = (Vec::new(), Vec::new());
        for (arm, When { tests, body }) in arms.iter().enumerate() {
            for expr in tests {
                let (pattern, is_splat) = match &expr.kind {
                    Kind::Splat(list) => (self.value(list)?, true),
                    _ => (self.unmodified(expr)?, false),
                };
                candidates.push(Candidate { pattern, is_splat, test: CaseTest::new(expr.span), arm });
            }
            bodies.push(Rest::of(self.arm(fork, "when", Some(body), whole, usage)?));
        }
        bodies.push(Rest::of(self.arm(fork, "else", otherwise, whole, usage)?));
        let has_subject = subject.is_some();
        let literals: Option<Vec<_>> = candidates.iter().map(Candidate::literal).collect();
        let table = literals.filter(|_| has_subject).and_then(|literals| JumpTable::new(&literals, arms.len()));
        Ok(tree(Case {
            subject: subject.unwrap_or(literal(NIL)),
            has_subject,
            candidates,
            table,
            bodies,
            continuation: Continuation::default(),
        }))
    }
}
