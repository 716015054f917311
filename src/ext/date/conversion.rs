//! The same day in other calendars, offsets and classes, and in Marshal's format.

use dashu_int::IBig;

use super::build::offset_of;
use super::calendar::{Calendar, PERIOD};
use super::{Date, Day, NANOSECONDS_PER_DAY, UNIX_EPOCH, initialize_copy};
use crate::builtins::time::civil::{SECONDS_PER_DAY, split};
use crate::builtins::time::{BILLION, Moment, Time, build, exact, operate};
use crate::runtime::prelude::*;

fn day_at(moment: &Moment, start: Option<Calendar>) -> Result<Day> {
    let epoch = Day::midnight(UNIX_EPOCH.into(), start.unwrap_or(Calendar::ITALY));
    epoch.later(&moment.nanoseconds)?.in_offset(moment.offset.to_f64()?.round() as i64)
}

fn present(start: Option<Calendar>) -> Result<Day> {
    day_at(&Moment::from_value(build::now(&Builtin::Time.module(), Keywords::default())?.as_value())?, start)
}

fn midnight_of(day: Day, class: &Module) -> Date {
    Day::midnight(day.number, day.calendar).instance_of(class)
}

/// `Date.today(start = Date::ITALY) -> Date`
///
/// Returns the current date in the local zone.
///
/// ```ruby
/// Date.today.year >= 2025  # => true
/// ```
pub fn today(this: &Module, start: Option<Calendar>) -> Result<Date> {
    Ok(midnight_of(present(start)?, this))
}

/// `DateTime.now(start = Date::ITALY) -> DateTime`
///
/// Returns the current time, with the local offset.
///
/// ```ruby
/// DateTime.now.year >= 2025  # => true
/// ```
pub fn now(this: &Module, start: Option<Calendar>) -> Result<Date> {
    Ok(present(start)?.instance_of(this))
}

/// `Date#new_start(start = Date::ITALY) -> Date`
///
/// Returns the same day with another start for the Gregorian calendar.
///
/// ```ruby
/// Date.new(2024, 3, 9).new_start(Date::JULIAN).to_s  # => "2024-02-25"
/// ```
pub fn new_start(this: &Value, start: Option<Calendar>) -> Result<Date> {
    Ok(Day { calendar: start.unwrap_or(Calendar::ITALY), ..Day::from_value(this)? }.instance_of(&this.class()))
}

/// `Date#italy -> Date`
///
/// Returns the same day as Italy counted it.
///
/// ```ruby
/// Date.new(1700, 1, 20).italy.day  # => 20
/// ```
pub fn italy(this: &Value) -> Result<Date> {
    new_start(this, Some(Calendar::ITALY))
}

/// `Date#england -> Date`
///
/// Returns the same day as England counted it.
///
/// ```ruby
/// Date.new(1700, 1, 20).england.day  # => 10
/// ```
pub fn england(this: &Value) -> Result<Date> {
    new_start(this, Some(Calendar::ENGLAND))
}

/// `Date#julian -> Date`
///
/// Returns the same day in the Julian calendar.
///
/// ```ruby
/// Date.new(1700, 1, 20).julian.day  # => 10
/// ```
pub fn julian(this: &Value) -> Result<Date> {
    new_start(this, Some(Calendar::JULIAN))
}

/// `Date#gregorian -> Date`
///
/// Returns the same day in the Gregorian calendar.
///
/// ```ruby
/// Date.new(1700, 1, 20).gregorian.day  # => 20
/// ```
pub fn gregorian(this: &Value) -> Result<Date> {
    new_start(this, Some(Calendar::GREGORIAN))
}

/// `DateTime#new_offset(offset = 0) -> DateTime`
///
/// Returns the same instant with another offset.
///
/// ```ruby
/// DateTime.new(2024, 3, 9).new_offset("-05:00").hour  # => 19
/// ```
pub fn new_offset(this: &Value, offset: Option<&Value>) -> Result<Date> {
    Ok(Day::from_value(this)?.in_offset(offset.map_or(Ok(0), offset_of)?)?.instance_of(&this.class()))
}

/// `Date#to_date -> self`
/// `DateTime#to_datetime -> self`
/// `Time#to_time -> self`
///
/// Returns the receiver.
///
/// ```ruby
/// Date.new(2024, 3, 9).to_date.day  # => 9
/// ```
pub fn itself(this: &Value) -> &Value {
    this
}

/// `DateTime#to_date -> Date`
///
/// Returns the day, without its time.
///
/// ```ruby
/// DateTime.new(2024, 3, 9, 14, 30, 5, "+01:00").to_date.to_s  # => "2024-03-09"
/// ```
pub fn to_date(this: Day) -> Date {
    midnight_of(this, &Builtin::Date.module())
}

/// `Date#to_datetime -> DateTime`
///
/// Returns the start of the day.
///
/// ```ruby
/// Date.new(2024, 3, 9).to_datetime.to_s  # => "2024-03-09T00:00:00+00:00"
/// ```
pub fn to_date_time(this: Day) -> Date {
    midnight_of(this, &Builtin::DateTime.module())
}

/// `Date#to_time -> Time`
///
/// Returns the start of the day in the local zone.
///
/// ```ruby
/// Date.new(2024, 3, 9).to_time.hour  # => 0
/// ```
pub fn to_local_midnight(this: Day) -> Result<Time> {
    let (year, month, day) = Calendar::GREGORIAN.civil(&this.number);
    build::local(&Builtin::Time.module(), &[year.into(), month.into(), day.into()])
}

/// `DateTime#to_time -> Time`
///
/// Returns the same instant, with the same offset.
///
/// ```ruby
/// DateTime.new(2024, 3, 9, 14, 30, 5, "+01:00").to_time  # => 2024-03-09 14:30:05 +0100
/// ```
pub fn to_time(this: Day) -> Result {
    let nanoseconds = Day { number: this.number - UNIX_EPOCH, ..this }.instant()?;
    let time = Builtin::Time.value().send(sym!("at"), &[0.into(), nanoseconds, sym!("nanosecond").into()])?;
    time.send(sym!("localtime"), &[this.offset.into()])
}

/// `Time#to_date -> Date`
///
/// Returns the day that the time is on, in its zone.
///
/// ```ruby
/// Time.utc(2024, 3, 9, 23).to_date.to_s  # => "2024-03-09"
/// ```
pub fn time_to_date(this: Moment) -> Result<Date> {
    day_at(&this, None).map(to_date)
}

/// `Time#to_datetime -> DateTime`
///
/// Returns the same instant, with the same offset.
///
/// ```ruby
/// Time.utc(2024, 3, 9, 23).to_datetime.hour  # => 23
/// ```
pub fn time_to_date_time(this: Moment) -> Result<Date> {
    Ok(day_at(&this, None)?.instance_of(&Builtin::DateTime.module()))
}

/// `Date#marshal_dump -> Array`
///
/// Gives Marshal the same fields as Ruby does. The day and the time are in UTC.
///
/// ```ruby
/// Date.new(2024, 3, 9).marshal_dump  # => [0, 2460379, 0, 0, 0, 2299161.0]
/// ```
pub fn marshal_dump(this: Day) -> Result<Array> {
    let (offset, utc) = (this.offset, this.in_offset(0)?);
    let ((periods, day), (seconds, nanoseconds)) = (split(&utc.number, PERIOD), utc.clock()?);
    Ok([periods.into(), day.into(), seconds.into(), nanoseconds, offset.into(), utc.calendar.0.into()].into())
}

/// `Date#marshal_load(fields) -> self`
///
/// Restores what `marshal_dump` gave.
///
/// ```ruby
/// Marshal.load(Marshal.dump(Date.new(2024, 3, 9))).day  # => 9
/// ```
pub fn marshal_load<'a>(this: &'a Date, fields: &Value) -> Result<&'a Date> {
    let fields = fields.cast::<Array>().ok_or_else(|| error!(TypeError, "expected an array"))?.to_vec();
    let (day, time, offset, start) = match &fields[..] {
        [periods, day, seconds, nanoseconds, offset, start] => {
            let time = operate(&exact(nanoseconds)?, sym!("+"), IBig::from_value(seconds)? * BILLION)?;
            (IBig::from_value(periods)? * PERIOD + IBig::from_value(day)?, time, offset.to_i64()?, start)
        }
        // Ruby 1.8 wrote the astronomical day.
        [days, offset, start] => {
            let time = operate(&exact(days)?, sym!("*"), NANOSECONDS_PER_DAY)?;
            (IBig::ZERO, operate(&time, sym!("+"), NANOSECONDS_PER_DAY / 2)?, offset_of(offset)?, start)
        }
        _ => raise!(TypeError, "invalid size"),
    };
    if !(-SECONDS_PER_DAY..=SECONDS_PER_DAY).contains(&offset) {
        raise!(ArgumentError, "invalid offset");
    }
    initialize_copy(this, Day::midnight(day, Calendar(start.to_f64()?)).later(time)?.in_offset(offset)?)
}
