//! Statements that run one after another.
//!
//! A call and its return cost the processor about twice what a jump does. So the common statements each hold the rest of
//! their body as a last child, and end in a tail call of it. An `if` passes the rest on to both its branches.

use std::cell::Cell;

use super::operand::{Operand, literal, tree};
use super::resolver::Use;
use crate::object::Lent;
use crate::runtime::code::{Node, Tree};
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;

/// The compiler does not promise to make tail calls jumps, so a chain of them is kept short.
const MAX_CHAINED: usize = 32;

/// What a node evaluates last, if anything.
#[derive(Default)]
pub struct Rest {
    next: Cell<Option<Tree>>,
    /// Whether the value of an assignment would be dropped at once, and so need not be counted.
    is_unused: bool,
}

impl Rest {
    pub fn of(operand: Operand) -> Rest {
        let is_nil = matches!(&operand, Operand::Literal(literal) if literal.0.is_nil());
        Rest { next: Cell::new((!is_nil).then(|| operand.into_tree())), is_unused: false }
    }

    pub fn for_use(usage: Use) -> Rest {
        Rest { next: Cell::new(None), is_unused: !usage.wants_value() }
    }

    #[inline(always)]
    fn get(&self) -> Option<&Tree> {
        // SAFETY: only `extend` changes the cell, and that is over before the code first runs.
        unsafe { (*self.next.as_ptr()).as_ref() }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.get().is_none()
    }

    /// Has `next` follow whatever is here. See [`Node::continue_with`].
    pub fn extend(&self, next: &Tree) {
        self.next.set(Some(self.next.take().map_or_else(|| next.share(), |first| chain(first, next))));
    }

    #[inline(always)]
    pub fn eval(&self, frame: &Frame) -> Result {
        self.get().map_or(Ok(NIL), |tree| tree.eval(frame))
    }

    #[inline(always)]
    pub fn peek_or(&self, frame: &Frame, value: Lent) -> Option<Lent> {
        self.get().map_or(Some(value), |tree| tree.peek(frame))
    }

    /// Ends an assignment, which has put `value` in the place of `former`. If nothing follows, it gives that value.
    #[inline(always)]
    pub fn after_store(&self, frame: &Frame, value: Lent, former: Value) -> Result {
        match former.drop_unless_last() {
            Ok(()) if let Some(tree) = self.get() => tree.eval(frame),
            Ok(()) if self.is_unused => Ok(NIL),
            Ok(()) => {
                std::hint::cold_path();
                Ok(value.keep())
            }
            Err(last) => self.after_freeing(frame, value, last),
        }
    }

    /// It is apart so that its callers save no registers.
    #[cold]
    #[inline(never)]
    fn after_freeing(&self, frame: &Frame, value: Lent, last: Value) -> Result {
        // What the value was stored in may be freed along with the former one.
        let value = value.keep();
        drop(last);
        self.after(frame, value)
    }

    /// Ends a statement that gives `value` if nothing follows.
    #[inline(always)]
    pub fn after(&self, frame: &Frame, value: Value) -> Result {
        let Some(tree) = self.get() else { return Ok(value) };
        drop(value);
        tree.eval(frame)
    }

    /// Runs an assignment that gives `value` to `store`. If nothing follows, it gives that value.
    #[inline(always)]
    pub fn around(&self, frame: &Frame, value: Value, store: impl FnOnce(Value) -> Result<()>) -> Result {
        match self.get() {
            Some(tree) => {
                store(value)?;
                tree.eval(frame)
            }
            None => store(value.clone()).map(|()| value),
        }
    }
}

/// What the branches of a node were last made to go on to. Without it, a run of `if`s would be walked once for each path.
#[derive(Default)]
pub struct Continuation(Cell<*const ()>);

impl Continuation {
    pub fn extend<'a>(&self, branches: impl IntoIterator<Item = &'a Rest>, next: &Tree) {
        if self.0.replace(next.address()) != next.address() {
            branches.into_iter().for_each(|branch| branch.extend(next));
        }
    }
}

/// A statement that cannot hold what follows it.
struct Discard {
    statement: Tree,
    rest: Rest,
}

impl Node for Discard {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        drop(self.statement.eval(frame)?);
        self.rest.eval(frame)
    }

    fn peek(&self, frame: &Frame) -> Option<Lent> {
        self.statement.peek(frame)?;
        self.rest.peek_or(frame, Lent::NIL)
    }

    fn continue_with(&self, next: &Tree) -> bool {
        self.rest.extend(next);
        true
    }
}

fn chain(first: Tree, next: &Tree) -> Tree {
    // Two branches that share their end reach it twice.
    if first.is_same(next) || first.continue_with(next) {
        return first;
    }
    Tree::new(Discard { statement: first, rest: Rest::of(Operand::Tree(next.share())) })
}

/// Parts of a long body, each a chain of its own.
struct Parts {
    leading: Box<[Tree]>,
    last: Operand,
}

impl Node for Parts {
    fn eval(&self, frame: &Frame) -> Result {
        for part in &self.leading {
            part.eval(frame)?;
        }
        self.last.eval(frame)
    }
}

/// Evaluates each part, and gives the value of the last, without chaining them.
pub fn in_parts(mut parts: Vec<Operand>) -> Operand {
    let last = parts.pop().unwrap_or(literal(NIL));
    if parts.is_empty() {
        last
    } else {
        tree(Parts { leading: parts.into_iter().map(Operand::into_tree).collect(), last })
    }
}

/// Evaluates each statement, and gives the value of the last.
pub fn sequence(statements: Vec<Operand>) -> Operand {
    if statements.len() > MAX_CHAINED {
        let (count, mut statements) = (statements.len().div_ceil(MAX_CHAINED), statements.into_iter());
        return in_parts((0..count).map(|_| sequence(statements.by_ref().take(MAX_CHAINED).collect())).collect());
    }
    let before = |rest: Operand, statement: Operand| match statement {
        Operand::Tree(first) => Operand::Tree(chain(first, &rest.into_tree())),
        Operand::Local(_) | Operand::Literal(_) => rest,
    };
    statements.into_iter().rev().reduce(before).unwrap_or(literal(NIL))
}
