//! nil, true and false.

use crate::runtime::prelude::*;
use crate::runtime::text::frozen_text;

/// `class NilClass`
/// `class TrueClass`
/// `class FalseClass`
///
/// The classes of `nil`, `true` and `false`. Only `nil` and `false` count as false in a condition.
pub fn define(class: &Module) {
    class.forbid_instances();
}

/// `NilClass#to_s -> String`
/// `TrueClass#to_s -> String`
/// `FalseClass#to_s -> String`
/// `TrueClass#inspect -> String`
/// `FalseClass#inspect -> String`
///
/// Returns the value's name, or an empty string for nil.
///
/// ```ruby
/// [nil.to_s, true.to_s]  # => ["", "true"]
/// ```
pub fn to_s(this: &Value) -> Str {
    frozen_text(Str::ascii(&if this.is_nil() { String::new() } else { this.type_description() }))
}

/// `NilClass#inspect -> String`
///
/// Returns "nil".
pub fn inspect_nil() -> Str {
    Str::ascii("nil")
}

/// `NilClass#to_a -> Array`
///
/// Returns an empty array.
pub fn to_a() -> Array {
    Array::new()
}

/// `NilClass#to_h -> Hash`
///
/// Returns an empty hash.
pub fn to_h() -> Hash {
    Hash::new()
}

/// `NilClass#to_i -> Integer`
///
/// Returns 0.
pub fn to_i() -> i64 {
    0
}

/// `NilClass#to_f -> Float`
///
/// Returns 0.0.
pub fn to_f() -> f64 {
    0.0
}

/// `NilClass#=~(other) -> nil`
///
/// Returns nil: nil matches no pattern.
pub fn matches(_other: &Value) {}

/// `NilClass#&(other) -> false`
/// `TrueClass#&(other) -> true or false`
/// `FalseClass#&(other) -> false`
///
/// Returns whether both are true. Unlike `&&`, it always evaluates both.
///
/// ```ruby
/// true & 1  # => true
/// ```
pub fn and(this: bool, other: bool) -> bool {
    this && other
}

/// `NilClass#|(other) -> true or false`
/// `TrueClass#|(other) -> true`
/// `FalseClass#|(other) -> true or false`
/// `NilClass#^(other) -> true or false`
/// `FalseClass#^(other) -> true or false`
///
/// Returns whether either is true. Unlike `||`, it always evaluates both.
///
/// ```ruby
/// false | nil  # => false
/// ```
pub fn or(this: bool, other: bool) -> bool {
    this || other
}

/// `TrueClass#^(other) -> true or false`
///
/// Returns whether exactly one of the two is true.
///
/// ```ruby
/// true ^ 1  # => false
/// ```
pub fn exclusive_or(this: bool, other: bool) -> bool {
    this != other
}
