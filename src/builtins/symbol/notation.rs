//! How a symbol is written in source: bare where the syntax allows it, and quoted otherwise.

use crate::builtins::encoding::charset::Class;
use crate::builtins::string::inspect::{self as string, description_encoding};
use crate::runtime::prelude::*;

const OPERATORS: [&str; 28] = [
    "[]", "[]=", "+", "-", "+@", "-@", "*", "**", "/", "%", "&", "|", "^", "~", "!", "!=", "!~", "=~", "==", "===",
    "<", "<=", "<=>", "<<", ">", ">=", ">>", "`",
];

fn is_identifier(name: &[u8]) -> bool {
    let is_part = |&byte: &u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
    name.first().is_some_and(|first| !first.is_ascii_digit()) && name.iter().all(is_part)
}

fn is_global(name: &[u8]) -> bool {
    match name {
        [mark] if b"~*$?!@/\\;,.=:<>\"&`'+0".contains(mark) => true,
        [b'-', letter] => letter.is_ascii_alphanumeric() || *letter == b'_',
        [b'1'..=b'9', rest @ ..] => rest.iter().all(u8::is_ascii_digit),
        _ => is_identifier(name),
    }
}

fn is_printable(symbol: &Symbol) -> bool {
    let encoding = symbol.encoding();
    let is_shown = |code: u32| Class::Printable.has(code, encoding);
    encoding == Encoding::US_ASCII
        || encoding == description_encoding()
            && encoding.chars(symbol.bytes()).all(|char| char.code.is_some_and(is_shown))
}

/// Whether `symbol` can be written as a key without quotes, as in `{name: 1}`.
pub fn is_bare_key(symbol: &Symbol) -> bool {
    let ([name @ .., b'?' | b'!'] | name) = symbol.bytes();
    is_identifier(name) && is_printable(symbol)
}

fn is_bare(symbol: &Symbol) -> bool {
    let is_well_formed = match symbol.bytes() {
        name if OPERATORS.iter().any(|operator| operator.as_bytes() == name) => true,
        [b'$', name @ ..] => is_global(name),
        [b'@', b'@', name @ ..] | [b'@', name @ ..] | [name @ .., b'?' | b'!' | b'='] | name => is_identifier(name),
    };
    is_well_formed && is_printable(symbol)
}

/// `Symbol#inspect -> String`
///
/// Returns the symbol as it is written in source.
///
/// ```ruby
/// :name.inspect         # => ":name"
/// :"two words".inspect  # => ":\"two words\""
/// ```
pub fn inspect(this: &Symbol) -> Str {
    let name = if is_bare(this) { Str::from(this) } else { string::inspect(&this.into()) };
    Str::from_vec([b":", &*name.bytes()].concat(), name.encoding())
}
