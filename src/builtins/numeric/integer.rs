//! What only integers do: counting, digits and divisors.

use dashu_int::ops::{BitTest, DivRem, Gcd, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, Sign};

use super::arithmetic::{add, subtract};
use super::step::Progression;
use super::{big_of, is_numeric};
use crate::builtins::enumerator::counted_enumerator;
use crate::runtime::comparison::comparison_error;
use crate::runtime::prelude::*;

/// `class Integer < Numeric`
///
/// A whole number of any size.
pub fn define(class: &Module) {
    class.forbid_instances();
}

/// The digits of an Integer in a radix from 2 to 36.
pub fn integer_to_string(integer: &Value, radix: u32) -> String {
    match integer.as_int() {
        Some(small) if radix == 10 => small.to_string(),
        _ => big_of(integer).unwrap_or_default().in_radix(radix as u8).to_string(),
    }
}

fn small_to_str(small: i64) -> Str {
    let (mut buffer, mut start, mut rest) = ([b'-'; 20], 20, small.unsigned_abs());
    while start == buffer.len() || rest > 0 {
        start -= 1;
        buffer[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
    }
    let text = Str::new(&buffer[start - usize::from(small < 0)..], Encoding::US_ASCII);
    text.set_validity(Some(crate::object::Validity::Ascii));
    text
}

/// `Integer#to_s(radix = 10) -> String`
/// `Integer#inspect -> String`
///
/// Returns the digits, in any radix from 2 to 36.
///
/// ```ruby
/// 255.to_s     # => "255"
/// 255.to_s(2)  # => "11111111"
/// ```
pub fn to_s(this: &Value, radix: Option<i32>) -> Result<Str> {
    match (this.as_int(), radix.unwrap_or(10)) {
        (Some(small), 10) => Ok(small_to_str(small)),
        (_, radix @ 2..=36) => Ok(Str::ascii(&integer_to_string(this, radix as u32))),
        (_, radix) => raise!(ArgumentError, "invalid radix {radix}"),
    }
}

/// `Integer#to_i -> self`
/// `Integer#to_int -> self`
/// `Integer#ord -> self`
/// `Integer#numerator -> self`
///
/// Returns the integer itself.
///
/// ```ruby
/// 7.to_i  # => 7
/// ```
pub fn to_i(this: Value) -> Pure<Value> {
    this
}

/// `Integer#denominator -> 1`
///
/// Returns 1, as an integer is a fraction over one.
///
/// ```ruby
/// 7.denominator  # => 1
/// ```
pub fn denominator() -> u8 {
    1
}

/// `Integer#to_f -> Float`
/// `Float#to_f -> self`
///
/// Returns the nearest float.
///
/// ```ruby
/// 7.to_f  # => 7.0
/// ```
pub fn to_f(this: f64) -> Pure<f64> {
    this
}

/// `Integer.try_convert(object) -> Integer or nil`
///
/// Converts with `to_int`, or returns nil if the object has no such method.
///
/// ```ruby
/// Integer.try_convert(2.9)  # => 2
/// Integer.try_convert("2")  # => nil
/// ```
pub fn try_convert(object: &Value) -> Result {
    let converted = if object.is_integer() { object.clone() } else { object.try_send(sym!("to_int"), &[])?.into() };
    if !converted.is_integer() && !converted.is_nil() {
        let class = object.class();
        raise!(TypeError, "can't convert {class} to Integer ({class}#to_int gives {})", converted.class());
    }
    Ok(converted)
}

/// `Integer#succ -> Integer`
/// `Integer#next -> Integer`
///
/// Returns the integer after this one.
///
/// ```ruby
/// 7.succ  # => 8
/// ```
pub fn succ(this: &Value) -> Result {
    add(this, &1.into())
}

pub fn peek_succ(this: i64) -> Option<i64> {
    Some(this + 1)
}

/// `Integer#pred -> Integer`
///
/// Returns the integer before this one.
///
/// ```ruby
/// 7.pred  # => 6
/// ```
pub fn pred(this: &Value) -> Result {
    subtract(this, &1.into())
}

pub fn peek_pred(this: i64) -> Option<i64> {
    Some(this - 1)
}

/// `Integer#odd? -> true or false`
///
/// Returns whether dividing by two leaves a remainder.
///
/// ```ruby
/// 7.odd?  # => true
/// ```
pub fn is_odd(this: &Value) -> Pure<bool> {
    this.as_int().map_or_else(|| this.as_big().is_some_and(|big| big.bit(0)), |small| small & 1 == 1)
}

/// `Integer#even? -> true or false`
///
/// Returns whether the integer is a multiple of two.
///
/// ```ruby
/// 7.even?  # => false
/// ```
pub fn is_even(this: &Value) -> Pure<bool> {
    !is_odd(this)
}

/// `Integer#times { |index| ... } -> self`
/// `Integer#times -> Enumerator`
///
/// Calls the block with each integer from 0 up to, but not including, this one.
///
/// ```ruby
/// 3.times { |index| puts "round #{index}" }
/// 3.times.map { |index| index * 2 }  # => [0, 2, 4]
/// ```
pub fn times(this: &Value, block: Option<&Block>) -> Result {
    let Some(block) = block else {
        return counted_enumerator(this, &[], |this, _| Ok(IBig::from_value(this)?.max(IBig::ZERO).into()));
    };
    match this.as_int() {
        Some(count) => block.count(0, 1, count)?,
        None => Progression::new(&0.into(), this, &1.into(), true).yield_each(block)?,
    }
    Ok(this.clone())
}

fn count_to(this: &Value, limit: &Value, step: i64, block: &Block) -> Result {
    if limit.is_nil() {
        return Err(comparison_error(this, limit));
    }
    match (this.as_int(), limit.as_int()) {
        (Some(first), Some(last)) => block.count(first, step, ((last - first) * step).saturating_add(1))?,
        _ => Progression::new(this, limit, &step.into(), false)
            .each_by_addition(|number| block.call1(number).map(drop))?,
    }
    Ok(this.clone())
}

fn count_size(this: &Value, limit: &Value, step: i64) -> Result {
    if !is_numeric(limit) {
        return Err(comparison_error(this, limit));
    }
    Progression::new(this, limit, &step.into(), false).size()
}

/// `Integer#upto(limit) { |integer| ... } -> self`
/// `Integer#upto(limit) -> Enumerator`
///
/// Calls the block with each integer from this one up to `limit`.
///
/// ```ruby
/// 1.upto(3) { |n| puts n }
/// 2.upto(5).to_a  # => [2, 3, 4, 5]
/// ```
pub fn upto(this: &Value, limit: &Value, block: Option<&Block>) -> Result {
    match block {
        Some(block) => count_to(this, limit, 1, block),
        None => counted_enumerator(this, std::slice::from_ref(limit), |this, values| count_size(this, &values[0], 1)),
    }
}

/// `Integer#downto(limit) { |integer| ... } -> self`
/// `Integer#downto(limit) -> Enumerator`
///
/// Calls the block with each integer from this one down to `limit`.
///
/// ```ruby
/// 3.downto(1) { |n| puts n }
/// 5.downto(2).to_a  # => [5, 4, 3, 2]
/// ```
pub fn downto(this: &Value, limit: &Value, block: Option<&Block>) -> Result {
    match block {
        Some(block) => count_to(this, limit, -1, block),
        None => counted_enumerator(this, std::slice::from_ref(limit), |this, values| count_size(this, &values[0], -1)),
    }
}

/// `Integer#digits(base = 10) -> Array`
///
/// Returns the digits, least significant first.
///
/// ```ruby
/// 1234.digits  # => [4, 3, 2, 1]
/// ```
pub fn digits(this: IBig, base: Option<IBig>) -> Result<Array> {
    let base = base.unwrap_or(10.into());
    if this.sign() == Sign::Negative {
        raise!(MathDomainError, "out of domain");
    } else if base.sign() == Sign::Negative {
        raise!(ArgumentError, "negative radix");
    } else if base < 2.into() {
        raise!(ArgumentError, "invalid radix {base}");
    } else if let (Ok(base @ ..=36), Err(_)) = (u8::try_from(&base), u128::try_from(&this)) {
        // Writing a number out splits it in halves, which is far quicker than taking off a digit at a time.
        let text = this.in_radix(base).to_string();
        return Ok(text.chars().rev().filter_map(|digit| digit.to_digit(base.into())).collect());
    } else if let (Ok(base), Err(_)) = (u64::try_from(&base), u128::try_from(&this)) {
        return Ok(this.unsigned_abs().to_digits(base).into_iter().rev().collect());
    }
    let (digits, mut rest) = (Array::new(), this);
    while digits.is_empty() || !rest.is_zero() {
        let (higher, digit) = rest.div_rem(&base);
        digits.push(digit);
        rest = higher;
    }
    Ok(digits)
}

pub fn big_gcd(left: &IBig, right: &IBig) -> IBig {
    if left.is_zero() && right.is_zero() { IBig::ZERO } else { left.gcd(right).into() }
}

fn strict_integer(value: &Value) -> Result<IBig> {
    value.to_big().ok_or_else(|| error!(TypeError, "not an integer"))
}

/// `Integer#gcd(other) -> Integer`
///
/// Returns the greatest common divisor.
///
/// ```ruby
/// 12.gcd(18)  # => 6
/// ```
pub fn gcd(this: IBig, other: &Value) -> Result<IBig> {
    Ok(big_gcd(&this, &strict_integer(other)?))
}

/// `Integer#lcm(other) -> Integer`
///
/// Returns the least common multiple.
///
/// ```ruby
/// 4.lcm(6)  # => 12
/// ```
pub fn lcm(this: IBig, other: &Value) -> Result<IBig> {
    let other = strict_integer(other)?;
    let divisor = big_gcd(&this, &other).max(IBig::ONE);
    Ok((this / divisor * other).unsigned_abs().into())
}

/// `Integer#gcdlcm(other) -> Array`
///
/// Returns the greatest common divisor and the least common multiple.
///
/// ```ruby
/// 4.gcdlcm(6)  # => [2, 12]
/// ```
pub fn gcdlcm(this: IBig, other: &Value) -> Result<Array> {
    Ok(Array::pair(gcd(this.clone(), other)?, lcm(this, other)?))
}

/// `Integer.sqrt(number) -> Integer`
///
/// Returns the square root rounded down, exactly, however large the number is.
///
/// ```ruby
/// Integer.sqrt(99)  # => 9
/// ```
pub fn sqrt(number: IBig) -> Result<IBig> {
    number.as_ubig().map(|number| number.sqrt().into()).ok_or_else(|| super::math::domain_error("\"isqrt\""))
}
