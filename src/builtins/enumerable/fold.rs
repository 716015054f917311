//! Reducing the elements to one value.

use std::slice::from_ref;

use super::source::{Item, Source};
use crate::builtins::numeric::rational::Rational;
use crate::builtins::numeric::{float_of, operators};
use crate::runtime::dispatch::MethodCache;
use crate::runtime::error::arity_error;
use crate::runtime::prelude::*;
use crate::runtime::warning::warn_verbose;

#[inline]
fn fold(source: Source, mut total: Option<Value>, mut combine: impl FnMut(Value, Value) -> Result) -> Result {
    source.walk(|item| {
        total = Some(match total.take() {
            Some(total) => combine(total, item.value())?,
            None => item.value(),
        });
        Ok(())
    })?;
    Ok(total.into())
}

fn fold_with_method(source: Source, initial: Option<Value>, name: Sym) -> Result {
    let (cache, is_sum) = (MethodCache::default(), name == "+");
    fold(source, initial, |total, element| match is_sum && operators::is_native_number(&total) {
        true => operators::add(&total, &element),
        false => cache.public_send(&total, name, &Args::new(from_ref(&element))),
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
            None => fold(this, initial, |total, element| block.call2(total, element)),
        },
        (Some(operator), None, None) => fold_with_method(this, None, operator.to_name()?),
        (None, None, None) => Err(arity_error(0, 1, Some(2))),
    }
}

/// A running total. Once it is a float, it also keeps the error that rounding has made (Kahan-Babuška summation).
enum Total {
    Object(Value),
    Float { sum: f64, error: f64 },
}

fn real_as_float(number: &Value) -> Option<f64> {
    float_of(number).or_else(|| number.data::<Rational>().map(|rational| rational.to_f64()))
}

impl Total {
    #[inline]
    fn add(&mut self, term: &Value) -> Result<()> {
        if let Total::Object(total) = self {
            match term.as_float().and_then(|_| real_as_float(total)) {
                Some(sum) => *self = Total::Float { sum, error: 0.0 },
                None => return operators::add(total, term).map(|sum| *total = sum),
            }
        }
        match (&mut *self, real_as_float(term)) {
            (Total::Float { sum, error }, Some(term)) => {
                let next = *sum + term;
                if next.is_finite() {
                    *error += if sum.abs() >= term.abs() { (*sum - next) + term } else { (term - next) + *sum };
                }
                *sum = next;
            }
            _ => *self = Total::Object(operators::add(&self.value(), term)?),
        }
        Ok(())
    }

    fn value(&self) -> Value {
        match self {
            Total::Object(total) => total.clone(),
            Total::Float { sum, error } => (sum + error).into(),
        }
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
    if let (Some(array), Some(start), None) = (this.array(), initial.as_int(), block)
        && let Some(sum) = array.items().iter().try_fold(start, |sum, term| sum.checked_add(term.as_int()?))
    {
        return Ok(sum.into());
    }
    let mut total = Total::Object(initial);
    this.walk(|item| total.add(&if let Some(block) = block { item.ask(block)? } else { item.value() }))?;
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
    this.walk_answering(|| -1, |item: Item| block.call2(item.value(), &object))?;
    Ok(object)
}
