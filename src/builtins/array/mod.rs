//! Array. The methods that it shares with every other collection, such as `map` and `sort`, are in `enumerable`.

pub mod access;
pub mod combinatorics;
pub mod combine;
pub mod compare;
pub mod edit;
pub mod iterate;
pub mod reorder;
pub mod text;

use crate::runtime::error::check_array_length;
use crate::runtime::prelude::*;
use crate::runtime::warning::{warn, warn_verbose};

/// `class Array`
///
/// An ordered list of objects of any class. Indexes start at 0, and negative ones count back from the end.
pub fn define(class: &Module) {
    class.include(Builtin::Enumerable);
    class.set_allocator(|class| Ok(Array::of_class(class.as_value()).into()));
}

/// How much room is made for elements that a block has yet to give.
const MAX_RESERVED: usize = 1 << 16;

/// A number of elements that a script asked for.
pub fn requested_count(count: i64) -> Result<usize> {
    count.try_into().map_err(|_| error!(ArgumentError, "negative array size"))
}

/// `private Array#initialize(size = 0, default = nil)`
/// `private Array#initialize(size) { |index| ... }`
/// `private Array#initialize(array)`
///
/// `Array.new` makes an array of `size` elements, or a copy of another. Every element is the very same `default`
/// object, so use a block when each needs its own.
///
/// ```ruby
/// Array.new(2, 0)                         # => [0, 0]
/// Array.new(3) { |index| index * index }  # => [0, 1, 4]
/// ```
pub fn initialize<'a>(
    this: &'a Array,
    size: Option<&Value>,
    default: Option<Value>,
    block: Option<&Block>,
) -> Result<&'a Array> {
    this.check_frozen()?;
    let Some(size) = size else {
        this.truncate(0);
        return block.map_or(Ok(()), |_| warn_verbose("given block not used")).map(|()| this);
    };
    if default.is_none()
        && !size.is_integer()
        && let Some(other) = size.try_array()?
    {
        return replace(this, &other);
    }
    let size = check_array_length(requested_count(size.to_i64()?)?)?;
    let Some(block) = block else {
        this.truncate(0);
        this.push_copies(default.unwrap_or_default(), size);
        return Ok(this);
    };
    default.map_or(Ok(()), |_| warn("block supersedes default value argument"))?;
    this.truncate(0);
    this.reserve(size.min(MAX_RESERVED));
    for index in 0..size {
        let element = block.yield_inline(index.into())?;
        // The block may have changed the length.
        if index == this.len() { this.push(element) } else { this.set(index, element) }
    }
    Ok(this)
}

/// `Array.[](*objects) -> Array`
///
/// Makes an array of the objects.
///
/// ```ruby
/// Array[1, 2]  # => [1, 2]
/// ```
pub fn of(this: &Module, objects: &[Value]) -> Array {
    let array = Array::of_class(this.as_value());
    array.extend(objects.iter().cloned());
    array
}

/// `Array.try_convert(object) -> Array or nil`
///
/// Converts with `to_ary`, or returns nil if the object has no such method.
///
/// ```ruby
/// Array.try_convert("a")  # => nil
/// ```
pub fn try_convert(object: &Value) -> Result<Option<Array>> {
    object.try_array()
}

/// `Array#replace(other) -> self`
/// `private Array#initialize_copy(other) -> self`
///
/// Replaces the elements with those of `other`.
///
/// ```ruby
/// [1, 2].replace([3])  # => [3]
/// ```
pub fn replace<'a>(this: &'a Array, other: &Value) -> Result<&'a Array> {
    this.check_frozen()?;
    this.replace_from(&other.to_ary()?);
    Ok(this)
}

/// `Array#length -> Integer`
/// `Array#size -> Integer`
///
/// Returns the number of elements.
///
/// ```ruby
/// [4, 5, nil].length  # => 3
/// ```
pub fn length(this: &Array) -> Pure<usize> {
    this.len()
}

/// `Array#empty? -> true or false`
///
/// Returns whether there are no elements.
///
/// ```ruby
/// [nil].empty?  # => false
/// ```
pub fn is_empty(this: &Array) -> Pure<bool> {
    this.is_empty()
}

/// `Array#to_ary -> self`
/// `Array#deconstruct -> self`
///
/// Returns the array itself.
///
/// ```ruby
/// [1].to_ary  # => [1]
/// ```
pub fn to_ary(this: &Array) -> &Array {
    this
}

/// `Array#to_a -> Array`
///
/// Returns the array itself, or a plain copy of an instance of a subclass.
///
/// ```ruby
/// [1].to_a  # => [1]
/// ```
pub fn to_a(this: &Array) -> Array {
    if this.class().is(Builtin::Array) { this.clone() } else { this.to_vec().into() }
}

/// `Array#to_h -> Hash`
/// `Array#to_h { |element| [key, value] } -> Hash`
///
/// Makes a hash from elements that are `[key, value]` pairs, or from the pairs that the block gives.
///
/// ```ruby
/// [[:a, 1]].to_h                              # => {a: 1}
/// %w[a bb].to_h { |word| [word, word.size] }  # => {"a" => 1, "bb" => 2}
/// ```
pub fn to_h(this: super::enumerable::source::Source, block: Option<&Block>) -> Result<Hash> {
    super::enumerable::transform::to_h(this, &Args::default().with_block(block))
}
