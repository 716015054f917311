//! Moving a frame to the heap, for a Proc or a Binding.

use std::ptr::{null, slice_from_raw_parts_mut};

use super::{Context, Frame};
use crate::object::{Lent, Payload, Trace, Tracer};
use crate::runtime::block::ProcData;
use crate::runtime::prelude::*;
use crate::runtime::state::state;
use crate::runtime::variables::Variable;
use crate::runtime::watch::{self, Events};

/// A captured frame. It owns its locals, and has a count on each object that the frame points to.
#[repr(C)]
pub struct Env(Frame);

impl Env {
    #[inline]
    pub fn frame(&self) -> &Frame {
        &self.0
    }

    fn locals(&self) -> *mut [Value] {
        slice_from_raw_parts_mut(self.0.locals.get(), self.0.captured_count as usize)
    }

    /// Calls `visit` with each object that the frame points to. It does not look inside any.
    #[inline(always)]
    fn each_held(&self, mut visit: impl FnMut(Lent)) {
        let Frame { link, this, scope, parent, block, .. } = &self.0;
        // SAFETY: each is the contents of its object, and the environment keeps it alive.
        unsafe {
            visit(this.lend());
            visit(Gc::lend_contents(link.code));
            visit(Gc::lend_contents(*scope));
            (!link.method.is_null()).then(|| visit(Gc::lend_contents(link.method)));
            (!parent.is_null()).then(|| visit(Gc::<Env>::lend_contents(parent.cast())));
            (!block.is_null()).then(|| visit(Gc::<ProcData>::lend_contents(block.cast())));
        }
    }
}

// SAFETY: the environment owns its locals and what it holds, and its `Drop` only releases them.
unsafe impl Trace for Env {
    fn trace(&self, tracer: &mut Tracer) {
        // SAFETY: the environment owns its locals.
        unsafe { (*self.locals()).trace(tracer) };
        self.each_held(|held| tracer.visit(&held));
    }
}

// SAFETY: the kind is `Other`.
unsafe impl Payload for Env {
    const NAME: &'static str = "environment";
}

impl Drop for Env {
    fn drop(&mut self) {
        // SAFETY: the locals came from a box, and no frame points to them any more. `capture` took the counts.
        unsafe {
            drop(Box::from_raw(self.locals()));
            self.each_held(|held| drop(Value::from_bits(held.bits())));
        }
    }
}

impl Frame {
    /// Moves the frame, and those that it is written inside, to the heap.
    pub fn capture(&self) -> Gc<Env> {
        if self.is_captured() {
            let heap_frame = if self.on_heap { self } else { self.twin.get() };
            // SAFETY: a heap frame is the contents of its environment.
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
            block: block.as_deref().map(ProcData::block),
            role: self.role,
        };
        let mut frame = Frame::new(self.code(), context, locals.cast());
        (frame.link.caller, frame.on_heap, frame.captured_count) = (null(), true, self.code().slot_count);
        frame.site.set(self.site.get());
        frame.twin.set(self);
        let env = Gc::internal(Env(frame));
        env.each_held(|held| std::mem::forget(held.keep()));
        self.twin.set(env.frame());
        // This count is the running frame's, and `part_from_twin` releases it.
        std::mem::forget(env.clone());
        env
    }

    #[cold]
    #[inline(never)]
    pub(super) fn part_from_twin(&self, mut result: Result) -> Result {
        if watch::wants(Events::LEAVING) {
            let innermost = state().link.replace(&self.link);
            result = watch::leave(self, result);
            state().link.set(innermost);
        }
        // SAFETY: the twin is the contents of an environment, on which this frame has held a count since `capture`.
        unsafe {
            (*self.twin.get()).twin.set(null());
            drop(Value::from_bits(Gc::<Env>::lend_contents(self.twin.get().cast()).bits()));
        }
        result
    }

    /// Reports what a frame on a stack owns: its locals, or else the environment that they have moved to.
    pub(in crate::runtime) fn trace_locals(&self, tracer: &mut Tracer) {
        if self.is_captured() {
            // SAFETY: the twin is the contents of an environment, on which this frame holds a count.
            tracer.visit(&*unsafe { Gc::<Env>::lend_contents(self.twin.get().cast()) });
        } else {
            // SAFETY: the code has these slots, and each loan is used at once.
            (0..self.code().slot_count).for_each(|slot| tracer.visit(&*unsafe { self.peek_local_unchecked(slot) }));
        }
    }
}
