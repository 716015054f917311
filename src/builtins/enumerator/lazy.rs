//! Lazy enumerators. Each step of a pipeline walks the one before with a block that feeds the one after.
//!
//! `class Enumerator::Lazy < Enumerator`
//!
//! An enumerator whose `map`, `select` and the like only work on the values that are asked for, so it may be endless.

use crate::builtins::enumerable::source::yield_row;
use std::cell::Cell;

use super::generator::holder;
use super::{Call, Driver, Enumerator, Measure, RECEIVER_SIZE, take_index};
use crate::builtins::enumerable::source::{Item, Source};
use crate::builtins::enumerable::transform::{is_first_sight, zip_partners, zip_row};
use crate::builtins::enumerable::{advance, amount, size_of};
use crate::builtins::numeric::operators::{less, subtract};
use crate::builtins::regexp::matching::matches_for_frame;
use crate::runtime::callback::State;
use crate::runtime::callers::with_caller;
use crate::runtime::frame::Env;
use crate::runtime::prelude::*;

pub fn is_lazy(value: &Value) -> bool {
    value.cast::<Enumerator>().is_some() && value.is_a(&Builtin::EnumeratorLazy.module())
}

/// For `to_enum` with a method that Lazy redefines: a driver that calls the eager one.
pub(super) fn eager_driver(receiver: &Value, method: Sym) -> Option<Driver> {
    let is_redefined = is_lazy(receiver)
        && receiver.find_method(method)?.defined_in.is(Builtin::EnumeratorLazy)
        && Builtin::Enumerator.module().find_method(method).is_some();
    is_redefined
        .then_some(|call, out| eager(&call.receiver).send_with(call.method, &call.arguments.as_args().with_block(out)))
}

/// The next step of a pipeline, for the method that is running.
fn stage(
    source: &Value,
    arguments: &[Value],
    state: impl Into<Value>,
    measure: Option<Measure>,
    driver: Driver,
) -> Result {
    let mut call =
        Call { state: state.into(), measure, driver: Some(driver), ..Call::current(source, &Args::new(arguments)) };
    call.method = crate::runtime::callers::current_method().map_or(call.method, |method| method.name);
    Ok(call.wrap(Builtin::EnumeratorLazy))
}

/// The block of `grep`. With none, it is the calling frame, where the blocks of later stages look for the last match.
fn grep_state(block: Option<&Block>) -> Value {
    match block {
        Some(block) => block.to_proc().into(),
        None => with_caller(|frame| frame.wants_last_match().then(|| frame.capture())).flatten().into(),
    }
}

fn required(block: Option<&Block>, method: &str) -> Result<Proc> {
    block.map(Block::to_proc).ok_or_else(|| error!(ArgumentError, "tried to call lazy {method} without a block"))
}

impl Call {
    fn block(&self) -> Option<&Block> {
        self.state.cast::<Proc>().map(|proc| proc.block())
    }

    /// What the stage's block gives for the values, or the element if it has no block.
    fn apply(&self, item: Item) -> Result {
        match self.block() {
            Some(block)
                if let Item::One(row) = &item
                    && block.is_lambda()
                    && self.follows_index() =>
            {
                yield_row(block, row.clone())
            }
            Some(block) => item.pass_to(block),
            None => Ok(item.value()),
        }
    }

    /// Whether the stage before this one hands on a value with its index.
    fn follows_index(&self) -> bool {
        let before = self.receiver.cast::<Enumerator>().and_then(|source| source.call().ok());
        before.is_some_and(|call| call.method == "with_index" || call.method == "each_with_index")
    }

    fn argument(&self) -> &Value {
        self.arguments.values.first().unwrap_or(const { &NIL })
    }
}

impl Gc<Call> {
    /// Walks the stage before this one. A step is given this stage, its state, the block of the next stage and an item.
    fn walk_while<S: State>(
        &self,
        out: &Block,
        state: S,
        step: impl Fn(&Call, &S, &Block, Item) -> Result<bool> + Copy + 'static,
    ) -> Result {
        let source = Source::from_value(&self.receiver)?;
        source.walk_while(out, (self.clone(), state), move |(call, state), out, item| step(call, state, out, item))?;
        Ok(NIL)
    }

    /// Hands on the value, if any, that `choose` gives for each item.
    fn relay<S: State>(
        &self,
        out: &Block,
        state: S,
        choose: impl Fn(&Call, &S, Item) -> Result<Option<Value>> + Copy + 'static,
    ) -> Result {
        self.walk_while(out, state, move |call, state, out, item| {
            choose(call, state, item)?.map_or(Ok(NIL), |value| out.call1(value)).map(|_| true)
        })
    }

    fn filter(&self, out: &Block, wanted: bool) -> Result {
        self.relay(out, (), move |call, (), item| {
            let element = item.value();
            Ok((call.apply(Item::One(element.clone()))?.is_truthy() == wanted).then_some(element))
        })
    }

    fn grep(&self, out: &Block, wanted: bool) -> Result {
        self.walk_while(out, (), move |call, (), out, item| {
            let element = item.value();
            let maker = call.state.cast::<Gc<Env>>().map(|env| env.frame());
            let frame = call.block().unwrap_or(out).home().filter(|frame| frame.wants_last_match()).or(maker);
            if matches_for_frame(call.argument(), &element, frame)? == wanted {
                out.call1(call.apply(Item::One(element))?)?;
            }
            Ok(true)
        })
    }
}

/// `Enumerable#lazy -> Enumerator::Lazy`
/// `Enumerator::Lazy#lazy -> self`
///
/// Returns a lazy enumerator of the elements.
///
/// ```ruby
/// (1..).lazy.map { |n| n * n }.select(&:even?).first(2)  # => [4, 16]
/// ```
pub fn lazy(this: &Value) -> Value {
    if is_lazy(this) {
        return this.clone();
    }
    let driver: Driver = |call, out| call.receiver.send_with(sym!("each"), &call.arguments.as_args().with_block(out));
    Call { measure: Some(RECEIVER_SIZE), driver: Some(driver), ..Call::new(this, sym!("lazy"), &Args::default()) }
        .wrap(Builtin::EnumeratorLazy)
}

/// `private Enumerator::Lazy#initialize(source, size = nil) { |yielder, *values| ... }`
///
/// `Enumerator::Lazy.new` makes a step of your own: the block gets each value of the source, and hands on any to the
/// yielder.
///
/// ```ruby
/// Enumerator::Lazy.new(1..) { |out, n| out << n << -n }.first(4)  # => [1, -1, 2, -2]
/// ```
pub fn initialize<'a>(
    this: &'a Enumerator,
    source: &Value,
    size: Option<Value>,
    block: Option<&Block>,
) -> Result<&'a Enumerator> {
    let driver: Driver = |call, out| {
        let yielder = holder(Builtin::EnumeratorYielder, out.to_proc());
        let block = <&Proc>::from_value(&call.state)?.block();
        call.receiver.send_with_callback(
            sym!("each"),
            &call.arguments.values,
            block,
            yielder,
            |yielder, block, args| block.call(&[std::slice::from_ref(yielder), args.values].concat()),
        )
    };
    let call = Call::new(source, sym!("each"), &Args::default());
    this.set_call(Call { size: size.into(), state: required(block, "new")?.into(), driver: Some(driver), ..call })
}

/// `Enumerator::Lazy#force(*arguments) -> Array`
/// `Enumerator::Lazy#to_a(*arguments) -> Array`
///
/// Runs the pipeline, and returns all its values.
///
/// ```ruby
/// (1..3).lazy.map { |n| n * 2 }.force  # => [2, 4, 6]
/// ```
pub fn force(this: &Value, args: &Args) -> Result<Array> {
    let mut source = this.clone();
    if !args.values.is_empty() {
        source = with_source_arguments(this, args)?;
    }
    Source::from_value(&source)?.to_array()
}

/// A copy of a pipeline in which the `each` at its start is given arguments.
fn with_source_arguments(pipeline: &Value, args: &Args) -> Result {
    check_stack()?;
    let mut call = Call::clone(&*<&Enumerator>::from_value(pipeline)?.call()?);
    if is_lazy(&call.receiver) {
        call.receiver = with_source_arguments(&call.receiver, args)?;
    } else {
        call.arguments = args.to_stored();
    }
    Ok(call.wrap(Builtin::EnumeratorLazy))
}

/// `Enumerator::Lazy#eager -> Enumerator`
///
/// Returns an ordinary enumerator of the same values.
///
/// ```ruby
/// (1..3).lazy.eager.map { |n| n * 2 }  # => [2, 4, 6]
/// ```
pub fn eager(this: &Value) -> Value {
    Call { measure: Some(RECEIVER_SIZE), ..Call::new(this, sym!("each"), &Args::default()) }.wrap(Builtin::Enumerator)
}

/// `Enumerator::Lazy#map { |value| ... } -> Enumerator::Lazy`
/// `Enumerator::Lazy#collect { |value| ... } -> Enumerator::Lazy`
///
/// Hands on what the block gives for each value.
///
/// ```ruby
/// (1..).lazy.map { |n| n * 2 }.first(2)  # => [2, 4]
/// ```
pub fn map(this: &Value, block: Option<&Block>) -> Result {
    stage(this, &[], required(block, "map")?, Some(RECEIVER_SIZE), |call, out| {
        call.relay(out, (), |call, (), item| call.apply(item).map(Some))
    })
}

/// `Enumerator::Lazy#flat_map { |value| ... } -> Enumerator::Lazy`
/// `Enumerator::Lazy#collect_concat { |value| ... } -> Enumerator::Lazy`
///
/// Hands on the elements of each array or lazy enumerator that the block gives.
///
/// ```ruby
/// (1..).lazy.flat_map { |n| [n, -n] }.first(3)  # => [1, -1, 2]
/// ```
pub fn flat_map(this: &Value, block: Option<&Block>) -> Result {
    stage(this, &[], required(block, "flat_map")?, None, |call, out| {
        call.walk_while(out, (), |call, (), out, item| {
            let result = call.apply(item)?;
            let is_pipeline = result.cast::<Array>().is_none()
                && result.responds_to(sym!("force"))?
                && result.responds_to(sym!("each"))?;
            match if is_pipeline { Some(result.clone()) } else { result.try_array()?.map(Value::from) } {
                Some(inner) => {
                    Source::from_value(&inner)?.walk(out, (), |(), out, item| item.pass_to(out).map(std::mem::drop))?;
                }
                None => _ = out.call1(result)?,
            }
            Ok(true)
        })
    })
}

/// `Enumerator::Lazy#select { |value| ... } -> Enumerator::Lazy`
/// `Enumerator::Lazy#filter { |value| ... } -> Enumerator::Lazy`
/// `Enumerator::Lazy#find_all { |value| ... } -> Enumerator::Lazy`
///
/// Hands on the values for which the block is true.
///
/// ```ruby
/// (1..).lazy.select(&:even?).first(2)  # => [2, 4]
/// ```
pub fn select(this: &Value, block: Option<&Block>) -> Result {
    stage(this, &[], required(block, "select")?, None, |call, out| call.filter(out, true))
}

/// `Enumerator::Lazy#reject { |value| ... } -> Enumerator::Lazy`
///
/// Hands on the values for which the block is false.
///
/// ```ruby
/// (1..).lazy.reject(&:even?).first(2)  # => [1, 3]
/// ```
pub fn reject(this: &Value, block: Option<&Block>) -> Result {
    stage(this, &[], required(block, "reject")?, None, |call, out| call.filter(out, false))
}

/// `Enumerator::Lazy#filter_map { |value| ... } -> Enumerator::Lazy`
///
/// Hands on the results of the block that are neither nil nor false.
///
/// ```ruby
/// (1..).lazy.filter_map { |n| n * 10 if n.even? }.first(2)  # => [20, 40]
/// ```
pub fn filter_map(this: &Value, block: Option<&Block>) -> Result {
    stage(this, &[], required(block, "filter_map")?, None, |call, out| {
        call.relay(out, (), |call, (), item| Ok(Some(call.apply(item)?).filter(Value::is_truthy)))
    })
}

/// `Enumerator::Lazy#grep(pattern) { |value| ... } -> Enumerator::Lazy`
///
/// Hands on the values that match, or what the block gives for them.
///
/// ```ruby
/// (1..).lazy.grep(5..).first(2)  # => [5, 6]
/// ```
pub fn grep(this: &Value, pattern: Value, block: Option<&Block>) -> Result {
    stage(this, &[pattern], grep_state(block), None, |call, out| call.grep(out, true))
}

/// `Enumerator::Lazy#grep_v(pattern) { |value| ... } -> Enumerator::Lazy`
///
/// Hands on the values that do not match, or what the block gives for them.
///
/// ```ruby
/// (1..).lazy.grep_v(2..4).first(2)  # => [1, 5]
/// ```
pub fn grep_v(this: &Value, pattern: Value, block: Option<&Block>) -> Result {
    stage(this, &[pattern], grep_state(block), None, |call, out| call.grep(out, false))
}

/// `Enumerator::Lazy#compact -> Enumerator::Lazy`
///
/// Hands on the values that are not nil.
///
/// ```ruby
/// [1, nil].cycle.lazy.compact.first(2)  # => [1, 1]
/// ```
pub fn compact(this: &Value) -> Result {
    stage(this, &[], NIL, None, |call, out| call.relay(out, (), |_, (), item| Ok(item.value().non_nil())))
}

/// `Enumerator::Lazy#uniq { |value| ... } -> Enumerator::Lazy`
///
/// Hands on each value the first time that it, or the block's result for it, is seen.
///
/// ```ruby
/// (1..).lazy.uniq { |n| n / 10 }.first(3)  # => [1, 10, 20]
/// ```
pub fn uniq(this: &Value, block: Option<&Block>) -> Result {
    stage(this, &[], block.map(Block::to_proc), None, |call, out| {
        call.relay(out, Hash::new(), |call, seen, item| {
            Ok(is_first_sight(seen, call.apply(Item::One(item.clone().value()))?)?.then(|| item.value()))
        })
    })
}

/// `Enumerator::Lazy#zip(*others) -> Enumerator::Lazy`
///
/// Hands on each value in a row with those at the same position in the others.
///
/// ```ruby
/// (1..).lazy.zip("a"..).first(2)  # => [[1, "a"], [2, "b"]]
/// ```
pub fn zip(this: &Value, others: &[Value], block: Option<&Block>) -> Result {
    if block.is_some() {
        return crate::builtins::enumerable::transform::zip(Source::from_value(this)?, others, block).map(Value::from);
    }
    let checked = |other: &Value| match other.try_array()? {
        None if other.responds_to(sym!("each"))? => Ok(other.clone()),
        array => array
            .map(Value::from)
            .ok_or_else(|| error!(TypeError, "wrong argument type {} (must respond to :each)", other.class())),
    };
    stage(this, &others.iter().map(checked).collect::<Result<Vec<Value>>>()?, NIL, Some(RECEIVER_SIZE), |call, out| {
        call.relay(out, (zip_partners(&call.arguments.values)?, Cell::new(0)), |_, (partners, count), item| {
            zip_row(item.value(), partners, advance(count)).map(|row| Some(row.into()))
        })
    })
}

/// How many of the source's values the first `arguments[0]` are.
fn taken_size(source: &Value, arguments: &[Value]) -> Result {
    let size = size_of(source)?;
    Ok(if size.is_nil() || less(&size, &arguments[0])? { size } else { arguments[0].clone() })
}

/// `Enumerator::Lazy#take(count) -> Enumerator::Lazy`
///
/// Hands on the first `count` values, and then stops.
///
/// ```ruby
/// (1..).lazy.take(2).to_a  # => [1, 2]
/// ```
pub fn take(this: &Value, count: i64) -> Result {
    stage(this, &[amount(count, "take")?.into()], NIL, Some(taken_size), |call, out| {
        let count = call.argument().to_i64()? as usize;
        if count == 0 {
            return Ok(NIL);
        }
        call.walk_while(out, Cell::new(0), move |_, taken, out, item| {
            advance(taken);
            out.call1(item.value()).map(|_| taken.get() < count)
        })
    })
}

/// `Enumerator::Lazy#take_while { |value| ... } -> Enumerator::Lazy`
///
/// Hands on values until the block is false.
///
/// ```ruby
/// (1..).lazy.take_while { |n| n < 3 }.to_a  # => [1, 2]
/// ```
pub fn take_while(this: &Value, block: Option<&Block>) -> Result {
    stage(this, &[], required(block, "take_while")?, None, |call, out| {
        call.walk_while(out, (), |call, (), out, item| {
            Ok(call.apply(item.clone())?.is_truthy() && out.call1(item.value()).map(|_| true)?)
        })
    })
}

/// `Enumerator::Lazy#drop(count) -> Enumerator::Lazy`
///
/// Hands on all but the first `count` values.
///
/// ```ruby
/// (1..).lazy.drop(2).first  # => 3
/// ```
pub fn drop(this: &Value, count: i64) -> Result {
    let measure: Measure = |source, arguments| {
        taken_size(source, arguments)?.non_nil().map_or(Ok(NIL), |taken| subtract(&size_of(source)?, &taken))
    };
    stage(this, &[amount(count, "drop")?.into()], NIL, Some(measure), |call, out| {
        let count = call.argument().to_i64()? as usize;
        call.relay(out, Cell::new(0), move |_, seen, item| Ok((advance(seen) >= count).then(|| item.value())))
    })
}

/// `Enumerator::Lazy#drop_while { |value| ... } -> Enumerator::Lazy`
///
/// Hands on the values from the first for which the block is false.
///
/// ```ruby
/// (1..).lazy.drop_while { |n| n < 3 }.first  # => 3
/// ```
pub fn drop_while(this: &Value, block: Option<&Block>) -> Result {
    stage(this, &[], required(block, "drop_while")?, None, |call, out| {
        call.relay(out, Cell::new(true), |call, is_dropping, item| {
            if is_dropping.get() && call.apply(item.clone())?.is_truthy() {
                return Ok(None);
            }
            is_dropping.set(false);
            Ok(Some(item.value()))
        })
    })
}

/// `Enumerator::Lazy#with_index(offset = 0) { |value, index| ... } -> Enumerator::Lazy`
///
/// Hands on `[value, index]`. With a block, it calls that with the two and hands on the value alone.
///
/// ```ruby
/// ("a"..).lazy.with_index(1).first(2)  # => [["a", 1], ["b", 2]]
/// ```
pub fn with_index(this: &Value, offset: Maybe<Value>, block: Option<&Block>) -> Result {
    stage(this, &[offset.unwrap_or(0.into())], block.map(Block::to_proc), Some(RECEIVER_SIZE), |call, out| {
        call.relay(out, Slot::new(call.argument().to_integer()?), |call, next, item| {
            let element = item.value();
            let index = take_index(next)?;
            Ok(Some(match call.block() {
                Some(block) => block.call2(&element, index).map(|_| element)?,
                None => Array::pair(element, index).into(),
            }))
        })
    })
}
