//! Matching a Regexp against text, time limits on that, and the variables that hold the last match.

use std::cell::Cell;

use super::engine::Query;
use super::quick::Direction;
use super::{Groups, MatchData, Regexp, match_data};
use crate::builtins::range::slice::element_index;
use crate::builtins::string::pattern::Pattern;
use crate::builtins::string::search::start_offset;
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;
use crate::runtime::variables::{last_match, set_last_match, wants_last_match};

thread_local! {
    static TIMEOUT: Cell<Option<f64>> = const { Cell::new(None) };
}

impl Regexp {
    #[inline]
    fn query(&self, subject: &Str, base: usize, from: usize, direction: Direction) -> Result<Option<Groups>> {
        let definition = self.definition()?;
        definition.program.search(subject, Query { base, from, direction }, definition.timeout.or(TIMEOUT.get()))
    }

    /// The first match that starts at or after the byte `from`.
    pub fn search(&self, subject: &Str, from: usize) -> Result<Option<Groups>> {
        self.query(subject, 0, from, Direction::Forward)
    }

    /// The same, in the text that starts at the byte `base`.
    pub fn search_within(&self, subject: &Str, base: usize, from: usize) -> Result<Option<Groups>> {
        self.query(subject, base, from, Direction::Forward)
    }

    /// The last match that starts at or before the byte `from`.
    pub fn search_backward(&self, subject: &Str, from: usize) -> Result<Option<Groups>> {
        self.query(subject, 0, from, Direction::Backward)
    }

    /// The match that starts exactly at the byte `at`, in the text that starts at the byte `base`.
    pub fn match_at(&self, subject: &Str, base: usize, at: usize) -> Result<Option<Groups>> {
        self.query(subject, base, at, Direction::Anchored)
    }

    /// Whether it is plain that no match starts at the byte `at`.
    #[inline(always)]
    pub fn cannot_start(&self, subject: &Str, at: usize) -> bool {
        self.definition().is_ok_and(|definition| definition.program.cannot_start(subject, at))
    }

    /// Searches, and sets `$~`.
    pub fn search_and_remember(&self, subject: &Str, from: usize) -> Result<Option<Groups>> {
        let groups = self.search(subject, from)?;
        Pattern::Regexp(self.clone()).remember(subject, groups.as_ref());
        Ok(groups)
    }

    /// The number of the group that `group` names or counts to, if there is one.
    pub fn group_number(&self, group: &Value, groups: &Groups) -> Result<Option<usize>> {
        if let Some(name) = match_data::group_name(group) {
            return groups.named(Some(self), &name).map(Some);
        }
        let index = group.to_i64()?;
        // Counting from the end stops at the first group.
        Ok(element_index(index, groups.len()).filter(|&number| number > 0 || index == 0))
    }
}

/// The text to match: a string or a symbol. It is `None` for nil.
#[inline]
fn subject_of(value: &Value) -> Result<Option<Str>> {
    value.cast::<Symbol>().map_or_else(|| FromValue::from_value(value), |symbol| Ok(Some(symbol.into())))
}

/// `Regexp#=~(text) -> Integer or nil`
///
/// Returns the index of the first match, and sets `$~`.
///
/// ```ruby
/// /l+/ =~ "hello"  # => 2
/// ```
pub fn match_index(this: &Regexp, text: &Value) -> Result<Option<usize>> {
    let Some(subject) = subject_of(text)? else {
        set_last_match(NIL);
        return Ok(None);
    };
    let mut found = this.search_and_remember(&subject, 0)?;
    // The answer is where the match began, even if `\K` has dropped that part of it.
    if found.is_some() && this.definition()?.program.has_keep {
        found = this.query(&subject, 0, 0, Direction::Test)?;
    }
    Ok(found.map(|groups| subject.char_index(groups.whole().start)))
}

/// `Regexp#===(object) -> true or false`
///
/// Returns whether `object` is text that matches, as `when` and `grep` ask. It sets `$~`.
///
/// ```ruby
/// /\d/ === "a1"  # => true
/// /\d/ === 1     # => false
/// ```
pub fn is_case_match(this: &Regexp, object: &Value) -> Result<bool> {
    let subject = object.cast::<Symbol>().map_or_else(|| object.try_str(), |symbol| Ok(Some(symbol.into())))?.into();
    if wants_last_match() { Ok(match_index(this, &subject)?.is_some()) } else { is_match(this, &subject, None) }
}

/// `pattern === object` as `grep` asks it. A Regexp sets the `$~` that `frame` sees, and no other, whichever `each` is
/// running.
pub fn matches_for_frame(pattern: &Value, object: &Value, frame: Option<&Frame>) -> Result<bool> {
    let is_native = || {
        pattern.is_plain(Builtin::Regexp)
            || pattern.find_method(sym!("===")).is_some_and(|method| method.is_builtin(Builtin::Regexp, "==="))
    };
    let Some(regexp) = pattern.cast::<Regexp>().filter(|_| is_native()) else { return case_equal(pattern, object) };
    let subject = object.cast::<Symbol>().map_or_else(|| object.try_str(), |symbol| Ok(Some(symbol.into())))?;
    let Some(frame) = frame.filter(|frame| frame.wants_last_match()) else {
        return is_match(regexp, &subject.into(), None);
    };
    let mut found = None;
    if let Some(subject) = subject {
        found =
            regexp.search(&subject, 0)?.map(|groups| MatchData::new(Pattern::Regexp(regexp.clone()), &subject, groups));
    }
    frame.set_last_match(found.as_ref().into());
    Ok(found.is_some())
}

/// `Regexp#~ -> Integer or nil`
///
/// Matches against `$_`, the last line that was read.
///
/// ```ruby
/// $_ = "hello"
/// ~/l/  # => 2
/// ```
pub fn match_last_line(this: &Regexp) -> Result<Option<usize>> {
    let line = crate::builtins::io::variables::last_line();
    match_index(this, &line.cast::<Str>().into())
}

/// `Regexp#match(text, start = 0) -> MatchData or nil`
/// `Regexp#match(text, start = 0) { |match| ... } -> Object`
///
/// Returns the first match at or after `start`, or what the block makes of it. It sets `$~`.
///
/// ```ruby
/// /(\d+)px/.match("12px")[1]  # => "12"
/// ```
pub fn find_match(this: &Regexp, text: &Value, start: Option<i64>, block: Option<&Block>) -> Result {
    this.definition()?;
    let mut found = None;
    if let Some(subject) = subject_of(text)?
        && let Some(from) = start_offset(&subject, start.map(|start| start.min(subject.char_count() as i64)))
    {
        found =
            this.search(&subject, from)?.map(|groups| MatchData::new(Pattern::Regexp(this.clone()), &subject, groups));
    }
    set_last_match(found.as_ref());
    match (found, block) {
        (Some(found), Some(block)) => block.call1(found),
        (found, _) => Ok(found.into()),
    }
}

/// `Regexp#match?(text, start = 0) -> true or false`
///
/// Returns whether there is a match at or after `start`, without setting `$~`.
///
/// ```ruby
/// /\A\d+\z/.match?("123")  # => true
/// ```
pub fn is_match(this: &Regexp, text: &Value, start: Option<i64>) -> Result<bool> {
    let Some(subject) = subject_of(text)? else { return Ok(false) };
    let Some(from) = start_offset(&subject, start) else { return Ok(false) };
    Ok(this.query(&subject, 0, from, Direction::Test)?.is_some())
}

pub(super) fn read_timeout(seconds: &Value) -> Result<Option<f64>> {
    match <Option<f64>>::from_value(seconds)? {
        Some(..=0.0) => raise!(ArgumentError, "invalid timeout: {}", seconds.to_s()?),
        timeout => Ok(timeout.map(|timeout| timeout.min(u64::MAX as f64 / 1e9))),
    }
}

/// `Regexp#timeout -> Float or nil`
///
/// Returns this pattern's own time limit in seconds.
///
/// ```ruby
/// Regexp.new("a", timeout: 2).timeout  # => 2.0
/// ```
pub fn timeout(this: &Regexp) -> Result<Option<f64>> {
    Ok(this.definition()?.timeout)
}

/// `Regexp.timeout -> Float or nil`
///
/// Returns the time limit in seconds for patterns that have none of their own.
///
/// ```ruby
/// Regexp.timeout  # => nil
/// ```
pub fn default_timeout() -> Option<f64> {
    TIMEOUT.get()
}

/// `Regexp.timeout=(seconds)`
///
/// Makes any match that takes longer raise Regexp::TimeoutError. Nil removes the limit.
///
/// ```ruby
/// Regexp.timeout = 1.5
/// Regexp.timeout  # => 1.5
/// Regexp.timeout = nil
/// ```
pub fn set_default_timeout(seconds: &Value) -> Result<&Value> {
    TIMEOUT.set(read_timeout(seconds)?);
    Ok(seconds)
}

/// `Regexp.last_match -> MatchData or nil`
/// `Regexp.last_match(group) -> String or nil`
///
/// Returns `$~`, or one of its groups.
///
/// ```ruby
/// "a1" =~ /(\d)/
/// Regexp.last_match(1)  # => "1"
/// ```
pub fn last_match_or_group(group: Option<&Value>) -> Result {
    match (last(), group) {
        (Some(found), Some(group)) => match_data::get(&found, group, None),
        (found, _) => Ok(found.into()),
    }
}

/// `$~ -> MatchData or nil`
///
/// The result of the last match in the current method.
pub fn last() -> Option<MatchData> {
    last_match().downcast().ok()
}

/// `$~ = match`
///
/// Sets the last match.
pub fn set_last(found: Option<&MatchData>) {
    set_last_match(found);
}

/// `$& -> String or nil`
///
/// The text of the last match.
pub fn last_text() -> Option<Str> {
    last().as_ref().map(match_data::to_s)
}

/// `` $` -> String or nil ``
///
/// The text before the last match.
pub fn before_last() -> Option<Str> {
    last().as_ref().map(match_data::pre_match)
}

/// `$' -> String or nil`
///
/// The text after the last match.
pub fn after_last() -> Option<Str> {
    last().as_ref().map(match_data::post_match)
}

/// `$+ -> String or nil`
///
/// The last group that took part in the last match.
pub fn last_group() -> Option<Value> {
    match_data::captures(&last()?).to_vec().into_iter().rfind(|group| !group.is_nil())
}
