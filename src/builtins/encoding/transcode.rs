//! Converting text from one encoding to another, a character at a time, by way of Unicode.

use super::charset::Charset;
use super::errors::{Fault, Problem, converter_not_found};
use super::iso_2022::{self, Shift};
use super::memo::Memo;
use super::options::{Newline, Options, Xml};
use super::utf8_mac;
use crate::object::{Decoded, Scheme};
use crate::runtime::prelude::*;

/// With more input than this, it is worth remembering how characters convert.
const LONG_INPUT: usize = 512;

/// A conversion in progress. It can be given its input in pieces.
#[derive(Clone)]
pub struct Transcoder {
    pub from: Encoding,
    pub to: Encoding,
    pub options: Options,
    /// The encodings that characters are read and written in. They differ from the two above where those are dummies.
    reading: Encoding,
    writing: Encoding,
    /// `None` when only newlines or XML are converted.
    charsets: Option<(Charset, Charset)>,
    has_started: bool,
    is_after_return: bool,
    /// Whether UTF-16 or UTF-32 input has yet to show its byte order.
    awaits_mark: bool,
    /// The state of the input and of the output, where those are ISO-2022-JP.
    input_shift: Option<Shift>,
    output_shift: Option<Shift>,
    /// A conversion stops once it has written more than this.
    pub room: usize,
}

crate::object::trace_fields!(Transcoder { options });

/// The encoding that a dummy encoding's characters are handled in.
fn stateless(encoding: Encoding) -> Encoding {
    match encoding {
        Encoding::UTF_16 => Encoding::UTF_16BE,
        Encoding::UTF_32 => Encoding::UTF_32BE,
        other => iso_2022::base(other).unwrap_or(other),
    }
}

impl Transcoder {
    pub fn new(from: Encoding, to: Encoding, options: Options) -> Result<Transcoder> {
        let (reading, writing) = if from == to { (from, to) } else { (stateless(from), stateless(to)) };
        let charsets = Charset::of(reading).zip(Charset::of(writing)).filter(|_| from != to);
        if charsets.is_none() && from != to {
            return Err(converter_not_found(from.name(), to.name()));
        }
        let shift = |encoding: Encoding| iso_2022::base(encoding).and(charsets).map(|_| Shift::Ascii);
        Ok(Transcoder {
            from,
            to,
            options,
            reading,
            writing,
            charsets,
            has_started: false,
            is_after_return: false,
            awaits_mark: reading != from && reading.is_unicode(),
            input_shift: shift(from),
            output_shift: shift(to),
            room: usize::MAX,
        })
    }

    /// Converts all of `input`, and raises at anything that the options do not replace.
    pub fn convert_all(&mut self, input: &[u8]) -> Result<Str> {
        let mut output = Vec::with_capacity(input.len());
        if let (_, Some(problem)) = self.convert(input, &mut output, true)? {
            return Err(problem.raise());
        }
        self.finish(&mut output);
        Ok(Str::from_vec(output, self.to))
    }

    /// Converts as far as the first problem, and says how many bytes it used, counting the problem's. Unless the input
    /// `is_last`, it leaves a character that is cut off unused.
    pub fn convert(&mut self, input: &[u8], output: &mut Vec<u8>, is_last: bool) -> Result<(usize, Option<Problem>)> {
        if !self.has_started && !input.is_empty() {
            self.start(output);
        }
        let copies_ascii = !self.options.decorates()
            && self.room == usize::MAX
            && [self.from, self.to].iter().all(|&end| end.is_ascii_compatible() && end != Encoding::UTF8_MAC);
        let mut shortcut = self.plain_charsets().filter(|_| input.len() > LONG_INPUT).map(Memo::new);
        let mut used = 0;
        while used < input.len() && output.len() <= self.room {
            if let Some(memo) = &mut shortcut
                && let length @ 1.. = memo.convert(self.reading, &input[used..], output)
            {
                used += length;
                continue;
            }
            let rest = &input[used..];
            if copies_ascii && rest[0].is_ascii() {
                let length = rest.iter().position(|byte| !byte.is_ascii()).unwrap_or(rest.len());
                output.extend_from_slice(&rest[..length]);
                used += length;
                continue;
            }
            if let Some(length) = self.follow_control(rest) {
                used += length;
                continue;
            }
            let (width, problem) = match self.decode(rest) {
                Decoded::Char(code, width) => (width, self.put(code, &rest[..width], output)?),
                Decoded::Incomplete if !is_last => break,
                Decoded::Incomplete => (rest.len(), self.reject(Fault::Incomplete, rest, &[], output)?),
                Decoded::Invalid(width) => {
                    let has_valid_start = self.decode(&rest[..width]) == Decoded::Incomplete;
                    let seen = if self.reading.scheme() == Scheme::Utf16Le { 2 } else { 1 };
                    let next = rest.get(width..width + seen * usize::from(has_valid_start)).unwrap_or_default();
                    (width, self.reject(Fault::Invalid, &rest[..width], next, output)?)
                }
            };
            used += width;
            if problem.is_some() {
                return Ok((used, problem));
            }
        }
        Ok((used, None))
    }

    /// The charsets, if each character becomes the same bytes wherever it is.
    fn plain_charsets(&self) -> Option<(Charset, Charset)> {
        let has_state = self.awaits_mark || self.input_shift.is_some() || self.output_shift.is_some();
        let is_plain = !has_state && !self.options.decorates() && self.room == usize::MAX;
        self.charsets.filter(|_| is_plain && ![self.from, self.to].contains(&Encoding::UTF8_MAC))
    }

    /// Writes the byte-order mark and the opening quote.
    fn start(&mut self, output: &mut Vec<u8>) {
        self.has_started = true;
        if self.writing != self.to && self.writing.is_unicode() {
            output.extend(self.writing.encode(0xfeff).unwrap_or_default());
        }
        if self.options.xml == Some(Xml::Attribute) {
            self.write_ascii("\"", output);
        }
    }

    /// Passes over a byte-order mark or an escape sequence, and gives its length.
    #[inline]
    fn follow_control(&mut self, input: &[u8]) -> Option<usize> {
        if !self.awaits_mark {
            return self.input_shift.as_mut()?.follow(self.from, input);
        }
        let other_order = if self.from == Encoding::UTF_16 { Encoding::UTF_16LE } else { Encoding::UTF_32LE };
        let has_mark = |order: &Encoding| matches!(order.decode(input), Decoded::Char(0xfeff, _));
        self.reading = [self.reading, other_order].into_iter().find(has_mark)?;
        self.awaits_mark = false;
        Some(self.reading.min_width())
    }

    /// Reads a character. Ruby's converters read a little more than its strings count as valid.
    #[inline]
    fn decode(&self, input: &[u8]) -> Decoded {
        match (self.input_shift, self.reading.decode(input)) {
            (Some(shift), _) => shift.decode(self.from, input),
            (_, Decoded::Char(..) | Decoded::Invalid(_)) if self.awaits_mark => {
                Decoded::Invalid(self.reading.min_width())
            }
            (_, Decoded::Char(code, width)) if self.from == Encoding::UTF8_MAC && self.charsets.is_some() => {
                let (joined, more) = utf8_mac::join(char::from_u32(code).unwrap_or_default(), &input[width..]);
                Decoded::Char(joined.into(), width + more)
            }
            (_, Decoded::Invalid(1)) if self.reading.scheme() == Scheme::Big5 => match Encoding::GBK.decode(input) {
                Decoded::Char(code, 2)
                    if self.charsets.is_some_and(|(source, _)| source.to_unicode(code).is_some()) =>
                {
                    Decoded::Char(code, 2)
                }
                Decoded::Incomplete => Decoded::Incomplete,
                _ => Decoded::Invalid(1),
            },
            (_, decoded) => decoded,
        }
    }

    /// Writes whatever has to end the output.
    pub fn finish(&mut self, output: &mut Vec<u8>) {
        if self.options.xml == Some(Xml::Attribute) {
            self.write_ascii(if self.has_started { "\"" } else { "\"\"" }, output);
        }
        self.write(&[], output);
    }

    fn write_ascii(&mut self, text: &str, output: &mut Vec<u8>) {
        self.write(&self.writing.encode_ascii(text.as_bytes()), output);
    }

    #[inline]
    fn write(&mut self, bytes: &[u8], output: &mut Vec<u8>) {
        match &mut self.output_shift {
            Some(shift) => shift.write(bytes, output),
            None => output.extend_from_slice(bytes),
        }
    }

    /// What the newline and XML options turn a character into.
    fn decorated(&mut self, code: u32) -> Option<&'static str> {
        let is_after_return = std::mem::replace(&mut self.is_after_return, code == 0x0d);
        Some(match (u8::try_from(code).ok()?, self.options.newline, self.options.xml) {
            (b'\n', Some(Newline::Universal | Newline::Lf), _) if is_after_return => "",
            (b'\r', Some(Newline::Universal | Newline::Lf), _) => "\n",
            (b'\n', Some(Newline::Crlf), _) => "\r\n",
            (b'\n', Some(Newline::Cr), _) => "\r",
            (b'&', _, Some(_)) => "&amp;",
            (b'<', _, Some(_)) => "&lt;",
            (b'>', _, Some(_)) => "&gt;",
            (b'"', _, Some(Xml::Attribute)) => "&quot;",
            (b'\'', _, Some(Xml::Attribute)) => "&apos;",
            _ => return None,
        })
    }

    fn put(&mut self, code: u32, bytes: &[u8], output: &mut Vec<u8>) -> Result<Option<Problem>> {
        if let Some(text) = self.decorated(code) {
            self.write_ascii(text, output);
            return Ok(None);
        }
        let Some((source, destination)) = self.charsets else {
            self.write(bytes, output);
            return Ok(None);
        };
        let Some(char) = source.to_unicode(code) else {
            let unshifted = self.input_shift.and_then(|_| self.reading.encode(code));
            let bytes = unshifted.as_deref().unwrap_or(bytes);
            return self.reject(Fault::Undefined, bytes, &[], output);
        };
        if self.to == Encoding::UTF8_MAC {
            utf8_mac::divide(char, |part| output.extend_from_slice(part.encode_utf8(&mut [0; 4]).as_bytes()));
            return Ok(None);
        }
        let is_writable = |bytes: &[u8]| self.output_shift.is_none() || iso_2022::can_write(self.to, bytes);
        match destination.bytes_of(char).filter(|bytes| is_writable(bytes)) {
            Some(bytes) => self.write(&bytes, output),
            None if self.options.xml.is_some() || self.options.numbers_undefined => {
                self.write_ascii(&format!("&#x{:X};", u32::from(char)), output)
            }
            None => {
                let (step, whole) = ((Encoding::UTF_8, self.to), (self.from, self.to));
                let bytes = char.to_string().into_bytes();
                return self
                    .recover(Problem { fault: Fault::Undefined, step, whole, bytes, read_again: Vec::new() }, output);
            }
        }
        Ok(None)
    }

    /// Handles bytes that cannot be read as a Unicode character.
    fn reject(&mut self, fault: Fault, bytes: &[u8], next: &[u8], output: &mut Vec<u8>) -> Result<Option<Problem>> {
        if self.charsets.is_none() && !self.options.replace_invalid {
            self.write(bytes, output);
            return Ok(None);
        }
        let step = (self.from, if self.from == Encoding::UTF_8 { self.to } else { Encoding::UTF_8 });
        let whole = (self.from, self.to);
        self.recover(Problem { fault, step, whole, bytes: bytes.to_vec(), read_again: next.to_vec() }, output)
    }

    fn recover(&mut self, problem: Problem, output: &mut Vec<u8>) -> Result<Option<Problem>> {
        let is_undefined = problem.fault == Fault::Undefined;
        let substitute = if if is_undefined { self.options.replace_undefined } else { self.options.replace_invalid } {
            self.replacement()
        } else if let Some(fallback) = self.options.fallback.as_ref().filter(|_| is_undefined) {
            let char = Str::new(&problem.bytes, problem.step.0);
            let Some(answer) = fallback.try_send(sym!("[]"), &[char.into()])?.and_then(Value::non_nil) else {
                return Ok(Some(problem));
            };
            let converted = transcode(&answer.to_str()?, self.writing, &Options::default());
            converted.or_else(|unwind| {
                unwind.rescue(Builtin::EncodingError)?;
                raise!(ArgumentError, "too big fallback string")
            })?
        } else {
            return Ok(Some(problem));
        };
        self.insert(&substitute, output)?;
        Ok(None)
    }

    /// Writes `text`, which may be in any encoding, without any replacing or decorating.
    pub fn insert(&mut self, text: &Str, output: &mut Vec<u8>) -> Result<()> {
        let converted = transcode(text, self.writing, &Options::default())?;
        self.writing.chars(&converted.bytes()).for_each(|char| self.write(char.bytes, output));
        Ok(())
    }

    /// What stands in for a character that cannot be converted.
    pub fn replacement(&self) -> Str {
        let usual = || if self.writing.is_unicode() { Str::from("\u{fffd}") } else { Str::ascii("?") };
        self.options.replacement.clone().unwrap_or_else(usual)
    }
}

/// A new string with the characters of `string` in the encoding `to`.
pub fn transcode(string: &Str, to: Encoding, options: &Options) -> Result<Str> {
    let copy = string.copy();
    let is_unchanged = match string.encoding() == to {
        true => !(options.replace_invalid && string.is_broken()),
        false => string.is_ascii() && to.is_ascii_compatible(),
    };
    if is_unchanged && !options.decorates() {
        copy.set_encoding(to);
        return Ok(copy);
    }
    Transcoder::new(string.encoding(), to, options.clone())?.convert_all(&copy.bytes())
}

/// The string's characters in UTF-8. It is the string itself when that needs no change.
pub fn to_utf8(string: &Str) -> Result<Str> {
    let is_ready = string.encoding() == Encoding::UTF_8 || string.is_ascii();
    if is_ready { Ok(string.clone()) } else { transcode(string, Encoding::UTF_8, &Options::default()) }
}
