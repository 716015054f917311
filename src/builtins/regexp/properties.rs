//! The properties in `\p{...}` that Ruby has and the engine lacks.

use std::borrow::Cow;

use regex_syntax::hir::{Class, HirKind};

/// What `[[:punct:]]` holds in Ruby: punctuation, and those symbols that are in ASCII.
pub const POSIX_PUNCTUATION: &str = "\\p{Punct}$+<=>^`|~";

/// The characters with this property, as they would be written in brackets.
pub fn members(name: &str) -> Option<String> {
    let bare: String = name.chars().filter(|char| !" _-".contains(*char)).flat_map(char::to_lowercase).collect();
    if bare == "xposixpunct" {
        return Some(POSIX_PUNCTUATION.to_owned());
    }
    bare.split_once('=').filter(|(property, _)| matches!(*property, "age" | "graphemeclusterbreak"))?;
    let span = |first: char, last: char| format!("\\x{{{:x}}}-\\x{{{:x}}}", u32::from(first), u32::from(last));
    match regex_syntax::parse(&format!("\\p{{{bare}}}")).ok()?.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.iter().map(|it| span(it.start(), it.end())).collect()),
        HirKind::Literal(only) => str::from_utf8(&only.0).ok()?.chars().next().map(|char| span(char, char)),
        _ => None,
    }
}

/// The engine has no `\p{Punct}` for bytes, where its own `[:punct:]` is right.
pub fn for_bytes(pattern: &[u8]) -> Cow<'_, [u8]> {
    let (mut replaced, mut copied) = (Vec::new(), 0);
    for start in memchr::memmem::find_iter(pattern, POSIX_PUNCTUATION) {
        replaced.extend([&pattern[copied..start], b"[:punct:]"].concat());
        copied = start + POSIX_PUNCTUATION.len();
    }
    if copied == 0 { pattern.into() } else { [&replaced, &pattern[copied..]].concat().into() }
}
