//! Brackets, commas and operators that are missing or left over, around the place where the parser gave up.

use super::Repair;
use super::lines::{Line, Lines, Word};
use crate::analysis::{Edit, Finding};
use crate::syntax::SyntaxError;
use crate::syntax::ast::Span;

pub fn repairs(error: &SyntaxError, lines: &Lines) -> Vec<Repair> {
    let at = error.progress.stopped_at.unwrap_or(lines.source.len() as u32);
    let found = if error.is_refusal || error.progress.stopped_at.is_none() { "" } else { lines.text(error.span) };
    let innermost = error.progress.open.last().copied();
    let mut repairs = Vec::new();
    let closes_something = error.progress.open.iter().any(|(_, closer)| *closer == found);
    if let Some((opener, closer)) = innermost.filter(|(opener, closer)| {
        closes_something && *closer != found && lines.at(opener.start).span.contains(error.span)
    }) {
        let finding =
            Finding::new(opener, format!("this '{}' has no '{closer}'", lines.text(opener)), "this is never closed");
        repairs.push(finding.guessed(
            format!("add `{closer}` before the `{found}`"),
            [Edit::before(error.span, format!(" {closer} "))],
        ));
    }
    if let Some((opener, closer)) = innermost.filter(|(opener, _)| lines.text(*opener) != "#{") {
        repairs.extend(wrong_closer(error.span, found, opener, closer, lines));
    }
    let Some(previous) = lines.word_before(at) else { return repairs };
    let bracket = innermost.filter(|(_, closer)| *closer != "end");
    let closing = bracket.map(|(opener, closer)| unclosed(opener, closer, previous, lines)).unwrap_or_default();
    if previous.ends_value() && !matches!(found, "" | "\n" | "," | ")" | "]" | "}" | "end") {
        repairs.push(missing_comma(previous, error.span, bracket.is_some(), lines));
    }
    repairs.extend(closing);
    repairs.extend(left_over(error.span, found, previous).filter(|_| !closes_something));
    repairs.extend(dangling(error, previous, lines));
    repairs
}

fn wrong_closer(span: Span, found: &str, opener: Span, closer: &str, lines: &Lines) -> Option<Repair> {
    let opening = lines.text(opener);
    let is_level = lines.at(span.start).indentation() == lines.at(opener.start).indentation();
    (matches!(found, ")" | "]" | "}" | "end") && found != closer && is_level).then(|| {
        Finding::new(span, format!("'{found}' does not close '{opening}'"), format!("`{closer}` was expected here"))
            .note(opener, "to close this")
            .mended(format!("write `{closer}`"), [Edit::replace(span, closer)])
    })
}

fn missing_comma(previous: Word, next: Span, is_in_list: bool, lines: &Lines) -> Repair {
    let edit = [Edit::after(previous.span, ",")];
    let line = lines.at(previous.span.start);
    if line.span.end < next.start {
        let item = lines.text(line.code());
        let message = if item.len() < 40 {
            format!("a comma is missing after `{item}`")
        } else {
            "a comma is missing".to_owned()
        };
        return Finding::new(previous.span, message, "a comma must follow this")
            .mended("separate the items with commas", edit);
    }
    let finding = Finding::new(
        previous.span.to(next),
        "nothing joins these two",
        "a comma or an operator was expected between them",
    );
    let starts_assignment = line.words.windows(2).any(|pair| pair[0].span.start == next.start && pair[1].text == "=");
    match is_in_list {
        false if starts_assignment => {
            finding.guessed("put each statement on a line of its own", [Edit::after(previous.span, ";")])
        }
        true => {
            let is_literal = |word: &Word| word.is_number() || word.is_string();
            let later =
                line.words.windows(2).filter(|pair| pair[0].span.start >= next.start && pair.iter().all(is_literal));
            finding.mended(
                "separate the items with commas",
                edit.into_iter().chain(later.map(|pair| Edit::after(pair[0].span, ","))),
            )
        }
        false if previous.is_string() || lines.text(next).starts_with(['"', '\'']) => {
            finding.guessed("put a value inside text with `#{}`, or join texts with `+`", edit)
        }
        false => {
            finding.guessed("put an operator between them, such as `*` or `+`", [Edit::after(previous.span, " +")])
        }
    }
}

/// The places where a bracket may have been meant to close: at the end of its own line, or before the error.
fn unclosed(opener: Span, closer: &str, previous: Word, lines: &Lines) -> Vec<Repair> {
    let (line, opening) = (lines.at(opener.start), lines.text(opener));
    let finding = Finding::new(opener, format!("this '{opening}' has no '{closer}'"), "this is never closed");
    let advice = format!("add `{closer}` where it should end");
    // A `(` that only groups could close in many places, each with another meaning.
    let is_grouping = |line: &Line| {
        let groups = |pair: &[Word]| pair[1].text == "(" && !(pair[0].is_name() && pair[0].touches(&pair[1]));
        closer == ")"
            && (line.texts().iter().filter(|text| **text == "(").count() > 1
                || line.words.windows(2).any(groups)
                || line.first_text() == "(")
    };
    let close = |edit: Edit| match is_grouping(line) {
        true => finding.clone().guessed(&advice, [edit]),
        false => finding.clone().mended(&advice, [edit]),
    };
    let inside: Vec<&Word> = line.words.iter().filter(|word| word.span.start >= opener.end).collect();
    let length = match closer {
        "|" => 1 + 2 * inside.iter().skip(1).step_by(2).take_while(|word| word.text == ",").count(),
        _ => {
            inside.iter().position(|word| matches!(word.text, "do" | "then" | "if" | "unless")).unwrap_or(inside.len())
        }
    };
    let padding = if closer == "}" && lines.text(opener.head(2)).ends_with(' ') { " " } else { "" };
    let own_end = inside.get(length.wrapping_sub(1)).filter(|word| word.ends_value());
    let mut repairs = Vec::new();
    if lines.has_body(line) && own_end.is_none_or(|word| word.text == "|") {
        let last =
            lines.after_body(line).and_then(|after| lines.above(after).next()).or_else(|| lines.below(line).last());
        repairs.extend(last.map(|last| close(last.add_below(line.indentation(), closer))));
    }
    repairs.extend(own_end.map(|word| close(Edit::after(word.span, format!("{padding}{closer}")))));
    repairs.push(finding.guessed(advice, [Edit::after(previous.span, closer)]));
    repairs
}

fn left_over(span: Span, found: &str, previous: Word) -> Option<Repair> {
    let edit = [Edit::delete(span)];
    match found {
        "," if matches!(previous.text, "," | "(" | "[" | "{") => Some(
            Finding::new(span, "unexpected ','", "a value was expected before this comma")
                .mended("remove the extra comma", edit),
        ),
        ")" | "]" | "}" if previous.ends_value() => Some(
            Finding::new(span, format!("unexpected '{found}'"), "nothing is open for this to close")
                .guessed("remove it, or add the bracket that it was meant for", edit),
        ),
        _ => None,
    }
}

/// An operator with nothing after it, which makes Ruby read on.
fn dangling(error: &SyntaxError, previous: Word, lines: &Lines) -> Option<Repair> {
    let sign = if error.is_refusal { lines.word_before(error.span.start)? } else { previous };
    let ends_line = lines.at(sign.span.start).code().end == sign.span.end;
    let is_closed = matches!(lines.text(error.span), ")" | "]" | "}");
    let wanted = if sign.text == "." { "a method's name" } else { "a value" };
    (!sign.ends_value() && !matches!(sign.text, "(" | "[" | "{" | "|") && (ends_line || is_closed)).then(|| {
        Finding::new(
            sign.span,
            format!("nothing follows this '{}'", sign.text),
            format!("{wanted} was expected after this"),
        )
        .guessed(format!("add {wanted}, or remove the `{}`", sign.text), [Edit::delete(sign.span)])
    })
}
