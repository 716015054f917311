//! String: creating, comparing and measuring. The other files here each hold one family of methods.

pub mod append;
pub mod bytes;
pub mod case;
pub mod characters;
pub mod encode;
pub mod index;
pub mod inspect;
pub mod iterate;
pub mod numbers;
pub mod pattern;
pub mod search;
pub mod split;
pub mod substitute;
pub mod successor;
pub mod translate;
pub mod trim;

use std::cmp::Ordering;

use crate::runtime::hashing::string_code;
use crate::runtime::overrides::is_nil_plain;
use crate::runtime::prelude::*;
use crate::runtime::recursion;

/// `class String`
///
/// A sequence of bytes that its encoding divides into characters. Indexes count characters from 0, and negative ones
/// count back from the end.
pub fn define(class: &Module) {
    class.include(Builtin::Comparable);
    class.set_allocator(|class| Ok(Str::of_class(class.as_value()).into()));
}

/// Makes `this` the `result` of a method, for that method's `!` form. It gives nil if nothing changes.
fn adopt<'a>(this: &'a Str, result: &Str) -> Result<Option<&'a Str>> {
    this.check_frozen()?;
    let is_changed = *this.bytes() != *result.bytes();
    Ok(is_changed.then(|| {
        this.replace(result);
        this
    }))
}

/// `private String#initialize(text = "", encoding: nil, capacity: nil)`
///
/// Makes a copy of `text`, or else an empty BINARY string.
///
/// ```ruby
/// String.new("abc")  # => "abc"
/// ```
pub fn initialize<'a>(this: &'a Str, text: Option<&Value>, keywords: Keywords) -> Result<&'a Str> {
    let [encoding, capacity] = keywords.only(["encoding", "capacity"])?;
    if let Some(capacity) = capacity.and_then(Value::non_nil) {
        capacity.to_i64().and_then(|_| this.check_frozen())?;
    }
    if let Some(text) = text {
        replace(this, text)?;
    }
    if let Some(encoding) = encoding.and_then(Value::non_nil) {
        encode::force_encoding(this, &encoding)?;
    }
    Ok(this)
}

/// `String#replace(other) -> self`
/// `private String#initialize_copy(other) -> self`
///
/// Takes on the contents and encoding of `other`.
///
/// ```ruby
/// "old".dup.replace("new")  # => "new"
/// ```
pub fn replace<'a>(this: &'a Str, other: &Value) -> Result<&'a Str> {
    this.check_frozen()?;
    this.replace(&other.to_str()?);
    Ok(this)
}

/// `String.try_convert(object) -> String or nil`
///
/// Returns the object as a string if it has `to_str`, and otherwise nil.
///
/// ```ruby
/// String.try_convert(1)  # => nil
/// ```
pub fn try_convert(object: &Value) -> Result<Option<Str>> {
    object.try_str()
}

/// `String#length -> Integer`
/// `String#size -> Integer`
///
/// Returns the number of characters.
///
/// ```ruby
/// "café".length  # => 4
/// ```
pub fn length(this: &Str) -> Pure<usize> {
    this.char_count()
}

/// `String#empty? -> true or false`
///
/// Returns whether there are no characters.
///
/// ```ruby
/// " ".empty?  # => false
/// ```
pub fn is_empty(this: &Str) -> Pure<bool> {
    this.is_empty()
}

/// `String#clear -> self`
///
/// Removes every character.
///
/// ```ruby
/// "abc".dup.clear  # => ""
/// ```
pub fn clear(this: &Str) -> Result<&Str> {
    replace(this, &this.emptied())
}

/// `String#==(other) -> true or false`
/// `String#===(other) -> true or false`
///
/// Returns whether the two have the same characters.
///
/// ```ruby
/// "abc" == "ABC"  # => false
/// ```
pub fn is_equal(this: &Str, other: &Value) -> Result<bool> {
    match other.cast::<Str>() {
        Some(other) => Ok(this.same_text(other)),
        None => Ok(other.responds_to(sym!("to_str"))? && equal(other, this)?),
    }
}

pub fn peek_is_equal(this: &Str, other: &Value) -> Option<bool> {
    match other.cast() {
        Some(other) => Some(this.same_text(other)),
        None => (other.is_nil() && is_nil_plain()).then_some(false),
    }
}

/// `String#eql?(other) -> true or false`
///
/// Returns whether `other` is a string with the same characters, as a Hash asks of its keys.
///
/// ```ruby
/// "a".eql?(:a)  # => false
/// ```
pub fn is_eql(this: &Str, other: &Value) -> bool {
    other.cast().is_some_and(|other| this.same_text(other))
}

/// `String#hash -> Integer`
///
/// Returns a number that is the same for equal strings.
///
/// ```ruby
/// "a".hash == "a".hash  # => true
/// ```
pub fn hash(this: &Str) -> i64 {
    string_code(this) as i64
}

/// Orders strings by their bytes, and equal bytes that mean different things by their encodings.
pub fn order(left: &Str, right: &Str) -> Ordering {
    let by_encoding = || match left.encoding().0.cmp(&right.encoding().0) {
        order if order.is_ne() && left.same_text(right) => Ordering::Equal,
        order => order,
    };
    left.bytes().cmp(&right.bytes()).then_with(by_encoding)
}

/// `String#<=>(other) -> -1, 0, 1 or nil`
///
/// Compares the strings byte by byte, so capitals come before small letters.
///
/// ```ruby
/// "Z" <=> "a"  # => -1
/// "a" <=> 1    # => nil
/// ```
pub fn compare_with(this: &Str, other: &Value) -> Result<Option<Ordering>> {
    if let Some(other) = other.try_str()? {
        return Ok(Some(order(this, &other)));
    }
    let reversed = recursion::guard(sym!("<=>"), this, Some(other), || other.try_send(sym!("<=>"), &[this.into()]))?;
    let answer = reversed.flatten().and_then(Value::non_nil);
    answer.map(|answer| Ok(crate::runtime::comparison::ordering_of(&answer, this, other)?.reverse())).transpose()
}

/// `String#to_s -> String`
/// `String#to_str -> String`
///
/// Returns the string itself, or a plain String for an instance of a subclass.
///
/// ```ruby
/// "a".to_s  # => "a"
/// ```
pub fn to_s(this: &Str) -> Pure<Str> {
    if this.is_exactly(Builtin::String) || this.class().is(Builtin::String) { this.clone() } else { this.copy() }
}

/// `String#to_sym -> Symbol`
/// `String#intern -> Symbol`
///
/// Returns the symbol with this name.
///
/// ```ruby
/// "name".to_sym  # => :name
/// ```
pub fn to_sym(this: &Str) -> Result {
    if this.is_broken() {
        raise!(EncodingError, "invalid symbol in encoding {} :{}", this.encoding().name(), inspect::inspect(this));
    }
    Ok(Symbol::named(this))
}

/// `String#+@ -> String`
///
/// Returns the string if it can be changed, and otherwise a copy that can.
///
/// ```ruby
/// (+"a".freeze).frozen?  # => false
/// ```
pub fn unfrozen(this: &Str) -> Str {
    if this.is_freely_changed() {
        return this.clone();
    }
    let copy = Str::of_class(this.class().as_value());
    copy.replace(this);
    copy
}

/// `String#-@ -> String`
/// `String#dedup -> String`
///
/// Returns a frozen string with these contents, which equal strings share.
///
/// ```ruby
/// (-"a".dup).equal?(-"a".dup)  # => true
/// ```
pub fn deduplicate(this: &Str) -> Str {
    let is_bare = this.is_exactly(Builtin::String) && this.ivars().is_empty();
    if is_bare || !this.is_frozen() && this.class().is(Builtin::String) {
        return crate::runtime::text::frozen_text(if this.is_frozen() { this.clone() } else { this.copy() });
    } else if this.is_frozen() {
        return this.clone();
    }
    let copy = Str::of_class(this.class().as_value());
    copy.replace(this);
    copy.set_frozen();
    copy
}

/// `String#reverse -> String`
///
/// Returns the characters in the opposite order.
///
/// ```ruby
/// "café".reverse  # => "éfac"
/// ```
pub fn reverse(this: &Str) -> Str {
    let mut reversed = this.to_vec();
    if !this.is_single_byte() {
        this.encoding().chars(&this.bytes()).for_each(|char| reversed[char.start..char.end()].reverse());
    }
    reversed.reverse();
    Str::from_vec(reversed, this.encoding())
}

/// `String#reverse! -> self`
///
/// Puts the characters in the opposite order.
///
/// ```ruby
/// "abc".dup.reverse!  # => "cba"
/// ```
pub fn reverse_in_place(this: &Str) -> Result<&Str> {
    replace(this, &reverse(this))
}

/// `String#ord -> Integer`
///
/// Returns the code of the first character.
///
/// ```ruby
/// "A".ord  # => 65
/// ```
pub fn ord(this: &Str) -> Result<u32> {
    let bytes = this.bytes();
    let Some(first) = this.encoding().chars(&bytes).next() else { raise!(ArgumentError, "empty string") };
    first.code.ok_or_else(|| this.invalid_bytes_error())
}

/// `String#chr -> String`
///
/// Returns the first character, or an empty string.
///
/// ```ruby
/// "abc".chr  # => "a"
/// ```
pub fn chr(this: &Str) -> Str {
    this.byte_slice(0..this.next_boundary(0).min(this.len()))
}
