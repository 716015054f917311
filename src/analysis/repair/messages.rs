//! What to say about a syntax error that no repair explains.

use super::lines::Lines;
use crate::analysis::Finding;
use crate::syntax::SyntaxError;

/// A part of a message, the reason, and the advice. The first that fits is given.
const KNOWN: &[(&str, &str, &str)] = &[
    ("has no 'end'", "this is never closed", "add an `end` where its body stops"),
    (
        "unterminated heredoc",
        "this is never closed",
        "end the text with a line that has only this name; with plain `<<`, it cannot be indented",
    ),
    (
        "unterminated regexp",
        "this starts a regexp, which is never closed",
        "close it with `/`; to divide, put a space after `/` too",
    ),
    ("unterminated", "this is never closed", ""),
    ("has no '", "this is never closed", ""),
    (
        "unexpected 'end'",
        "there is nothing here to close",
        "remove this `end`, or add the `do`, `def` or `if` that it was meant for",
    ),
    (
        "unexpected 'else'",
        "this belongs to no `if` or `case`",
        "check for an `end` too many above it, or a second `else`",
    ),
    ("unexpected 'elsif'", "this belongs to no `if`", "an `elsif` comes after `if`, before its `else` and its `end`"),
    ("unexpected 'when'", "this belongs to no `case`", "a `when` comes after `case`, before its `else` and its `end`"),
    (
        "else without rescue",
        "the `else` before this belongs to no `if`",
        "check for an `end` too many above it; an `if` after a statement takes no `else`",
    ),
    (
        "dynamic constant assignment",
        "a capital letter makes this a constant",
        "start the name with a small letter, or move it out of the method",
    ),
    ("must be CONSTANT", "this starts with a small letter", "start the name with a capital letter"),
    ("cannot be a constant", "a capital letter makes this a constant", "start a parameter's name with a small letter"),
    ("defined in a method body", "this is inside a method", "move it out, or add the `end` of the method above"),
    (
        "call without parentheses",
        "this has arguments, and is inside another expression",
        "put its arguments in parentheses",
    ),
    (
        "can be assigned to",
        "this is a value, not a variable",
        "to compare, write `==`; to assign, put the variable on the left",
    ),
    ("cannot be chained", "this follows another comparison", "write two comparisons, joined by `&&`"),
    ("void value", "this has no value to use", "put it on a line of its own"),
    ("Invalid break", "this is in no loop or block", "leave a method with `return`, or the program with `exit`"),
    ("Invalid next", "this is in no loop or block", "leave a method with `return`"),
    (
        "Invalid yield",
        "this is in no method",
        "`yield` runs the block that a method was given, so it belongs inside `def`",
    ),
    ("Invalid retry", "this is in no `rescue` clause", "to repeat something, use `loop do`"),
    ("invalid multibyte", "this is not UTF-8", ""),
    (
        ": /",
        "this regexp is not valid",
        "to match a sign such as `(`, `[`, `*` or `+` itself, put a backslash before it",
    ),
];

pub fn explain(error: &SyntaxError, lines: &Lines) -> Finding {
    let is_cut_short = matches!(lines.text(error.span), "end" | "else") && !error.progress.open.is_empty();
    let known =
        KNOWN.iter().find(|(part, ..)| error.message.contains(part)).filter(|_| !is_cut_short || error.is_refusal);
    let reason = match (known, &error.expected) {
        (Some((_, reason, _)), _) => (*reason).to_owned(),
        (None, Some(expected)) if error.unfinished => format!("{expected} was expected after this"),
        (None, Some(expected)) => format!("{expected} was expected here"),
        (None, None) => "Ruby cannot read this".to_owned(),
    };
    let mut finding = Finding::new(error.span, &error.message, reason);
    if let Some((opener, closer)) = error.progress.open.last().filter(|(_, closer)| *closer != "end")
        && lines.at(opener.start).index < lines.at(error.span.start).index
        && !error.is_refusal
    {
        finding = finding.note(*opener, format!("this has had no `{closer}` yet"));
    }
    match known.map(|(.., advice)| *advice).filter(|advice| !advice.is_empty()) {
        Some(advice) => finding.advise(advice),
        None => finding,
    }
}
