//! Frames: the state of running Ruby code.
//!
//! A frame and its locals live on the native stack, so a call allocates nothing. When a Proc or a Binding captures a
//! frame, its locals move into a heap [`Env`], which has a twin of the frame. Both twins point to the same locals, and
//! to each other until the one on the stack returns.

mod capture;
mod raw_link;
mod running;

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ptr::null;

pub use self::capture::Env;
pub(super) use self::raw_link::RawLink;
use super::callers::{Links, with_links};
use super::code::{Code, CodeKind, Node};
use super::method::Method;
use super::prelude::*;
use super::scope::LexicalScope;
use super::source::Position;
use super::state::state;
use crate::object::Lent;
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
    /// How many locals a frame on the heap has. When it is freed, its code may be gone.
    captured_count: u32,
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
            captured_count: 0,
        }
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
        if self.peek_depth == 0 {
            std::hint::cold_path();
            return None;
        }
        // SAFETY: the caller vouches for the slot. The slots of such a frame hold loans.
        unsafe { self.locals.get().add(slot as usize).cast::<Lent>().write(value) };
        Some(())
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
}
