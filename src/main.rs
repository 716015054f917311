//! The `rbsub` command.

use std::alloc::{GlobalAlloc, Layout, System};

/// The interpreter asks for a new block larger than this to learn whether it can, and raises NoMemoryError if not.
const LARGEST_UNCHECKED: usize = 16 << 20;

/// The system's allocator, except that running out of memory ends the process as it ends Ruby's, and not by an abort.
struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

#[cold]
fn out_of_memory() -> ! {
    const MESSAGE: &str = "rbsub: failed to allocate memory (NoMemoryError)\n";
    // SAFETY: the pointer and length are those of a constant. Neither call allocates.
    unsafe {
        libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
        libc::_exit(1)
    }
}

#[inline]
fn checked(block: *mut u8, may_fail: bool) -> *mut u8 {
    if block.is_null() && !may_fail { out_of_memory() } else { block }
}

// SAFETY: each method passes its arguments to the system's allocator, and returns its answer or does not return.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc(layout) }, layout.size() > LARGEST_UNCHECKED)
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc_zeroed(layout) }, false)
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(unsafe { System.realloc(block, layout, size) }, false)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

fn main() {
    rbsub::run_command_line()
}
