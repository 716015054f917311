//! `case` with `when`.

use super::call_site::{Access, Site};
use super::operand::{Operand, literal, tree};
use super::resolver::{Resolver, Use};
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

/// The arm for each value of a `case` whose values are all literal integers and symbols. It is open-addressed by the
/// value's word, and mostly empty.
struct JumpTable {
    /// The word of a value and its arm. An empty entry has zero, and the arm of `else`.
    entries: Box<[(u64, usize)]>,
    shift: u32,
}

impl JumpTable {
    /// Whether `===` on this value is identity, as long as Integer and Symbol are pristine.
    #[inline(always)]
    fn accepts(value: &Value) -> bool {
        value.as_int().is_some() | value.as_immediate_symbol().is_some()
    }

    fn new(candidates: &[Candidate], otherwise: usize) -> Option<JumpTable> {
        let length = (candidates.len() * 4).next_power_of_two().max(2);
        let mut table = JumpTable { entries: vec![(0, otherwise); length].into(), shift: u64::BITS - length.ilog2() };
        // The first of two equal values wins, so it is put in last.
        for Candidate { pattern, is_splat, arm, .. } in candidates.iter().rev() {
            let Operand::Literal(literal) = pattern else { return None };
            if *is_splat || !JumpTable::accepts(&literal.0) {
                return None;
            }
            let place = table.place(&literal.0);
            table.entries[place] = (literal.0.bits(), *arm);
        }
        Some(table)
    }

    #[inline(always)]
    fn place(&self, value: &Value) -> usize {
        let mut place = (value.bits().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> self.shift) as usize;
        while (self.entries[place].0 != value.bits()) & (self.entries[place].0 != 0) {
            std::hint::cold_path();
            place = (place + 1) & (self.entries.len() - 1);
        }
        place
    }
}

struct Case {
    subject: Operand,
    has_subject: bool,
    candidates: Vec<Candidate>,
    table: Option<JumpTable>,
    /// The body of each arm, and then that of `else`.
    bodies: Vec<Tree>,
}

impl Case {
    /// Which body the table chooses, if it applies.
    #[inline(always)]
    fn jump(&self, subject: &Value) -> Option<usize> {
        // As in Ruby, a string is not asked whether it equals an integer, even if its class has an `==` of its own.
        let table = self.table.as_ref().filter(|_| JumpTable::accepts(subject) || subject.cast::<Str>().is_some())?;
        (Builtin::Integer.keeps(Methods::EQUALITY) && Builtin::Symbol.keeps(Methods::EQUALITY))
            .then(|| table.entries[table.place(subject)].1)
    }

    #[inline(never)]
    fn eval_any(&self, frame: &Frame) -> Result {
        let subject = self.subject.eval(frame)?;
        let arm = self.jump(&subject).map_or_else(|| self.first_match(frame, &subject), Ok)?;
        drop(subject);
        self.bodies[arm].eval(frame)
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
        if let Operand::Local(local) = &self.subject
            && let Some(arm) = local.peek(frame).and_then(|subject| self.jump(&subject))
        {
            return self.bodies[arm].eval(frame);
        }
        self.eval_any(frame)
    }

    fn peek(&self, frame: &Frame) -> Option<Lent> {
        self.bodies[self.jump(&*self.subject.peek(frame)?)?].peek(frame)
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
        let (mut candidates, mut bodies) = (Vec::new(), Vec::<Tree>::new());
        for (arm, When { tests, body }) in arms.iter().enumerate() {
            for expr in tests {
                let (pattern, is_splat) = match &expr.kind {
                    Kind::Splat(list) => (self.value(list)?, true),
                    _ => (self.unmodified(expr)?, false),
                };
                candidates.push(Candidate { pattern, is_splat, test: CaseTest::new(expr.span), arm });
            }
            bodies.push(self.arm(fork, "when", Some(body), whole, usage)?.into_tree());
        }
        bodies.push(self.arm(fork, "else", otherwise, whole, usage)?.into_tree());
        let (table, has_subject) = (JumpTable::new(&candidates, arms.len()), subject.is_some());
        Ok(tree(Case { subject: subject.unwrap_or(literal(NIL)), has_subject, candidates, table, bodies }))
    }
}
