//! The reason and the fix for each of the parser's warnings.

use super::spelling::{closest, did_you_mean};
use super::{Edit, Finding, Tree};
use crate::symbol::Sym;
use crate::syntax::Warning;
use crate::syntax::ast::*;

/// A part of a message, the reason, and the advice. The first that fits is given.
const PLAIN: &[(&str, &str, &str)] = &[
    ("is duplicated", "only the last value of a key is kept", "remove this entry, or give it another key"),
    ("duplicates 'when'", "the earlier clause always matches first", "remove this test, or change it"),
    ("regex literal in", "this is matched against `$_`", "name the text to match, as in `line =~ /pattern/`"),
    ("literal in flip-flop", "a range as a condition is a flip-flop", "test a value with `(1..5).include?(value)`"),
    ("literal in condition", "this is always true", "compare it with something, as in `answer == \"yes\"`"),
    ("not reached", "the line before always leaves", "move this above that line, or remove it"),
    ("void context", "nothing uses this value", "assign it, print it, or remove it"),
    ("after comparison", "the first comparison gives true or false", "write two comparisons, joined by `&&`"),
    (
        "ambiguous",
        "this is read as the start of an argument",
        "for an operator, put a space after it too; for an argument, use parentheses",
    ),
    ("interpreted as binary", "this is an operator here", "put a space on both sides of it, or on neither"),
    ("at EOL", "the range goes on to the next line", "put an endless range in parentheses"),
    ("frozen_string_literal", "this comment has no effect here", "move it to the top of the file"),
    ("top-level return", "nothing receives this value", "to end with a status, use `exit`"),
    ("END in method", "this is registered only once", "write `at_exit { }`"),
];

pub fn explain(tree: &Tree, warning: &Warning) -> Finding {
    let (span, message) = (warning.span, warning.message.as_str());
    let node = tree.nodes().filter(|node| node.span == span).last();
    let finding = |reason: &str| Finding::new(span, message, reason);
    if let Some(name) = message.strip_prefix("assigned but unused variable - ") {
        return unused_variable(tree, finding(&format!("`{name}` is never read")), name);
    } else if message.starts_with("mismatched indentations") {
        return misindented(tree, warning);
    } else if message.starts_with("found '= literal'")
        && let Some((target, value)) = node.and_then(|node| tree.parent(node)).and_then(Node::assignment)
        && let Some(sign) = tree.find(target.span.until(value.span), "=")
    {
        return Finding::new(sign, message, "one `=` assigns, so the condition always has the same answer")
            .fix("to compare, write `==`", [Edit::replace(sign, "==")]);
    } else if message.contains("use of == in void")
        && let Some(call) = node.and_then(Node::call)
        && call.receiver.as_ref().is_some_and(|left| left.variable().is_some() || left.call_to(&["[]"]).is_some())
    {
        return finding("`==` compares, and nothing uses the answer")
            .fix("to assign, write `=`", [Edit::replace(call.name_span, "=")]);
    } else if message.contains("in void")
        && let Some(call) = node.and_then(|node| node.call_to(&["+", "-", "*", "/"]))
        && call.receiver.as_ref().is_some_and(|left| matches!(left.kind, Kind::Variable(_)))
    {
        return finding("this makes a new value, and nothing keeps it")
            .fix(format!("to change the variable, write `{}=`", call.name), [Edit::after(call.name_span, "=")]);
    }
    match PLAIN.iter().find(|(part, ..)| message.contains(part)) {
        Some((_, reason, advice)) => finding(reason).advise(*advice),
        None => finding("Ruby warns of this"),
    }
}

fn unused_variable(tree: &Tree, finding: Finding, name: &str) -> Finding {
    let writes = tree.writes_anywhere(Sym::new(name));
    let write = writes.iter().rfind(|write| write.span.contains(finding.span));
    let others = write.map(|write| tree.visible_locals(write)).unwrap_or_default();
    let is_read = |other: &&Sym| write.is_some_and(|write| !tree.reads(**other, write).is_empty());
    let close = closest(name, others.iter().filter(is_read).map(Sym::to_string));
    let edit = if let [only] = &close[..] { Some(Edit::replace(finding.span.head(name.len()), only)) } else { None };
    match did_you_mean(&close) {
        Some(question) => finding.fix(question, edit),
        None => finding.advise(format!("use it or remove it; call it `_{name}` if it is unused on purpose")),
    }
}

/// An `end` that does not line up with its keyword, which often means that it closes another one than was meant.
fn misindented(tree: &Tree, warning: &Warning) -> Finding {
    let quoted: Vec<&str> = warning.message.split('\'').collect();
    let (closing, opening) = (quoted.get(1).unwrap_or(&"end"), quoted.get(3).unwrap_or(&"keyword"));
    let line = warning.message.rsplit(' ').next().unwrap_or_default();
    let reason = format!("this `{closing}` belongs to the `{opening}` on line {line}");
    let mut finding = Finding::new(warning.span, &warning.message, reason);
    let closed = tree.nodes().find(|node| node.span.end == warning.span.end && !matches!(node.kind, Kind::Sequence(_)));
    if let Some(closed) = closed
        && let Some(outer) = tree.home(closed).def()
        && let Some(inner) = tree.following(closed).into_iter().find_map(Node::def)
    {
        finding = finding.note(inner.header, format!("so `{}` is defined inside `{}`", inner.name, outer.name));
    }
    finding.advise("if an `end` is missing or misplaced above, move it; otherwise line this up with its keyword")
}
