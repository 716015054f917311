//! Strings that end too early, or not at all.

use super::Repair;
use super::lines::{Line, Lines, Word};
use crate::analysis::habits::{about_characters, plain_character};
use crate::analysis::{Edit, Finding};

pub fn repairs(line: &Line, lines: &Lines) -> Vec<Repair> {
    [pasted(line), quote_inside(line), interpolation(line), unclosed(line), long_text(line, lines)]
        .into_iter()
        .flatten()
        .collect()
}

fn pasted(line: &Line) -> Option<Repair> {
    let code = line.words.iter().filter(|word| !word.is_string() || !line.open_quotes.is_empty());
    let characters = code.flat_map(|word| {
        let start = (word.span.start - line.span.start) as usize;
        word.text.char_indices().map(move |(index, character)| (start + index, character))
    });
    let mend = |(at, character): (usize, char)| {
        Some(Edit::replace(line.word(at, at + character.len_utf8()).span, plain_character(character)?))
    };
    let edits: Vec<Edit> = characters.filter_map(mend).collect();
    let span = edits.first()?.span;
    let advice = about_characters(&line.text[(span.start - line.span.start) as usize..])?;
    Some(
        Finding::new(span, "this character only looks like Ruby's", "Ruby reads this as a letter")
            .mended(advice, edits),
    )
}

/// `'It's fine'` and `"say "hi" now"`.
fn quote_inside(line: &Line) -> Option<Repair> {
    let is_cut =
        |pair: &&[Word]| pair[0].is_string() && pair[0].touches(&pair[1]) && (pair[1].is_name() || pair[1].is_number());
    let string = line.words.windows(2).find(is_cut)?[0];
    let quote = &string.text[..1];
    let from = (string.span.start - line.span.start) as usize;
    let places: Vec<usize> = line.text[from..].match_indices(quote).map(|(index, _)| from + index).collect();
    let [first, inner @ .., last] = &places[..] else { return None };
    let at = |index: &usize| line.word(*index, index + 1).span;
    let cut = at(inner.first()?);
    let escapes =
        inner.iter().filter(|index| !line.text[..**index].ends_with('\\')).map(|index| Edit::before(at(index), "\\"));
    if quote == "\"" {
        if !line.open_quotes.is_empty() {
            return None;
        }
        let finding =
            Finding::new(cut, "this quote ends the string", "the string stops here, and what follows is read as code");
        return Some(finding.mended("put a backslash before each quote that is part of the text", escapes));
    }
    let finding =
        Finding::new(cut, "the apostrophe ends the string", "the string stops here, and what follows is read as code");
    Some(if line.text[*first..*last].contains(['"', '#', '\\']) {
        finding.mended("put a backslash before the apostrophe", escapes)
    } else {
        finding.mended(
            "use double quotes around text with an apostrophe",
            [first, last].map(|index| Edit::replace(at(index), "\"")),
        )
    })
}

fn interpolation(line: &Line) -> Option<Repair> {
    let opener = line.open_quotes.iter().find(|open| open.text == "#{")?;
    let from = (opener.span.end - line.span.start) as usize;
    // The line's last quote is meant to end the string. Earlier ones may be part of the code.
    let rest = &line.text[from..];
    let code = rest[..rest.rfind('"').unwrap_or(rest.len())].split('#').next()?;
    let finding = Finding::new(opener.span, "this '#{' has no '}'", "this is never closed");
    let end = from + code[..operand_length(code)].trim_end_matches('.').len();
    let is_wrong_closer = line.text[end..].starts_with(')');
    let edit = Edit::replace(line.word(end, end + usize::from(is_wrong_closer)).span, "}");
    Some(match is_wrong_closer || !code[end - from..].contains(['+', '-', '*', '/', '(']) {
        true => finding.mended("add `}` where the code stops", [edit]),
        false => {
            finding.guessed("add `}` where the code stops", [Edit::after(line.word(from, from + code.len()).span, "}")])
        }
    })
}

/// The length of the chain of names, indexes and argument lists that `code` starts with.
fn operand_length(code: &str) -> usize {
    let mut depth = 0;
    let is_past_end = |character: char| {
        match character {
            '[' | '(' => depth += 1,
            ']' | ')' if depth > 0 => depth -= 1,
            _ => return depth == 0 && !character.is_alphanumeric() && !"_@$.".contains(character),
        }
        false
    };
    code.find(is_past_end).unwrap_or(code.len())
}

fn unclosed(line: &Line) -> Option<Repair> {
    let [opener] = line.open_quotes[..] else { return None };
    let (quote, text) = (opener.text, line.text.trim_end());
    let from = (opener.span.end - line.span.start) as usize;
    // The closers at the end of the line belong to the brackets that were opened before the string.
    let count = |signs: &[&str]| line.words.iter().filter(|word| signs.contains(&word.text)).count();
    let brackets = count(&["(", "[", "{"]).saturating_sub(count(&[")", "]", "}"]));
    let mut end = text.len().max(from);
    for _ in 0..brackets {
        end = text[..end].strip_suffix([')', ']', '}']).map_or(end, |inside| inside.trim_end().len()).max(from);
    }
    let finding =
        Finding::new(opener.span.to(line.word(end, end).span), "this string is never closed", "the string starts here");
    let closing = line.word(end, end).span;
    if text[from.min(end)..end].ends_with(if quote == "'" { '"' } else { '\'' }) {
        let advice = format!("a string ends with the quote that it starts with, `{quote}`");
        return Some(finding.mended(advice, [Edit::replace(line.word(end - 1, end).span, quote)]));
    }
    let follows_sign =
        line.words.iter().rev().nth(1).is_some_and(|word| matches!(word.text, "+" | "," | "<<" | "==" | "=>" | ":"));
    let is_alone = line.words.iter().filter(|word| word.is_string()).count() == 1 || (follows_sign && from < end);
    let has_code_after = text[from.min(end)..end].contains(['+', ')', ']']) || text.ends_with(',');
    Some(match () {
        _ if !is_alone => {
            let finding =
                Finding { message: "a string on this line is never closed".to_owned(), span: line.code(), ..finding };
            let finding = Finding { reason: format!("this has an odd number of `{quote}`"), ..finding };
            finding.guessed(format!("add the missing `{quote}`"), requote(line, end))
        }
        _ if from >= end => finding.guessed(
            format!("add the `{quote}` that starts the text, or remove this one"),
            [Edit::delete(opener.span)],
        ),
        _ if has_code_after => finding.guessed(
            format!("add `{quote}` where the text stops"),
            [Edit::replace(opener.span.to(closing), "''".to_owned() + if text.ends_with(',') { "," } else { "" })],
        ),
        _ => finding.mended(format!("add `{quote}` where the text stops"), [Edit::after(closing, quote)]),
    })
}

/// A string that was meant to run over several lines, and takes in the next one that has a quote.
fn long_text(line: &Line, lines: &Lines) -> Option<Repair> {
    let [opener] = line.open_quotes[..] else { return None };
    let last = lines.below(line).take_while(|later| !later.text.contains(opener.text)).last()?;
    let finding = Finding::new(opener.span.to(line.code()), "this string is never closed", "the string starts here");
    Some(finding.guessed(format!("add `{}` where the text stops", opener.text), [Edit::after(last.span, opener.text)]))
}

/// Makes one string of a line's text from its first quote to `end`.
fn requote(line: &Line, end: usize) -> Option<Edit> {
    Some(Edit::replace(line.word(line.text.find(['"', '\''])?, end).span, "''"))
}
