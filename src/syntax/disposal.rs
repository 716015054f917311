//! Frees syntax trees of any depth. A chain such as `a.b.c` is as deep as it is long, so freeing recurses a little and
//! queues the rest.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::{ManuallyDrop, replace};

use super::ast::{Kind, Node, Pattern, PatternKind};

const MAX_DEPTH: u32 = 32;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    // It is empty between uses, and has no destructor so that a tree can be freed while its thread ends.
    static QUEUE: ManuallyDrop<RefCell<Vec<Box<dyn Any>>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

fn dispose(part: impl Any) {
    let depth = DEPTH.get();
    if depth == MAX_DEPTH {
        return QUEUE.with(|queue| queue.borrow_mut().push(Box::new(part)));
    }
    DEPTH.set(depth + 1);
    drop(part);
    if depth == 0 {
        while let queued = QUEUE.with(|queue| queue.take())
            && !queued.is_empty()
        {
            drop(queued);
        }
    }
    DEPTH.set(depth);
}

impl Node {
    /// Moves the contents out, leaving `nil`.
    pub(super) fn take_kind(&mut self) -> Kind {
        replace(&mut self.kind, Kind::Nil)
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        dispose(self.take_kind());
    }
}

impl Drop for Pattern {
    fn drop(&mut self) {
        dispose(replace(&mut self.kind, PatternKind::Splat(None)));
    }
}
