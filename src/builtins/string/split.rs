//! Dividing a string into fields.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use super::pattern::Pattern;
use crate::builtins::range::slice::Span;
use crate::runtime::limits::stop_now_and_then;
use crate::runtime::prelude::*;
use crate::runtime::warning::warn_deprecated;

thread_local! {
    static FIELD_SEPARATOR: ManuallyDrop<Cell<Value>> = const { ManuallyDrop::new(Cell::new(NIL)) };
}

/// `$; -> String, Regexp or nil`
/// `$-F -> String, Regexp or nil`
///
/// The separator that `String#split` uses when it is given none.
pub fn field_separator() -> Value {
    FIELD_SEPARATOR.with(|cell| {
        let separator = cell.take();
        cell.set(separator.clone());
        separator
    })
}

/// `$; = separator`
/// `$-F = separator`
///
/// Sets the separator that `String#split` uses when it is given none. Doing so is deprecated.
pub fn set_field_separator(separator: &Value) -> Result<()> {
    let is_regexp = separator.cast::<crate::builtins::regexp::Regexp>().is_some();
    let separator = match separator.is_nil() || is_regexp {
        true => separator.clone(),
        false => separator.try_str()?.ok_or_else(|| error!(TypeError, "value of $; must be String or Regexp"))?.into(),
    };
    if !separator.is_nil() {
        warn_deprecated("non-nil '$;' is deprecated")?;
    }
    FIELD_SEPARATOR.with(|cell| cell.set(separator));
    Ok(())
}

/// Whether `byte` is ASCII white space, as Ruby counts it.
#[inline]
pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// Emits up to `limit` words, and returns the offset of what is left.
fn split_words(this: &Str, mut limit: usize, emit: &mut impl FnMut(Span) -> Result<()>) -> Result<usize> {
    let (bytes, mut start) = (this.bytes(), 0);
    let mut at_gap = |gap: Span| {
        if gap.start > start {
            if limit == 0 {
                return Some(Ok(()));
            } else if let Err(unwind) = emit(start..gap.start) {
                return Some(Err(unwind));
            }
            limit -= 1;
        }
        start = gap.end;
        None
    };
    let stop = if this.encoding().is_ascii_compatible() {
        (0..bytes.len()).filter(|&offset| is_space(bytes[offset])).find_map(|offset| at_gap(offset..offset + 1))
    } else {
        this.encoding()
            .chars(&bytes)
            .filter(|char| char.ascii().is_some_and(is_space))
            .find_map(|char| at_gap(char.start..char.end()))
    };
    stop.transpose().map(|_| start)
}

/// Emits up to `limit` fields, each followed by its separator's groups, and returns the offset of what is left.
fn split_at(
    this: &Str,
    pattern: &Pattern,
    mut limit: usize,
    emit: &mut impl FnMut(Span) -> Result<()>,
) -> Result<usize> {
    let (mut start, mut from) = (0, 0);
    if let Pattern::Text(text) = pattern
        && let [byte @ ..0x80] = *text.bytes()
        && text.is_ascii()
        && this.is_self_synchronizing()
    {
        for found in memchr::memchr_iter(byte, &this.bytes()).take(limit) {
            emit(start..found)?;
            start = found + 1;
        }
        return Ok(start);
    }
    while limit > 0
        && let Some(groups) = pattern.search(this, from)?
    {
        let whole = groups.whole();
        if whole.is_empty() && whole.start == start {
            from = this.next_boundary(from);
            continue;
        }
        emit(start..whole.start.max(start))?;
        (1..groups.len()).filter_map(|group| groups.get(group)).try_for_each(&mut *emit)?;
        (start, from, limit) = (whole.end, whole.end, limit - 1);
    }
    Ok(start)
}

/// `String#split(separator = " ", limit = 0) -> Array`
/// `String#split(separator = " ", limit = 0) { |field| ... } -> self`
///
/// Returns the parts between the matches of a string or Regexp. A single space stands for any run of white space.
/// A positive `limit` is the most fields to make. Empty fields at the end are dropped unless a limit is given.
///
/// ```ruby
/// " a  b ".split          # => ["a", "b"]
/// "a,b,,".split(",")      # => ["a", "b"]
/// "a,b,,".split(",", -1)  # => ["a", "b", "", ""]
/// "a=b=c".split(/=/, 2)   # => ["a", "b=c"]
/// ```
pub fn split(this: &Str, separator: Maybe<Pattern>, limit: Option<i32>, block: Option<&Block>) -> Result {
    let separator = match separator {
        Some(separator) => Some(separator),
        None => {
            let default = <Option<Pattern>>::from_value(&field_separator())?;
            default.iter().try_for_each(|_| warn_deprecated("$; is set to non-nil value"))?;
            default
        }
    };
    let (limit, fields, mut kept) = (limit.unwrap_or(0), Array::new(), 0);
    let cuts = if limit > 0 { limit as usize - 1 } else { usize::MAX };
    let mut emit = |span: Span| {
        if !span.is_empty() || limit != 0 {
            kept = fields.len() + 1;
        }
        fields.push(this.byte_slice(span));
        stop_now_and_then(fields.len())
    };
    if cuts > 0 {
        this.check_valid()?;
    }
    let rest = match &separator {
        _ if cuts == 0 => 0,
        Some(Pattern::Text(text)) if text.is_broken() => return Err(text.invalid_bytes_error()),
        Some(Pattern::Text(text)) if *text.bytes() == *text.encoding().encode_ascii(b" ") => {
            split_words(this, cuts, &mut emit)?
        }
        Some(pattern) => split_at(this, pattern, cuts, &mut emit)?,
        None => split_words(this, cuts, &mut emit)?,
    };
    if !this.is_empty() {
        emit(rest..this.len())?;
    }
    fields.truncate(kept);
    let Some(block) = block else { return Ok(fields.into()) };
    let length = this.len();
    for field in fields.iter() {
        block.call1(field)?;
        if this.len() != length {
            raise!(RuntimeError, "string modified");
        }
    }
    Ok(this.into())
}
