//! Questions about the elements: whether, where and how many.

use super::source::{Item, Source};
use super::warn_if_unused;
use crate::builtins::arity::{optional_argument, sole_argument};
use crate::runtime::comparison::quick_equal;
use crate::runtime::prelude::*;

/// How an element is judged.
enum Test<'a> {
    Pattern(&'a Value),
    Equal(&'a Value),
    Block(&'a Block),
    Truth,
}

impl<'a> Test<'a> {
    fn new(by_argument: Option<Test<'a>>, block: Option<&'a Block>) -> Result<Test<'a>> {
        match by_argument {
            Some(test) => warn_if_unused(block).map(|()| test),
            None => Ok(block.map_or(Test::Truth, Test::Block)),
        }
    }

    #[inline]
    fn passes(&self, item: Item) -> Result<bool> {
        match self {
            Test::Block(block) => Ok(item.pass_to(block)?.is_truthy()),
            Test::Pattern(pattern) => case_equal(pattern, &item.value()),
            Test::Equal(wanted) => equal(&item.value(), wanted),
            Test::Truth => Ok(item.value().is_truthy()),
        }
    }

    /// How many elements have this `outcome`, counting no further than `limit`, and how many were looked at.
    fn count(&self, source: Source, outcome: bool, limit: usize) -> Result<(usize, usize)> {
        let (mut count, mut seen) = (0, 0);
        if let (Test::Equal(wanted), Some(array), true) = (self, source.array(), outcome) {
            while count < limit
                && let Some(index) = position_of(array, wanted, seen)?
            {
                (count, seen) = (count + 1, index + 1);
            }
            return Ok((count, seen));
        }
        source.walk_while(|item| {
            count += usize::from(self.passes(item)? == outcome);
            seen += 1;
            Ok(count < limit)
        })?;
        Ok((count, seen))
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
pub fn all(this: Source, pattern: Option<&Value>, block: Option<&Block>) -> Result<bool> {
    Ok(Test::new(pattern.map(Test::Pattern), block)?.count(this, false, 1)?.0 == 0)
}

/// `Enumerable#any?(pattern = nil) { |element| ... } -> true or false`
/// `Array#any?(pattern = nil) { |element| ... } -> true or false`
/// `Hash#any?(pattern = nil) { |key, value| ... } -> true or false`
///
/// Returns whether some element matches the pattern, or passes the block, or with neither is true itself.
///
/// ```ruby
/// [1, "a"].any?(String)  # => true
/// [nil].any?             # => false
/// ```
pub fn any(this: Source, pattern: Option<&Value>, block: Option<&Block>) -> Result<bool> {
    Ok(Test::new(pattern.map(Test::Pattern), block)?.count(this, true, 1)?.0 == 1)
}

/// `Enumerable#none?(pattern = nil) { |element| ... } -> true or false`
/// `Array#none?(pattern = nil) { |element| ... } -> true or false`
///
/// Returns the opposite of `any?`.
///
/// ```ruby
/// [1, 3].none?(&:even?)  # => true
/// ```
pub fn none(this: Source, pattern: Option<&Value>, block: Option<&Block>) -> Result<bool> {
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
pub fn one(this: Source, pattern: Option<&Value>, block: Option<&Block>) -> Result<bool> {
    Ok(Test::new(pattern.map(Test::Pattern), block)?.count(this, true, 2)?.0 == 1)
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
    let object = wanted_object(this.receiver, arguments)?;
    match (Test::new(object.map(Test::Equal), block)?, this.array()) {
        (Test::Truth, Some(array)) => Ok(array.len()),
        (Test::Truth, None) => Ok(Test::Truth.count(this, true, usize::MAX)?.1),
        (test, _) => Ok(test.count(this, true, usize::MAX)?.0),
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
    Ok(Test::Equal(object).count(this, true, 1)?.0 == 1)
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
    match Test::new(object.map(Test::Equal), block)? {
        Test::Truth => crate::builtins::enumerator::enumerator_of_this_call(this.receiver, &Args::default(), false),
        test => test.count(this, true, 1).map(|(count, seen)| (count == 1).then(|| seen - 1).into()),
    }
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
    let mut found = None;
    this.walk_while(|item| {
        found = item.ask(block)?.is_truthy().then(|| item.value());
        Ok(found.is_none())
    })?;
    found_or(found, if_none)
}
