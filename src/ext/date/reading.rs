//! Making dates from text. Formats and the usual forms of free text are read natively, and the rest by the Ruby code in stdlib/rbsub/date/,
//! which is loaded when it is first needed.

use super::calendar::Calendar;
use super::{Day, is_date_time, template, usual_forms};
use crate::builtins::loading::load_hidden;
use crate::runtime::constants::Search;
use crate::runtime::prelude::*;

/// The module that holds what the files define. It is kept in a hidden variable of Date.
fn reader() -> Result {
    let date = Builtin::Date.value();
    if let Some(reader) = date.ivar(sym!("reader")) {
        return Ok(reader);
    }
    let holder = load_hidden(&["rbsub/date/parser", "rbsub/date/standards", "rbsub/date/reader"])?;
    let reader = holder.get_constant(sym!("Reader"), Search::Own)?;
    date.set_ivar(sym!("reader"), reader.clone());
    Ok(reader)
}

/// Calls the method of that name on a reader for `class`.
fn read(class: &Module, method: &str, args: &Args) -> Result {
    reader()?.send(sym!("new"), &[class.into()])?.send_with(Sym::new(method), args)
}

/// The number that is written in these bytes, if they are all digits.
fn digits(text: &[u8]) -> Option<i64> {
    text.iter().try_fold(0, |number, byte| byte.is_ascii_digit().then(|| number * 10 + i64::from(byte - b'0')))
}

/// The date, if the only argument has the form "2024-03-09" and there is such a day.
fn plain_date(class: &Module, values: &[Value]) -> Option<Value> {
    let [text] = values else { return None };
    let text = text.cast::<Str>().filter(|text| text.is_ascii())?.bytes();
    let [year @ .., b'-', _, _, b'-', _, _] = &text[..] else { return None };
    let year = Calendar::ITALY.year(&digits(Some(year).filter(|year| year.len() == 4)?)?.into());
    Some(
        Day::midnight(year.civil(digits(&text[5..7])?, digits(&text[8..])?)?, Calendar::ITALY)
            .instance_of(class)
            .into(),
    )
}

/// `Date::Infinity -> Class`
///
/// A number beyond all others, in either direction. Float::INFINITY serves the same purpose.
///
/// ```ruby
/// Date.new(2024) < Date::Infinity.new  # => true
/// ```
pub fn infinity() -> Result {
    let class = load_hidden(&["rbsub/date/infinity"])?.get_constant(sym!("Infinity"), Search::Own)?;
    <&Module>::from_value(&class)?.set_name(Some(Str::ascii("Date::Infinity")), true);
    Ok(class)
}

/// `Date.parse(text, complete_year = true, start = Date::ITALY, limit: 128) -> Date`
/// `DateTime.parse(text, complete_year = true, start = Date::ITALY, limit: 128) -> DateTime`
///
/// Reads a date that is written in any of the usual ways. Two-digit years are from 1969 to 2068.
///
/// ```ruby
/// Date.parse("Sat, 9th Mar 2024").to_s  # => "2024-03-09"
/// ```
pub fn parse(this: &Module, args: &Args) -> Result {
    plain_date(this, args.values).map_or_else(|| read(this, "parse", args), Ok)
}

/// `Date._parse(text, complete_year = true, limit: 128) -> Hash`
///
/// Returns the parts of a date and time that is written in any of the usual ways.
///
/// ```ruby
/// Date._parse("9 March")  # => {mon: 3, mday: 9}
/// ```
pub fn parse_parts(this: &Module, args: &Args) -> Result {
    const LENGTH_LIMIT: usize = 128;
    let text =
        args.values.first().and_then(Value::cast::<Str>).filter(|text| text.is_ascii() && text.len() <= LENGTH_LIMIT);
    match text.filter(|_| args.values.len() <= 2 && !args.has_keywords).map(usual_forms::read).transpose()?.flatten() {
        Some(parts) => Ok(parts.into()),
        None => read(this, "_parse", args),
    }
}

/// `Date.strptime(text, format = "%F", start = Date::ITALY) -> Date`
/// `DateTime.strptime(text, format = "%FT%T%z", start = Date::ITALY) -> DateTime`
///
/// Reads a string that starts with the given format, whose directives are those of `strftime`.
///
/// ```ruby
/// Date.strptime("03/09/2024", "%m/%d/%Y").to_s  # => "2024-03-09"
/// ```
pub fn strptime(this: &Module, args: &Args) -> Result {
    let is_plain = |format: &Str| matches!(&format.bytes()[..], b"%F" | b"%Y-%m-%d");
    let plain = match args.values {
        [_] if !is_date_time(this) => plain_date(this, args.values),
        [_, format] if format.cast().is_some_and(is_plain) => plain_date(this, &args.values[..1]),
        _ => None,
    };
    plain.map_or_else(|| read(this, "strptime", args), Ok)
}

/// `Date._strptime(text, format = "%F") -> Hash or nil`
/// `DateTime._strptime(text, format = "%FT%T%z") -> Hash or nil`
///
/// Returns the parts of a string that has the given format, or nil.
///
/// ```ruby
/// Date._strptime("9", "%d")  # => {mday: 9}
/// ```
pub fn strptime_parts(this: &Module, text: Str, format: Option<Str>) -> Result<Option<Hash>> {
    let format = format.unwrap_or_else(|| Str::ascii(if is_date_time(this) { "%FT%T%z" } else { "%F" }));
    for (name, string) in [("string", &text), ("format", &format)] {
        if !string.encoding().is_ascii_compatible() {
            raise!(ArgumentError, "invalid {name} (not ASCII compatible)");
        }
    }
    template::read(&text, &format)
}

/// `Date.iso8601(text, start = Date::ITALY, limit: 128) -> Date`
/// `DateTime.iso8601(text, start = Date::ITALY, limit: 128) -> DateTime`
///
/// Reads a date in an ISO 8601 format.
///
/// ```ruby
/// Date.iso8601("2024-W10-6").to_s  # => "2024-03-09"
/// ```
pub fn iso8601(this: &Module, args: &Args) -> Result {
    plain_date(this, args.values).map_or_else(|| read(this, "iso8601", args), Ok)
}

/// `Date._iso8601(text, limit: 128) -> Hash`
///
/// Returns the parts of a date in an ISO 8601 format. Other text has none.
///
/// ```ruby
/// Date._iso8601("soon")  # => {}
/// ```
pub fn iso8601_parts(this: &Module, args: &Args) -> Result {
    read(this, "_iso8601", args)
}

/// `Date.xmlschema(text, start = Date::ITALY, limit: 128) -> Date`
/// `DateTime.xmlschema(text, start = Date::ITALY, limit: 128) -> DateTime`
///
/// Reads a date as XML Schema has it.
///
/// ```ruby
/// Date.xmlschema("2024-03-09").to_s  # => "2024-03-09"
/// ```
pub fn xmlschema(this: &Module, args: &Args) -> Result {
    plain_date(this, args.values).map_or_else(|| read(this, "xmlschema", args), Ok)
}

/// `Date._xmlschema(text, limit: 128) -> Hash`
///
/// Returns the parts of a date as XML Schema has it. Other text has none.
///
/// ```ruby
/// Date._xmlschema("soon")  # => {}
/// ```
pub fn xmlschema_parts(this: &Module, args: &Args) -> Result {
    read(this, "_xmlschema", args)
}

/// `Date.rfc3339(text, start = Date::ITALY, limit: 128) -> Date`
/// `DateTime.rfc3339(text, start = Date::ITALY, limit: 128) -> DateTime`
///
/// Reads a date in the RFC 3339 format.
///
/// ```ruby
/// Date.rfc3339("2024-03-09T14:30:00Z").to_s  # => "2024-03-09"
/// ```
pub fn rfc3339(this: &Module, args: &Args) -> Result {
    read(this, "rfc3339", args)
}

/// `Date._rfc3339(text, limit: 128) -> Hash`
///
/// Returns the parts of a date in the RFC 3339 format. Other text has none.
///
/// ```ruby
/// Date._rfc3339("soon")  # => {}
/// ```
pub fn rfc3339_parts(this: &Module, args: &Args) -> Result {
    read(this, "_rfc3339", args)
}

/// `Date.rfc2822(text, start = Date::ITALY, limit: 128) -> Date`
/// `Date.rfc822(text, start = Date::ITALY, limit: 128) -> Date`
/// `DateTime.rfc2822(text, start = Date::ITALY, limit: 128) -> DateTime`
/// `DateTime.rfc822(text, start = Date::ITALY, limit: 128) -> DateTime`
///
/// Reads a date as mail headers have it.
///
/// ```ruby
/// Date.rfc2822("Sat, 9 Mar 2024 14:30 GMT").to_s  # => "2024-03-09"
/// ```
pub fn rfc2822(this: &Module, args: &Args) -> Result {
    read(this, "rfc2822", args)
}

/// `Date._rfc2822(text, limit: 128) -> Hash`
/// `Date._rfc822(text, limit: 128) -> Hash`
///
/// Returns the parts of a date as mail headers have it. Other text has none.
///
/// ```ruby
/// Date._rfc2822("soon")  # => {}
/// ```
pub fn rfc2822_parts(this: &Module, args: &Args) -> Result {
    read(this, "_rfc2822", args)
}

/// `Date.httpdate(text, start = Date::ITALY, limit: 128) -> Date`
/// `DateTime.httpdate(text, start = Date::ITALY, limit: 128) -> DateTime`
///
/// Reads a date as HTTP headers have it.
///
/// ```ruby
/// Date.httpdate("Sat, 09 Mar 2024 14:30:00 GMT").to_s  # => "2024-03-09"
/// ```
pub fn httpdate(this: &Module, args: &Args) -> Result {
    read(this, "httpdate", args)
}

/// `Date._httpdate(text, limit: 128) -> Hash`
///
/// Returns the parts of a date as HTTP headers have it. Other text has none.
///
/// ```ruby
/// Date._httpdate("soon")  # => {}
/// ```
pub fn httpdate_parts(this: &Module, args: &Args) -> Result {
    read(this, "_httpdate", args)
}

/// `Date.jisx0301(text, start = Date::ITALY, limit: 128) -> Date`
/// `DateTime.jisx0301(text, start = Date::ITALY, limit: 128) -> DateTime`
///
/// Reads a date whose year may be in a Japanese era.
///
/// ```ruby
/// Date.jisx0301("R06.03.09").to_s  # => "2024-03-09"
/// ```
pub fn jisx0301(this: &Module, args: &Args) -> Result {
    read(this, "jisx0301", args)
}

/// `Date._jisx0301(text, limit: 128) -> Hash`
///
/// Returns the parts of a date whose year may be in a Japanese era. Other text has none.
///
/// ```ruby
/// Date._jisx0301("soon")  # => {}
/// ```
pub fn jisx0301_parts(this: &Module, args: &Args) -> Result {
    read(this, "_jisx0301", args)
}
