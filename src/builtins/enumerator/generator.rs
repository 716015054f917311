//! Enumerators whose values come from a block.
//!
//! `class Enumerator::Yielder`
//!
//! What the block of `Enumerator.new` hands its values to.
//!
//! `class Enumerator::Producer`
//!
//! The source of the values of `Enumerator.produce`.

use std::slice::from_ref;

use super::{Call, Enumerator};
use crate::runtime::block::NativeBody;
use crate::runtime::error::no_block_error;
use crate::runtime::prelude::*;

/// `class Enumerator::Generator`
///
/// The source of the values of `Enumerator.new`.
pub fn define(class: &Module) {
    class.include(Builtin::Enumerable);
}

/// A Generator, Yielder or Producer around a block.
pub fn holder(class: Builtin, proc: Proc) -> Value {
    let holder = Value::from(class.module().new_instance());
    holder.set_ivar(sym!("proc"), proc);
    holder
}

fn call_held(holder: &Value, args: &Args) -> Result {
    let proc = holder.ivar(sym!("proc")).ok_or_else(|| error!(ArgumentError, "uninitialized {}", holder.class()))?;
    holding(&proc, || <&Proc>::from_value(&proc)?.block().call_with(args))
}

pub fn generator_call(proc: Proc, size: Value) -> Call {
    Call { size, ..Call::new(&holder(Builtin::EnumeratorGenerator, proc), sym!("each"), &Args::default()) }
}

/// An enumerator of what `body` gives the yielder that is its argument. It is lazy if `source` is.
pub fn generated_enumerator(source: &Value, state: Value, body: NativeBody) -> Result {
    let enumerator = generator_call(Proc::native(state, 1, false, body), NIL).into_enumerator();
    Ok(if super::lazy::is_lazy(source) { super::lazy::lazy(&enumerator) } else { enumerator })
}

/// A size as Ruby code may give it: nil, infinity, something to call, or an integer.
pub fn checked_size(size: Option<Value>) -> Result {
    match size.and_then(Value::non_nil) {
        Some(size) if size.as_float() != Some(f64::INFINITY) && !size.responds_to(sym!("call"))? => size.to_integer(),
        size => Ok(size.into()),
    }
}

/// `private Enumerator#initialize(size = nil) { |yielder| ... }`
///
/// `Enumerator.new` makes an enumerator of the values that the block gives the yielder. The block only runs as far as
/// is needed, so it may be endless.
///
/// ```ruby
/// Enumerator.new { |out| n = 1; loop { out << n; n *= 2 } }.first(4)  # => [1, 2, 4, 8]
/// ```
pub fn initialize<'a>(this: &'a Enumerator, size: Option<Value>, block: Option<&Block>) -> Result<&'a Enumerator> {
    let block = block.ok_or_else(|| error!(ArgumentError, "no block given"))?;
    this.set_call(generator_call(block.to_proc(), checked_size(size)?))
}

/// `private Enumerator::Generator#initialize { |yielder| ... }`
/// `private Enumerator::Yielder#initialize { |*values| ... }`
///
/// Keeps the block.
pub fn hold_block<'a>(this: &'a Value, proc: Option<&Proc>, block: Option<&Block>) -> Result<&'a Value> {
    this.check_frozen()?;
    this.set_ivar(sym!("proc"), proc.cloned().or_else(|| block.map(Block::to_proc)).ok_or_else(no_block_error)?);
    Ok(this)
}

/// `Enumerator::Generator#each(*arguments) { |value| ... } -> Object`
///
/// Runs the generator's block with a yielder for this one.
///
/// ```ruby
/// Enumerator::Generator.new { |out| out << 1 }.to_a  # => [1]
/// ```
pub fn generate(this: &Value, args: &Args) -> Result {
    let refuse = || Proc::native(NIL, -1, false, |_, _| Err(no_block_error()));
    let mut values = vec![holder(Builtin::EnumeratorYielder, args.block.map_or_else(refuse, Block::to_proc))];
    values.extend_from_slice(args.values);
    holding(&values, || call_held(this, &Args { values: &values, has_keywords: args.has_keywords, block: None }))
}

/// `Enumerator::Yielder#yield(*values) -> Object`
///
/// Hands on the values, and returns what the block that takes them does.
///
/// ```ruby
/// Enumerator.new { |out| out.yield(1, 2) }.to_a  # => [[1, 2]]
/// ```
pub fn yield_values(this: &Value, args: &Args) -> Result {
    call_held(this, &args.with_block(None))
}

/// `Enumerator::Yielder#<<(value) -> self`
///
/// Hands on one value.
///
/// ```ruby
/// Enumerator.new { |out| out << 1 << 2 }.to_a  # => [1, 2]
/// ```
pub fn push<'a>(this: &'a Value, value: &Value) -> Result<&'a Value> {
    call_held(this, &Args::new(from_ref(value))).map(|_| this)
}

/// `Enumerator::Yielder#to_proc -> Proc`
///
/// Returns a block that hands on its arguments.
///
/// ```ruby
/// Enumerator.new { |out| [1, 2].each(&out) }.to_a  # => [1, 2]
/// ```
pub fn to_proc(this: &Value) -> Proc {
    Proc::native(this, -1, true, yield_values)
}

/// `Enumerator.produce(initial = nil, size: Float::INFINITY) { |previous| ... } -> Enumerator`
///
/// Returns an enumerator in which the block makes each value from the one before, until it raises StopIteration.
///
/// ```ruby
/// Enumerator.produce(1) { |n| n * 3 }.take(4)  # => [1, 3, 9, 27]
/// ```
pub fn produce(initial: Option<Value>, keywords: Keywords, block: Option<&Block>) -> Result {
    let producer =
        holder(Builtin::EnumeratorProducer, block.ok_or_else(|| error!(ArgumentError, "no block given"))?.to_proc());
    initial.into_iter().for_each(|initial| producer.set_ivar(sym!("initial"), initial));
    let [size] = keywords.only(["size"])?;
    let size = checked_size(size.or(Some(f64::INFINITY.into())))?;
    Ok(Call { size, ..Call::new(&producer, sym!("each"), &Args::default()) }.into_enumerator())
}

/// `Enumerator::Producer#each { |value| ... } -> Object`
///
/// Yields each value that the producer's block makes.
///
/// ```ruby
/// Enumerator.produce(2) { |n| n < 9 ? n * n : raise(StopIteration) }.to_a  # => [2, 4, 16]
/// ```
pub fn each_produced(this: &Value, block: &Block) -> Result {
    let successor = |previous: Value| call_held(this, &Args::new(&[previous]));
    let mut next = this.ivar(sym!("initial")).map_or_else(|| successor(NIL), Ok);
    loop {
        next = match next {
            Ok(value) => block.call1(&value).and_then(|_| successor(value)),
            Err(unwind) => return unwind.rescue(Builtin::StopIteration)?.send(sym!("result"), &[]),
        }
    }
}
