//! Syntax errors, worded in terms of the source text and never of tokens.

use lalrpop_util::ParseError;

use super::ast::Span;
use super::lexer::Lexer;
use super::lexer::nesting::{Context, Open};
use super::token::Token;

#[derive(Clone, Debug, Default)]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
    /// Whether more text could complete the program, which is when the REPL asks for another line.
    pub unfinished: bool,
    /// What could have stood at the span, in words.
    pub expected: Option<String>,
    /// Whether the grammar took this, and a rule beyond the grammar refused it. The parser then went on.
    pub is_refusal: bool,
    pub progress: Progress,
}

/// How far the parser got.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    /// Where it gave up, unless it reached the end of the text.
    pub stopped_at: Option<u32>,
    /// Whether the text ended before the program did.
    pub is_cut_short: bool,
    /// What was still open there, outermost first, each with the text that would close it.
    pub open: Vec<(Span, &'static str)>,
    /// Each keyword that was closed, with its `end`.
    pub closed_keywords: Vec<(Span, Span)>,
}

impl SyntaxError {
    pub fn new(span: Span, message: impl Into<String>) -> Box<SyntaxError> {
        Box::new(SyntaxError { span, message: message.into(), ..SyntaxError::default() })
    }

    pub fn unfinished(span: Span, message: impl Into<String>) -> Box<SyntaxError> {
        Box::new(SyntaxError { span, message: message.into(), unfinished: true, ..SyntaxError::default() })
    }
}

pub fn explain(error: ParseError<usize, Token, Box<SyntaxError>>, lexer: &Lexer, source: &[u8]) -> Box<SyntaxError> {
    let (mut error, expected, is_at_end) = match error {
        ParseError::User { error } => (error, Vec::new(), false),
        ParseError::UnrecognizedToken { token: (start, Token::CommandClose, _), expected }
            if source[start..].trim_ascii().is_empty() =>
        {
            (unexpected_end(start, lexer, source), expected, true)
        }
        ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
            (unexpected(Span::new(start, end), source), expected, false)
        }
        ParseError::ExtraToken { token: (start, _, end) } => {
            (unexpected(Span::new(start, end), source), Vec::new(), false)
        }
        ParseError::UnrecognizedEof { location, expected } => (unexpected_end(location, lexer, source), expected, true),
        ParseError::InvalidToken { location } => (unexpected_end(location, lexer, source), Vec::new(), true),
    };
    let stopped_at = (!is_at_end).then_some(error.span.start);
    let open = lexer.open().iter().filter(|open| stopped_at.is_none_or(|offset| open.span.start < offset));
    let open = open.filter_map(|open| Some((open.span, closer(open)?))).collect();
    error.progress =
        Progress { stopped_at, is_cut_short: is_at_end, open, closed_keywords: lexer.closed_keywords.clone() };
    error.expected = describe_expected(&expected);
    error
}

/// The grammar's terminals that are worth naming, each with its words.
const NAMED_TERMINALS: &[(&[&str], &str)] = &[
    (&["\",\""], "`,`"),
    (&["\")\""], "`)`"),
    (&["\"]\""], "`]`"),
    (&["\"}\"", "\"}#\""], "`}`"),
    (&["\"|close\""], "`|`"),
    (&["\":\""], "`:`"),
    (&["\"then\""], "`then`"),
    (&["\"when\""], "`when`"),
    (&["\"end\""], "`end`"),
    (&["TERMINATOR", "COMMAND_CLOSE"], "the end of the line"),
];

fn describe_expected(terminals: &[String]) -> Option<String> {
    let has = |name: &str| terminals.iter().any(|terminal| terminal == name);
    let start = match () {
        _ if has("NUMBER") && has("TERMINATOR") => Some("a statement"),
        _ if has("NUMBER") => Some("a value"),
        _ if has("IDENTIFIER") || has("METHOD_NAME") || has("CONSTANT") => Some("a name"),
        _ if has("\"=>\"") && !has("\",\"") && !has("TERMINATOR") => Some("`=>`"),
        _ if has("INFIX") => Some("an operator"),
        _ => None,
    };
    let named = NAMED_TERMINALS.iter().filter(|(names, _)| names.iter().any(|name| has(name)));
    let named = named.map(|&(_, words)| words).filter(|words| start != Some("a statement") || words.starts_with('`'));
    match &start.into_iter().chain(named).collect::<Vec<&str>>()[..] {
        [] => None,
        [only] => Some((*only).to_owned()),
        [others @ .., last] => Some(format!("{} or {last}", others.join(", "))),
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
