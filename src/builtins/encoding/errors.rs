//! What can go wrong in a conversion, and the exceptions that report it.
//!
//! `class Encoding::UndefinedConversionError < EncodingError`
//!
//! `class Encoding::InvalidByteSequenceError < EncodingError`
//!
//! `class Encoding::ConverterNotFoundError < EncodingError`

use crate::builtins::string::inspect::dump;
use crate::runtime::error::{new_exception, raise_exception};
use crate::runtime::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Fault {
    Invalid,
    Incomplete,
    Undefined,
}

/// Bytes that a conversion stopped at.
#[derive(Clone)]
pub struct Problem {
    pub fault: Fault,
    /// The encodings before and after the step that failed, one of which is UTF-8.
    pub step: (Encoding, Encoding),
    /// The encodings before and after the whole conversion.
    pub whole: (Encoding, Encoding),
    pub bytes: Vec<u8>,
    /// The bytes that showed the others to be invalid, and are still to be converted.
    pub read_again: Vec<u8>,
}

fn dumped(bytes: &[u8]) -> Str {
    dump(&Str::new(bytes, Encoding::BINARY))
}

/// The converters for Windows and Mac code pages spell their names in capitals.
fn converter_name(encoding: Encoding) -> String {
    let name = encoding.name();
    let is_in_capitals = encoding.is_single_byte() && (name.starts_with("Windows") || name.starts_with("mac"));
    if is_in_capitals { name.to_uppercase() } else { name.to_owned() }
}

impl Problem {
    fn message(&self) -> String {
        let (bytes, (source, destination)) = (dumped(&self.bytes), self.step);
        match self.fault {
            Fault::Incomplete => format!("incomplete {bytes} on {}", source.name()),
            Fault::Invalid if self.read_again.is_empty() => format!("{bytes} on {}", source.name()),
            Fault::Invalid => format!("{bytes} followed by {} on {}", dumped(&self.read_again), source.name()),
            Fault::Undefined => {
                let code = source.char_at(&self.bytes, 0).code.filter(|_| source == Encoding::UTF_8);
                let char = code.map_or_else(|| bytes.to_text(), |code| format!("U+{code:04X}"));
                let (from, to, next) = (self.whole.0.name(), converter_name(self.whole.1), converter_name(destination));
                if self.step == self.whole && converter_name(source) == from && to == self.whole.1.name() {
                    return format!("{char} from {from} to {to}");
                }
                let mut stops = vec![from, "UTF-8", &to];
                stops.dedup();
                format!("{char} to {next} in conversion from {}", stops.join(" to "))
            }
        }
    }

    pub fn exception(&self) -> Value {
        let class = match self.fault {
            Fault::Undefined => Builtin::EncodingUndefinedConversionError,
            _ => Builtin::EncodingInvalidByteSequenceError,
        };
        let exception = new_exception(&class.module(), self.message().into());
        let binary = |bytes: &[u8]| (!bytes.is_empty()).then(|| Str::new(bytes, Encoding::BINARY));
        exception.set_ivar(sym!("source_encoding"), self.step.0);
        exception.set_ivar(sym!("destination_encoding"), self.step.1);
        exception.set_ivar(sym!("error_char"), Str::new(&self.bytes, self.step.0));
        exception.set_ivar(sym!("error_bytes"), binary(&self.bytes));
        exception.set_ivar(sym!("readagain_bytes"), binary(&self.read_again));
        exception.set_ivar(sym!("incomplete_input"), self.fault == Fault::Incomplete);
        exception
    }

    pub fn raise(&self) -> Unwind {
        raise_exception(self.exception())
    }
}

#[cold]
pub fn converter_not_found(from: &str, to: &str) -> Unwind {
    error!(EncodingConverterNotFoundError, "code converter not found ({from} to {to})")
}

/// `Encoding::UndefinedConversionError#source_encoding -> Encoding`
/// `Encoding::InvalidByteSequenceError#source_encoding -> Encoding`
///
/// Returns the encoding that the failed step of the conversion was reading.
///
/// ```ruby
/// ("é".encode("US-ASCII") rescue $!.source_encoding)  # => #<Encoding:UTF-8>
/// ```
pub fn source_encoding(this: &Value) -> Option<Value> {
    this.ivar(sym!("source_encoding"))
}

/// `Encoding::UndefinedConversionError#destination_encoding -> Encoding`
/// `Encoding::InvalidByteSequenceError#destination_encoding -> Encoding`
///
/// Returns the encoding that the failed step of the conversion was writing.
///
/// ```ruby
/// ("é".encode("US-ASCII") rescue $!.destination_encoding)  # => #<Encoding:US-ASCII>
/// ```
pub fn destination_encoding(this: &Value) -> Option<Value> {
    this.ivar(sym!("destination_encoding"))
}

/// `Encoding::UndefinedConversionError#source_encoding_name -> String`
/// `Encoding::InvalidByteSequenceError#source_encoding_name -> String`
///
/// Returns the name of `source_encoding`.
///
/// ```ruby
/// ("é".encode("US-ASCII") rescue $!.source_encoding_name)  # => "UTF-8"
/// ```
pub fn source_encoding_name(this: &Value) -> Option<Str> {
    super::of_object(&source_encoding(this)?).map(super::name)
}

/// `Encoding::UndefinedConversionError#destination_encoding_name -> String`
/// `Encoding::InvalidByteSequenceError#destination_encoding_name -> String`
///
/// Returns the name of `destination_encoding`.
///
/// ```ruby
/// ("é".encode("US-ASCII") rescue $!.destination_encoding_name)  # => "US-ASCII"
/// ```
pub fn destination_encoding_name(this: &Value) -> Option<Str> {
    super::of_object(&destination_encoding(this)?).map(super::name)
}

/// `Encoding::UndefinedConversionError#error_char -> String`
///
/// Returns the character that the destination lacks.
///
/// ```ruby
/// ("né".encode("US-ASCII") rescue $!.error_char)  # => "é"
/// ```
pub fn error_char(this: &Value) -> Option<Value> {
    this.ivar(sym!("error_char"))
}

/// `Encoding::InvalidByteSequenceError#error_bytes -> String`
///
/// Returns the bytes that are not a character.
///
/// ```ruby
/// ("a\xff".encode("UTF-16LE") rescue $!.error_bytes)  # => "\xFF"
/// ```
pub fn error_bytes(this: &Value) -> Option<Value> {
    this.ivar(sym!("error_bytes"))
}

/// `Encoding::InvalidByteSequenceError#readagain_bytes -> String or nil`
///
/// Returns the bytes after the invalid ones that had to be read to find the fault.
///
/// ```ruby
/// ("\xc3z".encode("UTF-16LE") rescue $!.readagain_bytes)  # => "z"
/// ```
pub fn readagain_bytes(this: &Value) -> Option<Value> {
    this.ivar(sym!("readagain_bytes"))
}

/// `Encoding::InvalidByteSequenceError#incomplete_input? -> true or false`
///
/// Returns whether the text ended in the middle of a character.
///
/// ```ruby
/// ("\xc3".encode("UTF-16LE") rescue $!.incomplete_input?)  # => true
/// ```
pub fn is_incomplete_input(this: &Value) -> Option<Value> {
    this.ivar(sym!("incomplete_input"))
}
