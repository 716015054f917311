//! The native half of `objspace`.

use crate::builtins::memory::visibility::add_parts;
use crate::object::heap;
use crate::runtime::prelude::*;

/// `ObjectSpace.#memsize_of(object) -> Integer`
///
/// Estimates the bytes that an object takes, without the objects that it refers to. Contents that are shared with
/// another string or array count in full.
///
/// ```ruby
/// ObjectSpace.memsize_of(42)  # => 0
/// ObjectSpace.memsize_of("a" * 1000) > 1000  # => true
/// ```
pub fn memsize_of(object: &Value) -> usize {
    const WORD: usize = size_of::<Value>();
    const HASH_ENTRY: usize = 4 * WORD;
    let Some(cell) = heap::cell_size(object) else { return 0 };
    let contents = match object.view() {
        View::Str(text) => text.len(),
        View::Array(array) => array.len() * WORD,
        View::Hash(hash) => hash.len() * HASH_ENTRY,
        _ => object.ivars().len() * WORD,
    };
    let fits_in_cell = contents <= cell - size_of::<heap::Header>();
    if fits_in_cell { cell } else { cell + contents }
}

/// `ObjectSpace.#reachable_objects_from(object) -> Array or nil`
///
/// Returns an object's class, and the objects in its instance variables, elements, members or constants. A value that
/// takes no memory gives nil.
///
/// ```ruby
/// ObjectSpace.reachable_objects_from(["a", 1])  # => [Array, "a"]
/// ```
pub fn reachable_objects_from(object: &Value) -> Option<Array> {
    let mut parts = vec![object.class().into()];
    add_parts(object, &mut parts);
    let mut seen = std::collections::HashSet::new();
    object.is_heap().then(|| parts.into_iter().filter(|part| part.is_heap() && seen.insert(part.bits())).collect())
}
