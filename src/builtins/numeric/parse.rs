//! Reading numbers from text, leniently for `to_i` and its kin, and strictly for `Integer()` and its kin.

use dashu_int::IBig;

use super::float::float_to_integer;
use super::float_of;
use crate::runtime::prelude::*;
use crate::runtime::unwind::Reason;

/// The text that is still to be read.
#[derive(Clone, Copy)]
pub struct Scanner<'a>(pub &'a [u8]);

/// A decimal number as it was written, without underscores: `digits * 10 ** exponent`.
pub struct Decimal {
    pub digits: String,
    pub exponent: i64,
    pub is_integer: bool,
}

impl Decimal {
    pub fn to_f64(&self) -> f64 {
        format!("{}e{}", self.digits, self.exponent).parse().unwrap_or_default()
    }
}

impl Scanner<'_> {
    pub fn skip_space(&mut self) {
        while self.take(b" \t\n\x0b\x0c\r").is_some() {}
    }

    /// Whether only spaces are left.
    pub fn is_finished(mut self) -> bool {
        self.skip_space();
        self.0.is_empty()
    }

    /// Takes the next byte if it is one of `choices`.
    pub fn take(&mut self, choices: &[u8]) -> Option<u8> {
        let (&next, rest) = self.0.split_first().filter(|(next, _)| choices.contains(next))?;
        self.0 = rest;
        Some(next)
    }

    /// Takes any sign, and says whether it was a minus.
    pub fn take_minus(&mut self) -> bool {
        self.take(b"+-") == Some(b'-')
    }

    /// Runs `read`, and takes nothing if it fails.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    /// Takes one or more digits, with single underscores between them.
    fn digits(&mut self, radix: u32) -> Option<String> {
        let mut digits = String::new();
        loop {
            let skipped = usize::from(!digits.is_empty() && self.0.first() == Some(&b'_'));
            match self.0.get(skipped).map(|&byte| char::from(byte)).filter(|digit| digit.is_digit(radix)) {
                Some(digit) => digits.push(digit),
                None => return (!digits.is_empty()).then_some(digits),
            }
            self.0 = &self.0[skipped + 1..];
        }
    }

    /// Takes a prefix such as `0x` that suits `base`, and gives the radix. With a base of 0 or less, any prefix suits.
    fn radix(&mut self, base: i32) -> u32 {
        let prefixed = match self.0 {
            [b'0', b'x' | b'X', ..] => 16,
            [b'0', b'b' | b'B', ..] => 2,
            [b'0', b'o' | b'O', ..] => 8,
            [b'0', b'd' | b'D', ..] => 10,
            [b'0', _, ..] if base <= 0 => return 8,
            _ => 0,
        };
        if prefixed != 0 && (base <= 0 || base == prefixed) {
            self.0 = &self.0[2..];
            return prefixed as u32;
        }
        if matches!(base, -1 | 0) { 10 } else { base.unsigned_abs() }
    }

    fn integer(&mut self, base: i32) -> Option<Value> {
        self.skip_space();
        let (is_negative, radix) = (self.take_minus(), self.radix(base));
        let magnitude = IBig::from_str_radix(&self.digits(radix)?, radix).ok()?;
        Some(if is_negative { -magnitude } else { magnitude }.into())
    }

    fn exponent(&mut self, markers: &[u8]) -> Option<i64> {
        self.attempt(|ahead| {
            ahead.take(markers)?;
            let is_negative = ahead.take_minus();
            let magnitude = i64::from(ahead.digits(10)?.parse().unwrap_or(i32::MAX));
            Some(if is_negative { -magnitude } else { magnitude })
        })
    }

    /// Takes digits with any point among them, and gives them and how many follow the point.
    fn mantissa(&mut self, radix: u32) -> Option<(String, Option<i64>)> {
        self.attempt(|ahead| {
            let whole = ahead.digits(radix).unwrap_or_default();
            let fraction = ahead.take(b".").map(|_| ahead.digits(radix).unwrap_or_default());
            let places = fraction.as_ref().map(|fraction| fraction.len() as i64);
            Some((whole + &fraction.unwrap_or_default(), places)).filter(|(digits, _)| !digits.is_empty())
        })
    }

    /// Takes an unsigned decimal number.
    pub fn decimal(&mut self) -> Option<Decimal> {
        let ((digits, places), exponent) = (self.mantissa(10)?, self.exponent(b"eE"));
        Some(Decimal {
            digits,
            exponent: exponent.unwrap_or(0) - places.unwrap_or(0),
            is_integer: places.or(exponent).is_none(),
        })
    }

    fn hexadecimal(&mut self) -> Option<f64> {
        self.take(b"0").and_then(|_| self.take(b"xX"))?;
        let (digits, places) = self.mantissa(16)?;
        let exponent = self.exponent(b"pP").unwrap_or(0) - 4 * places.unwrap_or(0);
        // Zeros at the end move into the exponent, so that they cannot overflow the mantissa.
        let mantissa = IBig::from_str_radix(&digits, 16).ok()?;
        let zeros = mantissa.trailing_zeros().unwrap_or(0);
        Some(libm::ldexp((mantissa >> zeros).to_f64().value(), (exponent + zeros as i64).clamp(-9999, 9999) as i32))
    }

    fn float(&mut self, allows_hexadecimal: bool) -> Option<f64> {
        self.skip_space();
        let sign = if self.take_minus() { -1.0 } else { 1.0 };
        let hexadecimal = if allows_hexadecimal { self.attempt(Scanner::hexadecimal) } else { None };
        hexadecimal.or_else(|| Some(self.decimal()?.to_f64())).map(|magnitude| sign * magnitude)
    }
}

/// The float at the start of the text, or zero.
pub fn lenient_float(text: &[u8]) -> f64 {
    plain_float(text).or_else(|| Scanner(text).float(false)).unwrap_or(0.0)
}

/// The integer at the start of the text, or zero. With a `base` of 0, a prefix gives the radix.
pub fn lenient_integer(text: &[u8], base: u32) -> Value {
    let plain = short_text(text).filter(|_| base == 10).and_then(|text| text.parse::<i64>().ok());
    plain.map(Value::from).or_else(|| Scanner(text).integer(base as i32)).unwrap_or(0.into())
}

/// The usual case, in which Rust's syntax and Ruby's agree.
fn plain_float(text: &[u8]) -> Option<f64> {
    short_text(text).filter(|_| text.last().is_some_and(u8::is_ascii_digit))?.parse().ok()
}

/// Text that may well be one number and no more. A long one is left to the scanner, which stops where the number does.
fn short_text(text: &[u8]) -> Option<&str> {
    if text.len() <= 32 { str::from_utf8(text).ok() } else { None }
}

pub fn check_ascii_compatible(text: &Str) -> Result<()> {
    if !text.encoding().is_ascii_compatible() {
        raise!(EncodingCompatibilityError, "ASCII incompatible encoding: {}", text.encoding().name());
    }
    Ok(())
}

/// Reads the whole of `text` with `read`. The error for anything else is `complaint` and the text.
pub fn read_strictly<T>(text: &Str, complaint: &str, read: impl FnOnce(&mut Scanner) -> Option<T>) -> Result<T> {
    check_ascii_compatible(text)?;
    let bytes = text.to_vec();
    let mut scanner = Scanner(&bytes);
    match read(&mut scanner).filter(|_| scanner.is_finished()) {
        Some(number) => Ok(number),
        None if complaint == "convert" && bytes.contains(&0) => raise!(ArgumentError, "string contains null byte"),
        None => raise!(ArgumentError, "invalid value for {complaint}(): {}", text.inspect()?),
    }
}

/// Runs a conversion, giving nil for its errors if the keywords have `exception: false`.
pub fn unless_excused(keywords: Keywords, convert: impl FnOnce() -> Result) -> Result {
    match keywords.only(["exception"])? {
        [Some(flag)] if flag.is(&FALSE) => convert().or_else(|unwind| unwind.catch(Reason::Raise).map(|_| NIL)),
        [Some(flag)] if !flag.is(&TRUE) => {
            raise!(ArgumentError, "expected true or false as exception: {}", flag.inspect()?)
        }
        _ => convert(),
    }
}

fn strict_integer(text: &Str, base: i32) -> Result {
    if base == 1 || base.unsigned_abs() > 36 {
        raise!(ArgumentError, "invalid radix {}", base.unsigned_abs());
    }
    read_strictly(text, "Integer", |scanner| scanner.integer(base))
}

/// What `Integer(object)` gives.
pub fn convert_to_integer(object: &Value) -> Result {
    match object.view() {
        View::Int(_) | View::Big(_) => return Ok(object.clone()),
        View::Float(float) => return float_to_integer(float),
        View::Str(text) => return strict_integer(text, 0),
        View::Nil => raise!(TypeError, "can't convert nil into Integer"),
        _ => {}
    }
    let implicit = object.try_send(sym!("to_int"), &[]).or_else(|unwind| unwind.catch(Reason::Raise).map(|_| None))?;
    match implicit.filter(Value::is_integer) {
        Some(integer) => Ok(integer),
        None => match object.try_str()? {
            Some(text) => strict_integer(&text, 0),
            None => object.convert("Integer", sym!("to_i"), Value::is_integer),
        },
    }
}

/// What `Float(object)` gives.
pub fn convert_to_float(object: &Value) -> Result<f64> {
    if let Some(float) = float_of(object) {
        Ok(float)
    } else if matches!(object.view(), View::Nil | View::Bool(_)) {
        raise!(TypeError, "can't convert {} into Float", object.type_description())
    } else if let Some(text) = object.try_str()? {
        if text.bytes().contains(&0) && text.encoding().is_ascii_compatible() {
            raise!(ArgumentError, "string for Float contains null byte");
        }
        let plain = plain_float(&text.bytes());
        plain.map_or_else(|| read_strictly(&text, "Float", |scanner| scanner.float(true)), Ok)
    } else {
        object.to_f64()
    }
}

/// `Kernel.#Integer(object, base = nil, exception: true) -> Integer or nil`
///
/// Converts to an Integer. Unlike `to_i`, it insists that the whole of a string is a number, and it understands
/// prefixes such as `0x`. With `exception: false` it returns nil instead of raising.
///
/// ```ruby
/// Integer("42")                    # => 42
/// Integer("ff", 16)                # => 255
/// Integer("4x")                    # raises ArgumentError
/// Integer("4x", exception: false)  # => nil
/// ```
pub fn integer(object: &Value, base: Maybe<&Value>, keywords: Keywords) -> Result {
    let base = base.map(Value::to_i32).transpose()?;
    unless_excused(keywords, || match base.filter(|&base| base != 0) {
        None => convert_to_integer(object),
        Some(base) => strict_integer(
            &object.try_str()?.ok_or_else(|| error!(ArgumentError, "base specified for non string value"))?,
            base,
        ),
    })
}

/// `Kernel.#Float(object, exception: true) -> Float or nil`
///
/// Converts to a Float. Unlike `to_f`, it insists that the whole of a string is a number.
///
/// ```ruby
/// Float("1.5e2")                  # => 150.0
/// Float("abc", exception: false)  # => nil
/// ```
pub fn float(object: &Value, keywords: Keywords) -> Result {
    if object.as_float().is_some() && keywords.0.is_none() {
        return Ok(object.clone());
    }
    unless_excused(keywords, || convert_to_float(object).map(Value::from))
}
