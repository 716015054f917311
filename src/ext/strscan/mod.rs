//! `strscan`: a position in a String that moves forward as patterns match. This file has the position.
//!
//! `class StringScanner::Error < StandardError`

pub mod last_match;
pub mod scan;

use std::cell::RefCell;

use crate::builtins::range::slice::absolute_index;
use crate::builtins::regexp::{Groups, Regexp};
use crate::builtins::string::inspect::dump;
use crate::runtime::prelude::*;

pub type Scanner = Gc<ScannerData>;

pub struct ScannerData(RefCell<State>);

#[derive(Clone)]
struct State {
    string: Str,
    /// It is past the end only if the string has shrunk.
    position: usize,
    /// The position before the last match.
    previous: usize,
    groups: Option<Groups>,
    regexp: Option<Regexp>,
    /// Whether `\A` and look-behind see the whole string, and not just what is left.
    has_fixed_anchor: bool,
}

crate::object::trace_fields!(State { string, regexp });
payload!(ScannerData as "StringScanner" { 0 });

impl State {
    fn new(string: Str, has_fixed_anchor: bool) -> State {
        State { string, position: 0, previous: 0, groups: None, regexp: None, has_fixed_anchor }
    }

    /// The text between two offsets, as far as the string still has it.
    fn text(&self, start: usize, end: usize) -> Str {
        let end = end.min(self.string.len());
        self.string.part(start.min(end)..end)
    }
}

/// `class StringScanner`
///
/// Reads a string piece by piece, as a lexer does. Its position counts bytes.
pub fn define(class: &Module) {
    class.set_allocator(|class| Ok(class.instantiate(ScannerData(State::new("".into(), false).into())).into()));
    let version = Value::from("3.1.6");
    version.set_frozen();
    class.add_constant("Version", version);
}

/// `ScanError -> Class`
///
/// Another name for StringScanner::Error.
pub fn scan_error() -> Module {
    Builtin::StringScannerError.module()
}

/// `StringScanner.must_C_version -> self`
///
/// Returns the class. Old programs call it to insist on the native scanner.
///
/// ```ruby
/// StringScanner.must_C_version  # => StringScanner
/// ```
pub fn must_be_native(this: &Value) -> &Value {
    this
}

/// `private StringScanner#initialize(string, fixed_anchor: false)`
///
/// Starts at the beginning of `string`. With `fixed_anchor`, `\A` means that beginning and not the position.
///
/// ```ruby
/// StringScanner.new("12+3").scan(/\d+/)  # => "12"
/// ```
pub fn initialize(this: &Scanner, string: Str, options: Option<&Value>) {
    let option = options.and_then(|options| options.cast::<Hash>()?.get_symbol(sym!("fixed_anchor")));
    this.0.replace(State::new(string, option.is_some_and(|option| option.is_truthy())));
}

/// `private StringScanner#initialize_copy(other)`
///
/// Takes on the string, position and last match of another scanner.
///
/// ```ruby
/// StringScanner.new("ab").dup.rest  # => "ab"
/// ```
pub fn initialize_copy(this: &Scanner, other: &Scanner) {
    let state = other.0.borrow().clone();
    this.0.replace(state);
}

/// `StringScanner#string -> String`
///
/// Returns the whole string.
///
/// ```ruby
/// StringScanner.new("ab").string  # => "ab"
/// ```
pub fn string(this: &Scanner) -> Str {
    this.0.borrow().string.clone()
}

/// `StringScanner#string=(string)`
///
/// Starts again with another string.
///
/// ```ruby
/// StringScanner.new("a").string = "b"
/// ```
pub fn set_string(this: &Scanner, string: Str) -> Str {
    this.0.replace(State::new(string.clone(), has_fixed_anchor(this)));
    string
}

/// `StringScanner#concat(text) -> self`
/// `StringScanner#<<(text) -> self`
///
/// Appends to the string.
///
/// ```ruby
/// (StringScanner.new(+"a") << "b").rest  # => "ab"
/// ```
pub fn concat(this: &Scanner, text: Str) -> Result<&Scanner> {
    crate::builtins::string::append::push(&string(this), &text).map(|_| this)
}

/// `StringScanner#fixed_anchor? -> true or false`
///
/// Returns whether `\A` means the beginning of the string.
///
/// ```ruby
/// StringScanner.new("a").fixed_anchor?  # => false
/// ```
pub fn has_fixed_anchor(this: &Scanner) -> bool {
    this.0.borrow().has_fixed_anchor
}

/// `StringScanner#pos -> Integer`
/// `StringScanner#pointer -> Integer`
///
/// Returns the position in bytes.
///
/// ```ruby
/// StringScanner.new("été").tap(&:getch).pos  # => 2
/// ```
pub fn position(this: &Scanner) -> Pure<usize> {
    this.0.borrow().position
}

/// `StringScanner#pos=(offset)`
/// `StringScanner#pointer=(offset)`
///
/// Moves to a position in bytes. A negative one counts from the end.
///
/// ```ruby
/// StringScanner.new("abc").tap { |scanner| scanner.pos = -1 }.rest  # => "c"
/// ```
pub fn set_position(this: &Scanner, offset: i64) -> Result<usize> {
    let length = string(this).len();
    let Some(position) = absolute_index(offset, length).filter(|&position| position <= length) else {
        raise!(RangeError, "index out of range")
    };
    this.0.borrow_mut().position = position;
    Ok(position)
}

/// `StringScanner#charpos -> Integer`
///
/// Returns the position in characters.
///
/// ```ruby
/// StringScanner.new("été").tap(&:getch).charpos  # => 1
/// ```
pub fn char_position(this: &Scanner) -> usize {
    string(this).char_index(position(this).min(string(this).len()))
}

fn jump(this: &Scanner, position: usize) -> &Scanner {
    let mut state = this.0.borrow_mut();
    state.position = position;
    state.groups = None;
    state.regexp = None;
    this
}

/// `StringScanner#reset -> self`
///
/// Moves to the beginning, and forgets the last match.
///
/// ```ruby
/// StringScanner.new("ab").tap(&:getch).reset.rest  # => "ab"
/// ```
pub fn reset(this: &Scanner) -> &Scanner {
    jump(this, 0)
}

/// `StringScanner#terminate -> self`
///
/// Moves to the end, and forgets the last match.
///
/// ```ruby
/// StringScanner.new("ab").terminate.eos?  # => true
/// ```
pub fn terminate(this: &Scanner) -> &Scanner {
    jump(this, string(this).len())
}

/// `StringScanner#unscan -> self`
///
/// Moves back to where the last match was looked for.
///
/// ```ruby
/// StringScanner.new("ab").tap(&:getch).unscan.rest  # => "ab"
/// ```
pub fn unscan(this: &Scanner) -> Result<&Scanner> {
    if !last_match::is_matched(this) {
        raise!(StringScannerError, "unscan failed: previous match record not exist");
    }
    let previous = this.0.borrow().previous;
    Ok(jump(this, previous))
}

/// `StringScanner#rest -> String`
///
/// Returns what is left.
///
/// ```ruby
/// StringScanner.new("ab").tap(&:getch).rest  # => "b"
/// ```
pub fn rest(this: &Scanner) -> Str {
    this.0.borrow().text(position(this), usize::MAX)
}

/// `StringScanner#rest_size -> Integer`
///
/// Returns the number of bytes that are left.
///
/// ```ruby
/// StringScanner.new("ab").rest_size  # => 2
/// ```
pub fn rest_size(this: &Scanner) -> usize {
    let state = this.0.borrow();
    state.string.len().saturating_sub(state.position)
}

/// `StringScanner#eos? -> true or false`
///
/// Returns whether the position is at the end.
///
/// ```ruby
/// StringScanner.new("").eos?  # => true
/// ```
pub fn is_at_end(this: &Scanner) -> Pure<bool> {
    rest_size(this) == 0
}

/// `StringScanner#rest? -> true or false`
///
/// Returns whether anything is left.
///
/// ```ruby
/// StringScanner.new("a").rest?  # => true
/// ```
pub fn has_rest(this: &Scanner) -> bool {
    !is_at_end(this)
}

/// `StringScanner#beginning_of_line? -> true or false`
/// `StringScanner#bol? -> true or false`
///
/// Returns whether the position is at the start of a line.
///
/// ```ruby
/// StringScanner.new("a").bol?  # => true
/// ```
pub fn is_at_line_start(this: &Scanner) -> bool {
    position(this).checked_sub(1).is_none_or(|before| string(this).bytes().get(before) == Some(&b'\n'))
}

/// `StringScanner#peek(length) -> String`
///
/// Returns the next `length` bytes, without moving.
///
/// ```ruby
/// StringScanner.new("abc").peek(2)  # => "ab"
/// ```
pub fn peek(this: &Scanner, length: i64) -> Result<Str> {
    let Ok(length) = usize::try_from(length) else { raise!(ArgumentError, "negative string size (or size too big)") };
    Ok(this.0.borrow().text(position(this), position(this) + length))
}

/// `StringScanner#peek_byte -> Integer or nil`
///
/// Returns the next byte, without moving.
///
/// ```ruby
/// StringScanner.new("A").peek_byte  # => 65
/// ```
pub fn peek_byte(this: &Scanner) -> Option<u8> {
    string(this).bytes().get(position(this)).copied()
}

/// `StringScanner#inspect -> String`
///
/// Returns a description with the position and the text around it.
///
/// ```ruby
/// StringScanner.new("abcdefg")  # => #<StringScanner 0/7 @ "abcde...">
/// ```
pub fn inspect(this: &Scanner) -> String {
    const SHOWN: usize = 5;
    let (class, string, position) = (this.as_value().class(), string(this), position(this));
    if is_at_end(this) {
        return format!("#<{class} fin>");
    }
    let bytes = string.bytes();
    let quote = |parts: [&[u8]; 2]| dump(&Str::from_vec(parts.concat(), Encoding::BINARY));
    let dots = |length: usize| &b"..."[..if length > SHOWN { 3 } else { 0 }];
    let before = quote([dots(position), &bytes[position.saturating_sub(SHOWN)..position]]);
    let after = quote([&bytes[position..bytes.len().min(position + SHOWN)], dots(rest_size(this))]);
    let before = if position == 0 { String::new() } else { format!(" {before}") };
    format!("#<{class} {position}/{}{before} @ {after}>", bytes.len())
}
