//! The command's memory allocator. A program that embeds the library keeps its own.
//!
//! Scripts take and drop small buffers at a great rate. Rust says how large a block is when it frees it, so a free list
//! for each size needs no header and no lock. Larger blocks are the system's. Running out of memory ends the process as
//! it ends Ruby's, and not by an abort. It counts the bytes in use, which is how the cycle collector knows when to run.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null_mut;

const SIZE_STEP: usize = 16;
const LARGEST_POOLED: usize = 256;
const CHUNK: usize = 32 << 10;
/// A huge page may be 2 MiB more than a block needs, which is little beside this.
const SMALLEST_ON_HUGE_PAGES: usize = 8 << 20;

/// The allocator of the `rbsub` command.
pub struct Allocator;

/// A block may be freed to another thread's pool than it came from, since chunks are never given back.
struct Pool {
    /// A free block holds the address of the next one.
    free: [Cell<*mut u8>; LARGEST_POOLED / SIZE_STEP],
    /// The part of the newest chunk that has not been used yet.
    unused: Cell<(*mut u8, usize)>,
    /// The bytes that this thread has allocated, less those that it has freed.
    in_use: Cell<isize>,
    /// The figure at which `on_alarm` is called.
    alarm: Cell<isize>,
    on_alarm: Cell<fn()>,
}

thread_local! {
    static POOL: Pool = const {
        Pool {
            free: [const { Cell::new(null_mut()) }; _],
            unused: Cell::new((null_mut(), 0)),
            in_use: Cell::new(0),
            alarm: Cell::new(isize::MAX),
            on_alarm: Cell::new(|| {}),
        }
    };
}

/// The bytes that this thread is using. It is zero in a program that has another allocator.
pub fn bytes_in_use() -> usize {
    POOL.with(|pool| pool.in_use.get().max(0) as usize)
}

/// Has `action` called once, when more memory is taken from the system and `bytes` are in use. It must not allocate.
pub fn set_alarm(bytes: usize, action: fn()) {
    POOL.with(|pool| {
        pool.alarm.set(bytes.try_into().unwrap_or(isize::MAX));
        pool.on_alarm.set(action);
    });
}

#[inline(always)]
fn count(change: isize) {
    POOL.with(|pool| pool.in_use.set(pool.in_use.get().wrapping_add(change)));
}

#[inline]
fn check_alarm() {
    POOL.with(|pool| {
        if pool.in_use.get() >= pool.alarm.get() {
            pool.alarm.set(isize::MAX);
            pool.on_alarm.get()();
        }
    });
}

/// Which free list has blocks of this layout, if any does.
#[inline(always)]
fn size_class(layout: Layout) -> Option<usize> {
    let class = layout.size().wrapping_sub(1) / SIZE_STEP;
    let is_pooled = class < LARGEST_POOLED / SIZE_STEP && layout.align() <= SIZE_STEP;
    (is_pooled && !cfg!(feature = "system-allocator")).then_some(class)
}

impl Pool {
    #[inline(always)]
    fn take(&self, class: usize) -> *mut u8 {
        let block = self.free[class].get();
        if block.is_null() {
            return self.carve((class + 1) * SIZE_STEP);
        }
        // SAFETY: the block is free, so it holds an address.
        self.free[class].set(unsafe { block.cast::<*mut u8>().read() });
        block
    }

    #[inline(never)]
    fn carve(&self, size: usize) -> *mut u8 {
        let (start, length) = match self.unused.get() {
            (start, length) if length >= size => (start, length),
            // SAFETY: the size is not zero, and the alignment is a power of two.
            _ => (checked(unsafe { System.alloc(Layout::from_size_align_unchecked(CHUNK, SIZE_STEP)) }), CHUNK),
        };
        self.unused.set((start.wrapping_add(size), length - size));
        start
    }
}

#[inline]
fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        super::emergency::exit("rbsub: failed to allocate memory (NoMemoryError)\n", 1)
    } else {
        check_alarm();
        block
    }
}

/// Checks a block from the system. A large one asks for huge pages, which spare it most page faults and TLB misses.
#[inline]
fn prepared(block: *mut u8, size: usize) -> *mut u8 {
    let block = checked(block);
    if size >= SMALLEST_ON_HUGE_PAGES {
        super::platform::ask_for_huge_pages(block, size);
    }
    block
}

/// It is apart so that the rest of an allocation is small enough to inline.
///
/// # Safety
///
/// The size must not be zero.
#[inline(never)]
unsafe fn allocate_unpooled(layout: Layout) -> *mut u8 {
    // SAFETY: the caller vouches for the size.
    prepared(unsafe { System.alloc(layout) }, layout.size())
}

// SAFETY: a layout alone decides whether its block is a pool's or the system's, so each goes back where it came from.
// A pooled block is at least as large and as aligned as its layout, and is on a free list only while it is not in use.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        match size_class(layout) {
            Some(class) => POOL.with(|pool| pool.take(class)),
            None => unsafe { allocate_unpooled(layout) },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        match size_class(layout) {
            Some(class) => POOL.with(|pool| unsafe { block.cast::<*mut u8>().write(pool.free[class].replace(block)) }),
            None => unsafe { System.dealloc(block, layout) },
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if size_class(layout).is_none() {
            count(layout.size() as isize);
            return prepared(unsafe { System.alloc_zeroed(layout) }, layout.size());
        }
        unsafe {
            let block = self.alloc(layout);
            block.write_bytes(0, layout.size());
            block
        }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let wanted = unsafe { Layout::from_size_align_unchecked(size, layout.align()) };
        match (size_class(layout), size_class(wanted)) {
            (old, new) if old == new => {
                count(size as isize - layout.size() as isize);
                if old.is_some() { block } else { prepared(unsafe { System.realloc(block, layout, size) }, size) }
            }
            _ => unsafe {
                let moved = checked(self.alloc(wanted));
                moved.copy_from_nonoverlapping(block, layout.size().min(size));
                self.dealloc(block, layout);
                moved
            },
        }
    }
}
