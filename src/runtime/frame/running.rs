//! The ways to make a frame and run code in it.

use std::mem::ManuallyDrop;
use std::ptr::null;

use super::{Context, Frame, STACK_SLOTS};
use crate::object::Lent;
use crate::runtime::code::{Code, Node};
use crate::runtime::parameters::{self, Binding};
use crate::runtime::passing::{Passed, Room};
use crate::runtime::prelude::*;
use crate::runtime::state::state;
use crate::runtime::unwind::Reason;
use crate::syntax::ast::Span;

impl Frame {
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
    /// The context must [fit](Context) the code, which must [take](Code::takes_plainly) this many.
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
                let rest = Array::with_capacity(count.saturating_sub(named));
                (named..count).for_each(|slot| rest.push(locals.add(slot).replace(NIL)));
                locals.add(named).write(rest.into());
            }
            if signature.keyword_rest {
                locals.add(signature.first_keyword_slot() + signature.keywords.len()).write(signature.no_keywords());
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
        if !code.takes_plainly(N) || code.slot_count as usize > MAX_SLOTS || self.peek_depth == MAX_DEPTH {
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
        let is_plain = code.takes_plainly(count)
            && (strict || count > 1 || !code.signature.spreads)
            && (!args.has_keywords || code.plain_arity.is_some());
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
        unsafe { Frame::run_bound(code, &context, args, if strict { Binding::Strict } else { Binding::Lenient }) }
    }

    /// The same, for arguments that cannot simply be copied to the first slots.
    ///
    /// # Safety
    ///
    /// The context must [fit](Context) the code.
    #[inline(never)]
    pub unsafe fn run_bound(code: &Code, context: &Context, args: &Args, binding: Binding) -> Result {
        let body = |frame: &Frame| {
            parameters::bind(frame, args, binding)?;
            frame.run_body()
        };
        // SAFETY: the caller vouches for the context.
        unsafe { Frame::run_with(code, *context, body) }
    }
}
