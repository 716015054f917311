//! Reading text by a format of `strftime` directives.

use std::ops::RangeInclusive;

use dashu_int::IBig;

use super::cursor::{Cursor, Parts, fraction, integer};
use super::{ratio, zones};
use crate::builtins::time::format::{DAYS, MONTHS};
use crate::runtime::prelude::*;

/// Why reading stopped.
enum Stop {
    Mismatch,
    Raised(Unwind),
}

impl From<Unwind> for Stop {
    fn from(unwind: Unwind) -> Stop {
        Stop::Raised(unwind)
    }
}

type Step<T = ()> = std::result::Result<T, Stop>;

fn found<T>(value: Option<T>) -> Step<T> {
    value.ok_or(Stop::Mismatch)
}

struct Template<'a> {
    cursor: Cursor<'a>,
    encoding: Encoding,
    parts: Parts,
    century: Option<IBig>,
    /// The hour at which the half of the day starts.
    meridian: Option<i64>,
}

/// The parts, or `None` if the text does not fit. Text beyond the format is the part `:leftover`.
pub fn read(text: &Str, format: &Str) -> Result<Option<Hash>> {
    let bytes = text.bytes();
    let cursor = Cursor::new(&bytes);
    let mut template =
        Template { cursor, encoding: text.encoding(), parts: Parts::default(), century: None, meridian: None };
    match template.follow(&format.bytes()) {
        Ok(()) => template.finish().into_hash().map(Some),
        Err(Stop::Mismatch) => Ok(None),
        Err(Stop::Raised(unwind)) => Err(unwind),
    }
}

fn composite(letter: u8) -> Option<&'static [u8]> {
    Some(match letter {
        b'c' => b"%a %b %e %H:%M:%S %Y",
        b'D' | b'x' => b"%m/%d/%y",
        b'F' => b"%Y-%m-%d",
        b'T' | b'X' => b"%H:%M:%S",
        b'R' => b"%H:%M",
        b'r' => b"%I:%M:%S %p",
        b'v' => b"%e-%b-%Y",
        b'+' => b"%a %b %e %H:%M:%S %Z %Y",
        b'n' | b't' => b" ",
        _ => return None,
    })
}

/// Splits what follows a `%` into its letter and the rest, if it is a directive.
fn split_directive(format: &[u8]) -> Option<(u8, &[u8])> {
    match format {
        [b'-' | b'0' | b'^' | b'_' | b'#', letter, rest @ ..] if letter.is_ascii_alphabetic() => Some((*letter, rest)),
        [b'E', letter, rest @ ..] if b"cCxXyY".contains(letter) => Some((*letter, rest)),
        [b'O', letter, rest @ ..] if b"deHImMSuUVwWy".contains(letter) => Some((*letter, rest)),
        [b':', b'z', rest @ ..] | [b':', b':', b'z', rest @ ..] | [b':', b':', b':', b'z', rest @ ..] => {
            Some((b'z', rest))
        }
        [letter, rest @ ..] => Some((*letter, rest)),
        [] => None,
    }
}

fn starts_with_number(format: &[u8]) -> bool {
    match format {
        [b'%', rest @ ..] => {
            split_directive(rest).is_some_and(|(it, _)| b"CDdeFGgHIjkLlMmNQRrSsTUuVvWwXxYy".contains(&it))
        }
        _ => format.first().is_some_and(u8::is_ascii_digit),
    }
}

impl Template<'_> {
    fn follow(&mut self, mut format: &[u8]) -> Step {
        while let [byte, rest @ ..] = format {
            format = rest;
            match split_directive(rest).filter(|_| *byte == b'%') {
                Some((letter, after)) => {
                    format = after;
                    self.directive(letter, starts_with_number(after))?;
                }
                None if matches!(byte, b' ' | b'\t'..=b'\r') => drop(self.cursor.skip_spaces()),
                None => self.literal(*byte)?,
            }
        }
        Ok(())
    }

    fn literal(&mut self, byte: u8) -> Step {
        found(self.cursor.skip(byte).then_some(()))
    }

    /// A number that another follows directly is cramped, and takes only its usual width.
    fn directive(&mut self, letter: u8, is_cramped: bool) -> Step {
        let width = |usual: usize| if is_cramped { usual } else { usize::MAX };
        let (name, value): (Sym, Value) = match letter {
            b'A' | b'a' => (sym!("wday"), found(self.cursor.name(&DAYS))?.into()),
            b'B' | b'b' | b'h' => (sym!("mon"), (found(self.cursor.name(&MONTHS))? + 1).into()),
            b'd' | b'e' => (sym!("mday"), self.padded(1..=31)?.into()),
            b'H' | b'k' => (sym!("hour"), self.padded(0..=24)?.into()),
            b'I' | b'l' => (sym!("hour"), self.padded(1..=12)?.into()),
            b'U' => (sym!("wnum0"), self.padded(0..=53)?.into()),
            b'W' => (sym!("wnum1"), self.padded(0..=53)?.into()),
            b'j' => (sym!("yday"), self.number(3, 1..=366)?.into()),
            b'm' => (sym!("mon"), self.number(2, 1..=12)?.into()),
            b'M' => (sym!("min"), self.number(2, 0..=59)?.into()),
            b'S' => (sym!("sec"), self.number(2, 0..=60)?.into()),
            b'V' => (sym!("cweek"), self.number(2, 1..=53)?.into()),
            b'u' => (sym!("cwday"), self.number(1, 1..=7)?.into()),
            b'w' => (sym!("wday"), self.number(1, 0..=6)?.into()),
            b'y' => (sym!("year"), self.short_year()?.into()),
            b'g' => (sym!("cwyear"), self.short_year()?.into()),
            b'Y' => (sym!("year"), self.full_year(width(4))?.into()),
            b'G' => (sym!("cwyear"), self.full_year(width(4))?.into()),
            b'L' => (sym!("sec_fraction"), self.fraction(width(3))?),
            b'N' => (sym!("sec_fraction"), self.fraction(width(9))?),
            b's' => (sym!("seconds"), self.signed(b"-", usize::MAX)?.into()),
            b'Q' => (sym!("seconds"), ratio(&self.signed(b"-", usize::MAX)?.into(), 1000)?),
            _ => return self.other_directive(letter, width(2)),
        };
        self.parts.set(name, value);
        Ok(())
    }

    fn other_directive(&mut self, letter: u8, century_width: usize) -> Step {
        match letter {
            b'C' => self.century = Some(self.signed(b"+-", century_width)?),
            b'p' | b'P' => self.meridian = Some(found(self.cursor.meridian())?),
            b'z' | b'Z' => {
                let zone = found(zones::take(&mut self.cursor))?;
                self.parts.set(sym!("zone"), Str::new(zone, self.encoding));
                self.parts.set(sym!("offset"), zones::offset_of(zone)?);
            }
            b'%' => self.literal(letter)?,
            _ => match composite(letter) {
                Some(format) => self.follow(format)?,
                None => [b'%', letter].into_iter().try_for_each(|byte| self.literal(byte))?,
            },
        }
        Ok(())
    }

    fn number(&mut self, digits: usize, range: RangeInclusive<i64>) -> Step<i64> {
        found(self.cursor.number(digits).filter(|number| range.contains(number)))
    }

    /// Two digits, of which the first may be a space.
    fn padded(&mut self, range: RangeInclusive<i64>) -> Step<i64> {
        let digits = if self.cursor.skip(b' ') { 1 } else { 2 };
        self.number(digits, range)
    }

    fn signed(&mut self, signs: &[u8], digits: usize) -> Step<IBig> {
        let is_negative = self.cursor.skip_any(signs) == Some(b'-');
        found(integer(self.cursor.digits(digits))).map(|number| if is_negative { -number } else { number })
    }

    fn short_year(&mut self) -> Step<i64> {
        let year = self.number(2, 0..=99)?;
        self.century.get_or_insert(if year >= 69 { 19 } else { 20 }.into());
        Ok(year)
    }

    fn full_year(&mut self, digits: usize) -> Step<IBig> {
        self.century = None;
        self.signed(b"+-", digits)
    }

    fn fraction(&mut self, digits: usize) -> Step<Value> {
        let start = self.cursor.position + usize::from(matches!(self.cursor.peek(), Some(b'+' | b'-')));
        let numerator = self.signed(b"+-", digits)?;
        Ok(fraction(numerator, self.cursor.position - start)?)
    }

    fn finish(mut self) -> Parts {
        if !self.cursor.rest().is_empty() {
            self.parts.set(sym!("leftover"), Str::new(self.cursor.rest(), self.encoding));
        }
        for name in [sym!("year"), sym!("cwyear")] {
            if let (Some(century), Some(year)) = (&self.century, self.parts.get(name).and_then(|year| year.to_big())) {
                self.parts.set(name, century * 100 + year);
            }
        }
        if let (Some(start), Some(hour)) = (self.meridian, self.parts.get(sym!("hour")).and_then(|hour| hour.as_int()))
        {
            self.parts.set(sym!("hour"), hour % 12 + start);
        }
        self.parts
    }
}
