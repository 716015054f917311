//! Finding characters among a string's bytes.
//!
//! In ASCII and other text of a fixed width, a character's index gives its offset. For other long strings a small cache
//! records how many characters come before each block of bytes, so that a loop over indexes is not quadratic.

use std::cell::RefCell;

use crate::builtins::range::slice::{Bounds, Selector, Span};
use crate::object::{Edition, Validity};
use crate::runtime::prelude::*;

const BLOCK: usize = 64;
const CACHED_STRINGS: usize = 8;

/// The first place in a block from which characters can be counted.
#[derive(Clone, Copy)]
struct Milestone {
    offset: usize,
    /// How many characters start before it.
    index: usize,
}

thread_local! {
    /// Recently indexed texts, newest first, each with a milestone for each block and one for its end.
    static MILESTONES: RefCell<Vec<(Edition, Vec<Milestone>)>> = const { RefCell::new(Vec::new()) };
}

#[inline]
fn is_lead(byte: u8) -> bool {
    byte as i8 >= -0x40
}

/// How many of eight bytes start a character. The others have their top bit set and the next one clear.
#[inline]
fn leads_in_word(bytes: [u8; 8]) -> usize {
    const LOW_BITS: u64 = u64::from_ne_bytes([1; 8]);
    let word = u64::from_ne_bytes(bytes);
    (((!word >> 7 | word >> 6) & LOW_BITS).wrapping_mul(LOW_BITS) >> 56) as usize
}

#[inline]
fn count_leads(bytes: &[u8]) -> usize {
    let (words, rest) = bytes.as_chunks();
    words.iter().map(|&word| leads_in_word(word)).sum::<usize>() + rest.iter().filter(|&&byte| is_lead(byte)).count()
}

#[inline]
fn nth_lead(bytes: &[u8], mut from: usize, mut skipped: usize) -> usize {
    while let Some(&word) = bytes.get(from..).and_then(<[u8]>::first_chunk)
        && let Some(left) = skipped.checked_sub(leads_in_word(word))
    {
        (from, skipped) = (from + 8, left);
    }
    (from..bytes.len()).filter(|&offset| is_lead(bytes[offset])).nth(skipped).unwrap_or(bytes.len())
}

enum Layout {
    OneByte,
    FourBytes,
    /// Valid UTF-8, in which each byte shows whether it starts a character.
    Utf8,
    Other,
}

impl Str {
    #[inline]
    pub fn is_broken(&self) -> bool {
        self.validity() == Validity::Broken
    }

    /// Whether each byte is a character.
    #[inline]
    pub fn is_single_byte(&self) -> bool {
        self.is_ascii() || self.encoding().is_single_byte()
    }

    /// Whether an ASCII byte, or the bytes of any valid text, can only be found at the start of a character.
    #[inline]
    pub fn is_self_synchronizing(&self) -> bool {
        self.encoding() == Encoding::UTF_8 || self.is_single_byte()
    }

    /// Raises ArgumentError if the bytes are not valid in the encoding.
    #[inline]
    pub fn check_valid(&self) -> Result<()> {
        if self.is_broken() { Err(self.invalid_bytes_error()) } else { Ok(()) }
    }

    #[cold]
    pub fn invalid_bytes_error(&self) -> Unwind {
        error!(ArgumentError, "invalid byte sequence in {}", self.encoding().name())
    }

    pub fn check_ascii_compatible(&self) -> Result<()> {
        if !self.encoding().is_ascii_compatible() {
            raise!(EncodingCompatibilityError, "ASCII incompatible encoding: {}", self.encoding().name());
        }
        Ok(())
    }

    #[inline]
    fn layout(&self) -> Layout {
        match self.validity() {
            Validity::Ascii => Layout::OneByte,
            Validity::Valid if self.encoding() == Encoding::UTF_8 => Layout::Utf8,
            _ if self.encoding().is_single_byte() => Layout::OneByte,
            Validity::Valid if self.encoding().min_width() == 4 => Layout::FourBytes,
            _ => Layout::Other,
        }
    }

    fn find_milestones(&self) -> Vec<Milestone> {
        let (bytes, mut index) = (self.bytes(), 0);
        let mut milestones = Vec::with_capacity(bytes.len() / BLOCK + 2);
        if let Layout::Utf8 = self.layout() {
            for (number, block) in bytes.chunks(BLOCK).enumerate() {
                milestones.push(Milestone { offset: number * BLOCK, index });
                index += count_leads(block);
            }
        } else {
            for char in self.encoding().chars(&bytes) {
                if char.start >= milestones.len() * BLOCK {
                    milestones.push(Milestone { offset: char.start, index });
                }
                index += 1;
            }
        }
        milestones.push(Milestone { offset: bytes.len(), index });
        milestones
    }

    /// The milestone that `choose` gives the position of. A short text has only its start.
    fn milestone(&self, choose: impl FnOnce(&[Milestone]) -> usize) -> Milestone {
        let Some(edition) = self.edition() else { return Milestone { offset: 0, index: 0 } };
        MILESTONES.with_borrow_mut(|cache| {
            let place = cache.iter().position(|(known, _)| *known == edition).unwrap_or_else(|| {
                cache.truncate(CACHED_STRINGS - 1);
                cache.insert(0, (edition, self.find_milestones()));
                0
            });
            let milestones = &cache[place].1;
            milestones[choose(milestones)]
        })
    }

    /// A milestone that is not after the byte at `offset`, and is near it.
    #[inline]
    fn milestone_by_offset(&self, offset: usize) -> Milestone {
        if offset <= 2 * BLOCK {
            return Milestone { offset: 0, index: 0 };
        }
        self.milestone(|all| offset / BLOCK - usize::from(all[offset / BLOCK].offset > offset))
    }

    /// The same for the character at `index`.
    #[inline]
    fn milestone_by_index(&self, index: usize) -> Milestone {
        if index <= BLOCK {
            return Milestone { offset: 0, index: 0 };
        }
        self.milestone(|all| all.partition_point(|milestone| milestone.index <= index) - 1)
    }

    #[inline]
    pub fn char_count(&self) -> usize {
        if self.is_ascii() { self.len() } else { self.char_index(self.len()) }
    }

    /// The number of characters before the byte at `offset`, which must not be past the end.
    #[inline]
    pub fn char_index(&self, offset: usize) -> usize {
        match self.layout() {
            Layout::OneByte => offset,
            Layout::FourBytes if offset.is_multiple_of(4) => offset / 4,
            Layout::Utf8 => {
                let near = self.milestone_by_offset(offset);
                near.index + count_leads(&self.bytes()[near.offset..offset])
            }
            _ => {
                let near = self.milestone_by_offset(offset);
                near.index + self.encoding().chars(&self.bytes()[near.offset..offset]).count()
            }
        }
    }

    /// The offset of the character at `index`, or the length in bytes if there is none.
    #[inline]
    pub fn byte_offset(&self, index: usize) -> usize {
        match self.layout() {
            Layout::OneByte => index.min(self.len()),
            Layout::FourBytes => index.saturating_mul(4).min(self.len()),
            Layout::Utf8 => {
                let near = self.milestone_by_index(index);
                nth_lead(&self.bytes(), near.offset, index - near.index)
            }
            Layout::Other => {
                let (near, bytes) = (self.milestone_by_index(index), self.bytes());
                let found = self.encoding().chars(&bytes[near.offset..]).nth(index - near.index);
                found.map_or(bytes.len(), |char| near.offset + char.start)
            }
        }
    }

    /// The bytes of the characters in `span`.
    #[inline]
    pub fn byte_span(&self, span: Span) -> Span {
        if self.is_ascii() {
            return span;
        }
        let start = self.byte_offset(span.start);
        start..if span.len() == 1 { self.next_boundary(start) } else { self.byte_offset(span.end) }
    }

    /// The bytes of the characters that `selector` selects. It counts them all only if the answer depends on that.
    #[inline]
    pub fn selected_bytes(&self, selector: Selector) -> Option<Span> {
        if self.is_ascii() {
            return selector.span(self.len());
        }
        // No character is wider than four bytes.
        let certain = self.len() / 4;
        let is_certain = |index: i64| (0..certain as i64).contains(&index);
        let length = match selector {
            Selector::Range(Bounds { first, last: -1, exclusive: false }) if is_certain(first) => {
                return Some(self.byte_offset(first as usize)..self.len());
            }
            Selector::Range(Bounds { first, last, .. }) if is_certain(first) && is_certain(last) => certain,
            Selector::Count { start, count } if is_certain(start) && is_certain(start.saturating_add(count)) => certain,
            Selector::Index(index) if is_certain(index) => certain,
            Selector::Index(index @ -8..0) if self.encoding() == Encoding::UTF_8 => {
                let bytes = self.bytes();
                let before = |end: usize| Encoding::UTF_8.char_before(&bytes, end).map(|char| char.start..end);
                return std::iter::successors(before(bytes.len()), |later| before(later.start)).nth(!index as usize);
            }
            _ => self.char_count(),
        };
        selector.span(length).map(|span| self.byte_span(span))
    }

    /// The character at `index`, if the string is ASCII or valid UTF-8 and has one there.
    #[inline]
    pub fn quick_char(&self, index: usize) -> Option<Str> {
        let start = match self.layout() {
            Layout::OneByte if self.is_ascii() => index,
            Layout::Utf8 => self.byte_offset(index),
            _ => return None,
        };
        let bytes = self.bytes();
        let lead = *bytes.get(start)?;
        let char = Str::new(&bytes[start..][..lead.leading_ones().max(1) as usize], self.encoding());
        char.set_validity(Some(if lead.is_ascii() { Validity::Ascii } else { Validity::Valid }));
        Some(char)
    }

    /// The bytes in `span` as a string. Whole characters of valid UTF-8 are valid, which saves checking them again.
    #[inline]
    pub fn part(&self, span: Span) -> Str {
        let part = self.byte_slice(span.clone());
        if self.known_validity() == Some(Validity::Valid)
            && self.encoding() == Encoding::UTF_8
            && self.is_boundary(span.start)
            && self.is_boundary(span.end)
        {
            part.set_validity(Some(if part.bytes().is_ascii() { Validity::Ascii } else { Validity::Valid }));
        }
        part
    }

    /// The validity of what is left when the bytes in `span` are taken out, if that is quick to tell.
    pub fn validity_without(&self, span: &Span) -> Option<Validity> {
        let are_whole =
            || self.encoding() == Encoding::UTF_8 && self.is_boundary(span.start) && self.is_boundary(span.end);
        match self.known_validity()? {
            Validity::Ascii => Some(Validity::Ascii),
            Validity::Valid if are_whole() => {
                let bytes = self.bytes();
                let is_ascii =
                    !bytes[span.clone()].is_ascii() && bytes[..span.start].is_ascii() && bytes[span.end..].is_ascii();
                Some(if is_ascii { Validity::Ascii } else { Validity::Valid })
            }
            _ => None,
        }
    }

    /// Where the character at `offset` ends. At the end of the string it is one byte further.
    #[inline]
    pub fn next_boundary(&self, offset: usize) -> usize {
        let bytes = self.bytes();
        if offset < bytes.len() { self.encoding().char_at(&bytes, offset).end() } else { offset + 1 }
    }

    /// Whether `offset` is at the start of a character, or at the end.
    #[inline]
    pub fn is_boundary(&self, offset: usize) -> bool {
        self.known_validity() == Some(Validity::Ascii) || self.encoding().char_start(&self.bytes(), offset) == offset
    }

    /// An empty string in the same encoding.
    pub fn emptied(&self) -> Str {
        Str::new(b"", self.encoding())
    }
}
