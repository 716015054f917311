//! Binary search, over the indexes of an Array and over a Range of integers or floats.

use std::cmp::Ordering;
use std::ops::{Add, Shr, Sub};

use dashu_int::IBig;

use crate::builtins::numeric::{float_of, is_numeric};
use crate::runtime::prelude::*;

/// What the block says about one candidate.
#[derive(PartialEq)]
enum Verdict {
    Found,
    /// It will do, unless an earlier one does too.
    Acceptable,
    LookEarlier,
    LookLater,
}

fn judge(block: &Block, candidate: Value) -> Result<Verdict> {
    let answer = block.call1(candidate)?;
    Ok(match answer.view() {
        View::Bool(true) => Verdict::Acceptable,
        View::Bool(false) | View::Nil => Verdict::LookLater,
        _ if is_numeric(&answer) => match compare(&answer, &0.into())? {
            Ordering::Equal => Verdict::Found,
            Ordering::Less => Verdict::LookEarlier,
            Ordering::Greater => Verdict::LookLater,
        },
        _ => raise!(TypeError, "wrong argument type {} (must be numeric, true, false or nil)", answer.class()),
    })
}

/// Searches the positions from `low` up to, but not including, `high`. Between two middles, it `prefers_upper` or not.
fn search<P>(
    (mut low, mut high): (P, P),
    prefers_upper: bool,
    candidate: impl Fn(&P) -> Value,
    block: &Block,
) -> Result<Option<P>>
where
    P: Clone + Ord + From<u8> + Add<Output = P> + Sub<Output = P> + Shr<usize, Output = P>,
{
    let mut best = None;
    while low < high {
        let middle = (low.clone() + high.clone() - P::from(u8::from(!prefers_upper))) >> 1;
        match judge(block, candidate(&middle))? {
            Verdict::Found => return Ok(Some(middle)),
            Verdict::Acceptable => (best, high) = (Some(middle.clone()), middle),
            Verdict::LookEarlier => high = middle,
            Verdict::LookLater => low = middle + P::from(1),
        }
    }
    Ok(best)
}

fn search_indexes(array: &Array, block: &Block) -> Result<Option<usize>> {
    search((0, array.len()), true, |&index| array.get(index).into(), block)
}

/// `Array#bsearch { |element| ... } -> Object or nil`
///
/// Finds an element of a sorted array by binary search, in O(log n) steps. What the block returns chooses the mode.
///
/// Find-minimum mode: the block returns false for the elements before the one wanted, and true from there on. The
/// result is the first for which it is true. So test with `>=`, not `==`.
///
/// Find-any mode: the block returns a positive number before the wanted elements, zero for them, and a negative number
/// after them, as `wanted <=> element` does. The result is any for which it is zero.
///
/// ```ruby
/// [1, 4, 7, 10].bsearch { |n| n >= 5 }   # => 7
/// [1, 4, 7, 10].bsearch { |n| 7 <=> n }  # => 7
/// [1, 4, 7, 10].bsearch { |n| 5 <=> n }  # => nil
/// ```
pub fn array_bsearch(this: &Array, block: &UnsizedEach) -> Result<Option<Value>> {
    Ok(search_indexes(this, block)?.and_then(|index| this.get(index)))
}

/// `Array#bsearch_index { |element| ... } -> Integer or nil`
///
/// Finds an index in a sorted array by binary search. In find-minimum mode the block returns true or false, and the
/// result is the first index at which it is true. In find-any mode it returns a number, as `wanted <=> element` does,
/// and the result is any index at which that is zero.
///
/// ```ruby
/// [1, 4, 7, 10].bsearch_index { |n| n >= 5 }   # => 2
/// [1, 4, 7, 10].bsearch_index { |n| 4 <=> n }  # => 1
/// ```
pub fn bsearch_index(this: &Array, block: &UnsizedEach) -> Result<Option<usize>> {
    search_indexes(this, block)
}

/// Floats are searched by their bits, which are in the same order as their magnitudes.
fn search_floats(range: &Range, block: &Block) -> Result {
    let position = |end: &Value, missing: f64| {
        let float = if end.is_nil() { missing } else { end.to_f64()? };
        Ok(i128::from(float.abs().to_bits()) * if float < 0.0 { -1 } else { 1 })
    };
    let float_at =
        |position: &i128| Value::from(f64::from_bits(position.unsigned_abs() as u64).copysign(*position as f64));
    let (low, high) = (position(range.first(), f64::NEG_INFINITY)?, position(range.last(), f64::INFINITY)?);
    Ok(search((low, high + i128::from(!range.is_exclusive())), false, float_at, block)?.as_ref().map(float_at).into())
}

/// Strides from `start` in `direction`, twice as far each time, to a point beyond what the block is looking for.
fn far_bound(start: &IBig, direction: i8, block: &Block) -> Result<IBig> {
    let mut stride = IBig::from(direction);
    loop {
        let bound = start + &stride;
        match judge(block, bound.clone().into())? {
            verdict if verdict == Verdict::Found || (verdict == Verdict::LookLater) == (direction < 0) => {
                return Ok(bound);
            }
            _ => stride <<= 1,
        }
    }
}

/// `Range#bsearch { |number| ... } -> Numeric or nil`
///
/// Finds an integer or a float by binary search. The range may be endless.
///
/// Find-minimum mode: the block returns false below the number wanted and true from there on, and the result is the
/// least for which it is true. Find-any mode: the block returns a number, as `wanted <=> number` does, and the result
/// is any for which that is zero.
///
/// ```ruby
/// (1..).bsearch { |n| n * n >= 200 }      # => 15
/// (1..100).bsearch { |n| 49 <=> n * n }   # => 7
/// (0.0..10.0).bsearch { |x| x * x >= 4 }  # => 2.0
/// ```
pub fn range_bsearch(this: &Range, block: Option<&Block>) -> Result {
    let (first, last) = (this.first(), this.last());
    if float_of(first).or(float_of(last)).is_none() {
        raise!(TypeError, "can't do binary search for {}", first.class());
    }
    let Some(block) = block else {
        return crate::builtins::enumerator::enumerator_of_this_call(this.as_value(), &Args::default(), false);
    };
    let end = |last: IBig| last + u8::from(!this.is_exclusive());
    let bounds = match (first.to_big(), last.to_big()) {
        _ if first.as_float().or(last.as_float()).is_some() => return search_floats(this, block),
        (Some(first), Some(last)) => (first, end(last)),
        (Some(first), None) if last.is_nil() => (first.clone(), far_bound(&first, 1, block)? + 1),
        (None, Some(last)) if first.is_nil() => (far_bound(&last, -1, block)?, end(last)),
        _ => raise!(TypeError, "can't do binary search for {}", first.class()),
    };
    search(bounds, false, |number| number.clone().into(), block).map(Value::from)
}
