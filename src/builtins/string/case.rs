//! Changing and ignoring the case of letters.

use std::cmp::Ordering;

use super::adopt;
use crate::builtins::encoding::charset::Charset;
use crate::runtime::prelude::*;

#[derive(Clone, Copy, PartialEq)]
enum Case {
    Upper,
    Lower,
    /// The first character as it starts a title, and the rest in lower case.
    Title,
    Swapped,
    Folded,
}

#[derive(Clone, Copy, PartialEq)]
enum Rules {
    Unicode,
    Ascii,
    Turkic,
}

fn read_options(options: &[Value], case: Case) -> Result<(Case, Rules)> {
    let name = |option: &Value| option.as_symbol().map_or(&b""[..], Sym::bytes);
    Ok(match options.iter().map(name).collect::<Vec<&[u8]>>()[..] {
        [] | [b"lithuanian"] => (case, Rules::Unicode),
        [b"ascii"] => (case, Rules::Ascii),
        [b"turkic"] | [b"turkic", b"lithuanian"] | [b"lithuanian", b"turkic"] => (case, Rules::Turkic),
        [b"fold"] if case == Case::Lower => (Case::Folded, Rules::Unicode),
        [b"fold"] => raise!(ArgumentError, "option :fold only allowed for downcasing"),
        [b"turkic" | b"lithuanian", _] => raise!(ArgumentError, "invalid second option"),
        [_] => raise!(ArgumentError, "invalid option"),
        _ => raise!(ArgumentError, "too many options"),
    })
}

fn push_mapped(output: &mut String, char: char, case: Case, rules: Rules) {
    match (case, char) {
        // Each part of a letter in title case is swapped.
        (Case::Swapped, 'ǅ' | 'ǈ' | 'ǋ' | 'ǲ') if rules != Rules::Ascii => {
            output.push_str(["dŽ", "lJ", "nJ", "dZ"][(char as usize - 'ǅ' as usize).min(9) / 3])
        }
        (Case::Swapped, 'ᾈ'..='ᾏ' | 'ᾘ'..='ᾟ' | 'ᾨ'..='ᾯ' | 'ᾼ' | 'ῌ' | 'ῼ') if rules != Rules::Ascii => {
            output.extend(char.to_uppercase().take(1).flat_map(char::to_lowercase).chain(['Ι']))
        }
        (Case::Swapped, _) => {
            push_mapped(output, char, if char.is_lowercase() { Case::Upper } else { Case::Lower }, rules)
        }
        (_, '\u{80}'..) if rules == Rules::Ascii => output.push(char),
        (Case::Upper | Case::Title, 'i') if rules == Rules::Turkic => output.push('İ'),
        (Case::Lower, 'I') if rules == Rules::Turkic => output.push('ı'),
        (Case::Lower, 'İ') if rules == Rules::Turkic => output.push('i'),
        // Cherokee folds to its capitals, which came first.
        (Case::Upper, _) | (Case::Folded, 'Ꭰ'..='ᏽ' | 'ꭰ'..='ꮿ') => output.extend(char.to_uppercase()),
        (Case::Lower, _) | (Case::Folded, 'ı') => output.extend(char.to_lowercase()),
        (Case::Folded, _) => {
            output.extend(char.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase))
        }
        // The digraphs have a title case of their own, and Georgian has none.
        (Case::Title, 'Ǆ'..='ǆ') => output.push('ǅ'),
        (Case::Title, 'Ǉ'..='ǉ') => output.push('ǈ'),
        (Case::Title, 'Ǌ'..='ǌ') => output.push('ǋ'),
        (Case::Title, 'Ǳ'..='ǳ') => output.push('ǲ'),
        (Case::Title, 'ა'..='ჿ' | 'Ა'..='Ჿ') => output.extend(char.to_lowercase()),
        (Case::Title, 'ŉ') => output.extend(char.to_uppercase()),
        // A Greek iota under a letter stays under it.
        (Case::Title, 'ᾀ'..='ᾯ') => output.extend(char::from_u32(u32::from(char) | 8)),
        (Case::Title, 'ᾳ' | 'ᾼ') => output.push('ᾼ'),
        (Case::Title, 'ῃ' | 'ῌ') => output.push('ῌ'),
        (Case::Title, 'ῳ' | 'ῼ') => output.push('ῼ'),
        (Case::Title, 'ᾲ' | 'ᾴ' | 'ᾷ' | 'ῂ' | 'ῄ' | 'ῇ' | 'ῲ' | 'ῴ' | 'ῷ') => {
            output.extend(char.to_uppercase().map(|part| if part == 'Ι' { '\u{345}' } else { part }))
        }
        (Case::Title, _) => {
            let mut upper = char.to_uppercase();
            output.extend(upper.next().into_iter().chain(upper.flat_map(char::to_lowercase)));
        }
    }
}

fn map_ascii(bytes: &mut [u8], case: Case) {
    match case {
        Case::Upper => bytes.make_ascii_uppercase(),
        Case::Lower | Case::Folded => bytes.make_ascii_lowercase(),
        Case::Swapped => bytes.iter_mut().for_each(|byte| *byte ^= u8::from(byte.is_ascii_alphabetic()) << 5),
        Case::Title => {
            bytes.make_ascii_lowercase();
            bytes.iter_mut().take(1).for_each(u8::make_ascii_uppercase);
        }
    }
}

fn map(this: &Str, case: Case, options: &[Value]) -> Result<Str> {
    let (case, rules) = if options.is_empty() { (case, Rules::Unicode) } else { read_options(options, case)? };
    let (bytes, encoding) = (this.bytes(), this.encoding());
    let has_only_ascii_letters = this.is_ascii() || matches!(encoding, Encoding::BINARY | Encoding::US_ASCII);
    if has_only_ascii_letters && rules != Rules::Turkic || rules == Rules::Ascii && this.is_self_synchronizing() {
        let mut mapped: smallvec::SmallVec<[u8; 32]> = smallvec::SmallVec::from_slice(&bytes);
        map_ascii(&mut mapped, case);
        let mapped =
            if mapped.spilled() { Str::from_vec(mapped.into_vec(), encoding) } else { Str::new(&mapped, encoding) };
        mapped.set_validity(this.known_validity());
        return Ok(mapped);
    } else if encoding.is_dummy() {
        raise!(EncodingCompatibilityError, "incompatible encoding with this operation: {}", encoding.name());
    }
    let charset = Charset::of(encoding).or(Charset::of(Encoding::US_ASCII));
    let (mut output, mut mapped) = (Vec::with_capacity(bytes.len()), String::new());
    let (has_plain_ascii, mut rest) = (rules == Rules::Unicode && encoding.is_ascii_compatible(), &bytes[..]);
    while let Some(&first) = rest.first() {
        let case = if case == Case::Title && rest.len() < bytes.len() { Case::Lower } else { case };
        if has_plain_ascii && first.is_ascii() {
            let (start, length) = (output.len(), encoding_rs::Encoding::ascii_valid_up_to(rest));
            output.extend_from_slice(&rest[..length]);
            map_ascii(&mut output[start..], case);
            rest = &rest[length..];
            continue;
        }
        let char = encoding.char_at(rest, 0);
        let Some(code) = char.code else { raise!(ArgumentError, "input string invalid") };
        rest = &rest[char.end()..];
        let converted = charset.and_then(|charset| {
            mapped.clear();
            push_mapped(&mut mapped, charset.to_unicode(code)?, case, rules);
            mapped.chars().try_for_each(|char| charset.bytes_of(char).map(|bytes| output.extend(bytes)))
        });
        if converted.is_none() {
            output.extend_from_slice(char.bytes);
        }
    }
    Ok(Str::from_vec(output, encoding))
}

/// `String#upcase(*options) -> String`
///
/// Returns a copy in capitals, by Unicode's rules unless an option is `:ascii` or `:turkic`.
///
/// ```ruby
/// "straße".upcase  # => "STRASSE"
/// ```
pub fn upcase(this: &Str, options: &[Value]) -> Result<Str> {
    map(this, Case::Upper, options)
}

/// `String#upcase!(*options) -> self or nil`
///
/// Changes the letters to capitals. It returns nil if none changes.
///
/// ```ruby
/// "ABC".dup.upcase!  # => nil
/// ```
pub fn upcase_in_place<'a>(this: &'a Str, options: &[Value]) -> Result<Option<&'a Str>> {
    adopt(this, &upcase(this, options)?)
}

/// `String#downcase(*options) -> String`
///
/// Returns a copy in small letters. It has the options of `upcase`, and `:fold` for comparing text.
///
/// ```ruby
/// "ÉTÉ".downcase  # => "été"
/// ```
pub fn downcase(this: &Str, options: &[Value]) -> Result<Str> {
    map(this, Case::Lower, options)
}

/// `String#downcase!(*options) -> self or nil`
///
/// Changes the letters to small ones. It returns nil if none changes.
///
/// ```ruby
/// "ABC".dup.downcase!  # => "abc"
/// ```
pub fn downcase_in_place<'a>(this: &'a Str, options: &[Value]) -> Result<Option<&'a Str>> {
    adopt(this, &downcase(this, options)?)
}

/// `String#capitalize(*options) -> String`
///
/// Returns a copy with a capital first and small letters after it.
///
/// ```ruby
/// "hello World".capitalize  # => "Hello world"
/// ```
pub fn capitalize(this: &Str, options: &[Value]) -> Result<Str> {
    map(this, Case::Title, options)
}

/// `String#capitalize!(*options) -> self or nil`
///
/// Changes the string as `capitalize` does. It returns nil if nothing changes.
///
/// ```ruby
/// "hello".dup.capitalize!  # => "Hello"
/// ```
pub fn capitalize_in_place<'a>(this: &'a Str, options: &[Value]) -> Result<Option<&'a Str>> {
    adopt(this, &capitalize(this, options)?)
}

/// `String#swapcase(*options) -> String`
///
/// Returns a copy with capitals and small letters exchanged.
///
/// ```ruby
/// "Hello".swapcase  # => "hELLO"
/// ```
pub fn swapcase(this: &Str, options: &[Value]) -> Result<Str> {
    map(this, Case::Swapped, options)
}

/// `String#swapcase!(*options) -> self or nil`
///
/// Exchanges capitals and small letters. It returns nil if there are none.
///
/// ```ruby
/// "aB".dup.swapcase!  # => "Ab"
/// ```
pub fn swapcase_in_place<'a>(this: &'a Str, options: &[Value]) -> Result<Option<&'a Str>> {
    adopt(this, &swapcase(this, options)?)
}

fn with_small_ascii(text: &Str) -> Vec<u8> {
    let (bytes, encoding, mut lowered) = (text.bytes(), text.encoding(), Vec::new());
    while lowered.len() < bytes.len() {
        let char = encoding.char_at(&bytes, lowered.len());
        let is_ascii = char.code.is_some_and(|code| code < 0x80);
        lowered.extend(char.bytes.iter().map(|&byte| if is_ascii { byte.to_ascii_lowercase() } else { byte }));
    }
    lowered
}

fn comparable(this: &Str, other: &Value) -> Result<Option<Str>> {
    Ok(other.try_str()?.filter(|other| this.common_encoding(other).is_some()))
}

/// `String#casecmp(other) -> -1, 0, 1 or nil`
///
/// Compares as `<=>` does, ignoring the case of ASCII letters.
///
/// ```ruby
/// "Z".casecmp("a")  # => 1
/// ```
pub fn casecmp(this: &Str, other: &Value) -> Result<Option<Ordering>> {
    let order = |other: Str| match this.encoding() {
        // In these encodings a letter's byte is never part of another character.
        encoding if encoding == Encoding::UTF_8 || encoding.is_single_byte() || this.is_ascii() && other.is_ascii() => {
            const CHUNK: usize = 64;
            let (ours, theirs) = (this.bytes(), other.bytes());
            let pairs = ours.chunks_exact(CHUNK).zip(theirs.chunks_exact(CHUNK));
            let alike = pairs.take_while(|(ours, theirs)| ours.eq_ignore_ascii_case(theirs)).count() * CHUNK;
            ours[alike..].iter().map(u8::to_ascii_lowercase).cmp(theirs[alike..].iter().map(u8::to_ascii_lowercase))
        }
        _ => with_small_ascii(this).cmp(&with_small_ascii(&other)),
    };
    Ok(comparable(this, other)?.map(order))
}

/// `String#casecmp?(other) -> true, false or nil`
///
/// Returns whether the two are equal, ignoring the case of all letters.
///
/// ```ruby
/// "été".casecmp?("ÉTÉ")  # => true
/// ```
pub fn is_casecmp(this: &Str, other: &Value) -> Result<Option<bool>> {
    let Some(other) = comparable(this, other)? else { return Ok(None) };
    Ok(Some(map(this, Case::Folded, &[])?.same_text(&map(&other, Case::Folded, &[])?)))
}
