//! Counting the references in a long run of values. Many runs are all numbers or symbols, so it goes by blocks.

use super::Value;

const BLOCK: usize = 32;

/// Calls `visit` with each value that is on the heap.
#[inline(always)]
pub(super) fn each_on_heap(values: &[Value], mut visit: impl FnMut(&Value)) {
    let (blocks, rest) = values.as_chunks::<BLOCK>();
    for block in blocks {
        if has_any_on_heap(block) {
            block.iter().filter(|value| value.is_heap()).for_each(&mut visit);
        }
    }
    for value in rest {
        if value.is_heap() {
            visit(value);
        }
    }
}

#[inline(always)]
fn has_any_on_heap(block: &[Value; BLOCK]) -> bool {
    // A tag of zero borrows from the top bit. The compiler does this for several words at once.
    block.iter().fold(0, |found, value| found | (value.bits() & 7).wrapping_sub(1)) >> 63 == 1
}

/// Writes a clone of each value.
///
/// # Safety
///
/// There must be room for them at `to`, apart from where they are.
#[inline(always)]
pub(super) unsafe fn copy_values(values: &[Value], to: *mut Value) {
    let (blocks, rest) = values.as_chunks::<BLOCK>();
    // SAFETY: the caller vouches for the room, and each copy of a word gets a count.
    unsafe {
        for (index, block) in blocks.iter().enumerate() {
            to.add(index * BLOCK).copy_from_nonoverlapping(block.as_ptr(), BLOCK);
            each_on_heap(block, |value| std::mem::forget(value.clone()));
        }
        for (value, index) in rest.iter().zip(blocks.len() * BLOCK..) {
            to.add(index).write(value.clone());
        }
    }
}
