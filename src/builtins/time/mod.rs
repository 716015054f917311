//! Time: an exact instant and a zone to show it in. This file has its arithmetic and its changes of zone.

pub mod build;
pub mod civil;
pub mod format;
pub mod marshal;
pub mod parts;
pub mod zone;

use std::cell::RefCell;
use std::cmp::Ordering;

use self::civil::Civil;
use self::zone::Zone;
use crate::object::{trace_fields, trace_variants};
use crate::runtime::comparison::try_compare;
use crate::runtime::prelude::*;
use crate::runtime::recursion;

pub const BILLION: i64 = 1_000_000_000;
pub type Time = Gc<TimeData>;

#[derive(Default)]
pub struct TimeData(RefCell<Option<Moment>>);

payload!(TimeData as "Time" { 0 });

#[derive(Clone)]
pub struct Moment {
    /// Since the start of 1970 in UTC: an Integer, or a Rational for a finer time.
    pub nanoseconds: Value,
    zone: Zone,
    /// What the zone said about this instant when the time was made.
    pub offset: Value,
    name: Option<Str>,
    is_dst: bool,
}

trace_fields!(Moment { zone });
trace_variants!(Zone { Object(zone) });

#[inline]
fn read<T>(time: &Value, part: impl FnOnce(&Moment) -> T) -> Result<T> {
    let moment = <&Time>::from_value(time)?.0.borrow();
    moment.as_ref().map(part).ok_or_else(|| error!(TypeError, "uninitialized {}", time.class()))
}

/// The nanoseconds since 1970, without a copy of the rest.
fn instant(time: &Value) -> Result {
    read(time, |moment| moment.nanoseconds.clone())
}

impl FromValue<'_> for Moment {
    fn from_value(value: &Value) -> Result<Moment> {
        read(value, Moment::clone)
    }
}

/// Exact arithmetic, with no call for small integers.
#[inline]
pub fn operate(left: &Value, operator: Sym, right: impl Into<Value>) -> Result {
    let right = right.into();
    let small = left.as_int().zip(right.as_int()).and_then(|(left, right)| match operator.bytes() {
        b"+" => left.checked_add(right),
        b"-" => left.checked_sub(right),
        b"*" => left.checked_mul(right),
        b"div" => left.checked_div_euclid(right),
        b"%" => left.checked_rem_euclid(right),
        _ => None,
    });
    small.map_or_else(|| left.send(operator, &[right]), |result| Ok(result.into()))
}

/// A number as an Integer if it is whole, and otherwise as a Rational.
pub fn exact(number: &Value) -> Result {
    if number.is_integer() {
        return Ok(number.clone());
    }
    let refuse = || error!(TypeError, "can't convert {} into an exact number", number.type_description());
    if number.is_nil() || number.cast::<Str>().is_some() || !number.responds_to(sym!("to_int"))? {
        return Err(refuse());
    }
    let Some(rational) = number.try_send(sym!("to_r"), &[])? else { return number.to_integer() };
    if !rational.is_a(&Builtin::Numeric.module()) {
        return Err(refuse());
    }
    if rational.send(sym!("denominator"), &[])?.as_int() == Some(1) {
        rational.send(sym!("numerator"), &[])
    } else {
        Ok(rational)
    }
}

fn scaled(number: &Value, scale: i64) -> Result {
    exact(&operate(&exact(number)?, sym!("*"), scale)?)
}

fn float_seconds(nanoseconds: &Value) -> Result<f64> {
    match nanoseconds.as_int() {
        Some(few) if few.abs() < 1 << 53 => Ok(few as f64 / 1e9),
        _ => operate(nanoseconds, sym!("quo"), BILLION)?.to_f64(),
    }
}

/// A Time, or a number of seconds, as the system counts it: seconds since 1970, and nanoseconds within the second.
pub fn system_time(time: &Value) -> Result<(i64, i64)> {
    let is_time = time.cast::<Time>().is_some();
    let moment = if is_time { Moment::from_value(time)? } else { Zone::Utc.at(scaled(time, BILLION)?)? };
    match moment.seconds()?.to_big().and_then(|seconds| seconds.try_into().ok()) {
        Some(seconds) => Ok((seconds, parts::nanosecond(moment)?)),
        None if is_time => raise!(ArgumentError, "time out of system range"),
        None => raise!(RangeError, "time out of system range"),
    }
}

impl Moment {
    fn seconds(&self) -> Result {
        operate(&self.nanoseconds, sym!("div"), BILLION)
    }

    /// The nanoseconds within the second.
    fn fraction(&self) -> Result {
        operate(&self.nanoseconds, sym!("%"), BILLION)
    }

    fn civil(&self) -> Result<Civil> {
        let reading = operate(&self.nanoseconds, sym!("+"), operate(&self.offset, sym!("*"), BILLION)?)?;
        Ok(Civil::at(&operate(&reading, sym!("div"), BILLION)?.to_big().unwrap_or_default()))
    }

    /// The whole second in UTC, as timezone objects are given it.
    fn utc_time(&self) -> Result {
        Ok(Zone::Utc.at(scaled(&self.seconds()?, BILLION)?)?.instance_of(&Builtin::Time.module()).into())
    }

    fn instance_of(self, class: &Module) -> Time {
        class.instantiate(TimeData(RefCell::new(Some(self))))
    }
}

impl Time {
    pub fn local(nanoseconds: i128) -> Result<Time> {
        Ok(Zone::Local.at(nanoseconds.into())?.instance_of(&Builtin::Time.module()))
    }
}

/// `class Time`
///
/// An instant, exact to any fraction of a second, with the zone that it is shown in.
pub fn define(class: &Module) {
    class.include(Builtin::Comparable);
    class.set_allocator(|class| Ok(class.instantiate(TimeData::default()).into()));
}

/// `private Time#initialize_copy(original)`
///
/// Copies the instant and the zone.
pub fn initialize_copy(this: &Time, original: Moment) -> Result<()> {
    this.as_value().check_frozen().map(|()| drop(this.0.replace(Some(original))))
}

fn shift(time: &Value, operator: Sym, nanoseconds: Value) -> Result<Time> {
    let moment = Moment::from_value(time)?;
    let is_fixed = matches!(moment.zone, Zone::Fixed(_));
    let mut shifted = moment.zone.at(exact(&operate(&moment.nanoseconds, operator, nanoseconds)?)?)?;
    // A time that Marshal loaded has a name for its offset.
    if is_fixed {
        shifted.name = moment.name;
    }
    Ok(shifted.instance_of(&Builtin::Time.module()))
}

/// `Time#+(seconds) -> Time`
///
/// Returns the time that is so many seconds later.
///
/// ```ruby
/// Time.utc(2024, 2, 28) + 86_400  # => 2024-02-29 00:00:00 UTC
/// ```
pub fn add(this: &Value, seconds: &Value) -> Result<Time> {
    if seconds.cast::<Time>().is_some() {
        raise!(TypeError, "time + time?");
    }
    shift(this, sym!("+"), scaled(seconds, BILLION)?)
}

/// `Time#-(seconds) -> Time`
/// `Time#-(time) -> Float`
///
/// Returns an earlier time, or the seconds since another time.
///
/// ```ruby
/// Time.utc(2024, 1, 2) - Time.utc(2024, 1, 1)  # => 86400.0
/// ```
pub fn subtract(this: &Value, other: &Value) -> Result {
    if other.cast::<Time>().is_none() {
        return shift(this, sym!("-"), scaled(other, BILLION)?).map(Value::from);
    }
    float_seconds(&operate(&instant(this)?, sym!("-"), instant(other)?)?).map(Value::from)
}

/// `Time#<=>(other) -> Integer or nil`
///
/// Compares the instants, whatever their zones.
///
/// ```ruby
/// Time.utc(2023) <=> Time.utc(2024)  # => -1
/// ```
pub fn compare_to(this: &Value, other: &Value) -> Result<Option<Ordering>> {
    if other.cast::<Time>().is_some() {
        return try_compare(&instant(this)?, &instant(other)?);
    }
    Ok(recursion::guard(sym!("Time#<=>"), this, Some(other), || try_compare(other, this))?
        .flatten()
        .map(Ordering::reverse))
}

/// `Time#eql?(other) -> true or false`
///
/// Returns whether the other is a time with the same instant.
///
/// ```ruby
/// Time.at(0).eql?(Time.utc(1970))  # => true
/// ```
pub fn is_eql(this: &Value, other: &Value) -> Result<bool> {
    Ok(other.cast::<Time>().is_some() && compare_to(this, other)? == Some(Ordering::Equal))
}

/// `Time#hash -> Integer`
///
/// Returns a hash code of the instant.
///
/// ```ruby
/// Time.at(0).hash == Time.utc(1970).hash  # => true
/// ```
pub fn hash(this: Moment) -> Result<u64> {
    hash_code(&this.nanoseconds)
}

/// Rounds to a number of decimal places. `goes_up` is given how a remainder that is not zero compares with a half.
fn round_by(time: &Value, digits: Option<i64>, goes_up: fn(Ordering) -> bool) -> Result<Time> {
    let digits = digits.unwrap_or(0);
    if digits < 0 {
        raise!(ArgumentError, "negative ndigits given");
    }
    let step = operate(&10.into(), sym!("**"), 9 - digits)?;
    let remainder = operate(&Moment::from_value(time)?.nanoseconds, sym!("%"), &step)?;
    let is_up = !equal(&remainder, &0.into())? && goes_up(compare(&operate(&remainder, sym!("*"), 2)?, &step)?);
    shift(time, sym!("-"), if is_up { operate(&remainder, sym!("-"), step)? } else { remainder })
}

/// `Time#round(digits = 0) -> Time`
///
/// Rounds the second to a number of decimal places.
///
/// ```ruby
/// Time.at(1.5).utc.round  # => 1970-01-01 00:00:02 UTC
/// ```
pub fn round(this: &Value, digits: Maybe<i64>) -> Result<Time> {
    round_by(this, digits, Ordering::is_ge)
}

/// `Time#floor(digits = 0) -> Time`
///
/// Rounds the second down to a number of decimal places.
///
/// ```ruby
/// Time.at(1.75).utc.floor(1)  # => 1970-01-01 00:00:01.7 UTC
/// ```
pub fn floor(this: &Value, digits: Maybe<i64>) -> Result<Time> {
    round_by(this, digits, |_| false)
}

/// `Time#ceil(digits = 0) -> Time`
///
/// Rounds the second up to a number of decimal places.
///
/// ```ruby
/// Time.at(1.25).utc.ceil  # => 1970-01-01 00:00:02 UTC
/// ```
pub fn ceil(this: &Value, digits: Maybe<i64>) -> Result<Time> {
    round_by(this, digits, |_| true)
}

fn move_to<'a>(time: &'a Time, zone: Option<&Value>, otherwise: Zone) -> Result<&'a Time> {
    let moment = Moment::from_value(time.as_value())?;
    if zone.is_none()
        && matches!((&moment.zone, &otherwise), (Zone::Utc, Zone::Utc) | (Zone::Local | Zone::Object(_), Zone::Local))
    {
        return Ok(time);
    }
    let zone = zone.map_or(Ok(otherwise), |zone| Zone::of(zone, &time.as_value().class()))?;
    initialize_copy(time, zone.at(moment.nanoseconds)?).map(|()| time)
}

/// `Time#utc -> self`
/// `Time#gmtime -> self`
///
/// Changes the time's zone to UTC.
///
/// ```ruby
/// Time.at(0).utc  # => 1970-01-01 00:00:00 UTC
/// ```
pub fn to_utc(this: &Time) -> Result<&Time> {
    move_to(this, None, Zone::Utc)
}

/// `Time#localtime(zone = nil) -> self`
///
/// Changes the time's zone to the local one, or the given one.
///
/// ```ruby
/// Time.at(0).localtime("+09:00")  # => 1970-01-01 09:00:00 +0900
/// ```
pub fn to_local<'a>(this: &'a Time, zone: Maybe<&Value>) -> Result<&'a Time> {
    move_to(this, zone, Zone::Local)
}

/// `Time#getutc -> Time`
/// `Time#getgm -> Time`
///
/// Returns the same instant in UTC.
///
/// ```ruby
/// Time.at(60).getutc  # => 1970-01-01 00:01:00 UTC
/// ```
pub fn in_utc(this: &Value) -> Result<Time> {
    Ok(Zone::Utc.at(Moment::from_value(this)?.nanoseconds)?.instance_of(&this.class()))
}

/// `Time#getlocal(zone = nil) -> Time`
///
/// Returns the same instant in the local zone, or the given one.
///
/// ```ruby
/// Time.utc(2024).getlocal(-3600)  # => 2023-12-31 23:00:00 -0100
/// ```
pub fn in_zone(this: &Value, zone: Option<Value>) -> Result<Time> {
    Ok(Zone::of(&zone.into(), &this.class())?.at(Moment::from_value(this)?.nanoseconds)?.instance_of(&this.class()))
}
