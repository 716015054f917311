//! The tokens of a program as the grammar reads them, for tools that work on its text.

use std::cell::RefCell;

use super::ast::Span;
use super::builder::Builder;
use super::lexer::Lexer;
use super::scopes::Scopes;
use super::token::Token;
use super::warning::Warnings;
use super::{Settings, grammar};
use crate::symbol::Sym;

/// Each token's kind and place. The kind is the name of its `Token`, or `Local` for the name of a local variable.
///
/// The parser runs too, since it tells the lexer which names are variables. After an error the lexer goes on alone.
pub fn tokens(source: &[u8]) -> Vec<(Sym, Span)> {
    let warnings = Warnings::new(source, &Settings::quiet(Vec::new()));
    let scopes = RefCell::new(Scopes::new(Vec::new()));
    let builder = Builder::new(&scopes, &warnings);
    let mut tokens = Vec::new();
    let mut recorded = Lexer::new(source, source, &scopes, &warnings).inspect(|lexed| {
        if let Ok((start, token, end)) = lexed {
            tokens.push((kind(token, &scopes.borrow()), Span::new(*start, *end)));
        }
    });
    _ = grammar::ProgramParser::new().parse(&builder, &mut recorded);
    recorded.for_each(drop);
    tokens
}

fn kind(token: &Token, scopes: &Scopes) -> Sym {
    match token {
        Token::Identifier(name) if scopes.is_local(*name) => Sym::new("Local"),
        _ => Sym::new(format!("{token:?}").split('(').next().unwrap_or_default()),
    }
}
