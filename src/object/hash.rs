//! The storage of a Hash: entries in insertion order, found by a hash code that the caller supplies.
//!
//! Hashing and comparing keys can run Ruby code, so lookup by key is in `runtime::hashing`. Here entries have
//! positions. Removing one leaves a tombstone, which keeps removal O(1) and positions stable during iteration.

use std::cell::{Cell, RefCell};

use foldhash::fast::FixedState;
use indexmap::IndexMap;
use indexmap::map::raw_entry_v1::RawEntryMut;
use indexmap::map::{MutableKeys, RawEntryApiV1};

use super::value::handle;
use super::{Builtin, Gc, Kind, Payload, Value, trace_fields};

handle!(
    /// A Ruby Hash.
    Hash, Hash, "Hash"
);

/// What a hash answers for a missing key.
#[derive(Clone)]
pub enum HashDefault {
    Value(Value),
    Proc(Value),
}

/// A key and its hash code. In a tombstone the key is a marker: at first `REMOVED`, and later perhaps that of its
/// position. The map itself only ever hashes and compares the latter, which are all distinct.
#[derive(Clone)]
struct Key(Value, u64);

/// A walk steps over this many tombstones without looking into dropping them.
const MAX_SKIPPED: u32 = 32;

const REMOVED: Value = Value::marker(u32::MAX);

#[derive(Clone, Default)]
struct Table {
    map: IndexMap<Key, Value, FixedState>,
    tombstones: u32,
    /// There are only tombstones before this position.
    first: u32,
}

struct HashData {
    table: RefCell<Table>,
    default: RefCell<HashDefault>,
    iterations: Cell<u32>,
    by_identity: Cell<bool>,
    is_keywords: Cell<bool>,
}

trace_fields!(Key { 0 });
trace_fields!(Table { map });
trace_fields!(HashData { table, default });

super::trace_variants!(HashDefault { Value(value), Proc(proc) });

// SAFETY: no other type has this kind.
unsafe impl Payload for HashData {
    const NAME: &'static str = "Hash";
    const KIND: Kind = Kind::Hash;
}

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

/// While this lives, the hash keeps its entries where they are, and Ruby code may not add keys to it.
pub struct Entries<'a> {
    hash: &'a Hash,
    position: usize,
}

impl Iterator for Entries<'_> {
    type Item = (Value, Value);

    #[inline]
    fn next(&mut self) -> Option<(Value, Value)> {
        let table = self.hash.data().table.borrow();
        loop {
            let (key, value) = table.map.get_index(self.position)?;
            self.position += 1;
            if !key.0.is_marker() {
                return Some((key.0.clone(), value.clone()));
            }
        }
    }
}

impl Entries<'_> {
    /// The position of the entry that was returned last.
    pub fn position(&self) -> usize {
        self.position - 1
    }

    /// The hash code of the entry that was returned last.
    pub fn code(&self) -> u64 {
        self.hash.data().table.borrow().map.get_index(self.position()).map_or(0, |(key, _)| key.1)
    }
}

impl Drop for Entries<'_> {
    fn drop(&mut self) {
        self.hash.data().iterations.update(|count| count - 1);
    }
}

impl Hash {
    #[inline]
    pub fn new() -> Hash {
        Hash::of_class(Builtin::Hash.value())
    }

    /// An empty instance of `class`, which must be Hash or a subclass.
    #[inline]
    pub fn of_class(class: &Value) -> Hash {
        super::builtin::check_class(class, Kind::Hash);
        let data = HashData {
            table: RefCell::default(),
            default: RefCell::new(HashDefault::Value(Value::default())),
            iterations: Cell::new(0),
            by_identity: Cell::new(false),
            is_keywords: Cell::new(false),
        };
        // SAFETY: the class has been checked.
        Hash(unsafe { Gc::with_class(class, data) }.into())
    }

    pub fn with_capacity(capacity: usize) -> Hash {
        let hash = Hash::new();
        hash.data().table.borrow_mut().map.reserve_exact(capacity);
        hash
    }

    #[inline]
    fn data(&self) -> &HashData {
        // SAFETY: this handle keeps a cell of this kind alive.
        unsafe { Gc::contents_of(self.bits()) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        let table = self.data().table.borrow();
        table.map.len() - table.tombstones as usize
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The keys and values in order. Ruby code may run, and remove entries, meanwhile.
    #[inline]
    pub fn iter(&self) -> Entries<'_> {
        if self.data().table.borrow().tombstones > MAX_SKIPPED {
            self.compact();
        }
        self.data().iterations.update(|count| count + 1);
        Entries { hash: self, position: self.data().table.borrow().first as usize }
    }

    /// What `pick`, which must not use this hash, gives for each key and value.
    #[inline]
    pub fn map_entries(&self, pick: impl Fn(&Value, &Value) -> Value) -> Vec<Value> {
        let entries = self.iter();
        let table = self.data().table.borrow();
        let rest = table.map.as_slice()[entries.position..].iter();
        if table.tombstones == 0 {
            return rest.map(|(key, value)| pick(&key.0, value)).collect();
        }
        rest.filter(|(key, _)| !key.0.is_marker()).map(|(key, value)| pick(&key.0, value)).collect()
    }

    pub fn is_being_iterated(&self) -> bool {
        self.data().iterations.get() > 0
    }

    /// The position and value of the first entry with this hash code whose key `matches`, which must not call Ruby.
    #[inline]
    pub fn find(&self, code: u64, mut matches: impl FnMut(&Value) -> bool) -> Option<(usize, Value)> {
        let table = self.data().table.borrow();
        let (position, _, value) =
            table.map.raw_entry_v1().from_hash_full(code, |key| key.1 == code && matches(&key.0))?;
        Some((position, value.clone()))
    }

    /// Finds the very object `key`. A few entries are quicker to look through than to hash into.
    #[inline]
    pub fn find_identical(&self, code: u64, key: &Value) -> Option<(usize, Value)> {
        const MAX_SCANNED: usize = 8;
        let table = self.data().table.borrow();
        if table.map.len() > MAX_SCANNED {
            return self.find(code, |candidate| candidate.is(key));
        }
        table
            .map
            .iter()
            .enumerate()
            .find(|(_, (candidate, _))| candidate.0.is(key))
            .map(|(position, (_, value))| (position, value.clone()))
    }

    pub fn key_at(&self, position: usize) -> Option<Value> {
        let table = self.data().table.borrow();
        table.map.get_index(position).map(|(key, _)| key.0.clone()).filter(|key| !key.is_marker())
    }

    #[inline]
    pub fn set_value_at(&self, position: usize, value: Value) {
        if let Some((key, slot)) = self.data().table.borrow_mut().map.get_index_mut(position)
            && !key.0.is_marker()
        {
            *slot = value;
        }
    }

    /// Drops the tombstones once they outnumber the entries, unless that would disturb an iteration.
    #[inline]
    fn compact(&self) {
        let mut table = self.data().table.borrow_mut();
        if table.tombstones as usize * 2 > table.map.len() && !self.is_being_iterated() {
            table.map.retain(|key, _| !key.0.is_marker());
            let room = table.map.len() * 4;
            table.map.shrink_to(room.max(16));
            (table.tombstones, table.first) = (0, 0);
        }
    }

    /// Adds an entry for a key that is known to be absent.
    #[inline]
    pub fn append(&self, code: u64, key: Value, value: Value) {
        self.compact();
        let mut table = self.data().table.borrow_mut();
        loop {
            match table.map.raw_entry_mut_v1().from_hash(code, |key| key.1 == code && key.0.is(&REMOVED)) {
                RawEntryMut::Vacant(entry) => {
                    entry.insert_hashed_nocheck(code, Key(key, code), value);
                    return;
                }
                // A key that comes and goes would pile up tombstones under its code, so the last one is filed elsewhere.
                RawEntryMut::Occupied(tombstone) => {
                    let position = tombstone.index();
                    _ = table.map.replace_index(position, Key(Value::marker(position as u32), 0));
                }
            }
        }
    }

    /// Removes the entry at `position`, and returns its key and value.
    pub fn remove_at(&self, position: usize) -> Option<(Value, Value)> {
        let mut table = self.data().table.borrow_mut();
        let (key, value) = table.map.get_index_mut2(position).filter(|(key, _)| !key.0.is_marker())?;
        let removed = (std::mem::replace(&mut key.0, REMOVED), std::mem::take(value));
        table.tombstones += 1;
        while table.map.get_index(table.first as usize).is_some_and(|(key, _)| key.0.is_marker()) {
            table.first += 1;
        }
        Some(removed)
    }

    /// Removes the oldest entry.
    pub fn shift(&self) -> Option<(Value, Value)> {
        let first = self.data().table.borrow().first;
        self.remove_at(first as usize)
    }

    pub fn clear(&self) {
        drop(self.data().table.take());
    }

    /// Takes on the entries of `other`, and its way of comparing keys, without hashing anything.
    pub fn replace_entries(&self, other: &Hash) {
        let table = other.data().table.borrow().clone();
        drop(self.data().table.replace(table));
        self.set_by_identity(other.is_by_identity());
    }

    /// A plain Hash with the same entries and no default.
    pub fn copy(&self) -> Hash {
        let copy = Hash::new();
        copy.replace_entries(self);
        copy
    }

    #[inline]
    pub fn fallback(&self) -> HashDefault {
        self.data().default.borrow().clone()
    }

    pub fn set_fallback(&self, default: HashDefault) {
        self.data().default.replace(default);
    }

    #[inline]
    pub fn is_by_identity(&self) -> bool {
        self.data().by_identity.get()
    }

    /// Changes how keys are compared. Any entries must be rehashed afterwards.
    pub fn set_by_identity(&self, by_identity: bool) {
        self.data().by_identity.set(by_identity);
    }

    /// Whether `ruby2_keywords` marked this hash, so that a splat passes it on as keywords.
    pub fn is_keywords(&self) -> bool {
        self.data().is_keywords.get()
    }

    pub fn mark_keywords(&self) {
        self.data().is_keywords.set(true);
    }
}

impl Default for Hash {
    fn default() -> Hash {
        Hash::new()
    }
}
