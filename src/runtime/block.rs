//! Blocks and Procs.
//!
//! A block is passed as `&Block`: a pointer to its code and its frame, made on the caller's stack. It becomes a heap
//! [`Proc`] only when something keeps it.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ptr::{NonNull, null};

use super::code::Code;
use super::dispatch::MethodCache;
use super::frame::{Env, Frame, Role};
use super::method::Method;
use super::passing::Passed;
use super::prelude::*;
use super::scope::LexicalScope;
use crate::object::{Kind, Lent, Payload, Trace, Tracer};

pub struct Block {
    target: Target,
    /// The word of the Proc for this block, or zero. A block on the stack holds a count on it; one inside it does not.
    proc: Cell<u64>,
}

/// As the type of a native method's parameter: without a block, the method returns an enumerator of the receiver's size.
pub type Each = Block;
/// As the type of a native method's parameter: without a block, the method returns an enumerator with no size.
pub type UnsizedEach = Block;

/// The body of a [callback](super::callback), which is given its state, the block that it relays to and the arguments.
type RelayBody = fn(&Value, Option<&Block>, &Args) -> Result;

/// The body of a native Proc, which is given the Proc's state and the arguments.
pub type NativeBody = fn(&Value, &Args) -> Result;

/// Whoever lent the block, or else the Proc around it, keeps what this points to alive.
enum Target {
    Code { code: *const Code, frame: *const Frame },
    Lambda { code: *const Code, frame: *const Frame },
    Foreign(*const Foreign),
}

/// What a block with no Ruby code does. It is apart from the block so that the others stay small.
struct Foreign {
    action: Action,
    /// What a native Proc works on, or what keeps the state of a Proc's relay alive.
    state: Value,
    /// What keeps the block alive that a Proc relays to.
    inner: Option<Proc>,
}

payload!(Foreign as "block" { state, inner });

enum Action {
    Symbol(Sym, MethodCache),
    Relay(Relay),
    Native { body: NativeBody, arity: i8, is_lambda: bool },
}

impl From<Action> for Foreign {
    #[inline]
    fn from(action: Action) -> Foreign {
        Foreign { action, state: NIL, inner: None }
    }
}

/// Whoever lent the block, or else the Proc around it, keeps `state` and `inner` alive.
#[derive(Clone, Copy)]
struct Relay {
    body: RelayBody,
    arity: i8,
    state: Lent,
    inner: *const Block,
}

impl Relay {
    fn inner(&self) -> Option<&Block> {
        // SAFETY: see the type.
        unsafe { self.inner.as_ref() }
    }
}

pub type Proc = Gc<ProcData>;

/// A block with a count on each object that it points to.
#[repr(transparent)]
pub struct ProcData(ManuallyDrop<Block>);

// SAFETY: the Proc has a count on each, and its `Drop` only releases them.
unsafe impl Trace for ProcData {
    fn trace(&self, tracer: &mut Tracer) {
        self.each_held(|held| tracer.visit(&held));
    }
}

impl Drop for ProcData {
    fn drop(&mut self) {
        // SAFETY: `assemble` took these counts.
        self.each_held(|held| drop(unsafe { Value::from_bits(held.bits()) }));
    }
}

// SAFETY: no other type has this kind.
unsafe impl Payload for ProcData {
    const NAME: &'static str = "Proc";
    const KIND: Kind = Kind::Proc;
}

// SAFETY: only a block on the stack is traced, and that holds a count on its Proc.
unsafe impl Trace for Block {
    fn trace(&self, tracer: &mut Tracer) {
        if self.has_proc() {
            // SAFETY: the word is that of a live Proc.
            tracer.visit(&*unsafe { Lent::from_bits(self.proc.get()) });
        }
    }
}

impl Drop for Block {
    #[inline]
    fn drop(&mut self) {
        if self.proc.get() != 0 {
            self.release_proc();
        }
    }
}

impl Block {
    #[inline(always)]
    fn new(target: Target) -> Block {
        Block { target, proc: Cell::new(0) }
    }

    /// Lends `call` the block whose code is written in `frame`.
    ///
    /// # Safety
    ///
    /// The code must have been resolved inside that of the frame.
    #[inline(always)]
    pub unsafe fn with_code<R>(code: &Gc<Code>, frame: &Frame, call: impl FnOnce(&Block) -> R) -> R {
        let block = Block::new(Target::Code { code: &**code, frame });
        holding(&block, || call(&block))
    }

    /// Lends `call` a block that runs `body`.
    pub(super) fn with_relay(
        body: RelayBody,
        arity: i64,
        state: &Value,
        inner: Option<&Block>,
        call: impl FnOnce(&Block) -> Result,
    ) -> Result {
        let inner = inner.map_or(null(), std::ptr::from_ref);
        // SAFETY: the loan lasts no longer than the borrow of `state`, since a Proc keeps it.
        let state = unsafe { state.lend() };
        let relay = Relay { body, arity: arity.clamp(-100, 100) as i8, state, inner };
        let foreign = Foreign::from(Action::Relay(relay));
        let block = Block::new(Target::Foreign(&foreign));
        holding(&block, || call(&block))
    }

    /// Lends `call` the block that `&:name` gives.
    #[inline]
    pub fn with_symbol<R>(name: Sym, call: impl FnOnce(&Block) -> R) -> R {
        let foreign = Foreign::from(Action::Symbol(name, MethodCache::default()));
        call(&Block::new(Target::Foreign(&foreign)))
    }

    #[inline(always)]
    fn foreign(&self) -> Option<&Foreign> {
        // SAFETY: see `Target`.
        if let Target::Foreign(foreign) = self.target { Some(unsafe { &*foreign }) } else { None }
    }

    #[inline(always)]
    fn action(&self) -> Option<&Action> {
        self.foreign().map(|foreign| &foreign.action)
    }

    #[inline(never)]
    fn release_proc(&self) {
        // SAFETY: a block on the stack holds a count on its Proc, and one inside a Proc is never dropped.
        drop(unsafe { Value::from_bits(self.proc.replace(0)) });
    }

    /// The code and frame of a Ruby block that is not a lambda.
    #[inline(always)]
    fn plain_code(&self) -> Option<(&Code, &Frame)> {
        let Target::Code { code, frame } = self.target else { return None };
        // SAFETY: the frame that lent the block, or the Proc around it, keeps both alive.
        Some(unsafe { (NonNull::new_unchecked(code.cast_mut()).as_ref(), &*frame) })
    }

    /// The code of a Ruby block or lambda, and the frame that it was written in.
    pub fn ruby_code(&self) -> Option<(&Code, &Frame)> {
        match self.target {
            // SAFETY: as for `plain_code`.
            Target::Code { code, frame } | Target::Lambda { code, frame } => Some(unsafe { (&*code, &*frame) }),
            _ => None,
        }
    }

    /// The frame that a Ruby block was written in, or that of the block which a callback relays to.
    pub fn home(&self) -> Option<&Frame> {
        match self.action() {
            Some(Action::Relay(relay)) => relay.inner()?.home(),
            _ => self.ruby_code().map(|(_, frame)| frame),
        }
    }

    /// The symbol of `&:name`.
    pub fn symbol(&self) -> Option<Sym> {
        if let Some(Action::Symbol(name, _)) = self.action() { Some(*name) } else { None }
    }

    /// Whether the block already has a Proc, as one passed with `&` does.
    pub fn has_proc(&self) -> bool {
        self.proc.get() != 0
    }

    pub fn is_lambda(&self) -> bool {
        match self.action() {
            None => matches!(self.target, Target::Lambda { .. }),
            Some(Action::Relay(_)) => false,
            Some(Action::Symbol(..)) => true,
            Some(Action::Native { is_lambda, .. }) => *is_lambda,
        }
    }

    pub fn arity(&self) -> i64 {
        match (self.action(), self.ruby_code()) {
            (_, Some((code, _))) => code.signature.arity(self.is_lambda()),
            (Some(Action::Relay(Relay { arity, .. }) | Action::Native { arity, .. }), _) => i64::from(*arity),
            _ => -2,
        }
    }

    /// Yields one value.
    #[inline]
    pub fn call1(&self, value: impl Into<Value>) -> Result {
        self.yield_one(value.into())
    }

    #[inline(never)]
    fn yield_one(&self, value: Value) -> Result {
        self.yield_inline(value)
    }

    /// [`Block::call1`], for a caller that does little else.
    #[inline(always)]
    pub fn yield_inline(&self, value: Value) -> Result {
        if let Some((code, frame)) = self.plain_code()
            && let Some(arity @ ..=1) = code.plain_arity
            && !code.signature.spreads
        {
            let value = if arity == 1 { value } else { NIL };
            // SAFETY: the code is plain, and is written in this frame.
            return unsafe { Frame::run_plain(code, frame.block_context(Role::Block), [value]) };
        }
        std::hint::cold_path();
        self.yield_to_other(value)
    }

    /// Yields one value to a block that does not simply take it.
    #[inline(never)]
    fn yield_to_other(&self, value: Value) -> Result {
        if let Some((code, frame)) = self.plain_code()
            && let Some(arity @ 1..=3) = code.plain_arity
            && let Some(array) = value.cast::<Array>()
        {
            let element = |index: u8| if index < arity { array.get(index as usize).unwrap_or_default() } else { NIL };
            // SAFETY: the code is plain, and is written in this frame.
            return unsafe { run_block(code, frame, [element(0), element(1), element(2)]) };
        } else if let Some(Action::Symbol(name, cache)) = self.action() {
            return cache.public_send(&value, *name, &Args::default());
        }
        self.call(&[value])
    }

    /// Yields each value in turn, and drops the results. The iterator must not call Ruby code.
    #[inline]
    pub fn call_each(&self, mut values: impl Iterator<Item = Value>) -> Result<()> {
        match self.plain_code() {
            Some((code, frame)) if matches!(code.plain_arity, Some(..=1)) && !code.signature.spreads => {
                // SAFETY: the code is plain, and is written in this frame.
                unsafe { Frame::run_each(code, frame.block_context(Role::Block), values) }
            }
            _ => values.try_for_each(|value| check_stack().and_then(|()| self.call1(value).map(drop))),
        }
    }

    /// Yields each of a run of small integers.
    #[inline(never)]
    pub fn count(&self, first: i64, step: i64, count: i64) -> Result<()> {
        self.call_each((0..count).map(|index| Lent::from_tagged((first + index * step) << 1).keep()))
    }

    /// Yields two values.
    #[inline]
    pub fn call2(&self, first: impl Into<Value>, second: impl Into<Value>) -> Result {
        match self.plain_code() {
            // SAFETY: the code is plain, and is written in this frame.
            Some((code, frame)) if code.plain_arity == Some(2) => unsafe {
                run_block(code, frame, [first.into(), second.into()])
            },
            _ => self.call(&[first.into(), second.into()]),
        }
    }

    /// Yields `[key, value]`, without making the array when the block would only take it apart.
    #[inline]
    pub fn call_pair(&self, key: Value, value: Value) -> Result {
        match self.plain_code() {
            // SAFETY: the code is plain, and is written in this frame.
            Some((code, frame)) if code.plain_arity == Some(2) => unsafe { run_block(code, frame, [key, value]) },
            _ => self.call1(Array::pair(key, value)),
        }
    }

    #[inline]
    pub fn call0(&self) -> Result {
        match self.plain_code() {
            // SAFETY: the code is plain, and is written in this frame.
            Some((code, frame)) if code.plain_arity.is_some() => unsafe { run_block(code, frame, []) },
            _ => self.call(&[]),
        }
    }

    /// Calls the block or lambda with values that it can take over.
    #[inline]
    pub fn call_owned<const N: usize>(&self, values: Passed<N>) -> Result {
        match self.ruby_code() {
            Some((code, frame)) if code.plain_arity == Some(N as u8) && (N != 1 || !code.signature.spreads) => {
                let role = if matches!(self.target, Target::Lambda { .. }) { Role::Method } else { Role::Block };
                // SAFETY: the code is plain, and is written in this frame.
                unsafe { Frame::run_passed(code, frame.block_context(role), values) }
            }
            _ => self.call(&*values),
        }
    }

    #[inline]
    pub fn call(&self, values: &[Value]) -> Result {
        self.call_with(&Args::new(values))
    }

    pub fn call_with(&self, args: &Args) -> Result {
        let foreign = match self.target {
            Target::Code { code, frame } | Target::Lambda { code, frame } => {
                let is_lambda = matches!(self.target, Target::Lambda { .. });
                let role = if is_lambda { Role::Method } else { Role::Block };
                // SAFETY: see `Target`. The code is written in this frame.
                return unsafe { Frame::run(&*code, (*frame).block_context(role), args, is_lambda) };
            }
            // SAFETY: see `Target`.
            Target::Foreign(foreign) => unsafe { &*foreign },
        };
        match &foreign.action {
            Action::Symbol(name, cache) => match args.values.first() {
                Some(receiver) => cache.public_send(receiver, *name, &args.skip(1)),
                None => raise!(ArgumentError, "no receiver given"),
            },
            Action::Native { body, .. } => {
                let proc = self.to_proc();
                check_stack().and_then(|()| holding(&proc, || body(&foreign.state, args)))
            }
            Action::Relay(relay) => check_stack().and_then(|()| (relay.body)(&relay.state, relay.inner(), args)),
        }
    }

    /// Calls the block with another `self`, and with `def` acting on the scope that `enter` makes from its own.
    pub fn call_as(
        &self,
        this: &Value,
        args: &Args,
        enter: impl FnOnce(Gc<LexicalScope>) -> Gc<LexicalScope>,
    ) -> Result {
        let Some((code, frame)) = self.ruby_code() else { return self.call_with(args) };
        let scope = enter(frame.scope_handle());
        let mut context = frame.block_context(if self.is_lambda() { Role::Method } else { Role::Block });
        (context.this, context.scope) = (this, &scope);
        // SAFETY: the code is written in this frame.
        unsafe { Frame::run(code, context, args, self.is_lambda()) }
    }

    /// Calls the block as the body of a method that `define_method` made.
    pub fn call_as_method(&self, this: &Value, method: &Gc<Method>, args: &Args) -> Result {
        let Some((code, frame)) = self.ruby_code() else { return self.call_with(args) };
        let mut context = frame.block_context(Role::Method);
        (context.this, context.method) = (this, Some(&**method));
        // SAFETY: the code is written in this frame, and the method is inside a `Gc`.
        unsafe { Frame::run(code, context, args, true) }
    }

    /// The Proc for this block, which is the same each time.
    pub fn to_proc(&self) -> Proc {
        if !self.has_proc() {
            self.proc.set(Value::from(self.copy_to_proc(&Builtin::Proc.module(), false)).into_bits());
        }
        // SAFETY: the word is that of a live Proc.
        unsafe { Gc::from_contents(Gc::<ProcData>::contents_of(self.proc.get())) }
    }

    /// A new Proc of `class` that does what this block does, as a lambda if it was one or `as_lambda` asks.
    pub fn copy_to_proc(&self, class: &Module, as_lambda: bool) -> Proc {
        if let Some((code, frame)) = self.ruby_code() {
            // SAFETY: code is always inside a `Gc`, and this frame is the one that it is written in.
            return unsafe { Proc::of_code(class, Gc::from_contents(code), frame, as_lambda || self.is_lambda()) };
        }
        let Foreign { action, state, .. } = self.foreign().expect("the other targets have Ruby code");
        let foreign = match *action {
            Action::Symbol(name, _) => Action::Symbol(name, MethodCache::default()).into(),
            Action::Native { body, arity, is_lambda } => {
                Foreign { state: state.clone(), ..Action::Native { body, arity, is_lambda }.into() }
            }
            Action::Relay(relay) => {
                let inner = relay.inner().map(Block::to_proc);
                let kept = Relay { inner: inner.as_ref().map_or(null(), |proc| proc.block()), ..relay };
                Foreign { action: Action::Relay(kept), state: relay.state.keep(), inner }
            }
        };
        Proc::of_foreign(class, foreign)
    }
}

/// # Safety
///
/// The code must have a plain arity, and be written in the frame.
#[inline(never)]
unsafe fn run_block<const N: usize>(code: &Code, frame: &Frame, arguments: [Value; N]) -> Result {
    // SAFETY: the caller vouches for both.
    unsafe { Frame::run_plain(code, frame.block_context(Role::Block), arguments) }
}

impl Proc {
    /// # Safety
    ///
    /// Whatever the target points to must be the contents of an object.
    unsafe fn assemble(class: &Module, target: Target) -> Proc {
        let data = ProcData(ManuallyDrop::new(Block::new(target)));
        data.each_held(|held| std::mem::forget(held.keep()));
        let proc = class.instantiate(data);
        proc.block().proc.set(proc.as_value().bits());
        proc
    }

    fn of_foreign(class: &Module, foreign: Foreign) -> Proc {
        let foreign = Gc::internal(foreign);
        // SAFETY: it is the contents of that object.
        unsafe { Proc::assemble(class, Target::Foreign(&*foreign)) }
    }

    /// The Proc or lambda whose code is written in `frame`.
    ///
    /// # Safety
    ///
    /// The code must have been resolved inside that of the frame.
    pub unsafe fn of_code(class: &Module, code: Gc<Code>, frame: &Frame, is_lambda: bool) -> Proc {
        let env = frame.capture();
        let target = match (&raw const *code, env.frame() as *const Frame) {
            (code, frame) if is_lambda => Target::Lambda { code, frame },
            (code, frame) => Target::Code { code, frame },
        };
        // SAFETY: the code and the frame are the contents of `code` and `env`.
        unsafe { Proc::assemble(class, target) }
    }

    /// A Proc that calls `body` with `state`, which should hold whatever a closure would have captured.
    pub fn native(state: impl Into<Value>, arity: i64, is_lambda: bool, body: NativeBody) -> Proc {
        let action = Action::Native { body, arity: arity.clamp(-100, 100) as i8, is_lambda };
        Proc::of_foreign(&Builtin::Proc.module(), Foreign { state: state.into(), ..action.into() })
    }
}

impl ProcData {
    #[inline]
    pub fn block(&self) -> &Block {
        &self.0
    }

    #[inline]
    pub fn is_lambda(&self) -> bool {
        self.block().is_lambda()
    }

    /// What a native Proc works on, or else nil.
    pub fn state(&self) -> &Value {
        self.block().foreign().map_or(const { &NIL }, |foreign| &foreign.state)
    }

    /// Calls `visit` with each object that the block points to. It does not look inside any.
    #[inline(always)]
    fn each_held(&self, mut visit: impl FnMut(Lent)) {
        // SAFETY: `assemble` is only given the contents of objects, which the Proc then keeps alive.
        unsafe {
            match self.block().target {
                Target::Code { code, frame } | Target::Lambda { code, frame } => {
                    visit(Gc::lend_contents(code));
                    visit(Gc::<Env>::lend_contents(frame.cast()));
                }
                Target::Foreign(foreign) => visit(Gc::lend_contents(foreign)),
            }
        }
    }
}
