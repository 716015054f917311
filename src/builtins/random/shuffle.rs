//! Shuffling an array and sampling from it, drawing the same numbers as Ruby does.

use foldhash::HashMap;

use super::draw::Dice;
use super::{Random, default_generator};
use crate::runtime::prelude::*;

/// Up to this many samples are picked by skipping the earlier picks, and more by a partial shuffle.
const FEW: usize = 10;

/// Gives an index below its argument, from the generator that `random:` names.
fn picker(keywords: Keywords) -> Result<impl Fn(usize) -> Result<usize>> {
    let [source] = keywords.only(["random"])?;
    let source = source
        .filter(|source| !source.is(Builtin::Random.value()))
        .map_or_else(|| default_generator().map(Value::from), Ok)?;
    Ok(move |limit: usize| match source.cast::<Random>() {
        Some(random) => Dice::Twister(random.clone()).up_to(limit as u64 - 1).map(|index| index as usize),
        None => match source.public_send(sym!("rand"), &Args::new(&[limit.into()]))?.to_integer()?.to_i64()? {
            index @ ..0 => raise!(RangeError, "random number too small {index}"),
            index if index as usize >= limit => raise!(RangeError, "random number too big {index}"),
            index => Ok(index as usize),
        },
    })
}

/// `Array#shuffle(random: Random) -> Array`
///
/// Returns a new array with the elements in a random order.
///
/// ```ruby
/// [1, 2, 3, 4].shuffle(random: Random.new(42))  # => [2, 4, 1, 3]
/// ```
pub fn shuffle(this: &Array, keywords: Keywords) -> Result<Array> {
    let (pick, mut elements) = (picker(keywords)?, this.to_vec());
    for last in (1..elements.len()).rev() {
        elements.swap(last, pick(last + 1)?);
        if this.len() != elements.len() {
            raise!(RuntimeError, "modified during shuffle");
        }
    }
    Ok(elements.into())
}

/// `Array#shuffle!(random: Random) -> self`
///
/// Shuffles the array itself.
///
/// ```ruby
/// [1, 2, 3, 4].shuffle!(random: Random.new(1))  # => [4, 3, 1, 2]
/// ```
pub fn shuffle_in_place<'a>(this: &'a Array, keywords: Keywords) -> Result<&'a Array> {
    this.check_frozen()?;
    crate::builtins::array::replace(this, &shuffle(this, keywords)?.into())
}

/// `Array#sample(random: Random) -> Object or nil`
/// `Array#sample(count, random: Random) -> Array`
///
/// Returns a random element, or `count` of them from different positions.
///
/// ```ruby
/// [1, 2, 3, 4].sample(2, random: Random.new(42))  # => [3, 1]
/// ```
pub fn sample(this: &Array, count: Option<i64>, keywords: Keywords) -> Result {
    let (pick, length) = (picker(keywords)?, this.len());
    let Some(count) = count else { return Ok(this.get(if length < 2 { 0 } else { pick(length)? }).into()) };
    let count = usize::try_from(count).map_err(|_| error!(ArgumentError, "negative sample number"))?.min(length);
    let (samples, mut taken, mut moved) = (Array::new(), Vec::new(), HashMap::default());
    // The shuffled indexes are kept whole when many are drawn, and otherwise only those that have moved.
    let mut all: Vec<usize> = if count > FEW.max(length / 16) { (0..length).collect() } else { Vec::new() };
    for round in 0..count {
        let mut index = pick(length - round)?;
        if count <= FEW {
            index = taken.iter().fold(index, |index, &earlier| index + usize::from(index >= earlier));
            taken.insert(taken.partition_point(|&earlier| earlier < index), index);
        } else if !all.is_empty() {
            all.swap(round, index + round);
            index = all[round];
        } else {
            let displaced = moved.get(&round).copied().unwrap_or(round);
            index = moved.insert(index + round, displaced).unwrap_or(index + round);
        }
        // The generator may have shortened the array.
        let Some(element) = this.get(index) else { return Ok(Array::new().into()) };
        samples.push(element);
    }
    Ok(samples.into())
}
