//! The entries of a Hash that is large, or has keys whose hash codes must be kept.

use foldhash::fast::FixedState;
use indexmap::IndexMap;
use indexmap::map::raw_entry_v1::RawEntryMut;
use indexmap::map::{MutableKeys, RawEntryApiV1};

use super::REMOVED;
use crate::object::{Value, trace_fields};

/// A key and its hash code. In a tombstone the key is a marker: at first `REMOVED`, and later perhaps that of its
/// position. The map itself only ever hashes and compares the latter, which are all distinct.
#[derive(Clone)]
struct Key(Value, u64);

#[derive(Clone, Default)]
pub struct Indexed {
    map: IndexMap<Key, Value, FixedState>,
    pub tombstones: u32,
    /// There are only tombstones before this position.
    pub first: u32,
}

trace_fields!(Key { 0 });
trace_fields!(Indexed { map });

impl std::hash::Hash for Key {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.bits());
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        self.0.is(&other.0)
    }
}

impl Eq for Key {}

impl Indexed {
    pub fn with_capacity(capacity: usize) -> Box<Indexed> {
        let mut table = Box::<Indexed>::default();
        table.map.reserve_exact(capacity);
        table
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.map.len() - self.tombstones as usize
    }

    /// The entry or the tombstone at `position`.
    #[inline]
    pub fn at(&self, position: usize) -> Option<(&Value, &Value)> {
        self.map.get_index(position).map(|(key, value)| (&key.0, value))
    }

    pub fn code_at(&self, position: usize) -> Option<u64> {
        self.map.get_index(position).map(|(key, _)| key.1)
    }

    #[inline]
    pub fn map_entries(&self, pick: impl Fn(&Value, &Value) -> Value) -> Vec<Value> {
        let rest = self.map.as_slice()[self.first as usize..].iter();
        if self.tombstones == 0 {
            return rest.map(|(key, value)| pick(&key.0, value)).collect();
        }
        rest.filter(|(key, _)| !key.0.is_marker()).map(|(key, value)| pick(&key.0, value)).collect()
    }

    #[inline]
    pub fn value_mut(&mut self, position: usize) -> Option<&mut Value> {
        self.map.get_index_mut(position).filter(|(key, _)| !key.0.is_marker()).map(|(_, value)| value)
    }

    #[inline(always)]
    pub fn find(&self, code: u64, mut matches: impl FnMut(&Value) -> bool) -> Option<(usize, &Value)> {
        let found = self.map.raw_entry_v1().from_hash_full(code, |key| key.1 == code && matches(&key.0));
        found.map(|(position, _, value)| (position, value))
    }

    /// Drops the tombstones once they outnumber the entries.
    #[inline]
    pub fn compact(&mut self) {
        if self.tombstones as usize * 2 > self.map.len() {
            self.map.retain(|key, _| !key.0.is_marker());
            self.map.shrink_to((self.map.len() * 4).max(16));
            (self.tombstones, self.first) = (0, 0);
        }
    }

    pub fn push(&mut self, code: u64, key: Value, value: Value) {
        loop {
            match self.map.raw_entry_mut_v1().from_hash(code, |key| key.1 == code && key.0.is(&REMOVED)) {
                RawEntryMut::Vacant(entry) => {
                    entry.insert_hashed_nocheck(code, Key(key, code), value);
                    return;
                }
                // A key that comes and goes would pile up tombstones under its code, so the last one is filed elsewhere.
                RawEntryMut::Occupied(tombstone) => {
                    let position = tombstone.index();
                    _ = self.map.replace_index(position, Key(Value::marker(position as u32), 0));
                }
            }
        }
    }

    pub fn remove_at(&mut self, position: usize) -> Option<(Value, Value)> {
        let (key, value) = self.map.get_index_mut2(position).filter(|(key, _)| !key.0.is_marker())?;
        let removed = (std::mem::replace(&mut key.0, REMOVED), std::mem::take(value));
        self.tombstones += 1;
        while self.at(self.first as usize).is_some_and(|(key, _)| key.is_marker()) {
            self.first += 1;
        }
        Some(removed)
    }
}
