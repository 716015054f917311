//! What only floats do: their text, their special values and their limits.

use dashu_int::IBig;

use crate::runtime::prelude::*;

/// `class Float < Numeric`
///
/// A double-precision binary floating-point number. Most decimal fractions, such as 0.1, are held only approximately.
pub fn define(class: &Module) {
    class.forbid_instances();
    let (infinity, nan, epsilon) = (("INFINITY", f64::INFINITY), ("NAN", f64::NAN), ("EPSILON", f64::EPSILON));
    for (name, value) in [infinity, nan, epsilon, ("MAX", f64::MAX), ("MIN", f64::MIN_POSITIVE)] {
        class.add_constant(name, value);
    }
    for (name, value) in [("DIG", f64::DIGITS), ("MANT_DIG", f64::MANTISSA_DIGITS), ("RADIX", f64::RADIX)] {
        class.add_constant(name, value);
    }
    let binary = [("MAX_EXP", f64::MAX_EXP), ("MIN_EXP", f64::MIN_EXP)];
    for (name, value) in binary.into_iter().chain([("MAX_10_EXP", f64::MAX_10_EXP), ("MIN_10_EXP", f64::MIN_10_EXP)]) {
        class.add_constant(name, value);
    }
}

/// The shortest text that reads back as the same float, as `Float#to_s` gives it.
pub fn float_to_string(float: f64) -> String {
    if !float.is_finite() {
        return if float.is_nan() {
            "NaN"
        } else if float > 0.0 {
            "Infinity"
        } else {
            "-Infinity"
        }
        .to_owned();
    } else if float == 0.0 || (1e-4..1e15).contains(&float.abs()) || (float.abs() >= 1e15 && float.fract() != 0.0) {
        return zmij::Buffer::new().format_finite(float).to_owned();
    }
    let text = format!("{float:e}");
    let (digits, exponent) = text.split_once('e').unwrap_or_default();
    format!("{digits}{}e{:+03}", if digits.contains('.') { "" } else { ".0" }, exponent.parse::<i32>().unwrap_or(0))
}

/// A finite float as `mantissa * 2 ** exponent`.
pub fn decompose(float: f64) -> (i64, i32) {
    let ((fraction, exponent), bits) = (libm::frexp(float), f64::MANTISSA_DIGITS as i32);
    (libm::ldexp(fraction, bits) as i64, exponent - bits)
}

/// The whole part of a finite float.
pub fn float_to_big(float: f64) -> IBig {
    match decompose(float) {
        (mantissa, exponent @ 1..) => IBig::from(mantissa) << exponent as usize,
        _ => (float as i64).into(),
    }
}

pub fn check_finite(float: f64) -> Result<f64> {
    if float.is_finite() { Ok(float) } else { Err(Builtin::FloatDomainError.error(float_to_string(float))) }
}

/// `Float#to_i -> Integer`
/// `Float#to_int -> Integer`
///
/// Drops the fraction. An infinity or NaN raises FloatDomainError.
///
/// ```ruby
/// -2.9.to_i  # => -2
/// ```
#[inline]
pub fn float_to_integer(this: f64) -> Result {
    peek_float_to_integer(this).map_or_else(|| Ok(float_to_big(check_finite(this)?).into()), |small| Ok(small.into()))
}

pub fn peek_float_to_integer(this: f64) -> Option<i64> {
    (this.abs() < 1e18).then_some(this as i64)
}

/// `Float#to_s -> String`
/// `Float#inspect -> String`
///
/// Returns the shortest text that reads back as the same float.
///
/// ```ruby
/// (0.1 + 0.2).to_s  # => "0.30000000000000004"
/// 1e20.to_s         # => "1.0e+20"
/// ```
pub fn to_s(this: f64) -> Str {
    Str::ascii(&float_to_string(this))
}

/// `Float#nan? -> true or false`
///
/// Returns whether this is "not a number", the result of an undefined operation.
///
/// ```ruby
/// (0.0 / 0).nan?  # => true
/// ```
pub fn is_nan(this: f64) -> Pure<bool> {
    this.is_nan()
}

/// `Float#infinite? -> -1, 1 or nil`
/// `Numeric#infinite? -> nil`
///
/// Returns the sign of an infinity, and nil for any other number.
///
/// ```ruby
/// (-1.0 / 0).infinite?  # => -1
/// 1.infinite?           # => nil
/// ```
pub fn infinity_sign(this: &Value) -> Option<i32> {
    this.as_float().filter(|float| float.is_infinite()).map(|float| float.signum() as i32)
}

/// `Float#finite? -> true or false`
/// `Numeric#finite? -> true`
///
/// Returns whether the number is neither an infinity nor NaN.
///
/// ```ruby
/// 1.5.finite?  # => true
/// ```
pub fn is_finite(this: &Value) -> bool {
    this.as_float().is_none_or(f64::is_finite)
}

/// `Float#next_float -> Float`
///
/// Returns the nearest greater float.
///
/// ```ruby
/// 1.0.next_float  # => 1.0000000000000002
/// ```
pub fn next_float(this: f64) -> f64 {
    this.next_up()
}

/// `Float#prev_float -> Float`
///
/// Returns the nearest smaller float.
///
/// ```ruby
/// 1.0.prev_float  # => 0.9999999999999999
/// ```
pub fn prev_float(this: f64) -> f64 {
    this.next_down()
}
