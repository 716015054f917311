//! Making a time from the clock, a number of seconds, its parts or a string.

use super::civil::Civil;
use super::format::MONTHS;
use super::zone::Zone;
use super::{BILLION, Moment, Time, exact, operate, scaled};
use crate::runtime::error::arity_error;
use crate::runtime::prelude::*;
use crate::system::clock;

/// A number, which may be written as a string.
fn numeric(value: &Value) -> Result {
    if value.cast::<Str>().is_some() {
        Builtin::Kernel.value().send(sym!("Integer"), &[value.clone(), 10.into()])
    } else {
        Ok(value.clone())
    }
}

fn field(value: Option<&Value>, range: std::ops::RangeInclusive<i64>, name: &str) -> Result<i64> {
    let Some(value) = value.filter(|value| !value.is_nil()) else { return Ok(*range.start()) };
    let number = numeric(value)?.to_i64()?;
    // Ruby names the field only when the number fits in the bits that it keeps for it.
    let is_near = (0..(range.end().cast_unsigned() + 1).next_power_of_two() as i64).contains(&number);
    if range.contains(&number) {
        Ok(number)
    } else {
        raise!(ArgumentError, "{} out of range", if is_near { name } else { "argument" })
    }
}

/// Reads the year, month, day, hour, minute and second, and gives them with the nanoseconds within the second.
fn read_parts(parts: &[Value]) -> Result<(Civil, Value)> {
    let year = numeric(parts.first().unwrap_or(&NIL))?.to_integer()?.to_big().unwrap_or_default();
    let month_text = parts.get(1).map(Value::try_str).transpose()?.flatten();
    let named = month_text
        .as_ref()
        .and_then(|text| MONTHS.iter().position(|name| name.as_bytes()[..3].eq_ignore_ascii_case(&text.bytes())));
    let month = named
        .map_or_else(|| field(month_text.as_deref().or(parts.get(1)), 1..=12, "mon"), |index| Ok(index as i64 + 1))?;
    let (day, hour) = (field(parts.get(2), 1..=31, "mday")?, field(parts.get(3), 0..=24, "hour")?);
    let last = |usual: i64| if hour == 24 { 0 } else { usual };
    let minute = field(parts.get(4), 0..=59, "min")?;
    let nanoseconds = scaled(&parts.get(5).filter(|second| !second.is_nil()).map_or(Ok(0.into()), numeric)?, BILLION)?;
    let second = field(Some(&operate(&nanoseconds, sym!("div"), BILLION)?), 0..=60, "sec")?;
    if minute > last(59) || second > last(60) {
        raise!(ArgumentError, "{} out of range", if minute > 0 { "min" } else { "sec" });
    }
    Ok((
        Civil { year, month, day, hour, minute, second, ..Civil::default() },
        operate(&nanoseconds, sym!("%"), BILLION)?,
    ))
}

fn from_parts(class: &Module, zone: Zone, parts: &[Value]) -> Result<Time> {
    let (parts, prefers_dst) = match parts.len() {
        10 => (parts[..6].iter().rev().cloned().collect(), Some(parts[8].is_truthy())),
        1..=8 => (parts.to_vec(), None),
        count => return Err(arity_error(count, 1, Some(8))),
    };
    let (civil, mut fraction) = read_parts(&parts)?;
    if let [_, _, _, _, _, _, microseconds] = &parts[..]
        && !microseconds.is_nil()
    {
        fraction = scaled(&numeric(microseconds)?, 1000)?;
        if operate(&fraction, sym!("div"), BILLION)?.as_int() != Some(0) {
            raise!(ArgumentError, "subsecx out of range");
        }
    }
    Ok(zone.when_showing(&civil, &fraction, prefers_dst)?.instance_of(class))
}

/// `Time.utc(year, month = 1, day = 1, hour = 0, minute = 0, second = 0, microsecond = 0) -> Time`
/// `Time.gm(year, month = 1, day = 1, hour = 0, minute = 0, second = 0, microsecond = 0) -> Time`
///
/// Makes a time in UTC.
///
/// ```ruby
/// Time.utc(2024, "mar", 9, 14)  # => 2024-03-09 14:00:00 UTC
/// ```
pub fn utc(this: &Module, parts: &[Value]) -> Result<Time> {
    from_parts(this, Zone::Utc, parts)
}

/// `Time.local(year, month = 1, day = 1, hour = 0, minute = 0, second = 0, microsecond = 0) -> Time`
/// `Time.mktime(year, month = 1, day = 1, hour = 0, minute = 0, second = 0, microsecond = 0) -> Time`
///
/// Makes a time in the local zone.
///
/// ```ruby
/// Time.local(2024, 3, 9).yday  # => 69
/// ```
pub fn local(this: &Module, parts: &[Value]) -> Result<Time> {
    from_parts(this, Zone::Local, parts)
}

/// `Time.now(in: nil) -> Time`
///
/// Returns the current time, in the local zone or the given one.
///
/// ```ruby
/// Time.now(in: "UTC").utc?  # => true
/// ```
pub fn now(this: &Module, keywords: Keywords) -> Result<Time> {
    let [zone] = keywords.only(["in"])?;
    Ok(Zone::of(&zone.into(), this)?.at(clock::now().into())?.instance_of(this))
}

/// `Time.at(seconds, fraction = 0, unit = :microsecond, in: nil) -> Time`
///
/// Returns the time that is so many seconds after the start of 1970 in UTC.
///
/// ```ruby
/// Time.at(86_400, 500, :millisecond, in: "UTC")  # => 1970-01-02 00:00:00.5 UTC
/// ```
pub fn at(
    this: &Module,
    seconds: &Value,
    fraction: Option<&Value>,
    unit: Option<&Value>,
    keywords: Keywords,
) -> Result<Time> {
    let zone = keywords
        .only(["in"])?
        .into_iter()
        .flatten()
        .find(|zone| !zone.is_nil())
        .map(|zone| Zone::of(&zone, this))
        .transpose()?;
    if seconds.cast::<Time>().is_some() && fraction.is_none() {
        let moment = Moment::from_value(seconds)?;
        return Ok(zone.unwrap_or(moment.zone).at(moment.nanoseconds)?.instance_of(this));
    }
    let scale = match unit.map(|unit| (unit, unit.as_symbol().map(Sym::bytes))) {
        None | Some((_, Some(b"usec" | b"microsecond"))) => 1000,
        Some((_, Some(b"millisecond"))) => 1_000_000,
        Some((_, Some(b"nsec" | b"nanosecond"))) => 1,
        Some((unit, _)) => raise!(ArgumentError, "unexpected unit: {}", unit.to_s()?),
    };
    let nanoseconds = operate(&scaled(seconds, BILLION)?, sym!("+"), scaled(fraction.unwrap_or(&0.into()), scale)?)?;
    Ok(zone.unwrap_or(Zone::Local).at(exact(&nanoseconds)?)?.instance_of(this))
}

/// `private Time#initialize(year = nil, month = 1, day = 1, hour = 0, minute = 0, second = 0, zone = nil, in: nil, precision: 9)`
///
/// Makes the current time, or one from its parts or from a string. The zone is an offset, "UTC" or a timezone object.
///
/// ```ruby
/// Time.new(2024, 3, 9, 14, 30, 0, "+01:00")  # => 2024-03-09 14:30:00 +0100
/// Time.new("2024-03-09 14:30:00 Z")  # => 2024-03-09 14:30:00 UTC
/// ```
pub fn initialize(this: &Time, parts: &[Value], keywords: Keywords) -> Result<()> {
    if this.0.borrow().is_some() {
        this.as_value().check_frozen()?;
        raise!(TypeError, "already initialized {}", this.as_value().class());
    }
    let [zone, precision] = keywords.only(["in", "precision"])?;
    let mut parts = match parts {
        [text] if text.cast::<Str>().is_some() => {
            parse(&text.to_str()?, FromValue::from_value(&precision.unwrap_or(9.into()))?)?
        }
        _ if parts.len() > 7 => return Err(arity_error(parts.len(), 0, Some(7))),
        [_, _, _, _, _, _, given] if !given.is_nil() && zone.as_ref().is_some_and(|zone| !zone.is_nil()) => {
            raise!(ArgumentError, "timezone argument given as positional and keyword arguments")
        }
        _ => parts.to_vec(),
    };
    let zone = Value::from(parts.drain(parts.len().min(6)..).next().and_then(Value::non_nil).or(zone));
    let prefers_dst = zone.as_symbol().filter(|&name| name == "dst" || name == "std").map(|name| name == "dst");
    let zone = if prefers_dst.is_some() { Zone::Local } else { Zone::of(&zone, &this.as_value().class())? };
    let moment = if parts.is_empty() {
        zone.at(clock::now().into())?
    } else {
        let (civil, fraction) = read_parts(&parts)?;
        zone.when_showing(&civil, &fraction, prefers_dst)?
    };
    super::initialize_copy(this, moment)
}

fn take_digits<'a>(rest: &mut &'a str) -> &'a str {
    let (digits, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    *rest = after;
    digits
}

/// The field that comes after the one-byte separator at the start of `rest`.
fn take_two_digits(rest: &mut &str, name: &str) -> Result {
    let whole = *rest;
    *rest = &whole[1..];
    let digits = take_digits(rest);
    if digits.len() == 2 {
        return numeric(&digits.into());
    }
    let after = if whole.starts_with(['-', ':']) { format!(" after '{}'", &whole[..1]) } else { String::new() };
    raise!(ArgumentError, "two digits {name} expected{after}: {}", whole.chars().take(11).collect::<String>())
}

/// The arguments that a string such as `2024-03-09 14:30:00.5 +01:00` stands for.
fn parse(string: &Str, precision: Option<i64>) -> Result<Vec<Value>> {
    if !string.encoding().is_ascii_compatible() {
        raise!(ArgumentError, "time string should have ASCII compatible encoding");
    }
    let text = string.to_text();
    let mut rest = text.strip_prefix(['+', '-']).unwrap_or(&text);
    let year = take_digits(&mut rest);
    if year.is_empty() || text.ends_with(char::is_whitespace) {
        raise!(ArgumentError, "can't parse: {}", string.inspect()?);
    }
    if year.len() < 4 {
        raise!(ArgumentError, "year must be 4 or more digits: {year}");
    }
    let mut parts = vec![numeric(&text[..text.len() - rest.len()].into())?];
    if rest.is_empty() {
        return Ok(parts);
    }
    for name in ["mon", "mday"] {
        if rest.starts_with('-') {
            parts.push(take_two_digits(&mut rest, name)?);
        }
    }
    let clock = rest.strip_prefix('T').unwrap_or(rest.trim_ascii_start());
    if !clock.is_empty() && clock.len() == rest.len() && !clock.contains(' ')
        || clock.starts_with(['+', '-']) && !clock.contains(' ')
    {
        parts.resize(6, NIL);
        parts.push(clock.into());
        return Ok(parts);
    } else if parts.len() < 3 || clock.len() == rest.len() || !clock.starts_with(|first: char| first.is_ascii_digit()) {
        raise!(ArgumentError, "no time information");
    }
    rest = &rest[rest.len() - clock.len() - 1..];
    for (name, next) in [("hour", "min"), ("min", "sec")] {
        parts.push(take_two_digits(&mut rest, name)?);
        let so_far: String = clock.chars().take(clock.len() - rest.len() + 1).collect();
        if rest.starts_with('.') {
            raise!(ArgumentError, "fractional {name} is not supported: {so_far}");
        }
        if !rest.starts_with(':') {
            raise!(ArgumentError, "missing {next} part: {so_far}");
        }
    }
    let mut second = take_two_digits(&mut rest, "sec")?;
    if let Some(after) = rest.strip_prefix('.') {
        rest = after;
        let digits = take_digits(&mut rest);
        if digits.is_empty() {
            raise!(
                ArgumentError,
                "subsecond expected after dot: {}",
                clock.chars().take(clock.len() - rest.len() + 1).collect::<String>()
            );
        }
        let kept = &digits[..precision.and_then(|count| count.try_into().ok()).unwrap_or(usize::MAX).min(digits.len())];
        second = operate(&second, sym!("+"), Value::from(format!("0.{kept}0")).send(sym!("to_r"), &[])?)?;
    }
    let (zone, extra) = rest.trim_ascii_start().split_once(' ').unwrap_or((rest.trim_ascii_start(), ""));
    if !extra.is_empty() {
        raise!(ArgumentError, "can't parse Time from: {}", string.inspect()?);
    }
    parts.extend([second, (!zone.is_empty()).then_some(zone).into()]);
    Ok(parts)
}
