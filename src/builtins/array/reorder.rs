//! Putting an array's elements in another order.

use crate::runtime::prelude::*;

/// `Array#rotate(count = 1) -> Array`
///
/// Returns a new array that starts at index `count` and wraps around.
///
/// ```ruby
/// [1, 2, 3].rotate      # => [2, 3, 1]
/// [1, 2, 3].rotate(-1)  # => [3, 1, 2]
/// ```
pub fn rotate(this: &Array, count: Option<i64>) -> Array {
    let mut items = this.to_vec();
    if let Some(start) = count.unwrap_or(1).checked_rem_euclid(items.len() as i64) {
        items.rotate_left(start as usize);
    }
    items.into()
}
