//! Complex numbers to and from text and other numbers.

use dashu_int::IBig;

use super::polar::{coordinate, from_polar, has_minus};
use super::{Complex, is_exact_zero, is_real_number};
use crate::builtins::numeric::is_numeric;
use crate::builtins::numeric::operators::{add, multiply, negate};
use crate::builtins::numeric::parse::{Decimal, Scanner, check_ascii_compatible, read_strictly, unless_excused};
use crate::builtins::numeric::rational::conversion::{fraction, scan_denominator};
use crate::runtime::prelude::*;

const UNITS: &[u8] = b"ijIJ";

/// A real number as it was written. With no digits it is the 1 of a bare `i`.
struct Part {
    is_negative: bool,
    digits: Option<(Decimal, Option<Decimal>)>,
}

enum Written {
    Rectangular(Option<Part>, Option<Part>),
    Polar(Part, Part),
}

impl Part {
    fn scan(scanner: &mut Scanner) -> Part {
        Part {
            is_negative: scanner.take_minus(),
            digits: scanner.decimal().map(|top| (top, scan_denominator(scanner))),
        }
    }

    fn value(&self) -> Result {
        let magnitude = match &self.digits {
            None => 1.into(),
            Some((top, None)) if top.is_integer => top.digits.parse::<IBig>().unwrap_or_default().into(),
            Some((top, None)) => top.to_f64().into(),
            Some((top, bottom)) => fraction(top, bottom.as_ref())?.into(),
        };
        if self.is_negative { negate(&magnitude) } else { Ok(magnitude) }
    }
}

impl Written {
    fn scan(scanner: &mut Scanner) -> Option<Written> {
        scanner.skip_space();
        let first = Part::scan(scanner);
        if scanner.take(UNITS).is_some() {
            return Some(Written::Rectangular(None, Some(first)));
        }
        first.digits.as_ref()?;
        if let Some(angle) =
            scanner.attempt(|ahead| ahead.take(b"@").map(|_| Part::scan(ahead)).filter(|angle| angle.digits.is_some()))
        {
            return Some(Written::Polar(first, angle));
        }
        let has_sign = matches!(scanner.0, [b'+' | b'-', ..]);
        Some(Written::Rectangular(
            Some(first),
            scanner.attempt(|ahead| Some(Part::scan(ahead)).filter(|_| has_sign && ahead.take(UNITS).is_some())),
        ))
    }

    fn value(self) -> Result<Complex> {
        let value = |part: Option<Part>| part.map_or(Ok(0.into()), |part| part.value());
        match self {
            Written::Rectangular(real, imaginary) => Ok(Complex::new(value(real)?, value(imaginary)?)),
            Written::Polar(distance, angle) => from_polar(&distance.value()?, &angle.value()?),
        }
    }
}

/// `String#to_c -> Complex`
///
/// Reads a complex number from the start of the string, and gives zero if there is none.
///
/// ```ruby
/// "1+2i".to_c  # => (1+2i)
/// ```
pub fn string_to_c(this: &Str) -> Result<Complex> {
    check_ascii_compatible(this)?;
    Written::scan(&mut Scanner(&this.to_vec())).map_or(Ok(Complex::new(0, 0)), Written::value)
}

/// `Numeric#to_c -> Complex`
/// `Complex#to_c -> self`
/// `NilClass#to_c -> Complex`
///
/// Returns the same value as a complex number.
///
/// ```ruby
/// 3.to_c  # => (3+0i)
/// ```
pub fn to_c(this: Value) -> Value {
    if this.data::<Complex>().is_some() { this } else { Complex::new(this.non_nil().unwrap_or(0.into()), 0).into() }
}

/// `Numeric#i -> Complex`
///
/// Returns the imaginary number of this size.
///
/// ```ruby
/// 2.i  # => (0+2i)
/// ```
pub fn imaginary(this: &Value) -> Complex {
    Complex::new(0, this)
}

/// An argument of `Complex()`, as a real number if it is exactly one.
fn operand(object: &Value) -> Result {
    let number = match object.view() {
        View::Nil => raise!(TypeError, "can't convert nil into Complex"),
        View::Str(text) => read_strictly(text, "convert", Written::scan)?.value()?.into(),
        _ => object.clone(),
    };
    match number.data::<Complex>() {
        Some(complex) if complex.is_exactly_real()? => Ok(complex.real.clone()),
        _ => Ok(number),
    }
}

/// `Kernel.#Complex(real, imaginary = 0, exception: true) -> Complex or nil`
///
/// Makes a complex number from numbers or strings.
///
/// ```ruby
/// Complex(1, 2)    # => (1+2i)
/// Complex("3-4i")  # => (3-4i)
/// ```
pub fn complex(real: &Value, imaginary: Option<&Value>, keywords: Keywords) -> Result {
    real.cast().map_or(Ok(()), crate::builtins::numeric::parse::check_ascii_compatible)?;
    unless_excused(keywords, || match (operand(real)?, imaginary.map(operand).transpose()?) {
        (real, None) if !is_numeric(&real) => {
            real.convert("Complex", sym!("to_c"), |complex| complex.data::<Complex>().is_some())
        }
        (real, None) if real.data::<Complex>().is_some() => Ok(real),
        (real, None) => Ok(if is_real_number(&real)? { Complex::of_real(&real).into() } else { real }),
        (real, Some(imaginary)) if !is_numeric(&real) || !is_numeric(&imaginary) => {
            Ok(Complex::new(coordinate(Some(&real))?, coordinate(Some(&imaginary))?).into())
        }
        (real, Some(imaginary)) if real.data::<Complex>().is_some() && is_exact_zero(&imaginary)? => Ok(real),
        (real, Some(imaginary)) if is_real_number(&real)? && is_real_number(&imaginary)? => {
            Ok(Complex::new(real, imaginary).into())
        }
        (real, Some(imaginary)) => add(&real, &multiply(&imaginary, &Complex::new(0, 1).into())?),
    })
}

fn describe(complex: &Complex, text_of: fn(&Value) -> Result<Str>) -> Result<String> {
    let sign = if has_minus(&complex.imaginary)? { '-' } else { '+' };
    let (real, imaginary) = (text_of(&complex.real)?, text_of(&complex.imaginary.send(sym!("abs"), &[])?)?.to_text());
    Ok(format!(
        "{real}{sign}{imaginary}{}i",
        if imaginary.ends_with(|last: char| last.is_ascii_digit()) { "" } else { "*" }
    ))
}

/// `Complex#to_s -> String`
///
/// Returns the number as text.
///
/// ```ruby
/// Complex(1, -2).to_s  # => "1-2i"
/// ```
pub fn to_s(this: &Gc<Complex>) -> Result<String> {
    describe(this, Value::to_s)
}

/// `Complex#inspect -> String`
///
/// Returns the number in parentheses.
///
/// ```ruby
/// Complex(1, -2).inspect  # => "(1-2i)"
/// ```
pub fn inspect(this: &Gc<Complex>) -> Result<String> {
    Ok(format!("({})", describe(this, Value::inspect)?))
}

/// The real part, or a RangeError that names the `target` class if there is an imaginary one.
fn only_real<'a>(complex: &'a Gc<Complex>, target: &str) -> Result<&'a Value> {
    if !complex.is_exactly_real()? {
        raise!(RangeError, "can't convert {} into {target}", to_s(complex)?);
    }
    Ok(&complex.real)
}

/// `Complex#to_i -> Integer`
///
/// Returns the real part as an integer. The imaginary part must be an exact zero.
///
/// ```ruby
/// Complex(2.5, 0).to_i  # => 2
/// ```
pub fn to_i(this: &Gc<Complex>) -> Result {
    only_real(this, "Integer")?.send(sym!("to_i"), &[])
}

/// `Complex#to_f -> Float`
///
/// Returns the real part as a float. The imaginary part must be an exact zero.
///
/// ```ruby
/// Complex(2, 0).to_f  # => 2.0
/// ```
pub fn to_f(this: &Gc<Complex>) -> Result {
    only_real(this, "Float")?.send(sym!("to_f"), &[])
}

/// `Complex#to_r -> Rational`
///
/// Returns the real part as a fraction. The imaginary part must be zero.
///
/// ```ruby
/// Complex(0.5, 0).to_r  # => (1/2)
/// ```
pub fn to_r(this: &Gc<Complex>) -> Result {
    let is_real = match this.imaginary.as_float() {
        Some(imaginary) => imaginary == 0.0,
        None => this.imaginary.try_send(sym!("to_r"), &[])?.map_or(Ok(false), |exact| is_exact_zero(&exact))?,
    };
    if is_real { &this.real } else { only_real(this, "Rational")? }.send(sym!("to_r"), &[])
}

/// `Complex#rationalize(tolerance = nil) -> Rational`
///
/// Returns the simplest fraction near the real part. The imaginary part must be an exact zero.
///
/// ```ruby
/// Complex(0.1, 0).rationalize  # => (1/10)
/// ```
pub fn rationalize(this: &Gc<Complex>, tolerance: Option<Value>) -> Result {
    only_real(this, "Rational")?.send(sym!("rationalize"), tolerance.as_slice())
}
