//! Regexp: creating one, and asking what it is made of.
//!
//! `class RegexpError < StandardError`
//!
//! `class Regexp::TimeoutError < RegexpError`

mod conversion;
mod direct;
mod engine;
mod folding;
mod groups;
mod leaves;
pub mod match_data;
pub mod matching;
pub mod notation;
mod outlook;
mod properties;
mod quick;
mod source;
mod steps;
mod thorough;
mod tree;

use std::cell::OnceCell;
use std::rc::Rc;

use self::engine::Program;
pub use self::groups::Groups;
pub use self::match_data::MatchData;
use crate::runtime::hashing::hash_data;
use crate::runtime::prelude::*;
use crate::runtime::warning::{warn, warn_verbose};
use crate::syntax::ast::RegexpFlags;

const IGNORE_CASE: i32 = 1;
const EXTENDED: i32 = 2;
const MULTILINE: i32 = 4;
const FIXED_ENCODING: i32 = 16;
const NO_ENCODING: i32 = 32;
const OPTION_LETTERS: [(u8, i32); 3] = [(b'm', MULTILINE), (b'i', IGNORE_CASE), (b'x', EXTENDED)];

pub type Regexp = Gc<RegexpData>;

/// The definition is set once, by a literal or by `initialize`.
#[derive(Default)]
pub struct RegexpData(OnceCell<Definition>);

#[derive(Clone)]
struct Definition {
    source: Str,
    program: Rc<Program>,
    timeout: Option<f64>,
}

payload!(RegexpData as "Regexp" {});

/// `class Regexp`
///
/// A pattern that text can be matched against, usually written between slashes: `/\d+/`.
pub fn define(class: &Module) {
    class.set_allocator(|class| Ok(class.instantiate(RegexpData::default()).into()));
    class.add_constant("IGNORECASE", IGNORE_CASE);
    class.add_constant("EXTENDED", EXTENDED);
    class.add_constant("MULTILINE", MULTILINE);
    class.add_constant("FIXEDENCODING", FIXED_ENCODING);
    class.add_constant("NOENCODING", NO_ENCODING);
}

impl Definition {
    fn new(source: &Str, options: i32) -> Result<Definition> {
        let options = options & (IGNORE_CASE | EXTENDED | MULTILINE | FIXED_ENCODING | NO_ENCODING);
        let program = Program::get(source, options).map_err(|message| {
            error!(RegexpError, "{message}: {}", notation::describe(source, options & !NO_ENCODING))
        })?;
        let source = source.copy();
        source.set_encoding(program.encoding);
        source.set_frozen();
        Ok(Definition { source, program, timeout: None })
    }
}

impl Regexp {
    pub fn new(source: &Str, options: i32) -> Result<Regexp> {
        Ok(Gc::builtin(Builtin::Regexp, RegexpData(Definition::new(source, options)?.into())))
    }

    #[inline]
    fn definition(&self) -> Result<&Definition> {
        self.0.get().ok_or_else(|| error!(TypeError, "uninitialized Regexp"))
    }

    /// Each group name, with the numbers of the groups that have it.
    pub fn names(&self) -> &[(Vec<u8>, Vec<usize>)] {
        self.0.get().map_or(&[], |definition| &definition.program.names)
    }

    /// A group's name as a string.
    pub fn name_text(&self, name: &[u8]) -> Str {
        Str::new(name, if name.is_ascii() { encoding(self) } else { Encoding::UTF_8 })
    }
}

/// The frozen Regexp for a literal.
pub fn literal(source: &Str, flags: RegexpFlags) -> Result {
    let switches = [(flags.ignore_case, IGNORE_CASE), (flags.extended, EXTENDED), (flags.multiline, MULTILINE)];
    let mut options: i32 = switches.iter().filter(|(is_on, _)| *is_on).map(|(_, bit)| bit).sum();
    let source = source.copy();
    if let Some(letter) = flags.encoding {
        options |= if letter == b'n' { NO_ENCODING } else { FIXED_ENCODING };
        source.set_encoding(match letter {
            b'e' => Encoding::EUC_JP,
            b's' => Encoding::WINDOWS_31J,
            b'u' => Encoding::UTF_8,
            _ => source.encoding(),
        });
    }
    let regexp = Value::from(Regexp::new(&source, options)?);
    regexp.set_frozen();
    Ok(regexp)
}

fn read_options(options: &Value) -> Result<i32> {
    Ok(match options.view() {
        View::Int(bits) => bits as i32,
        View::Nil | View::Bool(_) => i32::from(options.is_truthy()),
        View::Str(letters) => {
            let bit = |letter: u8| OPTION_LETTERS.iter().find(|(known, _)| *known == letter).map(|(_, bit)| bit);
            let bits = letters.bytes().iter().try_fold(0, |bits, &letter| Some(bits | bit(letter)?));
            bits.ok_or_else(|| error!(ArgumentError, "unknown regexp option: {letters}"))?
        }
        _ => {
            warn_verbose(format!("expected true or false as ignorecase: {}", options.inspect()?))?;
            IGNORE_CASE
        }
    })
}

fn definition_from(source: &Value, options: Option<&Value>) -> Result<Definition> {
    let Some(original) = source.cast::<Regexp>() else {
        let options = options.map_or(Ok(0), read_options)?;
        return Definition::new(&source.to_str()?, options);
    };
    if options.is_some_and(|options| !options.is_nil()) {
        warn("flags ignored")?;
    }
    original.definition().cloned()
}

/// `private Regexp#initialize(source, options = 0, timeout: nil)`
/// `private Regexp#initialize_copy(other)`
///
/// Compiles a string, or copies a Regexp. The options are a sum of Regexp's constants, or letters such as `"im"`.
///
/// ```ruby
/// Regexp.new("a+", "i")  # => /a+/i
/// ```
pub fn initialize(this: &Regexp, source: &Value, options: Option<&Value>, keywords: Keywords) -> Result<()> {
    let [timeout] = keywords.only(["timeout"])?;
    this.as_value().check_frozen()?;
    let mut definition = definition_from(source, options)?;
    if let Some(timeout) = timeout {
        definition.timeout = matching::read_timeout(&timeout)?;
    }
    this.0.set(definition).map_err(|_| error!(TypeError, "already initialized regexp"))
}

/// `Regexp.compile(source, options = 0, timeout: nil) -> Regexp`
///
/// Does what `Regexp.new` does.
///
/// ```ruby
/// Regexp.compile("a|b")  # => /a|b/
/// ```
pub fn compile(this: &Module, args: &Args) -> Result {
    this.construct(args)
}

/// `Regexp.try_convert(object) -> Regexp or nil`
///
/// Returns the object as a Regexp if it is one or has `to_regexp`, and otherwise nil.
///
/// ```ruby
/// Regexp.try_convert("a")  # => nil
/// ```
pub fn try_convert(object: &Value) -> Result<Option<Regexp>> {
    object.try_convert_to(sym!("to_regexp"))
}

/// `Regexp.linear_time?(source, options = 0, timeout: nil) -> true or false`
///
/// Returns whether the pattern is free of backreferences.
///
/// ```ruby
/// Regexp.linear_time?(/(a)\1/)  # => false
/// ```
pub fn is_linear_time(source: &Value, options: Option<&Value>, keywords: Keywords) -> Result<bool> {
    keywords.only(["timeout"])?;
    Ok(definition_from(source, options)?.program.is_linear())
}

/// `Regexp#source -> String`
///
/// Returns the text of the pattern.
///
/// ```ruby
/// /a+/i.source  # => "a+"
/// ```
pub fn source(this: &Regexp) -> Result<&Str> {
    Ok(&this.definition()?.source)
}

/// `Regexp#options -> Integer`
///
/// Returns the sum of the options, such as `Regexp::IGNORECASE`.
///
/// ```ruby
/// /a/im.options  # => 5
/// ```
pub fn options(this: &Regexp) -> Result<i32> {
    Ok(this.definition()?.program.options)
}

/// `Regexp#casefold? -> true or false`
///
/// Returns whether the pattern ignores case.
///
/// ```ruby
/// /a/i.casefold?  # => true
/// ```
pub fn is_casefold(this: &Regexp) -> Result<bool> {
    Ok(options(this)? & IGNORE_CASE != 0)
}

/// `Regexp#encoding -> Encoding`
///
/// Returns the encoding of the pattern, which is US-ASCII unless it needs another.
///
/// ```ruby
/// /é/.encoding  # => #<Encoding:UTF-8>
/// ```
pub fn encoding(this: &Regexp) -> Encoding {
    this.0.get().map_or(Encoding::BINARY, |definition| definition.program.encoding)
}

/// `Regexp#fixed_encoding? -> true or false`
///
/// Returns whether the pattern only matches text that is ASCII or in its own encoding.
///
/// ```ruby
/// /a/.fixed_encoding?  # => false
/// ```
pub fn is_fixed_encoding(this: &Regexp) -> bool {
    this.0.get().is_some_and(|definition| definition.program.options & FIXED_ENCODING != 0)
}

/// `Regexp#names -> Array`
///
/// Returns the names of the groups.
///
/// ```ruby
/// /(?<year>\d+)-(?<month>\d+)/.names  # => ["year", "month"]
/// ```
pub fn names(this: &Regexp) -> Result<Array> {
    Ok(this.definition()?.program.names.iter().map(|(name, _)| this.name_text(name)).collect())
}

/// `Regexp#named_captures -> Hash`
///
/// Returns the numbers of the groups that have each name.
///
/// ```ruby
/// /(?<a>.)(?<b>.)/.named_captures  # => {"a" => [1], "b" => [2]}
/// ```
pub fn named_captures(this: &Regexp) -> Result<Hash> {
    let captures = Hash::new();
    for (name, numbers) in &this.definition()?.program.names {
        captures.insert(this.name_text(name), numbers.clone())?;
    }
    Ok(captures)
}

/// `Regexp#==(other) -> true or false`
/// `Regexp#eql?(other) -> true or false`
///
/// Returns whether the two have the same source, options and encoding.
///
/// ```ruby
/// /a/ == /a/i  # => false
/// ```
pub fn is_equal(this: &Regexp, other: &Value) -> Result<bool> {
    let Some(other) = other.cast::<Regexp>() else { return Ok(false) };
    let has_same_options = || Ok((options(this)? ^ options(other)?) & !NO_ENCODING == 0);
    Ok(this == other
        || has_same_options()? && encoding(this) == encoding(other) && source(this)?.same_text(source(other)?))
}

/// `Regexp#hash -> Integer`
///
/// Returns a number that is the same for equal patterns.
///
/// ```ruby
/// /a/.hash == /a/.hash  # => true
/// ```
pub fn hash(this: &Regexp) -> Result<i64> {
    Ok(hash_data((&*source(this)?.bytes(), options(this)? & !(NO_ENCODING | FIXED_ENCODING))) as i64 >> 1)
}
