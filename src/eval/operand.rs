//! What an expression resolves to, and the ways a node can hold its children.
//!
//! Calling a child node costs an indirect call. The commonest leaves are therefore held in a form that the parent
//! reads directly: as a case of [`Operand`], or, where a node is generic over [`Input`], as a type of their own.

use std::mem::ManuallyDrop;
use std::ops::Deref;

use super::resolver::Place;
use crate::object::SlotCache;
use crate::runtime::code::{Node, Tree};
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;

pub enum Operand {
    Tree(Tree),
    Local(Local),
    Literal(Literal),
    Ivar(Box<Ivar>),
    /// A variable of the code that a block is written in.
    Outer(Place),
}

/// A slot of the frame itself.
#[derive(Clone, Copy)]
pub struct Local(pub u32);

/// A value that is the same object each time.
#[derive(Clone)]
pub struct Literal(pub Value);

pub struct Ivar {
    pub name: Sym,
    pub cache: SlotCache,
}

/// `self`
pub struct This;

struct Closure<F>(F);

impl<F: Fn(&Frame) -> Result> Node for Closure<F> {
    fn eval(&self, frame: &Frame) -> Result {
        self.0(frame)
    }
}

/// A node that runs `eval`.
pub fn node(eval: impl Fn(&Frame) -> Result + 'static) -> Operand {
    Operand::Tree(Box::new(Closure(eval)))
}

pub fn literal(value: impl Into<Value>) -> Operand {
    Operand::Literal(Literal(value.into()))
}

impl Operand {
    #[inline(always)]
    pub fn eval(&self, frame: &Frame) -> Result {
        // With three cases inline this compiles to comparisons. A fourth would make it a jump table, which is as slow as a call.
        match self {
            Operand::Tree(tree) => tree.eval(frame),
            Operand::Local(local) => Ok(frame.local(local.0)),
            Operand::Ivar(ivar) => Ok(ivar.cache.read(frame.this(), ivar.name)),
            leaf => Ok(leaf.read_other(frame)),
        }
    }

    #[inline(never)]
    fn read_other(&self, frame: &Frame) -> Value {
        match self {
            Operand::Literal(literal) => literal.0.clone(),
            Operand::Outer(place) => frame.outer(place.depth).local(place.slot),
            _ => NIL,
        }
    }

    /// The same without inlining, for nodes whose speed does not matter.
    #[inline(never)]
    pub fn value(&self, frame: &Frame) -> Result {
        self.eval(frame)
    }

    pub fn into_tree(self) -> Tree {
        match self {
            Operand::Tree(tree) => tree,
            Operand::Outer(place) => {
                Box::new(Closure(move |frame: &Frame| Ok(frame.outer(place.depth).local(place.slot))))
            }
            Operand::Local(local) => Box::new(Closure(move |frame: &Frame| Ok(frame.local(local.0)))),
            Operand::Literal(literal) => Box::new(Closure(move |_: &Frame| Ok(literal.0.clone()))),
            Operand::Ivar(ivar) => {
                let ivar = *ivar;
                Box::new(Closure(move |frame: &Frame| Ok(ivar.cache.read(frame.this(), ivar.name))))
            }
        }
    }

    /// Whether evaluating this runs no code, and so changes nothing.
    pub fn is_leaf(&self) -> bool {
        !matches!(self, Operand::Tree(_))
    }
}

/// Evaluates a condition.
#[inline(always)]
pub fn test(condition: &Tree, frame: &Frame) -> Result<bool> {
    condition.eval(frame).map(|value| value.is_truthy())
}

/// A value that may be only on loan from the place that it was read from.
pub struct Held {
    value: ManuallyDrop<Value>,
    is_owned: bool,
}

impl Held {
    #[inline(always)]
    pub fn owned(value: Value) -> Held {
        Held { value: ManuallyDrop::new(value), is_owned: true }
    }

    /// # Safety
    ///
    /// The value must stay alive as long as the result does.
    #[inline(always)]
    unsafe fn lent(bits: u64) -> Held {
        // SAFETY: the count is never released, since the value is not owned.
        Held { value: ManuallyDrop::new(unsafe { Value::from_bits(bits) }), is_owned: false }
    }

    /// The value with a count of its own, which it needs before any other code runs.
    #[inline(always)]
    pub fn keep(self) -> Value {
        let mut this = ManuallyDrop::new(self);
        // SAFETY: `self` is not dropped, so the count moves to the result.
        if this.is_owned { unsafe { ManuallyDrop::take(&mut this.value) } } else { Value::clone(&this.value) }
    }

    /// Ends the hold on a value that is known to be immediate, which saves testing for that again.
    #[inline(always)]
    pub fn dismiss(self) {
        std::mem::forget(self);
    }
}

impl Deref for Held {
    type Target = Value;

    #[inline(always)]
    fn deref(&self) -> &Value {
        &self.value
    }
}

impl Drop for Held {
    #[inline(always)]
    fn drop(&mut self) {
        if self.is_owned {
            // SAFETY: the value is owned, and not used again.
            unsafe { ManuallyDrop::drop(&mut self.value) };
        }
    }
}

/// A child that a generic node reads.
pub trait Input: 'static {
    /// Whether reading it runs no code, so that a value on loan stays alive across the read.
    const IS_LEAF: bool = true;

    /// The value, perhaps on loan from a variable. [`Held::keep`] it before running any code that could assign to one.
    fn lend(&self, frame: &Frame) -> Result<Held>;

    /// The value, good for as long as the frame runs.
    #[inline(always)]
    fn hold(&self, frame: &Frame) -> Result<Held> {
        Ok(Held::owned(self.lend(frame)?.keep()))
    }
}

impl Input for Local {
    #[inline(always)]
    fn lend(&self, frame: &Frame) -> Result<Held> {
        // SAFETY: the slot keeps the value alive until other code runs.
        Ok(unsafe { Held::lent(frame.peek_local(self.0)) })
    }
}

impl Input for Ivar {
    #[inline(always)]
    fn lend(&self, frame: &Frame) -> Result<Held> {
        let bits = self.cache.peek(frame.this()).unwrap_or_else(|| self.read_uncached(frame));
        // SAFETY: the object keeps the value alive until other code runs.
        Ok(unsafe { Held::lent(bits) })
    }
}

impl Ivar {
    #[inline(never)]
    fn read_uncached(&self, frame: &Frame) -> u64 {
        self.cache.read(frame.this(), self.name).bits()
    }
}

impl Input for Literal {
    #[inline(always)]
    fn lend(&self, _: &Frame) -> Result<Held> {
        // SAFETY: the node keeps the value alive.
        Ok(unsafe { Held::lent(self.0.bits()) })
    }
}

impl Input for This {
    #[inline(always)]
    fn lend(&self, frame: &Frame) -> Result<Held> {
        // SAFETY: the frame keeps the value alive, and it cannot be assigned to.
        Ok(unsafe { Held::lent(frame.this().bits()) })
    }

    #[inline(always)]
    fn hold(&self, frame: &Frame) -> Result<Held> {
        self.lend(frame)
    }
}

impl Input for Operand {
    const IS_LEAF: bool = false;

    #[inline(always)]
    fn lend(&self, frame: &Frame) -> Result<Held> {
        self.eval(frame).map(Held::owned)
    }
}

/// Evaluates `$body` with `$operand` bound to the type that suits the left side of an operator.
macro_rules! with_left {
    ($operand:ident => $body:expr) => {
        match $operand {
            Operand::Local($operand) => $body,
            Operand::Ivar(ivar) => {
                let $operand = *ivar;
                $body
            }
            $operand => $body,
        }
    };
}
pub(super) use with_left;

/// The same for the right side, where a literal is common.
macro_rules! with_right {
    ($operand:ident => $body:expr) => {
        match $operand {
            Operand::Local($operand) => $body,
            Operand::Literal($operand) => $body,
            $operand => $body,
        }
    };
}
pub(super) use with_right;
