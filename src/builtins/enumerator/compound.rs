//! Enumerators made of several others: one after another, or in every combination.
//!
//! `class Enumerator::Chain < Enumerator`
//!
//! The values of several collections, one after another.
//!
//! `class Enumerator::Product < Enumerator`
//!
//! Every way to take one value from each of several collections.

use super::{Call, Enumerator, lazy};
use crate::builtins::enumerable::size_of;
use crate::builtins::numeric::operators::{add, multiply};
use crate::runtime::prelude::*;

/// The receiver of the call is an array of the parts. The state holds how many of them have been started.
fn compound_call(parts: Array) -> Call {
    Call { state: Array::new().into(), ..Call::new(&parts, sym!("each"), &Args::default()) }
}

fn parts_of(enumerator: &Enumerator) -> Result<Array> {
    enumerator.call()?.receiver.to_ary()
}

/// `private Enumerator::Chain#initialize(*collections)`
/// `private Enumerator::Product#initialize(*collections)`
///
/// Keeps the collections.
///
/// ```ruby
/// Enumerator::Chain.new([1], 2..3).to_a  # => [1, 2, 3]
/// ```
pub fn initialize<'a>(this: &'a Enumerator, args: &Args) -> Result<&'a Enumerator> {
    let is_product = this.as_value().is_a(&Builtin::EnumeratorProduct.module());
    refuse_keywords(args.values.last().filter(|_| is_product && args.has_keywords).and_then(Value::cast))?;
    this.set_call(product_or_chain(args.values.into(), is_product))
}

fn refuse_keywords(keywords: Option<&Hash>) -> Result<()> {
    let Some(keywords) = keywords else { return Ok(()) };
    let names = crate::builtins::array::text::inspect_list("", &mut keywords.iter().map(|(key, _)| key), "")?;
    raise!(ArgumentError, "unknown keywords: {names}")
}

fn product_or_chain(parts: Array, is_product: bool) -> Call {
    Call { driver: Some(if is_product { drive_product } else { drive_chain }), ..compound_call(parts) }
}

fn drive_chain(call: &Gc<Call>, block: &Block) -> Result {
    let started = call.state.to_ary()?;
    for (index, part) in call.receiver.to_ary()?.iter().enumerate() {
        started.set(index, part.clone());
        part.send_with(sym!("each"), &call.arguments.as_args().with_block(block))?;
    }
    Ok(NIL)
}

fn drive_product(call: &Gc<Call>, block: &Block) -> Result {
    fn extend(row: Vec<Value>, parts: &Array, block: &Block) -> Result {
        let Some(part) = parts.get(row.len()) else { return block.call1(row) };
        part.send_with_callback(sym!("each_entry"), &[], block, (row, parts.clone()), |(row, parts), block, args| {
            extend([&row[..], &[args.packed()]].concat(), parts, block)
        })
    }
    extend(Vec::new(), &call.receiver.to_ary()?, block)
}

/// `Enumerable#chain(*others) -> Enumerator::Chain`
///
/// Returns an enumerator of these elements and then those of the others.
///
/// ```ruby
/// [1].chain(2..3).to_a  # => [1, 2, 3]
/// ```
pub fn chain(this: &Value, others: &[Value]) -> Value {
    let chain = product_or_chain([this].into_iter().chain(others).collect(), false).wrap(Builtin::EnumeratorChain);
    if [this].into_iter().chain(others).any(lazy::is_lazy) { lazy::lazy(&chain) } else { chain }
}

/// `Enumerator#+(other) -> Enumerator::Chain`
///
/// Returns an enumerator of these values and then those of `other`.
///
/// ```ruby
/// ([1].each + [2]).to_a  # => [1, 2]
/// ```
pub fn plus(this: &Value, other: Value) -> Value {
    chain(this, &[other])
}

/// `Enumerator.product(*collections) -> Enumerator::Product`
/// `Enumerator.product(*collections) { |row| ... } -> nil`
///
/// Enumerates every way to take one value from each collection.
///
/// ```ruby
/// Enumerator.product(1..2, [:a, :b]).to_a  # => [[1, :a], [1, :b], [2, :a], [2, :b]]
/// ```
pub fn product(collections: &[Value], keywords: Keywords, block: Option<&Block>) -> Result {
    refuse_keywords(keywords.0)?;
    let call = product_or_chain(collections.into(), true);
    match block {
        Some(block) => Gc::internal(call).run(block).map(|_| NIL),
        None => Ok(call.wrap(Builtin::EnumeratorProduct)),
    }
}

/// `Enumerator::Chain#each(*arguments) { |value| ... } -> self`
/// `Enumerator::Product#each { |row| ... } -> self`
///
/// Calls the block with each value.
///
/// ```ruby
/// [1].chain([2]).each.to_a  # => [1, 2]
/// ```
pub fn each(this: &Enumerator, args: &Args) -> Result {
    super::each(this, args).map(|result| if args.block.is_some() { this.into() } else { result })
}

/// `Enumerator::Chain#size -> Integer, Float or nil`
///
/// Returns the sum of the sizes.
///
/// ```ruby
/// [1].chain(2..3).size  # => 3
/// ```
pub fn chain_size(this: &Enumerator) -> Result {
    let mut total = Value::from(0);
    for part in parts_of(this)?.iter() {
        match size_of(&part)? {
            size if size.is_integer() => total = add(&total, &size)?,
            size => return Ok(size),
        }
    }
    Ok(total)
}

/// `Enumerator::Product#size -> Integer, Float or nil`
///
/// Returns the product of the sizes.
///
/// ```ruby
/// Enumerator.product(1..2, 1..3).size  # => 6
/// ```
pub fn product_size(this: &Enumerator) -> Result {
    let mut sizes = Vec::new();
    for part in parts_of(this)?.iter() {
        match size_of(&part)? {
            size if size.as_int() == Some(0) => return Ok(size),
            size => sizes.push(size),
        }
    }
    let mut total = Value::from(1);
    for size in sizes {
        match size.as_float() {
            Some(f64::INFINITY) => return Ok(size),
            _ if size.is_integer() => total = multiply(&total, &size)?,
            _ => return Ok(NIL),
        }
    }
    Ok(total)
}

fn rewind_parts<'a>(enumerator: &'a Enumerator, parts: &Array) -> Result<&'a Enumerator> {
    while let Some(part) = parts.pop() {
        part.try_send(sym!("rewind"), &[])?;
    }
    enumerator.cursor.take();
    Ok(enumerator)
}

/// `Enumerator::Chain#rewind -> self`
///
/// Rewinds the collections that have been started, last first.
///
/// ```ruby
/// [1].chain([2]).rewind.to_a  # => [1, 2]
/// ```
pub fn rewind_chain(this: &Enumerator) -> Result<&Enumerator> {
    rewind_parts(this, &this.call()?.state.to_ary()?)
}

/// `Enumerator::Product#rewind -> self`
///
/// Rewinds all the collections.
///
/// ```ruby
/// Enumerator.product([1, 2]).rewind.to_a  # => [[1], [2]]
/// ```
pub fn rewind_product(this: &Enumerator) -> Result<&Enumerator> {
    rewind_parts(this, &crate::builtins::array::reorder::reverse(&parts_of(this)?))
}

/// `Enumerator::Chain#inspect -> String`
/// `Enumerator::Product#inspect -> String`
///
/// Lists the collections.
///
/// ```ruby
/// [1].chain(2..3).inspect  # => "#<Enumerator::Chain: [[1], 2..3]>"
/// ```
pub fn inspect(this: &Enumerator) -> Result<String> {
    this.describe(&|call| Ok(call.receiver.inspect()?.to_text()))
}
