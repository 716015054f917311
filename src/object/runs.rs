//! Counting the references in a long run of values. Many runs are all numbers or symbols, so it goes by blocks.

use super::Value;

/// Calls `visit` with each value that is on the heap.
#[inline(always)]
pub(super) fn each_on_heap(values: &[Value], mut visit: impl FnMut(&Value)) {
    let (blocks, rest) = values.as_chunks::<32>();
    for block in blocks {
        // With no early exit, and only the low halves of the words, the compiler tests several at once.
        if block.iter().fold(false, |found, value| found | (value.bits() as u32 & 7 == 0)) {
            block.iter().filter(|value| value.is_heap()).for_each(&mut visit);
        }
    }
    for value in rest {
        if value.is_heap() {
            visit(value);
        }
    }
}
