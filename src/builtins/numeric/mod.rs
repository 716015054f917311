//! Numbers. Integer and Float do arithmetic with each other directly, and meet every other class through `coerce`.
//!
//! `class ZeroDivisionError < StandardError`
//!
//! Raised when an exact number is divided by zero.
//!
//! `class FloatDomainError < RangeError`
//!
//! Raised when an infinity or NaN is converted to an exact number.

pub mod arithmetic;
pub mod bits;
pub mod coerce;
pub mod complex;
pub mod float;
pub mod generic;
pub mod integer;
pub mod math;
pub mod operators;
pub mod order;
pub mod parse;
pub mod rational;
pub mod rounding;
pub mod step;

use std::borrow::Cow;

use dashu_int::IBig;

pub use self::complex::imaginary_literal;
pub use self::rational::rational_literal;
use crate::runtime::prelude::*;

/// `class Numeric`
///
/// The superclass of every kind of number. A subclass that defines `coerce`, `<=>` and the arithmetic operators gets
/// the rest from here.
pub fn define(class: &Module) {
    class.include(Builtin::Comparable);
}

/// An Integer of any size as a big integer, which is only made if the Integer is small.
#[inline]
pub fn big_of(value: &Value) -> Option<Cow<'_, IBig>> {
    value.as_int().map(|small| Cow::Owned(small.into())).or_else(|| value.as_big().map(Cow::Borrowed))
}

/// An Integer or a Float as a float.
#[inline]
pub fn float_of(value: &Value) -> Option<f64> {
    match value.as_int() {
        Some(small) => Some(small as f64),
        None => value.as_float().or_else(|| value.as_big().map(|big| big.to_f64().value())),
    }
}

pub fn is_numeric(value: &Value) -> bool {
    value.is_integer() || value.as_float().is_some() || value.is_a(&Builtin::Numeric.module())
}

/// As the type of a parameter: an Integer of any size, or what `to_int` gives.
impl FromValue<'_> for IBig {
    fn from_value(value: &Value) -> Result<IBig> {
        Ok(value.to_integer()?.to_big().unwrap_or_default())
    }
}

#[cold]
pub fn zero_division() -> Unwind {
    error!(ZeroDivisionError, "divided by 0")
}
