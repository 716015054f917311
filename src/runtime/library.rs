//! The static description of the native library, which build.rs writes from doc comments, and its lazy loading.
//!
//! Starting the interpreter creates a handful of classes. Every other class, method table, constant and global is made
//! from this description when it is first needed.

use std::cell::{OnceCell, RefCell};
use std::mem::ManuallyDrop;
use std::sync::OnceLock;

use super::constants::Definition;
use super::method::Visibility;
use super::module::ModuleKind;
use super::prelude::*;
use super::shortcuts::Shortcut;
use super::state::request_interrupt;
use crate::object::collector;
use crate::syntax::ast::RegexpFlags;

/// The library under ext/ that must be required first, or `None` for the core.
pub type Feature = Option<&'static str>;

pub struct Library {
    /// In the order of the variants of `Builtin`.
    pub classes: &'static [NativeClass],
    pub methods: &'static [MethodGroup],
    pub constants: &'static [NativeConstant],
    pub globals: &'static [NativeGlobal],
    pub literals: Literals,
    /// Whether `require` would do nothing for this feature, because this thread is loading it or it is loaded.
    pub is_required: fn(&Str) -> bool,
}

pub struct NativeClass {
    pub id: Builtin,
    pub name: &'static str,
    pub outer: Builtin,
    pub superclass: Option<Builtin>,
    pub is_module: bool,
    pub feature: Feature,
    pub setup: Option<fn(&Module)>,
}

pub struct MethodGroup {
    pub class: Builtin,
    pub is_singleton: bool,
    pub feature: Feature,
    pub methods: &'static [NativeMethod],
}

pub struct NativeMethod {
    pub name: &'static str,
    /// It checks the number of arguments and converts them.
    pub call: fn(&Value, &Args) -> Result,
    pub shortcut: Option<Shortcut>,
    /// The number of arguments, or -1 if that varies.
    pub arity: i8,
    pub visibility: Visibility,
}

pub struct NativeConstant {
    pub owner: Builtin,
    pub name: &'static str,
    pub feature: Feature,
    pub value: fn() -> Result,
}

pub struct NativeGlobal {
    pub name: &'static str,
    pub get: fn() -> Result,
    pub set: Option<fn(&Value) -> Result>,
}

/// The parts of the core library that the evaluator needs for its literals.
pub struct Literals {
    pub regexp: fn(&Str, RegexpFlags) -> Result,
    pub rational: fn(Value, Value) -> Result,
    pub imaginary: fn(Value) -> Result,
}

static LIBRARY: OnceLock<&'static Library> = OnceLock::new();

thread_local! {
    static FEATURES: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) };
    static MAIN: ManuallyDrop<OnceCell<Value>> = const { ManuallyDrop::new(OnceCell::new()) };
}

pub fn library() -> &'static Library {
    LIBRARY.get().expect("the interpreter has started")
}

/// The object that is `self` at the top level.
pub fn main_object() -> Value {
    MAIN.with(|main| main.get_or_init(|| Builtin::Main.module().attached().unwrap_or_default()).clone())
}

fn is_active(feature: Feature) -> bool {
    feature.is_none_or(|name| FEATURES.with_borrow(|features| features.contains(&name)))
}

/// Starts an interpreter on this thread.
pub fn start(native: &'static Library) {
    LIBRARY.get_or_init(|| native);
    collector::on_due(request_interrupt);
    Builtin::create_with(create);
    Module::create_internal_class();
    // These four are each other's classes and superclasses, so they exist before any of them has a class.
    let roots = [Builtin::BasicObject, Builtin::Object, Builtin::Module, Builtin::Class];
    for id in roots {
        let superclass = id.definition().superclass.map(Builtin::module);
        id.adopt(Module::assemble(None, ModuleKind::Class, superclass, Some(id)));
    }
    roots.into_iter().for_each(|id| id.module().add_metaclass());
    roots.into_iter().for_each(finish);
}

fn create(id: Builtin) {
    let definition = id.definition();
    let superclass = definition.superclass.map(Builtin::module);
    if id.exists() {
        // The setup of its superclass needed it.
        return;
    }
    let module = match superclass {
        Some(object) if id.is_lone_object() => Module::singleton_of(&object.new_instance(), object, Some(id)),
        Some(superclass) => Module::new_class_for(superclass, Some(id)),
        None => Module::assemble(Some(&Builtin::Module.module()), ModuleKind::Module, None, Some(id)),
    };
    if definition.is_module {
        Module::singleton_of(module.as_value(), Builtin::Module.module(), Some(id));
    }
    id.adopt(module);
    finish(id);
}

fn finish(id: Builtin) {
    let module = id.module();
    if !id.is_lone_object() {
        module.set_name(Some(Str::ascii(&id.full_name())), true);
    }
    declare_constants(&module, id, is_active);
    if let Some(setup) = id.definition().setup {
        setup(&module);
    }
}

fn declare_constants(module: &Module, id: Builtin, wanted: impl Fn(Feature) -> bool) {
    let classes = library().classes.iter().filter(|class| class.outer == id && !class.id.is_lone_object());
    for class in classes.filter(|class| wanted(class.feature)) {
        module.declare_constant(Sym::new(class.name), Definition::Builtin(class.id));
    }
    for constant in library().constants.iter().filter(|constant| constant.owner == id && wanted(constant.feature)) {
        module.declare_constant(Sym::new(constant.name), Definition::Native(constant.value));
    }
}

/// The native methods that a built-in class, or its singleton class, has now.
pub fn native_methods(class: Builtin, is_singleton: bool) -> impl Iterator<Item = &'static NativeMethod> {
    let groups =
        library().methods.iter().filter(move |group| group.class == class && group.is_singleton == is_singleton);
    groups.filter(|group| is_active(group.feature)).flat_map(|group| group.methods)
}

/// The library under ext/ with this name.
pub fn find_feature(name: &str) -> Feature {
    let native = library();
    let features =
        native.classes.iter().map(|class| class.feature).chain(native.methods.iter().map(|group| group.feature));
    features.flatten().find(|&feature| feature == name)
}

/// Makes the classes, methods and constants of a library under ext/ visible.
pub fn activate_feature(name: &'static str) -> Result<()> {
    if is_active(Some(name)) {
        return Ok(());
    }
    let reopened = adopt_namesakes(name)?;
    let existing: Vec<Builtin> = library().classes.iter().map(|class| class.id).filter(|id| id.exists()).collect();
    for group in library().methods.iter().filter(|group| group.feature == Some(name) && group.class.exists()) {
        let owner = if group.is_singleton { group.class.value().singleton_class()? } else { group.class.module() };
        owner.add_native_methods(group.methods);
    }
    FEATURES.with_borrow_mut(|features| features.push(name));
    existing.into_iter().for_each(|id| declare_constants(&id.module(), id, |feature| feature == Some(name)));
    for id in reopened {
        id.definition().setup.into_iter().for_each(|setup| setup(&id.module()));
    }
    Ok(())
}

/// Takes over each of a library's classes that the program has defined already, as `class` and `module` reopen one.
fn adopt_namesakes(feature: &'static str) -> Result<Vec<Builtin>> {
    let namesake = |class: &'static NativeClass| {
        let is_awaited = class.feature == Some(feature) && !class.id.exists() && class.outer.exists();
        match is_awaited.then(|| class.outer.module().own_constant(Sym::new(class.name)))??.definition {
            Definition::Value(value) => Some((class, value)),
            _ => None,
        }
    };
    let mut adopted = Vec::new();
    // Each may bring the classes inside it into reach.
    while let Some((class, value)) = library().classes.iter().find_map(namesake) {
        let Some(module) = value.cast::<Module>().filter(|module| module.is_class() != class.is_module) else {
            let noun = if class.is_module { "module" } else { "class" };
            raise!(TypeError, "{} is not a {noun} ({})", class.id.full_name(), value.class());
        };
        if module.superclass() != class.superclass.map(Builtin::module).as_ref() {
            raise!(TypeError, "superclass mismatch for class {}", class.id.full_name());
        }
        class.id.adopt(module.clone());
        adopted.push(class.id);
    }
    Ok(adopted)
}

impl Builtin {
    fn adopt(self, module: Module) {
        // SAFETY: it is a module.
        unsafe { self.register(module.into()) }
    }

    pub fn definition(self) -> &'static NativeClass {
        &library().classes[self as usize]
    }

    /// Whether this is the singleton class of one plain object, and so has no name.
    fn is_lone_object(self) -> bool {
        matches!(self, Builtin::Main | Builtin::ENV)
    }

    pub fn full_name(self) -> String {
        match self.definition() {
            NativeClass { outer: Builtin::Object, name, .. } => (*name).to_owned(),
            NativeClass { outer, name, .. } => format!("{}::{name}", outer.full_name()),
        }
    }

    #[inline]
    pub fn module(self) -> Module {
        // SAFETY: only modules are registered.
        unsafe { Gc::from_contents(Gc::contents_of(self.value().bits())) }
    }
}
