//! Source as lines of words. Each line is read on its own, so a mistake on one cannot spoil the reading of the next.

use crate::analysis::Edit;
use crate::syntax::ast::Span;
use crate::syntax::is_word_byte;

#[rustfmt::skip]
const SIGNS: &[&str] = &[
    "!==", "===", "<=>", "...", "++", "--", "//", "/*", "*/", "=<", "<>", "=>", "==", "!=", "<=", ">=", "||", "&&", "::",
    "->", "+=", "-=", "*=", "..", "=~", "<<", "**", ":=",
];

/// A name, a number, a sign or a whole string.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub span: Span,
    pub text: &'a str,
}

pub struct Line<'a> {
    pub index: usize,
    /// All of it but the line ending.
    pub span: Span,
    /// Empty if the line is not UTF-8.
    pub text: &'a str,
    pub words: Vec<Word<'a>>,
    /// The quotes and `#{` of a string that is still open at the end of the line, outermost first.
    pub open_quotes: Vec<Word<'a>>,
}

pub struct Lines<'a> {
    pub source: &'a [u8],
    all: Vec<Line<'a>>,
}

impl Word<'_> {
    pub fn is_name(&self) -> bool {
        self.text.starts_with(|first: char| first.is_alphabetic() || "_@$".contains(first))
    }

    pub fn is_string(&self) -> bool {
        self.text.starts_with(['"', '\''])
    }

    pub fn is_number(&self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_digit())
    }

    pub fn ends_value(&self) -> bool {
        self.is_name() || self.is_string() || self.is_number() || matches!(self.text, ")" | "]" | "}")
    }

    pub fn touches(&self, next: &Word) -> bool {
        self.span.end == next.span.start
    }
}

impl<'a> Line<'a> {
    fn new(index: usize, start: usize, text: &'a str, length: usize) -> Line<'a> {
        let span = Span::new(start, start + length);
        let mut line = Line { index, span, text, words: Vec::new(), open_quotes: Vec::new() };
        let mut at = 0;
        while let Some(&byte) = text.as_bytes().get(at).filter(|&&byte| byte != b'#') {
            let rest = &text[at..];
            let length = match byte {
                b'"' | b'\'' => line.string_length(at),
                _ if is_word_byte(byte) || matches!(byte, b'@' | b'$') => name_length(rest),
                _ => SIGNS.iter().find(|sign| rest.starts_with(**sign)).map_or(1, |sign| sign.len()),
            };
            if !byte.is_ascii_whitespace() {
                line.words.push(line.word(at, at + length));
            }
            at += length;
        }
        line
    }

    /// The part of the line between two of its own offsets.
    pub fn word(&self, from: usize, to: usize) -> Word<'a> {
        let start = self.span.start as usize;
        Word { span: Span::new(start + from, start + to), text: &self.text[from..to] }
    }

    fn string_length(&mut self, start: usize) -> usize {
        let (bytes, mut open, mut at) = (self.text.as_bytes(), vec![self.word(start, start + 1)], start + 1);
        while let (Some(innermost), Some(&byte)) = (open.last().map(|word| word.text), bytes.get(at)) {
            match (innermost, byte) {
                ("\"" | "'", b'\\') => at += 1,
                ("\"", b'"') | ("'", b'\'') | ("#{" | "{", b'}') => drop(open.pop()),
                ("\"", b'#') if bytes.get(at + 1) == Some(&b'{') => {
                    open.push(self.word(at, at + 2));
                    at += 1;
                }
                ("#{" | "{", b'"' | b'\'' | b'{') => open.push(self.word(at, at + 1)),
                _ => {}
            }
            at += 1;
        }
        self.open_quotes = open;
        at.min(bytes.len()) - start
    }

    pub fn texts(&self) -> Vec<&'a str> {
        self.words.iter().map(|word| word.text).collect()
    }

    pub fn first_text(&self) -> &'a str {
        self.words.first().map_or("", |word| word.text)
    }

    pub fn indentation(&self) -> &'a str {
        &self.text[..self.text.len() - self.text.trim_ascii_start().len()]
    }

    /// From its first word to its last.
    pub fn code(&self) -> Span {
        self.words.first().zip(self.words.last()).map_or(self.span, |(first, last)| first.span.to(last.span))
    }

    /// The edit that adds a line under this one.
    pub fn add_below(&self, indentation: &str, code: &str) -> Edit {
        Edit::after(self.span, format!("\n{indentation}{code}"))
    }
}

fn name_length(text: &str) -> usize {
    let length = 1 + text.bytes().skip(1).take_while(|&byte| is_word_byte(byte) || byte == b'@').count();
    let has_suffix = matches!(text.as_bytes()[length..], [b'?' | b'!'] | [b'?' | b'!', b' ' | b'(' | b')' | b'.', ..]);
    length + usize::from(has_suffix)
}

impl<'a> Lines<'a> {
    pub fn new(source: &'a [u8]) -> Lines<'a> {
        let mut start = if source.starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 };
        let mut all = Vec::new();
        for (index, whole) in source[start..].split(|&byte| byte == b'\n').enumerate() {
            let bytes = whole.strip_suffix(b"\r").unwrap_or(whole);
            all.push(Line::new(index, start, str::from_utf8(bytes).unwrap_or_default(), bytes.len()));
            start += whole.len() + 1;
        }
        Lines { source, all }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn get(&self, index: usize) -> &Line<'a> {
        &self.all[index]
    }

    pub fn at(&self, offset: u32) -> &Line<'a> {
        &self.all[self.all.partition_point(|line| line.span.start <= offset).saturating_sub(1)]
    }

    pub fn text(&self, span: Span) -> &'a str {
        self.source.get(span.range()).and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or_default()
    }

    /// The lines with code that come after one.
    pub fn below(&self, line: &Line) -> impl Iterator<Item = &Line<'a>> {
        self.all[line.index + 1..].iter().filter(|line| !line.words.is_empty())
    }

    /// The lines with code that come before one, nearest first.
    pub fn above(&self, line: &Line) -> impl Iterator<Item = &Line<'a>> {
        self.all[..line.index].iter().rev().filter(|line| !line.words.is_empty())
    }

    /// The last word that ends by `offset`.
    pub fn word_before(&self, offset: u32) -> Option<Word<'a>> {
        let lines = self.all[..=self.at(offset).index].iter().rev();
        lines.flat_map(|line| line.words.iter().rev()).find(|word| word.span.end <= offset).copied()
    }

    /// Whether the next line is indented under this one.
    pub fn has_body(&self, line: &Line) -> bool {
        self.below(line).next().is_some_and(|next| next.indentation().len() > line.indentation().len())
    }

    /// The first line that is no part of what is indented under `line`, going on past `else` and its kin.
    pub fn after_body(&self, line: &Line) -> Option<&Line<'a>> {
        let depth = line.indentation().len();
        self.below(line).find(|next| {
            let is_clause =
                matches!(next.first_text(), "else" | "elsif" | "elif" | "when" | "in" | "rescue" | "ensure");
            next.indentation().len() < depth || (next.indentation().len() == depth && !is_clause)
        })
    }
}
