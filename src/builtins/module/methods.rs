//! Defining, aliasing and removing methods.

use crate::builtins::kernel::variables::is_variable_name;
use crate::builtins::proc::method::MethodObject;
use crate::runtime::callers::{caller_position, with_caller};
use crate::runtime::error::name_error;
use crate::runtime::method::{Attribute, Body, Method, Visibility};
use crate::runtime::prelude::*;
use crate::runtime::scope::LexicalScope;
use crate::runtime::warning::{warn, warn_deprecated};

/// The calling code's scope, if its default visibility applies to methods that are defined in `module`.
fn defining_scope(module: &Module) -> Option<Gc<LexicalScope>> {
    let scope = with_caller(|frame| frame.defining_scope().filter(|_| frame.this().is(module.as_value())))?;
    scope.filter(|scope| scope.definee().is_ok_and(|definee| definee == *module))
}

/// The body that `define_method` makes of a Proc, a Method, an UnboundMethod or a block.
pub fn method_body(module: &Module, body: Option<&Value>, block: Option<&Block>) -> Result<Body> {
    let Some(body) = body else {
        return Ok(Body::Proc(
            block.ok_or_else(|| error!(ArgumentError, "tried to create Proc object without a block"))?.to_proc(),
        ));
    };
    if let Some(proc) = body.cast::<Proc>() {
        return Ok(Body::Proc(proc.clone()));
    }
    let Some(object) = body.data::<MethodObject>() else { return Err(body.wrong_type("Proc/Method/UnboundMethod")) };
    match &object.method.owner {
        owner if !owner.is_class() || module.descends_from(owner) => Ok(object.method.body.clone()),
        owner if owner.is_singleton() => raise!(TypeError, "can't bind singleton method to a different class"),
        owner => raise!(TypeError, "bind argument must be a subclass of {owner}"),
    }
}

/// `Module#define_method(name) { ... } -> Symbol`
/// `Module#define_method(name, body) -> Symbol`
///
/// Defines an instance method from a block, a Proc or a Method. The block keeps its variables, but gets a new `self`.
///
/// ```ruby
/// class Light
///   %w[red green].each { |colour| define_method("#{colour}?") { colour == "red" } }
/// end
/// Light.new.red?  # => true
/// ```
pub fn define_method(this: &Module, name: Sym, body: Option<&Value>, block: Option<&Block>) -> Result<Sym> {
    this.define_in_scope(name, method_body(this, body, block)?, defining_scope(this).as_deref())?;
    if let (Some(model), Some(defined)) = (body.and_then(Value::data::<MethodObject>), this.own_method(name)) {
        this.store_method(Method { original_name: model.method.original_name, ..Method::clone(&defined) });
    }
    Ok(name)
}

/// `private main.define_method(name) { ... } -> Symbol`
///
/// Defines a public method on Object.
pub fn define_top_level_method(name: Sym, body: Option<&Value>, block: Option<&Block>) -> Result<Sym> {
    define_method(&Builtin::Object.module(), name, body, block)
}

fn define_attributes(this: &Module, names: &[Value], reads: bool, writes: bool) -> Result<Array> {
    let visibility = defining_scope(this).map_or(Visibility::Public, |scope| scope.visibility.get());
    let defined = Array::new();
    for name in names {
        let name = name.to_name()?;
        if !is_variable_name(name, "") {
            return Err(name_error(format!("invalid attribute name '{name}'"), name, this.as_value()));
        }
        let variable = Sym::with_encoding(&[b"@", name.bytes()].concat(), name.encoding_index());
        let attribute = || Attribute::new(variable, caller_position());
        let reader = reads.then(|| (name, Body::Reader(attribute())));
        for (name, body) in reader.into_iter().chain(writes.then(|| (name.with_suffix("="), Body::Writer(attribute()))))
        {
            this.define_method(name, body, visibility)?;
            defined.push(name);
        }
    }
    Ok(defined)
}

/// `Module#attr_reader(*names) -> Array`
///
/// Defines a method for each name, which returns the instance variable of that name.
pub fn attr_reader(this: &Module, names: &[Value]) -> Result<Array> {
    define_attributes(this, names, true, false)
}

/// `Module#attr_writer(*names) -> Array`
///
/// Defines a method `name=` for each name, which sets the instance variable of that name.
pub fn attr_writer(this: &Module, names: &[Value]) -> Result<Array> {
    define_attributes(this, names, false, true)
}

/// `Module#attr_accessor(*names) -> Array`
///
/// Defines a reader and a writer for each name.
///
/// ```ruby
/// Class.new.attr_accessor(:title)  # => [:title, :title=]
/// ```
pub fn attr_accessor(this: &Module, names: &[Value]) -> Result<Array> {
    define_attributes(this, names, true, true)
}

/// `Module#attr(*names) -> Array`
///
/// The same as `attr_reader`.
pub fn attr(this: &Module, names: &[Value]) -> Result<Array> {
    match names {
        [_, writable] if matches!(writable.view(), View::Bool(_)) => {
            warn_deprecated("optional boolean argument is obsoleted")?;
            define_attributes(this, &names[..1], true, writable.is_truthy())
        }
        _ => attr_reader(this, names),
    }
}

/// `Module#alias_method(new_name, old_name) -> Symbol`
///
/// Gives a method a second name, which keeps this body even if the old name is redefined.
pub fn alias_method(this: &Module, new: Sym, old: Sym) -> Result<Sym> {
    this.alias_method(new, old).map(|()| new)
}

/// `Module#remove_method(*names) -> self`
///
/// Removes this module's own methods, which uncovers any inherited ones.
pub fn remove_method<'a>(this: &'a Module, names: &[Value]) -> Result<&'a Module> {
    names.iter().try_for_each(|name| this.remove_method(name.to_name()?)).map(|()| this)
}

/// `Module#undef_method(*names) -> self`
///
/// Stops instances from responding to these names, even through inherited methods.
pub fn undef_method<'a>(this: &'a Module, names: &[Value]) -> Result<&'a Module> {
    names.iter().try_for_each(|name| this.undef_method(name.to_name()?)).map(|()| this)
}

/// Makes code with a `*rest` and no keywords pass on the keywords that it is given, and says whether it could.
pub fn flag_ruby2_keywords(code: &crate::runtime::code::Code) -> bool {
    let signature = &code.signature;
    let is_eligible = signature.rest && signature.post == 0 && !signature.takes_keywords();
    signature.ruby2_keywords.set(is_eligible);
    is_eligible
}

/// `private Module#ruby2_keywords(*names) -> nil`
///
/// Lets methods that take `*args` pass keywords on as keywords when they splat `args` into another call.
pub fn ruby2_keywords(this: &Module, names: &[Value]) -> Result<()> {
    if names.is_empty() {
        return Err(crate::runtime::error::arity_error(0, 1, None));
    }
    for name in names {
        let name = name.to_name()?;
        let method = this.method_to_restate(name)?;
        let problem = match method.code() {
            _ if this.own_method(name).is_none() => "can only set in method defining module",
            Some(code) if flag_ruby2_keywords(code) => continue,
            Some(_) => "method accepts keywords or post arguments or method does not accept argument splat",
            None => "method not defined in Ruby",
        };
        warn(format_args!("Skipping set of ruby2_keywords flag for {name} ({problem})"))?;
    }
    Ok(())
}

/// `private main.ruby2_keywords(*names) -> nil`
///
/// Like `Module#ruby2_keywords`, for top-level methods.
pub fn top_level_ruby2_keywords(names: &[Value]) -> Result<()> {
    ruby2_keywords(&Builtin::Object.module(), names)
}
