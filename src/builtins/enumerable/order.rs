//! The elements in order, and the least and greatest of them.

use std::cmp::Ordering;

use super::sort::{Comparer, arrange, sorted, sorted_order};
use super::source::Source;
use crate::runtime::comparison::quick_compare;
use crate::runtime::prelude::*;

/// What elements are ordered by.
#[derive(Clone, Copy)]
enum By<'a> {
    Comparison(Option<&'a Block>),
    Key(&'a Block),
}

/// The first element that is furthest towards `side`, if they can all be compared without a call.
#[inline]
fn quick_extreme(elements: &[Value], side: Ordering) -> Option<&Value> {
    let (first, rest) = elements.split_first()?;
    rest.iter().try_fold(first, |best, next| Some(if quick_compare(next, best)? == side { next } else { best }))
}

impl By<'_> {
    fn sort(self, source: Source) -> Result<Vec<Value>> {
        let block = match self {
            By::Comparison(block) => return sorted(source.to_vec()?, block),
            By::Key(block) => block,
        };
        let (mut keys, mut elements) = (Vec::new(), Vec::new());
        source.walk(|item| {
            keys.push(item.ask(block)?);
            elements.push(item.value());
            Ok(())
        })?;
        Ok(arrange(elements, sorted_order(&keys, None)?))
    }

    /// The first least and the first greatest element. They are taken in pairs, which saves a quarter of the comparisons.
    fn both_extremes(self, source: Source) -> Result<Array> {
        type Keyed = (Value, Value);
        let comparer = Comparer::new(if let By::Comparison(block) = self { block } else { None });
        let (mut waiting, mut leaders): (Option<Keyed>, Option<[Keyed; 2]>) = (None, None);
        let mut challenge = |lower: &Keyed, upper: &Keyed| {
            let Some([least, greatest]) = &mut leaders else {
                leaders = Some([lower.clone(), upper.clone()]);
                return Ok(());
            };
            for (leader, candidate, side) in [(least, lower, Ordering::Less), (greatest, upper, Ordering::Greater)] {
                if comparer.compare(&candidate.0, &leader.0)? == side {
                    *leader = candidate.clone();
                }
            }
            Ok(())
        };
        source.walk(|item| {
            let element = item.value();
            let second = (if let By::Key(block) = self { block.call1(&element)? } else { element.clone() }, element);
            let Some(first) = waiting.take() else {
                waiting = Some(second);
                return Ok(());
            };
            match comparer.compare(&first.0, &second.0)? {
                Ordering::Less => challenge(&first, &second),
                Ordering::Equal => challenge(&first, &first),
                Ordering::Greater => challenge(&second, &first),
            }
        })?;
        waiting.iter().try_for_each(|last| challenge(last, last))?;
        Ok(leaders.map_or([NIL, NIL], |leaders| leaders.map(|(_, element)| element)).into())
    }

    /// The first element that is furthest towards each of the `sides`, found in one pass.
    fn extremes<const N: usize>(self, source: Source, sides: [Ordering; N]) -> Result<[Value; N]> {
        let comparer = Comparer::new(if let By::Comparison(block) = self { block } else { None });
        // Which operand is asked shows in the error for elements that cannot be compared.
        let asks_leader = source.array().is_some() && matches!(self, By::Comparison(None));
        let order = |key: &Value, best: &Value| {
            if asks_leader { comparer.compare(best, key).map(Ordering::reverse) } else { comparer.compare(key, best) }
        };
        let mut leaders: [Option<(Value, Value)>; N] = [const { None }; N];
        source.walk(|item| {
            let element = item.value();
            let key = if let By::Key(block) = self { block.call1(&element)? } else { element.clone() };
            for (leader, side) in leaders.iter_mut().zip(sides) {
                if leader.as_ref().map_or(Ok(side), |(best, _)| order(&key, best))? == side {
                    *leader = Some((key.clone(), element.clone()));
                }
            }
            Ok(())
        })?;
        Ok(leaders.map(|leader| leader.map(|(_, element)| element).into()))
    }

    fn extreme(self, source: Source, side: Ordering, count: Option<i64>) -> Result {
        if let (By::Comparison(None), None, Some(array)) = (self, count, source.array())
            && let Some(best) = quick_extreme(&array.items(), side)
        {
            return Ok(best.clone());
        }
        let Some(count) = count else { return self.extremes(source, [side]).map(|[best]| best) };
        let count = usize::try_from(count).map_err(|_| error!(ArgumentError, "negative size ({count})"))?;
        let mut elements = if count == 0 { Vec::new() } else { self.sort(source)? };
        if side.is_gt() {
            elements.reverse();
        }
        Ok(elements.into_iter().take(count).collect::<Array>().into())
    }
}

/// `Enumerable#sort -> Array`
/// `Enumerable#sort { |a, b| ... } -> Array`
/// `Array#sort -> Array`
/// `Array#sort { |a, b| ... } -> Array`
///
/// Returns the elements in ascending order by `<=>`. A block compares two instead, and returns a negative number if `a`
/// comes first, a positive one if `b` does, and otherwise zero.
///
/// ```ruby
/// [3, 1, 2].sort                     # => [1, 2, 3]
/// [3, 1, 2].sort { |a, b| b <=> a }  # => [3, 2, 1]
/// [1, "a"].sort                      # raises ArgumentError
/// ```
pub fn sort(this: Source, block: Option<&Block>) -> Result<Array> {
    By::Comparison(block).sort(this).map(Array::from)
}

/// `Enumerable#sort_by { |element| ... } -> Array`
///
/// Sorts by the key that the block gives for each element. An array as the key sorts by several things in turn.
///
/// ```ruby
/// %w[pear fig kiwi].sort_by { |word| [-word.size, word] }  # => ["kiwi", "pear", "fig"]
/// ```
pub fn sort_by(this: Source, block: &Each) -> Result<Array> {
    By::Key(block).sort(this).map(Array::from)
}

/// `Enumerable#min(count = nil) { |a, b| ... } -> Object or Array`
/// `Array#min(count = nil) { |a, b| ... } -> Object or Array`
///
/// Returns the least element, or an array of the `count` least. Any block compares two, as for `sort`.
///
/// ```ruby
/// [3, 1, 2].min     # => 1
/// [3, 1, 2].min(2)  # => [1, 2]
/// ```
pub fn min(this: Source, count: Maybe<i64>, block: Option<&Block>) -> Result {
    By::Comparison(block).extreme(this, Ordering::Less, count)
}

/// `Enumerable#max(count = nil) { |a, b| ... } -> Object or Array`
/// `Array#max(count = nil) { |a, b| ... } -> Object or Array`
///
/// Returns the greatest element, or an array of the `count` greatest. Any block compares two, as for `sort`.
///
/// ```ruby
/// [3, 1, 2].max     # => 3
/// [3, 1, 2].max(2)  # => [3, 2]
/// ```
pub fn max(this: Source, count: Maybe<i64>, block: Option<&Block>) -> Result {
    By::Comparison(block).extreme(this, Ordering::Greater, count)
}

/// `Enumerable#minmax { |a, b| ... } -> Array`
/// `Array#minmax { |a, b| ... } -> Array`
///
/// Returns the least and the greatest element.
///
/// ```ruby
/// [3, 1, 2].minmax  # => [1, 3]
/// ```
pub fn minmax(this: Source, block: Option<&Block>) -> Result<Array> {
    if let (None, Some(array)) = (block, this.array()) {
        let sides = [Ordering::Less, Ordering::Greater];
        if let [Some(least), Some(greatest)] = sides.map(|side| quick_extreme(&array.items(), side).cloned()) {
            return Ok(Array::pair(least, greatest));
        }
        return By::Comparison(None).extremes(this, sides).map(Array::from);
    }
    By::Comparison(block).both_extremes(this)
}

/// `Enumerable#min_by(count = nil) { |element| ... } -> Object or Array`
///
/// Returns the element for which the block gives the least, or an array of `count` such.
///
/// ```ruby
/// %w[pear fig].min_by(&:size)  # => "fig"
/// ```
pub fn min_by(this: Source, count: Maybe<i64>, block: &Each) -> Result {
    By::Key(block).extreme(this, Ordering::Less, count)
}

/// `Enumerable#max_by(count = nil) { |element| ... } -> Object or Array`
///
/// Returns the element for which the block gives the most, or an array of `count` such.
///
/// ```ruby
/// %w[pear fig].max_by(&:size)  # => "pear"
/// ```
pub fn max_by(this: Source, count: Maybe<i64>, block: &Each) -> Result {
    By::Key(block).extreme(this, Ordering::Greater, count)
}

/// `Enumerable#minmax_by { |element| ... } -> Array`
///
/// Returns the elements for which the block gives the least and the most.
///
/// ```ruby
/// %w[pear fig banana].minmax_by(&:size)  # => ["fig", "banana"]
/// ```
pub fn minmax_by(this: Source, block: &Each) -> Result<Array> {
    By::Key(block).both_extremes(this)
}
