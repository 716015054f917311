//! Complex: a pair of real numbers of any classes, and its arithmetic.

pub mod conversion;
pub mod polar;

use std::slice::from_ref;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign};

pub use self::polar::polar_in_half_turns;
use super::operators::{self, add, ask, is_zero, multiply, subtract};
use super::rational::Rational;
use super::{coerce, float_of, is_numeric};
use crate::runtime::hashing::combine_codes;
use crate::runtime::prelude::*;

/// The largest exact part that a power may square. Beyond it, one step would take minutes and could not be interrupted.
const MAX_SQUARED_BITS: usize = 1 << 22;

#[derive(Clone)]
pub struct Complex {
    pub real: Value,
    pub imaginary: Value,
}

payload!(Complex as "Complex" { real, imaginary });

/// `class Complex < Numeric`
///
/// A number with a real and an imaginary part, written `1 + 2i` or `Complex(1, 2)`.
pub fn define(class: &Module) {
    class.forbid_instances();
    class.as_value().dispatch_class().hide_method(sym!("allocate"));
    let needs_an_order =
        "% < <= > >= between? ceil clamp div divmod floor i modulo negative? positive? remainder round step truncate";
    needs_an_order.split(' ').for_each(|name| class.hide_method(Sym::new(name)));
    class.add_constant("I", Complex::new(0, 1));
}

/// The value of a literal such as `2i`.
pub fn imaginary_literal(imaginary: Value) -> Result {
    Ok(Complex::new(0, imaginary).into())
}

impl From<Complex> for Value {
    fn from(complex: Complex) -> Value {
        let value = Value::from(Gc::builtin(Builtin::Complex, complex));
        value.set_frozen();
        value
    }
}

/// Whether the value is a Numeric that says it is real.
fn is_real_number(value: &Value) -> Result<bool> {
    Ok(float_of(value).is_some() || (is_numeric(value) && ask(value, sym!("real?"))?))
}

fn is_exact_zero(number: &Value) -> Result<bool> {
    Ok(number.as_float().is_none() && is_zero(number)?)
}

/// A Rational that is whole as an Integer.
fn simplified(number: Value) -> Value {
    number
        .data::<Rational>()
        .filter(|exact| exact.denominator.is_one())
        .map(|exact| exact.numerator.clone().into())
        .unwrap_or(number)
}

/// A product in which an infinity times zero is zero, not NaN.
fn part_product(left: &Value, right: &Value) -> Result {
    match (float_of(left), float_of(right)) {
        (Some(infinity), Some(0.0)) if infinity.is_infinite() => multiply(&infinity.signum().into(), right),
        (Some(0.0), Some(infinity)) if infinity.is_infinite() => multiply(left, &infinity.signum().into()),
        _ => multiply(left, right),
    }
}

impl Complex {
    pub fn new(real: impl Into<Value>, imaginary: impl Into<Value>) -> Complex {
        Complex { real: real.into(), imaginary: imaginary.into() }
    }

    pub fn of_real(real: &Value) -> Complex {
        Complex::new(real, 0)
    }

    pub fn is_exactly_real(&self) -> Result<bool> {
        is_exact_zero(&self.imaginary)
    }

    fn map(&self, change: impl Fn(&Value) -> Result) -> Result<Complex> {
        Ok(Complex::new(change(&self.real)?, change(&self.imaginary)?))
    }

    fn times(&self, other: &Complex) -> Result<Complex> {
        let real =
            subtract(&part_product(&self.real, &other.real)?, &part_product(&self.imaginary, &other.imaginary)?)?;
        Ok(Complex::new(
            real,
            add(&part_product(&self.real, &other.imaginary)?, &part_product(&self.imaginary, &other.real)?)?,
        ))
    }

    /// Divides by way of the ratio of the divisor's parts, which keeps floats from overflowing.
    fn over(&self, other: &Complex, divide: &dyn Fn(&Value, &Value) -> Result) -> Result<Complex> {
        let sizes = other.map(|part| part.send(sym!("abs"), &[]))?;
        let is_wide = operators::greater(&sizes.real, &sizes.imaginary)?;
        let (major, minor) = if is_wide { (&other.real, &other.imaginary) } else { (&other.imaginary, &other.real) };
        let ratio = divide(minor, major)?;
        let scale = multiply(major, &add(&1.into(), &multiply(&ratio, &ratio)?)?)?;
        let scaled = self.map(|part| multiply(part, &ratio))?;
        let parts = match is_wide {
            true => Complex::new(add(&self.real, &scaled.imaginary)?, subtract(&self.imaginary, &scaled.real)?),
            false => Complex::new(add(&scaled.real, &self.imaginary)?, subtract(&scaled.imaginary, &self.real)?),
        };
        parts.map(|part| divide(part, &scale).map(simplified))
    }

    fn whole_power(&self, exponent: &IBig) -> Result<Complex> {
        let base = match exponent.sign() {
            Sign::Negative => Complex::of_real(&Rational::from(IBig::ONE).into()).over(self, &operators::quotient)?,
            Sign::Positive => self.clone(),
        };
        let exponent = exponent.unsigned_abs();
        (0..exponent.bit_len() - 1).rev().try_fold(base.clone(), |power, index| {
            check_stack()?;
            if [&power.real, &power.imaginary]
                .into_iter()
                .filter_map(Rational::of)
                .any(|part| part.bit_length() > MAX_SQUARED_BITS)
            {
                raise!(ArgumentError, "exponent is too large");
            }
            let square = power.times(&power)?;
            if exponent.bit(index) { square.times(&base) } else { Ok(square) }
        })
    }
}

fn add_or_subtract(this: &Gc<Complex>, operator: Sym, other: &Value, apply: fn(&Value, &Value) -> Result) -> Result {
    match other.data::<Complex>() {
        Some(other) => {
            Ok(Complex::new(apply(&this.real, &other.real)?, apply(&this.imaginary, &other.imaginary)?).into())
        }
        None if is_real_number(other)? => Ok(Complex::new(apply(&this.real, other)?, &this.imaginary).into()),
        None => coerce::operation(this.as_value(), operator, other),
    }
}

fn divide_with(this: &Gc<Complex>, method: Sym, other: &Value) -> Result {
    let divide = |left: &Value, right: &Value| left.send(method, from_ref(right));
    match other.data::<Complex>() {
        Some(other) => this.over(other, &divide).map(Value::from),
        None if is_real_number(other)? => this.map(|part| divide(part, other).map(simplified)).map(Value::from),
        None => coerce::operation(this.as_value(), method, other),
    }
}

/// `Complex#real -> Numeric`
///
/// Returns the real part.
///
/// ```ruby
/// (1 + 2i).real  # => 1
/// ```
pub fn real(this: &Gc<Complex>) -> &Value {
    &this.real
}

/// `Complex#imaginary -> Numeric`
/// `Complex#imag -> Numeric`
/// `Numeric#imaginary -> 0`
/// `Numeric#imag -> 0`
///
/// Returns the imaginary part.
///
/// ```ruby
/// (1 + 2i).imaginary  # => 2
/// ```
pub fn imaginary(this: &Value) -> Value {
    this.data::<Complex>().map_or(0.into(), |complex| complex.imaginary.clone())
}

/// `Complex#real? -> false`
/// `Numeric#real? -> true`
///
/// Returns whether the number is of a class other than Complex.
///
/// ```ruby
/// (1 + 0i).real?  # => false
/// ```
pub fn is_real(this: &Value) -> bool {
    this.data::<Complex>().is_none()
}

/// `Complex#+(other) -> Complex`
///
/// Returns the sum.
///
/// ```ruby
/// (1 + 2i) + (3 + 4i)  # => (4+6i)
/// ```
pub fn plus(this: &Gc<Complex>, other: &Value) -> Result {
    add_or_subtract(this, sym!("+"), other, add)
}

/// `Complex#-(other) -> Complex`
///
/// Returns the difference.
///
/// ```ruby
/// (1 + 2i) - 1  # => (0+2i)
/// ```
pub fn minus(this: &Gc<Complex>, other: &Value) -> Result {
    add_or_subtract(this, sym!("-"), other, subtract)
}

/// `Complex#*(other) -> Complex`
///
/// Returns the product.
///
/// ```ruby
/// 1i * 1i  # => (-1+0i)
/// ```
pub fn times(this: &Gc<Complex>, other: &Value) -> Result {
    match other.data::<Complex>() {
        Some(other) => this.times(other).map(Value::from),
        None if is_real_number(other)? => this.map(|part| multiply(part, other)).map(Value::from),
        None => coerce::operation(this.as_value(), sym!("*"), other),
    }
}

/// `Complex#/(other) -> Complex`
/// `Complex#quo(other) -> Complex`
///
/// Returns the quotient, which is exact unless a float is involved.
///
/// ```ruby
/// (1 + 2i) / 2  # => ((1/2)+1i)
/// ```
pub fn divide(this: &Gc<Complex>, other: &Value) -> Result {
    divide_with(this, sym!("quo"), other)
}

/// `Complex#fdiv(other) -> Complex`
///
/// Returns the quotient, with floats for parts.
///
/// ```ruby
/// (1 + 2i).fdiv(2)  # => (0.5+1.0i)
/// ```
pub fn fdiv(this: &Gc<Complex>, other: &Value) -> Result {
    divide_with(this, sym!("fdiv"), other)
}

/// `Complex#**(exponent) -> Complex`
///
/// Raises the number to a power. The result is exact when the parts are exact and the exponent is whole.
///
/// ```ruby
/// (1 + 1i)**2  # => (0+2i)
/// ```
pub fn power(this: &Gc<Complex>, exponent: &Value) -> Result {
    let exponent = match exponent.data::<Complex>() {
        Some(complex) if complex.is_exactly_real()? => complex.real.clone(),
        _ => simplified(exponent.clone()),
    };
    if is_numeric(&exponent) && exponent.data::<Complex>().is_none() && is_exact_zero(&exponent)? {
        Ok(Complex::new(1, 0).into())
    } else if is_zero(&this.real)? && is_zero(&this.imaginary)? && is_numeric(&exponent) {
        Ok(if exponent.is_integer() { Complex::new(0, 0) } else { Complex::new(0.0, 0.0) }.into())
    } else if let Some(whole) = exponent.as_int() {
        this.whole_power(&whole.into()).map(Value::from)
    } else if let Some(whole) = exponent.as_big()
        && let (Some(0), Some(-1 | 1)) | (Some(-1 | 1), Some(0)) = (this.real.as_int(), this.imaginary.as_int())
    {
        this.whole_power(whole).map(Value::from)
    } else if exponent.data::<Complex>().is_some() || is_real_number(&exponent)? {
        polar::power(this, &exponent)
    } else {
        coerce::operation(this.as_value(), sym!("**"), &exponent)
    }
}

/// `Complex#-@ -> Complex`
///
/// Negates both parts.
///
/// ```ruby
/// -(1 + 2i)  # => (-1-2i)
/// ```
pub fn negate(this: &Gc<Complex>) -> Result<Complex> {
    this.map(operators::negate)
}

/// `Complex#conjugate -> Complex`
/// `Complex#conj -> Complex`
///
/// Negates the imaginary part.
///
/// ```ruby
/// (1 + 2i).conjugate  # => (1-2i)
/// ```
pub fn conjugate(this: &Gc<Complex>) -> Result<Complex> {
    Ok(Complex::new(&this.real, operators::negate(&this.imaginary)?))
}

/// `Complex#==(other) -> true or false`
///
/// Returns whether both parts are equal. A real number has an imaginary part of zero.
///
/// ```ruby
/// (1 + 0i) == 1  # => true
/// ```
pub fn is_equal(this: &Gc<Complex>, other: &Value) -> Result<bool> {
    let same = |left: &Value, right: &Value| left.send(sym!("=="), from_ref(right)).map(|answer| answer.is_truthy());
    match other.data::<Complex>() {
        Some(other) => Ok(same(&this.real, &other.real)? && same(&this.imaginary, &other.imaginary)?),
        None if is_real_number(other)? => Ok(same(&this.real, other)? && is_zero(&this.imaginary)?),
        None => same(other, this.as_value()),
    }
}

/// `Complex#<=>(other) -> -1, 0, 1 or nil`
///
/// Compares the real parts if both imaginary parts are zero, and otherwise returns nil.
///
/// ```ruby
/// (1 + 0i) <=> 2  # => -1
/// 1i <=> 2        # => nil
/// ```
pub fn order(this: &Gc<Complex>, other: &Value) -> Result {
    match other.data::<Complex>() {
        _ if !is_numeric(other) || !is_zero(&this.imaginary)? => Ok(NIL),
        Some(other) if is_zero(&other.imaginary)? => this.real.send(sym!("<=>"), from_ref(&other.real)),
        None if is_real_number(other)? => this.real.send(sym!("<=>"), from_ref(other)),
        _ => Ok(NIL),
    }
}

/// `Complex#eql?(other) -> true or false`
///
/// Returns whether both parts are equal and of the same classes.
///
/// ```ruby
/// (1 + 2i).eql?(1.0 + 2i)  # => false
/// ```
pub fn is_eql(this: &Gc<Complex>, other: &Value) -> Result<bool> {
    let is_alike = |other: &Gc<Complex>| {
        this.real.class() == other.real.class() && this.imaginary.class() == other.imaginary.class()
    };
    Ok(other.data().is_some_and(is_alike) && equal(this.as_value(), other)?)
}

/// `Complex#hash -> Integer`
///
/// Returns a code that is the same for numbers that are `eql?`.
///
/// ```ruby
/// 2i.hash == Complex(0, 2).hash  # => true
/// ```
pub fn hash(this: &Gc<Complex>) -> Result<u64> {
    Ok(combine_codes(hash_code(&this.real)?, hash_code(&this.imaginary)?))
}

/// `Complex#coerce(other) -> Array`
///
/// Returns `[other, self]` as complex numbers.
///
/// ```ruby
/// 1i.coerce(2)  # => [(2+0i), (0+1i)]
/// ```
pub fn coerce(this: &Value, other: &Value) -> Result<Array> {
    match other.data::<Complex>() {
        Some(other) => Ok(Array::pair(other, this)),
        None if is_real_number(other)? => Ok(Array::pair(Complex::of_real(other), this)),
        None => raise!(TypeError, "{} can't be coerced into {}", other.class(), this.class()),
    }
}

/// `Complex#finite? -> true or false`
///
/// Returns whether both parts are finite.
///
/// ```ruby
/// (1 + 2i).finite?  # => true
/// ```
pub fn is_finite(this: &Gc<Complex>) -> Result<bool> {
    Ok(ask(&this.real, sym!("finite?"))? && ask(&this.imaginary, sym!("finite?"))?)
}

/// `Complex#infinite? -> 1 or nil`
///
/// Returns 1 if either part is infinite.
///
/// ```ruby
/// Complex(0, Float::INFINITY).infinite?  # => 1
/// ```
pub fn is_infinite(this: &Gc<Complex>) -> Result<Option<u8>> {
    Ok((ask(&this.real, sym!("infinite?"))? || ask(&this.imaginary, sym!("infinite?"))?).then_some(1))
}

/// `Complex#denominator -> Integer`
///
/// Returns the least common denominator of the two parts.
///
/// ```ruby
/// Complex(1r / 2, 1r / 3).denominator  # => 6
/// ```
pub fn denominator(this: &Gc<Complex>) -> Result {
    let denominators = this.map(|part| part.send(sym!("denominator"), &[]))?;
    denominators.real.send(sym!("lcm"), &[denominators.imaginary])
}

/// `Complex#numerator -> Complex`
///
/// Returns the number times its `denominator`, which has whole parts.
///
/// ```ruby
/// Complex(1r / 2, 1r / 3).numerator  # => (3+2i)
/// ```
pub fn numerator(this: &Gc<Complex>) -> Result<Complex> {
    let common = denominator(this)?;
    this.map(|part| {
        multiply(
            &part.send(sym!("numerator"), &[])?,
            &operators::divide(&common, &part.send(sym!("denominator"), &[])?)?,
        )
    })
}
