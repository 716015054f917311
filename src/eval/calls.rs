//! Method calls and `yield`.

use super::arguments::{AnyBlock, List, Values};
use super::call_site::{Access, Site};
use super::extremes::{extreme, side};
use super::keyword_calls::{keyword_call, named_keywords};
use super::operand::{Local, Operand, This, literal, node, tree};
use super::plain_calls::{plain, with_any_block, with_block};
use super::resolver::{Resolver, fixed};
use super::slots::Slots;
use crate::object::Lent;
use crate::runtime::code::{CodeKind, Node};
use crate::runtime::error::no_block_error;
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;
use crate::runtime::text::frozen_text;
use crate::syntax::ast::{self, BlockArg, Call, CallForm, Expr, Kind, Span};

pub enum Receiver {
    This,
    Other(Operand),
}

impl Receiver {
    pub fn into_operand(self) -> Operand {
        match self {
            Receiver::This => tree(This),
            Receiver::Other(operand) => operand,
        }
    }

    pub fn access(&self) -> Access {
        if matches!(self, Receiver::This) { Access::Private } else { Access::Public }
    }
}

/// A call of any shape, in the fastest form that fits it.
pub fn any(receiver: Receiver, site: Site, args: List, block: AnyBlock) -> Operand {
    match (args.into_plain(), block) {
        (Ok(args), AnyBlock::None) => plain(receiver, site, args),
        (Ok(args), AnyBlock::Literal(block)) if args.is_empty() => with_block::<0>(receiver, site, args, block),
        (Ok(args), AnyBlock::Literal(block)) if args.len() == 1 => with_block::<1>(receiver, site, args, block),
        (Ok(args), block) if args.is_empty() => with_any_block::<0>(receiver, site, args, block),
        (Ok(args), block) if args.len() == 1 => with_any_block::<1>(receiver, site, args, block),
        (Ok(args), block) if args.len() == 2 => with_any_block::<2>(receiver, site, args, block),
        (args, block) => general(receiver, site, args.map_or_else(|list| list, List::of), block),
    }
}

pub fn general(receiver: Receiver, site: Site, args: List, block: AnyBlock) -> Operand {
    let receiver = receiver.into_operand();
    node(move |frame| {
        let receiver = receiver.eval(frame)?;
        let mut values = Values::new();
        let has_keywords = args.evaluate_into(&mut values, frame, true)?;
        let mut call = |block: Option<&Block>| {
            site.send_own_keywords(frame, &receiver, &Args { values: &values, has_keywords, block })
        };
        holding(&receiver, || holding(&values, || block.lend(frame, &mut call)))
    })
}

/// `receiver&.name`. The call finds its receiver in a local: that which it was in already, or else a temporary one.
struct UnlessNil {
    receiver: Operand,
    temporary: Option<Local>,
    call: Operand,
    otherwise: Operand,
}

impl Node for UnlessNil {
    fn eval(&self, frame: &Frame) -> Result {
        let Some(value) = self.receiver.eval(frame)?.non_nil() else { return self.otherwise.eval(frame) };
        match self.temporary {
            Some(local) => frame.set_local(local.0, value),
            None => drop(value),
        }
        self.call.eval(frame)
    }

    fn peek(&self, frame: &Frame) -> Option<Lent> {
        let value = self.receiver.peek(frame)?;
        if value.is_nil() {
            return self.otherwise.peek(frame);
        }
        self.temporary.map_or(Some(()), |local| frame.set_peeked_local(local.0, value))?;
        self.call.peek(frame)
    }
}

/// Whether a call could read its caller's `$~` or `$_`, or make a Binding through which they could be read.
fn may_read_last_match(call: &Call) -> bool {
    match call.name.bytes() {
        b"last_match" | b"binding" | b"debugger" | b"eval" | b"instance_eval" | b"class_eval" | b"module_eval"
        | b"proc" | b"lambda" => true,
        b"send" | b"__send__" | b"public_send" => call
            .args
            .first()
            .is_some_and(|name| matches!(name.kind, Kind::Symbol(name) if name == "last_match" || name == "binding")),
        b"print" => call.args.iter().all(|argument| matches!(argument.kind, Kind::Splat(_))),
        b"~" => !call.receiver.as_ref().is_some_and(|receiver| matches!(receiver.kind, Kind::Number(_))),
        _ => false,
    }
}

impl Resolver {
    pub fn receiver(&mut self, receiver: Option<&ast::Node>) -> Result<Receiver> {
        match receiver {
            Some(receiver) if !matches!(receiver.kind, Kind::SelfRef) => self.value(receiver).map(Receiver::Other),
            _ => Ok(Receiver::This),
        }
    }

    pub fn call(&mut self, call: &Call, span: Span) -> Result<Operand> {
        if may_read_last_match(call) {
            self.reserve_last_match();
        }
        if let (Some(Kind::Str(parts)), b"freeze" | b"-@") =
            (call.receiver.as_ref().map(|node| &node.kind), call.name.bytes())
            && let Some(text) = self.plain_text(parts).filter(|_| call.args.is_empty() && Builtin::String.is_pristine())
        {
            return Ok(literal(frozen_text(text)));
        }
        // An error in a chain that spans lines is reported on the line of the method's name.
        let is_chained = self.source.text[span.start as usize..call.name_span.start.max(span.start) as usize]
            .iter()
            .rev()
            .take(200)
            .any(|&byte| byte == b'\n');
        let whole = span;
        let mut span = if is_chained { call.name_span.to(span) } else { span };
        if let Some(BlockArg::Literal(block)) = &call.block {
            span.end = block.span.start + 1;
        }
        if let (Some(Kind::Array(items)), Some(side)) = (call.receiver.as_ref().map(|node| &node.kind), side(call.name))
            && items.len() > 1
            && items.iter().all(|item| !matches!(item.kind, Kind::Splat(_) | Kind::Hash { .. }))
            && call.args.is_empty()
            && call.block.is_none()
            && !call.safe
        {
            let items: Vec<_> = items.iter().map(|item| self.value(item)).collect::<Result<_>>()?;
            // As in Ruby, a list of literals alone gets a real call, which TracePoint sees.
            if !items.iter().all(|item| matches!(item, Operand::Literal(_))) {
                return Ok(extreme(items, side, Site::new(call.name, span, Access::Public)));
            }
        }
        self.on_receiver(call, whole, |resolver, receiver| resolver.call_on(receiver, call, span))
    }

    /// Resolves `body` with the receiver of `call`, so that after `&.` it is skipped for nil.
    pub fn on_receiver(
        &mut self,
        call: &Call,
        whole: Span,
        body: impl FnOnce(&mut Resolver, Receiver) -> Result<Operand>,
    ) -> Result<Operand> {
        match self.receiver(call.receiver.as_deref())? {
            Receiver::Other(receiver) if call.safe => {
                let (held, temporary) = match receiver {
                    Operand::Local(local) => (local, None),
                    _ => {
                        let local = self.temporary();
                        (local, Some(local))
                    }
                };
                let fork = self.add_fork("&.", whole);
                let call = body(self, Receiver::Other(Operand::Local(held)))?;
                let call = self.count_arm(fork, "then", whole, call);
                let otherwise = self.count_arm(fork, "else", whole, literal(NIL));
                Ok(tree(UnlessNil { receiver, temporary, call, otherwise }))
            }
            receiver => body(self, receiver),
        }
    }

    pub fn call_on(&mut self, receiver: Receiver, call: &Call, span: Span) -> Result<Operand> {
        let is_name = call.receiver.is_none() && call.form == CallForm::Bare && call.block.is_none();
        let is_name = is_name && !matches!(call.name.bytes(), [.., b'?' | b'!']);
        let site = Site::new(call.name, span, if is_name { Access::Name } else { receiver.access() });
        if let Some(keywords) = named_keywords(&call.args) {
            let values = call.args[..call.args.len() - 1].iter().chain(keywords.iter().map(|&(_, value)| value));
            let values = values.map(|value| self.value(value)).collect::<Result<_>>()?;
            let names = keywords.iter().map(|&(name, _)| name).collect();
            return Ok(keyword_call(receiver, site, values, names, self.block_argument(call.block.as_ref())?));
        }
        let args = self.list(&call.args)?;
        Ok(any(receiver, site, args, self.block_argument(call.block.as_ref())?))
    }

    pub fn yield_call(&mut self, args: &[Expr], span: Span) -> Result<Operand> {
        if self.home().kind != CodeKind::Method {
            return self.error(span, "Invalid yield");
        }
        self.extensible_home().0.uses_block = true;
        Ok(match self.list(args)?.into_plain() {
            Ok(args) if args.is_empty() => node(move |frame| given_block(frame, span)?.call0()),
            Ok(args) if args.len() == 1 => {
                let [only] = fixed(args);
                node(move |frame| {
                    let value = only.eval(frame)?;
                    given_block(frame, span)?.yield_inline(value)
                })
            }
            Ok(args) if args.len() == 2 => {
                let [first, second] = fixed(args);
                node(move |frame| {
                    let (first, second) = (first.eval(frame)?, second.eval(frame)?);
                    given_block(frame, span)?.call2(first, second)
                })
            }
            args => {
                let args = args.map_or_else(|list| list, List::of);
                node(move |frame| {
                    let mut values = Values::new();
                    let has_keywords = args.evaluate_into(&mut values, frame, true)?;
                    given_block(frame, span)?.call_with(&Args { values: &values, has_keywords, block: None })
                })
            }
        })
    }
}

#[inline(always)]
fn given_block(frame: &Frame, span: Span) -> Result<&Block> {
    frame.site.set(span);
    frame.home().block().ok_or_else(no_block_error)
}
