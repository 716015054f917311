//! The functions that convert any object to a String, an Array or a Hash.

use crate::runtime::prelude::*;

/// `Kernel.#String(object) -> String`
///
/// Converts with `to_str`, or failing that `to_s`.
///
/// ```ruby
/// String(:a)  # => "a"
/// ```
pub fn string(object: &Value) -> Result<Str> {
    object.try_str()?.map_or_else(|| object.convert_to(sym!("to_s")), Ok)
}

/// `Kernel.#Array(object) -> Array`
///
/// Converts with `to_ary` or `to_a`, or else wraps the object in an array.
///
/// ```ruby
/// [Array(nil), Array(1..2), Array(3)]  # => [[], [1, 2], [3]]
/// ```
pub fn array(object: &Value) -> Result<Array> {
    object.try_array()?.map_or_else(|| object.to_splat(), Ok)
}

/// `Kernel.#Hash(object) -> Hash`
///
/// Converts with `to_hash`. Nil and an empty array give an empty hash.
///
/// ```ruby
/// Hash(nil)  # => {}
/// ```
pub fn hash(object: &Value) -> Result<Hash> {
    match object.try_hash()? {
        Some(hash) => Ok(hash),
        None if object.is_nil() || object.cast::<Array>().is_some_and(Array::is_empty) => Ok(Hash::new()),
        None => raise!(TypeError, "can't convert {} into Hash", object.class()),
    }
}
