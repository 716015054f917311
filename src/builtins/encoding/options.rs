//! The keywords that say how text is converted, which `String#encode`, Encoding::Converter and IO share.

use crate::runtime::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Newline {
    /// Reads CRLF and CR as LF.
    Universal,
    Crlf,
    Cr,
    Lf,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Xml {
    Text,
    Attribute,
}

#[derive(Clone, Default)]
pub struct Options {
    pub replace_invalid: bool,
    pub replace_undefined: bool,
    /// Whether a character that the destination lacks is written as `&#x3042;`.
    pub numbers_undefined: bool,
    pub replacement: Option<Str>,
    /// Something that answers `[]` with a substitute for a character.
    pub fallback: Option<Value>,
    pub newline: Option<Newline>,
    pub xml: Option<Xml>,
}

crate::object::trace_fields!(Options { replacement, fallback });

impl Options {
    /// Reads the keywords that concern conversion, and ignores any others.
    pub fn new(keywords: Keywords) -> Result<Options> {
        if keywords.0.is_none() {
            return Ok(Options::default());
        }
        let get = |name: &str| keywords.get(Sym::new(name)).and_then(Value::non_nil);
        let replaces = |name: &str, what: &str| match get(name) {
            None => Ok(false),
            Some(value) if value.as_symbol() == Some(sym!("replace")) => Ok(true),
            Some(_) => raise!(ArgumentError, "unknown value for {what}"),
        };
        let newlines =
            [("universal", Newline::Universal), ("crlf", Newline::Crlf), ("cr", Newline::Cr), ("lf", Newline::Lf)];
        let flagged =
            newlines.iter().find(|(name, _)| get(&format!("{name}_newline")).is_some_and(|on| on.is_truthy()));
        let replacement = get("replace").map(|text| text.to_str()).transpose()?;
        if let Some(text) = replacement.as_ref().filter(|text| text.is_broken()) {
            raise!(ArgumentError, "replacement string is broken: {} as {}", text.inspect()?, text.encoding().name());
        }
        let replace_invalid = replaces("invalid", "invalid byte sequence")?;
        Ok(Options {
            replace_invalid,
            replace_undefined: replaces("undef", "undefined character")?,
            numbers_undefined: false,
            replacement,
            fallback: get("fallback"),
            newline: choose(get("newline"), "newline", &newlines)?.or(flagged.map(|&(_, newline)| newline)),
            xml: choose(get("xml"), "xml", &[("text", Xml::Text), ("attr", Xml::Attribute)])?,
        })
    }

    /// Whether text changes even when its encoding does not.
    pub fn decorates(&self) -> bool {
        self.newline.is_some() || self.xml.is_some()
    }
}

fn choose<T: Copy>(given: Option<Value>, option: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
    let Some(given) = given else { return Ok(None) };
    let Some(name) = given.as_symbol() else { raise!(ArgumentError, "unexpected value for {option} option") };
    match choices.iter().find(|(known, _)| name == *known) {
        Some(&(_, choice)) => Ok(Some(choice)),
        None => raise!(ArgumentError, "unexpected value for {option} option: {name}"),
    }
}
