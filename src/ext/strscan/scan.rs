//! Matching at, or after, a scanner's position.

use super::{Scanner, peek_byte, position, string};
use crate::builtins::numeric::parse::lenient_integer;
use crate::builtins::regexp::{Groups, Regexp};
use crate::builtins::string::pattern::find_text;
use crate::runtime::prelude::*;

/// Where a match may start.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Here,
    Anywhere,
}

/// What is done with a match.
#[derive(Clone, Copy)]
struct Action {
    advances: bool,
    /// Whether the answer is the text up to the end of the match, and not its length.
    gives_text: bool,
}

const TAKE: Action = Action { advances: true, gives_text: true };
const SKIP: Action = Action { advances: true, gives_text: false };
const PEEK: Action = Action { advances: false, gives_text: true };
const MEASURE: Action = Action { advances: false, gives_text: false };

/// Records a match or its absence, and gives the text from the old position to its end, or the length of that.
#[inline]
fn record(this: &Scanner, groups: Option<Groups>, regexp: Option<&Regexp>, action: Action) -> Value {
    let mut state = this.0.borrow_mut();
    let (start, end) = (state.position, groups.as_ref().map(|groups| groups.whole().end));
    (state.groups, state.regexp) = (groups, regexp.cloned());
    let Some(end) = end else { return NIL };
    (state.previous, state.position) = (start, if action.advances { end } else { start });
    if action.gives_text { state.text(start, end).into() } else { end.saturating_sub(start).into() }
}

#[inline(always)]
fn run(this: &Scanner, pattern: &Value, start: Start, action: Action) -> Result {
    if let Some(regexp) = pattern.cast::<Regexp>().filter(|_| start == Start::Here)
        && let mut state = this.0.borrow_mut()
        && regexp.cannot_start(&state.string, state.position)
    {
        (state.groups, state.regexp) = (None, Some(regexp.clone()));
        return Ok(NIL);
    }
    search(this, pattern, start, action)
}

#[inline(never)]
fn search(this: &Scanner, pattern: &Value, start: Start, action: Action) -> Result {
    let is_anchored = start == Start::Here;
    let (subject, from, regexp) = (string(this), position(this), pattern.cast::<Regexp>());
    let base = if this.0.borrow().has_fixed_anchor { 0 } else { from };
    let groups = match regexp {
        Some(regexp) if is_anchored => regexp.match_at(&subject, base, from)?,
        Some(regexp) => regexp.search_within(&subject, base, from)?,
        None => {
            let text = pattern.to_str()?;
            subject.compatible_encoding(&text)?;
            let is_here = subject.bytes().get(from..).is_some_and(|rest| rest.starts_with(&text.bytes()));
            let start = if is_anchored { is_here.then_some(from) } else { find_text(&subject, &text, from)? };
            start.map(|start| Groups::only(start..start + text.len()))
        }
    };
    Ok(record(this, groups, regexp, action))
}

/// Passes over `length` bytes as though they had matched.
fn take(this: &Scanner, length: Option<usize>) -> Value {
    record(this, length.map(|length| Groups::only(position(this)..position(this) + length)), None, TAKE)
}

/// `StringScanner#scan(pattern) -> String or nil`
///
/// If a Regexp or a string matches at the position, moves past the match and returns it.
///
/// ```ruby
/// scanner = StringScanner.new("x = 1")
/// scanner.scan(/\w+/)  # => "x"
/// scanner.scan(/\w+/)  # => nil
/// ```
pub fn scan(this: &Scanner, pattern: &Value) -> Result {
    run(this, pattern, Start::Here, TAKE)
}

/// `StringScanner#skip(pattern) -> Integer or nil`
///
/// Does what `scan` does, but returns the length in bytes.
///
/// ```ruby
/// StringScanner.new("  a").skip(/ +/)  # => 2
/// ```
pub fn skip(this: &Scanner, pattern: &Value) -> Result {
    run(this, pattern, Start::Here, SKIP)
}

/// `StringScanner#check(pattern) -> String or nil`
///
/// Returns what `scan` would, without moving.
///
/// ```ruby
/// StringScanner.new("ab").check(/a/)  # => "a"
/// ```
pub fn check(this: &Scanner, pattern: &Value) -> Result {
    run(this, pattern, Start::Here, PEEK)
}

/// `StringScanner#match?(pattern) -> Integer or nil`
///
/// Returns what `skip` would, without moving.
///
/// ```ruby
/// StringScanner.new("ab").match?(/a/)  # => 1
/// ```
pub fn match_length(this: &Scanner, pattern: &Value) -> Result {
    run(this, pattern, Start::Here, MEASURE)
}

/// `StringScanner#scan_full(pattern, advance, return_string) -> String, Integer or nil`
///
/// Does what `scan`, `skip`, `check` or `match?` does, as the switches choose.
///
/// ```ruby
/// StringScanner.new("ab").scan_full(/a/, false, true)  # => "a"
/// ```
pub fn scan_full(this: &Scanner, pattern: &Value, advances: bool, gives_text: bool) -> Result {
    run(this, pattern, Start::Here, Action { advances, gives_text })
}

/// `StringScanner#scan_until(pattern) -> String or nil`
///
/// Moves past the next match, and returns everything up to its end.
///
/// ```ruby
/// StringScanner.new("a;b").scan_until(/;/)  # => "a;"
/// ```
pub fn scan_until(this: &Scanner, pattern: &Value) -> Result {
    run(this, pattern, Start::Anywhere, TAKE)
}

/// `StringScanner#skip_until(pattern) -> Integer or nil`
///
/// Does what `scan_until` does, but returns the length in bytes.
///
/// ```ruby
/// StringScanner.new("a;b").skip_until(/;/)  # => 2
/// ```
pub fn skip_until(this: &Scanner, pattern: &Value) -> Result {
    run(this, pattern, Start::Anywhere, SKIP)
}

/// `StringScanner#check_until(pattern) -> String or nil`
///
/// Returns what `scan_until` would, without moving.
///
/// ```ruby
/// StringScanner.new("a;b").check_until(/;/)  # => "a;"
/// ```
pub fn check_until(this: &Scanner, pattern: &Value) -> Result {
    run(this, pattern, Start::Anywhere, PEEK)
}

/// `StringScanner#exist?(pattern) -> Integer or nil`
///
/// Returns what `skip_until` would, without moving.
///
/// ```ruby
/// StringScanner.new("a;b").exist?(/b/)  # => 3
/// ```
pub fn distance(this: &Scanner, pattern: &Value) -> Result {
    run(this, pattern, Start::Anywhere, MEASURE)
}

/// `StringScanner#search_full(pattern, advance, return_string) -> String, Integer or nil`
///
/// Does what `scan_until`, `skip_until`, `check_until` or `exist?` does, as the switches choose.
///
/// ```ruby
/// StringScanner.new("ab").search_full(/b/, false, true)  # => "ab"
/// ```
pub fn search_full(this: &Scanner, pattern: &Value, advances: bool, gives_text: bool) -> Result {
    run(this, pattern, Start::Anywhere, Action { advances, gives_text })
}

/// `StringScanner#getch -> String or nil`
///
/// Moves past the next character and returns it.
///
/// ```ruby
/// StringScanner.new("été").getch  # => "é"
/// ```
pub fn getch(this: &Scanner) -> Value {
    take(this, peek_byte(this).map(|_| string(this).next_boundary(position(this)) - position(this)))
}

/// `StringScanner#get_byte -> String or nil`
///
/// Moves past the next byte and returns it as a string.
///
/// ```ruby
/// StringScanner.new("ab").get_byte  # => "a"
/// ```
pub fn get_byte(this: &Scanner) -> Value {
    take(this, peek_byte(this).map(|_| 1))
}

/// `StringScanner#scan_byte -> Integer or nil`
///
/// Moves past the next byte and returns it.
///
/// ```ruby
/// StringScanner.new("A").scan_byte  # => 65
/// ```
pub fn scan_byte(this: &Scanner) -> Option<u8> {
    let byte = peek_byte(this);
    get_byte(this);
    byte
}

/// `StringScanner#scan_integer(base: 10) -> Integer or nil`
///
/// Moves past a decimal or hexadecimal integer and returns it.
///
/// ```ruby
/// StringScanner.new("-12px").scan_integer  # => -12
/// ```
pub fn scan_integer(this: &Scanner, keywords: Keywords) -> Result<Option<Value>> {
    let [base] = keywords.only(["base"])?;
    let radix = match base.map_or(Ok(10), |base| base.to_i32())? {
        radix @ (10 | 16) => radix as u32,
        other => raise!(ArgumentError, "Unsupported integer base: {other}, expected 10 or 16"),
    };
    let subject = string(this);
    subject.check_ascii_compatible()?;
    let length = subject.bytes().get(position(this)..).and_then(|rest| {
        let ([b'+' | b'-', unsigned @ ..] | unsigned) = rest;
        let has_prefix = radix == 16 && matches!(unsigned, [b'0', b'x', digit, ..] if digit.is_ascii_hexdigit());
        let digits = &unsigned[if has_prefix { 2 } else { 0 }..];
        let count = digits.iter().take_while(|&&digit| char::from(digit).is_digit(radix)).count();
        (count > 0).then(|| rest.len() - digits.len() + count)
    });
    Ok(take(this, length).cast::<Str>().map(|text| lenient_integer(&text.bytes(), radix)))
}
