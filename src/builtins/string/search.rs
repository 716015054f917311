//! Looking for text or a Regexp in a string.

use super::bytes::check_boundary;
use super::pattern::{Pattern, find_text};
use crate::builtins::range::slice::absolute_index;
use crate::builtins::regexp::{self, Regexp};
use crate::runtime::prelude::*;

/// `String#include?(text) -> true or false`
///
/// Returns whether `text` occurs anywhere in the string.
///
/// ```ruby
/// "hello".include?("ell")  # => true
/// ```
pub fn includes(this: &Str, text: Str) -> Result<bool> {
    Ok(find_text(this, &text, 0)?.is_some())
}

/// The offset of the match nearest to the byte `from`.
fn offset_of(this: &Str, pattern: &Pattern, from: Option<usize>, is_backward: bool) -> Result<Option<usize>> {
    let groups = match from {
        Some(from) if is_backward => pattern.search_backward(this, from)?,
        Some(from) => pattern.search(this, from)?,
        None => None,
    };
    pattern.remember_regexp(this, groups.as_ref());
    Ok(groups.map(|groups| groups.whole().start))
}

/// The offset of the character at `index`, which may be just past the last.
pub fn start_offset(this: &Str, index: Option<i64>) -> Option<usize> {
    let Some(index) = index else { return Some(0) };
    let length = this.char_count();
    absolute_index(index, length).filter(|&start| start <= length).map(|start| this.byte_offset(start))
}

/// `String#index(text_or_regexp, start = 0) -> Integer or nil`
///
/// Returns the index of the first match at or after `start`.
///
/// ```ruby
/// "hello".index("l")  # => 2
/// "hello".index(/z/)  # => nil
/// ```
pub fn index(this: &Str, pattern: &Value, start: Option<i64>) -> Result<Option<usize>> {
    let pattern = Pattern::text_or_regexp(pattern)?;
    Ok(offset_of(this, &pattern, start_offset(this, start), false)?.map(|offset| this.char_index(offset)))
}

/// `String#rindex(text_or_regexp, start = length) -> Integer or nil`
///
/// Returns the index of the last match at or before `start`.
///
/// ```ruby
/// "hello".rindex("l")  # => 3
/// ```
pub fn rindex(this: &Str, pattern: &Value, start: Option<i64>) -> Result<Option<usize>> {
    let pattern = Pattern::text_or_regexp(pattern)?;
    let from = absolute_index(start.unwrap_or(i64::MAX), this.char_count()).map(|start| this.byte_offset(start));
    Ok(offset_of(this, &pattern, from, true)?.map(|offset| this.char_index(offset)))
}

/// `String#byteindex(text_or_regexp, offset = 0) -> Integer or nil`
///
/// Does what `index` does, counting in bytes.
///
/// ```ruby
/// "été".byteindex("t")  # => 2
/// ```
pub fn byteindex(this: &Str, pattern: &Value, offset: Option<i64>) -> Result<Option<usize>> {
    let pattern = Pattern::text_or_regexp(pattern)?;
    let from = absolute_index(offset.unwrap_or(0), this.len()).filter(|&from| from <= this.len());
    offset_of(this, &pattern, from.map(|from| check_boundary(this, from)).transpose()?, false)
}

/// `String#byterindex(text_or_regexp, offset = bytesize) -> Integer or nil`
///
/// Does what `rindex` does, counting in bytes.
///
/// ```ruby
/// "été".byterindex("é")  # => 3
/// ```
pub fn byterindex(this: &Str, pattern: &Value, offset: Option<i64>) -> Result<Option<usize>> {
    let pattern = Pattern::text_or_regexp(pattern)?;
    let from = absolute_index(offset.unwrap_or(i64::MAX), this.len()).map(|from| from.min(this.len()));
    offset_of(this, &pattern, from.map(|from| check_boundary(this, from)).transpose()?, true)
}

pub fn has_prefix(this: &Str, prefix: &Str) -> Result<bool> {
    this.compatible_encoding(prefix)?;
    Ok(this.bytes().starts_with(&prefix.bytes()) && this.is_boundary(prefix.len()))
}

pub fn has_suffix(this: &Str, suffix: &Str) -> Result<bool> {
    this.compatible_encoding(suffix)?;
    Ok(this.bytes().ends_with(&suffix.bytes()) && this.is_boundary(this.len() - suffix.len()))
}

/// `String#start_with?(*texts_or_regexps) -> true or false`
///
/// Returns whether the string starts with any of the arguments.
///
/// ```ruby
/// "hello".start_with?("x", /h./)  # => true
/// ```
pub fn starts_with(this: &Str, prefixes: &[Value]) -> Result<bool> {
    for prefix in prefixes {
        let pattern = Pattern::text_or_regexp(prefix)?;
        let is_found = match &pattern {
            Pattern::Text(prefix) => has_prefix(this, prefix)?,
            Pattern::Regexp(regexp) => {
                let groups = regexp.match_at(this, 0, 0)?;
                pattern.remember(this, groups.as_ref());
                groups.is_some()
            }
        };
        if is_found {
            return Ok(true);
        }
    }
    Ok(false)
}

pub fn peek_starts_with(this: &Str, prefix: &Str) -> Option<bool> {
    (this.is_ascii() && prefix.is_ascii()).then(|| this.bytes().starts_with(&prefix.bytes()))
}

/// `String#end_with?(*texts) -> true or false`
///
/// Returns whether the string ends with any of the arguments.
///
/// ```ruby
/// "notes.md".end_with?(".txt", ".md")  # => true
/// ```
pub fn ends_with(this: &Str, suffixes: &[Value]) -> Result<bool> {
    for suffix in suffixes {
        if has_suffix(this, &suffix.to_str()?)? {
            return Ok(true);
        }
    }
    Ok(false)
}

pub fn peek_ends_with(this: &Str, suffix: &Str) -> Option<bool> {
    (this.is_ascii() && suffix.is_ascii()).then(|| this.bytes().ends_with(&suffix.bytes()))
}

/// `String#=~(regexp) -> Integer or nil`
///
/// Returns the index of the first match, and sets `$~`.
///
/// ```ruby
/// "hello" =~ /l+/  # => 2
/// ```
pub fn match_index(this: &Str, other: &Value) -> Result {
    match other.cast::<Regexp>() {
        Some(regexp) => Ok(regexp::matching::match_index(regexp, this)?.into()),
        None if other.cast::<Str>().is_some() => raise!(TypeError, "type mismatch: String given"),
        None => other.send(sym!("=~"), &[this.into()]),
    }
}

/// A Regexp, or one that has a string as its source.
pub fn as_regexp(pattern: Pattern) -> Result<Regexp> {
    match pattern {
        Pattern::Regexp(regexp) => Ok(regexp),
        Pattern::Text(source) => Regexp::new(&source, 0),
    }
}

/// `String#match(regexp, start = 0) -> MatchData or nil`
/// `String#match(regexp, start = 0) { |match| ... } -> Object`
///
/// Returns the first match at or after `start`, or what the block makes of it. A string is used as a Regexp's source.
///
/// ```ruby
/// "v1.25".match(/(\d+)\.(\d+)/)[2]  # => "25"
/// ```
pub fn find_match(this: &Str, pattern: Pattern, options: &[Value], block: Option<&Block>) -> Result {
    let regexp = Value::from(as_regexp(pattern)?);
    let arguments: smallvec::SmallVec<[Value; 2]> = [this.into()].into_iter().chain(options.iter().cloned()).collect();
    match (regexp.send(sym!("match"), &arguments)?, block) {
        (found, Some(block)) if !found.is_nil() => block.call1(found),
        (found, _) => Ok(found),
    }
}

/// `String#match?(regexp, start = 0) -> true or false`
///
/// Returns whether there is a match at or after `start`, without setting `$~`.
///
/// ```ruby
/// "hello".match?(/l{2}/)  # => true
/// ```
pub fn is_match(this: &Str, pattern: Pattern, start: Option<i64>) -> Result<bool> {
    regexp::matching::is_match(&as_regexp(pattern)?, this, start)
}

/// `String#scan(text_or_regexp) -> Array`
/// `String#scan(text_or_regexp) { |match| ... } -> self`
///
/// Returns every match, or passes each to the block. If the Regexp has groups, a match is an array of them.
///
/// ```ruby
/// "a1 b22".scan(/\d+/)        # => ["1", "22"]
/// "a1 b22".scan(/(\w)(\d+)/)  # => [["a", "1"], ["b", "22"]]
/// ```
pub fn scan(this: &Str, pattern: Pattern, block: Option<&Block>) -> Result {
    let (subject, found) = (this.copy(), Array::new());
    subject.check_valid()?;
    subject.set_frozen();
    pattern.each_match(&subject, &mut |groups| {
        let item = match groups.len() {
            1 => Value::from(subject.byte_slice(groups.whole())),
            count => (1..count).map(|group| groups.text(group, &subject)).collect::<Array>().into(),
        };
        let Some(block) = block else {
            found.push(item);
            return Ok(());
        };
        pattern.remember(&subject, Some(groups));
        block.call1(item)?;
        super::substitute::check_unchanged(this, &subject)
    })?;
    Ok(if block.is_some() { this.into() } else { found.into() })
}

fn divide(this: &Str, separator: &Value, is_backward: bool) -> Result<Array> {
    let pattern = match separator.cast::<Regexp>() {
        Some(regexp) => Pattern::Regexp(regexp.clone()),
        None => Pattern::Text(separator.try_str()?.ok_or_else(|| separator.wrong_type("Regexp"))?),
    };
    let groups = if is_backward { pattern.search_backward(this, this.len())? } else { pattern.search(this, 0)? };
    pattern.remember_regexp(this, groups.as_ref());
    let edge = if is_backward { 0 } else { this.len() };
    let span = groups.as_ref().map_or(edge..edge, |groups| groups.whole());
    let middle = match (&pattern, groups) {
        (Pattern::Text(text), Some(_)) => text.copy(),
        _ => this.byte_slice(span.clone()),
    };
    Ok([this.byte_slice(0..span.start), middle, this.byte_slice(span.end..this.len())].into_iter().collect())
}

/// `String#partition(text_or_regexp) -> [before, match, after]`
///
/// Divides the string at the first match. With none, the last two parts are empty.
///
/// ```ruby
/// "a=b=c".partition("=")  # => ["a", "=", "b=c"]
/// ```
pub fn partition(this: &Str, separator: &Value) -> Result<Array> {
    divide(this, separator, false)
}

/// `String#rpartition(text_or_regexp) -> [before, match, after]`
///
/// Divides the string at the last match. With none, the first two parts are empty.
///
/// ```ruby
/// "a=b=c".rpartition("=")  # => ["a=b", "=", "c"]
/// ```
pub fn rpartition(this: &Str, separator: &Value) -> Result<Array> {
    divide(this, separator, true)
}
