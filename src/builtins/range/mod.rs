//! Range: making one, its ends, and its text.

pub mod cover;
pub mod iterate;
pub mod slice;
pub mod summary;

use super::array::compare::collection_code;
use crate::object::RangeData;
use crate::runtime::comparison::check_range_bounds;
use crate::runtime::hashing::hash_data;
use crate::runtime::prelude::*;
use crate::runtime::recursion::guard;

/// `class Range`
///
/// The values between two ends: `1..5` includes its end, and `1...5` does not. Either end may be left out.
pub fn define(class: &Module) {
    class.include(Builtin::Enumerable);
    class.set_allocator(|class| Ok(class.instantiate(RangeData::default()).into()));
}

/// `private Range#initialize(first, last, exclusive = false)`
///
/// `Range.new` makes the same range as `first..last`, or as `first...last` if it is `exclusive`.
///
/// ```ruby
/// Range.new(1, 5, true)  # => 1...5
/// ```
pub fn initialize(this: &Range, first: Value, last: Value, exclusive: Option<bool>) -> Result<()> {
    this.as_value().check_frozen()?;
    check_range_bounds(&first, &last)?;
    if !this.initialize(first, last, exclusive.unwrap_or(false)) {
        raise!(NameError, "'initialize' called twice");
    } else if this.as_value().class().is(Builtin::Range) {
        this.as_value().set_frozen();
    }
    Ok(())
}

/// `private Range#initialize_copy(original) -> self`
///
/// Gives a copy the ends of the original.
pub fn initialize_copy<'a>(this: &'a Range, original: &Range) -> Result<&'a Range> {
    this.as_value().check_frozen()?;
    this.initialize(original.first().clone(), original.last().clone(), original.is_exclusive());
    Ok(this)
}

/// `Range#begin -> Object`
///
/// Returns the start, or nil if there is none.
///
/// ```ruby
/// (1..5).begin  # => 1
/// ```
pub fn begin(this: &Range) -> Pure<&Value> {
    this.first()
}

/// `Range#end -> Object`
///
/// Returns the end, whether or not it is included, or nil if there is none.
///
/// ```ruby
/// (1...5).end  # => 5
/// ```
pub fn end(this: &Range) -> Pure<&Value> {
    this.last()
}

/// `Range#exclude_end? -> true or false`
///
/// Returns whether the end is left out, as it is with three dots.
///
/// ```ruby
/// (1...5).exclude_end?  # => true
/// ```
pub fn excludes_end(this: &Range) -> bool {
    this.is_exclusive()
}

fn is_same(range: &Range, other: &Value, operator: Sym, same: fn(&Value, &Value) -> Result<bool>) -> Result<bool> {
    let Some(other) = other.cast::<Range>().filter(|other| other.is_exclusive() == range.is_exclusive()) else {
        return Ok(false);
    };
    let compare_ends = || Ok(same(range.first(), other.first())? && same(range.last(), other.last())?);
    Ok(guard(operator, range.as_value(), Some(other.as_value()), compare_ends)?.unwrap_or(true))
}

/// `Range#==(other) -> true or false`
///
/// Returns whether the two have equal ends, and both include the end or both leave it out.
///
/// ```ruby
/// (1..2) == (1...3)  # => false
/// ```
pub fn is_equal(this: &Range, other: &Value) -> Result<bool> {
    is_same(this, other, sym!("=="), equal)
}

/// `Range#eql?(other) -> true or false`
///
/// Like `==`, but the ends must be `eql?`.
///
/// ```ruby
/// (1..2).eql?(1.0..2.0)  # => false
/// ```
pub fn is_eql(this: &Range, other: &Value) -> Result<bool> {
    is_same(this, other, sym!("eql?"), eql)
}

/// `Range#hash -> Integer`
///
/// Returns a code that is the same for ranges that are `eql?`.
///
/// ```ruby
/// (1..2).hash == (1..2).hash  # => true
/// ```
pub fn hash(this: &Range) -> Result<u64> {
    collection_code(this.as_value(), || {
        Ok(hash_data((hash_code(this.first())?, hash_code(this.last())?, this.is_exclusive())))
    })
}

fn describe(range: &Range, text_of: impl Fn(&Value) -> Result<Str>) -> Result<Str> {
    let text = text_of(range.first())?.copy();
    text.append(&Str::ascii(if range.is_exclusive() { "..." } else { ".." }))?;
    text.append(&text_of(range.last())?).map(|()| text)
}

/// `Range#to_s -> String`
///
/// Returns the ends as text, with the dots between them.
///
/// ```ruby
/// ("a".."c").to_s  # => "a..c"
/// ```
pub fn to_s(this: &Range) -> Result<Str> {
    describe(this, Value::to_s)
}

/// `Range#inspect -> String`
///
/// Returns the range as it would be written in code.
///
/// ```ruby
/// ("a"..).inspect  # => "\"a\".."
/// ```
pub fn inspect(this: &Range) -> Result<Str> {
    let shows_nil = this.first().is_nil() && this.last().is_nil();
    let text = guard(sym!("inspect"), this.as_value(), None, || {
        describe(this, |end| if end.is_nil() && !shows_nil { Ok(Str::ascii("")) } else { end.inspect() })
    })?;
    Ok(text.unwrap_or_else(|| Str::ascii(if this.is_exclusive() { "(... ... ...)" } else { "(... .. ...)" })))
}
