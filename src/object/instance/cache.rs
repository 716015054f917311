//! Finding an instance variable with one comparison.

use std::cell::Cell;

use super::{Instance, InstanceCell};
use crate::object::heap::{FROZEN, HAS_SIDE_DATA, Header};
use crate::object::{Lent, Value};
use crate::symbol::Sym;

impl Header {
    /// The header of the plain object that has this one's variables, if that is another.
    #[inline(always)]
    fn holder(&self) -> Option<&Header> {
        self.variable_holder()?.get()?.header()
    }
}

/// Remembers where one variable was in the last two layouts that it was used with.
#[derive(Default)]
pub struct SlotCache {
    entries: [SlotEntry; 2],
    /// The last state that was read and had no such variable.
    absent: Cell<u32>,
}

#[derive(Default)]
struct SlotEntry {
    /// The object's state. No live object's is zero.
    state: Cell<u32>,
    /// The state after a write, which differs when the write adds the variable.
    next_state: Cell<u32>,
    index: Cell<u32>,
}

/// Where one variable is in one layout.
#[derive(Clone, Copy, Default)]
pub struct SlotPlace {
    state: u32,
    index: u32,
}

impl SlotPlace {
    /// # Safety
    ///
    /// See [`Lent`].
    #[inline(always)]
    pub unsafe fn peek(self, object: &Value) -> Option<Lent> {
        let header = object.header()?;
        let is_same = header.state.get() & !READ_IGNORES == self.state;
        // SAFETY: the state includes the kind and the shape, which has this slot. A named slot holds a live value.
        is_same.then(|| unsafe { Lent::from_bits(*slot_at(header, self.index)) })
    }
}

/// # Safety
///
/// The object must be a plain one with this slot.
#[inline(always)]
unsafe fn slot_at(object: &Header, index: u32) -> *mut u64 {
    // SAFETY: the caller vouches for both.
    unsafe { (*(std::ptr::from_ref(object).addr() as *const InstanceCell)).slots.get().add(index as usize) }
}

/// The part of the state that says nothing about slots. It includes the capacity, which is never zero, so a state that is
/// remembered for a read is never that of an object being written.
const READ_IGNORES: u32 = 0xff00 | FROZEN | HAS_SIDE_DATA;

impl SlotCache {
    fn remember(&self, state: u32, next_state: u32, index: usize) {
        let [first, second] = &self.entries;
        second.state.set(first.state.replace(state));
        second.next_state.set(first.next_state.replace(next_state));
        second.index.set(first.index.replace(index as u32));
    }

    /// Where the variable is in `object`, if that has been cached, and otherwise a place that no object has.
    #[inline]
    pub fn place_in(&self, object: &Value) -> SlotPlace {
        let state = object.header().map(|header| header.state.get() & !READ_IGNORES);
        let entry = self.entries.iter().find(|entry| Some(entry.state.get()) == state);
        entry.map_or_else(SlotPlace::default, |entry| SlotPlace { state: entry.state.get(), index: entry.index.get() })
    }

    /// The value in the cached slot. What a write remembers never matches here, nor the reverse.
    ///
    /// # Safety
    ///
    /// See [`Lent`].
    #[inline(always)]
    pub unsafe fn peek(&self, object: &Value) -> Option<Lent> {
        let ([first, second], mut header) = (&self.entries, object.header()?);
        let state_of = |header: &Header| header.state.get() & !READ_IGNORES;
        let mut index = first.index.get();
        if first.state.get() != state_of(header) {
            std::hint::cold_path();
            header = header.holder().unwrap_or(header);
            if second.state.get() == state_of(header) {
                index = second.index.get();
            } else if first.state.get() != state_of(header) {
                return (self.absent.get() == state_of(header)).then_some(Lent::NIL);
            }
        }
        // SAFETY: the state includes the kind and the shape, which has this slot. A named slot holds a live value.
        Some(unsafe { Lent::from_bits(*slot_at(header, index)) })
    }

    #[inline(always)]
    fn cached(&self, object: &Value) -> Option<Value> {
        // SAFETY: the loan is kept at once.
        unsafe { self.peek(object) }.map(Lent::keep)
    }

    /// The variable `name` of `object`, or nil.
    #[inline(always)]
    pub fn read(&self, object: &Value, name: Sym) -> Value {
        self.cached(object).unwrap_or_else(|| self.read_uncached(object, name))
    }

    #[cold]
    #[inline(never)]
    fn read_uncached(&self, object: &Value, name: Sym) -> Value {
        let Some(instance) = object.shaped() else { return object.ivar(name).unwrap_or_default() };
        let state = instance.cell().header.state.get() & !READ_IGNORES;
        match instance.cell().slot_of(name) {
            Some(index) => self.remember(state, 0, index),
            None => self.absent.set(state),
        }
        self.cached(instance).unwrap_or_default()
    }

    /// Writes to the cached slot, or hands the value back. A frozen object always hands it back.
    #[inline(always)]
    pub fn try_write(&self, object: &Value, value: Value) -> Result<(), Value> {
        let Some(slot) = self.slot_for_write(object) else { return Err(value) };
        drop(slot.replace(value));
        Ok(())
    }

    /// The cached slot, which must be written at once, since the object's shape now includes it.
    #[inline(always)]
    fn slot_for_write<'a>(&self, object: &'a Value) -> Option<&'a Cell<Value>> {
        let ([first, second], mut header) = (&self.entries, object.header()?);
        let (mut index, mut next_state) = (first.index.get(), first.next_state.get());
        if first.state.get() != header.state.get() {
            std::hint::cold_path();
            header = header.holder().filter(|_| !header.has(FROZEN)).unwrap_or(header);
            if second.state.get() == header.state.get() {
                (index, next_state) = (second.index.get(), second.next_state.get());
            } else if first.state.get() != header.state.get() {
                return None;
            }
        }
        header.state.set(next_state);
        // SAFETY: the state includes the kind and the capacity, which has room for this slot. It owns its value.
        Some(unsafe { &*slot_at(header, index).cast() })
    }

    /// Puts a value that is on loan in the cached slot, and gives what was there.
    #[inline(always)]
    pub fn try_replace(&self, object: &Value, value: Lent) -> Option<Value> {
        Some(self.slot_for_write(object)?.replace(value.keep()))
    }

    /// Writes to an object that is not frozen, and remembers how.
    pub fn write(&self, object: &Value, name: Sym, value: Value) {
        let before = object.shaped().map(|instance| (instance.cell().header.state.get(), instance.cell().capacity()));
        object.store_ivar(name, value);
        if let (Some((state, capacity)), Some(cell)) = (before, object.shaped().map(Instance::cell))
            && capacity == cell.capacity()
            && let Some(index) = cell.slot_of(name)
        {
            self.remember(state, cell.header.state.get(), index);
        }
    }
}
