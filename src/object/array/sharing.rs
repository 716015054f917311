//! Slices and copies that share their elements, so that taking `list[1..]` or `list.dup` again and again is not quadratic.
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
        if !self.is_worth_sharing(&range) {
            return self.items().get(range).unwrap_or_default().into();
        }
        let slice = Array::new();
        slice.cell().view(self.owner_for_sharing(), self.cell(), range);
        slice
    }

    #[inline]
    fn is_worth_sharing(&self, range: &Range<usize>) -> bool {
        const { assert!(MIN_SHARED > INLINE_CAPACITY) };
        let whole = self.cell().owner().map_or(self.len(), Array::len);
        range.len() >= MIN_SHARED.max(whole / 2 + 1) && range.end <= self.len()
    }

    fn owner_for_sharing(&self) -> Array {
        self.cell().owner().cloned().unwrap_or_else(|| self.cell().hand_over())
    }

    /// Takes on the elements of `other`. A long array is not copied until one of the two is changed.
    pub fn replace_from(&self, other: &Array) {
        if self.is(other) || !other.is_worth_sharing(&(0..other.len())) {
            return self.replace(other.to_vec());
        }
        self.truncate(0);
        let cell = self.cell_mut();
        // SAFETY: the array is empty, and becomes a view at once.
        unsafe { cell.free_buffer() };
        cell.view(other.owner_for_sharing(), other.cell(), 0..other.len());
    }

    /// Takes the first or the last element off a view that others share, which copies nothing.
    #[cold]
    pub(super) fn narrow_view(&self, from_start: bool) -> Option<Value> {
        let cell = self.cell();
        cell.owner()
            .filter(|owner| cell.borrows.get() == IS_VIEW && !owner.is_unshared() && self.len() > MIN_SHARED)?;
        let element = self.at(if from_start { 0 } else { -1 });
        cell.first.update(|first| first.wrapping_add(from_start.into()));
        cell.length.update(|length| length - 1);
        cell.capacity.update(|capacity| capacity - 1);
        element
    }

    /// Gives a view a buffer of its own. An array that is not a view only gets here by being borrowed.
    #[cold]
    #[inline(never)]
    pub(super) fn unshare(&self) {
        let cell = self.cell();
        assert!(cell.borrows.get() == IS_VIEW, "an array was changed while it was borrowed");
        // SAFETY: the view held its owner here, and is a view no longer.
        let owner = Array(unsafe { cell.inline[0].replace(MaybeUninit::uninit()).assume_init() });
        cell.borrows.set(0);
        if !owner.is_unshared() {
            return cell.adopt(self.to_vec(), 0, self.len());
        }
        // The last view takes the buffer back, and drops the elements that it did not show.
        let (source, length) = (owner.cell(), self.len());
        let skipped = (cell.first.get().addr() - source.first.get().addr()) / size_of::<Value>();
        cell.first.set(source.first.replace(source.inline.as_ptr().cast_mut().cast()));
        cell.length.set(source.length.take());
        cell.capacity.set(source.capacity.take());
        cell.front.set(source.front.take());
        (0..skipped).for_each(|_| drop(self.shift()));
        (length..self.len()).for_each(|_| drop(self.pop()));
    }
}
