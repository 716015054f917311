//! Integers and floats. Most fit in the value itself, and the rest are heap cells.

use std::hint::cold_path;

use dashu_int::IBig;

use super::{Builtin, Gc, Kind, Payload, Value};

/// The range of integers that need no heap cell. A big integer is never inside it.
pub const MAX_SMALL: i64 = i64::MAX >> 1;
pub const MIN_SMALL: i64 = i64::MIN >> 1;

/// An immediate float is its bits, plus this bias, rotated so that two high bits of the exponent land on the tag. The
/// bias is chosen so that magnitudes from about 1e-38 to 1e38, zero and infinity come out with the float tag.
const FLOAT_BIAS: u64 = 1 << 61 | 1 << 59;
const FLOAT_ROTATION: u32 = 4;
const FLOAT_TAG: u64 = 2;

super::trace_fields!(IBig {});

// SAFETY: no other type has this kind.
unsafe impl Payload for IBig {
    const NAME: &'static str = "Integer";
    const KIND: Kind = Kind::BigInteger;
}

// SAFETY: no other type has this kind.
unsafe impl Payload for f64 {
    const NAME: &'static str = "Float";
    const KIND: Kind = Kind::Float;
}

impl Value {
    /// The value of a small integer.
    #[inline(always)]
    pub fn as_int(&self) -> Option<i64> {
        if self.bits() & 1 == 1 { Some(self.bits() as i64 >> 1) } else { None }
    }

    #[inline]
    pub fn as_big(&self) -> Option<&IBig> {
        self.data::<IBig>().map(|big| &**big)
    }

    /// Whether this is an Integer of any size.
    #[inline]
    pub fn is_integer(&self) -> bool {
        self.bits() & 1 == 1 || self.is_kind(Kind::BigInteger)
    }

    /// An Integer of any size as a big integer.
    pub fn to_big(&self) -> Option<IBig> {
        self.as_int().map(IBig::from).or_else(|| self.as_big().cloned())
    }

    /// The value of a Float that is stored in the word itself.
    #[inline(always)]
    pub fn as_immediate_float(&self) -> Option<f64> {
        if self.bits() & 3 != FLOAT_TAG {
            return None;
        }
        Some(f64::from_bits(self.bits().rotate_right(FLOAT_ROTATION).wrapping_sub(FLOAT_BIAS)))
    }

    #[inline(always)]
    pub fn as_float(&self) -> Option<f64> {
        self.as_immediate_float().or_else(|| {
            cold_path();
            self.data::<f64>().map(|float| **float)
        })
    }

    /// The Float, if it fits in the word. NaN never does, because each one is an object of its own.
    #[inline(always)]
    pub(super) fn immediate_float(float: f64) -> Option<Value> {
        let bits = float.to_bits().wrapping_add(FLOAT_BIAS).rotate_left(FLOAT_ROTATION);
        if bits & 3 == FLOAT_TAG && !float.is_nan() {
            return Some(Value::immediate(bits));
        }
        cold_path();
        None
    }

    #[cold]
    fn boxed_number<T: Payload>(class: Builtin, number: T) -> Value {
        let value = Value::from(Gc::builtin(class, number));
        value.set_frozen();
        value
    }
}

impl From<i64> for Value {
    #[inline(always)]
    fn from(integer: i64) -> Value {
        match integer.checked_add(integer) {
            Some(doubled) => Value::immediate(doubled as u64 | 1),
            None => Value::boxed_number(Builtin::Integer, IBig::from(integer)),
        }
    }
}

impl From<IBig> for Value {
    fn from(big: IBig) -> Value {
        match i64::try_from(&big) {
            Ok(small @ MIN_SMALL..=MAX_SMALL) => small.into(),
            _ => Value::boxed_number(Builtin::Integer, big),
        }
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Value {
            #[inline]
            #[allow(clippy::unnecessary_fallible_conversions, reason = "fallible for the wider types")]
            fn from(integer: $integer) -> Value {
                i64::try_from(integer).map_or_else(|_| IBig::from(integer).into(), Value::from)
            }
        }
    )*};
}

from_integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i128, isize);

impl From<f64> for Value {
    #[inline(always)]
    fn from(float: f64) -> Value {
        Value::immediate_float(float).unwrap_or_else(|| Value::boxed_number(Builtin::Float, float))
    }
}
