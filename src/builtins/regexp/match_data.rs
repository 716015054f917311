//! MatchData: a frozen copy of the text, and where in it each group matched.

use super::{Groups, Regexp, notation};
use crate::builtins::range::slice::{self, Selector, Span};
use crate::builtins::string::inspect::inspect as inspect_string;
use crate::builtins::string::pattern::Pattern;
use crate::runtime::hashing::hash_data;
use crate::runtime::prelude::*;

pub type MatchData = Gc<Match>;

pub struct Match {
    pattern: Pattern,
    subject: Str,
    groups: Groups,
}

payload!(Match as "MatchData" { pattern, subject });

/// `class MatchData`
///
/// The result of a successful match. Group 0 is the whole match, and the others are its parenthesised parts.
pub fn define(class: &Module) {
    class.forbid_instances();
}

impl MatchData {
    pub fn new(pattern: Pattern, subject: &Str, groups: Groups) -> MatchData {
        let subject = if subject.is_frozen() { subject.clone() } else { subject.copy() };
        subject.set_frozen();
        Gc::builtin(Builtin::MatchData, Match { pattern, subject, groups })
    }
}

impl Match {
    fn regexp(&self) -> Option<&Regexp> {
        if let Pattern::Regexp(regexp) = &self.pattern { Some(regexp) } else { None }
    }

    fn names(&self) -> impl Iterator<Item = (Str, usize)> {
        self.regexp().into_iter().flat_map(|regexp| {
            regexp.names().iter().map(|(name, numbers)| (regexp.name_text(name), self.groups.choose(numbers)))
        })
    }

    #[inline]
    fn text(&self, group: usize) -> Option<Str> {
        self.groups.text(group, &self.subject)
    }

    /// The bytes of a group that must exist.
    fn span(&self, group: &Value) -> Result<Option<Span>> {
        if let Some(name) = group_name(group) {
            return Ok(self.groups.get(self.groups.named(self.regexp(), &name)?));
        }
        let index = group.to_i64()?;
        let Some(number) = usize::try_from(index).ok().filter(|&number| number < self.groups.len()) else {
            raise!(IndexError, "index {index} out of matches")
        };
        Ok(self.groups.get(number))
    }
}

/// The bytes of a string or a symbol.
pub fn group_name(group: &Value) -> Option<std::borrow::Cow<'static, [u8]>> {
    group.as_symbol().map(|name| name.bytes().into()).or_else(|| Some(group.cast::<Str>()?.to_vec().into()))
}

/// `MatchData#[](index_or_name) -> String or nil`
/// `MatchData#[](start, length) -> Array`
/// `MatchData#[](range) -> Array`
///
/// Returns what a group matched, or nil if it took no part. Ranges select several, as in an array.
///
/// ```ruby
/// found = /(?<key>\w+)=(?<value>\w+)/.match("a=1")
/// found[0]      # => "a=1"
/// found[:key]   # => "a"
/// found[1..]    # => ["a", "1"]
/// ```
pub fn get(this: &MatchData, first: &Value, length: Maybe<&Value>) -> Result {
    if let (Some(name), None) = (group_name(first), length) {
        return Ok(this.text(this.groups.named(this.regexp(), &name)?).into());
    }
    let selector = Selector::new(first, length)?;
    Ok(match (selector, selector.span(this.groups.len())) {
        (_, None) => NIL,
        (Selector::Index(_), Some(span)) => this.text(span.start).into(),
        (_, Some(span)) => span.map(|group| this.text(group)).collect::<Array>().into(),
    })
}

/// `MatchData#values_at(*indexes_names_or_ranges) -> Array`
///
/// Returns what each of the given groups matched.
///
/// ```ruby
/// /(a)(b)/.match("ab").values_at(2, 0)  # => ["b", "ab"]
/// ```
pub fn values_at(this: &MatchData, selectors: &[Value]) -> Result<Array> {
    let numbered = |selector: &Value| match group_name(selector) {
        Some(name) => this.groups.named(this.regexp(), &name).map(Value::from),
        None => Ok(selector.clone()),
    };
    let selectors = selectors.iter().map(numbered).collect::<Result<Vec<Value>>>()?;
    slice::values_at(&selectors, this.groups.len(), &|group| this.text(group).map(Value::from))
}

/// `MatchData#named_captures(symbolize_names: false) -> Hash`
///
/// Returns what each named group matched.
///
/// ```ruby
/// /(?<n>\d+)/.match("a12").named_captures  # => {"n" => "12"}
/// ```
pub fn named_captures(this: &MatchData, keywords: Keywords) -> Result<Hash> {
    let [symbolize] = keywords.only(["symbolize_names"])?;
    captures_by_name(this, symbolize.is_some_and(|symbolize| symbolize.is_truthy()))
}

fn captures_by_name(this: &MatchData, as_symbols: bool) -> Result<Hash> {
    let captures = Hash::new();
    for (name, group) in this.names() {
        captures.insert(if as_symbols { Value::from(name.to_sym()) } else { name.into() }, this.text(group))?;
    }
    Ok(captures)
}

/// `MatchData#deconstruct_keys(names) -> Hash`
///
/// Returns the named groups by symbol, for pattern matching.
///
/// ```ruby
/// /(?<n>\d+)/.match("a12") in {n: "12"}  # => true
/// ```
pub fn deconstruct_keys(this: &MatchData, names: &Value) -> Result<Hash> {
    let (all, chosen) = (captures_by_name(this, true)?, Hash::new());
    if names.is_nil() {
        return Ok(all);
    }
    let names = names.cast::<Array>().ok_or_else(|| names.wrong_type("Array"))?;
    for name in names.iter().take_while(|_| names.len() <= all.len()) {
        let Some(text) = all.get_symbol(name.as_symbol().ok_or_else(|| name.wrong_type("Symbol"))?) else { break };
        chosen.insert(name, text)?;
    }
    Ok(chosen)
}

/// `MatchData#inspect -> String`
///
/// Returns a description with the match and its groups.
///
/// ```ruby
/// /(a)(x)?/.match("a")  # => #<MatchData "a" 1:"a" 2:nil>
/// ```
pub fn inspect(this: &MatchData) -> Result<Str> {
    let output = Str::from(format!("#<MatchData {}", inspect_string(&to_s(this))));
    let names = this.regexp().map(|regexp| regexp.names()).unwrap_or_default();
    for group in 1..this.groups.len() {
        let name = names.iter().find(|(_, numbers)| numbers.contains(&group));
        let label = name.map_or_else(|| group.to_string(), |(name, _)| String::from_utf8_lossy(name).into_owned());
        output.push_bytes(format!(" {label}:").as_bytes());
        output.append(&Value::from(this.text(group)).inspect()?)?;
    }
    output.push_bytes(b">");
    Ok(output)
}

/// `MatchData#to_a -> Array`
///
/// Returns the whole match, and then each group.
///
/// ```ruby
/// /(a)(b)/.match("ab").to_a  # => ["ab", "a", "b"]
/// ```
pub fn to_a(this: &MatchData) -> Array {
    (0..this.groups.len()).map(|group| this.text(group)).collect()
}

/// `MatchData#captures -> Array`
/// `MatchData#deconstruct -> Array`
///
/// Returns what each group matched.
///
/// ```ruby
/// /(a)(b)/.match("ab").captures  # => ["a", "b"]
/// ```
pub fn captures(this: &MatchData) -> Array {
    (1..this.groups.len()).map(|group| this.text(group)).collect()
}

/// `MatchData#names -> Array`
///
/// Returns the names of the groups.
///
/// ```ruby
/// /(?<n>.)/.match("a").names  # => ["n"]
/// ```
pub fn names(this: &MatchData) -> Array {
    this.names().map(|(name, _)| name).collect()
}

/// `MatchData#size -> Integer`
/// `MatchData#length -> Integer`
///
/// Returns the number of groups, counting the whole match.
///
/// ```ruby
/// /(a)(b)/.match("ab").size  # => 3
/// ```
pub fn size(this: &MatchData) -> usize {
    this.groups.len()
}

/// `MatchData#to_s -> String`
///
/// Returns the matched text.
///
/// ```ruby
/// /l+/.match("hello").to_s  # => "ll"
/// ```
pub fn to_s(this: &MatchData) -> Str {
    this.subject.byte_slice(this.groups.whole())
}

/// `MatchData#pre_match -> String`
///
/// Returns the text before the match.
///
/// ```ruby
/// /l+/.match("hello").pre_match  # => "he"
/// ```
pub fn pre_match(this: &MatchData) -> Str {
    this.subject.byte_slice(0..this.groups.whole().start)
}

/// `MatchData#post_match -> String`
///
/// Returns the text after the match.
///
/// ```ruby
/// /l+/.match("hello").post_match  # => "o"
/// ```
pub fn post_match(this: &MatchData) -> Str {
    this.subject.part(this.groups.whole().end..this.subject.len())
}

/// `MatchData#string -> String`
///
/// Returns a frozen copy of the text that was searched.
///
/// ```ruby
/// /l+/.match("hello").string  # => "hello"
/// ```
pub fn string(this: &MatchData) -> &Str {
    &this.subject
}

/// `MatchData#regexp -> Regexp`
///
/// Returns the pattern that matched.
///
/// ```ruby
/// /l+/.match("hello").regexp  # => /l+/
/// ```
pub fn regexp(this: &MatchData) -> Result {
    let text = match &this.pattern {
        Pattern::Regexp(regexp) => return Ok(regexp.into()),
        Pattern::Text(text) => text,
    };
    if this.as_value().ivar(sym!("regexp")).is_none() {
        this.as_value().set_ivar(sym!("regexp"), Regexp::new(&notation::escape(text)?, 0)?);
    }
    Ok(this.as_value().ivar(sym!("regexp")).into())
}

/// `MatchData#match(group) -> String or nil`
///
/// Returns what one group matched. It raises IndexError if there is no such group.
///
/// ```ruby
/// /(a)(b)/.match("ab").match(2)  # => "b"
/// ```
pub fn group_text(this: &MatchData, group: &Value) -> Result<Option<Str>> {
    Ok(this.span(group)?.map(|span| this.subject.byte_slice(span)))
}

/// `MatchData#match_length(group) -> Integer or nil`
///
/// Returns the number of characters that a group matched.
///
/// ```ruby
/// /l+/.match("hello").match_length(0)  # => 2
/// ```
pub fn match_length(this: &MatchData, group: &Value) -> Result<Option<usize>> {
    Ok(group_text(this, group)?.map(|text| text.char_count()))
}

/// `MatchData#begin(group) -> Integer or nil`
///
/// Returns the index of a group's first character.
///
/// ```ruby
/// /t/.match("été").begin(0)  # => 1
/// ```
pub fn begin(this: &MatchData, group: &Value) -> Result<Option<usize>> {
    Ok(bytebegin(this, group)?.map(|offset| this.subject.char_index(offset)))
}

/// `MatchData#end(group) -> Integer or nil`
///
/// Returns the index just after a group's last character.
///
/// ```ruby
/// /t/.match("été").end(0)  # => 2
/// ```
pub fn end(this: &MatchData, group: &Value) -> Result<Option<usize>> {
    Ok(byteend(this, group)?.map(|offset| this.subject.char_index(offset)))
}

/// `MatchData#offset(group) -> [begin, end]`
///
/// Returns the indexes at which a group starts and ends.
///
/// ```ruby
/// /t/.match("été").offset(0)  # => [1, 2]
/// ```
pub fn offset(this: &MatchData, group: &Value) -> Result<Array> {
    let ends = this.span(group)?.map(|span| (this.subject.char_index(span.start), this.subject.char_index(span.end)));
    Ok(Array::pair(ends.map(|ends| ends.0), ends.map(|ends| ends.1)))
}

/// `MatchData#bytebegin(group) -> Integer or nil`
///
/// Returns the offset of a group's first byte.
///
/// ```ruby
/// /t/.match("été").bytebegin(0)  # => 2
/// ```
pub fn bytebegin(this: &MatchData, group: &Value) -> Result<Option<usize>> {
    Ok(this.span(group)?.map(|span| span.start))
}

/// `MatchData#byteend(group) -> Integer or nil`
///
/// Returns the offset just after a group's last byte.
///
/// ```ruby
/// /t/.match("été").byteend(0)  # => 3
/// ```
pub fn byteend(this: &MatchData, group: &Value) -> Result<Option<usize>> {
    Ok(this.span(group)?.map(|span| span.end))
}

/// `MatchData#byteoffset(group) -> [begin, end]`
///
/// Returns the offsets in bytes at which a group starts and ends.
///
/// ```ruby
/// /t/.match("été").byteoffset(0)  # => [2, 3]
/// ```
pub fn byteoffset(this: &MatchData, group: &Value) -> Result<Array> {
    let (start, end) = this.span(group)?.map(|span| (span.start, span.end)).unzip();
    Ok(Array::pair(start, end))
}

/// `MatchData#==(other) -> true or false`
/// `MatchData#eql?(other) -> true or false`
///
/// Returns whether the two have the same pattern, text and positions.
///
/// ```ruby
/// /a/.match("a") == /a/.match("a")  # => true
/// ```
pub fn is_equal(this: &MatchData, other: &Value) -> Result<bool> {
    let Some(other) = other.cast::<MatchData>() else { return Ok(false) };
    Ok(this.groups == other.groups && this.subject.same_text(&other.subject) && equal(&regexp(this)?, &regexp(other)?)?)
}

/// `MatchData#hash -> Integer`
///
/// Returns a number that is the same for equal matches.
///
/// ```ruby
/// /a/.match("a").hash == /a/.match("a").hash  # => true
/// ```
pub fn hash(this: &MatchData) -> i64 {
    hash_data((&*this.subject.bytes(), &this.groups)) as i64 >> 1
}

/// `MatchData#dup -> MatchData`
/// `MatchData#clone -> MatchData`
///
/// Returns a copy.
///
/// ```ruby
/// /a/.match("a").dup[0]  # => "a"
/// ```
pub fn copy(this: &MatchData) -> MatchData {
    let copy = MatchData::new(this.pattern.clone(), &this.subject, this.groups.clone());
    this.as_value().ivars().into_iter().for_each(|(name, value)| copy.as_value().set_ivar(name, value));
    copy
}
