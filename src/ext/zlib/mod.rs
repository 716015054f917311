//! The native half of `zlib`. This file has the checksums.
//!
//! `module Zlib`
//!
//! Compression in the zlib and gzip formats, and their checksums.
//!
//! ```ruby
//! Zlib.gunzip(Zlib.gzip("text"))  # => "text"
//! ```

pub mod codec;

use zlib_rs::{adler32 as adler, crc32 as crc};

use crate::builtins::io::Io;
use crate::builtins::io::read::check_length;
use crate::runtime::prelude::*;

/// The low 32 bits of an Integer that fits in 64.
pub struct Checksum(u32);

impl FromValue<'_> for Checksum {
    fn from_value(value: &Value) -> Result<Checksum> {
        match value.as_big().and_then(|big| u64::try_from(big).ok()) {
            Some(wide) => Ok(Checksum(wide as u32)),
            None => Ok(Checksum(value.to_i64()? as u32)),
        }
    }
}

fn checksum(input: Option<&Value>, start: Option<Checksum>, initial: u32, add: fn(u32, &[u8]) -> u32) -> Result<u32> {
    const CHUNK: i64 = 1 << 16;
    let Some(input) = input else { return Ok(initial) };
    let mut sum = start.map_or(initial, |start| start.0);
    if input.cast::<Io>().is_none() {
        return Ok(add(sum, &input.to_str()?.bytes()));
    }
    while let Some(chunk) = input.send(sym!("read"), &[CHUNK.into()])?.non_nil() {
        sum = add(sum, &chunk.to_str()?.bytes());
    }
    Ok(sum)
}

/// `Zlib.#crc32(text = nil, start = 0) -> Integer`
///
/// Returns the CRC-32 of a string or an IO. `start` is the checksum of what came before.
///
/// ```ruby
/// Zlib.crc32("a")  # => 3904355907
/// ```
pub fn crc32(input: Maybe<&Value>, start: Maybe<Checksum>) -> Result<u32> {
    checksum(input, start, 0, crc::crc32)
}

/// `Zlib.#adler32(text = nil, start = 1) -> Integer`
///
/// Returns the Adler-32 of a string or an IO. `start` is the checksum of what came before.
///
/// ```ruby
/// Zlib.adler32("a")  # => 6422626
/// ```
pub fn adler32(input: Maybe<&Value>, start: Maybe<Checksum>) -> Result<u32> {
    checksum(input, start, 1, adler::adler32)
}

/// `Zlib.#crc32_combine(first, second, second_length) -> Integer`
///
/// Returns the CRC-32 of two strings joined, from that of each.
///
/// ```ruby
/// Zlib.crc32_combine(Zlib.crc32("a"), Zlib.crc32("b"), 1) == Zlib.crc32("ab")  # => true
/// ```
pub fn crc32_combine(first: Checksum, second: Checksum, length: i64) -> Result<u32> {
    Ok(crc::crc32_combine(first.0, second.0, check_length(length)? as u64))
}

/// `Zlib.#adler32_combine(first, second, second_length) -> Integer`
///
/// Returns the Adler-32 of two strings joined, from that of each.
///
/// ```ruby
/// Zlib.adler32_combine(Zlib.adler32("a"), Zlib.adler32("b"), 1) == Zlib.adler32("ab")  # => true
/// ```
pub fn adler32_combine(first: Checksum, second: Checksum, length: i64) -> Result<u32> {
    Ok(adler::adler32_combine(first.0, second.0, check_length(length)? as u64))
}

/// `Zlib.#crc_table -> Array`
///
/// Returns the table from which CRC-32 is worked out.
///
/// ```ruby
/// Zlib.crc_table[1]  # => 1996959894
/// ```
pub fn crc_table() -> Array {
    crc::get_crc_table().iter().copied().collect()
}
