//! Making a Rational from text and from other numbers.

use dashu_int::{IBig, Sign};

use super::Rational;
use crate::builtins::numeric::arithmetic::big_power;
use crate::builtins::numeric::complex::Complex;
use crate::builtins::numeric::float::{check_finite, decompose};
use crate::builtins::numeric::parse::{Decimal, Scanner, check_ascii_compatible, read_strictly, unless_excused};
use crate::builtins::numeric::rounding::Mode;
use crate::builtins::numeric::{is_numeric, operators};
use crate::runtime::prelude::*;
use crate::runtime::unwind::Reason;

fn exact(decimal: &Decimal) -> Result<Rational> {
    let (digits, scale) =
        (decimal.digits.parse::<IBig>().unwrap_or_default(), big_power(&10.into(), &decimal.exponent.into())?);
    if decimal.exponent < 0 { Rational::new(digits, scale) } else { Ok((digits * scale).into()) }
}

/// The fraction that two decimal numbers make.
pub fn fraction(numerator: &Decimal, denominator: Option<&Decimal>) -> Result<Rational> {
    denominator.map_or_else(|| exact(numerator), |denominator| exact(numerator)?.over(&exact(denominator)?))
}

pub fn scan_denominator(scanner: &mut Scanner) -> Option<Decimal> {
    scanner.attempt(|ahead| ahead.take(b"/").and_then(|_| ahead.decimal()))
}

fn scan(scanner: &mut Scanner) -> Option<(bool, Decimal, Option<Decimal>)> {
    scanner.skip_space();
    Some((scanner.take_minus(), scanner.decimal()?, scan_denominator(scanner)))
}

fn assemble((is_negative, numerator, denominator): (bool, Decimal, Option<Decimal>)) -> Result {
    let magnitude = fraction(&numerator, denominator.as_ref())?;
    Ok(if is_negative { magnitude.negated() } else { magnitude }.into())
}

/// `String#to_r -> Rational`
///
/// Reads a fraction or a decimal number from the start of the string, and gives zero if there is none.
///
/// ```ruby
/// "3/4 cup".to_r  # => (3/4)
/// "0.25".to_r     # => (1/4)
/// ```
pub fn string_to_r(this: &Str) -> Result {
    check_ascii_compatible(this)?;
    scan(&mut Scanner(&this.to_vec())).map_or_else(|| to_r(&NIL), assemble)
}

/// `Integer#to_r -> Rational`
/// `Float#to_r -> Rational`
/// `Rational#to_r -> self`
/// `NilClass#to_r -> Rational`
///
/// Returns exactly the same value as a fraction. For a float, `rationalize` often gives the fraction that was meant.
///
/// ```ruby
/// 0.75.to_r  # => (3/4)
/// 0.1.to_r   # => (3602879701896397/36028797018963968)
/// ```
pub fn to_r(this: &Value) -> Result {
    match this.as_float() {
        Some(float) => Rational::of_float(float).map(Value::from),
        None if this.data::<Rational>().is_some() => Ok(this.clone()),
        None => Ok(Rational::from(this.to_big().unwrap_or_default()).into()),
    }
}

/// An argument of `Rational()` as a number, exact if it can be.
fn operand(object: &Value) -> Result {
    let quietly = |result: Result<Option<Value>>| result.or_else(|unwind| unwind.catch(Reason::Raise).map(|_| None));
    match (object.view(), object.data::<Complex>()) {
        (View::Nil, _) => raise!(TypeError, "can't convert nil into Rational"),
        (View::Float(_), _) => to_r(object),
        (View::Str(text), _) => assemble(read_strictly(text, "convert", scan)?),
        (_, Some(complex)) if complex.is_exactly_real()? => operand(&complex.real),
        _ if is_numeric(object) => Ok(object.clone()),
        _ => match quietly(object.try_send(sym!("to_int"), &[]))?.filter(Value::is_integer) {
            Some(integer) => Ok(integer),
            None => object.try_str()?.map_or_else(|| Ok(object.clone()), |text| operand(&text)),
        },
    }
}

fn by_to_r(number: &Value) -> Result {
    number.convert("Rational", sym!("to_r"), |exact| exact.data::<Rational>().is_some())
}

/// What `Rational(numerator, denominator)` gives.
pub fn convert(numerator: &Value, denominator: Option<&Value>) -> Result {
    let numerator = operand(numerator)?;
    let Some(denominator) = denominator.map(operand).transpose()? else { return by_to_r(&numerator) };
    if let (Some(top), Some(bottom)) = (Rational::of(&numerator), Rational::of(&denominator)) {
        return top.over(&bottom).map(Value::from);
    }
    let top = by_to_r(&numerator).or_else(|unwind| {
        if is_numeric(&numerator) { unwind.catch(Reason::Raise).map(|_| numerator) } else { Err(unwind) }
    })?;
    operators::divide(&top, &if is_numeric(&denominator) { denominator } else { by_to_r(&denominator)? })
}

/// `Kernel.#Rational(numerator, denominator = 1, exception: true) -> Rational or nil`
///
/// Makes a fraction from numbers or strings.
///
/// ```ruby
/// Rational(2, 6)    # => (1/3)
/// Rational("0.75")  # => (3/4)
/// ```
pub fn rational(numerator: &Value, denominator: Option<&Value>, keywords: Keywords) -> Result {
    unless_excused(keywords, || convert(numerator, denominator))
}

/// The fraction with the smallest denominator from `low` up to `high`, by their continued fractions.
fn simplest_between(mut low: Rational, mut high: Rational) -> Result<Rational> {
    let (mut previous, mut current) = ((IBig::ZERO, IBig::ONE), (IBig::ONE, IBig::ZERO));
    loop {
        let ceiling = Mode::Ceiling.divide(&low.numerator, &low.denominator);
        let is_last = &ceiling * &high.denominator < high.numerator;
        let term = if is_last { ceiling } else { ceiling - IBig::ONE };
        let next = (&term * &current.0 + previous.0, &term * &current.1 + previous.1);
        if is_last {
            return Rational::new(next.0, next.1);
        }
        let inverted_rest =
            |bound: &Rational| Rational::new(bound.denominator.clone(), &bound.numerator - &term * &bound.denominator);
        (low, high, previous, current) = (inverted_rest(&high)?, inverted_rest(&low)?, current, next);
    }
}

/// `Float#rationalize(tolerance = nil) -> Rational`
/// `Rational#rationalize(tolerance = nil) -> Rational`
/// `Integer#rationalize(tolerance = nil) -> Rational`
/// `NilClass#rationalize(tolerance = nil) -> Rational`
///
/// Returns the simplest fraction within `tolerance`. For a float, the default is the float's own precision.
///
/// ```ruby
/// 0.1.rationalize            # => (1/10)
/// 3.14159.rationalize(0.01)  # => (22/7)
/// ```
pub fn rationalize(this: &Value, tolerance: Option<&Value>) -> Result {
    let exact = to_r(this)?;
    let margin = match (tolerance, this.as_float()) {
        _ if this.is_integer() || this.is_nil() => return Ok(exact),
        (Some(tolerance), _) => by_to_r(&tolerance.send(sym!("abs"), &[])?)?,
        (None, Some(float)) => match decompose(check_finite(float)?) {
            (0, _) | (_, 0..) => return Ok(exact),
            (_, exponent) => Rational::new(IBig::ONE, IBig::ONE << (1 - exponent) as usize)?.into(),
        },
        (None, None) => return Ok(exact),
    };
    let (number, margin) = (<&Gc<Rational>>::from_value(&exact)?, <&Gc<Rational>>::from_value(&margin)?);
    let is_lost = |float: f64| tolerance.is_some() && float - margin.to_f64() == float + margin.to_f64();
    if margin.numerator.is_zero() || this.as_float().is_some_and(is_lost) {
        return Ok(exact);
    }
    let is_negative = number.numerator.sign() == Sign::Negative;
    let magnitude = if is_negative { number.negated() } else { Rational::clone(number) };
    let simplest = simplest_between(magnitude.plus(&margin.negated()), magnitude.plus(margin))?;
    Ok(if is_negative { simplest.negated() } else { simplest }.into())
}
