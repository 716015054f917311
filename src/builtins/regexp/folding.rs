//! Where ignoring case relates one character to several, as `ß` to `ss`. Only the quick engine knows how to match those.

use super::IGNORE_CASE;
use super::leaves::Leaf;

/// Whether a leaf stands for one character at a time, in any text that has no [ligature](starts_with_ligature).
pub fn folds_singly((pattern, options): Leaf) -> bool {
    let is_single_letter = || {
        let mut chars = str::from_utf8(pattern).unwrap_or_default().chars();
        matches!((chars.next(), chars.next()), (Some('¡'..='Þ' | 'à'..='į' | 'Ѐ'..='ԯ'), None))
    };
    let may_reach_beyond_ascii = |at: usize| match pattern[at..] {
        [b'[', b':', ..] | [b'\\', b'p' | b'P' | b'u' | b'1'..=b'9', ..] | [0x80..=0xff, ..] => true,
        [b'\\', b'x', digit, ..] => digit > b'7',
        // The whole class, if it is negated, never matches several characters.
        [b'[', b'^', ..] => at > 0,
        _ => false,
    };
    options & IGNORE_CASE == 0 || is_single_letter() || !(0..pattern.len()).any(may_reach_beyond_ascii)
}

/// Whether a leaf may be the first of the letters that a ligature stands for.
pub fn may_open_ligature((pattern, options): Leaf) -> bool {
    // The quick engine may read a class of one member, such as `[s]`, as that letter.
    options & IGNORE_CASE != 0 && matches!(pattern, [b'f' | b'F' | b's' | b'S'] | [b'\\', b'x', ..] | [b'[', _, b']'])
}

/// Whether an ASCII character matches nothing beyond ASCII when case is ignored. The Kelvin sign is a `k`, and `ſ` an `s`.
pub fn folds_within_ascii(byte: u8) -> bool {
    !b"fFkKsS".contains(&byte)
}

/// Whether UTF-8 text starts with a character that folds into several ASCII ones: `ß`, `ẞ`, or one from `ﬀ` to `ﬆ`.
#[inline]
pub fn starts_with_ligature(text: &[u8]) -> bool {
    matches!(text, [0xc3, 0x9f, ..] | [0xe1, 0xba, 0x9e, ..] | [0xef, 0xac, 0x80..=0x86, ..])
}
