//! Removing things from the ends of a string.
//!
//! Each method finds the span of bytes to keep. Its plain form copies that, and its `!` form cuts the string down to it.

use super::iterate::record_separator;
use super::search::{has_prefix, has_suffix};
use super::split::is_space;
use super::translate::Selection;
use crate::builtins::range::slice::Span;
use crate::runtime::prelude::*;

/// Cuts the string down to `span`. It gives nil if that is all of it.
pub fn keep(this: &Str, span: Span) -> Result<Option<&Str>> {
    this.check_frozen()?;
    if span.len() == this.len() {
        return Ok(None);
    }
    if span.start > 0 || span.end <= Str::INLINE_CAPACITY {
        this.replace(&this.part(span));
        return Ok(Some(this));
    }
    let validity = this.validity_without(&(span.end..this.len()));
    this.edit(|bytes| bytes.truncate(span.end));
    this.set_validity(validity);
    Ok(Some(this))
}

/// What is left without the white space, or the `selectors`' characters, at the chosen ends.
fn stripped(this: &Str, selectors: &[Value], left: bool, right: bool) -> Result<Span> {
    if selectors.is_empty() {
        return stripped_of(this, left, right, |code| code == 0 || u8::try_from(code).is_ok_and(is_space));
    }
    let selection = Selection::new(this, selectors)?;
    stripped_of(this, left, right, |code| selection.has(code))
}

/// What is left without the characters that `is_stripped` picks, at the chosen ends.
fn stripped_of(this: &Str, left: bool, right: bool, is_stripped: impl Fn(u32) -> bool + Copy) -> Result<Span> {
    let (bytes, encoding) = (this.bytes(), this.encoding());
    if encoding.is_dummy() {
        raise!(EncodingCompatibilityError, "incompatible encoding with this operation: {}", encoding.name());
    }
    let (mut start, mut end) = (0, bytes.len());
    while left && start < end {
        let char = encoding.char_at(&bytes, start);
        match char.code {
            Some(code) if is_stripped(code) => start = char.end(),
            None if !encoding.is_single_byte() => return Err(this.invalid_bytes_error()),
            _ => break,
        }
    }
    if right && this.is_broken() {
        raise!(EncodingCompatibilityError, "invalid byte sequence in {}", encoding.name());
    }
    while right && start < end {
        let encoding = if this.is_ascii() { Encoding::BINARY } else { encoding };
        let Some(char) = encoding.char_before(&bytes, end).filter(|char| char.code.is_some_and(is_stripped)) else {
            break;
        };
        end = char.start;
    }
    Ok(start..end)
}

/// `String#strip(*selectors) -> String`
///
/// Returns a copy without white space at either end, or without the characters that `selectors` name as for `count`.
///
/// ```ruby
/// "  a b\n".strip  # => "a b"
/// ```
pub fn strip(this: &Str, selectors: &[Value]) -> Result<Str> {
    Ok(this.byte_slice(stripped(this, selectors, true, true)?))
}

/// `String#strip!(*selectors) -> self or nil`
///
/// Removes what `strip` does. It returns nil if there is nothing to remove.
///
/// ```ruby
/// "a".dup.strip!  # => nil
/// ```
pub fn strip_in_place<'a>(this: &'a Str, selectors: &[Value]) -> Result<Option<&'a Str>> {
    keep(this, stripped(this, selectors, true, true)?)
}

/// `String#lstrip(*selectors) -> String`
///
/// Does what `strip` does, at the start only.
///
/// ```ruby
/// " a ".lstrip  # => "a "
/// ```
pub fn lstrip(this: &Str, selectors: &[Value]) -> Result<Str> {
    Ok(this.byte_slice(stripped(this, selectors, true, false)?))
}

/// `String#lstrip!(*selectors) -> self or nil`
///
/// Does what `strip!` does, at the start only.
///
/// ```ruby
/// " a ".dup.lstrip!  # => "a "
/// ```
pub fn lstrip_in_place<'a>(this: &'a Str, selectors: &[Value]) -> Result<Option<&'a Str>> {
    keep(this, stripped(this, selectors, true, false)?)
}

/// `String#rstrip(*selectors) -> String`
///
/// Does what `strip` does, at the end only.
///
/// ```ruby
/// " a ".rstrip  # => " a"
/// ```
pub fn rstrip(this: &Str, selectors: &[Value]) -> Result<Str> {
    Ok(this.byte_slice(stripped(this, selectors, false, true)?))
}

/// `String#rstrip!(*selectors) -> self or nil`
///
/// Does what `strip!` does, at the end only.
///
/// ```ruby
/// " a ".dup.rstrip!  # => " a"
/// ```
pub fn rstrip_in_place<'a>(this: &'a Str, selectors: &[Value]) -> Result<Option<&'a Str>> {
    keep(this, stripped(this, selectors, false, true)?)
}

/// Where the character before `end` starts, if it is the control character `wanted`.
#[inline]
fn control_before(this: &Str, end: usize, wanted: u8) -> Option<usize> {
    let (bytes, encoding) = (this.bytes(), this.encoding());
    if encoding.is_ascii_compatible() {
        return bytes[..end].ends_with(&[wanted]).then(|| end - 1);
    }
    encoding.char_before(&bytes, end).filter(|char| char.ascii() == Some(wanted)).map(|char| char.start)
}

/// Where the LF or CRLF that ends at `end` starts, if there is one.
pub fn newline_before(this: &Str, end: usize) -> Option<usize> {
    control_before(this, end, b'\n').map(|start| control_before(this, start, b'\r').unwrap_or(start))
}

fn chomped(this: &Str, separator: Option<&Value>) -> Result<Span> {
    let (separator, end) = (record_separator(separator)?, this.len());
    let is_newline = |separator: &Str| *separator.bytes() == *separator.encoding().encode_ascii(b"\n");
    let kept = match &separator {
        None => None,
        Some(separator) if separator.is_empty() => {
            std::iter::successors(Some(end), |&end| newline_before(this, end)).last()
        }
        Some(separator) if is_newline(separator) => {
            newline_before(this, end).or_else(|| control_before(this, end, b'\r'))
        }
        Some(separator) => Some(without_suffix(this, separator)?.end),
    };
    Ok(0..kept.unwrap_or(end))
}

/// `String#chomp(separator = $/) -> String`
///
/// Returns a copy without one line end (LF, CRLF or CR), or without `separator`, at the end.
///
/// ```ruby
/// "a\r\n".chomp    # => "a"
/// "a.rb".chomp(".rb")  # => "a"
/// ```
pub fn chomp(this: &Str, separator: Option<&Value>) -> Result<Str> {
    Ok(this.byte_slice(chomped(this, separator)?))
}

/// `String#chomp!(separator = $/) -> self or nil`
///
/// Removes what `chomp` does. It returns nil if there is nothing to remove.
///
/// ```ruby
/// "a\n".dup.chomp!  # => "a"
/// ```
pub fn chomp_in_place<'a>(this: &'a Str, separator: Option<&Value>) -> Result<Option<&'a Str>> {
    keep(this, chomped(this, separator.filter(|_| !this.is_empty()))?)
}

fn chopped(this: &Str) -> Span {
    let last = || this.encoding().char_before(&this.bytes(), this.len()).map(|char| char.start);
    0..newline_before(this, this.len()).or_else(last).unwrap_or(0)
}

/// `String#chop -> String`
///
/// Returns a copy without the last character. CRLF counts as one.
///
/// ```ruby
/// "abc".chop  # => "ab"
/// ```
pub fn chop(this: &Str) -> Str {
    this.byte_slice(chopped(this))
}

/// `String#chop! -> self or nil`
///
/// Removes the last character. It returns nil if the string is empty.
///
/// ```ruby
/// "abc".dup.chop!  # => "ab"
/// ```
pub fn chop_in_place(this: &Str) -> Result<Option<&Str>> {
    keep(this, chopped(this))
}

fn without_prefix(this: &Str, prefix: &Str) -> Result<Span> {
    let can_match =
        !prefix.is_broken() || this.encoding() == prefix.encoding() || this.common_encoding(prefix).is_some();
    Ok(if can_match && has_prefix(this, prefix)? { prefix.len() } else { 0 }..this.len())
}

fn without_suffix(this: &Str, suffix: &Str) -> Result<Span> {
    Ok(0..this.len() - if has_suffix(this, suffix)? && !suffix.is_broken() { suffix.len() } else { 0 })
}

/// `String#delete_prefix(prefix) -> String`
///
/// Returns a copy without `prefix` at the start.
///
/// ```ruby
/// "unhappy".delete_prefix("un")  # => "happy"
/// ```
pub fn delete_prefix(this: &Str, prefix: Str) -> Result<Str> {
    Ok(this.byte_slice(without_prefix(this, &prefix)?))
}

/// `String#delete_prefix!(prefix) -> self or nil`
///
/// Removes `prefix` from the start. It returns nil if it is not there.
///
/// ```ruby
/// "happy".dup.delete_prefix!("un")  # => nil
/// ```
pub fn delete_prefix_in_place(this: &Str, prefix: Str) -> Result<Option<&Str>> {
    keep(this, without_prefix(this, &prefix)?)
}

/// `String#delete_suffix(suffix) -> String`
///
/// Returns a copy without `suffix` at the end.
///
/// ```ruby
/// "main.rb".delete_suffix(".rb")  # => "main"
/// ```
pub fn delete_suffix(this: &Str, suffix: Str) -> Result<Str> {
    Ok(this.byte_slice(without_suffix(this, &suffix)?))
}

/// `String#delete_suffix!(suffix) -> self or nil`
///
/// Removes `suffix` from the end. It returns nil if it is not there.
///
/// ```ruby
/// "main.rb".dup.delete_suffix!(".rb")  # => "main"
/// ```
pub fn delete_suffix_in_place(this: &Str, suffix: Str) -> Result<Option<&Str>> {
    keep(this, without_suffix(this, &suffix)?)
}
