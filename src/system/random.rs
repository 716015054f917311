//! Random bytes from the operating system. The sandbox allows them.

use std::io::Result;

pub fn fill(buffer: &mut [u8]) -> Result<()> {
    const MOST_AT_ONCE: usize = 256;
    // SAFETY: the pointer and the length describe one writable chunk.
    buffer.chunks_mut(MOST_AT_ONCE).try_for_each(|chunk| {
        super::checked(unsafe { libc::getentropy(chunk.as_mut_ptr().cast(), chunk.len()) }).map(drop)
    })
}
