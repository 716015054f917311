//! Which Unicode character each character of an encoding is. Unicode is the pivot of every conversion.

use ferroni::encodings::ONIG_ENCODING_UTF8;
use ferroni::regenc::Encoding as _;
use smallvec::SmallVec;

use super::table::Table;
use crate::object::Encoding;

/// The characters of an encoding.
#[derive(Clone, Copy)]
pub enum Charset {
    Ascii,
    /// The codes are Unicode's, as far as the encoding has any.
    Unicode(Encoding),
    /// A telephone company's UTF-8, which has emoji in the private area. There is no table for those.
    WithoutEmoji,
    Table(&'static Table),
}

impl Charset {
    /// The charset of `encoding`, unless there is no table for it.
    pub fn of(encoding: Encoding) -> Option<Charset> {
        match encoding {
            Encoding::BINARY | Encoding::US_ASCII => Some(Charset::Ascii),
            _ if Encoding::TELEPHONE_UTF_8.contains(&encoding) => Some(Charset::WithoutEmoji),
            _ if encoding.is_unicode() || encoding == Encoding::ISO_8859_1 => Some(Charset::Unicode(encoding)),
            _ if encoding.is_dummy() => None,
            _ => Table::of(encoding).map(Charset::Table),
        }
    }

    /// The character that has this code.
    #[inline]
    pub fn to_unicode(self, code: u32) -> Option<char> {
        match self {
            Charset::Unicode(_) => char::from_u32(code),
            Charset::Ascii => char::from_u32(code).filter(char::is_ascii),
            Charset::WithoutEmoji => char::from_u32(code).filter(|_| !matches!(code, 0xe000..0xf900)),
            Charset::Table(table) => table.read(code),
        }
    }

    /// The bytes of `char`, if the encoding has it.
    #[inline]
    pub fn bytes_of(self, char: char) -> Option<SmallVec<[u8; 4]>> {
        match self {
            Charset::Unicode(encoding) => encoding.encode(char.into()),
            Charset::Ascii => Encoding::US_ASCII.encode(char.into()),
            Charset::WithoutEmoji => Encoding::UTF_8.encode(char.into()).filter(|_| char.len_utf16() == 1),
            Charset::Table(table) => table.write(char),
        }
    }
}

/// The classes of characters that strings ask about, by their numbers in the regexp engine's Unicode tables.
#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Alphabetic = 1,
    Digit = 4,
    Printable = 7,
}

impl Class {
    /// Whether the character with `code` in `encoding` belongs to the class.
    pub fn has(self, code: u32, encoding: Encoding) -> bool {
        if code < 0x80 || encoding.is_unicode() {
            let is_separator = matches!(code, 0x85 | 0x2028 | 0x2029);
            return !is_separator && ONIG_ENCODING_UTF8.is_code_ctype(code, self as u32);
        }
        if code > 0xff {
            return self == Class::Printable;
        }
        let char = Charset::of(encoding).and_then(|charset| charset.to_unicode(code));
        char.is_some_and(|char| self.has(char.into(), Encoding::UTF_8))
    }
}
