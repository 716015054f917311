//! Turning random words into evenly spread integers and floats.
//!
//! `module Random::Formatter`
//!
//! Gives random numbers to any source of random `bytes`.

use dashu_int::{IBig, UBig};

use super::{Random, default_generator, words_of};
use crate::builtins::numeric::operators::{add, subtract};
use crate::runtime::prelude::*;

pub enum Dice<'a> {
    Twister(Random),
    /// An object with a `bytes` method.
    Bytes(&'a Value),
}

/// An ArgumentError for a limit that no number is below.
pub fn invalid_argument(limit: &Value) -> Unwind {
    limit.to_s().map_or_else(|unwind| unwind, |text| error!(ArgumentError, "invalid argument - {text}"))
}

fn finite(float: f64) -> Result<f64> {
    if float.is_finite() { Ok(float) } else { Err(domain_error()) }
}

fn domain_error() -> Unwind {
    let raise = || {
        Builtin::Errno
            .module()
            .get_constant(sym!("EDOM"), crate::runtime::constants::Search::Own)?
            .send(sym!("new"), &[])
    };
    raise().map_or_else(|unwind| unwind, crate::runtime::error::raise_exception)
}

impl Dice<'_> {
    #[inline]
    fn word(&self) -> Result<u32> {
        match self {
            Dice::Twister(random) => Ok(random.word()),
            Dice::Bytes(source) => match source.send(sym!("bytes"), &[4.into()])?.to_str()?.to_vec().try_into() {
                Ok(bytes) => Ok(u32::from_le_bytes(bytes)),
                Err(_) => raise!(RangeError, "random data too short"),
            },
        }
    }

    /// A float from 0 to 1, which is left out if `exclusive`.
    pub fn fraction(&self, exclusive: bool) -> Result<f64> {
        const STEPS: u64 = 1 << 53;
        let (high, low) = (u64::from(self.word()?), u64::from(self.word()?));
        let steps = if exclusive {
            (high >> 5) << 26 | low >> 6
        } else {
            ((u128::from(high << 32 | low) * u128::from(STEPS + 1)) >> 64) as u64
        };
        Ok(steps as f64 / STEPS as f64)
    }

    /// Fills `drawn` with a number no greater than `most`, from the top word down, starting again when it goes over.
    fn draw_words(&self, most: &[u32], drawn: &mut [u32]) -> Result<()> {
        let mut index = most.len();
        while index > 0 {
            index -= 1;
            drawn[index] =
                self.word()? & if index + 1 == most.len() { u32::MAX >> most[index].leading_zeros() } else { u32::MAX };
            if drawn[index..].iter().rev().gt(most[index..].iter().rev()) {
                index = most.len();
            }
        }
        Ok(())
    }

    /// An integer from zero to `most`.
    pub fn up_to(&self, most: u64) -> Result<u64> {
        let (words, mut drawn) = ([most as u32, (most >> 32) as u32], [0; 2]);
        let length = (u64::BITS - most.leading_zeros()).div_ceil(32) as usize;
        self.draw_words(&words[..length], &mut drawn[..length])
            .map(|()| u64::from(drawn[1]) << 32 | u64::from(drawn[0]))
    }

    /// An Integer from zero to `limit`, unless there is none.
    fn integer(&self, limit: &Value, exclusive: bool) -> Result<Option<Value>> {
        if let Some(limit) = limit.as_int() {
            return u64::try_from(limit - i64::from(exclusive))
                .ok()
                .map(|most| self.up_to(most).map(Value::from))
                .transpose();
        }
        let Ok(most) = UBig::try_from(IBig::from_value(limit)? - u8::from(exclusive)) else { return Ok(None) };
        let (words, mut drawn) = (words_of(&most), words_of(&most));
        self.draw_words(&words, &mut drawn)?;
        Ok(Some(super::number_of(drawn.into_iter()).into()))
    }

    fn in_range(&self, range: &Range) -> Result<Option<Value>> {
        let (first, last, exclusive) = (range.first(), range.last(), range.is_exclusive());
        if first.is_nil() || last.is_nil() {
            return Err(domain_error());
        } else if !last.is_integer() && !last.responds_to(sym!("-"))? {
            return Err(invalid_argument(range.as_value()));
        }
        let width = subtract(last, first)?;
        let offset = match width.as_float() {
            None => self.integer(&width, exclusive)?,
            Some(width) if !width.is_finite() => {
                let (low, high) = (finite(first.to_f64()?)? / 2.0, finite(last.to_f64()?)? / 2.0);
                return Ok(Some(((self.fraction(exclusive)? - 0.5) * (high - low) * 2.0 + (high + low)).into()));
            }
            Some(width) if width > 0.0 => Some((self.fraction(exclusive)? * width).into()),
            Some(width) => (width == 0.0 && !exclusive).then(|| 0.0.into()),
        };
        offset.map(|offset| add(first, &offset)).transpose()
    }

    /// A number below a limit or within a range, unless there is none.
    pub fn within(&self, limit: &Value) -> Result<Option<Value>> {
        match (limit.cast::<Range>(), limit.as_float()) {
            (Some(range), _) => self.in_range(range),
            (_, Some(float)) => (finite(float)? > 0.0).then(|| Ok((self.fraction(true)? * float).into())).transpose(),
            _ => self.integer(limit, true),
        }
    }
}

/// `Random::Formatter#random_number(limit = 0) -> Numeric`
/// `Random::Formatter#rand(limit = 0) -> Numeric`
///
/// Returns a number below `limit` or within a range, or a float below 1 if there is no such number.
///
/// ```ruby
/// Random.new(42).random_number(100)  # => 51
/// ```
pub fn random_number(this: &Value, limit: Maybe<&Value>) -> Result {
    let dice = match this.cast::<Random>() {
        Some(random) => Dice::Twister(random.clone()),
        None if this.is(Builtin::Random.value()) => Dice::Twister(default_generator()?),
        None => Dice::Bytes(this),
    };
    if let Some(limit) =
        limit.filter(|limit| limit.cast::<Range>().is_none() && !crate::builtins::numeric::is_numeric(limit))
    {
        return Err(invalid_argument(limit));
    }
    limit.map_or(Ok(None), |limit| dice.within(limit))?.map_or_else(|| dice.fraction(true).map(Value::from), Ok)
}
