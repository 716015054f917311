//! Writing dates, through the `strftime` of Time.

use super::{Day, UNIX_EPOCH, parts};
use crate::builtins::time::civil::{Civil, SECONDS_PER_DAY};
use crate::builtins::time::format::Fields;
use crate::runtime::prelude::*;

/// The letter of each Japanese era, its first day, and the year before its first.
const ERAS: [(char, i64, i64); 5] = [
    ('R', 2_458_605, 2018),
    ('H', 2_447_535, 1988),
    ('S', 2_424_875, 1925),
    ('T', 2_419_614, 1911),
    ('M', 2_405_160, 1867),
];

impl Day {
    fn format(&self, format: &Str) -> Result<Str> {
        let ((year, month, day), (seconds, fraction)) = (self.civil(), self.clock()?);
        let civil = Civil {
            day_of_year: self.calendar.year(&year).position_of(&self.number),
            year,
            month,
            day,
            hour: seconds / 3600,
            minute: seconds / 60 % 60,
            second: seconds % 60,
            weekday: parts::weekday(self.clone()),
        };
        let shows_zone = format.bytes().iter().any(|letter| b"Z+".contains(letter));
        let fields = Fields {
            civil,
            seconds: (&self.number - UNIX_EPOCH) * SECONDS_PER_DAY + (seconds - self.offset),
            fraction,
            offset: self.offset,
            zone: if shows_zone { parts::zone(self.clone()).to_text() } else { String::new() },
            is_utc: false,
            is_date: true,
        };
        fields.format(format)
    }

    fn show(&self, format: &str) -> Result<Str> {
        self.format(&Str::ascii(format))
    }

    fn format_in_era(&self) -> String {
        let era = ERAS.iter().find(|&&(_, first_day, _)| self.number >= first_day.into());
        era.map_or("%F".to_owned(), |(letter, _, base)| format!("{letter}{:02}.%m.%d", self.civil().0 - base))
    }
}

fn clock_format(digits: Option<i64>) -> String {
    digits.filter(|&digits| digits > 0).map_or("T%T%:z".to_owned(), |digits| format!("T%T.%{digits}N%:z"))
}

/// `Date#strftime(format = "%F") -> String`
///
/// Formats the date with the directives of `Time#strftime`, and `%Q` for milliseconds since 1970.
///
/// ```ruby
/// Date.new(2024, 3, 9).strftime("%A, %-d %B")  # => "Saturday, 9 March"
/// ```
pub fn strftime(this: Day, format: Option<Str>) -> Result<Str> {
    format.map_or_else(|| to_s(this.clone()), |format| this.format(&format))
}

/// `DateTime#strftime(format = "%FT%T%:z") -> String`
///
/// Formats the time with the directives of `Time#strftime`, and `%Q` for milliseconds since 1970.
///
/// ```ruby
/// DateTime.new(2024, 3, 9, 14, 30, 5, "+01:00").strftime("%R")  # => "14:30"
/// ```
pub fn strftime_with_clock(this: Day, format: Option<Str>) -> Result<Str> {
    format.map_or_else(|| rfc3339(this.clone()), |format| this.format(&format))
}

/// `Date#to_s -> String`
/// `Date#iso8601 -> String`
/// `Date#xmlschema -> String`
///
/// Returns the date in the ISO 8601 format.
///
/// ```ruby
/// Date.new(2024, 3, 9).to_s  # => "2024-03-09"
/// ```
pub fn to_s(this: Day) -> Result<Str> {
    this.show("%Y-%m-%d")
}

/// `Date#rfc3339 -> String`
/// `DateTime#to_s -> String`
///
/// Returns the date and time in the RFC 3339 format.
///
/// ```ruby
/// Date.new(2024, 3, 9).rfc3339  # => "2024-03-09T00:00:00+00:00"
/// ```
pub fn rfc3339(this: Day) -> Result<Str> {
    this.show("%Y-%m-%dT%H:%M:%S%:z")
}

/// `Date#rfc2822 -> String`
/// `Date#rfc822 -> String`
///
/// Returns the date as mail headers have it.
///
/// ```ruby
/// Date.new(2024, 3, 9).rfc2822  # => "Sat, 9 Mar 2024 00:00:00 +0000"
/// ```
pub fn rfc2822(this: Day) -> Result<Str> {
    this.show("%a, %-d %b %Y %T %z")
}

/// `Date#httpdate -> String`
///
/// Returns the date as HTTP headers have it.
///
/// ```ruby
/// Date.new(2024, 3, 9).httpdate  # => "Sat, 09 Mar 2024 00:00:00 GMT"
/// ```
pub fn httpdate(this: Day) -> Result<Str> {
    this.in_offset(0)?.show("%a, %d %b %Y %T GMT")
}

/// `Date#ctime -> String`
/// `Date#asctime -> String`
///
/// Returns the date as C's `asctime` writes it.
///
/// ```ruby
/// Date.new(2024, 3, 9).ctime  # => "Sat Mar  9 00:00:00 2024"
/// ```
pub fn ctime(this: Day) -> Result<Str> {
    this.show("%c")
}

/// `Date#jisx0301 -> String`
///
/// Returns the date with its year in a Japanese era.
///
/// ```ruby
/// Date.new(2024, 3, 9).jisx0301  # => "R06.03.09"
/// ```
pub fn jisx0301(this: Day) -> Result<Str> {
    this.show(&this.format_in_era())
}

/// `DateTime#iso8601(digits = 0) -> String`
/// `DateTime#xmlschema(digits = 0) -> String`
/// `DateTime#rfc3339(digits = 0) -> String`
///
/// Returns the time in the ISO 8601 format, with so many digits of the fraction of a second.
///
/// ```ruby
/// DateTime.new(2024, 3, 9, 14, 30, 5, "+01:00").iso8601(2)  # => "2024-03-09T14:30:05.00+01:00"
/// ```
pub fn iso8601_with_clock(this: Day, digits: Option<i64>) -> Result<Str> {
    this.show(&format!("%F{}", clock_format(digits)))
}

/// `DateTime#jisx0301(digits = 0) -> String`
///
/// Returns the time with its year in a Japanese era.
///
/// ```ruby
/// DateTime.new(2024, 3, 9, 14, 30, 5, "+01:00").jisx0301  # => "R06.03.09T14:30:05+01:00"
/// ```
pub fn jisx0301_with_clock(this: Day, digits: Option<i64>) -> Result<Str> {
    this.show(&(this.format_in_era() + &clock_format(digits)))
}

/// `Date#inspect -> String`
///
/// Describes the date, with its Julian day number and time in UTC.
///
/// ```ruby
/// Date.new(2024, 3, 9).inspect  # => "#<Date: 2024-03-09 ((2460379j,0s,0n),+0s,2299161j)>"
/// ```
pub fn inspect(this: &Value) -> Result<Str> {
    let day = Day::from_value(this)?;
    let (offset, utc) = (day.offset, day.in_offset(0)?);
    let (seconds, nanoseconds) = utc.clock()?;
    let start = format!("{:.0}", utc.calendar.0).replace("inf", "Inf");
    let fields = format!("({}j,{seconds}s,{}n),{offset:+}s,{start}j", utc.number, nanoseconds.inspect()?);
    let text = Str::from(format!("#<{}: {} ({fields})>", this.class(), this.to_s()?));
    if text.is_ascii() {
        text.set_encoding(Encoding::US_ASCII);
    }
    Ok(text)
}
