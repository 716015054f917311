//! The native half of `bigdecimal`. This file has the class, and the conversions to and from other numbers.

pub mod arithmetic;
pub mod decimal;
pub mod parts;
pub mod settings;
pub mod text;

use std::borrow::Cow;

use dashu_int::IBig;

use self::decimal::{Decimal, FLOAT_DIGITS, shifted};
use self::settings::{ON_UNDERFLOW, Rounding, Settings, require_finite};
use crate::builtins::numeric::rational::Rational;
use crate::runtime::prelude::*;

pub type BigDecimal = Gc<Decimal>;

/// `class BigDecimal < Numeric`
///
/// A decimal number of any length, for money and other sums that must be exact. `BigDecimal("0.1")` makes one.
///
/// ```ruby
/// (BigDecimal("0.1") + BigDecimal("0.2")).to_s("F")  # => "0.3"
/// ```
pub fn define(class: &Module) {
    class.forbid_instances();
    class.as_value().dispatch_class().hide_method(sym!("new"));
}

/// The object for a result that the limit on digits does not apply to.
#[inline]
fn exact(number: Decimal) -> Result {
    if !matches!(number, Decimal::Finite { .. }) {
        Settings::current().check(&number)?;
    }
    let value = Value::from(Gc::builtin(Builtin::BigDecimal, number));
    value.set_frozen();
    Ok(value)
}

/// A count of significant digits. 0 leaves the choice to the library.
#[derive(Clone, Copy)]
pub struct Digits(i64);

impl FromValue<'_> for Digits {
    fn from_value(value: &Value) -> Result<Digits> {
        match value.to_i32()? {
            ..0 => raise!(ArgumentError, "negative precision"),
            count => Ok(Digits(count.into())),
        }
    }
}

fn of_float(float: f64, digits: i64) -> Result<Decimal> {
    if float.is_infinite() {
        return Ok(Decimal::Infinite { is_negative: float < 0.0 });
    } else if digits > FLOAT_DIGITS && float.is_finite() && float != 0.0 {
        raise!(ArgumentError, "precision too large.");
    }
    let (shortest, _) = Decimal::parse(zmij::Buffer::new().format(float).as_bytes());
    match digits {
        0 => shortest.rounded_to_digits(FLOAT_DIGITS, Rounding::Down),
        _ => shortest.rounded_to_digits(digits, Rounding::HalfEven),
    }
}

fn of_rational(ratio: &Rational, digits: i64) -> Result<Decimal> {
    let top = Decimal::new(ratio.numerator.clone(), 0);
    let bottom = Decimal::new(ratio.denominator.clone(), 0);
    let digits = if digits == 0 { top.quotient_digits(&bottom) } else { digits };
    top.divided(&bottom, digits, Settings::current().rounding)
}

/// The other operand of `this` as a decimal, if it is a real number. A Rational gets at least `digits` digits.
#[inline]
fn operand<'a>(this: &Decimal, other: &'a Value, digits: i64) -> Result<Option<Cow<'a, Decimal>>> {
    if let Some(decimal) = other.data::<Decimal>() {
        return Ok(Some(Cow::Borrowed(decimal)));
    }
    let converted = if let Some(integer) = other.to_big() {
        Decimal::new(integer, 0)
    } else if let Some(float) = other.as_float() {
        of_float(float, 0)?
    } else if let Some(ratio) = other.data::<Rational>() {
        of_rational(ratio, this.padded_digits().max(2 * FLOAT_DIGITS).max(digits))?
    } else {
        return Ok(None);
    };
    Ok(Some(Cow::Owned(converted)))
}

fn required_operand<'a>(this: &Decimal, other: &'a Value) -> Result<Cow<'a, Decimal>> {
    operand(this, other, 0)?.ok_or_else(|| error!(TypeError, "{} can't be coerced into BigDecimal", other.class()))
}

fn convert(value: &Value, digits: Option<Digits>) -> Result {
    let number = if let Some(decimal) = value.data::<Decimal>() {
        return Settings::current().check(decimal).map(|()| value.clone());
    } else if let Some(text) = value.cast::<Str>() {
        text::read(text)?
    } else if let Some(integer) = value.to_big() {
        Decimal::new(integer, 0)
    } else if let Some(float) = value.as_float() {
        of_float(float, digits.map_or(0, |digits| digits.0))?
    } else if let Some(ratio) = value.data::<Rational>() {
        let Some(Digits(digits)) = digits else { raise!(ArgumentError, "can't omit precision for a Rational.") };
        of_rational(ratio, digits)?
    } else if value.is_a(&Builtin::Complex.module()) {
        if !equal(&value.send(sym!("imaginary"), &[])?, &0.into())? {
            raise!(ArgumentError, "Unable to make a BigDecimal from non-zero imaginary number");
        }
        check_stack()?;
        return convert(&value.send(sym!("real"), &[])?, digits);
    } else if let Some(text) = value.try_str()? {
        text::read(&text)?
    } else {
        raise!(TypeError, "can't convert {} into BigDecimal", value.type_description())
    };
    exact(number)
}

/// `Kernel.#BigDecimal(value, digits = nil, exception: true) -> BigDecimal or nil`
///
/// Converts a string or a number. `digits` says how much of a Float or a Rational to keep.
///
/// ```ruby
/// BigDecimal("19.99")                  # => 0.1999e2
/// BigDecimal(2r / 3, 4)                # => 0.6667e0
/// BigDecimal("ten", exception: false)  # => nil
/// ```
pub fn big_decimal(value: &Value, digits: Maybe<Digits>, keywords: Keywords) -> Result {
    let [exception] = keywords.only(["exception"])?;
    let converted = convert(value, digits);
    match exception.as_ref().map(Value::view) {
        None | Some(View::Bool(true)) => converted,
        Some(View::Bool(false)) => converted.or_else(|unwind| unwind.rescue(Builtin::StandardError).map(|_| NIL)),
        Some(_) => converted.and_then(|_| Err(error!(ArgumentError, "expected true or false as exception"))),
    }
}

/// `BigDecimal#coerce(number) -> Array`
///
/// Returns the number as a BigDecimal, and this one.
///
/// ```ruby
/// BigDecimal("1.5").coerce(2)  # => [0.2e1, 0.15e1]
/// ```
pub fn coerce(this: &BigDecimal, other: &Value) -> Result<Array> {
    Ok(Array::pair(exact(required_operand(this, other)?.into_owned())?, this))
}

/// `BigDecimal#to_i -> Integer`
/// `BigDecimal#to_int -> Integer`
///
/// Drops the fraction.
///
/// ```ruby
/// BigDecimal("-1.9").to_i  # => -1
/// ```
pub fn to_i(this: &BigDecimal) -> Result<IBig> {
    require_finite(this)?;
    this.whole()
}

/// `BigDecimal#to_f -> Float`
///
/// Returns the nearest Float.
///
/// ```ruby
/// BigDecimal("0.1").to_f  # => 0.1
/// ```
pub fn to_f(this: &BigDecimal) -> Result<f64> {
    let float: f64 = this.scientific().parse().unwrap_or(f64::NAN);
    if matches!(**this, Decimal::Finite { .. }) && (float == 0.0 || float.is_infinite()) {
        let flag = if float == 0.0 { ON_UNDERFLOW } else { settings::ON_INFINITY };
        if Settings::current().exceptions & flag != 0 {
            raise!(FloatDomainError, "BigDecimal to Float conversion");
        }
    }
    Ok(float)
}

/// `BigDecimal#to_r -> Rational`
///
/// Returns the same number as a fraction.
///
/// ```ruby
/// BigDecimal("1.25").to_r  # => (5/4)
/// ```
pub fn to_r(this: &BigDecimal) -> Result<Rational> {
    require_finite(this)?;
    let places = -this.last_place().min(0);
    Rational::new(this.scaled(places).whole()?, shifted(&IBig::ONE, places)?)
}
