//! The memory of native stacks. It is address space, and only the part that a stack has reached is ever resident.

use std::cell::Cell;
use std::io::{Error, Result};
use std::mem::ManuallyDrop;
use std::ptr::null_mut;

use corosensei::stack::StackPointer;
use corosensei::stack::valgrind::ValgrindStackRegistration;

use super::checked;

/// The inaccessible part at the bottom, which is a whole number of pages on every system.
const GUARD: usize = 64 << 10;

thread_local! {
    static MAPPED: Cell<usize> = const { Cell::new(0) };
}

pub struct StackMemory {
    bottom: StackPointer,
    size: usize,
    registration: ManuallyDrop<ValgrindStackRegistration>,
}

impl StackMemory {
    /// Maps at least `size` bytes, the guard included.
    pub fn new(size: usize) -> Result<StackMemory> {
        let size = size.next_multiple_of(GUARD);
        let (access, flags) = (
            libc::PROT_READ | libc::PROT_WRITE,
            libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | super::platform::STACK_MAPPING,
        );
        // SAFETY: a new anonymous mapping replaces nothing.
        let address = unsafe { libc::mmap(null_mut(), size, access, flags, -1, 0) };
        let bottom = StackPointer::new(address as usize).filter(|_| address != libc::MAP_FAILED);
        let bottom = bottom.ok_or_else(Error::last_os_error)?;
        let registration = ManuallyDrop::new(ValgrindStackRegistration::new(address.cast(), size));
        let memory = StackMemory { bottom, size, registration };
        MAPPED.set(MAPPED.get() + size);
        // SAFETY: the guard is part of the new mapping.
        checked(unsafe { libc::mprotect(address, GUARD, libc::PROT_NONE) }).map(|_| memory)
    }

    /// The lowest address that can be used.
    pub fn floor(&self) -> usize {
        self.bottom.get() + GUARD
    }

    pub fn size(&self) -> usize {
        self.size
    }
}

/// The limit on the process's address space, which is huge if there is none.
pub fn address_space() -> usize {
    let mut limits = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
    // SAFETY: the call only fills in the structure.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &raw mut limits) };
    limits.rlim_cur as usize
}

/// Whether stacks already take a good part of that.
pub fn is_room_scarce() -> bool {
    const SHARE: usize = 16;
    MAPPED.get() > address_space() / SHARE
}

impl Drop for StackMemory {
    fn drop(&mut self) {
        MAPPED.set(MAPPED.get() - self.size);
        // SAFETY: nothing runs on the stack any more, and the registration is not used again.
        unsafe {
            ManuallyDrop::drop(&mut self.registration);
            libc::munmap(self.bottom.get() as *mut libc::c_void, self.size);
        }
    }
}

// SAFETY: the memory is this value's own, is aligned to pages, and has a guard at the bottom.
unsafe impl corosensei::stack::Stack for StackMemory {
    fn base(&self) -> StackPointer {
        self.bottom.saturating_add(self.size)
    }

    fn limit(&self) -> StackPointer {
        self.bottom
    }
}
