//! Hash: making one, and its default.

pub mod access;
pub mod compare;
pub mod iterate;
pub mod transform;

use super::array::text::Joined;
use crate::builtins::symbol::notation::is_bare_key;
use crate::object::HashDefault;
use crate::runtime::prelude::*;
use crate::runtime::recursion::guard;

/// `class Hash`
///
/// A table from keys to values, which keeps its entries in the order that they were added. Keys are matched by `hash`
/// and `eql?`.
pub fn define(class: &Module) {
    class.include(Builtin::Enumerable);
    class.set_allocator(|class| Ok(Hash::of_class(class.as_value()).into()));
}

fn checked_default_proc(proc: Proc) -> Result<HashDefault> {
    match proc.block().arity() {
        arity if proc.is_lambda() && arity != 2 && !(-3..0).contains(&arity) => {
            raise!(TypeError, "default_proc takes two arguments (2 for {})", if arity < 0 { -arity - 1 } else { arity })
        }
        _ => Ok(HashDefault::Proc(proc.into())),
    }
}

/// `private Hash#initialize(default = nil, capacity: 0)`
/// `private Hash#initialize(capacity: 0) { |hash, key| ... }`
///
/// `Hash.new` makes an empty hash that answers `default` for a missing key, without storing it. A block is called for
/// each missing key instead, and can store a fresh value.
///
/// ```ruby
/// Hash.new(0)[:missing]                                                   # => 0
/// Hash.new { |hash, key| hash[key] = [] }.tap { |lists| lists[:a] << 1 }  # => {a: [1]}
/// ```
pub fn initialize<'a>(
    this: &'a Hash,
    default: Option<Value>,
    keywords: Keywords,
    block: Option<&Block>,
) -> Result<&'a Hash> {
    this.check_frozen()?;
    keywords.only(["capacity"])?;
    this.set_fallback(match block {
        Some(_) if default.is_some() => return Err(crate::runtime::error::arity_error(1, 0, Some(0))),
        Some(block) => checked_default_proc(block.to_proc())?,
        None => HashDefault::Value(default.into()),
    });
    Ok(this)
}

/// `Hash.[](key, value, ...) -> Hash`
/// `Hash.[](pairs) -> Hash`
/// `Hash.[](hash) -> Hash`
///
/// Makes a hash from alternating keys and values, from an array of pairs, or from another hash.
///
/// ```ruby
/// Hash[:a, 1, :b, 2]  # => {a: 1, b: 2}
/// Hash[[[:a, 1]]]     # => {a: 1}
/// ```
pub fn of(this: &Module, arguments: &[Value]) -> Result<Hash> {
    let hash = Hash::of_class(this.as_value());
    if let [only] = arguments
        && let Some(other) = only.try_hash()?
    {
        other.iter().try_for_each(|(key, value)| hash.insert(key, value))?;
    } else if let [only] = arguments
        && let Some(pairs) = only.try_array()?
    {
        for (index, element) in pairs.iter().enumerate() {
            match element.try_array()? {
                Some(pair) if matches!(pair.len(), 1 | 2) => hash.insert(pair.get(0), pair.get(1))?,
                Some(pair) => raise!(ArgumentError, "invalid number of elements ({} for 1..2)", pair.len()),
                None => raise!(
                    ArgumentError,
                    "wrong element type {} at {index} (expected array)",
                    element.type_description()
                ),
            }
        }
    } else if arguments.len() % 2 == 1 {
        raise!(ArgumentError, "odd number of arguments for Hash");
    } else {
        arguments.chunks(2).try_for_each(|pair| hash.insert(&pair[0], &pair[1]))?;
    }
    Ok(hash)
}

/// `Hash.try_convert(object) -> Hash or nil`
///
/// Converts with `to_hash`, or returns nil if the object has no such method.
///
/// ```ruby
/// Hash.try_convert([])  # => nil
/// ```
pub fn try_convert(object: &Value) -> Result<Option<Hash>> {
    object.try_hash()
}

/// `Hash.ruby2_keywords_hash?(hash) -> true or false`
///
/// Returns whether the hash is marked to be passed on as keywords by a splat.
///
/// ```ruby
/// Hash.ruby2_keywords_hash?({a: 1})  # => false
/// ```
pub fn is_keywords_hash(hash: &Hash) -> bool {
    hash.is_keywords()
}

/// `Hash.ruby2_keywords_hash(hash) -> Hash`
///
/// Returns a copy that is marked to be passed on as keywords by a splat.
///
/// ```ruby
/// Hash.ruby2_keywords_hash?(Hash.ruby2_keywords_hash({a: 1}))  # => true
/// ```
pub fn keywords_hash(hash: &Hash) -> Hash {
    let copy = duplicate(hash);
    hash.ivars().into_iter().for_each(|(name, value)| copy.set_ivar(name, value));
    copy.mark_keywords();
    copy
}

/// A hash of the same class, with the same entries and default.
pub fn duplicate(hash: &Hash) -> Hash {
    let copy = Hash::of_class(hash.class().as_value());
    copy.replace_entries(hash);
    copy.set_fallback(hash.fallback());
    copy
}

/// `Hash#replace(other) -> self`
/// `private Hash#initialize_copy(other) -> self`
///
/// Takes on the entries and the default of `other`.
///
/// ```ruby
/// {a: 1}.replace({b: 2})  # => {b: 2}
/// ```
pub fn replace(this: &Hash, other: Value) -> Result<&Hash> {
    this.check_frozen()?;
    let other = other.to_hash()?;
    if this.is_being_iterated() && !this.is(&other) {
        raise!(RuntimeError, "can't replace hash during iteration");
    }
    this.replace_entries(&other);
    this.set_fallback(other.fallback());
    Ok(this)
}

/// `Hash#default(key = nil) -> Object`
///
/// Returns what the hash answers for a missing key. A default proc is only called if a key is given.
///
/// ```ruby
/// Hash.new(0).default  # => 0
/// ```
pub fn default(this: &Hash, key: Option<&Value>) -> Result {
    match (key, this.fallback()) {
        (Some(key), _) => this.default_for(key),
        (None, HashDefault::Value(value)) => Ok(value),
        (None, HashDefault::Proc(_)) => Ok(NIL),
    }
}

/// `Hash#default=(value) -> Object`
///
/// Sets what the hash answers for a missing key.
///
/// ```ruby
/// counts = {}
/// counts.default = 0
/// counts[:a]  # => 0
/// ```
pub fn set_default(this: &Hash, value: Value) -> Result {
    this.check_frozen()?;
    this.set_fallback(HashDefault::Value(value.clone()));
    Ok(value)
}

/// `Hash#default_proc -> Proc or nil`
///
/// Returns the block that is called for a missing key.
///
/// ```ruby
/// Hash.new { |_, key| key * 2 }.default_proc.call({}, 4)  # => 8
/// ```
pub fn default_proc(this: &Hash) -> Option<Value> {
    if let HashDefault::Proc(proc) = this.fallback() { Some(proc) } else { None }
}

/// `Hash#default_proc=(proc) -> Proc or nil`
///
/// Sets the block that is called for a missing key.
///
/// ```ruby
/// squares = {}
/// squares.default_proc = proc { |_, n| n * n }
/// squares[4]  # => 16
/// ```
pub fn set_default_proc(this: &Hash, proc: Value) -> Result {
    if proc.is_nil() {
        return set_default(this, proc);
    }
    this.check_frozen()?;
    let converted = proc.try_convert_to::<Proc>(sym!("to_proc"))?;
    let converted =
        converted.ok_or_else(|| error!(TypeError, "wrong default_proc type {} (expected Proc)", proc.class()))?;
    this.set_fallback(checked_default_proc(converted)?);
    Ok(proc)
}

/// Files every entry afresh, by identity or not.
pub fn reindex(hash: &Hash, by_identity: bool) -> Result<&Hash> {
    let fresh = Hash::with_capacity(hash.len());
    fresh.set_by_identity(by_identity);
    hash.iter().try_for_each(|(key, value)| fresh.insert(key, value))?;
    hash.take_entries(&fresh);
    Ok(hash)
}

/// `Hash#rehash -> self`
///
/// Rebuilds the table. This is needed after changing an object that is in use as a key.
///
/// ```ruby
/// key = [1]
/// table = {key => :found}
/// key << 2
/// table.rehash[key]  # => :found
/// ```
pub fn rehash(this: &Hash) -> Result<&Hash> {
    if this.is_being_iterated() {
        raise!(RuntimeError, "rehash during iteration");
    }
    this.check_frozen()?;
    reindex(this, this.is_by_identity())
}

/// `Hash#compare_by_identity -> self`
///
/// Makes the hash match a key only with the very same object.
///
/// ```ruby
/// {"a" => 1}.compare_by_identity["a".dup]  # => nil
/// ```
pub fn compare_by_identity(this: &Hash) -> Result<&Hash> {
    if this.is_by_identity() {
        return Ok(this);
    } else if this.is_being_iterated() {
        raise!(RuntimeError, "compare_by_identity during iteration");
    }
    this.check_frozen()?;
    reindex(this, true)
}

/// `Hash#compare_by_identity? -> true or false`
///
/// Returns whether keys are matched by identity.
///
/// ```ruby
/// {}.compare_by_identity?  # => false
/// ```
pub fn is_by_identity(this: &Hash) -> bool {
    this.is_by_identity()
}

/// `Hash#to_hash -> self`
///
/// Returns the hash itself.
///
/// ```ruby
/// {a: 1}.to_hash  # => {a: 1}
/// ```
pub fn to_hash(this: &Hash) -> &Hash {
    this
}

/// `Hash#deconstruct_keys(keys) -> self`
///
/// Returns the hash itself, for pattern matching.
///
/// ```ruby
/// {a: 1}.deconstruct_keys([:a])  # => {a: 1}
/// ```
pub fn deconstruct_keys<'a>(this: &'a Hash, _keys: &Value) -> &'a Hash {
    this
}

/// `Hash#to_proc -> Proc`
///
/// Returns a lambda that looks up its argument.
///
/// ```ruby
/// [:a, :b].map(&{a: 1, b: 2})  # => [1, 2]
/// ```
pub fn to_proc(this: &Hash) -> Proc {
    Proc::native(this, 1, true, |hash, args| match args.values {
        [key] => <&Hash>::from_value(hash)?.get_or_default(key),
        values => Err(crate::runtime::error::arity_error(values.len(), 1, Some(1))),
    })
}

/// A symbol as it is written before the colon of a key.
fn label(name: &Symbol) -> Result<Str> {
    if is_bare_key(name) { Ok(name.into()) } else { Str::from(name).inspect() }
}

/// `Hash#inspect -> String`
/// `Hash#to_s -> String`
///
/// Returns the hash as it would be written in code.
///
/// ```ruby
/// {a: 1, "b" => 2}.inspect  # => "{a: 1, \"b\" => 2}"
/// ```
pub fn inspect(this: &Hash) -> Result<Str> {
    let describe = || {
        let mut text = Joined::new("{");
        for (key, value) in this.iter() {
            text.next_item();
            match key.cast() {
                Some(name) => text.piece(&label(name)?).map(|()| text.literal(": ")),
                None => text.inspected(&key).map(|()| text.literal(" => ")),
            }?;
            text.inspected(&value)?;
        }
        Ok(text.close("}"))
    };
    Ok(guard(sym!("inspect"), this, None, describe)?.unwrap_or_else(|| Str::ascii("{...}")))
}
