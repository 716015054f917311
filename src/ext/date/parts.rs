//! The parts of a date, and its other numberings.

use dashu_int::IBig;

use super::calendar::Calendar;
use super::{Day, NANOSECONDS_PER_DAY, is_date_time, ratio};
use crate::builtins::time::civil::SECONDS_PER_DAY;
use crate::builtins::time::{BILLION, operate};
use crate::runtime::prelude::*;

/// The number of modified Julian day zero.
const MODIFIED_EPOCH: i64 = 2_400_001;

impl Day {
    /// The year and the week by ISO 8601, where a week belongs to the year that has its Thursday.
    fn commercial_week(&self) -> (IBig, i64) {
        let thursday = &self.number + (3 - self.days_since_monday());
        let year = self.calendar.civil(&thursday).0;
        let week = (self.calendar.year(&year).position_of(&thursday) + 6) / 7;
        (year, week)
    }
}

/// `Date#year -> Integer`
///
/// Returns the year.
///
/// ```ruby
/// Date.new(2024, 3, 9).year  # => 2024
/// ```
pub fn year(this: Day) -> IBig {
    this.civil().0
}

/// `Date#month -> Integer`
/// `Date#mon -> Integer`
///
/// Returns the month, from 1 to 12.
///
/// ```ruby
/// Date.new(2024, 3, 9).month  # => 3
/// ```
pub fn month(this: Day) -> i64 {
    this.civil().1
}

/// `Date#day -> Integer`
/// `Date#mday -> Integer`
///
/// Returns the day of the month.
///
/// ```ruby
/// Date.new(2024, 3, 9).day  # => 9
/// ```
pub fn day(this: Day) -> i64 {
    this.civil().2
}

/// `Date#yday -> Integer`
///
/// Returns the day of the year, from 1 to 366.
///
/// ```ruby
/// Date.new(2024, 3, 9).yday  # => 69
/// ```
pub fn day_of_year(this: Day) -> i64 {
    this.calendar.year(&this.civil().0).position_of(&this.number)
}

/// `Date#wday -> Integer`
///
/// Returns the day of the week, where Sunday is 0.
///
/// ```ruby
/// Date.new(2024, 3, 9).wday  # => 6
/// ```
pub fn weekday(this: Day) -> i64 {
    (this.days_since_monday() + 1) % 7
}

/// `Date#cwday -> Integer`
///
/// Returns the day of the week, from 1 for Monday to 7.
///
/// ```ruby
/// Date.new(2024, 3, 9).cwday  # => 6
/// ```
pub fn commercial_day(this: Day) -> i64 {
    this.days_since_monday() + 1
}

/// `Date#cweek -> Integer`
///
/// Returns the number of the ISO 8601 week.
///
/// ```ruby
/// Date.new(2024, 3, 9).cweek  # => 10
/// ```
pub fn commercial_week(this: Day) -> i64 {
    this.commercial_week().1
}

/// `Date#cwyear -> Integer`
///
/// Returns the year that the date's ISO 8601 week belongs to.
///
/// ```ruby
/// Date.new(2024, 3, 9).cwyear  # => 2024
/// ```
pub fn commercial_year(this: Day) -> IBig {
    this.commercial_week().0
}

/// `Date#jd -> Integer`
///
/// Returns the Julian day number: the days since 1 January 4713 BC.
///
/// ```ruby
/// Date.new(2024, 3, 9).jd  # => 2460379
/// ```
pub fn jd(this: Day) -> IBig {
    this.number
}

/// `Date#mjd -> Integer`
///
/// Returns the modified Julian day number.
///
/// ```ruby
/// Date.new(2024, 3, 9).mjd  # => 60378
/// ```
pub fn mjd(this: Day) -> IBig {
    this.number - MODIFIED_EPOCH
}

/// `Date#ld -> Integer`
///
/// Returns the Lilian day number, which counts from the start of the Gregorian calendar.
///
/// ```ruby
/// Date.new(2024, 3, 9).ld  # => 161219
/// ```
pub fn ld(this: Day) -> IBig {
    this.number - Calendar::ITALY.0 as i64 + 1
}

/// `Date#ajd -> Rational`
///
/// Returns the astronomical Julian day, which starts at noon in UTC.
///
/// ```ruby
/// Date.new(2024, 3, 9).ajd  # => (4920757/2)
/// ```
pub fn ajd(this: Day) -> Result {
    ratio(&operate(&this.instant()?, sym!("-"), NANOSECONDS_PER_DAY / 2)?, NANOSECONDS_PER_DAY)
}

/// `Date#amjd -> Rational`
///
/// Returns the astronomical modified Julian day.
///
/// ```ruby
/// Date.new(2024, 3, 9).amjd  # => (60378/1)
/// ```
pub fn amjd(this: Day) -> Result {
    ratio(&Day { number: this.number - MODIFIED_EPOCH, ..this }.instant()?, NANOSECONDS_PER_DAY)
}

/// `Date#start -> Float`
///
/// Returns the Julian day number of the first Gregorian day.
///
/// ```ruby
/// Date.new(2024, 3, 9).start  # => 2299161.0
/// ```
pub fn start(this: Day) -> f64 {
    this.calendar.0
}

/// `Date#julian? -> true or false`
///
/// Returns whether the date is in the Julian calendar.
///
/// ```ruby
/// Date.new(2024, 3, 9).julian?  # => false
/// ```
pub fn is_julian(this: Day) -> bool {
    this.calendar.is_julian(&this.number)
}

/// `Date#gregorian? -> true or false`
///
/// Returns whether the date is in the Gregorian calendar.
///
/// ```ruby
/// Date.new(2024, 3, 9).gregorian?  # => true
/// ```
pub fn is_gregorian(this: Day) -> bool {
    !is_julian(this)
}

/// `Date#leap? -> true or false`
///
/// Returns whether the date's year has a 29 February.
///
/// ```ruby
/// Date.new(2024, 3, 9).leap?  # => true
/// ```
pub fn is_leap(this: Day) -> bool {
    let calendar = if this.calendar.is_julian(&this.number) { this.calendar } else { Calendar::GREGORIAN };
    calendar.year(&this.civil().0).civil(2, 29).is_some()
}

/// `Date#sunday? -> true or false`
///
/// Returns whether it is a Sunday.
///
/// ```ruby
/// Date.new(2024, 3, 9).sunday?  # => false
/// ```
pub fn is_sunday(this: Day) -> bool {
    weekday(this) == 0
}

/// `Date#monday? -> true or false`
///
/// Returns whether it is a Monday.
///
/// ```ruby
/// Date.new(2024, 3, 9).monday?  # => false
/// ```
pub fn is_monday(this: Day) -> bool {
    weekday(this) == 1
}

/// `Date#tuesday? -> true or false`
///
/// Returns whether it is a Tuesday.
///
/// ```ruby
/// Date.new(2024, 3, 9).tuesday?  # => false
/// ```
pub fn is_tuesday(this: Day) -> bool {
    weekday(this) == 2
}

/// `Date#wednesday? -> true or false`
///
/// Returns whether it is a Wednesday.
///
/// ```ruby
/// Date.new(2024, 3, 9).wednesday?  # => false
/// ```
pub fn is_wednesday(this: Day) -> bool {
    weekday(this) == 3
}

/// `Date#thursday? -> true or false`
///
/// Returns whether it is a Thursday.
///
/// ```ruby
/// Date.new(2024, 3, 9).thursday?  # => false
/// ```
pub fn is_thursday(this: Day) -> bool {
    weekday(this) == 4
}

/// `Date#friday? -> true or false`
///
/// Returns whether it is a Friday.
///
/// ```ruby
/// Date.new(2024, 3, 9).friday?  # => false
/// ```
pub fn is_friday(this: Day) -> bool {
    weekday(this) == 5
}

/// `Date#saturday? -> true or false`
///
/// Returns whether it is a Saturday.
///
/// ```ruby
/// Date.new(2024, 3, 9).saturday?  # => true
/// ```
pub fn is_saturday(this: Day) -> bool {
    weekday(this) == 6
}

/// `Date#infinite? -> false`
///
/// Returns false. It lets a date be the end of a range whose other end is Date::Infinity.
///
/// ```ruby
/// Date.new(2024, 3, 9).infinite?  # => false
/// ```
pub fn is_infinite() -> bool {
    false
}

/// `Date#day_fraction -> Rational`
///
/// Returns the part of the day that has passed.
///
/// ```ruby
/// DateTime.new(2024, 3, 9, 6).day_fraction  # => (1/4)
/// ```
pub fn day_fraction(this: &Value) -> Result {
    let time = Day::from_value(this)?.time;
    if time.as_int() == Some(0) && !is_date_time(&this.class()) { Ok(time) } else { ratio(&time, NANOSECONDS_PER_DAY) }
}

/// `DateTime#hour -> Integer`
/// `private Date#hour -> Integer`
///
/// Returns the hour, from 0 to 23.
///
/// ```ruby
/// DateTime.new(2024, 3, 9, 14, 30, 5, "+01:00").hour  # => 14
/// ```
pub fn hour(this: Day) -> Result<i64> {
    Ok(this.clock()?.0 / 3600)
}

/// `DateTime#min -> Integer`
/// `DateTime#minute -> Integer`
/// `private Date#min -> Integer`
/// `private Date#minute -> Integer`
///
/// Returns the minute.
///
/// ```ruby
/// DateTime.new(2024, 3, 9, 14, 30, 5, "+01:00").min  # => 30
/// ```
pub fn minute(this: Day) -> Result<i64> {
    Ok(this.clock()?.0 / 60 % 60)
}

/// `DateTime#sec -> Integer`
/// `DateTime#second -> Integer`
/// `private Date#sec -> Integer`
/// `private Date#second -> Integer`
///
/// Returns the second.
///
/// ```ruby
/// DateTime.new(2024, 3, 9, 14, 30, 5, "+01:00").sec  # => 5
/// ```
pub fn second(this: Day) -> Result<i64> {
    Ok(this.clock()?.0 % 60)
}

/// `DateTime#sec_fraction -> Rational`
/// `DateTime#second_fraction -> Rational`
///
/// Returns the fraction of the second.
///
/// ```ruby
/// DateTime.new(2024, 3, 9, 0, 0, 1.5).sec_fraction  # => (1/2)
/// ```
pub fn second_fraction(this: Day) -> Result {
    ratio(&this.clock()?.1, BILLION)
}

/// `DateTime#offset -> Rational`
///
/// Returns the offset from UTC as a fraction of a day.
///
/// ```ruby
/// DateTime.new(2024, 3, 9, 14, 30, 5, "+01:00").offset  # => (1/24)
/// ```
pub fn offset(this: Day) -> Result {
    ratio(&this.offset.into(), SECONDS_PER_DAY)
}

/// `DateTime#zone -> String`
///
/// Returns the offset from UTC in hours and minutes.
///
/// ```ruby
/// DateTime.new(2024, 3, 9, 14, 30, 5, "+01:00").zone  # => "+01:00"
/// ```
pub fn zone(this: Day) -> Str {
    let (sign, minutes) = (if this.offset < 0 { '-' } else { '+' }, this.offset.abs() / 60);
    Str::ascii(&format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60))
}

/// `Date#deconstruct_keys(names) -> Hash`
/// `DateTime#deconstruct_keys(names) -> Hash`
///
/// Returns the named parts, or all of them for nil. Pattern matching uses it.
///
/// ```ruby
/// Date.new(2024, 3, 9).deconstruct_keys([:month])  # => {month: 3}
/// ```
pub fn deconstruct_keys(this: &Value, names: &Value) -> Result<Hash> {
    let keys = ["year", "month", "day", "yday", "wday", "hour", "min", "sec", "sec_fraction", "zone"].map(Sym::new);
    let keys = if is_date_time(&this.class()) { &keys[..] } else { &keys[..5] };
    let names = match names.cast::<Array>() {
        Some(names) => names.clone(),
        None if names.is_nil() => keys.iter().copied().collect(),
        None => raise!(TypeError, "wrong argument type {} (expected Array or nil)", names.class()),
    };
    let parts = Hash::new();
    for key in names.iter().filter_map(|name| name.as_symbol()).filter(|key| keys.contains(key)) {
        parts.insert(key, this.send(key, &[])?)?;
    }
    Ok(parts)
}
