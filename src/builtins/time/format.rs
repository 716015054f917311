//! `strftime`, which the date library shares, and the fixed formats.

use std::io::Write;

use dashu_int::IBig;

use super::civil::{Civil, split};
use super::zone::Zone;
use super::{BILLION, Moment, operate};
use crate::builtins::errno::numbered_error;
use crate::runtime::prelude::*;
use crate::system::numbers;

pub const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
pub const DAYS: [&str; 7] = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const MAX_WIDTH: usize = 1 << 20;

/// Everything that a format can show.
pub struct Fields {
    pub civil: Civil,
    pub seconds: IBig,
    /// The exact nanoseconds within the second.
    pub fraction: Value,
    pub offset: i64,
    pub zone: String,
    pub is_utc: bool,
    /// Dates have `%Q` and `%+` as well.
    pub is_date: bool,
}
/// The flags and the width between a `%` and its letter.
#[derive(Default)]
struct Style {
    padding: Option<u8>,
    is_unpadded: bool,
    is_upper: bool,
    swaps_case: bool,
    width: Option<usize>,
    colons: usize,
}

enum Item {
    Number(IBig, usize, u8),
    Text(String),
    Format(&'static str),
}

impl Style {
    /// Reads a directive after its `%`, and gives its letter and its length.
    fn parse(directive: &[u8]) -> Option<(Style, u8, usize)> {
        let mut style = Style::default();
        for (index, &byte) in directive.iter().enumerate() {
            match byte {
                b':' => style.colons += 1,
                _ if style.colons > 0 => {
                    return (byte == b'z' && style.colons <= 3).then_some((style, byte, index + 1));
                }
                b'0' if style.width.is_none() => style.padding = Some(b'0'),
                b'0'..=b'9' => {
                    style.width =
                        Some(style.width.unwrap_or(0).saturating_mul(10).saturating_add(usize::from(byte - b'0')))
                }
                b'_' | b'-' | b'^' | b'#' if style.width.is_some() => return None,
                b'_' => style.padding = Some(b' '),
                b'-' => style.is_unpadded = true,
                b'^' => style.is_upper = true,
                b'#' => style.swaps_case = true,
                b'E' | b'O' => {
                    directive
                        .get(index + 1)
                        .filter(|next| if byte == b'E' { &b"cCxXyY"[..] } else { b"deHkIlmMSuUVwWy" }.contains(next))?;
                }
                _ => return Some((style, byte, index + 1)),
            }
        }
        None
    }

    fn pad(&self, text: &[u8], width: usize, padding: u8, output: &mut Vec<u8>) {
        let width = if self.is_unpadded { 0 } else { self.width.unwrap_or(width) };
        output.extend(std::iter::repeat_n(self.padding.unwrap_or(padding), width.saturating_sub(text.len())));
        output.extend(text);
    }

    fn write_number(&self, number: &IBig, width: usize, padding: u8, output: &mut Vec<u8>) {
        let start = output.len();
        match i64::try_from(number) {
            Ok(small) => self.pad(itoa::Buffer::new().format(small).as_bytes(), width, padding, output),
            Err(_) => self.pad(number.to_string().as_bytes(), width, padding, output),
        }
        if output[start] == b'0'
            && let Some(sign) = output[start..].iter().position(|&byte| byte == b'-')
        {
            output.swap(start, start + sign);
        }
    }
}

/// Pads to any width, which `format!` does only up to 65,535.
fn pad_left(text: &str, width: usize, padding: &str) -> String {
    padding.repeat(width.saturating_sub(text.len())) + text
}

impl Fields {
    fn digits_of_fraction(&self, count: usize) -> Result<String> {
        if let (Some(nanoseconds), 1..=9) = (self.fraction.as_int(), count) {
            // The leading 1 keeps the zeros after it.
            return Ok(itoa::Buffer::new().format(BILLION + nanoseconds)[1..=count].to_owned());
        }
        let scaled = operate(&self.fraction, sym!("*"), IBig::from(10).pow(count))?;
        Ok(pad_left(&operate(&scaled, sym!("div"), BILLION)?.to_big().unwrap_or_default().to_string(), count, "0"))
    }

    fn write_offset(&self, style: &Style, output: &mut Vec<u8>) {
        let (hours, minutes, seconds) = (self.offset.abs() / 3600, self.offset.abs() / 60 % 60, self.offset.abs() % 60);
        let tail = match style.colons {
            0 => format!("{minutes:02}"),
            3 if minutes == 0 && seconds == 0 => String::new(),
            1 => format!(":{minutes:02}"),
            3 if seconds == 0 => format!(":{minutes:02}"),
            _ => format!(":{minutes:02}:{seconds:02}"),
        };
        // RFC 3339 writes an unknown local offset as -00:00.
        let sign = if self.offset < 0 || (self.is_utc && style.is_unpadded) { '-' } else { '+' };

        let digits = style.width.unwrap_or(0).saturating_sub(tail.len() + 1).max(2);
        let digits = if self.is_date && style.is_unpadded { 1 } else { digits };
        _ = match style.padding {
            Some(b' ') => write!(output, "{}{tail}", pad_left(&format!("{sign}{hours}"), digits + 1, " ")),
            _ => write!(output, "{sign}{}{tail}", pad_left(&hours.to_string(), digits, "0")),
        };
    }

    fn item(&self, letter: u8) -> Result<Option<Item>> {
        let civil = &self.civil;
        let number = |number: i64, width| Item::Number(number.into(), width, b'0');
        let year = |year: IBig| {
            let width = if year < IBig::ZERO { 5 } else { 4 };
            Item::Number(year, width, b'0')
        };
        let (day, month) =
            (DAYS[civil.weekday.rem_euclid(7) as usize], MONTHS[(civil.month - 1).rem_euclid(12) as usize]);
        let (clock_hour, days_since_monday) = ((civil.hour + 11) % 12 + 1, (civil.weekday + 6) % 7);
        Ok(Some(match letter {
            b'Y' => year(civil.year.clone()),
            b'C' => Item::Number(split(&civil.year, 100).0, 2, b'0'),
            b'y' => number(split(&civil.year, 100).1, 2),
            b'G' => year(civil.commercial_week().0),
            b'g' => number(split(&civil.commercial_week().0, 100).1, 2),
            b'V' => number(civil.commercial_week().1, 2),
            b'U' => number((civil.day_of_year + 6 - civil.weekday) / 7, 2),
            b'W' => number((civil.day_of_year + 6 - days_since_monday) / 7, 2),
            b'm' => number(civil.month, 2),
            b'd' => number(civil.day, 2),
            b'e' => Item::Number(civil.day.into(), 2, b' '),
            b'j' => number(civil.day_of_year, 3),
            b'u' => number(days_since_monday + 1, 1),
            b'w' => number(civil.weekday, 1),
            b'H' => number(civil.hour, 2),
            b'k' => Item::Number(civil.hour.into(), 2, b' '),
            b'I' => number(clock_hour, 2),
            b'l' => Item::Number(clock_hour.into(), 2, b' '),
            b'M' => number(civil.minute, 2),
            b'S' => number(civil.second, 2),
            b's' => Item::Number(self.seconds.clone(), 1, b'0'),
            b'Q' if self.is_date => {
                Item::Number(&self.seconds * 1000 + operate(&self.fraction, sym!("div"), 1_000_000)?.to_i64()?, 1, b'0')
            }
            b'A' => Item::Text(day.into()),
            b'a' => Item::Text(day[..3].into()),
            b'B' => Item::Text(month.into()),
            b'b' | b'h' => Item::Text(month[..3].into()),
            b'p' => Item::Text(if civil.hour < 12 { "AM" } else { "PM" }.into()),
            b'P' => Item::Text(if civil.hour < 12 { "am" } else { "pm" }.into()),
            b'Z' => Item::Text(self.zone.clone()),
            b'n' => Item::Text("\n".into()),
            b't' => Item::Text("\t".into()),
            b'%' => Item::Text("%".into()),
            b'c' => Item::Format("%a %b %e %H:%M:%S %Y"),
            b'D' | b'x' => Item::Format("%m/%d/%y"),
            b'F' => Item::Format("%Y-%m-%d"),
            b'T' | b'X' => Item::Format("%H:%M:%S"),
            b'R' => Item::Format("%H:%M"),
            b'r' => Item::Format("%I:%M:%S %p"),
            b'v' => Item::Format("%e-%^b-%Y"),
            b'+' if self.is_date => Item::Format("%a %b %e %H:%M:%S %Z %Y"),
            _ => return Ok(None),
        }))
    }

    /// Writes one directive, and says whether there is such a one.
    fn write_directive(&self, style: &Style, letter: u8, output: &mut Vec<u8>) -> Result<bool> {
        match (letter, self.item(letter)?) {
            (b'z', _) => self.write_offset(style, output),
            (b'L' | b'N', _) => output
                .extend(self.digits_of_fraction(style.width.unwrap_or(if letter == b'L' { 3 } else { 9 }))?.bytes()),
            (_, None) => return Ok(false),
            (_, Some(Item::Number(number, width, padding))) => style.write_number(&number, width, padding, output),
            (_, Some(Item::Text(text))) if style.swaps_case && matches!(letter, b'p' | b'Z') => {
                style.pad(text.to_lowercase().as_bytes(), 0, b' ', output)
            }
            (_, Some(Item::Text(text))) => style.pad(
                if style.is_upper || style.swaps_case { text.to_uppercase() } else { text }.as_bytes(),
                0,
                b' ',
                output,
            ),
            (_, Some(Item::Format(format))) => {
                let mut text = self.expand(format.as_bytes())?;
                if style.is_upper {
                    text.make_ascii_uppercase();
                }
                Style { is_unpadded: self.is_date && style.is_unpadded, ..*style }.pad(&text, 0, b' ', output);
            }
        }
        Ok(true)
    }

    fn expand(&self, mut format: &[u8]) -> Result<Vec<u8>> {
        let mut output = Vec::with_capacity(format.len() * 3);
        while let Some((&byte, rest)) = format.split_first() {
            format = match (byte == b'%').then(|| Style::parse(rest)).flatten() {
                Some((style, ..)) if style.width > Some(MAX_WIDTH) => {
                    return Err(numbered_error(numbers::ERANGE, &format!(" - {}", String::from_utf8_lossy(format))));
                }
                Some((style, letter, length)) if self.write_directive(&style, letter, &mut output)? => &rest[length..],
                _ => {
                    output.push(byte);
                    rest
                }
            };
        }
        Ok(output)
    }

    pub fn format(&self, format: &Str) -> Result<Str> {
        if !format.encoding().is_ascii_compatible() {
            raise!(ArgumentError, "format should have ASCII compatible encoding");
        }
        Ok(Str::from_vec(self.expand(&format.to_vec())?, format.encoding()))
    }
}

impl Moment {
    fn abbreviation(&self) -> Result<String> {
        let name = match &self.zone {
            Zone::Object(zone) => match zone.try_send(sym!("abbr"), &[self.utc_time()?])? {
                None => zone.try_send(sym!("name"), &[])?.into(),
                Some(name) => name,
            },
            _ => super::parts::zone(self.clone()),
        };
        Ok(name.to_s()?.to_text())
    }

    fn fields(&self, needs_zone: bool) -> Result<Fields> {
        let offset = self.offset.to_f64()?.round() as i64;
        let zone = if needs_zone { self.abbreviation()? } else { String::new() };
        Ok(Fields {
            civil: self.civil()?,
            seconds: self.seconds()?.to_big().unwrap_or_default(),
            fraction: self.fraction()?,
            offset,
            zone,
            is_utc: matches!(self.zone, Zone::Utc),
            is_date: false,
        })
    }

    /// The time in one of the fixed formats, followed by one of two for its zone.
    fn show(&self, format: &str, for_utc: &str, for_offset: &str) -> Result<Str> {
        self.fields(false)?
            .format(&Str::ascii(&[format, if matches!(self.zone, Zone::Utc) { for_utc } else { for_offset }].concat()))
    }
}

/// `Time#strftime(format) -> String`
///
/// Formats the time. The commonest directives are `%Y %m %d` for the date, `%H %M %S %L` for the time, `%A %a %B %b`
/// for names, `%z %Z` for the zone and `%s` for seconds since 1970. After the `%`, `-` removes padding and `^` gives
/// capitals.
///
/// ```ruby
/// Time.utc(2024, 3, 9, 14, 5).strftime("%a %-d %B %Y, %I:%M %p")  # => "Sat 9 March 2024, 02:05 PM"
/// ```
pub fn strftime(this: Moment, format: Str) -> Result<Str> {
    let needs_zone = format.bytes().contains(&b'Z');
    this.fields(needs_zone)?.format(&format)
}

/// `Time#to_s -> String`
///
/// Returns the date, the time to the second, and the offset.
///
/// ```ruby
/// Time.utc(2024, 3, 9).to_s  # => "2024-03-09 00:00:00 UTC"
/// ```
pub fn to_s(this: Moment) -> Result<Str> {
    this.show("%Y-%m-%d %H:%M:%S ", "UTC", "%z")
}

/// `Time#inspect -> String`
///
/// Returns the same as `to_s`, with any fraction of a second.
///
/// ```ruby
/// Time.at(0.25).utc.inspect  # => "1970-01-01 00:00:00.25 UTC"
/// ```
pub fn inspect(this: Moment) -> Result<Str> {
    let fraction = match this.fraction()?.as_int() {
        Some(0) => String::new(),
        Some(nanoseconds) => format!(".{nanoseconds:09}").trim_end_matches('0').to_owned(),
        None => format!(" {}", super::parts::subsec(this.clone())?.to_s()?),
    };
    let seconds = this.offset.to_f64()?.round().abs() as i64 % 60;
    this.show(
        &format!("%Y-%m-%d %H:%M:%S{fraction} "),
        "UTC",
        &if seconds == 0 { "%z".to_owned() } else { format!("%z{seconds:02}") },
    )
}

/// `Time#ctime -> String`
/// `Time#asctime -> String`
///
/// Returns the time as C's `asctime` writes it.
///
/// ```ruby
/// Time.utc(2024, 3, 9).ctime  # => "Sat Mar  9 00:00:00 2024"
/// ```
pub fn ctime(this: Moment) -> Result<Str> {
    this.show("%c", "", "")
}

/// `Time#iso8601(digits = 0) -> String`
/// `Time#xmlschema(digits = 0) -> String`
///
/// Returns the time in the ISO 8601 format, with so many digits of the fraction of a second.
///
/// ```ruby
/// Time.utc(2024, 3, 9).iso8601(3)  # => "2024-03-09T00:00:00.000Z"
/// ```
pub fn iso8601(this: Moment, digits: Option<i64>) -> Result<Str> {
    let fraction = digits.filter(|&digits| digits > 0).map(|digits| format!(".%{digits}N")).unwrap_or_default();
    this.show(&format!("%Y-%m-%dT%H:%M:%S{fraction}"), "Z", "%:z").inspect(|text| text.set_encoding(Encoding::UTF_8))
}
