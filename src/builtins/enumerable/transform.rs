//! Making a new collection from the elements of another.

use super::source::yield_row;
use std::cell::Cell;

use super::source::{Item, Source};
use super::{advance, amount};
use crate::builtins::regexp::matching::matches_for_frame;
use crate::runtime::callback::{Given, State};
use crate::runtime::prelude::*;

/// A hash with room for a key for each element. The keys may well repeat, so a huge one is not made in advance.
fn table_for(source: Source) -> Hash {
    const MOST_RESERVED: usize = 1 << 17;
    Hash::with_capacity(source.array().map_or(0, Array::len).min(MOST_RESERVED))
}

/// An array of what `choose` gives for each element, leaving out those for which it gives `None`.
#[inline]
fn gather<S: State, G: Given>(
    source: Source,
    given: G,
    state: S,
    choose: impl Fn(&S, G::During<'_>, Item) -> Result<Option<Value>> + Copy + 'static,
) -> Result<Array> {
    let (results, _) = source.walk(given, (Array::new(), state), move |(results, state), given, item| {
        choose(state, given, item).map(|chosen| chosen.into_iter().for_each(|value| results.push(value)))
    })?;
    Ok(results)
}

/// `Enumerable#to_a(*arguments) -> Array`
/// `Enumerable#entries(*arguments) -> Array`
///
/// Returns the elements as an array. Any arguments go to `each`.
///
/// ```ruby
/// (1..3).each_slice(2).to_a  # => [[1, 2], [3]]
/// ```
pub fn to_a(this: Source, args: &Args) -> Result<Array> {
    this.with_arguments(args).to_array()
}

/// `Enumerable#map { |element| ... } -> Array`
/// `Enumerable#collect { |element| ... } -> Array`
/// `Array#map { |element| ... } -> Array`
/// `Array#collect { |element| ... } -> Array`
///
/// Returns an array of what the block gives for each element.
///
/// ```ruby
/// [1, 2, 3].map { |n| n * 10 }  # => [10, 20, 30]
/// %w[a b].map(&:upcase)         # => ["A", "B"]
/// ```
pub fn map(this: Source, block: &Each) -> Result<Array> {
    let results = Array::with_capacity(this.array().map_or(0, Array::len));
    this.walk_answering(
        || block.arity(),
        block,
        results,
        |results, block, item| {
            results.push(match item {
                Item::Pair(key, value) if block.is_lambda() && block.arity() == 2 => block.call2(key, value),
                item => item.pass_to(block),
            }?);
            Ok(NIL)
        },
    )
}

/// `Enumerable#flat_map { |element| ... } -> Array`
/// `Enumerable#collect_concat { |element| ... } -> Array`
///
/// Like `map`, but joins the arrays that the block gives into one.
///
/// ```ruby
/// [1, 2].flat_map { |n| [n, -n] }  # => [1, -1, 2, -2]
/// ```
pub fn flat_map(this: Source, block: &Each) -> Result<Array> {
    this.walk(block, Array::new(), |results, block, item| {
        let result = item.pass_to(block)?;
        result.try_array().map(|array| array.map_or_else(|| results.push(result), |array| results.concat(&array)))
    })
}

/// `Enumerable#filter_map { |element| ... } -> Array`
///
/// Like `map`, but leaves out results that are nil or false.
///
/// ```ruby
/// (1..5).filter_map { |n| n * 10 if n.odd? }  # => [10, 30, 50]
/// ```
pub fn filter_map(this: Source, block: &Each) -> Result<Array> {
    gather(this, block, (), |(), block, item| Ok(Some(item.pass_to(block)?).filter(Value::is_truthy)))
}

fn filter(source: Source, block: &Block, wanted: bool) -> Result<Array> {
    gather(source, block, (), move |(), block, item| Ok((item.ask(block)?.is_truthy() == wanted).then(|| item.value())))
}

/// `Enumerable#select { |element| ... } -> Array`
/// `Enumerable#filter { |element| ... } -> Array`
/// `Enumerable#find_all { |element| ... } -> Array`
/// `Array#select { |element| ... } -> Array`
/// `Array#filter { |element| ... } -> Array`
///
/// Returns the elements for which the block is true.
///
/// ```ruby
/// [1, 2, 3, 4].select(&:even?)  # => [2, 4]
/// ```
pub fn select(this: Source, block: &Each) -> Result<Array> {
    filter(this, block, true)
}

/// `Enumerable#reject { |element| ... } -> Array`
/// `Array#reject { |element| ... } -> Array`
///
/// Returns the elements for which the block is false.
///
/// ```ruby
/// [1, 2, 3, 4].reject(&:even?)  # => [1, 3]
/// ```
pub fn reject(this: Source, block: &Each) -> Result<Array> {
    filter(this, block, false)
}

fn search(source: Source, pattern: &Value, block: Option<&Block>, wanted: bool) -> Result<Array> {
    gather(source, block, pattern.clone(), move |pattern, block, item| match item.clone().value() {
        value if matches_for_frame(pattern, &value, block.and_then(Block::home))? != wanted => Ok(None),
        value => block.map_or(Ok(value.clone()), |block| item.ask(block)).map(Some),
    })
}

/// What the block gives for `value`, or the value itself if there is no block.
#[inline]
pub fn yield_or_keep(block: Option<&Block>, value: Value) -> Result {
    match block {
        Some(block) => block.call1(value),
        None => Ok(value),
    }
}

/// `Enumerable#grep(pattern) -> Array`
/// `Enumerable#grep(pattern) { |element| ... } -> Array`
///
/// Returns the elements for which `pattern === element`, or what the block gives for them.
///
/// ```ruby
/// %w[ant bee cat].grep(/t/)    # => ["ant", "cat"]
/// [1, "a", 2.0].grep(Numeric)  # => [1, 2.0]
/// ```
pub fn grep(this: Source, pattern: &Value, block: Option<&Block>) -> Result<Array> {
    search(this, pattern, block, true)
}

/// `Enumerable#grep_v(pattern) -> Array`
/// `Enumerable#grep_v(pattern) { |element| ... } -> Array`
///
/// Returns the elements that `grep` leaves out.
///
/// ```ruby
/// (1..5).grep_v(2..4)  # => [1, 5]
/// ```
pub fn grep_v(this: Source, pattern: &Value, block: Option<&Block>) -> Result<Array> {
    search(this, pattern, block, false)
}

/// `Enumerable#compact -> Array`
/// `Array#compact -> Array`
///
/// Returns the elements that are not nil.
///
/// ```ruby
/// [1, nil, false].compact  # => [1, false]
/// ```
pub fn compact(this: Source) -> Result<Array> {
    if let Some(array) = this.array() {
        let elements = array.items();
        let count = elements.iter().filter(|element| !element.is_nil()).count();
        if count == elements.len() {
            return Ok(Array::from(&*elements));
        }
        let mut kept = Vec::with_capacity(count);
        kept.extend(elements.iter().filter(|element| !element.is_nil()).cloned());
        return Ok(kept.into());
    }
    gather(this, (), (), |(), (), item| Ok(item.value().non_nil()))
}

/// Records `key` in `seen`, and says whether it is new.
pub fn is_first_sight(seen: &Hash, key: Value) -> Result<bool> {
    let lookup = seen.lookup(&key)?;
    if lookup.entry.is_some() { Ok(false) } else { seen.store(lookup, key, TRUE).map(|()| true) }
}

/// `Enumerable#uniq -> Array`
/// `Enumerable#uniq { |element| ... } -> Array`
/// `Array#uniq -> Array`
/// `Array#uniq { |element| ... } -> Array`
///
/// Returns the elements without repeats, keeping the first of each. They, or the block's results, are compared with
/// `eql?`.
///
/// ```ruby
/// [1, 2, 1].uniq                           # => [1, 2]
/// %w[ant ape bee].uniq { |word| word[0] }  # => ["ant", "bee"]
/// ```
pub fn uniq(this: Source, block: Option<&Block>) -> Result<Array> {
    if let Some(array) = this.array().filter(|array| array.len() < 2) {
        return Ok(array.to_vec().into());
    }
    gather(this, block, table_for(this), |seen, block, item| {
        let key = block.map_or_else(|| Ok(item.clone().value()), |block| item.clone().pass_to(block))?;
        Ok(is_first_sight(seen, key)?.then(|| item.value()))
    })
}

/// `Enumerable#take(count) -> Array`
/// `Array#take(count) -> Array`
///
/// Returns the first `count` elements.
///
/// ```ruby
/// (1..).take(3)  # => [1, 2, 3]
/// ```
pub fn take(this: Source, count: i64) -> Result<Array> {
    let count = amount(count, "take")?;
    match this.array() {
        Some(array) => Ok(array.slice(0..count.min(array.len()))),
        None if count == 0 => Ok(Array::new()),
        None => this.walk_while((), Array::new(), move |taken, (), item| {
            taken.push(item.value());
            Ok(taken.len() < count)
        }),
    }
}

/// `Enumerable#first -> Object or nil`
/// `Enumerable#first(count) -> Array`
///
/// Returns the first element, or an array of the first `count`.
///
/// ```ruby
/// {a: 1, b: 2}.first  # => [:a, 1]
/// ```
pub fn first(this: Source, count: Option<i64>) -> Result {
    take(this, count.unwrap_or(1)).map(|taken| if count.is_some() { taken.into() } else { taken.get(0).into() })
}

/// `Enumerable#take_while { |element| ... } -> Array`
/// `Array#take_while { |element| ... } -> Array`
///
/// Returns the elements before the first for which the block is false.
///
/// ```ruby
/// [1, 2, 5, 1].take_while { |n| n < 3 }  # => [1, 2]
/// ```
pub fn take_while(this: Source, block: &UnsizedEach) -> Result<Array> {
    this.walk_while(block, Array::new(), |taken, block, item| {
        Ok(item.clone().pass_to(block)?.is_truthy().then(|| taken.push(item.value())).is_some())
    })
}

/// `Enumerable#drop(count) -> Array`
/// `Array#drop(count) -> Array`
///
/// Returns all but the first `count` elements.
///
/// ```ruby
/// [1, 2, 3].drop(2)  # => [3]
/// ```
pub fn drop(this: Source, count: i64) -> Result<Array> {
    let count = amount(count, "drop")?;
    match this.array() {
        Some(array) => Ok(array.slice(count..array.len())),
        None => {
            gather(this, (), Cell::new(0), move |seen, (), item| Ok((advance(seen) >= count).then(|| item.value())))
        }
    }
}

/// `Enumerable#drop_while { |element| ... } -> Array`
/// `Array#drop_while { |element| ... } -> Array`
///
/// Returns the elements from the first for which the block is false.
///
/// ```ruby
/// [1, 2, 5, 1].drop_while { |n| n < 3 }  # => [5, 1]
/// ```
pub fn drop_while(this: Source, block: &UnsizedEach) -> Result<Array> {
    gather(this, block, Cell::new(true), |is_dropping, block, item| {
        if is_dropping.get() && item.ask(block)?.is_truthy() {
            return Ok(None);
        }
        is_dropping.set(false);
        Ok(Some(item.value()))
    })
}

/// The arguments of `zip`, each as an Array or else as an enumerator.
pub fn zip_partners(others: &[Value]) -> Result<Array> {
    let partner = |other: &Value| match other.try_array()? {
        Some(array) => Ok(array.into()),
        None if other.responds_to(sym!("each"))? => other.send(sym!("to_enum"), &[sym!("each").into()]),
        None => raise!(TypeError, "wrong argument type {} (must respond to :each)", other.class()),
    };
    others.iter().map(partner).collect()
}

/// `first` and the element at `index` of each of the `partners`, which must be asked for in order.
pub fn zip_row(first: Value, partners: &Array, index: usize) -> Result<Array> {
    let row = Array::from([first]);
    for partner in partners.iter() {
        row.push(match partner.cast::<Array>() {
            Some(array) => array.get(index).into(),
            None => {
                partner.send(sym!("next"), &[]).or_else(|unwind| unwind.rescue(Builtin::StopIteration).map(|_| NIL))?
            }
        });
    }
    Ok(row)
}

/// `Enumerable#zip(*others) -> Array`
/// `Enumerable#zip(*others) { |row| ... } -> nil`
/// `Array#zip(*others) -> Array`
/// `Array#zip(*others) { |row| ... } -> nil`
///
/// Puts each element in a row with those at the same position in the others, using nil where one is too short.
///
/// ```ruby
/// [1, 2].zip([:a, :b], [true])  # => [[1, :a, true], [2, :b, nil]]
/// ```
pub fn zip(this: Source, others: &[Value], block: Option<&Block>) -> Result<Option<Array>> {
    let others = if this.array().is_some_and(|array| array.is_empty()) { &[] } else { others };
    let rows = gather(this, block, (zip_partners(others)?, Cell::new(0)), |(partners, count), block, item| {
        let row = zip_row(item.value(), partners, advance(count))?;
        block.map_or_else(|| Ok(Some((&row).into())), |block| yield_row(block, (&row).into()).map(|_| None))
    })?;
    Ok(block.is_none().then_some(rows))
}

/// The key and value in what `to_h` was given. An Array's errors name the `index`.
pub fn key_and_value(element: &Value, index: Option<usize>) -> Result<(Value, Value)> {
    match (element.try_array()?, index) {
        (Some(pair), _) if pair.len() == 2 => Ok((pair.get(0).into(), pair.get(1).into())),
        (Some(pair), Some(index)) => {
            raise!(ArgumentError, "wrong array length at {index} (expected 2, was {})", pair.len())
        }
        (Some(pair), None) => raise!(ArgumentError, "element has wrong array length (expected 2, was {})", pair.len()),
        (None, Some(index)) => raise!(TypeError, "wrong element type {} at {index} (expected array)", element.class()),
        (None, None) => raise!(TypeError, "wrong element type {} (expected array)", element.type_description()),
    }
}

/// `Enumerable#to_h(*arguments) -> Hash`
/// `Enumerable#to_h(*arguments) { |element| [key, value] } -> Hash`
///
/// Makes a hash from elements that are `[key, value]` pairs, or from the pairs that the block gives.
///
/// ```ruby
/// (1..2).to_h { |n| [n, n * n] }  # => {1 => 1, 2 => 4}
/// ```
pub fn to_h(this: Source, args: &Args) -> Result<Hash> {
    let is_array = this.array().is_some();
    let state = (table_for(this), Cell::new(0));
    let (hash, _) = this.with_arguments(args).walk(args.block, state, move |(hash, count), block, item| {
        let element = if let Some(block) = block { item.pass_to(block)? } else { item.value() };
        let (key, value) = key_and_value(&element, is_array.then(|| advance(count)))?;
        hash.insert(key, value)
    })?;
    Ok(hash)
}
