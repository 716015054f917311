//! Slips of Ruby's own that show in one line.

use super::Repair;
use super::lines::{Line, Lines, Word};
use crate::analysis::spelling::closest;
use crate::analysis::{Edit, Finding};
use crate::syntax::ast::Span;

const OPENERS: &[&str] = &["def", "class", "module", "if", "unless", "while", "until", "case", "for", "begin"];
const BLOCK_TAKERS: &[&str] =
    &["loop", "times", "each", "each_char", "each_with_index", "map", "upto", "downto", "step"];
#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "class", "end", "begin", "def", "module", "next", "in", "do", "then", "case", "when", "until", "while", "for",
    "return", "break", "retry", "redo", "yield", "alias", "if", "else", "not", "and", "or",
];

pub fn repairs(line: &Line, lines: &Lines) -> Vec<Repair> {
    let found = [
        missing_do(line, lines),
        missing_then(line),
        else_after_modifier(line),
        missing_arrow(line),
        missing_left_side(line),
        misspelt_keyword(line, lines),
        spaced_parenthesis(line),
        hash_entries(line, lines),
        hash_as_block(line),
        definition(line),
        assignment(line),
        fraction(line),
        implied_product(line),
        unfinished_line(line, lines),
    ];
    found.into_iter().flatten().collect()
}

fn missing_do(line: &Line, lines: &Lines) -> Option<Repair> {
    let texts = line.texts();
    if let [.., "|", "do"] = texts[..]
        && let Some(open) = line.words.iter().find(|word| word.text == "|")
    {
        let [.., close, keyword] = line.words[..] else { return None };
        let edits = [Edit::before(open.span, "do "), Edit::delete(Span { start: close.span.end, ..keyword.span })];
        let finding = Finding::new(keyword.span, "`do` comes after the block's parameters", "this must open the block");
        return Some(finding.mended("put `do` first", edits));
    } else if texts.iter().any(|text| matches!(*text, "do" | "{")) {
        return None;
    }
    let pipes: Vec<usize> = (0..texts.len()).filter(|&index| texts[index] == "|").collect();
    let call = match pipes[..] {
        [open, close] if open > 0 && close == texts.len() - 1 => line.words[open - 1],
        [] if lines.has_body(line)
            && texts.iter().any(|text| BLOCK_TAKERS.contains(text))
            && !OPENERS.contains(&texts[0]) =>
        {
            *line.words.last()?
        }
        _ => return None,
    };
    let finding = Finding::new(call.span.to(line.code()), "`do` is missing", "nothing here opens a block");
    Some(finding.mended("a block starts with `do`", [Edit::after(call.span, " do")]))
}

/// `when 2 puts "two"`
fn missing_then(line: &Line) -> Option<Repair> {
    let keyword = match line.first_text() {
        "if" | "elsif" | "unless" | "when" | "in" => "then",
        "while" | "until" => "do",
        _ => return None,
    };
    let is_word = |word: &Word| word.is_name() && !KEYWORDS.contains(&word.text);
    let starts_body = |words: &&[Word]| {
        let is_statement = is_word(&words[1]) || matches!(words[1].text, "return" | "next" | "break");
        let is_printing = matches!(words[1].text, "puts" | "print" | "p");
        // A name that follows another may be its argument.
        let is_after_value = words[0].ends_value() && !KEYWORDS.contains(&words[0].text);
        is_after_value
            && is_statement
            && (is_printing || !words[0].is_name() || matches!(words[0].text, "true" | "false"))
    };
    let words = line.words[1..].windows(2).find(starts_body).filter(|_| !line.texts().contains(&keyword))?;
    let finding = Finding::new(words[1].span, format!("`{keyword}` is missing"), "this is read as part of the test");
    let advice = format!("put `{keyword}` between the test and what it runs, or start a new line");
    Some(finding.mended(advice, [Edit::after(words[0].span, format!(" {keyword}"))]))
}

/// `a if test else b`
fn else_after_modifier(line: &Line) -> Option<Repair> {
    let mut after_if = line.words.iter().skip_while(|word| !matches!(word.text, "if" | "unless"));
    let modifier = after_if.next().filter(|word| word.span.start > line.code().start)?;
    let keyword = after_if.find(|word| word.text == "else").filter(|_| !line.texts().contains(&"then"))?;
    let message = format!("an `{}` after a statement takes no `else`", modifier.text);
    let finding = Finding::new(keyword.span, message, "this belongs to nothing");
    let advice = "write `test ? one : other`, or start the line with `if` and close it with `end`";
    Some(finding.guessed(advice, [Edit::delete(keyword.span.to(line.code()))]))
}

/// `rescue IOError error`
fn missing_arrow(line: &Line) -> Option<Repair> {
    let (class, name) = match line.words[..] {
        [_, .., class, keyword, name] if keyword.text == "as" => (class, name),
        [_, .., class, name] => (class, name),
        _ => return None,
    };
    let is_binding = class.text.starts_with(char::is_uppercase) && name.text.starts_with(char::is_lowercase);
    (line.first_text() == "rescue" && is_binding).then(|| {
        Finding::new(name.span, "`=>` is missing", "nothing says that this names the exception")
            .mended("put `=>` before the variable", [Edit::replace(class.span.until(name.span), " => ")])
    })
}

/// `x > 0 && < 5` and `when > 0`.
fn missing_left_side(line: &Line) -> Option<Repair> {
    let is_bare = |pair: &&[Word]| {
        matches!(pair[0].text, "&&" | "||" | "and" | "or" | "when")
            && matches!(pair[1].text, "<" | "<=" | ">" | ">=" | "==" | "!=")
    };
    let pair = line.words.windows(2).find(is_bare)?;
    let advice = match pair[0].text {
        "when" => "`when` takes values or ranges, such as `1..`; for comparisons, use `if` and `elsif`",
        _ => "each comparison needs both its sides, as in `x > 0 && x < 5`",
    };
    let finding =
        Finding::new(pair[1].span, format!("nothing comes before this '{}'", pair[1].text), "a value is missing");
    Some(finding.guessed(advice, [Edit::before(pair[1].span, "_ ")]))
}

/// `End`, `ned`, `endif` and `Def`.
fn misspelt_keyword(line: &Line, lines: &Lines) -> Option<Repair> {
    let word = line.words.first().filter(|word| word.is_name() && !KEYWORDS.contains(&word.text))?;
    let is_ending = line.words.len() == 1 && lines.above(line).next()?.indentation().len() > line.indentation().len();
    let keyword = if is_ending {
        let is_close = word.text.starts_with("end") || strsim::osa_distance(&word.text.to_lowercase(), "end") <= 1;
        (is_close || matches!(word.text, "fi" | "done")).then(|| "end".to_owned())?
    } else {
        let close = closest(word.text, OPENERS.iter().map(|keyword| (*keyword).to_owned()));
        close.into_iter().next().filter(|_| lines.has_body(line) && line.texts().get(1) != Some(&"="))?
    };
    let finding = Finding::new(word.span, format!("`{}` is not a keyword", word.text), "this is read as a name");
    Some(finding.mended(format!("Ruby spells this `{keyword}`"), [Edit::replace(word.span, &keyword)]))
}

/// `add (1, 2)`
fn spaced_parenthesis(line: &Line) -> Option<Repair> {
    let is_spaced = |pair: &&[Word]| {
        pair[0].is_name() && !KEYWORDS.contains(&pair[0].text) && pair[1].text == "(" && !pair[0].touches(&pair[1])
    };
    let has_comma =
        |pair: &&[Word]| line.words.iter().any(|word| word.text == "," && word.span.start > pair[1].span.start);
    let pair = line.words.windows(2).filter(is_spaced).rfind(has_comma)?;
    let gap = pair[0].span.until(pair[1].span);
    let message = format!("there is a space between `{}` and its arguments", pair[0].text);
    let finding = Finding::new(gap.to(pair[1].span), message, "after a space, `(` groups one value");
    Some(finding.mended("remove the space before `(`", [Edit::delete(gap)]))
}

/// `{name = "Ann"}` and `{name : "Ann"}`, with the entries on the lines around that are written the same way.
fn hash_entries(line: &Line, lines: &Lines) -> Option<Repair> {
    let first = miswritten_entries(line, lines);
    let (key, sign) = *first.first()?;
    if sign.text == "=" && !line.texts().contains(&"{") && lines.word_before(key.span.start)?.text != "{" {
        return None;
    }
    let more =
        lines.below(line).map(|later| miswritten_entries(later, lines)).take_while(|entries| !entries.is_empty());
    let edit = |(key, sign): (Word, Word)| match key.is_name() {
        true => Edit::replace(Span { start: key.span.end, ..sign.span }, ":"),
        false => Edit::replace(Span { start: key.span.end, ..sign.span }, " =>"),
    };
    let reason = if sign.text == "=" { "this assigns a variable" } else { "a colon must touch the name before it" };
    let finding = Finding::new(sign.span, "this is not how a hash entry is written", reason);
    Some(finding.mended(
        "hash entries are written `name: value` or `key => value`",
        first.into_iter().chain(more.flatten()).map(edit),
    ))
}

fn miswritten_entries<'a>(line: &Line<'a>, lines: &Lines) -> Vec<(Word<'a>, Word<'a>)> {
    let is_entry = |pair: &&[Word]| {
        let is_wrong = match pair[1].text {
            "=" | "->" => true,
            ":" => !pair[0].touches(&pair[1]) || pair[0].is_number(),
            _ => false,
        };
        is_wrong
            && pair[0].ends_value()
            && lines.word_before(pair[0].span.start).is_some_and(|word| matches!(word.text, "{" | ","))
    };
    line.words.windows(2).filter(is_entry).map(|pair| (pair[0], pair[1])).collect()
}

/// `puts {a: 1}`
fn hash_as_block(line: &Line) -> Option<Repair> {
    let [call, open, .., close] = line.words[..] else { return None };
    let has_entry = line.texts().iter().any(|text| matches!(*text, ":" | "=>"));
    (call.is_name() && open.text == "{" && close.text == "}" && has_entry).then(|| {
        let edits = [Edit::replace(call.span.until(open.span), "("), Edit::after(close.span, ")")];
        Finding::new(
            open.span,
            "this `{` starts a block, not a hash",
            format!("this is read as the block of `{}`", call.text),
        )
        .mended("put the hash in parentheses", edits)
    })
}

fn definition(line: &Line) -> Option<Repair> {
    let [keyword, name, rest @ ..] = &line.words[..] else { return None };
    match (keyword.text, rest) {
        ("class" | "module", _) if name.text.starts_with(|first: char| first.is_ascii_lowercase()) => {
            let capitalise = |part: &str| {
                part.chars().take(1).flat_map(char::to_uppercase).chain(part.chars().skip(1)).collect::<String>()
            };
            let constant: String = name.text.split('_').map(capitalise).collect();
            let finding =
                Finding::new(name.span, "class/module name must be CONSTANT", "this starts with a small letter");
            Some(finding.mended("start the name with a capital letter", [Edit::replace(name.span, constant)]))
        }
        ("def", [dash, next, ..]) if dash.text == "-" && name.touches(dash) && dash.touches(next) => {
            let finding = Finding::new(dash.span, "a name cannot have `-` in it", "this is a minus sign");
            Some(finding.mended("join the words with `_`", [Edit::replace(dash.span, "_")]))
        }
        ("def", [next, open, ..]) if next.is_name() && open.text == "(" => {
            let finding =
                Finding::new(name.span.to(next.span), "a name cannot have a space in it", "these are two names");
            Some(finding.mended("join the words with `_`", [Edit::replace(name.span.until(next.span), "_")]))
        }
        ("def", _) => {
            let variable =
                rest.windows(2).find(|pair| matches!(pair[0].text, "(" | ",") && pair[1].text.starts_with('@'))?[1];
            let plain = variable.text.trim_start_matches('@');
            let advice = format!("call it `{plain}`, and write `{} = {plain}` in the body", variable.text);
            let edits =
                rest.iter().filter(|word| word.text.starts_with('@')).map(|word| Edit::delete(word.span.head(1)));
            Some(
                Finding::new(variable.span, "a parameter cannot be an instance variable", "this has an `@`")
                    .guessed(advice, edits),
            )
        }
        _ => None,
    }
}

fn assignment(line: &Line) -> Option<Repair> {
    let index = line.words.iter().position(|word| word.text == "=")?;
    let (target, sign) = (line.words.get(index.checked_sub(1)?)?, line.words[index]);
    let renamed = [Edit::replace(line.code().to(target.span), "_")];
    let is_condition =
        line.words[..index].iter().any(|word| matches!(word.text, "if" | "elsif" | "unless" | "while" | "until"));
    match line.words[..index] {
        [name] if KEYWORDS.contains(&name.text) => {
            let finding = Finding::new(name.span, format!("`{}` cannot be a variable", name.text), "this is a keyword");
            Some(finding.guessed("choose another name", renamed))
        }
        [name] if name.is_number() && name.text.contains(char::is_alphabetic) => {
            let finding = Finding::new(name.span, "a name cannot start with a digit", "this is read as a number");
            Some(finding.guessed("start the name with a letter", renamed))
        }
        _ if is_condition => {
            let finding = Finding::new(sign.span, "this cannot be assigned to", "one `=` assigns");
            Some(finding.mended("to compare, write `==`", [Edit::replace(sign.span, "==")]))
        }
        [.., operator, _]
            if matches!(operator.text, "%" | "+" | "-" | "*" | "/")
                && (target.is_number() || line.first_text() == "return") =>
        {
            let finding =
                Finding::new(sign.span, "the result of a calculation cannot be assigned to", "one `=` assigns");
            Some(finding.guessed(
                "to compare, write `==`; to assign, put the variable on the left",
                [Edit::replace(sign.span, "==")],
            ))
        }
        [value] if value.is_number() || value.is_string() => {
            let finding = Finding::new(value.span, "this cannot be assigned to", "this is a value, not a variable");
            Some(finding.guessed("the variable goes on the left of `=`; to compare, write `==`", renamed))
        }
        _ => None,
    }
}

/// `.5`
fn fraction(line: &Line) -> Option<Repair> {
    let is_bare = |words: &&[Word]| {
        words[1].text == "." && words[2].is_number() && !(words[0].touches(&words[1]) && words[0].ends_value())
    };
    let words = line.words.windows(3).find(is_bare)?;
    let finding =
        Finding::new(words[1].span.to(words[2].span), "a number cannot start with a point", "a digit must come first");
    Some(finding.mended("put 0 before the point", [Edit::before(words[1].span, "0")]))
}

/// `2x`
fn implied_product(line: &Line) -> Option<Repair> {
    line.words.iter().filter(|word| word.is_number() && !word.text.starts_with('0')).find_map(|word| {
        let (number, name) = word.text.split_at(word.text.find(char::is_alphabetic)?);
        let finding = Finding::new(word.span, "a number is followed by a name", "nothing joins the two");
        Some(finding.guessed(
            format!("to multiply, write `{number} * {name}`; a name cannot start with a digit"),
            [Edit::replace(word.span, number)],
        ))
    })
}

/// A line that Ruby reads on from, into one that is no part of it.
fn unfinished_line(line: &Line, lines: &Lines) -> Option<Repair> {
    let last = line.words.last()?;
    if last.text == "." && lines.below(line).next()?.texts() == ["end"] {
        let finding =
            Finding::new(last.span, "nothing follows this '.'", "so the `end` below is taken as a method's name");
        return Some(finding.guessed("add a method's name, or remove the `.`", [Edit::delete(last.span)]));
    }
    let mut after_mark = line.words.iter().skip_while(|word| word.text != "?");
    let mark = after_mark.next().filter(|_| after_mark.all(|word| word.text != ":") && last.ends_value())?;
    let finding = Finding::new(mark.span, "this '?' has no ':'", "this needs a value for each answer");
    Some(finding.guessed("write `test ? value : other`, or use `if`", [Edit::after(last.span, " : nil")]))
}
