//! Strings, symbols, word lists, arrays and hashes.

use super::{Argument, Builder, node};
use crate::symbol::Sym;
use crate::syntax::ast::*;

const TAB_WIDTH: usize = 8;

/// What the lexer reports inside a literal.
pub enum Piece {
    Part(Part),
    Indent(Text),
    WordBreak,
}

/// Joins the pieces of a literal, less the indentation that the lines of a `<<~` heredoc share.
pub fn parts(pieces: Vec<Piece>) -> Vec<Part> {
    let widths = pieces.iter().filter_map(|piece| match piece {
        Piece::Indent(indent) if !indent.bytes.ends_with(b"\n") => Some(indent.bytes.iter().fold(0, next_column)),
        _ => None,
    });
    let shared = widths.min().unwrap_or(0);
    let parts = pieces.into_iter().filter_map(|piece| match piece {
        Piece::Part(part) => Some(part),
        Piece::Indent(indent) => Some(Part::Text(dedent(indent, shared))),
        Piece::WordBreak => None,
    });
    join_parts(Vec::new(), parts)
}

fn next_column(column: usize, byte: &u8) -> usize {
    if *byte == b'\t' { (column / TAB_WIDTH + 1) * TAB_WIDTH } else { column + 1 }
}

fn dedent(mut indent: Text, width: usize) -> Text {
    let mut column = 0;
    let fits = |byte: &&u8| {
        column = next_column(column, byte);
        **byte != b'\n' && column <= width
    };
    let removed = indent.bytes.iter().take_while(fits).count();
    indent.bytes.drain(..removed);
    indent
}

/// Appends `more`, merging text that ends up side by side.
pub fn join_parts(mut parts: Vec<Part>, more: impl IntoIterator<Item = Part>) -> Vec<Part> {
    for part in more {
        match (parts.last_mut(), part) {
            (Some(Part::Text(last)), Part::Text(text)) => {
                last.bytes.extend(text.bytes);
                last.unicode |= text.unicode;
            }
            (_, part) => parts.push(part),
        }
    }
    parts
}

impl Builder<'_> {
    pub fn symbol(&self, start: usize, end: usize, parts: Vec<Part>) -> Expr {
        let kind = match &parts[..] {
            [] => Kind::Symbol(Sym::new("")),
            [Part::Text(text)] if str::from_utf8(&text.bytes).is_ok() => Kind::Symbol(Sym::from_bytes(&text.bytes)),
            _ => Kind::DynamicSymbol(parts),
        };
        node(start, end, kind)
    }

    pub fn words(&self, start: usize, end: usize, pieces: Vec<Piece>, as_symbols: bool) -> Expr {
        let mut words = Vec::new();
        let mut word = Vec::new();
        for piece in pieces.into_iter().chain([Piece::WordBreak]) {
            if !matches!(piece, Piece::WordBreak) {
                word.push(piece);
            } else if !word.is_empty() {
                let word = parts(std::mem::take(&mut word));
                words.push(if as_symbols { self.symbol(start, end, word) } else { node(start, end, Kind::Str(word)) });
            }
        }
        node(start, end, Kind::Array(words))
    }

    pub fn array(&self, start: usize, end: usize, items: Vec<Argument>) -> Expr {
        let items = self.plain_arguments(Span::new(start, end), self.bracketed(items));
        node(start, end, Kind::Array(self.operands(items)))
    }

    pub fn hash(&self, start: usize, end: usize, pairs: Vec<Pair>) -> Expr {
        self.warn_of_duplicate_keys(&pairs);
        node(start, end, Kind::Hash { pairs, braces: true })
    }
}
