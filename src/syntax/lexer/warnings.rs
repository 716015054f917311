//! The warnings that depend on spacing.

use super::{Lexer, State, raw};
use crate::syntax::ast::Span;

const TAB_WIDTH: usize = 8;

impl Lexer<'_> {
    fn span(&self) -> Span {
        Span::new(self.start, self.position)
    }

    /// Warns if the operator just read has a space before it and none after, and so could be read in two ways.
    pub(super) fn warn_if_ambiguous(&self) {
        if !self.warnings.is_verbose || !self.space_before || raw::is_space(self.peek(0)) {
            return;
        }
        let operator = String::from_utf8_lossy(self.text());
        let message = match (self.state, &*operator) {
            (State::Callable, "+" | "-") => {
                format!("ambiguous first argument; put parentheses or a space even after `{operator}` operator")
            }
            (State::Callable, "&") if self.peek(0) == b':' => return,
            (State::Callable, "*" | "**" | "&") => {
                format!("ambiguous `{operator}` has been interpreted as an argument prefix")
            }
            (State::Callable, "/") => {
                "ambiguous `/`; wrap regexp in parentheses or add a space after `/` operator".to_owned()
            }
            (State::Local | State::End, _) => {
                let look = match &*operator {
                    "+" | "-" => "unary operator",
                    "*" | "**" | "&" => "argument prefix",
                    "/" => "regexp literal",
                    "%" => "string literal",
                    "<<" => "here document",
                    _ => return,
                };
                format!(
                    "'{operator}' after local variable or literal is interpreted as binary operator even though it seems like {look}"
                )
            }
            _ => return,
        };
        self.warnings.add(self.span(), message);
    }

    /// Warns of `...` at the end of a line, outside any brackets.
    pub(super) fn warn_if_range_dangles(&self) {
        let line = &self.source[self.position..self.line_end(self.position)];
        let is_in_brackets = self.nesting.iter().any(|open| open.context.is_bracket());
        if matches!(line.trim_ascii(), [] | [b'#', ..]) && !is_in_brackets {
            self.warnings.add(self.span(), "... at EOL, should be parenthesized?");
        }
    }

    /// Warns if the comment just read tries to freeze literals after some code.
    pub(super) fn warn_of_late_magic_comment(&self) {
        let is_magic = || {
            let text = self.text()[1..].trim_ascii().to_ascii_lowercase();
            text.starts_with(b"frozen_string_literal:") || text.starts_with(b"frozen-string-literal:")
        };
        if self.warnings.is_verbose && self.has_code && is_magic() {
            self.warnings.add(self.span(), "'frozen_string_literal' is ignored after any tokens");
        }
    }

    /// The column of `span`, if nothing comes before it on its line.
    fn indentation(&self, span: Span) -> Option<usize> {
        let before = &self.source[..span.start as usize];
        let line = &before[memchr::memrchr(b'\n', before).map_or(0, |newline| newline + 1)..];
        line.iter().try_fold(0, |column, byte| match byte {
            b' ' => Some(column + 1),
            b'\t' => Some((column / TAB_WIDTH + 1) * TAB_WIDTH),
            _ => None,
        })
    }

    /// Warns if the `end`, or the keyword of a clause, just read does not line up with the keyword that it belongs to.
    pub(super) fn warn_if_misindented(&self, opener: Span) {
        let (opening, closing) = (&self.source[opener.range()], self.text());
        if !self.warnings.is_verbose || opening == b"do" {
            return;
        }
        let (Some(expected), Some(actual)) = (self.indentation(opener), self.indentation(self.span())) else { return };
        let may_be_deeper = opening == b"case" && closing != b"end";
        if actual < expected || (actual > expected && !may_be_deeper) {
            let opening =
                String::from_utf8_lossy(opening.split(|&byte| !raw::is_word_byte(byte)).next().unwrap_or(opening));
            let (closing, line) = (String::from_utf8_lossy(closing), self.warnings.line(opener));
            self.warnings
                .add(self.span(), format_args!("mismatched indentations at '{closing}' with '{opening}' at {line}"));
        }
    }
}
