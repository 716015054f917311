//! Plain objects and instance variables.
//!
//! A plain object keeps its variables in slots. Its shape says which name is in which slot, and objects that set the
//! same names in the same order share a shape, so a [`SlotCache`] finds a slot with one comparison. A `Gc` keeps its
//! variables in a plain object of its own. Strings, arrays and objects that outgrow shapes use the side table.
//!
//! A name without an `@` is hidden from Ruby code. Native classes use such names for state of their own.

mod cache;

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::mem::ManuallyDrop;

use foldhash::fast::FixedState;

pub use self::cache::{SlotCache, SlotPlace};
use super::heap::{Header, Kind};
use super::pages;
use super::value::handle;
use super::{NIL, Trace, Tracer, Value};
use crate::symbol::Sym;

// In the header's state, the second byte is the number of slots and the upper half is the shape.
const CAPACITY_SHIFT: u32 = 8;
const SHAPE_SHIFT: u32 = 16;
const MAX_INLINE_SLOTS: usize = 48;
const HOLDER_SLOTS: usize = 2;
const MAX_SLOTS: usize = u8::MAX as usize;
/// The shape of an object whose variables are in the side table.
const SHAPELESS: u16 = u16::MAX;
const EMPTY: u64 = Value::marker(0).into_bits();

handle!(
    /// An object with no native contents.
    Instance, Instance, "Object"
);

#[repr(C)]
struct InstanceCell {
    header: Header,
    /// Points at `inline` until the object outgrows it. From then on `inline` holds how many slots it had room for.
    slots: Cell<*mut u64>,
    inline: [u64; 0],
}

#[derive(Default)]
struct Shape {
    names: Vec<Sym>,
    next: HashMap<Sym, u16, FixedState>,
}

thread_local! {
    static SHAPES: ManuallyDrop<RefCell<Vec<Shape>>> = ManuallyDrop::new(RefCell::new(vec![Shape::default()]));
}

pub(super) fn forget_shapes() {
    SHAPES.with(|shapes| shapes.take());
}

/// The shape that adding `name` to `shape` gives, unless there are too many shapes or slots.
fn next_shape(shape: u16, name: Sym) -> Option<u16> {
    SHAPES.with(|shapes| {
        let mut shapes = shapes.borrow_mut();
        let (new, current) = (shapes.len() as u16, &mut shapes[shape as usize]);
        if let Some(&known) = current.next.get(&name) {
            return Some(known);
        }
        if new == SHAPELESS || current.names.len() == MAX_SLOTS {
            return None;
        }
        current.next.insert(name, new);
        let names = [&current.names[..], &[name]].concat();
        shapes.push(Shape { names, next: HashMap::default() });
        Some(new)
    })
}

impl InstanceCell {
    #[inline]
    fn capacity(&self) -> usize {
        (self.header.state.get() >> CAPACITY_SHIFT) as u8 as usize
    }

    fn shape(&self) -> u16 {
        (self.header.state.get() >> SHAPE_SHIFT) as u16
    }

    fn set_layout(&self, shape: u16, capacity: usize) {
        let flags = self.header.state.get() & 0xff;
        self.header.state.set(flags | (capacity as u32) << CAPACITY_SHIFT | u32::from(shape) << SHAPE_SHIFT);
    }

    #[inline]
    fn slots(&self) -> &[Cell<u64>] {
        // SAFETY: there are always `capacity` initialised slots, and the slice is not held while the object grows.
        unsafe { std::slice::from_raw_parts(self.slots.get().cast(), self.capacity()) }
    }

    fn with_names<R>(&self, read: impl FnOnce(&[Sym]) -> R) -> R {
        SHAPES.with(|shapes| read(&shapes.borrow()[self.shape() as usize].names))
    }

    fn slot_of(&self, name: Sym) -> Option<usize> {
        self.with_names(|names| names.iter().position(|&known| known == name))
    }
}

impl Instance {
    /// An object of `class` with room for `slots` variables. `Module::new_instance` is the typed way in.
    ///
    /// # Safety
    ///
    /// `class` must be a class other than Array, or nil if the object never leaves this module.
    #[inline(always)]
    pub unsafe fn new(class: &Value, slots: usize) -> Instance {
        let capacity = slots.clamp(1, MAX_INLINE_SLOTS);
        let cell = pages::allocate(size_of::<InstanceCell>() + capacity * 8).cast::<InstanceCell>();
        // SAFETY: the cell has room for the slots, all of which are initialised here.
        unsafe {
            let inline = cell.add(1).cast::<u64>();
            let header = Header::new(Kind::Instance, (capacity as u32) << CAPACITY_SHIFT, class);
            cell.write(InstanceCell { header, slots: Cell::new(inline), inline: [] });
            for index in 0..capacity {
                inline.add(index).write_volatile(EMPTY);
            }
            Instance(Value::from_bits(cell as u64))
        }
    }

    #[inline]
    fn cell(&self) -> &InstanceCell {
        // SAFETY: this handle keeps a cell of this kind alive.
        unsafe { &*(self.bits() as *const InstanceCell) }
    }

    /// How many slots are in use.
    pub fn slot_count(&self) -> usize {
        self.cell().slots().iter().take_while(|slot| slot.get() != EMPTY).count()
    }

    fn grow(&self) {
        let cell = self.cell();
        let (old, old_capacity) = (cell.slots.get(), cell.capacity());
        let mut slots: Vec<u64> = cell.slots().iter().map(Cell::get).collect();
        slots.resize((old_capacity * 2).clamp(4, MAX_SLOTS), EMPTY);
        cell.set_layout(cell.shape(), slots.len());
        cell.slots.set(Box::into_raw(slots.into_boxed_slice()).cast());
        // SAFETY: the values have moved. The old slots are either inline, and at least one, or a box of that length.
        unsafe {
            if old as u64 == self.bits() + size_of::<InstanceCell>() as u64 {
                old.write(old_capacity as u64);
            } else {
                drop(Box::from_raw(std::ptr::slice_from_raw_parts_mut(old, old_capacity)));
            }
        }
    }

    /// The slot for `name`, which is added if need be. There is none when shapes have run out.
    fn slot_for(&self, name: Sym) -> Option<usize> {
        let cell = self.cell();
        cell.slot_of(name).or_else(|| {
            let (index, shape) = (cell.with_names(<[Sym]>::len), next_shape(cell.shape(), name)?);
            if index == cell.capacity() {
                self.grow();
            }
            cell.set_layout(shape, cell.capacity());
            Some(index)
        })
    }

    /// Empties the slots, and gives the object `shape`.
    fn take_variables(&self, shape: u16) -> Vec<(Sym, Value)> {
        let variables = self.ivars();
        let cell = self.cell();
        cell.set_layout(shape, cell.capacity());
        // SAFETY: each slot owned its value.
        cell.slots().iter().for_each(|slot| drop(unsafe { Value::from_bits(slot.replace(EMPTY)) }));
        variables
    }
}

impl Value {
    fn shaped(&self) -> Option<&Instance> {
        self.cast::<Instance>().or_else(|| self.holder()).filter(|instance| instance.cell().shape() != SHAPELESS)
    }

    #[inline]
    fn holder(&self) -> Option<&Instance> {
        self.header()?.variable_holder()?.get()
    }

    pub fn ivar(&self, name: Sym) -> Option<Value> {
        match self.shaped().map(Instance::cell) {
            // SAFETY: a named slot holds a live value.
            Some(cell) => cell.slot_of(name).map(|index| unsafe { Value::clone_bits(cell.slots()[index].get()) }),
            None if self.has_side_data() => self.with_side_variables(|variables| variables.get(&name).cloned()),
            None => None,
        }
    }

    /// Sets a variable of a heap object, whether or not it is frozen.
    pub fn set_ivar(&self, name: Sym, value: impl Into<Value>) {
        self.store_ivar(name, value.into());
    }

    fn store_ivar(&self, name: Sym, value: Value) {
        if let Some(holder) = self.header().and_then(Header::variable_holder) {
            // SAFETY: a holder never leaves this module.
            holder.get_or_init(|| unsafe { Instance::new(&NIL, HOLDER_SLOTS) });
        }
        if let Some(instance) = self.shaped() {
            if let Some(index) = instance.slot_for(name) {
                // SAFETY: the slot owned its former value.
                return drop(unsafe { Value::from_bits(instance.cell().slots()[index].replace(value.into_bits())) });
            }
            let variables = instance.take_variables(SHAPELESS);
            self.with_side_variables(|table| table.extend(variables));
        }
        if self.is_heap() {
            drop(self.with_side_variables(|variables| variables.insert(name, value)));
        }
    }

    pub fn remove_ivar(&self, name: Sym) -> Option<Value> {
        let removed = self.ivar(name)?;
        if let Some(instance) = self.shaped() {
            let kept = instance.take_variables(0).into_iter().filter(|&(other, _)| other != name);
            kept.for_each(|(name, value)| self.store_ivar(name, value));
        } else {
            drop(self.with_side_variables(|variables| variables.shift_remove(&name)));
        }
        Some(removed)
    }

    /// Every variable in the order that they were first set, hidden ones included.
    pub fn ivars(&self) -> Vec<(Sym, Value)> {
        match self.shaped().map(Instance::cell) {
            Some(cell) => cell.with_names(|names| {
                // SAFETY: a named slot holds a live value.
                let values = cell.slots().iter().map(|slot| unsafe { Value::clone_bits(slot.get()) });
                names.iter().copied().zip(values).collect()
            }),
            None if self.has_side_data() => {
                self.with_side_variables(|table| table.iter().map(|(&name, value)| (name, value.clone())).collect())
            }
            None => Vec::new(),
        }
    }

    /// The variables that Ruby code can see.
    pub fn visible_ivars(&self) -> Vec<(Sym, Value)> {
        let is_visible = |name: Sym| name.bytes().starts_with(b"@") && !name.bytes().starts_with(b"@@");
        self.ivars().into_iter().filter(|&(name, _)| is_visible(name)).collect()
    }
}

/// # Safety
///
/// The cell must be a live plain object, which must never be used again.
#[inline(always)]
pub(super) unsafe fn drop_cell(cell: *mut Header) -> usize {
    // SAFETY: the slots own their values, and slots that are not inline are a box of `capacity` words.
    unsafe {
        let cell = cell.cast::<InstanceCell>();
        let (slots, mut capacity, inline) = ((*cell).slots.get(), (*cell).capacity(), cell.add(1).cast::<u64>());
        (0..capacity).for_each(|index| drop(Value::from_bits(*slots.add(index))));
        if slots != inline {
            drop(Box::from_raw(std::ptr::slice_from_raw_parts_mut(slots, capacity)));
            capacity = *inline as usize;
        }
        size_of::<InstanceCell>() + capacity * 8
    }
}

/// # Safety
///
/// The cell must be a live plain object.
pub(super) unsafe fn trace_cell(cell: *mut Header, tracer: &mut Tracer) {
    // SAFETY: every slot holds a value or the empty marker.
    unsafe {
        let cell = &*cell.cast::<InstanceCell>();
        std::slice::from_raw_parts(cell.slots.get().cast::<Value>(), cell.capacity()).trace(tracer);
    }
}
