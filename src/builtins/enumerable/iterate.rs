//! Other ways to walk the elements: numbered, backwards, in windows, or over and over.

use std::collections::VecDeque;

use super::size_of;
use super::source::{Item, Source};
use crate::builtins::enumerator::counted_enumerator;
use crate::builtins::numeric::operators::{greater, multiply, subtract};
use crate::runtime::prelude::*;

/// Calls the block with each element and a number that counts up from `first`.
pub fn yield_numbered(source: Source, first: i64, block: &Block) -> Result<()> {
    let mut indexes = first..;
    source.walk_answering(|| -1, |item: Item| block.call2(item.value(), indexes.next()))
}

/// `Enumerable#each_with_index(*arguments) { |element, index| ... } -> self`
///
/// Calls the block with each element and its position.
///
/// ```ruby
/// %w[a b].each_with_index.map { |letter, index| "#{index}:#{letter}" }  # => ["0:a", "1:b"]
/// ```
pub fn each_with_index(this: Source, args: &Args, block: &Each) -> Result {
    yield_numbered(this.with_arguments(args), 0, block).map(|()| this.receiver.clone())
}

/// `Enumerable#each_entry(*arguments) { |element| ... } -> self`
///
/// Like `each`, but values that were yielded together arrive as one array.
///
/// ```ruby
/// %w[a].each_with_index.each_entry.to_a  # => [["a", 0]]
/// ```
pub fn each_entry(this: Source, args: &Args, block: &Each) -> Result {
    this.with_arguments(args).walk(|item| item.ask(block).map(drop)).map(|()| this.receiver.clone())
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
    let (size, mut slice) = (window_size(given.to_i64()?, "invalid slice size")?, Array::new());
    let Some(block) = block else {
        return counted_enumerator(this.receiver, std::slice::from_ref(given), |this, values| {
            let size = [values[0].to_integer()?];
            derived_size(this, |total| if total.is_integer() { total.send(sym!("ceildiv"), &size) } else { Ok(total) })
        });
    };
    let visit = |item: Item| {
        slice.push(item.value());
        if slice.len() == size { block.call1(std::mem::take(&mut slice)) } else { Ok(NIL) }
    };
    this.walk_answering(|| -1, visit)?;
    if !slice.is_empty() {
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
    let (size, mut window) = (window_size(given.to_i64()?, "invalid size")?, VecDeque::new());
    let Some(block) = block else {
        return counted_enumerator(this.receiver, std::slice::from_ref(given), |this, values| {
            let overlap = subtract(&values[0].to_integer()?, &1.into())?;
            derived_size(
                this,
                |total| if greater(&total, &overlap)? { subtract(&total, &overlap) } else { Ok(0.into()) },
            )
        });
    };
    let visit = |item: Item| {
        if window.len() == size {
            window.pop_front();
        }
        window.push_back(item.value());
        if window.len() == size { block.call1(window.iter().collect::<Array>()) } else { Ok(NIL) }
    };
    this.walk_answering(|| -1, visit).map(|()| this.receiver.clone())
}

fn cycle_size(receiver: &Value, values: &[Value]) -> Result {
    derived_size(receiver, |total| match values.first().filter(|count| !count.is_nil()) {
        _ if total.as_int() == Some(0) => Ok(total),
        Some(count) => multiply(&total, &count.to_i64()?.max(0).into()),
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
        this.walk(|item| {
            elements.push(item.clone().value());
            item.ask(block).map(drop)
        })?;
    }
    while !elements.is_empty() && rounds.next().is_some() {
        check_stack()?;
        elements.iter().try_for_each(|element| block.call1(element).map(drop))?;
    }
    Ok(NIL)
}
