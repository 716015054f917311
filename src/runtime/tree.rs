//! The pointer from a node to its child.
//!
//! A node's memory starts with its *entrance*, the address of the function that evaluates it. A node can replace its own
//! with one that suits the values it gets. [Watching](super::watch) replaces it too, which takes effect even in running
//! code, and costs nothing until then.

use std::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use std::any::{Any, TypeId};
use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ptr::NonNull;

use super::code::Node;
use super::frame::Frame;
use super::unwind::Result;
use crate::object::Lent;

/// Evaluates the node at an address.
#[derive(Clone, Copy)]
pub struct Entrance(pub(super) unsafe fn(*const (), &Frame) -> Result);

/// An [`Entrance`] for nodes of one type.
pub type Way<N> = fn(Seat<N>, &Frame) -> Result;

impl Entrance {
    #[inline(always)]
    pub fn of<N>(way: Way<N>) -> Entrance {
        // SAFETY: a seat is passed as a pointer is, and whoever calls an entrance vouches for the type of the node.
        Entrance(unsafe { std::mem::transmute::<Way<N>, unsafe fn(*const (), &Frame) -> Result>(way) })
    }
}

/// What comes just before a node in memory.
struct Header {
    owners: Cell<u32>,
    /// See [`Seat::is_due`].
    countdown: Cell<u8>,
    /// See [`Seat::has_given_up_after`].
    refusals: Cell<u8>,
    entrance: Cell<Entrance>,
}

/// A node as its entrance gets it, with the means to replace that entrance.
#[repr(transparent)]
pub struct Seat<'a, N>(NonNull<N>, PhantomData<&'a N>);

impl<'a, N> Seat<'a, N> {
    #[inline(always)]
    pub fn node(&self) -> &'a N {
        // SAFETY: a seat is only made by calling the entrance of a live node.
        unsafe { self.0.as_ref() }
    }

    #[inline(always)]
    fn header(&self) -> &Header {
        // SAFETY: as above, and `Tree::entered_by` put the header there.
        unsafe { self.0.cast::<Header>().sub(1).as_ref() }
    }

    /// Counts a run, and is true for the second. After that the wait is 256 runs, unless it is set below.
    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.header().countdown.update(|runs| runs.wrapping_sub(1));
        self.header().countdown.get() == 0
    }

    /// Records whether a quicker way would have worked, and says whether none has for so long that the node should stop
    /// asking. The first waits are short, since caches fill in a few runs.
    pub fn has_given_up_after(&self, has_worked: bool) -> bool {
        const MOST_REFUSALS: u8 = 24;
        let Header { countdown, refusals, .. } = self.header();
        refusals.set(if has_worked { 0 } else { refusals.get().saturating_add(1) });
        countdown.set(if has_worked { u8::MAX } else { 2u8.saturating_pow(refusals.get().into()) });
        refusals.get() >= MOST_REFUSALS
    }

    /// Replaces the entrance. That undoes watching, so do it before any Ruby code runs, and not while peeking is paused.
    #[inline(always)]
    pub fn switch(&self, way: Way<N>) {
        self.header().entrance.set(Entrance::of(way));
    }

    /// Goes in again by the entrance. Since this is cold, the compiler lays out the path that avoids it as a straight line.
    #[inline(always)]
    pub fn run_again(self, frame: &Frame) -> Result {
        #[cold]
        #[inline(never)]
        unsafe fn enter(node: *const (), frame: &Frame) -> Result {
            // SAFETY: the node has a header, and can be given to the entrance in it.
            unsafe { (*node.cast::<Header>().sub(1)).entrance.get().0(node, frame) }
        }
        // SAFETY: this is the address of a live node.
        unsafe { enter(self.0.as_ptr().cast(), frame) }
    }

    /// # Safety
    ///
    /// The entrance must be one that can be given this node.
    #[inline(always)]
    pub unsafe fn switch_unchecked(&self, entrance: Entrance) {
        self.header().entrance.set(entrance);
    }
}

/// A node of any type. Its owners are its parents, and any [probe](super::watch::Probe) that can divert it.
pub struct Tree(NonNull<dyn Node>);

fn layout(node_size: usize) -> Layout {
    Layout::from_size_align(size_of::<Header>() + node_size, align_of::<Header>()).expect("a node is small")
}

impl Tree {
    pub fn new<N: Node>(node: N) -> Tree {
        Tree::entered_by(node, |seat, frame| seat.node().eval(frame))
    }

    pub fn entered_by<N: Node>(node: N, way: Way<N>) -> Tree {
        const { assert!(align_of::<N>() <= align_of::<Header>()) };
        let layout = layout(size_of::<N>());
        // SAFETY: the layout has room for the header and then the node.
        unsafe {
            let header = NonNull::new(alloc(layout)).unwrap_or_else(|| handle_alloc_error(layout)).cast::<Header>();
            header.write(Header {
                owners: Cell::new(1),
                countdown: Cell::new(2),
                refusals: Cell::new(0),
                entrance: Cell::new(Entrance::of(way)),
            });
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

    #[inline(always)]
    fn node(&self) -> &dyn Node {
        // SAFETY: the node lives as long as it has an owner.
        unsafe { self.0.as_ref() }
    }

    #[inline(always)]
    pub fn address(&self) -> *const () {
        self.0.as_ptr().cast_const().cast()
    }

    /// # Safety
    ///
    /// The node must be a `T`.
    #[inline(always)]
    pub unsafe fn assume<T>(&self) -> &T {
        // SAFETY: the caller vouches for the type.
        unsafe { self.0.cast().as_ref() }
    }

    pub fn share(&self) -> Tree {
        self.header().owners.update(|owners| owners + 1);
        Tree(self.0)
    }

    pub fn is_same(&self, other: &Tree) -> bool {
        self.address() == other.address()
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
    fn peek(&self, frame: &Frame) -> Option<Lent> {
        self.node().peek(frame)
    }

    #[inline(always)]
    fn peek_float(&self, frame: &Frame) -> f64 {
        self.node().peek_float(frame)
    }

    fn continue_with(&self, next: &Tree) -> bool {
        self.node().continue_with(next)
    }

    fn fused_with(&self, parent: TypeId, frame: &Frame) -> Option<Entrance> {
        self.node().fused_with(parent, frame)
    }

    fn may_fuse_with(&self, parent: TypeId) -> bool {
        self.node().may_fuse_with(parent)
    }
}
