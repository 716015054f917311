//! The classes and modules that are declared in Rust. Each is created the first time that it is needed.

use std::cell::{Cell, OnceCell};
use std::mem::ManuallyDrop;

use super::Value;

// `enum Builtin`, with a variant for each `class` or `module` line in a doc comment under builtins/ and ext/.
include!(concat!(env!("OUT_DIR"), "/builtin_names.rs"));

thread_local! {
    static CLASSES: ManuallyDrop<[OnceCell<Value>; Builtin::COUNT]> =
        const { ManuallyDrop::new([const { OnceCell::new() }; _]) };
    static CREATE: Cell<fn(Builtin)> = const { Cell::new(|_| {}) };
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

    pub fn register(self, class: Value) {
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
