//! What a class has beyond a module: instances and a superclass.

use crate::builtins::memory::object_space::create_builtin_classes;
use crate::runtime::module::Allocator;
use crate::runtime::prelude::*;

/// `class Class < Module`
///
/// A module that has instances and a superclass. Every class is itself an instance of Class.
pub fn define(class: &Module) {
    class.allocator.set(Allocator::Undefined);
    for name in ["module_function", "refine", "append_features", "prepend_features", "extend_object"] {
        class.hide_method(Sym::new(name));
    }
}

/// `Class.new(superclass = Object) { |klass| ... } -> Class`
///
/// Makes an anonymous class, with the block as its body. It takes its name from the first constant that holds it.
///
/// ```ruby
/// Timeout = Class.new(StandardError)
/// Timeout.superclass  # => StandardError
/// ```
pub fn new_class(superclass: Option<&Value>, block: Option<&Block>) -> Result<Module> {
    let class = Module::check_inheritable(superclass.unwrap_or(Builtin::Object.value()))?.subclass()?;
    super::initialize(&class, block).map(|()| class)
}

/// `private Class#initialize(superclass = Object)`
///
/// Raises TypeError, since a class is set up when it is made.
pub fn initialize(_args: &[Value]) -> Result {
    raise!(TypeError, "already initialized class")
}

/// `Class#new(*args) -> Object`
///
/// Makes an instance, and passes the arguments and block to its `initialize`.
pub fn new(this: &Module, args: &Args) -> Result {
    this.construct(args)
}

/// `Class#allocate -> Object`
///
/// Makes an instance without calling `initialize`.
pub fn allocate(this: &Module) -> Result {
    this.allocate()
}

/// `Class#superclass -> Class or nil`
///
/// Returns the class that this one inherits from.
///
/// ```ruby
/// Integer.superclass  # => Numeric
/// ```
pub fn superclass(this: &Module) -> Option<&Module> {
    this.superclass()
}

/// `Class#subclasses -> Array`
///
/// Returns the classes that inherit directly from this one, newest first.
pub fn subclasses(this: &Module) -> Array {
    if this.builtin.is_some() {
        create_builtin_classes();
    }
    this.dependents().into_iter().rev().filter(|class| !class.is_singleton()).collect()
}

/// `Class#attached_object -> Object`
///
/// Returns the object that a singleton class belongs to.
///
/// ```ruby
/// String.singleton_class.attached_object  # => String
/// ```
pub fn attached_object(this: &Module) -> Result {
    this.attached().ok_or_else(|| error!(TypeError, "'{this}' is not a singleton class"))
}
