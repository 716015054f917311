//! Exact decimal numbers, and their arithmetic.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, DivRem, SquareRootRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::settings::Rounding;
use crate::builtins::numeric::arithmetic::big_power;
use crate::runtime::error::check_memory;
use crate::runtime::prelude::*;

/// A number with a greater exponent is infinite. The sum of two exponents and a length cannot overflow.
const MAX_EXPONENT: i64 = i64::MAX / 4;

/// The digits that a Float has, and that a quotient gets beyond those of its operands.
pub const FLOAT_DIGITS: i64 = 16;

#[derive(Clone, PartialEq, Hash)]
pub enum Decimal {
    /// `coefficient * 10 ** exponent`. The coefficient does not end in 0, so each number has one form.
    Finite {
        coefficient: IBig,
        exponent: i64,
    },
    Zero {
        is_negative: bool,
    },
    Infinite {
        is_negative: bool,
    },
    NaN,
}

use Decimal::{Finite, Infinite, NaN, Zero};

payload!(Decimal as "BigDecimal" {});

/// `number * 10 ** places`, where `places` is not negative.
pub fn shifted(number: &IBig, places: i64) -> Result<IBig> {
    match places {
        0 => Ok(number.clone()),
        1..=18 => Ok(number * 10_i64.pow(places as u32)),
        _ => Ok(number * big_power(&IBig::from(10), &IBig::from(places))?),
    }
}

fn digit_count(number: &IBig) -> i64 {
    match i128::try_from(number) {
        Ok(small) => small.unsigned_abs().checked_ilog10().map_or(0, |log| i64::from(log) + 1),
        Err(_) => number.ilog(&UBig::from(10_u8)) as i64 + 1,
    }
}

/// Divides by ten as often as that is exact, and says how often.
fn strip_zeros(number: IBig) -> (IBig, i64) {
    if let Ok(mut small) = i64::try_from(&number) {
        let mut count = 0;
        while small % 10 == 0 {
            small /= 10;
            count += 1;
        }
        return (small.into(), count);
    }
    if number.bit(0) || &number % 5_i8 != 0 {
        return (number, 0);
    }
    let (sign, mut magnitude) = number.into_parts();
    let count = magnitude.remove(&UBig::from(10_u8)).unwrap_or(0);
    (IBig::from_parts(sign, magnitude), count as i64)
}

impl Decimal {
    pub const ZERO: Decimal = Zero { is_negative: false };

    pub fn new(coefficient: IBig, exponent: i64) -> Decimal {
        if coefficient.is_zero() {
            return Decimal::ZERO;
        }
        let (coefficient, zeros) = strip_zeros(coefficient);
        match exponent.saturating_add(zeros) {
            exponent if exponent > MAX_EXPONENT => Infinite { is_negative: coefficient < IBig::ZERO },
            exponent if exponent < -MAX_EXPONENT => Zero { is_negative: coefficient < IBig::ZERO },
            exponent => Finite { coefficient, exponent },
        }
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Finite { coefficient, .. } => *coefficient < IBig::ZERO,
            Zero { is_negative } | Infinite { is_negative } => *is_negative,
            NaN => false,
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Zero { .. })
    }

    /// The digits from the first that is not 0 to the last.
    pub fn significant_digits(&self) -> i64 {
        if let Finite { coefficient, .. } = self { digit_count(coefficient) } else { 0 }
    }

    /// The place of the last significant digit: 0 for units, -1 for tenths.
    pub fn last_place(&self) -> i64 {
        if let Finite { exponent, .. } = self { *exponent } else { 0 }
    }

    /// The `n` of `0.123 * 10 ** n`.
    pub fn magnitude(&self) -> i64 {
        self.significant_digits() + self.last_place()
    }

    /// The digits that it takes to write the number without an exponent or a leading `0.`.
    pub fn precision(&self) -> i64 {
        self.magnitude().max(0) - self.last_place().min(0)
    }

    /// The room that the digits take in groups of nine, counted from the point.
    pub fn padded_digits(&self) -> i64 {
        9 * ((self.magnitude() - 1).div_euclid(9) - self.last_place().div_euclid(9) + 1).max(1)
    }

    pub fn negated(&self) -> Decimal {
        match self {
            Finite { coefficient, exponent } => Finite { coefficient: -coefficient, exponent: *exponent },
            Zero { is_negative } => Zero { is_negative: !is_negative },
            Infinite { is_negative } => Infinite { is_negative: !is_negative },
            NaN => NaN,
        }
    }

    pub fn with_sign(self, is_negative: bool) -> Decimal {
        if self.is_negative() == is_negative { self } else { self.negated() }
    }

    pub fn scaled(&self, places: i64) -> Decimal {
        match self {
            Finite { coefficient, exponent } => Decimal::new(coefficient.clone(), exponent.saturating_add(places)),
            special => special.clone(),
        }
    }

    /// -2 and 2 for the infinities, and otherwise the sign.
    fn rank(&self) -> i8 {
        let size = match self {
            Infinite { .. } => 2,
            Finite { .. } => 1,
            Zero { .. } | NaN => 0,
        };
        if self.is_negative() { -size } else { size }
    }

    pub fn order(&self, other: &Decimal) -> Result<Option<Ordering>> {
        if *self == NaN || *other == NaN {
            return Ok(None);
        } else if self.rank() != other.rank() || self.rank().abs() != 1 {
            return Ok(Some(self.rank().cmp(&other.rank())));
        }
        Ok(Some(match self.magnitude().cmp(&other.magnitude()) {
            Ordering::Equal => self.aligned(other).map(|(left, right, _)| left.cmp(&right))?,
            by_size if self.is_negative() => by_size.reverse(),
            by_size => by_size,
        }))
    }

    /// Two numbers as multiples of one power of ten, and that power. A special value counts as 0.
    pub fn aligned(&self, other: &Decimal) -> Result<(IBig, IBig, i64)> {
        let common = self.last_place().min(other.last_place());
        let multiple = |number: &Decimal| match number {
            Finite { coefficient, exponent } => shifted(coefficient, exponent - common),
            _ => Ok(IBig::ZERO),
        };
        Ok((multiple(self)?, multiple(other)?, common))
    }

    pub fn plus(&self, other: &Decimal) -> Result<Decimal> {
        Ok(match (self, other) {
            (Finite { .. }, Finite { .. }) => {
                let (left, right, exponent) = self.aligned(other)?;
                Decimal::new(left + right, exponent)
            }
            (NaN, _) | (_, NaN) => NaN,
            (Infinite { .. }, Infinite { .. }) if self != other => NaN,
            (Zero { .. }, Zero { .. }) => Zero { is_negative: self.is_negative() && other.is_negative() },
            (Infinite { .. }, _) | (_, Zero { .. }) => self.clone(),
            _ => other.clone(),
        })
    }

    /// A number that rounds to `digits` as the sum does. It is quick however far apart the two are.
    pub fn plus_roughly(&self, other: &Decimal, digits: i64) -> Result<Decimal> {
        if !matches!((self, other), (Finite { .. }, Finite { .. })) {
            return self.plus(other);
        }
        let (large, small) = if self.magnitude() >= other.magnitude() { (self, other) } else { (other, self) };
        let negligible = large.last_place().min(large.magnitude().saturating_sub(digits)).saturating_sub(3);
        if small.magnitude() > negligible {
            return self.plus(other);
        }
        large.plus(&Decimal::new(IBig::ONE, negligible).with_sign(small.is_negative()))
    }

    pub fn times(&self, other: &Decimal) -> Result<Decimal> {
        let is_negative = self.is_negative() != other.is_negative();
        Ok(match (self, other) {
            (Finite { coefficient: left, .. }, Finite { coefficient: right, .. }) => {
                check_memory((left.bit_len() + right.bit_len()) / 2)?;
                Decimal::new(left * right, self.last_place() + other.last_place())
            }
            (NaN, _) | (_, NaN) | (Infinite { .. }, Zero { .. }) | (Zero { .. }, Infinite { .. }) => NaN,
            (Infinite { .. }, _) | (_, Infinite { .. }) => Infinite { is_negative },
            _ => Zero { is_negative },
        })
    }

    /// The digits of a quotient when the script does not say how many.
    pub fn quotient_digits(&self, divisor: &Decimal) -> i64 {
        self.precision().max(divisor.precision()).max(FLOAT_DIGITS) + FLOAT_DIGITS
    }

    pub fn divided(&self, divisor: &Decimal, digits: i64, rounding: Rounding) -> Result<Decimal> {
        let is_negative = self.is_negative() != divisor.is_negative();
        Ok(match (self, divisor) {
            (Finite { coefficient: top, .. }, Finite { coefficient: bottom, .. }) => {
                let wanted = (digits.saturating_add(2) - digit_count(top)).saturating_add(digit_count(bottom)).max(0);
                // A quotient that ends has ended by this many places, so it needs no more however many are wanted.
                let enough = wanted.min(bottom.bit_len() as i64 + 4 * FLOAT_DIGITS);
                let mut places = enough;
                let mut parts = shifted(top, places)?.div_rem(bottom);
                if !parts.1.is_zero() && enough < wanted {
                    places = wanted;
                    parts = shifted(top, places)?.div_rem(bottom);
                }
                let exponent = self.last_place() - divisor.last_place() - places;
                Decimal::inexact(parts.0, exponent, parts.1.is_zero()).rounded_to_digits(digits, rounding)?
            }
            (NaN, _) | (_, NaN) | (Infinite { .. }, Infinite { .. }) | (Zero { .. }, Zero { .. }) => NaN,
            (Infinite { .. }, _) | (_, Zero { .. }) => Infinite { is_negative },
            _ => Zero { is_negative },
        })
    }

    /// A result that was cut short. One more digit stands for what was lost, so that it rounds correctly.
    fn inexact(coefficient: IBig, exponent: i64, is_exact: bool) -> Decimal {
        if is_exact {
            return Decimal::new(coefficient, exponent);
        }
        let lost = coefficient.signum();
        Decimal::new(coefficient * 10 + lost, exponent - 1)
    }

    /// The square root of a number that is not negative.
    pub fn square_root(&self, digits: i64, rounding: Rounding) -> Result<Decimal> {
        let Finite { coefficient, exponent } = self else { return Ok(self.clone()) };
        let mut places = (2 * (digits + 2) - digit_count(coefficient)).max(0);
        places += (exponent - places).rem_euclid(2);
        let (root, rest) = shifted(coefficient, places)?.unsigned_abs().sqrt_rem();
        Decimal::inexact(root.into(), (exponent - places) / 2, rest.is_zero()).rounded_to_digits(digits, rounding)
    }

    /// Rounds to a multiple of `10 ** place`.
    pub fn rounded_at(&self, place: i64, rounding: Rounding) -> Result<Decimal> {
        let Finite { coefficient, exponent } = self else { return Ok(self.clone()) };
        if *exponent >= place {
            return Ok(self.clone());
        }
        let dropped = place.saturating_sub(*exponent);
        let (kept, beside_half) = if dropped > coefficient.bit_len() as i64 + 1 {
            (IBig::ZERO, Ordering::Less)
        } else {
            let unit = shifted(&IBig::ONE, dropped)?;
            let (kept, rest) = coefficient.div_rem(&unit);
            (kept, IBig::from(rest.unsigned_abs() << 1).cmp(&unit))
        };
        let goes_out = rounding.goes_away_from_zero(self.is_negative(), beside_half, kept.bit(0));
        let kept = if goes_out { kept + coefficient.signum() } else { kept };
        Ok(Decimal::new(kept, place).with_sign(self.is_negative()))
    }

    /// Rounds to this many significant digits. 0 means all of them.
    pub fn rounded_to_digits(self, digits: i64, rounding: Rounding) -> Result<Decimal> {
        if digits == 0 { Ok(self) } else { self.rounded_at(self.magnitude().saturating_sub(digits), rounding) }
    }

    /// The whole part. A special value counts as 0.
    pub fn whole(&self) -> Result<IBig> {
        match self.rounded_at(0, Rounding::Down)? {
            Finite { coefficient, exponent } => shifted(&coefficient, exponent),
            _ => Ok(IBig::ZERO),
        }
    }
}
