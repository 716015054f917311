//! Calls and their arguments.

use super::shapes::shaped;
use super::{Builder, node, spanned};
use crate::symbol::{Sym, sym};
use crate::syntax::ast::*;
use crate::syntax::lexer::raw::is_constant_name;
use crate::syntax::scopes::ScopeKind;

pub enum Argument {
    Value(Expr),
    Pair(Pair),
    Block(Expr),
    /// `...`
    Forward(Span),
}

/// What follows the name in a call.
#[derive(Default)]
pub struct Arguments {
    pub list: Vec<Argument>,
    /// Whether they have no parentheses.
    pub is_command: bool,
}

impl Arguments {
    fn shape(&self) -> Shape {
        if self.is_command { Shape::Command } else { Shape::Operand }
    }
}

impl Builder<'_> {
    /// Sorts arguments into values, with any keywords as a last hash, and the block.
    pub(super) fn arguments(
        &self,
        Arguments { list: arguments, is_command }: Arguments,
    ) -> (Vec<Expr>, Option<BlockArg>) {
        let is_alone = arguments.len() == 1;
        let (mut values, mut pairs, mut block) = (Vec::with_capacity(arguments.len()), Vec::new(), None::<Expr>);
        for argument in arguments {
            if let Some(block) = &block {
                self.error(block.span, "the block argument must be the last argument");
            }
            match argument {
                Argument::Value(value) => {
                    if !pairs.is_empty() {
                        self.error(value.span, "a positional argument cannot follow keyword arguments");
                    }
                    let may_be_command = is_alone || (values.is_empty() && matches!(value.kind, Kind::Not(_)));
                    values.push(if may_be_command { self.command(value) } else { self.operand(value) });
                }
                Argument::Pair(pair) => pairs.push(pair),
                Argument::Block(value) => block = Some(self.operand(value)),
                Argument::Forward(span) => {
                    if !self.scopes.borrow().is_declared(sym!("...")) {
                        self.error(span, "unexpected ... when the parent method is not forwarding");
                    } else if is_command {
                        self.error(span, "unexpected ... in a call without parentheses");
                    }
                    let local = |name: Sym| spanned(span, Kind::Variable(Variable::Local(name)));
                    values.push(spanned(span, Kind::Splat(local(sym!("*")))));
                    pairs.push(Pair::Splat(local(sym!("**"))));
                    block = Some(local(sym!("&")));
                }
            }
        }
        if let (Some(Pair::Entry(first, _) | Pair::Splat(first)), Some(Pair::Entry(_, last) | Pair::Splat(last))) =
            (pairs.first(), pairs.last())
        {
            self.warn_of_duplicate_keys(&pairs);
            values.push(spanned(first.span.to(last.span), Kind::Hash { pairs, braces: false }));
        }
        (values, block.map(BlockArg::Pass))
    }

    /// The arguments of an index, or the items of an array.
    pub(super) fn bracketed(&self, list: Vec<Argument>) -> Arguments {
        if let Some(Argument::Forward(span)) = list.last() {
            self.error(*span, "unexpected ... in brackets");
        }
        Arguments { list, is_command: false }
    }

    /// The arguments of something that cannot take a block.
    pub(super) fn plain_arguments(&self, span: Span, arguments: Arguments) -> Vec<Expr> {
        let (values, block) = self.arguments(arguments);
        if block.is_some() {
            self.error(span, "block argument should not be given");
        }
        values
    }

    /// The hidden local behind a bare `*`, `**` or `&` argument.
    pub fn anonymous(&self, start: usize, end: usize, mark: &str) -> Expr {
        let (name, span) = (Sym::new(mark), Span::new(start, end));
        let what = match mark {
            "*" => "rest",
            "**" => "keyword rest",
            _ => "block",
        };
        let scopes = self.scopes.borrow();
        let mut blocks = scopes.innermost_first().take_while(|scope| scope.kind == ScopeKind::Block);
        if blocks.any(|scope| scope.locals.contains(&name)) {
            self.error(span, format!("anonymous {what} parameter is also used within block"));
        } else if !scopes.is_declared(name) || scopes.is_declared(sym!("...")) {
            self.error(span, format!("no anonymous {what} parameter"));
        }
        spanned(span, Kind::Variable(Variable::Local(name)))
    }

    /// `name: value`, or `name:` alone, which takes the value of that name.
    pub fn labelled(&self, start: usize, end: usize, name: Sym, value: Option<Expr>) -> Pair {
        let value = value.unwrap_or_else(|| {
            if matches!(name.bytes(), [.., b'?' | b'!']) {
                self.error(Span::new(start, end), format!("identifier {name} is not valid to get"));
            }
            if is_constant_name(name.bytes()) {
                self.constant(start, end - 1, ConstantBase::Lexical, name)
            } else {
                self.identifier(start, end - 1, name)
            }
        });
        Pair::Entry(node(start, end, Kind::Symbol(name)), self.operand(value))
    }

    pub fn pair(&self, key: Expr, value: Expr) -> Pair {
        Pair::Entry(self.operand(key), self.operand(value))
    }

    pub fn call(
        &self,
        receiver: Option<(Expr, bool)>,
        (name, name_span): (Sym, Span),
        arguments: Option<Arguments>,
        end: usize,
    ) -> Expr {
        let form = if arguments.is_some() { CallForm::Arguments } else { CallForm::Bare };
        let shape = arguments.as_ref().map_or(Shape::Operand, Arguments::shape);
        let (args, block) = self.arguments(arguments.unwrap_or_default());
        let start = receiver.as_ref().map_or(name_span, |(receiver, _)| receiver.span).start;
        let safe = receiver.as_ref().is_some_and(|&(_, safe)| safe);
        let receiver = receiver.map(|(receiver, _)| self.value(receiver));
        let call = Call { receiver, name, name_span, args, block, form, safe };
        shaped(node(start as usize, end, Kind::Call(Box::new(call))), shape)
    }

    /// `receiver.(arguments)`
    pub fn implicit_call(&self, receiver: (Expr, bool), open: usize, arguments: Arguments, end: usize) -> Expr {
        self.call(Some(receiver), (sym!("call"), Span::new(open, end)), Some(arguments), end)
    }

    pub fn index(&self, receiver: Expr, open: usize, list: Vec<Argument>, end: usize) -> Expr {
        let arguments = self.bracketed(list);
        let mut expr = self.call(Some((receiver, false)), (sym!("[]"), Span::new(open, end)), Some(arguments), end);
        if let Kind::Call(call) = &mut expr.kind {
            call.form = CallForm::Index;
        }
        expr
    }

    pub fn super_call(&self, start: usize, end: usize, arguments: Option<Arguments>) -> Expr {
        let shape = arguments.as_ref().map_or(Shape::Operand, Arguments::shape);
        let (args, block) = arguments.map(|arguments| self.arguments(arguments)).unzip();
        shaped(node(start, end, Kind::Super { args, block: block.flatten() }), shape)
    }

    pub fn yield_call(&self, start: usize, end: usize, arguments: Arguments) -> Expr {
        let shape = arguments.shape();
        shaped(node(start, end, Kind::Yield(self.plain_arguments(Span::new(start, end), arguments))), shape)
    }

    /// Gives `block` to `callee`. A local or a constant with a block after it is a method call after all.
    pub fn attach_block(&self, mut callee: Expr, block: Box<Block>) -> Expr {
        let span = callee.span;
        let as_call = |receiver: Option<Expr>, name: Sym| {
            let name_span = Span { start: span.end.saturating_sub(name.bytes().len() as u32), ..span };
            self.call(
                receiver.map(|base| (base, false)),
                (name, name_span),
                Some(Arguments::default()),
                span.end as usize,
            )
        };
        let mut call = match callee.take_kind() {
            Kind::Variable(Variable::Local(name)) => as_call(None, self.written_name(name)),
            Kind::Constant(Constant { base: ConstantBase::Lexical, name }) => as_call(None, name),
            Kind::Constant(Constant { base: ConstantBase::Under(base), name }) => as_call(Some(base), name),
            kind => {
                callee.kind = kind;
                callee
            }
        };
        call.span = span.to(block.span);
        let slot = match &mut call.kind {
            Kind::Call(call) => &mut call.block,
            Kind::Super { block, .. } => block,
            Kind::Yield(_) => {
                self.error(block.span, "block given to yield");
                return call;
            }
            _ => {
                self.error(block.span, "a block can only follow a method call");
                return call;
            }
        };
        if slot.is_some() {
            self.error(block.span, "both block arg and actual block given; only one block is allowed");
        }
        *slot = Some(BlockArg::Literal(block));
        call
    }
}
