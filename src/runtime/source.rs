//! Source text, and the mapping from offsets to lines.

use std::cell::OnceCell;
use std::ops::Range;

use crate::object::{Encoding, Str};

/// A file or an `eval` string that code came from.
pub struct Source {
    /// The name that `__FILE__` and backtraces show.
    pub name: Str,
    /// The real path, which only a file has.
    pub absolute_path: Option<Str>,
    pub text: Vec<u8>,
    pub first_line: i64,
    /// The encoding of its literals.
    pub encoding: Encoding,
    /// Whether it is one of the libraries inside the binary.
    pub is_embedded: bool,
    line_starts: OnceCell<Vec<u32>>,
}

impl Source {
    pub fn new(name: Str, text: Vec<u8>) -> Source {
        let (encoding, line_starts) = (Encoding::UTF_8, OnceCell::new());
        Source { name, absolute_path: None, text, first_line: 1, encoding, is_embedded: false, line_starts }
    }

    /// Whether it is a library that programs have without a `require`, or a hidden part of a native one.
    pub fn is_preloaded(&self) -> bool {
        let name = self.name.to_text();
        let library = name.split(['/', '.']).nth(2).unwrap_or_default();
        self.is_embedded && ["pathname", "monitor", "rbconfig", "rubygems", "rbsub"].contains(&library)
    }

    /// Whether it is a private part of a library, which does what native code does in Ruby.
    pub fn stands_for_native_code(&self) -> bool {
        self.is_embedded && self.name.bytes().starts_with(b"/<rbsub>/rbsub/")
    }

    fn line_starts(&self) -> &[u32] {
        let after_newlines = || memchr::memchr_iter(b'\n', &self.text).map(|newline| newline as u32 + 1);
        self.line_starts.get_or_init(|| std::iter::once(0).chain(after_newlines()).collect())
    }

    fn line_index(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    /// The number of the line that holds `offset`.
    pub fn line_number(&self, offset: u32) -> i64 {
        self.first_line + self.line_index(offset) as i64
    }

    /// The bytes of the line that holds `offset`, without its newline.
    pub fn line_range(&self, offset: u32) -> Range<usize> {
        let (starts, index) = (self.line_starts(), self.line_index(offset));
        starts[index] as usize..starts.get(index + 1).map_or(self.text.len(), |&next| next as usize - 1)
    }
}

/// A place in some source.
#[derive(Clone)]
pub struct Position {
    pub source: std::rc::Rc<Source>,
    pub offset: u32,
}

impl Position {
    pub fn line(&self) -> i64 {
        self.source.line_number(self.offset)
    }

    /// `[file, line]`, as `source_location` gives.
    pub fn to_array(&self) -> crate::object::Array {
        crate::object::Array::pair(self.source.name.copy(), self.line())
    }
}

impl std::fmt::Display for Position {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}", self.source.name, self.line())
    }
}
