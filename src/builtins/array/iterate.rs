//! Walking an array with a block, and changing it on the way.

use crate::builtins::arity::optional_argument;
use crate::builtins::enumerable::query::found_or;
use crate::builtins::enumerable::source::Source;
use crate::builtins::enumerable::{transform, warn_if_unused};
use crate::builtins::enumerator::enumerator_of_this_call;
use crate::runtime::prelude::*;

/// `Array#each { |element| ... } -> self`
/// `Array#each -> Enumerator`
///
/// Calls the block with each element in order. Elements that the block appends are visited too.
///
/// ```ruby
/// total = 0
/// [1, 2, 3].each { |n| total += n }
/// total  # => 6
/// ```
pub fn each<'a>(this: &'a Array, block: &Each) -> Result<&'a Array> {
    block.call_each(this.iter()).map(|()| this)
}

/// `Array#each_index { |index| ... } -> self`
///
/// Calls the block with each index in order.
///
/// ```ruby
/// %w[a b].each_index { |index| puts index }
/// %w[a b].each_index.to_a  # => [0, 1]
/// ```
pub fn each_index<'a>(this: &'a Array, block: &Each) -> Result<&'a Array> {
    block.call_each((0..).take_while(|&index| index < this.len()).map(Value::from)).map(|()| this)
}

/// The last position and element that pass the `test`, which may shrink the array.
fn find_backwards(array: &Array, mut test: impl FnMut(&Value) -> Result<bool>) -> Result<Option<(usize, Value)>> {
    let mut index = array.len();
    while let Some(previous) = index.min(array.len()).checked_sub(1) {
        index = previous;
        let element = array.get(index).unwrap_or_default();
        if test(&element)? {
            return Ok(Some((index, element)));
        }
    }
    Ok(None)
}

/// `Array#reverse_each { |element| ... } -> self`
///
/// Calls the block with each element, from the last to the first.
///
/// ```ruby
/// [1, 2, 3].reverse_each { |n| puts n }
/// [1, 2, 3].reverse_each.to_a  # => [3, 2, 1]
/// ```
pub fn reverse_each<'a>(this: &'a Array, block: &Each) -> Result<&'a Array> {
    find_backwards(this, |element| block.call1(element).map(|_| false)).map(|_| this)
}

/// `Array#rindex(object) -> Integer or nil`
/// `Array#rindex { |element| ... } -> Integer or nil`
///
/// Returns the position of the last element equal to `object`, or for which the block is true.
///
/// ```ruby
/// [1, 2, 1].rindex(1)  # => 2
/// ```
pub fn rindex(this: &Array, object: Option<&Value>, block: Option<&Block>) -> Result {
    let found = match (object, block) {
        (Some(object), _) => {
            warn_if_unused(block).and_then(|()| find_backwards(this, |element| equal(element, object)))
        }
        (None, Some(block)) => find_backwards(this, |element| Ok(block.call1(element)?.is_truthy())),
        (None, None) => return enumerator_of_this_call(this, &Args::default(), false),
    };
    Ok(found?.map(|(index, _)| index).into())
}

/// `Array#rfind(if_none = nil) { |element| ... } -> Object or nil`
///
/// Returns the last element for which the block is true. If there is none, it returns nil or calls `if_none`.
///
/// ```ruby
/// [2, 4, 5].rfind(&:even?)  # => 4
/// ```
pub fn rfind(this: &Array, arguments: &[Value], block: &UnsizedEach) -> Result {
    let if_none = optional_argument(arguments)?.filter(|if_none| !if_none.is_nil());
    found_or(
        find_backwards(this, |element| Ok(block.call1(element)?.is_truthy()))?.map(|(_, element)| element),
        if_none,
    )
}

/// `Array#map! { |element| ... } -> self`
/// `Array#collect! { |element| ... } -> self`
///
/// Replaces each element with what the block gives for it.
///
/// ```ruby
/// [1, 2].map! { |n| n * 10 }  # => [10, 20]
/// ```
pub fn map_in_place<'a>(this: &'a Array, block: &Each) -> Result<&'a Array> {
    this.check_frozen()?;
    for (index, element) in this.iter().enumerate() {
        let result = block.call1(element)?;
        this.check_frozen()?;
        this.set(index, result);
    }
    Ok(this)
}

/// Keeps the elements that pass the `test`, and gives the array if any went. If the test raises, the rest all stay.
fn retain<'a>(array: &'a Array, test: &mut dyn FnMut(&Value) -> Result<bool>) -> Result<Option<&'a Array>> {
    let (mut kept, mut seen) = (0, 0);
    let outcome = array.iter().try_for_each(|element| {
        let is_kept = test(&element)?;
        if !is_kept || kept < seen {
            array.check_frozen()?;
        }
        if is_kept && kept < seen {
            array.set(kept, element);
        }
        (kept, seen) = (kept + usize::from(is_kept), seen + 1);
        Ok(())
    });
    array.splice(kept.min(array.len())..seen.min(array.len()), Vec::new());
    outcome.map(|()| (kept < seen).then_some(array))
}

fn filter_in_place<'a>(array: &'a Array, block: &Block, wanted: bool) -> Result<Option<&'a Array>> {
    array.check_frozen()?;
    retain(array, &mut |element| Ok(block.call1(element)?.is_truthy() == wanted))
}

/// `Array#select! { |element| ... } -> self or nil`
/// `Array#filter! { |element| ... } -> self or nil`
///
/// Keeps only the elements for which the block is true. It returns nil if that removed nothing.
///
/// ```ruby
/// [1, 2].select!(&:even?)  # => [2]
/// [2, 4].select!(&:even?)  # => nil
/// ```
pub fn select_in_place<'a>(this: &'a Array, block: &Each) -> Result<Option<&'a Array>> {
    filter_in_place(this, block, true)
}

/// `Array#reject! { |element| ... } -> self or nil`
///
/// Removes the elements for which the block is true. It returns nil if there were none.
///
/// ```ruby
/// [1, 2].reject!(&:even?)  # => [1]
/// [1, 3].reject!(&:even?)  # => nil
/// ```
pub fn reject_in_place<'a>(this: &'a Array, block: &Each) -> Result<Option<&'a Array>> {
    filter_in_place(this, block, false)
}

/// `Array#keep_if { |element| ... } -> self`
///
/// Like `select!`, but always returns the array.
///
/// ```ruby
/// [2, 4].keep_if(&:even?)  # => [2, 4]
/// ```
pub fn keep_if<'a>(this: &'a Array, block: &Each) -> Result<&'a Array> {
    filter_in_place(this, block, true).map(|_| this)
}

/// `Array#delete_if { |element| ... } -> self`
///
/// Like `reject!`, but always returns the array.
///
/// ```ruby
/// [1, 3].delete_if(&:even?)  # => [1, 3]
/// ```
pub fn delete_if<'a>(this: &'a Array, block: &Each) -> Result<&'a Array> {
    filter_in_place(this, block, false).map(|_| this)
}

/// `Array#delete(object) -> Object or nil`
/// `Array#delete(object) { |object| ... } -> Object`
///
/// Removes every element equal to the object, and returns the last. If there is none, it returns nil or calls the
/// block.
///
/// ```ruby
/// a = [1, 2, 1]
/// a.delete(1)  # => 1
/// a            # => [2]
/// ```
pub fn delete(this: &Array, object: &Value, block: Option<&Block>) -> Result {
    let mut deleted = None;
    retain(this, &mut |element| Ok(equal(element, object)?.then(|| deleted = Some(element.clone())).is_none()))?;
    deleted.map_or_else(|| block.map_or(Ok(NIL), |block| block.call1(object)), Ok)
}

/// `Array#compact! -> self or nil`
///
/// Removes the nils. It returns nil if there were none.
///
/// ```ruby
/// [1, nil].compact!  # => [1]
/// ```
pub fn compact_in_place(this: &Array) -> Result<Option<&Array>> {
    this.check_frozen()?;
    retain(this, &mut |element| Ok(!element.is_nil()))
}

/// `Array#uniq! -> self or nil`
/// `Array#uniq! { |element| ... } -> self or nil`
///
/// Removes repeated elements. It returns nil if there were none.
///
/// ```ruby
/// [1, 2, 1].uniq!  # => [1, 2]
/// ```
pub fn uniq_in_place<'a>(this: &'a Array, block: Option<&Block>) -> Result<Option<&'a Array>> {
    this.check_frozen()?;
    let unique = transform::uniq(Source::from_value(this)?, block)?;
    (unique.len() < this.len()).then(|| super::replace(this, &unique)).transpose()
}
