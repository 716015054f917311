//! An `end` too few or too many. The indentation shows which.

use std::cmp::Ordering;

use super::Repair;
use super::lines::Lines;
use crate::analysis::{Edit, Finding};
use crate::syntax::SyntaxError;
use crate::syntax::ast::Span;

pub fn repairs(error: &SyntaxError, lines: &Lines) -> Vec<Repair> {
    let depth = |span: Span| lines.at(span.start).indentation().len();
    let misaligned = |order: Ordering| {
        error.progress.closed_keywords.iter().find(|(opener, end)| depth(*end).cmp(&depth(*opener)) == order)
    };
    let innermost = error.progress.open.iter().rfind(|(_, closer)| *closer == "end");
    let openers =
        misaligned(Ordering::Less).map(|(opener, _)| *opener).into_iter().chain(innermost.map(|(opener, _)| *opener));
    let mut repairs: Vec<Repair> = openers.filter_map(|opener| missing(opener, lines)).collect();
    if matches!(lines.text(error.span), "else" | "elsif" | "when")
        && let Some(above) = lines.above(lines.at(error.span.start)).next().filter(|above| above.texts() == ["end"])
    {
        let message = format!("this 'end' comes before '{}'", lines.text(error.span));
        let finding = Finding::new(above.code(), message, "this closes the statement too early");
        repairs.push(
            finding.guessed("remove it; one `end` closes all the branches", [Edit::replace(above.code(), "   ")]),
        );
    }
    if let Some((opener, _)) =
        innermost.filter(|(opener, _)| lines.text(*opener) == "unless" && lines.text(error.span) == "elsif")
    {
        let finding = Finding::new(error.span, "`unless` cannot have `elsif`", "only `if` takes this")
            .note(*opener, "it follows this");
        repairs.push(finding.guessed("write `if` with the opposite condition", [Edit::replace(*opener, "if")]));
    }
    repairs.extend(after_else(error.span, lines));
    let stray = (lines.text(error.span) == "end").then_some(error.span);
    repairs.extend(
        misaligned(Ordering::Greater).map(|(_, end)| *end).into_iter().chain(stray).map(|end| extra(end, lines)),
    );
    repairs
}

/// A branch that follows the `else` of its statement.
fn after_else(branch: Span, lines: &Lines) -> Option<Repair> {
    let (word, line) = (lines.text(branch), lines.at(branch.start));
    let earlier = lines.above(line).find(|above| above.indentation().len() <= line.indentation().len())?;
    let keyword = earlier.words.first().filter(|first| first.text == "else")?.span;
    if !matches!(word, "else" | "elsif" | "when" | "rescue") {
        return None;
    }
    let finding = Finding::new(branch, format!("this '{word}' comes after an 'else'"), "no branch can stand here");
    Some(if earlier.words.len() > 1 && word.starts_with("els") {
        let finding = finding.note(earlier.code(), "`else` takes no condition, and must be the last branch");
        finding.mended("write `elsif`", [Edit::replace(keyword, "elsif")])
    } else {
        let finding = finding.note(keyword, "this must be the last branch");
        finding.guessed("keep one `else`, and put it last", [Edit::replace(keyword, "    ")])
    })
}

fn missing(opener: Span, lines: &Lines) -> Option<Repair> {
    let line = lines.at(opener.start);
    let finding = Finding::new(opener, format!("this '{}' has no 'end'", lines.text(opener)), "this is never closed");
    let last = match lines.after_body(line).filter(|_| lines.has_body(line) || line.first_text() == "case") {
        Some(after) => lines.above(after).next()?,
        None => lines.below(line).last().unwrap_or(line),
    };
    let (advice, edit) = ("add an `end` where its body stops", [last.add_below(line.indentation(), "end")]);
    Some(if lines.has_body(line) || line.first_text() == "case" {
        finding.mended(advice, edit)
    } else {
        finding.guessed(advice, edit)
    })
}

fn extra(end: Span, lines: &Lines) -> Repair {
    let line = lines.at(end.start);
    let mut finding = Finding::new(end, "unexpected 'end'", "there is nothing here to close");
    let level = lines.above(line).find(|above| above.indentation().len() <= line.indentation().len());
    if let Some(header) = level.filter(|header| {
        lines.has_body(header)
            && !matches!(header.first_text(), "end" | "else" | "elsif" | "when" | "rescue" | "ensure")
    }) {
        finding = finding.note(header.code(), "it lines up with this, which opens nothing");
    }
    finding
        .guessed("remove this `end`, or add the `do`, `def` or `if` that it was meant for", [Edit::replace(end, "   ")])
}
