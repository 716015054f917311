//! What `RUBY_ENGINE` is to an installed gem.
//!
//! Gems choose their code from a list of the engines that they know. rbsub has CRuby's rules for threads, processes and
//! strings, so CRuby's branch is the right one, while the branch for unknown engines is seldom run and often broken.

use super::operand::{Operand, node};
use crate::runtime::constants::Search;
use crate::runtime::prelude::*;
use crate::runtime::source::Source;

/// Whether a file is in `gems/NAME-VERSION`, in Bundler's `gems/NAME-COMMIT`, or in Debian's shared folder of gems.
fn is_in_gem(source: &Source) -> bool {
    let name = source.name.to_text();
    let parts: Vec<&str> = name.split('/').collect();
    let is_release = |word: &str| {
        word.starts_with(|first: char| first.is_ascii_digit())
            || word.len() == 12 && word.bytes().all(|byte| byte.is_ascii_hexdigit())
    };
    parts.windows(3).any(|parts| match parts {
        ["gems", folder, _] => folder.split('-').skip(1).any(is_release),
        ["ruby", "vendor_ruby", _] => true,
        _ => false,
    })
}

/// Wraps the reader of a constant, so that a gem gets CRuby's name and version in the place of rbsub's.
pub fn as_seen_from(source: &Source, name: Sym, reader: Operand) -> Operand {
    if !matches!(name.bytes(), b"RUBY_ENGINE" | b"RUBY_ENGINE_VERSION") || !is_in_gem(source) {
        return reader;
    }
    node(move |frame| {
        let value = reader.value(frame)?;
        match value.cast::<Str>().map(Str::to_vec).as_deref() {
            Some(b"rbsub") => Ok(crate::runtime::text::frozen_text(Str::ascii("ruby")).into()),
            Some(version) if version == env!("CARGO_PKG_VERSION").as_bytes() => {
                Builtin::Object.module().get_constant(sym!("RUBY_VERSION"), Search::Own)
            }
            _ => Ok(value),
        }
    })
}
