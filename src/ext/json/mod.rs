//! The native half of `json`: the parser and the generator. stdlib/json.rb has the rest.
//!
//! `module JSON`
//!
//! Reads and writes JSON text.
//!
//! `class JSON::JSONError < StandardError`
//!
//! `class JSON::ParserError < JSON::JSONError`
//!
//! `class JSON::NestingError < JSON::ParserError`
//!
//! `class JSON::GeneratorError < JSON::JSONError`
//!
//! `module JSON::Ext`
//!
//! `module JSON::Ext::Generator`
//!
//! `class JSON::Ext::Generator::State`
//!
//! The settings of a generator, and how deep it is. `to_json` methods receive one and pass it on. `JSON::State` is
//! another name for it.

pub mod generate;
pub mod parse;

use crate::runtime::prelude::*;

const DEFAULT_MAX_NESTING: usize = 100;

/// The limit that a `max_nesting` option sets. False, nil and zero mean none.
fn nesting_limit(option: Option<Value>) -> Result<usize> {
    let Some(option) = option else { return Ok(DEFAULT_MAX_NESTING) };
    let limit = if option.is_truthy() { option.to_i64()? } else { 0 };
    Ok(usize::try_from(limit).ok().filter(|&limit| limit > 0).unwrap_or(usize::MAX))
}

/// The length of the run of bytes that stand for themselves inside a JSON string.
#[inline]
fn plain_length(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 0xff;
    let below = |word: u64, limit: u64| word.wrapping_sub(ONES * limit) & !word & (ONES * 0x80);
    let specials = |word: u64| below(word, 0x20) | below(word ^ (ONES * 0x22), 1) | below(word ^ (ONES * 0x5c), 1);
    let (words, tail) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let special = specials(u64::from_le_bytes(*word));
        if special != 0 {
            return index * 8 + special.trailing_zeros() as usize / 8;
        }
    }
    // One word, with some bytes in it twice, covers the rest. It is usually plain.
    let rest = match (bytes.last_chunk(), tail.first_chunk().zip(tail.last_chunk())) {
        (Some(&last), _) => u64::from_le_bytes(last),
        (_, Some((&first, &last))) => u64::from(u32::from_le_bytes(first)) << 32 | u64::from(u32::from_le_bytes(last)),
        _ => 0,
    };
    if specials(rest) == 0 {
        return bytes.len();
    }
    words.len() * 8 + tail.iter().take_while(|&&byte| byte >= 0x20 && byte != b'"' && byte != b'\\').count()
}
