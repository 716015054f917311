//! Symbol. Most of its methods are those of the string that is its name.

pub mod notation;

use std::cmp::Ordering;

use super::string::pattern::Pattern;
use super::string::{self, case, search};
use crate::runtime::prelude::*;

/// `class Symbol`
///
/// A name, such as `:size`. There is only one symbol for each name, so symbols are quick to compare and make good keys.
pub fn define(class: &Module) {
    class.include(Builtin::Comparable);
    class.forbid_instances();
}

/// `Symbol.all_symbols -> Array`
///
/// Returns every symbol that exists.
///
/// ```ruby
/// Symbol.all_symbols.include?(:puts)  # => true
/// ```
pub fn all_symbols() -> Array {
    Symbol::all().into()
}

/// `Symbol#to_s -> String`
/// `Symbol#id2name -> String`
///
/// Returns the name as a new string.
///
/// ```ruby
/// :name.to_s  # => "name"
/// ```
pub fn to_s(this: &Symbol) -> Str {
    let text = Str::from(this);
    text.set_chill(Some(crate::object::Chill::SymbolText));
    text
}

/// `Symbol#name -> String`
///
/// Returns the name as a frozen string.
///
/// ```ruby
/// :name.name.frozen?  # => true
/// ```
pub fn name(this: &Symbol) -> Result {
    let name = Str::from(this);
    name.set_frozen();
    Ok(string::deduplicate(&name).into())
}

/// `Symbol#to_sym -> self`
/// `Symbol#intern -> self`
///
/// Returns the symbol itself.
///
/// ```ruby
/// :a.to_sym  # => :a
/// ```
pub fn to_sym(this: &Symbol) -> Pure<Value> {
    this.into()
}

/// `Symbol#to_proc -> Proc`
///
/// Returns a lambda that calls the method of this name on its first argument, as `&:name` does.
///
/// ```ruby
/// :upcase.to_proc.call("a")  # => "A"
/// ```
pub fn to_proc(this: &Symbol) -> Proc {
    Block::with_symbol(this.intern(), Block::to_proc)
}

/// `Symbol#==(other) -> true or false`
/// `Symbol#===(other) -> true or false`
///
/// Returns whether `other` is the same symbol.
///
/// ```ruby
/// :a == "a"  # => false
/// ```
pub fn is_equal(this: &Symbol, other: &Value) -> Pure<bool> {
    other.is(this.as_value())
}

/// `Symbol#<=>(other) -> -1, 0, 1 or nil`
///
/// Compares the names of two symbols.
///
/// ```ruby
/// :a <=> :b  # => -1
/// ```
pub fn compare_with(this: &Symbol, other: &Value) -> Option<Ordering> {
    other.cast::<Symbol>().map(|other| this.bytes().cmp(other.bytes()))
}

/// `Symbol#casecmp(other) -> -1, 0, 1 or nil`
///
/// Compares the names, ignoring the case of ASCII letters.
///
/// ```ruby
/// :a.casecmp(:A)  # => 0
/// ```
pub fn casecmp(this: &Symbol, other: &Value) -> Result<Option<Ordering>> {
    case::casecmp(&this.into(), &other.cast::<Symbol>().map(Str::from).into())
}

/// `Symbol#casecmp?(other) -> true, false or nil`
///
/// Returns whether the names are equal, ignoring case.
///
/// ```ruby
/// :é.casecmp?(:É)  # => true
/// ```
pub fn is_casecmp(this: &Symbol, other: &Value) -> Result<Option<bool>> {
    case::is_casecmp(&this.into(), &other.cast::<Symbol>().map(Str::from).into())
}

/// `Symbol#length -> Integer`
/// `Symbol#size -> Integer`
///
/// Returns the number of characters in the name.
///
/// ```ruby
/// :abc.length  # => 3
/// ```
pub fn length(this: &Symbol) -> usize {
    Str::from(this).char_count()
}

/// `Symbol#empty? -> true or false`
///
/// Returns whether the name has no characters.
///
/// ```ruby
/// :"".empty?  # => true
/// ```
pub fn is_empty(this: &Symbol) -> bool {
    this.bytes().is_empty()
}

/// `Symbol#encoding -> Encoding`
///
/// Returns the encoding of the name, which is US-ASCII if it can be.
///
/// ```ruby
/// :a.encoding  # => #<Encoding:US-ASCII>
/// ```
pub fn encoding(this: &Symbol) -> Encoding {
    this.encoding()
}

/// `Symbol#[](...) -> String or nil`
/// `Symbol#slice(...) -> String or nil`
///
/// Returns part of the name, as `String#[]` does.
///
/// ```ruby
/// :hello[1, 3]  # => "ell"
/// ```
pub fn get(this: &Symbol, first: &Value, second: Option<&Value>) -> Result<Option<Str>> {
    string::index::get(&this.into(), first, second)
}

/// `Symbol#=~(regexp) -> Integer or nil`
///
/// Returns the index of the first match in the name.
///
/// ```ruby
/// :hello =~ /l/  # => 2
/// ```
pub fn match_index(this: &Symbol, other: &Value) -> Result {
    search::match_index(&this.into(), other)
}

/// `Symbol#match(regexp, start = 0) -> MatchData or nil`
///
/// Matches the name, as `String#match` does.
///
/// ```ruby
/// :a12.match(/\d+/)[0]  # => "12"
/// ```
pub fn find_match(this: &Symbol, pattern: Pattern, options: &[Value], block: Option<&Block>) -> Result {
    search::find_match(&this.into(), pattern, options, block)
}

/// `Symbol#match?(regexp, start = 0) -> true or false`
///
/// Returns whether the name matches.
///
/// ```ruby
/// :a12.match?(/\d/)  # => true
/// ```
pub fn is_match(this: &Symbol, pattern: Pattern, start: Option<i64>) -> Result<bool> {
    search::is_match(&this.into(), pattern, start)
}

/// `Symbol#start_with?(*texts_or_regexps) -> true or false`
///
/// Returns whether the name starts with any of the arguments.
///
/// ```ruby
/// :test_a.start_with?("test_")  # => true
/// ```
pub fn starts_with(this: &Symbol, prefixes: &[Value]) -> Result<bool> {
    search::starts_with(&this.into(), prefixes)
}

/// `Symbol#end_with?(*texts) -> true or false`
///
/// Returns whether the name ends with any of the arguments.
///
/// ```ruby
/// :name=.end_with?("=")  # => true
/// ```
pub fn ends_with(this: &Symbol, suffixes: &[Value]) -> Result<bool> {
    search::ends_with(&this.into(), suffixes)
}

/// `Symbol#succ -> Symbol`
/// `Symbol#next -> Symbol`
///
/// Returns the symbol whose name is the `succ` of this one's.
///
/// ```ruby
/// :az.succ  # => :ba
/// ```
pub fn succ(this: &Symbol) -> Value {
    Symbol::named(&string::successor::succ(&this.into()))
}

/// `Symbol#upcase(*options) -> Symbol`
///
/// Returns the symbol in capitals.
///
/// ```ruby
/// :ab.upcase  # => :AB
/// ```
pub fn upcase(this: &Symbol, options: &[Value]) -> Result {
    Ok(Symbol::named(&case::upcase(&this.into(), options)?))
}

/// `Symbol#downcase(*options) -> Symbol`
///
/// Returns the symbol in small letters.
///
/// ```ruby
/// :AB.downcase  # => :ab
/// ```
pub fn downcase(this: &Symbol, options: &[Value]) -> Result {
    Ok(Symbol::named(&case::downcase(&this.into(), options)?))
}

/// `Symbol#capitalize(*options) -> Symbol`
///
/// Returns the symbol with only its first letter a capital.
///
/// ```ruby
/// :aB.capitalize  # => :Ab
/// ```
pub fn capitalize(this: &Symbol, options: &[Value]) -> Result {
    Ok(Symbol::named(&case::capitalize(&this.into(), options)?))
}

/// `Symbol#swapcase(*options) -> Symbol`
///
/// Returns the symbol with capitals and small letters exchanged.
///
/// ```ruby
/// :aB.swapcase  # => :Ab
/// ```
pub fn swapcase(this: &Symbol, options: &[Value]) -> Result {
    Ok(Symbol::named(&case::swapcase(&this.into(), options)?))
}
