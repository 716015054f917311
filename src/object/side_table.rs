//! What few objects need, and so no cell has room for: an id, weak references, and instance variables without slots.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashMap;
use std::mem::ManuallyDrop;
use std::rc::Rc;

use foldhash::fast::FixedState;
use indexmap::IndexMap;

use super::heap::HAS_SIDE_DATA;
use super::{Trace, Tracer, Value, trace_fields};
use crate::symbol::Sym;

pub(super) type Variables = IndexMap<Sym, Value, FixedState>;

#[derive(Default)]
struct SideData {
    id: Option<u64>,
    weak: Option<Weak>,
    variables: Option<Box<Variables>>,
}

thread_local! {
    static TABLE: ManuallyDrop<RefCell<HashMap<u64, SideData, FixedState>>> =
        const { ManuallyDrop::new(RefCell::new(HashMap::with_hasher(FixedState::with_seed(0)))) };
    static DEATHS: Cell<u64> = const { Cell::new(0) };
    static LAST_ID: Cell<u64> = const { Cell::new(0) };
}

/// A reference that does not keep its object alive.
#[derive(Clone)]
pub struct Weak(Rc<Cell<Option<u64>>>);

impl Weak {
    /// The object, unless it has been freed.
    pub fn upgrade(&self) -> Option<Value> {
        // SAFETY: the word is cleared before its object is freed.
        self.0.get().map(|bits| unsafe { Value::clone_bits(bits) })
    }

    /// How many objects that had a weak reference have been freed.
    pub fn deaths() -> u64 {
        DEATHS.get()
    }

    pub fn is_alive(&self) -> bool {
        self.0.get().is_some()
    }
}

trace_fields!(Weak {});

/// A field of an object that always has weak references, which spares it an entry in the table.
#[derive(Default)]
pub struct Anchor(OnceCell<Weak>);

impl Anchor {
    /// # Safety
    ///
    /// The anchor must be part of `owner`, and must never be moved out of it.
    pub unsafe fn downgrade(&self, owner: &Value) -> Weak {
        self.0.get_or_init(|| Weak(Rc::new(Cell::new(Some(owner.bits()))))).clone()
    }
}

impl Drop for Anchor {
    fn drop(&mut self) {
        self.0.get().into_iter().for_each(|weak| weak.0.set(None));
    }
}

impl Value {
    /// Gives access to this object's entry. `access` must not drop a value, which could come back to the table.
    fn with_side_data<R>(&self, access: impl FnOnce(&mut SideData) -> R) -> R {
        if let Some(header) = self.header() {
            header.set(HAS_SIDE_DATA, true);
        }
        TABLE.with(|table| access(table.borrow_mut().entry(self.bits()).or_default()))
    }

    pub(super) fn with_side_variables<R>(&self, access: impl FnOnce(&mut Variables) -> R) -> R {
        self.with_side_data(|data| access(data.variables.get_or_insert_default()))
    }

    /// Whether the object may have an id or a weak reference.
    pub fn has_side_data(&self) -> bool {
        self.header().is_some_and(|header| header.has(HAS_SIDE_DATA))
    }

    pub fn downgrade(&self) -> Weak {
        let new = || Weak(Rc::new(Cell::new(Some(self.bits()))));
        if self.is_heap() { self.with_side_data(|data| data.weak.get_or_insert_with(new).clone()) } else { new() }
    }

    /// A number that no other heap object has had or will have. It is a multiple of 8, which no immediate's word is.
    pub fn serial_number(&self) -> u64 {
        self.with_side_data(|data| {
            *data.id.get_or_insert_with(|| {
                LAST_ID.set(LAST_ID.get() + 8);
                LAST_ID.get()
            })
        })
    }
}

/// Removes the entry of an object that is being freed.
#[cold]
pub(super) fn forget(bits: u64) {
    let data = TABLE.with(|table| table.borrow_mut().remove(&bits));
    if let Some(weak) = data.as_ref().and_then(|data| data.weak.as_ref()) {
        weak.0.set(None);
        DEATHS.set(DEATHS.get() + 1);
    }
}

pub(super) fn shut_down() {
    drop(TABLE.with(|table| table.take()));
}

pub(super) fn trace(bits: u64, tracer: &mut Tracer) {
    TABLE.with(|table| table.borrow().get(&bits).into_iter().for_each(|data| data.variables.trace(tracer)));
}
