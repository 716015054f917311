//! How an object tells the cycle collector which values it holds.

use std::cell::{Cell, LazyCell, OnceCell, RefCell};
use std::collections::{HashMap, VecDeque};

use indexmap::IndexMap;

use super::Value;
use super::heap::Header;
use crate::symbol::Sym;

/// Collects the references of one object.
#[derive(Default)]
pub struct Tracer {
    pub(super) found: Vec<*mut Header>,
}

impl Tracer {
    #[inline]
    pub fn visit(&mut self, value: &Value) {
        if value.is_heap() {
            self.found.push(value.bits() as *mut Header);
        }
    }
}

/// Reports each value that `self` owns, once. Write implementations with [`payload!`] or [`trace_fields!`].
///
/// Leaving a value out only keeps a cycle through it alive. Reporting one that is shared, as through an `Rc`, would
/// free live objects, which is why `Rc` has no implementation.
pub trait Trace {
    fn trace(&self, tracer: &mut Tracer);
}

/// Implements [`Trace`] for a struct, given the fields that hold values: `trace_fields!(Entry { key, value })`.
macro_rules! trace_fields {
    ($type:ty { $($field:tt),* }) => {
        impl $crate::object::Trace for $type {
            fn trace(&self, _tracer: &mut $crate::object::Tracer) {
                $($crate::object::Trace::trace(&self.$field, _tracer);)*
            }
        }
    };
}
pub(crate) use trace_fields;

/// Lets a struct be the contents of a Ruby object: `payload!(Rational as "Rational" { numerator, denominator })`.
macro_rules! payload {
    ($type:ty as $name:literal { $($field:tt),* }) => {
        $crate::object::trace_fields!($type { $($field),* });

        impl $crate::object::Payload for $type {
            const NAME: &'static str = $name;
        }
    };
}
pub(crate) use payload;

impl Trace for Value {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self);
    }
}

trace_fields!(Sym {});
trace_fields!(f64 {});
trace_fields!(u64 {});
trace_fields!(usize {});
trace_fields!(bool {});

impl<T: Copy> Trace for Cell<T> {
    fn trace(&self, _: &mut Tracer) {}
}

impl<T: Trace + ?Sized> Trace for RefCell<T> {
    fn trace(&self, tracer: &mut Tracer) {
        // Contents that are being changed count as held from outside.
        if let Ok(contents) = self.try_borrow() {
            contents.trace(tracer);
        }
    }
}

impl<T: Trace + ?Sized> Trace for Box<T> {
    fn trace(&self, tracer: &mut Tracer) {
        (**self).trace(tracer);
    }
}

impl<T: Trace> Trace for OnceCell<T> {
    fn trace(&self, tracer: &mut Tracer) {
        self.get().into_iter().for_each(|item| item.trace(tracer));
    }
}

impl<T: Trace> Trace for LazyCell<T> {
    fn trace(&self, tracer: &mut Tracer) {
        LazyCell::get(self).into_iter().for_each(|item| item.trace(tracer));
    }
}

impl<A: Trace, B: Trace> Trace for (A, B) {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
        self.1.trace(tracer);
    }
}

macro_rules! trace_items {
    ($($collection:ty),*) => {$(
        impl<T: Trace> Trace for $collection {
            fn trace(&self, tracer: &mut Tracer) {
                self.iter().for_each(|item| item.trace(tracer));
            }
        }
    )*};
}

trace_items!([T], Vec<T>, VecDeque<T>, Option<T>);

impl<T: Trace, const N: usize> Trace for [T; N] {
    fn trace(&self, tracer: &mut Tracer) {
        self[..].trace(tracer);
    }
}

impl<A: smallvec::Array<Item: Trace>> Trace for smallvec::SmallVec<A> {
    fn trace(&self, tracer: &mut Tracer) {
        self[..].trace(tracer);
    }
}

macro_rules! trace_entries {
    ($($map:ident),*) => {$(
        impl<K: Trace, V: Trace, S> Trace for $map<K, V, S> {
            fn trace(&self, tracer: &mut Tracer) {
                for (key, value) in self {
                    key.trace(tracer);
                    value.trace(tracer);
                }
            }
        }
    )*};
}

trace_entries!(HashMap, IndexMap);
