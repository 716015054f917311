//! Arithmetic and comparison.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::DivRem;

use super::decimal::{Decimal, FLOAT_DIGITS};
use super::settings::{ON_ZERO_DIVISOR, Settings, require_finite};
use super::{BigDecimal, Digits, exact, operand};
use crate::builtins::numeric::arithmetic::{big_divmod, big_power};
use crate::builtins::numeric::{coerce, zero_division};
use crate::runtime::hashing::hash_data;
use crate::runtime::prelude::*;

const UNSPECIFIED: Digits = Digits(0);

/// Works out `this operator other` to some digits, or to the limit. `apply` is told how many, where 0 means all.
#[inline]
fn operate(
    this: &BigDecimal,
    operator: Sym,
    other: &Value,
    Digits(digits): Digits,
    apply: impl FnOnce(&Decimal, i64) -> Result<Decimal>,
) -> Result {
    let Some(other) = operand(this, other, digits)? else { return coerce::operation(this.as_value(), operator, other) };
    let settings = Settings::current();
    let digits = if digits == 0 { settings.limit } else { digits };
    exact(apply(&other, digits)?.rounded_to_digits(digits, settings.rounding)?)
}

fn sum(left: &Decimal, right: &Decimal, digits: i64) -> Result<Decimal> {
    if digits == 0 { left.plus(right) } else { left.plus_roughly(right, digits) }
}

/// `BigDecimal#+(number) -> BigDecimal`
///
/// Returns the exact sum.
///
/// ```ruby
/// BigDecimal("0.1") + 2  # => 0.21e1
/// ```
pub fn plus(this: &BigDecimal, other: &Value) -> Result {
    add(this, other, UNSPECIFIED)
}

/// `BigDecimal#add(number, digits) -> BigDecimal`
///
/// Returns the sum, rounded to this many significant digits.
///
/// ```ruby
/// BigDecimal("0.16").add(2, 2)  # => 0.22e1
/// ```
pub fn add(this: &BigDecimal, other: &Value, digits: Digits) -> Result {
    operate(this, sym!("+"), other, digits, |other, digits| sum(this, other, digits))
}

/// `BigDecimal#-(number) -> BigDecimal`
///
/// Returns the exact difference.
///
/// ```ruby
/// BigDecimal("0.1") - 2  # => -0.19e1
/// ```
pub fn minus(this: &BigDecimal, other: &Value) -> Result {
    sub(this, other, UNSPECIFIED)
}

/// `BigDecimal#sub(number, digits) -> BigDecimal`
///
/// Returns the difference, rounded to this many significant digits.
///
/// ```ruby
/// BigDecimal("0.16").sub(2, 2)  # => -0.18e1
/// ```
pub fn sub(this: &BigDecimal, other: &Value, digits: Digits) -> Result {
    operate(this, sym!("-"), other, digits, |other, digits| sum(this, &other.negated(), digits))
}

/// `BigDecimal#*(number) -> BigDecimal`
///
/// Returns the exact product.
///
/// ```ruby
/// BigDecimal("1.1") * 3  # => 0.33e1
/// ```
pub fn times(this: &BigDecimal, other: &Value) -> Result {
    mult(this, other, UNSPECIFIED)
}

/// `BigDecimal#mult(number, digits) -> BigDecimal`
///
/// Returns the product, rounded to this many significant digits.
///
/// ```ruby
/// BigDecimal("1.15").mult(3, 2)  # => 0.35e1
/// ```
pub fn mult(this: &BigDecimal, other: &Value, digits: Digits) -> Result {
    operate(this, sym!("*"), other, digits, |other, _| this.times(other))
}

fn quotient(this: &BigDecimal, operator: Sym, other: &Value, asked: Digits) -> Result {
    operate(this, operator, other, asked, |divisor, digits| {
        let settings = Settings::current();
        let digits = match (asked.0, digits) {
            (0, 0) => this.quotient_digits(divisor),
            (0, limit) => this.quotient_digits(divisor).min(limit),
            _ => digits,
        };
        let result = this.divided(divisor, digits, settings.rounding)?;
        if settings.exceptions & ON_ZERO_DIVISOR != 0 && divisor.is_zero() && result != Decimal::NaN {
            raise!(FloatDomainError, "Divide by zero");
        }
        Ok(result)
    })
}

/// `BigDecimal#/(number) -> BigDecimal`
///
/// Returns the quotient, to 16 more digits than the longer operand has and to at least 32.
///
/// ```ruby
/// BigDecimal(1) / 8  # => 0.125e0
/// BigDecimal(2) / 3  # => 0.66666666666666666666666666666667e0
/// ```
pub fn divide(this: &BigDecimal, other: &Value) -> Result {
    quotient(this, sym!("/"), other, UNSPECIFIED)
}

/// `BigDecimal#quo(number, digits = 0) -> BigDecimal`
///
/// Returns the quotient, rounded to this many significant digits.
///
/// ```ruby
/// BigDecimal(2).quo(3, 3)  # => 0.667e0
/// ```
pub fn quo(this: &BigDecimal, other: &Value, digits: Option<Digits>) -> Result {
    quotient(this, sym!("quo"), other, digits.unwrap_or(UNSPECIFIED))
}

/// The quotient rounded down, and what is left.
fn floored(dividend: &Decimal, divisor: &Decimal) -> Result<(Decimal, Decimal)> {
    let is_negative = dividend.is_negative() != divisor.is_negative();
    Ok(match (dividend, divisor) {
        (Decimal::NaN, _) | (_, Decimal::NaN) | (Decimal::Infinite { .. }, Decimal::Infinite { .. }) => {
            (Decimal::NaN, Decimal::NaN)
        }
        (_, Decimal::Zero { .. }) => return Err(zero_division()),
        (Decimal::Infinite { .. }, _) => (Decimal::Infinite { is_negative }, Decimal::NaN),
        (Decimal::Zero { .. }, _) => (Decimal::ZERO, dividend.clone()),
        (_, Decimal::Infinite { .. }) if is_negative => (Decimal::new(IBig::NEG_ONE, 0), divisor.clone()),
        (_, Decimal::Infinite { .. }) => (Decimal::ZERO, dividend.clone()),
        _ if !is_negative && dividend.magnitude() < divisor.magnitude() => (Decimal::ZERO, dividend.clone()),
        _ => {
            let (top, bottom, exponent) = dividend.aligned(divisor)?;
            let (whole, rest) = big_divmod(&top, &bottom)?;
            (Decimal::new(whole, 0), Decimal::new(rest, exponent))
        }
    })
}

fn integer(number: &Decimal) -> Result {
    require_finite(number)?;
    Ok(number.whole()?.into())
}

/// `BigDecimal#div(number) -> Integer`
/// `BigDecimal#div(number, digits) -> BigDecimal`
///
/// Returns the quotient rounded down to an Integer, or rounded to this many significant digits.
///
/// ```ruby
/// BigDecimal("7.5").div(2)     # => 3
/// BigDecimal("7.5").div(2, 2)  # => 0.38e1
/// ```
pub fn div(this: &BigDecimal, other: &Value, digits: Maybe<Digits>) -> Result {
    if let Some(digits) = digits {
        return quotient(this, sym!("/"), other, digits);
    }
    let Some(divisor) = operand(this, other, 0)? else { return coerce::operation(this.as_value(), sym!("div"), other) };
    integer(&floored(this, &divisor)?.0)
}

/// `BigDecimal#divmod(number) -> Array`
///
/// Returns the quotient rounded down, and the modulus.
///
/// ```ruby
/// BigDecimal("7.5").divmod(2)  # => [3, 0.15e1]
/// ```
pub fn divmod(this: &BigDecimal, other: &Value) -> Result {
    let Some(divisor) = operand(this, other, 0)? else {
        return coerce::operation(this.as_value(), sym!("divmod"), other);
    };
    let (whole, rest) = floored(this, &divisor)?;
    Ok(Array::pair(integer(&whole)?, exact(rest)?).into())
}

/// `BigDecimal#%(number) -> BigDecimal`
/// `BigDecimal#modulo(number) -> BigDecimal`
///
/// Returns what is left after division, with the sign of the divisor.
///
/// ```ruby
/// BigDecimal("-7.5") % 2  # => 0.5e0
/// ```
pub fn modulo(this: &BigDecimal, other: &Value) -> Result {
    let Some(divisor) = operand(this, other, 0)? else { return coerce::operation(this.as_value(), sym!("%"), other) };
    exact(floored(this, &divisor)?.1)
}

/// `BigDecimal#remainder(number) -> BigDecimal`
///
/// Returns what is left after division, with the sign of this number.
///
/// ```ruby
/// BigDecimal("-7.5").remainder(2)  # => -0.15e1
/// ```
pub fn remainder(this: &BigDecimal, other: &Value) -> Result {
    let Some(divisor) = operand(this, other, 0)? else {
        return coerce::operation(this.as_value(), sym!("remainder"), other);
    };
    exact(match (&**this, &*divisor) {
        (Decimal::Finite { .. }, Decimal::Infinite { .. }) => (**this).clone(),
        (Decimal::Finite { .. }, Decimal::Finite { .. }) => {
            let (top, bottom, exponent) = this.aligned(&divisor)?;
            Decimal::new(top.div_rem(bottom).1, exponent)
        }
        _ => floored(this, &divisor)?.1,
    })
}

/// `BigDecimal#-@ -> BigDecimal`
///
/// Returns the number with the other sign.
///
/// ```ruby
/// -BigDecimal("1.5")  # => -0.15e1
/// ```
pub fn negate(this: &BigDecimal) -> Result {
    exact(this.negated())
}

/// `BigDecimal#abs -> BigDecimal`
///
/// Returns the number without its sign.
///
/// ```ruby
/// BigDecimal("-1.5").abs  # => 0.15e1
/// ```
pub fn abs(this: &BigDecimal) -> Result {
    exact((**this).clone().with_sign(false))
}

/// `BigDecimal#sqrt(digits) -> BigDecimal`
///
/// Returns the square root, to this many significant digits. With 0 it has 16 more than this number.
///
/// ```ruby
/// BigDecimal(2).sqrt(5)  # => 0.14142e1
/// ```
pub fn sqrt(this: &BigDecimal, digits: &Value) -> Result {
    let digits = match digits.to_i32()? {
        ..0 => raise!(ArgumentError, "Negative precision for sqrt"),
        digits => i64::from(digits),
    };
    if **this == Decimal::NaN {
        raise!(FloatDomainError, "sqrt of 'NaN'(Not a Number)");
    } else if this.is_negative() && !this.is_zero() {
        raise!(FloatDomainError, "sqrt of negative value");
    }
    let settings = Settings::current();
    let digits = match (digits, settings.limit) {
        (0, 0) => this.significant_digits() + FLOAT_DIGITS,
        (0, limit) => limit,
        _ => digits,
    };
    exact(this.square_root(digits, settings.rounding)?)
}

/// `private BigDecimal#exact_power(count) -> BigDecimal`
///
/// Multiplies `count` copies of a finite number. `**` uses it.
pub fn exact_power(this: &BigDecimal, count: i64) -> Result {
    let coefficient = this.scaled(-this.last_place()).whole()?;
    exact(Decimal::new(big_power(&coefficient, &count.into())?, this.last_place().saturating_mul(count)))
}

fn holds(this: &BigDecimal, operator: Sym, other: &Value, test: fn(Ordering) -> bool) -> Result {
    match operand(this, other, 0)? {
        Some(other) => Ok(this.order(&other)?.is_some_and(test).into()),
        None => coerce::relation(this.as_value(), operator, other),
    }
}

/// `BigDecimal#<=>(number) -> Integer or nil`
///
/// Returns -1, 0 or 1, or nil for NaN and for what is not a number.
///
/// ```ruby
/// BigDecimal("1.5") <=> 2  # => -1
/// ```
pub fn order(this: &BigDecimal, other: &Value) -> Result {
    match operand(this, other, 0)? {
        Some(other) => Ok(this.order(&other)?.into()),
        None => coerce::comparison(this.as_value(), other),
    }
}

/// `BigDecimal#==(number) -> true or false`
/// `BigDecimal#===(number) -> true or false`
/// `BigDecimal#eql?(number) -> true or false`
///
/// Whether the two have the same value.
///
/// ```ruby
/// BigDecimal("1.50") == 1.5  # => true
/// ```
pub fn is_equal(this: &BigDecimal, other: &Value) -> Result<bool> {
    if let Some(other) = operand(this, other, 0)? {
        return Ok(this.order(&other)? == Some(Ordering::Equal));
    } else if !other.responds_to(sym!("coerce"))? {
        return Ok(false);
    }
    Ok(coerce::operation(this.as_value(), sym!("=="), other)?.is_truthy())
}

/// `BigDecimal#<(number) -> true or false`
///
/// Whether this is less.
///
/// ```ruby
/// BigDecimal("1.5") < 2  # => true
/// ```
pub fn is_less(this: &BigDecimal, other: &Value) -> Result {
    holds(this, sym!("<"), other, Ordering::is_lt)
}

/// `BigDecimal#<=(number) -> true or false`
///
/// Whether this is less or equal.
///
/// ```ruby
/// BigDecimal("2") <= 2  # => true
/// ```
pub fn is_at_most(this: &BigDecimal, other: &Value) -> Result {
    holds(this, sym!("<="), other, Ordering::is_le)
}

/// `BigDecimal#>(number) -> true or false`
///
/// Whether this is greater.
///
/// ```ruby
/// BigDecimal("1.5") > 2  # => false
/// ```
pub fn is_greater(this: &BigDecimal, other: &Value) -> Result {
    holds(this, sym!(">"), other, Ordering::is_gt)
}

/// `BigDecimal#>=(number) -> true or false`
///
/// Whether this is greater or equal.
///
/// ```ruby
/// BigDecimal("2") >= 2  # => true
/// ```
pub fn is_at_least(this: &BigDecimal, other: &Value) -> Result {
    holds(this, sym!(">="), other, Ordering::is_ge)
}

/// `BigDecimal#hash -> Integer`
///
/// Returns a code that equal decimals share.
///
/// ```ruby
/// BigDecimal("1.50").hash == BigDecimal("1.5").hash  # => true
/// ```
pub fn hash(this: &BigDecimal) -> u64 {
    hash_data(&**this) >> 2
}
