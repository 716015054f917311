//! Walking a hash with a block, and filtering its entries.

use crate::runtime::prelude::*;

/// `Hash#each { |key, value| ... } -> self`
/// `Hash#each_pair { |key, value| ... } -> self`
///
/// Calls the block with each key and value in order. The block may change values and delete keys, but not add keys.
///
/// ```ruby
/// lines = []
/// {tea: 2, cake: 3}.each { |name, price| lines << "#{name} costs #{price}" }
/// lines  # => ["tea costs 2", "cake costs 3"]
/// ```
pub fn each<'a>(this: &'a Hash, block: &Each) -> Result<&'a Hash> {
    let wants_two = !block.is_lambda() && block.arity() > 1;
    for (key, value) in this.iter() {
        if wants_two { block.call2(key, value) } else { block.call_pair(key, value) }?;
    }
    Ok(this)
}

/// `Hash#each_key { |key| ... } -> self`
///
/// Calls the block with each key.
///
/// ```ruby
/// {a: 1, b: 2}.each_key { |key| puts key }
/// {a: 1, b: 2}.each_key.to_a  # => [:a, :b]
/// ```
pub fn each_key<'a>(this: &'a Hash, block: &Each) -> Result<&'a Hash> {
    this.iter().try_for_each(|(key, _)| block.call1(key).map(drop)).map(|()| this)
}

/// `Hash#each_value { |value| ... } -> self`
///
/// Calls the block with each value.
///
/// ```ruby
/// {a: 1, b: 2}.each_value { |value| puts value }
/// {a: 1, b: 2}.each_value.to_a  # => [1, 2]
/// ```
pub fn each_value<'a>(this: &'a Hash, block: &Each) -> Result<&'a Hash> {
    this.iter().try_for_each(|(_, value)| block.call1(value).map(drop)).map(|()| this)
}

/// Keeps the entries that pass the `test`, and gives the hash if any went.
pub fn retain<'a>(hash: &'a Hash, test: &dyn Fn(Value, Value) -> Result<bool>) -> Result<Option<&'a Hash>> {
    hash.check_frozen()?;
    let (before, mut entries) = (hash.len(), hash.iter());
    while let Some((key, value)) = entries.next() {
        if !test(key, value)? {
            hash.check_frozen()?;
            hash.remove_at(entries.position());
        }
    }
    Ok((hash.len() != before).then_some(hash))
}

/// A plain copy with only the entries that pass the `test`.
fn filtered(hash: &Hash, test: &dyn Fn(Value, Value) -> Result<bool>) -> Result<Hash> {
    let (copy, mut entries) = (Hash::new(), hash.iter());
    copy.set_by_identity(hash.is_by_identity());
    while let Some((key, value)) = entries.next() {
        let code = entries.code();
        if test(key.clone(), value.clone())? {
            copy.add_absent(code, key, value);
        }
    }
    Ok(copy)
}

fn answers(block: &Block, wanted: bool) -> impl Fn(Value, Value) -> Result<bool> {
    move |key, value| Ok(block.call2(key, value)?.is_truthy() == wanted)
}

/// `Hash#select { |key, value| ... } -> Hash`
/// `Hash#filter { |key, value| ... } -> Hash`
///
/// Returns a hash of the entries for which the block is true.
///
/// ```ruby
/// {a: 1, b: 2}.select { |_, n| n.even? }  # => {b: 2}
/// ```
pub fn select(this: &Hash, block: &Each) -> Result<Hash> {
    filtered(this, &answers(block, true))
}

/// `Hash#reject { |key, value| ... } -> Hash`
///
/// Returns a hash of the entries for which the block is false.
///
/// ```ruby
/// {a: 1, b: 2}.reject { |_, n| n.even? }  # => {a: 1}
/// ```
pub fn reject(this: &Hash, block: &Each) -> Result<Hash> {
    filtered(this, &answers(block, false))
}

/// `Hash#select! { |key, value| ... } -> self or nil`
/// `Hash#filter! { |key, value| ... } -> self or nil`
///
/// Keeps only the entries for which the block is true. It returns nil if that removed nothing.
///
/// ```ruby
/// {a: 1, b: 2}.select! { |_, n| n.even? }  # => {b: 2}
/// ```
pub fn select_in_place<'a>(this: &'a Hash, block: &Each) -> Result<Option<&'a Hash>> {
    retain(this, &answers(block, true))
}

/// `Hash#reject! { |key, value| ... } -> self or nil`
///
/// Removes the entries for which the block is true. It returns nil if there were none.
///
/// ```ruby
/// {a: 1}.reject! { |_, n| n.even? }  # => nil
/// ```
pub fn reject_in_place<'a>(this: &'a Hash, block: &Each) -> Result<Option<&'a Hash>> {
    retain(this, &answers(block, false))
}

/// `Hash#keep_if { |key, value| ... } -> self`
///
/// Like `select!`, but always returns the hash.
///
/// ```ruby
/// {a: 1}.keep_if { |_, n| n.odd? }  # => {a: 1}
/// ```
pub fn keep_if<'a>(this: &'a Hash, block: &Each) -> Result<&'a Hash> {
    select_in_place(this, block).map(|_| this)
}

/// `Hash#delete_if { |key, value| ... } -> self`
///
/// Like `reject!`, but always returns the hash.
///
/// ```ruby
/// {a: 1}.delete_if { |_, n| n.even? }  # => {a: 1}
/// ```
pub fn delete_if<'a>(this: &'a Hash, block: &Each) -> Result<&'a Hash> {
    reject_in_place(this, block).map(|_| this)
}

/// `Hash#compact -> Hash`
///
/// Returns a hash without the entries whose value is nil.
///
/// ```ruby
/// {a: 1, b: nil}.compact  # => {a: 1}
/// ```
pub fn compact(this: &Hash) -> Result<Hash> {
    let has_nil = this.iter().any(|(_, value)| value.is_nil());
    let copy = if has_nil { filtered(this, &|_, value| Ok(!value.is_nil()))? } else { this.copy() };
    copy.set_fallback(this.fallback());
    Ok(copy)
}

/// `Hash#compact! -> self or nil`
///
/// Removes the entries whose value is nil. It returns nil if there were none.
///
/// ```ruby
/// {a: 1, b: nil}.compact!  # => {a: 1}
/// ```
pub fn compact_in_place(this: &Hash) -> Result<Option<&Hash>> {
    retain(this, &|_, value| Ok(!value.is_nil()))
}
