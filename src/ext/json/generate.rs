//! Writing JSON. Core values go straight into one buffer, and anything else is asked for its `to_json`.

use std::collections::BTreeSet;
use std::io::Write;

use super::{nesting_limit, plain_length};
use crate::builtins::encoding::transcode::to_utf8;
use crate::runtime::prelude::*;

#[derive(Default)]
struct Generator {
    output: Vec<u8>,
    /// The JSON::State with these settings. It is only made when it was given, or when a `to_json` needs it.
    state: Option<Value>,
    indent: Vec<u8>,
    space: Vec<u8>,
    space_before: Vec<u8>,
    object_nl: Vec<u8>,
    array_nl: Vec<u8>,
    max_nesting: usize,
    depth: usize,
    allow_nan: bool,
    ascii_only: bool,
    script_safe: bool,
    strict: bool,
    forbids_duplicate_keys: bool,
}

fn generator_error(message: String, object: &Value) -> Unwind {
    Builtin::JSONGeneratorError.error_with(message, [(sym!("@invalid_object"), object.clone())])
}

/// Whether the string can be written with no conversion.
fn is_text(string: &Str) -> bool {
    string.is_ascii() || string.encoding() == Encoding::UTF_8 && !string.is_broken()
}

/// Spacing is mostly empty, and then not worth a call of `memcpy`.
#[inline(always)]
fn add_spacing(output: &mut Vec<u8>, spacing: &[u8]) {
    if !spacing.is_empty() {
        output.extend_from_slice(spacing);
    }
}

fn new_state(options: Value) -> Result {
    Builtin::JSONExtGeneratorState.value().send(sym!("from_state"), &[options])
}

impl Generator {
    /// A generator with the settings of a JSON::State or a hash of options.
    fn new(options: Option<&Value>) -> Result<Generator> {
        let Some(options) = options else {
            return Ok(Generator { max_nesting: nesting_limit(None)?, ..Generator::default() });
        };
        let state = if options.is_a(&Builtin::JSONExtGeneratorState.module()) {
            options.clone()
        } else {
            new_state(options.clone())?
        };
        let text = |name: Sym| state.ivar(name).and_then(|text| text.cast().map(Str::to_vec)).unwrap_or_default();
        let is_on = |name: Sym| state.ivar(name).is_some_and(|switch| switch.is_truthy());
        Ok(Generator {
            output: Vec::new(),
            indent: text(sym!("@indent")),
            space: text(sym!("@space")),
            space_before: text(sym!("@space_before")),
            object_nl: text(sym!("@object_nl")),
            array_nl: text(sym!("@array_nl")),
            max_nesting: nesting_limit(state.ivar(sym!("@max_nesting")))?,
            depth: state.ivar(sym!("@depth")).and_then(|depth| u16::try_from(depth.as_int()?).ok()).unwrap_or(0).into(),
            allow_nan: is_on(sym!("@allow_nan")),
            ascii_only: is_on(sym!("@ascii_only")),
            script_safe: is_on(sym!("@script_safe")),
            strict: is_on(sym!("@strict")),
            forbids_duplicate_keys: state.ivar(sym!("@allow_duplicate_key")).is_some_and(|allow| allow.is(&FALSE)),
            state: Some(state),
        })
    }

    fn finish(self) -> Str {
        Str::from_vec(self.output, Encoding::UTF_8)
    }

    fn value(&mut self, value: &Value) -> Result<()> {
        let is_core = match value.view() {
            View::Str(string) if self.strict && !is_text(string) => return self.strict_value(value),
            View::Float(float) if self.strict && !self.allow_nan && !float.is_finite() => {
                return self.strict_value(value);
            }
            View::Str(_) => value.is_plain(Builtin::String),
            View::Array(_) => value.is_plain(Builtin::Array),
            View::Hash(_) => value.is_plain(Builtin::Hash),
            View::Symbol(_) => self.strict || value.overridden_method(sym!("to_json")).is_none(),
            View::Other => false,
            _ => true,
        };
        if is_core { self.core_value(value) } else { self.custom_value(value) }
    }

    fn custom_value(&mut self, value: &Value) -> Result<()> {
        if self.strict {
            return self.strict_value(value);
        } else if !value.responds_to(sym!("to_json"))? {
            return self.string(&value.to_s()?);
        }
        let state = self.state.take().map_or_else(|| new_state(NIL), Ok)?;
        let outer_depth = state.ivar(sym!("@depth")).unwrap_or(0.into());
        state.set_ivar(sym!("@depth"), self.depth);
        let text = value.send(sym!("to_json"), std::slice::from_ref(&state));
        state.set_ivar(sym!("@depth"), outer_depth);
        self.state = Some(state);
        self.output.extend_from_slice(&<&Str>::from_value(&text?)?.bytes());
        Ok(())
    }

    /// Writes a JSON::Fragment, or the core value that the `as_json` option makes of an object.
    fn strict_value(&mut self, value: &Value) -> Result<()> {
        let state = self.state.clone().unwrap_or_default();
        if let Some(text) = state.send(sym!("fragment_text"), std::slice::from_ref(value))?.cast::<Str>() {
            self.output.extend_from_slice(&text.bytes());
            return Ok(());
        }
        let converted = state.send(sym!("convert"), &[value.clone(), FALSE])?;
        let is_refused_later = value.is_plain(Builtin::String) || matches!(value.view(), View::Float(_));
        if matches!(converted.view(), View::Other) || converted.is(value) && !is_refused_later {
            return Err(generator_error(format!("{} not allowed in JSON", value.class()), value));
        }
        self.core_value(&converted)
    }

    fn core_value(&mut self, value: &Value) -> Result<()> {
        match value.view() {
            View::Nil => self.output.extend_from_slice(b"null"),
            View::Bool(truth) => self.output.extend_from_slice(if truth { b"true" } else { b"false" }),
            View::Int(small) => self.output.extend_from_slice(itoa::Buffer::new().format(small).as_bytes()),
            View::Big(big) => drop(write!(self.output, "{big}")),
            View::Float(float) if float.is_finite() => self.float(float),
            View::Float(_) if self.allow_nan => self.output.extend(value.to_s()?.to_vec()),
            View::Float(_) => return Err(generator_error(format!("{} not allowed in JSON", value.to_s()?), value)),
            View::Array(array) => self.array(array)?,
            View::Hash(hash) => self.object(hash)?,
            View::Str(_) | View::Symbol(_) | View::Other => self.text_of(value)?,
        }
        Ok(())
    }

    fn float(&mut self, number: f64) {
        let mut buffer = zmij::Buffer::new();
        let shortest = buffer.format_finite(number);
        if number.abs() < 1e15 && !shortest.contains('e') {
            return self.output.extend_from_slice(shortest.as_bytes());
        }
        let scientific = format!("{number:e}");
        let (digits, exponent) = scientific.split_once('e').unwrap_or_default();
        // Writing to a vector cannot fail.
        _ = match exponent.parse::<i32>().unwrap_or(0) {
            -9..0 => write!(self.output, "{number}"),
            exponent => write!(self.output, "{digits}e{exponent:+}"),
        };
    }

    #[inline]
    fn text_of(&mut self, value: &Value) -> Result<()> {
        match value.view() {
            View::Str(string) => self.string(string),
            View::Symbol(symbol) if symbol.bytes().is_ascii() => {
                self.quote(symbol.bytes());
                Ok(())
            }
            _ => self.string(&value.to_s()?),
        }
    }

    fn string(&mut self, string: &Str) -> Result<()> {
        if is_text(string) {
            self.quote(&string.bytes());
        } else if string.encoding() == Encoding::UTF_8 {
            return Err(generator_error("source sequence is illegal/malformed utf-8".to_owned(), string));
        } else if string.encoding() == Encoding::BINARY && Encoding::UTF_8.is_valid(&string.bytes()) {
            self.quote(&string.bytes());
        } else {
            let converted = to_utf8(string).or_else(|unwind| {
                let cause = unwind.rescue(Builtin::EncodingError)?;
                let details = [(sym!("@invalid_object"), string.clone().into()), (sym!("cause"), cause.clone())];
                Err(Builtin::JSONGeneratorError.error_with(cause.to_s()?, details))
            })?;
            self.quote(&converted.bytes());
        }
        Ok(())
    }

    #[inline(always)]
    fn quote(&mut self, text: &[u8]) {
        if self.ascii_only || self.script_safe || plain_length(text) < text.len() {
            return self.quote_with_escapes(text);
        }
        self.output.push(b'"');
        self.output.extend_from_slice(text);
        self.output.push(b'"');
    }

    #[inline(never)]
    fn quote_with_escapes(&mut self, mut rest: &[u8]) {
        self.output.push(b'"');
        loop {
            let (plain, special) = rest.split_at(plain_length(rest));
            if self.ascii_only || self.script_safe {
                self.escape_further(plain);
            } else {
                self.output.extend_from_slice(plain);
            }
            let [byte, after @ ..] = special else { break };
            match b"\"\\\x08\x0c\n\r\t".iter().position(|known| known == byte) {
                Some(index) => self.output.extend([b'\\', br#""\bfnrt"#[index]]),
                None => drop(write!(self.output, "\\u{byte:04x}")),
            }
            rest = after;
        }
        self.output.push(b'"');
    }

    fn escape_further(&mut self, text: &[u8]) {
        for char in String::from_utf8_lossy(text).chars() {
            if self.ascii_only && !char.is_ascii() || self.script_safe && matches!(char, '\u{2028}' | '\u{2029}') {
                char.encode_utf16(&mut [0; 2]).iter().for_each(|unit| drop(write!(self.output, "\\u{unit:04x}")));
            } else {
                self.output.extend((self.script_safe && char == '/').then_some(b'\\'));
                self.output.extend_from_slice(char.encode_utf8(&mut [0; 4]).as_bytes());
            }
        }
    }

    fn open(&mut self, bracket: u8) -> Result<()> {
        if self.depth >= self.max_nesting {
            let question = "Did you try to serialize objects with circular references?";
            raise!(JSONNestingError, "nesting of {} is too deep. {question}", self.depth);
        }
        self.depth += 1;
        self.output.push(bracket);
        check_stack()
    }

    /// Starts a line inside an object or an array, after a comma if `has_comma`.
    #[inline(always)]
    fn break_line(&mut self, is_object: bool, has_comma: bool) {
        if has_comma {
            self.output.push(b',');
        }
        add_spacing(&mut self.output, if is_object { &self.object_nl } else { &self.array_nl });
        if !self.indent.is_empty() {
            (0..self.depth).for_each(|_| self.output.extend_from_slice(&self.indent));
        }
    }

    fn close(&mut self, bracket: u8, is_empty: bool) {
        self.depth -= 1;
        let is_object = bracket == b'}';
        if !is_empty && !if is_object { &self.object_nl } else { &self.array_nl }.is_empty() {
            self.break_line(is_object, false);
        }
        self.output.push(bracket);
    }

    fn array(&mut self, array: &Array) -> Result<()> {
        self.open(b'[')?;
        for (index, item) in array.iter().enumerate() {
            self.break_line(false, index > 0);
            self.value(&item)?;
        }
        self.close(b']', array.is_empty());
        Ok(())
    }

    #[inline]
    fn key(&mut self, key: Value) -> Result<()> {
        match key.view() {
            View::Symbol(_) => self.text_of(&key),
            View::Str(text) if key.is_plain(Builtin::String) && (!self.strict || is_text(text)) => self.string(text),
            _ => self.unusual_key(key),
        }
    }

    fn unusual_key(&mut self, mut key: Value) -> Result<()> {
        if let Some(state) = self.state.as_ref().filter(|_| self.strict && !key.cast::<Str>().is_some_and(is_text)) {
            key = state.send(sym!("convert"), &[key, TRUE])?;
            if !matches!(key.view(), View::Str(_) | View::Symbol(_)) {
                return Err(generator_error(format!("{} not allowed as object key in JSON", key.class()), &key));
            }
        }
        let text = key.send(sym!("to_s"), &[])?;
        match text.cast::<Str>() {
            Some(plain) if text.is_plain(Builtin::String) => self.string(plain),
            Some(_) => self.value(&text),
            None => raise!(TypeError, "can't convert {0} to String ({0}#to_s gives {1})", key.class(), text.class()),
        }
    }

    fn object(&mut self, hash: &Hash) -> Result<()> {
        self.open(b'{')?;
        let mut written = self.forbids_duplicate_keys.then(BTreeSet::new);
        for (index, (key, value)) in hash.iter().enumerate() {
            self.break_line(true, index > 0);
            let start = self.output.len();
            self.key(key)?;
            if written.as_mut().is_some_and(|written| !written.insert(self.output[start..].to_vec())) {
                let key = String::from_utf8_lossy(&self.output[start..]);
                let hash = hash.as_value();
                return Err(generator_error(format!("detected duplicate key {key} in {}", hash.inspect()?), hash));
            }
            add_spacing(&mut self.output, &self.space_before);
            self.output.push(b':');
            add_spacing(&mut self.output, &self.space);
            self.value(&value)?;
        }
        self.close(b'}', hash.is_empty());
        Ok(())
    }
}

/// `JSON.#generate(object, **options) -> String`
///
/// Returns compact JSON text. Symbols become strings, and other objects are asked for their `to_json`. The options are
/// `indent`, `space`, `space_before`, `object_nl`, `array_nl`, `max_nesting`, `allow_nan`, `ascii_only`, `script_safe`,
/// `allow_duplicate_key` and `strict`.
///
/// ```ruby
/// JSON.generate({a: [1, nil]})  # => "{\"a\":[1,null]}"
/// ```
pub fn generate(object: &Value, options: Maybe<&Value>) -> Result<Str> {
    let mut generator = Generator::new(options)?;
    generator.value(object)?;
    Ok(generator.finish())
}

/// `Object#to_json(state = nil) -> String`
/// `Hash#to_json(state = nil) -> String`
/// `Array#to_json(state = nil) -> String`
/// `String#to_json(state = nil) -> String`
/// `Integer#to_json(state = nil) -> String`
/// `Float#to_json(state = nil) -> String`
/// `NilClass#to_json(state = nil) -> String`
/// `TrueClass#to_json(state = nil) -> String`
/// `FalseClass#to_json(state = nil) -> String`
///
/// Returns the object as JSON text. One that JSON has no form for is written as its `to_s`.
///
/// ```ruby
/// [1, "a"].to_json  # => "[1,\"a\"]"
/// ```
pub fn to_json(this: &Value, state: Maybe<&Value>) -> Result<Str> {
    let mut generator = Generator::new(state)?;
    generator.core_value(this)?;
    Ok(generator.finish())
}
