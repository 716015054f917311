//! The cells that objects live in.
//!
//! A cell is freed the moment its count reaches zero. Cells of one size share pages, so allocation is a pop from a
//! free list, and the cycle collector can find every object by walking the pages.

use std::alloc::{Layout, alloc, handle_alloc_error};
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ptr::null_mut;

use super::{Tracer, Value, array, collector, gc, instance, side_table, string, symbol};

pub const MAX_CELL_SIZE: usize = 512;
const SIZE_STEP: usize = 8;
/// Pages start small, so that a short script touches little memory.
const SMALL_PAGE: usize = 4 << 10;
const LARGE_PAGE: usize = 64 << 10;
const SMALL_PAGE_COUNT: usize = 64;
/// Freeing recurses this deep, and queues whatever lies deeper.
const MAX_RELEASE_DEPTH: u32 = 32;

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

/// The start of every cell.
#[repr(C)]
pub struct Header {
    pub(super) count: Cell<u32>,
    /// The kind and flags in the low byte. The other three bytes belong to the kind.
    pub(super) state: Cell<u32>,
    /// The class, singleton class included; nil in the interpreter's own objects. In a free cell, the next free one.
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

struct Page {
    start: *mut u8,
    length: usize,
    cell_size: usize,
}

struct Heap {
    free: [Cell<*mut Header>; MAX_CELL_SIZE / SIZE_STEP + 1],
    release_depth: Cell<u32>,
    has_deferred: Cell<bool>,
    deferred: ManuallyDrop<RefCell<Vec<*mut Header>>>,
    pages: ManuallyDrop<RefCell<Vec<Page>>>,
}

thread_local! {
    // The heap has no destructor, so values in other thread-locals can be dropped in any order.
    static HEAP: Heap = const {
        Heap {
            free: [const { Cell::new(null_mut()) }; _],
            release_depth: Cell::new(0),
            has_deferred: Cell::new(false),
            deferred: ManuallyDrop::new(RefCell::new(Vec::new())),
            pages: ManuallyDrop::new(RefCell::new(Vec::new())),
        }
    };
}

#[inline(always)]
fn heap() -> &'static Heap {
    // SAFETY: the heap is never dropped, and the reference cannot leave its thread because `Heap` is not `Sync`.
    HEAP.with(|heap| unsafe { &*(heap as *const Heap) })
}

/// An uninitialised cell of `size` bytes, which the caller must fill in before any other use of the heap.
#[inline(always)]
pub(super) fn allocate(size: usize) -> *mut Header {
    let list = &heap().free[size.div_ceil(SIZE_STEP)];
    let cell = if list.get().is_null() { add_page(size.next_multiple_of(SIZE_STEP)) } else { list.get() };
    // SAFETY: a free cell holds the address of the next one.
    list.set(unsafe { (*cell).class.get() } as *mut Header);
    cell
}

/// Adds a page of free cells, and returns the first.
#[cold]
#[inline(never)]
fn add_page(cell_size: usize) -> *mut Header {
    let mut pages = heap().pages.borrow_mut();
    let length = if pages.len() < SMALL_PAGE_COUNT { SMALL_PAGE } else { LARGE_PAGE };
    let layout = page_layout(length);
    // SAFETY: the layout is not empty, and each cell that is written lies inside the allocation.
    unsafe {
        let start = alloc(layout);
        if start.is_null() {
            handle_alloc_error(layout);
        }
        let mut next = null_mut::<Header>();
        for index in (0..length / cell_size).rev() {
            let cell = start.add(index * cell_size).cast::<Header>();
            cell.write(Header { count: Cell::new(0), state: Cell::new(0), class: Cell::new(next as u64) });
            next = cell;
        }
        pages.push(Page { start, length, cell_size });
        collector::note_page(length);
        next
    }
}

/// Frees an object whose count has reached zero.
///
/// # Safety
///
/// Nothing may refer to the object any more.
#[inline(never)]
pub(super) unsafe fn release(cell: *mut Header) {
    let heap = heap();
    let depth = heap.release_depth.get();
    if depth == MAX_RELEASE_DEPTH {
        return defer(cell);
    }
    heap.release_depth.set(depth + 1);
    // SAFETY: the caller vouches that the cell is unreferenced.
    unsafe { recycle(cell, drop_contents(cell)) };
    if depth == 0 && heap.has_deferred.get() {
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

/// Puts an emptied cell back on its free list.
///
/// # Safety
///
/// `size` must be what [`drop_contents`] returned for the cell.
#[inline(always)]
pub(super) unsafe fn recycle(cell: *mut Header, size: usize) {
    // SAFETY: every cell's size has a list, and the cell is ours to overwrite.
    unsafe {
        let list = heap().free.get_unchecked(size.div_ceil(SIZE_STEP));
        (*cell).state.set(Kind::Free as u32);
        (*cell).class.set(list.replace(cell) as u64);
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

/// Calls `visit` with each cell that holds an object, and its size. `visit` must not allocate cells.
pub(super) fn each_cell(mut visit: impl FnMut(*mut Header, usize)) {
    for page in heap().pages.borrow().iter() {
        for index in 0..page.length / page.cell_size {
            // SAFETY: the cell is inside the page, and every cell has a header.
            let (cell, is_free) = unsafe {
                let cell = page.start.add(index * page.cell_size).cast::<Header>();
                (cell, (*cell).is_kind(Kind::Free))
            };
            if !is_free {
                visit(cell, page.cell_size);
            }
        }
    }
}

/// The memory of a heap that has been shut down. Drop it only once the heap's thread has ended.
pub struct Pages(Vec<Page>);

// SAFETY: the pages hold no objects any more, and are only freed.
unsafe impl Send for Pages {}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: each page was allocated with this layout.
        self.0.iter().for_each(|page| unsafe { std::alloc::dealloc(page.start, page_layout(page.length)) });
    }
}

fn page_layout(length: usize) -> Layout {
    Layout::array::<u64>(length / 8).expect("a page is small")
}

/// Empties every object, as the last act of an interpreter's thread. The values that are left in thread-locals can
/// still be dropped, since the cells stay allocated and their counts are made too high ever to reach zero.
pub fn shut_down() -> Pages {
    let mut cells = Vec::new();
    each_cell(|cell, _| cells.push(cell));
    // SAFETY: no Ruby code runs on this thread again, so no object is used again.
    unsafe {
        cells.iter().for_each(|&cell| (*cell).count.set(collector::DOOMED));
        cells.iter().for_each(|&cell| _ = drop_contents(cell));
    }
    side_table::shut_down();
    symbol::shut_down();
    instance::forget_shapes();
    heap().deferred.take();
    Pages(heap().pages.take())
}

/// Every object on the heap that Ruby code may see.
pub fn all_objects() -> Vec<Value> {
    let mut objects = Vec::new();
    each_cell(|cell, _| {
        // SAFETY: the cell holds a live object.
        let value = unsafe { Value::clone_bits(cell as u64) };
        if value.header().is_some_and(|header| header.class_bits() & 7 == 0) {
            objects.push(value);
        }
    });
    objects
}
