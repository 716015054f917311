//! The characters of a legacy encoding: the web's table for it, with the corrections that make it Ruby's.

use std::sync::OnceLock;

use foldhash::HashMap;
use smallvec::SmallVec;

use crate::object::{Encoding, Scheme};

const CORRECTIONS: &str = include_str!("corrections.txt");

/// A character's code is its bytes, read as one number.
#[derive(Default)]
pub struct Table {
    characters: HashMap<u32, char>,
    codes: HashMap<char, u32>,
    /// GB18030 gives the characters beyond the basic plane codes by a formula, so they are not listed.
    formula: Option<&'static encoding_rs::Encoding>,
}

fn bytes_of(code: u32) -> SmallVec<[u8; 4]> {
    SmallVec::from_slice(&code.to_be_bytes()[(code.leading_zeros() as usize / 8).min(3)..])
}

fn read_with(web: &'static encoding_rs::Encoding, code: u32) -> Option<char> {
    let bytes = bytes_of(code);
    let text = web.decode_without_bom_handling_and_without_replacement(&bytes)?;
    text.chars().next().filter(|first| first.len_utf8() == text.len())
}

fn write_with(web: &'static encoding_rs::Encoding, character: char) -> Option<u32> {
    let mut buffer = [0; 4];
    let (bytes, _, is_unmappable) = web.encode(character.encode_utf8(&mut buffer));
    (!is_unmappable).then(|| bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte)))
}

fn web_table(encoding: Encoding) -> Option<&'static encoding_rs::Encoding> {
    let label = match encoding.name() {
        "macRoman" | "macCroatian" | "macIceland" | "macRomania" | "macTurkish" => "macintosh",
        "macCyrillic" | "macUkraine" => "x-mac-cyrillic",
        "CP949" => "euc-kr",
        "CP950" => "big5",
        "CP51932" | "eucJP-ms" => "euc-jp",
        name => name,
    };
    encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
}

/// Every code that could be a character of the basic plane.
fn possible_codes(scheme: Scheme) -> impl Iterator<Item = u32> {
    let joined = |high: std::ops::RangeInclusive<u32>, low: std::ops::RangeInclusive<u32>| {
        high.flat_map(move |high| low.clone().map(move |low| high << 8 | low))
    };
    let pairs = joined(0x81..=0xfe, 0x40..=0xfe).take_while(move |_| scheme != Scheme::Byte);
    let triples = joined(0x8fa1..=0x8ffe, 0xa1..=0xfe).take_while(move |_| scheme == Scheme::EucJp);
    let halves = joined(0x81..=0x84, 0x30..=0x39).take_while(move |_| scheme == Scheme::Gb18030);
    let quadruples = halves.flat_map(move |high| joined(0x81..=0xfe, 0x30..=0x39).map(move |low| high << 16 | low));
    (0x80..=0xff).chain(pairs).chain(triples).chain(quadruples)
}

fn correction_lines(encoding: Encoding, direction: &'static str) -> impl Iterator<Item = &'static str> {
    let name = encoding.name();
    CORRECTIONS.lines().filter_map(move |line| line.strip_prefix(name)?.strip_prefix(' ')?.strip_prefix(direction))
}

/// The keys that are corrected, and what the first of them maps to.
fn corrections(
    encoding: Encoding,
    direction: &'static str,
) -> impl Iterator<Item = (std::ops::RangeInclusive<u32>, Option<u32>)> {
    let number = |digits: &str| u32::from_str_radix(digits, 16).ok();
    correction_lines(encoding, direction).flat_map(str::split_whitespace).filter_map(move |word| {
        let (keys, value) = word.split_once('=')?;
        let (first, last) = keys.split_once('-').unwrap_or((keys, keys));
        Some((number(first)?..=number(last)?, number(value)))
    })
}

impl Table {
    /// The table of an encoding, which is made when it is first needed.
    pub fn of(encoding: Encoding) -> Option<&'static Table> {
        static TABLES: [OnceLock<Option<Box<Table>>>; Encoding::COUNT] = [const { OnceLock::new() }; _];
        TABLES[usize::from(encoding.0)].get_or_init(|| Table::new(encoding).map(Box::new)).as_deref()
    }

    fn new(encoding: Encoding) -> Option<Table> {
        let web = web_table(encoding);
        let has_own_table =
            encoding.is_single_byte() && encoding.name().starts_with(['I', 'C']) || encoding.name() == "macGreek";
        if web.is_none() && !has_own_table {
            return None;
        }
        let mut table = Table { formula: web.filter(|_| encoding.scheme() == Scheme::Gb18030), ..Table::default() };
        table.characters.extend((0..0x80u8).map(|byte| (u32::from(byte), char::from(byte))));
        // The web's tables merge ISO and Windows code pages, which differ in whether 0x80 to 0x9F are control codes.
        let has_controls = encoding.name().starts_with("ISO-8859");
        let read = |code: u32| match code {
            ..0xa0 if has_controls => char::from_u32(code),
            _ => read_with(web?, code).filter(|character| code > 0xff || !character.is_control()),
        };
        // Big5's converters know characters that its strings count as invalid.
        let is_valid = |&code: &u32| encoding.scheme() == Scheme::Big5 || encoding.encode(code).is_some();
        table
            .characters
            .extend(possible_codes(encoding.scheme()).filter(is_valid).filter_map(|code| Some((code, read(code)?))));
        for (codes, first) in corrections(encoding, "read") {
            match first {
                Some(first) => table.characters.extend(codes.zip((first..).filter_map(char::from_u32))),
                None => table.characters.retain(|code, _| !codes.contains(code)),
            }
        }
        table.invert(web);
        for (characters, first) in corrections(encoding, "write") {
            match first {
                Some(first) => table.codes.extend(characters.filter_map(char::from_u32).zip(first..)),
                None => table.codes.retain(|&character, _| !characters.contains(&character.into())),
            }
        }
        Some(table)
    }

    /// Of several codes for one character, the one that the web writes is best, and then the lowest.
    fn invert(&mut self, web: Option<&'static encoding_rs::Encoding>) {
        self.codes.reserve(self.characters.len());
        for (&code, &character) in &self.characters {
            let known = self.codes.entry(character).or_insert(code);
            if *known != code {
                let preferred = web.and_then(|web| write_with(web, character));
                *known = std::cmp::min_by_key(*known, code, |&code| (Some(code) != preferred, code));
            }
        }
    }

    #[inline]
    pub fn read(&self, code: u32) -> Option<char> {
        let by_formula = || read_with(self.formula?, code).filter(|character| character.len_utf16() > 1);
        self.characters.get(&code).copied().or_else(by_formula)
    }

    #[inline]
    pub fn write(&self, character: char) -> Option<SmallVec<[u8; 4]>> {
        let by_formula = || write_with(self.formula.filter(|_| character.len_utf16() > 1)?, character);
        self.codes.get(&character).copied().or_else(by_formula).map(bytes_of)
    }
}
