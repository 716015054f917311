//! Questions about the elements: whether, where and how many.

use std::cell::Cell;

use super::source::{Item, Source};
use super::{advance, warn_if_unused};
use crate::builtins::arity::{optional_argument, sole_argument};
use crate::object::trace_variants;
use crate::runtime::comparison::quick_equal;
use crate::runtime::prelude::*;

/// How an element is judged when there is no block to ask.
#[derive(Clone)]
enum Test {
    Pattern(Value),
    Equal(Value),
    Truth,
}

trace_variants!(Test { Pattern(pattern), Equal(wanted) });

impl Test {
    #[inline]
    fn passes(&self, item: Item) -> Result<bool> {
        match self {
            Test::Pattern(pattern) => case_equal(pattern, &item.value()),
            Test::Equal(wanted) => equal(&item.value(), wanted),
            Test::Truth => Ok(item.value().is_truthy()),
        }
    }

    fn of_pattern(pattern: Option<Value>) -> Test {
        pattern.map_or(Test::Truth, Test::Pattern)
    }

    /// How many elements have this `outcome`, counting no further than `limit`, and how many were looked at. Any block
    /// takes the place of `Truth`.
    fn count(self, source: Source, mut block: Option<&Block>, outcome: bool, limit: usize) -> Result<(usize, usize)> {
        if !matches!(self, Test::Truth) {
            warn_if_unused(block.take())?;
        }
        if let (Test::Equal(wanted), Some(array), true) = (&self, source.array(), outcome) {
            let (mut count, mut seen) = (0, 0);
            while count < limit
                && let Some(index) = position_of(array, wanted, seen)?
            {
                (count, seen) = (count + 1, index + 1);
            }
            return Ok((count, seen));
        }
        let state = (self, Cell::new(0), Cell::new(0));
        let (_, count, seen) = source.walk_while(block, state, move |(test, count, seen), block, item| {
            let passes = if let Some(block) = block { item.pass_to(block)?.is_truthy() } else { test.passes(item)? };
            count.update(|count| count + usize::from(passes == outcome));
            advance(seen);
            Ok(count.get() < limit)
        })?;
        Ok((count.get(), seen.get()))
    }
}

/// The first position, from `start` on, of an element that is `==` to `wanted`.
fn position_of(array: &Array, wanted: &Value, mut start: usize) -> Result<Option<usize>> {
    let may_match = |element: &Value| element.is(wanted) || quick_equal(element, wanted) != Some(false);
    let next = |start: usize| Some(start + array.items().get(start..)?.iter().position(may_match)?);
    while let Some(index) = next(start) {
        if equal(&array.get(index).into(), wanted)? {
            return Ok(Some(index));
        }
        start = index + 1;
    }
    Ok(None)
}

/// `Enumerable#all?(pattern = nil) { |element| ... } -> true or false`
/// `Array#all?(pattern = nil) { |element| ... } -> true or false`
///
/// Returns whether every element matches the pattern, or passes the block, or with neither is true itself.
///
/// ```ruby
/// [2, 4].all?(&:even?)  # => true
/// [].all?               # => true
/// ```
pub fn all(this: Source, pattern: Option<Value>, block: Option<&Block>) -> Result<bool> {
    Ok(Test::of_pattern(pattern).count(this, block, false, 1)?.0 == 0)
}

/// `Enumerable#any?(pattern = nil) { |element| ... } -> true or false`
/// `Array#any?(pattern = nil) { |element| ... } -> true or false`
/// `Hash#any?(pattern = nil) { |key, value| ... } -> true or false`
///
/// Returns whether some element matches the pattern, or passes the block, or with neither is true itself.
///
/// ```ruby
/// [1, 5].any? { |n| n > 3 }  # => true
/// [1, "a"].any?(String)  # => true
/// [nil].any?             # => false
/// ```
pub fn any(this: Source, pattern: Option<Value>, block: Option<&Block>) -> Result<bool> {
    Ok(Test::of_pattern(pattern).count(this, block, true, 1)?.0 == 1)
}

/// `Enumerable#none?(pattern = nil) { |element| ... } -> true or false`
/// `Array#none?(pattern = nil) { |element| ... } -> true or false`
///
/// Returns the opposite of `any?`.
///
/// ```ruby
/// [1, 3].none?(&:even?)  # => true
/// ```
pub fn none(this: Source, pattern: Option<Value>, block: Option<&Block>) -> Result<bool> {
    Ok(!any(this, pattern, block)?)
}

/// `Enumerable#one?(pattern = nil) { |element| ... } -> true or false`
/// `Array#one?(pattern = nil) { |element| ... } -> true or false`
///
/// Returns whether exactly one element matches the pattern, or passes the block, or with neither is true itself.
///
/// ```ruby
/// [1, 2, 3].one?(&:even?)  # => true
/// ```
pub fn one(this: Source, pattern: Option<Value>, block: Option<&Block>) -> Result<bool> {
    Ok(Test::of_pattern(pattern).count(this, block, true, 2)?.0 == 1)
}

fn wanted_object<'a>(receiver: &Value, arguments: &'a [Value]) -> Result<Option<&'a Value>> {
    if receiver.cast::<Array>().is_some() { optional_argument(arguments) } else { sole_argument(arguments) }
}

/// `Enumerable#count(object = nil) { |element| ... } -> Integer`
/// `Array#count(object = nil) { |element| ... } -> Integer`
///
/// Counts all the elements, or those equal to `object`, or those for which the block is true.
///
/// ```ruby
/// [1, 2, 2].count(2)      # => 2
/// (1..10).count(&:even?)  # => 5
/// ```
pub fn count(this: Source, arguments: &[Value], block: Option<&Block>) -> Result<usize> {
    match (wanted_object(this.receiver, arguments)?, block, this.array()) {
        (None, None, Some(array)) => Ok(array.len()),
        (None, None, None) => Ok(Test::Truth.count(this, None, true, usize::MAX)?.1),
        (object, ..) => Ok(object.cloned().map_or(Test::Truth, Test::Equal).count(this, block, true, usize::MAX)?.0),
    }
}

/// `Enumerable#include?(object) -> true or false`
/// `Enumerable#member?(object) -> true or false`
/// `Array#include?(object) -> true or false`
///
/// Returns whether some element is `==` to the object.
///
/// ```ruby
/// [1, 2].include?(2.0)  # => true
/// ```
pub fn includes(this: Source, object: &Value) -> Result<bool> {
    Ok(Test::Equal(object.clone()).count(this, None, true, 1)?.0 == 1)
}

/// `Enumerable#find_index(object = nil) { |element| ... } -> Integer or nil`
/// `Array#find_index(object = nil) { |element| ... } -> Integer or nil`
/// `Array#index(object = nil) { |element| ... } -> Integer or nil`
///
/// Returns the position of the first element equal to `object`, or for which the block is true.
///
/// ```ruby
/// %w[a b c].index("b")      # => 1
/// [1, 4, 6].index(&:even?)  # => 1
/// ```
pub fn find_index(this: Source, arguments: &[Value], block: Option<&Block>) -> Result {
    let object = wanted_object(this.receiver, arguments)?;
    if object.is_none() && block.is_none() {
        return crate::builtins::enumerator::enumerator_of_this_call(this.receiver, &Args::default(), false);
    }
    let (count, seen) = object.cloned().map_or(Test::Truth, Test::Equal).count(this, block, true, 1)?;
    Ok((count == 1).then(|| seen - 1).into())
}

/// What `find` gives: the element, or else the result of calling `if_none`.
pub fn found_or(found: Option<Value>, if_none: Option<&Value>) -> Result {
    found.map_or_else(|| if_none.map_or(Ok(NIL), |if_none| if_none.send(sym!("call"), &[])), Ok)
}

/// `Enumerable#find(if_none = nil) { |element| ... } -> Object or nil`
/// `Enumerable#detect(if_none = nil) { |element| ... } -> Object or nil`
/// `Array#find(if_none = nil) { |element| ... } -> Object or nil`
/// `Array#detect(if_none = nil) { |element| ... } -> Object or nil`
///
/// Returns the first element for which the block is true. If there is none, it returns nil or calls `if_none`.
///
/// ```ruby
/// [1, 4, 6].find(&:even?)  # => 4
/// ```
pub fn find(this: Source, arguments: &[Value], block: &UnsizedEach) -> Result {
    let if_none = optional_argument(arguments)?.filter(|if_none| !if_none.is_nil());
    let found = this.walk_while(block, Slot::new(None), |found, block, item| {
        let is_found = item.ask(block)?.is_truthy();
        if is_found {
            found.set(Some(item.value()));
        }
        Ok(!is_found)
    })?;
    found_or(found.take(), if_none)
}
