//! Integers as endless strings of two's-complement bits.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign};

use super::{big_of, coerce, operators};
use crate::runtime::error::check_memory;
use crate::runtime::prelude::*;

/// The furthest that a number can be shifted to the left.
const MAX_SHIFT: usize = 1 << 32;

#[inline(always)]
fn bitwise(
    (left, operator, right): (&Value, Sym, &Value),
    narrow: impl FnOnce(i128, i128) -> i128,
    big: impl FnOnce(&IBig, &IBig) -> IBig,
) -> Result {
    let narrowed = |value: &Value| value.as_int().map(i128::from).or_else(|| value.as_big()?.try_into().ok());
    if let (Some(left), Some(right)) = (narrowed(left), narrowed(right)) {
        Ok(narrow(left, right).into())
    } else if let (Some(left), Some(right)) = (big_of(left), big_of(right)) {
        Ok(big(&left, &right).into())
    } else {
        let (ours, theirs) = coerce::operands(left, right)?;
        match ours.try_send(operator, &[theirs])? {
            Some(result) => Ok(result),
            None => raise!(TypeError, "{} can't be coerced into Integer", coerce::describe_operand(right)?),
        }
    }
}

/// `Integer#&(other) -> Integer`
///
/// Returns the bits that are set in both.
///
/// ```ruby
/// 0b1100 & 0b1010  # => 8
/// ```
pub fn and(this: &Value, other: &Value) -> Result {
    bitwise((this, sym!("&"), other), |a, b| a & b, |a, b| a & b)
}

/// `Integer#|(other) -> Integer`
///
/// Returns the bits that are set in either.
///
/// ```ruby
/// 0b1100 | 0b1010  # => 14
/// ```
pub fn or(this: &Value, other: &Value) -> Result {
    bitwise((this, sym!("|"), other), |a, b| a | b, |a, b| a | b)
}

/// `Integer#^(other) -> Integer`
///
/// Returns the bits that are set in exactly one of the two.
///
/// ```ruby
/// 0b1100 ^ 0b1010  # => 6
/// ```
pub fn xor(this: &Value, other: &Value) -> Result {
    bitwise((this, sym!("^"), other), |a, b| a ^ b, |a, b| a ^ b)
}

/// `Integer#~ -> Integer`
///
/// Flips every bit, which gives `-self - 1`.
///
/// ```ruby
/// ~5  # => -6
/// ```
pub fn not(this: &Value) -> Result {
    xor(this, &(-1).into())
}

pub fn peek_not(this: i64) -> Option<i64> {
    Some(!this)
}

/// Shifts left by `count` bits, or right if that is negative.
fn shift(number: &Value, count: i64) -> Result {
    let big = match (number.as_int(), count) {
        (Some(0), _) => return Ok(number.clone()),
        (Some(small), ..=0) => return Ok((small >> count.unsigned_abs().min(63)).into()),
        (Some(small), ..=64) => return Ok((i128::from(small) << count).into()),
        _ => big_of(number).unwrap_or_default(),
    };
    let distance = count.unsigned_abs() as usize;
    if count <= 0 {
        return Ok((&*big >> distance.min(big.bit_len() + 1)).into());
    } else if distance >= MAX_SHIFT {
        raise!(RangeError, "shift width too big");
    }
    check_memory(distance / 8).map(|_| (&*big << distance).into())
}

/// A count of bits, where a big integer stands for "more than any number has".
fn bit_count(count: &Value) -> Result<i64> {
    let count = count.to_integer()?;
    Ok(count.as_int().unwrap_or_else(|| {
        if count.as_big().is_some_and(|big| big.sign() == Sign::Negative) { -i64::MAX } else { i64::MAX }
    }))
}

/// `Integer#<<(count) -> Integer`
///
/// Shifts the bits to the left, or to the right if `count` is negative.
///
/// ```ruby
/// 1 << 4  # => 16
/// ```
pub fn shift_left(this: &Value, count: &Value) -> Result {
    shift(this, bit_count(count)?)
}

/// `Integer#>>(count) -> Integer`
///
/// Shifts the bits to the right, or to the left if `count` is negative.
///
/// ```ruby
/// 20 >> 2  # => 5
/// ```
pub fn shift_right(this: &Value, count: &Value) -> Result {
    shift(this, -bit_count(count)?)
}

/// The lowest `count` bits, or all of them if that is negative.
fn low_bits(number: &Value, count: i64) -> Result {
    if count < 0 { Ok(number.clone()) } else { and(number, &not(&shift(&(-1).into(), count)?)?) }
}

/// `Integer#[](index) -> 0 or 1`
/// `Integer#[](start, count) -> Integer`
/// `Integer#[](range) -> Integer`
///
/// Returns one bit, or several as a number. Bit 0 is the least significant.
///
/// ```ruby
/// 0b0110[1]     # => 1
/// 0b0110[1, 2]  # => 3
/// 0b0110[0..1]  # => 2
/// ```
pub fn bit(this: &Value, index: &Value, count: Option<&Value>) -> Result {
    if let Some(count) = count {
        let (start, count) = (bit_count(index)?, bit_count(count)?);
        let is_below_zero = count >= 0 && start.saturating_add(count) <= 0;
        return if is_below_zero { Ok(0.into()) } else { low_bits(&shift_right(this, index)?, count) };
    }
    let Some(range) = index.cast::<Range>() else {
        let is_set = usize::try_from(bit_count(index)?).is_ok_and(|index| match this.as_int() {
            Some(small) => small >> index.min(63) & 1 == 1,
            None => this.as_big().is_some_and(|big| big.bit(index)),
        });
        return Ok(u8::from(is_set).into());
    };
    let end = || bit_count(range.last()).map(|last| last.saturating_add((!range.is_exclusive()).into()));
    if range.first().is_nil() {
        if !operators::is_zero(&low_bits(this, end()?.max(0))?)? {
            raise!(ArgumentError, "The beginless range for Integer#[] results in infinity");
        }
        return Ok(0.into());
    }
    let start = bit_count(range.first())?;
    let is_open = range.last().is_nil() || bit_count(range.last())? < start;
    low_bits(&shift(this, -start)?, if is_open { -1 } else { end()?.saturating_sub(start) })
}

pub fn peek_bit(this: i64, index: i64) -> Option<i64> {
    (index >= 0).then(|| this >> index.min(63) & 1)
}

/// `Integer#bit_length -> Integer`
///
/// Returns how many bits the number needs, not counting its sign.
///
/// ```ruby
/// 255.bit_length   # => 8
/// -256.bit_length  # => 8
/// ```
pub fn bit_length(this: IBig) -> usize {
    if this.sign() == Sign::Negative { (!this).bit_len() } else { this.bit_len() }
}

/// `Integer#size -> Integer`
///
/// Returns how many bytes hold the number.
///
/// ```ruby
/// (256**20).size  # => 21
/// ```
pub fn size(this: IBig) -> usize {
    this.unsigned_abs().bit_len().div_ceil(8).max(8)
}

/// `Integer#allbits?(mask) -> true or false`
///
/// Returns whether every bit of `mask` is set.
///
/// ```ruby
/// 0b110.allbits?(0b011)  # => false
/// ```
pub fn has_all_bits(this: IBig, mask: IBig) -> bool {
    this & &mask == mask
}

/// `Integer#anybits?(mask) -> true or false`
///
/// Returns whether any bit of `mask` is set.
///
/// ```ruby
/// 0b110.anybits?(0b011)  # => true
/// ```
pub fn has_any_bits(this: IBig, mask: IBig) -> bool {
    !has_no_bits(this, mask)
}

/// `Integer#nobits?(mask) -> true or false`
///
/// Returns whether no bit of `mask` is set.
///
/// ```ruby
/// 0b110.nobits?(0b001)  # => true
/// ```
pub fn has_no_bits(this: IBig, mask: IBig) -> bool {
    (this & mask).is_zero()
}
