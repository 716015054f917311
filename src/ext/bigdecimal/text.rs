//! Reading and writing decimals.

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use super::decimal::Decimal;
use super::{BigDecimal, exact};
use crate::builtins::string::split::is_space;
use crate::runtime::error::check_memory;
use crate::runtime::prelude::*;

fn take_sign(text: &mut &[u8]) -> bool {
    let is_negative = text.starts_with(b"-");
    *text = &text[usize::from(is_negative || text.starts_with(b"+"))..];
    is_negative
}

/// Moves a run of digits, which may have single underscores between them, to `digits`. Returns how many.
fn take_digits(text: &mut &[u8], digits: &mut String) -> usize {
    let start = digits.len();
    loop {
        match *text {
            [digit @ b'0'..=b'9', rest @ ..] => {
                digits.push(char::from(*digit));
                *text = rest;
            }
            [b'_', b'0'..=b'9', ..] if digits.len() > start => *text = &text[1..],
            _ => return digits.len() - start,
        }
    }
}

fn take_exponent(text: &mut &[u8]) -> Option<i64> {
    let [b'e' | b'E' | b'd' | b'D', rest @ ..] = *text else { return None };
    let (mut rest, mut digits) = (rest, String::new());
    let is_negative = take_sign(&mut rest);
    if take_digits(&mut rest, &mut digits) == 0 {
        return None;
    }
    *text = rest;
    let size = digits.parse().unwrap_or(i64::MAX);
    Some(if is_negative { -size } else { size })
}

impl Decimal {
    /// The number that `text` starts with, or zero, and whether the text is a number and nothing else.
    pub fn parse(text: &[u8]) -> (Decimal, bool) {
        let mut text = &text[text.iter().take_while(|&&byte| is_space(byte)).count()..];
        text = &text[..text.len() - text.iter().rev().take_while(|&&byte| is_space(byte)).count()];
        if text == b"NaN" {
            return (Decimal::NaN, true);
        }
        let is_negative = take_sign(&mut text);
        if text == b"Infinity" {
            return (Decimal::Infinite { is_negative }, true);
        }
        let mut digits = String::new();
        take_digits(&mut text, &mut digits);
        let mut places = 0;
        if let Some(fraction) = text.strip_prefix(b".") {
            text = fraction;
            places = take_digits(&mut text, &mut digits) as i64;
        } else if text == b"_" {
            text = b"";
        }
        let Ok(coefficient) = digits.parse::<IBig>() else { return (Decimal::Zero { is_negative }, false) };
        let exponent = take_exponent(&mut text).unwrap_or(0).saturating_sub(places);
        (Decimal::new(coefficient, exponent).with_sign(is_negative), text.is_empty())
    }

    /// The significant digits, or the name of a special value.
    fn digits(&self) -> String {
        match self {
            Decimal::Finite { coefficient, .. } => coefficient.unsigned_abs().to_string(),
            Decimal::Zero { .. } => "0".to_owned(),
            Decimal::Infinite { .. } => "Infinity".to_owned(),
            Decimal::NaN => "NaN".to_owned(),
        }
    }

    pub fn scientific(&self) -> String {
        format!("{}{}", if self.is_negative() { "-" } else { "" }, self.unsigned_scientific(0))
    }

    fn unsigned_scientific(&self, group: usize) -> String {
        let digits = self.digits();
        match self {
            Decimal::Finite { exponent, .. } => {
                format!("0.{}e{}", grouped(&digits, group, 0), exponent + digits.len() as i64)
            }
            Decimal::Zero { .. } => "0.0".to_owned(),
            _ => digits,
        }
    }

    fn unsigned_plain(&self, group: usize) -> Result<String> {
        let Decimal::Finite { exponent, .. } = self else { return Ok(self.unsigned_scientific(0)) };
        check_memory((self.precision() as usize).saturating_mul(2))?;
        let (digits, places) = (self.digits(), exponent.unsigned_abs() as usize);
        let (whole, fraction) = match digits.len().checked_sub(places) {
            _ if *exponent >= 0 => (digits + &"0".repeat(places), "0".to_owned()),
            Some(point @ 1..) => (digits[..point].to_owned(), digits[point..].to_owned()),
            _ => ("0".to_owned(), "0".repeat(places - digits.len()) + &digits),
        };
        Ok(format!("{}.{}", grouped(&whole, group, whole.len()), grouped(&fraction, group, 0)))
    }
}

/// Puts a space after every `size` digits, counting from the index `point`.
fn grouped(digits: &str, size: usize, point: usize) -> String {
    if size == 0 {
        return digits.to_owned();
    }
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && index % size == point % size {
            text.push(' ');
        }
        text.push(digit);
    }
    text
}

/// `BigDecimal#to_s(format = "E") -> String`
/// `BigDecimal#inspect -> String`
///
/// Writes the number with an exponent, or without one if the format ends in `F`. A number in the format groups the
/// digits, and a leading `+` or space is put before a positive number.
///
/// ```ruby
/// BigDecimal("1234.5").to_s        # => "0.12345e4"
/// BigDecimal("1234.5").to_s("F")   # => "1234.5"
/// BigDecimal("1234.5").to_s("+3F") # => "+1 234.5"
/// ```
pub fn to_s(this: &BigDecimal, format: Maybe<&Value>) -> Result<Str> {
    let (mut plus, mut group, mut is_plain) = ("", 0_usize, false);
    if let Some(text) = format.and_then(Value::cast::<Str>).map(Str::to_text) {
        plus = ["+", " "].into_iter().find(|sign| text.starts_with(sign)).unwrap_or("");
        for letter in text[plus.len()..].chars().filter(|letter| !letter.is_whitespace()) {
            let Some(digit) = letter.to_digit(10) else {
                is_plain = letter.eq_ignore_ascii_case(&'f');
                break;
            };
            group = group.saturating_mul(10).saturating_add(digit as usize);
        }
    } else if let Some(size) = format {
        group = match size.to_i32()? {
            size @ 1.. => size as usize,
            _ => raise!(ArgumentError, "argument must be positive"),
        };
    }
    let sign = match **this {
        Decimal::NaN => "",
        _ if this.is_negative() => "-",
        _ => plus,
    };
    let body = if is_plain { this.unsigned_plain(group)? } else { this.unsigned_scientific(group) };
    Ok(Str::ascii(&format!("{sign}{body}")))
}

/// `BigDecimal#split -> Array`
///
/// Returns the sign, the significant digits, 10 and the exponent.
///
/// ```ruby
/// BigDecimal("-1.5").split  # => [-1, "15", 10, 1]
/// ```
pub fn split(this: &BigDecimal) -> Array {
    let sign = match **this {
        Decimal::NaN => 0,
        _ if this.is_negative() => -1,
        _ => 1,
    };
    Array::from([sign.into(), Str::ascii(&this.digits()).into(), 10.into(), this.magnitude().into()])
}

/// `BigDecimal#_dump(depth = nil) -> String`
///
/// Returns the text that Marshal stores.
///
/// ```ruby
/// Marshal.load(Marshal.dump(BigDecimal("1.23")))  # => 0.123e1
/// ```
pub fn dump(this: &BigDecimal, _depth: Option<&Value>) -> Str {
    Str::new(format!("{}:{}", this.padded_digits(), this.scientific()).as_bytes(), Encoding::BINARY)
}

/// `BigDecimal._load(text) -> BigDecimal`
///
/// Reads the text that Marshal stores.
///
/// ```ruby
/// BigDecimal._load("18:0.123e1")  # => 0.123e1
/// ```
pub fn load(text: Str) -> Result {
    let text = text.to_text();
    let Some(number) = text.trim_start_matches(|letter: char| letter.is_ascii_digit()).strip_prefix(':') else {
        raise!(TypeError, "load failed: invalid character in the marshaled string")
    };
    exact(read(&Str::from(number))?)
}

pub fn read(text: &Str) -> Result<Decimal> {
    let parsed = Decimal::parse(&text.bytes());
    match parsed {
        (number, true) => Ok(number),
        _ if text.to_text().contains('\0') => raise!(ArgumentError, "string contains null byte"),
        _ => raise!(ArgumentError, "invalid value for BigDecimal(): \"{text}\""),
    }
}

/// `BigDecimal.interpret_loosely(text) -> BigDecimal`
///
/// Reads the number that the text starts with, or gives zero.
///
/// ```ruby
/// BigDecimal.interpret_loosely("1.5 kg")  # => 0.15e1
/// ```
pub fn interpret_loosely(text: Str) -> Result {
    let (number, _) = Decimal::parse(&text.bytes());
    exact(number)
}
