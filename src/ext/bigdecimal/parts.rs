//! Rounding, and questions about a decimal's digits.

use super::decimal::Decimal;
use super::settings::{Rounding, Settings, require_finite};
use super::{BigDecimal, exact};
use crate::runtime::prelude::*;

/// A BigDecimal with this many places, or without them an Integer.
fn rounded(this: &Decimal, places: Option<i32>, rounding: Rounding) -> Result {
    match places {
        Some(places) => exact(this.rounded_at(-i64::from(places), rounding)?),
        None => rounded_integer(this, 0, rounding),
    }
}

fn rounded_integer(this: &Decimal, places: i32, rounding: Rounding) -> Result {
    require_finite(this)?;
    Ok(this.rounded_at(-i64::from(places), rounding)?.whole()?.into())
}

/// `BigDecimal#round(places = 0, mode = nil, half: nil) -> Integer or BigDecimal`
///
/// Rounds to this many places after the point, by a mode that `BigDecimal.mode` takes. Without places or a mode the
/// result is an Integer.
///
/// ```ruby
/// BigDecimal("2.5").round                   # => 3
/// BigDecimal("2.665").round(2, :half_even)  # => 0.266e1
/// ```
pub fn round(this: &BigDecimal, places: Option<&Value>, mode: Option<&Value>) -> Result {
    let (places, mode) = match (places, mode) {
        (Some(options), None) if options.cast::<Hash>().is_some() => (0, Some(options)),
        _ => (places.map_or(Ok(0), Value::to_i32)?, mode),
    };
    let rounding = match mode {
        Some(mode) => mode.cast::<Hash>().map_or_else(|| Rounding::from_value(mode), Rounding::for_halves)?,
        None if places < 1 => return rounded_integer(this, places, Settings::current().rounding),
        None => Settings::current().rounding,
    };
    rounded(this, Some(places), rounding)
}

/// `BigDecimal#floor(places = nil) -> Integer or BigDecimal`
///
/// Rounds down, to an Integer or to this many places.
///
/// ```ruby
/// BigDecimal("-2.55").floor(1)  # => -0.26e1
/// ```
pub fn floor(this: &BigDecimal, places: Option<i32>) -> Result {
    rounded(this, places, Rounding::Floor)
}

/// `BigDecimal#ceil(places = nil) -> Integer or BigDecimal`
///
/// Rounds up, to an Integer or to this many places.
///
/// ```ruby
/// BigDecimal("2.1").ceil  # => 3
/// ```
pub fn ceil(this: &BigDecimal, places: Option<i32>) -> Result {
    rounded(this, places, Rounding::Ceiling)
}

/// `BigDecimal#truncate(places = nil) -> Integer or BigDecimal`
///
/// Rounds towards zero, to an Integer or to this many places.
///
/// ```ruby
/// BigDecimal("-2.55").truncate(1)  # => -0.25e1
/// ```
pub fn truncate(this: &BigDecimal, places: Option<i32>) -> Result {
    rounded(this, places, Rounding::Down)
}

/// `BigDecimal#fix -> BigDecimal`
///
/// Returns the part before the point.
///
/// ```ruby
/// BigDecimal("2.5").fix  # => 0.2e1
/// ```
pub fn fix(this: &BigDecimal) -> Result {
    rounded(this, Some(0), Rounding::Down)
}

/// `BigDecimal#frac -> BigDecimal`
///
/// Returns the part after the point.
///
/// ```ruby
/// BigDecimal("2.5").frac  # => 0.5e0
/// ```
pub fn frac(this: &BigDecimal) -> Result {
    let Decimal::Finite { .. } = **this else { return exact((**this).clone()) };
    exact(this.plus(&this.rounded_at(0, Rounding::Down)?.negated())?.with_sign(this.is_negative()))
}

/// `BigDecimal#_decimal_shift(places) -> BigDecimal`
///
/// Multiplies by a power of ten.
///
/// ```ruby
/// BigDecimal("1.5")._decimal_shift(2)  # => 0.15e3
/// ```
pub fn decimal_shift(this: &BigDecimal, places: i64) -> Result {
    exact(this.scaled(places))
}

/// `BigDecimal#exponent -> Integer`
///
/// Returns the `n` of `0.123 * 10 ** n`.
///
/// ```ruby
/// BigDecimal("123.4").exponent  # => 3
/// ```
pub fn exponent(this: &BigDecimal) -> i64 {
    this.magnitude()
}

/// `BigDecimal#precision -> Integer`
///
/// Returns the number of digits before and after the point.
///
/// ```ruby
/// BigDecimal("123.4").precision  # => 4
/// ```
pub fn precision(this: &BigDecimal) -> i64 {
    this.precision()
}

/// `BigDecimal#scale -> Integer`
///
/// Returns the number of digits after the point.
///
/// ```ruby
/// BigDecimal("123.40").scale  # => 1
/// ```
pub fn scale(this: &BigDecimal) -> i64 {
    -this.last_place().min(0)
}

/// `BigDecimal#n_significant_digits -> Integer`
///
/// Returns the number of digits without the zeros at either end.
///
/// ```ruby
/// BigDecimal("1200").n_significant_digits  # => 2
/// ```
pub fn significant_digits(this: &BigDecimal) -> i64 {
    this.significant_digits()
}

/// `BigDecimal#sign -> Integer`
///
/// Returns 1 for zero, 2 for a finite number and 3 for infinity, each with the number's sign, or 0 for NaN.
///
/// ```ruby
/// BigDecimal("-1.5").sign  # => -2
/// ```
pub fn sign(this: &BigDecimal) -> i64 {
    let kind = match **this {
        Decimal::NaN => 0,
        Decimal::Zero { .. } => 1,
        Decimal::Finite { .. } => 2,
        Decimal::Infinite { .. } => 3,
    };
    if this.is_negative() { -kind } else { kind }
}

/// `BigDecimal#zero? -> true or false`
///
/// Whether this is zero, of either sign.
///
/// ```ruby
/// BigDecimal("-0").zero?  # => true
/// ```
pub fn is_zero(this: &BigDecimal) -> bool {
    this.is_zero()
}

/// `BigDecimal#nan? -> true or false`
///
/// Whether this is NaN.
///
/// ```ruby
/// BigDecimal("NaN").nan?  # => true
/// ```
pub fn is_nan(this: &BigDecimal) -> bool {
    **this == Decimal::NaN
}

/// `BigDecimal#finite? -> true or false`
///
/// Whether this is neither infinite nor NaN.
///
/// ```ruby
/// BigDecimal("1e400").finite?  # => true
/// ```
pub fn is_finite(this: &BigDecimal) -> bool {
    matches!(**this, Decimal::Finite { .. } | Decimal::Zero { .. })
}

/// `BigDecimal#infinite? -> Integer or nil`
///
/// Returns the sign of an infinity, and otherwise nil.
///
/// ```ruby
/// BigDecimal("-Infinity").infinite?  # => -1
/// ```
pub fn is_infinite(this: &BigDecimal) -> Option<i64> {
    matches!(**this, Decimal::Infinite { .. }).then(|| if this.is_negative() { -1 } else { 1 })
}
