//! Source text to syntax tree. Nothing here knows about Ruby's values.

pub mod ast;
mod builder;
mod disposal;
mod error;
mod lexer;
pub mod outline;
mod scopes;
mod token;
mod walk;

use std::cell::RefCell;

use self::ast::{Scope, Span};
use self::builder::Builder;
pub use self::error::SyntaxError;
use self::lexer::Lexer;
pub use self::lexer::raw::{is_constant_name, is_word_byte};
use self::scopes::Scopes;
use crate::symbol::Sym;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_qualifications)]
    grammar,
    "/ruby.rs"
);

#[derive(Debug)]
pub struct Program {
    pub scope: Scope,
    /// The bodies of `BEGIN { }`, which run first.
    pub preamble: Vec<ast::Expr>,
    /// Where the text after `__END__` starts.
    pub data_offset: Option<usize>,
    /// The first byte outside a comment that is not UTF-8.
    pub first_invalid: Option<usize>,
}

/// Parses a program in which `visible_locals` are already variables, as they are for `eval`.
pub fn parse(source: &[u8], visible_locals: Vec<Sym>) -> Result<Program, Box<SyntaxError>> {
    if u32::try_from(source.len()).is_err() {
        return Err(SyntaxError::new(Span::default(), "a source file must be smaller than 4 GiB"));
    }
    let scopes = RefCell::new(Scopes::new(visible_locals));
    let builder = Builder::new(&scopes);
    let masked = lexer::double_byte::masked(source);
    let mut lexer = Lexer::new(&masked, source, &scopes);
    let parsed = grammar::ProgramParser::new().parse(&builder, &mut lexer);
    if let Some(error) = builder.take_error() {
        return Err(error);
    }
    let body = parsed.map_err(|error| error::explain(error, &lexer, source))?;
    let (scope, preamble) = builder.program(body);
    Ok(Program { scope, preamble, data_offset: lexer.data_offset, first_invalid: lexer.first_invalid })
}
