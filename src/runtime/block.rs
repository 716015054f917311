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
use crate::object::{Kind, Lent, Payload, Trace, Tracer, trace_fields};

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

enum Target {
    Code { code: *const Code, frame: *const Frame },
    Lambda { code: *const Code, frame: *const Frame },
    Symbol(Sym, MethodCache),
    Relay(Relay),
    Native(NativeBody, i8),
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

/// The block comes first, so that a captured frame can find the Proc around its block.
#[repr(C)]
pub struct ProcData {
    block: ManuallyDrop<Block>,
    code: Option<Gc<Code>>,
    env: Option<Gc<Env>>,
    /// What a native Proc works on.
    pub state: Value,
    pub is_lambda: bool,
    /// The block that a callback relays to.
    inner: Option<Proc>,
}

trace_fields!(ProcData { code, env, state, inner });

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
        let block = Block::new(Target::Relay(relay));
        holding(&block, || call(&block))
    }

    /// The block that `&:name` gives.
    pub fn of_symbol(name: Sym) -> Block {
        Block::new(Target::Symbol(name, MethodCache::default()))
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
        match &self.target {
            Target::Relay(relay) => relay.inner()?.home(),
            _ => self.ruby_code().map(|(_, frame)| frame),
        }
    }

    /// The symbol of `&:name`.
    pub fn symbol(&self) -> Option<Sym> {
        if let Target::Symbol(name, _) = self.target { Some(name) } else { None }
    }

    /// Whether the block already has a Proc, as one passed with `&` does.
    pub fn has_proc(&self) -> bool {
        self.proc.get() != 0
    }

    pub fn is_lambda(&self) -> bool {
        match self.target {
            Target::Code { .. } | Target::Relay(_) => false,
            Target::Lambda { .. } | Target::Symbol(..) => true,
            Target::Native(..) => self.to_proc().is_lambda,
        }
    }

    pub fn arity(&self) -> i64 {
        match (&self.target, self.ruby_code()) {
            (_, Some((code, _))) => code.signature.arity(self.is_lambda()),
            (Target::Relay(Relay { arity, .. }) | Target::Native(_, arity), _) => i64::from(*arity),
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
            && code.plain_arity == Some(1)
            && !code.signature.spreads
        {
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
            && let Some(arity @ ..=3) = code.plain_arity
        {
            if arity == 0 {
                // SAFETY: the code is plain, and is written in this frame.
                return unsafe { run_block(code, frame, []) };
            } else if let Some(array) = value.cast::<Array>() {
                let element =
                    |index: u8| if index < arity { array.get(index as usize).unwrap_or_default() } else { NIL };
                // SAFETY: as above.
                return unsafe { run_block(code, frame, [element(0), element(1), element(2)]) };
            }
        } else if let Target::Symbol(name, cache) = &self.target {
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
        match (&self.target, self.ruby_code()) {
            (target, Some((code, frame))) => {
                let is_lambda = matches!(target, Target::Lambda { .. });
                let role = if is_lambda { Role::Method } else { Role::Block };
                // SAFETY: the code is written in this frame.
                unsafe { Frame::run(code, frame.block_context(role), args, is_lambda) }
            }
            (Target::Symbol(name, cache), _) => match args.values.first() {
                Some(receiver) => cache.public_send(receiver, *name, &args.skip(1)),
                None => raise!(ArgumentError, "no receiver given"),
            },
            (Target::Native(body, _), _) => {
                let proc = self.to_proc();
                check_stack().and_then(|()| holding(&proc, || body(&proc.state, args)))
            }
            (Target::Relay(relay), _) => check_stack().and_then(|()| (relay.body)(&relay.state, relay.inner(), args)),
            _ => unreachable!("the other targets have Ruby code"),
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
        let data = match &self.target {
            Target::Symbol(name, _) => ProcData::new(Target::Symbol(*name, MethodCache::default()), true),
            Target::Native(body, arity) => {
                let state = self.to_proc().state.clone();
                ProcData { state, ..ProcData::new(Target::Native(*body, *arity), self.is_lambda()) }
            }
            Target::Relay(relay) => {
                let inner = relay.inner().map(Block::to_proc);
                let kept = Relay { inner: inner.as_ref().map_or(null(), |proc| proc.block()), ..*relay };
                ProcData { state: relay.state.keep(), inner, ..ProcData::new(Target::Relay(kept), false) }
            }
            Target::Code { .. } | Target::Lambda { .. } => unreachable!("these have Ruby code"),
        };
        Proc::assemble(class, data)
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
    fn assemble(class: &Module, data: ProcData) -> Proc {
        let proc = class.instantiate(data);
        proc.block.proc.set(proc.as_value().bits());
        proc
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
        Proc::assemble(class, ProcData { code: Some(code), env: Some(env), ..ProcData::new(target, is_lambda) })
    }

    /// A Proc that calls `body` with `state`, which should hold whatever a closure would have captured.
    pub fn native(state: impl Into<Value>, arity: i64, is_lambda: bool, body: NativeBody) -> Proc {
        let target = Target::Native(body, arity.clamp(-100, 100) as i8);
        Proc::assemble(&Builtin::Proc.module(), ProcData { state: state.into(), ..ProcData::new(target, is_lambda) })
    }
}

impl ProcData {
    #[inline]
    fn new(target: Target, is_lambda: bool) -> ProcData {
        let block = ManuallyDrop::new(Block::new(target));
        ProcData { block, code: None, env: None, state: NIL, is_lambda, inner: None }
    }

    #[inline]
    pub fn block(&self) -> &Block {
        &self.block
    }
}
