//! The classes and modules that are declared in Rust. Each is created the first time that it is needed.

use std::cell::{Cell, OnceCell};
use std::mem::ManuallyDrop;

use super::{Kind, Value};

// `enum Builtin`, with a variant for each `class` or `module` line in a doc comment under builtins/ and ext/.
include!(concat!(env!("OUT_DIR"), "/builtin_names.rs"));

thread_local! {
    static CLASSES: ManuallyDrop<[OnceCell<Value>; Builtin::COUNT]> =
        const { ManuallyDrop::new([const { OnceCell::new() }; _]) };
    static INTERNAL: ManuallyDrop<OnceCell<Value>> = const { ManuallyDrop::new(OnceCell::new()) };
    static CREATE: Cell<fn(Builtin)> = const { Cell::new(|_| {}) };
}

/// Sets the class of the interpreter's own objects.
///
/// # Safety
///
/// It must be a class.
pub unsafe fn register_internal_class(class: Value) {
    INTERNAL.with(|internal| _ = internal.set(class));
}

#[inline(always)]
pub(super) fn internal_class() -> &'static Value {
    // SAFETY: the cell is never dropped, and the reference cannot leave its thread because `Value` is not `Sync`.
    let cell = INTERNAL.with(|internal| unsafe { &*std::ptr::from_ref::<OnceCell<Value>>(internal) });
    cell.get().expect("the interpreter has started on this thread")
}

/// Panics unless `class` is a class that instances of this `kind` can have.
#[inline]
pub(super) fn check_class(class: &Value, kind: Kind) {
    assert!(class.is_kind(Kind::Module) && (kind == Kind::Array || Some(class.bits()) != Builtin::Array.bits()));
}

impl Builtin {
    /// Sets the function that creates a class. It must call [`Builtin::register`].
    pub fn create_with(create: fn(Builtin)) {
        CREATE.set(create);
    }

    #[inline(always)]
    fn slot(self) -> &'static OnceCell<Value> {
        // SAFETY: the table is never dropped, and the reference cannot leave its thread because `Value` is not `Sync`.
        CLASSES.with(|classes| unsafe { &*std::ptr::from_ref(&classes[self as usize]) })
    }

    /// # Safety
    ///
    /// `class` must be a class or module.
    pub unsafe fn register(self, class: Value) {
        self.slot().get_or_init(|| class);
    }

    /// The word of the class, if it has been created.
    #[inline(always)]
    pub fn bits(self) -> Option<u64> {
        self.slot().get().map(Value::bits)
    }

    pub fn exists(self) -> bool {
        self.slot().get().is_some()
    }

    /// The class or module as a value.
    #[inline(always)]
    pub fn value(self) -> &'static Value {
        match self.slot().get() {
            Some(class) => class,
            None => self.create(),
        }
    }

    #[cold]
    fn create(self) -> &'static Value {
        CREATE.get()(self);
        self.slot().get().expect("the interpreter has started on this thread")
    }
}
