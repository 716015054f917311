//! `class Date`
//!
//! A day in the calendar. stdlib/date.rb has all of it but the formatting, which it shares with Time.

use crate::builtins::time::civil::Civil;
use crate::builtins::time::format::Fields;
use crate::runtime::prelude::*;

/// `Date#strftime(format = "%F") -> String`
///
/// Formats the date with the directives of `Time#strftime`, and `%Q` for milliseconds since 1970.
///
/// ```ruby
/// Date.new(2024, 3, 9).strftime("%A, %-d %B")  # => "Saturday, 9 March"
/// ```
pub fn strftime(this: &Value, format: Option<Str>) -> Result<Str> {
    let ask = |name: &str| this.send(Sym::new(name), &[]);
    let small = |name: &str| ask(name)?.to_i32().map(i64::from);
    let big = |name: &str| Ok(ask(name)?.to_integer()?.to_big().unwrap_or_default());
    let civil = Civil {
        year: big("year")?,
        month: small("mon")?,
        day: small("mday")?,
        hour: small("hour")?,
        minute: small("min")?,
        second: small("sec")?,
        weekday: small("wday")?,
        day_of_year: small("yday")?,
    };
    let fields = Fields {
        civil,
        seconds: big("epoch_seconds")?,
        fraction: ask("nanoseconds")?,
        offset: small("offset_seconds")?,
        zone: ask("zone")?.to_s()?.to_text(),
        is_utc: false,
        is_date: true,
    };
    fields.format(&format.unwrap_or_else(|| Str::ascii("%F")))
}
