//! ENV: the environment variables, as something like a hash of strings.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStringExt;

use super::encoding::default_internal;
use super::encoding::options::Options;
use super::encoding::transcode::transcode;
use super::errno::OrRaise;

use crate::runtime::prelude::*;
use crate::runtime::warning::warn;
use crate::system::env;

fn os_text(value: &Value, role: &str) -> Result<OsString> {
    let text = value.to_str()?;
    if !text.encoding().is_ascii_compatible() {
        raise!(
            ArgumentError,
            "bad environment variable {role}: ASCII incompatible encoding: {}",
            text.encoding().name()
        );
    }
    if text.bytes().contains(&0) {
        raise!(ArgumentError, "bad environment variable {role}: contains null byte");
    }
    Ok(OsString::from_vec(text.to_vec()))
}

fn frozen_text(text: &OsStr) -> Result<Str> {
    let text = Str::new(text.as_encoded_bytes(), Encoding::UTF_8);
    let converted =
        default_internal().map_or(Ok(text.clone()), |internal| transcode(&text, internal, &Options::default()));
    converted.or_else(|unwind| unwind.rescue(Builtin::EncodingError).map(|_| text)).inspect(|text| text.set_frozen())
}

/// `ENV.[](name) -> String or nil`
///
/// Returns the value of a variable.
///
/// ```ruby
/// ENV["NO_SUCH_VARIABLE"]  # => nil
/// ```
pub fn get(name: &Value) -> Result<Option<Str>> {
    env::get(&os_text(name, "name")?).as_deref().map(frozen_text).transpose()
}

/// `ENV.[]=(name, value)`
/// `ENV.store(name, value) -> String`
///
/// Sets a variable for this script and the commands that it runs. Nil removes it.
///
/// ```ruby
/// ENV["MODE"] = "test"
/// ENV["MODE"]  # => "test"
/// ```
pub fn set(name: &Value, value: &Value) -> Result {
    let (name, text) =
        (os_text(name, "name")?, value.clone().non_nil().map(|value| os_text(&value, "value")).transpose()?);
    env::set(&name, text.as_deref())
        .or_raise_at("", &format_args!("setenv({})", name.display()))
        .map(|()| value.clone())
}

/// `ENV.fetch(name, default = nil) { |name| ... } -> Object`
///
/// Returns the value of a variable, or else the block's result or the default, or raises KeyError.
///
/// ```ruby
/// ENV.fetch("NO_SUCH_VARIABLE", "8080")  # => "8080"
/// ```
pub fn fetch(this: &Value, name: &Value, default: Option<Value>, block: Option<&Block>) -> Result {
    if block.is_some() && default.is_some() {
        warn("block supersedes default value argument")?;
    }
    match (get(name)?.map(Value::from), block, default) {
        (Some(value), ..) | (None, None, Some(value)) => Ok(value),
        (None, Some(block), _) => block.call1(name),
        (None, None, None) => Err(Builtin::KeyError.error_with(
            format!("key not found: \"{}\"", name.to_str()?),
            [(sym!("key"), name.clone()), (sym!("receiver"), this.clone())],
        )),
    }
}

/// `ENV.delete(name) { |name| ... } -> Object`
///
/// Removes a variable, and returns its value, or the block's result if it had none.
///
/// ```ruby
/// ENV["MODE"] = "test"
/// ENV.delete("MODE")  # => "test"
/// ```
pub fn delete(name: &Value, block: Option<&Block>) -> Result {
    let key = name.to_str()?;
    match (get(&key)?, block) {
        (None, Some(block)) => block.call1(name),
        (value, _) => set(&key, &NIL).map(|_| value.into()),
    }
}

/// `ENV.key?(name) -> true or false`
/// `ENV.has_key?(name) -> true or false`
/// `ENV.include?(name) -> true or false`
/// `ENV.member?(name) -> true or false`
///
/// Returns whether a variable is set.
///
/// ```ruby
/// ENV.key?("NO_SUCH_VARIABLE")  # => false
/// ```
pub fn has_key(name: &Value) -> Result<bool> {
    Ok(get(name)?.is_some())
}

/// `ENV.to_hash -> Hash`
///
/// Returns a copy of the variables.
///
/// ```ruby
/// ENV.replace("A" => "1").to_hash  # => {"A" => "1"}
/// ```
pub fn to_hash() -> Result<Hash> {
    let hash = Hash::new();
    env::all()
        .or_raise()?
        .iter()
        .try_for_each(|(name, value)| hash.insert(frozen_text(name)?, frozen_text(value)?))
        .map(|()| hash)
}

/// `ENV.to_h { |name, value| ... } -> Hash`
/// `ENV.to_a -> Array`
/// `ENV.keys -> Array`
/// `ENV.values -> Array`
/// `ENV.size -> Integer`
/// `ENV.length -> Integer`
/// `ENV.empty? -> true or false`
/// `ENV.invert -> Hash`
/// `ENV.inspect -> String`
///
/// These answer as a hash of the variables would.
///
/// ```ruby
/// ENV.replace("A" => "1").keys  # => ["A"]
/// ```
pub fn ask_copy(args: &Args) -> Result {
    let name = crate::runtime::callers::current_method().map_or(sym!("to_h"), |method| method.original_name);
    to_hash()?.send_with(name, args)
}

/// `ENV.values_at(*names) -> Array`
///
/// Returns the value of each variable.
///
/// ```ruby
/// ENV.replace("A" => "1").values_at("A", "B")  # => ["1", nil]
/// ```
pub fn values_at(names: &[Value]) -> Result<Array> {
    names.iter().map(get).collect()
}

/// `ENV.slice(*names) -> Hash`
///
/// Returns a hash of those variables that are set.
///
/// ```ruby
/// ENV.replace("A" => "1").slice("A", "B")  # => {"A" => "1"}
/// ```
pub fn slice(names: &[Value]) -> Result<Hash> {
    let hash = Hash::new();
    names.iter().try_for_each(|name| get(name)?.map_or(Ok(()), |value| hash.insert(name, value))).map(|()| hash)
}

/// `ENV.except(*names) -> Hash`
///
/// Returns a hash of the other variables.
///
/// ```ruby
/// ENV.replace("A" => "1", "B" => "2").except("A")  # => {"B" => "2"}
/// ```
pub fn except(names: &[Value]) -> Result<Hash> {
    let hash = to_hash()?;
    names.iter().try_for_each(|name| hash.remove(&name.to_str()?.into()).map(drop)).map(|()| hash)
}

/// `ENV.assoc(name) -> Array or nil`
///
/// Returns the name and value of a variable.
///
/// ```ruby
/// ENV.replace("A" => "1").assoc("A")  # => ["A", "1"]
/// ```
pub fn assoc(name: Str) -> Result<Option<Array>> {
    Ok(get(&name)?.map(|value| Array::pair(name, value)))
}

/// `ENV.key(value) -> String or nil`
///
/// Returns the name of the first variable with this value.
///
/// ```ruby
/// ENV.replace("A" => "1").key("1")  # => "A"
/// ```
pub fn key(value: Str) -> Result {
    to_hash()?.send(sym!("key"), &[value.into()])
}

/// `ENV.rassoc(value) -> Array or nil`
///
/// Returns the name and value of the first variable with this value.
///
/// ```ruby
/// ENV.replace("A" => "1").rassoc("1")  # => ["A", "1"]
/// ```
pub fn rassoc(value: &Value) -> Result<Option<Array>> {
    value.try_str()?.map_or(Ok(None), |value| Ok(key(value.clone())?.non_nil().map(|name| Array::pair(name, value))))
}

/// `ENV.value?(value) -> true, false or nil`
/// `ENV.has_value?(value) -> true, false or nil`
///
/// Returns whether any variable has this value.
///
/// ```ruby
/// ENV.replace("A" => "1").value?("2")  # => false
/// ```
pub fn has_value(value: &Value) -> Result<Option<bool>> {
    value.try_str()?.map(|value| Ok(!key(value)?.is_nil())).transpose()
}

/// `ENV.each { |name, value| ... } -> ENV`
/// `ENV.each_pair { |name, value| ... } -> ENV`
///
/// Calls the block with each name and value.
///
/// ```ruby
/// ENV.replace("A" => "1").each.to_a  # => [["A", "1"]]
/// ```
pub fn each<'a>(this: &'a Value, block: &Each) -> Result<&'a Value> {
    to_hash()?.iter().try_for_each(|(name, value)| block.call_pair(name, value).map(drop)).map(|()| this)
}

/// `ENV.each_key { |name| ... } -> ENV`
///
/// Calls the block with each name.
///
/// ```ruby
/// ENV.replace("A" => "1").each_key.to_a  # => ["A"]
/// ```
pub fn each_key<'a>(this: &'a Value, block: &Each) -> Result<&'a Value> {
    to_hash()?.iter().try_for_each(|(name, _)| block.call1(name).map(drop)).map(|()| this)
}

/// `ENV.each_value { |value| ... } -> ENV`
///
/// Calls the block with each value.
///
/// ```ruby
/// ENV.replace("A" => "1").each_value.to_a  # => ["1"]
/// ```
pub fn each_value<'a>(this: &'a Value, block: &Each) -> Result<&'a Value> {
    to_hash()?.iter().try_for_each(|(_, value)| block.call1(value).map(drop)).map(|()| this)
}

/// The variables for which the block's answer has this truth.
fn matching(block: &Block, truth: bool) -> Result<Hash> {
    let chosen = Hash::new();
    for (name, value) in to_hash()?.iter() {
        if block.call2(&name, &value)?.is_truthy() == truth {
            chosen.insert(name, value)?;
        }
    }
    Ok(chosen)
}

/// Removes the variables, and says whether there were any.
fn remove_all(variables: &Hash) -> Result<bool> {
    variables.iter().try_for_each(|(name, _)| set(&name, &NIL).map(drop)).map(|()| !variables.is_empty())
}

/// `ENV.select { |name, value| ... } -> Hash`
/// `ENV.filter { |name, value| ... } -> Hash`
///
/// Returns a hash of the variables that the block accepts.
///
/// ```ruby
/// ENV.replace("A" => "1", "B" => "2").select { |_, value| value == "2" }  # => {"B" => "2"}
/// ```
pub fn select(block: &Each) -> Result<Hash> {
    matching(block, true)
}

/// `ENV.reject { |name, value| ... } -> Hash`
///
/// Returns a hash of the variables that the block does not accept.
///
/// ```ruby
/// ENV.reject { true }  # => {}
/// ```
pub fn reject(block: &Each) -> Result<Hash> {
    matching(block, false)
}

/// `ENV.select! { |name, value| ... } -> ENV or nil`
/// `ENV.filter! { |name, value| ... } -> ENV or nil`
///
/// Keeps only the variables that the block accepts. Returns nil if that is all of them.
///
/// ```ruby
/// ENV.select! { true }  # => nil
/// ```
pub fn select_in_place<'a>(this: &'a Value, block: &Each) -> Result<Option<&'a Value>> {
    Ok(remove_all(&matching(block, false)?)?.then_some(this))
}

/// `ENV.reject! { |name, value| ... } -> ENV or nil`
///
/// Removes the variables that the block accepts. Returns nil if there are none.
///
/// ```ruby
/// ENV.reject! { false }  # => nil
/// ```
pub fn reject_in_place<'a>(this: &'a Value, block: &Each) -> Result<Option<&'a Value>> {
    Ok(remove_all(&matching(block, true)?)?.then_some(this))
}

/// `ENV.keep_if { |name, value| ... } -> ENV`
///
/// Keeps only the variables that the block accepts.
///
/// ```ruby
/// ENV.keep_if { false }.size  # => 0
/// ```
pub fn keep_if<'a>(this: &'a Value, block: &Each) -> Result<&'a Value> {
    select_in_place(this, block).map(|_| this)
}

/// `ENV.delete_if { |name, value| ... } -> ENV`
///
/// Removes the variables that the block accepts.
///
/// ```ruby
/// ENV.delete_if { true }.size  # => 0
/// ```
pub fn delete_if<'a>(this: &'a Value, block: &Each) -> Result<&'a Value> {
    reject_in_place(this, block).map(|_| this)
}

/// `ENV.clear -> ENV`
///
/// Removes every variable.
///
/// ```ruby
/// ENV.clear.empty?  # => true
/// ```
pub fn clear(this: &Value) -> Result<&Value> {
    remove_all(&to_hash()?).map(|_| this)
}

/// `ENV.shift -> Array or nil`
///
/// Removes the first variable, and returns its name and value.
///
/// ```ruby
/// ENV.replace("A" => "1").shift  # => ["A", "1"]
/// ```
pub fn shift() -> Result<Option<Array>> {
    to_hash()?.shift().map(|(name, value)| set(&name, &NIL).map(|_| Array::pair(name, value))).transpose()
}

/// `ENV.update(*hashes) { |name, old, new| ... } -> ENV`
/// `ENV.merge!(*hashes) { |name, old, new| ... } -> ENV`
///
/// Sets the variables in each hash. The block chooses the value of one that is already set.
///
/// ```ruby
/// ENV.update("A" => "1")["A"]  # => "1"
/// ```
pub fn update<'a>(this: &'a Value, hashes: &[Value], block: Option<&Block>) -> Result<&'a Value> {
    for hash in hashes {
        for (name, value) in hash.to_hash()?.iter() {
            match block.map(|block| get(&name).map(|old| old.map(|old| (block, old)))).transpose()?.flatten() {
                Some((block, old)) => set(&name, &block.call(&[name.clone(), old.into(), value])?)?,
                None => set(&name, &value)?,
            };
        }
    }
    Ok(this)
}

/// `ENV.replace(hash) -> ENV`
///
/// Makes the hash's variables the only ones.
///
/// ```ruby
/// ENV.replace("A" => "1").size  # => 1
/// ```
pub fn replace(this: &Value, hash: Hash) -> Result<&Value> {
    let others = to_hash()?;
    hash.iter()
        .try_for_each(|(name, value)| os_text(&name, "name").and_then(|_| os_text(&value, "value")).map(drop))?;
    hash.iter().try_for_each(|(name, value)| {
        set(&name, &value).and_then(|_| others.remove(&name.to_str()?.into())).map(drop)
    })?;
    remove_all(&others).map(|_| this)
}

/// `ENV.to_s -> String`
///
/// Returns "ENV".
///
/// ```ruby
/// ENV.to_s  # => "ENV"
/// ```
pub fn to_s() -> Str {
    Str::ascii("ENV")
}

/// `ENV.rehash -> nil`
///
/// Does nothing. It is here so that ENV has the methods of a hash.
///
/// ```ruby
/// ENV.rehash  # => nil
/// ```
pub fn rehash() {}

/// `ENV.freeze`
///
/// Raises TypeError, since the environment can always change.
///
/// ```ruby
/// ENV.freeze  # raises TypeError
/// ```
pub fn freeze() -> Result<()> {
    raise!(TypeError, "ENV cannot be frozen")
}

/// `ENV.clone(freeze: nil)`
///
/// Raises TypeError. `to_h` gives a copy.
///
/// ```ruby
/// ENV.clone  # raises TypeError
/// ```
pub fn refuse_clone(keywords: Keywords) -> Result<()> {
    super::kernel::copying::freeze_option(keywords)?;
    raise!(TypeError, "Cannot clone ENV, use ENV.to_h to get a copy of ENV as a hash")
}

/// `ENV.dup`
///
/// Raises TypeError. `to_h` gives a copy.
///
/// ```ruby
/// ENV.dup  # raises TypeError
/// ```
pub fn refuse_dup() -> Result<()> {
    raise!(TypeError, "Cannot dup ENV, use ENV.to_h to get a copy of ENV as a hash")
}

/// `class ENV`
///
/// The environment variables, as something like a hash of strings.
pub fn define(module: &Module) {
    module.include(Builtin::Enumerable);
}

/// `ENV -> Object`
///
/// The environment variables.
pub fn object() -> Option<Value> {
    Builtin::ENV.module().attached()
}
