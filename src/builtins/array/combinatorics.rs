//! Every way to choose elements: combinations, permutations and products.

use std::cell::Cell;

use dashu_int::IBig;

use crate::builtins::arity::{count_in, optional_argument};
use crate::builtins::enumerator::counted_enumerator;
use crate::builtins::numeric::arithmetic::big_power;
use crate::runtime::error::check_array_length;
use crate::runtime::prelude::*;

/// The rule for choosing several elements of one array.
#[derive(Clone, Copy)]
struct Choice {
    is_ordered: bool,
    may_repeat: bool,
}

const COMBINATION: Choice = Choice { is_ordered: false, may_repeat: false };
const PERMUTATION: Choice = Choice { is_ordered: true, may_repeat: false };
const REPEATED_COMBINATION: Choice = Choice { is_ordered: false, may_repeat: true };
const REPEATED_PERMUTATION: Choice = Choice { is_ordered: true, may_repeat: true };

/// Visits, in order, each list of `length` indexes in which every one is the first from some point on that `next_allowed`
/// gives after those before it.
pub fn each_selection(
    length: usize,
    next_allowed: impl Fn(&[usize], usize) -> Option<usize>,
    mut visit: impl FnMut(&[usize]) -> Result<()>,
) -> Result<()> {
    let (mut chosen, mut from) = (Vec::new(), 0);
    loop {
        if chosen.len() == length {
            check_stack().and_then(|()| visit(&chosen))?;
        } else if let Some(index) = next_allowed(&chosen, from) {
            chosen.push(index);
            from = 0;
            continue;
        }
        let Some(last) = chosen.pop() else { return Ok(()) };
        from = last + 1;
    }
}

/// Finds the indexes that a permutation has not chosen yet, without searching the chosen ones.
struct Unused {
    /// For each index, where in the list it was last put.
    places: Vec<Cell<usize>>,
    /// For each length of the list, the lowest index that is not in it.
    lowest: Vec<Cell<usize>>,
}

impl Unused {
    fn among(count: usize) -> Unused {
        Unused { places: vec![Cell::new(0); count], lowest: vec![Cell::new(0); count + 1] }
    }

    fn next(&self, chosen: &[usize], from: usize) -> Option<usize> {
        let start = if from == 0 { self.lowest[chosen.len().saturating_sub(1)].get() } else { from };
        let index = (start..self.places.len()).find(|&index| chosen.get(self.places[index].get()) != Some(&index))?;
        if from == 0 {
            self.lowest[chosen.len()].set(index);
        }
        self.places[index].set(chosen.len());
        Some(index)
    }
}

impl Choice {
    fn count(self, array: &Value, arguments: &[Value]) -> Result {
        let total = <&Array>::from_value(array)?.len() as i64;
        let size = Option::<i64>::from_value(arguments.first().unwrap_or(&NIL))?.unwrap_or(total);
        if size < 0 || (size > total && (!self.may_repeat || total == 0)) {
            return Ok(0.into());
        } else if self.is_ordered && self.may_repeat {
            return big_power(&total.into(), &size.into()).map(Value::from);
        }
        let top = if self.may_repeat { total.saturating_add(size - 1) } else { total };
        let factors = if self.is_ordered { size } else { size.min(top - size) };
        Ok((0..factors)
            .fold(IBig::ONE, |count, index| count * (top - index) / if self.is_ordered { 1 } else { index + 1 })
            .into())
    }

    fn yield_each(self, array: &Array, size: i64, block: &Block) -> Result {
        let elements = array.to_vec();
        if let Some(size) = usize::try_from(size).ok().filter(|&size| self.may_repeat || size <= elements.len()) {
            let unused = Unused::among(if self.is_ordered && !self.may_repeat { elements.len() } else { 0 });
            let next_allowed = |chosen: &[usize], from: usize| match (self.is_ordered, self.may_repeat) {
                (true, true) => (from..elements.len()).next(),
                (true, false) => unused.next(chosen, from),
                (false, true) => (from.max(chosen.last().copied().unwrap_or(0))..elements.len()).next(),
                (false, false) => {
                    (from.max(chosen.last().map_or(0, |last| last + 1))..=elements.len() - (size - chosen.len())).next()
                }
            };
            each_selection(check_array_length(size)?, next_allowed, |chosen| {
                block.call1(chosen.iter().map(|&index| &elements[index]).collect::<Array>()).map(drop)
            })?;
        }
        Ok(array.into())
    }
}

/// `Array#combination(size) { |combination| ... } -> self`
///
/// Yields each way to choose `size` elements, where order does not matter.
///
/// ```ruby
/// [1, 2, 3].combination(2).to_a  # => [[1, 2], [1, 3], [2, 3]]
/// ```
pub fn combination(this: &Array, size: &Value, block: Option<&Block>) -> Result {
    let length = size.to_i64()?;
    let enumerator = || counted_enumerator(this, &[size.into()], |this, values| COMBINATION.count(this, values));
    block.map_or_else(enumerator, |block| COMBINATION.yield_each(this, length, block))
}

/// `Array#permutation(size = length) { |permutation| ... } -> self`
///
/// Yields each way to arrange `size` of the elements.
///
/// ```ruby
/// [1, 2, 3].permutation(2).first(3)  # => [[1, 2], [1, 3], [2, 1]]
/// ```
pub fn permutation(this: &Array, arguments: &[Value], block: Option<&Block>) -> Result {
    let Some(block) = block else {
        return counted_enumerator(this, arguments, |this, values| {
            PERMUTATION.count(this, if values.first().is_some_and(Value::is_nil) { &[] } else { values })
        });
    };
    let size = count_in(optional_argument(arguments)?.filter(|size| !size.is_nil()))?;
    PERMUTATION.yield_each(this, size.unwrap_or(this.len() as i64), block)
}

/// `Array#repeated_combination(size) { |combination| ... } -> self`
///
/// Like `combination`, but an element may be chosen more than once.
///
/// ```ruby
/// [1, 2].repeated_combination(2).to_a  # => [[1, 1], [1, 2], [2, 2]]
/// ```
pub fn repeated_combination(this: &Array, size: &Value, block: Option<&Block>) -> Result {
    let length = size.to_i64()?;
    let enumerator =
        || counted_enumerator(this, &[size.into()], |this, values| REPEATED_COMBINATION.count(this, values));
    block.map_or_else(enumerator, |block| REPEATED_COMBINATION.yield_each(this, length, block))
}

/// `Array#repeated_permutation(size) { |permutation| ... } -> self`
///
/// Like `permutation`, but an element may be chosen more than once.
///
/// ```ruby
/// [0, 1].repeated_permutation(2).to_a  # => [[0, 0], [0, 1], [1, 0], [1, 1]]
/// ```
pub fn repeated_permutation(this: &Array, size: &Value, block: Option<&Block>) -> Result {
    let enumerator =
        || counted_enumerator(this, &[size.into()], |this, values| REPEATED_PERMUTATION.count(this, values));
    block.map_or_else(enumerator, |block| REPEATED_PERMUTATION.yield_each(this, size.to_i64()?, block))
}

/// `Array#product(*others) -> Array`
/// `Array#product(*others) { |row| ... } -> self`
///
/// Returns, or yields, each way to take one element from this array and one from each of the others.
///
/// ```ruby
/// [1, 2].product([:a, :b])  # => [[1, :a], [1, :b], [2, :a], [2, :b]]
/// ```
pub fn product(this: &Array, others: &[Value], block: Option<&Block>) -> Result<Array> {
    let lists =
        [&**this].into_iter().chain(others).map(|list| Ok(list.to_ary()?.to_vec())).collect::<Result<Vec<_>>>()?;
    let count = lists.iter().fold(1, |count: usize, list| count.saturating_mul(list.len()));
    if block.is_none() && count > i64::MAX as usize {
        raise!(RangeError, "too big to product");
    }
    let result = if block.is_some() { this.clone() } else { Array::with_capacity(check_array_length(count)?) };
    let next_allowed = |chosen: &[usize], from: usize| (count > 0 && from < lists[chosen.len()].len()).then_some(from);
    each_selection(lists.len(), next_allowed, |chosen| {
        let row: Array = lists.iter().zip(chosen).map(|(list, &index)| &list[index]).collect();
        match block {
            Some(block) => drop(block.call1(row)?),
            None => result.push(row),
        }
        Ok(())
    })?;
    Ok(result)
}
