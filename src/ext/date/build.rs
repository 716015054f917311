//! Making dates from numbers, and checking that they exist.

use dashu_int::IBig;

use super::calendar::Calendar;
use super::{Date, Day, NANOSECONDS_PER_DAY, is_date_time, zones};
use crate::builtins::time::civil::{SECONDS_PER_DAY, is_leap, split};
use crate::builtins::time::{BILLION, exact, operate};
use crate::runtime::error::arity_error;
use crate::runtime::prelude::*;
use crate::runtime::warning::warn_verbose;

/// A way to say which day is meant.
#[derive(Clone, Copy)]
enum Notation {
    Number,
    Ordinal,
    Civil,
    Commercial,
}

impl Notation {
    /// The name and the default of each part.
    fn parts(self) -> &'static [(&'static str, i64)] {
        match self {
            Notation::Number => &[("jd", 0)],
            Notation::Ordinal => &[("year", -4712), ("yday", 1)],
            Notation::Civil => &[("year", -4712), ("month", 1), ("day", 1)],
            Notation::Commercial => &[("year", -4712), ("cweek", 1), ("cwday", 1)],
        }
    }

    /// The number of the day, if there is such a one.
    fn find(self, values: &[Value], calendar: Calendar) -> Result<Option<IBig>> {
        let mut parts = [IBig::ZERO; 3];
        for (index, &(name, default)) in self.parts().iter().enumerate().rev() {
            parts[index] = values.get(index).map_or(Ok(default.into()), |value| whole(value, name))?;
        }
        let small = |index: usize| i64::try_from(&parts[index]).unwrap_or(i64::MAX);
        Ok(match self {
            Notation::Number => Some(parts[0].clone()),
            Notation::Ordinal => calendar.year(&parts[0]).ordinal(small(1)),
            Notation::Civil => calendar.year(&parts[0]).civil(small(1), small(2)),
            Notation::Commercial => calendar.year(&parts[0]).commercial(small(1), small(2)),
        })
    }

    fn exists(self, values: &[Value], start: Option<Calendar>) -> Result<bool> {
        for value in values {
            if !value.is_integer() && !value.responds_to(sym!("to_int"))? {
                return Ok(false);
            }
        }
        Ok(self.find(values, start.unwrap_or(Calendar::ITALY))?.is_some())
    }

    /// The arguments are the parts of the day, for a DateTime its time and offset, and then the start.
    fn build(self, class: &Module, values: &[Value]) -> Result<Day> {
        let (count, has_clock) = (self.parts().len(), is_date_time(class));
        let start = if has_clock { count + 4 } else { count };
        if values.len() > start + 1 {
            return Err(arity_error(values.len(), 0, Some(start + 1)));
        }
        let calendar = values.get(start).map_or(Ok(Calendar::ITALY), Calendar::from_value)?;
        let mut day = Day::midnight(self.find(values, calendar)?.ok_or_else(invalid_date)?, calendar);
        if has_clock {
            day = day.later(time_of(values.get(count..).unwrap_or_default())?)?;
            day.offset = values.get(count + 3).map_or(Ok(0), offset_of)?;
        }
        let Some(last) = values.get(count - 1).filter(|last| !last.is_integer()) else { return Ok(day) };
        let may_have_fraction = !has_clock || values.len() == count || matches!(self, Notation::Number);
        day.later(fraction_of(last, NANOSECONDS_PER_DAY, may_have_fraction)?)
    }
}

impl FromValue<'_> for Calendar {
    fn from_value(start: &Value) -> Result<Calendar> {
        let start = start.to_f64()?;
        // The reform is between 1582 and 1930, or never.
        if start.is_infinite() || (2_298_874.0..=2_426_355.0).contains(&start) {
            return Ok(Calendar(start));
        }
        warn_verbose("invalid start is ignored").map(|()| Calendar::ITALY)
    }
}

pub fn invalid_date() -> Unwind {
    error!(DateError, "invalid date")
}

fn whole(number: &Value, name: &str) -> Result<IBig> {
    match number.to_big() {
        Some(whole) => Ok(whole),
        None if number.is_a(&Builtin::Numeric.module()) => IBig::from_value(&operate(number, sym!("div"), 1)?),
        None => raise!(TypeError, "invalid {name} (not numeric)"),
    }
}

/// The nanoseconds in `count` stretches of `unit` nanoseconds. A Float is rounded to a whole one.
pub fn nanoseconds_in(count: &Value, unit: i64) -> Result {
    let nanoseconds = operate(&exact(count)?, sym!("*"), unit)?;
    if count.as_float().is_some() { nanoseconds.send(sym!("round"), &[]) } else { Ok(nanoseconds) }
}

fn fraction_of(number: &Value, unit: i64, is_allowed: bool) -> Result {
    let fraction = exact(&nanoseconds_in(&operate(number, sym!("%"), 1)?, unit)?)?;
    if !is_allowed && fraction.as_int() != Some(0) {
        raise!(DateError, "invalid fraction");
    }
    Ok(fraction)
}

/// The nanoseconds since midnight. A negative part counts back, and only the last one may have a fraction.
fn time_of(values: &[Value]) -> Result {
    let (mut seconds, mut fraction) = (0, Value::from(0));
    let parts = [("hour", 3600, 24), ("minute", 60, 60), ("second", 1, 60)];
    for (index, (value, (name, unit, limit))) in values.iter().zip(parts).enumerate() {
        let part = i64::try_from(whole(value, name)?).unwrap_or(i64::MAX);
        if !value.is_integer() {
            fraction = fraction_of(value, unit * BILLION, unit == 1 || index + 1 == values.len())?;
        }
        // The end of a day may be written 24:00:00.
        if !(-limit..limit + i64::from(index == 0)).contains(&part) {
            return Err(invalid_date());
        }
        seconds += unit * if part < 0 { part + limit } else { part };
    }
    if seconds > SECONDS_PER_DAY { Err(invalid_date()) } else { operate(&fraction, sym!("+"), seconds * BILLION) }
}

/// The seconds in an offset that is a zone's name or a fraction of a day. One that makes no sense counts as none.
pub fn offset_of(offset: &Value) -> Result<i64> {
    let seconds = match offset.cast::<Str>() {
        Some(zone) => zones::offset_of(&zone.bytes())?,
        None if offset.as_int() == Some(0) || offset.is_nil() => return Ok(0),
        None if !offset.is_a(&Builtin::Numeric.module()) => raise!(TypeError, "expected numeric"),
        None => nanoseconds_in(offset, SECONDS_PER_DAY)?.send(sym!("round"), &[])?,
    };
    match seconds.as_int().filter(|seconds| seconds.abs() <= SECONDS_PER_DAY) {
        Some(seconds) => Ok(seconds),
        None => warn_verbose("invalid offset is ignored").map(|()| 0),
    }
}

/// `private Date#initialize(year = -4712, month = 1, day = 1, start = Date::ITALY)`
/// `private DateTime#initialize(year = -4712, month = 1, day = 1, hour = 0, minute = 0, second = 0, offset = 0, start = Date::ITALY)`
///
/// Makes a date from its year, month and day. The offset is a string such as "+09:00", or a fraction of a day.
///
/// ```ruby
/// Date.new(2024, 3, 9).to_s  # => "2024-03-09"
/// ```
pub fn initialize(this: &Date, parts: &[Value]) -> Result<()> {
    super::initialize_copy(this, Notation::Civil.build(&this.as_value().class(), parts)?).map(drop)
}

/// `Date.civil(year = -4712, month = 1, day = 1, start = Date::ITALY) -> Date`
/// `DateTime.civil(year = -4712, month = 1, day = 1, hour = 0, minute = 0, second = 0, offset = 0, start = Date::ITALY) -> DateTime`
///
/// Makes a date from its year, month and day. A negative month or day counts from the end.
///
/// ```ruby
/// Date.civil(2024, 2, -1).to_s  # => "2024-02-29"
/// ```
pub fn civil(this: &Module, parts: &[Value]) -> Result<Date> {
    Ok(Notation::Civil.build(this, parts)?.instance_of(this))
}

/// `Date.jd(jd = 0, start = Date::ITALY) -> Date`
/// `DateTime.jd(jd = 0, hour = 0, minute = 0, second = 0, offset = 0, start = Date::ITALY) -> DateTime`
///
/// Makes the date with a Julian day number.
///
/// ```ruby
/// Date.jd(2_460_379).to_s  # => "2024-03-09"
/// ```
pub fn jd(this: &Module, parts: &[Value]) -> Result<Date> {
    Ok(Notation::Number.build(this, parts)?.instance_of(this))
}

/// `Date.ordinal(year = -4712, yday = 1, start = Date::ITALY) -> Date`
/// `DateTime.ordinal(year = -4712, yday = 1, hour = 0, minute = 0, second = 0, offset = 0, start = Date::ITALY) -> DateTime`
///
/// Makes a date from its year and its day in that year.
///
/// ```ruby
/// Date.ordinal(2024, 60).to_s  # => "2024-02-29"
/// ```
pub fn ordinal(this: &Module, parts: &[Value]) -> Result<Date> {
    Ok(Notation::Ordinal.build(this, parts)?.instance_of(this))
}

/// `Date.commercial(year = -4712, week = 1, day = 1, start = Date::ITALY) -> Date`
/// `DateTime.commercial(year = -4712, week = 1, day = 1, hour = 0, minute = 0, second = 0, offset = 0, start = Date::ITALY) -> DateTime`
///
/// Makes a date from its ISO 8601 year, week and day of the week.
///
/// ```ruby
/// Date.commercial(2025, 1, 1).to_s  # => "2024-12-30"
/// ```
pub fn commercial(this: &Module, parts: &[Value]) -> Result<Date> {
    Ok(Notation::Commercial.build(this, parts)?.instance_of(this))
}

/// `Date.valid_civil?(year, month, day, start = Date::ITALY) -> true or false`
/// `Date.valid_date?(year, month, day, start = Date::ITALY) -> true or false`
///
/// Returns whether there is such a day.
///
/// ```ruby
/// Date.valid_date?(2023, 2, 29)  # => false
/// ```
pub fn is_valid_civil(year: Value, month: Value, day: Value, start: Option<Calendar>) -> Result<bool> {
    Notation::Civil.exists(&[year, month, day], start)
}

/// `Date.valid_ordinal?(year, yday, start = Date::ITALY) -> true or false`
///
/// Returns whether the year has such a day.
///
/// ```ruby
/// Date.valid_ordinal?(2024, 366)  # => true
/// ```
pub fn is_valid_ordinal(year: Value, day: Value, start: Option<Calendar>) -> Result<bool> {
    Notation::Ordinal.exists(&[year, day], start)
}

/// `Date.valid_commercial?(year, week, day, start = Date::ITALY) -> true or false`
///
/// Returns whether there is such a day in the ISO 8601 calendar of weeks.
///
/// ```ruby
/// Date.valid_commercial?(2024, 53, 1)  # => false
/// ```
pub fn is_valid_commercial(year: Value, week: Value, day: Value, start: Option<Calendar>) -> Result<bool> {
    Notation::Commercial.exists(&[year, week, day], start)
}

/// `Date.valid_jd?(jd, start = Date::ITALY) -> true or false`
///
/// Returns whether the argument can be a Julian day number.
///
/// ```ruby
/// Date.valid_jd?(nil)  # => false
/// ```
pub fn is_valid_jd(number: &Value, _start: Option<Calendar>) -> Result<bool> {
    number.responds_to(sym!("to_int"))
}

/// `Date.gregorian_leap?(year) -> true or false`
/// `Date.leap?(year) -> true or false`
///
/// Returns whether the year is a leap year in the Gregorian calendar.
///
/// ```ruby
/// Date.leap?(1900)  # => false
/// ```
pub fn is_gregorian_leap(year: &Value) -> Result<bool> {
    Ok(is_leap(split(&whole(year, "year")?, 400).1))
}

/// `Date.julian_leap?(year) -> true or false`
///
/// Returns whether the year is a leap year in the Julian calendar.
///
/// ```ruby
/// Date.julian_leap?(1900)  # => true
/// ```
pub fn is_julian_leap(year: &Value) -> Result<bool> {
    Ok(split(&whole(year, "year")?, 4).1 == 0)
}
