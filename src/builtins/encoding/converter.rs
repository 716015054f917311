//! Encoding::Converter: a [`Transcoder`] that a script feeds piece by piece, and can resume after an error.

use std::cell::RefCell;

use super::errors::{Fault, Problem};
use super::options::{Newline, Options, Xml};
use super::transcode::{Transcoder, transcode};
use crate::builtins::string::encode::conversion_ends;
use crate::runtime::prelude::*;

pub type Converter = Gc<ConverterData>;

/// Each method works on a copy of the state and then stores it, since a fallback can run Ruby code.
pub struct ConverterData(RefCell<Option<State>>);

#[derive(Clone)]
struct State {
    transcoder: Transcoder,
    /// Input that has been accepted but not converted, and output that has not been handed over.
    input: Vec<u8>,
    output: Vec<u8>,
    status: Sym,
    problem: Option<Problem>,
}

crate::object::trace_fields!(State { transcoder });
payload!(ConverterData as "Encoding::Converter" { 0 });

const INVALID_REPLACE: i64 = 0x2;
const UNDEF_REPLACE: i64 = 0x20;
const UNDEF_HEX_CHARREF: i64 = 0x30;
const AFTER_OUTPUT: i64 = 0x4_0000;
const XML_ATTR_CONTENT: i64 = 0x1_0000;
const XML_TEXT: i64 = 0x8000;
const PARTIAL_INPUT: i64 = 0x2_0000;
const NEWLINES: [(&str, i64, Newline); 4] = [
    ("universal_newline", 0x100, Newline::Universal),
    ("crlf_newline", 0x1000, Newline::Crlf),
    ("cr_newline", 0x2000, Newline::Cr),
    ("lf_newline", 0x4000, Newline::Lf),
];

/// `class Encoding::Converter`
///
/// Converts text between two encodings a piece at a time. For a whole string, `String#encode` is simpler.
pub fn define(class: &Module) {
    class.set_allocator(|class| Ok(class.instantiate(ConverterData(None.into())).into()));
    let flags = [
        ("INVALID_MASK", 0xf),
        ("INVALID_REPLACE", INVALID_REPLACE),
        ("UNDEF_MASK", 0xf0),
        ("UNDEF_REPLACE", UNDEF_REPLACE),
        ("UNDEF_HEX_CHARREF", UNDEF_HEX_CHARREF),
        ("PARTIAL_INPUT", PARTIAL_INPUT),
        ("AFTER_OUTPUT", AFTER_OUTPUT),
        ("XML_TEXT_DECORATOR", XML_TEXT),
        ("XML_ATTR_CONTENT_DECORATOR", XML_ATTR_CONTENT),
        ("XML_ATTR_QUOTE_DECORATOR", 0x10_0000),
    ];
    flags.into_iter().for_each(|(name, flag)| class.add_constant(name, flag));
    NEWLINES
        .into_iter()
        .for_each(|(name, flag, _)| class.add_constant(&format!("{}_DECORATOR", name.to_uppercase()), flag));
}

fn state(this: &Converter) -> Result<State> {
    this.0.borrow().clone().ok_or_else(|| error!(TypeError, "uninitialized encoding converter"))
}

fn options_of_flags(flags: i64) -> Options {
    Options {
        replace_invalid: flags & INVALID_REPLACE != 0,
        replace_undefined: flags & UNDEF_REPLACE != 0,
        numbers_undefined: flags & UNDEF_HEX_CHARREF == UNDEF_HEX_CHARREF,
        newline: NEWLINES.iter().find(|(_, flag, _)| flags & flag != 0).map(|&(.., newline)| newline),
        xml: if flags & XML_ATTR_CONTENT != 0 {
            Some(Xml::Attribute)
        } else {
            (flags & XML_TEXT != 0).then_some(Xml::Text)
        },
        ..Options::default()
    }
}

fn new_transcoder(from: &Value, to: Option<&Value>, flags: Option<i64>, keywords: Keywords) -> Result<Transcoder> {
    let mut options = flags.map_or_else(|| Options::new(keywords), |flags| Ok(options_of_flags(flags)))?;
    let (from, to) = match to {
        Some(to) if [from, to].iter().all(|end| end.cast().is_some_and(Str::is_empty)) => {
            return Transcoder::new(Encoding::BINARY, Encoding::BINARY, options);
        }
        Some(to) => conversion_ends(from, to)?,
        None => {
            let (pairs, names): (Vec<Value>, Vec<Value>) =
                from.to_ary()?.iter().partition(|step| step.cast::<Array>().is_some());
            let names = names.iter().map(|name| Ok(name.to_str()?.to_text())).collect::<Result<Vec<String>>>()?;
            options.newline =
                NEWLINES.iter().find(|(name, ..)| names.iter().any(|given| given == name)).map(|known| known.2);
            let end = |pair: Option<&Value>, index: usize| {
                Value::from(pair.and_then(|pair| pair.cast::<Array>()?.get(index)))
            };
            conversion_ends(&end(pairs.first(), 0), &end(pairs.last(), 1))?
        }
    };
    if from == to {
        return Err(super::errors::converter_not_found(from.name(), to.name()));
    }
    Transcoder::new(from, to, options)
}

fn path(transcoder: &Transcoder) -> Array {
    let mut stops = vec![transcoder.from, Encoding::UTF_8, transcoder.to];
    stops.dedup();
    let mut steps: Vec<Value> = stops.windows(2).map(|ends| Array::pair(ends[0], ends[1]).into()).collect();
    if let Some((name, ..)) = NEWLINES.iter().find(|known| Some(known.2) == transcoder.options.newline) {
        steps.insert(steps.len() - usize::from(!transcoder.to.is_ascii_compatible()), Str::ascii(name).into());
    }
    steps.into()
}

impl State {
    /// Converts `source`, leaving in it what comes after any problem.
    fn convert(&mut self, source: Option<&Str>, is_last: bool) -> Result<()> {
        let held = self.input.len();
        let mut input = std::mem::take(&mut self.input);
        input.extend(source.map(Str::to_vec).unwrap_or_default());
        let (used, problem) = self.transcoder.convert(&input, &mut self.output, is_last)?;
        let is_full = self.output.len() > self.transcoder.room;
        let accepted = match &problem {
            Some(problem) => held.max(used + problem.read_again.len()),
            None if is_full => held.max(used),
            None => input.len(),
        };
        self.input = input[used..accepted].to_vec();
        source.iter().for_each(|source| source.replace(&Str::new(&input[accepted..], source.encoding())));
        self.status = match problem.as_ref().map(|problem| problem.fault) {
            Some(Fault::Invalid) => sym!("invalid_byte_sequence"),
            Some(Fault::Incomplete) => sym!("incomplete_input"),
            Some(Fault::Undefined) => sym!("undefined_conversion"),
            None if is_full => sym!("destination_buffer_full"),
            None if is_last => sym!("finished"),
            None => sym!("source_buffer_empty"),
        };
        if self.status == sym!("finished") {
            self.transcoder.finish(&mut self.output);
        }
        self.problem = problem;
        Ok(())
    }
}

fn convert_or_raise(this: &Converter, source: Option<&Str>) -> Result<Str> {
    let mut state = state(this)?;
    if source.is_some() && state.status == sym!("finished") {
        raise!(ArgumentError, "converter already finished");
    }
    state.transcoder.room = usize::MAX;
    state.convert(source, source.is_none())?;
    let (output, problem) =
        (Str::from_vec(std::mem::take(&mut state.output), state.transcoder.to), state.problem.clone());
    this.0.replace(Some(state));
    problem.map_or(Ok(output), |problem| Err(problem.raise()))
}

/// `private Encoding::Converter#initialize(from, to, **options)`
/// `private Encoding::Converter#initialize(path)`
///
/// Prepares a conversion. The options are those of `String#encode`.
///
/// ```ruby
/// Encoding::Converter.new("UTF-8", "ISO-8859-1").convert("é").bytes  # => [233]
/// ```
pub fn initialize(
    this: &Converter,
    from: &Value,
    to: Option<&Value>,
    flags: Maybe<i64>,
    keywords: Keywords,
) -> Result<()> {
    let (transcoder, status) = (new_transcoder(from, to, flags, keywords)?, sym!("source_buffer_empty"));
    this.0.replace(Some(State { transcoder, input: Vec::new(), output: Vec::new(), status, problem: None }));
    Ok(())
}

/// `Encoding::Converter.search_convpath(from, to, **options) -> Array`
///
/// Returns the steps that a conversion would take.
///
/// ```ruby
/// Encoding::Converter.search_convpath("ISO-8859-1", "UTF-16LE").size  # => 2
/// ```
pub fn search_path(from: &Value, to: &Value, flags: Maybe<i64>, keywords: Keywords) -> Result<Array> {
    Ok(path(&new_transcoder(from, Some(to), flags, keywords)?))
}

/// `Encoding::Converter.asciicompat_encoding(encoding) -> Encoding or nil`
///
/// Returns the ASCII-compatible counterpart of an encoding that is not.
///
/// ```ruby
/// Encoding::Converter.asciicompat_encoding("UTF-16LE")  # => #<Encoding:UTF-8>
/// ```
pub fn ascii_compatible_encoding(encoding: &Value) -> Result<Option<Encoding>> {
    let encoding = match super::of_object(encoding) {
        None => super::named(&encoding.to_str()?.bytes()),
        known => known,
    };
    Ok(match encoding {
        Some(Encoding::ISO_2022_JP) => Encoding::find(b"stateless-ISO-2022-JP"),
        Some(wide) if wide.min_width() > 1 || matches!(wide, Encoding::UTF_16 | Encoding::UTF_32) => {
            Some(Encoding::UTF_8)
        }
        _ => None,
    })
}

/// `Encoding::Converter#convpath -> Array`
///
/// Returns the steps of the conversion.
///
/// ```ruby
/// Encoding::Converter.new("UTF-8", "UTF-16LE").convpath.size  # => 1
/// ```
pub fn conversion_path(this: &Converter) -> Result<Array> {
    Ok(path(&state(this)?.transcoder))
}

/// `Encoding::Converter#source_encoding -> Encoding`
///
/// Returns the encoding that it reads.
///
/// ```ruby
/// Encoding::Converter.new("UTF-8", "UTF-16LE").source_encoding  # => #<Encoding:UTF-8>
/// ```
pub fn source_encoding(this: &Converter) -> Result<Encoding> {
    Ok(state(this)?.transcoder.from)
}

/// `Encoding::Converter#destination_encoding -> Encoding`
///
/// Returns the encoding that it writes.
///
/// ```ruby
/// Encoding::Converter.new("UTF-16LE", "UTF-8").destination_encoding  # => #<Encoding:UTF-8>
/// ```
pub fn destination_encoding(this: &Converter) -> Result<Encoding> {
    Ok(state(this)?.transcoder.to)
}

/// `Encoding::Converter#inspect -> String`
///
/// Returns a description with the two encodings.
///
/// ```ruby
/// Encoding::Converter.new("UTF-8", "UTF-16LE")  # => #<Encoding::Converter: UTF-8 to UTF-16LE>
/// ```
pub fn inspect(this: &Converter) -> Result<String> {
    Ok(format!(
        "#<{}: {} to {}>",
        this.as_value().class(),
        source_encoding(this)?.name(),
        destination_encoding(this)?.name()
    ))
}

/// `Encoding::Converter#==(other) -> true or false`
///
/// Returns whether the two convert in the same way.
///
/// ```ruby
/// Encoding::Converter.new("UTF-8", "UTF-16LE") == Encoding::Converter.new("UTF-8", "UTF-16BE")  # => false
/// ```
pub fn is_equal(this: &Converter, other: &Value) -> Result<bool> {
    let Some(other) = other.cast::<Converter>() else { return Ok(false) };
    let (ours, theirs) = (state(this)?.transcoder, state(other)?.transcoder);
    let settings = |Transcoder { from, to, options, .. }: &Transcoder| {
        (*from, *to, options.replace_invalid, options.replace_undefined, options.newline, options.xml)
    };
    Ok(settings(&ours) == settings(&theirs) && ours.replacement().same_text(&theirs.replacement()))
}

/// `Encoding::Converter#replacement -> String`
///
/// Returns what stands in for a character that cannot be converted.
///
/// ```ruby
/// Encoding::Converter.new("UTF-8", "US-ASCII").replacement  # => "?"
/// ```
pub fn replacement(this: &Converter) -> Result<Str> {
    Ok(state(this)?.transcoder.replacement().copy())
}

/// `Encoding::Converter#replacement=(text)`
///
/// Sets what stands in for a character that cannot be converted.
///
/// ```ruby
/// Encoding::Converter.new("UTF-8", "US-ASCII").replacement = "*"
/// ```
pub fn set_replacement(this: &Converter, text: Str) -> Result<Str> {
    let mut state = state(this)?;
    transcode(&text, state.transcoder.to, &Options::default())?;
    state.transcoder.options.replacement = Some(text.copy());
    this.0.replace(Some(state));
    Ok(text)
}

/// `Encoding::Converter#convert(text) -> String`
///
/// Converts the next piece. A character that is cut off waits for the rest of its bytes.
///
/// ```ruby
/// Encoding::Converter.new("UTF-8", "ISO-8859-1").convert("a\xC3").bytes  # => [97]
/// ```
pub fn convert(this: &Converter, text: Str) -> Result<Str> {
    convert_or_raise(this, Some(&text.copy()))
}

/// `Encoding::Converter#finish -> String`
///
/// Ends the conversion, and returns whatever has to end the output.
///
/// ```ruby
/// Encoding::Converter.new("UTF-8", "ISO-8859-1").finish.empty?  # => true
/// ```
pub fn finish(this: &Converter) -> Result<Str> {
    convert_or_raise(this, None)
}

/// `Encoding::Converter#primitive_convert(source, destination, offset = nil, size = nil, partial_input: false) -> Symbol`
///
/// Moves text from `source` to `destination`, and says why it stopped instead of raising.
///
/// ```ruby
/// Encoding::Converter.new("UTF-8", "US-ASCII").primitive_convert(+"é", +"")  # => :undefined_conversion
/// ```
pub fn primitive_convert(
    this: &Converter,
    source: &Value,
    destination: Str,
    offset: Maybe<i64>,
    size: Maybe<i64>,
    options: Maybe<&Value>,
) -> Result<Sym> {
    let is_set = |name: Sym, flag: i64| match options.map(|options| options.cast::<Hash>().ok_or(options)) {
        Some(Ok(options)) => Ok(options.get_symbol(name).is_some_and(|switch| switch.is_truthy())),
        Some(Err(flags)) => flags.to_i64().map(|flags| flags & flag != 0),
        None => Ok(false),
    };
    let is_partial = is_set(sym!("partial_input"), PARTIAL_INPUT)?;
    let stops_after_output = is_set(sym!("after_output"), AFTER_OUTPUT)?;
    let source = <Option<Str>>::from_value(source)?;
    source.iter().filter(|source| !source.is_empty()).chain([&destination]).try_for_each(|text| text.check_frozen())?;
    let Ok(size) = usize::try_from(size.unwrap_or(i64::MAX)) else { raise!(ArgumentError, "negative output_bytesize") };
    let offset = match offset.unwrap_or(destination.len() as i64) {
        ..0 => raise!(ArgumentError, "negative output_byteoffset"),
        offset if offset as usize > destination.len() => raise!(ArgumentError, "output_byteoffset too big"),
        offset => offset as usize,
    };
    let mut state = state(this)?;
    state.transcoder.room = if stops_after_output { 0 } else { size };
    state.convert(source.as_ref(), !is_partial)?;
    if state.output.len() > size && state.problem.is_none() {
        state.status = sym!("destination_buffer_full");
    } else if state.status == sym!("destination_buffer_full") {
        state.status = sym!("after_output");
    }
    destination.edit(|bytes| {
        bytes.truncate(offset);
        bytes.extend(state.output.drain(..size.min(state.output.len())));
    });
    destination.set_encoding(state.transcoder.to);
    let status = state.status;
    this.0.replace(Some(state));
    Ok(status)
}

/// `Encoding::Converter#primitive_errinfo -> Array`
///
/// Returns why the last conversion stopped, the encodings of the step that failed, the bad bytes, and those read after
/// them.
///
/// ```ruby
/// Encoding::Converter.new("UTF-8", "US-ASCII").primitive_errinfo  # => [:source_buffer_empty, nil, nil, nil, nil]
/// ```
pub fn error_details(this: &Converter) -> Result<Array> {
    let State { status, problem, .. } = state(this)?;
    let details = problem.map_or([NIL; 4], |Problem { step, bytes, read_again, .. }| {
        let [bytes, read_again] = [bytes, read_again].map(|bytes| Str::from_vec(bytes, Encoding::BINARY));
        [Str::ascii(step.0.name()), Str::ascii(step.1.name()), bytes, read_again].map(Value::from)
    });
    Ok(std::iter::once(Value::from(status)).chain(details).collect())
}

/// `Encoding::Converter#last_error -> Exception or nil`
///
/// Returns the exception for what the last conversion stopped at.
///
/// ```ruby
/// Encoding::Converter.new("UTF-8", "US-ASCII").last_error  # => nil
/// ```
pub fn last_error(this: &Converter) -> Result<Option<Value>> {
    Ok(state(this)?.problem.map(|problem| problem.exception()))
}

/// `Encoding::Converter#insert_output(text) -> nil`
///
/// Adds `text` to the output, as a substitute for something that could not be converted.
///
/// ```ruby
/// Encoding::Converter.new("UTF-8", "US-ASCII").tap { _1.insert_output("?") }.finish  # => "?"
/// ```
pub fn insert_output(this: &Converter, text: Str) -> Result<()> {
    let mut state = state(this)?;
    state.transcoder.insert(&text, &mut state.output)?;
    this.0.replace(Some(state));
    Ok(())
}

/// `Encoding::Converter#putback(limit = nil) -> String`
///
/// Takes back the bytes that were read after invalid ones.
///
/// ```ruby
/// Encoding::Converter.new("UTF-8", "US-ASCII").putback  # => ""
/// ```
pub fn put_back(this: &Converter, limit: Maybe<i64>) -> Result<Str> {
    let mut state = state(this)?;
    let kept = limit.map_or(0, |limit| state.input.len().saturating_sub(limit.max(0) as usize));
    let returned = Str::from_vec(state.input.split_off(kept), state.transcoder.from);
    this.0.replace(Some(state));
    Ok(returned)
}
