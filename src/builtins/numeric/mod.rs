//! `class Numeric`
//!
//! `class Integer < Numeric`
//!
//! `class Float < Numeric`
//!
//! `class ZeroDivisionError < StandardError`
//!
//! `class FloatDomainError < RangeError`
//!

use crate::runtime::prelude::*;

/// The value of a literal such as `3r` or `1.5r`, from two Integers.
pub fn rational_literal(_numerator: Value, _denominator: Value) -> Result {
    Err(crate::runtime::error::unsupported("Rational"))
}

/// The value of a literal such as `2i`.
pub fn imaginary_literal(_imaginary: Value) -> Result {
    Err(crate::runtime::error::unsupported("Complex"))
}
