//! The comments at the top of a file that say how to read it.

use crate::runtime::prelude::*;
use crate::runtime::source::Source;

thread_local! {
    /// Whether string literals are frozen in source that does not say.
    pub static FREEZES_LITERALS: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Sets the source's encoding if it declares one, and says whether its string literals are frozen, if anything decides
/// that. Otherwise they are chilled.
pub fn apply(source: &mut Source) -> Result<Option<bool>> {
    if !source.encoding.is_ascii_compatible() {
        raise!(ArgumentError, "ASCII incompatible encoding");
    } else if source.text.starts_with(b"\xEF\xBB\xBF") {
        source.encoding = Encoding::UTF_8;
    }
    if let Some(name) = declared_encoding(&source.text) {
        let shown = String::from_utf8_lossy(name);
        source.encoding = match Encoding::find(name) {
            Some(encoding) if encoding.is_ascii_compatible() => encoding,
            Some(_) => raise!(ArgumentError, "{shown} is not ASCII compatible"),
            None => raise!(ArgumentError, "unknown or invalid encoding in the magic comment: {shown}"),
        };
    }
    let header = lines(&source.text).take_while(|line| line.is_empty() || line.starts_with(b"#"));
    // Outside Emacs's `-*-` marks, the setting must be the whole comment.
    let is_setting = |line: &&[u8]| {
        let words = line.split(|byte| b"# \t:".contains(byte)).filter(|word| !word.is_empty());
        words.count() == 2 || memchr::memmem::find(line, b"-*-").is_some()
    };
    let frozen = header.filter(is_setting).filter_map(|line| setting(line, b"frozen_string_literal")).last();
    let usual = if source.is_embedded { Some(false) } else { FREEZES_LITERALS.get().then_some(true) };
    Ok(frozen.map(|value| value.eq_ignore_ascii_case(b"true")).or(usual))
}

/// The name in an encoding comment, which must be on the first line, or on the second after a `#!` line.
pub fn declared_encoding(text: &[u8]) -> Option<&[u8]> {
    let line = lines(text).nth(usize::from(text.starts_with(b"#!"))).filter(|line| line.starts_with(b"#"))?;
    let name = setting(line, b"coding")?;
    Some([&b"-unix"[..], b"-dos", b"-mac"].iter().find_map(|ending| name.strip_suffix(*ending)).unwrap_or(name))
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(text).split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii)
}

/// The word after `key:` or `key=` in a comment. Case does not matter, and a hyphen is as good as an underscore.
fn setting<'a>(line: &'a [u8], key: &[u8]) -> Option<&'a [u8]> {
    let same = |(&byte, &wanted): (&u8, &u8)| byte.to_ascii_lowercase() == wanted || (byte, wanted) == (b'-', b'_');
    let start = line.windows(key.len()).position(|window| window.iter().zip(key).all(same))?;
    let [b':' | b'=', rest @ ..] = line[start + key.len()..].trim_ascii_start() else { return None };
    let rest = rest.trim_ascii_start();
    let length = rest.iter().take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_')).count();
    (length > 0).then(|| &rest[..length])
}
