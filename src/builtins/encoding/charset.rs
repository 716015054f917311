//! Which Unicode character each character of an encoding is. Unicode is the pivot of every conversion.

use ferroni::encodings::ONIG_ENCODING_UTF8;
use ferroni::regenc::Encoding as _;
use smallvec::SmallVec;

use crate::object::{Encoding, Scheme};

const IBM437_HIGH_HALF: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

/// The characters of an encoding.
#[derive(Clone, Copy)]
pub struct Charset {
    encoding: Encoding,
    repertoire: Repertoire,
}

#[derive(Clone, Copy)]
enum Repertoire {
    Ascii,
    Unicode,
    Latin1,
    Ibm437,
    /// The web's tables merge ISO and Windows code pages, which differ in whether 0x80 to 0x9F are control codes.
    Table {
        table: &'static encoding_rs::Encoding,
        has_controls: bool,
    },
}

impl Charset {
    /// The charset of `encoding`, unless there is no table for it.
    pub fn of(encoding: Encoding) -> Option<Charset> {
        let repertoire = match encoding {
            Encoding::BINARY | Encoding::US_ASCII => Repertoire::Ascii,
            Encoding::ISO_8859_1 => Repertoire::Latin1,
            Encoding::IBM437 => Repertoire::Ibm437,
            _ if encoding.is_unicode() => Repertoire::Unicode,
            _ if encoding.is_dummy() => return None,
            _ => {
                let label = match encoding.name() {
                    "macRoman" => "macintosh",
                    "macCyrillic" | "macUkraine" => "x-mac-cyrillic",
                    "CP949" => "euc-kr",
                    "CP950" => "big5",
                    "CP51932" | "eucJP-ms" => "euc-jp",
                    name => name,
                };
                let table = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())?;
                Repertoire::Table { table, has_controls: label.starts_with("ISO-8859") }
            }
        };
        Some(Charset { encoding, repertoire })
    }

    /// The character that has this `code` and these `bytes`.
    pub fn to_unicode(self, code: u32, bytes: &[u8]) -> Option<char> {
        match self.repertoire {
            Repertoire::Unicode | Repertoire::Latin1 => char::from_u32(code),
            _ if code < 0x80 => char::from_u32(code),
            Repertoire::Ascii => None,
            Repertoire::Ibm437 => IBM437_HIGH_HALF.chars().nth(code as usize - 0x80),
            Repertoire::Table { has_controls: true, .. } if code < 0xa0 => char::from_u32(code),
            Repertoire::Table { table, .. } => {
                let text = table.decode_without_bom_handling_and_without_replacement(bytes)?;
                text.chars().next().filter(|char| !char.is_control())
            }
        }
    }

    /// The bytes of `char`, if the encoding has it.
    pub fn bytes_of(self, char: char) -> Option<SmallVec<[u8; 4]>> {
        let code = u32::from(char);
        match self.repertoire {
            Repertoire::Unicode | Repertoire::Latin1 => self.encoding.encode(code),
            _ if code < 0x80 => self.encoding.encode(code),
            Repertoire::Ascii => None,
            Repertoire::Ibm437 => {
                self.encoding.encode(IBM437_HIGH_HALF.chars().position(|known| known == char)? as u32 + 0x80)
            }
            Repertoire::Table { has_controls: true, .. } if code < 0xa0 => self.encoding.encode(code),
            Repertoire::Table { table, .. } => {
                let mut buffer = [0; 4];
                let (bytes, _, is_unmappable) = table.encode(char.encode_utf8(&mut buffer));
                let found = self.encoding.char_at(&bytes, 0);
                if !is_unmappable && self.to_unicode(found.code?, found.bytes) == Some(char) {
                    return Some(SmallVec::from_slice(&bytes));
                }
                (self.encoding.scheme() == Scheme::EucJp).then(|| self.find_in_jis_x_0212(char))?
            }
        }
    }

    /// The web's tables read EUC-JP's three-byte characters, but do not write them.
    fn find_in_jis_x_0212(self, char: char) -> Option<SmallVec<[u8; 4]>> {
        let mut all = (0xa1..=0xed).flat_map(|row| (0xa1..=0xfe).map(move |cell| [0x8f, row, cell]));
        all.find(|bytes| self.to_unicode(u32::MAX, bytes) == Some(char)).map(|bytes| SmallVec::from_slice(&bytes))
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
        let char = Charset::of(encoding).and_then(|charset| charset.to_unicode(code, &[code as u8]));
        char.is_some_and(|char| self.has(char.into(), Encoding::UTF_8))
    }
}
