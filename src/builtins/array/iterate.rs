//! Walking an array with a block.

use crate::runtime::prelude::*;

/// `Array#each { |element| ... } -> self`
/// `Array#each -> Enumerator`
///
/// Calls the block with each element in order. Elements that the block appends are visited too.
///
/// ```ruby
/// total = 0
/// [1, 2, 3].each { |n| total += n }
/// total  # => 6
/// ```
pub fn each<'a>(this: &'a Array, block: &Each) -> Result<&'a Array> {
    for element in this.iter() {
        block.call1(element)?;
    }
    Ok(this)
}
