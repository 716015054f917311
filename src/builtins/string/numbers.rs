//! Reading the number that a string starts with. These methods ignore whatever follows it, and give zero for no number.

use dashu_int::IBig;
use smallvec::SmallVec;

use super::split::is_space;
use crate::runtime::prelude::*;

type Digits = SmallVec<[u8; 32]>;

/// Skips white space and a sign, and says whether that was a minus.
fn after_sign(text: &[u8]) -> (bool, &[u8]) {
    match &text[text.iter().take_while(|&&byte| is_space(byte)).count()..] {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        rest => (false, rest),
    }
}

/// Moves the leading digits of `text` to `digits`, dropping single underscores between them, and returns the rest.
#[inline]
fn take_digits<'a>(mut text: &'a [u8], radix: u32, digits: &mut Digits) -> &'a [u8] {
    let before = digits.len();
    loop {
        text = match text {
            [digit, rest @ ..] if char::from(*digit).is_digit(radix) => {
                digits.push(*digit);
                rest
            }
            [b'_', next, ..] if digits.len() > before && char::from(*next).is_digit(radix) => &text[1..],
            _ => return text,
        };
    }
}

/// The leading integer. If `any_prefix`, a prefix such as `0x` chooses the radix; otherwise it has to agree with it.
fn leading_integer(this: &Str, mut radix: u32, any_prefix: bool) -> Result {
    this.check_ascii_compatible()?;
    let bytes = this.bytes();
    let (is_negative, mut text) = after_sign(&bytes);
    if let [b'0', letter, rest @ ..] = text {
        let prefixes = [(b'b', 2), (b'o', 8), (b'd', 10), (b'x', 16)];
        match prefixes.into_iter().find(|(known, _)| *known == letter.to_ascii_lowercase()) {
            Some((_, prefixed)) if any_prefix || prefixed == radix => (radix, text) = (prefixed, rest),
            None if any_prefix => radix = 8,
            _ => {}
        }
    }
    let mut digits = Digits::new();
    take_digits(text, radix, &mut digits);
    let add = |number: i64, &digit: &u8| {
        number.checked_mul(radix.into())?.checked_add(char::from(digit).to_digit(radix)?.into())
    };
    if let Some(small) = digits.iter().try_fold(0, add) {
        return Ok(if is_negative { -small } else { small }.into());
    }
    let big = IBig::from_str_radix(&String::from_utf8_lossy(&digits), radix).unwrap_or_default();
    Ok(if is_negative { -big } else { big }.into())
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
        0 => leading_integer(this, 10, true),
        base @ 2..=36 => leading_integer(this, base as u32, false),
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
    leading_integer(this, 16, false)
}

/// `String#oct -> Integer`
///
/// Returns the octal integer that the string starts with, or 0. A prefix such as `0x` or `0b` chooses another base.
///
/// ```ruby
/// "755".oct  # => 493
/// ```
pub fn oct(this: &Str) -> Result {
    leading_integer(this, 8, true)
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
    let (bytes, mut number) = (this.bytes(), Digits::new());
    let (is_negative, text) = after_sign(&bytes);
    let mut text = take_digits(text, 10, &mut number);
    if let [b'.', rest @ ..] = text {
        number.push(b'.');
        text = take_digits(rest, 10, &mut number);
    }
    let marker = match text {
        [b'e' | b'E', b'0'..=b'9', ..] => 1,
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 2,
        _ => 0,
    };
    if marker > 0 {
        number.extend_from_slice(&text[..marker]);
        take_digits(&text[marker..], 10, &mut number);
    }
    let magnitude = str::from_utf8(&number).ok().and_then(|number| number.parse::<f64>().ok());
    Ok(magnitude.map_or(0.0, |magnitude| if is_negative { -magnitude } else { magnitude }))
}
