//! Counting how often lines, branches and methods run. Code that is resolved while coverage is set up gets the counters.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::rc::Rc;

use indexmap::IndexMap;

use super::Unit;
use super::operand::{Operand, literal, node};
use super::resolver::{Resolver, Use};
use crate::runtime::code::Code;
use crate::runtime::prelude::*;
use crate::runtime::source::Source;
use crate::syntax::ast::{self, Span};

pub type Counter = Rc<Cell<u64>>;

/// The line and the column at which something starts, and those at which it ends.
pub type Extent = [i64; 4];

/// One of the ways that a [`Fork`] can go.
pub struct Arm {
    pub kind: &'static str,
    pub extent: Extent,
    pub counter: Counter,
}

/// An `if`, a `case`, a loop or a `&.`.
pub struct Fork {
    pub kind: &'static str,
    pub extent: Extent,
    pub arms: Vec<Arm>,
}

/// Code that is a method, or could be made one.
pub struct Callable {
    pub code: Gc<Code>,
    pub extent: Extent,
    pub counter: Counter,
}

#[derive(Default)]
pub struct FileCounts {
    pub lines: Vec<Option<Counter>>,
    pub forks: Vec<Fork>,
    pub callables: Vec<Callable>,
}

pub type SharedCounts = Rc<RefCell<FileCounts>>;

#[derive(Default)]
pub struct Coverage {
    pub includes_eval: bool,
    pub files: IndexMap<Vec<u8>, SharedCounts>,
}

thread_local! {
    pub static COVERAGE: ManuallyDrop<RefCell<Option<Coverage>>> = const { ManuallyDrop::new(RefCell::new(None)) };
    pub static IS_COUNTING: Cell<bool> = const { Cell::new(false) };
}

/// Where the counts of some source go, if it is to be covered. Loading a file again starts its counts again.
pub(super) fn counts_for(source: &Source, unit: Unit) -> Option<SharedCounts> {
    COVERAGE.with(|coverage| {
        let coverage = &mut coverage.borrow_mut();
        let coverage = coverage.as_mut().filter(|_| !source.is_embedded)?;
        let name = source.name.to_vec();
        match unit {
            Unit::Script(_) => drop(coverage.files.insert(name.clone(), SharedCounts::default())),
            Unit::Eval(_) if coverage.includes_eval => {}
            _ => return None,
        }
        let counts = coverage.files.entry(name).or_default().clone();
        let last_line = source.first_line - 1 + source.text.split_inclusive(|&byte| byte == b'\n').count() as i64;
        let length = counts.borrow().lines.len().max(last_line.clamp(0, MAX_LINES) as usize);
        counts.borrow_mut().lines.resize(length, None);
        Some(counts)
    })
}

/// `eval` can claim any line number.
const MAX_LINES: i64 = 1 << 24;

fn counted(counter: Counter, operand: Operand) -> Operand {
    node(move |frame| {
        counter.update(|count| count + u64::from(IS_COUNTING.get()));
        operand.value(frame)
    })
}

/// A fork of the file that is being resolved. It is empty if there is no coverage.
#[derive(Clone, Copy)]
pub struct ForkNumber(Option<usize>);

impl ForkNumber {
    pub const NONE: ForkNumber = ForkNumber(None);
}

impl Resolver {
    fn extent(&self, span: Span) -> Extent {
        let column = |offset: u32| i64::from(offset) - self.source.line_range(offset).start as i64;
        [self.source.line_number(span.start), column(span.start), self.source.line_number(span.end), column(span.end)]
    }

    /// An `elsif` reaches to the `end` of the `if` that it is part of.
    fn extent_among(&self, forks: &[Fork], span: Span) -> Extent {
        let mut extent = self.extent(span);
        let is_around =
            |fork: &&Fork| fork.kind == "if" && fork.extent[..2] <= extent[..2] && fork.extent[2..] >= extent[2..];
        if self.source.text[span.start as usize..].starts_with(b"elsif")
            && let Some(around) = forks.iter().rfind(is_around)
        {
            extent[2..].copy_from_slice(&around.extent[2..]);
        }
        extent
    }

    pub fn count_line(&self, span: Span, operand: Operand) -> Operand {
        let counter = self.counts.as_ref().and_then(|counts| {
            let index = usize::try_from(self.source.line_number(span.start) - 1).ok()?;
            Some(counts.borrow_mut().lines.get_mut(index)?.get_or_insert_default().clone())
        });
        match counter {
            Some(counter) => counted(counter, operand),
            None => operand,
        }
    }

    pub fn add_fork(&self, kind: &'static str, span: Span) -> ForkNumber {
        ForkNumber(self.counts.as_ref().map(|counts| {
            let forks = &mut counts.borrow_mut().forks;
            let extent = self.extent_among(forks, span);
            forks.push(Fork { kind, extent, arms: Vec::new() });
            forks.len() - 1
        }))
    }

    pub fn count_arm(&self, fork: ForkNumber, kind: &'static str, span: Span, operand: Operand) -> Operand {
        let (Some(counts), ForkNumber(Some(fork))) = (&self.counts, fork) else { return operand };
        let counter = Counter::default();
        let forks = &mut counts.borrow_mut().forks;
        let extent = self.extent_among(&forks[..=fork], span);
        forks[fork].arms.push(Arm { kind, extent, counter: counter.clone() });
        counted(counter, operand)
    }

    /// Resolves one way of a fork. One that is missing or empty is put at the place of the `whole`.
    pub fn arm(
        &mut self,
        fork: ForkNumber,
        kind: &'static str,
        body: Option<&ast::Node>,
        whole: Span,
        usage: Use,
    ) -> Result<Operand> {
        let operand = body.map_or(Ok(literal(NIL)), |body| self.body(body, usage))?;
        let span = body.map(|body| body.span).filter(|span| span.start < span.end);
        Ok(self.count_arm(fork, kind, span.unwrap_or(whole), operand))
    }

    /// Makes the code of a method or a block from its body, with `finish`.
    pub fn count_calls(
        &mut self,
        span: Span,
        body: Operand,
        finish: impl FnOnce(&mut Resolver, Operand) -> Gc<Code>,
    ) -> Gc<Code> {
        let Some(counts) = self.counts.clone() else { return finish(self, body) };
        let counter = Counter::default();
        let code = finish(self, counted(counter.clone(), body));
        counts.borrow_mut().callables.push(Callable { code: code.clone(), extent: self.extent(span), counter });
        code
    }
}
