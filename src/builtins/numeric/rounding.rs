//! Rounding an Integer, a Float or a Rational to a number of decimal places.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, Sign};

use super::arithmetic::big_power;
use super::float::float_to_integer;
use super::float::peek_float_to_integer;
use super::parse::convert_to_float;
use super::rational::Rational;
use crate::runtime::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Floor,
    Ceiling,
    Truncate,
    HalfUp,
    HalfEven,
    HalfDown,
}

/// With more places than this, scaling a float loses digits, so it is rounded as a Rational.
const MAX_SCALED_PLACES: i32 = 14;

impl Mode {
    fn of_keywords(keywords: Keywords) -> Result<Mode> {
        let [half] = keywords.only(["half"])?;
        let Some(half) = half.and_then(Value::non_nil) else { return Ok(Mode::HalfUp) };
        let name = half.as_symbol().map_or_else(|| half.try_str(), |symbol| Ok(Some(symbol.into())))?;
        name.iter().try_for_each(super::parse::check_ascii_compatible)?;
        match name.map(|name| name.to_text().to_ascii_lowercase()).as_deref() {
            Some("up") => Ok(Mode::HalfUp),
            Some("even") => Ok(Mode::HalfEven),
            Some("down") => Ok(Mode::HalfDown),
            _ => raise!(ArgumentError, "invalid rounding mode: {}", half.to_s()?),
        }
    }

    /// Whether a magnitude that is not whole goes up, given how its fraction compares with a half.
    fn goes_up(self, is_negative: bool, to_half: Ordering, is_odd: bool) -> bool {
        match self {
            Mode::Floor => is_negative,
            Mode::Ceiling => !is_negative,
            Mode::Truncate => false,
            Mode::HalfUp => to_half.is_ge(),
            Mode::HalfEven => to_half.is_gt() || (to_half.is_eq() && is_odd),
            Mode::HalfDown => to_half.is_gt(),
        }
    }

    /// The whole number for a fraction with a positive denominator.
    pub fn divide(self, numerator: &IBig, denominator: &IBig) -> IBig {
        let denominator = denominator.unsigned_abs();
        let (whole, rest) = numerator.unsigned_abs().div_rem(&denominator);
        let is_negative = numerator.sign() == Sign::Negative;
        let goes_up = !rest.is_zero() && self.goes_up(is_negative, (rest << 1).cmp(&denominator), whole.bit(0));
        IBig::from_parts(numerator.sign(), whole + u8::from(goes_up))
    }

    fn round_exactly(self, number: &Rational, places: i32) -> Result<Rational> {
        let scale = big_power(&10.into(), &places.into())?;
        if places > 0 {
            Rational::new(self.divide(&(&number.numerator * &scale), &number.denominator), scale)
        } else {
            Ok((self.divide(&number.numerator, &(&number.denominator * &scale)) * scale).into())
        }
    }

    fn round_integer(self, number: &Value, places: i32) -> Result {
        if let (Some(small), -18..0) = (number.as_int(), places) {
            let scale = 10i64.pow(places.unsigned_abs());
            let (whole, rest) = (small.abs() / scale, small.abs() % scale);
            let goes_up = rest != 0 && self.goes_up(small < 0, (rest * 2).cmp(&scale), whole % 2 == 1);
            return Ok(((whole + i64::from(goes_up)) * scale * small.signum()).into());
        }
        let Some(big) = number.to_big().filter(|_| places < 0) else { return Ok(number.clone()) };
        let is_far = places.unsigned_abs() as usize > big.bit_len() + 1;
        if is_far && (big.is_zero() || !self.goes_up(big.sign() == Sign::Negative, Ordering::Less, false)) {
            return Ok(0.into());
        }
        Ok(self.round_exactly(&big.into(), places)?.numerator.into())
    }

    /// `float * scale` as a whole number. The error of that product shows just where it does in Ruby, in which
    /// `1.1.ceil(2)` is 1.11.
    fn round_scaled(self, float: f64, scale: f64) -> f64 {
        let (magnitude, scaled) = (float.abs(), float * scale);
        let nearest = scaled.abs().round();
        match self {
            Mode::Truncate if float < 0.0 => scaled.ceil(),
            Mode::Ceiling => scaled.ceil(),
            Mode::Floor | Mode::Truncate => scaled.floor() + f64::from((scaled.floor() + 1.0) / scale <= float),
            Mode::HalfUp => (nearest + f64::from((nearest + 0.5) / scale <= magnitude)).copysign(float),
            Mode::HalfDown => (nearest - f64::from((nearest - 0.5) / scale >= magnitude)).copysign(float),
            Mode::HalfEven => {
                // Only the fraction is scaled to see which side of the half it is on.
                let fraction = magnitude.fract() * scale;
                let whole = magnitude.trunc() * scale + fraction.floor();
                let is_tie = fraction.fract() == 0.5 || (whole + 0.5) / scale <= magnitude;
                (whole + f64::from(fraction.fract() > 0.5 || is_tie && whole % 2.0 == 1.0)).copysign(float)
            }
        }
    }

    fn round_float(self, float: f64, places: i32) -> Result {
        let exponent = libm::frexp(float).1;
        if places <= 0 {
            let whole = match self {
                Mode::Floor => float.floor(),
                Mode::Ceiling => float.ceil(),
                _ if places < 0 || self == Mode::Truncate || exponent > 52 => float.trunc(),
                Mode::HalfUp => float.round(),
                _ => self.round_scaled(float, 1.0),
            };
            self.round_integer(&float_to_integer(whole)?, places)
        } else if !float.is_finite()
            || float == 0.0
            || places >= 17 - if exponent > 0 { exponent / 4 } else { exponent / 3 - 1 }
        {
            Ok(float.into())
        } else if exponent <= 0 && places < -exponent / 4 && !self.goes_up(float < 0.0, Ordering::Less, false) {
            Ok(0.0.into())
        } else if places > MAX_SCALED_PLACES {
            Ok(self.round_exactly(&Rational::of_float(float)?, places)?.to_f64().into())
        } else {
            let scale = 10f64.powf(places.into());
            Ok((self.round_scaled(float, scale) / scale).into())
        }
    }

    #[inline]
    fn round(self, number: &Value, places: Option<&Value>) -> Result {
        let rational = number.data::<Rational>();
        if rational.is_some() && places.is_some_and(|places| !places.is_integer()) {
            raise!(TypeError, "not an integer");
        }
        let places = places.map_or(Ok(0), Value::to_i32)?;
        match rational {
            Some(rational) if places > 0 => self.round_exactly(rational, places).map(Value::from),
            Some(rational) => Ok(self.round_exactly(rational, places)?.numerator.into()),
            None if number.is_integer() => self.round_integer(number, places),
            None => self.round_float(convert_to_float(number)?, places),
        }
    }
}

/// `Integer#round(places = 0, half: :up) -> Integer`
/// `Float#round(places = 0, half: :up) -> Integer or Float`
/// `Rational#round(places = 0, half: :up) -> Integer or Rational`
/// `Numeric#round(places = 0) -> Integer or Float`
///
/// Rounds to the nearest number with so many decimal places; negative places round to tens, hundreds and so on. A
/// number that lies halfway goes away from zero, unless `half:` is `:even` or `:down`.
///
/// ```ruby
/// 2.5.round               # => 3
/// 2.5.round(half: :even)  # => 2
/// 3.14159.round(2)        # => 3.14
/// 1234.round(-2)          # => 1200
/// ```
pub fn round(this: &Value, places: Option<&Value>, keywords: Keywords) -> Result {
    let mode = if keywords.0.is_none() { Mode::HalfUp } else { Mode::of_keywords(keywords)? };
    mode.round(this, places)
}

pub fn peek_round(this: &Value) -> Option<i64> {
    this.as_int().or_else(|| peek_float_to_integer(this.as_float()?.round()))
}

/// `Integer#floor(places = 0) -> Integer`
/// `Float#floor(places = 0) -> Integer or Float`
/// `Rational#floor(places = 0) -> Integer or Rational`
/// `Numeric#floor(places = 0) -> Integer or Float`
///
/// Rounds down to so many decimal places.
///
/// ```ruby
/// -2.1.floor     # => -3
/// 2.78.floor(1)  # => 2.7
/// ```
pub fn floor(this: &Value, places: Option<&Value>) -> Result {
    Mode::Floor.round(this, places)
}

pub fn peek_floor(this: &Value) -> Option<i64> {
    this.as_int().or_else(|| peek_float_to_integer(this.as_float()?.floor()))
}

/// `Integer#ceil(places = 0) -> Integer`
/// `Float#ceil(places = 0) -> Integer or Float`
/// `Rational#ceil(places = 0) -> Integer or Rational`
/// `Numeric#ceil(places = 0) -> Integer or Float`
///
/// Rounds up to so many decimal places.
///
/// ```ruby
/// 2.1.ceil       # => 3
/// 1201.ceil(-2)  # => 1300
/// ```
pub fn ceil(this: &Value, places: Option<&Value>) -> Result {
    Mode::Ceiling.round(this, places)
}

pub fn peek_ceil(this: &Value) -> Option<i64> {
    this.as_int().or_else(|| peek_float_to_integer(this.as_float()?.ceil()))
}

/// `Integer#truncate(places = 0) -> Integer`
/// `Float#truncate(places = 0) -> Integer or Float`
/// `Rational#truncate(places = 0) -> Integer or Rational`
/// `Numeric#truncate(places = 0) -> Integer or Float`
///
/// Rounds towards zero to so many decimal places.
///
/// ```ruby
/// -2.9.truncate  # => -2
/// ```
pub fn truncate(this: &Value, places: Option<&Value>) -> Result {
    Mode::Truncate.round(this, places)
}
