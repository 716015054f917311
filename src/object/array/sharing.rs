//! Slices that share their elements, so that taking `list[1..]` again and again is not quadratic.
//!
//! The buffer moves to a hidden array, its *owner*, which never changes. The original and the slice both become views of
//! it, and a view copies its elements before it is changed. Only a slice of more than half of the owner is shared. That
//! bounds both the memory that a view keeps alive and the cost of the copy that sharing may force on the original.

use std::mem::MaybeUninit;
use std::ops::Range;

use super::{Array, ArrayCell, INLINE_CAPACITY};
use crate::object::{NIL, Value};

/// Set in the count of borrows, so that one test before a change covers both.
pub(super) const IS_VIEW: u32 = 1 << 31;
/// Anything shorter is quicker to copy.
const MIN_SHARED: usize = 64;

impl ArrayCell {
    #[inline]
    pub(super) fn owner(&self) -> Option<&Array> {
        // SAFETY: a view keeps its owner in its first inline place.
        (self.borrows.get() & IS_VIEW != 0).then(|| unsafe { &*self.inline.as_ptr().cast() })
    }

    /// Makes this a view of `range` in `source`. It must have no elements or buffer of its own left.
    fn view(&self, owner: Array, source: &ArrayCell, range: Range<usize>) {
        self.first.set(source.first.get().wrapping_add(range.start));
        self.length.set(range.len() as u32);
        self.capacity.set(range.len() as u32);
        self.front.set(0);
        self.inline[0].set(MaybeUninit::new(owner.into()));
        self.borrows.update(|count| count | IS_VIEW);
    }

    /// Moves the buffer, which must not be the inline one, to a new owner.
    fn hand_over(&self) -> Array {
        let owner = Array::allocate(&NIL);
        owner.cell().first.set(self.first.get());
        owner.cell().length.set(self.length.get());
        owner.cell().capacity.set(self.capacity.get());
        owner.cell().front.set(self.front.get());
        self.view(owner.clone(), self, 0..owner.len());
        owner
    }
}

impl Array {
    /// A plain Array of the elements in `range`, or an empty one if that is out of bounds.
    #[inline]
    pub fn slice(&self, range: Range<usize>) -> Array {
        let cell = self.cell();
        let whole = cell.owner().map_or(self.len(), Array::len);
        if range.len() < MIN_SHARED.max(whole / 2 + 1) || range.end > self.len() {
            return self.items().get(range).unwrap_or_default().into();
        }
        const { assert!(MIN_SHARED > INLINE_CAPACITY) };
        let slice = Array::new();
        slice.cell().view(cell.owner().cloned().unwrap_or_else(|| cell.hand_over()), cell, range);
        slice
    }

    /// Gives a view a buffer of its own. An array that is not a view only gets here by being borrowed.
    #[cold]
    #[inline(never)]
    pub(super) fn unshare(&self) {
        let cell = self.cell();
        assert!(cell.borrows.get() == IS_VIEW, "an array was changed while it was borrowed");
        cell.adopt(self.to_vec(), 0, self.len());
        cell.borrows.set(0);
        // SAFETY: the view held its owner here, and is a view no longer.
        drop::<Value>(unsafe { cell.inline[0].replace(MaybeUninit::uninit()).assume_init() });
    }
}
