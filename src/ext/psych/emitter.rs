//! Turns events into YAML text. stdlib/psych/emitter.rb has the public class.

use std::cell::RefCell;
use std::fmt::Write;
use std::io;

use libyaml_safer::{
    Emitter, Event, EventData, MappingStyle, Parser, ScalarStyle, SequenceStyle, TagDirective, VersionDirective,
};

use crate::builtins::encoding::transcode::to_utf8;
use crate::runtime::error::unsupported;
use crate::runtime::prelude::*;

thread_local! {
    /// What the running emitter has flushed. It is emptied after each event, so all emitters can share it.
    static FLUSHED: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// An emitter borrows its output for life. This output has no size, so leaking one costs nothing.
struct Sink;

impl io::Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        FLUSHED.with_borrow_mut(|flushed| flushed.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[derive(Default)]
pub struct Writer {
    /// It is gone after an error, which leaves its state unsound.
    emitter: RefCell<Option<Emitter<'static>>>,
    escaper: RefCell<Escaper>,
    /// The prefixes of the document's `%TAG` directives.
    prefixes: RefCell<Vec<String>>,
}

payload!(Writer as "Psych::Writer" {});

/// `class Psych::Writer`
///
/// One stream of YAML that is being written. Each method returns the text that is ready, or nil. It is private to the
/// library.
pub fn define(class: &Module) {
    class.forbid_instances();
}

/// `Psych::Writer.open(indentation, line_width, canonical) -> Psych::Writer`
///
/// Starts a stream.
pub fn open(this: &Module, indentation: i32, line_width: i32, canonical: bool) -> Result<Gc<Writer>> {
    let mut emitter = Emitter::new();
    emitter.set_output(Box::leak(Box::new(Sink)));
    emitter.set_unicode(true);
    emitter.set_indent(indentation);
    emitter.set_width(line_width);
    emitter.set_canonical(canonical);
    let writer = this.instantiate(Writer { emitter: Some(emitter).into(), ..Writer::default() });
    emit(&writer, Event::stream_start(libyaml_safer::Encoding::Utf8))?;
    Ok(writer)
}

fn emit(writer: &Writer, event: Event) -> Result<Option<Str>> {
    let outcome = writer.emitter.borrow_mut().as_mut().map(|emitter| emitter.emit(event));
    let flushed = FLUSHED.take();
    match outcome {
        Some(Ok(())) if flushed.is_empty() => Ok(None),
        Some(Ok(())) => {
            let text = writer.escaper.borrow_mut().escape(&String::from_utf8_lossy(&flushed));
            Ok(Some(Str::from_vec(text.into_bytes(), Encoding::UTF_8)))
        }
        Some(Err(error)) => {
            writer.emitter.take();
            raise!(RuntimeError, "{}", error.problem())
        }
        None => raise!(RuntimeError, "the emitter has already failed"),
    }
}

fn text_of(string: &Str) -> Result<String> {
    let bytes = if string.encoding() == Encoding::BINARY { string.to_vec() } else { to_utf8(string)?.to_vec() };
    String::from_utf8(bytes).map_err(|_| error!(ArgumentError, "invalid byte sequence in UTF-8"))
}

fn name_of(name: &Value) -> Result<Option<String>> {
    match name.cast::<Str>() {
        Some(name) => text_of(name).map(Some),
        None if name.is_nil() => Ok(None),
        None => Err(name.wrong_type("String")),
    }
}

/// libyaml-safer 0.3 cuts a tag at the length of each prefix in turn, and panics if that is inside a character.
fn tag_of(writer: &Writer, tag: &Value) -> Result<Option<String>> {
    let Some(tag) = name_of(tag)? else { return Ok(None) };
    let prefixes = writer.prefixes.borrow();
    let prefixes = prefixes.iter().map(String::as_str).chain(["!", "tag:yaml.org,2002:"]);
    let mut tried = prefixes.filter(|prefix| prefix.len() < tag.len()).take_while(|prefix| !tag.starts_with(prefix));
    if tried.any(|prefix| !tag.is_char_boundary(prefix.len())) {
        return Err(unsupported(&format!("writing the YAML tag {tag}, which is neither local nor ASCII")));
    }
    Ok(Some(tag))
}

/// `Psych::Writer#end_stream -> String or nil`
///
/// Ends the stream.
pub fn end_stream(this: &Gc<Writer>) -> Result<Option<Str>> {
    emit(this, Event::stream_end())
}

/// `Psych::Writer#start_document(version, tag_directives, implicit) -> String or nil`
///
/// Starts a document.
pub fn start_document(this: &Gc<Writer>, numbers: &Array, tags: &Value, implicit: bool) -> Result<Option<Str>> {
    let (sample_version, sample_tag) = sample_directives();
    let mut version = sample_version.filter(|_| !numbers.is_empty());
    if let Some(version) = &mut version {
        let mut numbers = numbers.iter();
        version.major = numbers.next().unwrap_or_default().to_i32()?;
        version.minor = numbers.next().unwrap_or_default().to_i32()?;
    }
    let mut directives = Vec::new();
    for pair in if tags.is_truthy() { tags.to_ary()?.to_vec() } else { Vec::new() } {
        let ([handle, prefix, ..], Some(mut directive)) = (&pair.to_ary()?.to_vec()[..], sample_tag.clone()) else {
            raise!(RuntimeError, "tag tuple must be of length 2");
        };
        directive.handle = text_of(&handle.to_str()?)?;
        directive.prefix = text_of(&prefix.to_str()?)?;
        directives.push(directive);
    }
    this.prefixes.replace(directives.iter().map(|directive| directive.prefix.clone()).collect());
    emit(this, Event::document_start(version, &directives, implicit))
}

/// The crate has no constructors for directives, so they are made by changing parsed ones.
fn sample_directives() -> (Option<VersionDirective>, Option<TagDirective>) {
    let mut parser = Parser::new();
    parser.set_input(&b"%YAML 1.1\n%TAG ! a\n---\n"[..]);
    match parser.nth(1).and_then(|event| event.ok()).map(|event| event.data) {
        Some(EventData::DocumentStart { version_directive, mut tag_directives, .. }) => {
            (version_directive, tag_directives.pop())
        }
        _ => (None, None),
    }
}

/// `Psych::Writer#end_document(implicit) -> String or nil`
///
/// Ends a document.
pub fn end_document(this: &Gc<Writer>, implicit: bool) -> Result<Option<Str>> {
    emit(this, Event::document_end(implicit))
}

/// `Psych::Writer#scalar(value, anchor, tag, plain, quoted, style) -> String or nil`
///
/// Writes a scalar.
pub fn scalar(
    this: &Gc<Writer>,
    value: &Str,
    anchor: &Value,
    tag: &Value,
    plain: bool,
    quoted: bool,
    style: i32,
) -> Result<Option<Str>> {
    let mut text = text_of(value)?;
    let mut style = match style {
        2 => ScalarStyle::SingleQuoted,
        3 => ScalarStyle::DoubleQuoted,
        4 => ScalarStyle::Literal,
        // libyaml-safer 0.3 loses some of the line breaks inside a folded scalar.
        5 if text.trim_end_matches('\n').contains('\n') => ScalarStyle::Literal,
        5 => ScalarStyle::Folded,
        _ => ScalarStyle::Any,
    };
    if text.contains(Escaper::applies_to) {
        text = Escaper::pad(&text);
        style = ScalarStyle::DoubleQuoted;
    }
    emit(this, Event::scalar(name_of(anchor)?.as_deref(), tag_of(this, tag)?.as_deref(), &text, plain, quoted, style))
}

/// `Psych::Writer#start_sequence(anchor, tag, implicit, style) -> String or nil`
///
/// Starts a sequence.
pub fn start_sequence(
    this: &Gc<Writer>,
    anchor: &Value,
    tag: &Value,
    implicit: bool,
    style: i32,
) -> Result<Option<Str>> {
    let style = if style == SequenceStyle::Flow as i32 { SequenceStyle::Flow } else { SequenceStyle::Block };
    emit(this, Event::sequence_start(name_of(anchor)?.as_deref(), tag_of(this, tag)?.as_deref(), implicit, style))
}

/// `Psych::Writer#end_sequence -> String or nil`
///
/// Ends a sequence.
pub fn end_sequence(this: &Gc<Writer>) -> Result<Option<Str>> {
    emit(this, Event::sequence_end())
}

/// `Psych::Writer#start_mapping(anchor, tag, implicit, style) -> String or nil`
///
/// Starts a mapping.
pub fn start_mapping(
    this: &Gc<Writer>,
    anchor: &Value,
    tag: &Value,
    implicit: bool,
    style: i32,
) -> Result<Option<Str>> {
    let style = if style == MappingStyle::Flow as i32 { MappingStyle::Flow } else { MappingStyle::Block };
    emit(this, Event::mapping_start(name_of(anchor)?.as_deref(), tag_of(this, tag)?.as_deref(), implicit, style))
}

/// `Psych::Writer#end_mapping -> String or nil`
///
/// Ends a mapping.
pub fn end_mapping(this: &Gc<Writer>) -> Result<Option<Str>> {
    emit(this, Event::mapping_end())
}

/// `Psych::Writer#alias(anchor) -> String or nil`
///
/// Writes an alias.
pub fn alias(this: &Gc<Writer>, anchor: &Str) -> Result<Option<Str>> {
    emit(this, Event::alias(&text_of(anchor)?))
}

/// libyaml writes a character above U+FFFF as `\U0001F600`, and libyaml-safer writes it as it is. Each one is passed in
/// once for each column of its escape, so that lines break where they should, and the run is replaced on its way out.
#[derive(Default)]
struct Escaper {
    copies_to_skip: usize,
}

impl Escaper {
    const COLUMNS: usize = r"\U0001F600".len();

    fn applies_to(character: char) -> bool {
        character > '\u{ffff}'
    }

    fn pad(text: &str) -> String {
        text.chars().flat_map(|c| std::iter::repeat_n(c, if Self::applies_to(c) { Self::COLUMNS } else { 1 })).collect()
    }

    fn escape(&mut self, text: &str) -> String {
        let mut escaped = String::with_capacity(text.len());
        for character in text.chars() {
            if !Self::applies_to(character) {
                escaped.push(character);
            } else if self.copies_to_skip > 0 {
                self.copies_to_skip -= 1;
            } else {
                self.copies_to_skip = Self::COLUMNS - 1;
                let _ = write!(escaped, r"\U{:08X}", u32::from(character));
            }
        }
        escaped
    }
}
