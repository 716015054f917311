//! Frames: the state of running Ruby code.
//!
//! A frame and its locals live on the native stack, so a call allocates nothing. When a Proc or a Binding captures a
//! frame, its locals move into a heap [`Env`], which has a twin of the frame. Both twins point to the same locals, and
//! to each other until the one on the stack returns.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ptr::{null, null_mut};

use super::callers::{Links, with_links};
use super::code::{Code, CodeKind, Node};
use super::method::Method;
use super::parameters;
use super::passing::{Passed, Room};
use super::prelude::*;
use super::scope::LexicalScope;
use super::source::Position;
use super::state::state;
use super::unwind::Reason;
use super::variables::Variable;
use super::watch::{self, Events};
use crate::object::{Lent, Payload, Trace, Tracer};
use crate::syntax::ast::Span;

/// Code with more locals than this keeps them in a vector.
pub const STACK_SLOTS: usize = 16;

/// A call in progress, as a backtrace sees it. A native method has only this; Ruby code has a whole [`Frame`].
#[repr(C)]
pub struct Link {
    pub(super) caller: *const Link,
    method: *const Method,
    /// Null for a native method.
    code: *const Code,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// A method, lambda, class body or script: what `return` leaves.
    Method,
    /// A block or `eval`: `return` passes through it.
    Block,
}

#[repr(C)]
pub struct Frame {
    link: Link,
    locals: Cell<*mut Value>,
    /// Borrowed from whoever made the frame.
    this: ManuallyDrop<Value>,
    scope: *const LexicalScope,
    /// The expression being evaluated. A node sets it before doing anything that can raise or call.
    pub site: Cell<Span>,
    // The fields from here on are mostly zero in a new frame, so a few wide stores write them.
    /// The frame that a block was written in.
    parent: *const Frame,
    block: *const Block,
    twin: Cell<*const Frame>,
    pub role: Role,
    on_heap: bool,
    /// How many methods a peek has entered to get here. Unless that is zero, the locals are only on loan.
    peek_depth: u8,
}

/// What code runs with, besides its arguments.
///
/// A context *fits* code if `parent` is a frame of the code that it was resolved inside, and `method` is inside a `Gc`.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub this: &'a Value,
    pub method: Option<&'a Method>,
    pub scope: &'a LexicalScope,
    pub parent: Option<&'a Frame>,
    pub block: Option<&'a Block>,
    pub role: Role,
}

/// A captured frame. It owns everything that the frame inside it points to.
#[repr(C)]
pub struct Env {
    frame: Frame,
    locals: *mut [Value],
    this: Value,
    code: Gc<Code>,
    method: Option<Gc<Method>>,
    scope: Gc<LexicalScope>,
    parent: Option<Gc<Env>>,
    block: Option<Proc>,
}

// SAFETY: the environment owns its locals and these fields, and its `Drop` only releases them.
unsafe impl Trace for Env {
    fn trace(&self, tracer: &mut Tracer) {
        // SAFETY: the environment owns its locals.
        unsafe { (*self.locals).trace(tracer) };
        self.this.trace(tracer);
        self.code.trace(tracer);
        self.method.trace(tracer);
        self.scope.trace(tracer);
        self.parent.trace(tracer);
        self.block.trace(tracer);
    }
}

// SAFETY: the kind is `Other`.
unsafe impl Payload for Env {
    const NAME: &'static str = "environment";
}

impl Drop for Env {
    fn drop(&mut self) {
        // SAFETY: the locals came from a box, and no frame points to them any more.
        drop(unsafe { Box::from_raw(self.locals) });
    }
}

impl Env {
    #[inline]
    pub fn frame(&self) -> &Frame {
        &self.frame
    }
}

fn pointer<T>(reference: Option<&T>) -> *const T {
    reference.map_or(null(), |reference| reference)
}

impl Link {
    pub fn frame(&self) -> Option<&Frame> {
        // SAFETY: a link with code is the first field of a frame.
        (!self.code.is_null()).then(|| unsafe { &*(self as *const Link).cast() })
    }

    pub fn method(&self) -> Option<Gc<Method>> {
        // SAFETY: whoever made the call keeps the method alive.
        (!self.method.is_null()).then(|| unsafe { Gc::from_contents(self.method) })
    }
}

/// The words of a [`Link`], copied at a moment when they may not mean anything.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct RawLink {
    pub method: usize,
    pub code: usize,
    offset: u32,
}

impl RawLink {
    pub const NONE: RawLink = RawLink { method: 0, code: 0, offset: 0 };

    /// Copies a link and the address of its caller's, if it lies in `readable`.
    ///
    /// # Safety
    /// That memory must be mapped.
    pub unsafe fn read(link: *const Link, readable: &std::ops::Range<usize>) -> Option<(RawLink, *const Link)> {
        if !link.is_aligned()
            || link.addr() < readable.start
            || link.addr().checked_add(size_of::<Frame>())? > readable.end
        {
            return None;
        }
        // SAFETY: a whole frame's worth of memory is there, and any bits are valid for these fields.
        unsafe {
            let Link { caller, method, code } = link.read_volatile();
            let site = (!code.is_null()).then(|| (&raw const (*link.cast::<Frame>()).site).read_volatile().get());
            Some((RawLink { method: method.addr(), code: code.addr(), offset: site.unwrap_or_default().start }, caller))
        }
    }

    pub fn site(self) -> Span {
        Span { start: self.offset, end: self.offset }
    }
}

/// Runs a native method with a link of its own.
///
/// # Safety
///
/// The method must be inside a `Gc`.
#[inline(always)]
pub unsafe fn with_native_link(method: &Method, call: impl FnOnce() -> Result) -> Result {
    let link = Link { caller: state().link.get(), method, code: null() };
    state().link.set(&link);
    let result = call();
    state().link.set(link.caller);
    result
}

impl Frame {
    #[inline(always)]
    fn new(code: &Code, context: Context, locals: *mut Value) -> Frame {
        Frame {
            link: Link { caller: state().link.get(), method: pointer(context.method), code },
            locals: Cell::new(locals),
            // SAFETY: the copy is never dropped, and the frame ends before the borrow does.
            this: ManuallyDrop::new(unsafe { Value::from_bits(context.this.bits()) }),
            scope: context.scope,
            parent: pointer(context.parent),
            block: pointer(context.block),
            site: Cell::new(code.span),
            twin: Cell::new(null()),
            role: context.role,
            on_heap: false,
            peek_depth: 0,
        }
    }

    /// Makes this the innermost frame while `body` runs, then releases its locals. At least `N` slots are initialised.
    #[inline(always)]
    fn activate<const N: usize>(&self, slot_count: usize, body: impl FnOnce() -> Result) -> Result {
        state().link.set(&self.link);
        let mut result = match check_stack() {
            Ok(()) => body(),
            Err(unwind) => Err(unwind),
        };
        if let Err(unwind) = result {
            result = self.catch_leave(unwind);
        }
        state().link.set(self.link.caller);
        if !self.twin.get().is_null() {
            return self.part_from_twin(result);
        }
        let locals = self.locals.get();
        // SAFETY: the locals are initialised, and this frame is their only owner.
        unsafe {
            for slot in 0..N {
                drop(locals.add(slot).read());
            }
            for slot in N..slot_count {
                drop(locals.add(slot).read());
            }
        }
        result
    }

    #[cold]
    #[inline(never)]
    fn catch_leave(&self, unwind: Unwind) -> Result {
        unwind.catch(Reason::Leave(self.address()))
    }

    #[cold]
    #[inline(never)]
    fn part_from_twin(&self, mut result: Result) -> Result {
        if watch::wants(Events::LEAVING) {
            let innermost = state().link.replace(&self.link);
            result = watch::leave(self, result);
            state().link.set(innermost);
        }
        // SAFETY: the twin is the first field of an environment, on which this frame has held a count since `capture`.
        unsafe {
            (*self.twin.get()).twin.set(null());
            let env = Value::from(Gc::<Env>::from_contents(self.twin.get().cast()));
            drop(Value::from_bits(env.bits()));
        }
        result
    }

    /// Runs code whose `plain_arity` is `N`, moving the arguments into its first slots.
    ///
    /// # Safety
    ///
    /// The context must [fit](Context) the code, which must have a plain arity.
    #[inline(always)]
    pub unsafe fn run_plain<const N: usize>(code: &Code, context: Context, arguments: [Value; N]) -> Result {
        // SAFETY: the caller vouches for both.
        unsafe { Frame::run_passed(code, context, Room::new().hold(arguments)) }
    }

    /// The same, for arguments that are in their slots already.
    ///
    /// # Safety
    ///
    /// As for [`Frame::run_plain`].
    #[inline(always)]
    pub unsafe fn run_passed<const N: usize>(code: &Code, context: Context, arguments: Passed<N>) -> Result {
        let slot_count = code.slot_count as usize;
        let frame = Frame::new(code, context, arguments.into_locals(slot_count));
        frame.activate::<N>(slot_count, || frame.run_body())
    }

    /// Runs a method that has defaults or a splat, with `count` arguments in the first of its slots and nil in the others.
    ///
    /// # Safety
    ///
    /// The context must [fit](Context) the code, whose `direct_counts` must include the count. The slots become the frame's.
    #[inline(never)]
    pub unsafe fn run_in_place(code: &Code, context: &Context, locals: *mut Value, count: usize) -> Result {
        let signature = &code.signature;
        let named = signature.required + signature.optional.len();
        // SAFETY: the arguments beyond the named parameters are initialised, and the code has a slot for each splat.
        unsafe {
            if signature.rest {
                let rest: Array = (named..count).map(|slot| locals.add(slot).replace(NIL)).collect();
                locals.add(named).write(rest.into());
            }
            if signature.keyword_rest {
                locals.add(signature.first_keyword_slot() + signature.keywords.len()).write(Hash::new().into());
            }
        }
        let frame = Frame::new(code, *context, locals);
        frame.activate::<0>(code.slot_count as usize, || {
            parameters::fill_defaults(&frame, count - signature.required, |_| false)?;
            frame.run_body()
        })
    }

    /// Runs code whose `plain_arity` is at most one for each of `values`, in one frame that is cleared between the runs.
    ///
    /// # Safety
    ///
    /// The context must [fit](Context) the code, which must have a plain arity.
    #[inline(always)]
    pub unsafe fn run_each(code: &Code, context: Context, values: impl Iterator<Item = Value>) -> Result<()> {
        let (slot_count, takes_value) = (code.slot_count as usize, code.plain_arity == Some(1));
        let mut room = Room::new();
        let locals = room.hold([NIL]).into_locals(slot_count);
        let frame = Frame::new(code, context, locals);
        state().link.set(&frame.link);
        let mut outcome = Ok(());
        for value in values {
            // SAFETY: the slot holds nil, which needs no dropping.
            unsafe { locals.write(if takes_value { value } else { NIL }) };
            let mut result = match check_stack() {
                Ok(()) => frame.run_body(),
                Err(unwind) => Err(unwind),
            };
            if result.is_err() || !frame.twin.get().is_null() {
                std::hint::cold_path();
                // SAFETY: these are the frame's own slots.
                result = unsafe { frame.end_unusual_run(result, locals) };
                if let Err(unwind) = result {
                    outcome = Err(unwind);
                    break;
                }
            }
            // SAFETY: the code has these slots, and the first is there in any case.
            unsafe {
                drop(locals.replace(NIL));
                for slot in 1..slot_count {
                    drop(locals.add(slot).replace(NIL));
                }
            }
        }
        state().link.set(frame.link.caller);
        outcome
    }

    /// Ends a run that was left early or captured, and makes the frame a new one with nil in `locals`.
    ///
    /// # Safety
    ///
    /// `locals` must be the slots that the frame was made with.
    #[inline(never)]
    unsafe fn end_unusual_run(&self, result: Result, locals: *mut Value) -> Result {
        let (mut result, is_captured) = (result.or_else(|unwind| self.catch_leave(unwind)), self.is_captured());
        if is_captured {
            result = self.part_from_twin(result);
            self.twin.set(null());
            self.locals.set(locals);
        }
        for slot in 0..self.code().slot_count as usize {
            // SAFETY: the code has this slot. The values of a captured frame have moved, so the copies are not dropped.
            let former = unsafe { locals.add(slot).replace(NIL) };
            if is_captured {
                std::mem::forget(former);
            }
        }
        result
    }

    /// Peeks at the result of a method that this frame calls. The limit on depth bounds the work that a failure wastes.
    ///
    /// # Safety
    ///
    /// The context must [fit](Context) the code. See also [`Lent`].
    #[inline(always)]
    pub unsafe fn peek_into<const N: usize>(
        &self,
        code: &Code,
        context: Context,
        arguments: [Lent; N],
    ) -> Option<Lent> {
        const MAX_DEPTH: u8 = 4;
        const MAX_SLOTS: usize = 6;
        if code.plain_arity != Some(N as u8) || code.slot_count as usize > MAX_SLOTS || self.peek_depth == MAX_DEPTH {
            std::hint::cold_path();
            return None;
        }
        let mut slots = [Lent::NIL; MAX_SLOTS];
        for (slot, argument) in slots.iter_mut().zip(arguments) {
            // SAFETY: it is a reference. A copy in wide moves would stall on the stores that have just made the arguments.
            unsafe { std::ptr::from_mut(slot).write_volatile(argument) };
        }
        let mut frame = Frame::new(code, context, slots.as_mut_ptr().cast());
        (frame.link.caller, frame.link.method, frame.peek_depth) = (null(), null(), self.peek_depth + 1);
        frame.site.set(Span::default());
        // SAFETY: the frame is one of this code.
        unsafe { code.body.open() }.peek(&frame)
    }

    /// Runs `body` in a new frame for `code`, whose locals all start as nil.
    ///
    /// # Safety
    ///
    /// The context must [fit](Context) the code.
    #[inline(always)]
    pub unsafe fn run_with(code: &Code, context: Context, body: impl FnOnce(&Frame) -> Result) -> Result {
        // SAFETY: the caller vouches for the context.
        unsafe { Frame::run_from(code, context, &mut ManuallyDrop::new([const { NIL }; _]), body) }
    }

    /// The same, with `slots` for its first locals. Those beyond the code's own must be nil.
    ///
    /// # Safety
    ///
    /// The context must [fit](Context) the code. The values become the frame's.
    #[inline(always)]
    pub unsafe fn run_from(
        code: &Code,
        context: Context,
        slots: &mut ManuallyDrop<[Value; STACK_SLOTS]>,
        body: impl FnOnce(&Frame) -> Result,
    ) -> Result {
        let (slot_count, mut locals, mut spilled) = (code.slot_count as usize, slots.as_mut_ptr(), None);
        if slot_count > STACK_SLOTS {
            std::hint::cold_path();
            let more: *mut Value = spilled.insert(vec![Lent::NIL; slot_count]).as_mut_ptr().cast();
            // SAFETY: there is room, and the values move.
            unsafe { more.copy_from_nonoverlapping(locals, STACK_SLOTS) };
            locals = more;
        }
        let frame = Frame::new(code, context, locals);
        frame.activate::<0>(slot_count, || body(&frame))
    }

    /// Runs code with any arguments. Methods and lambdas are `strict` about their number.
    ///
    /// # Safety
    ///
    /// The context must [fit](Context) the code.
    #[inline(always)]
    pub unsafe fn run(code: &Code, context: Context, args: &Args, strict: bool) -> Result {
        let count = args.values.len();
        let is_plain = code.plain_arity.is_some_and(|arity| arity as usize == count)
            && (strict || count > 1 || !code.signature.spreads);
        if is_plain || count < u8::BITS as usize && code.direct_counts >> count & 1 == 1 && !args.has_keywords {
            let mut room = Room::new();
            let locals = room.hold([]).into_locals(count.max(code.slot_count as usize));
            // SAFETY: the caller vouches for the context. The room has these slots, which hold nil.
            unsafe {
                for (slot, value) in args.values.iter().enumerate() {
                    locals.add(slot).write(value.clone());
                }
                if !is_plain {
                    return Frame::run_in_place(code, &context, locals, count);
                }
            }
            let frame = Frame::new(code, context, locals);
            return frame.activate::<0>(code.slot_count as usize, || frame.run_body());
        }
        // SAFETY: the caller vouches for the context.
        unsafe { Frame::run_bound(code, &context, args, strict) }
    }

    /// The same, for arguments that cannot simply be copied to the first slots.
    ///
    /// # Safety
    ///
    /// The context must [fit](Context) the code.
    #[inline(never)]
    pub unsafe fn run_bound(code: &Code, context: &Context, args: &Args, strict: bool) -> Result {
        let body = |frame: &Frame| {
            parameters::bind(frame, args, strict)?;
            frame.run_body()
        };
        // SAFETY: the caller vouches for the context.
        unsafe { Frame::run_with(code, *context, body) }
    }

    /// Evaluates the body of the frame's code.
    #[inline(always)]
    pub fn run_body(&self) -> Result {
        // SAFETY: the tree gets a frame of its own code.
        unsafe { self.code().body.open() }.eval(self)
    }

    /// The context for a block that was written in this frame.
    #[inline(always)]
    pub fn block_context(&self, role: Role) -> Context<'_> {
        Context { this: self.this(), method: self.method(), scope: self.scope(), parent: Some(self), block: None, role }
    }

    #[inline(always)]
    pub fn this(&self) -> &Value {
        &self.this
    }

    #[inline(always)]
    pub fn code(&self) -> &Code {
        // SAFETY: here and below, what a frame points to is kept alive by its caller or its environment.
        unsafe { &*self.link.code }
    }

    pub fn code_handle(&self) -> Gc<Code> {
        // SAFETY: code is always inside a `Gc`.
        unsafe { Gc::from_contents(self.link.code) }
    }

    #[inline(always)]
    pub fn scope(&self) -> &LexicalScope {
        // SAFETY: see `code`.
        unsafe { &*self.scope }
    }

    pub fn scope_handle(&self) -> Gc<LexicalScope> {
        // SAFETY: a scope is always inside a `Gc`.
        unsafe { Gc::from_contents(self.scope) }
    }

    /// The scope whose `private` or `module_function` applies to a method defined here. Inside a method none does.
    pub fn defining_scope(&self) -> Option<Gc<LexicalScope>> {
        let home = self.home();
        (home.code().kind != CodeKind::Method || self.scope != home.scope).then(|| self.scope_handle())
    }

    /// The method that this code is, or is written in.
    #[inline(always)]
    pub fn method(&self) -> Option<&Method> {
        // SAFETY: see `code`.
        unsafe { self.link.method.as_ref() }
    }

    pub fn method_handle(&self) -> Option<Gc<Method>> {
        self.link.method()
    }

    #[inline(always)]
    pub fn parent(&self) -> Option<&Frame> {
        // SAFETY: see `code`.
        unsafe { self.parent.as_ref() }
    }

    /// The frame that is `depth` blocks further out.
    ///
    /// # Safety
    ///
    /// The code must have been resolved that deep, and the depth must be at least one.
    #[inline(always)]
    pub unsafe fn outer_unchecked(&self, depth: u32) -> &Frame {
        // SAFETY: code runs only under the frames that it was resolved against.
        let up = |frame: &Frame| unsafe { &*frame.parent };
        let (mut frame, mut left) = (up(self), depth - 1);
        while left > 0 {
            // The hint stops the loop from being unrolled, which would only make every reader of a variable larger.
            std::hint::cold_path();
            (frame, left) = (frame.parent().unwrap_or(frame), left - 1);
        }
        frame
    }

    /// This frame and those that it is written inside.
    pub fn enclosing(&self) -> impl Iterator<Item = &Frame> {
        std::iter::successors(Some(self), |frame| frame.parent())
    }

    /// The frame of the method, class body or script.
    #[inline]
    pub fn home(&self) -> &Frame {
        let mut frame = self;
        while let Some(parent) = frame.parent() {
            frame = parent;
        }
        frame
    }

    /// The block that this very frame was given.
    #[inline(always)]
    pub fn block(&self) -> Option<&Block> {
        // SAFETY: see `code`.
        unsafe { self.block.as_ref() }
    }

    pub fn position(&self) -> Position {
        Position { source: self.code().source.clone(), offset: self.site.get().start }
    }

    /// # Safety
    ///
    /// The code must have this slot. See also [`Lent`].
    #[inline(always)]
    pub unsafe fn peek_local_unchecked(&self, slot: u32) -> Lent {
        debug_assert!(slot < self.code().slot_count);
        // SAFETY: the caller vouches for the slot.
        unsafe { (*self.locals.get().add(slot as usize)).lend() }
    }

    /// Assigns a local during a peek, which is allowed in a frame that the peek made and will throw away.
    ///
    /// # Safety
    ///
    /// The code must have this slot.
    #[inline(always)]
    pub unsafe fn set_peeked_local_unchecked(&self, slot: u32, value: Lent) -> Option<()> {
        // SAFETY: the caller vouches for the slot. The slots of such a frame hold loans.
        (self.peek_depth > 0).then(|| unsafe { self.locals.get().add(slot as usize).cast::<Lent>().write(value) })
    }

    /// # Safety
    ///
    /// The code must have this slot, and the frame must not be one that a peek made.
    #[inline(always)]
    pub unsafe fn set_local_unchecked(&self, slot: u32, value: Value) {
        // SAFETY: the caller vouches for the slot.
        drop(unsafe { self.replace_local_unchecked(slot, value) });
    }

    /// The same, giving the former value.
    ///
    /// # Safety
    ///
    /// As for [`Frame::set_local_unchecked`].
    #[inline(always)]
    pub unsafe fn replace_local_unchecked(&self, slot: u32, value: Value) -> Value {
        debug_assert!(slot < self.code().slot_count);
        // SAFETY: the caller vouches for the slot. No reference to the slot exists.
        unsafe { self.locals.get().add(slot as usize).replace(value) }
    }

    /// What tells this frame from the others that exist now. Twins have different ones.
    #[inline(always)]
    pub fn address(&self) -> usize {
        std::ptr::from_ref(self) as usize
    }

    /// Where the locals are, which is the same for twins.
    #[inline]
    pub(super) fn locals_address(&self) -> usize {
        self.locals.get() as usize
    }

    #[inline]
    pub fn is_captured(&self) -> bool {
        self.on_heap || !self.twin.get().is_null()
    }

    /// The address and site of the twin that is running on the current stack, which `return` and `break` must reach.
    #[inline]
    pub fn running(&self) -> Option<(usize, Span)> {
        let place = |frame: &Frame| (frame.address(), frame.site.get());
        if !self.on_heap {
            return Some(place(self));
        }
        let twin = self.twin.get();
        let find = |links: Links| links.filter_map(Link::frame).find(|frame| std::ptr::eq(*frame, twin)).map(place);
        if twin.is_null() { None } else { with_links(find) }
    }

    /// Reports what a frame on a stack owns: its locals, or else the environment that they have moved to.
    pub(super) fn trace_locals(&self, tracer: &mut Tracer) {
        if self.is_captured() {
            // SAFETY: the twin is the first field of an environment, on which this frame holds a count.
            tracer.visit(&*unsafe { Gc::<Env>::lend_contents(self.twin.get().cast()) });
        } else {
            // SAFETY: the code has these slots, and each loan is used at once.
            (0..self.code().slot_count).for_each(|slot| tracer.visit(&*unsafe { self.peek_local_unchecked(slot) }));
        }
    }

    /// Moves the frame, and those that it is written inside, to the heap.
    pub fn capture(&self) -> Gc<Env> {
        if self.is_captured() {
            let heap_frame = if self.on_heap { self } else { self.twin.get() };
            // SAFETY: a heap frame is the first field of its environment.
            return unsafe { Gc::from_contents(heap_frame.cast()) };
        }
        let (parent, block) = (self.parent().map(Frame::capture), self.block().map(Block::to_proc));
        // SAFETY: the locals move to the box. From now on this frame uses them there, and does not drop its own.
        let locals = (0..self.code().slot_count as usize).map(|slot| unsafe { self.locals.get().add(slot).read() });
        let locals: *mut [Value] = Box::into_raw(locals.collect());
        self.locals.set(locals.cast());
        if let Some(slot) = self.code().signature.block_slot.filter(|_| parent.is_none()) {
            Variable { frame: self, slot }.set(block.clone().into());
        }
        let context = Context {
            this: self.this(),
            method: self.method(),
            scope: self.scope(),
            parent: parent.as_deref().map(Env::frame),
            block: block.as_deref().map(|proc| proc.block()),
            role: self.role,
        };
        let mut frame = Frame::new(self.code(), context, null_mut());
        (frame.link.caller, frame.on_heap) = (null(), true);
        frame.locals.set(locals.cast());
        frame.site.set(self.site.get());
        frame.twin.set(self);
        let (this, code, method, scope) =
            (self.this().clone(), self.code_handle(), self.link.method(), self.scope_handle());
        let env = Gc::internal(Env { frame, locals, this, code, method, scope, parent, block });
        self.twin.set(env.frame());
        // This count is the running frame's, and `part_from_twin` releases it.
        std::mem::forget(env.clone());
        env
    }
}
