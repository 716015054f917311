//! The storage of a Hash: entries in insertion order, found by a hash code that the caller supplies.
//!
//! Hashing and comparing keys can run Ruby code, so lookup by key is in `runtime::hashing`. Here entries have
//! positions. Removing one leaves a tombstone, which keeps removal O(1) and positions stable during iteration.

mod few;
mod indexed;

use std::cell::{Cell, RefCell};

use self::few::Few;
use self::indexed::Indexed;
use super::value::handle;
use super::{Builtin, Gc, Kind, Lent, Payload, Slot, Value, trace_fields, trace_variants};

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

/// A walk steps over this many tombstones without looking into dropping them.
const MAX_SKIPPED: u32 = 32;

const REMOVED: Value = Value::marker(u32::MAX);

#[derive(Clone)]
enum Table {
    Few(Few),
    Indexed(Box<Indexed>),
}

struct HashData {
    table: RefCell<Table>,
    default: Slot<Value>,
    default_is_proc: Cell<bool>,
    iterations: Cell<u32>,
    by_identity: Cell<bool>,
    is_keywords: Cell<bool>,
}

trace_variants!(Table { Few(few), Indexed(indexed) });
trace_fields!(HashData { table, default });

// SAFETY: no other type has this kind.
unsafe impl Payload for HashData {
    const NAME: &'static str = "Hash";
    const KIND: Kind = Kind::Hash;
}

impl Default for Table {
    #[inline]
    fn default() -> Table {
        Table::Few(Few::default())
    }
}

impl Table {
    /// The entry or the tombstone at `position`.
    #[inline]
    fn at(&self, position: usize) -> Option<(&Value, &Value)> {
        match self {
            Table::Few(few) => few.at(position).map(|(key, value)| (key, value)),
            Table::Indexed(indexed) => indexed.at(position),
        }
    }

    #[inline(always)]
    fn find(&self, code: u64, matches: impl FnMut(&Value) -> bool) -> Option<(usize, &Value)> {
        match self {
            Table::Few(few) => few.find(code, matches),
            Table::Indexed(indexed) => indexed.find(code, matches),
        }
    }

    #[inline]
    fn first(&self) -> usize {
        match self {
            Table::Few(few) => few.used().iter().position(|(key, _)| !key.is_marker()).unwrap_or(0),
            Table::Indexed(indexed) => indexed.first as usize,
        }
    }
}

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
            let (key, value) = table.at(self.position)?;
            self.position += 1;
            if !key.is_marker() {
                return Some((key.clone(), value.clone()));
            }
        }
    }
}

impl Entries<'_> {
    /// The position of the entry that was returned last.
    pub fn position(&self) -> usize {
        self.position - 1
    }

    /// The hash code of the entry that was returned last, if it was kept.
    pub fn code(&self) -> Option<u64> {
        match &*self.hash.data().table.borrow() {
            Table::Few(_) => None,
            Table::Indexed(indexed) => indexed.code_at(self.position()),
        }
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
            default: Slot::NIL,
            default_is_proc: Cell::new(false),
            iterations: Cell::new(0),
            by_identity: Cell::new(false),
            is_keywords: Cell::new(false),
        };
        // SAFETY: the class has been checked.
        Hash(unsafe { Gc::with_class(class, data) }.into())
    }

    #[inline]
    pub fn with_capacity(capacity: usize) -> Hash {
        let hash = Hash::new();
        hash.data().table.replace(match capacity {
            ..=few::MAX_ENTRIES => Table::Few(Few::with_capacity(capacity)),
            _ => Table::Indexed(Indexed::with_capacity(capacity)),
        });
        hash
    }

    #[inline]
    fn data(&self) -> &HashData {
        // SAFETY: this handle keeps a cell of this kind alive.
        unsafe { Gc::contents_of(self.bits()) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        match &*self.data().table.borrow() {
            Table::Few(few) => few.len(),
            Table::Indexed(indexed) => indexed.len(),
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The keys and values in order. Ruby code may run, and remove entries, meanwhile.
    #[inline]
    pub fn iter(&self) -> Entries<'_> {
        let is_littered = |table: &Table| matches!(table, Table::Indexed(indexed) if indexed.tombstones > MAX_SKIPPED);
        if is_littered(&self.data().table.borrow())
            && !self.is_being_iterated()
            && let Table::Indexed(indexed) = &mut *self.data().table.borrow_mut()
        {
            indexed.compact();
        }
        self.data().iterations.update(|count| count + 1);
        Entries { hash: self, position: self.data().table.borrow().first() }
    }

    /// What `pick`, which must not use this hash, gives for each key and value.
    #[inline]
    pub fn map_entries(&self, pick: impl Fn(&Value, &Value) -> Value) -> Vec<Value> {
        let _walk = self.iter();
        match &*self.data().table.borrow() {
            Table::Few(few) => {
                few.used().iter().filter(|(key, _)| !key.is_marker()).map(|(key, value)| pick(key, value)).collect()
            }
            Table::Indexed(indexed) => indexed.map_entries(pick),
        }
    }

    pub fn is_being_iterated(&self) -> bool {
        self.data().iterations.get() > 0
    }

    /// The position and value of the first entry with this hash code whose key `matches`, which must not call Ruby.
    /// It may also be asked about keys whose codes were not kept.
    #[inline]
    pub fn find(&self, code: u64, matches: impl FnMut(&Value) -> bool) -> Option<(usize, Value)> {
        self.data().table.borrow().find(code, matches).map(|(position, value)| (position, value.clone()))
    }

    /// The value alone, on loan.
    ///
    /// # Safety
    ///
    /// See [`Lent`].
    #[inline(always)]
    pub unsafe fn peek_by_code(&self, code: u64, matches: impl FnMut(&Value) -> bool) -> Option<Lent> {
        // SAFETY: nothing changes the table during the search, and the caller answers for the loan.
        unsafe {
            let table = self.data().table.try_borrow_unguarded().expect("the hash is not being changed");
            table.find(code, matches).map(|(_, value)| value.lend())
        }
    }

    /// The default value on loan, unless there is a default proc.
    ///
    /// # Safety
    ///
    /// See [`Lent`].
    #[inline]
    pub unsafe fn peek_default(&self) -> Option<Lent> {
        // SAFETY: the hash holds the value.
        (!self.data().default_is_proc.get()).then(|| unsafe { self.data().default.get().lend() })
    }

    pub fn key_at(&self, position: usize) -> Option<Value> {
        self.data().table.borrow().at(position).map(|(key, _)| key.clone()).filter(|key| !key.is_marker())
    }

    #[inline]
    pub fn set_value_at(&self, position: usize, value: Value) {
        let mut table = self.data().table.borrow_mut();
        let slot = match &mut *table {
            Table::Few(few) => few.value_mut(position),
            Table::Indexed(indexed) => indexed.value_mut(position),
        };
        if let Some(slot) = slot {
            *slot = value;
        }
    }

    /// Adds an entry for a key that is known to be absent, while the hash is not being iterated.
    ///
    /// A small hash keeps no codes, as long as each key `is_recodable`: `recode` gives its code again when that is needed.
    #[inline]
    pub fn append(&self, code: u64, key: Value, value: Value, is_recodable: bool, recode: impl Fn(&Value) -> u64) {
        let mut table = self.data().table.borrow_mut();
        match &mut *table {
            Table::Indexed(indexed) => {
                indexed.compact();
                indexed.push(code, key, value);
            }
            Table::Few(few) => {
                if is_recodable && few.make_room() {
                    return few.push(code, key, value);
                }
                let mut indexed = index(std::mem::take(few), &recode);
                indexed.push(code, key, value);
                *table = Table::Indexed(indexed);
            }
        }
    }

    /// Removes the entry at `position`, and returns its key and value.
    pub fn remove_at(&self, position: usize) -> Option<(Value, Value)> {
        match &mut *self.data().table.borrow_mut() {
            Table::Few(few) => few.remove_at(position),
            Table::Indexed(indexed) => indexed.remove_at(position),
        }
    }

    /// Removes the oldest entry.
    pub fn shift(&self) -> Option<(Value, Value)> {
        let first = self.data().table.borrow().first();
        self.remove_at(first)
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

    /// The same, leaving `other` empty.
    pub fn take_entries(&self, other: &Hash) {
        drop(self.data().table.replace(other.data().table.take()));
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
        let default = self.data().default.get();
        if self.data().default_is_proc.get() { HashDefault::Proc(default) } else { HashDefault::Value(default) }
    }

    pub fn set_fallback(&self, default: HashDefault) {
        self.data().default_is_proc.set(matches!(default, HashDefault::Proc(_)));
        let (HashDefault::Value(default) | HashDefault::Proc(default)) = default;
        self.data().default.set(default);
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

#[inline(never)]
fn index(few: Few, recode: &dyn Fn(&Value) -> u64) -> Box<Indexed> {
    let mut indexed = Indexed::with_capacity(few.capacity().max(few.len() * 3 / 2));
    few.into_entries().for_each(|(key, value)| indexed.push(recode(&key), key, value));
    indexed
}

impl Default for Hash {
    fn default() -> Hash {
        Hash::new()
    }
}
