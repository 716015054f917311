//! The engine that takes over when the others run over their budgets.
//!
//! It backtracks in the same order, so it finds the same match. But it remembers each choice that it has made at each
//! position and never makes it again, so a pattern without back-references cannot take exponential time. Its stack has no
//! limit but memory, and it stops at safe points.

use std::ops::Range;
use std::time::Instant;

use super::groups::Groups;
use super::leaves::{Set, character_at, character_before};
use super::quick::Direction;
use super::steps::{Code, Memo, Step};
use crate::runtime::error::check_memory;
use crate::runtime::prelude::*;

pub const MOST_STEPS: usize = 4 << 20;
const UNSET: u32 = u32::MAX;
const STEPS_BETWEEN_CHECKS: u32 = 4096;

#[derive(Clone, Copy)]
struct Cursor {
    step: u32,
    at: u32,
    /// How many of the turns under way have matched nothing yet.
    empty_turns: u16,
}

impl Cursor {
    fn going_to(self, step: usize) -> Cursor {
        Cursor { step: step as u32, ..self }
    }

    fn next(self) -> Cursor {
        self.going_to(self.step as usize + 1)
    }

    fn moved_to(self, at: usize) -> Cursor {
        if at as u32 == self.at { self } else { Cursor { at: at as u32, empty_turns: 0, ..self } }
    }
}

enum Undo {
    Resume(Cursor),
    /// Resumes at `last`, and then at each character before it that is after `first`.
    Retreat {
        step: u32,
        first: u32,
        last: u32,
    },
    Restore {
        register: u32,
        old: u32,
    },
    Unwind,
}

struct Call {
    next: u32,
    outer: u32,
    /// Where the groups that were open had started.
    openings: Vec<u32>,
}

struct Machine<'a> {
    code: &'a Code,
    text: &'a [u8],
    search_start: usize,
    deadline: Option<Instant>,
    steps_left: u32,
    /// Where each group was opened; then where each starts, and where each ends; and last the innermost call.
    registers: Vec<u32>,
    calls: Vec<Call>,
    stack: Vec<Undo>,
    /// A bit for each position from `origin` on.
    visited: Vec<Vec<u64>>,
    origin: usize,
    /// The visits inside a look-ahead or an atomic group. If that matches they have not failed, so they are forgotten.
    inner_visits: Vec<(usize, usize)>,
    depth: usize,
}

/// Finds a match. Nothing else may be able to change `text`, since other threads and signal handlers run meanwhile.
pub fn search(
    code: &Code,
    text: &[u8],
    from: usize,
    direction: Direction,
    deadline: Option<Instant>,
) -> Result<Option<Groups>> {
    let mut machine = Machine {
        code,
        text,
        search_start: from,
        deadline,
        steps_left: 0,
        registers: vec![UNSET; 3 * (code.groups + 1) + 1],
        calls: Vec::new(),
        stack: Vec::new(),
        visited: vec![Vec::new(); code.memo_rows],
        origin: if direction == Direction::Backward { 0 } else { from },
        inner_visits: Vec::new(),
        depth: 0,
    };
    let mut start = Some(from);
    while let Some(at) = start {
        machine.registers[0] = at as u32;
        if let Some(end) = machine.run(Cursor { step: 0, at: at as u32, empty_turns: 0 }, None)? {
            let whole = Some((machine.registers[0] as usize, end));
            let groups = (1..=code.groups).map(|group| machine.captured(group).map(|span| (span.start, span.end)));
            let all = [whole].into_iter().chain(groups);
            return Ok(Some(if direction == Direction::Test { Groups::only(at..at) } else { all.collect() }));
        }
        start = match direction {
            Direction::Anchored => None,
            Direction::Backward => machine.before(at),
            _ => character_at(text, at, code.is_utf8).map(|character| at + character.len()),
        };
    }
    Ok(None)
}

impl Machine<'_> {
    fn before(&self, at: usize) -> Option<usize> {
        character_before(self.text, at, self.code.is_utf8)
    }

    /// The registers for where a group starts and ends.
    fn bounds(&self, group: usize) -> [usize; 2] {
        [1, 2].map(|bank| bank * (self.code.groups + 1) + group)
    }

    fn captured(&self, group: usize) -> Option<Range<usize>> {
        let [start, end] =
            (group <= self.code.groups).then(|| self.bounds(group).map(|bound| self.registers[bound]))?;
        (end != UNSET).then_some(start as usize..end as usize)
    }

    fn assign(&mut self, register: usize, value: u32) {
        let old = std::mem::replace(&mut self.registers[register], value);
        if old != value {
            self.stack.push(Undo::Restore { register: register as u32, old });
        }
    }

    #[inline]
    fn count_step(&mut self) -> Result<()> {
        if self.steps_left == 0 {
            self.attend()?;
        }
        self.steps_left -= 1;
        Ok(())
    }

    #[cold]
    fn attend(&mut self) -> Result<()> {
        self.steps_left = STEPS_BETWEEN_CHECKS;
        if self.stack.capacity() - self.stack.len() < 4 * STEPS_BETWEEN_CHECKS as usize {
            check_memory(2 * self.stack.capacity() * size_of::<Undo>())?;
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            raise!(RegexpTimeoutError, "regexp match timeout");
        }
        check_stack()
    }

    /// Records a visit, and says whether it is the first.
    #[inline]
    fn visit(&mut self, memo: Memo, cursor: Cursor) -> bool {
        let Some(first_row) = memo else { return true };
        let (row, column) = (first_row + usize::from(cursor.empty_turns), cursor.at as usize - self.origin);
        let bits = &mut self.visited[row];
        if bits.len() <= column / 64 {
            bits.resize(column / 64 + 1, 0);
        }
        let is_first = bits[column / 64] & 1 << (column % 64) == 0;
        bits[column / 64] |= 1 << (column % 64);
        if is_first && self.depth > 0 {
            self.inner_visits.push((row, column));
        }
        is_first
    }

    /// Where the match from `cursor` ends. A look-behind has a `required_end`.
    fn run(&mut self, mut cursor: Cursor, required_end: Option<u32>) -> Result<Option<usize>> {
        let floor = self.stack.len();
        loop {
            self.count_step()?;
            let next = match &self.code.steps[cursor.step as usize] {
                Step::Accept if required_end.is_none_or(|end| end == cursor.at) => return Ok(Some(cursor.at as usize)),
                step => self.take(step, cursor)?,
            };
            let Some(next) = next.or_else(|| self.backtrack(floor)) else { return Ok(None) };
            cursor = next;
        }
    }

    fn backtrack(&mut self, floor: usize) -> Option<Cursor> {
        while self.stack.len() > floor {
            match self.stack.pop()? {
                Undo::Resume(cursor) => return Some(cursor),
                Undo::Retreat { step, first, last } => {
                    if let Some(earlier) = self.before(last as usize).filter(|&earlier| earlier > first as usize) {
                        self.stack.push(Undo::Retreat { step, first, last: earlier as u32 });
                    }
                    return Some(Cursor { step, at: last, empty_turns: 0 });
                }
                Undo::Restore { register, old } => self.registers[register as usize] = old,
                Undo::Unwind => drop(self.calls.pop()),
            }
        }
        None
    }

    /// Runs the steps after `cursor` from `at`. Their captures are kept, and their choices are not.
    fn run_inner(&mut self, cursor: Cursor, at: usize, required_end: Option<u32>) -> Result<Option<usize>> {
        check_stack()?;
        let (floor, visits) = (self.stack.len(), self.inner_visits.len());
        self.depth += 1;
        let end = self.run(Cursor { at: at as u32, empty_turns: 0, ..cursor.next() }, required_end)?;
        self.depth -= 1;
        for (row, column) in self.inner_visits.drain(visits..).filter(|_| end.is_some()) {
            self.visited[row][column / 64] &= !(1 << (column % 64));
        }
        self.stack.extract_if(floor.., |undo| matches!(undo, Undo::Resume(_) | Undo::Retreat { .. })).for_each(drop);
        Ok(end)
    }

    #[inline]
    fn take(&mut self, step: &Step, cursor: Cursor) -> Result<Option<Cursor>> {
        let at = cursor.at as usize;
        let advance = |length: usize| cursor.next().moved_to(at + length);
        Ok(match *step {
            Step::Character(ref set) => set.pass(self.text, at, self.code.is_utf8).map(|end| advance(end - at)),
            Step::Assert(ref assertion) => assertion.holds(self.text, at).then(|| cursor.next()),
            Step::Star(ref set, memo) => self.star(set, memo, cursor)?,
            Step::Probe(ref probe) => probe.length_at(self.text, at).map(advance),
            Step::SearchStart => (at == self.search_start).then(|| cursor.next()),
            Step::Fork { first, second, memo } => self.visit(memo, cursor).then(|| {
                self.stack.push(Undo::Resume(cursor.going_to(second)));
                cursor.going_to(first)
            }),
            Step::MayBeLigature => Some(cursor.next()),
            Step::Jump(target) => Some(cursor.going_to(target)),
            Step::StartTurn => Some(Cursor { empty_turns: cursor.empty_turns.saturating_add(1), ..cursor.next() }),
            Step::EndTurn { exit } => Some(match cursor.empty_turns.checked_sub(1) {
                Some(empty_turns) => Cursor { empty_turns, ..cursor.going_to(exit) },
                None => cursor.next(),
            }),
            Step::Open(group) => {
                self.assign(group, cursor.at);
                Some(cursor.next())
            }
            Step::Close(group) => {
                let [start, end] = self.bounds(group);
                self.assign(start, self.registers[group]);
                self.assign(end, cursor.at);
                Some(cursor.next())
            }
            Step::Atomic { next } => self.run_inner(cursor, at, None)?.map(|end| cursor.going_to(next).moved_to(end)),
            Step::Ahead { next, is_negative } => {
                (self.run_inner(cursor, at, None)?.is_some() != is_negative).then(|| cursor.going_to(next))
            }
            Step::Behind { next, is_negative, widths } => {
                (self.looks_behind(cursor, widths)? != is_negative).then(|| cursor.going_to(next))
            }
            Step::Reference { ref groups, ignores_case } => {
                groups.iter().rev().find_map(|&group| self.repetition(group, at, ignores_case)).map(advance)
            }
            Step::IfCaptured { ref groups, otherwise } => {
                let is_captured = groups.iter().any(|&group| self.captured(group).is_some());
                Some(if is_captured { cursor.next() } else { cursor.going_to(otherwise) })
            }
            Step::Call(group) => self.code.entries.get(&group).map(|&entry| self.call(cursor, entry)),
            Step::Return => Some(self.come_back(cursor)),
            Step::Accept => None,
        })
    }

    /// It stops short of a position that it has been at, since everything from there on has been tried.
    fn star(&mut self, set: &Set, memo: Memo, start: Cursor) -> Result<Option<Cursor>> {
        if !self.visit(memo, start) {
            return Ok(None);
        }
        let mut cursor = start;
        while let Some(end) = set.pass(self.text, cursor.at as usize, self.code.is_utf8)
            && let further = cursor.moved_to(end)
            && self.visit(memo, further)
        {
            self.count_step()?;
            cursor = further;
        }
        self.stack.push(Undo::Resume(start.next()));
        if cursor.at > start.at {
            self.stack.push(Undo::Retreat { step: start.step + 1, first: start.at, last: cursor.at });
        }
        Ok(None)
    }

    fn looks_behind(&mut self, cursor: Cursor, (least, most): (usize, usize)) -> Result<bool> {
        let mut start = Some(cursor.at as usize);
        for width in 0..=most {
            let Some(at) = start else { break };
            if width >= least && self.run_inner(cursor, at, Some(cursor.at))?.is_some() {
                return Ok(true);
            }
            start = self.before(at);
        }
        Ok(false)
    }

    /// The length of the text at `at`, if it repeats what a group matched.
    fn repetition(&mut self, group: usize, at: usize, ignores_case: bool) -> Option<usize> {
        let wanted = self.text.get(self.captured(group)?)?;
        let found = self.text.get(at..at + wanted.len())?;
        self.steps_left = self.steps_left.saturating_sub(wanted.len() as u32 / 64);
        let folded = |bytes: &[u8]| str::from_utf8(bytes).ok().map(|text| text.to_uppercase().to_lowercase());
        let is_alike = || {
            wanted.eq_ignore_ascii_case(found)
                || self.code.is_utf8 && !wanted.is_ascii() && folded(wanted) == folded(found)
        };
        (wanted == found || ignores_case && is_alike()).then_some(wanted.len())
    }

    fn call(&mut self, cursor: Cursor, entry: usize) -> Cursor {
        let innermost = self.registers.len() - 1;
        let openings = self.registers[1..=self.code.groups].to_vec();
        self.calls.push(Call { next: cursor.step + 1, outer: self.registers[innermost], openings });
        self.stack.push(Undo::Unwind);
        self.assign(innermost, self.calls.len() as u32 - 1);
        cursor.going_to(entry)
    }

    fn come_back(&mut self, cursor: Cursor) -> Cursor {
        let innermost = self.registers.len() - 1;
        let call = self.registers[innermost] as usize;
        (1..=self.code.groups).for_each(|group| self.assign(group, self.calls[call].openings[group - 1]));
        self.assign(innermost, self.calls[call].outer);
        cursor.going_to(self.calls[call].next as usize)
    }
}
