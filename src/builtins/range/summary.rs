//! What can be told about a range from its ends, without walking it.

use super::iterate::{not_iterable, to_a};
use crate::builtins::arity::{count_in, optional_argument, sole_argument};
use crate::builtins::array;
use crate::builtins::enumerable::source::Source;
use crate::builtins::enumerable::{fold, order, query, transform};
use crate::builtins::numeric::is_numeric;
use crate::builtins::numeric::operators::{add, subtract};
use crate::builtins::numeric::parse::convert_to_float;
use crate::builtins::numeric::step::Progression;
use crate::object::Instance;
use crate::runtime::prelude::*;

use dashu_int::IBig;

fn source(range: &Range) -> Result<Source<'_>> {
    Source::from_value(range.as_value())
}

/// The first integer and the number of them, if both ends are integers.
fn integer_extent(range: &Range) -> Option<(IBig, IBig)> {
    let first = range.first().to_big()?;
    let count = range.last().to_big()? - &first + u8::from(!range.is_exclusive());
    Some((first, count.max(IBig::ZERO)))
}

/// `Range#size -> Integer, Float or nil`
///
/// Returns how many integers there are, which is Infinity if there is no end. For other values it returns nil.
///
/// ```ruby
/// (1...5).size     # => 4
/// ("a".."z").size  # => nil
/// ```
pub fn size(this: &Range) -> Result {
    if let Some((_, count)) = integer_extent(this) {
        Ok(count.into())
    } else if this.first().is_integer() && (this.last().is_nil() || is_numeric(this.last())) {
        Progression::new(this.first(), this.last(), &1.into(), this.is_exclusive()).size()
    } else if this.first().responds_to(sym!("succ"))? {
        Ok(NIL)
    } else {
        Err(not_iterable(this.first()))
    }
}

/// `Range#count(object = nil) { |value| ... } -> Integer or Float`
///
/// Counts all the values, or those equal to `object`, or those for which the block is true.
///
/// ```ruby
/// ("a".."e").count        # => 5
/// (1..10).count(&:even?)  # => 5
/// ```
pub fn count(this: &Range, arguments: &[Value], block: Option<&Block>) -> Result {
    let object = sole_argument(arguments)?;
    let counts_all = object.is_none() && block.is_none();
    match integer_extent(this) {
        Some((_, count)) if counts_all => Ok(count.into()),
        _ if counts_all && (this.first().is_nil() || this.last().is_nil()) => Ok(f64::INFINITY.into()),
        _ => query::count(source(this)?, arguments, block).map(Value::from),
    }
}

/// `Range#sum(initial = 0) { |value| ... } -> Object`
///
/// Adds up the values, or what the block gives for them. Integers are added by formula.
///
/// ```ruby
/// (1..100).sum  # => 5050
/// ```
pub fn sum(this: &Range, initial: Option<Value>, block: Option<&Block>) -> Result {
    let Some((first, count)) = integer_extent(this).filter(|_| block.is_none()) else {
        return fold::sum(source(this)?, initial, block);
    };
    let initial = match initial.unwrap_or(0.into()) {
        // An object of the script's own, or a Complex, can add for itself.
        initial if initial.cast::<Instance>().is_some() || initial.is_a(&Builtin::Complex.module()) => {
            return fold::sum(source(this)?, Some(initial), block);
        }
        initial if initial.is_integer() || count.is_zero() => initial,
        initial => convert_to_float(&initial)?.into(),
    };
    if count.is_zero() { Ok(initial) } else { add(&initial, &Value::from((first * 2u8 + &count - 1u8) * count / 2u8)) }
}

fn check_end(end: &Value, wanted: &str, kind: &str) -> Result<()> {
    if end.is_nil() { Err(error!(RangeError, "cannot get the {wanted} of {kind} range")) } else { Ok(()) }
}

/// `Range#first -> Object`
/// `Range#first(count) -> Array`
///
/// Returns the start, or an array of the first `count` values.
///
/// ```ruby
/// (1..).first(3)  # => [1, 2, 3]
/// ```
pub fn first(this: &Range, arguments: &[Value]) -> Result {
    check_end(this.first(), "first element", "beginless")?;
    let Some(count) = count_in(sole_argument(arguments)?)? else { return Ok(this.first().clone()) };
    if count < 0 {
        raise!(ArgumentError, "negative array size (or size too big)");
    }
    transform::take(source(this)?, count).map(Value::from)
}

/// `Range#last -> Object`
/// `Range#last(count) -> Array`
///
/// Returns the end, even if it is left out, or an array of the last `count` values.
///
/// ```ruby
/// (1...5).last     # => 5
/// (1...5).last(2)  # => [3, 4]
/// ```
pub fn last(this: &Range, arguments: &[Value]) -> Result {
    check_end(this.last(), "last element", "endless")?;
    if arguments.is_empty() {
        return Ok(this.last().clone());
    }
    if this.first().is_nil()
        && let Some(last) = this.last().to_big()
    {
        let end = last + u8::from(!this.is_exclusive());
        let first = &end - count_in(sole_argument(arguments)?)?.unwrap_or(0).max(0);
        return self::last(&Range::new(first.into(), end.into(), true), arguments);
    }
    let Some((first, total)) = integer_extent(this) else {
        return array::access::last(&to_a(this)?, count_in(optional_argument(arguments)?)?);
    };
    match count_in(sole_argument(arguments)?)?.unwrap_or(0) {
        ..0 if !total.is_zero() => raise!(ArgumentError, "negative array size"),
        count => {
            let end = first + &total;
            to_a(&Range::new((&end - total.min(count.max(0).into())).into(), end.into(), true)).map(Value::from)
        }
    }
}

fn is_empty(range: &Range) -> Result<bool> {
    let has_ends = !range.first().is_nil() && !range.last().is_nil();
    Ok(has_ends
        && compare(range.first(), range.last())
            .map(|order| order.is_gt() || (order.is_eq() && range.is_exclusive()))?)
}

/// `Range#min(count = nil) { |a, b| ... } -> Object, Array or nil`
///
/// Returns the least value, or the `count` least. An empty range gives nil.
///
/// ```ruby
/// (1..5).min  # => 1
/// (5..1).min  # => nil
/// ```
pub fn min(this: &Range, arguments: &[Value], block: Option<&Block>) -> Result {
    let count = count_in(if block.is_some() { optional_argument(arguments) } else { sole_argument(arguments) }?)?;
    check_end(this.first(), "minimum", "beginless")?;
    if block.is_some() && this.last().is_nil() {
        raise!(RangeError, "cannot get the minimum of endless range with custom comparison method")
    } else if block.is_some() {
        order::min(source(this)?, count, block)
    } else if count.is_none() && is_empty(this)? {
        Ok(NIL)
    } else {
        first(this, arguments)
    }
}

/// `Range#max(count = nil) { |a, b| ... } -> Object, Array or nil`
///
/// Returns the greatest value, or the `count` greatest. An empty range gives nil.
///
/// ```ruby
/// (1...5).max    # => 4
/// (1..5).max(2)  # => [5, 4]
/// ```
pub fn max(this: &Range, arguments: &[Value], block: Option<&Block>) -> Result {
    let count = count_in(if block.is_some() { optional_argument(arguments) } else { sole_argument(arguments) }?)?;
    let (first, last) = (this.first(), this.last());
    check_end(last, "maximum", "endless")?;
    if let (Some(count @ 0..), None, true) = (count, block, last.is_integer() && (first.is_integer() || first.is_nil()))
    {
        this.as_value().send(sym!("reverse_each"), &[])?.send(sym!("take"), &[count.into()])
    } else if block.is_some() || count.is_some() || (this.is_exclusive() && !is_numeric(last)) {
        if first.is_nil() && (block.is_some() || count.is_none()) {
            raise!(RangeError, "cannot get the maximum of beginless range with custom comparison method");
        }
        order::max(source(this)?, count, block)
    } else if is_empty(this)? {
        Ok(NIL)
    } else if !this.is_exclusive() {
        Ok(last.clone())
    } else if !last.is_integer() {
        raise!(TypeError, "cannot exclude non Integer end value")
    } else if !first.is_integer() && !first.is_nil() {
        raise!(TypeError, "cannot exclude end value with non Integer begin value")
    } else {
        subtract(last, &1.into())
    }
}

/// `Range#minmax { |a, b| ... } -> Array`
///
/// Returns the least and the greatest value.
///
/// ```ruby
/// (1...5).minmax  # => [1, 4]
/// ```
pub fn minmax(this: &Range, block: Option<&Block>) -> Result<Array> {
    match block {
        Some(_) => order::minmax(source(this)?, block),
        None => Ok(Array::pair(this.as_value().send(sym!("min"), &[])?, this.as_value().send(sym!("max"), &[])?)),
    }
}
