//! Lines that are written in another language's way.

use super::Repair;
use super::lines::{Line, Lines};
use crate::analysis::{Edit, Finding};
use crate::syntax::ast::Span;

const HEADERS: &[&str] =
    &["if", "elsif", "elif", "else", "unless", "while", "until", "for", "def", "class", "case", "when"];

pub fn repairs(line: &Line, lines: &Lines) -> Vec<Repair> {
    let found = [comment(line, lines), counting_loop(line, lines), header(line, lines), inheritance(line), sign(line)];
    found.into_iter().flatten().collect()
}

fn comment(line: &Line, lines: &Lines) -> Option<Repair> {
    let opener = line.words.iter().find(|word| matches!(word.text, "//" | "/*"))?;
    let finding =
        Finding::new(opener.span, format!("`{}` does not start a comment", opener.text), "Ruby reads this as a regexp");
    let mut edits = vec![Edit::replace(opener.span, "#")];
    if opener.text == "/*" && !line.text.contains("*/") {
        let last = lines.below(line).find(|later| later.text.contains("*/"))?;
        let inside = lines.below(line).take_while(|later| later.index <= last.index);
        edits.extend(inside.map(|later| Edit::before(later.code(), "# ")));
    }
    let after = line.words.iter().skip_while(|word| word.span != opener.span).skip(1).count();
    Some(if opener.text == "//" && after == 1 && line.first_text() != "//" {
        finding.guessed("a comment starts with `#`; to divide integers, one `/` is enough", edits)
    } else {
        finding.mended("a comment starts with `#`", edits)
    })
}

fn counting_loop(line: &Line, lines: &Lines) -> Option<Repair> {
    (line.first_text() == "for" && line.texts().contains(&";")).then(|| {
        let opener = if line.texts().last() == Some(&"{") { "loop {" } else { "loop do" };
        let reason = if lines.has_body(line) { "a Ruby `for` walks a collection" } else { "Ruby cannot read this" };
        Finding::new(line.code(), "Ruby has no three-part `for`", reason)
            .guessed("write `10.times do |i|` or `(1..10).each do |i|`", [Edit::replace(line.code(), opener)])
    })
}

/// The first line of a statement with a body.
fn header(line: &Line, lines: &Lines) -> Option<Repair> {
    let (first, last) = (line.words.first()?, line.words.last()?);
    let texts = line.texts();
    let tail = line.words.iter().rev().nth(1).map_or(last.span, |before| Span { start: before.span.end, ..last.span });
    match texts[..] {
        [keyword, .., "{"] if HEADERS.contains(&keyword) || keyword == "function" => {
            let finding =
                Finding::new(last.span, "the body of a Ruby statement has no braces", "this does not open the body");
            let mut edits = vec![Edit::delete(tail)];
            edits.extend((keyword == "function").then(|| Edit::replace(first.span, "def")));
            edits.extend(closing_braces(line, lines)?);
            Some(finding.mended("leave out the `{`, and close the body with `end`", edits))
        }
        [keyword, .., ":"] if HEADERS.contains(&keyword) => {
            let finding = Finding::new(last.span, "a Ruby header has no colon", "this does not open the body");
            Some(finding.mended("leave out the colon, and close the body with `end`", python_statement(line, lines)))
        }
        ["when" | "if" | "elsif", ..]
            if let Some(colon) =
                line.words.windows(2).find(|pair| pair[1].text == ":" && pair[0].touches(&pair[1])) =>
        {
            let finding = Finding::new(colon[1].span, "a Ruby header has no colon", "this does not open the body");
            Some(finding.mended("for a body on the same line, write `then`", [Edit::replace(colon[1].span, " then")]))
        }
        ["else", "if", ..] => {
            let span = first.span.to(line.words[1].span);
            let finding = Finding::new(span, "`else if` opens a second `if`", "this needs an `end` of its own");
            Some(finding.mended("write `elsif`", [Edit::replace(span, "elsif")]))
        }
        ["elif" | "elseif" | "elsef", ..] => {
            let finding = Finding::new(
                first.span,
                format!("`{}` does not start a branch", first.text),
                "this is read as a method call",
            );
            Some(finding.mended("Ruby spells this `elsif`", [Edit::replace(first.span, "elsif")]))
        }
        ["function" | "func" | "define", name, ..] if name != "=" => {
            let finding = Finding::new(
                first.span,
                format!("`{}` does not define a method", first.text),
                "this is read as a method call",
            );
            Some(finding.mended("Ruby spells this `def`", [Edit::replace(first.span, "def")]))
        }
        ["try"] | ["try", ":"] | ["switch", ..] => {
            let advice = crate::analysis::habits::about_word(first.text)?;
            let ruby = if first.text == "try" {
                Edit::replace(line.code(), "begin")
            } else {
                Edit::replace(first.span, "case")
            };
            Some(
                Finding::new(first.span, format!("Ruby has no `{}`", first.text), "this is read as a method call")
                    .guessed(advice, [ruby]),
            )
        }
        _ => None,
    }
}

/// The edits for the `}` that close a body, and the `} else {` between its branches.
fn closing_braces(line: &Line, lines: &Lines) -> Option<Vec<Edit>> {
    let mut edits = Vec::new();
    for later in lines.below(line).filter(|later| later.indentation().len() <= line.indentation().len()) {
        match later.texts()[..] {
            ["}", "else", "{"] => edits.push(Edit::replace(later.code(), "else")),
            ["}", "else", "if", .., "{"] | ["}", "elsif", .., "{"] => {
                let keyword = later.words.iter().find(|word| word.text.ends_with("if"))?;
                let [.., before, brace] = later.words[..] else { return None };
                edits.push(Edit::replace(later.code().to(keyword.span), "elsif"));
                edits.push(Edit::delete(Span { start: before.span.end, ..brace.span }));
            }
            ["}"] => {
                edits.push(Edit::replace(later.code(), "end"));
                return Some(edits);
            }
            ["end"] => return Some(edits),
            _ => return None,
        }
    }
    None
}

/// The edits that take the colons off a statement and its clauses, and give it an `end` if it has none.
fn python_statement(line: &Line, lines: &Lines) -> Vec<Edit> {
    let after = lines.after_body(line);
    let inside: Vec<&Line> =
        lines.below(line).take_while(|later| after.is_none_or(|after| later.index < after.index)).collect();
    let clauses = inside.iter().copied().filter(|later| later.indentation() == line.indentation());
    let mut edits = Vec::new();
    for clause in std::iter::once(line).chain(clauses) {
        edits.extend(
            clause.words.first().filter(|word| word.text == "elif").map(|word| Edit::replace(word.span, "elsif")),
        );
        edits.extend(clause.words.last().filter(|word| word.text == ":").map(|word| Edit::delete(word.span)));
    }
    let is_closed = after.is_some_and(|after| after.first_text() == "end" && after.indentation() == line.indentation());
    if !is_closed && !matches!(line.first_text(), "else" | "elsif" | "elif" | "when") {
        edits.extend(inside.last().map(|last| last.add_below(line.indentation(), "end")));
    }
    edits
}

fn inheritance(line: &Line) -> Option<Repair> {
    let (["class", _, "(", parent, ")"] | ["class", _, "extends" | ">" | ":" | "<<" | "inherits", parent]) =
        line.texts()[..]
    else {
        return None;
    };
    let span = line.words[2].span.to(line.code());
    let edit = Edit::replace(Span { start: line.words[1].span.end, ..span }, format!(" < {parent}"));
    let finding = Finding::new(span, "this is not how a class inherits", "Ruby cannot read this");
    Some(match parent.starts_with(char::is_uppercase) {
        true => finding.mended("the superclass follows `<`", [edit]),
        false => finding.guessed("a class has no parameters; take them in `def initialize`", [edit]),
    })
}

fn sign(line: &Line) -> Option<Repair> {
    let is_condition = |index: usize| {
        line.words[..index].iter().any(|word| matches!(word.text, "if" | "elsif" | "unless" | "while" | "until"))
    };
    line.words.iter().enumerate().skip(1).find_map(|(index, word)| {
        let (before, after) = (line.words[index - 1], line.words.get(index + 1));
        let (span, ruby) = match word.text {
            "++" | "--"
                if before.ends_value()
                    && after.is_none_or(|next| !next.ends_value() || matches!(next.text, "}" | "if" | "unless")) =>
            {
                (Span { start: before.span.end, ..word.span }, format!(" {}= 1", &word.text[1..]))
            }
            "=<" => (word.span, "<=".to_owned()),
            "=>" if is_condition(index) => (word.span, ">=".to_owned()),
            "<>" | "!==" => (word.span, "!=".to_owned()),
            ":=" => (word.span, "=".to_owned()),
            "=" if matches!(before.text, "=" | "<" | ">" | "!" | "+" | "-" | "*") => {
                (before.span.to(word.span), format!("{}=", before.text))
            }
            _ => return None,
        };
        let shown = if word.text == "=" { span } else { word.span };
        let written = &line.text[(shown.start - line.span.start) as usize..(shown.end - line.span.start) as usize];
        let message =
            if word.text == "=>" { "`=>` is not a comparison".to_owned() } else { format!("Ruby has no `{written}`") };
        let reason =
            if word.text == "=>" { "this matches a pattern, and has no value" } else { "this is not an operator" };
        Some(
            Finding::new(shown, message, reason)
                .mended(format!("write `{}`", ruby.trim()), [Edit::replace(span, &ruby)]),
        )
    })
}
