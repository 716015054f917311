//! Other ways to walk the elements: numbered, backwards, in windows, or over and over.

use super::source::yield_row;
use std::cell::Cell;

use super::source::Source;
use super::{advance, size_of};
use crate::builtins::enumerator::counted_enumerator;
use crate::builtins::numeric::operators::{greater, multiply, subtract};
use crate::runtime::prelude::*;

/// `Enumerable#each_with_index(*arguments) { |element, index| ... } -> self`
///
/// Calls the block with each element and its position.
///
/// ```ruby
/// %w[a b].each_with_index.map { |letter, index| "#{index}:#{letter}" }  # => ["0:a", "1:b"]
/// ```
pub fn each_with_index(this: Source, args: &Args, block: &Each) -> Result {
    this.with_arguments(args).walk_answering(
        || -1,
        block,
        Cell::new(0),
        |index, block, item| block.call2(item.value(), advance(index)),
    )?;
    Ok(this.receiver.clone())
}

/// `Enumerable#each_entry(*arguments) { |element| ... } -> self`
///
/// Like `each`, but values that were yielded together arrive as one array.
///
/// ```ruby
/// %w[a].each_with_index.each_entry.to_a  # => [["a", 0]]
/// ```
pub fn each_entry(this: Source, args: &Args, block: &Each) -> Result {
    this.with_arguments(args).walk(block, (), |(), block, item| item.ask(block).map(drop))?;
    Ok(this.receiver.clone())
}

/// `Enumerable#reverse_each(*arguments) { |element| ... } -> self`
///
/// Calls the block with each element, from the last to the first.
///
/// ```ruby
/// {a: 1, b: 2}.reverse_each.to_a  # => [[:b, 2], [:a, 1]]
/// ```
pub fn reverse_each(this: Source, args: &Args, block: &Each) -> Result {
    this.with_arguments(args).to_vec()?.into_iter().rev().try_for_each(|element| block.call1(element).map(drop))?;
    Ok(this.receiver.clone())
}

fn window_size(size: i64, complaint: &str) -> Result<usize> {
    if size > 0 { Ok(size as usize) } else { Err(error!(ArgumentError, "{complaint}")) }
}

/// The size of an enumerator that depends on its receiver's, unless that is unknown.
fn derived_size(receiver: &Value, derive: impl FnOnce(Value) -> Result) -> Result {
    size_of(receiver)?.non_nil().map_or(Ok(NIL), derive)
}

/// `Enumerable#each_slice(size) { |slice| ... } -> self`
///
/// Calls the block with arrays of `size` elements. The last may be shorter.
///
/// ```ruby
/// (1..5).each_slice(2).to_a  # => [[1, 2], [3, 4], [5]]
/// ```
pub fn each_slice(this: Source, given: &Value, block: Option<&Block>) -> Result {
    let size = window_size(given.to_i64()?, "invalid slice size")?;
    let Some(block) = block else {
        return counted_enumerator(this.receiver, std::slice::from_ref(given), |this, values| {
            let size = [values[0].to_integer()?];
            derived_size(this, |total| if total.is_integer() { total.send(sym!("ceildiv"), &size) } else { Ok(total) })
        });
    };
    let slice = this.walk_answering(
        || -1,
        block,
        Slot::new(None::<Array>),
        move |open, block, item| {
            let slice = open.take().unwrap_or_default();
            slice.push(item.value());
            if slice.len() == size {
                return block.call1(slice);
            }
            open.set(Some(slice));
            Ok(NIL)
        },
    )?;
    if let Some(slice) = slice.take() {
        block.call1(slice)?;
    }
    Ok(this.receiver.clone())
}

/// `Enumerable#each_cons(size) { |window| ... } -> self`
///
/// Calls the block with each run of `size` neighbours.
///
/// ```ruby
/// (1..4).each_cons(2).to_a  # => [[1, 2], [2, 3], [3, 4]]
/// ```
pub fn each_cons(this: Source, given: &Value, block: Option<&Block>) -> Result {
    let size = window_size(given.to_i64()?, "invalid size")?;
    let Some(block) = block else {
        return counted_enumerator(this.receiver, std::slice::from_ref(given), |this, values| {
            let overlap = subtract(&values[0].to_integer()?, &1.into())?;
            derived_size(
                this,
                |total| if greater(&total, &overlap)? { subtract(&total, &overlap) } else { Ok(0.into()) },
            )
        });
    };
    this.walk_answering(
        || -1,
        block,
        Array::new(),
        move |window, block, item| {
            if window.len() == size {
                window.shift();
            }
            window.push(item.value());
            if window.len() < size {
                return Ok(NIL);
            }
            let copy = Array::from(&*window.items());
            block.call1(copy)
        },
    )?;
    Ok(this.receiver.clone())
}

fn cycle_size(receiver: &Value, values: &[Value]) -> Result {
    let count = Option::<i64>::from_value(values.first().unwrap_or(&NIL))?;
    derived_size(receiver, |total| match count {
        _ if total.as_int() == Some(0) => Ok(total),
        Some(count) => multiply(&total, &count.max(0).into()),
        None => Ok(f64::INFINITY.into()),
    })
}

/// `Enumerable#cycle(count = nil) { |element| ... } -> nil`
/// `Array#cycle(count = nil) { |element| ... } -> nil`
///
/// Goes through the elements `count` times, or for ever.
///
/// ```ruby
/// [1, 2].cycle.first(5)  # => [1, 2, 1, 2, 1]
/// ```
pub fn cycle(this: Source, count: Option<Value>, block: Option<&Block>) -> Result {
    let Some(block) = block else { return counted_enumerator(this.receiver, count.as_slice(), cycle_size) };
    let mut rounds = 0..count.and_then(Value::non_nil).map_or(Ok(i64::MAX), |count| count.to_i64())?;
    let elements = this.array().cloned().unwrap_or_default();
    if this.array().is_none() && rounds.next().is_some() {
        this.walk(block, elements.clone(), |elements, block, item| {
            elements.push(item.clone().value());
            item.ask(block).map(drop)
        })?;
    }
    while !elements.is_empty() && rounds.next().is_some() {
        check_stack()?;
        elements.iter().try_for_each(|element| {
            if this.array().is_some() { block.call1(element) } else { yield_row(block, element) }.map(drop)
        })?;
    }
    Ok(NIL)
}
