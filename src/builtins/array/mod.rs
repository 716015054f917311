//! Array.

pub mod iterate;
pub mod reorder;

use crate::runtime::prelude::*;

/// `class Array`
///
/// An ordered list of objects of any class. Indexes start at 0, and negative ones count back from the end.
pub fn define(class: &Module) {
    class.include(Builtin::Enumerable);
    class.set_allocator(|class| Ok(Array::of_class(class.as_value()).into()));
}

/// `Array#length -> Integer`
/// `Array#size -> Integer`
///
/// Returns the number of elements.
///
/// ```ruby
/// [4, 5, nil].length  # => 3
/// ```
pub fn length(this: &Array) -> usize {
    this.len()
}

/// `Array#push(*objects) -> self`
/// `Array#append(*objects) -> self`
///
/// Adds the objects to the end.
///
/// ```ruby
/// [1].push(2, 3)  # => [1, 2, 3]
/// ```
pub fn push<'a>(this: &'a Array, objects: &[Value]) -> Result<&'a Array> {
    this.check_frozen()?;
    this.extend(objects.iter().cloned());
    Ok(this)
}
