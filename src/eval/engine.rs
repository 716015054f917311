//! What an installed gem is told about the engine.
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

/// Wraps the reader of a constant that is different to a gem.
pub fn as_seen_from(source: &Source, name: Sym, reader: Operand) -> Operand {
    match name.bytes() {
        b"RUBY_ENGINE" | b"RUBY_ENGINE_VERSION" if is_in_gem(source) => as_cruby(reader),
        b"RubyVM" if is_in_gem(source) => or_stand_in(reader, name),
        _ => reader,
    }
}

/// A gem that uses RubyVM without asking `defined?` first gets the little of it that `Gem::RubyVM` has.
fn or_stand_in(reader: Operand, name: Sym) -> Operand {
    node(move |frame| {
        reader.value(frame).or_else(|unwind| {
            unwind.rescue(Builtin::NameError)?;
            let gem = Builtin::Object.module().get_constant(sym!("Gem"), Search::Own)?;
            super::constants::namespace(gem)?.get_constant(name, Search::Own)
        })
    })
}

/// Gives CRuby's name and version in the place of rbsub's.
fn as_cruby(reader: Operand) -> Operand {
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
