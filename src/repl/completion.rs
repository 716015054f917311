//! Tab completion. It reads variables and tables, and never runs the user's code.

use crate::builtins::kernel::variables::local_names;
use crate::builtins::module::constants::public_names;
use crate::builtins::module::listing::method_names;
use crate::runtime::constants::{Definition, Search};
use crate::runtime::frame::Frame;
use crate::runtime::globals::global_names;
use crate::runtime::method::Visibility;
use crate::runtime::prelude::*;

const KEYWORDS: [&str; 24] = [
    "alias", "begin", "break", "case", "class", "def", "defined?", "else", "elsif", "end", "ensure", "false", "module",
    "next", "nil", "rescue", "return", "self", "super", "true", "unless", "until", "while", "yield",
];

/// Splits off the name that `text` ends with, with any sigil.
fn split_name(text: &str) -> (&str, &str) {
    let before = text
        .trim_end_matches(|character: char| character.is_alphanumeric() || character == '_')
        .trim_end_matches(['@', '$']);
    text.split_at(before.len())
}

/// Where the name at the end of `text` starts, and the names that it could be the start of.
pub fn complete(text: &str, frame: &Frame) -> (usize, Vec<String>) {
    let (before, prefix) = split_name(text);
    let public = |class: Module| method_names(&class.ancestors(), |visibility| visibility == Visibility::Public);
    let names = if let Some(receiver) = before.strip_suffix('.').filter(|receiver| !receiver.ends_with('.')) {
        class_of(receiver.trim_end_matches('&'), frame).map(public).unwrap_or_default()
    } else if let Some(path) = before.strip_suffix("::") {
        let module = value_of(path, frame).and_then(|value| value.downcast::<Module>().ok());
        module.map(|module| crate::builtins::module::constants::constants(&module, None)).unwrap_or_default()
    } else {
        let scopes = [
            frame.scope().nesting().cloned().collect(),
            frame.scope().module().ancestors(),
            vec![Builtin::Object.module()],
        ]
        .concat();
        let ivars =
            frame.this().visible_ivars().into_iter().map(|(name, _)| name).chain(KEYWORDS.map(Sym::new)).collect();
        [
            local_names(frame),
            public_names(&scopes),
            method_names(&frame.this().dispatch_class().ancestors(), |_| true),
            global_names(),
            ivars,
        ]
        .concat()
    };
    let is_word = |name: &String| name.starts_with(|first: char| first.is_alphabetic() || "_@$".contains(first));
    let mut names: Vec<String> =
        names.iter().map(Sym::to_string).filter(|name| name.starts_with(prefix) && is_word(name)).collect();
    names.sort();
    names.dedup();
    (before.len(), names)
}

/// The class of the expression that `text` ends with, if that is a literal, a variable or a constant.
fn class_of(text: &str, frame: &Frame) -> Option<Module> {
    let (before, name) = split_name(text);
    let literal = match text.chars().next_back()? {
        '"' | '\'' => Builtin::String,
        '/' => Builtin::Regexp,
        ']' if opens_literal(text, '[', ']') => Builtin::Array,
        '}' if opens_literal(text, '{', '}') => Builtin::Hash,
        ')' if opens_literal(text, '(', ')') && text.rsplit('(').next()?.contains("..") => Builtin::Range,
        _ if name.starts_with(|first: char| first.is_ascii_digit()) => {
            if before.ends_with('.') && !before.ends_with("..") { Builtin::Float } else { Builtin::Integer }
        }
        _ if before.ends_with(':') && !before.ends_with("::") => Builtin::Symbol,
        _ => return value_of(text, frame).map(|value| value.dispatch_class()),
    };
    Some(literal.module())
}

/// Whether the bracket that `text` ends with closes a literal, and not an index, a call or a block.
fn opens_literal(text: &str, open: char, close: char) -> bool {
    let mut depth = 0;
    let start = text.rfind(|character: char| {
        depth += i32::from(character == close) - i32::from(character == open);
        depth == 0
    });
    let follows_operand =
        |before: &str| before.ends_with(|last: char| last.is_alphanumeric() || ")]}?!".contains(last));
    start.is_some_and(|start| !follows_operand(if open == '{' { text[..start].trim_end() } else { &text[..start] }))
}

fn value_of(text: &str, frame: &Frame) -> Option<Value> {
    let (before, name) = split_name(text);
    let symbol = Sym::new(name);
    // A constant that is waiting to be autoloaded is left alone, since loading it would run code.
    let constant = |module: &Module, search: Search| {
        let owner = module.constant_owners(symbol, search).into_iter().next()?;
        let is_loaded = !matches!(owner.own_constant(symbol)?.definition, Definition::Autoload(_));
        is_loaded
            .then(|| owner.find_constant(symbol, Search::Own).map_err(Unwind::pause).ok())??
            .map(|found| found.value)
    };
    match name {
        _ if let Some(path) = before.strip_suffix("::") => constant(value_of(path, frame)?.cast()?, Search::Scoped),
        _ if before.ends_with('.') => None,
        "self" => Some(frame.this().clone()),
        "nil" => Some(NIL),
        "true" | "false" => Some((name == "true").into()),
        _ if name.starts_with('@') => frame.this().ivar(symbol),
        _ if name.starts_with(char::is_uppercase) => constant(&frame.scope().module(), Search::Everywhere),
        _ => frame.named_local(symbol),
    }
}
