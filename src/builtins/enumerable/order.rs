//! The elements in order, and the least and greatest of them.

use std::cell::RefCell;
use std::cmp::Ordering;

use super::sort::{Comparer, arrange, sorted, sorted_order};
use super::source::{Item, Source};
use crate::object::trace_fields;
use crate::runtime::comparison::quick_compare;
use crate::runtime::dispatch::MethodCache;
use crate::runtime::prelude::*;

/// What elements are ordered by.
#[derive(Clone, Copy)]
enum By<'a> {
    Comparison(Option<&'a Block>),
    Key(&'a Block),
}

/// The first element that is furthest towards `side`, if they can all be compared without a call.
#[inline]
fn quick_extreme(elements: &[Value], side: Ordering) -> Option<Value> {
    let (first, rest) = elements.split_first()?;
    if first.as_int().is_some() && Builtin::Integer.keeps(Methods::ORDER) {
        // The words of small integers are odd, and are in their order. With no test for each, the loop has no branch.
        let furthest = |pick: fn(i64, i64) -> i64| {
            rest.iter().map(Value::tagged).fold((first.tagged(), 1), |(best, odd), word| (pick(best, word), odd & word))
        };
        let (best, odd) = if side.is_lt() { furthest(i64::min) } else { furthest(i64::max) };
        return (odd == 1).then(|| (best >> 1).into());
    }
    rest.iter()
        .try_fold(first, |best, next| Some(if quick_compare(next, best)? == side { next } else { best }))
        .cloned()
}

/// Leaves out most of the elements that cannot be among the `count` furthest towards `side`. Ties stay in their order.
fn contenders(elements: Vec<Value>, block: Option<&Block>, side: Ordering, count: usize) -> Result<Vec<Value>> {
    let (cache, mut kept, mut limit) = (MethodCache::default(), Vec::new(), None);
    for element in elements {
        // Of equal elements the first is the least, and the last is the greatest.
        if let Some(limit) = &limit
            && Comparer::new(block, &cache).compare(&element, limit)?.is_lt() != side.is_lt()
        {
            continue;
        }
        kept.push(element);
        if kept.len() == count.saturating_mul(4) {
            kept = sorted(kept, block)?;
            kept.drain(if side.is_lt() { count..kept.len() } else { 0..kept.len() - count });
            limit = if side.is_lt() { kept.last() } else { kept.first() }.cloned();
        }
    }
    Ok(kept)
}

/// An element, after the key that it is ordered by.
type Keyed = (Value, Value);

/// The elements that are furthest towards each side so far.
#[derive(Clone, Default)]
struct Contest {
    least: Slot<Option<Keyed>>,
    greatest: Slot<Option<Keyed>>,
    /// An element that is waiting for another, to make a pair.
    waiting: Slot<Option<Keyed>>,
    cache: MethodCache,
}

trace_fields!(Contest { least, greatest, waiting });

impl Contest {
    #[inline]
    fn leader(&self, side: Ordering) -> &Slot<Option<Keyed>> {
        if side.is_lt() { &self.least } else { &self.greatest }
    }

    fn winner(&self, side: Ordering) -> Value {
        self.leader(side).take().map(|(_, element)| element).into()
    }

    /// Sets `lower` against the least element so far, and `upper` against the greatest.
    fn challenge(&self, by: By, lower: &Keyed, upper: &Keyed) -> Result<()> {
        for (candidate, side) in [(lower, Ordering::Less), (upper, Ordering::Greater)] {
            let leader = self.leader(side);
            if leader.get().map_or(Ok(side), |(best, _)| by.comparer(&self.cache).compare(&candidate.0, &best))? == side
            {
                leader.set(Some(candidate.clone()));
            }
        }
        Ok(())
    }
}

impl<'a> By<'a> {
    fn block(self) -> Option<&'a Block> {
        match self {
            By::Comparison(block) => block,
            By::Key(block) => Some(block),
        }
    }

    /// Makes one again in a step of a walk, from [`By::block`].
    #[inline]
    fn of_step(block: Option<&'a Block>, is_by_key: bool) -> By<'a> {
        block.filter(|_| is_by_key).map_or(By::Comparison(block), By::Key)
    }

    #[inline]
    fn comparer(self, cache: &'a MethodCache) -> Comparer<'a> {
        Comparer::new(if let By::Comparison(block) = self { block } else { None }, cache)
    }

    #[inline]
    fn keyed(self, item: Item) -> Result<Keyed> {
        if let By::Key(block) = self {
            return Ok((item.ask(block)?, item.value()));
        }
        let element = item.value();
        Ok((element.clone(), element))
    }

    fn sort(self, source: Source) -> Result<Vec<Value>> {
        let block = match self {
            By::Comparison(block) => return sorted(source.to_vec()?, block),
            By::Key(block) => block,
        };
        let lists = source.walk(block, RefCell::new((Vec::new(), Vec::new())), |lists, block, item| {
            let key = item.ask(block)?;
            let (keys, elements) = &mut *lists.borrow_mut();
            keys.push(key);
            elements.push(item.value());
            Ok(())
        })?;
        let (keys, elements) = lists.into_inner();
        Ok(arrange(elements, sorted_order(&keys, None)?))
    }

    /// The first least and the first greatest element. They are taken in pairs, which saves a quarter of the comparisons.
    fn both_extremes(self, source: Source) -> Result<Array> {
        let is_by_key = matches!(self, By::Key(_));
        let contest = source.walk(self.block(), Contest::default(), move |contest, block, item| {
            let by = By::of_step(block, is_by_key);
            let second = by.keyed(item)?;
            let Some(first) = contest.waiting.take() else {
                contest.waiting.set(Some(second));
                return Ok(());
            };
            match by.comparer(&contest.cache).compare(&first.0, &second.0)? {
                Ordering::Less => contest.challenge(by, &first, &second),
                Ordering::Equal => contest.challenge(by, &first, &first),
                Ordering::Greater => contest.challenge(by, &second, &first),
            }
        })?;
        contest.waiting.take().iter().try_for_each(|last| contest.challenge(self, last, last))?;
        Ok(Array::pair(contest.winner(Ordering::Less), contest.winner(Ordering::Greater)))
    }

    /// The first element that is furthest towards each of the `sides`, found in one pass.
    fn extremes<const N: usize>(self, source: Source, sides: [Ordering; N]) -> Result<[Value; N]> {
        let is_by_key = matches!(self, By::Key(_));
        // Which operand is asked shows in the error for elements that cannot be compared.
        let asks_leader = source.array().is_some() && matches!(self, By::Comparison(None));
        let contest = source.walk(self.block(), Contest::default(), move |contest, block, item| {
            let by = By::of_step(block, is_by_key);
            let candidate = by.keyed(item)?;
            let comparer = by.comparer(&contest.cache);
            for side in sides {
                let leader = contest.leader(side);
                let order = match leader.get() {
                    None => side,
                    Some((best, _)) if asks_leader => comparer.compare(&best, &candidate.0)?.reverse(),
                    Some((best, _)) => comparer.compare(&candidate.0, &best)?,
                };
                if order == side {
                    leader.set(Some(candidate.clone()));
                }
            }
            Ok(())
        })?;
        Ok(sides.map(|side| contest.winner(side)))
    }

    fn extreme(self, source: Source, side: Ordering, count: Option<i64>) -> Result {
        if let (By::Comparison(None), None, Some(array)) = (self, count, source.array())
            && let Some(best) = quick_extreme(&array.items(), side)
        {
            return Ok(best);
        }
        let Some(count) = count else { return self.extremes(source, [side]).map(|[best]| best) };
        let count = usize::try_from(count).map_err(|_| error!(ArgumentError, "negative size ({count})"))?;
        if let (By::Comparison(None), Some(array)) = (self, source.array())
            && let Some(best) = extreme_integers(&array.items(), side, count)
        {
            return Ok(best.into());
        }
        let mut elements = match self {
            _ if count == 0 => Vec::new(),
            By::Comparison(block) => sorted(contenders(source.to_vec()?, block, side, count)?, block)?,
            By::Key(_) => self.sort(source)?,
        };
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
        if let [Some(least), Some(greatest)] = sides.map(|side| quick_extreme(&array.items(), side)) {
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

/// The `count` elements that are furthest to one side, without sorting the others, if all are small integers.
fn extreme_integers(elements: &[Value], side: Ordering, count: usize) -> Option<Array> {
    let sign = if side.is_lt() { 1 } else { -1 };
    let mut ranks: Vec<i64> = elements.iter().map(|element| Some(element.as_int()? * sign)).collect::<Option<_>>()?;
    if count < ranks.len() {
        ranks.select_nth_unstable(count);
        ranks.truncate(count);
    }
    ranks.sort_unstable();
    Builtin::Integer.keeps(Methods::ORDER).then(|| ranks.into_iter().map(|rank| rank * sign).collect())
}
