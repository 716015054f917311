//! What strings are searched for: plain text or a Regexp.

use memchr::memmem;

use crate::builtins::regexp::{Groups, MatchData, Regexp};
use crate::runtime::prelude::*;
use crate::runtime::variables::{set_last_match, wants_last_match};

#[inline]
pub fn find_bytes(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    match needle {
        [byte] if haystack.len() < 32 => haystack.iter().position(|other| other == byte),
        [byte] => memchr::memchr(*byte, haystack),
        // The vectorised searcher takes longer to set up than a near match takes to find.
        [first, ..] => {
            let mut candidates = memchr::memchr_iter(*first, haystack);
            let near = candidates.by_ref().take(8).find(|&start| haystack[start..].starts_with(needle));
            near.or_else(|| candidates.next().and_then(|_| memmem::find(haystack, needle)))
        }
        [] => Some(0),
    }
}

/// The offset of the first `text` in `subject` that starts at or after the byte `from`.
#[inline]
pub fn find_text(subject: &Str, text: &Str, mut from: usize) -> Result<Option<usize>> {
    subject.compatible_encoding(text)?;
    let (haystack, needle) = (subject.bytes(), text.bytes());
    while let Some(found) = haystack.get(from..).and_then(|rest| find_bytes(rest, &needle)) {
        if text.is_broken() {
            break;
        } else if subject.is_self_synchronizing() || subject.is_boundary(from + found) {
            return Ok(Some(from + found));
        }
        from += found + 1;
    }
    Ok(None)
}

/// The offset of the last `text` in `subject` that starts at or before the byte `from`.
fn find_text_backward(subject: &Str, text: &Str, from: usize) -> Result<Option<usize>> {
    subject.compatible_encoding(text)?;
    let (haystack, needle) = (subject.bytes(), text.bytes());
    let mut end = (from + needle.len()).min(haystack.len());
    while let Some(found) = memmem::rfind(&haystack[..end], &needle).filter(|_| !text.is_broken()) {
        if subject.is_boundary(found) {
            return Ok(Some(found));
        }
        end = found + needle.len() - 1;
    }
    Ok(None)
}

#[derive(Clone)]
pub enum Pattern {
    Text(Str),
    Regexp(Regexp),
}

impl FromValue<'_> for Pattern {
    #[inline]
    fn from_value(value: &Value) -> Result<Pattern> {
        match value.cast::<Regexp>() {
            Some(regexp) => Ok(Pattern::Regexp(regexp.clone())),
            None => value.try_str()?.map(Pattern::Text).ok_or_else(|| value.wrong_type("Regexp")),
        }
    }
}

impl Pattern {
    /// The same as the parameter type, but with the error of a method that expects a string above all.
    pub fn text_or_regexp(value: &Value) -> Result<Pattern> {
        value
            .cast()
            .map_or_else(|| value.to_str().map(Pattern::Text), |regexp: &Regexp| Ok(Pattern::Regexp(regexp.clone())))
    }

    /// The first match that starts at or after the byte `from`.
    #[inline]
    pub fn search(&self, subject: &Str, from: usize) -> Result<Option<Groups>> {
        match self {
            Pattern::Text(text) => {
                Ok(find_text(subject, text, from)?.map(|start| Groups::only(start..start + text.len())))
            }
            Pattern::Regexp(regexp) => regexp.search(subject, from),
        }
    }

    /// The last match that starts at or before the byte `from`.
    pub fn search_backward(&self, subject: &Str, from: usize) -> Result<Option<Groups>> {
        match self {
            Pattern::Text(text) => {
                Ok(find_text_backward(subject, text, from)?.map(|start| Groups::only(start..start + text.len())))
            }
            Pattern::Regexp(regexp) => regexp.search_backward(subject, from),
        }
    }

    /// Sets `$~`, if the calling code can read it.
    #[inline]
    pub fn remember(&self, subject: &Str, groups: Option<&Groups>) {
        if wants_last_match() {
            set_last_match(groups.map(|groups| MatchData::new(self.clone(), subject, groups.clone())));
        }
    }

    /// The same for methods that leave `$~` alone when they are given plain text.
    pub fn remember_regexp(&self, subject: &Str, groups: Option<&Groups>) {
        if let Pattern::Regexp(_) = self {
            self.remember(subject, groups);
        }
    }

    /// Calls `visit` with each match from left to right, and leaves the last in `$~`. It says whether there was one.
    pub fn each_match(&self, subject: &Str, visit: &mut dyn FnMut(&Groups) -> Result<()>) -> Result<bool> {
        let (mut from, mut last) = (0, None);
        while let Some(groups) = self.search(subject, from)? {
            check_stack()?;
            visit(&groups)?;
            let whole = groups.whole();
            from = if whole.is_empty() || whole.end <= from {
                subject.next_boundary(whole.end.max(from))
            } else {
                whole.end
            };
            last = Some(groups);
        }
        self.remember(subject, last.as_ref());
        Ok(last.is_some())
    }
}

crate::object::trace_variants!(Pattern { Text(text), Regexp(regexp) });
