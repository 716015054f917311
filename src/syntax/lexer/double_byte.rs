//! Source in Shift_JIS, GBK, Big5 or CP949, where the second byte of a character can be one such as `\` or `|`.
//!
//! The lexer finds its tokens in a copy that has those bytes masked, and takes their text from the original.

use std::borrow::Cow;

use memchr::memmem;

/// A byte that can only be part of a name or of text.
const MASK: u8 = 0x80;

/// The test for a character's first byte, if the source's encoding comment names one of these encodings.
fn lead_test(source: &[u8]) -> Option<fn(u8) -> bool> {
    let line = source.split(|&byte| byte == b'\n').nth(usize::from(source.starts_with(b"#!")))?.trim_ascii_start();
    let comment = line.strip_prefix(b"#")?.to_ascii_lowercase();
    let setting = &comment[memmem::find(&comment, b"coding")?..];
    let names_any = |names: &[&str]| names.iter().any(|name| memmem::find(setting, name.as_bytes()).is_some());
    if names_any(&["shift_jis", "sjis", "31j", "cp932", "pck", "macjapan"]) {
        Some(|byte| matches!(byte, 0x81..=0x9f | 0xe0..=0xfc))
    } else if names_any(&["gbk", "gb18030", "big5", "cp936", "cp949", "cp950", "cp951"]) {
        Some(|byte| matches!(byte, 0x81..=0xfe))
    } else {
        None
    }
}

/// The text in which to look for tokens. It has the length of `source`.
pub fn masked(source: &[u8]) -> Cow<'_, [u8]> {
    let Some(is_lead) = lead_test(source) else { return source.into() };
    let mut follows_lead = false;
    let mask = |&byte: &u8| {
        let is_trail = follows_lead;
        follows_lead = !is_trail && is_lead(byte);
        if is_trail && matches!(byte, b'0'..=b'9' | b'@'..=b'~') { MASK } else { byte }
    };
    source.iter().map(mask).collect()
}
