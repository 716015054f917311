//! How nodes reach local variables, without checking that they exist.
//!
//! That is sound inside this layer, and this trait does not leave it. The resolver hands out only the slots and depths
//! that the code has. It then [seals](crate::runtime::code::Sealed) the tree, which from then on is only given frames of
//! that code. A loan is only taken by a [peek](crate::runtime::code::Node::peek), or is used at once.

use crate::object::Lent;
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;

pub(super) trait Slots {
    /// The frame that is `depth` blocks further out, which must be at least one.
    fn outer(&self, depth: u32) -> &Frame;

    fn peek_local(&self, slot: u32) -> Lent;

    fn set_local(&self, slot: u32, value: Value);

    fn replace_local(&self, slot: u32, value: Value) -> Value;

    /// Assigns a local during a peek, if the frame is one that the peek made and will throw away.
    fn set_peeked_local(&self, slot: u32, value: Lent) -> Option<()>;

    #[inline(always)]
    fn local(&self, slot: u32) -> Value {
        self.peek_local(slot).keep()
    }
}

impl Slots for Frame {
    #[inline(always)]
    fn outer(&self, depth: u32) -> &Frame {
        // SAFETY: here and below, see the top of the file.
        unsafe { self.outer_unchecked(depth) }
    }

    #[inline(always)]
    fn peek_local(&self, slot: u32) -> Lent {
        // SAFETY: as above.
        unsafe { self.peek_local_unchecked(slot) }
    }

    #[inline(always)]
    fn set_local(&self, slot: u32, value: Value) {
        // SAFETY: as above.
        unsafe { self.set_local_unchecked(slot, value) }
    }

    #[inline(always)]
    fn replace_local(&self, slot: u32, value: Value) -> Value {
        // SAFETY: as above.
        unsafe { self.replace_local_unchecked(slot, value) }
    }

    #[inline(always)]
    fn set_peeked_local(&self, slot: u32, value: Lent) -> Option<()> {
        // SAFETY: as above.
        unsafe { self.set_peeked_local_unchecked(slot, value) }
    }
}
