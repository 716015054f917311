//! A queue of bytes between a script and the system.

use crate::runtime::prelude::*;

pub const BUFFER_SIZE: usize = 32 << 10;

#[derive(Default)]
pub struct Buffer {
    bytes: Vec<u8>,
    start: usize,
}

impl Buffer {
    #[inline]
    pub fn unread(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    #[inline]
    pub fn skip(&mut self, count: usize) {
        self.start = (self.start + count).min(self.bytes.len());
    }

    /// Removes up to `count` bytes, as a string.
    #[inline]
    pub fn take(&mut self, count: usize, encoding: Encoding) -> Str {
        let count = count.min(self.unread().len());
        if self.start == 0 && count == self.bytes.len() && count > BUFFER_SIZE {
            return Str::from_vec(std::mem::take(&mut self.bytes), encoding);
        }
        self.start += count;
        Str::new(&self.bytes[self.start - count..self.start], encoding)
    }

    pub fn push_back(&mut self, bytes: &[u8]) {
        let start = self.start.saturating_sub(bytes.len());
        self.bytes.splice(start..self.start, bytes.iter().copied());
        self.start = start;
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.start == self.bytes.len()
    }

    /// The vector to add bytes to, without those that have been used.
    #[inline]
    pub fn tail(&mut self) -> &mut Vec<u8> {
        if self.start > 0 {
            self.bytes.drain(..std::mem::take(&mut self.start));
        }
        &mut self.bytes
    }
}
