//! Method and UnboundMethod.

use super::parameters;
use crate::runtime::callers::current_method;
use crate::runtime::dispatch::{Missing, find_for_caller};
use crate::runtime::error::name_error;
use crate::runtime::hashing::hash_data;
use crate::runtime::library::NativeMethod;
use crate::runtime::method::{Body, Method, Visibility};
use crate::runtime::prelude::*;

#[derive(Clone)]
pub struct MethodObject {
    pub method: Gc<Method>,
    /// An UnboundMethod has none.
    pub receiver: Option<Value>,
    /// The class that it was looked up in, whose ancestors `super_method` follows.
    class: Module,
}

payload!(MethodObject as "Method" { method, receiver, class });

/// The body of a method that only `respond_to_missing?` vouches for.
static MISSING: NativeMethod = NativeMethod {
    name: "method_missing",
    call: |this, args| {
        this.method_missing(
            current_method().map_or(sym!("method_missing"), |method| method.name),
            args,
            Missing::Undefined,
        )
    },
    shortcut: None,
    arity: -1,
    visibility: Visibility::Public,
};

/// `class Method`
/// `class UnboundMethod`
///
/// A method as an object. A Method has a receiver and can be called; an UnboundMethod must be bound to one first.
pub fn define(class: &Module) {
    class.forbid_instances();
}

fn wrap(method: Gc<Method>, receiver: Option<Value>, class: Module) -> Gc<MethodObject> {
    Gc::builtin(
        if receiver.is_some() { Builtin::Method } else { Builtin::UnboundMethod },
        MethodObject { method, receiver, class },
    )
}

fn check_public(method: &Method, class: &Module) -> Result<()> {
    let visibility = match method.visibility {
        Visibility::Public => return Ok(()),
        Visibility::Protected => "protected",
        Visibility::Private => "private",
    };
    Err(name_error(
        format!("method '{}' for {} '{class}' is {visibility}", method.name, class.noun()),
        method.name,
        class.as_value(),
    ))
}

fn bound(receiver: &Value, name: Sym, is_public: bool) -> Result<Gc<MethodObject>> {
    let class = receiver.dispatch_class();
    let method = match find_for_caller(&class, name) {
        Some(method) if is_public => check_public(&method, &receiver.class()).map(|()| method)?,
        Some(method) => method,
        None if receiver.ask_respond_to_missing(name, !is_public)? == Some(true) => {
            Gc::internal(Method::new(&receiver.class(), name, Body::Native(&MISSING), Visibility::Public))
        }
        None => {
            return Err(name_error(format!("undefined method '{name}' for {}", receiver.describe()), name, receiver));
        }
    };
    Ok(wrap(method, Some(receiver.clone()), class))
}

/// `Kernel#method(name) -> Method`
///
/// Returns one of the object's methods, which can be called later or passed as a block with `&`.
///
/// ```ruby
/// [1, 2].map(&10.method(:+))  # => [11, 12]
/// ```
pub fn method(this: &Value, name: Sym) -> Result<Gc<MethodObject>> {
    bound(this, name, false)
}

/// `Kernel#public_method(name) -> Method`
///
/// Like `method`, but only for a public one.
pub fn public_method(this: &Value, name: Sym) -> Result<Gc<MethodObject>> {
    bound(this, name, true)
}

/// `Kernel#singleton_method(name) -> Method`
///
/// Like `method`, but only for one that the object has and its class lacks.
pub fn singleton_method(this: &Value, name: Sym) -> Result<Gc<MethodObject>> {
    let is_own = |method: &Gc<Method>| {
        method.host.as_ref().unwrap_or(&method.owner).attached().is_some_and(|object| object.is(this))
    };
    match this.find_method(name).filter(is_own) {
        Some(method) => Ok(wrap(method, Some(this.clone()), this.dispatch_class())),
        None => Err(name_error(format!("undefined singleton method '{name}' for {}", this.inspect()?), name, this)),
    }
}

/// `Module#instance_method(name) -> UnboundMethod`
///
/// Returns one of the methods that instances have.
///
/// ```ruby
/// String.instance_method(:upcase).bind_call("a")  # => "A"
/// ```
pub fn instance_method(this: &Module, name: Sym) -> Result<Gc<MethodObject>> {
    let missing =
        || name_error(format!("undefined method '{name}' for {} '{this}'", this.noun()), name, this.as_value());
    Ok(wrap(find_for_caller(this, name).ok_or_else(missing)?, None, this.clone()))
}

/// `Module#public_instance_method(name) -> UnboundMethod`
///
/// Like `instance_method`, but only for a public one.
pub fn public_instance_method(this: &Module, name: Sym) -> Result<Gc<MethodObject>> {
    instance_method(this, name).and_then(|unbound| check_public(&unbound.method, this).map(|()| unbound))
}

/// `Method#call(*args) -> Object`
/// `Method#[](*args) -> Object`
/// `Method#===(object) -> Object`
///
/// Calls the method on its receiver.
pub fn call(this: &Gc<MethodObject>, args: &Args) -> Result {
    this.method.call(this.receiver.as_ref().unwrap_or(&NIL), args)
}

/// `Method#to_proc -> Proc`
///
/// Returns a lambda that calls the method.
pub fn to_proc(this: &Gc<MethodObject>) -> Proc {
    Proc::native(this, this.method.arity(), true, |method, args| call(FromValue::from_value(method)?, args))
}

/// `Method#receiver -> Object`
///
/// Returns the object that the method is bound to.
pub fn receiver(this: &Gc<MethodObject>) -> Option<Value> {
    this.receiver.clone()
}

/// `Method#unbind -> UnboundMethod`
///
/// Returns the method without its receiver.
pub fn unbind(this: &Gc<MethodObject>) -> Gc<MethodObject> {
    wrap(this.method.clone(), None, this.class.clone())
}

fn check_bindable(method: &Method, receiver: &Value) -> Result<()> {
    match method.owner.refined.get().unwrap_or(&method.owner) {
        owner if !owner.is_class() || receiver.is_a(owner) => Ok(()),
        owner if owner.is_singleton() => raise!(TypeError, "singleton method called for a different object"),
        owner => raise!(TypeError, "bind argument must be an instance of {owner}"),
    }
}

/// `UnboundMethod#bind(object) -> Method`
///
/// Gives the method a receiver, which must be a kind of its class.
pub fn bind(this: &Gc<MethodObject>, receiver: &Value) -> Result<Gc<MethodObject>> {
    check_bindable(&this.method, receiver)
        .map(|()| wrap(this.method.clone(), Some(receiver.clone()), receiver.dispatch_class()))
}

/// `UnboundMethod#bind_call(object, *args) -> Object`
///
/// Binds the method and calls it.
pub fn bind_call(this: &Gc<MethodObject>, receiver: &Value, args: &Args) -> Result {
    check_bindable(&this.method, receiver).and_then(|()| this.method.call(receiver, args))
}

/// `Method#name -> Symbol`
/// `UnboundMethod#name -> Symbol`
///
/// Returns the name that the method was looked up by.
pub fn name(this: &Gc<MethodObject>) -> Sym {
    this.method.name
}

/// `Method#original_name -> Symbol`
/// `UnboundMethod#original_name -> Symbol`
///
/// Returns the name that the method was defined with, which differs for an alias.
pub fn original_name(this: &Gc<MethodObject>) -> Sym {
    this.method.original_name
}

/// `Method#owner -> Module`
/// `UnboundMethod#owner -> Module`
///
/// Returns the class or module that has the method.
///
/// ```ruby
/// 1.method(:clamp).owner  # => Comparable
/// ```
pub fn owner(this: &Gc<MethodObject>) -> &Module {
    &this.method.owner
}

/// `Method#arity -> Integer`
/// `UnboundMethod#arity -> Integer`
///
/// Returns the number of arguments needed, or if more can be given, that number plus one, negated.
pub fn arity(this: &Gc<MethodObject>) -> i64 {
    this.method.arity()
}

/// `Method#parameters -> Array`
/// `UnboundMethod#parameters -> Array`
///
/// Returns the kind and name of each parameter.
pub fn method_parameters(this: &Gc<MethodObject>) -> Array {
    parameters::to_array(&parameters::of_method(&this.method))
}

/// `Method#source_location -> Array or nil`
/// `UnboundMethod#source_location -> Array or nil`
///
/// Returns the file and line of the definition, or nil for a native method.
pub fn source_location(this: &Gc<MethodObject>) -> Option<Array> {
    this.method.position().map(|position| position.to_array())
}

/// `Method#super_method -> Method or nil`
/// `UnboundMethod#super_method -> UnboundMethod or nil`
///
/// Returns the method that `super` would call from this one.
pub fn super_method(this: &Gc<MethodObject>) -> Option<Gc<MethodObject>> {
    Some(wrap(this.class.find_super_method(&this.method)?, this.receiver.clone(), this.class.clone()))
}

/// What two equal methods share, whichever names they have.
fn identity(object: &MethodObject) -> (u64, u64, Option<u64>) {
    let body = match &object.method.body {
        Body::Ruby(code, _) => code.as_value().bits(),
        Body::Native(native) if std::ptr::eq(*native, &MISSING) => Value::from(object.method.name).bits(),
        Body::Native(native) => native.call as usize as u64,
        Body::Proc(proc) => proc.as_value().bits(),
        Body::Reader(attribute) => Value::from(attribute.variable).bits(),
        Body::Writer(attribute) => !Value::from(attribute.variable).bits(),
        Body::Inherited | Body::Undefined => 0,
    };
    (body, object.method.defined_in.as_value().bits(), object.receiver.as_ref().map(Value::bits))
}

/// `Method#==(other) -> true or false`
/// `Method#eql?(other) -> true or false`
/// `UnboundMethod#==(other) -> true or false`
/// `UnboundMethod#eql?(other) -> true or false`
///
/// Returns whether the two have the same definition and the same receiver.
pub fn is_equal(this: &Gc<MethodObject>, other: &Value) -> bool {
    other.data::<MethodObject>().is_some_and(|other| identity(this) == identity(other))
}

/// `Method#hash -> Integer`
/// `UnboundMethod#hash -> Integer`
///
/// Returns a number that is the same for equal methods.
pub fn hash(this: &Gc<MethodObject>) -> u64 {
    hash_data(identity(this))
}

/// `Method#inspect -> String`
/// `Method#to_s -> String`
/// `UnboundMethod#inspect -> String`
/// `UnboundMethod#to_s -> String`
///
/// Returns a description with the class, the name, the parameters and the place of the definition.
///
/// ```ruby
/// 1.method(:between?).inspect  # => "#<Method: Integer(Comparable)#between?(_, _)>"
/// ```
pub fn inspect(this: &Gc<MethodObject>) -> Result<String> {
    // An alias, or a method that only changes a visibility, is shown where its code is.
    let (method, owner) = (&this.method, this.method.defined_in.as_value());
    let subject = match (&this.receiver, method.owner.attached()) {
        (None, _) => format!("{}#", owner.inspect()?),
        (Some(receiver), Some(object)) if receiver.is(&object) => format!("{}.", receiver.inspect()?),
        (Some(receiver), Some(object)) => format!("{}({}).", receiver.inspect()?, object.inspect()?),
        (Some(receiver), None) => {
            let class = if receiver.cast::<Module>().is_some() { receiver.dispatch_class() } else { receiver.class() };
            let mixin = if class == method.defined_in { String::new() } else { format!("({})", owner.inspect()?) };
            format!("{}{mixin}#", class.as_value().inspect()?)
        }
    };
    let original =
        if method.name == method.original_name { String::new() } else { format!("({})", method.original_name) };
    let place = method.position().map(|position| format!(" {position}")).unwrap_or_default();
    let list = parameters::to_text(&parameters::of_method(method));
    Ok(format!("#<{}: {subject}{}{original}({list}){place}>", this.as_value().class(), method.name))
}
