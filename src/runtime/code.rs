//! Resolved code: the body of a method, block, class or script, ready to run.

use std::rc::Rc;

use super::frame::Frame;
use super::parameters::Signature;
use super::prelude::*;
use super::source::{Position, Source};
use crate::syntax::ast::Span;

/// One node of the tree that the evaluator walks.
pub trait Node {
    fn eval(&self, frame: &Frame) -> Result;
}

pub type Tree = Box<dyn Node>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CodeKind {
    Script,
    ClassBody,
    Method,
    /// A block, with how many blocks deep it is.
    Block {
        depth: u16,
    },
    Eval,
}

pub struct Code {
    pub body: Tree,
    /// The number of arguments that can go straight into the first slots, if the parameters are all required ones.
    pub plain_arity: Option<u8>,
    pub slot_count: u32,
    pub signature: Signature,
    /// The name of the variable in each slot. The parameters come first, in the order of their kinds.
    pub locals: Box<[Sym]>,
    /// The slot that holds `$~`. Code that never mentions the last match has none, and so is spared making it.
    pub match_slot: Option<u32>,
    pub kind: CodeKind,
    /// The name of the method or other body that this code is, or is inside.
    pub label: Sym,
    pub source: Rc<Source>,
    /// The header of a method, or the whole of a block.
    pub span: Span,
}

// The values in a tree are literals, which cannot lead back to it.
payload!(Code as "code" {});

impl Code {
    pub fn position(&self) -> Position {
        Position { source: self.source.clone(), offset: self.span.start }
    }
}
