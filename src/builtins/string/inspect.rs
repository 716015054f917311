//! Strings as Ruby source: `inspect`, `dump` and `undump`.

use std::io::Write;

use crate::builtins::encoding::charset::Class;
use crate::builtins::encoding::{default_external, default_internal};
use crate::runtime::prelude::*;

/// Each character that has an escape of its own, with the letter of that escape.
const ESCAPES: [(u8, u8); 10] = [
    (b'"', b'"'),
    (b'\\', b'\\'),
    (b'\n', b'n'),
    (b'\r', b'r'),
    (b'\t', b't'),
    (0x0c, b'f'),
    (0x0b, b'v'),
    (0x08, b'b'),
    (0x07, b'a'),
    (0x1b, b'e'),
];

/// The encoding that descriptions of objects are written in.
pub fn description_encoding() -> Encoding {
    let encoding = default_internal().unwrap_or_else(default_external);
    if encoding.is_ascii_compatible() { encoding } else { Encoding::US_ASCII }
}

/// Writes the escape for the character with this code.
pub fn push_code_escape(output: &mut Vec<u8>, code: u32, is_unicode: bool) {
    // Writing to a vector cannot fail.
    _ = match code {
        0x10000.. if is_unicode => write!(output, "\\u{{{code:X}}}"),
        _ if is_unicode => write!(output, "\\u{code:04X}"),
        0x100.. => write!(output, "\\x{{{code:X}}}"),
        _ => write!(output, "\\x{code:02X}"),
    };
}

/// How many bytes at the start are ASCII characters that never need an escape.
fn plain_length(bytes: &[u8]) -> usize {
    static IS_PLAIN: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], b' ');
        while byte <= b'~' {
            table[byte as usize] = !matches!(byte, b'"' | b'#' | b'\\');
            byte += 1;
        }
        table
    };
    bytes.iter().take_while(|&&byte| IS_PLAIN[usize::from(byte)]).count()
}

/// Quotes `bytes`, read in `encoding`. A character beyond printable ASCII is left to `push_other`.
fn quote(bytes: &[u8], encoding: Encoding, push_other: impl Fn(&mut Vec<u8>, u32, &[u8])) -> Vec<u8> {
    let mut output = Vec::with_capacity(bytes.len() + 2);
    output.push(b'"');
    let mut rest = bytes;
    loop {
        if encoding.is_ascii_compatible() {
            let (plain, after) = rest.split_at(plain_length(rest));
            output.extend_from_slice(plain);
            rest = after;
        }
        let Some(char) = encoding.chars(rest).next() else { break };
        rest = &rest[char.end()..];
        let interpolates = || {
            let next = encoding.chars(rest).next();
            matches!(next.and_then(|next| next.ascii()), Some(b'{' | b'$' | b'@'))
        };
        match (char.ascii(), char.code) {
            (Some(b'#'), _) if interpolates() => output.extend_from_slice(b"\\#"),
            (Some(byte @ b' '..=b'~'), _) if byte != b'"' && byte != b'\\' => output.push(byte),
            (ascii, Some(code)) => match ESCAPES.iter().find(|&&(byte, _)| Some(byte) == ascii) {
                Some(&(_, letter)) => output.extend([b'\\', letter]),
                None => push_other(&mut output, code, char.bytes),
            },
            (_, None) => char.bytes.iter().for_each(|&byte| push_code_escape(&mut output, byte.into(), false)),
        }
    }
    output.push(b'"');
    output
}

/// `String#inspect -> String`
///
/// Returns the string in double quotes, with escapes for the characters that cannot be shown.
///
/// ```ruby
/// "café\n".inspect  # => "\"café\\n\""
/// ```
pub fn inspect(this: &Str) -> Str {
    let bytes = this.bytes();
    let (encoding, shown) = (this.encoding(), description_encoding());
    if encoding.is_dummy() {
        let escape = |&byte: &u8| match ESCAPES.iter().find(|&&(known, _)| known == byte && byte < b' ') {
            Some(&(_, letter)) => format!("\\{}", char::from(letter)),
            None => format!("\\x{byte:02X}"),
        };
        return Str::new(format!("\"{}\"", bytes.iter().map(escape).collect::<String>()).as_bytes(), shown);
    }
    let push_other = |output: &mut Vec<u8>, code: u32, bytes: &[u8]| {
        if encoding == shown && Class::Printable.has(code, encoding) {
            output.extend_from_slice(bytes);
        } else {
            push_code_escape(output, code, encoding.is_unicode());
        }
    };
    Str::from_vec(quote(&bytes, encoding, push_other), shown)
}

/// `String#dump -> String`
///
/// Returns the string in double quotes, using only printable ASCII. `undump` reverses it.
///
/// ```ruby
/// "café".dump  # => "\"caf\\u00E9\""
/// ```
pub fn dump(this: &Str) -> Str {
    let encoding = this.encoding();
    let reading = if encoding == Encoding::UTF_8 { encoding } else { Encoding::BINARY };
    let mut output =
        quote(&this.bytes(), reading, |output, code, bytes| push_code_escape(output, code, bytes.len() > 1));
    if encoding.is_ascii_compatible() {
        return Str::from_vec(output, encoding);
    }
    output.extend(format!(".dup.force_encoding(\"{}\")", encoding.name()).bytes());
    Str::from_vec(output, Encoding::BINARY)
}

/// The number that `digits` spell, if they are all hexadecimal.
pub fn parse_hex(digits: &[u8]) -> Option<u32> {
    let add = |code: u32, &digit: &u8| code.checked_mul(16)?.checked_add(char::from(digit).to_digit(16)?);
    digits.iter().try_fold(0, add).filter(|_| !digits.is_empty())
}

/// Reads what follows `\u`, and gives the characters and the rest of the text.
pub fn parse_unicode_escape(text: &[u8]) -> std::result::Result<(Vec<char>, &[u8]), &'static str> {
    const INVALID: &str = "invalid Unicode escape";
    let char = |digits: &[u8]| char::from_u32(parse_hex(digits).ok_or(INVALID)?).ok_or("invalid Unicode range");
    let Some(list) = text.strip_prefix(b"{") else {
        let (digits, rest) = text.split_at_checked(4).ok_or(INVALID)?;
        return Ok((vec![char(digits)?], rest));
    };
    let end = memchr::memchr(b'}', list).ok_or(INVALID)?;
    if !list[..end].iter().all(|byte| byte.is_ascii_hexdigit() || byte.is_ascii_whitespace()) {
        return Err("invalid Unicode list");
    }
    let words = list[..end].split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    Ok((words.map(char).collect::<std::result::Result<_, _>>()?, &list[end + 1..]))
}

/// `String#undump -> String`
///
/// Returns the string that `dump` made this one from.
///
/// ```ruby
/// '"caf\u00E9"'.undump  # => "café"
/// ```
pub fn undump(this: &Str) -> Result<Str> {
    const MALFORMED: &str = r#"invalid dumped string; not wrapped with '"' nor '"...".force_encoding("...")' form"#;
    this.check_ascii_compatible()?;
    let text = this.to_vec();
    if !text.is_ascii() {
        raise!(RuntimeError, "non-ASCII character detected");
    } else if text.contains(&0) {
        raise!(RuntimeError, "string contains null byte");
    }
    let Some(mut rest) = text.strip_prefix(b"\"").filter(|rest| !rest.is_empty()) else {
        raise!(RuntimeError, "{MALFORMED}")
    };
    let (mut output, mut has_unicode, mut has_bytes) = (Vec::new(), false, false);
    let suffix = loop {
        rest = match rest {
            [] => raise!(RuntimeError, "unterminated dumped string"),
            [b'"', suffix @ ..] => break suffix,
            [b'\\', b'u', after @ ..] => {
                let (chars, after) = parse_unicode_escape(after).map_err(|why| error!(RuntimeError, "{why}"))?;
                output.extend(String::from_iter(chars).bytes());
                has_unicode = true;
                after
            }
            [b'\\', b'x', after @ ..] => {
                let Some(byte) = after.get(..2).and_then(parse_hex) else { raise!(RuntimeError, "invalid hex escape") };
                output.push(byte as u8);
                has_bytes |= byte >= 0x80;
                &after[2..]
            }
            [b'\\', letter, after @ ..] => {
                match ESCAPES.iter().chain(&[(b'#', b'#')]).find(|(_, known)| known == letter) {
                    Some(&(byte, _)) => output.push(byte),
                    None => output.extend([b'\\', *letter]),
                }
                after
            }
            [byte, after @ ..] => {
                output.push(*byte);
                after
            }
        };
    };
    if has_unicode && has_bytes {
        raise!(RuntimeError, "hex escape and Unicode escape are mixed");
    } else if suffix.is_empty() {
        return Ok(Str::from_vec(output, if has_unicode { Encoding::UTF_8 } else { this.encoding() }));
    }
    let call = suffix.strip_prefix(b".dup").unwrap_or(suffix).strip_prefix(b".force_encoding(\"");
    let Some(name) = call.and_then(|call| call.strip_suffix(b"\")")) else { raise!(RuntimeError, "{MALFORMED}") };
    if has_unicode {
        raise!(RuntimeError, "dumped string contained Unicode escape but used force_encoding");
    }
    let Some(encoding) = Encoding::find(name) else { raise!(RuntimeError, "dumped string has unknown encoding name") };
    Ok(Str::from_vec(output, encoding))
}
