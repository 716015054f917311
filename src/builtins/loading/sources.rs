//! Reading source files, however they were saved.

use std::path::Path;

use super::load_error;
use super::search::{self, Found, string_of};
use crate::runtime::prelude::*;
use crate::runtime::source::Source;
use crate::system;

/// The error for a file that could not be looked at.
pub fn failure(error: &std::io::Error, name: &Str) -> Unwind {
    if system::sandbox::denial(error).is_some() {
        return crate::builtins::errno::system_error(error, &name.to_text());
    }
    load_error(format!("cannot load such file -- {name}"), name)
}

pub fn of(found: &Found, name: &Str) -> Result<Source> {
    match found {
        Found::File(path) => read(path).map_err(|error| failure(&error, name)),
        Found::Embedded(_, text) => Ok(embedded(&found.feature_path(), text)),
        Found::Native(_) => Err(load_error(format!("cannot load such file -- {name}"), name)),
    }
}

fn embedded(path: &Path, text: &str) -> Source {
    let mut source = Source::new(string_of(path), text.as_bytes().to_vec());
    (source.absolute_path, source.is_embedded) = (Some(source.name.clone()), true);
    source
}

pub fn read(path: &Path) -> std::io::Result<Source> {
    if let Some(Found::Embedded(_, text)) = search::embedded(path).filter(|_| path.is_absolute()) {
        return Ok(embedded(path, text));
    }
    let mut source = Source::new(string_of(path), decode(system::fs::read(path)?));
    source.absolute_path = system::fs::real_path(path).ok().map(|real| string_of(&real));
    Ok(source)
}

/// Converts UTF-16, as Windows saves it, and UTF-32 to UTF-8, and lone CRs to newlines.
///
/// Without a byte-order mark they are known by their zero bytes, which would otherwise end the script in silence. So
/// would a first comment in a file whose lines all end in CR alone.
pub fn decode(bytes: Vec<u8>) -> Vec<u8> {
    let utf16 = |encoding: &'static encoding_rs::Encoding| encoding.decode_with_bom_removal(&bytes).0.into_owned();
    let utf32 = |code: fn([u8; 4]) -> u32| {
        let chars = bytes.as_chunks().0.iter().map(|&unit| char::from_u32(code(unit)));
        chars.map(|char| char.unwrap_or(char::REPLACEMENT_CHARACTER)).collect::<String>()
    };
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [1..=0xff, 0, 0, 0, 1..=0xff, 0, 0, 0, ..] => utf32(u32::from_le_bytes).into_bytes(),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0xff, 0, 0, 0, 1..=0xff, ..] => utf32(u32::from_be_bytes).into_bytes(),
        [0xff, 0xfe, ..] | [1..=0xff, 0, 1..=0xff, 0, ..] => utf16(encoding_rs::UTF_16LE).into_bytes(),
        [0xfe, 0xff, ..] | [0, 1..=0xff, 0, 1..=0xff, ..] => utf16(encoding_rs::UTF_16BE).into_bytes(),
        _ if memchr::memchr(b'\n', &bytes).is_none() => {
            bytes.into_iter().map(|byte| if byte == b'\r' { b'\n' } else { byte }).collect()
        }
        _ => bytes,
    }
}
