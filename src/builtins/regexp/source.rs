//! Turning the source of a Regexp into a pattern for the engine.
//!
//! Ruby resolves byte and Unicode escapes before its engine sees them, and they decide the Regexp's encoding. The
//! engine here also reads `\d`, `\s` and `\w` as Unicode classes, which in Ruby they are only after `(?u)`.

use super::properties::{self, POSIX_PUNCTUATION};
use super::tree::interval;
use super::{EXTENDED, IGNORE_CASE};
use crate::builtins::string::inspect::{parse_hex, parse_unicode_escape};
use crate::object::Encoding;

pub type Parsed<T> = std::result::Result<T, String>;

/// The engine refuses a group name that starts with a sign such as `$`, so that becomes this and two hexadecimal digits.
const NAME_PREFIX: &str = "__sign_";

/// A group's name as it was before translation.
pub fn original_name(name: &[u8]) -> Vec<u8> {
    let restore = || {
        let (digits, rest) = name.strip_prefix(NAME_PREFIX.as_bytes())?.split_at_checked(2)?;
        Some([&[parse_hex(digits)? as u8], rest].concat())
    };
    restore().unwrap_or_else(|| name.to_vec())
}

#[derive(Default)]
pub struct Translated {
    pub pattern: Vec<u8>,
    /// The encoding that the pattern's characters beyond ASCII are in, if it has any.
    pub encoding: Option<Encoding>,
    pub has_property: bool,
    pub has_backreference: bool,
    /// Whether it has `\K`.
    pub has_keep: bool,
    /// Whether it has a look-behind or a condition, in which the engine allows more than Ruby.
    pub needs_checking: bool,
    /// Whether it has `\w` or `\W` inside brackets, where ignoring case must not relate `s` and `ſ`.
    pub has_listed_word: bool,
    /// Whether the pattern has `\G`, which refers to where the search started.
    pub has_search_start: bool,
}

/// The options that can change inside a group and that the translation depends on.
#[derive(Clone, Copy)]
struct Mode {
    is_extended: bool,
    ignores_case: bool,
    /// `a` for ASCII, `u` for Unicode, or `d` for Ruby's usual mixture.
    classes: u8,
}

/// What came last inside brackets, which decides what a dash means.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Start,
    Character,
    /// A class such as `\w`, which cannot be an end of a range.
    Class,
    RangeDash,
}

struct Translator<'a> {
    rest: &'a [u8],
    encoding: Encoding,
    mode: Mode,
    /// For each open group, the mode outside it and the text that closes it.
    outer_modes: Vec<(Mode, &'static [u8])>,
    /// Whether to put each assertion in a group, without which the engine refuses to repeat one.
    wraps_assertions: bool,
    open_brackets: usize,
    place: Place,
    result: Translated,
}

pub fn translate(source: &[u8], encoding: Encoding, options: i32, wraps_assertions: bool) -> Parsed<Translated> {
    let mode = Mode { is_extended: options & EXTENDED != 0, ignores_case: options & IGNORE_CASE != 0, classes: b'd' };
    let mut translator = Translator {
        rest: source,
        encoding,
        mode,
        outer_modes: Vec::new(),
        wraps_assertions,
        open_brackets: 0,
        place: Place::Start,
        result: Translated::default(),
    };
    while !translator.rest.is_empty() {
        translator.follow_ranges()?;
        translator.step()?;
    }
    Ok(translator.result)
}

/// The length of the name in `[:name:]`, given what follows its first colon.
fn posix_name_length(text: &[u8]) -> Option<usize> {
    let length = text.iter().take_while(|&&byte| byte.is_ascii_lowercase() || byte == b'^').count();
    (length > 0 && text[length..].starts_with(b":]")).then_some(length)
}

impl<'a> Translator<'a> {
    fn take(&mut self, count: usize) -> &'a [u8] {
        let (taken, rest) = self.rest.split_at(count.min(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn emit(&mut self, bytes: &[u8]) {
        self.result.pattern.extend_from_slice(bytes);
    }

    fn copy(&mut self, count: usize) {
        let taken = self.take(count);
        self.emit(taken);
    }

    fn emit_char(&mut self, bytes: &[u8], encoding: Encoding) -> Parsed<()> {
        if let [byte @ ..0x80] = bytes {
            self.emit(format!("\\x{byte:02X}").as_bytes());
        } else if self.result.encoding.replace(encoding).is_some_and(|earlier| earlier != encoding) {
            return Err("escaped non ASCII character in UTF-8 regexp".to_owned());
        } else {
            self.emit(bytes);
        }
        Ok(())
    }

    fn follow_ranges(&mut self) -> Parsed<()> {
        let is_class = match self.rest {
            [b'\\', letter, ..] => b"dDhHsSwWpP".contains(letter),
            [b'[', b':', name @ ..] => posix_name_length(name).is_some(),
            _ => false,
        };
        self.place = match (self.place, self.rest) {
            _ if self.open_brackets == 0 => Place::Start,
            (Place::RangeDash, _) if is_class => return Err("char-class value at end of range".to_owned()),
            _ if is_class => Place::Class,
            (Place::RangeDash, _) | (_, [b'[' | b']' | b'&', ..] | [b'-', b']', ..] | [b'-', b'&', b'&', ..]) => {
                Place::Start
            }
            (Place::Class, [b'-', ..]) => return Err("unmatched range specifier in char-class".to_owned()),
            (Place::Character, [b'-', ..]) => Place::RangeDash,
            _ => Place::Character,
        };
        Ok(())
    }

    /// Copies what comes before a group's name, and makes the name acceptable.
    fn before_name(&mut self, length: usize) {
        self.copy(length);
        if self.rest.first().is_some_and(|first| first.is_ascii_punctuation() && !b"_-+>')".contains(first)) {
            let sign = self.take(1)[0];
            self.emit(format!("{NAME_PREFIX}{sign:02x}").as_bytes());
        }
    }

    fn step(&mut self) -> Parsed<()> {
        let is_in_brackets = self.open_brackets > 0;
        self.result.needs_checking |= matches!(self.rest, [b'(', b'?', b'(', ..] | [b'(', b'?', b'<', b'=' | b'!', ..]);
        match self.rest {
            [b'\\', letter @ (b'b' | b'B'), ..] if self.mode.classes == b'a' && !is_in_brackets => {
                let (word, [before_word, elsewhere]) =
                    ("[0-9A-Z_a-z]", if *letter == b'b' { ["!", "="] } else { ["=", "!"] });
                self.take(2);
                self.emit(
                    format!("(?-i:(?={word})(?<{before_word}{word})|(?!{word})(?<{elsewhere}{word}))").as_bytes(),
                );
            }
            [b'^' | b'$', ..] | [b'\\', b'A' | b'b' | b'B' | b'G' | b'z' | b'Z', ..]
                if self.wraps_assertions && !is_in_brackets =>
            {
                self.result.has_search_start |= self.rest.starts_with(b"\\G");
                self.emit(b"(?>");
                self.copy(1 + usize::from(self.rest[0] == b'\\'));
                self.emit(b")");
            }
            [b'\\', ..] => return self.escape(),
            [0x80..=0xff, ..] => {
                let char = self.encoding.char_at(self.rest, 0);
                char.code.ok_or("invalid multibyte character")?;
                self.take(char.bytes.len());
                return self.emit_char(char.bytes, self.encoding);
            }
            [b'[', b':', after @ ..] if is_in_brackets && let Some(length) = posix_name_length(after) => {
                self.posix_class(length)
            }
            [b'[', after @ ..] => {
                self.open_brackets += 1;
                // A bracket that comes first is a member, not the end.
                let negation = usize::from(after.starts_with(b"^"));
                self.copy(1 + negation + usize::from(after.get(negation) == Some(&b']')));
            }
            [b']', ..] if is_in_brackets => {
                self.open_brackets -= 1;
                self.copy(1);
            }
            _ if is_in_brackets => self.copy(1),
            [b'#', ..] if self.mode.is_extended => {
                _ = self.take(memchr::memchr(b'\n', self.rest).unwrap_or(usize::MAX))
            }
            [b'(', b'?', b'#', ..] => return self.comment(),
            [b'(', b'?', b'(', first, ..] if !matches!(first, b'0'..=b'9' | b'<' | b'\'') => {
                return Err("invalid conditional pattern".to_owned());
            }
            [b'(', b'?', b'=' | b'!', ..] | [b'(', b'?', b'<', b'=' | b'!', ..] if self.wraps_assertions => {
                self.outer_modes.push((self.mode, b"))"));
                self.emit(b"(?>");
                self.copy(1);
            }
            [b'(', b'?', b'<', first, ..] | [b'(', b'?', b'\'', first, ..] if !b"=!".contains(first) => {
                self.outer_modes.push((self.mode, b")"));
                self.before_name(3);
            }
            [b'(', b'<' | b'\'', ..] if self.result.pattern.ends_with(b"(?") => {
                self.outer_modes.push((self.mode, b")"));
                self.before_name(2);
            }
            [b'{', ..] if interval(self.rest).is_some_and(|(least, most, _)| most.is_some_and(|most| most < least)) => {
                return Err("upper is smaller than lower in repeat range".to_owned());
            }
            [b'(', ..] => self.group(),
            [b')', ..] => {
                let (mode, closer) = self.outer_modes.pop().ok_or("unmatched close parenthesis")?;
                self.mode = mode;
                self.take(1);
                self.emit(closer);
            }
            _ => self.copy(1),
        }
        Ok(())
    }

    fn comment(&mut self) -> Parsed<()> {
        loop {
            match self.take(1) {
                b")" => break,
                b"\\" => _ = self.take(1),
                b"" => return Err("end pattern in group".to_owned()),
                _ => {}
            }
        }
        self.emit(b"(?#)");
        Ok(())
    }

    fn posix_class(&mut self, length: usize) {
        let name = String::from_utf8_lossy(&self.take(length + 4)[2..length + 2]).into_owned();
        let (negation, bare) = name.strip_prefix('^').map_or(("", &*name), |bare| ("^", bare));
        let class = match (self.mode.classes, bare) {
            (b'a', _) => format!("[{negation}[:{bare}:]&&[:ascii:]]"),
            (_, "punct") => format!("[{negation}{POSIX_PUNCTUATION}]"),
            _ => format!("[:{name}:]"),
        };
        self.emit(class.as_bytes());
    }

    fn group(&mut self) {
        let outer = (self.mode, &b")"[..]);
        let letters = self.rest.strip_prefix(b"(?").unwrap_or_default();
        let count = letters.iter().take_while(|letter| b"imxadu-".contains(letter)).count();
        let (Some(&end @ (b':' | b')')), 1..) = (letters.get(count), count) else {
            self.outer_modes.push(outer);
            return self.copy(1);
        };
        let (mut kept, mut is_on) = (Vec::new(), true);
        for &letter in &self.take(count + 3)[2..count + 2] {
            match letter {
                b'a' | b'd' | b'u' if is_on => {
                    self.mode.classes = letter;
                    continue;
                }
                b'-' => is_on = false,
                b'i' => self.mode.ignores_case = is_on,
                b'x' => self.mode.is_extended = is_on,
                _ => {}
            }
            kept.push(letter);
        }
        if end == b':' {
            self.outer_modes.push(outer);
        }
        if end == b':' || !kept.is_empty() {
            self.emit(&[b"(?", &kept[..], &[end]].concat());
        }
    }

    fn escape(&mut self) -> Parsed<()> {
        let octal = |digits: &[u8]| digits.len() == 3 && digits.iter().all(|digit| matches!(digit, b'0'..=b'7'));
        self.result.has_backreference |= matches!(self.rest, [_, b'1'..=b'9' | b'k', ..]);
        match self.rest[1..] {
            [] => return Err("too short escape sequence".to_owned()),
            [b'x' | b'0' | b'c' | b'C' | b'M', ..] => return self.escaped_char(),
            [b'2' | b'3', ..] if self.rest.get(1..4).is_some_and(octal) => return self.escaped_char(),
            [b'u', ..] => {
                let (chars, rest) = parse_unicode_escape(&self.rest[2..])?;
                if chars.is_empty() {
                    return Err("invalid Unicode list".to_owned());
                }
                self.rest = rest;
                for char in chars {
                    self.emit_char(char.encode_utf8(&mut [0; 4]).as_bytes(), Encoding::UTF_8)?;
                }
            }
            [0x80..=0xff, ..] => _ = self.take(1),
            [letter @ (b'd' | b's' | b'w' | b'D' | b'S' | b'W'), ..] if self.mode.classes != b'u' => {
                let members: &[u8] = match letter.to_ascii_lowercase() {
                    b'd' => b"0-9]",
                    b's' => b" \\t-\\r]",
                    _ => b"0-9A-Z_a-z]",
                };
                self.take(2);
                let is_word = letter.eq_ignore_ascii_case(&b'w');
                self.result.has_listed_word |= is_word && self.open_brackets > 0;
                let must_keep_case = is_word && self.mode.ignores_case && self.open_brackets == 0;
                self.emit(if must_keep_case { b"(?-i:" } else { b"" });
                self.emit(if letter.is_ascii_uppercase() { b"[^" } else { b"[" });
                self.emit(members);
                self.emit(if must_keep_case { b")" } else { b"" });
                // After a class, a dash cannot make a range.
                if self.open_brackets > 0 && self.rest.starts_with(b"-") {
                    self.emit(b"\\");
                }
            }
            [b'k' | b'g', b'<' | b'\'', ..] if self.open_brackets == 0 => self.before_name(3),
            [letter @ (b'p' | b'P'), b'{', ..] if let Some(end) = memchr::memchr(b'}', self.rest) => {
                self.property(letter == b'P', end)
            }
            [letter, ..] => {
                self.result.has_property |= matches!(letter, b'p' | b'P');
                self.result.has_keep |= letter == b'K';
                self.result.has_search_start |= letter == b'G';
                // These have a meaning to the engine, but are plain letters to Ruby.
                self.take(usize::from(matches!(letter, b'y' | b'Y' | b'o')));
                self.copy(if matches!(letter, b'y' | b'Y' | b'o') { 1 } else { 2 });
            }
        }
        Ok(())
    }

    /// Reads `\p{name}`, whose last brace is at `end`.
    fn property(&mut self, is_negated: bool, end: usize) {
        self.result.has_property = true;
        let name = String::from_utf8_lossy(&self.rest[3..end]);
        let Some(members) = properties::members(name.trim_start_matches('^')) else { return self.copy(end + 1) };
        self.take(end + 1);
        self.emit(format!("[{}{members}]", if is_negated != name.starts_with('^') { "^" } else { "" }).as_bytes());
    }

    /// Reads as many escaped bytes as make one character.
    fn escaped_char(&mut self) -> Parsed<()> {
        let mut bytes = vec![self.escaped_byte()?];
        loop {
            match self.encoding.decode(&bytes) {
                crate::object::Decoded::Char(..) => return self.emit_char(&bytes, self.encoding),
                crate::object::Decoded::Invalid(_) => return Err("invalid multibyte escape".to_owned()),
                _ if self.rest.starts_with(b"\\") => bytes.push(self.escaped_byte()?),
                _ => return Err("too short escaped multibyte character".to_owned()),
            }
        }
    }

    fn escaped_byte(&mut self) -> Parsed<u8> {
        let (mut kept_bits, mut added_bits) = (0xff, 0);
        let (byte, length) = loop {
            match self.rest {
                [b'\\', b'x', digits @ ..] => {
                    let count = digits.iter().take(2).take_while(|digit| digit.is_ascii_hexdigit()).count();
                    break (parse_hex(&digits[..count]).ok_or("invalid hex escape")? as u8, count + 2);
                }
                [b'\\', b'0'..=b'7', ..] => {
                    let digits = self.rest[1..].iter().take(3).take_while(|digit| matches!(digit, b'0'..=b'7'));
                    break digits.fold((0u8, 1), |(byte, length), digit| (byte << 3 | (digit - b'0'), length + 1));
                }
                [b'\\', b'c', ..] | [b'\\', b'C', b'-', ..] => kept_bits = 0x1f,
                [b'\\', b'M', b'-', ..] => added_bits = 0x80,
                [b'\\', b'\\', ..] => break (b'\\', 2),
                [] | [b'\\', ..] => return Err("too short escape sequence".to_owned()),
                [byte, ..] => break (*byte, 1),
            }
            self.take(if self.rest[1] == b'c' { 2 } else { 3 });
        };
        self.take(length);
        Ok(byte & kept_bits | added_bits)
    }
}
