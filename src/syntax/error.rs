//! Syntax errors, worded in terms of the source text and never of tokens.

use lalrpop_util::ParseError;

use super::ast::Span;
use super::lexer::Lexer;
use super::lexer::nesting::{Context, Open};
use super::token::Token;

#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
    /// Whether more text could complete the program, which is when the REPL asks for another line.
    pub unfinished: bool,
}

impl SyntaxError {
    pub fn new(span: Span, message: impl Into<String>) -> Box<SyntaxError> {
        Box::new(SyntaxError { span, message: message.into(), unfinished: false })
    }

    pub fn unfinished(span: Span, message: impl Into<String>) -> Box<SyntaxError> {
        Box::new(SyntaxError { span, message: message.into(), unfinished: true })
    }
}

pub fn explain(error: ParseError<usize, Token, Box<SyntaxError>>, lexer: &Lexer, source: &[u8]) -> Box<SyntaxError> {
    match error {
        ParseError::User { error } => error,
        ParseError::UnrecognizedToken { token: (start, Token::CommandClose, _), .. }
            if source[start..].trim_ascii().is_empty() =>
        {
            unexpected_end(start, lexer, source)
        }
        ParseError::UnrecognizedToken { token: (start, _, end), .. }
        | ParseError::ExtraToken { token: (start, _, end) } => unexpected(Span::new(start, end), source),
        ParseError::UnrecognizedEof { location, .. } | ParseError::InvalidToken { location } => {
            unexpected_end(location, lexer, source)
        }
    }
}

fn unexpected(mut span: Span, source: &[u8]) -> Box<SyntaxError> {
    if span.range().is_empty() {
        // An invisible token has no text, so the word that gave rise to it is blamed.
        let rest = &source[span.start as usize..];
        let spaces = rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let length = rest[spaces..].iter().take_while(|byte| !byte.is_ascii_whitespace()).count();
        span = Span::new(span.start as usize + spaces, span.start as usize + spaces + length);
    }
    let message = match String::from_utf8_lossy(&source[span.range()]).trim() {
        "" => "unexpected end of line".to_owned(),
        text => format!("unexpected '{text}'"),
    };
    SyntaxError::new(span, message)
}

fn unexpected_end(location: usize, lexer: &Lexer, source: &[u8]) -> Box<SyntaxError> {
    let unclosed = lexer.open().iter().rev().find_map(|open| Some((open, closer(open)?)));
    let Some((open, closer)) = unclosed else {
        return SyntaxError::unfinished(Span::new(location.saturating_sub(1), location), "unexpected end-of-input");
    };
    let span = if closer == "end" { misindented_opener(open.span, lexer, source) } else { open.span };
    let opener = String::from_utf8_lossy(&source[span.range()]);
    SyntaxError::unfinished(span, format!("unexpected end-of-input; this '{opener}' has no '{closer}'"))
}

fn closer(open: &Open) -> Option<&'static str> {
    use Context::*;
    match open.context {
        Keyword => Some("end"),
        Group | DefReceiver | Arguments | Parameters => Some(")"),
        Brackets => Some("]"),
        Hash | Block | Interpolation => Some("}"),
        BlockParameters => Some("|"),
        _ => None,
    }
}

/// The keyword that really lacks its `end`: the first one inside `outermost` that took an `end` indented less than it.
fn misindented_opener(outermost: Span, lexer: &Lexer, source: &[u8]) -> Span {
    let indentation = |span: Span| {
        let line_start = memchr::memrchr(b'\n', &source[..span.start as usize]).map_or(0, |newline| newline + 1);
        source[line_start..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
    };
    let mut inside = lexer.closed_keywords.iter().filter(|(opener, _)| opener.start > outermost.start);
    inside.find(|(opener, end)| indentation(*end) < indentation(*opener)).map_or(outermost, |(opener, _)| *opener)
}
