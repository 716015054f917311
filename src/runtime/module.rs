//! Classes and modules: what they hold, how they are made and named, and how an object finds its own.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashMap;

use foldhash::fast::FixedState;
use indexmap::IndexMap;

use super::constants::Constant;
use super::dispatch::call_hook;
use super::method::Method;
use super::prelude::*;
use crate::object::{Anchor, Instance, Kind, Lent, Payload, Weak, register_internal_class, trace_fields};

/// A class or a module.
pub type Module = Gc<ModuleData>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ModuleKind {
    Module,
    Class,
    Singleton,
}

/// How a class makes an instance, before `initialize`. Subclasses inherit it.
#[derive(Clone, Copy)]
pub enum Allocator {
    Plain,
    Native(fn(&Module) -> Result),
    Undefined,
}

type SuperLookup = (Gc<Method>, Option<Gc<Method>>);

#[repr(C)]
pub struct ModuleData {
    /// Changes whenever a lookup of a method here could give a new answer. No two modules ever share a number.
    pub(super) version: Cell<u64>,
    pub kind: ModuleKind,
    /// The built-in class that this is, or is the singleton class of.
    pub builtin: Option<Builtin>,
    is_object: bool,
    pub allocator: Cell<Allocator>,
    /// How many instance variables new instances get room for.
    pub slot_hint: Cell<u8>,
    pub(super) superclass: Option<Module>,
    attached: OnceCell<Value>,
    /// The class that this module refines, if it is a refinement.
    pub refined: OnceCell<Module>,
    name: RefCell<Option<Str>>,
    has_permanent_name: Cell<bool>,
    /// The mixins that come before and after this module among its ancestors, with their own mixins flattened in.
    pub(super) prepended: RefCell<Vec<Module>>,
    pub(super) included: RefCell<Vec<Module>>,
    /// The subclasses, and the modules that mix this one in.
    pub(super) dependents: RefCell<Vec<Weak>>,
    /// How the modules that this one depends on refer to it.
    pub(super) anchor: Anchor,
    pub(super) methods: RefCell<IndexMap<Sym, Gc<Method>, FixedState>>,
    pub(super) has_native_methods: Cell<bool>,
    /// The answers of lookups at this version. Inline caches borrow their methods from here.
    pub(super) lookups: RefCell<HashMap<Sym, Option<Gc<Method>>, FixedState>>,
    /// What `super` reaches from the method at each address, with that method, so that the address stays its own.
    pub(super) super_lookups: RefCell<HashMap<usize, SuperLookup, FixedState>>,
    pub(super) constants: RefCell<IndexMap<Sym, Constant, FixedState>>,
}

trace_fields!(ModuleData {
    superclass,
    attached,
    refined,
    prepended,
    included,
    methods,
    lookups,
    super_lookups,
    constants
});

// SAFETY: no other type has this kind.
unsafe impl Payload for ModuleData {
    const NAME: &'static str = "Module";
    const KIND: Kind = Kind::Module;
}

thread_local! {
    /// The word of the class of each immediate that has been met, by the six low bits that tell them apart.
    static IMMEDIATE_CLASSES: [Cell<u64>; 64] = const { [const { Cell::new(0) }; _] };
}

/// A number that has not been handed out before, and is not zero.
pub fn next_version() -> u64 {
    thread_local! {
        static LAST: Cell<u64> = const { Cell::new(0) };
    }
    LAST.set(LAST.get() + 1);
    LAST.get()
}

impl Module {
    /// A module that is made with no `class` must be given one at once.
    pub(super) fn assemble(
        class: Option<&Module>,
        kind: ModuleKind,
        superclass: Option<Module>,
        builtin: Option<Builtin>,
    ) -> Module {
        let inherited = superclass.as_ref().map(|superclass| (superclass.allocator.get(), superclass.slot_hint.get()));
        let (allocator, slot_hint) = inherited.unwrap_or((Allocator::Plain, 0));
        let data = ModuleData {
            version: Cell::new(next_version()),
            kind,
            builtin,
            is_object: builtin == Some(Builtin::Object) || superclass.as_ref().is_some_and(|class| class.is_object),
            allocator: Cell::new(allocator),
            slot_hint: Cell::new(slot_hint),
            superclass,
            attached: OnceCell::new(),
            refined: OnceCell::new(),
            name: RefCell::new(None),
            has_permanent_name: Cell::new(false),
            prepended: RefCell::default(),
            included: RefCell::default(),
            dependents: RefCell::default(),
            anchor: Anchor::default(),
            methods: RefCell::default(),
            has_native_methods: Cell::new(false),
            lookups: RefCell::default(),
            super_lookups: RefCell::default(),
            constants: RefCell::default(),
        };
        // SAFETY: the class is Module or a descendant, and the callers that give none set it next.
        let module = unsafe { Gc::with_class(class.map_or(const { &NIL }, Module::as_value), data) };
        if let Some(superclass) = &module.superclass {
            superclass.add_dependent(&module);
        }
        module
    }

    /// Makes the class of the interpreter's own objects. It has no methods and no superclass, and is its own class.
    pub(super) fn create_internal_class() {
        let class = Module::assemble(None, ModuleKind::Class, None, None);
        class.allocator.set(Allocator::Undefined);
        // SAFETY: it is a class, and had none before.
        unsafe {
            class.as_value().header().into_iter().for_each(|header| header.set_class(class.clone().into()));
            register_internal_class(class.into());
        }
    }

    /// An anonymous module that is an instance of `class`, which is Module or a subclass.
    pub fn new_module(class: &Module) -> Module {
        assert!(!class.is(Builtin::Array));
        Module::assemble(Some(class), ModuleKind::Module, None, None)
    }

    /// An anonymous class. It does not call `inherited`, as [`Module::subclass`] does.
    pub fn new_class(superclass: &Module) -> Module {
        Module::new_class_for(superclass.clone(), None)
    }

    pub(super) fn new_class_for(superclass: Module, builtin: Option<Builtin>) -> Module {
        let class = Module::assemble(None, ModuleKind::Class, Some(superclass), builtin);
        class.add_metaclass();
        class
    }

    /// An anonymous subclass, announced to `inherited`.
    pub fn subclass(&self) -> Result<Module> {
        let class = Module::new_class(Module::check_inheritable(self.as_value())?);
        call_hook(self.as_value(), sym!("inherited"), class.clone().into())?;
        Ok(class)
    }

    pub fn check_inheritable(value: &Value) -> Result<&Module> {
        let given = std::fmt::from_fn(|f| {
            if value.is_heap() { write!(f, "an instance of {}", value.class()) } else { f.write_str(&value.describe()) }
        });
        match value.cast::<Module>() {
            Some(class) if class.kind == ModuleKind::Singleton => {
                raise!(TypeError, "can't make subclass of singleton class")
            }
            Some(class) if class.is(Builtin::Class) => raise!(TypeError, "can't make subclass of Class"),
            Some(class) if class.is_class() => Ok(class),
            _ => raise!(TypeError, "superclass must be an instance of Class (given {given})"),
        }
    }

    /// Every class has its singleton class from the start, so that it inherits class methods.
    pub(super) fn add_metaclass(&self) {
        let above =
            self.superclass.as_ref().map_or_else(|| Builtin::Class.module(), |class| class.as_value().dispatch_class());
        Module::singleton_of(self.as_value(), above, self.builtin);
    }

    /// Gives `object` a new singleton class.
    pub(super) fn singleton_of(object: &Value, superclass: Module, builtin: Option<Builtin>) -> Module {
        let class = match superclass.as_value().header().map(|header| header.class_bits()) {
            Some(bits) if bits != NIL.bits() && !superclass.is(Builtin::Class) => {
                superclass.as_value().dispatch_class()
            }
            _ => Builtin::Class.module(),
        };
        let singleton = Module::assemble(Some(&class), ModuleKind::Singleton, Some(superclass), builtin);
        singleton.attached.get_or_init(|| object.clone());
        if let Some(header) = object.header() {
            // SAFETY: the singleton class descends from the former class, which its superclass keeps alive.
            unsafe { header.set_class(singleton.clone().into()) };
        }
        if object.is_frozen() {
            singleton.as_value().set_frozen();
        }
        singleton
    }

    /// Whether this is the given built-in class itself.
    #[inline]
    pub fn is(&self, builtin: Builtin) -> bool {
        self.builtin == Some(builtin) && self.kind != ModuleKind::Singleton
    }

    /// A number that no other module has. It changes when the module's methods do.
    #[inline]
    pub fn version(&self) -> u64 {
        self.version.get()
    }

    pub fn is_class(&self) -> bool {
        self.kind != ModuleKind::Module
    }

    pub fn is_singleton(&self) -> bool {
        self.kind == ModuleKind::Singleton
    }

    /// "class" or "module", for messages.
    pub fn noun(&self) -> &'static str {
        if self.is_class() { "class" } else { "module" }
    }

    pub fn superclass(&self) -> Option<&Module> {
        self.superclass.as_ref()
    }

    /// The object that a singleton class belongs to.
    pub fn attached(&self) -> Option<Value> {
        self.attached.get().cloned()
    }

    pub fn name(&self) -> Option<Str> {
        self.name.borrow().clone()
    }

    /// Whether the name is a path from Object, which never changes again.
    pub fn has_permanent_name(&self) -> bool {
        self.has_permanent_name.get()
    }

    pub fn set_name(&self, name: Option<Str>, is_permanent: bool) {
        name.iter().for_each(|name| name.set_frozen());
        self.name.replace(name);
        self.has_permanent_name.set(is_permanent);
    }

    pub fn set_allocator(&self, allocate: fn(&Module) -> Result) {
        self.allocator.set(Allocator::Native(allocate));
    }

    /// Makes this a class whose instances only native code can create: it has no `new` and no `allocate`.
    pub fn forbid_instances(&self) {
        self.allocator.set(Allocator::Undefined);
        self.as_value().dispatch_class().hide_method(sym!("new"));
    }

    /// An instance with native contents.
    #[inline]
    pub fn instantiate<T: Payload>(&self, contents: T) -> Gc<T> {
        assert!(!self.is(Builtin::Array));
        // SAFETY: this is a module other than Array.
        unsafe { Gc::with_class(self.as_value(), contents) }
    }

    /// An instance with no native contents.
    #[inline(always)]
    pub fn new_instance(&self) -> Instance {
        assert!(!self.is(Builtin::Array));
        // SAFETY: this is a module other than Array.
        unsafe { Instance::new(self.as_value(), self.slot_hint.get() as usize) }
    }

    /// An instance that has not been initialised.
    #[inline(always)]
    pub fn allocate(&self) -> Result {
        if matches!(self.allocator.get(), Allocator::Plain) && !self.is_singleton() {
            return Ok(self.new_instance().into());
        }
        self.allocate_other()
    }

    fn allocate_other(&self) -> Result {
        match self.allocator.get() {
            _ if self.is_singleton() => raise!(TypeError, "can't create instance of singleton class"),
            Allocator::Plain => Ok(self.new_instance().into()),
            Allocator::Native(allocate) => allocate(self),
            Allocator::Undefined => raise!(TypeError, "allocator undefined for {self}"),
        }
    }

    /// What `Class#new` does: allocates an instance and calls `initialize`.
    pub fn construct(&self, args: &Args) -> Result {
        let object = self.allocate()?;
        object.send_with(sym!("initialize"), args)?;
        self.note_slots(&object);
        Ok(object)
    }

    /// Gives later instances room for as many variables as `object` has.
    pub fn note_slots(&self, object: &Value) {
        if let Some(instance) = object.cast::<Instance>() {
            self.slot_hint.set(self.slot_hint.get().max(instance.slot_count() as u8));
        }
    }

    /// What a message calls the module: what its own `to_s` gives, if it has one that works.
    #[cold]
    pub fn label(&self) -> String {
        let own = self.as_value().overridden_method(sym!("to_s")).and_then(|_| {
            self.as_value().to_s().map(Some).or_else(|unwind| unwind.rescue(Builtin::Exception).map(|_| None)).ok()?
        });
        own.map_or_else(|| self.to_string(), |text| text.to_text())
    }

    /// Raises FrozenError if the module, or the object of a singleton class, is frozen.
    pub fn check_modifiable(&self) -> Result<()> {
        let subject = self.attached().unwrap_or_else(|| self.into());
        if !self.as_value().is_frozen() && !subject.is_frozen() {
            return Ok(());
        }
        let message = format!("can't modify frozen {}: {}", subject.class(), subject.to_s()?);
        Err(Builtin::FrozenError.error_with(message, [(sym!("receiver"), subject)]))
    }
}

/// The name as `Module#to_s` gives it, but without calling any Ruby code.
impl std::fmt::Display for Module {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self.name(), self.attached.get()) {
            (_, Some(object)) => match object.cast::<Module>() {
                Some(module) => write!(f, "#<Class:{module}>"),
                None => write!(f, "#<Class:{}>", object.default_to_s()),
            },
            (Some(name), None) => name.fmt(f),
            (None, None) => f.write_str(&self.as_value().default_to_s()),
        }
    }
}

impl Value {
    /// The word of the class in which method lookup starts.
    #[inline(always)]
    pub(super) fn class_bits(&self) -> u64 {
        match self.header() {
            Some(header) => header.class_bits(),
            None => {
                std::hint::cold_path();
                let known = IMMEDIATE_CLASSES.with(|classes| classes[self.bits() as usize % classes.len()].get());
                // SAFETY: an immediate is never freed.
                if known == 0 { Value::note_immediate_class(unsafe { self.lend() }) } else { known }
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn note_immediate_class(value: Lent) -> u64 {
        let class = value.immediate_class().value().bits();
        IMMEDIATE_CLASSES.with(|classes| classes[value.bits() as usize % classes.len()].set(class));
        class
    }

    #[inline]
    fn immediate_class(&self) -> Builtin {
        match self.bits() & 15 {
            tag if tag & 1 == 1 => Builtin::Integer,
            tag if tag & 2 == 2 => Builtin::Float,
            _ if self.as_immediate_symbol().is_some() => Builtin::Symbol,
            _ if self.is_nil() => Builtin::NilClass,
            _ if self.is_truthy() => Builtin::TrueClass,
            _ => Builtin::FalseClass,
        }
    }

    #[inline(always)]
    pub(super) fn class_data(&self) -> &ModuleData {
        // SAFETY: an object keeps its class alive, even once it has been given a singleton class.
        unsafe { Gc::contents_of(self.class_bits()) }
    }

    /// The [`version`](Module::version) of the class in which method lookup starts.
    #[inline(always)]
    pub fn class_version(&self) -> u64 {
        self.class_data().version.get()
    }

    /// The class in which method lookup starts: the singleton class, if there is one.
    #[inline]
    pub fn dispatch_class(&self) -> Module {
        // SAFETY: the data is inside a live module.
        unsafe { Gc::from_contents(self.class_data()) }
    }

    /// The class, as `class` gives it.
    pub fn class(&self) -> Module {
        let mut class = self.dispatch_class();
        while let (ModuleKind::Singleton, Some(superclass)) = (class.kind, class.superclass()) {
            class = superclass.clone();
        }
        class
    }

    /// Whether this is nil, true, false, a number or a symbol, which are never copied and have no singleton class.
    pub fn is_unique(&self) -> bool {
        !self.is_heap() || self.is_integer() || self.as_float().is_some() || self.is_symbol()
    }

    /// Whether this descends from Object, and not only from BasicObject.
    #[inline(always)]
    pub fn is_object(&self) -> bool {
        !self.is_heap() || self.class_data().is_object
    }

    pub fn existing_singleton_class(&self) -> Option<Module> {
        Some(self.dispatch_class()).filter(|class| class.attached.get().is_some_and(|object| object.is(self)))
    }

    /// The singleton class, which is made if need be.
    pub fn singleton_class(&self) -> Result<Module> {
        if matches!(self.view(), View::Nil | View::Bool(_)) {
            return Ok(self.dispatch_class());
        } else if self.is_unique() {
            raise!(TypeError, "can't define singleton");
        } else if let Some(singleton) = self.existing_singleton_class() {
            return Ok(singleton);
        } else if self.cast::<Str>().is_some_and(|text| text.chill().is_some()) {
            return self.check_frozen().and_then(|()| self.singleton_class());
        }
        let superclass = match self.cast::<Module>().and_then(Module::superclass) {
            Some(superclass) => superclass.as_value().singleton_class()?,
            None => self.dispatch_class(),
        };
        Ok(Module::singleton_of(self, superclass, None))
    }

    /// Whether `module` is among the ancestors of this object's class.
    #[inline]
    pub fn is_a(&self, module: &Module) -> bool {
        super::recent_lookups::descends(self.class_data(), module)
    }
}

/// Takes a name out of a table. Keeping the order takes a pass over the rest, so only a small table does.
pub(super) fn remove_entry<T, S: std::hash::BuildHasher>(
    table: &mut indexmap::IndexMap<Sym, T, S>,
    name: Sym,
) -> Option<T> {
    if table.len() <= 256 { table.shift_remove(&name) } else { table.swap_remove(&name) }
}
