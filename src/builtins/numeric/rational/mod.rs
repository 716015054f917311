//! Rational: exact fractions, always in their lowest terms.

pub mod conversion;

use std::borrow::Cow;
use std::slice::from_ref;

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, Sign};

use super::arithmetic::{big_power, float_power};
use super::complex::Complex;
use super::float::{check_finite, decompose};
use super::integer::big_gcd;
use super::{coerce, operators, zero_division};
use crate::runtime::hashing::hash_data;
use crate::runtime::prelude::*;

/// A fraction whose denominator is positive and shares no factor with its numerator.
#[derive(Clone, PartialEq, Hash)]
pub struct Rational {
    pub numerator: IBig,
    pub denominator: IBig,
}

payload!(Rational as "Rational" {});

/// `class Rational < Numeric`
///
/// An exact fraction, written `2r / 3` or `Rational(2, 3)`. Arithmetic with integers and other fractions stays exact.
pub fn define(class: &Module) {
    class.forbid_instances();
    class.as_value().dispatch_class().hide_method(sym!("allocate"));
}

/// The value of a literal such as `3r` or `1.5r`, from two Integers.
pub fn rational_literal(numerator: Value, denominator: Value) -> Result {
    Rational::new(IBig::from_value(&numerator)?, IBig::from_value(&denominator)?).map(Value::from)
}

/// The float nearest to a quotient, even when the two are too large to be floats themselves.
pub fn ratio_to_float(numerator: &IBig, denominator: &IBig) -> f64 {
    let (top, bottom) = (numerator.unsigned_abs(), denominator.unsigned_abs());
    if top.bit_len().max(bottom.bit_len()) <= f64::MANTISSA_DIGITS as usize || top.is_zero() || bottom.is_zero() {
        return numerator.to_f64().value() / denominator.to_f64().value();
    }
    // The quotient gets spare bits, and the lowest records any remainder, so that it is rounded only once.
    let shift = 66 + bottom.bit_len() as i64 - top.bit_len() as i64;
    let (quotient, rest) = (top << shift.max(0) as usize).div_rem(bottom << (-shift).max(0) as usize);
    let magnitude =
        libm::ldexp((quotient | u8::from(!rest.is_zero())).to_f64().value(), (-shift).clamp(-9999, 9999) as i32);
    if numerator.sign() == denominator.sign() { magnitude } else { -magnitude }
}

impl From<IBig> for Rational {
    fn from(numerator: IBig) -> Rational {
        Rational { numerator, denominator: IBig::ONE }
    }
}

impl From<Rational> for Value {
    fn from(rational: Rational) -> Value {
        let value = Value::from(Gc::builtin(Builtin::Rational, rational));
        value.set_frozen();
        value
    }
}

impl Rational {
    pub fn new(numerator: IBig, denominator: IBig) -> Result<Rational> {
        if denominator.is_zero() { Err(zero_division()) } else { Ok(Rational::reduced(numerator, denominator)) }
    }

    fn reduced(numerator: IBig, denominator: IBig) -> Rational {
        let divisor = big_gcd(&numerator, &denominator) * denominator.sign();
        Rational { numerator: numerator / &divisor, denominator: denominator / divisor }
    }

    /// An Integer or a Rational as a fraction.
    pub fn of(value: &Value) -> Option<Cow<'_, Rational>> {
        value
            .data::<Rational>()
            .map(|rational| Cow::Borrowed(&**rational))
            .or_else(|| Some(Cow::Owned(value.to_big()?.into())))
    }

    pub fn of_float(float: f64) -> Result<Rational> {
        let (mantissa, exponent) = decompose(check_finite(float)?);
        Rational::new(IBig::from(mantissa) << exponent.max(0) as usize, IBig::ONE << (-exponent).max(0) as usize)
    }

    pub fn bit_length(&self) -> usize {
        self.numerator.bit_len().max(self.denominator.bit_len())
    }

    pub fn to_f64(&self) -> f64 {
        ratio_to_float(&self.numerator, &self.denominator)
    }

    /// The numerators of the two over the product of their denominators.
    fn crossed(&self, other: &Rational) -> (IBig, IBig) {
        (&self.numerator * &other.denominator, &other.numerator * &self.denominator)
    }

    fn plus(&self, other: &Rational) -> Rational {
        // Only a factor that the denominators share can cancel, so no divisor of two long numbers need be found.
        let shared = big_gcd(&self.denominator, &other.denominator);
        let (ours, theirs) = (&self.denominator / &shared, &other.denominator / &shared);
        let numerator = &self.numerator * theirs + &other.numerator * &ours;
        let divisor = big_gcd(&numerator, &shared);
        Rational { numerator: numerator / &divisor, denominator: ours * (&other.denominator / divisor) }
    }

    fn times(&self, other: &Rational) -> Rational {
        let first = Rational::reduced(self.numerator.clone(), other.denominator.clone());
        let second = Rational::reduced(other.numerator.clone(), self.denominator.clone());
        Rational { numerator: first.numerator * second.numerator, denominator: first.denominator * second.denominator }
    }

    fn negated(&self) -> Rational {
        Rational { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }

    fn over(&self, other: &Rational) -> Result<Rational> {
        let (ours, theirs) = self.crossed(other);
        Rational::new(ours, theirs)
    }
}

fn apply(
    this: &Gc<Rational>,
    operator: Sym,
    other: &Value,
    exact: fn(&Rational, &Rational) -> Result<Rational>,
) -> Result {
    match Rational::of(other) {
        Some(other) => exact(this, &other).map(Value::from),
        None if other.as_float().is_some() => Value::from(this.to_f64()).send(operator, from_ref(other)),
        None => coerce::operation(this.as_value(), operator, other),
    }
}

/// `Rational#numerator -> Integer`
///
/// Returns the top of the fraction, which carries its sign.
///
/// ```ruby
/// Rational(2, -6).numerator  # => -1
/// ```
pub fn numerator(this: &Gc<Rational>) -> IBig {
    this.numerator.clone()
}

/// `Rational#denominator -> Integer`
///
/// Returns the bottom of the fraction, which is always positive.
///
/// ```ruby
/// Rational(2, -6).denominator  # => 3
/// ```
pub fn denominator(this: &Gc<Rational>) -> IBig {
    this.denominator.clone()
}

/// `Rational#+(other) -> Numeric`
///
/// Returns the sum.
///
/// ```ruby
/// 1r / 2 + 1r / 3  # => (5/6)
/// ```
pub fn add(this: &Gc<Rational>, other: &Value) -> Result {
    apply(this, sym!("+"), other, |a, b| Ok(a.plus(b)))
}

/// `Rational#-(other) -> Numeric`
///
/// Returns the difference.
///
/// ```ruby
/// 1r / 2 - 1  # => (-1/2)
/// ```
pub fn subtract(this: &Gc<Rational>, other: &Value) -> Result {
    apply(this, sym!("-"), other, |a, b| Ok(a.plus(&b.negated())))
}

/// `Rational#*(other) -> Numeric`
///
/// Returns the product.
///
/// ```ruby
/// Rational(2, 3) * 6  # => (4/1)
/// ```
pub fn multiply(this: &Gc<Rational>, other: &Value) -> Result {
    apply(this, sym!("*"), other, |a, b| Ok(a.times(b)))
}

/// `Rational#/(other) -> Numeric`
/// `Rational#quo(other) -> Numeric`
///
/// Returns the quotient.
///
/// ```ruby
/// Rational(2, 3) / 4  # => (1/6)
/// ```
pub fn divide(this: &Gc<Rational>, other: &Value) -> Result {
    apply(this, sym!("/"), other, Rational::over)
}

/// `Rational#fdiv(other) -> Float`
///
/// Divides, and returns a float.
///
/// ```ruby
/// Rational(1, 2).fdiv(4)  # => 0.125
/// ```
pub fn fdiv(this: &Gc<Rational>, other: &Value) -> Result {
    let quotient = if operators::is_zero(other)? { divide(this, &0.0.into()) } else { divide(this, other) }?;
    Ok(quotient.data::<Rational>().map(|exact| exact.to_f64().into()).unwrap_or(quotient))
}

/// `Rational#**(exponent) -> Numeric`
///
/// Raises the fraction to a power. The result is exact when the exponent is whole.
///
/// ```ruby
/// Rational(2, 3)**2    # => (4/9)
/// Rational(1, 4)**0.5  # => 0.5
/// ```
pub fn power(this: &Gc<Rational>, exponent: &Value) -> Result {
    let is_zero_or_one = this.denominator.is_one() && (this.numerator.is_zero() || this.numerator.is_one());
    match Rational::of(exponent) {
        Some(exponent) if exponent.denominator.is_one() || is_zero_or_one => {
            let (top, bottom) =
                (big_power(&this.numerator, &exponent.numerator)?, big_power(&this.denominator, &exponent.numerator)?);
            if exponent.numerator.sign() == Sign::Negative {
                Rational::new(bottom, top)
            } else {
                Rational::new(top, bottom)
            }
            .map(Value::from)
        }
        Some(exponent) => float_power(this.to_f64(), exponent.to_f64()),
        None => match exponent.as_float() {
            Some(exponent) => float_power(this.to_f64(), exponent),
            None => coerce::operation(this.as_value(), sym!("**"), exponent),
        },
    }
}

/// `Rational#-@ -> Rational`
///
/// Returns the fraction with the other sign.
///
/// ```ruby
/// -Rational(1, 2)  # => (-1/2)
/// ```
pub fn negate(this: &Gc<Rational>) -> Rational {
    this.negated()
}

/// `Rational#<=>(other) -> -1, 0, 1 or nil`
///
/// Compares with another number.
///
/// ```ruby
/// Rational(1, 3) <=> 0.3  # => 1
/// ```
pub fn order(this: &Gc<Rational>, other: &Value) -> Result {
    match (Rational::of(other).map(|other| this.crossed(&other)), other.as_float()) {
        (Some((ours, theirs)), _) => Ok(ours.cmp(&theirs).into()),
        (_, Some(float)) => Ok(this.to_f64().partial_cmp(&float).into()),
        _ => coerce::comparison(this.as_value(), other),
    }
}

/// `Rational#==(other) -> true or false`
///
/// Returns whether the two have the same value.
///
/// ```ruby
/// Rational(1, 2) == 0.5  # => true
/// ```
pub fn is_equal(this: &Gc<Rational>, other: &Value) -> Result<bool> {
    match (Rational::of(other), other.as_float()) {
        (Some(other), _) => Ok(**this == *other),
        (_, Some(float)) => Ok(this.to_f64() == float),
        _ => equal(other, this.as_value()),
    }
}

/// `Rational#hash -> Integer`
///
/// Returns a code that is the same for equal fractions.
///
/// ```ruby
/// Rational(1, 2).hash == Rational(2, 4).hash  # => true
/// ```
pub fn hash(this: &Gc<Rational>) -> u64 {
    hash_data(&**this)
}

/// `Rational#coerce(other) -> Array`
///
/// Returns `[other, self]` as numbers of one class.
///
/// ```ruby
/// Rational(1, 2).coerce(2)  # => [(2/1), (1/2)]
/// ```
pub fn coerce(this: &Gc<Rational>, other: &Value) -> Result<Array> {
    match (Rational::of(other), other.data::<Complex>()) {
        (Some(exact), _) => Ok(Array::pair(exact.into_owned(), this)),
        (_, Some(complex)) if complex.is_exactly_real()? => {
            Ok(Array::pair(conversion::convert(&complex.real, None)?, this))
        }
        (_, Some(_)) => Ok(Array::pair(other, Complex::of_real(this.as_value()))),
        _ if other.as_float().is_some() => Ok(Array::pair(other, this.to_f64())),
        _ => raise!(TypeError, "{} can't be coerced into Rational", other.class()),
    }
}

/// `Rational#to_i -> Integer`
///
/// Drops the fractional part.
///
/// ```ruby
/// Rational(-7, 2).to_i  # => -3
/// ```
pub fn to_i(this: &Gc<Rational>) -> IBig {
    &this.numerator / &this.denominator
}

/// `Rational#to_f -> Float`
///
/// Returns the nearest float.
///
/// ```ruby
/// Rational(1, 4).to_f  # => 0.25
/// ```
pub fn to_f(this: &Gc<Rational>) -> f64 {
    this.to_f64()
}

/// `Rational#to_s -> String`
///
/// Returns the fraction as text.
///
/// ```ruby
/// Rational(2, 6).to_s  # => "1/3"
/// ```
pub fn to_s(this: &Gc<Rational>) -> Str {
    Str::ascii(&format!("{}/{}", this.numerator, this.denominator))
}

/// `Rational#inspect -> String`
///
/// Returns the fraction in parentheses.
///
/// ```ruby
/// Rational(2, 6).inspect  # => "(1/3)"
/// ```
pub fn inspect(this: &Gc<Rational>) -> Str {
    Str::ascii(&format!("({})", to_s(this)))
}

/// `private Rational#marshal_dump -> Array`
///
/// Returns the numerator and the denominator, for Marshal.
pub fn marshal_dump(this: &Gc<Rational>) -> Array {
    Array::pair(numerator(this), denominator(this))
}
