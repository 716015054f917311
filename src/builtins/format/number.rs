//! Writing integers and floats for `format`.

use std::fmt::Write;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use smallvec::SmallVec;

use super::Style;
use crate::builtins::numeric::parse::{convert_to_float, convert_to_integer};
use crate::builtins::numeric::rational::Rational;
use crate::runtime::prelude::*;

/// Beyond this many decimal places, every digit of a float is zero.
const MAX_PLACES: usize = 1100;

/// A number before it is padded.
#[derive(Default)]
struct Parts {
    sign: Option<u8>,
    prefix: &'static str,
    digits: String,
    /// The digit that pads it, if it may be padded with one.
    fill: Option<u8>,
}

pub(super) fn format(letter: u8, style: &Style, value: &Value) -> Result<SmallVec<[u8; 32]>> {
    let radix = match letter.to_ascii_lowercase() {
        b'd' | b'i' | b'u' => Some(10),
        b'x' => Some(16),
        b'o' => Some(8),
        b'b' => Some(2),
        _ => None,
    };
    let parts = match (radix, value.as_float()) {
        (Some(radix), _) if value.is_integer() => integer(value, radix, style),
        (Some(radix), _) => integer(&convert_to_integer(value)?, radix, style),
        (None, Some(number)) => float(number, letter, style),
        (None, None) => match exact_fraction(value).filter(|_| letter == b'f') {
            Some((numerator, denominator)) => fraction(numerator, denominator, style),
            None => float(convert_to_float(value)?, letter, style),
        },
    };
    let length = usize::from(parts.sign.is_some()) + parts.prefix.len() + parts.digits.len();
    let missing = style.width.unwrap_or(0).saturating_sub(length);
    let fill = parts.fill.filter(|_| style.is_zero_padded && !style.is_left);
    let mut output = SmallVec::from_elem(b' ', if style.is_left || fill.is_some() { 0 } else { missing });
    output.extend(parts.sign);
    output.extend_from_slice(parts.prefix.as_bytes());
    output.resize(output.len() + fill.map_or(0, |_| missing), fill.unwrap_or(b'0'));
    output.extend_from_slice(parts.digits.as_bytes());
    output.resize(length + missing, b' ');
    if letter.is_ascii_uppercase() && (radix.is_some() || parts.fill.is_some()) {
        output.make_ascii_uppercase();
    }
    Ok(output)
}

fn sign(is_negative: bool, style: &Style) -> Option<u8> {
    if is_negative { Some(b'-') } else { style.positive_sign }
}

fn integer(value: &Value, radix: u32, style: &Style) -> Parts {
    let number = value.to_big().unwrap_or_default();
    let (is_negative, is_zero) = (number < IBig::ZERO, number.is_zero());
    let mut prefix = match radix {
        _ if !style.is_alternative || is_zero => "",
        16 => "0x",
        8 => "0",
        2 => "0b",
        _ => "",
    };
    let precision = style.precision.unwrap_or(0);
    // Without a sign, a negative number is shown in two's complement, whose top digit repeats for ever.
    if is_negative && radix != 10 && style.positive_sign.is_none() {
        let (top, step) = (char::from_digit(radix - 1, radix).unwrap_or_default(), radix.ilog2() as usize);
        let modulus = IBig::ONE << (((&number).unsigned_abs().bit_len() / step + 2) * step);
        let digits = (modulus + number).in_radix(radix as _).to_string();
        let digits = digits.trim_start_matches(top);
        let repeats = top.to_string().repeat(precision.saturating_sub(digits.len() + 2).max(1));
        let prefix = match prefix {
            "0x" => "0x..",
            "0b" => "0b..",
            _ => "..",
        };
        return Parts {
            sign: None,
            prefix,
            digits: repeats + digits,
            fill: style.precision.is_none().then_some(top as u8),
        };
    }
    let mut digits = match value.as_int() {
        Some(0) if style.precision == Some(0) && !(style.is_alternative && radix == 8) => String::new(),
        Some(small) if radix == 10 => small.unsigned_abs().to_string(),
        _ => number.unsigned_abs().in_radix(radix as _).to_string(),
    };
    if precision > digits.len() {
        digits.insert_str(0, &"0".repeat(precision - digits.len()));
        prefix = if radix == 8 { "" } else { prefix };
    }
    Parts { sign: sign(is_negative, style), prefix, digits, fill: style.precision.is_none().then_some(b'0') }
}

/// The numerator and denominator of an Integer or a Rational.
fn exact_fraction(value: &Value) -> Option<(IBig, IBig)> {
    let of_rational = || value.data::<Rational>().map(|exact| (exact.numerator.clone(), exact.denominator.clone()));
    value.to_big().map(|number| (number, IBig::ONE)).or_else(of_rational)
}

fn fraction(numerator: IBig, denominator: IBig, style: &Style) -> Parts {
    let (places, is_negative) = (style.precision.unwrap_or(6), numerator < IBig::ZERO);
    let denominator = denominator.unsigned_abs().max(UBig::ONE);
    let scaled = numerator.unsigned_abs() * UBig::from(10u8).pow(places);
    let mut digits = ((scaled + (&denominator >> 1)) / denominator).to_string();
    digits.insert_str(0, &"0".repeat((places + 1).saturating_sub(digits.len())));
    if places > 0 {
        digits.insert(digits.len() - places, '.');
    }
    Parts { sign: sign(is_negative, style), prefix: "", digits, fill: Some(b'0') }
}

/// The number of units in the last of `places` decimal places, where float arithmetic can tell.
///
/// Ruby takes a number that is within rounding error of a tie to be one, and rounds it to even: 2.675 gives 2.68.
fn rounded_units(number: f64, places: i32) -> Option<u64> {
    let scaled = if places < 0 { number / 10f64.powi(-places) } else { number * 10f64.powi(places) };
    if !(1.0..1e14).contains(&scaled) || places.abs() > 22 {
        return None;
    }
    let whole = scaled as u64;
    let (excess, unit) = (scaled - whole as f64 - 0.5, 10u64.pow(whole.ilog10()) as f64);
    let is_tie = excess.abs() <= (2.0 * scaled + 7.0 * unit) * f64::EPSILON;
    Some(whole + if is_tie { whole % 2 } else { u64::from(excess > 0.0) })
}

fn fixed(number: f64, places: usize) -> String {
    let mut digits = String::with_capacity(24);
    if let Some(units) = rounded_units(number, places as i32) {
        _ = write!(digits, "{units:0width$}", width = places + 1);
        if places > 0 {
            digits.insert(digits.len() - places, '.');
        }
        return digits;
    }
    // Writing to a string cannot fail.
    _ = write!(digits, "{number:.*}", places.min(MAX_PLACES));
    digits.extend(std::iter::repeat_n('0', places.saturating_sub(MAX_PLACES)));
    digits
}

/// The digits and the power of ten, with one digit before the point.
fn scientific(number: f64, places: usize) -> (String, i32) {
    let decimals = (places.min(MAX_PLACES) as f64 - number.max(f64::MIN_POSITIVE).log10().floor()) as i32;
    let number = rounded_units(number, decimals).map_or(number, |units| units as f64 / 10f64.powi(decimals));
    let text = format!("{number:.*e}", places.min(MAX_PLACES));
    let (digits, exponent) = text.split_once('e').unwrap_or_default();
    (digits.to_owned() + &"0".repeat(places.saturating_sub(MAX_PLACES)), exponent.parse().unwrap_or(0))
}

/// The hexadecimal digits and the power of two.
fn hexadecimal(number: f64, places: Option<usize>) -> (String, i32) {
    const FRACTION_DIGITS: usize = 13;
    let (normal, shift) = if number.is_subnormal() { (number * 2f64.powi(64), 64) } else { (number, 0) };
    let dropped = 4 * (FRACTION_DIGITS - places.unwrap_or(FRACTION_DIGITS).min(FRACTION_DIGITS));
    let bits = normal.to_bits();
    // Rounding to even may carry into the exponent, which is what it should do.
    let bits = if dropped == 0 {
        bits
    } else {
        (bits + (1 << (dropped - 1)) - 1 + (bits >> dropped & 1)) >> dropped << dropped
    };
    let mut fraction = format!("{:013x}", bits & ((1 << 52) - 1)).trim_end_matches('0').to_owned();
    fraction += &"0".repeat(places.unwrap_or(0).saturating_sub(fraction.len()));
    let (lead, exponent) = if number == 0.0 { (0, 0) } else { (1, (bits >> 52) as i32 - 1023 - shift) };
    (if fraction.is_empty() { lead.to_string() } else { format!("{lead}.{fraction}") }, exponent)
}

fn float(number: f64, letter: u8, style: &Style) -> Parts {
    let (sign, number) = (sign(number.is_sign_negative() && !number.is_nan(), style), number.abs());
    if !number.is_finite() {
        return Parts { sign, digits: if number.is_nan() { "NaN" } else { "Inf" }.to_owned(), ..Parts::default() };
    }
    let (letter, places) = (letter.to_ascii_lowercase(), style.precision.unwrap_or(6));
    let decimal = |(digits, exponent): (String, i32)| (digits, format!("e{exponent:+03}"));
    let (mut digits, suffix) = match letter {
        b'f' => (fixed(number, places), String::new()),
        b'e' => decimal(scientific(number, places)),
        b'a' => {
            let (digits, exponent) = hexadecimal(number, style.precision);
            (digits, format!("p{exponent:+}"))
        }
        _ => match scientific(number, places.max(1) - 1) {
            (_, exponent) if (-4..places.max(1) as i32).contains(&exponent) => {
                (fixed(number, (places.max(1) - 1).saturating_add_signed(-exponent as isize)), String::new())
            }
            parts => decimal(parts),
        },
    };
    if style.is_alternative && !digits.contains('.') {
        digits.push('.');
    } else if letter == b'g' && !style.is_alternative && digits.contains('.') {
        digits.truncate(digits.trim_end_matches('0').trim_end_matches('.').len());
    }
    Parts { sign, prefix: if letter == b'a' { "0x" } else { "" }, digits: digits + &suffix, fill: Some(b'0') }
}
