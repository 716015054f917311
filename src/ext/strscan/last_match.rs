//! What a scanner last matched.

use super::Scanner;
use crate::builtins::range::slice::{Span, element_index};
use crate::builtins::regexp::match_data::group_name;
use crate::runtime::prelude::*;

fn whole(this: &Scanner) -> Option<Span> {
    this.0.borrow().groups.as_ref().map(|groups| groups.whole())
}

fn numbered(this: &Scanner, group: usize) -> Option<Str> {
    let state = this.0.borrow();
    state.groups.as_ref()?.text(group, &state.string)
}

/// `StringScanner#matched? -> true or false`
///
/// Returns whether the last attempt matched.
///
/// ```ruby
/// StringScanner.new("a").tap(&:getch).matched?  # => true
/// ```
pub fn is_matched(this: &Scanner) -> bool {
    whole(this).is_some()
}

/// `StringScanner#matched -> String or nil`
///
/// Returns the text that last matched.
///
/// ```ruby
/// StringScanner.new("a;b").tap { _1.scan_until(/;/) }.matched  # => ";"
/// ```
pub fn matched(this: &Scanner) -> Option<Str> {
    numbered(this, 0)
}

/// `StringScanner#matched_size -> Integer or nil`
///
/// Returns the length in bytes of the last match.
///
/// ```ruby
/// StringScanner.new("é").tap(&:getch).matched_size  # => 2
/// ```
pub fn matched_size(this: &Scanner) -> Option<usize> {
    whole(this).map(|span| span.len())
}

/// `StringScanner#pre_match -> String or nil`
///
/// Returns the whole string before the last match.
///
/// ```ruby
/// StringScanner.new("a;b").tap { _1.scan_until(/;/) }.pre_match  # => "a"
/// ```
pub fn pre_match(this: &Scanner) -> Option<Str> {
    whole(this).map(|span| this.0.borrow().text(0, span.start))
}

/// `StringScanner#post_match -> String or nil`
///
/// Returns the whole string after the last match.
///
/// ```ruby
/// StringScanner.new("a;b").tap { _1.scan_until(/;/) }.post_match  # => "b"
/// ```
pub fn post_match(this: &Scanner) -> Option<Str> {
    whole(this).map(|span| this.0.borrow().text(span.end, usize::MAX))
}

/// `StringScanner#size -> Integer or nil`
///
/// Returns the number of groups in the last match, counting the whole of it.
///
/// ```ruby
/// StringScanner.new("ab").tap { _1.scan(/(a)(b)/) }.size  # => 3
/// ```
pub fn size(this: &Scanner) -> Option<usize> {
    this.0.borrow().groups.as_ref().map(|groups| groups.len())
}

/// `StringScanner#[](index_or_name) -> String or nil`
///
/// Returns a group of the last match.
///
/// ```ruby
/// StringScanner.new("a=1").tap { _1.scan(/(\w)=(\d)/) }[2]  # => "1"
/// ```
pub fn get(this: &Scanner, group: &Value) -> Result<Option<Str>> {
    let Some(count) = size(this) else { return Ok(None) };
    let number = match group_name(group) {
        Some(name) => {
            let state = this.0.borrow().clone();
            state.groups.map(|groups| groups.named(state.regexp.as_ref(), &name)).transpose()?
        }
        None => element_index(group.to_i64()?, count),
    };
    Ok(number.and_then(|number| numbered(this, number)))
}

/// `StringScanner#captures -> Array or nil`
///
/// Returns the groups of the last match.
///
/// ```ruby
/// StringScanner.new("ab").tap { _1.scan(/(a)(b)/) }.captures  # => ["a", "b"]
/// ```
pub fn captures(this: &Scanner) -> Option<Array> {
    Some((1..size(this)?).map(|group| numbered(this, group)).collect())
}

/// `StringScanner#values_at(*indexes_or_names) -> Array or nil`
///
/// Returns the given groups of the last match.
///
/// ```ruby
/// StringScanner.new("ab").tap { _1.scan(/(a)(b)/) }.values_at(2, 0)  # => ["b", "ab"]
/// ```
pub fn values_at(this: &Scanner, groups: &[Value]) -> Result<Option<Array>> {
    is_matched(this).then(|| groups.iter().map(|group| get(this, group)).collect()).transpose()
}

/// `StringScanner#named_captures -> Hash`
///
/// Returns what each named group of the last pattern matched.
///
/// ```ruby
/// StringScanner.new("12").tap { _1.scan(/(?<n>\d+)/) }.named_captures  # => {"n" => "12"}
/// ```
pub fn named_captures(this: &Scanner) -> Result<Hash> {
    let captures = Hash::new();
    let Some(regexp) = this.0.borrow().regexp.clone() else { return Ok(captures) };
    for (name, _) in regexp.names() {
        let name = regexp.name_text(name);
        captures.insert(&name, get(this, &name)?)?;
    }
    Ok(captures)
}
