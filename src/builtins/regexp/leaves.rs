//! What one character or one assertion of a pattern matches. But for the plainest, that is asked of the quick engine.

use std::cell::RefCell;
use std::rc::Rc;

use super::IGNORE_CASE;
use super::folding::folds_within_ascii;
use super::quick::Quick;
use super::source::Parsed;

const CACHED_SETS: usize = 1024;

/// A pattern for one character, and the options that it is read with.
pub type Leaf<'a> = (&'a [u8], i32);
type SetKey = (Vec<(Vec<u8>, i32)>, bool);

thread_local! {
    static SETS: RefCell<foldhash::HashMap<SetKey, Rc<Set>>> = RefCell::default();
}

/// A bit for each value of a byte.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Bytes([u64; 4]);

impl Bytes {
    pub const ALL: Bytes = Bytes([u64::MAX; 4]);
    const BEYOND_ASCII: Bytes = Bytes([0, 0, u64::MAX, u64::MAX]);

    pub fn of(bytes: impl IntoIterator<Item = u8>) -> Bytes {
        let mut words = [0; 4];
        bytes.into_iter().for_each(|byte| words[usize::from(byte / 64)] |= 1 << (byte % 64));
        Bytes(words)
    }

    #[inline(always)]
    pub fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    /// Whether it has the byte at `at`. The end of the text is never ruled out.
    #[inline(always)]
    pub fn admits(&self, text: &[u8], at: usize) -> bool {
        text.get(at).is_none_or(|&byte| self.has(byte))
    }

    pub fn or(self, other: Bytes) -> Bytes {
        Bytes(std::array::from_fn(|index| self.0[index] | other.0[index]))
    }

    pub fn and(self, other: Bytes) -> Bytes {
        Bytes(std::array::from_fn(|index| self.0[index] & other.0[index]))
    }
}

/// A set of characters. It asks about all of ASCII at once, and about any other character when that first comes up.
pub struct Set {
    /// Only the ASCII half is ever true.
    ascii: [bool; 256],
    /// What a member can start with.
    pub first_bytes: Bytes,
    /// The leaves that may match beyond ASCII.
    members: Vec<Quick>,
    wider: RefCell<foldhash::HashMap<[u8; 4], bool>>,
}

/// The one ASCII character that a leaf spells.
pub fn plain_byte(pattern: &[u8]) -> Option<u8> {
    match *pattern {
        [byte] if byte.is_ascii() && byte != b'.' => Some(byte),
        [b'\\', byte] if byte.is_ascii_punctuation() || byte == b' ' => Some(byte),
        [b'\\', b'n'] => Some(b'\n'),
        _ => None,
    }
}

impl Set {
    /// The characters that match any of the leaves. Patterns share their sets.
    pub fn of(leaves: &[Leaf], is_utf8: bool) -> Parsed<Rc<Set>> {
        let key = (leaves.iter().map(|&(pattern, options)| (pattern.to_vec(), options)).collect(), is_utf8);
        if let Some(set) = SETS.with_borrow(|sets| sets.get(&key).cloned()) {
            return Ok(set);
        }
        let set = Rc::new(Set::new(leaves, is_utf8)?);
        SETS.with_borrow_mut(|sets| {
            if sets.len() >= CACHED_SETS {
                sets.clear();
            }
            sets.insert(key, set.clone());
        });
        Ok(set)
    }

    fn new(leaves: &[Leaf], is_utf8: bool) -> Parsed<Set> {
        let (mut first_bytes, mut members) = (Bytes::default(), Vec::new());
        for &(pattern, options) in leaves {
            first_bytes = first_bytes.or(match plain_byte(pattern) {
                Some(byte) if options & IGNORE_CASE == 0 => Bytes::of([byte]),
                Some(byte) if !is_utf8 || folds_within_ascii(byte) => {
                    Bytes::of([byte.to_ascii_lowercase(), byte.to_ascii_uppercase()])
                }
                _ => {
                    let (member, _) = Quick::compile(pattern, options, is_utf8)?;
                    let ascii = Bytes::of((0..128).filter(|&byte| member.length_at(&[byte], 0).is_some()));
                    members.push(member);
                    ascii.or(Bytes::BEYOND_ASCII)
                }
            });
        }
        let ascii = std::array::from_fn(|byte| byte < 128 && first_bytes.has(byte as u8));
        Ok(Set { ascii, first_bytes, members, wider: RefCell::default() })
    }

    #[inline(always)]
    pub fn has_ascii(&self, byte: u8) -> bool {
        self.ascii[usize::from(byte)]
    }

    /// Where the character at `at` ends, if it is a member.
    #[inline(always)]
    pub fn pass(&self, text: &[u8], at: usize, is_utf8: bool) -> Option<usize> {
        match *text.get(at)? {
            byte if self.has_ascii(byte) => Some(at + 1),
            ..0x80 => None,
            _ => self.pass_wider(text, at, is_utf8),
        }
    }

    #[inline(never)]
    fn pass_wider(&self, text: &[u8], at: usize, is_utf8: bool) -> Option<usize> {
        let character = character_at(text, at, is_utf8).filter(|_| !self.members.is_empty())?;
        let ask = || self.members.iter().any(|member| member.length_at(character, 0) == Some(character.len()));
        let key = std::array::from_fn(|index| character.get(index).copied().unwrap_or(0));
        self.wider.borrow_mut().entry(key).or_insert_with(ask).then_some(at + character.len())
    }
}

#[inline]
pub fn character_at(text: &[u8], at: usize, is_utf8: bool) -> Option<&[u8]> {
    let lead = *text.get(at)?;
    text.get(at..at + if is_utf8 && lead >= 0xc0 { lead.leading_ones() as usize } else { 1 })
}

/// Where the character that ends at `at` starts.
#[inline]
pub fn character_before(text: &[u8], at: usize, is_utf8: bool) -> Option<usize> {
    (0..at).rfind(|&start| !is_utf8 || text[start] & 0xc0 != 0x80)
}

#[derive(Clone)]
pub enum Assertion {
    TextStart,
    TextEnd,
    /// `\Z`
    LastLineEnd,
    LineStart,
    LineEnd,
    /// `\b`, or `\B` if it is negated. The probe decides beyond ASCII.
    WordEdge {
        is_negated: bool,
        probe: Rc<Quick>,
    },
}

impl Assertion {
    pub fn new(pattern: &[u8], probe: impl FnOnce() -> Parsed<Rc<Quick>>) -> Parsed<Assertion> {
        Ok(match pattern {
            b"\\A" => Assertion::TextStart,
            b"\\z" => Assertion::TextEnd,
            b"\\Z" => Assertion::LastLineEnd,
            b"^" => Assertion::LineStart,
            b"$" => Assertion::LineEnd,
            _ => Assertion::WordEdge { is_negated: pattern == b"\\B", probe: probe()? },
        })
    }

    /// The bytes that it can hold in front of.
    pub fn next_bytes(&self) -> Bytes {
        match self {
            Assertion::TextEnd => Bytes::default(),
            Assertion::LastLineEnd | Assertion::LineEnd => Bytes::of([b'\n']),
            _ => Bytes::ALL,
        }
    }

    #[inline]
    pub fn holds(&self, text: &[u8], at: usize) -> bool {
        let (before, after) = text.split_at(at);
        match self {
            Assertion::TextStart => before.is_empty(),
            Assertion::TextEnd => after.is_empty(),
            Assertion::LastLineEnd => matches!(after, [] | [b'\n']),
            Assertion::LineStart => matches!((before, after), ([], _) | ([.., b'\n'], [_, ..])),
            Assertion::LineEnd => matches!(after, [] | [b'\n', ..]),
            Assertion::WordEdge { is_negated, probe } => {
                let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
                match [before.last(), after.first()].map(|byte| byte.copied().unwrap_or(b' ')) {
                    [left @ ..0x80, right @ ..0x80] => (is_word(left) != is_word(right)) != *is_negated,
                    _ => probe.length_at(text, at).is_some(),
                }
            }
        }
    }
}
