//! `cgi/escape`: escaping for HTML and for URLs.
//!
//! `class CGI`
//!
//! Has the functions of CGI::Escape as class methods.
//!
//! `module CGI::Escape`
//!
//! The functions of CGI, for including in other classes.

use crate::builtins::encoding;
use crate::runtime::prelude::*;

const ENTITIES: [(u8, &str); 6] =
    [(b'&', "&amp;"), (b'<', "&lt;"), (b'>', "&gt;"), (b'"', "&quot;"), (b'\'', "&#39;"), (b'\'', "&apos;")];

/// Copies `text`, but wherever `replace` writes something for the start of the rest, skips the bytes that it counts.
fn rewrite(text: &Str, mut replace: impl FnMut(&[u8], &mut Vec<u8>) -> Option<usize>) -> Str {
    let bytes = text.bytes();
    let (mut rest, mut output) = (&bytes[..], Vec::with_capacity(bytes.len()));
    while let Some(&byte) = rest.first() {
        let length = replace(rest, &mut output).unwrap_or_else(|| {
            output.push(byte);
            1
        });
        rest = &rest[length..];
    }
    Str::from_vec(output, text.encoding())
}

/// Applies a change that is meant for ASCII bytes to text in any encoding.
fn as_ascii(text: &Str, change: impl FnOnce(&Str) -> Str) -> Result {
    if text.encoding().is_ascii_compatible() {
        return Ok(change(text).into());
    }
    let encode = |text: Value, encoding: Encoding| text.send(sym!("encode"), &[encoding.name().into()]);
    encode(change(&encode(text.into(), Encoding::UTF_8)?.to_str()?).into(), text.encoding())
}

fn number(digits: &[u8], radix: u32) -> Option<u32> {
    let add = |number: u32, &digit| number.checked_mul(radix)?.checked_add(char::from(digit).to_digit(radix)?);
    digits.iter().try_fold(0, add).filter(|_| !digits.is_empty())
}

fn percent_encode(text: &Str, space: &[u8]) -> Str {
    let digit = |value: u8| b"0123456789ABCDEF"[usize::from(value)];
    rewrite(text, |rest, output| {
        match rest[0] {
            byte if byte.is_ascii_alphanumeric() || b"_.-~".contains(&byte) => return None,
            b' ' => output.extend(space),
            byte => output.extend([b'%', digit(byte >> 4), digit(byte & 15)]),
        }
        Some(1)
    })
}

/// The result keeps the encoding of `text` if it is not valid in the one asked for.
fn percent_decode(text: &Str, plus: u8, wanted: Option<&Value>) -> Result<Str> {
    let decoded = rewrite(text, |rest, output| {
        let (byte, length) = match rest[0] {
            b'+' => (plus, 1),
            b'%' => (number(rest.get(1..3)?, 16)? as u8, 3),
            _ => return None,
        };
        output.push(byte);
        Some(length)
    });
    let wanted = wanted.map_or(Ok(None), encoding::find)?.unwrap_or(Encoding::UTF_8);
    if wanted.is_valid(&decoded.bytes()) {
        decoded.set_encoding(wanted);
    }
    Ok(decoded)
}

/// Applies `method` to each tag of the named elements. `pattern` has `NAMES` in their place.
fn change_tags(this: &Value, text: Value, names: &[Value], pattern: &str, method: Sym) -> Result {
    let names = Value::from(Array::from(names)).send(sym!("join"), &["|".into()])?.to_str()?;
    if names.is_empty() {
        return Ok(text);
    }
    let pattern = Builtin::Regexp.value().send(sym!("new"), &[pattern.replace("NAMES", &names.to_text()).into()])?;
    text.send_with_callback(sym!("gsub"), &[pattern], (), this.clone(), move |this, (), tag| {
        this.send(method, tag.values)
    })
}

/// `CGI::Escape#escape(text) -> String`
///
/// Encodes text for a form or a query, with `+` for a space.
///
/// ```ruby
/// CGI.escape("a b&c")  # => "a+b%26c"
/// ```
pub fn escape(text: Str) -> Str {
    percent_encode(&text, b"+")
}

/// `CGI::Escape#unescape(text, encoding = "UTF-8") -> String`
///
/// Decodes what `escape` gives.
///
/// ```ruby
/// CGI.unescape("a+b%26c")  # => "a b&c"
/// ```
pub fn unescape(text: Str, encoding: Option<&Value>) -> Result<Str> {
    percent_decode(&text, b' ', encoding)
}

/// `CGI::Escape#escapeURIComponent(text) -> String`
/// `CGI::Escape#escape_uri_component(text) -> String`
///
/// Encodes text for any part of a URL.
///
/// ```ruby
/// CGI.escapeURIComponent("a b")  # => "a%20b"
/// ```
pub fn escape_uri_component(text: Str) -> Str {
    percent_encode(&text, b"%20")
}

/// `CGI::Escape#unescapeURIComponent(text, encoding = "UTF-8") -> String`
/// `CGI::Escape#unescape_uri_component(text, encoding = "UTF-8") -> String`
///
/// Decodes what `escapeURIComponent` gives.
///
/// ```ruby
/// CGI.unescapeURIComponent("a%20b+")  # => "a b+"
/// ```
pub fn unescape_uri_component(text: Str, encoding: Option<&Value>) -> Result<Str> {
    percent_decode(&text, b'+', encoding)
}

/// `CGI::Escape#escapeHTML(text) -> String`
/// `CGI::Escape#escape_html(text) -> String`
/// `CGI::Escape#h(text) -> String`
///
/// Replaces the characters that mean something in HTML.
///
/// ```ruby
/// CGI.escapeHTML("a < b")  # => "a &lt; b"
/// ```
pub fn escape_html(text: Str) -> Result {
    as_ascii(&text, |text| {
        rewrite(text, |rest, output| {
            output.extend(ENTITIES.iter().find(|(byte, _)| *byte == rest[0])?.1.bytes());
            Some(1)
        })
    })
}

/// `CGI::Escape#unescapeHTML(text) -> String`
/// `CGI::Escape#unescape_html(text) -> String`
///
/// Replaces numeric references, and those that `escapeHTML` makes, with their characters.
///
/// ```ruby
/// CGI.unescapeHTML("&lt;&#65;")  # => "<A"
/// ```
pub fn unescape_html(text: Str) -> Result {
    as_ascii(&text, |text| {
        rewrite(text, |rest, output| {
            let name = rest.strip_prefix(b"&")?;
            let length = name.iter().skip(1).position(|byte| !byte.is_ascii_alphanumeric())? + 3;
            let code = match &rest[..length] {
                [_, b'#', b'x' | b'X', digits @ .., b';'] => number(digits, 16)?,
                [_, b'#', digits @ .., b';'] => number(digits, 10)?,
                reference => ENTITIES.iter().find(|(_, entity)| entity.as_bytes() == reference)?.0.into(),
            };
            output.extend(text.encoding().encode(code)?);
            Some(length)
        })
    })
}

/// `CGI::Escape#escapeElement(text, *names) -> String`
/// `CGI::Escape#escape_element(text, *names) -> String`
///
/// Escapes only the tags of the elements named.
///
/// ```ruby
/// CGI.escapeElement("<a><b>", "b")  # => "<a>&lt;b&gt;"
/// ```
pub fn escape_element(this: &Value, text: Value, names: &[Value]) -> Result {
    change_tags(this, text, names, r"(?i)</?(?:NAMES)\b[^<>]*+>?", sym!("escapeHTML"))
}

/// `CGI::Escape#unescapeElement(text, *names) -> String`
/// `CGI::Escape#unescape_element(text, *names) -> String`
///
/// Undoes `escapeElement`.
///
/// ```ruby
/// CGI.unescapeElement("&lt;b&gt;", "b")  # => "<b>"
/// ```
pub fn unescape_element(this: &Value, text: Value, names: &[Value]) -> Result {
    change_tags(this, text, names, r"(?im)&lt;/?(?:NAMES)\b.*?&gt;", sym!("unescapeHTML"))
}
