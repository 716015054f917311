//! Turning an index, a start and a count, or a Range into positions in an Array, a String or a MatchData.
//!
//! It takes two steps. Reading the arguments into a [`Selector`] can run Ruby code, which may change the sequence, so
//! its length is only asked for afterwards.

use crate::runtime::prelude::*;

/// Positions from the start of a sequence.
pub type Span = std::ops::Range<usize>;

/// The part of a sequence that the arguments of `[]` ask for.
#[derive(Clone, Copy)]
pub enum Selector {
    Index(i64),
    Count { start: i64, count: i64 },
    Range(Bounds),
}

/// The ends of a Range as indexes. A missing beginning is 0, and a missing end is an inclusive -1.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub first: i64,
    pub last: i64,
    pub exclusive: bool,
}

/// An index counted from the start. It may be past the end, but not before the start.
#[inline]
pub fn absolute_index(index: i64, length: usize) -> Option<usize> {
    usize::try_from(if index < 0 { index + length as i64 } else { index }).ok()
}

/// The position of the element at `index`, if there is one.
#[inline]
pub fn element_index(index: i64, length: usize) -> Option<usize> {
    absolute_index(index, length).filter(|&position| position < length)
}

/// The positions of up to `count` elements from `start`, which may be just past the last.
#[inline]
pub fn counted_span(start: i64, count: i64, length: usize) -> Option<Span> {
    let start = absolute_index(start, length).filter(|&start| start <= length)?;
    Some(start..start + usize::try_from(count).ok()?.min(length - start))
}

/// The RangeError for a Range that starts outside the sequence.
#[cold]
pub fn out_of_range(range: &Value) -> Unwind {
    range.inspect().map_or_else(|unwind| unwind, |text| error!(RangeError, "{text} out of range"))
}

impl Bounds {
    #[inline]
    pub fn new(first: &Value, last: &Value, exclusive: bool) -> Result<Bounds> {
        Ok(Bounds {
            first: if first.is_nil() { 0 } else { first.to_i64()? },
            last: if last.is_nil() { -1 } else { last.to_i64()? },
            exclusive: exclusive && !last.is_nil(),
        })
    }

    /// The bounds of `value`, if it is a Range or acts as one.
    #[inline]
    pub fn of(value: &Value) -> Result<Option<Bounds>> {
        match value.cast::<Range>() {
            Some(range) => Bounds::new(range.first(), range.last(), range.is_exclusive()).map(Some),
            None if value.cast::<crate::object::Instance>().is_some() => Bounds::of_lookalike(value),
            None => Ok(None),
        }
    }

    #[cold]
    fn of_lookalike(value: &Value) -> Result<Option<Bounds>> {
        let Some(first) = value.try_send(sym!("begin"), &[])? else { return Ok(None) };
        let Some(last) = value.try_send(sym!("end"), &[])? else { return Ok(None) };
        let exclusive = value.try_send(sym!("exclude_end?"), &[])?;
        exclusive.map(|exclusive| Bounds::new(&first, &last, exclusive.is_truthy())).transpose()
    }

    /// The positions to read: cut off at the end, and `None` if they start outside the sequence.
    #[inline]
    pub fn span(self, length: usize) -> Option<Span> {
        self.open_span(length).filter(|span| span.start <= length).map(|span| span.start..span.end.min(length))
    }

    /// The positions to write: they may lie past the end, and are `None` only if they start before the start.
    #[inline]
    pub fn open_span(self, length: usize) -> Option<Span> {
        let start = absolute_index(self.first, length)?;
        let last = if self.last < 0 { self.last + length as i64 } else { self.last };
        let end = usize::try_from(last.saturating_add(i64::from(!self.exclusive))).unwrap_or(0);
        Some(start..end.max(start))
    }
}

impl Selector {
    /// Reads `[index]`, `[range]` or `[start, count]`.
    #[inline]
    pub fn new(first: &Value, count: Option<&Value>) -> Result<Selector> {
        match count {
            Some(count) => Ok(Selector::Count { start: first.to_i64()?, count: count.to_i64()? }),
            None => Bounds::of(first)?.map_or_else(|| first.to_i64().map(Selector::Index), |b| Ok(Selector::Range(b))),
        }
    }

    /// The positions that it selects in a sequence of `length`, or `None` where Ruby gives nil. An index selects one.
    #[inline]
    pub fn span(self, length: usize) -> Option<Span> {
        match self {
            Selector::Index(index) => element_index(index, length).map(|position| position..position + 1),
            Selector::Count { start, count } => counted_span(start, count, length),
            Selector::Range(bounds) => bounds.span(length),
        }
    }
}

/// The element for each index and Range in `selectors`, as `values_at` gives them: nil for one that does not exist.
pub fn values_at(selectors: &[Value], length: usize, element: &dyn Fn(usize) -> Option<Value>) -> Result<Array> {
    let values = Array::new();
    for selector in selectors {
        match Bounds::of(selector)? {
            Some(bounds) => {
                let span = bounds.open_span(length).ok_or_else(|| out_of_range(selector))?;
                crate::runtime::error::check_array_length(span.len() + values.len())?;
                values.extend(span.map(|position| (position < length).then(|| element(position)).flatten().into()));
            }
            None => values.push(element_index(selector.to_i64()?, length).and_then(element)),
        }
    }
    Ok(values)
}
