//! A stream's external encoding, which its bytes are in, and its internal one, which text is converted to when read.

use super::Io;
use super::mode::Access;
use crate::builtins::encoding::options::{Newline, Options};
use crate::builtins::encoding::transcode::transcode;
use crate::builtins::encoding::{default_external, default_internal, named, of_object};
use crate::runtime::prelude::*;
use crate::runtime::warning::warn;

#[derive(Clone, Default)]
pub struct Encodings {
    pub external: Option<Encoding>,
    pub internal: Option<Encoding>,
    pub options: Options,
}

crate::object::trace_fields!(Encodings { options });

/// What a script asked for. What it leaves out comes from the defaults.
#[derive(Clone, Copy, Default)]
pub struct Request {
    pub external: Option<Encoding>,
    /// `Some(None)` asks for no conversion, whatever the default.
    pub internal: Option<Option<Encoding>>,
    pub strips_bom: bool,
}

fn find_or_warn(name: &[u8]) -> Result<Option<Encoding>> {
    if named(name).is_none() {
        warn(format!("Unsupported encoding {} ignored", String::from_utf8_lossy(name)))?;
    }
    Ok(named(name))
}

/// An internal encoding, where nil and "-" mean none.
fn internal_of(value: &Value) -> Result<Option<Encoding>> {
    if value.is_nil() || of_object(value).is_some() {
        return Ok(of_object(value));
    }
    let name = value.to_str()?;
    if name.to_vec() == b"-" { Ok(None) } else { Encoding::from_value(&name).map(Some) }
}

impl Request {
    /// Reads `"external"` or `"external:internal"`, with an optional `"bom|"` before it.
    pub fn parse(text: &[u8]) -> Result<Request> {
        let has_prefix = text.get(..4).is_some_and(|prefix| prefix.eq_ignore_ascii_case(b"bom|"));
        let mut names = text[if has_prefix { 4 } else { 0 }..].splitn(2, |&byte| byte == b':');
        let external = find_or_warn(names.next().unwrap_or_default())?;
        let internal = match names.next() {
            Some(b"-") => Some(None),
            Some(name) => find_or_warn(name)?.map(|internal| Some(internal).filter(|_| Some(internal) != external)),
            None => None,
        };
        let strips_bom = has_prefix && external.is_some_and(Encoding::is_unicode);
        if has_prefix
            && !strips_bom
            && let Some(external) = external
        {
            warn(format!("BOM with non-UTF encoding {} is nonsense", external.name()))?;
        }
        Ok(Request { external, internal, strips_bom })
    }

    fn of_value(value: &Value) -> Result<Request> {
        match of_object(value) {
            Some(external) => Ok(Request { external: Some(external), ..Request::default() }),
            None => {
                let name = value.to_str()?;
                if !name.encoding().is_ascii_compatible() {
                    raise!(ArgumentError, "invalid encoding name (non ASCII)");
                }
                Request::parse(&name.to_vec())
            }
        }
    }

    pub fn of_keywords(keywords: Keywords) -> Result<Option<Request>> {
        let both = keywords.get(sym!("encoding")).and_then(Value::non_nil);
        let (external, internal) =
            (keywords.get(sym!("external_encoding")).and_then(Value::non_nil), keywords.get(sym!("internal_encoding")));
        if external.is_none() && internal.is_none() {
            return both.as_ref().map(Request::of_value).transpose();
        }
        if let Some(both) = both {
            warn(format!(
                "Ignoring encoding parameter '{}': {}_encoding is used",
                both.to_s()?,
                if external.is_some() { "external" } else { "internal" }
            ))?;
        }
        Ok(Some(Request {
            external: external.as_ref().map(Encoding::from_value).transpose()?,
            internal: internal.as_ref().map(internal_of).transpose()?,
            strips_bom: false,
        }))
    }
}

impl Encodings {
    pub fn new(request: Request, keywords: Keywords, access: Access) -> Result<Encodings> {
        let external = request.external.unwrap_or_else(default_external);
        let wanted = request.internal.unwrap_or_else(default_internal).filter(|_| external != Encoding::BINARY);
        let internal = wanted.filter(|&internal| internal != external || request.strips_bom);
        let options = Options::new(keywords)?;
        if access.is_binary && options.newline.is_some() {
            raise!(ArgumentError, "newline decorator with binary mode");
        }
        if access.reads && !access.is_binary && internal.is_none() && !external.is_ascii_compatible() {
            raise!(ArgumentError, "ASCII incompatible encoding needs binmode");
        }
        Ok(Encodings { external: request.external.or(wanted.map(|_| external)), internal, options })
    }

    /// Those of a stream that was opened with no mention of any.
    pub fn standard() -> Encodings {
        Encodings::new(Request::default(), Keywords(None), Access::WRITE).unwrap_or_default()
    }
}

impl Io {
    /// The encoding of the bytes that are read.
    #[inline]
    pub fn source_encoding(&self) -> Encoding {
        self.encodings.borrow().external.unwrap_or_else(default_external)
    }

    #[inline]
    pub fn has_universal_newlines(&self) -> bool {
        self.encodings.borrow().options.newline == Some(Newline::Universal)
    }

    /// Converts text that has been read.
    #[inline]
    pub fn decode(&self, text: Str) -> Result<Str> {
        if self.encodings.borrow().internal.is_none() && !self.has_universal_newlines() {
            return Ok(text);
        }
        let Encodings { internal, options, .. } = self.encodings.borrow().clone();
        let newline = options.newline.filter(|&newline| newline == Newline::Universal);
        transcode(&text, internal.unwrap_or(text.encoding()), &Options { newline, xml: None, ..options })
    }

    /// Whether ASCII text is written as it is.
    #[inline]
    pub fn writes_ascii(&self) -> bool {
        let encodings = self.encodings.borrow();
        !encodings.options.decorates() && encodings.external.is_none_or(Encoding::is_ascii_compatible)
    }

    /// Converts text that is to be written, if it needs that.
    #[inline]
    pub fn encode(&self, text: &Str) -> Result<Option<Str>> {
        let target = self
            .encodings
            .borrow()
            .external
            .filter(|&external| external != Encoding::BINARY)
            .unwrap_or(text.encoding());
        if self.writes_ascii() && (target == text.encoding() || text.is_ascii()) {
            return Ok(None);
        }
        let options = self.encodings.borrow().options.clone();
        transcode(
            text,
            target,
            &Options { newline: options.newline.filter(|&newline| newline != Newline::Universal), ..options },
        )
        .map(Some)
    }
}

/// Skips a byte-order mark, and takes the external encoding from it.
pub(super) fn strip_bom(io: &Io) -> Result<Option<Encoding>> {
    const MARKS: [(&[u8], Encoding); 5] = [
        (b"\xEF\xBB\xBF", Encoding::UTF_8),
        (b"\xFF\xFE\0\0", Encoding::UTF_32LE),
        (b"\xFF\xFE", Encoding::UTF_16LE),
        (b"\xFE\xFF", Encoding::UTF_16BE),
        (b"\0\0\xFE\xFF", Encoding::UTF_32BE),
    ];
    for (mark, encoding) in MARKS {
        let mut matched = 0;
        while matched < mark.len()
            && io.fill_to(matched + 1)?
            && io.input.borrow().unread().get(matched) == mark.get(matched)
        {
            matched += 1;
        }
        if matched == mark.len() {
            io.input.borrow_mut().skip(matched);
            io.encodings.borrow_mut().external = Some(encoding);
            return Ok(Some(encoding));
        }
    }
    Ok(None)
}

/// `IO#external_encoding -> Encoding or nil`
///
/// Returns the encoding of the stream's bytes. It is nil for output that is written unconverted.
///
/// ```ruby
/// File.open(File::NULL, "r:iso-8859-1", &:external_encoding).name  # => "ISO-8859-1"
/// ```
pub fn external_encoding(this: &Io) -> Option<Encoding> {
    if this.access.get().writes { this.encodings.borrow().external } else { Some(this.source_encoding()) }
}

/// `IO#internal_encoding -> Encoding or nil`
///
/// Returns the encoding that text is converted to as it is read.
///
/// ```ruby
/// File.open(File::NULL, "r:iso-8859-1:utf-8", &:internal_encoding).name  # => "UTF-8"
/// ```
pub fn internal_encoding(this: &Io) -> Option<Encoding> {
    let encodings = this.encodings.borrow();
    encodings.internal.filter(|_| encodings.internal != encodings.external)
}

/// `IO#set_encoding(external, internal = nil, **options) -> self`
///
/// Sets the stream's encodings. The options are those of `String#encode`.
///
/// ```ruby
/// File.open(File::NULL) { it.set_encoding("euc-jp").read.encoding.name }  # => "EUC-JP"
/// ```
pub fn set_encoding<'a>(this: &'a Io, external: &Value, internal: Maybe<&Value>, keywords: Keywords) -> Result<&'a Io> {
    let request = match internal {
        Some(internal) => Request {
            external: Some(Encoding::from_value(external)?),
            internal: Some(internal_of(internal)?),
            strips_bom: false,
        },
        None if external.is_nil() => Request::default(),
        None => Request::of_value(external)?,
    };
    let encodings = Encodings::new(request, keywords, this.access.get())?;
    this.write_end().encodings.replace(encodings.clone());
    this.encodings.replace(encodings);
    Ok(this)
}

/// `IO#set_encoding_by_bom -> Encoding or nil`
///
/// Takes the external encoding of a binary stream from its byte-order mark, if it has one.
///
/// ```ruby
/// File.binwrite("a.txt", "\xFF\xFEa\0")
/// File.open("a.txt", "rb", &:set_encoding_by_bom).name  # => "UTF-16LE"
/// ```
pub fn set_encoding_by_bom(this: &Io) -> Result<Option<Encoding>> {
    this.as_value().check_frozen()?;
    if !is_binmode(this)? {
        raise!(ArgumentError, "ASCII incompatible encoding needs binmode");
    }
    if internal_encoding(this).is_some() {
        raise!(ArgumentError, "encoding conversion is set");
    }
    if this.source_encoding() != Encoding::BINARY {
        raise!(ArgumentError, "encoding is set to {} already", this.source_encoding().name());
    }
    if this.access.get().reads { strip_bom(this) } else { Ok(None) }
}

/// `IO#binmode -> self`
///
/// Makes the stream read and write plain bytes, with no conversion.
///
/// ```ruby
/// File.open(File::NULL) { it.binmode.binmode? }  # => true
/// ```
pub fn binmode(this: &Io) -> Result<&Io> {
    this.descriptor()?;
    for io in [this, &this.write_end()] {
        io.access.update(|access| Access { is_binary: true, ..access });
        io.encodings.replace(Encodings { external: Some(Encoding::BINARY), ..Encodings::default() });
    }
    Ok(this)
}

/// `IO#binmode? -> true or false`
///
/// Returns whether the stream is in binary mode.
///
/// ```ruby
/// File.open(File::NULL, "rb", &:binmode?)  # => true
/// ```
pub fn is_binmode(this: &Io) -> Result<bool> {
    this.descriptor().map(|_| this.access.get().is_binary)
}
