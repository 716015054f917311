//! Julian day numbers, and the years, months and weeks of a calendar that turns from Julian to Gregorian.
//!
//! Both calendars repeat after a `PERIOD`. A far day is folded into the first period, so the arithmetic is on `i64`.

use dashu_int::IBig;

use crate::builtins::time::civil::split;

/// The days after which both calendars, and the weeks, repeat.
pub const PERIOD: i64 = 213_447_717;

/// The days and years that need no folding.
const NEAR: std::ops::Range<i64> = -(1 << 40)..1 << 40;

/// A calendar, known by the number of its first Gregorian day, which may be infinite.
#[derive(Clone, Copy)]
pub struct Calendar(pub f64);

/// A year in its calendar.
pub struct Year {
    calendar: Calendar,
    /// The year, less any whole periods.
    folded: i64,
    /// The days in those periods.
    days_before: IBig,
}

fn near(number: &IBig) -> Option<i64> {
    i64::try_from(number).ok().filter(|number| NEAR.contains(number))
}

/// Divides days among stretches of which four take `length` days.
fn quarter_split(days: i64, length: i64) -> (i64, i64) {
    let count = (4 * days + 3).div_euclid(length);
    (count, days - (length * count).div_euclid(4))
}

/// The start of the `nth` stretch of `size` days, counted from the end if `nth` is negative.
fn pick(days: std::ops::Range<i64>, nth: i64, size: i64) -> Option<i64> {
    let nth = i64::from(i16::try_from(nth).ok()?);
    Some(if nth < 0 { days.end + nth * size } else { days.start + (nth - 1) * size }).filter(|day| days.contains(day))
}

impl Calendar {
    pub const ITALY: Calendar = Calendar(2_299_161.0);
    pub const ENGLAND: Calendar = Calendar(2_361_222.0);
    pub const JULIAN: Calendar = Calendar(f64::INFINITY);
    pub const GREGORIAN: Calendar = Calendar(f64::NEG_INFINITY);

    pub fn is_julian(self, day: &IBig) -> bool {
        day.to_f64().value().clamp(f64::MIN, f64::MAX) < self.0
    }

    /// The one calendar that is in force around a far day or year, and the years in its period.
    fn far_from_reform(self, far: &IBig) -> (Calendar, i64) {
        if self.is_julian(far) { (Calendar::JULIAN, 584_388) } else { (Calendar::GREGORIAN, 584_400) }
    }

    pub fn year(self, year: &IBig) -> Year {
        if let Some(folded) = near(year) {
            return Year { calendar: self, folded, days_before: IBig::ZERO };
        }
        let (calendar, years) = self.far_from_reform(year);
        let (periods, folded) = split(year, years);
        Year { calendar, folded, days_before: periods * PERIOD }
    }

    /// The year, month and day of the month.
    pub fn civil(self, day: &IBig) -> (IBig, i64, i64) {
        if let Some((year, month, day)) = near(day).map(|day| self.near_civil(day)) {
            return (year.into(), month, day);
        }
        let ((calendar, years), (periods, day)) = (self.far_from_reform(day), split(day, PERIOD));
        let (year, month, day) = calendar.near_civil(day);
        (periods * years + year, month, day)
    }

    /// Years are counted from March here and in `number`, so that the leap day comes last.
    fn near_civil(self, day: i64) -> (i64, i64, i64) {
        let (centuries, days) =
            if (day as f64) < self.0 { (0, day + 32_082) } else { quarter_split(day + 32_044, 146_097) };
        let (years, days) = quarter_split(days, 1461);
        let months = (5 * days + 2) / 153;
        (100 * centuries + years - 4800 + months / 10, (months + 2) % 12 + 1, days - (153 * months + 2) / 5 + 1)
    }

    /// The number of a day. A month or day that is too large carries over.
    fn number(self, year: i64, month: i64, day: i64) -> i64 {
        let months = (year + 4800) * 12 + month - 3;
        let years = months.div_euclid(12);
        let julian = day + (153 * months.rem_euclid(12) + 2) / 5 + 365 * years + years.div_euclid(4) - 32_083;
        let gregorian = julian - years.div_euclid(100) + years.div_euclid(400) + 38;
        if (gregorian as f64) < self.0 { julian } else { gregorian }
    }
}

/// Each of these gives the number of a day, or `None` if the year has no such day. Negative parts count from the end.
impl Year {
    pub fn civil(&self, month: i64, day: i64) -> Option<IBig> {
        let (month, day) = (pick(1..13, month, 1)?, i64::from(i8::try_from(day).ok()?));
        let number = self.calendar.number(self.folded, month + i64::from(day < 0), if day < 0 { 1 } else { day });
        let number = number + day.min(0);
        let found = self.calendar.near_civil(number);
        (found.0 == self.folded && found.1 == month && (day < 0 || found.2 == day)).then(|| &self.days_before + number)
    }

    pub fn ordinal(&self, day: i64) -> Option<IBig> {
        Some(&self.days_before + pick(self.new_year(0)..self.new_year(1), day, 1)?)
    }

    pub fn commercial(&self, week: i64, weekday: i64) -> Option<IBig> {
        let first_monday = |later| (self.new_year(later) + 3).div_euclid(7) * 7;
        let monday = pick(first_monday(0)..first_monday(1), week, 7)?;
        Some(&self.days_before + pick(monday..monday + 7, weekday, 1)?)
    }

    /// The position of a day in this year, from 1.
    pub fn position_of(&self, day: &IBig) -> i64 {
        i64::try_from(day - &self.days_before - self.new_year(0) + 1).unwrap_or_default()
    }

    fn new_year(&self, years_later: i64) -> i64 {
        self.calendar.number(self.folded + years_later, 1, 1)
    }
}
