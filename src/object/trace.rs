//! How an object tells the cycle collector which values it holds.

use std::cell::{Cell, LazyCell, OnceCell, RefCell};
use std::collections::{HashMap, VecDeque};

use indexmap::IndexMap;

use super::Value;
use super::heap::{Header, MARKED};
use crate::symbol::Sym;

/// Is told the references of objects, and does one of the collector's jobs with each.
pub struct Tracer {
    pub(super) job: Job,
    /// Objects that have been marked, and whose own references are still to be followed.
    pub(super) pending: Vec<*mut Header>,
    /// Whether a reachable object was left unmarked because too many were pending.
    pub(super) has_overflowed: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Job {
    /// Takes the reference off its object's count.
    Subtract,
    /// Puts it back.
    Restore,
    /// Puts it back, and marks the object as reachable.
    Mark,
}

impl Tracer {
    pub(super) fn new(job: Job) -> Tracer {
        Tracer { job, pending: Vec::new(), has_overflowed: false }
    }

    #[inline]
    pub fn visit(&mut self, value: &Value) {
        let Some(header) = value.header() else { return };
        match self.job {
            Job::Subtract => header.count.update(|count| count.wrapping_sub(1)),
            Job::Restore => header.count.update(|count| count.wrapping_add(1)),
            Job::Mark => self.mark(header),
        }
    }

    #[inline(never)]
    fn mark(&mut self, header: &Header) {
        // A wide array would otherwise double its size here, at the moment when memory is highest.
        const MAX_PENDING: usize = 1 << 17;
        header.count.update(|count| count.wrapping_add(1));
        if header.has(MARKED) {
            return;
        }
        if self.pending.len() < MAX_PENDING {
            header.set(MARKED, true);
            self.pending.push(std::ptr::from_ref(header).addr() as *mut Header);
        } else {
            self.has_overflowed = true;
        }
    }
}

/// Reports the values that `self` owns. Implement it with [`payload!`], [`trace_fields!`] or [`trace_variants!`], which
/// cannot get it wrong. Leaving a value out is safe, and only keeps a cycle through it alive.
///
/// # Safety
///
/// - Each value reported must stand for a count that `self` alone owns. One that is shared or reported twice would have
///   live objects freed, which is why `Rc` and references have no implementation.
/// - Tracing must change nothing, and give the same values until something else changes `self`.
/// - A `Drop` of the type must not look inside a value that it reports: in a cycle that may be gone.
pub unsafe trait Trace {
    fn trace(&self, tracer: &mut Tracer);
}

/// Fails to compile if the type implements `Drop`.
macro_rules! forbid_drop {
    ($type:ty) => {
        const _: () = {
            #[allow(dead_code, reason = "only its conflict matters")]
            trait TracedTypesMustNotImplementDrop {}
            #[allow(drop_bounds, reason = "this asks for a `Drop` of the type's own")]
            impl<T: Drop> TracedTypesMustNotImplementDrop for T {}
            impl TracedTypesMustNotImplementDrop for $type {}
        };
    };
}
pub(crate) use forbid_drop;

/// Implements [`Trace`] for a struct, given the fields that hold values: `trace_fields!(Entry { key, value })`.
///
/// A struct that has such fields cannot implement `Drop`. Put what needs one in a struct of its own.
macro_rules! trace_fields {
    ($type:ty {}) => {
        // SAFETY: nothing is reported.
        #[allow(unsafe_code)]
        unsafe impl $crate::object::Trace for $type {
            fn trace(&self, _: &mut $crate::object::Tracer) {}
        }
    };
    ($type:ty { $($field:tt),+ }) => {
        $crate::object::forbid_drop!($type);

        // SAFETY: the pattern refuses a field that is named twice or is not the struct's own.
        #[allow(unsafe_code)]
        unsafe impl $crate::object::Trace for $type {
            fn trace(&self, tracer: &mut $crate::object::Tracer) {
                let Self { $($field: _,)+ .. } = self;
                $($crate::object::Trace::trace(&self.$field, tracer);)+
            }
        }
    };
}
pub(crate) use trace_fields;

/// Implements [`Trace`] for an enum, given the variants that hold values: `trace_variants!(Key { One(a), Two(a, b) })`.
macro_rules! trace_variants {
    ($type:ty { $($variant:ident($($field:ident),*)),* }) => {
        $crate::object::forbid_drop!($type);

        // SAFETY: one arm runs, and it binds each field once.
        #[allow(unsafe_code)]
        unsafe impl $crate::object::Trace for $type {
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

        // SAFETY: the kind is `Other`.
        #[allow(unsafe_code)]
        unsafe impl $crate::object::Payload for $type {
            const NAME: &'static str = $name;
        }
    };
}
pub(crate) use payload;

// SAFETY: here and below, a container owns its items and reports each once.
unsafe impl Trace for Value {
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

unsafe impl<T: Copy> Trace for Cell<T> {
    fn trace(&self, _: &mut Tracer) {}
}

unsafe impl<T: Trace + ?Sized> Trace for RefCell<T> {
    fn trace(&self, tracer: &mut Tracer) {
        // Contents that are being changed count as held from outside.
        if let Ok(contents) = self.try_borrow() {
            contents.trace(tracer);
        }
    }
}

unsafe impl<T: Trace + ?Sized> Trace for Box<T> {
    fn trace(&self, tracer: &mut Tracer) {
        (**self).trace(tracer);
    }
}

unsafe impl<T: Trace> Trace for OnceCell<T> {
    fn trace(&self, tracer: &mut Tracer) {
        self.get().into_iter().for_each(|item| item.trace(tracer));
    }
}

unsafe impl<T: Trace> Trace for LazyCell<T> {
    fn trace(&self, tracer: &mut Tracer) {
        LazyCell::get(self).into_iter().for_each(|item| item.trace(tracer));
    }
}

macro_rules! trace_tuples {
    ($(($($item:ident $index:tt),*))*) => {$(
        unsafe impl<$($item: Trace),*> Trace for ($($item,)*) {
            fn trace(&self, _tracer: &mut Tracer) {
                $(self.$index.trace(_tracer);)*
            }
        }
    )*};
}

trace_tuples!(() (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));

macro_rules! trace_items {
    ($($collection:ty),*) => {$(
        unsafe impl<T: Trace> Trace for $collection {
            fn trace(&self, tracer: &mut Tracer) {
                self.iter().for_each(|item| item.trace(tracer));
            }
        }
    )*};
}

trace_items!([T], Vec<T>, VecDeque<T>, Option<T>);

unsafe impl<T: Trace, const N: usize> Trace for [T; N] {
    fn trace(&self, tracer: &mut Tracer) {
        self[..].trace(tracer);
    }
}

unsafe impl<A: smallvec::Array<Item: Trace>> Trace for smallvec::SmallVec<A> {
    fn trace(&self, tracer: &mut Tracer) {
        self[..].trace(tracer);
    }
}

macro_rules! trace_entries {
    ($($map:ident),*) => {$(
        unsafe impl<K: Trace, V: Trace, S> Trace for $map<K, V, S> {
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
