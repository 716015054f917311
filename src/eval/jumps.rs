//! `return`, `break`, `next`, `redo` and `retry`.

use super::operand::{Operand, node};
use super::resolver::{Resolver, Use};
use crate::runtime::callers::with_links;
use crate::runtime::code::CodeKind;
use crate::runtime::error::local_jump_error;
use crate::runtime::frame::{Frame, Link, Role};
use crate::runtime::prelude::*;
use crate::runtime::unwind::Reason;
use crate::syntax::ast::{self, Jump, Kind, Span};

/// Unwinds for a reason that is known in advance.
fn unwind(reason: Reason, value: Operand) -> Operand {
    node(move |frame| Err(Unwind::start(reason, value.eval(frame)?)))
}

/// Leaves the innermost method or lambda that the code is written in.
fn return_from(frame: &Frame, value: Value) -> Unwind {
    let home = frame.enclosing().find(|frame| frame.role == Role::Method);
    if let Some(body) =
        home.filter(|home| home.code().kind == CodeKind::ClassBody && home.code().label == "singleton class")
        && let Some((body, _)) = body.running()
    {
        // The body of `class << object` returns from the method that it is in.
        return with_links(|links| {
            match links.filter_map(Link::frame).skip_while(|frame| frame.address() != body).nth(1) {
                Some(around) => return_from(around, value),
                None => local_jump_error("unexpected return", "return", value),
            }
        });
    }
    match home.filter(|frame| frame.code().kind != CodeKind::ClassBody).and_then(Frame::running) {
        Some((target, _)) => Unwind::start(Reason::Leave(target), value),
        None => local_jump_error("unexpected return", "return", value),
    }
}

/// Leaves a lambda, or ends the call that a block was given to.
fn break_from(frame: &Frame, value: Value) -> Unwind {
    if frame.role == Role::Method {
        return Unwind::start(Reason::Leave(frame.address()), value);
    }
    // The site of a call with a block ends just inside that block, and stays set for as long as the call lasts.
    let is_still_calling = |(_, site): &(usize, Span)| site.end == frame.code().span.start + 1;
    match frame.parent().and_then(Frame::running).filter(is_still_calling) {
        Some((parent, _)) => Unwind::start(Reason::Break(parent), value),
        None => local_jump_error("break from proc-closure", "break", value),
    }
}

/// Runs `body` again each time that it says `redo`.
pub fn redoable(body: Operand) -> Operand {
    node(move |frame| {
        loop {
            match body.value(frame) {
                Err(unwind) if unwind.reason() == Reason::Redo => check_stack()?,
                result => return result,
            }
        }
    })
}

impl Resolver {
    fn in_loop(&self) -> bool {
        self.code.loop_depth > 0
    }

    fn in_block(&self) -> bool {
        matches!(self.code.kind, CodeKind::Block { .. })
    }

    /// Whether `jump`, as the last thing that its code or loop does, would go where control goes anyway.
    fn is_free(&self, jump: Jump, usage: Use) -> bool {
        match (jump, usage) {
            (Jump::Return, Use::Result) => {
                self.code.is_lambda || matches!(self.code.kind, CodeKind::Method | CodeKind::Script)
            }
            (Jump::Next, Use::Result) => self.in_block(),
            (Jump::Next, Use::Iteration) => true,
            _ => false,
        }
    }

    pub fn ends_in_free_jump(&self, expr: &ast::Node, usage: Use) -> bool {
        match &expr.kind {
            Kind::Jump(jump, _) => self.is_free(*jump, usage),
            Kind::Sequence(statements) => statements.last().is_some_and(|last| self.ends_in_free_jump(last, usage)),
            _ => false,
        }
    }

    pub fn jump(&mut self, jump: Jump, value: Option<&ast::Node>, span: Span, usage: Use) -> Result<Operand> {
        if self.is_free(jump, usage) {
            return self.optional(value, usage);
        }
        let value = self.optional(value, Use::Value)?;
        let leaving = |value: Operand, leave: fn(&Frame, Value) -> Unwind| {
            node(move |frame| {
                let value = value.eval(frame)?;
                frame.site.set(span);
                Err(leave(frame, value))
            })
        };
        Ok(match jump {
            Jump::Break if self.in_loop() => unwind(Reason::BreakLoop, value),
            Jump::Next if self.in_loop() => unwind(Reason::NextIteration, value),
            Jump::Return if self.code.kind != CodeKind::Method => leaving(value, return_from),
            Jump::Next if !self.in_block() => return self.invalid_jump("next", span),
            Jump::Return | Jump::Next => {
                node(move |frame| Err(Unwind::start(Reason::Leave(frame.address()), value.eval(frame)?)))
            }
            Jump::Break if self.in_block() => {
                self.code.has_break = true;
                leaving(value, break_from)
            }
            Jump::Redo if self.in_loop() || self.in_block() => {
                self.code.has_redo = true;
                unwind(Reason::Redo, value)
            }
            Jump::Retry if self.code.rescue_depth > 0 => unwind(Reason::Retry, value),
            Jump::Break => return self.invalid_jump("break", span),
            Jump::Redo => return self.invalid_jump("redo", span),
            Jump::Retry => return self.error(span, "Invalid retry without rescue"),
        })
    }

    fn invalid_jump(&self, keyword: &str, span: Span) -> Result<Operand> {
        match self.code.kind {
            CodeKind::Eval => self.error(span, format!("Can't escape from eval with {keyword}")),
            _ => self.error(span, format!("Invalid {keyword}")),
        }
    }
}
