//! What an expression resolves to, and the leaves of the tree.
//!
//! Calling a child node costs an indirect call. The commonest leaves are therefore held in a form that the parent
//! reads directly: as a case of [`Operand`], or, where a node is generic over its children, as a type of their own.

use super::slots::Slots;
use super::speculation::{Lean, Uses, fuses_by_glance};
use crate::object::{Lent, SlotCache};
use crate::runtime::code::{Node, Tree};
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;

/// With three cases a `match` compiles to comparisons. More would make it a jump table, which is as slow as a call.
pub enum Operand {
    Tree(Tree),
    Local(Local),
    Literal(Literal),
}

/// A slot of the frame itself.
#[derive(Clone, Copy)]
pub struct Local(pub u32);

/// A slot of a frame that a block is written in.
#[derive(Clone, Copy)]
pub struct Outer {
    /// How many blocks further out, which is at least one.
    pub depth: u32,
    pub slot: u32,
}

/// A value that is the same object each time.
#[derive(Clone)]
pub struct Literal(pub Value);

pub struct Ivar {
    pub name: Sym,
    pub cache: SlotCache,
}

/// `self`
pub struct This;

/// Implements [`Node`] for a leaf that can always be peeked at.
macro_rules! leaf {
    ($leaf:ty, |$this:pat_param, $frame:pat_param| $loan:expr) => {
        impl $leaf {
            #[inline(always)]
            fn loan(&self, $frame: &Frame) -> Lent {
                let $this = self;
                $loan
            }
        }

        impl Node for $leaf {
            #[inline(always)]
            fn eval(&self, frame: &Frame) -> Result {
                Ok(self.loan(frame).keep())
            }

            #[inline(always)]
            fn peek(&self, frame: &Frame) -> Option<Lent> {
                Some(self.loan(frame))
            }

            fuses_by_glance!();
        }

        impl Lean for $leaf {
            const USES: Uses = Uses::ANY;

            #[inline(always)]
            fn glance(&self, frame: &Frame) -> Option<Lent> {
                self.peek(frame)
            }
        }
    };
}

leaf!(Local, |local, frame| frame.peek_local(local.0));
leaf!(Outer, |outer, frame| frame.outer(outer.depth).peek_local(outer.slot));
// SAFETY: the node holds its literal, and the frame its `self`.
leaf!(Literal, |literal, _| unsafe { literal.0.lend() });
leaf!(This, |_, frame| unsafe { frame.this().lend() });

impl Node for Ivar {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        Ok(self.cache.read(frame.this(), self.name))
    }

    #[inline(always)]
    fn peek(&self, frame: &Frame) -> Option<Lent> {
        // SAFETY: the loan lasts only for the peek.
        unsafe { self.cache.peek(frame.this()) }
    }

    fuses_by_glance!();
}

impl Lean for Ivar {
    const USES: Uses = Uses::ANY;

    #[inline(always)]
    fn glance(&self, frame: &Frame) -> Option<Lent> {
        self.peek(frame)
    }
}

impl Node for Operand {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        Operand::eval(self, frame)
    }

    #[inline(always)]
    fn peek(&self, frame: &Frame) -> Option<Lent> {
        match self {
            Operand::Tree(tree) => tree.peek(frame),
            Operand::Local(local) => local.peek(frame),
            Operand::Literal(literal) => literal.peek(frame),
        }
    }
}

struct Closure<F>(F);

impl<F: Fn(&Frame) -> Result + 'static> Node for Closure<F> {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        self.0(frame)
    }
}

/// A node that runs `eval`, and cannot be peeked at.
pub fn node(eval: impl Fn(&Frame) -> Result + 'static) -> Operand {
    tree(Closure(eval))
}

pub fn tree(node: impl Node) -> Operand {
    Operand::Tree(Tree::new(node))
}

pub fn literal(value: impl Into<Value>) -> Operand {
    Operand::Literal(Literal(value.into()))
}

impl Operand {
    #[inline(always)]
    pub fn eval(&self, frame: &Frame) -> Result {
        match self {
            Operand::Tree(tree) => tree.eval(frame),
            Operand::Local(local) => local.eval(frame),
            Operand::Literal(literal) => literal.eval(frame),
        }
    }

    /// The same without inlining, for nodes whose speed does not matter.
    #[inline(never)]
    pub fn value(&self, frame: &Frame) -> Result {
        self.eval(frame)
    }

    /// The same operand, for a second parent.
    pub fn share(&self) -> Operand {
        match self {
            Operand::Tree(tree) => Operand::Tree(tree.share()),
            Operand::Local(local) => Operand::Local(*local),
            Operand::Literal(literal) => Operand::Literal(literal.clone()),
        }
    }

    pub fn into_tree(self) -> Tree {
        match self {
            Operand::Tree(tree) => tree,
            Operand::Local(local) => Tree::new(local),
            Operand::Literal(literal) => Tree::new(literal),
        }
    }

    pub fn is<T: Node>(&self) -> bool {
        matches!(self, Operand::Tree(tree) if tree.is::<T>())
    }

    /// The node inside, if it is a `T`.
    pub fn take<T: Node>(self) -> std::result::Result<T, Operand> {
        match self {
            Operand::Tree(tree) => tree.take().map_err(Operand::Tree),
            leaf => Err(leaf),
        }
    }
}

/// Evaluates `$body` with `$operand` rebound as the first of the listed types that it is, or else as a [`Tree`].
macro_rules! with_type {
    ($operand:ident: [] => $body:expr) => {{
        let $operand = $operand.into_tree();
        $body
    }};
    ($operand:ident: [Local $(, $rest:ty)*] => $body:expr) => {
        match $operand {
            Operand::Local($operand) => $body,
            $operand => with_type!($operand: [$($rest),*] => $body),
        }
    };
    ($operand:ident: [Local; Literal $(, $rest:ty)*] => $body:expr) => {
        match $operand {
            Operand::Local($operand) => $body,
            Operand::Literal($operand) => $body,
            $operand => with_type!($operand: [$($rest),*] => $body),
        }
    };
    ($operand:ident: [$first:ty $(, $rest:ty)*] => $body:expr) => {
        match $operand.take::<$first>() {
            Ok($operand) => $body,
            Err($operand) => with_type!($operand: [$($rest),*] => $body),
        }
    };
}
pub(super) use with_type;
