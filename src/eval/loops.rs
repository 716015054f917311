//! `while`, `until` and `for`.

use super::arguments::{AnyBlock, List, LiteralBlock};
use super::call_site::{Access, Site};
use super::calls::{self, Receiver};
use super::jumps::redoable;
use super::operand::{Local, Operand, node, tree};
use super::resolver::{Resolver, Use};
use super::sequence::{Rest, sequence};
use super::slots::Slots;
use super::speculation::{Parent, parent};
use crate::object::Lent;
use crate::runtime::code::{Node, Tree};
use crate::runtime::frame::Frame;
use crate::runtime::globals::global;
use crate::runtime::parameters::Signature;
use crate::runtime::prelude::*;
use crate::runtime::state::is_attention_due;
use crate::runtime::unwind::Reason;
use crate::syntax::ast::{self, Span, Target, TargetKind};

/// Some turns of a loop. It gives true if there may be more.
pub struct Turn {
    condition: Tree,
    body: Tree,
    until: bool,
    span: Span,
}

impl Turn {
    #[inline(always)]
    fn run_body(&self, frame: &Frame) -> Result<()> {
        self.body.eval(frame)?;
        if is_attention_due() {
            std::hint::cold_path();
            frame.site.set(self.span);
            check_stack()?;
        }
        Ok(())
    }
}

impl Node for Turn {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        // Going out now and then lets a quicker entrance take over.
        const TURNS_AT_ONCE: usize = 8;
        for _ in 0..TURNS_AT_ONCE {
            if self.condition.eval(frame)?.is_truthy() == self.until {
                return Ok(FALSE);
            }
            self.run_body(frame)?;
        }
        Ok(TRUE)
    }
}

impl Parent for Turn {
    #[inline(always)]
    fn child(&self) -> &Tree {
        &self.condition
    }

    /// Takes as many turns as it can.
    #[inline(always)]
    fn attempt(&self, frame: &Frame, glance: impl Fn() -> Option<Lent>) -> Option<Result> {
        while glance()?.is_truthy() != self.until {
            if let Err(unwind) = self.run_body(frame) {
                return Some(Err(unwind));
            }
        }
        Some(Ok(FALSE))
    }
}

/// Takes turns until the condition or a `break` ends them.
struct Loop {
    /// The body of `begin ... end while`, which runs before the first turn.
    opening: Option<Tree>,
    turn: Tree,
    rest: Rest,
}

impl Node for Loop {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        let mut outcome = match &self.opening {
            Some(opening) => opening.eval(frame).map(|_| true),
            None => Ok(true),
        };
        let value = loop {
            outcome = match outcome {
                Ok(true) => self.turn.eval(frame).map(|goes_on| goes_on.is_truthy()),
                Ok(false) => break NIL,
                Err(unwind) if unwind.reason() == Reason::NextIteration => check_stack().map(|()| true),
                Err(unwind) => break unwind.catch(Reason::BreakLoop)?,
            };
        };
        self.rest.after(frame, value)
    }

    fn continue_with(&self, next: &Tree) -> bool {
        self.rest.extend(next);
        true
    }
}

fn repeat(turn: Turn, opening: Option<Tree>) -> Operand {
    tree(Loop { opening, turn: parent(turn), rest: Rest::default() })
}

/// What the flags `-l`, `-a` and `-p` add to the loop of `-n`.
#[derive(Clone, Copy, Default)]
pub struct LineLoop {
    pub chomps: bool,
    pub splits: bool,
    pub prints: bool,
}

impl LineLoop {
    fn next_line(self, frame: &Frame) -> Result {
        let keywords = Hash::new();
        keywords.insert(sym!("chomp"), self.chomps)?;
        let line = frame
            .this()
            .send_with(sym!("gets"), &Args { values: &[keywords.into()], has_keywords: true, block: None })?;
        if self.splits && !line.is_nil() {
            global(sym!("$F")).set(line.send(sym!("split"), &[])?)?;
        }
        Ok(line)
    }
}

impl Resolver {
    pub fn line_loop(&mut self, body: &ast::Node, options: LineLoop) -> Result<Operand> {
        self.reserve_last_match();
        self.code.loop_depth += 1;
        let mut steps = vec![self.body(body, Use::Effect)?];
        steps.extend(
            options.prints.then(|| node(|frame| frame.this().send(sym!("print"), &[global(sym!("$_")).get()?]))),
        );
        let condition = node(move |frame| options.next_line(frame)).into_tree();
        Ok(repeat(Turn { condition, body: sequence(steps).into_tree(), until: false, span: body.span }, None))
    }

    pub fn while_loop(
        &mut self,
        condition: &ast::Node,
        body: &ast::Node,
        until: bool,
        body_first: bool,
        whole: Span,
    ) -> Result<Operand> {
        self.code.loop_depth += 1;
        let outer_has_redo = std::mem::take(&mut self.code.has_redo);
        let (span, condition) = (condition.span, self.condition(condition)?);
        let fork = self.add_fork(if until { "until" } else { "while" }, whole);
        let body = self.arm(fork, "body", Some(body), whole, Use::Iteration)?;
        let body = if std::mem::replace(&mut self.code.has_redo, outer_has_redo) { redoable(body) } else { body };
        self.code.loop_depth -= 1;
        let opening = body_first.then(|| body.share().into_tree());
        Ok(repeat(Turn { condition: condition.into_tree(), body: body.into_tree(), until, span }, opening))
    }

    /// `for` calls `each` with a block that has no variables of its own.
    pub fn for_loop(
        &mut self,
        target: &Target,
        collection: &ast::Node,
        body: &ast::Node,
        span: Span,
    ) -> Result<Operand> {
        let (site_span, collection) =
            (Span { end: body.span.start.max(collection.span.end), ..span }, self.value(collection)?);
        self.open_block(false);
        let slot = self.code.add_hidden_slot();
        let takes_all = matches!(target.kind, TargetKind::List(_));
        let yielded =
            if takes_all { node(move |frame| packed(frame.local(slot))) } else { Operand::Local(Local(slot)) };
        let assignment = self.complete_setter(target)?.assign(yielded, Use::Effect);
        let body = self.block_body(body)?;
        let signature = Signature { required: usize::from(!takes_all), rest: takes_all, ..Signature::default() };
        let has_break = self.code.has_break;
        let code = self.close(sequence(vec![assignment, body]), signature, Span { start: site_span.end - 1, ..span });
        let site = Site::new(sym!("each"), site_span, Access::Public);
        Ok(calls::any(
            Receiver::Other(collection),
            site,
            List(Vec::new()),
            AnyBlock::Literal(LiteralBlock { code, has_break }),
        ))
    }
}

/// The only value yielded, or else all of them.
fn packed(values: Value) -> Result {
    let array = values.to_ary()?;
    Ok(array.get(0).filter(|_| array.len() == 1).unwrap_or(values))
}
