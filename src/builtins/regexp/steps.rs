//! Turning a pattern's tree into steps, which the direct and the thorough engine both run.

use std::collections::HashMap;
use std::rc::Rc;

use super::folding::may_open_ligature;
use super::leaves::{Assertion, Leaf, Set};
use super::quick::Quick;
use super::source::Parsed;
use super::tree::Node;

/// The first of the rows in which a step records where it has been.
pub type Memo = Option<usize>;

pub enum Step {
    Character(Rc<Set>),
    /// As many as there are, and then one fewer each time that what follows fails.
    Star(Rc<Set>, Memo),
    Assert(Assertion),
    /// Something that can match in only one way.
    Probe(Rc<Quick>),
    SearchStart,
    /// The next step may be the first of several that one character of the text stands for.
    MayBeLigature,
    /// Goes one way, and the other if that fails.
    Fork {
        first: usize,
        second: usize,
        memo: Memo,
    },
    Jump(usize),
    /// These two are around a turn of a loop that might match nothing. Such a turn is the last.
    StartTurn,
    EndTurn {
        exit: usize,
    },
    Open(usize),
    Close(usize),
    /// Each of these three runs the steps after it as far as their `Accept`, and goes on at `next`.
    Atomic {
        next: usize,
    },
    Ahead {
        next: usize,
        is_negative: bool,
    },
    Behind {
        next: usize,
        is_negative: bool,
        widths: (usize, usize),
    },
    Reference {
        groups: Vec<usize>,
        ignores_case: bool,
    },
    IfCaptured {
        groups: Vec<usize>,
        otherwise: usize,
    },
    Call(usize),
    Return,
    Accept,
}

pub struct Code {
    pub steps: Vec<Step>,
    /// Where the copy of each called group starts.
    pub entries: HashMap<usize, usize>,
    pub groups: usize,
    pub memo_rows: usize,
    pub is_utf8: bool,
}

struct Writer<'a> {
    code: Code,
    most_steps: usize,
    probes: HashMap<&'a [u8], Rc<Quick>>,
    has_memo: bool,
    /// How many of the loops around might match nothing.
    open_turns: usize,
}

impl Code {
    /// Counted repeats are written out, up to `most_steps` in all.
    pub fn new(tree: &Node, groups: usize, is_utf8: bool, most_steps: usize) -> Parsed<Code> {
        let code = Code { steps: Vec::new(), entries: HashMap::new(), groups, memo_rows: 0, is_utf8 };
        let mut writer =
            Writer { code, most_steps, probes: HashMap::new(), has_memo: tree.is_memoryless(), open_turns: 0 };
        writer.write(tree)?;
        writer.push(Step::Accept);
        writer.write_called(tree, tree, 0)?;
        writer.code.steps.shrink_to_fit();
        Ok(writer.code)
    }
}

/// The leaves of a node that matches exactly one character, such as `a|[0-9]`.
fn leaves<'a>(node: &Node<'a>) -> Option<Vec<Leaf<'a>>> {
    match node {
        Node::Character(text, options) => Some(vec![(text, *options)]),
        Node::Choice(nodes) => Some(nodes.iter().map(leaves).collect::<Option<Vec<_>>>()?.concat()),
        _ => None,
    }
}

impl<'a> Writer<'a> {
    fn here(&self) -> usize {
        self.code.steps.len()
    }

    fn push(&mut self, step: Step) -> usize {
        self.code.steps.push(step);
        self.here() - 1
    }

    /// Keeps a place for a step that has to know where later ones are.
    fn reserve(&mut self) -> usize {
        self.push(Step::Accept)
    }

    /// What can follow also depends on how many of the turns under way are still empty, so each count has a row.
    fn memo(&mut self) -> Memo {
        let first = self.has_memo.then_some(self.code.memo_rows)?;
        self.code.memo_rows += self.open_turns + 1;
        Some(first)
    }

    fn probe(&mut self, text: &'a [u8]) -> Parsed<Rc<Quick>> {
        if !self.probes.contains_key(text) {
            self.probes.insert(text, Rc::new(Quick::compile(text, 0, self.code.is_utf8)?.0));
        }
        Ok(self.probes[text].clone())
    }

    /// Writes a copy of `node`, which is the group with this number or inside it, for each that `tree` calls.
    fn write_called(&mut self, tree: &Node<'a>, node: &Node<'a>, group: usize) -> Parsed<()> {
        let is_whole = group == 0 && std::ptr::eq(tree, node);
        if (is_whole || group > 0) && tree.any(&|other| matches!(other, Node::Call(called) if *called == group)) {
            self.code.entries.insert(group, self.here());
            self.write(node)?;
            self.push(Step::Return);
        }
        match node {
            Node::Capture(own, _) if *own != group => self.write_called(tree, node, *own),
            _ => node.children().iter().try_for_each(|child| self.write_called(tree, child, 0)),
        }
    }

    fn write(&mut self, node: &Node<'a>) -> Parsed<()> {
        if self.here() > self.most_steps {
            return Err("too many counted repeats".into());
        }
        let step = match node {
            _ if let Some(leaves) = leaves(node) => {
                if self.code.is_utf8 && leaves.iter().copied().any(may_open_ligature) {
                    self.push(Step::MayBeLigature);
                }
                Step::Character(Set::of(&leaves, self.code.is_utf8)?)
            }
            Node::Assertion(text) => Step::Assert(Assertion::new(text, || self.probe(text))?),
            Node::Cluster(text) => Step::Probe(self.probe(text)?),
            Node::SearchStart => Step::SearchStart,
            Node::Keep => Step::Open(0),
            Node::Sequence(nodes) => return nodes.iter().try_for_each(|node| self.write(node)),
            Node::Choice(nodes) => return self.write_choice(nodes),
            Node::Repeat { body, least, most, is_lazy } => return self.write_repeat(body, *least, *most, *is_lazy),
            Node::Capture(group, body) => {
                self.push(Step::Open(*group));
                self.write(body)?;
                Step::Close(*group)
            }
            Node::Atomic(body) => return self.write_inner(body, true, |next| Step::Atomic { next }),
            &Node::Look { ref body, is_behind: false, is_negative } => {
                return self.write_inner(body, true, |next| Step::Ahead { next, is_negative });
            }
            &Node::Look { ref body, is_negative, .. } => {
                let widths = body.widths().ok_or("a call in a look-behind")?;
                return self.write_inner(body, false, |next| Step::Behind { next, is_negative, widths });
            }
            Node::Reference { groups, ignores_case } => {
                Step::Reference { groups: groups.clone(), ignores_case: *ignores_case }
            }
            Node::Call(group) => Step::Call(*group),
            Node::Conditional(groups, branches) => return self.write_conditional(groups, branches),
            Node::Character(..) | Node::Absent(_) | Node::LevelReference => return Err("an unusual operator".into()),
        };
        self.push(step);
        Ok(())
    }

    fn write_inner(&mut self, body: &Node<'a>, may_memo: bool, step: impl Fn(usize) -> Step) -> Parsed<()> {
        let (start, outer) = (self.reserve(), (self.has_memo, self.open_turns));
        (self.has_memo, self.open_turns) = (self.has_memo && may_memo, 0);
        self.write(body)?;
        (self.has_memo, self.open_turns) = outer;
        self.push(Step::Accept);
        self.code.steps[start] = step(self.here());
        Ok(())
    }

    fn write_choice(&mut self, nodes: &[Node<'a>]) -> Parsed<()> {
        // The later forks are reached only from the first.
        let (mut memo, mut jumps) = (self.memo(), Vec::new());
        for node in &nodes[..nodes.len() - 1] {
            let fork = self.reserve();
            self.write(node)?;
            jumps.push(self.reserve());
            self.code.steps[fork] = Step::Fork { first: fork + 1, second: self.here(), memo: memo.take() };
        }
        self.write(&nodes[nodes.len() - 1])?;
        jumps.into_iter().for_each(|jump| self.code.steps[jump] = Step::Jump(self.here()));
        Ok(())
    }

    fn write_conditional(&mut self, groups: &[usize], [yes, no]: &[Node<'a>; 2]) -> Parsed<()> {
        let test = self.reserve();
        self.write(yes)?;
        let jump = self.reserve();
        self.code.steps[test] = Step::IfCaptured { groups: groups.to_vec(), otherwise: self.here() };
        self.write(no)?;
        self.code.steps[jump] = Step::Jump(self.here());
        Ok(())
    }

    fn write_repeat(&mut self, body: &Node<'a>, least: usize, most: Option<usize>, is_lazy: bool) -> Parsed<()> {
        (0..least).try_for_each(|_| self.write(body))?;
        if let (None, false, Some(leaves)) = (most, is_lazy, leaves(body)) {
            let step = Step::Star(Set::of(&leaves, self.code.is_utf8)?, self.memo());
            self.push(step);
            return Ok(());
        }
        let mut forks = Vec::new();
        for _ in 0..most.map_or(1, |most| most.saturating_sub(least)) {
            forks.push((self.reserve(), self.memo()));
            if most.is_some() { self.write(body)? } else { self.write_turn(body, forks[0].0)? }
        }
        for (fork, memo) in forks {
            let (first, second) = if is_lazy { (self.here(), fork + 1) } else { (fork + 1, self.here()) };
            self.code.steps[fork] = Step::Fork { first, second, memo };
        }
        Ok(())
    }

    fn write_turn(&mut self, body: &Node<'a>, fork: usize) -> Parsed<()> {
        if body.can_be_empty() {
            self.push(Step::StartTurn);
            self.open_turns += 1;
            self.write(body)?;
            self.open_turns -= 1;
            self.push(Step::EndTurn { exit: self.here() + 2 });
        } else {
            self.write(body)?;
        }
        self.push(Step::Jump(fork));
        Ok(())
    }
}
