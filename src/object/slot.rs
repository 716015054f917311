//! A place for a value that is never left borrowed.

use std::cell::Cell;

use super::{Trace, Tracer};

/// Like a `Cell`, but for contents that are cloned and traced. Unlike a `RefCell` it cannot be held across a call of
/// Ruby code, so it suits state that such code may come back to.
#[derive(Default)]
pub struct Slot<T>(Cell<T>);

impl<T: Default + Clone> Slot<T> {
    #[inline]
    pub fn new(contents: T) -> Slot<T> {
        Slot(Cell::new(contents))
    }

    #[inline]
    pub fn get(&self) -> T {
        let contents = self.0.take();
        self.0.set(contents.clone());
        contents
    }

    #[inline]
    pub fn set(&self, contents: T) {
        self.0.set(contents);
    }

    #[inline]
    pub fn replace(&self, contents: T) -> T {
        self.0.replace(contents)
    }

    #[inline]
    pub fn take(&self) -> T {
        self.0.take()
    }
}

impl<T: Default + Clone> Clone for Slot<T> {
    fn clone(&self) -> Slot<T> {
        Slot::new(self.get())
    }
}

// SAFETY: the slot owns its contents.
unsafe impl<T: Trace> Trace for Slot<T> {
    fn trace(&self, tracer: &mut Tracer) {
        // SAFETY: tracing changes nothing, and no other reference to the contents is ever given out.
        unsafe { (*self.0.as_ptr()).trace(tracer) }
    }
}
