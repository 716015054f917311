//! The encodings that a string can be tagged with, and how each divides bytes into characters.

use std::cell::Cell;
use std::ops::RangeInclusive;

use smallvec::SmallVec;

use super::encoding_table::{ENCODINGS, Scheme};
use crate::symbol::{US_ASCII_INDEX, UTF_8_INDEX};

/// An index into the table of encodings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(pub u8);

/// What some bytes start with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decoded {
    /// A character's code in its own encoding, and its width in bytes.
    Char(u32, usize),
    /// This many bytes, which the next one cannot continue.
    Invalid(usize),
    /// The start of a character that is cut off by the end.
    Incomplete,
}

/// One step through a string: a character, or the least number of bytes that are not one.
#[derive(Clone, Copy)]
pub struct Char<'a> {
    pub start: usize,
    pub bytes: &'a [u8],
    pub code: Option<u32>,
}

impl Char<'_> {
    #[inline]
    pub fn end(&self) -> usize {
        self.start + self.bytes.len()
    }

    /// The character, if it is one of ASCII's.
    #[inline]
    pub fn ascii(&self) -> Option<u8> {
        self.code.filter(|&code| code < 0x80).map(|code| code as u8)
    }
}

impl Encoding {
    pub const BINARY: Encoding = Encoding(0);
    pub const UTF_8: Encoding = Encoding(UTF_8_INDEX);
    pub const US_ASCII: Encoding = Encoding(US_ASCII_INDEX);
    pub const UTF_16BE: Encoding = Encoding(3);
    pub const UTF_16LE: Encoding = Encoding(4);
    pub const UTF_32BE: Encoding = Encoding(5);
    pub const UTF_32LE: Encoding = Encoding(6);
    pub const UTF_16: Encoding = Encoding(7);
    pub const UTF_32: Encoding = Encoding(8);
    pub const UTF8_MAC: Encoding = Encoding(9);
    pub const EUC_JP: Encoding = Encoding(10);
    pub const WINDOWS_31J: Encoding = Encoding(11);
    pub const GBK: Encoding = Encoding(21);
    pub const ISO_8859_1: Encoding = Encoding(22);
    pub const CP51932: Encoding = Encoding(81);
    pub const ISO_2022_JP: Encoding = Encoding(85);
    pub const CP50220: Encoding = Encoding(87);
    pub const CP50221: Encoding = Encoding(88);
    pub const TELEPHONE_UTF_8: [Encoding; 3] = [Encoding(95), Encoding(97), Encoding(101)];
    pub const COUNT: usize = ENCODINGS.len();

    pub fn all() -> impl Iterator<Item = Encoding> {
        (0..ENCODINGS.len() as u8).map(Encoding)
    }

    /// The encoding with this name or alias, in any case.
    pub fn find(name: &[u8]) -> Option<Encoding> {
        thread_local! {
            /// The last names that were found, since a program asks for the same few again and again.
            static RECENT: Cell<[(&'static str, Encoding); 4]> = const { Cell::new([("UTF-8", Encoding::UTF_8); _]) };
        }
        let is_wanted = |(known, _): &(&str, Encoding)| known.as_bytes().eq_ignore_ascii_case(name);
        let found = RECENT.get().into_iter().find(is_wanted).or_else(|| {
            let mut all = Encoding::all().flat_map(|encoding| encoding.names().map(move |known| (known, encoding)));
            let [first, second, third, _] = RECENT.get();
            all.find(is_wanted).inspect(|&found| RECENT.set([found, first, second, third]))
        });
        found.map(|(_, encoding)| encoding)
    }

    /// The name, and then the aliases.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        ENCODINGS[self.0 as usize].0.split(' ')
    }

    pub fn name(self) -> &'static str {
        self.names().next().unwrap_or_default()
    }

    /// The name that messages use.
    pub fn display_name(self) -> &'static str {
        if self == Encoding::BINARY { "BINARY (ASCII-8BIT)" } else { self.name() }
    }

    #[inline]
    pub fn scheme(self) -> Scheme {
        ENCODINGS[self.0 as usize].1
    }

    pub fn is_dummy(self) -> bool {
        self.scheme() == Scheme::Dummy
    }

    /// Whether ASCII text has its usual bytes.
    #[inline]
    pub fn is_ascii_compatible(self) -> bool {
        self.0 <= US_ASCII_INDEX || (self.min_width() == 1 && !self.is_dummy())
    }

    /// Whether the codes of the characters are Unicode's.
    pub fn is_unicode(self) -> bool {
        matches!(self.scheme(), Scheme::Utf8 | Scheme::Cesu8) || self.min_width() > 1
    }

    #[inline]
    pub fn is_single_byte(self) -> bool {
        matches!(self.scheme(), Scheme::Byte | Scheme::Ascii | Scheme::Dummy)
    }

    /// The number of bytes in the narrowest character.
    #[inline]
    pub fn min_width(self) -> usize {
        match self.scheme() {
            Scheme::Utf16Be | Scheme::Utf16Le => 2,
            Scheme::Utf32Be | Scheme::Utf32Le => 4,
            _ => 1,
        }
    }

    /// Whether `bytes`, which are not all ASCII, are a sequence of whole characters.
    pub fn is_valid(self, bytes: &[u8]) -> bool {
        match self.scheme() {
            Scheme::Byte | Scheme::Dummy => true,
            Scheme::Utf8 => simdutf8::basic::from_utf8(bytes).is_ok(),
            _ => self.chars(bytes).all(|char| char.code.is_some()),
        }
    }

    /// How many bytes come before the first that is not part of a whole character.
    pub fn valid_length(self, bytes: &[u8]) -> usize {
        match self.scheme() {
            Scheme::Utf8 => str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len),
            _ => self.chars(bytes).find(|char| char.code.is_none()).map_or(bytes.len(), |char| char.start),
        }
    }

    /// Reads the first character of `bytes`.
    #[inline]
    pub fn decode(self, bytes: &[u8]) -> Decoded {
        match bytes.first() {
            None => Decoded::Incomplete,
            Some(&byte) if byte < 0x80 && self.is_ascii_compatible() => Decoded::Char(byte.into(), 1),
            Some(&lead) => self.decode_after(lead, bytes),
        }
    }

    fn decode_after(self, lead: u8, bytes: &[u8]) -> Decoded {
        const TAIL: RangeInclusive<u8> = 0x80..=0xbf;
        const HIGH: RangeInclusive<u8> = 0xa1..=0xfe;
        let scheme = self.scheme();
        let second_is = |range: RangeInclusive<u8>| bytes.get(1).is_some_and(|second| range.contains(second));
        let trail: &[RangeInclusive<u8>] = match (scheme, lead) {
            (Scheme::Utf16Be | Scheme::Utf16Le, _) => return decode_utf16(bytes, scheme == Scheme::Utf16Be),
            (Scheme::Utf32Be | Scheme::Utf32Le, _) => return decode_utf32(bytes, scheme == Scheme::Utf32Be),
            (Scheme::Cesu8, _) => return decode_cesu8(bytes),
            (Scheme::Byte | Scheme::Dummy, _) | (_, ..=0x7f) => &[],
            (Scheme::ShiftJis, 0xa1..=0xdf) | (Scheme::Gbk | Scheme::Cp949, 0x80) => &[],
            (Scheme::Utf8, 0xc2..=0xdf) => &[TAIL],
            (Scheme::Utf8, 0xe0) => &[0xa0..=0xbf, TAIL],
            (Scheme::Utf8, 0xed) => &[0x80..=0x9f, TAIL],
            (Scheme::Utf8, 0xe1..=0xef) => &[TAIL, TAIL],
            (Scheme::Utf8, 0xf0) => &[0x90..=0xbf, TAIL, TAIL],
            (Scheme::Utf8, 0xf1..=0xf3) => &[TAIL, TAIL, TAIL],
            (Scheme::Utf8, 0xf4) => &[0x80..=0x8f, TAIL, TAIL],
            (Scheme::EucJp, 0x8f) => &[HIGH, HIGH],
            (Scheme::EucJp, 0x8e) | (Scheme::EucJp | Scheme::Euc | Scheme::EucTw, 0xa1..=0xfe) => &[HIGH],
            (Scheme::EucTw, 0x8e) => &[0xa1..=0xb0, HIGH, HIGH],
            (Scheme::Mule, 0x81..=0x8f) => &[0xa0..=0xff],
            (Scheme::Mule, 0x90..=0x9b) => &[0xa0..=0xff, 0xa0..=0xff],
            (Scheme::Mule, 0x9c | 0x9d) => &[0xf0..=0xfe, 0xa0..=0xff, 0xa0..=0xff],
            (Scheme::Big5, 0xa1..=0xfe) => &[if second_is(0x40..=0x7e) { 0x40..=0x7e } else { HIGH }],
            (Scheme::Cp949, _) if second_is(0x5b..=0x60) || second_is(0x7b..=0x80) => return Decoded::Invalid(1),
            (Scheme::Cp949, 0x81..=0xfe) => &[0x41..=0xfe],
            (Scheme::ShiftJis | Scheme::Gbk | Scheme::Gb18030, _) if second_is(0x7f..=0x7f) => {
                return Decoded::Invalid(1);
            }
            (Scheme::ShiftJis, 0x81..=0x9f | 0xe0..=0xfc) => &[0x40..=0xfc],
            (Scheme::Gb18030, 0x81..=0xfe) if second_is(0x30..=0x39) => &[0x30..=0x39, 0x81..=0xfe, 0x30..=0x39],
            (Scheme::Gbk | Scheme::Gb18030, 0x81..=0xfe) => &[0x40..=0xfe],
            _ => return Decoded::Invalid(1),
        };
        let is_packed = scheme == Scheme::Utf8 && !trail.is_empty();
        let mut code = u32::from(if is_packed { lead & 0x3f >> trail.len() } else { lead });
        for (index, allowed) in trail.iter().enumerate() {
            code = match bytes.get(index + 1) {
                None => return Decoded::Incomplete,
                Some(byte) if !allowed.contains(byte) => return Decoded::Invalid(index + 1),
                Some(&byte) if is_packed => code << 6 | u32::from(byte & 0x3f),
                Some(&byte) => code << 8 | u32::from(byte),
            };
        }
        Decoded::Char(code, trail.len() + 1)
    }

    /// The character at `start`, which must be inside `bytes`.
    #[inline]
    pub fn char_at(self, bytes: &[u8], start: usize) -> Char<'_> {
        let rest = &bytes[start..];
        match self.decode(rest) {
            Decoded::Char(code, width) => Char { start, bytes: &rest[..width], code: Some(code) },
            _ => Char { start, bytes: &rest[..self.min_width().min(rest.len())], code: None },
        }
    }

    #[inline]
    pub fn chars(self, bytes: &[u8]) -> impl Iterator<Item = Char<'_>> {
        let mut start = 0;
        std::iter::from_fn(move || {
            let char = (start < bytes.len()).then(|| self.char_at(bytes, start))?;
            start = char.end();
            Some(char)
        })
    }

    /// Where the character that holds the byte at `offset` starts. The end of `bytes` is its own start.
    #[inline]
    pub fn char_start(self, bytes: &[u8], offset: usize) -> usize {
        match bytes.get(offset) {
            Some(byte) if self == Encoding::UTF_8 && byte & 0xc0 != 0x80 => offset,
            Some(_) if !self.is_single_byte() => self.search_char_start(bytes, offset),
            _ => offset,
        }
    }

    fn search_char_start(self, bytes: &[u8], offset: usize) -> usize {
        let covers = |&start: &usize| self.char_at(bytes, start).end() > offset;
        let width = self.min_width();
        if self.is_unicode() {
            // These encodings resynchronise, so only the last few bytes matter.
            return (offset.saturating_sub(if self.scheme() == Scheme::Cesu8 { 5 } else { 3 })..=offset)
                .filter(|start| start % width == 0)
                .find(covers)
                .unwrap_or(offset);
        }
        // No byte below `0` is part of a wider character.
        let from = bytes[..offset].iter().rposition(|&byte| byte < b'0').map_or(0, |index| index + 1);
        self.chars(&bytes[from..]).find(|char| from + char.end() > offset).map_or(offset, |char| from + char.start)
    }

    /// The character that ends at `end`, unless that is the start.
    pub fn char_before(self, bytes: &[u8], end: usize) -> Option<Char<'_>> {
        Some(self.char_at(&bytes[..end], self.char_start(&bytes[..end], end.checked_sub(1)?)))
    }

    /// The bytes of the character with this code, if there is one.
    pub fn encode(self, code: u32) -> Option<SmallVec<[u8; 4]>> {
        let char = char::from_u32(code);
        let utf16 = |order: fn(u16) -> [u8; 2]| {
            Some(char?.encode_utf16(&mut [0; 2]).iter().flat_map(|&unit| order(unit)).collect())
        };
        match self.scheme() {
            Scheme::Utf8 => Some(SmallVec::from_slice(char?.encode_utf8(&mut [0; 4]).as_bytes())),
            Scheme::Cesu8 if code > 0xffff => {
                let triple = |&unit: &u16| [0xed, 0x80 | (unit >> 6 & 0x3f) as u8, 0x80 | (unit & 0x3f) as u8];
                Some(char?.encode_utf16(&mut [0; 2]).iter().flat_map(triple).collect())
            }
            Scheme::Cesu8 => Encoding::UTF_8.encode(code),
            Scheme::Utf16Be => utf16(u16::to_be_bytes),
            Scheme::Utf16Le => utf16(u16::to_le_bytes),
            Scheme::Utf32Be => char.map(|_| code.to_be_bytes().into()),
            Scheme::Utf32Le => char.map(|_| code.to_le_bytes().into()),
            _ => {
                let bytes = &code.to_be_bytes()[(code.leading_zeros() as usize / 8).min(3)..];
                (self.decode(bytes) == Decoded::Char(code, bytes.len())).then(|| SmallVec::from_slice(bytes))
            }
        }
    }

    /// The bytes that ASCII `text` has in this encoding.
    pub fn encode_ascii(self, text: &[u8]) -> SmallVec<[u8; 16]> {
        if self.min_width() == 1 {
            return SmallVec::from_slice(text);
        }
        text.iter().filter_map(|&byte| self.encode(byte.into())).flatten().collect()
    }
}

fn decode_utf16(bytes: &[u8], is_big_endian: bool) -> Decoded {
    let unit = |index: usize| {
        let pair = *bytes.get(index..)?.first_chunk()?;
        Some(u32::from(if is_big_endian { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) }))
    };
    match (unit(0), unit(2)) {
        (None, _) | (Some(0xd800..0xdc00), None) => Decoded::Incomplete,
        (Some(high @ 0xd800..0xdc00), Some(low @ 0xdc00..0xe000)) => {
            Decoded::Char(0x10000 + ((high & 0x3ff) << 10 | low & 0x3ff), 4)
        }
        (Some(0xd800..0xe000), _) => Decoded::Invalid(2),
        (Some(code), _) => Decoded::Char(code, 2),
    }
}

fn decode_cesu8(bytes: &[u8]) -> Decoded {
    const PAIR: [RangeInclusive<u8>; 6] =
        [0xed..=0xed, 0xa0..=0xaf, 0x80..=0xbf, 0xed..=0xed, 0xb0..=0xbf, 0x80..=0xbf];
    match PAIR.iter().zip(bytes).take_while(|(allowed, byte)| allowed.contains(byte)).count() {
        0 if bytes[0] >= 0xf0 => Decoded::Invalid(1),
        0 | 1 => Encoding::UTF_8.decode(bytes),
        6 => {
            let half = |start: usize| u32::from(bytes[start] & 0xf) << 6 | u32::from(bytes[start + 1] & 0x3f);
            Decoded::Char(0x10000 + (half(1) << 10 | half(4)), 6)
        }
        matched if matched == bytes.len() => Decoded::Incomplete,
        matched => Decoded::Invalid(matched),
    }
}

fn decode_utf32(bytes: &[u8], is_big_endian: bool) -> Decoded {
    let Some(&unit) = bytes.first_chunk() else { return Decoded::Incomplete };
    let code = if is_big_endian { u32::from_be_bytes(unit) } else { u32::from_le_bytes(unit) };
    char::from_u32(code).map_or(Decoded::Invalid(4), |_| Decoded::Char(code, 4))
}
