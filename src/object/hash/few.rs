//! The entries of a small Hash: a list that is looked through, with a byte of each key's hash code beside it.

use std::ptr::NonNull;

use super::REMOVED;
use crate::object::{NIL, Trace, Tracer, Value};

pub const MAX_ENTRIES: usize = 15;

const LOW_BITS: u64 = u64::from_le_bytes([1; 8]);
const HIGH_BITS: u64 = LOW_BITS << 7;
const CAPACITY_SHIFT: u32 = 56;
const VACANT: Entry = (REMOVED, NIL);

type Entry = (Value, Value);

pub struct Few {
    /// A boxed slice, whose length is the capacity.
    slots: NonNull<Entry>,
    /// Byte `n` is the tag of the entry at position `n`, or zero if there is none. The last byte is the capacity.
    tags: [u64; 2],
}

// SAFETY: the list owns its entries, and its `Drop` only releases them.
unsafe impl Trace for Few {
    fn trace(&self, tracer: &mut Tracer) {
        self.used().trace(tracer);
    }
}

impl Drop for Few {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: this is the box that `of` took apart.
        drop(unsafe { Box::from_raw(self.slots_mut()) });
    }
}

impl Clone for Few {
    #[inline]
    fn clone(&self) -> Few {
        let mut copy = Few::of(self.slots().into());
        copy.tags = self.tags;
        copy
    }
}

impl Default for Few {
    #[inline]
    fn default() -> Few {
        Few::of(Box::default())
    }
}

/// Seven bits of a code, and a high bit that tells an entry from a gap.
#[inline]
fn tag(code: u64) -> u64 {
    code >> 57 | 0x80
}

impl Few {
    #[inline]
    fn of(slots: Box<[Entry]>) -> Few {
        assert!(slots.len() <= MAX_ENTRIES);
        Few { tags: [0, (slots.len() as u64) << CAPACITY_SHIFT], slots: NonNull::from(Box::leak(slots)).cast() }
    }

    #[inline]
    pub fn with_capacity(capacity: usize) -> Few {
        let mut slots = Vec::with_capacity(capacity);
        slots.extend((0..capacity).map(|_| VACANT));
        Few::of(slots.into_boxed_slice())
    }

    #[inline]
    pub fn capacity(&self) -> usize {
        (self.tags[1] >> CAPACITY_SHIFT) as usize
    }

    #[inline]
    fn slots(&self) -> &[Entry] {
        // SAFETY: see the field. No tag is ever written over the capacity, since no position is that high.
        unsafe { std::slice::from_raw_parts(self.slots.as_ptr(), self.capacity()) }
    }

    #[inline]
    fn slots_mut(&mut self) -> &mut [Entry] {
        // SAFETY: as above.
        unsafe { std::slice::from_raw_parts_mut(self.slots.as_ptr(), self.capacity()) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        let [first, second] = self.tags.map(|tags| tags >> 7 & LOW_BITS);
        // The product adds the eight bytes up in its top one.
        ((first + second).wrapping_mul(LOW_BITS) >> 56) as usize
    }

    /// The position after the last entry.
    #[inline]
    fn end(&self) -> usize {
        let count = |tags: u64| 8 - tags.leading_zeros() as usize / 8;
        match self.tags[1] & HIGH_BITS {
            0 => count(self.tags[0]),
            later => 8 + count(later),
        }
    }

    /// The entries, and the gaps between them.
    #[inline]
    pub fn used(&self) -> &[Entry] {
        &self.slots()[..self.end()]
    }

    /// The entry or the gap at `position`.
    #[inline]
    pub fn at(&self, position: usize) -> Option<&Entry> {
        self.slots().get(position)
    }

    #[inline]
    pub fn value_mut(&mut self, position: usize) -> Option<&mut Value> {
        self.slots_mut().get_mut(position).filter(|(key, _)| !key.is_marker()).map(|(_, value)| value)
    }

    /// `matches` may be asked about keys with another code.
    #[inline(always)]
    pub fn find(&self, code: u64, mut matches: impl FnMut(&Value) -> bool) -> Option<(usize, &Value)> {
        let mut offset = 0;
        loop {
            let difference = self.tags[offset / 8] ^ (tag(code) * LOW_BITS);
            let mut suspects = difference.wrapping_sub(LOW_BITS) & !difference & HIGH_BITS;
            while suspects != 0 {
                let position = offset + suspects.trailing_zeros() as usize / 8;
                let (key, value) = self.slots().get(position)?;
                if matches(key) {
                    return Some((position, value));
                }
                suspects &= suspects - 1;
            }
            offset += 8;
            if offset >= self.capacity().min(MAX_ENTRIES) {
                return None;
            }
        }
    }

    /// Whether an entry can be pushed, once any gaps have been closed and the list has grown.
    #[inline]
    pub fn make_room(&mut self) -> bool {
        self.end() < self.capacity() || self.rebuild()
    }

    fn rebuild(&mut self) -> bool {
        let count = self.len();
        let Some(capacity) = [4, 6, 8, 12, MAX_ENTRIES].into_iter().find(|&capacity| capacity > count) else {
            return false;
        };
        let mut old = std::mem::replace(self, Few::with_capacity(capacity));
        let tags = old.tags.map(u64::to_le_bytes);
        for (slot, &tag) in old.slots_mut().iter_mut().zip(tags.as_flattened()).filter(|&(_, &tag)| tag != 0) {
            self.place(tag.into(), std::mem::replace(slot, VACANT));
        }
        true
    }

    /// Adds an entry, for which there must be room.
    #[inline]
    pub fn push(&mut self, code: u64, key: Value, value: Value) {
        self.place(tag(code), (key, value));
    }

    #[inline]
    fn place(&mut self, tag: u64, entry: Entry) {
        let position = self.end();
        // The slot is vacant, and so needs no dropping.
        std::mem::forget(std::mem::replace(&mut self.slots_mut()[position], entry));
        self.tags[position / 8] |= tag << (position % 8 * 8);
    }

    pub fn remove_at(&mut self, position: usize) -> Option<Entry> {
        let slot = self.slots_mut().get_mut(position).filter(|(key, _)| !key.is_marker())?;
        let removed = std::mem::replace(slot, VACANT);
        self.tags[position / 8] &= !(0xff << (position % 8 * 8));
        Some(removed)
    }

    pub fn into_entries(mut self) -> impl Iterator<Item = Entry> {
        (0..self.end()).filter_map(move |position| self.remove_at(position))
    }
}
