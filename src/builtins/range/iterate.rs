//! Walking a range: one value after another, backwards, or in steps.

use std::cmp::Ordering;
use std::slice::from_ref;

use crate::builtins::enumerable::source::{Source, small_integers};
use crate::builtins::enumerator::{arithmetic_sequence, counted_enumerator, enumerator_of_this_call};
use crate::builtins::numeric::is_numeric;
use crate::builtins::numeric::operators::{add, subtract};
use crate::builtins::numeric::step::{Progression, check_step};
use crate::builtins::string::successor::each_upto;
use crate::runtime::comparison::try_compare;
use crate::runtime::error::check_array_length;
use crate::runtime::prelude::*;

pub type Visit<'a> = &'a mut dyn FnMut(Value) -> Result<()>;

#[cold]
pub fn not_iterable(end: &Value) -> Unwind {
    error!(TypeError, "can't iterate from {}", end.class())
}

/// Visits the start and each `next` value for as long as they lie on the near `side` of the end.
fn walk_by(range: &Range, side: Ordering, next: &dyn Fn(&Value) -> Result, visit: Visit) -> Result<()> {
    let mut current = range.first().clone();
    loop {
        check_stack()?;
        match if range.last().is_nil() { Some(side) } else { try_compare(&current, range.last())? } {
            Some(Ordering::Equal) if !range.is_exclusive() => return visit(current),
            Some(order) if order == side => visit(current.clone())?,
            _ => return Ok(()),
        }
        current = next(&current)?;
    }
}

fn walk(range: &Range, visit: Visit) -> Result<()> {
    let (first, last) = (range.first(), range.last());
    match (first.view(), last.view()) {
        (View::Symbol(first), View::Symbol(last)) => {
            each_upto(&first.into(), &last.into(), range.is_exclusive(), &mut |text| visit(Symbol::named(&text)))
        }
        (View::Str(first), _) if !last.is_nil() => {
            each_upto(first, &last.to_str()?, range.is_exclusive(), &mut |text| visit(text.into()))
        }
        (View::Int(_), _) => walk_by(range, Ordering::Less, &|integer| add(integer, &1.into()), visit),
        _ if first.cast::<Str>().is_none()
            && let Some(text) = first.try_str()? =>
        {
            walk(&Range::new(text.into(), last.clone(), range.is_exclusive()), visit)
        }
        _ if first.responds_to(sym!("succ"))? => {
            walk_by(range, Ordering::Less, &|value| value.send(sym!("succ"), &[]), visit)
        }
        _ => Err(not_iterable(first)),
    }
}

/// `Range#each { |value| ... } -> self`
/// `Range#each -> Enumerator`
///
/// Calls the block with each value from the start, using `succ`. A range of floats needs `step` instead.
///
/// ```ruby
/// ("a".."c").each.to_a  # => ["a", "b", "c"]
/// ```
pub fn each<'a>(this: &'a Range, block: &Each) -> Result<&'a Range> {
    match small_integers(this) {
        Some(integers) => block.count(integers.start, 1, integers.end.saturating_sub(integers.start)),
        None => walk(this, &mut |value| block.call1(value).map(drop)),
    }
    .map(|()| this)
}

fn reverse_size(range: &Value, _: &[Value]) -> Result {
    let range = <&Range>::from_value(range)?;
    match (range.first(), range.last()) {
        (first, last) if first.is_nil() && last.is_integer() => Ok(f64::INFINITY.into()),
        (first, last) if first.is_nil() || last.is_nil() || (first.is_integer() && !is_numeric(last)) => {
            Err(not_iterable(last))
        }
        (first, last) if first.as_float().is_some() => Err(not_iterable(last)),
        _ => super::summary::size(range),
    }
}

/// `Range#reverse_each { |value| ... } -> self`
///
/// Calls the block with each value from the end back to the start.
///
/// ```ruby
/// (1...4).reverse_each.to_a  # => [3, 2, 1]
/// ```
pub fn reverse_each(this: &Range, block: Option<&Block>) -> Result {
    let Some(block) = block else { return counted_enumerator(this.as_value(), &[], reverse_size) };
    if this.last().is_nil() {
        Err(not_iterable(this.last()))
    } else if this.last().is_integer() && (this.first().is_integer() || this.first().is_nil()) {
        let last = subtract(this.last(), &u8::from(this.is_exclusive()).into())?;
        Progression::new(&last, this.first(), &(-1).into(), false).yield_each(block).map(|()| this.into())
    } else {
        crate::builtins::enumerable::iterate::reverse_each(
            Source::from_value(this.as_value())?,
            &Args::default(),
            block,
        )
    }
}

/// `Range#to_a -> Array`
/// `Range#entries -> Array`
///
/// Returns all the values.
///
/// ```ruby
/// (1..4).to_a  # => [1, 2, 3, 4]
/// ```
pub fn to_a(this: &Range) -> Result<Array> {
    check_has_end(this, "an array")?;
    match small_integers(this).filter(|_| this.as_value().is_plain(Builtin::Range)) {
        Some(integers) => check_array_length(integers.size_hint().0).map(|_| integers.collect()),
        None => Source::from_value(this.as_value())?.to_array(),
    }
}

pub fn check_has_end(range: &Range, target: &str) -> Result<()> {
    if range.last().is_nil() {
        raise!(RangeError, "cannot convert endless range to {target}");
    }
    Ok(())
}

/// Steps through values that are not numbers, by adding `step` to each.
fn walk_by_adding(range: &Range, step: &Value, visit: Visit) -> Result<()> {
    let next = |value: &Value| value.send(sym!("+"), from_ref(step));
    let side = if range.last().is_nil() { Some(Ordering::Less) } else { try_compare(range.first(), range.last())? };
    match side {
        Some(side) if range.last().is_nil() || side.is_eq() => walk_by(range, Ordering::Less, &next, visit),
        Some(side) if try_compare(range.first(), &next(range.first())?)? == Some(side) => {
            walk_by(range, side, &next, visit)
        }
        _ => Ok(()),
    }
}

/// `Range#step(step = 1) { |value| ... } -> self`
/// `Range#step(step = 1) -> Enumerator`
///
/// Calls the block with the start and each value `step` further on. For numbers, the enumerator is an arithmetic
/// sequence, which can also slice an array.
///
/// ```ruby
/// (1..10).step(3).to_a       # => [1, 4, 7, 10]
/// (0.0..1.0).step(0.5).to_a  # => [0.0, 0.5, 1.0]
/// ```
pub fn step(this: &Range, step: Option<Value>, block: Option<&Block>) -> Result {
    let (first, last, args) = (this.first(), this.last(), Args::new(step.as_slice()));
    let is_text = first.cast::<Str>().is_some() || first.is_symbol();
    if step.is_none() && !(is_text || is_numeric(first) || (first.is_nil() && is_numeric(last))) {
        raise!(ArgumentError, "step is required for non-numeric ranges");
    }
    let steps = Progression::new(first, last, step.as_ref().unwrap_or(&1.into()), this.is_exclusive());
    let is_arithmetic = is_numeric(&steps.step)
        && (is_numeric(first) || is_numeric(last))
        && [first, last].iter().all(|end| end.is_nil() || is_numeric(end));
    if is_numeric(first) || is_text || is_arithmetic {
        check_step(&steps.step)?;
    }
    let block = match block {
        None if is_arithmetic => return arithmetic_sequence(this.as_value(), &args, steps),
        None if first.is_nil() => raise!(ArgumentError, "#step for non-numeric beginless ranges is meaningless"),
        None => return enumerator_of_this_call(this.as_value(), &args, false),
        Some(_) if first.is_nil() => raise!(ArgumentError, "#step iteration for beginless ranges is meaningless"),
        Some(block) => block,
    };
    match steps.step.as_int().filter(|_| is_text) {
        Some(stride) => {
            // A negative stride never comes round again.
            let mut positions = (0..if stride < 0 { i64::MAX } else { stride }).cycle();
            walk(this, &mut |value| if positions.next() == Some(0) { block.call1(value).map(drop) } else { Ok(()) })
        }
        None if is_arithmetic => steps.yield_each(block),
        None => walk_by_adding(this, &steps.step, &mut |value| block.call1(value).map(drop)),
    }
    .map(|()| this.into())
}

/// `Range#%(step) -> Enumerator`
///
/// The same as `step`.
///
/// ```ruby
/// ((1..10) % 3).to_a  # => [1, 4, 7, 10]
/// ```
pub fn percent(this: &Range, size: Value, block: Option<&Block>) -> Result {
    step(this, Some(size), block)
}
