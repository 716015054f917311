//! Numbers as points in the plane: their coordinates, their distance from zero and their angle.

use std::cmp::Ordering;
use std::f64::consts::{FRAC_PI_2, PI};

use super::{Complex, is_exact_zero, is_real_number};
use crate::builtins::numeric::operators::{self, add, has_sign, is_zero, multiply};
use crate::runtime::prelude::*;

/// The number at `distance` from zero, at an angle of `half_turns * π`. Right angles come out exact.
pub fn polar_in_half_turns(distance: f64, half_turns: f64) -> Value {
    if half_turns.fract().abs() == 0.5 {
        let is_up = half_turns.rem_euclid(2.0) == 0.5;
        return Complex::new(0.0, if is_up { distance } else { -distance }).into();
    }
    Complex::new(distance * (half_turns * PI).cos(), distance * (half_turns * PI).sin()).into()
}

pub fn from_polar(distance: &Value, angle: &Value) -> Result<Complex> {
    if is_exact_zero(distance)? || is_exact_zero(angle)? {
        return Ok(Complex::new(distance, 0.0));
    }
    match angle.to_f64()? {
        0.0 => Ok(Complex::new(distance, 0.0)),
        PI => Ok(Complex::new(operators::negate(distance)?, 0.0)),
        FRAC_PI_2 => Ok(Complex::new(0.0, distance)),
        angle => Complex::new(angle.cos(), angle.sin()).map(|part| multiply(distance, part)),
    }
}

pub fn power(base: &Gc<Complex>, exponent: &Value) -> Result {
    let (distance, angle) = (abs(base)?.to_f64()?, arg(base)?);
    let (distance, angle) = match exponent.data::<Complex>() {
        Some(exponent) => {
            let (real, imaginary) = (exponent.real.to_f64()?, exponent.imaginary.to_f64()?);
            ((real * distance.ln() - imaginary * angle).exp(), angle * real + imaginary * distance.ln())
        }
        None => exponent.to_f64().map(|exponent| (distance.powf(exponent), angle * exponent))?,
    };
    from_polar(&distance.into(), &angle.into()).map(Value::from)
}

/// A coordinate, which must be a real number. One that is left out is zero.
pub fn coordinate(number: Option<&Value>) -> Result {
    let Some(number) = number else { return Ok(0.into()) };
    match number.data::<Complex>() {
        Some(complex) if is_zero(&complex.imaginary)? => Ok(complex.real.clone()),
        None if is_real_number(number)? => Ok(number.clone()),
        _ => raise!(TypeError, "not a real"),
    }
}

/// `Complex.rectangular(real, imaginary = 0) -> Complex`
/// `Complex.rect(real, imaginary = 0) -> Complex`
///
/// Makes a complex number from its two parts.
///
/// ```ruby
/// Complex.rect(1, 2)  # => (1+2i)
/// ```
pub fn new_rectangular(real: &Value, imaginary: Option<&Value>) -> Result<Complex> {
    Ok(Complex::new(coordinate(Some(real))?, coordinate(imaginary)?))
}

/// `Complex.polar(distance, angle = 0) -> Complex`
///
/// Makes a complex number from its distance from zero and its angle in radians.
///
/// ```ruby
/// Complex.polar(2, Math::PI)  # => (-2+0.0i)
/// ```
pub fn new_polar(distance: &Value, angle: Option<&Value>) -> Result<Complex> {
    from_polar(&coordinate(Some(distance))?, &coordinate(angle)?)
}

/// `Complex#rectangular -> Array`
/// `Complex#rect -> Array`
/// `Numeric#rectangular -> Array`
/// `Numeric#rect -> Array`
/// `private Complex#marshal_dump -> Array`
///
/// Returns the real and the imaginary part.
///
/// ```ruby
/// (1 + 2i).rect  # => [1, 2]
/// ```
pub fn rectangular(this: &Value) -> Array {
    this.data::<Complex>()
        .map_or_else(|| Array::pair(this, 0), |complex| Array::pair(&complex.real, &complex.imaginary))
}

/// `Complex#polar -> Array`
/// `Numeric#polar -> Array`
///
/// Returns the distance from zero and the angle.
///
/// ```ruby
/// 2i.polar  # => [2, 1.5707963267948966]
/// ```
pub fn polar(this: &Value) -> Result<Array> {
    Ok(Array::pair(this.send(sym!("abs"), &[])?, this.send(sym!("arg"), &[])?))
}

/// `Complex#abs -> Numeric`
/// `Complex#magnitude -> Numeric`
///
/// Returns the distance from zero. It is a float, unless one part is an exact zero.
///
/// ```ruby
/// (3 + 4i).abs  # => 5.0
/// ```
pub fn abs(this: &Gc<Complex>) -> Result {
    if is_exact_zero(&this.real)? {
        this.imaginary.send(sym!("abs"), &[])
    } else if is_exact_zero(&this.imaginary)? {
        this.real.send(sym!("abs"), &[])
    } else {
        Ok(this.real.to_f64()?.hypot(this.imaginary.to_f64()?).into())
    }
}

/// `Complex#abs2 -> Numeric`
/// `Numeric#abs2 -> Numeric`
///
/// Returns the square of the distance from zero.
///
/// ```ruby
/// (3 + 4i).abs2  # => 25
/// ```
pub fn abs2(this: &Value) -> Result {
    match this.data::<Complex>() {
        Some(complex) => add(&abs2(&complex.real)?, &abs2(&complex.imaginary)?),
        None => multiply(this, this),
    }
}

/// `Complex#arg -> Float`
/// `Complex#angle -> Float`
/// `Complex#phase -> Float`
///
/// Returns the angle in radians, from -π to π.
///
/// ```ruby
/// 1i.arg  # => 1.5707963267948966
/// ```
pub fn arg(this: &Gc<Complex>) -> Result<f64> {
    Ok(this.imaginary.to_f64()?.atan2(this.real.to_f64()?))
}

/// Whether a real number is negative, counting -0.0.
pub fn has_minus(number: &Value) -> Result<bool> {
    number
        .as_float()
        .map_or_else(|| has_sign(number, Ordering::Less), |float| Ok(float.is_sign_negative() && !float.is_nan()))
}

/// `Numeric#arg -> 0 or Float`
/// `Numeric#angle -> 0 or Float`
/// `Numeric#phase -> 0 or Float`
/// `Float#arg -> 0 or Float`
/// `Float#angle -> 0 or Float`
/// `Float#phase -> 0 or Float`
///
/// Returns the angle of a real number: π if it is negative, and otherwise 0.
///
/// ```ruby
/// -1.arg  # => 3.141592653589793
/// ```
pub fn real_arg(this: &Value) -> Result {
    if this.as_float().is_some_and(f64::is_nan) {
        Ok(this.clone())
    } else {
        Ok(if has_minus(this)? { PI.into() } else { 0.into() })
    }
}
