//! The Math module.
//!
//! `class Math::DomainError < StandardError`
//!
//! Raised when a function is not defined for its argument.

use std::f64::consts;
use std::ops::RangeBounds;

use dashu_int::ops::BitTest;

use super::{float_of, is_numeric};
use crate::runtime::prelude::*;
use crate::runtime::shortcuts::Exact;

/// `module Math`
///
/// Square roots, logarithms and trigonometry, on floats. Angles are in radians.
pub fn define(module: &Module) {
    module.add_constant("PI", consts::PI);
    module.add_constant("E", consts::E);
}

/// As the type of a parameter: any Numeric, as a float.
pub struct Real(pub f64);

impl FromValue<'_> for Real {
    #[inline]
    fn from_value(value: &Value) -> Result<Real> {
        match float_of(value) {
            Some(float) => Ok(Real(float)),
            None if is_numeric(value) => value.to_f64().map(Real),
            None => raise!(TypeError, "can't convert {} into Float", value.type_description()),
        }
    }
}

impl Exact<'_> for Real {
    #[inline(always)]
    fn exact(value: &Value) -> Option<Real> {
        f64::exact(value).map(Real)
    }
}

impl Real {
    #[inline]
    fn within(self, domain: impl RangeBounds<f64>, function: &str) -> Result<f64> {
        if domain.contains(&self.0) || self.0.is_nan() { Ok(self.0) } else { Err(domain_error(function)) }
    }
}

#[cold]
pub fn domain_error(function: &str) -> Unwind {
    error!(MathDomainError, "Numerical argument is out of domain - {function}")
}

/// A logarithm that also works for integers too large for a float.
fn logarithm(number: &Value, name: &str, log: fn(f64) -> f64) -> Result<f64> {
    match number.as_big().filter(|big| big.bit_len() >= f64::MAX_EXP as usize) {
        Some(big) => {
            let dropped = big.bit_len() - f64::MANTISSA_DIGITS as usize;
            Ok(logarithm(&(big >> dropped).into(), name, log)? + dropped as f64 * log(2.0))
        }
        None => Real::from_value(number)?.within(0.0.., name).map(log),
    }
}

/// `Math.#sqrt(x) -> Float`
///
/// Returns the square root. A negative number raises Math::DomainError.
///
/// ```ruby
/// Math.sqrt(16)  # => 4.0
/// ```
pub fn sqrt(x: Real) -> Result<f64> {
    Ok(x.within(0.0.., "sqrt")?.abs().sqrt())
}

pub fn peek_sqrt(x: f64) -> Option<f64> {
    (x > 0.0).then(|| x.sqrt())
}

/// `Math.#log(x, base = Math::E) -> Float`
///
/// Returns the natural logarithm, or the logarithm in another base.
///
/// ```ruby
/// Math.log(1)     # => 0.0
/// Math.log(8, 2)  # => 3.0
/// ```
pub fn log(x: &Value, base: Option<&Value>) -> Result<f64> {
    Ok(logarithm(x, "log", f64::ln)? / base.map_or(Ok(1.0), |base| logarithm(base, "log", f64::ln))?)
}

pub fn peek_log(x: f64) -> Option<f64> {
    (x > 0.0).then(|| x.ln())
}

/// `Math.#log2(x) -> Float`
///
/// Returns the logarithm in base 2.
///
/// ```ruby
/// Math.log2(1024)  # => 10.0
/// ```
pub fn log2(x: &Value) -> Result<f64> {
    logarithm(x, "log2", f64::log2)
}

pub fn peek_log2(x: f64) -> Option<f64> {
    (x > 0.0).then(|| x.log2())
}

/// `Math.#log10(x) -> Float`
///
/// Returns the logarithm in base 10.
///
/// ```ruby
/// Math.log10(1000)  # => 3.0
/// ```
pub fn log10(x: &Value) -> Result<f64> {
    logarithm(x, "log10", f64::log10)
}

pub fn peek_log10(x: f64) -> Option<f64> {
    (x > 0.0).then(|| x.log10())
}

/// `Math.#atan2(y, x) -> Float`
///
/// Returns the angle of the point (x, y), from -π to π.
///
/// ```ruby
/// Math.atan2(1, 0)  # => 1.5707963267948966
/// ```
pub fn atan2(y: Real, x: Real) -> Pure<f64> {
    y.0.atan2(x.0)
}

/// `Math.#hypot(x, y) -> Float`
///
/// Returns the distance from the origin to the point (x, y).
///
/// ```ruby
/// Math.hypot(3, 4)  # => 5.0
/// ```
pub fn hypot(x: Real, y: Real) -> Pure<f64> {
    x.0.hypot(y.0)
}

/// `Math.#frexp(x) -> Array`
///
/// Returns a fraction and an exponent such that `x` is `fraction * 2 ** exponent`.
///
/// ```ruby
/// Math.frexp(12)  # => [0.75, 4]
/// ```
pub fn frexp(x: Real) -> Array {
    let (fraction, exponent) = libm::frexp(x.0);
    Array::pair(fraction, exponent)
}

/// `Math.#ldexp(fraction, exponent) -> Float`
///
/// Returns `fraction * 2 ** exponent`.
///
/// ```ruby
/// Math.ldexp(0.75, 4)  # => 12.0
/// ```
pub fn ldexp(fraction: Real, exponent: i32) -> f64 {
    libm::ldexp(fraction.0, exponent)
}

/// `Math.#gamma(x) -> Float`
///
/// Returns the gamma function, which for a whole number is the factorial of `x - 1`.
///
/// ```ruby
/// Math.gamma(5)  # => 24.0
/// ```
pub fn gamma(x: Real) -> Result<f64> {
    /// The last argument whose factorial a float holds exactly.
    const MAX_EXACT: f64 = 23.0;
    match x.0 {
        x if x == x.floor() && x < 0.0 => Err(domain_error("gamma")),
        x if x == x.floor() && (1.0..=MAX_EXACT).contains(&x) => Ok((1..x as u8).map(f64::from).product()),
        x => Ok(libm::tgamma(x)),
    }
}

/// `Math.#lgamma(x) -> Array`
///
/// Returns the logarithm of the magnitude of the gamma function, and its sign.
///
/// ```ruby
/// Math.lgamma(1)  # => [0.0, 1]
/// ```
pub fn lgamma(x: Real) -> Result<Array> {
    let (logarithm, sign) = libm::lgamma_r(x.within(f64::MIN.., "lgamma")?);
    Ok(Array::pair(logarithm, sign))
}

/// `Math.#cbrt(x) -> Float`
///
/// Returns the cube root.
///
/// ```ruby
/// Math.cbrt(27)  # => 3.0
/// ```
pub fn cbrt(x: Real) -> Pure<f64> {
    x.0.cbrt()
}

/// `Math.#exp(x) -> Float`
///
/// Returns e to the power of `x`.
///
/// ```ruby
/// Math.exp(0)  # => 1.0
/// ```
pub fn exp(x: Real) -> Pure<f64> {
    x.0.exp()
}

/// `Math.#expm1(x) -> Float`
///
/// Returns `exp(x) - 1`, accurately even near zero.
///
/// ```ruby
/// Math.expm1(0)  # => 0.0
/// ```
pub fn expm1(x: Real) -> Pure<f64> {
    x.0.exp_m1()
}

/// `Math.#log1p(x) -> Float`
///
/// Returns `log(x + 1)`, accurately even near zero.
///
/// ```ruby
/// Math.log1p(0)  # => 0.0
/// ```
pub fn log1p(x: Real) -> Result<f64> {
    x.within(-1.0.., "log1p").map(f64::ln_1p)
}

/// `Math.#sin(x) -> Float`
///
/// Returns the sine.
///
/// ```ruby
/// Math.sin(0)  # => 0.0
/// ```
pub fn sin(x: Real) -> Pure<f64> {
    x.0.sin()
}

/// `Math.#cos(x) -> Float`
///
/// Returns the cosine.
///
/// ```ruby
/// Math.cos(0)  # => 1.0
/// ```
pub fn cos(x: Real) -> Pure<f64> {
    x.0.cos()
}

/// `Math.#tan(x) -> Float`
///
/// Returns the tangent.
///
/// ```ruby
/// Math.tan(0)  # => 0.0
/// ```
pub fn tan(x: Real) -> Pure<f64> {
    x.0.tan()
}

/// `Math.#asin(x) -> Float`
///
/// Returns the angle whose sine is `x`.
///
/// ```ruby
/// Math.asin(1)  # => 1.5707963267948966
/// ```
pub fn asin(x: Real) -> Result<f64> {
    x.within(-1.0..=1.0, "asin").map(f64::asin)
}

pub fn peek_asin(x: f64) -> Option<f64> {
    (x.abs() <= 1.0).then(|| x.asin())
}

/// `Math.#acos(x) -> Float`
///
/// Returns the angle whose cosine is `x`.
///
/// ```ruby
/// Math.acos(1)  # => 0.0
/// ```
pub fn acos(x: Real) -> Result<f64> {
    x.within(-1.0..=1.0, "acos").map(f64::acos)
}

pub fn peek_acos(x: f64) -> Option<f64> {
    (x.abs() <= 1.0).then(|| x.acos())
}

/// `Math.#atan(x) -> Float`
///
/// Returns the angle whose tangent is `x`.
///
/// ```ruby
/// Math.atan(0)  # => 0.0
/// ```
pub fn atan(x: Real) -> Pure<f64> {
    x.0.atan()
}

/// `Math.#sinh(x) -> Float`
///
/// Returns the hyperbolic sine.
///
/// ```ruby
/// Math.sinh(0)  # => 0.0
/// ```
pub fn sinh(x: Real) -> Pure<f64> {
    x.0.sinh()
}

/// `Math.#cosh(x) -> Float`
///
/// Returns the hyperbolic cosine.
///
/// ```ruby
/// Math.cosh(0)  # => 1.0
/// ```
pub fn cosh(x: Real) -> Pure<f64> {
    x.0.cosh()
}

/// `Math.#tanh(x) -> Float`
///
/// Returns the hyperbolic tangent.
///
/// ```ruby
/// Math.tanh(0)  # => 0.0
/// ```
pub fn tanh(x: Real) -> Pure<f64> {
    x.0.tanh()
}

/// `Math.#asinh(x) -> Float`
///
/// Returns the inverse hyperbolic sine.
///
/// ```ruby
/// Math.asinh(0)  # => 0.0
/// ```
pub fn asinh(x: Real) -> Pure<f64> {
    libm::asinh(x.0)
}

/// `Math.#acosh(x) -> Float`
///
/// Returns the inverse hyperbolic cosine.
///
/// ```ruby
/// Math.acosh(1)  # => 0.0
/// ```
pub fn acosh(x: Real) -> Result<f64> {
    x.within(1.0.., "acosh").map(libm::acosh)
}

/// `Math.#atanh(x) -> Float`
///
/// Returns the inverse hyperbolic tangent.
///
/// ```ruby
/// Math.atanh(0)  # => 0.0
/// ```
pub fn atanh(x: Real) -> Result<f64> {
    x.within(-1.0..=1.0, "atanh").map(libm::atanh)
}

/// `Math.#erf(x) -> Float`
///
/// Returns the error function.
///
/// ```ruby
/// Math.erf(0)  # => 0.0
/// ```
pub fn erf(x: Real) -> Pure<f64> {
    libm::erf(x.0)
}

/// `Math.#erfc(x) -> Float`
///
/// Returns one minus the error function.
///
/// ```ruby
/// Math.erfc(0)  # => 1.0
/// ```
pub fn erfc(x: Real) -> Pure<f64> {
    libm::erfc(x.0)
}
