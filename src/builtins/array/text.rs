//! Arrays as text.

use crate::builtins::encoding::{default_external, default_internal};
use crate::object::Char;
use crate::runtime::prelude::*;
use crate::runtime::recursion::guard;
use crate::runtime::warning::warn_deprecated;

/// Text that is put together from pieces, and that starts in the encoding of the first.
pub struct Joined {
    text: Str,
    has_pieces: bool,
}

impl Joined {
    pub fn new(opening: &str) -> Joined {
        Joined { text: Str::ascii(opening), has_pieces: false }
    }

    pub fn piece(&mut self, piece: &Str) -> Result<()> {
        if !std::mem::replace(&mut self.has_pieces, true)
            && (self.text.is_empty() || piece.encoding().is_ascii_compatible())
        {
            self.text.set_encoding(piece.encoding());
        }
        self.text.append(piece)
    }

    pub fn inspected(&mut self, value: &Value) -> Result<()> {
        let text = value.inspect()?;
        let is_readable = text.is_ascii() || text.encoding() == default_internal().unwrap_or_else(default_external);
        if is_readable { self.piece(&text) } else { self.piece(&escaped(&text)) }
    }

    pub fn literal(&self, text: &str) {
        let validity = self.text.known_validity();
        self.text.push_unchecked(text.as_bytes());
        self.text.set_validity(validity.filter(|_| text.is_ascii()));
    }

    /// Puts a comma before any item but the first.
    pub fn next_item(&self) {
        self.literal(if self.has_pieces { ", " } else { "" });
    }

    pub fn close(self, closing: &str) -> Str {
        self.literal(closing);
        self.text
    }
}

/// Text in an encoding that the output does not use, with escapes for what is not ASCII.
fn escaped(text: &Str) -> Str {
    let (encoding, bytes) = (text.encoding(), text.bytes());
    let escape = |character: Char| match (character.ascii(), character.code.filter(|_| encoding.is_unicode())) {
        (Some(ascii), _) => char::from(ascii).to_string(),
        (None, Some(code @ ..0x10000)) => format!("\\u{code:04X}"),
        (None, Some(code)) => format!("\\u{{{code:X}}}"),
        (None, None) => character.bytes.iter().map(|byte| format!("\\x{byte:02X}")).collect(),
    };
    Str::ascii(&encoding.chars(&bytes).map(escape).collect::<String>())
}

/// The `inspect` of each element, between brackets.
pub fn inspect_list(opening: &str, elements: &mut dyn Iterator<Item = Value>, closing: &str) -> Result<Str> {
    let mut text = Joined::new(opening);
    for element in elements {
        text.next_item();
        text.inspected(&element)?;
    }
    Ok(text.close(closing))
}

/// `Array#inspect -> String`
/// `Array#to_s -> String`
///
/// Returns the array as it would be written in code.
///
/// ```ruby
/// [1, "a", nil].inspect  # => "[1, \"a\", nil]"
/// ```
pub fn inspect(this: &Array) -> Result<Str> {
    Ok(guard(sym!("inspect"), this, None, || inspect_list("[", &mut this.iter(), "]"))?
        .unwrap_or_else(|| Str::ascii("[...]")))
}

fn join_into(text: &mut Joined, array: &Array, separator: Option<&Str>) -> Result<()> {
    for (index, element) in array.iter().enumerate() {
        separator.filter(|_| index > 0).map_or(Ok(()), |separator| text.piece(separator))?;
        if !element.is_heap() {
            text.piece(&element.to_s()?)?;
        } else if let Some(string) = if element.cast::<Array>().is_some() { None } else { element.try_str()? } {
            text.piece(&string)?;
        } else if let Some(inner) = element.try_array()? {
            guard(sym!("join"), &element, None, || join_into(text, &inner, separator))?
                .ok_or_else(|| error!(ArgumentError, "recursive array join"))?;
        } else {
            text.piece(&element.to_s()?)?;
        }
    }
    Ok(())
}

/// `Array#join(separator = "") -> String`
///
/// Returns the elements as one string, with the separator between them. Inner arrays are joined too.
///
/// ```ruby
/// [1, [2, 3]].join(", ")  # => "1, 2, 3"
/// ```
pub fn join(this: &Array, separator: Maybe<&Value>) -> Result<Str> {
    let separator = match separator {
        Some(separator) => Some(separator.clone()),
        None => default_separator()?,
    };
    let mut text = Joined::new("");
    if !this.is_empty() {
        join_into(&mut text, this, separator.map(|separator| separator.to_str()).transpose()?.as_ref())?;
    }
    Ok(text.text)
}

fn default_separator() -> Result<Option<Value>> {
    let separator = crate::runtime::globals::global(sym!("$,")).get()?.non_nil();
    separator.map(|separator| warn_deprecated("$, is set to non-nil value").map(|()| separator)).transpose()
}
