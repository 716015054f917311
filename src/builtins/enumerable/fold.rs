//! Reducing the elements to one value.

use std::cell::Cell;
use std::slice::from_ref;

use super::source::Source;
use crate::builtins::numeric::rational::Rational;
use crate::builtins::numeric::{float_of, operators};
use crate::object::trace_fields;
use crate::runtime::callback::{Given, State};
use crate::runtime::dispatch::MethodCache;
use crate::runtime::error::arity_error;
use crate::runtime::prelude::*;
use crate::runtime::warning::warn_verbose;

#[inline]
fn fold<S: State, G: Given>(
    source: Source,
    initial: Option<Value>,
    given: G,
    state: S,
    combine: impl Fn(&S, G::During<'_>, Value, Value) -> Result + Copy + 'static,
) -> Result {
    let (total, _) = source.walk(given, (Slot::new(initial), state), move |(total, state), given, item| {
        total.set(Some(match total.get() {
            Some(total) => combine(state, given, total, item.value())?,
            None => item.value(),
        }));
        Ok(())
    })?;
    Ok(total.take().into())
}

/// The sum, if it and all the terms are small integers.
fn integer_sum(initial: &Value, terms: &Array) -> Option<i64> {
    terms.items().iter().try_fold(initial.as_int()?, |sum, term| sum.checked_add(term.as_int()?))
}

/// Adds a term to a sum, and what rounding loses to the error so far.
#[inline]
fn add_exactly((sum, error): (f64, f64), term: f64) -> (f64, f64) {
    let next = sum + term;
    let lost = if sum.abs() >= term.abs() { (sum - next) + term } else { (term - next) + sum };
    (next, if next.is_finite() { error + lost } else { error })
}

fn fold_with_method(source: Source, initial: Option<Value>, name: Sym) -> Result {
    let is_sum = name == "+";
    if let Some(array) =
        source.array().filter(|array| is_sum && !array.is_empty() && Builtin::Integer.keeps(Methods::ARITHMETIC))
        && let Some(sum) = integer_sum(initial.as_ref().unwrap_or(&0.into()), array)
    {
        return Ok(sum.into());
    }
    fold(source, initial, (), MethodCache::default(), move |cache, (), total, element| {
        if is_sum && operators::is_native_number(&total) {
            operators::add(&total, &element)
        } else {
            cache.public_send(&total, name, &Args::new(from_ref(&element)))
        }
    })
}

/// `Enumerable#inject(initial = first) { |total, element| ... } -> Object`
/// `Enumerable#inject(initial = first, operator) -> Object`
/// `Enumerable#reduce(initial = first) { |total, element| ... } -> Object`
/// `Enumerable#reduce(initial = first, operator) -> Object`
///
/// Combines the elements into one value. Whatever the block returns becomes `total` for the next element, so a block
/// that ends in `puts`, or in an `if` with no `else`, hands on nil. A method's name can stand in for the block.
///
/// With no `initial`, the first element starts the total, and an empty collection gives nil.
///
/// ```ruby
/// [1, 2, 3].inject(:+)                           # => 6
/// [1, 2, 3].inject(10) { |total, n| total * n }  # => 60
/// [].inject(:+)                                  # => nil
/// ```
pub fn inject(this: Source, first: Option<Value>, second: Option<Value>, block: Option<&Block>) -> Result {
    match (first, second, block) {
        (initial, Some(operator), _) => {
            block.map_or(Ok(()), |_| warn_verbose("given block not used"))?;
            fold_with_method(this, initial, operator.to_name()?)
        }
        (initial, None, Some(block)) => match block.symbol() {
            Some(name) => fold_with_method(this, initial, name),
            None => fold(this, initial, block, (), |(), block, total, element| block.call2(total, element)),
        },
        (Some(operator), None, None) => fold_with_method(this, None, operator.to_name()?),
        (None, None, None) => Err(arity_error(0, 1, Some(2))),
    }
}

/// A running total.
#[derive(Clone)]
struct Total {
    object: Slot<Value>,
    /// Once the total is a float: that, and the error that rounding has made (Kahan-Babuška summation).
    float: Cell<Option<(f64, f64)>>,
}

trace_fields!(Total { object });

fn real_as_float(number: &Value) -> Option<f64> {
    float_of(number).or_else(|| number.data::<Rational>().map(|rational| rational.to_f64()))
}

impl Total {
    #[inline]
    fn add(&self, term: &Value) -> Result<()> {
        if let (Some(sum), Some(integer), None) = (self.object.get().as_int(), term.as_int(), self.float.get())
            && Builtin::Integer.keeps(Methods::ARITHMETIC)
        {
            self.object.set((sum + integer).into());
            return Ok(());
        }
        let becomes_float = || {
            let sum = self.object.get();
            sum.as_float().or_else(|| term.as_float().and_then(|_| real_as_float(&sum))).map(|sum| (sum, 0.0))
        };
        if let Some(so_far) = self.float.get().or_else(becomes_float)
            && let Some(term) = real_as_float(term)
        {
            self.float.set(Some(add_exactly(so_far, term)));
        } else {
            self.object.set(operators::add(&self.value(), term)?);
            self.float.set(None);
        }
        Ok(())
    }

    #[inline]
    fn value(&self) -> Value {
        self.float.get().map_or_else(|| self.object.get(), |(sum, error)| (sum + error).into())
    }
}

/// `Enumerable#sum(initial = 0) -> Object`
/// `Enumerable#sum(initial = 0) { |element| ... } -> Object`
/// `Array#sum(initial = 0) -> Object`
/// `Array#sum(initial = 0) { |element| ... } -> Object`
///
/// Adds up the elements, or what the block gives for them. Floats are added with less error than `+` would make.
///
/// ```ruby
/// [0.1, 0.2, 0.3].sum    # => 0.6
/// %w[a bcd].sum(&:size)  # => 4
/// ```
pub fn sum(this: Source, initial: Option<Value>, block: Option<&Block>) -> Result {
    let initial = initial.unwrap_or(0.into());
    let total = Total { object: Slot::new(initial.clone()), float: Cell::new(None) };
    if let (Some(array), None) = (this.array(), block) {
        if let Some(sum) = integer_sum(&initial, array) {
            return Ok(sum.into());
        }
        if let Some(start) = initial.as_float().filter(|_| !array.is_empty())
            && let Some(sum) = integer_sum(&0.into(), array)
        {
            return Ok((start + sum as f64).into());
        }
        let floats = array.items();
        if let Some(start) = float_of(&initial)
            && let Some((sum, error)) =
                floats.iter().try_fold((start, 0.0), |so_far, term| Some(add_exactly(so_far, term.as_float()?)))
            && !floats.is_empty()
        {
            total.float.set(Some((sum, error)));
            return Ok(total.value());
        }
    }
    let total = this.walk(block, total, |total, block, item| {
        total.add(&if let Some(block) = block { item.ask(block)? } else { item.value() })
    })?;
    Ok(total.value())
}

/// `Enumerable#each_with_object(object) { |element, object| ... } -> Object`
///
/// Calls the block with each element and the object, and returns the object.
///
/// ```ruby
/// %w[a bb].each_with_object({}) { |word, sizes| sizes[word] = word.size }  # => {"a" => 1, "bb" => 2}
/// ```
pub fn each_with_object(this: Source, object: Value, block: &Each) -> Result {
    this.walk_answering(|| -1, block, object, |object, block, item| block.call2(item.value(), object))
}
