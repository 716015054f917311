//! Source in Shift_JIS, GBK, Big5 or CP949, where the second byte of a character can be one such as `\` or `|`.
//!
//! The lexer finds its tokens in a copy that has those bytes masked, and takes their text from the original.

use std::borrow::Cow;

/// A byte that can only be part of a name or of text.
const MASK: u8 = 0x80;

/// The test for a character's first byte, if `encoding` is the name of one of these.
fn lead_test(encoding: &str) -> Option<fn(u8) -> bool> {
    let encoding = encoding.to_ascii_lowercase();
    let names_any = |names: &[&str]| names.iter().any(|name| encoding.contains(name));
    if names_any(&["shift_jis", "sjis", "31j", "cp932", "pck", "macjapan"]) {
        Some(|byte| matches!(byte, 0x81..=0x9f | 0xe0..=0xfc))
    } else if names_any(&["gbk", "gb18030", "big5", "cp936", "cp949", "cp950", "cp951"]) {
        Some(|byte| matches!(byte, 0x81..=0xfe))
    } else {
        None
    }
}

/// The text in which to look for tokens. It has the length of `source`.
pub fn masked<'s>(source: &'s [u8], encoding: &str) -> Cow<'s, [u8]> {
    let Some(is_lead) = lead_test(encoding) else { return source.into() };
    let mut follows_lead = false;
    let mask = |&byte: &u8| {
        let is_trail = follows_lead;
        follows_lead = !is_trail && is_lead(byte);
        if is_trail && matches!(byte, b'0'..=b'9' | b'@'..=b'~') { MASK } else { byte }
    };
    source.iter().map(mask).collect()
}
