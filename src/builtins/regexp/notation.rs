//! Patterns as text: showing them, escaping text for them, and joining them.

use super::{FIXED_ENCODING, NO_ENCODING, OPTION_LETTERS, Regexp};
use crate::builtins::encoding::charset::Class;
use crate::builtins::string::inspect::{description_encoding, push_code_escape};
use crate::builtins::string::split::is_space;
use crate::runtime::prelude::*;

fn letters(options: i32) -> impl Iterator<Item = u8> {
    OPTION_LETTERS.into_iter().filter(move |(_, bit)| options & bit != 0).map(|(letter, _)| letter)
}

/// Writes a source as it would be between slashes. Characters beyond ASCII are escaped unless they `are_shown`.
fn push_source(output: &mut Vec<u8>, source: &[u8], encoding: Encoding, are_shown: bool) {
    let mut is_escaped = false;
    for char in encoding.chars(source) {
        match (char.ascii(), char.code) {
            (Some(b'/'), _) if !is_escaped => output.extend_from_slice(b"\\/"),
            (Some(byte), _) if is_escaped || is_space(byte) || !byte.is_ascii_control() => output.push(byte),
            (Some(byte), _) => push_code_escape(output, byte.into(), false),
            (_, Some(code)) if are_shown && (encoding != Encoding::BINARY || Class::Printable.has(code, encoding)) => {
                output.extend_from_slice(char.bytes);
            }
            (_, Some(code)) => push_code_escape(output, code, encoding.is_unicode()),
            (_, None) => char.bytes.iter().for_each(|&byte| push_code_escape(output, byte.into(), false)),
        }
        is_escaped = !is_escaped && char.ascii() == Some(b'\\');
    }
}

/// The literal with this source and these options.
pub fn describe(source: &Str, options: i32) -> Str {
    let (mut output, encoding) = (vec![b'/'], source.encoding());
    push_source(&mut output, &source.bytes(), encoding, encoding == description_encoding());
    output.push(b'/');
    output.extend(letters(options).chain((options & NO_ENCODING != 0).then_some(b'n')));
    Str::from_vec(output, if encoding.is_ascii_compatible() { encoding } else { Encoding::US_ASCII })
}

/// `Regexp#inspect -> String`
///
/// Returns the pattern as a literal.
///
/// ```ruby
/// Regexp.new("a/b", "i").inspect  # => "/a\\/b/i"
/// ```
pub fn inspect(this: &Regexp) -> Str {
    let Some(definition) = this.0.get() else { return this.as_value().default_to_s().into() };
    describe(&definition.source, definition.program.options)
}

/// What is left of a source without the options that govern all of it, as in `(?i)...` and `(?i-m:...)`, and the
/// options in force there.
fn unwrap_options(source: &Str, mut options: i32) -> Option<(Str, i32)> {
    let (bytes, mut is_on) = (source.bytes(), true);
    let group = bytes.strip_prefix(b"(?")?;
    let end = memchr::memchr2(b':', b')', group)?;
    for &letter in &group[..end] {
        match OPTION_LETTERS.iter().find(|(known, _)| *known == letter) {
            Some((_, bit)) => options = if is_on { options | bit } else { options & !bit },
            None if letter == b'-' && is_on => is_on = false,
            None => return None,
        }
    }
    if group[end] == b')' {
        let rest = Str::new(&group[end + 1..], source.encoding());
        return if rest.bytes().starts_with(b"(?") { unwrap_options(&rest, options) } else { Some((rest, options)) };
    }
    let inside = Str::new(group[end + 1..].strip_suffix(b")")?, source.encoding());
    // The last parenthesis closes the first only if what lies between them is a pattern by itself.
    super::Program::get(&inside, options).is_ok().then_some((inside, options))
}

/// `Regexp#to_s -> String`
///
/// Returns the pattern as a group that carries its options, so that it can be put inside another.
///
/// ```ruby
/// /a+/i.to_s  # => "(?i-mx:a+)"
/// ```
pub fn to_s(this: &Regexp) -> Result<Str> {
    as_group(this, |output, source| push_source(output, &source.bytes(), source.encoding(), true))
}

/// The pattern in a group that sets its options.
fn as_group(this: &Regexp, push: fn(&mut Vec<u8>, &Str)) -> Result<Str> {
    let (source, options) = (super::source(this)?, super::options(this)?);
    let (source, options) = unwrap_options(source, options).unwrap_or_else(|| (source.clone(), options));
    let (mut output, encoding) = (b"(?".to_vec(), source.encoding());
    output.extend(letters(options).chain(letters(!options).next().map(|_| b'-')).chain(letters(!options)));
    output.push(b':');
    if !encoding.is_ascii_compatible() {
        let parts = [&encoding.encode_ascii(&output)[..], &source.bytes(), &encoding.encode_ascii(b")")];
        return Ok(Str::from_vec(parts.concat(), encoding));
    }
    push(&mut output, &source);
    // A comment on the last line would swallow the parenthesis.
    let last_line = output.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
    let may_end_in_comment = options & super::EXTENDED != 0 && last_line.contains(&b'#');
    output.extend_from_slice(if may_end_in_comment { b"\n)" } else { b")" });
    Ok(Str::from_vec(output, encoding))
}

/// `Regexp.escape(text) -> String`
/// `Regexp.quote(text) -> String`
///
/// Returns a pattern's source that matches exactly `text`.
///
/// ```ruby
/// Regexp.escape("1.5+")  # => "1\\.5\\+"
/// ```
pub fn escape(text: &Value) -> Result<Str> {
    let text = text.cast::<Symbol>().map_or_else(|| text.to_str(), |symbol| Ok(symbol.into()))?;
    let (mut output, encoding) = (Vec::with_capacity(text.len()), text.encoding());
    for char in encoding.chars(&text.bytes()) {
        let escaped = char.ascii().and_then(|byte| match byte {
            b'\t'..=b'\r' => Some(b"tnvfr"[usize::from(byte - b'\t')]),
            _ => b"[]{}()|-*.\\?+^$# ".contains(&byte).then_some(byte),
        });
        match escaped {
            Some(letter) => output.extend(encoding.encode_ascii(&[b'\\', letter])),
            None => output.extend_from_slice(char.bytes),
        }
    }
    Ok(Str::from_vec(output, if text.is_ascii() { Encoding::US_ASCII } else { encoding }))
}

/// `Regexp.union(*patterns) -> Regexp`
/// `Regexp.union(array) -> Regexp`
///
/// Returns a pattern that matches any of the given strings or patterns.
///
/// ```ruby
/// Regexp.union("a.b", /c/i)  # => /a\.b|(?i-mx:c)/
/// ```
pub fn union(patterns: &[Value]) -> Result<Regexp> {
    let listed = if let [only] = patterns { only.try_array()? } else { None };
    let patterns = listed.map_or_else(|| patterns.to_vec(), |array| array.to_vec());
    let (mut source, mut fixed, mut has_open) = (Vec::new(), None::<Encoding>, false);
    for (index, pattern) in patterns.iter().enumerate() {
        let text = match super::try_convert(pattern)? {
            Some(regexp) if patterns.len() == 1 => return Ok(regexp),
            Some(regexp) => as_group(&regexp, |output, source| output.extend_from_slice(&source.bytes()))?,
            None => escape(pattern)?,
        };
        let encoding = text.encoding();
        has_open |= encoding == Encoding::US_ASCII;
        if encoding != Encoding::US_ASCII
            && let Some(earlier) = fixed.replace(encoding).filter(|&earlier| earlier != encoding)
        {
            raise!(ArgumentError, "incompatible encodings: {} and {}", earlier.display_name(), encoding.display_name());
        } else if let Some(wide) = fixed.filter(|fixed| has_open && !fixed.is_ascii_compatible()) {
            raise!(ArgumentError, "incompatible encodings: {} and US-ASCII", wide.name());
        }
        source.extend(encoding.encode_ascii(if index > 0 { b"|" } else { b"" }));
        source.extend_from_slice(&text.bytes());
    }
    match fixed {
        _ if patterns.is_empty() => Regexp::new(&Str::ascii("(?!)"), 0),
        Some(encoding) if !source.is_ascii() || !encoding.is_ascii_compatible() => {
            Regexp::new(&Str::from_vec(source, encoding), FIXED_ENCODING)
        }
        // The text is ASCII, but a `\p{...}` in it still needs its encoding.
        _ => Regexp::new(&Str::from_vec(source, fixed.unwrap_or(Encoding::BINARY)), 0),
    }
}
