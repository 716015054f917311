//! UTF8-MAC, in which accents are characters of their own, as in the names of files on HFS+.

use unicode_normalization::char::{compose, decompose_canonical};

/// The characters that Apple leaves whole, although Unicode divides them.
fn stays_whole(character: char) -> bool {
    matches!(u32::from(character),
        0x390 | 0x3b0 | 0x1b00..0x1b80 | 0x1f71 | 0x1f73 | 0x1f75 | 0x1f77 | 0x1f79 | 0x1f7b | 0x1f7d | 0x1fbb | 0x1fc9
        | 0x1fcb | 0x1fdb | 0x1feb | 0x1fee | 0x1ff9 | 0x1ffb | 0x2000..0x3000 | 0xf900..0xfb00 | 0x10000..)
}

pub fn divide(character: char, mut emit: impl FnMut(char)) {
    if stays_whole(character) { emit(character) } else { decompose_canonical(character, emit) }
}

/// The character that `first` makes with those that `rest` starts with, and how many bytes of `rest` that takes.
pub fn join(first: char, rest: &[u8]) -> (char, usize) {
    const LONGEST: usize = 12;
    let text = rest[..rest.len().min(LONGEST)].utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let (mut joined, mut used) = (first, 0);
    for next in text.chars() {
        let Some(whole) = compose(joined, next).filter(|&whole| !stays_whole(whole)) else { break };
        (joined, used) = (whole, used + next.len_utf8());
    }
    (joined, used)
}
