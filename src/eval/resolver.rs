//! The state of one resolution, and the dispatch over the kinds of syntax.

use std::collections::HashMap;
use std::rc::Rc;

use super::Unit;
use super::coverage::{SharedCounts, counts_for};
use super::operand::{Local, Operand, This, literal, node, tree};
use super::sequence::sequence;
use super::slots::Slots;
use crate::runtime::code::{Code, CodeKind, Sealed, Tree};
use crate::runtime::frame::{Frame, STACK_SLOTS};
use crate::runtime::parameters::Signature;
use crate::runtime::prelude::*;
use crate::runtime::source::Source;
use crate::runtime::state::has_stack_room;
use crate::runtime::watch::{self, Point, Probe};
use crate::syntax::Program;
use crate::syntax::ast::{self, Kind, Span};

/// Evaluating a node checks no stack, so a check is put in at every so many levels of nesting.
const LEVELS_PER_CHECK: u32 = 64;

/// What becomes of an expression's value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Use {
    Value,
    /// It is dropped, so the node may give anything.
    Effect,
    /// It is the result of the method or block, so a `return` or `next` here needs no unwinding.
    Result,
    /// It is dropped and a loop goes round again, so a `next` here needs no unwinding.
    Iteration,
}

impl Use {
    pub fn wants_value(self) -> bool {
        matches!(self, Use::Value | Use::Result)
    }
}

/// Where a local variable is.
#[derive(Clone, Copy)]
pub struct Place {
    /// How many blocks further out.
    pub depth: u32,
    pub slot: u32,
}

impl Place {
    /// The frame that has the variable, for code that runs in `frame`.
    pub fn frame(self, frame: &Frame) -> &Frame {
        if self.depth == 0 { frame } else { frame.outer(self.depth) }
    }
}

/// The code that is being resolved, or that it is written inside.
pub struct OpenCode {
    pub kind: CodeKind,
    pub label: Sym,
    pub locals: Vec<Sym>,
    slots: HashMap<Sym, u32, foldhash::fast::FixedState>,
    /// Whether this is the running frame that an `eval` is inside, whose slots are fixed.
    pub is_running: bool,
    pub is_lambda: bool,
    pub match_slot: Option<u32>,
    /// The slot of a method's `&block`.
    pub block_slot: Option<u32>,
    temporaries: Vec<u32>,
    temporaries_in_use: usize,
    pub loop_depth: u32,
    pub rescue_depth: u32,
    pub has_break: bool,
    pub has_redo: bool,
    /// Whether it has `yield` or `super`.
    pub uses_block: bool,
    pub probes: Vec<Probe>,
    /// Where the latest statement with a probe starts.
    pub last_statement: Option<u32>,
    /// Where the text of the code ends.
    pub end: u32,
}

impl OpenCode {
    pub fn new(kind: CodeKind, label: Sym) -> OpenCode {
        OpenCode {
            kind,
            label,
            locals: Vec::new(),
            slots: HashMap::default(),
            is_running: false,
            is_lambda: false,
            match_slot: None,
            block_slot: None,
            temporaries: Vec::new(),
            temporaries_in_use: 0,
            loop_depth: 0,
            rescue_depth: 0,
            has_break: false,
            has_redo: false,
            uses_block: false,
            probes: Vec::new(),
            last_statement: None,
            end: 0,
        }
    }

    /// Adds a slot. When a name is repeated, as `_` may be, it means the first.
    pub fn add_slot(&mut self, name: Sym) -> u32 {
        let slot = self.locals.len() as u32;
        self.locals.push(name);
        self.slots.entry(name).or_insert(slot);
        slot
    }

    /// Adds a slot that no variable can name.
    pub fn add_hidden_slot(&mut self) -> u32 {
        self.add_slot(sym!("%"))
    }

    pub fn declare(&mut self, names: &[Sym]) {
        for &name in names {
            if !self.slots.contains_key(&name) {
                self.add_slot(name);
            }
        }
    }

    /// Whether the code sees the variables of the code around it.
    fn is_nested(&self) -> bool {
        matches!(self.kind, CodeKind::Block { .. } | CodeKind::Eval)
    }
}

pub struct Resolver {
    pub source: Rc<Source>,
    pub frozen_literals: Option<bool>,
    /// Whether regexps are compiled now, so that a bad one is a syntax error, or when they are first reached.
    pub checks_regexps: bool,
    pub counts: Option<SharedCounts>,
    pub code: OpenCode,
    outer: Vec<OpenCode>,
    depth: u32,
}

impl Resolver {
    pub fn new(source: Rc<Source>, unit: Unit, frozen_literals: Option<bool>) -> Resolver {
        let (mut outer, mut code) = (Vec::new(), OpenCode::new(CodeKind::Script, sym!("<main>")));
        match unit {
            Unit::Script(label) => code.label = Sym::new(label),
            Unit::Check | Unit::LineLoop(_) => {}
            Unit::Eval(frame) => {
                code = OpenCode::new(CodeKind::Eval, frame.code().label);
                for running in frame.enclosing().map(|frame| frame.code()) {
                    let mut open = OpenCode::new(running.kind, running.label);
                    running.locals.iter().for_each(|&name| _ = open.add_slot(name));
                    (open.is_running, open.match_slot) = (true, running.match_slot);
                    outer.insert(0, open);
                }
            }
        }
        // A library's regexps wait until they are reached, which most never are.
        let checks_regexps = !matches!(unit, Unit::Script(label) if label != "<main>");
        let counts = counts_for(&source, unit);
        Resolver { source, frozen_literals, checks_regexps, counts, code, outer, depth: 0 }
    }

    pub fn program(mut self, program: &Program, unit: Unit) -> Result<Gc<Code>> {
        self.code.declare(&program.scope.locals);
        let mut steps = vec![self.statements(&program.preamble, Use::Effect)?];
        steps.push(match unit {
            Unit::LineLoop(options) => self.line_loop(&program.scope.body, options)?,
            Unit::Eval(_) => self.body(&program.scope.body, Use::Value)?,
            _ => self.body(&program.scope.body, Use::Result)?,
        });
        self.code.end = self.source.text.len() as u32;
        Ok(self.close(sequence(steps), Signature::default(), Span::default()))
    }

    pub fn open(&mut self, code: OpenCode) {
        self.outer.push(std::mem::replace(&mut self.code, code));
    }

    /// Finishes the innermost code.
    pub fn close(&mut self, body: Operand, signature: Signature, span: Span) -> Gc<Code> {
        let around = self.outer.pop().unwrap_or_else(|| OpenCode::new(CodeKind::Script, self.code.label));
        let mut open = std::mem::replace(&mut self.code, around);
        let body = body.into_tree();
        open.probes.push(Probe::new(&body, span, Point::Entry));
        let has_variable_arity = signature.rest || signature.post > 0 || !signature.optional.is_empty();
        let has_keywords = signature.takes_keywords() || signature.refuses_keywords;
        let has_block_to_bind = signature.block_slot.is_some() && open.kind != CodeKind::Method;
        let fits = open.locals.len() <= STACK_SLOTS;
        let is_plain = fits && !(has_variable_arity || has_keywords || has_block_to_bind);
        let uses_block = open.uses_block || signature.block_slot.is_some();
        if uses_block && open.kind == CodeKind::Method {
            super::ignored_blocks::note_user(open.label);
        }
        let direct_counts = if open.kind == CodeKind::Method && fits { signature.direct_counts() } else { 0 };
        let code = Code {
            plain_counts: if is_plain { 1 << signature.required } else { signature.with_nil_defaults(direct_counts) },
            direct_counts,
            uses_block,
            // SAFETY: the other fields come from the code that the body was resolved in.
            body: unsafe { Sealed::new(body) },
            plain_arity: is_plain.then_some(signature.required as u8),
            slot_count: open.locals.len() as u32,
            signature,
            locals: open.locals.into(),
            match_slot: open.match_slot,
            kind: open.kind,
            label: open.label,
            source: self.source.clone(),
            span,
            end: open.end.max(span.end),
            probes: open.probes.into(),
        };
        let code = Gc::internal(code);
        watch::adopt(&code);
        code
    }

    /// The innermost code and that whose variables it sees, outwards.
    pub fn visible(&self) -> impl Iterator<Item = &OpenCode> {
        let mut is_visible = true;
        let all = std::iter::once(&self.code).chain(self.outer.iter().rev());
        all.take_while(move |code| std::mem::replace(&mut is_visible, code.is_nested()))
    }

    /// The method, class body or script that the innermost code is written in.
    pub fn home(&self) -> &OpenCode {
        self.visible().last().unwrap_or(&self.code)
    }

    /// The outermost visible code that can still be given slots, and how far out it is.
    pub fn extensible_home(&mut self) -> (&mut OpenCode, u32) {
        let depth = self.visible().take_while(|code| !code.is_running).count() - 1;
        let index = self.outer.len() - depth;
        (self.outer.get_mut(index).unwrap_or(&mut self.code), depth as u32)
    }

    pub fn place(&mut self, name: Sym) -> Place {
        let found =
            self.visible().zip(0..).find_map(|(code, depth)| Some(Place { depth, slot: *code.slots.get(&name)? }));
        found.unwrap_or_else(|| Place { depth: 0, slot: self.code.add_slot(name) })
    }

    /// A slot for an intermediate value, which is free again once the expression being resolved is.
    pub fn temporary(&mut self) -> Local {
        if self.code.temporaries_in_use == self.code.temporaries.len() {
            let slot = self.code.add_hidden_slot();
            self.code.temporaries.push(slot);
        }
        self.code.temporaries_in_use += 1;
        Local(self.code.temporaries[self.code.temporaries_in_use - 1])
    }

    pub fn value(&mut self, expr: &ast::Node) -> Result<Operand> {
        self.resolve(expr, Use::Value)
    }

    pub fn tree(&mut self, expr: &ast::Node, usage: Use) -> Result<Tree> {
        self.resolve(expr, usage).map(Operand::into_tree)
    }

    pub fn optional(&mut self, expr: Option<&ast::Node>, usage: Use) -> Result<Operand> {
        expr.map_or(Ok(literal(NIL)), |expr| self.resolve(expr, usage))
    }

    pub fn resolve(&mut self, expr: &ast::Node, usage: Use) -> Result<Operand> {
        self.nested(expr.span, |resolver| resolver.dispatch(expr, usage))
    }

    /// Resolves one level further in.
    pub fn nested(&mut self, span: Span, resolve: impl FnOnce(&mut Resolver) -> Result<Operand>) -> Result<Operand> {
        if !has_stack_room() && self.depth < LEVELS_PER_CHECK {
            raise!(SystemStackError, "stack level too deep");
        } else if !has_stack_room() {
            return self.error(span, "this expression is nested too deeply");
        }
        let temporaries = self.code.temporaries_in_use;
        self.depth += 1;
        let operand = resolve(self)?;
        self.depth -= 1;
        self.code.temporaries_in_use = temporaries;
        Ok(if self.depth % LEVELS_PER_CHECK == LEVELS_PER_CHECK - 1 { checked(operand) } else { operand })
    }

    fn dispatch(&mut self, expr: &ast::Node, usage: Use) -> Result<Operand> {
        let span = expr.span;
        match &expr.kind {
            Kind::Nil => Ok(literal(NIL)),
            Kind::True => Ok(literal(true)),
            Kind::False => Ok(literal(false)),
            Kind::SelfRef => Ok(tree(This)),
            Kind::File => Ok(self.string_literal(self.source.name.copy())),
            Kind::Line => Ok(literal(self.source.line_number(span.start))),
            Kind::Encoding => self.source_encoding(),
            Kind::Number(number) => super::literals::number(number).map(literal),
            Kind::Str(parts) => self.string(parts),
            Kind::Shell(parts) => self.shell(parts, span),
            Kind::Symbol(name) => Ok(literal(self.symbol(*name))),
            Kind::DynamicSymbol(parts) => self.dynamic_symbol(parts, span),
            Kind::Regexp(parts, flags) => self.regexp(parts, *flags, span),
            Kind::Array(items) => self.array(items),
            Kind::Hash { pairs, .. } => self.hash(pairs, span),
            Kind::Range { first, last, exclusive } => self.range(first.as_deref(), last.as_deref(), *exclusive, span),
            Kind::Splat(_) => self.error(span, "a splat can only stand in a list"),
            Kind::Variable(variable) => Ok(self.variable(*variable, span)),
            Kind::Constant(constant) => self.constant(constant, span),
            Kind::MatchGroup(group) => Ok(self.match_group(*group)),
            Kind::NamedCaptures(matching, names) => self.named_captures(matching, names),
            Kind::Assign(target, value) => self.assignment(target, value, usage),
            Kind::OpAssign(target, operator, value) => self.op_assignment(target, *operator, value, usage),
            Kind::Call(call) => self.call(call, span),
            Kind::Super { args, block } => self.super_call(args.as_deref(), block.as_ref(), span),
            Kind::Yield(args) => self.yield_call(args, span),
            Kind::Lambda(block) => self.lambda(block),
            Kind::And(left, right) => self.logical::<true>(left, right, usage),
            Kind::Or(left, right) => self.logical::<false>(left, right, usage),
            Kind::Not(operand) => self.negation(operand, span),
            Kind::Defined(operand) if usage == Use::Effect => self.defined(operand).map(|_| literal(NIL)),
            Kind::Defined(operand) => self.defined(operand),
            Kind::If { condition, then, otherwise } => {
                self.conditional(condition, then.as_deref(), otherwise.as_deref(), span, usage)
            }
            Kind::While { condition, body, until, body_first } => {
                self.while_loop(condition, body, *until, *body_first, span)
            }
            Kind::For { target, collection, body } => self.for_loop(target, collection, body, span),
            Kind::Case { subject, arms, otherwise } => {
                self.case(subject.as_deref(), arms, otherwise.as_deref(), span, usage)
            }
            Kind::CaseIn { subject, arms, otherwise } => self.case_in(subject, arms, otherwise.as_deref(), span, usage),
            Kind::Matches { value, pattern, raises } => self.matches(value, pattern, *raises, span),
            Kind::Sequence(statements) => self.statements(statements, usage),
            Kind::Parentheses(inner) => self.as_statement(inner, usage, |resolver| resolver.resolve(inner, usage)),
            Kind::Begin(inner) => self.body(inner, usage),
            Kind::Rescue { body, clauses, otherwise } => self.rescue(body, clauses, otherwise.as_deref(), usage),
            Kind::Ensure { body, cleanup } => self.ensure(body, cleanup, usage),
            Kind::Jump(jump, value) => self.jump(*jump, value.as_deref(), span, usage),
            Kind::Def(def) => self.def(def, span),
            Kind::Class { path, superclass, body } => self.class(path, Some(superclass.as_deref()), body, span),
            Kind::Module { path, body } => self.class(path, None, body, span),
            Kind::SingletonClass { object, body } => self.singleton_class(object, body, span),
            Kind::Alias { new, old } => self.alias(new, old, span),
            Kind::AliasGlobal { new, old } => Ok(super::variables::alias_global(*new, *old)),
            Kind::Undef(names) => self.undef(names, span),
            Kind::AtExit(block) => self.at_exit(block),
        }
    }
}

fn checked(operand: Operand) -> Operand {
    node(move |frame| check_stack().and_then(|()| operand.value(frame)))
}

/// The items as an array, for a caller that has matched on their number.
pub fn fixed<T, const N: usize>(items: Vec<T>) -> [T; N] {
    items.try_into().unwrap_or_else(|_| unreachable!("the caller counted the items"))
}
