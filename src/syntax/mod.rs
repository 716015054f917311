//! Source text to syntax tree. Nothing here knows about Ruby's values.

pub mod ast;
mod builder;
mod disposal;
mod error;
mod lexer;
pub mod outline;
mod scopes;
pub mod stream;
mod token;
mod walk;
mod warning;

use std::cell::RefCell;

use self::ast::{Scope, Span};
use self::builder::Builder;
pub use self::error::SyntaxError;
use self::lexer::Lexer;
pub use self::lexer::raw::{is_constant_name, is_word_byte};
use self::scopes::Scopes;
pub use self::warning::Warning;
use self::warning::Warnings;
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
    pub warnings: Vec<Warning>,
}

/// Where source text comes from, which decides some of the warnings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    File,
    /// `-e`
    CommandLine,
    Eval,
}

pub struct Settings {
    /// The names that are already variables, as they are for `eval`.
    pub visible_locals: Vec<Sym>,
    pub first_line: i64,
    /// The name of the text's encoding.
    pub encoding: &'static str,
    pub origin: Origin,
    /// Whether to look for what Ruby warns about only under `-w`.
    pub is_verbose: bool,
}

impl Settings {
    fn quiet(visible_locals: Vec<Sym>) -> Settings {
        Settings { visible_locals, first_line: 1, encoding: "UTF-8", origin: Origin::Eval, is_verbose: false }
    }
}

/// Parses a program in which `visible_locals` are already variables, as they are for `eval`.
pub fn parse(source: &[u8], visible_locals: Vec<Sym>) -> Result<Program, Box<SyntaxError>> {
    parse_with(source, Settings::quiet(visible_locals))
}

pub fn parse_with(source: &[u8], settings: Settings) -> Result<Program, Box<SyntaxError>> {
    if u32::try_from(source.len()).is_err() {
        return Err(SyntaxError::new(Span::default(), "a source file must be smaller than 4 GiB"));
    }
    let warnings = Warnings::new(source, &settings);
    let scopes = RefCell::new(Scopes::new(settings.visible_locals));
    let builder = Builder::new(&scopes, &warnings);
    let masked = lexer::double_byte::masked(source, settings.encoding);
    let mut lexer = Lexer::new(&masked, source, &scopes, &warnings);
    let parsed = grammar::ProgramParser::new().parse(&builder, &mut lexer);
    let parsed = parsed.map_err(|error| error::explain(error, &lexer, source));
    if let Some(mut refusal) = builder.take_error() {
        refusal.is_refusal = true;
        refusal.progress = parsed.err().map(|error| error.progress).unwrap_or_default();
        return Err(refusal);
    }
    let body = parsed?;
    let (scope, preamble) = builder.program(body);
    Ok(Program {
        scope,
        preamble,
        data_offset: lexer.data_offset,
        first_invalid: lexer.first_invalid,
        warnings: warnings.take(),
    })
}
