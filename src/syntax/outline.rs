//! What an editor needs to know about source that may be unfinished: its colours and its depth.

use std::cell::RefCell;
use std::ops::Range;

use super::Settings;
use super::lexer::Lexer;
use super::lexer::nesting::Context;
use super::scopes::Scopes;
use super::token::Token;
use super::warning::Warnings;
use crate::symbol::Sym;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Keyword,
    Constant,
    Variable,
    Number,
    Symbol,
    Text,
}

pub struct Outline {
    /// The parts worth colouring, in order.
    pub parts: Vec<(Range<usize>, Role)>,
    /// How many levels the next line is indented, or `None` inside a literal, where spaces are text.
    pub depth: Option<usize>,
}

pub fn outline(source: &[u8], visible_locals: Vec<Sym>) -> Outline {
    let scopes = RefCell::new(Scopes::new(visible_locals));
    let warnings = Warnings::new(source, &Settings::quiet(Vec::new()));
    let mut lexer = Lexer::new(source, source, &scopes, &warnings);
    let mut parts: Vec<(Range<usize>, Role)> = Vec::new();
    while let Some(Ok((start, token, end))) = lexer.next() {
        parts.extend(role(&token, &source[start..end.max(start)]).map(|role| (start..end, role)));
    }
    parts.sort_by_key(|(range, _)| range.start);
    let in_literal = matches!(lexer.open().last().map(|open| open.context), Some(Context::Literal(_)));
    if let Some(open) = lexer.open().last().filter(|_| in_literal) {
        parts.push((
            parts.last().map_or(0, |(range, _)| range.end).max(open.span.end as usize)..source.len(),
            Role::Text,
        ));
    }
    // Openers on one line, as in `list.each_with_object([`, count as one level.
    let is_indenting = |context: Context| {
        use Context::*;
        matches!(context, Keyword | Block | Hash | Brackets | Arguments | Parameters | Group)
    };
    let openers = lexer.open().iter().filter(|open| is_indenting(open.context));
    let mut lines: Vec<Option<usize>> =
        openers.map(|open| memchr::memrchr(b'\n', &source[..open.span.start as usize])).collect();
    lines.dedup();
    Outline { parts, depth: (!in_literal).then_some(lines.len()) }
}

fn role(token: &Token, text: &[u8]) -> Option<Role> {
    use Token::*;
    Some(match token {
        Identifier(_) | MethodName(_) | CommandOpen | CommandClose => return None,
        Constant(_) => Role::Constant,
        InstanceVariable(_) | ClassVariable(_) | GlobalVariable(_) => Role::Variable,
        Number(_) => Role::Number,
        Symbol(_) | Label(_) | SymbolOpen => Role::Symbol,
        StringOpen | ShellOpen | RegexpOpen | WordsOpen | SymbolsOpen | Text(_) | StringClose | LabelClose
        | RegexpClose(_) => Role::Text,
        _ if text.first().is_some_and(|&first| first.is_ascii_alphabetic() || first == b'_') => Role::Keyword,
        _ => return None,
    })
}
