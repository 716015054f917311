//! `date`: days in the calendar, with a time of day and an offset from UTC. This file has the value and its classes.
//!
//! `class Date::Error < ArgumentError`
//!
//! The error for a date that does not exist or cannot be read.

pub mod arithmetic;
pub mod build;
mod calendar;
pub mod conversion;
mod cursor;
pub mod format;
pub mod parts;
pub mod reading;
mod template;
mod usual_forms;
mod zones;

use std::cell::RefCell;

use dashu_int::IBig;

use self::calendar::Calendar;
use crate::builtins::time::civil::{SECONDS_PER_DAY, split};
use crate::builtins::time::format::{DAYS, MONTHS};
use crate::builtins::time::{BILLION, exact, operate};
use crate::runtime::prelude::*;

const NANOSECONDS_PER_DAY: i64 = SECONDS_PER_DAY * BILLION;

/// The Julian day number of 1 January 1970.
const UNIX_EPOCH: i64 = 2_440_588;

pub type Date = Gc<DateData>;

pub struct DateData(RefCell<Day>);

payload!(DateData as "Date" {});

/// The contents of a Date or a DateTime. All of it is local, not UTC.
#[derive(Clone)]
pub struct Day {
    /// The Julian day number.
    number: IBig,
    /// The nanoseconds since midnight: an Integer, or a Rational for a finer time.
    time: Value,
    /// The seconds ahead of UTC.
    offset: i64,
    calendar: Calendar,
}

impl FromValue<'_> for Day {
    fn from_value(value: &Value) -> Result<Day> {
        Ok(<&Date>::from_value(value)?.0.borrow().clone())
    }
}

impl Day {
    fn midnight(number: IBig, calendar: Calendar) -> Day {
        Day { number, time: 0.into(), offset: 0, calendar }
    }

    fn of(value: &Value) -> Option<Day> {
        value.cast::<Date>().map(|date| date.0.borrow().clone())
    }

    /// Moves by an exact number of nanoseconds.
    fn later(self, nanoseconds: impl Into<Value>) -> Result<Day> {
        let time = operate(&self.time, sym!("+"), nanoseconds)?;
        let days = IBig::from_value(&operate(&time, sym!("div"), NANOSECONDS_PER_DAY)?)?;
        Ok(Day { number: self.number + days, time: exact(&operate(&time, sym!("%"), NANOSECONDS_PER_DAY)?)?, ..self })
    }

    fn in_offset(self, offset: i64) -> Result<Day> {
        Ok(Day { offset, ..self.clone().later((offset - self.offset) * BILLION)? })
    }

    /// The nanoseconds in UTC since the start of day zero.
    fn instant(&self) -> Result {
        let midnight = (&self.number * SECONDS_PER_DAY - self.offset) * BILLION;
        match self.time.as_int() {
            Some(time) => Ok((midnight + time).into()),
            None => operate(&self.time, sym!("+"), midnight),
        }
    }

    /// The whole seconds since midnight, and the nanoseconds after them.
    fn clock(&self) -> Result<(i64, Value)> {
        Ok((operate(&self.time, sym!("div"), BILLION)?.to_i64()?, operate(&self.time, sym!("%"), BILLION)?))
    }

    fn civil(&self) -> (IBig, i64, i64) {
        self.calendar.civil(&self.number)
    }

    fn days_since_monday(&self) -> i64 {
        split(&self.number, 7).1
    }

    fn instance_of(self, class: &Module) -> Date {
        class.instantiate(DateData(RefCell::new(self)))
    }
}

fn is_date_time(class: &Module) -> bool {
    !class.is(Builtin::Date) && class.descends_from(&Builtin::DateTime.module())
}

/// The Rational `number / divisor`.
fn ratio(number: &Value, divisor: i64) -> Result {
    match number.to_big() {
        Some(whole) => crate::builtins::numeric::rational::Rational::new(whole, divisor.into()).map(Value::from),
        None => number.send(sym!("quo"), &[divisor.into()]),
    }
}

fn frozen(value: impl Into<Value>) -> Value {
    let value = value.into();
    value.set_frozen();
    value
}

/// `class Date`
///
/// A day in the calendar. Days before the `start` of the Gregorian calendar are in the Julian one.
///
/// ```ruby
/// Date.new(2024, 2, 28) + 2 == Date.parse("1 March 2024")  # => true
/// ```
pub fn define(class: &Module) {
    class.include(Builtin::Comparable);
    class.set_allocator(|class| Ok(Day::midnight(IBig::ZERO, Calendar::ITALY).instance_of(class).into()));
    class.add_constant("ITALY", Calendar::ITALY.0 as i64);
    class.add_constant("ENGLAND", Calendar::ENGLAND.0 as i64);
    class.add_constant("JULIAN", Calendar::JULIAN.0);
    class.add_constant("GREGORIAN", Calendar::GREGORIAN.0);
    for (prefix, length) in [("", usize::MAX), ("ABBR_", 3)] {
        let name = |name: &str| frozen(Str::ascii(name.get(..length).unwrap_or(name)));
        let months: Array = [NIL].into_iter().chain(MONTHS.map(name)).collect();
        class.add_constant(&format!("{prefix}MONTHNAMES"), frozen(months));
        class.add_constant(&format!("{prefix}DAYNAMES"), frozen(Array::from(DAYS.map(name))));
    }
}

/// `class DateTime < Date`
///
/// A date with a time of day and an offset from UTC.
///
/// ```ruby
/// DateTime.new(2024, 3, 9, 14, 30, 5, "+01:00").to_s  # => "2024-03-09T14:30:05+01:00"
/// ```
pub fn define_date_time(class: &Module) {
    class.as_value().dispatch_class().hide_method(sym!("today"));
}

/// `private Date#initialize_copy(other)`
///
/// Becomes the same date as `other`.
///
/// ```ruby
/// Date.new(2024, 3, 9).dup.day  # => 9
/// ```
pub fn initialize_copy(this: &Date, other: Day) -> Result<&Date> {
    this.as_value().check_frozen()?;
    this.0.replace(other);
    Ok(this)
}
