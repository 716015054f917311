//! The parts of a time, as its zone's clock and calendar show them.

use super::{BILLION, Moment, Zone, operate};
use crate::runtime::prelude::*;

/// `Time#year -> Integer`
///
/// Returns the year.
///
/// ```ruby
/// Time.utc(2024, 3, 9, 14, 30, 5).year  # => 2024
/// ```
pub fn year(this: Moment) -> Result<Value> {
    Ok(this.civil()?.year.into())
}

/// `Time#month -> Integer`
/// `Time#mon -> Integer`
///
/// Returns the month, from 1 to 12.
///
/// ```ruby
/// Time.utc(2024, 3, 9, 14, 30, 5).month  # => 3
/// ```
pub fn month(this: Moment) -> Result<i64> {
    Ok(this.civil()?.month)
}

/// `Time#day -> Integer`
/// `Time#mday -> Integer`
///
/// Returns the day of the month.
///
/// ```ruby
/// Time.utc(2024, 3, 9, 14, 30, 5).day  # => 9
/// ```
pub fn day(this: Moment) -> Result<i64> {
    Ok(this.civil()?.day)
}

/// `Time#hour -> Integer`
///
/// Returns the hour, from 0 to 23.
///
/// ```ruby
/// Time.utc(2024, 3, 9, 14, 30, 5).hour  # => 14
/// ```
pub fn hour(this: Moment) -> Result<i64> {
    Ok(this.civil()?.hour)
}

/// `Time#min -> Integer`
///
/// Returns the minute.
///
/// ```ruby
/// Time.utc(2024, 3, 9, 14, 30, 5).min  # => 30
/// ```
pub fn minute(this: Moment) -> Result<i64> {
    Ok(this.civil()?.minute)
}

/// `Time#sec -> Integer`
///
/// Returns the whole second.
///
/// ```ruby
/// Time.utc(2024, 3, 9, 14, 30, 5).sec  # => 5
/// ```
pub fn second(this: Moment) -> Result<i64> {
    Ok(this.civil()?.second)
}

/// `Time#wday -> Integer`
///
/// Returns the day of the week, where Sunday is 0.
///
/// ```ruby
/// Time.utc(2024, 3, 9, 14, 30, 5).wday  # => 6
/// ```
pub fn weekday(this: Moment) -> Result<i64> {
    Ok(this.civil()?.weekday)
}

/// `Time#yday -> Integer`
///
/// Returns the day of the year, from 1 to 366.
///
/// ```ruby
/// Time.utc(2024, 3, 9, 14, 30, 5).yday  # => 69
/// ```
pub fn day_of_year(this: Moment) -> Result<i64> {
    Ok(this.civil()?.day_of_year)
}

/// `Time#sunday? -> true or false`
///
/// Returns whether the day is a Sunday.
///
/// ```ruby
/// Time.utc(2024, 3, 3).sunday?  # => true
/// ```
pub fn is_sunday(this: Moment) -> Result<bool> {
    Ok(weekday(this)? == 0)
}

/// `Time#monday? -> true or false`
///
/// Returns whether the day is a Monday.
///
/// ```ruby
/// Time.utc(2024, 3, 4).monday?  # => true
/// ```
pub fn is_monday(this: Moment) -> Result<bool> {
    Ok(weekday(this)? == 1)
}

/// `Time#tuesday? -> true or false`
///
/// Returns whether the day is a Tuesday.
///
/// ```ruby
/// Time.utc(2024, 3, 5).tuesday?  # => true
/// ```
pub fn is_tuesday(this: Moment) -> Result<bool> {
    Ok(weekday(this)? == 2)
}

/// `Time#wednesday? -> true or false`
///
/// Returns whether the day is a Wednesday.
///
/// ```ruby
/// Time.utc(2024, 3, 6).wednesday?  # => true
/// ```
pub fn is_wednesday(this: Moment) -> Result<bool> {
    Ok(weekday(this)? == 3)
}

/// `Time#thursday? -> true or false`
///
/// Returns whether the day is a Thursday.
///
/// ```ruby
/// Time.utc(2024, 3, 7).thursday?  # => true
/// ```
pub fn is_thursday(this: Moment) -> Result<bool> {
    Ok(weekday(this)? == 4)
}

/// `Time#friday? -> true or false`
///
/// Returns whether the day is a Friday.
///
/// ```ruby
/// Time.utc(2024, 3, 8).friday?  # => true
/// ```
pub fn is_friday(this: Moment) -> Result<bool> {
    Ok(weekday(this)? == 5)
}

/// `Time#saturday? -> true or false`
///
/// Returns whether the day is a Saturday.
///
/// ```ruby
/// Time.utc(2024, 3, 9).saturday?  # => true
/// ```
pub fn is_saturday(this: Moment) -> Result<bool> {
    Ok(weekday(this)? == 6)
}

/// `Time#to_i -> Integer`
/// `Time#tv_sec -> Integer`
///
/// Returns the whole seconds since the start of 1970 in UTC.
///
/// ```ruby
/// Time.utc(1970, 1, 2).to_i  # => 86400
/// ```
pub fn to_i(this: Moment) -> Result {
    this.seconds()
}

/// `Time#to_r -> Rational`
///
/// Returns the exact seconds since the start of 1970 in UTC.
///
/// ```ruby
/// Time.at(1.5).to_r  # => (3/2)
/// ```
pub fn to_r(this: Moment) -> Result {
    operate(&this.nanoseconds, sym!("quo"), BILLION)?.send(sym!("to_r"), &[])
}

/// `Time#to_f -> Float`
///
/// Returns the seconds since the start of 1970 in UTC.
///
/// ```ruby
/// Time.at(1.5).to_f  # => 1.5
/// ```
pub fn to_f(this: Moment) -> Result<f64> {
    super::float_seconds(&this.nanoseconds)
}

/// `Time#subsec -> Numeric`
///
/// Returns the exact fraction of the second.
///
/// ```ruby
/// Time.at(1.25).subsec  # => (1/4)
/// ```
pub fn subsec(this: Moment) -> Result {
    super::exact(&operate(&this.fraction()?, sym!("quo"), BILLION)?)
}

/// `Time#nsec -> Integer`
/// `Time#tv_nsec -> Integer`
///
/// Returns the whole nanoseconds within the second.
///
/// ```ruby
/// Time.at(1.25).nsec  # => 250000000
/// ```
pub fn nanosecond(this: Moment) -> Result<i64> {
    operate(&this.fraction()?, sym!("div"), 1)?.to_i64()
}

/// `Time#usec -> Integer`
/// `Time#tv_usec -> Integer`
///
/// Returns the whole microseconds within the second.
///
/// ```ruby
/// Time.at(1.25).usec  # => 250000
/// ```
pub fn microsecond(this: Moment) -> Result<i64> {
    Ok(nanosecond(this)? / 1000)
}

/// `Time#zone -> String, Object or nil`
///
/// Returns the abbreviation of the zone, or its timezone object, or nil for a plain offset.
///
/// ```ruby
/// Time.utc(2024).zone  # => "UTC"
/// ```
pub fn zone(this: Moment) -> Value {
    match this.zone {
        Zone::Utc => Str::ascii("UTC").into(),
        Zone::Object(object) => object,
        _ => this.name.map(|name| name.copy()).into(),
    }
}

/// `Time#utc_offset -> Integer`
/// `Time#gmt_offset -> Integer`
/// `Time#gmtoff -> Integer`
///
/// Returns how many seconds the zone is ahead of UTC.
///
/// ```ruby
/// Time.new(2024, 1, 1, in: "+02:00").utc_offset  # => 7200
/// ```
pub fn offset(this: Moment) -> Value {
    this.offset
}

/// `Time#utc? -> true or false`
/// `Time#gmt? -> true or false`
///
/// Returns whether the time is in UTC.
///
/// ```ruby
/// Time.utc(2024).utc?  # => true
/// ```
pub fn is_utc(this: Moment) -> bool {
    matches!(this.zone, Zone::Utc)
}

/// `Time#dst? -> true or false`
/// `Time#isdst -> true or false`
///
/// Returns whether daylight saving time is in force.
///
/// ```ruby
/// Time.utc(2024, 7, 1).dst?  # => false
/// ```
pub fn is_dst(this: Moment) -> Result<bool> {
    let Zone::Object(zone) = &this.zone else { return Ok(this.is_dst) };
    Ok(zone.try_send(sym!("dst?"), &[this.utc_time()?])?.is_some_and(|answer| answer.is_truthy()))
}

/// `Time#to_a -> Array`
///
/// Returns `[sec, min, hour, day, month, year, wday, yday, dst?, zone]`.
///
/// ```ruby
/// Time.utc(2024, 3, 9).to_a  # => [0, 0, 0, 9, 3, 2024, 6, 69, false, "UTC"]
/// ```
pub fn to_a(this: Moment) -> Result<Array> {
    let civil = this.civil()?;
    let parts: Array = [civil.second, civil.minute, civil.hour, civil.day, civil.month].into_iter().collect();
    parts.extend([
        civil.year.into(),
        civil.weekday.into(),
        civil.day_of_year.into(),
        is_dst(this.clone())?.into(),
        zone(this),
    ]);
    Ok(parts)
}

/// `Time#deconstruct_keys(names) -> Hash`
///
/// Returns the named parts, or all of them for nil. Pattern matching uses it.
///
/// ```ruby
/// Time.utc(2024, 3, 9).deconstruct_keys([:year, :day])  # => {year: 2024, day: 9}
/// ```
pub fn deconstruct_keys(this: &Value, names: &Value) -> Result<Hash> {
    let all = ["year", "month", "day", "yday", "wday", "hour", "min", "sec", "subsec", "dst", "zone"].map(Sym::new);
    let names = match names.view() {
        View::Nil => all.to_vec(),
        View::Array(names) => names.iter().map_while(|name| name.as_symbol()).collect(),
        _ => return Err(names.wrong_type("Array or nil")),
    };
    let parts = Hash::new();
    for name in names.into_iter().filter(|&name| all.contains(&name) || name == "mon") {
        parts.insert(name, this.send(if name == "dst" { sym!("dst?") } else { name }, &[])?)?;
    }
    Ok(parts)
}
