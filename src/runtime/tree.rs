//! The pointer from a node to its child.
//!
//! A node's memory starts with the address of the function that evaluates it. [Watching](super::watch) replaces that
//! address, which takes effect even in running code, and costs nothing until then.

use std::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use std::any::Any;
use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ptr::NonNull;

use super::code::Node;
use super::frame::Frame;
use super::unwind::Result;
use crate::object::Lent;

/// Evaluates the node at an address.
#[derive(Clone, Copy)]
pub(super) struct Entrance(pub unsafe fn(*const (), &Frame) -> Result);

/// What comes just before a node in memory.
struct Header {
    owners: Cell<usize>,
    entrance: Cell<Entrance>,
}

/// A node of any type. A statement has two owners: its parent, and the [probe](super::watch::Probe) that can divert it.
pub struct Tree(NonNull<dyn Node>);

fn layout(node_size: usize) -> Layout {
    Layout::from_size_align(size_of::<Header>() + node_size, align_of::<Header>()).expect("a node is small")
}

impl Tree {
    pub fn new<N: Node>(node: N) -> Tree {
        const { assert!(align_of::<N>() <= align_of::<Header>()) };
        let layout = layout(size_of::<N>());
        // SAFETY: the layout has room for the header and then the node. A reference is passed as a pointer is, and the
        // entrance is only ever given this node.
        unsafe {
            let header = NonNull::new(alloc(layout)).unwrap_or_else(|| handle_alloc_error(layout)).cast::<Header>();
            let eval = std::mem::transmute::<fn(&N, &Frame) -> Result, unsafe fn(*const (), &Frame) -> Result>(N::eval);
            header.write(Header { owners: Cell::new(1), entrance: Cell::new(Entrance(eval)) });
            let place = header.add(1).cast::<N>();
            place.write(node);
            Tree(place)
        }
    }

    #[inline(always)]
    fn header(&self) -> &Header {
        // SAFETY: `new` put it there.
        unsafe { self.0.cast::<Header>().sub(1).as_ref() }
    }

    /// The node itself, whose `eval` is never diverted.
    #[inline(always)]
    pub(super) fn node(&self) -> &dyn Node {
        // SAFETY: the node lives as long as it has an owner.
        unsafe { self.0.as_ref() }
    }

    #[inline(always)]
    pub(super) fn address(&self) -> *const () {
        self.0.as_ptr().cast_const().cast()
    }

    pub(super) fn share(&self) -> Tree {
        self.header().owners.update(|owners| owners + 1);
        Tree(self.0)
    }

    pub(super) fn entrance(&self) -> Entrance {
        self.header().entrance.get()
    }

    /// # Safety
    /// The entrance must be one that can be given this node.
    pub(super) unsafe fn set_entrance(&self, entrance: Entrance) {
        self.header().entrance.set(entrance);
    }

    /// Whether the node is a `T` that has no other owner.
    pub fn is<T: Node>(&self) -> bool {
        self.header().owners.get() == 1 && (self.node() as &dyn Any).is::<T>()
    }

    /// The node, if [`Tree::is`] says so.
    pub fn take<T: Node>(self) -> std::result::Result<T, Tree> {
        if !self.is::<T>() {
            return Err(self);
        }
        let tree = ManuallyDrop::new(self);
        // SAFETY: the node is a `T`, and its only owner gives it up and is not dropped.
        unsafe {
            let node = tree.0.cast::<T>().read();
            tree.free(size_of::<T>());
            Ok(node)
        }
    }

    /// # Safety
    /// The node must have this size, and must have been dropped or moved.
    unsafe fn free(&self, node_size: usize) {
        // SAFETY: this is the address and the layout that `new` used.
        unsafe { dealloc(self.0.cast::<Header>().sub(1).cast().as_ptr(), layout(node_size)) }
    }
}

impl Drop for Tree {
    fn drop(&mut self) {
        self.header().owners.update(|owners| owners - 1);
        if self.header().owners.get() == 0 {
            let size = size_of_val(self.node());
            // SAFETY: that was the last owner.
            unsafe {
                self.0.drop_in_place();
                self.free(size);
            }
        }
    }
}

impl Node for Tree {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        // SAFETY: a node's entrance can be given that node.
        unsafe { self.entrance().0(self.address(), frame) }
    }

    #[inline(always)]
    fn test(&self, frame: &Frame) -> Result<bool> {
        self.node().test(frame)
    }

    #[inline(always)]
    fn peek(&self, frame: &Frame) -> Option<Lent> {
        self.node().peek(frame)
    }

    #[inline(always)]
    fn peek_float(&self, frame: &Frame) -> f64 {
        self.node().peek_float(frame)
    }
}
