//! ISO-2022-JP and Microsoft's forms of it, in which escape sequences switch between sets of seven-bit characters.

use crate::object::{Decoded, Encoding};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Shift {
    #[default]
    Ascii,
    Kanji,
    /// Half-width katakana, which only Microsoft's forms have.
    Kana,
}

/// The stateless encoding that has the same characters.
pub fn base(encoding: Encoding) -> Option<Encoding> {
    match encoding {
        Encoding::ISO_2022_JP => Some(Encoding::EUC_JP),
        Encoding::CP50220 | Encoding::CP50221 => Some(Encoding::CP51932),
        _ => None,
    }
}

/// Whether the character with these bytes in the [`base`] can be written.
pub fn can_write(encoding: Encoding, bytes: &[u8]) -> bool {
    !matches!(bytes, [0x8f, ..]) && (encoding == Encoding::CP50221 || !matches!(bytes, [0x8e, ..]))
}

impl Shift {
    /// Passes over the escape sequence that `input` starts with, if it does, and gives its length.
    pub fn follow(&mut self, encoding: Encoding, input: &[u8]) -> Option<usize> {
        let has_kana = encoding != Encoding::ISO_2022_JP;
        *self = match input {
            [0x1b, b'(', b'B' | b'J', ..] => Shift::Ascii,
            [0x1b, b'$', b'@' | b'B', ..] => Shift::Kanji,
            [0x1b, b'(', b'I', ..] | [0x0e, ..] if has_kana => Shift::Kana,
            [0x0f, ..] if has_kana => Shift::Ascii,
            _ => return None,
        };
        Some(if input[0] == 0x1b { 3 } else { 1 })
    }

    /// Reads one character, as its code in the [`base`].
    pub fn decode(self, encoding: Encoding, input: &[u8]) -> Decoded {
        let kana = |byte: u8| Decoded::Char(0x8e80 | u32::from(byte), 1);
        match (self, input) {
            (_, [] | [0x1b] | [0x1b, b'(' | b'$']) | (Shift::Kanji, [0x21..=0x7e]) => Decoded::Incomplete,
            (_, [0x1b, b'(' | b'$', ..]) => Decoded::Invalid(2),
            (_, &[byte @ 0xa1..=0xdf, ..]) if encoding != Encoding::ISO_2022_JP => kana(byte),
            (_, [0x0e | 0x0f | 0x1b | 0x80..=0xff, ..]) => Decoded::Invalid(1),
            (Shift::Ascii, &[byte, ..]) => Decoded::Char(byte.into(), 1),
            (Shift::Kana, &[byte @ 0x21..0x60, ..]) => kana(byte),
            (Shift::Kanji, &[row @ 0x21..=0x7e, cell @ 0x21..=0x7e, ..]) => {
                Decoded::Char(0x8080 | u32::from(u16::from_be_bytes([row, cell])), 2)
            }
            _ => Decoded::Invalid(1),
        }
    }

    /// Writes a character of the [`base`], or ASCII text.
    pub fn write(&mut self, bytes: &[u8], output: &mut Vec<u8>) {
        let (shift, escape, bytes) = match bytes {
            [0x8e, rest @ ..] => (Shift::Kana, b"\x1b(I", rest),
            [0x80..=0xff, ..] => (Shift::Kanji, b"\x1b$B", bytes),
            _ => (Shift::Ascii, b"\x1b(B", bytes),
        };
        if std::mem::replace(self, shift) != shift {
            output.extend_from_slice(escape);
        }
        output.extend(bytes.iter().map(|byte| byte & 0x7f));
    }
}
