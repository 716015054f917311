//! How much memory the process is using, and how much more it can have.

use std::alloc::{GlobalAlloc, Layout, System};

use super::platform;

/// Whether a block of this size could be allocated now.
pub fn is_available(bytes: usize) -> bool {
    // SAFETY: the layout is not empty, and the block is given back at once.
    Layout::array::<u8>(bytes.max(1)).is_ok_and(|layout| unsafe {
        let block = std::hint::black_box(System.alloc(layout));
        (!block.is_null()).then(|| System.dealloc(block, layout)).is_some()
    })
}

/// The resident size in bytes. Where the system does not say, it is the most that has been resident.
pub fn resident_bytes() -> usize {
    platform::resident_bytes().unwrap_or_else(|| {
        // SAFETY: `getrusage` fills in a structure for which zeros are valid.
        let usage = unsafe {
            let mut usage = std::mem::zeroed::<libc::rusage>();
            libc::getrusage(libc::RUSAGE_SELF, &mut usage);
            usage
        };
        usage.ru_maxrss as usize * platform::PEAK_SIZE_UNIT
    })
}
