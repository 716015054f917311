//! Positional arguments that are evaluated straight into the memory that becomes the callee's locals.

use std::marker::PhantomData;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ops::Deref;

use super::frame::STACK_SLOTS;
use super::prelude::*;

/// Room on the caller's stack for the locals of a frame.
pub struct Room(MaybeUninit<[Value; STACK_SLOTS]>);

/// The owner of `N` values at the start of a [`Room`].
pub struct Passed<'a, const N: usize>(*mut Value, PhantomData<&'a mut Room>);

impl Room {
    #[inline(always)]
    pub fn new() -> Room {
        Room(MaybeUninit::uninit())
    }

    /// Gets the value for each index in turn.
    #[inline(always)]
    pub fn fill<const N: usize>(&mut self, mut value: impl FnMut(usize) -> Result) -> Result<Passed<'_, N>> {
        const { assert!(N <= STACK_SLOTS) };
        let slots = self.0.as_mut_ptr().cast::<Value>();
        for index in 0..N {
            match value(index) {
                // SAFETY: the room has this slot.
                Ok(value) => unsafe { slots.add(index).write(value) },
                Err(unwind) => {
                    // SAFETY: the slots before this one have been written.
                    unsafe { drop_values(slots, index) };
                    return Err(unwind);
                }
            }
        }
        Ok(Passed(slots, PhantomData))
    }

    #[inline(always)]
    pub fn hold<const N: usize>(&mut self, values: [Value; N]) -> Passed<'_, N> {
        const { assert!(N <= STACK_SLOTS) };
        let (slots, values) = (self.0.as_mut_ptr().cast::<Value>(), ManuallyDrop::new(values));
        for (slot, value) in values.iter().enumerate() {
            // SAFETY: the room has this slot, and each value moves once. A copy in wide moves would stall on the narrow
            // stores that have just made the values.
            unsafe { slots.add(slot).write_volatile(Value::from_bits(value.bits())) };
        }
        Passed(slots, PhantomData)
    }
}

/// # Safety
///
/// There must be `count` values, which are never used again.
#[cold]
#[inline(never)]
unsafe fn drop_values(first: *mut Value, count: usize) {
    // SAFETY: the caller vouches for the values.
    unsafe { std::ptr::slice_from_raw_parts_mut(first, count).drop_in_place() }
}

impl<const N: usize> Passed<'_, N> {
    /// Gives up the values, and sets the other slots to nil: at least as many as make `slot_count`, or the whole room.
    #[inline(always)]
    pub fn into_locals(self, slot_count: usize) -> *mut Value {
        const FIRST_BATCH: usize = 6;
        let slots = ManuallyDrop::new(self).0;
        // SAFETY: the room has these slots.
        unsafe {
            for slot in N..FIRST_BATCH {
                slots.add(slot).write(NIL);
            }
            if slot_count > FIRST_BATCH {
                std::hint::cold_path();
                for slot in N.max(FIRST_BATCH)..STACK_SLOTS {
                    slots.add(slot).write(NIL);
                }
            }
        }
        slots
    }
}

impl<const N: usize> Deref for Passed<'_, N> {
    type Target = [Value; N];

    #[inline(always)]
    fn deref(&self) -> &[Value; N] {
        // SAFETY: these slots have been written.
        unsafe { &*self.0.cast() }
    }
}

impl<const N: usize> Drop for Passed<'_, N> {
    #[inline(always)]
    fn drop(&mut self) {
        for slot in 0..N {
            // SAFETY: the slot has been written, and this is its owner.
            drop(unsafe { self.0.add(slot).read() });
        }
    }
}
