//! The functions that convert any object to a String, an Array or a Hash, or to pretty-printed text.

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

/// `Kernel.#pp(*objects) -> Object`
///
/// Prints each object as `p` does, but over several lines if it does not fit on one.
///
/// ```ruby
/// pp({ sizes: [1, 2] })  # => {sizes: [1, 2]}
/// ```
pub fn pretty_print(objects: &[Value]) -> Result {
    crate::builtins::loading::require(&"pp".into())?;
    let printer = Builtin::Object.module().get_constant(sym!("PP"), crate::runtime::constants::Search::Own)?;
    objects.iter().try_for_each(|object| printer.send(sym!("pp"), std::slice::from_ref(object)).map(drop))?;
    Ok(Args::new(objects).packed())
}

/// `Kernel.#Pathname(path) -> Pathname`
///
/// Makes a Pathname of a string, and passes a Pathname on.
///
/// ```ruby
/// Pathname("lib") / "app.rb"  # => #<Pathname:lib/app.rb>
/// ```
pub fn pathname(path: Value) -> Result {
    let class = Builtin::Object.module().get_constant(sym!("Pathname"), crate::runtime::constants::Search::Own)?;
    if class.is(path.class().as_value()) { Ok(path) } else { class.send(sym!("new"), &[path]) }
}
