//! An object's identity, class, equality and description.

use crate::runtime::comparison::equal;
use crate::runtime::hashing::identity_code;
use crate::runtime::prelude::*;
use crate::runtime::recursion;

/// `private BasicObject#initialize`
///
/// Sets up a new object. `new` calls it with its own arguments, and this default takes none.
pub fn initialize() {}

/// `BasicObject#==(other) -> true or false`
/// `BasicObject#equal?(other) -> true or false`
/// `Kernel#eql?(other) -> true or false`
///
/// Returns whether the two are the same object. Classes give `==` and `eql?` wider meanings, but never `equal?`.
///
/// ```ruby
/// "a".equal?("a")  # => false
/// ```
pub fn same(this: &Value, other: &Value) -> Pure<bool> {
    this.is(other)
}

/// `BasicObject#! -> true or false`
///
/// Returns true for nil and false, and false for everything else.
pub fn not(this: bool) -> Pure<bool> {
    !this
}

/// `BasicObject#!=(other) -> true or false`
///
/// Returns the opposite of `==`.
pub fn differs(this: &Value, other: Value) -> Result<bool> {
    Ok(!this.send(sym!("=="), &[other])?.is_truthy())
}

pub fn peek_differs(this: &Value, other: &Value) -> Option<bool> {
    this.find_method(sym!("=="))?.answer(this, std::slice::from_ref(other)).map(|answer| !answer.is_truthy())
}

/// `Kernel#===(other) -> true or false`
/// `NilClass#===(other) -> true or false`
/// `TrueClass#===(other) -> true or false`
/// `FalseClass#===(other) -> true or false`
///
/// The test that `case` applies. By default it is `==`.
pub fn case_equal(this: &Value, other: &Value) -> Result<bool> {
    equal(this, other)
}

/// `Kernel#<=>(other) -> 0 or nil`
///
/// Returns 0 for an equal object, and otherwise nil, which means that there is no order.
pub fn compare(this: &Value, other: &Value) -> Result<Option<i64>> {
    Ok(equal(this, other)?.then_some(0))
}

/// `Kernel#!~(other) -> true or false`
///
/// Returns whether `=~` finds no match.
///
/// ```ruby
/// "ruby" !~ /\d/  # => true
/// ```
pub fn does_not_match(this: &Value, other: Value) -> Result<bool> {
    Ok(!this.send(sym!("=~"), &[other])?.is_truthy())
}

/// `Kernel#hash -> Integer`
///
/// Returns the number that a Hash files the object under. Objects that are `eql?` must have the same one.
pub fn hash(this: &Value) -> u64 {
    identity_code(this)
}

/// `Kernel#object_id -> Integer`
/// `BasicObject#__id__ -> Integer`
///
/// Returns a number that no other object has.
///
/// ```ruby
/// :a.object_id == :a.object_id  # => true
/// ```
pub fn object_id(this: &Value) -> i64 {
    (if this.is_heap() { this.serial_number() } else { this.bits() }) as i64
}

/// `Kernel#nil? -> true or false`
/// `NilClass#nil? -> true`
///
/// Returns whether this is nil.
///
/// ```ruby
/// false.nil?  # => false
/// ```
pub fn is_nil(this: &Value) -> Pure<bool> {
    this.is_nil()
}

/// `Kernel#class -> Class`
///
/// Returns the object's class.
///
/// ```ruby
/// 1.5.class  # => Float
/// ```
pub fn class(this: &Value) -> Pure<Module> {
    this.class()
}

/// `Kernel#singleton_class -> Class`
///
/// Returns the class that holds the methods of this object alone.
pub fn singleton_class(this: &Value) -> Result<Module> {
    let singleton = this.singleton_class()?;
    // A class's singleton class inherits class methods too, which takes one more level.
    if this.cast::<Module>().is_some_and(|module| module.is_class()) {
        singleton.as_value().singleton_class()?;
    }
    Ok(singleton)
}

fn class_or_module(value: &Value) -> Result<&Module> {
    value.cast().ok_or_else(|| error!(TypeError, "class or module required"))
}

/// `Kernel#is_a?(mod) -> true or false`
/// `Kernel#kind_of?(mod) -> true or false`
///
/// Returns whether `mod` is the object's class or one of that class's ancestors.
///
/// ```ruby
/// 1.is_a?(Comparable)  # => true
/// ```
pub fn is_a(this: &Value, module: &Value) -> Result<bool> {
    Ok(this.is_a(class_or_module(module)?))
}

pub fn peek_is_a(this: &Value, module: &Module) -> Option<bool> {
    Some(this.is_a(module))
}

/// `Kernel#instance_of?(klass) -> true or false`
///
/// Returns whether `klass` is exactly the object's class.
///
/// ```ruby
/// 1.instance_of?(Numeric)  # => false
/// ```
pub fn is_instance_of(this: &Value, class: &Value) -> Result<bool> {
    Ok(this.class() == *class_or_module(class)?)
}

pub fn peek_is_instance_of(this: &Value, class: &Module) -> Option<bool> {
    Some(this.class() == *class)
}

/// `Kernel#freeze -> self`
///
/// Forbids any further change to the object. The objects that it refers to are not frozen.
///
/// ```ruby
/// [1].freeze << 2  # raises FrozenError
/// ```
pub fn freeze(this: &Value) -> &Value {
    this.set_frozen();
    if let Some(singleton) = this.existing_singleton_class() {
        singleton.as_value().set_frozen();
    }
    this
}

/// `Kernel#frozen? -> true or false`
///
/// Returns whether the object is frozen. Numbers, symbols, nil, true and false always are.
///
/// ```ruby
/// "tea".freeze.frozen?  # => true
/// [1].frozen?           # => false
/// ```
pub fn is_frozen(this: &Value) -> Pure<bool> {
    this.is_frozen()
}

/// `Kernel#itself -> self`
///
/// Returns the object.
///
/// ```ruby
/// [1, nil, 2].select(&:itself)  # => [1, 2]
/// ```
pub fn itself(this: &Value) -> Pure<&Value> {
    this
}

/// `Kernel#to_s -> String`
///
/// Returns the class's name and the object's address.
///
/// ```ruby
/// class Dog
///   def to_s = "a dog"
/// end
/// "I have #{Dog.new}"  # => "I have a dog"
/// ```
pub fn to_s(this: &Value) -> String {
    this.default_to_s()
}

/// `Kernel#inspect -> String`
///
/// Returns a description for programmers, with the instance variables. A method `instance_variables_to_inspect` can
/// choose which are shown.
///
/// ```ruby
/// class Dog
///   def initialize = @name = "Rex"
/// end
/// Dog.new.inspect.end_with?('@name="Rex">')  # => true
/// ```
pub fn inspect(this: &Value) -> Result<Str> {
    let mut variables = this.visible_ivars();
    if let Some(chosen) = this.try_send(sym!("instance_variables_to_inspect"), &[])?.and_then(Value::non_nil) {
        let Some(chosen) = chosen.cast::<Array>() else {
            let class = chosen.class();
            raise!(
                TypeError,
                "Expected #instance_variables_to_inspect to return an Array or nil, but it returned {class}"
            );
        };
        variables.retain(|&(name, _)| chosen.iter().any(|wanted| wanted.as_symbol() == Some(name)));
    }
    let text = Str::from(format!("#<{}:{}", this.class(), this.address()));
    let listed = recursion::guard(sym!("inspect"), this, None, || {
        variables.iter().enumerate().try_for_each(|(index, (name, value))| {
            text.push_bytes(format!("{} {name}=", if index == 0 { "" } else { "," }).as_bytes());
            text.append(&value.inspect()?)
        })
    })?;
    text.push_bytes(if listed.is_some() { b">" } else { b" ...>" });
    Ok(text)
}

/// `private Kernel#instance_variables_to_inspect -> nil`
///
/// Returns the names of the instance variables that `inspect` shows, or nil for all of them.
pub fn instance_variables_to_inspect() {}
