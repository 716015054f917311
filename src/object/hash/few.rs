//! The entries of a small Hash: a list that is looked through, with a byte of each key's hash code beside it.

use super::REMOVED;
use crate::object::{NIL, Value, trace_fields};

pub const MAX_ENTRIES: usize = 8;

const LOW_BITS: u64 = u64::from_le_bytes([1; 8]);
const HIGH_BITS: u64 = LOW_BITS << 7;
const VACANT: (Value, Value) = (REMOVED, NIL);

#[derive(Clone, Default)]
pub struct Few {
    slots: Box<[(Value, Value)]>,
    /// Byte `n` is the tag of the entry at position `n`, or zero if there is none.
    tags: u64,
}

trace_fields!(Few { slots });

/// Seven bits of a code, and a high bit that tells an entry from a gap.
#[inline]
fn tag(code: u64) -> u64 {
    code >> 57 | 0x80
}

impl Few {
    #[inline]
    pub fn with_capacity(capacity: usize) -> Few {
        Few { slots: (0..capacity).map(|_| VACANT).collect(), tags: 0 }
    }

    pub fn capacity(&self) -> usize {
        self.slots.len()
    }

    #[inline]
    pub fn len(&self) -> usize {
        // The product adds the eight bytes up in its top one.
        ((self.tags >> 7 & LOW_BITS).wrapping_mul(LOW_BITS) >> 56) as usize
    }

    /// The position after the last entry.
    #[inline]
    fn end(&self) -> usize {
        MAX_ENTRIES - self.tags.leading_zeros() as usize / 8
    }

    /// The entries, and the gaps between them.
    #[inline]
    pub fn used(&self) -> &[(Value, Value)] {
        &self.slots[..self.end()]
    }

    #[inline]
    pub fn value_mut(&mut self, position: usize) -> Option<&mut Value> {
        self.slots.get_mut(position).filter(|(key, _)| !key.is_marker()).map(|(_, value)| value)
    }

    /// `matches` may be asked about keys with another code.
    #[inline(always)]
    pub fn find(&self, code: u64, mut matches: impl FnMut(&Value) -> bool) -> Option<(usize, &Value)> {
        let difference = self.tags ^ (tag(code) * LOW_BITS);
        let mut suspects = difference.wrapping_sub(LOW_BITS) & !difference & HIGH_BITS;
        while suspects != 0 {
            let position = suspects.trailing_zeros() as usize / 8;
            let (key, value) = self.slots.get(position)?;
            if matches(key) {
                return Some((position, value));
            }
            suspects &= suspects - 1;
        }
        None
    }

    /// Whether an entry can be pushed, once any gaps have been closed and the list has grown.
    #[inline]
    pub fn make_room(&mut self) -> bool {
        if self.end() == self.slots.len() && self.len() < MAX_ENTRIES {
            self.rebuild();
        }
        self.end() < self.slots.len()
    }

    fn rebuild(&mut self) {
        let old = std::mem::replace(self, Few::with_capacity((self.len() + 2).clamp(4, MAX_ENTRIES)));
        for (entry, tag) in old.slots.into_iter().zip(old.tags.to_le_bytes()).filter(|&(_, tag)| tag != 0) {
            self.place(tag.into(), entry);
        }
    }

    /// Adds an entry, for which there must be room.
    #[inline]
    pub fn push(&mut self, code: u64, key: Value, value: Value) {
        self.place(tag(code), (key, value));
    }

    #[inline]
    fn place(&mut self, tag: u64, entry: (Value, Value)) {
        let position = self.end();
        self.slots[position] = entry;
        self.tags |= tag << (position * 8);
    }

    pub fn remove_at(&mut self, position: usize) -> Option<(Value, Value)> {
        let slot = self.slots.get_mut(position).filter(|(key, _)| !key.is_marker())?;
        self.tags &= !(0xff << (position * 8));
        Some(std::mem::replace(slot, VACANT))
    }

    pub fn into_entries(self) -> impl Iterator<Item = (Value, Value)> {
        self.slots.into_iter().filter(|(key, _)| !key.is_marker())
    }
}
