//! The cells that objects live in.
//!
//! A cell is freed the moment its count reaches zero.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

use super::pages::{self, each_cell, recycle};
pub use super::pages::{Pages, census};
use super::{Handle, Tracer, Value, array, builtin, gc, instance, side_table, string, symbol};

/// Freeing recurses this deep, and queues whatever lies deeper.
const MAX_RELEASE_DEPTH: u32 = 32;
/// In place of a depth: see [`without_freeing`].
const HELD: u32 = u32::MAX;

/// The layout of a cell. From `Hash` on, each is a [`Gc`](super::Gc), and the kind only speeds up the type test.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Kind {
    Free,
    Instance,
    String,
    Array,
    Hash,
    Float,
    BigInteger,
    Range,
    Module,
    Proc,
    Symbol,
    Other,
}

pub(super) const KIND_MASK: u32 = 0x0f;
pub const FROZEN: u32 = 0x10;
pub(super) const HAS_SIDE_DATA: u32 = 0x20;
pub(super) const MARKED: u32 = 0x40;
/// On a string that a later Ruby will freeze, until it is first changed.
pub const CHILLED: u32 = 0x80;

/// The start of every cell.
#[repr(C)]
pub struct Header {
    pub(super) count: Cell<u32>,
    /// The kind and flags in the low byte. The other three bytes belong to the kind.
    pub(super) state: Cell<u32>,
    /// The class, singleton class included; nil in objects that never leave this layer. In a free cell, the next free one.
    pub(super) class: Cell<u64>,
}

impl Header {
    /// The header of a new cell, which takes a count on `class`.
    #[inline]
    pub(super) fn new(kind: Kind, extra: u32, class: &Value) -> Header {
        let class = Cell::new(class.clone().into_bits());
        Header { count: Cell::new(1), state: Cell::new(kind as u32 | extra), class }
    }

    #[inline]
    pub fn is_kind(&self, kind: Kind) -> bool {
        self.state.get() & KIND_MASK == kind as u32
    }

    #[inline]
    pub(super) fn has(&self, flag: u32) -> bool {
        self.state.get() & flag != 0
    }

    #[inline]
    pub(super) fn set(&self, flag: u32, on: bool) {
        self.state.set(if on { self.state.get() | flag } else { self.state.get() & !flag });
    }

    /// The word of the object's class.
    #[inline]
    pub fn class_bits(&self) -> u64 {
        self.class.get()
    }

    /// Changes the object's class.
    ///
    /// # Safety
    ///
    /// `class` must be a class, and must keep the former class alive, as a singleton class does its superclass.
    pub unsafe fn set_class(&self, class: Value) {
        // SAFETY: the header owned a count on the former class.
        drop(unsafe { Value::from_bits(self.class.replace(class.into_bits())) });
    }
}

struct Heap {
    release_depth: Cell<u32>,
    has_deferred: Cell<bool>,
    deferred: ManuallyDrop<RefCell<Vec<*mut Header>>>,
}

thread_local! {
    // The heap has no destructor, so values in other thread-locals can be dropped in any order.
    static HEAP: Heap = const {
        Heap {
            release_depth: Cell::new(0),
            has_deferred: Cell::new(false),
            deferred: ManuallyDrop::new(RefCell::new(Vec::new())),
        }
    };
}

#[inline(always)]
fn heap() -> &'static Heap {
    // SAFETY: the heap is never dropped, and the reference cannot leave its thread because `Heap` is not `Sync`.
    HEAP.with(|heap| unsafe { &*(heap as *const Heap) })
}

/// Takes a count on an object.
///
/// # Safety
///
/// The cell must hold an object.
#[inline(always)]
pub(super) unsafe fn retain(cell: *mut Header) {
    let count = cell.cast::<u32>();
    // SAFETY: the count is the first field of the cell.
    unsafe {
        *count = (*count).wrapping_add(1);
        if *count == 0 {
            count_overflowed();
        }
    }
}

/// Ends the process as running out of memory does. The references alone fill 32 GiB.
#[cold]
#[inline(never)]
extern "C" fn count_overflowed() -> ! {
    crate::system::emergency::exit("rbsub: too many references to one object (NoMemoryError)\n", 1)
}

/// Whether an object is being taken apart, so that the heap cannot be walked.
pub(super) fn is_freeing() -> bool {
    heap().release_depth.get() > 0
}

/// Runs `work`, and leaves any object that loses its last reference meanwhile to the cycle collector.
#[inline(always)]
pub fn without_freeing<T>(work: impl FnOnce() -> T) -> T {
    let depth = heap().release_depth.replace(HELD);
    let result = work();
    heap().release_depth.set(depth);
    result
}

/// Empties cells that may refer to each other. Each gets a count that is never released, so that none is freed twice.
///
/// # Safety
///
/// The cells must hold objects, which must never be used again.
pub(super) unsafe fn empty_all(cells: impl Iterator<Item = *mut Header> + Clone) {
    heap().release_depth.update(|depth| depth + 1);
    // SAFETY: the caller vouches for the cells.
    unsafe {
        cells.clone().for_each(|cell| retain(cell));
        cells.for_each(|cell| _ = drop_contents(cell));
    }
    release_deferred();
    heap().release_depth.update(|depth| depth - 1);
}

/// Frees an object whose count has reached zero.
///
/// # Safety
///
/// Nothing may refer to the object any more.
#[inline(never)]
pub(super) unsafe fn release(cell: *mut Header) {
    if heap().release_depth.get() == HELD {
        return;
    }
    // SAFETY: the caller vouches that the cell is unreferenced. Its header owns a count on the class.
    unsafe {
        // A short string, which is most of what is freed, owns nothing else.
        if (*cell).state.get() & (KIND_MASK | HAS_SIDE_DATA) == Kind::String as u32
            && let Some(size) = string::size_if_inline(cell)
        {
            match Value::from_bits((*cell).class.get()).drop_unless_last() {
                Ok(()) => return recycle(cell, size),
                Err(class) => std::mem::forget(class),
            }
        }
        release_with_contents(cell);
    }
}

/// # Safety
///
/// As for [`release`].
#[inline(never)]
unsafe fn release_with_contents(cell: *mut Header) {
    let heap = heap();
    let depth = heap.release_depth.get();
    if depth == MAX_RELEASE_DEPTH {
        return defer(cell);
    }
    heap.release_depth.set(depth + 1);
    // SAFETY: the caller vouches that the cell is unreferenced.
    unsafe { recycle(cell, drop_contents(cell)) };
    if heap.has_deferred.get() && depth == 0 {
        release_deferred();
    }
    heap.release_depth.set(depth);
}

#[cold]
fn defer(cell: *mut Header) {
    heap().has_deferred.set(true);
    heap().deferred.borrow_mut().push(cell);
}

#[cold]
fn release_deferred() {
    let next = || heap().deferred.borrow_mut().pop();
    while let Some(cell) = next() {
        // SAFETY: only unreferenced cells are deferred.
        unsafe { release(cell) };
    }
    heap().has_deferred.set(false);
}

/// Drops everything that an object owns, and returns the size of its cell.
///
/// # Safety
///
/// The cell must hold an object, which must never be used again.
#[inline(always)]
pub(super) unsafe fn drop_contents(cell: *mut Header) -> usize {
    // SAFETY: the kind says which layout the cell has, and the header owns a count on the class.
    unsafe {
        let header = &*cell;
        if header.has(HAS_SIDE_DATA) {
            side_table::forget(cell as u64);
        }
        let class = Value::from_bits(header.class.get());
        let size = if header.is_kind(Kind::Instance) {
            instance::drop_cell(cell)
        } else if header.is_kind(Kind::Array) {
            array::drop_cell(cell)
        } else if header.is_kind(Kind::String) {
            string::drop_cell(cell)
        } else {
            gc::drop_cell(cell)
        };
        drop(class);
        size
    }
}

/// Visits each value that an object holds a count on.
///
/// # Safety
///
/// The cell must hold a live object.
pub(super) unsafe fn trace_cell(cell: *mut Header, tracer: &mut Tracer) {
    // SAFETY: the kind says which layout the cell has, and the class is only borrowed.
    unsafe {
        let header = &*cell;
        tracer.visit(&ManuallyDrop::new(Value::from_bits(header.class.get())));
        if header.has(HAS_SIDE_DATA) {
            side_table::trace(cell as u64, tracer);
        }
        if header.is_kind(Kind::Instance) {
            instance::trace_cell(cell, tracer);
        } else if header.is_kind(Kind::Array) {
            array::trace_cell(cell, tracer);
        } else if !header.is_kind(Kind::String) {
            gc::trace_cell(cell, tracer);
        }
    }
}

/// Empties every object, as the last act of an interpreter's thread. The values that are left in thread-locals can
/// still be dropped, since the cells stay allocated and their counts never reach zero.
///
/// # Safety
///
/// From now on no value of this thread may be used, except to drop it.
pub unsafe fn shut_down() -> Pages {
    let mut cells = Vec::new();
    each_cell(|cell, _| cells.push(cell));
    // SAFETY: the caller vouches that no object is used again.
    unsafe { empty_all(cells.into_iter()) };
    side_table::shut_down();
    symbol::shut_down();
    instance::forget_shapes();
    heap().deferred.take();
    pages::take_all()
}

/// Every object on the heap but the interpreter's own. Native code may be using some in private.
pub fn all_objects() -> Vec<Value> {
    let internal = builtin::internal_class().bits();
    objects_where(|object, class| (class != internal).then_some(object))
}

/// The size of an object's cell, if it has one.
pub fn cell_size(object: &Value) -> Option<usize> {
    pages::size_at(object.is_heap().then(|| object.bits() as usize)?)
}

/// Every object of one type.
pub fn objects_of<T: Handle>() -> Vec<T> {
    objects_where(|object, _| object.downcast().ok())
}

/// What `choose` gives for each object that has a class, and the word of that class.
fn objects_where<T>(choose: impl Fn(Value, u64) -> Option<T>) -> Vec<T> {
    assert!(!is_freeing());
    let mut objects = Vec::new();
    each_cell(|cell, _| {
        // SAFETY: the cell holds a live object.
        let (object, class) = unsafe { (Value::clone_bits(cell as u64), (*cell).class_bits()) };
        if class & 7 == 0 {
            objects.extend(choose(object, class));
        }
    });
    objects
}
