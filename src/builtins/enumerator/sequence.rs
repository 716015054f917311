//! Arithmetic sequences, which are what `step` returns for numbers.

use super::{Call, Enumerator};
use crate::builtins::arity::{count_in, sole_argument};
use crate::builtins::array::compare::{all_match, list_code};
use crate::builtins::array::requested_count;
use crate::builtins::numeric::operators::{greater, subtract};
use crate::builtins::numeric::step::Progression;
use crate::runtime::error::check_array_length;
use crate::runtime::prelude::*;

/// `class Enumerator::ArithmeticSequence < Enumerator`
///
/// Evenly spaced numbers, from `Range#step` or `Numeric#step`. As an index, one picks every so many elements of an
/// array.
pub fn define(class: &Module) {
    class.forbid_instances();
}

/// The sequence that the running native method returns when it has no block.
pub fn arithmetic_sequence(this: &Value, args: &Args, steps: Progression) -> Result {
    let driver: super::Driver = |call, block| {
        let steps = <&Gc<Progression>>::from_value(&call.state)?;
        if steps.first.is_nil() {
            raise!(TypeError, "can't iterate from NilClass");
        }
        steps.yield_each(block).map(|()| call.receiver.clone())
    };
    Ok(Call { state: Gc::internal(steps).into(), driver: Some(driver), ..Call::current(this, args) }
        .wrap(Builtin::EnumeratorArithmeticSequence))
}

/// The numbers of `value`, if it is an arithmetic sequence.
#[inline]
pub fn progression_of(value: &Value) -> Option<Progression> {
    value
        .cast::<Enumerator>()?
        .call
        .borrow()
        .as_ref()?
        .state
        .data::<Progression>()
        .map(|steps| Progression::clone(steps))
}

impl FromValue<'_> for Progression {
    fn from_value(value: &Value) -> Result<Progression> {
        progression_of(value).ok_or_else(|| value.wrong_type("Enumerator::ArithmeticSequence"))
    }
}

fn parts(steps: Progression) -> Array {
    Array::from([steps.first, steps.last, steps.step, steps.exclusive.into()])
}

/// `Enumerator::ArithmeticSequence#begin -> Numeric or nil`
///
/// Returns where the sequence starts.
///
/// ```ruby
/// (1..9).step(2).begin  # => 1
/// ```
pub fn begin(this: Progression) -> Value {
    this.first
}

/// `Enumerator::ArithmeticSequence#end -> Numeric or nil`
///
/// Returns the limit.
///
/// ```ruby
/// (1..10).step(2).end  # => 10
/// ```
pub fn end(this: Progression) -> Value {
    this.last
}

/// `Enumerator::ArithmeticSequence#step -> Numeric`
///
/// Returns the distance between neighbours.
///
/// ```ruby
/// (1..9).step(2).step  # => 2
/// ```
pub fn step(this: Progression) -> Value {
    this.step
}

/// `Enumerator::ArithmeticSequence#exclude_end? -> true or false`
///
/// Returns whether the limit itself is left out.
///
/// ```ruby
/// (1...9).step(2).exclude_end?  # => true
/// ```
pub fn excludes_end(this: Progression) -> bool {
    this.exclusive
}

/// `Enumerator::ArithmeticSequence#first -> Numeric or nil`
/// `Enumerator::ArithmeticSequence#first(count) -> Array`
///
/// Returns the first number, or the first `count` of them.
///
/// ```ruby
/// 1.step(by: 2).first(3)  # => [1, 3, 5]
/// ```
pub fn first(this: &Value, count: Option<i64>) -> Result {
    if count.is_none() && Progression::from_value(this)?.first.is_nil() {
        return Ok(NIL);
    }
    crate::builtins::enumerable::transform::first(FromValue::from_value(this)?, count)
}

/// `Enumerator::ArithmeticSequence#each { |number| ... } -> self`
///
/// Calls the block with each number.
///
/// ```ruby
/// 1.step(5, 2).each.to_a  # => [1, 3, 5]
/// ```
pub fn each<'a>(this: &'a Enumerator, block: Option<&Block>) -> Result<&'a Enumerator> {
    block.map_or(Ok(NIL), |block| this.call()?.run(block)).map(|_| this)
}

/// `Enumerator::ArithmeticSequence#size -> Integer or Float`
///
/// Returns how many numbers there are.
///
/// ```ruby
/// (1..10).step(3).size  # => 4
/// ```
pub fn size(this: Progression) -> Result {
    this.size()
}

/// `Enumerator::ArithmeticSequence#last -> Numeric or nil`
/// `Enumerator::ArithmeticSequence#last(count) -> Array`
///
/// Returns the last number, or an array of the last `count`.
///
/// ```ruby
/// (1..11).step(3).last  # => 10
/// ```
pub fn last(this: Progression, arguments: &[Value]) -> Result {
    let count = count_in(sole_argument(arguments)?)?;
    if this.last.is_nil() {
        raise!(RangeError, "cannot get the last element of endless arithmetic sequence");
    }
    let (size, wanted) = (this.size()?, Value::from(requested_count(count.unwrap_or(1))?));
    let taken = check_array_length(if greater(&wanted, &size)? { &size } else { &wanted }.to_i64()? as usize)?;
    let numbers = (1..=taken).rev().map(|back| this.at(&subtract(&size, &back.into())?)).collect::<Result<Array>>()?;
    Ok(if count.is_some() { numbers.into() } else { numbers.get(0).into() })
}

/// `Enumerator::ArithmeticSequence#==(other) -> true or false`
/// `Enumerator::ArithmeticSequence#===(other) -> true or false`
/// `Enumerator::ArithmeticSequence#eql?(other) -> true or false`
///
/// Returns whether the two have the same start, limit and step.
///
/// ```ruby
/// 1.step(9, 2) == (1..9).step(2)  # => true
/// ```
pub fn is_equal(this: Progression, other: &Value) -> Result<bool> {
    progression_of(other).map_or(Ok(false), |other| all_match(&parts(this), &parts(other), equal))
}

/// `Enumerator::ArithmeticSequence#hash -> Integer`
///
/// Returns a code that is the same for equal sequences.
///
/// ```ruby
/// 1.step(9, 2).hash == (1..9).step(2).hash  # => true
/// ```
pub fn hash(this: Progression) -> Result<u64> {
    list_code(&parts(this))
}

/// `Enumerator::ArithmeticSequence#inspect -> String`
///
/// Returns the call that made the sequence.
///
/// ```ruby
/// (1..9).step(2).inspect  # => "((1..9).step(2))"
/// ```
pub fn inspect(this: &Enumerator) -> Result<String> {
    let call = this.call()?;
    let (receiver, message) = (call.receiver.to_s()?, call.describe_message()?);
    Ok(if call.receiver.cast::<Range>().is_some() {
        format!("(({receiver}).{message})")
    } else {
        format!("({receiver}.{message})")
    })
}
