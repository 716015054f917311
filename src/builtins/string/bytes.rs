//! A string as bytes, whatever its encoding.

use super::index::{assigned_span, splice};
use crate::builtins::range::slice::{Bounds, Selector, Span, element_index};
use crate::runtime::prelude::*;

/// `String#bytesize -> Integer`
///
/// Returns the number of bytes.
///
/// ```ruby
/// "café".bytesize  # => 5
/// ```
pub fn bytesize(this: &Str) -> Pure<usize> {
    this.len()
}

/// `String#getbyte(index) -> Integer or nil`
///
/// Returns the byte at `index`.
///
/// ```ruby
/// "AB".getbyte(-1)  # => 66
/// ```
pub fn getbyte(this: &Str, index: i64) -> Pure<Option<u8>> {
    let bytes = this.bytes();
    element_index(index, bytes.len()).map(|position| bytes[position])
}

/// An Integer of any size, modulo 256.
pub fn low_byte(integer: &Value) -> u8 {
    let of_big = || integer.as_big().and_then(|big| u8::try_from(big & dashu_int::IBig::from(0xff)).ok());
    integer.as_int().map(|small| small as u8).or_else(of_big).unwrap_or(0)
}

/// `String#setbyte(index, integer) -> Integer`
///
/// Sets the byte at `index` to the lowest eight bits of `integer`.
///
/// ```ruby
/// text = "AB".dup
/// text.setbyte(0, 67)
/// text  # => "CB"
/// ```
pub fn setbyte<'a>(this: &Str, index: i64, integer: &'a Value) -> Result<&'a Value> {
    let byte = low_byte(&integer.to_integer()?);
    let Some(position) = element_index(index, this.len()) else { raise!(IndexError, "index {index} out of string") };
    this.check_frozen()?;
    let validity = this.known_validity().filter(|_| byte.is_ascii() && this.is_ascii());
    this.edit(|bytes| bytes[position] = byte);
    this.set_validity(validity);
    Ok(integer)
}

/// `String#byteslice(index, length = 1) -> String or nil`
/// `String#byteslice(range) -> String or nil`
///
/// Returns part of the string, counting in bytes.
///
/// ```ruby
/// "café".byteslice(3, 2)  # => "é"
/// ```
pub fn byteslice(this: &Str, first: &Value, length: Option<&Value>) -> Result<Option<Str>> {
    Ok(Selector::new(first, length)?.span(this.len()).map(|span| this.byte_slice(span)))
}

pub fn check_boundary(string: &Str, offset: usize) -> Result<usize> {
    if !string.is_boundary(offset) {
        raise!(IndexError, "offset {offset} does not land on character boundary");
    }
    Ok(offset)
}

fn whole_characters(string: &Str, first: &Value, length: Option<&Value>) -> Result<Span> {
    let selector = match length {
        Some(_) => Selector::new(first, length)?,
        None => Selector::Range(Bounds::of(first)?.ok_or_else(|| first.wrong_type("Range"))?),
    };
    let span = assigned_span(selector, string.len(), first)?;
    Ok(check_boundary(string, span.start)?..check_boundary(string, span.end)?)
}

/// `String#bytesplice(index, length, other) -> self`
/// `String#bytesplice(index, length, other, other_index, other_length) -> self`
/// `String#bytesplice(range, other, other_range = 0..) -> self`
///
/// Replaces some bytes with all or part of `other`. It cannot cut a character in two.
///
/// ```ruby
/// "café".dup.bytesplice(3, 2, "e")  # => "cafe"
/// ```
pub fn bytesplice<'a>(this: &'a Str, arguments: &[Value]) -> Result<&'a Str> {
    let (target, other, part) = match arguments {
        [range, other] => ((range, None), other, None),
        [range, other, part] if !range.is_integer() => ((range, None), other, Some((part, None))),
        [index, length, other] => ((index, Some(length)), other, None),
        [index, length, other, start, count] => ((index, Some(length)), other, Some((start, Some(count)))),
        [_, _, _, _] => raise!(ArgumentError, "wrong number of arguments (given 4, expected 2, 3, or 5)"),
        _ => return Err(crate::runtime::error::arity_error(arguments.len(), 2, Some(5))),
    };
    let (span, mut other) = (whole_characters(this, target.0, target.1)?, other.to_str()?);
    if let Some((first, length)) = part {
        other = other.byte_slice(whole_characters(&other, first, length)?);
    }
    splice(this, span, &other).map(|()| this)
}

/// `String#append_as_bytes(*strings_or_bytes) -> self`
///
/// Appends bytes with no regard to encodings.
///
/// ```ruby
/// "caf".dup.append_as_bytes(0xC3, "\xA9".b)  # => "café"
/// ```
pub fn append_as_bytes<'a>(this: &'a Str, parts: &[Value]) -> Result<&'a Str> {
    this.check_frozen()?;
    let mut added = Vec::new();
    for part in parts {
        match part.cast::<Str>() {
            Some(string) => added.extend_from_slice(&string.bytes()),
            None if part.is_integer() => added.push(low_byte(part)),
            None => raise!(TypeError, "wrong argument type {} (expected String or Integer)", part.class()),
        }
    }
    this.push_bytes(&added);
    Ok(this)
}

/// `String#sum(bits = 16) -> Integer`
///
/// Returns the sum of the bytes, cut down to `bits` bits.
///
/// ```ruby
/// "AB".sum  # => 131
/// ```
pub fn sum(this: &Str, bits: Option<i32>) -> u64 {
    let total: u64 = this.bytes().iter().map(|&byte| u64::from(byte)).sum();
    match bits.unwrap_or(16) {
        bits @ 1..64 => total & ((1 << bits) - 1),
        _ => total,
    }
}

/// `String#crypt(salt) -> String`
///
/// Raises NotImplementedError: the C library's password hashing is outside the subset. Use `Digest` for checksums.
///
/// ```ruby
/// "secret".crypt("ab")  # raises NotImplementedError
/// ```
pub fn crypt(_salt: Str) -> Result {
    Err(crate::runtime::error::unsupported("String#crypt"))
}
