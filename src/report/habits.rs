//! Mistakes that come from other languages, and from text that was pasted from a document.

use super::snippet::{Explanation, Mark};
use crate::eval::SyntaxProblem;
use crate::runtime::prelude::Encoding;
use crate::syntax::ast::Span;

/// Names from other languages, and what to write in Ruby.
const WORDS: &[(&[&str], &str)] = &[
    (&["elif", "elseif"], "Ruby spells this `elsif`"),
    (&["null", "None", "NULL", "Nil", "undefined"], "Ruby's word for no value is `nil`"),
    (&["True", "TRUE"], "Ruby spells this `true`"),
    (&["False", "FALSE"], "Ruby spells this `false`"),
    (&["function", "func", "fn"], "a method is defined with `def name(arguments)` and closed with `end`"),
    (&["var", "let", "const", "int"], "a variable needs no declaration: `name = value` makes it"),
    (&["this"], "the current object is `self`"),
    (&["continue"], "`next` goes on to the next round of a loop"),
    (&["console", "println", "echo"], "`puts` prints a line"),
    (&["input"], "`gets.chomp` reads a line"),
    (&["import"], "a library is loaded with `require \"name\"`"),
    (&["switch"], "Ruby's switch is `case value`, with a `when` for each branch"),
    (&["try", "except", "finally"], "errors are handled with `begin`, `rescue`, `ensure` and `end`"),
    (&["len"], "the length of a string or list is `value.length`"),
    (&["str"], "a value becomes a string with `value.to_s`"),
    (&["range"], "a range is written `0...10`, and `10.times` counts to ten"),
    (&["pass"], "an empty body needs no placeholder"),
];

/// Methods from other languages, and their Ruby names.
const METHODS: &[(&[&str], &str)] = &[
    (&["len"], "length"),
    (&["toString", "to_string"], "to_s"),
    (&["forEach", "foreach"], "each"),
    (&["contains", "contains?", "includes", "includes?"], "include?"),
    (&["indexOf"], "index"),
    (&["upper", "toUpperCase", "uppercase"], "upcase"),
    (&["lower", "toLowerCase", "lowercase"], "downcase"),
    (&["trim"], "strip"),
    (&["startswith", "startsWith", "starts_with?"], "start_with?"),
    (&["endswith", "endsWith", "ends_with?"], "end_with?"),
    (&["add"], "push"),
    (&["remove"], "delete"),
    (&["items"], "each_pair"),
    (&["get"], "fetch"),
    (&["exists?"], "exist?"),
];

const CURLY_QUOTES: [char; 4] = ['“', '”', '‘', '’'];

/// Advice about a bare name or constant that Ruby does not know.
pub fn about_word(word: &str) -> Option<String> {
    about_characters(word)
        .or_else(|| WORDS.iter().find(|(words, _)| words.contains(&word)).map(|(_, advice)| (*advice).to_owned()))
}

/// The Ruby name of a method from another language.
pub fn ruby_method(name: &str) -> Option<&'static str> {
    METHODS.iter().find(|(names, _)| names.contains(&name)).map(|&(_, ruby)| ruby)
}

/// Advice about characters that look like Ruby's punctuation and are not.
pub fn about_characters(text: &str) -> Option<String> {
    let advice = text.chars().find_map(|character| match character {
        _ if CURLY_QUOTES.contains(&character) => {
            Some(format!("{character} is a curly quote; Ruby needs the straight ones, \" and '"))
        }
        '\u{a0}' | '\u{202f}' | '\u{3000}' => Some(format!(
            "this line has a non-breaking or wide space (U+{:04X}); replace it with a plain one",
            character as u32
        )),
        '\u{200b}' | '\u{feff}' => {
            Some(format!("this line has an invisible character (U+{:04X}); delete it", character as u32))
        }
        '–' | '—' | '−' => Some(format!("{character} is a dash; Ruby's minus sign is -")),
        _ => None,
    });
    advice.map(|advice| format!("{advice} (it often comes with text pasted from a document)"))
}

/// Advice about a line that is written in another language's way.
pub fn about_line(line: &str) -> Option<String> {
    let code = line.split(" #").next().unwrap_or(line).trim();
    let first_word = code
        .trim_start_matches(['}', ' '])
        .split(|character: char| !character.is_alphanumeric() && character != '_')
        .next()?;
    let is_header =
        matches!(first_word, "if" | "elsif" | "else" | "while" | "for" | "def" | "class" | "unless" | "until");
    let ends_word =
        |operator: &str| code.match_indices(operator).any(|(index, _)| code[..index].ends_with(char::is_alphanumeric));
    let advice = match first_word {
        _ if code.starts_with("//") || code.starts_with("/*") => "a comment starts with `#`",
        "for" if code.contains(';') => "Ruby has no three-part `for`; write `10.times do |i|` or `(1..10).each do |i|`",
        _ if ends_word("++") => "Ruby has no `++`; write `+= 1`",
        _ if ends_word("--") && !code.contains('"') => "Ruby has no `--`; write `-= 1`",
        "elif" | "elseif" | "function" | "switch" | "try" | "except" if !code.contains('=') || code.contains("==") => {
            return about_word(first_word);
        }
        "else" if code.contains("else if") => "`else if` opens a second `if`, which needs its own `end`; write `elsif`",
        _ if is_header && code.ends_with(':') => "a Ruby header has no colon, and its body is closed by `end`",
        _ if is_header && code.ends_with('{') => "the body of a Ruby statement has no braces; it is closed by `end`",
        _ if code.contains("=<") || code.contains("<>") => "the comparisons are `<=`, `>=` and `!=`",
        _ => return None,
    };
    Some(advice.to_owned())
}

const CODE_PAGE: &str = "the file is in an older code page; save it as UTF-8, or name its encoding on the first line, as in `# encoding: windows-1252`";

pub fn explain_syntax(problem: &SyntaxProblem) -> Explanation {
    let (source, error) = (&problem.source, &problem.error);
    let (label, help) = match error.message.as_str() {
        message if message.contains("has no 'end'") => {
            ("this is never closed", Some("add an `end` where its body stops"))
        }
        message if message.starts_with("unterminated") || message.contains("has no '") => {
            ("this is never closed", None)
        }
        "unexpected 'end'" => {
            ("there is nothing here to close", Some("remove this `end`, or add the `do` or `if` that it was meant for"))
        }
        "dynamic constant assignment" => (
            "a capital letter makes this a constant",
            Some("start the name with a small letter, or move it out of the method"),
        ),
        "class/module name must be CONSTANT" => {
            ("this starts with a small letter", Some("start the name with a capital letter"))
        }
        message if message.starts_with("invalid multibyte") => ("this is not UTF-8", Some(CODE_PAGE)),
        _ => ("Ruby cannot read this", None),
    };
    let mut explanation = Explanation { marks: vec![Mark::new(source, error.span, label)], helps: Vec::new() };
    // The cause is often on an earlier line than the one where the parser gave up, or, for an opener, on a later one.
    let mut offset = 0;
    let mut lines: Vec<(Span, String)> = Vec::new();
    for line in source.text.split_inclusive(|&byte| byte == b'\n') {
        let indent = line.len() - line.trim_ascii_start().len();
        lines.push((
            Span::new(offset + indent, offset + line.trim_ascii_end().len()),
            String::from_utf8_lossy(line).into_owned(),
        ));
        offset += line.len();
    }
    let own = (source.line_number(error.span.start) - source.first_line) as usize;
    let nearby = (own.saturating_sub(3)..=own).rev().chain((own + 1..lines.len()).filter(|_| error.unfinished));
    let about = |index: usize| {
        let line = lines.get(index)?.1.trim_start_matches('\u{feff}');
        about_line(line).or_else(|| about_characters(line).filter(|_| index == own)).map(|advice| (index, advice))
    };
    match nearby.into_iter().find_map(about) {
        Some((index, advice)) if index == own => explanation.help(advice),
        Some((index, advice)) => {
            explanation.marks.push(Mark::new(source, lines[index].0, "this is the likely cause"));
            explanation.help(advice);
        }
        None => explanation.helps.extend(help.map(str::to_owned)),
    }
    // The second byte of a character in some code pages is a backslash or a bracket, which upsets the parser first.
    let is_stray = |line: &[u8]| !line.trim_ascii_start().starts_with(b"#") && str::from_utf8(line).is_err();
    if source.encoding == Encoding::UTF_8
        && source.text.split(|&byte| byte == b'\n').take(own + 1).any(is_stray)
        && !explanation.helps.iter().any(|help| help == CODE_PAGE)
    {
        explanation.help(CODE_PAGE);
    }
    explanation
}
