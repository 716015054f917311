//! Time zones: finding the offset at an instant, and the instant of a clock's reading.

use dashu_int::IBig;
use jiff::Timestamp;

use super::civil::{Civil, SECONDS_PER_CYCLE, SECONDS_PER_DAY, split};
use super::{BILLION, Moment, exact, operate};
use crate::runtime::prelude::*;
use crate::system::clock::local_zone;

#[derive(Clone)]
pub enum Zone {
    Utc,
    Local,
    /// This many seconds ahead of UTC.
    Fixed(Value),
    /// Something that has `utc_to_local` and `local_to_utc`.
    Object(Value),
}

/// An instant that jiff can hold and at which a zone's rules say the same.
fn timestamp(seconds: &IBig) -> Timestamp {
    const LIMIT: i64 = 200_000_000_000;
    let near = i64::try_from(seconds).ok().filter(|seconds| seconds.unsigned_abs() < LIMIT.unsigned_abs());
    let seconds = near.unwrap_or_else(|| {
        if *seconds < IBig::ZERO { -LIMIT } else { split(seconds, SECONDS_PER_CYCLE).1 + 2 * SECONDS_PER_CYCLE }
    });
    Timestamp::from_second(seconds).unwrap_or_default()
}

/// The seconds in an offset such as `+09:00` or `-0130`, or in a military letter.
fn parse_offset(text: &[u8]) -> Option<i64> {
    let (sign, digits) = match *text {
        [letter @ b'A'..=b'I'] => return Some(i64::from(letter - b'A' + 1) * 3600),
        [letter @ b'K'..=b'M'] => return Some(i64::from(letter - b'A') * 3600),
        [letter @ b'N'..=b'Y'] => return Some(i64::from(letter - b'M') * -3600),
        [b'+', ref digits @ ..] => (1, digits),
        [b'-', ref digits @ ..] => (-1, digits),
        _ => return None,
    };
    let fields: Vec<&[u8]> =
        if digits.contains(&b':') { digits.split(|&byte| byte == b':').collect() } else { digits.chunks(2).collect() };
    let number = |field: &[u8]| {
        if let [tens @ b'0'..=b'9', units @ b'0'..=b'9'] = *field {
            Some(i64::from((tens - b'0') * 10 + units - b'0'))
        } else {
            None
        }
    };
    let weigh = |(field, weight): (&&[u8], i64)| {
        number(field).filter(|&number| number < 60 || weight == 3600).map(|number| number * weight)
    };
    (1..=3)
        .contains(&fields.len())
        .then(|| fields.iter().zip([3600, 60, 1]).map(weigh).sum::<Option<i64>>())
        .flatten()
        .map(|seconds| sign * seconds)
}

fn check_offset(offset: Value) -> Result {
    if offset.to_f64()?.abs() >= SECONDS_PER_DAY as f64 {
        raise!(ArgumentError, "utc_offset out of range");
    }
    Ok(offset)
}

/// The reading of a clock that a timezone object gave, as seconds since 1970.
fn reading_of(time: &Value) -> Result {
    if time.cast::<super::Time>().is_none() && !time.is_a(&Builtin::Struct.module()) {
        return time.send(sym!("to_i"), &[])?.to_integer();
    }
    let part = |name: &str| time.send(Sym::new(name), &[])?.to_i32().map(i64::from);
    let civil = Civil {
        year: part("year")?.into(),
        month: part("mon")?,
        day: part("mday")?,
        hour: part("hour")?,
        minute: part("min")?,
        second: part("sec")?,
        ..Civil::default()
    };
    if (1..=12).contains(&civil.month) { Ok(civil.seconds().into()) } else { raise!(ArgumentError, "mon out of range") }
}

impl Zone {
    /// The zone that an argument describes. `class` may know zones by name.
    pub fn of(value: &Value, class: &Module) -> Result<Zone> {
        if value.is_nil() {
            return Ok(Zone::Local);
        }
        if value.is_heap()
            && value.cast::<Str>().is_none()
            && (value.responds_to(sym!("utc_to_local"))? || value.responds_to(sym!("local_to_utc"))?)
        {
            return Ok(Zone::Object(value.clone()));
        }
        let Some(text) = value.try_str()? else { return check_offset(exact(value)?).map(Zone::Fixed) };
        let bytes = if text.encoding().is_ascii_compatible() { text.to_vec() } else { Vec::new() };
        match parse_offset(&bytes) {
            _ if bytes.eq_ignore_ascii_case(b"UTC") || matches!(&bytes[..], b"Z" | b"-00:00" | b"-0000" | b"-00") => {
                Ok(Zone::Utc)
            }
            Some(seconds) => check_offset(seconds.into()).map(Zone::Fixed),
            None => class
                .as_value()
                .try_send(sym!("find_timezone"), std::slice::from_ref(&*text))?
                .and_then(Value::non_nil)
                .map(Zone::Object)
                .ok_or_else(|| {
                    error!(
                        ArgumentError,
                        "\"+HH:MM\", \"-HH:MM\", \"UTC\" or \"A\"..\"I\",\"K\"..\"Z\" expected for utc_offset: {text}"
                    )
                }),
        }
    }

    /// The instant that is `nanoseconds` after the start of 1970, in this zone.
    pub fn at(self, nanoseconds: Value) -> Result<Moment> {
        let mut moment = Moment { nanoseconds, zone: self.clone(), offset: 0.into(), name: None, is_dst: false };
        match self {
            Zone::Utc => {}
            Zone::Fixed(offset) => moment.offset = offset,
            Zone::Local => {
                let zone = local_zone();
                let rule = zone.to_offset_info(timestamp(&moment.seconds()?.to_big().unwrap_or_default()));
                (moment.offset, moment.name, moment.is_dst) =
                    (rule.offset().seconds().into(), Some(Str::ascii(rule.abbreviation())), rule.dst().is_dst());
            }
            Zone::Object(zone) => {
                let Some(reading) = zone.try_send(sym!("utc_to_local"), &[moment.utc_time()?])? else {
                    raise!(TypeError, "can't convert {} into an exact number", zone.class())
                };
                moment.offset = check_offset(operate(&reading_of(&reading)?, sym!("-"), moment.seconds()?)?)?;
            }
        }
        Ok(moment)
    }

    /// The instant at which this zone's clock shows `civil` and `fraction` nanoseconds. A reading that happens twice
    /// is the second, unless it `prefers_dst`. One that is skipped is read by the offset before the change.
    pub fn when_showing(self, civil: &Civil, fraction: &Value, prefers_dst: Option<bool>) -> Result<Moment> {
        let seconds = civil.seconds();
        let reading = operate(&(&seconds * BILLION).into(), sym!("+"), fraction)?;
        let offset = match &self {
            Zone::Utc => 0.into(),
            Zone::Fixed(offset) => offset.clone(),
            Zone::Local => {
                let zone = local_zone();
                let offset_at = |shift: i64| i64::from(zone.to_offset(timestamp(&(&seconds + shift))).seconds());
                let (before, after) = (offset_at(-SECONDS_PER_DAY), offset_at(SECONDS_PER_DAY));
                let candidates = if prefers_dst == Some(true) { [before, after] } else { [after, before] };
                candidates.into_iter().find(|&offset| offset_at(-offset) == offset).unwrap_or(before).into()
            }
            Zone::Object(zone) => {
                let Some(utc) = zone.try_send(sym!("local_to_utc"), &[Zone::Utc.at(reading.clone())?.utc_time()?])?
                else {
                    raise!(TypeError, "can't convert {} into an exact number", zone.class())
                };
                check_offset(operate(&seconds.into(), sym!("-"), reading_of(&utc)?)?)?
            }
        };
        let nanoseconds = exact(&operate(&reading, sym!("-"), operate(&offset, sym!("*"), BILLION)?)?)?;
        if matches!(self, Zone::Object(_)) {
            Ok(Moment { nanoseconds, zone: self, offset, name: None, is_dst: false })
        } else {
            self.at(nanoseconds)
        }
    }
}
