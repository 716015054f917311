//! Reading the chain of calls from a signal handler.

use super::{Frame, Link};
use crate::syntax::ast::Span;

/// The words of a [`Link`], copied at a moment when they may not mean anything.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct RawLink {
    pub method: usize,
    pub code: usize,
    offset: u32,
}

impl RawLink {
    pub const NONE: RawLink = RawLink { method: 0, code: 0, offset: 0 };

    /// Copies a link and the address of its caller's, if it lies in `readable`.
    ///
    /// # Safety
    /// That memory must be mapped.
    pub unsafe fn read(link: *const Link, readable: &std::ops::Range<usize>) -> Option<(RawLink, *const Link)> {
        if !link.is_aligned()
            || link.addr() < readable.start
            || link.addr().checked_add(size_of::<Frame>())? > readable.end
        {
            return None;
        }
        // SAFETY: a whole frame's worth of memory is there, and any bits are valid for these fields.
        unsafe {
            let Link { caller, method, code } = link.read_volatile();
            let site = (!code.is_null()).then(|| (&raw const (*link.cast::<Frame>()).site).read_volatile().get());
            Some((RawLink { method: method.addr(), code: code.addr(), offset: site.unwrap_or_default().start }, caller))
        }
    }

    pub fn site(self) -> Span {
        Span { start: self.offset, end: self.offset }
    }
}
