//! The proleptic Gregorian calendar, for any year. It repeats every 400 years, so only the count of those cycles is big.

use dashu_int::IBig;
use dashu_int::ops::DivRemEuclid;

const DAYS_PER_CYCLE: i64 = 146_097;
pub const SECONDS_PER_DAY: i64 = 86_400;
pub const SECONDS_PER_CYCLE: i64 = DAYS_PER_CYCLE * SECONDS_PER_DAY;

/// The days from the start of the year 0 to the start of 1970.
const EPOCH_DAY: i64 = 719_528;

/// What a clock and a calendar show.
#[derive(Clone, Default)]
pub struct Civil {
    pub year: IBig,
    pub month: i64,
    pub day: i64,
    pub hour: i64,
    pub minute: i64,
    pub second: i64,
    pub weekday: i64,
    pub day_of_year: i64,
}

/// The floored quotient, and the remainder.
pub fn split(number: &IBig, divisor: i64) -> (IBig, i64) {
    let (quotient, remainder) = number.div_rem_euclid(IBig::from(divisor));
    (quotient, remainder.try_into().unwrap_or_default())
}

pub fn is_leap(year: i64) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

/// The days in a cycle before the start of a month in one of its years.
fn days_before(year: i64, month: i64) -> i64 {
    let in_year = (367 * month - 362) / 12 - if month > 2 { 2 - i64::from(is_leap(year)) } else { 0 };
    365 * year + (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400 + in_year
}

impl Civil {
    /// The reading that is `seconds` after the start of 1970.
    pub fn at(seconds: &IBig) -> Civil {
        let (cycles, second) = split(&(seconds + EPOCH_DAY * SECONDS_PER_DAY), SECONDS_PER_CYCLE);
        let (days, second) = (second / SECONDS_PER_DAY, second % SECONDS_PER_DAY);
        let year = (0..=days / 365).rfind(|&year| days_before(year, 1) <= days).unwrap_or(0);
        let month = (1..=12).rfind(|&month| days_before(year, month) <= days).unwrap_or(1);
        Civil {
            year: cycles * 400 + year,
            month,
            day: days - days_before(year, month) + 1,
            hour: second / 3600,
            minute: second / 60 % 60,
            second: second % 60,
            weekday: (days + 6) % 7,
            day_of_year: days - days_before(year, 1) + 1,
        }
    }

    /// The reverse. A day or a time that is too large carries over.
    pub fn seconds(&self) -> IBig {
        let (cycles, year) = split(&self.year, 400);
        let days = days_before(year, self.month) + self.day - 1 - EPOCH_DAY;
        cycles * SECONDS_PER_CYCLE + (days * SECONDS_PER_DAY + self.hour * 3600 + self.minute * 60 + self.second)
    }

    /// The year and the week by ISO 8601, where a week belongs to the year that has its Thursday.
    pub fn commercial_week(&self) -> (IBig, i64) {
        let year = split(&self.year, 400).1;
        let thursday = self.day_of_year - (self.weekday + 6) % 7 + 3;
        let length = |year: i64| 365 + i64::from(is_leap(year));
        match thursday {
            ..1 => (&self.year - 1, (thursday + length(year - 1) + 6) / 7),
            _ if thursday > length(year) => (&self.year + 1, 1),
            _ => (self.year.clone(), (thursday + 6) / 7),
        }
    }
}
