//! A string's encoding: asking about it, changing it, and repairing or normalising the text.

use unicode_normalization::UnicodeNormalization;

use crate::builtins::encoding::errors::converter_not_found;
use crate::builtins::encoding::options::Options;
use crate::builtins::encoding::transcode::{to_utf8, transcode};
use crate::builtins::encoding::{self, default_internal};
use crate::object::Decoded;
use crate::runtime::prelude::*;

/// `String#encoding -> Encoding`
///
/// Returns the encoding that the bytes are read in.
///
/// ```ruby
/// "a".encoding  # => #<Encoding:UTF-8>
/// ```
pub fn encoding(this: &Str) -> Encoding {
    this.encoding()
}

/// `String#force_encoding(encoding) -> self`
///
/// Reads the same bytes in another encoding. To convert the characters, use `encode`.
///
/// ```ruby
/// "\xC3\xA9".b.force_encoding("UTF-8")  # => "é"
/// ```
pub fn force_encoding<'a>(this: &'a Str, encoding: &Value) -> Result<&'a Str> {
    this.check_frozen()?;
    this.set_encoding(Encoding::from_value(encoding)?);
    Ok(this)
}

/// `String#b -> String`
///
/// Returns a copy in the BINARY encoding.
///
/// ```ruby
/// "é".b  # => "\xC3\xA9"
/// ```
pub fn binary(this: &Str) -> Str {
    let copy = this.copy();
    copy.set_encoding(Encoding::BINARY);
    copy
}

/// `String#valid_encoding? -> true or false`
///
/// Returns whether the bytes make whole characters in the encoding.
///
/// ```ruby
/// "\xFF".valid_encoding?  # => false
/// ```
pub fn is_valid_encoding(this: &Str) -> bool {
    !this.is_broken()
}

/// `String#ascii_only? -> true or false`
///
/// Returns whether every character is in ASCII.
///
/// ```ruby
/// "café".ascii_only?  # => false
/// ```
pub fn is_ascii_only(this: &Str) -> bool {
    this.is_ascii()
}

/// The two ends of a conversion. A name that is unknown means that there is no converter.
pub fn conversion_ends(from: &Value, to: &Value) -> Result<(Encoding, Encoding)> {
    let name = |end: &Value| encoding::of_object(end).map_or_else(|| end.to_str(), |known| Ok(encoding::name(known)));
    let (to, from) = (name(to)?, name(from)?);
    let ends = encoding::named(&from.bytes()).zip(encoding::named(&to.bytes()));
    ends.ok_or_else(|| converter_not_found(&from.to_text(), &to.to_text()))
}

/// `String#encode(to = Encoding.default_internal, from = encoding, **options) -> String`
///
/// Returns the same characters in another encoding. `invalid: :replace` and `undef: :replace` put `replace:` in place
/// of bad bytes and of characters that `to` lacks, and `fallback:` chooses a substitute for each of the latter.
/// `newline:` converts line ends, and `xml:` escapes the text for XML.
///
/// ```ruby
/// "é".encode("ISO-8859-1").bytes              # => [233]
/// "café".encode("US-ASCII", undef: :replace)  # => "caf?"
/// ```
pub fn encode(this: &Str, to: Option<&Value>, from: Option<&Value>, keywords: Keywords) -> Result<Str> {
    let mut options = Options::new(keywords)?;
    let Some(to) = to else {
        options.replace_invalid |= default_internal().is_some();
        options.replace_undefined |= default_internal().is_some();
        return transcode(this, default_internal().unwrap_or(this.encoding()), &options);
    };
    let (from, to) = conversion_ends(from.unwrap_or(&this.encoding().into()), to)?;
    let source = this.copy();
    source.set_encoding(from);
    transcode(&source, to, &options)
}

/// `String#encode!(to = Encoding.default_internal, from = encoding, **options) -> self`
///
/// Converts the string as `encode` does.
///
/// ```ruby
/// "é".dup.encode!("UTF-16LE").bytesize  # => 2
/// ```
pub fn encode_in_place<'a>(
    this: &'a Str,
    to: Option<&Value>,
    from: Option<&Value>,
    keywords: Keywords,
) -> Result<&'a Str> {
    this.check_frozen()?;
    super::replace(this, &encode(this, to, from, keywords)?.into())
}

/// `String#scrub(replacement = "\uFFFD") -> String`
/// `String#scrub { |bytes| ... } -> String`
///
/// Returns a copy with each invalid sequence of bytes replaced.
///
/// ```ruby
/// "a\xFFb".scrub("?")  # => "a?b"
/// ```
pub fn scrub(this: &Str, replacement: Maybe<&Value>, block: Option<&Block>) -> Result<Str> {
    if replacement.is_some() && block.is_some() {
        raise!(ArgumentError, "both of block and replacement given");
    } else if !this.is_broken() {
        return Ok(this.copy());
    }
    let (text, output, encoding) = (this.copy(), this.emptied(), this.encoding());
    let usual = encoding.encode(if encoding.is_unicode() { 0xfffd } else { b'?'.into() }).unwrap_or_default();
    let mut rest = &*text.bytes();
    while !rest.is_empty() {
        let valid = encoding.valid_length(rest);
        output.push_bytes(&rest[..valid]);
        rest = &rest[valid..];
        let width = if let Decoded::Invalid(width) = encoding.decode(rest) { width } else { rest.len() };
        let bytes = &rest[..width];
        rest = &rest[width..];
        let substitute = match (replacement, block) {
            _ if bytes.is_empty() => break,
            (Some(replacement), _) => replacement.to_str()?,
            (_, Some(block)) => block.call1(Str::new(bytes, encoding))?.to_str()?,
            _ => {
                output.push_bytes(&usual);
                continue;
            }
        };
        if this.len() != text.len() {
            raise!(RuntimeError, "string modified");
        } else if substitute.is_broken() {
            raise!(ArgumentError, "replacement must be valid byte sequence '{}'", substitute.inspect()?);
        }
        text.compatible_encoding(&substitute)?;
        output.push_bytes(&substitute.bytes());
    }
    Ok(output)
}

/// `String#scrub!(replacement = "\uFFFD") -> self`
/// `String#scrub! { |bytes| ... } -> self`
///
/// Replaces each invalid sequence of bytes.
///
/// ```ruby
/// "a\xFF".dup.scrub!("")  # => "a"
/// ```
pub fn scrub_in_place<'a>(this: &'a Str, replacement: Maybe<&Value>, block: Option<&Block>) -> Result<&'a Str> {
    let scrubbed = scrub(this, replacement, block)?;
    if this.is_broken() { super::replace(this, &scrubbed.into()) } else { Ok(this) }
}

/// `String#unicode_normalize(form = :nfc) -> String`
///
/// Returns the text in one of Unicode's normal forms: `:nfc`, `:nfd`, `:nfkc` or `:nfkd`.
///
/// ```ruby
/// "é".unicode_normalize(:nfd).size  # => 2
/// ```
pub fn unicode_normalize(this: &Str, form: Option<&Value>) -> Result<Str> {
    if !this.encoding().is_unicode() && this.encoding() != Encoding::US_ASCII {
        raise!(EncodingCompatibilityError, "Unicode Normalization not appropriate for {}", this.encoding().name());
    }
    let form = form.cloned().unwrap_or(sym!("nfc").into());
    let normalize: fn(&str) -> String = match form.as_symbol().map(Sym::bytes) {
        Some(b"nfc") => |text| text.nfc().collect(),
        Some(b"nfd") => |text| text.nfd().collect(),
        Some(b"nfkc") => |text| text.nfkc().collect(),
        Some(b"nfkd") => |text| text.nfkd().collect(),
        _ => raise!(ArgumentError, "Invalid normalization form {}.", form.to_s()?),
    };
    this.check_valid()?;
    transcode(&normalize(&to_utf8(this)?.to_text()).into(), this.encoding(), &Options::default())
}

/// `String#unicode_normalize!(form = :nfc) -> self`
///
/// Changes the text to one of Unicode's normal forms.
///
/// ```ruby
/// "e\u0301".dup.unicode_normalize!  # => "é"
/// ```
pub fn unicode_normalize_in_place<'a>(this: &'a Str, form: Option<&Value>) -> Result<&'a Str> {
    super::replace(this, &unicode_normalize(this, form)?.into())
}

/// `String#unicode_normalized?(form = :nfc) -> true or false`
///
/// Returns whether the text is already in that normal form.
///
/// ```ruby
/// "e\u0301".unicode_normalized?  # => false
/// ```
pub fn is_unicode_normalized(this: &Str, form: Option<&Value>) -> Result<bool> {
    Ok(unicode_normalize(this, form)?.same_text(this))
}
