//! Reading the number that a string starts with. These methods ignore whatever follows it, and give zero for no number.

use crate::builtins::numeric::parse::{lenient_float, lenient_integer};
use crate::runtime::prelude::*;

/// The leading integer. With a radix of 0, its prefix chooses one.
fn leading_integer(this: &Str, radix: u32) -> Result {
    this.check_ascii_compatible()?;
    Ok(lenient_integer(&this.bytes(), radix))
}

/// `String#to_i(base = 10) -> Integer`
///
/// Returns the integer that the string starts with, or 0. `Integer()` raises instead.
///
/// ```ruby
/// "42 apples".to_i  # => 42
/// "ff".to_i(16)     # => 255
/// "none".to_i       # => 0
/// ```
pub fn to_i(this: &Str, base: Option<i32>) -> Result {
    match base.unwrap_or(10) {
        base @ (0 | 2..=36) => leading_integer(this, base as u32),
        base => raise!(ArgumentError, "invalid radix {base}"),
    }
}

/// `String#hex -> Integer`
///
/// Returns the hexadecimal integer that the string starts with, or 0.
///
/// ```ruby
/// "0x1A".hex  # => 26
/// ```
pub fn hex(this: &Str) -> Result {
    leading_integer(this, 16)
}

/// `String#oct -> Integer`
///
/// Returns the octal integer that the string starts with, or 0. A prefix such as `0x` or `0b` chooses another base.
///
/// ```ruby
/// "755".oct  # => 493
/// ```
pub fn oct(this: &Str) -> Result {
    let text = this.bytes();
    let ([b'+' | b'-', unsigned @ ..] | unsigned) = text.trim_ascii_start();
    leading_integer(this, if unsigned.starts_with(b"0") { 0 } else { 8 })
}

/// `String#to_f -> Float`
///
/// Returns the decimal number that the string starts with, or 0.0. `Float()` raises instead.
///
/// ```ruby
/// "1.5e3 m".to_f  # => 1500.0
/// ```
pub fn to_f(this: &Str) -> Result<f64> {
    this.check_ascii_compatible()?;
    Ok(lenient_float(&this.bytes()))
}
