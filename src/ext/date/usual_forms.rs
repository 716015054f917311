//! The quick way to read free text that is wholly in one of the usual forms: an optional weekday, a date with a year of
//! four digits, and an optional time and zone. stdlib/rbsub/date/parser.rb reads everything else, and agrees on these.

use super::cursor::{Cursor, Parts, fraction, integer};
use super::zones;
use crate::builtins::time::format::{DAYS, MONTHS};
use crate::runtime::prelude::*;

#[derive(Default)]
struct Found<'a> {
    weekday: Option<i64>,
    year: Option<i64>,
    month: Option<i64>,
    day: Option<i64>,
    hour: Option<i64>,
    minute: Option<i64>,
    second: Option<i64>,
    fraction: &'a [u8],
    zone: Option<&'a [u8]>,
}

/// The parts, or `None` if the text is in some other form.
pub fn read(text: &Str) -> Result<Option<Hash>> {
    let bytes = text.bytes();
    let mut found = Found::default();
    if found.read(&mut Cursor::new(bytes.trim_ascii())).is_none() {
        return Ok(None);
    }
    let mut parts = Parts::default();
    let set_all = |parts: &mut Parts, fields: &[(Sym, Option<i64>)]| {
        fields.iter().for_each(|(name, field)| field.iter().for_each(|&number| parts.set(*name, number)));
    };
    set_all(&mut parts, &[(sym!("wday"), found.weekday)]);
    found.zone.iter().for_each(|zone| parts.set(sym!("zone"), Str::new(zone, text.encoding())));
    set_all(&mut parts, &[(sym!("hour"), found.hour), (sym!("min"), found.minute), (sym!("sec"), found.second)]);
    if let Some(numerator) = integer(found.fraction) {
        parts.set(sym!("sec_fraction"), fraction(numerator, found.fraction.len())?);
    }
    set_all(&mut parts, &[(sym!("year"), found.year), (sym!("mon"), found.month), (sym!("mday"), found.day)]);
    if let Some(zone) = found.zone {
        parts.set(sym!("offset"), zones::offset_of(zone)?);
    }
    parts.into_hash().map(Some)
}

/// A number with one of these lengths.
fn sized(cursor: &mut Cursor, lengths: std::ops::RangeInclusive<usize>) -> Option<i64> {
    let mut after = *cursor;
    let number = after.number(usize::MAX)?;
    lengths.contains(&(after.position - cursor.position)).then(|| *cursor = after).map(|()| number)
}

/// The index of a name that is a whole word.
fn word(cursor: &mut Cursor, names: &[&str]) -> Option<i64> {
    let mut after = *cursor;
    let index = after.name(names)?;
    after.is_at_boundary().then(|| *cursor = after).map(|()| index)
}

/// Skips the spaces between two fields, and a comma before them.
fn gap(cursor: &mut Cursor) -> Option<()> {
    cursor.skip(b',');
    cursor.skip_spaces().then_some(())
}

impl<'a> Found<'a> {
    fn read(&mut self, cursor: &mut Cursor<'a>) -> Option<()> {
        self.weekday = word(cursor, &DAYS);
        if self.weekday.is_some() {
            gap(cursor)?;
        }
        if !matches!(cursor.rest(), [_, b':', ..] | [_, _, b':', ..]) {
            self.date(cursor)?;
            if cursor.rest().is_empty() {
                return self.year.map(drop);
            } else if !cursor.skip(b'T') {
                gap(cursor)?;
            }
        }
        self.time(cursor)?;
        if self.month.is_some() && self.year.is_none() {
            cursor.skip_spaces();
            self.year = Some(sized(cursor, 4..=4)?);
        }
        cursor.rest().is_empty().then_some(())
    }

    fn date(&mut self, cursor: &mut Cursor) -> Option<()> {
        if let Some(year) = sized(cursor, 4..=4) {
            let separator = cursor.skip_any(b"-/")?;
            self.year = Some(year);
            self.month = Some(sized(cursor, 1..=2)?);
            cursor.skip_any(&[separator])?;
            self.day = Some(sized(cursor, 1..=2)?);
            return Some(());
        }
        let day = sized(cursor, 1..=2);
        if day.is_some() {
            gap(cursor)?;
        }
        self.month = Some(word(cursor, &MONTHS)? + 1);
        self.day = Some(day.or_else(|| cursor.skip_spaces().then(|| sized(cursor, 1..=2))?)?);
        // In the form of C's `asctime`, the year comes after the time.
        let mut after = *cursor;
        self.year = gap(&mut after).and_then(|()| sized(&mut after, 4..=4)).inspect(|_| *cursor = after);
        Some(())
    }

    fn time(&mut self, cursor: &mut Cursor<'a>) -> Option<()> {
        let hour = sized(cursor, 1..=2)?;
        cursor.skip_any(b":")?;
        self.minute = Some(sized(cursor, 2..=2)?);
        if cursor.skip(b':') {
            self.second = Some(sized(cursor, 2..=2)?);
            if cursor.skip(b'.') {
                self.fraction = Some(cursor.digits(usize::MAX)).filter(|digits| !digits.is_empty())?;
            }
        }
        cursor.skip_spaces();
        let mut after = *cursor;
        let meridian = after.meridian().filter(|_| after.is_at_boundary()).inspect(|_| *cursor = after);
        self.hour = Some(meridian.map_or(hour, |start| hour % 12 + start));
        cursor.skip_spaces();
        self.zone = zones::take(cursor);
        // A word that starts like a weekday or a month may be taken for one.
        let is_doubtful = |zone: &[u8]| Cursor::new(zone).name(&DAYS).or(Cursor::new(zone).name(&MONTHS)).is_some();
        self.zone.is_none_or(|zone| !is_doubtful(zone) && !zone.contains(&b' ')).then_some(())
    }
}
