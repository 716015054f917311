//! The methods that Numeric gives every number, in terms of the few that each class defines.

use std::cmp::Ordering;
use std::slice::from_ref;

use super::operators::{self, ask, has_sign};
use super::parse::convert_to_float;
use super::rational::Rational;
use super::{coerce, is_numeric, zero_division};
use crate::runtime::prelude::*;

/// `Numeric#+@ -> self`
/// `Numeric#dup -> self`
/// `Numeric#real -> self`
/// `Numeric#conj -> self`
/// `Numeric#conjugate -> self`
///
/// Returns the number itself.
///
/// ```ruby
/// 3.real  # => 3
/// ```
pub fn itself(this: Value) -> Value {
    this
}

/// `Numeric#clone(freeze: true) -> self`
///
/// Returns the number itself, since numbers never change.
///
/// ```ruby
/// 3.clone  # => 3
/// ```
pub fn clone(this: &Value, keywords: Keywords) -> Result {
    match crate::builtins::kernel::copying::freeze_option(keywords)? {
        Some(false) => raise!(ArgumentError, "can't unfreeze {}", this.class().label()),
        _ => Ok(this.clone()),
    }
}

/// `Numeric#singleton_method_added(name)`
///
/// Refuses a singleton method, which a number cannot have.
///
/// ```ruby
/// Class.new(Numeric).new.define_singleton_method(:size) { 1 }  # raises TypeError
/// ```
pub fn singleton_method_added(this: &Value, name: Sym) -> Result {
    this.singleton_class()?.remove_method(name)?;
    raise!(TypeError, "can't define singleton method \"{name}\" for {}", this.class())
}

/// `Numeric#-@ -> Numeric`
///
/// Returns zero minus the number.
///
/// ```ruby
/// -(1r / 2)  # => (-1/2)
/// ```
pub fn negate(this: &Value) -> Result {
    coerce::operation(&0.into(), sym!("-"), this)
}

/// `Numeric#<=>(other) -> 0 or nil`
///
/// Returns 0 if the two are equal, and otherwise nil. Subclasses define a real order.
///
/// ```ruby
/// Numeric.new <=> 1  # => nil
/// ```
pub fn order(this: &Value, other: &Value) -> Result<Option<u8>> {
    Ok(equal(this, other)?.then_some(0))
}

/// `Numeric#eql?(other) -> true or false`
///
/// Returns whether the two are equal and of the same class.
///
/// ```ruby
/// 1r.eql?(1)  # => false
/// ```
pub fn is_eql(this: &Value, other: &Value) -> Result<bool> {
    Ok(this.class() == other.class() && equal(this, other)?)
}

/// `Numeric#integer? -> true or false`
/// `Integer#integer? -> true`
///
/// Returns whether the number is an Integer.
///
/// ```ruby
/// 1.0.integer?  # => false
/// ```
pub fn is_integer(this: &Value) -> bool {
    this.is_integer()
}

/// `Numeric#zero? -> true or false`
/// `Integer#zero? -> true or false`
/// `Float#zero? -> true or false`
///
/// Returns whether the number equals zero.
///
/// ```ruby
/// 0.0.zero?  # => true
/// ```
pub fn is_zero(this: &Value) -> Result<bool> {
    operators::is_zero(this)
}

pub fn peek_is_zero(this: f64) -> Option<bool> {
    Some(this == 0.0)
}

/// `Numeric#nonzero? -> self or nil`
///
/// Returns the number, or nil if it is zero. This is useful for chaining comparisons.
///
/// ```ruby
/// (1 <=> 1).nonzero? || 5  # => 5
/// ```
pub fn nonzero(this: &Value) -> Result<Option<&Value>> {
    Ok((!ask(this, sym!("zero?"))?).then_some(this))
}

/// `Numeric#positive? -> true or false`
/// `Float#positive? -> true or false`
/// `Rational#positive? -> true or false`
///
/// Returns whether the number is greater than zero.
///
/// ```ruby
/// 0.positive?  # => false
/// ```
pub fn is_positive(this: &Value) -> Result<bool> {
    has_sign(this, Ordering::Greater)
}

pub fn peek_is_positive(this: f64) -> Option<bool> {
    Some(this > 0.0)
}

/// `Numeric#negative? -> true or false`
/// `Float#negative? -> true or false`
/// `Rational#negative? -> true or false`
///
/// Returns whether the number is less than zero.
///
/// ```ruby
/// -1.negative?  # => true
/// ```
pub fn is_negative(this: &Value) -> Result<bool> {
    has_sign(this, Ordering::Less)
}

pub fn peek_is_negative(this: f64) -> Option<bool> {
    Some(this < 0.0)
}

/// `Numeric#abs -> Numeric`
/// `Numeric#magnitude -> Numeric`
/// `Rational#abs -> Rational`
/// `Rational#magnitude -> Rational`
///
/// Returns the number without its sign.
///
/// ```ruby
/// (-1r / 2).abs  # => (1/2)
/// ```
pub fn abs(this: &Value) -> Result {
    if is_negative(this)? { operators::negate(this) } else { Ok(this.clone()) }
}

/// `Numeric#to_int -> Integer`
///
/// Returns what `to_i` gives.
///
/// ```ruby
/// (7r / 2).to_int  # => 3
/// ```
pub fn to_int(this: &Value) -> Result {
    this.send(sym!("to_i"), &[])
}

/// `Numeric#div(other) -> Integer`
///
/// Divides, and rounds the quotient down to an integer.
///
/// ```ruby
/// 7.5.div(2)  # => 3
/// ```
pub fn div(this: &Value, other: &Value) -> Result {
    if equal(&0.into(), other)? {
        return Err(zero_division());
    }
    operators::divide(this, other)?.send(sym!("floor"), &[])
}

/// `Numeric#fdiv(other) -> Float`
///
/// Divides as a float.
///
/// ```ruby
/// Complex(1, 0).real.fdiv(4)  # => 0.25
/// ```
pub fn fdiv(this: &Value, other: &Value) -> Result {
    operators::divide(&convert_to_float(this)?.into(), other)
}

/// `Numeric#quo(other) -> Numeric`
///
/// Returns the most exact quotient: a Rational, unless a float is involved.
///
/// ```ruby
/// 1.quo(3)    # => (1/3)
/// 1.quo(4.0)  # => 0.25
/// ```
pub fn quo(this: &Value, other: &Value) -> Result {
    if other.as_float().is_some() {
        return this.send(sym!("fdiv"), from_ref(other));
    }
    this.convert("Rational", sym!("to_r"), |exact| exact.data::<Rational>().is_some())?.send(sym!("/"), from_ref(other))
}

/// `Numeric#%(other) -> Numeric`
/// `Numeric#modulo(other) -> Numeric`
///
/// Returns what is left after dividing. It has the sign of `other`.
///
/// ```ruby
/// (7r / 2) % 2  # => (3/2)
/// ```
pub fn modulo(this: &Value, other: &Value) -> Result {
    operators::subtract(this, &operators::multiply(other, &this.send(sym!("div"), from_ref(other))?)?)
}

/// `Numeric#divmod(other) -> Array`
///
/// Returns the quotient, rounded down, and the modulus.
///
/// ```ruby
/// (7r / 2).divmod(2)  # => [1, (3/2)]
/// ```
pub fn divmod(this: &Value, other: &Value) -> Result<Array> {
    Ok(Array::pair(div(this, other)?, modulo(this, other)?))
}

/// `Numeric#remainder(other) -> Numeric`
///
/// Returns what is left after dividing. Unlike `%`, it has the sign of the receiver.
///
/// ```ruby
/// -5.5.remainder(2)  # => -1.5
/// ```
pub fn remainder(this: &Value, other: &Value) -> Result {
    let (this, other) = &if is_numeric(other) { (this.clone(), other.clone()) } else { coerce::operands(this, other)? };
    let modulus = operators::modulo(this, other)?;
    if equal(&modulus, &0.into())?
        || !(is_negative(this)? && is_positive(other)? || is_positive(this)? && is_negative(other)?)
    {
        Ok(modulus)
    } else if other.as_float().is_some_and(f64::is_infinite) {
        Ok(this.clone())
    } else {
        operators::subtract(&modulus, other)
    }
}

/// `Numeric#numerator -> Integer`
/// `Float#numerator -> Integer`
///
/// Returns the numerator of the number as a fraction in its lowest terms.
///
/// ```ruby
/// 0.75.numerator  # => 3
/// ```
pub fn numerator(this: &Value) -> Result {
    if super::float::is_finite(this) {
        this.send(sym!("to_r"), &[])?.send(sym!("numerator"), &[])
    } else {
        Ok(this.clone())
    }
}

/// `Numeric#denominator -> Integer`
/// `Float#denominator -> Integer`
///
/// Returns the denominator of the number as a fraction in its lowest terms.
///
/// ```ruby
/// 0.75.denominator  # => 4
/// ```
pub fn denominator(this: &Value) -> Result {
    if super::float::is_finite(this) {
        this.send(sym!("to_r"), &[])?.send(sym!("denominator"), &[])
    } else {
        Ok(1.into())
    }
}
