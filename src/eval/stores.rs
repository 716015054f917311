//! The node that assigns to a local, outer or instance variable.

use super::operand::{Local, Outer};
use super::sequence::Rest;
use super::slots::Slots;
use super::speculation::Parent;
use crate::object::{Lent, SlotCache};
use crate::runtime::code::{Node, Tree};
use crate::runtime::frame::Frame;
use crate::runtime::method::write_ivar_uncached;
use crate::runtime::prelude::*;
use crate::syntax::ast::Span;

pub trait Assignable: 'static {
    fn set(&self, frame: &Frame, value: Value) -> Result<()>;

    /// Stores the value and gives the former one, if there is no more to it than that.
    fn try_replace(&self, frame: &Frame, value: Lent) -> Option<Value>;

    /// Stores the value during a peek, if that cannot be noticed.
    fn set_peeked(&self, _: &Frame, _: Lent) -> Option<()> {
        None
    }
}

impl Assignable for Local {
    #[inline(always)]
    fn set(&self, frame: &Frame, value: Value) -> Result<()> {
        frame.set_local(self.0, value);
        Ok(())
    }

    #[inline(always)]
    fn try_replace(&self, frame: &Frame, value: Lent) -> Option<Value> {
        Some(frame.replace_local(self.0, value.keep()))
    }

    #[inline(always)]
    fn set_peeked(&self, frame: &Frame, value: Lent) -> Option<()> {
        frame.set_peeked_local(self.0, value)
    }
}

impl Assignable for Outer {
    #[inline(always)]
    fn set(&self, frame: &Frame, value: Value) -> Result<()> {
        Local(self.slot).set(frame.outer(self.depth), value)
    }

    #[inline(always)]
    fn try_replace(&self, frame: &Frame, value: Lent) -> Option<Value> {
        Local(self.slot).try_replace(frame.outer(self.depth), value)
    }
}

pub struct IvarTarget {
    pub name: Sym,
    pub cache: SlotCache,
    pub span: Span,
}

impl Assignable for IvarTarget {
    #[inline(always)]
    fn set(&self, frame: &Frame, value: Value) -> Result<()> {
        self.cache.try_write(frame.this(), value).or_else(|value| {
            frame.site.set(self.span);
            write_ivar_uncached(&self.cache, frame.this(), self.name, value)
        })
    }

    #[inline(always)]
    fn try_replace(&self, frame: &Frame, value: Lent) -> Option<Value> {
        self.cache.try_replace(frame.this(), value)
    }
}

pub struct Assignment<V> {
    pub value: Tree,
    pub variable: V,
    pub rest: Rest,
}

impl<V: Assignable> Node for Assignment<V> {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        let value = self.value.eval(frame)?;
        self.rest.around(frame, value, |value| self.variable.set(frame, value))
    }

    fn peek(&self, frame: &Frame) -> Option<Lent> {
        let value = self.value.peek(frame)?;
        self.variable.set_peeked(frame, value)?;
        self.rest.peek_or(frame, value)
    }

    fn continue_with(&self, next: &Tree) -> bool {
        self.rest.extend(next);
        true
    }
}

impl<V: Assignable> Parent for Assignment<V> {
    #[inline(always)]
    fn child(&self) -> &Tree {
        &self.value
    }

    #[inline(always)]
    fn attempt(&self, frame: &Frame, glance: impl Fn() -> Option<Lent>) -> Option<Result> {
        let value = glance()?;
        Some(self.rest.after_store(frame, value, self.variable.try_replace(frame, value)?))
    }
}
