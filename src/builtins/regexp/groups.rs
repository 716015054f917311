//! The outcome of a match.

use smallvec::SmallVec;

use crate::builtins::range::slice::Span;
use crate::runtime::prelude::*;

/// Where a match and each of its groups are, in bytes.
#[derive(Clone, PartialEq, Hash)]
pub struct Groups(SmallVec<[(usize, usize); 4]>);

const UNMATCHED: usize = usize::MAX;

impl Groups {
    #[inline]
    pub fn only(span: Span) -> Groups {
        Groups(smallvec::smallvec![(span.start, span.end)])
    }

    #[inline]
    pub fn push(&mut self, group: Option<Span>) {
        self.0.push(group.map_or((UNMATCHED, UNMATCHED), |span| (span.start, span.end)));
    }

    /// The number of groups, counting the whole match.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn whole(&self) -> Span {
        self.get(0).unwrap_or_default()
    }

    #[inline]
    pub fn get(&self, group: usize) -> Option<Span> {
        self.0.get(group).filter(|span| span.0 != UNMATCHED).map(|&(start, end)| start.min(end)..end)
    }

    /// What a group matched in `subject`.
    #[inline]
    pub fn text(&self, group: usize, subject: &Str) -> Option<Str> {
        self.get(group).filter(|span| span.end <= subject.len()).map(|span| subject.byte_slice(span))
    }

    /// The number of the group with this name. Of several, it is the last that matched.
    pub fn named(&self, regexp: Option<&super::Regexp>, name: &[u8]) -> Result<usize> {
        let names = regexp.map(|regexp| regexp.names()).unwrap_or_default();
        match names.iter().find(|(known, _)| known == name) {
            Some((_, numbers)) => Ok(self.choose(numbers)),
            None => raise!(IndexError, "undefined group name reference: {}", String::from_utf8_lossy(name)),
        }
    }

    pub fn choose(&self, numbers: &[usize]) -> usize {
        numbers.iter().rfind(|&&group| self.get(group).is_some()).or(numbers.last()).copied().unwrap_or(0)
    }

    #[inline]
    pub(super) fn map_offsets(mut self, convert: impl Fn(usize) -> usize) -> Groups {
        for span in self.0.iter_mut().filter(|span| span.0 != UNMATCHED) {
            *span = (convert(span.0), convert(span.1));
        }
        self
    }
}

impl FromIterator<Option<(usize, usize)>> for Groups {
    #[inline]
    fn from_iter<Spans: IntoIterator<Item = Option<(usize, usize)>>>(spans: Spans) -> Groups {
        Groups(spans.into_iter().map(|span| span.unwrap_or((UNMATCHED, UNMATCHED))).collect())
    }
}
