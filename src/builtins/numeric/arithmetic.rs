//! The arithmetic operators of Integer and Float.

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, Sign};

use super::complex::polar_in_half_turns;
use super::float::float_to_integer;
use super::rational::{Rational, ratio_to_float};
use super::{big_of, coerce, float_of, operators, zero_division};
use crate::runtime::error::check_memory;
use crate::runtime::prelude::*;

/// The most bits that a power may have.
const MAX_POWER_BITS: usize = 1 << 34;
/// The most of them that may need multiplying out, which takes about a minute. Factors of two are only a shift.
const MAX_MULTIPLIED_BITS: usize = 1 << 30;

/// Applies an operator in the narrowest type that holds both operands. Small operands are widened so as not to overflow.
#[inline(always)]
fn apply(
    (left, operator, right): (&Value, fn() -> Sym, &Value),
    small: impl FnOnce(i64, i64) -> Result,
    big: impl FnOnce(&IBig, &IBig) -> Result,
    float: impl FnOnce(f64, f64) -> Result,
) -> Result {
    if let (Some(left), Some(right)) = (left.as_int(), right.as_int()) {
        small(left, right)
    } else if let (Some(left), Some(right)) = (big_of(left), big_of(right)) {
        big(&left, &right)
    } else if let (Some(left), Some(right)) = (float_of(left), float_of(right)) {
        float(left, right)
    } else {
        coerce::operation(left, operator(), right)
    }
}

/// The quotient rounded down, and the remainder with the sign of the divisor.
#[inline]
fn small_divmod(dividend: i64, divisor: i64) -> Result<(i64, i64)> {
    let quotient = dividend.checked_div(divisor).ok_or_else(zero_division)?;
    let remainder = dividend % divisor;
    Ok(if remainder != 0 && (remainder ^ divisor) < 0 {
        (quotient - 1, remainder + divisor)
    } else {
        (quotient, remainder)
    })
}

pub fn big_divmod(dividend: &IBig, divisor: &IBig) -> Result<(IBig, IBig)> {
    if divisor.is_zero() {
        return Err(zero_division());
    }
    let (quotient, remainder) = dividend.div_rem(divisor);
    let is_adjusted = !remainder.is_zero() && remainder.sign() != divisor.sign();
    Ok(if is_adjusted { (quotient - IBig::ONE, remainder + divisor) } else { (quotient, remainder) })
}

fn float_modulo(dividend: f64, divisor: f64) -> Result<f64> {
    if divisor == 0.0 {
        return Err(zero_division());
    }
    let remainder = dividend % divisor;
    Ok(if remainder != 0.0 && (remainder < 0.0) != (divisor < 0.0) { remainder + divisor } else { remainder })
}

fn float_divmod(dividend: f64, divisor: f64) -> Result {
    let remainder = float_modulo(dividend, divisor)?;
    let quotient =
        if dividend.is_infinite() { dividend / divisor } else { ((dividend - dividend % divisor) / divisor).round() };
    let is_adjusted = remainder != dividend % divisor && !remainder.is_nan();
    Ok(Array::pair(float_to_integer(if is_adjusted { quotient - 1.0 } else { quotient })?, remainder).into())
}

/// `Integer#+(other) -> Numeric`
/// `Float#+(other) -> Numeric`
///
/// Returns the sum. Integers never overflow, and a float operand gives a float.
///
/// ```ruby
/// 1 + 2    # => 3
/// 1 + 0.5  # => 1.5
/// ```
pub fn add(this: &Value, other: &Value) -> Result {
    apply((this, || sym!("+"), other), |a, b| Ok((a + b).into()), |a, b| Ok((a + b).into()), |a, b| Ok((a + b).into()))
}

/// `Integer#-(other) -> Numeric`
/// `Float#-(other) -> Numeric`
///
/// Returns the difference.
///
/// ```ruby
/// 5 - 7  # => -2
/// ```
pub fn subtract(this: &Value, other: &Value) -> Result {
    apply((this, || sym!("-"), other), |a, b| Ok((a - b).into()), |a, b| Ok((a - b).into()), |a, b| Ok((a - b).into()))
}

/// `Integer#*(other) -> Numeric`
/// `Float#*(other) -> Numeric`
///
/// Returns the product.
///
/// ```ruby
/// 6 * 7    # => 42
/// 1.5 * 2  # => 3.0
/// ```
pub fn multiply(this: &Value, other: &Value) -> Result {
    let small = |a, b| Ok((i128::from(a) * i128::from(b)).into());
    apply((this, || sym!("*"), other), small, |a, b| Ok((a * b).into()), |a, b| Ok((a * b).into()))
}

/// `Integer#/(other) -> Numeric`
/// `Float#/(other) -> Numeric`
///
/// Divides. The quotient of two integers is rounded down to an integer; use `fdiv` or a float to keep the fraction.
///
/// ```ruby
/// 7 / 2    # => 3
/// -7 / 2   # => -4
/// 7 / 2.0  # => 3.5
/// 7 / 0    # raises ZeroDivisionError
/// ```
pub fn divide(this: &Value, other: &Value) -> Result {
    let (small, big) = (|a, b| Ok(small_divmod(a, b)?.0.into()), |a: &_, b: &_| Ok(big_divmod(a, b)?.0.into()));
    apply((this, || sym!("/"), other), small, big, |a, b| Ok((a / b).into()))
}

/// `Integer#div(other) -> Integer`
///
/// Divides, and rounds the quotient down to an integer.
///
/// ```ruby
/// 7.div(2.0)  # => 3
/// ```
pub fn div(this: &Value, other: &Value) -> Result {
    match other.as_float() {
        Some(_) => super::generic::div(this, other),
        None if other.is_integer() => divide(this, other),
        None => coerce::operation(this, sym!("div"), other),
    }
}

/// `Integer#%(other) -> Numeric`
/// `Integer#modulo(other) -> Numeric`
/// `Float#%(other) -> Float`
/// `Float#modulo(other) -> Float`
///
/// Returns what is left after dividing. It has the sign of `other`.
///
/// ```ruby
/// 7 % 3    # => 1
/// -7 % 3   # => 2
/// 5.5 % 2  # => 1.5
/// ```
pub fn modulo(this: &Value, other: &Value) -> Result {
    let (small, big) = (|a, b| Ok(small_divmod(a, b)?.1.into()), |a: &_, b: &_| Ok(big_divmod(a, b)?.1.into()));
    apply((this, || sym!("%"), other), small, big, |a, b| Ok(float_modulo(a, b)?.into()))
}

/// `Integer#divmod(other) -> Array`
/// `Float#divmod(other) -> Array`
///
/// Returns the quotient, rounded down, and the modulus.
///
/// ```ruby
/// 7.divmod(2)   # => [3, 1]
/// -7.divmod(2)  # => [-4, 1]
/// ```
pub fn divmod(this: &Value, other: &Value) -> Result {
    let small = |a, b| small_divmod(a, b).map(|(quotient, rest)| Array::pair(quotient, rest).into());
    let big = |a: &_, b: &_| big_divmod(a, b).map(|(quotient, rest)| Array::pair(quotient, rest).into());
    apply((this, || sym!("divmod"), other), small, big, float_divmod)
}

/// `Integer#remainder(other) -> Numeric`
///
/// Returns what is left after dividing. Unlike `%`, it has the sign of the receiver.
///
/// ```ruby
/// -7.remainder(3)  # => -1
/// ```
pub fn remainder(this: &Value, other: &Value) -> Result {
    match (big_of(this), big_of(other)) {
        (_, Some(divisor)) if divisor.is_zero() => Err(zero_division()),
        (Some(dividend), Some(divisor)) => Ok((&*dividend % &*divisor).into()),
        _ => super::generic::remainder(this, other),
    }
}

/// `Integer#ceildiv(other) -> Integer`
///
/// Divides, and rounds the quotient up.
///
/// ```ruby
/// 7.ceildiv(2)  # => 4
/// ```
pub fn ceildiv(this: &Value, other: &Value) -> Result {
    operators::negate(&div(this, &subtract(&0.into(), other)?)?)
}

/// `Integer#fdiv(other) -> Float`
///
/// Divides, and returns a float.
///
/// ```ruby
/// 7.fdiv(2)  # => 3.5
/// ```
pub fn fdiv(this: &Value, other: &Value) -> Result {
    let big = |a: &_, b: &_| Ok(ratio_to_float(a, b).into());
    // The dividend may be too large for a float, when the quotient is not.
    if let (Some(dividend), Some(divisor)) = (this.as_big(), other.as_float().filter(|float| float.is_normal())) {
        let divisor = Rational::of_float(divisor)?;
        return big(&(dividend * &divisor.denominator), &divisor.numerator);
    }
    apply(
        (this, || sym!("fdiv"), other),
        |a, b| big(&a.into(), &b.into()),
        |a, b| Ok(ratio_to_float(a, b).into()),
        |a, b| Ok((a / b).into()),
    )
}

/// `Float#quo(other) -> Numeric`
/// `Float#fdiv(other) -> Numeric`
///
/// Divides, as `/` does.
///
/// ```ruby
/// 7.0.quo(2)  # => 3.5
/// ```
pub fn float_quo(this: &Value, other: &Value) -> Result {
    operators::divide(this, other)
}

/// `base` to the power of the magnitude of `exponent`.
pub fn big_power(base: &IBig, exponent: &IBig) -> Result<IBig> {
    let bits = base.unsigned_abs().bit_len();
    if bits <= 1 {
        return Ok(base.pow(if exponent.is_zero() { 0 } else { 2 - usize::from(exponent.bit(0)) }));
    }
    let odd_bits = Some(bits - base.trailing_zeros().unwrap_or(0)).filter(|&bits| bits > 1).unwrap_or(0);
    let is_feasible =
        |exponent: usize| exponent.saturating_mul(bits) <= MAX_POWER_BITS && exponent * odd_bits <= MAX_MULTIPLIED_BITS;
    match usize::try_from(exponent.unsigned_abs()) {
        Ok(exponent) if is_feasible(exponent) => check_memory(exponent * bits / 2).map(|_| base.pow(exponent)),
        _ => raise!(ArgumentError, "exponent is too large"),
    }
}

fn exact_power(base: &IBig, exponent: &IBig) -> Result {
    let power = big_power(base, exponent)?;
    let is_whole = exponent.sign() == Sign::Positive || (&power).unsigned_abs().is_one();
    Ok(if !is_whole { Rational::new(IBig::ONE, power)?.into() } else { power.into() })
}

pub fn float_power(base: f64, exponent: f64) -> Result {
    let is_complex = base < 0.0 && exponent != exponent.round() && !exponent.is_nan();
    Ok(if is_complex { polar_in_half_turns((-base).powf(exponent), exponent) } else { base.powf(exponent).into() })
}

/// `Integer#**(exponent) -> Numeric`
/// `Float#**(exponent) -> Numeric`
///
/// Raises the number to a power. An integer to a negative power is a Rational.
///
/// ```ruby
/// 2**10   # => 1024
/// 2**-2   # => (1/4)
/// 9**0.5  # => 3.0
/// ```
pub fn power(this: &Value, exponent: &Value) -> Result {
    let small =
        |base: i64, exponent: i64| match u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent)) {
            Some(power) => Ok(power.into()),
            None => exact_power(&base.into(), &exponent.into()),
        };
    apply((this, || sym!("**"), exponent), small, exact_power, float_power)
}

pub fn peek_power(this: &Value, exponent: i64) -> Option<Value> {
    match this.as_int() {
        Some(base) => base.checked_pow(exponent.try_into().ok()?).map(Value::from),
        None => Some(this.as_float()?.powf(exponent as f64).into()),
    }
}

/// `Integer#pow(exponent) -> Numeric`
/// `Integer#pow(exponent, modulus) -> Integer`
///
/// Raises the number to a power. With a modulus, returns `(self ** exponent) % modulus` without making the whole power.
///
/// ```ruby
/// 2.pow(10)        # => 1024
/// 2.pow(1000, 13)  # => 3
/// ```
pub fn pow(this: &Value, exponent: &Value, modulus: Option<&Value>) -> Result {
    let Some(modulus) = modulus else { return power(this, exponent) };
    if let (Some(base), Some(exponent @ 0..), Some(modulus @ 1..)) =
        (this.as_int(), exponent.as_int(), modulus.as_int())
    {
        return Ok(small_modular_power(base, exponent, modulus).into());
    }
    let Some(exponent) = big_of(exponent) else {
        raise!(TypeError, "Integer#pow() 2nd argument not allowed unless a 1st argument is integer");
    };
    let Some(exponent) = exponent.as_ubig() else {
        raise!(RangeError, "Integer#pow() 1st argument cannot be negative when 2nd argument specified");
    };
    let (Some(base), Some(divisor)) = (this.to_big(), big_of(modulus)) else {
        raise!(TypeError, "Integer#pow() 2nd argument not allowed unless all arguments are integers");
    };
    if divisor.is_zero() {
        return Err(zero_division());
    }
    let ring = ConstDivisor::new((&*divisor).unsigned_abs());
    modulo(&IBig::from(ring.reduce(base).pow(exponent).residue()).into(), modulus)
}

fn small_modular_power(base: i64, mut exponent: i64, modulus: i64) -> i64 {
    let times = |left: i64, right: i64| match left.checked_mul(right) {
        Some(product) => product % modulus,
        None => (i128::from(left) * i128::from(right) % i128::from(modulus)) as i64,
    };
    let (mut square, mut result) = (base.rem_euclid(modulus), 1 % modulus);
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = times(result, square);
        }
        (square, exponent) = (times(square, square), exponent >> 1);
    }
    result
}

/// `Integer#-@ -> Integer`
/// `Float#-@ -> Float`
///
/// Returns the number with the other sign.
///
/// ```ruby
/// -(3)  # => -3
/// ```
pub fn negate(this: &Value) -> Result {
    this.as_float().map_or_else(|| subtract(&0.into(), this), |float| Ok((-float).into()))
}

/// `Integer#abs -> Integer`
/// `Integer#magnitude -> Integer`
/// `Float#abs -> Float`
/// `Float#magnitude -> Float`
///
/// Returns the number without its sign.
///
/// ```ruby
/// -3.abs  # => 3
/// ```
pub fn abs(this: &Value) -> Pure<Value> {
    match this.view() {
        View::Int(small) => small.abs().into(),
        View::Float(float) => float.abs().into(),
        View::Big(big) if big.sign() == Sign::Negative => (-big).into(),
        _ => this.clone(),
    }
}
