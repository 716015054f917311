//! Time in Marshal's format: two words of bit fields in UTC, with the rest in variables of the string.

use dashu_int::{IBig, UBig};

use super::civil::Civil;
use super::zone::Zone;
use super::{BILLION, Moment, Time, exact, operate, parts};
use crate::builtins::marshal::{read_long, write_long};
use crate::runtime::prelude::*;

/// The years that the bit field holds. The distance to any other comes after the two words.
const FIRST_YEAR: i64 = 1900;
const LAST_YEAR: i64 = FIRST_YEAR + 0xffff;

/// `private Time#_dump(depth = -1) -> String`
///
/// Packs the time for Marshal.
pub fn dump(this: &Value, _depth: Option<&Value>) -> Result<Str> {
    let moment = Moment::from_value(this)?;
    let (civil, is_utc) = (Civil::at(&moment.seconds()?.to_big().unwrap_or_default()), parts::is_utc(moment.clone()));
    let year = civil.year.clone().clamp(FIRST_YEAR.into(), LAST_YEAR.into());
    let date = 1 << 31
        | i64::from(is_utc) << 30
        | (i64::try_from(&year).unwrap_or(FIRST_YEAR) - FIRST_YEAR) << 14
        | (civil.month - 1) << 10
        | civil.day << 5
        | civil.hour;
    let clock = civil.minute << 26 | civil.second << 20 | parts::microsecond(moment.clone())?;
    let mut bytes = [(date as u32).to_le_bytes(), (clock as u32).to_le_bytes()].concat();
    if year != civil.year {
        let distance = (civil.year - year).into_parts().1.to_le_bytes();
        write_long(&mut bytes, distance.len() as i64);
        bytes.extend(distance);
    }
    let text = Str::from_vec(bytes, Encoding::BINARY);
    this.visible_ivars().into_iter().for_each(|(name, value)| text.set_ivar(name, value));

    let nanoseconds = operate(&moment.nanoseconds, sym!("%"), 1000)?;
    if nanoseconds.as_int() != Some(0) {
        text.set_ivar(sym!("nano_num"), nanoseconds.send(sym!("numerator"), &[])?);
        text.set_ivar(sym!("nano_den"), nanoseconds.send(sym!("denominator"), &[])?);
    }
    if let whole @ 1.. = parts::nanosecond(moment.clone())? % 1000 {
        let digits = [(whole / 100 * 16 + whole / 10 % 10) as u8, (whole % 10 * 16) as u8];
        text.set_ivar(sym!("submicro"), Str::new(digits.strip_suffix(&[0]).unwrap_or(&digits), Encoding::BINARY));
    }
    if !is_utc {
        text.set_ivar(sym!("offset"), &moment.offset);
    }
    text.set_ivar(
        sym!("zone"),
        match &moment.zone {
            Zone::Object(zone) => zone.send(sym!("name"), &[])?,
            _ => parts::zone(moment),
        },
    );
    Ok(text)
}

/// The seconds, the microseconds, and whether the time is in UTC.
fn unpack(bytes: &[u8]) -> Option<(IBig, i64, bool)> {
    let word = |start: usize| Some(i64::from(u32::from_le_bytes(*bytes.get(start..)?.first_chunk()?)));
    let (date, clock, mut rest) = (word(0)?, word(4)?, &bytes[8..]);
    if date >> 31 == 0 {
        return Some((date.into(), clock, false));
    }
    let year = FIRST_YEAR + (date >> 14 & 0xffff);
    let length = if rest.is_empty() { 0 } else { read_long(&mut rest)?.try_into().ok()? };
    let distance = IBig::from(UBig::from_le_bytes(rest.get(..length)?));
    let year = if year == FIRST_YEAR { year - distance } else { year + distance };
    let months = date >> 10 & 15;
    let civil = Civil {
        year: year + months / 12,
        month: months % 12 + 1,
        day: date >> 5 & 31,
        hour: date & 31,
        minute: clock >> 26,
        second: clock >> 20 & 63,
        ..Civil::default()
    };
    Some((civil.seconds(), clock & 0xfffff, date >> 30 & 1 == 1))
}

/// `private Time._load(packed) -> Time`
///
/// Unpacks a time for Marshal.
pub fn load(this: &Module, packed: Str) -> Result<Time> {
    let Some((seconds, microseconds, is_utc)) = unpack(&packed.to_vec()) else {
        raise!(TypeError, "marshaled time format differ")
    };
    let mut nanoseconds = Value::from(seconds * BILLION + microseconds * 1000);
    if let Some((numerator, denominator)) = packed.ivar(sym!("nano_num")).zip(packed.ivar(sym!("nano_den"))) {
        nanoseconds = exact(&operate(
            &nanoseconds,
            sym!("+"),
            operate(&exact(&numerator)?, sym!("quo"), exact(&denominator)?)?,
        )?)?;
    } else if let Some(digits) = packed.ivar(sym!("submicro")).and_then(|digits| digits.downcast::<Str>().ok()) {
        let byte = |index: usize| i64::from(digits.bytes().get(index).copied().unwrap_or(0));
        nanoseconds = operate(&nanoseconds, sym!("+"), (byte(0) >> 4) * 100 + (byte(0) & 15) * 10 + (byte(1) >> 4))?;
    }
    let name = packed
        .ivar(sym!("zone"))
        .and_then(|name| name.downcast::<Str>().ok())
        .filter(|name| !name.bytes().contains(&0));
    // A name or an offset that means nothing here is passed over.
    let unless_refused =
        |zone: Result<Zone>| zone.map(Some).or_else(|unwind| unwind.rescue(Builtin::StandardError).map(|_| None));
    let mut zone = is_utc.then_some(Zone::Utc);
    if zone.is_none()
        && let Some(name) = &name
    {
        let found = this.as_value().try_send(sym!("find_timezone"), &[name.into()]);
        zone = unless_refused(found.and_then(|found| Zone::of(&found.into(), this)))?
            .filter(|zone| !matches!(zone, Zone::Local));
    }
    if zone.is_none() {
        zone = unless_refused(Zone::of(&packed.ivar(sym!("offset")).into(), this))?;
    }
    let zone = zone.unwrap_or(Zone::Local);
    let moment = zone.at(nanoseconds)?;
    let time = Moment { name: name.or(moment.name), ..moment }.instance_of(this);
    packed.visible_ivars().into_iter().for_each(|(name, value)| time.as_value().set_ivar(name, value));
    Ok(time)
}
