//! `class Ripper`
//!
//! Reads Ruby source into tokens or a tree.

use crate::runtime::prelude::*;
use crate::syntax;

/// `private Ripper#scan(source) -> Array`
///
/// Returns the kind, the start and the end of each token that rbsub's grammar reads, and the syntax error if there is one.
pub fn scan(source: Str) -> Array {
    let text = source.to_vec();
    let error = syntax::parse(&text, Vec::new()).err().map(|error| Array::pair(error.message, error.span.start));
    let row = |(kind, span): (Sym, syntax::ast::Span)| vec![Value::from(kind), span.start.into(), span.end.into()];
    Array::pair(syntax::stream::tokens(&text).into_iter().map(row).collect::<Vec<_>>(), error)
}
