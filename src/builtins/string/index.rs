//! Reading and replacing part of a string: `[]`, `[]=`, `slice!` and `insert`.

use super::pattern::find_text;
use crate::builtins::range::slice::{Selector, Span, absolute_index, counted_span, out_of_range};
use crate::builtins::regexp::Regexp;
use crate::object::Validity;
use crate::runtime::prelude::*;

/// Replaces the bytes in `span` with `replacement`.
pub fn splice(this: &Str, span: Span, replacement: &Str) -> Result<()> {
    this.check_frozen()?;
    let encoding = this.compatible_encoding(replacement)?;
    let replacement = if replacement.is(this) { replacement.copy() } else { replacement.clone() };
    // Converting an argument may have shortened the string since the span was found.
    let span = span.start.min(this.len())..span.end.min(this.len());
    let validity = this
        .validity_without(&span)
        .map(|kept| if replacement.validity() > kept { replacement.validity() } else { kept });
    this.edit(|bytes| match span.len() == replacement.len() {
        true => bytes[span].copy_from_slice(&replacement.bytes()),
        false => drop(bytes.splice(span, replacement.bytes().iter().copied())),
    });
    this.set_encoding(encoding);
    this.set_validity(validity.filter(|&validity| validity != Validity::Broken && encoding.is_ascii_compatible()));
    Ok(())
}

/// The bytes that the arguments of `[]` select.
#[inline]
fn locate(this: &Str, first: &Value, second: Option<&Value>) -> Result<Option<Span>> {
    if let Some(regexp) = first.cast::<Regexp>() {
        let Some(groups) = regexp.search_and_remember(this, 0)? else { return Ok(None) };
        return Ok(second
            .map_or(Ok(Some(0)), |group| regexp.group_number(group, &groups))?
            .and_then(|group| groups.get(group))
            .filter(|span| span.end <= this.len()));
    } else if let (Some(text), None) = (first.cast::<Str>(), second) {
        return Ok(find_text(this, text, 0)?.map(|start| start..start + text.len()));
    }
    Ok(this.selected_bytes(Selector::new(first, second)?))
}

/// `String#[](index) -> String or nil`
/// `String#[](start, length) -> String or nil`
/// `String#[](range) -> String or nil`
/// `String#[](regexp, group = 0) -> String or nil`
/// `String#[](substring) -> String or nil`
/// `String#slice(...) -> String or nil`
///
/// Returns the selected part, or nil if it starts outside the string or is not found.
///
/// ```ruby
/// "hello"[1]           # => "e"
/// "hello"[-3, 2]       # => "ll"
/// "hello"[1..]         # => "ello"
/// "hello"[/(l+)o/, 1]  # => "ll"
/// "hello"[9]           # => nil
/// ```
pub fn get(this: &Str, first: &Value, second: Option<&Value>) -> Result<Option<Str>> {
    if let (Some(index @ 0..), None | Some(Some(1))) = (first.as_int(), second.map(Value::as_int))
        && let Some(char) = this.quick_char(index as usize)
    {
        return Ok(Some(char));
    } else if let (Some(text), None) = (first.cast::<Str>(), second) {
        return Ok(find_text(this, text, 0)?.map(|_| text.copy()));
    }
    Ok(locate(this, first, second)?.map(|span| this.part(span)))
}

/// `String#slice!(...) -> String or nil`
///
/// Removes and returns the part that `[]` selects with the same arguments.
///
/// ```ruby
/// text = "hello".dup
/// text.slice!(0, 2)  # => "he"
/// text               # => "llo"
/// ```
pub fn remove(this: &Str, first: &Value, second: Option<&Value>) -> Result<Option<Str>> {
    this.check_frozen()?;
    let Some(span) = locate(this, first, second)? else { return Ok(None) };
    let removed = this.byte_slice(span.clone());
    if span.start == 0 {
        // The tail is shared, so that eating a string from the front is not quadratic.
        super::trim::keep(this, span.end..this.len())?;
    } else {
        splice(this, span, &this.emptied())?;
    }
    Ok(Some(removed))
}

/// The positions that assigning through `selector` replaces, among `length`. `argument` is for the error.
pub fn assigned_span(selector: Selector, length: usize, argument: &Value) -> Result<Span> {
    let (start, count) = match selector {
        Selector::Range(bounds) => return bounds.span(length).ok_or_else(|| out_of_range(argument)),
        Selector::Index(index) => (index, 1),
        Selector::Count { count: count @ ..0, .. } => raise!(IndexError, "negative length {count}"),
        Selector::Count { start, count } => (start, count),
    };
    counted_span(start, count, length).ok_or_else(|| error!(IndexError, "index {start} out of string"))
}

fn assigned_group(this: &Str, regexp: &Regexp, group: Option<&Value>) -> Result<Span> {
    let Some(groups) = regexp.search_and_remember(this, 0)? else { raise!(IndexError, "regexp not matched") };
    let number = match group {
        None => 0,
        Some(group) => match regexp.group_number(group, &groups)? {
            Some(number) => number,
            None => raise!(IndexError, "index {} out of regexp", group.inspect()?),
        },
    };
    groups.get(number).ok_or_else(|| error!(IndexError, "regexp group {number} not matched"))
}

/// `String#[]=(index, replacement)`
/// `String#[]=(start, length, replacement)`
/// `String#[]=(range, replacement)`
/// `String#[]=(regexp, group = 0, replacement)`
/// `String#[]=(substring, replacement)`
///
/// Replaces the part that `[]` selects. It raises IndexError if there is no such part.
///
/// ```ruby
/// text = "hello".dup
/// text[0] = "J"
/// text[/l+/] = "r"
/// text  # => "Jero"
/// ```
pub fn set<'a>(this: &Str, first: &Value, next: &'a Value, last: Option<&'a Value>) -> Result<&'a Value> {
    let (second, replacement) = last.map_or((None, next), |last| (Some(next), last));
    let span = if let Some(regexp) = first.cast::<Regexp>() {
        assigned_group(this, regexp, second)?
    } else if first.cast::<Str>().is_some() && second.is_none() {
        locate(this, first, None)?.ok_or_else(|| error!(IndexError, "string not matched"))?
    } else {
        let selector = Selector::new(first, second)?;
        match this.selected_bytes(selector) {
            Some(span) => span,
            None => this.byte_span(assigned_span(selector, this.char_count(), first)?),
        }
    };
    splice(this, span, &replacement.to_str()?)?;
    Ok(replacement)
}

/// `String#insert(index, other) -> self`
///
/// Puts `other` before the character at `index`, or after it if the index is negative.
///
/// ```ruby
/// "ac".dup.insert(1, "b")   # => "abc"
/// "ab".dup.insert(-1, "c")  # => "abc"
/// ```
pub fn insert(this: &Str, index: i64, other: Str) -> Result<&Str> {
    // Near either end, the characters need not be counted.
    if index == -1 {
        return this.check_frozen().and_then(|()| this.append(&other)).map(|()| this);
    } else if let Some(neighbour) = this.selected_bytes(Selector::Index(index)) {
        let offset = if index < 0 { neighbour.end } else { neighbour.start };
        return splice(this, offset..offset, &other).map(|()| this);
    }
    let length = this.char_count();
    let Some(position) = absolute_index(index, length + 1).filter(|&position| position <= length) else {
        raise!(IndexError, "index {} out of string", index + i64::from(index < 0))
    };
    let offset = this.byte_offset(position);
    splice(this, offset..offset, &other).map(|()| this)
}
