//! The engine for an ordinary pattern that has had some use.
//!
//! Most searches are short, and the quick engine spends longer on setting one up than on running it. This one sets nothing
//! up, and leaves no choice open that the [next byte](super::outlook) rules out. It gives up when it has done much more
//! work than there is text.

use std::cell::RefCell;

use memchr::memmem::Finder;

use super::IGNORE_CASE;
use super::folding::{folds_singly, starts_with_ligature};
use super::groups::Groups;
use super::leaves::{Bytes, Set, character_at, character_before};
use super::outlook::{self, Starts};
use super::quick::{Direction, OverBudget};
use super::steps::{Code, Step};
use super::tree::Node;

const MOST_STEPS: usize = 2000;
/// Look-arounds and atomic groups recurse.
const MOST_NESTING: usize = 32;
/// A search may take this many turns and choices, and a few more for each byte that it has passed over.
const FIRST_ALLOWANCE: isize = 10_000;
const ALLOWANCE_PER_BYTE: isize = 8;
const UNSET: u32 = u32::MAX;

thread_local! {
    static SCRATCH: RefCell<Scratch> = const { RefCell::new(Scratch { stack: Vec::new(), bounds: Vec::new() }) };
}

pub struct Direct {
    /// What a match can start with.
    pub first_bytes: Bytes,
    /// A pattern that is not ordinary has no more than that.
    plan: Option<Box<Plan>>,
}

struct Plan {
    code: Code,
    next_bytes: Vec<Bytes>,
    starts: Starts,
    required: Option<Box<Finder<'static>>>,
    /// The step of a `x*` or `x+` that opens the pattern. If an attempt fails, so would any other inside that run.
    leading_run: Option<usize>,
    reach_from_end: Option<usize>,
    /// Whether it can search backward, which it cannot with `\G`.
    goes_back: bool,
}

/// Whether backtracking is all there is to a node. Ruby's engine has ways of its own with the others, such as a turn of a
/// loop that matches nothing, or characters that fold into several.
fn is_ordinary(node: &Node, is_utf8: bool, depth: usize) -> bool {
    let captures = || node.any(&|inner| matches!(inner, Node::Capture(..)));
    let ignores_case = |node: &Node| matches!(node, Node::Character(_, options) if options & IGNORE_CASE != 0);
    let is_plain = match *node {
        Node::Character(pattern, options) => !is_utf8 || folds_singly((pattern, options)),
        Node::Assertion(_) | Node::SearchStart => true,
        Node::Sequence(_) | Node::Choice(_) | Node::Capture(..) | Node::Atomic(_) => true,
        Node::Look { is_behind: true, .. } if is_utf8 && node.any(&ignores_case) => false,
        Node::Look { is_behind, is_negative, .. } => !((is_behind || is_negative) && captures()),
        Node::Repeat { ref body, most, is_lazy, .. } => match **body {
            Node::Repeat { is_lazy: is_inner_lazy, .. } => most == Some(1) && !is_lazy && !is_inner_lazy,
            _ => most == Some(1) || !body.can_be_empty(),
        },
        _ => false,
    };
    is_plain && depth < MOST_NESTING && node.children().iter().all(|child| is_ordinary(child, is_utf8, depth + 1))
}

/// Whether it is like `/\b.*x/`, which Ruby's engine only tries at the start of the search and of each line.
fn tests_before_any_text(tree: &Node) -> bool {
    fn opens_with_test(node: &Node) -> bool {
        match node {
            Node::Assertion(text) => !matches!(*text, b"^" | b"\\A"),
            Node::Look { .. } => true,
            Node::Choice(branches) => branches.iter().any(opens_with_test),
            Node::Sequence(parts) => parts
                .iter()
                .find(|part| part.widths() != Some((0, 0)) || opens_with_test(part))
                .is_some_and(opens_with_test),
            _ => node.children().iter().any(opens_with_test),
        }
    }
    let is_any_text = |node: &Node| matches!(node, Node::Repeat { body, least: 0, most: None, .. } if matches!(**body, Node::Character(b".", _)));
    tree.any(&is_any_text) && opens_with_test(tree)
}

fn leading_run(steps: &[Step]) -> Option<usize> {
    let start = steps.iter().position(|step| !matches!(step, Step::Open(_)))?;
    match &steps[start..] {
        [Step::Star(..), ..] => Some(start),
        [Step::Character(once), Step::Star(again, _), ..] if std::rc::Rc::ptr_eq(once, again) => Some(start + 1),
        _ => None,
    }
}

impl Direct {
    /// What rules nothing out, and runs nothing.
    pub const UNKNOWN: Direct = Direct { first_bytes: Bytes::ALL, plan: None };

    pub fn new(tree: &Node, groups: usize, is_utf8: bool) -> Direct {
        let Ok(code) = Code::new(tree, groups, is_utf8, MOST_STEPS) else { return Direct::UNKNOWN };
        let next_bytes = outlook::next_bytes(&code.steps);
        // A character such as `ß` in the pattern can match several ASCII ones.
        let folds_widely = |node: &Node| matches!(node, Node::Character(text, options) if !text.is_ascii() && !folds_singly((text, *options)));
        let first_bytes = if tree.any(&folds_widely) { Bytes::ALL } else { next_bytes[0] };
        let plan = (is_ordinary(tree, is_utf8, 0) && !tests_before_any_text(tree)).then(|| Plan {
            starts: Starts::new(tree, &code, first_bytes),
            required: outlook::required_text(tree),
            leading_run: leading_run(&code.steps),
            reach_from_end: outlook::reach_from_end(tree),
            goes_back: !tree.any(&|node| matches!(node, Node::SearchStart)),
            next_bytes,
            code,
        });
        Direct { first_bytes, plan: plan.map(Box::new) }
    }

    pub fn can_search(&self) -> bool {
        self.plan.is_some()
    }

    /// Finds a match in text of less than 2 GiB, and gives its offsets with `base` added.
    #[inline]
    pub fn search(
        &self,
        text: &[u8],
        from: usize,
        direction: Direction,
        base: usize,
    ) -> Result<Option<Groups>, OverBudget> {
        let plan =
            self.plan.as_deref().filter(|plan| direction != Direction::Backward || plan.goes_back).ok_or(OverBudget)?;
        SCRATCH.with_borrow_mut(|scratch| {
            scratch.stack.clear();
            scratch.bounds.clear();
            scratch.bounds.resize(plan.code.groups + 1, [UNSET; 2]);
            let mut machine = Machine { plan, text, search_start: from, allowance: FIRST_ALLOWANCE, scratch };
            let found = if direction == Direction::Backward {
                machine.scan_back(from)
            } else if direction == Direction::Anchored || matches!(plan.starts, Starts::OnlyHere) {
                machine.run(0, from, None).map(|end| [from, end])
            } else {
                machine.scan(from)
            };
            if machine.allowance < 0 {
                return Err(OverBudget);
            }
            Ok(found.map(|[start, end]| {
                let mut groups = Groups::only(base + start..base + end);
                for &[start, end] in scratch.bounds[1..].iter().filter(|_| direction != Direction::Test) {
                    groups.push((end != UNSET).then_some(base + start as usize..base + end as usize));
                }
                groups
            }))
        })
    }
}

#[derive(Clone, Copy)]
enum Undo {
    /// Goes on at `step` from `last`, and then from each character before that, back to `first`.
    Resume {
        step: u32,
        first: u32,
        last: u32,
    },
    Restore {
        group: u32,
        bounds: [u32; 2],
    },
}

struct Scratch {
    stack: Vec<Undo>,
    /// Where each group starts and ends.
    bounds: Vec<[u32; 2]>,
}

struct Machine<'a> {
    plan: &'a Plan,
    text: &'a [u8],
    search_start: usize,
    /// Once this is negative, what the machine finds means nothing.
    allowance: isize,
    scratch: &'a mut Scratch,
}

impl Machine<'_> {
    /// The start and the end of the first match.
    fn scan(&mut self, mut at: usize) -> Option<[usize; 2]> {
        let Machine { plan, text, .. } = *self;
        if let Some(earliest) = plan.reach_from_end.and_then(|reach| text.len().checked_sub(reach)) {
            at = at.max(character_before(text, earliest, plan.code.is_utf8).unwrap_or(0));
        }
        if let Some(required) = &plan.required {
            required.find(&text[at..])?;
        }
        while self.allowance >= 0 {
            let start = plan.starts.find(text, at, &plan.next_bytes[0]);
            if let Some(end) = self.run(0, start, None) {
                return Some([start, end]);
            }
            let failed_until = match plan.leading_run.map(|step| &plan.code.steps[step]) {
                Some(Step::Star(set, _)) => self.end_of_run(set, start),
                _ => start,
            };
            let next = failed_until + character_at(text, failed_until, plan.code.is_utf8)?.len();
            if self.allowance >= 0 {
                self.allowance += (next - at) as isize * ALLOWANCE_PER_BYTE;
            }
            at = next;
        }
        None
    }

    /// The same for the last match that starts no later than `at`.
    #[inline(never)]
    fn scan_back(&mut self, mut at: usize) -> Option<[usize; 2]> {
        let Machine { plan, text, .. } = *self;
        while self.allowance >= 0 {
            if plan.next_bytes[0].admits(text, at)
                && let Some(end) = self.run(0, at, None)
            {
                return Some([at, end]);
            }
            if self.allowance >= 0 {
                self.allowance += ALLOWANCE_PER_BYTE;
            }
            at = character_before(text, at, plan.code.is_utf8)?;
        }
        None
    }

    #[inline(always)]
    fn end_of_run(&self, set: &Set, mut at: usize) -> usize {
        while let Some(next) = set.pass(self.text, at, self.plan.code.is_utf8) {
            at = next;
        }
        at
    }

    /// Gives `None` once the allowance has run out.
    #[inline(always)]
    fn spend(&mut self) -> Option<()> {
        self.allowance -= 1;
        (self.allowance >= 0).then_some(())
    }

    #[cold]
    fn give_up(&mut self) -> Option<usize> {
        self.allowance = -1;
        None
    }

    #[inline(always)]
    fn push(&mut self, undo: Undo) -> Option<()> {
        self.scratch.stack.push(undo);
        self.spend()
    }

    #[inline(always)]
    fn leave_open(&mut self, step: usize, first: usize, last: usize) -> Option<()> {
        self.push(Undo::Resume { step: step as u32, first: first as u32, last: last as u32 })
    }

    /// Where the match that goes on from this step and place ends. A look-behind has a `required_end`.
    fn run(&mut self, mut step: usize, mut at: usize, required_end: Option<usize>) -> Option<usize> {
        let Machine { plan, text, .. } = *self;
        let floor = self.scratch.stack.len();
        let (steps, next_bytes, is_utf8) = (&plan.code.steps[..], &plan.next_bytes[..], plan.code.is_utf8);
        loop {
            let next = match steps[step] {
                Step::Character(ref set) => set.pass(text, at, is_utf8).map(|end| (step + 1, end)),
                Step::Star(ref set, _) => {
                    let end = self.end_of_run(set, at);
                    self.allowance -= (end - at) as isize / ALLOWANCE_PER_BYTE;
                    if end > at && set.first_bytes.and(next_bytes[step + 1]) != Bytes::default() {
                        self.leave_open(step + 1, at, character_before(text, end, is_utf8)?)?;
                    }
                    Some((step + 1, end))
                }
                Step::Fork { first, second, .. } if next_bytes[first].admits(text, at) => {
                    if next_bytes[second].admits(text, at) {
                        self.leave_open(second, at, at)?;
                    }
                    Some((first, at))
                }
                Step::Fork { second, .. } => Some((second, at)),
                Step::Jump(next) => Some((self.spend().map(|()| next)?, at)),
                Step::Open(group) => {
                    let bounds = std::mem::replace(&mut self.scratch.bounds[group], [at as u32, UNSET]);
                    self.push(Undo::Restore { group: group as u32, bounds })?;
                    Some((step + 1, at))
                }
                // Going back to a choice inside the group passes through here again.
                Step::Close(group) => {
                    self.scratch.bounds[group][1] = at as u32;
                    Some((step + 1, at))
                }
                Step::Assert(ref assertion) => assertion.holds(text, at).then_some((step + 1, at)),
                Step::SearchStart => (at == self.search_start).then_some((step + 1, at)),
                Step::MayBeLigature if starts_with_ligature(&text[at..]) => return self.give_up(),
                Step::MayBeLigature => Some((step + 1, at)),
                Step::Atomic { next } => self.run_inner(step, at, None).map(|end| (next, end)),
                Step::Ahead { next, is_negative } => {
                    (self.run_inner(step, at, None).is_some() != is_negative).then_some((next, at))
                }
                Step::Behind { next, is_negative, widths } => {
                    (self.looks_behind(step, at, widths) != is_negative).then_some((next, at))
                }
                Step::Accept if required_end.is_none_or(|end| end == at) => return Some(at),
                _ => None,
            };
            (step, at) = next.or_else(|| self.backtrack(floor))?;
        }
    }

    /// The step and the place of the latest choice that is still open.
    #[inline(always)]
    fn backtrack(&mut self, floor: usize) -> Option<(usize, usize)> {
        while self.scratch.stack.len() > floor {
            match self.scratch.stack.pop()? {
                Undo::Restore { group, bounds } => self.scratch.bounds[group as usize] = bounds,
                Undo::Resume { step, first, last } if first == last => return Some((step as usize, last as usize)),
                Undo::Resume { step, first, last } => {
                    let (step, first, is_utf8) = (step as usize, first as usize, self.plan.code.is_utf8);
                    let wanted = &self.plan.next_bytes[step];
                    let can_go_on = |&byte: &u8| wanted.has(byte) && !(is_utf8 && byte & 0xc0 == 0x80);
                    let Some(kept) = self.text[first..=last as usize].iter().rposition(can_go_on) else { continue };
                    if kept > 0 {
                        self.leave_open(step, first, first + kept - 1)?;
                    }
                    return Some((step, first + kept));
                }
            }
        }
        None
    }

    /// Runs the steps after `step` from `at`. Their captures are kept, and their choices are not.
    #[inline]
    fn run_inner(&mut self, step: usize, at: usize, required_end: Option<usize>) -> Option<usize> {
        let floor = self.scratch.stack.len();
        self.plan.next_bytes[step + 1].admits(self.text, at).then_some(())?;
        let end = self.run(step + 1, at, required_end)?;
        if self.scratch.stack.len() > floor {
            self.scratch.stack.extract_if(floor.., |undo| matches!(undo, Undo::Resume { .. })).for_each(drop);
        }
        Some(end)
    }

    #[inline(never)]
    fn looks_behind(&mut self, step: usize, at: usize, (least, most): (usize, usize)) -> bool {
        let (text, is_utf8) = (self.text, self.plan.code.is_utf8);
        let starts = std::iter::successors(Some(at), |&start| character_before(text, start, is_utf8));
        starts.take(most + 1).skip(least).any(|start| self.run_inner(step, start, Some(at)).is_some())
    }
}
