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

/// Implements [`Trace`] for an enum, given the variants that hold values: `trace_variants!(Key { One(a), Two(a, b) })`.
macro_rules! trace_variants {
    ($type:ty { $($variant:ident($($field:ident),*)),* }) => {
        impl $crate::object::Trace for $type {
            fn trace(&self, tracer: &mut $crate::object::Tracer) {
                #[allow(unreachable_patterns, reason = "every variant may be listed")]
                match self {
                    $(Self::$variant($($field),*) => { $($crate::object::Trace::trace($field, tracer);)* })*
                    _ => {}
                }
            }
        }
    };
}
pub(crate) use trace_variants;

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

macro_rules! trace_tuples {
    ($(($($item:ident $index:tt),*))*) => {$(
        impl<$($item: Trace),*> Trace for ($($item,)*) {
            fn trace(&self, _tracer: &mut Tracer) {
                $(self.$index.trace(_tracer);)*
            }
        }
    )*};
}

trace_tuples!(() (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));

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
