//! Ruby objects whose contents are a Rust type.

use std::any::TypeId;
use std::cell::OnceCell;
use std::marker::PhantomData;
use std::mem::offset_of;
use std::ops::Deref;

use super::heap::{self, Header, Kind};
use super::{Builtin, Handle, Instance, Lent, Trace, Tracer, Value};
use super::{builtin, pages};

/// A Rust type that can be the contents of an object. Implement it with [`payload!`](super::payload).
///
/// # Safety
///
/// `KIND` must be `Other`, or a kind from `Hash` on that no other type has.
pub unsafe trait Payload: Trace + 'static {
    /// What errors call the type.
    const NAME: &'static str;
    /// What speeds up the test for the type.
    const KIND: Kind = Kind::Other;
}

/// A counted reference to an object that holds a `T`. Changeable parts of `T` go in a `Cell` or `RefCell`.
#[repr(transparent)]
pub struct Gc<T>(Value, PhantomData<T>);

#[repr(C)]
struct GcCell<T> {
    header: Header,
    table: &'static Table,
    /// A classless object whose slots are this one's instance variables.
    variables: OnceCell<Instance>,
    contents: T,
}

struct Table {
    type_id: TypeId,
    size: usize,
    trace: unsafe fn(*mut Header, &mut Tracer),
    drop: unsafe fn(*mut Header),
}

impl<T: Payload> Gc<T> {
    const TABLE: &'static Table = &Table {
        type_id: TypeId::of::<T>(),
        size: size_of::<GcCell<T>>(),
        // SAFETY: a table is only used with the cells that point to it, which hold a `T`.
        trace: |cell, tracer| unsafe { (*cell.cast::<GcCell<T>>()).contents.trace(tracer) },
        // SAFETY: as above.
        drop: |cell| unsafe { (&raw mut (*cell.cast::<GcCell<T>>()).contents).drop_in_place() },
    };

    /// An object of `class`. `Module::instantiate` is the typed way in.
    ///
    /// # Safety
    ///
    /// `class` must be a class other than Array, or nil if the object is given a class before any other use.
    #[inline]
    pub unsafe fn with_class(class: &Value, contents: T) -> Gc<T> {
        const {
            assert!(size_of::<GcCell<T>>() <= pages::MAX_CELL_SIZE && align_of::<T>() <= 8, "box this payload");
        }
        let cell = pages::allocate(size_of::<GcCell<T>>()).cast::<GcCell<T>>();
        // SAFETY: the cell is large enough and aligned, and starts with a count of one.
        unsafe {
            let header = Header::new(T::KIND, 0, class);
            cell.write(GcCell { header, table: Self::TABLE, variables: OnceCell::new(), contents });
            Gc(Value::from_bits(cell as u64), PhantomData)
        }
    }

    /// An object of a built-in class.
    #[inline]
    pub fn builtin(class: Builtin, contents: T) -> Gc<T> {
        assert!(class != Builtin::Array);
        // SAFETY: only modules are registered.
        unsafe { Gc::with_class(class.value(), contents) }
    }

    /// An object of the interpreter's own, which is hidden from Ruby code and has no methods.
    #[inline]
    pub fn internal(contents: T) -> Gc<T> {
        // SAFETY: only a class is registered.
        unsafe { Gc::with_class(builtin::internal_class(), contents) }
    }
}

impl<T> Gc<T> {
    /// A new reference to the object that `contents` is inside.
    ///
    /// # Safety
    ///
    /// `contents` must point into a live `Gc<T>`.
    #[inline]
    pub unsafe fn from_contents(contents: *const T) -> Gc<T> {
        // SAFETY: the caller vouches for the object.
        Gc(unsafe { Gc::lend_contents(contents) }.keep(), PhantomData)
    }

    /// The same object, with no count taken.
    ///
    /// # Safety
    ///
    /// `contents` must point into a `Gc<T>` that outlives the loan.
    #[inline(always)]
    pub unsafe fn lend_contents(contents: *const T) -> Lent {
        // SAFETY: the cell starts a fixed distance before its contents.
        unsafe {
            let bits = contents as u64 - offset_of!(GcCell<T>, contents) as u64;
            std::hint::assert_unchecked(bits & 7 == 0);
            Lent::from_bits(bits)
        }
    }

    /// The contents of the object whose word is `bits`.
    ///
    /// # Safety
    ///
    /// The object must be a `Gc<T>` that stays alive for `'a`.
    #[inline(always)]
    pub unsafe fn contents_of<'a>(bits: u64) -> &'a T {
        // SAFETY: the caller vouches for the type and the lifetime.
        unsafe { &(*(bits as *const GcCell<T>)).contents }
    }
}

// SAFETY: the wrapper is transparent, and either the kind or the table identifies `T`.
unsafe impl<T: Payload> Handle for Gc<T> {
    #[inline]
    fn accepts(value: &Value) -> bool {
        // SAFETY: a cell of kind `Other` has a table.
        let type_id = || unsafe { (*(value.bits() as *const GcCell<()>)).table.type_id };
        value.is_kind(T::KIND) && (T::KIND != Kind::Other || type_id() == TypeId::of::<T>())
    }

    fn type_name() -> &'static str {
        T::NAME
    }
}

impl<T> Deref for Gc<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: this reference keeps the cell alive.
        unsafe { Gc::contents_of(self.0.bits()) }
    }
}

impl<T> Clone for Gc<T> {
    #[inline]
    fn clone(&self) -> Gc<T> {
        Gc(self.0.clone(), PhantomData)
    }
}

/// References are equal when they are to the same object.
impl<T> PartialEq for Gc<T> {
    #[inline]
    fn eq(&self, other: &Gc<T>) -> bool {
        self.0.is(&other.0)
    }
}

// SAFETY: the handle owns one count.
unsafe impl<T> Trace for Gc<T> {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&self.0);
    }
}

impl<T> From<Gc<T>> for Value {
    #[inline]
    fn from(object: Gc<T>) -> Value {
        object.0
    }
}

impl<T> From<&Gc<T>> for Value {
    #[inline]
    fn from(object: &Gc<T>) -> Value {
        object.0.clone()
    }
}

impl Header {
    /// Where a `Gc` keeps its instance variables.
    #[inline(always)]
    pub(super) fn variable_holder(&self) -> Option<&OnceCell<Instance>> {
        let is_gc = self.state.get() & heap::KIND_MASK >= Kind::Hash as u32;
        // SAFETY: every `Gc` has the field in the same place, and a header is only lent while its cell is alive.
        is_gc.then(|| unsafe { &(*(std::ptr::from_ref(self).addr() as *const GcCell<()>)).variables })
    }
}

/// # Safety
///
/// The cell must be a live `Gc`, which must never be used again.
#[inline]
pub(super) unsafe fn drop_cell(cell: *mut Header) -> usize {
    // SAFETY: every `Gc` has its table in the same place.
    unsafe {
        let table = (*cell.cast::<GcCell<()>>()).table;
        drop((*cell.cast::<GcCell<()>>()).variables.take());
        (table.drop)(cell);
        table.size
    }
}

/// # Safety
///
/// The cell must be a live `Gc`.
pub(super) unsafe fn trace_cell(cell: *mut Header, tracer: &mut Tracer) {
    // SAFETY: every `Gc` has its table in the same place.
    unsafe {
        (*cell.cast::<GcCell<()>>()).variables.trace(tracer);
        ((*cell.cast::<GcCell<()>>()).table.trace)(cell, tracer)
    }
}
