//! Module and Class.

pub mod class;
pub mod class_variables;
pub mod constants;
pub mod copy;
pub mod listing;
pub mod methods;
pub mod mixins;
pub mod refinements;
pub mod visibility;

use crate::builtins::kernel::evaluation::{evaluate_as, execute_as};
use crate::runtime::callers::with_caller;
use crate::runtime::constants::Definition;
use crate::runtime::prelude::*;
use crate::runtime::scope::LexicalScope;

/// `class Module`
///
/// A named group of methods and constants. A class can mix one in with `include`, `prepend` or `extend`.
pub fn define(class: &Module) {
    class.set_allocator(|class| Ok(Module::new_module(class).into()));
}

/// `private Module#initialize { |mod| ... }`
///
/// Makes an anonymous module, with the block as its body.
pub fn initialize(this: &Module, block: Option<&Block>) -> Result<()> {
    block.iter().try_for_each(|block| module_exec(this, &Args::new(&[this.into()]), block).map(drop))
}

fn module_scope(module: &Module) -> impl FnOnce(Gc<LexicalScope>, bool) -> Result<Gc<LexicalScope>> {
    |parent, holds_constants| Ok(LexicalScope::of_module(module, holds_constants, parent))
}

/// `Module#class_eval { |mod| ... } -> Object`
/// `Module#class_eval(code, file = nil, line = 1) -> Object`
/// `Module#module_eval { |mod| ... } -> Object`
///
/// Runs the block or string as if it were in the module's body, so a `def` in it defines an instance method.
///
/// ```ruby
/// Box = Class.new
/// Box.class_eval { def open? = true }
/// Box.new.open?  # => true
/// ```
pub fn module_eval(this: &Module, args: &Args) -> Result {
    evaluate_as(this.as_value(), args, module_scope(this))
}

/// `Module#class_exec(*args) { |*args| ... } -> Object`
/// `Module#module_exec(*args) { |*args| ... } -> Object`
///
/// Like `class_eval` with a block, which is given the arguments.
pub fn module_exec(this: &Module, args: &Args, block: &Block) -> Result {
    execute_as(this.as_value(), block, &args.with_block(None), module_scope(this))
}

/// `Module.nesting -> Array`
///
/// Returns the classes and modules that the calling code is written inside, innermost first.
pub fn nesting() -> Array {
    with_caller(|frame| frame.scope().nesting().collect()).unwrap_or_default()
}

/// `Module#name -> String or nil`
///
/// Returns the path of the first constant that the module was assigned to, or nil if it is anonymous.
///
/// ```ruby
/// File::Stat.name  # => "File::Stat"
/// ```
pub fn name(this: &Module) -> Option<Str> {
    this.name()
}

/// `Module#set_temporary_name(name) -> self`
///
/// Names an anonymous module, until it is assigned to a constant. The name must not look like a constant's path.
pub fn set_temporary_name(this: &Module, name: Value) -> Result<&Module> {
    let name = Maybe::<Str>::from_value(&name)?;
    let text = name.as_ref().map(Str::to_text);
    if this.has_permanent_name() {
        raise!(RuntimeError, "can't change permanent name");
    } else if text.as_deref() == Some("") {
        raise!(ArgumentError, "empty class/module name");
    } else if text.is_some_and(|text| {
        text.strip_prefix("::").unwrap_or(&text).split("::").all(|part| constants::is_valid(Sym::new(part)))
    }) {
        raise!(ArgumentError, "the temporary name must not be a constant path to avoid confusion");
    }
    rename(this, name.map(|name| name.copy()), &mut Vec::new());
    Ok(this)
}

fn rename(module: &Module, name: Option<Str>, seen: &mut Vec<Module>) {
    seen.push(module.clone());
    module.set_name(name.clone(), false);
    for (inner_name, constant) in module.own_constants() {
        if let Definition::Value(value) = &constant.definition
            && let Some(inner) =
                value.cast::<Module>().filter(|inner| !inner.has_permanent_name() && !seen.contains(inner))
        {
            rename(inner, name.as_ref().map(|name| format!("{name}::{inner_name}").into()), seen);
        }
    }
}

/// `Module#to_s -> String`
/// `Module#inspect -> String`
///
/// Returns the name, or a description for an anonymous module or a singleton class.
///
/// ```ruby
/// String.singleton_class.to_s  # => "#<Class:String>"
/// ```
pub fn to_s(this: &Module) -> Result<Str> {
    Ok(match (this.attached().filter(|object| object.cast::<Module>().is_some()), this.refined.get()) {
        (Some(module), _) => format!("#<Class:{}>", module.inspect()?).into(),
        (_, Some(refined)) => {
            let owner = this.as_value().ivar(sym!("refiner")).unwrap_or_default();
            format!("#<refinement:{}@{}>", refined.as_value().inspect()?, owner.inspect()?).into()
        }
        _ => this
            .name()
            .filter(|_| !this.is_singleton())
            .map_or_else(|| Str::ascii(&this.to_string()), |name| name.copy()),
    })
}

/// `Module#singleton_class? -> true or false`
///
/// Returns whether this is the singleton class of some object.
pub fn is_singleton_class(this: &Module) -> bool {
    this.is_singleton()
}

/// `Module#===(object) -> true or false`
///
/// Returns whether the object is a kind of this module, which is what `when` and `rescue` ask.
///
/// ```ruby
/// Numeric === 1.5  # => true
/// ```
pub fn case_equal(this: &Module, object: &Value) -> Pure<bool> {
    object.is_a(this)
}

/// `Module#==(other) -> true or false`
///
/// Returns whether the two are the same module.
pub fn same(this: &Value, other: &Value) -> bool {
    this.is(other)
}

/// `Module#freeze -> self`
///
/// Forbids any further change to the module's methods and constants.
pub fn freeze(this: &Value) -> &Value {
    super::kernel::identity::freeze(this)
}

/// `Module#<=>(other) -> -1, 0, 1 or nil`
///
/// Returns -1 for a descendant of `other`, 1 for an ancestor, 0 for the same module, and nil for an unrelated one.
pub fn order(this: &Module, other: &Value) -> Option<i64> {
    let other = other.cast::<Module>()?;
    let (is_below, is_above) = (this.descends_from(other), other.descends_from(this));
    (is_below || is_above).then_some(i64::from(is_above) - i64::from(is_below))
}

fn related(this: &Module, other: &Value, holds: fn(i64) -> bool) -> Result<Option<bool>> {
    other.cast::<Module>().ok_or_else(|| error!(TypeError, "compared with non class/module"))?;
    Ok(order(this, other).map(holds))
}

/// `Module#<(other) -> true, false or nil`
///
/// Returns whether this descends from `other`, or nil if the two are unrelated.
///
/// ```ruby
/// [Integer < Numeric, Integer < String]  # => [true, nil]
/// ```
pub fn is_below(this: &Module, other: &Value) -> Result<Option<bool>> {
    related(this, other, |order| order < 0)
}

/// `Module#<=(other) -> true, false or nil`
///
/// Returns whether this is `other` or descends from it, or nil if the two are unrelated.
pub fn is_at_or_below(this: &Module, other: &Value) -> Result<Option<bool>> {
    related(this, other, |order| order <= 0)
}

/// `Module#>(other) -> true, false or nil`
///
/// Returns whether `other` descends from this, or nil if the two are unrelated.
pub fn is_above(this: &Module, other: &Value) -> Result<Option<bool>> {
    related(this, other, |order| order > 0)
}

/// `Module#>=(other) -> true, false or nil`
///
/// Returns whether `other` is this or descends from it, or nil if the two are unrelated.
pub fn is_at_or_above(this: &Module, other: &Value) -> Result<Option<bool>> {
    related(this, other, |order| order >= 0)
}

/// `private Module#included(base)`
/// `private Module#extended(object)`
/// `private Module#prepended(base)`
/// `private Module#const_added(name)`
/// `private Module#method_added(name)`
/// `private Module#method_removed(name)`
/// `private Module#method_undefined(name)`
/// `private Class#inherited(subclass)`
///
/// Hooks that run after the event in their name. By default they do nothing.
///
/// ```ruby
/// class Plugin
///   def self.inherited(subclass) = (@all ||= []) << subclass.name
/// end
/// class Spelling < Plugin; end
/// Plugin.instance_variable_get(:@all)  # => ["Spelling"]
/// ```
pub fn hook(_subject: &Value) {}
