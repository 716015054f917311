//! The encodings that a string can be tagged with, and how each divides bytes into characters.

use crate::symbol::{US_ASCII_INDEX, UTF_8_INDEX};

/// An index into the table of encodings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(pub u8);

impl Encoding {
    pub const BINARY: Encoding = Encoding(0);
    pub const UTF_8: Encoding = Encoding(UTF_8_INDEX);
    pub const US_ASCII: Encoding = Encoding(US_ASCII_INDEX);

    /// The encoding with this name or alias, in any case.
    pub fn find(name: &[u8]) -> Option<Encoding> {
        match &name.to_ascii_uppercase()[..] {
            b"BINARY" | b"ASCII-8BIT" => Some(Encoding::BINARY),
            b"UTF-8" => Some(Encoding::UTF_8),
            b"US-ASCII" | b"ASCII" => Some(Encoding::US_ASCII),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        ["ASCII-8BIT", "UTF-8", "US-ASCII"][self.0 as usize]
    }

    /// The name that messages use.
    pub fn display_name(self) -> &'static str {
        if self == Encoding::BINARY { "BINARY (ASCII-8BIT)" } else { self.name() }
    }

    /// Whether ASCII text has its usual bytes.
    #[inline]
    pub fn is_ascii_compatible(self) -> bool {
        true
    }

    /// Whether `bytes`, which are not all ASCII, are a sequence of whole characters.
    pub fn is_valid(self, bytes: &[u8]) -> bool {
        self == Encoding::BINARY || (self == Encoding::UTF_8 && str::from_utf8(bytes).is_ok())
    }
}
