//! `Array#pack` and `String#unpack`. This file reads the templates that they share.

mod mail;
mod pointers;
pub mod read;
pub mod write;

use crate::builtins::string::split::is_space;
use crate::runtime::prelude::*;

#[derive(Clone, Copy, PartialEq)]
enum Count {
    Omitted,
    Star,
    Exactly(usize),
}

impl Count {
    fn resolve(self, omitted: usize, star: usize) -> usize {
        match self {
            Count::Omitted => omitted,
            Count::Star => star,
            Count::Exactly(count) => count,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Signed,
    Unsigned,
    Float,
}

/// How a number of fixed size is stored.
#[derive(Clone, Copy)]
struct Layout {
    kind: Kind,
    size: usize,
    is_big_endian: bool,
}

struct Directive {
    letter: u8,
    count: Count,
    layout: Option<Layout>,
}

fn layout(letter: u8, modifiers: &[u8]) -> Option<Layout> {
    let is_native_size = modifiers.iter().any(|modifier| b"_!".contains(modifier));
    let size = match letter {
        b'c' | b'C' => 1,
        b's' | b'S' | b'n' | b'v' => 2,
        b'l' | b'L' if is_native_size => size_of::<std::ffi::c_long>(),
        b'i' | b'I' | b'l' | b'L' | b'N' | b'V' | b'f' | b'F' | b'e' | b'g' => 4,
        b'j' | b'J' => size_of::<usize>(),
        b'q' | b'Q' | b'd' | b'D' | b'E' | b'G' => 8,
        _ => return None,
    };
    let kind = match letter {
        b'c' | b's' | b'i' | b'l' | b'q' | b'j' => Kind::Signed,
        _ if b"defg".contains(&letter.to_ascii_lowercase()) => Kind::Float,
        _ => Kind::Unsigned,
    };
    let is_little = b"vVeE".contains(&letter) || modifiers.contains(&b'<');
    let is_big_endian =
        b"nNgG".contains(&letter) || modifiers.contains(&b'>') || cfg!(target_endian = "big") && !is_little;
    Some(Layout { kind, size, is_big_endian })
}

/// The directives of a template for the method called `method`.
fn parse(template: &Str, method: &str) -> Result<Vec<Directive>> {
    const INTEGERS: &str = "sSiIlLqQjJ";
    template.check_ascii_compatible()?;
    let (bytes, mut directives) = (template.bytes(), Vec::new());
    let mut rest = &*bytes;
    while let [letter, after @ ..] = rest {
        let letter = *letter;
        if is_space(letter) || letter == b'#' {
            let comment = if letter == b'#' { memchr::memchr(b'\n', after).unwrap_or(after.len()) } else { 0 };
            rest = &after[comment..];
            continue;
        }
        let (modifiers, after) = after.split_at(after.iter().take_while(|byte| b"_!<>".contains(byte)).count());
        if let Some(&modifier) = modifiers.first().filter(|_| !INTEGERS.contains(char::from(letter))) {
            raise!(ArgumentError, "'{}' allowed only after types {INTEGERS}", char::from(modifier));
        } else if modifiers.iter().filter(|modifier| b"<>".contains(modifier)).count() > 1 {
            raise!(RangeError, "Can't use both '<' and '>'");
        }
        let digits = after.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let count = match String::from_utf8_lossy(&after[..digits]).parse::<isize>() {
            Ok(count) => Count::Exactly(count as usize),
            Err(_) if digits > 0 => raise!(RangeError, "pack length too big"),
            Err(_) if after.starts_with(b"*") => Count::Star,
            Err(_) => Count::Omitted,
        };
        rest = &after[digits + usize::from(count == Count::Star)..];
        let layout = layout(letter, modifiers);
        match letter {
            b'%' => raise!(ArgumentError, "% is not supported"),
            _ if layout.is_some() || b"aAZbBhHuUmMwxXpP@".contains(&letter) => {
                directives.push(Directive { letter, count, layout })
            }
            _ => {
                let shown = |byte: &u8| match byte {
                    b' '..=b'~' => char::from(*byte).to_string(),
                    _ => format!("\\x{byte:02X}"),
                };
                let whole: String = bytes.iter().map(shown).collect();
                raise!(ArgumentError, "unknown {method} directive '{}' in '{whole}'", shown(&letter));
            }
        }
    }
    Ok(directives)
}

/// How many bits each digit has for `b`, `B`, `h` or `H`, and how far the digit at `index` is shifted in its byte.
fn digit_place(letter: u8, index: usize) -> (usize, usize) {
    let bits = if letter.eq_ignore_ascii_case(&b'b') { 1 } else { 4 };
    let offset = index % 8 * bits % 8;
    (bits, if letter.is_ascii_lowercase() { offset } else { 8 - bits - offset })
}
