//! Moving dates, comparing them, and walking from one to another.

use std::cmp::Ordering;

use dashu_int::IBig;

use super::build::{invalid_date, nanoseconds_in};
use super::parts::ajd;
use super::{Date, Day, NANOSECONDS_PER_DAY, ratio};
use crate::builtins::numeric::rational::Rational;
use crate::builtins::time::civil::split;
use crate::builtins::time::operate;
use crate::runtime::hashing::hash_data;
use crate::runtime::prelude::*;

fn is_numeric(value: &Value) -> bool {
    value.is_integer() || value.is_a(&Builtin::Numeric.module())
}

fn numeric(value: &Value) -> Result<&Value> {
    if is_numeric(value) { Ok(value) } else { raise!(TypeError, "expected numeric") }
}

fn negated(count: &Value) -> Result {
    count.as_int().map_or_else(|| numeric(count)?.send(sym!("-@"), &[]), |count| Ok((-count).into()))
}

fn one_or(count: Option<Value>) -> Value {
    count.unwrap_or_else(|| 1.into())
}

impl Day {
    fn order(&self, other: &Day) -> Result<Ordering> {
        match self.time.as_int().zip(other.time.as_int()).filter(|_| self.offset == other.offset) {
            Some((time, other_time)) => Ok(self.number.cmp(&other.number).then(time.cmp(&other_time))),
            None => compare(&self.instant()?, &other.instant()?),
        }
    }
}

/// Applies an operator to the pair that `other` makes of the two, or gives nil.
fn coerced(this: &Value, operator: Sym, other: &Value) -> Result {
    let Some(pair) = other.try_send(sym!("coerce"), std::slice::from_ref(this))? else { return Ok(NIL) };
    match pair.cast::<Array>().map(Array::to_vec).as_deref() {
        Some([left, right]) => left.send(operator, std::slice::from_ref(right)),
        _ => raise!(TypeError, "coerce must return [x, y]"),
    }
}

/// `Date#+(days) -> Date`
///
/// Returns the date that is some days later.
///
/// ```ruby
/// (Date.new(2024, 12, 31) + 1).to_s  # => "2025-01-01"
/// ```
pub fn add(this: &Value, days: &Value) -> Result<Date> {
    let day = Day::from_value(this)?;
    let later = match days.to_big() {
        Some(days) => Day { number: day.number + days, ..day },
        None if days.as_float().is_some() => day.later(nanoseconds_in(days, NANOSECONDS_PER_DAY)?)?,
        None => match numeric(days)?.send(sym!("to_r"), &[])? {
            days if days.data::<Rational>().is_some() => day.later(nanoseconds_in(&days, NANOSECONDS_PER_DAY)?)?,
            _ => raise!(TypeError, "expected numeric"),
        },
    };
    Ok(later.instance_of(&this.class()))
}

/// `Date#-(days) -> Date`
/// `Date#-(date) -> Rational`
///
/// Returns the date that is some days earlier, or the days since another date.
///
/// ```ruby
/// Date.new(2024, 3, 1) - Date.new(2024, 2, 1)  # => (29/1)
/// ```
pub fn subtract(this: &Value, other: &Value) -> Result {
    let Some(earlier) = Day::of(other) else { return add(this, &negated(other)?).map(Value::from) };
    let day = Day::from_value(this)?;
    if day.time.is(&earlier.time) && day.offset == earlier.offset {
        return Ok(Rational::from(day.number - earlier.number).into());
    }
    ratio(&operate(&day.instant()?, sym!("-"), earlier.instant()?)?, NANOSECONDS_PER_DAY)
}

/// `Date#>>(months) -> Date`
///
/// Returns the date that is some months later, or the last day of that month if it is too short.
///
/// ```ruby
/// (Date.new(2024, 1, 31) >> 1).to_s  # => "2024-02-29"
/// ```
pub fn add_months(this: &Value, months: &Value) -> Result<Date> {
    let day = Day::from_value(this)?;
    let (year, month, day_of_month) = day.civil();
    let months = operate(&(year * 12i64 + (month - 1)).into(), sym!("+"), months)?;
    let (year, month) = split(&IBig::from_value(&operate(&months, sym!("div"), 1)?)?, 12);
    let year = day.calendar.year(&year);
    let number = (1..=day_of_month).rev().find_map(|last| year.civil(month + 1, last)).ok_or_else(invalid_date)?;
    Ok(Day { number, ..day }.instance_of(&this.class()))
}

/// `Date#<<(months) -> Date`
///
/// Returns the date that is some months earlier.
///
/// ```ruby
/// (Date.new(2024, 3, 9) << 3).to_s  # => "2023-12-09"
/// ```
pub fn subtract_months(this: &Value, months: &Value) -> Result<Date> {
    add_months(this, &negated(months)?)
}

/// `Date#succ -> Date`
/// `Date#next -> Date`
///
/// Returns the next day.
///
/// ```ruby
/// Date.new(2024, 3, 9).succ.day  # => 10
/// ```
pub fn succ(this: &Value) -> Result<Date> {
    add(this, &1.into())
}

/// `Date#next_day(count = 1) -> Date`
///
/// Returns the date that is some days later.
///
/// ```ruby
/// Date.new(2024, 3, 9).next_day.to_s  # => "2024-03-10"
/// ```
pub fn next_day(this: &Value, count: Option<Value>) -> Result<Date> {
    add(this, &one_or(count))
}

/// `Date#prev_day(count = 1) -> Date`
///
/// Returns the date that is some days earlier.
///
/// ```ruby
/// Date.new(2024, 3, 9).prev_day.to_s  # => "2024-03-08"
/// ```
pub fn prev_day(this: &Value, count: Option<Value>) -> Result {
    subtract(this, &one_or(count))
}

/// `Date#next_month(count = 1) -> Date`
///
/// Returns the date that is some months later.
///
/// ```ruby
/// Date.new(2024, 3, 9).next_month.to_s  # => "2024-04-09"
/// ```
pub fn next_month(this: &Value, count: Option<Value>) -> Result<Date> {
    add_months(this, &one_or(count))
}

/// `Date#prev_month(count = 1) -> Date`
///
/// Returns the date that is some months earlier.
///
/// ```ruby
/// Date.new(2024, 3, 9).prev_month.to_s  # => "2024-02-09"
/// ```
pub fn prev_month(this: &Value, count: Option<Value>) -> Result<Date> {
    subtract_months(this, &one_or(count))
}

/// `Date#next_year(count = 1) -> Date`
///
/// Returns the date that is some years later.
///
/// ```ruby
/// Date.new(2024, 3, 9).next_year.to_s  # => "2025-03-09"
/// ```
pub fn next_year(this: &Value, count: Option<Value>) -> Result<Date> {
    add_months(this, &operate(&one_or(count), sym!("*"), 12)?)
}

/// `Date#prev_year(count = 1) -> Date`
///
/// Returns the date that is some years earlier.
///
/// ```ruby
/// Date.new(2024, 3, 9).prev_year.to_s  # => "2023-03-09"
/// ```
pub fn prev_year(this: &Value, count: Option<Value>) -> Result<Date> {
    subtract_months(this, &operate(&one_or(count), sym!("*"), 12)?)
}

/// `Date#step(limit, by = 1) { |date| ... } -> self`
///
/// Calls the block with each date up to the limit, a number of days apart.
///
/// ```ruby
/// Date.new(2024, 1, 1).step(Date.new(2024, 1, 20), 7).map(&:day)  # => [1, 8, 15]
/// ```
pub fn step(this: &Value, limit: &Value, by: Option<Value>, block: &UnsizedEach) -> Result {
    let by = one_or(by);
    let Some(direction) = by.send(sym!("<=>"), &[0.into()])?.as_int().map(|sign| sign.cmp(&0)) else {
        raise!(ArgumentError, "{} not comparable with 0", by.inspect()?);
    };
    let mut date = this.clone();
    while direction.is_eq() || compare(&date, limit)? != direction {
        check_stack()?;
        block.call1(&date)?;
        date = add(&date, &by)?.into();
    }
    Ok(this.clone())
}

/// `Date#upto(last) { |date| ... } -> self`
///
/// Calls the block with each day up to the last.
///
/// ```ruby
/// Date.new(2024, 3, 9).upto(Date.new(2024, 3, 11)).map(&:day)  # => [9, 10, 11]
/// ```
pub fn upto(this: &Value, last: &Value, block: &UnsizedEach) -> Result {
    step(this, last, None, block)
}

/// `Date#downto(first) { |date| ... } -> self`
///
/// Calls the block with each day back to the first.
///
/// ```ruby
/// Date.new(2024, 3, 9).downto(Date.new(2024, 3, 8)).map(&:day)  # => [9, 8]
/// ```
pub fn downto(this: &Value, first: &Value, block: &UnsizedEach) -> Result {
    step(this, first, Some((-1).into()), block)
}

/// `Date#<=>(other) -> -1, 0, 1 or nil`
///
/// Compares with another date, or with an astronomical Julian day.
///
/// ```ruby
/// Date.new(2024, 3, 9) <=> Date.new(2025)  # => -1
/// ```
pub fn order(this: &Value, other: &Value) -> Result {
    let day = Day::from_value(this)?;
    match Day::of(other) {
        Some(other) => day.order(&other).map(Value::from),
        None if is_numeric(other) => ajd(day)?.send(sym!("<=>"), std::slice::from_ref(other)),
        None => coerced(this, sym!("<=>"), other),
    }
}

/// `Date#===(other) -> true, false or nil`
///
/// Returns whether the other is on the same day.
///
/// ```ruby
/// Date.new(2024, 3, 9) === DateTime.new(2024, 3, 9, 14, 30, 5, "+01:00")  # => true
/// ```
pub fn is_same_day(this: &Value, other: &Value) -> Result {
    let number = Day::from_value(this)?.number;
    match Day::of(other) {
        Some(other) => Ok((number == other.number).into()),
        None if is_numeric(other) => equal(&number.into(), other).map(Value::from),
        None => coerced(this, sym!("=="), other),
    }
}

/// `Date#eql?(other) -> true or false`
///
/// Returns whether the other is a date with the same instant.
///
/// ```ruby
/// Date.new(2024, 3, 9).eql?(DateTime.new(2024, 3, 9))  # => true
/// ```
pub fn is_eql(this: Day, other: &Value) -> Result<bool> {
    Day::of(other).map_or(Ok(false), |other| Ok(this.order(&other)?.is_eq()))
}

/// `Date#hash -> Integer`
///
/// Returns a hash code of the instant.
///
/// ```ruby
/// Date.new(2024, 3, 9).hash == Date.new(2024, 3, 9).hash  # => true
/// ```
pub fn hash(this: Day) -> Result<i64> {
    let utc = if this.offset == 0 { this } else { this.in_offset(0)? };
    Ok((hash_data((&utc.number, utc.time.as_int())) >> 2) as i64)
}
