//! The memory that cells are cut from.
//!
//! Cells of one size share pages, so allocation is a pop from a free list, and the cycle collector can find every object
//! by walking the pages.

use std::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::mem::ManuallyDrop;
use std::ptr::null_mut;

use super::collector;
use super::heap::{Header, Kind};

pub const MAX_CELL_SIZE: usize = 512;
const SIZE_STEP: usize = 8;
/// Pages start small, so that a short script touches little memory.
const SMALL_PAGE: usize = 4 << 10;
const LARGE_PAGE: usize = 64 << 10;
const SMALL_PAGE_COUNT: usize = 64;
/// Whether each cell is a page of its own, which is freed with it.
const IS_UNPOOLED: bool = cfg!(feature = "system-allocator");

struct Page {
    start: *mut u8,
    length: usize,
    cell_size: usize,
}

impl Page {
    fn cells(&self) -> impl DoubleEndedIterator<Item = *mut Header> {
        (0..self.length / self.cell_size).map(|index| self.start.wrapping_add(index * self.cell_size).cast())
    }
}

impl Drop for Page {
    fn drop(&mut self) {
        // SAFETY: the page was allocated with this layout.
        unsafe { dealloc(self.start, layout(self.length)) }
    }
}

/// The pages of a heap, by address. Those of one that has been shut down must outlive its thread.
pub struct Pages(BTreeMap<usize, Page>);

// SAFETY: pages leave their thread only once they hold no objects, and are then only freed.
unsafe impl Send for Pages {}

thread_local! {
    // Neither has a destructor, so values in other thread-locals can be dropped in any order.
    static FREE: [Cell<*mut Header>; MAX_CELL_SIZE / SIZE_STEP + 1] = const { [const { Cell::new(null_mut()) }; _] };
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
    static PAGES: ManuallyDrop<RefCell<Pages>> = const { ManuallyDrop::new(RefCell::new(Pages(BTreeMap::new()))) };
}

fn layout(length: usize) -> Layout {
    Layout::array::<u64>(length / 8).expect("a page is small")
}

#[inline(always)]
fn free_list(size: usize) -> &'static Cell<*mut Header> {
    debug_assert!(size <= MAX_CELL_SIZE && size.is_multiple_of(SIZE_STEP));
    // SAFETY: every cell's size has a list. The lists are never dropped, and a `Cell` cannot leave its thread.
    FREE.with(|lists| unsafe { &*lists.as_ptr().add(size / SIZE_STEP) })
}

/// An uninitialised cell of `size` bytes, a whole number of words, which the caller must fill in before any other use of the heap.
#[inline(always)]
pub(super) fn allocate(size: usize) -> *mut Header {
    ALLOCATIONS.set(ALLOCATIONS.get() + 1);
    let list = free_list(size);
    let cell = if list.get().is_null() { add_page(size) } else { list.get() };
    // SAFETY: a free cell holds the address of the next one.
    list.set(unsafe { (*cell).class.get() } as *mut Header);
    cell
}

/// Adds a page of free cells, and returns the first.
#[cold]
#[inline(never)]
fn add_page(cell_size: usize) -> *mut Header {
    let length = match PAGES.with(|pages| pages.borrow().0.len()) {
        _ if IS_UNPOOLED => cell_size,
        ..SMALL_PAGE_COUNT => SMALL_PAGE,
        _ => LARGE_PAGE,
    };
    // SAFETY: the layout is not empty, and each cell that is written lies inside the allocation.
    unsafe {
        let start = alloc(layout(length));
        if start.is_null() {
            handle_alloc_error(layout(length));
        }
        let mut next = null_mut::<Header>();
        for index in (0..length / cell_size).rev() {
            let cell = start.add(index * cell_size).cast::<Header>();
            cell.write(Header { count: Cell::new(0), state: Cell::new(0), class: Cell::new(next as u64) });
            next = cell;
        }
        PAGES.with(|pages| pages.borrow_mut().0.insert(start as usize, Page { start, length, cell_size }));
        collector::note_page(length);
        next
    }
}

/// Puts an emptied cell back on its free list.
///
/// # Safety
///
/// `size` must be the size that the cell was allocated with, and nothing may refer to the cell.
#[inline(always)]
pub(super) unsafe fn recycle(cell: *mut Header, size: usize) {
    if IS_UNPOOLED {
        return drop(PAGES.with(|pages| pages.borrow_mut().0.remove(&(cell as usize))));
    }
    // SAFETY: the cell is ours to overwrite.
    unsafe {
        (*cell).state.set(Kind::Free as u32);
        (*cell).class.set(free_list(size).replace(cell) as u64);
    }
}

/// Calls `visit` with each cell that holds an object, and its size. `visit` must not allocate or free cells.
pub(super) fn each_cell(mut visit: impl FnMut(*mut Header, usize)) {
    PAGES.with(|pages| {
        for page in pages.borrow().0.values() {
            for cell in page.cells() {
                // SAFETY: the cell is inside the page, and every cell has a header.
                if unsafe { !(*cell).is_kind(Kind::Free) } {
                    visit(cell, page.cell_size);
                }
            }
        }
    });
}

/// The size of the cell at this address.
pub(super) fn size_at(address: usize) -> Option<usize> {
    PAGES.with(|pages| pages.borrow().0.range(..=address).next_back().map(|(_, page)| page.cell_size))
}

/// How many cells there are and have been.
pub struct Census {
    pub live: u64,
    pub free: u64,
    pub ever_allocated: u64,
}

pub fn census() -> Census {
    let mut live = 0;
    each_cell(|_, _| live += 1);
    let all: usize = PAGES.with(|pages| pages.borrow().0.values().map(|page| page.length / page.cell_size).sum());
    Census { live, free: all as u64 - live, ever_allocated: ALLOCATIONS.get() }
}

/// Frees the pages that hold no objects, and puts the other free cells in order of address. Returns their total size.
pub(super) fn tidy() -> usize {
    FREE.with(|lists| lists.iter().for_each(|list| list.set(null_mut())));
    let mut free_bytes = 0;
    let relist = |_: &usize, page: &mut Page| {
        let (list, cell_count) = (free_list(page.cell_size), page.length / page.cell_size);
        let (mut first, mut free_count) = (list.get(), 0);
        // SAFETY: every cell has a header, and that of a free one is ours to write.
        for cell in page.cells().rev().filter(|&cell| unsafe { (*cell).is_kind(Kind::Free) }) {
            unsafe { (*cell).class.set(first as u64) };
            (first, free_count) = (cell, free_count + 1);
        }
        if free_count < cell_count {
            list.set(first);
            free_bytes += free_count * page.cell_size;
        }
        free_count < cell_count
    };
    PAGES.with(|pages| pages.borrow_mut().0.retain(relist));
    free_bytes
}

pub(super) fn take_all() -> Pages {
    PAGES.with(|pages| pages.replace(Pages(BTreeMap::new())))
}
