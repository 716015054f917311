//! Heredocs. The lexer jumps to the body as soon as it meets `<<NAME`, and comes back to finish the line afterwards.

use super::literal::{Ending, Literal, Style};
use super::nesting::Context;
use super::{Lexed, Lexer, State, raw};
use crate::syntax::ast::{Span, Text};
use crate::syntax::token::Token;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Heredoc {
    pub name: Span,
    /// Just past `<<NAME`.
    resume: u32,
    indented_end: bool,
    squiggly: bool,
    pub at_line_start: bool,
}

impl Lexer<'_> {
    /// Opens a heredoc if the `<<` just read starts one.
    pub(super) fn heredoc(&mut self) -> Lexed<bool> {
        let marker = self.peek(0);
        let indented_end = matches!(marker, b'~' | b'-');
        let from = self.position + usize::from(indented_end);
        let quote = self.peek(usize::from(indented_end));
        let name = if matches!(quote, b'"' | b'\'' | b'`') {
            let Some(length) = memchr::memchr(quote, &self.source[from + 1..self.line_end(from)]) else {
                return self.error("the quoted name of this heredoc is not closed");
            };
            self.position = from + length + 2;
            Span::new(from + 1, from + 1 + length)
        } else if raw::is_word_byte(quote) {
            self.position = from + self.source[from..].iter().take_while(|&&byte| raw::is_word_byte(byte)).count();
            Span::new(from, self.position)
        } else {
            return Ok(false);
        };
        let heredoc =
            Heredoc { name, resume: self.position as u32, indented_end, squiggly: marker == b'~', at_line_start: true };
        let literal = Literal { style: Style::Plain, interpolates: quote != b'\'', ending: Ending::Heredoc(heredoc) };
        let token = if quote == b'`' { Token::ShellOpen } else { Token::StringOpen };
        self.open_with(token, Context::Literal(literal), State::End);
        self.position = self.after_heredocs.take().unwrap_or_else(|| self.line_after(self.position));
        Ok(true)
    }

    /// Handles the start of a line of the body, and says whether it used up the line.
    pub(super) fn heredoc_line(&mut self, heredoc: Heredoc, text: &mut Text) -> bool {
        let line = &self.source[self.position..self.line_end(self.position)];
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        let indent = line.iter().take_while(|&&byte| matches!(byte, b' ' | b'\t')).count();
        let allowed_indent = if heredoc.indented_end { indent } else { 0 };
        let is_end =
            line.strip_suffix(&self.source[heredoc.name.range()]).is_some_and(|rest| rest.len() <= allowed_indent);
        if !self.rest().is_empty() && is_end {
            self.flush(std::mem::take(text));
            self.nesting.pop();
            self.after_heredocs = Some(self.line_after(self.position));
            (self.start, self.position) = (heredoc.resume as usize, heredoc.resume as usize);
            self.emit(Token::StringClose, State::End);
            return true;
        }
        if heredoc.squiggly {
            self.flush(std::mem::take(text));
            // A blank line keeps its newline with it, which tells the parser not to count its indentation.
            let mut bytes = line[..indent].to_vec();
            self.position += indent;
            if indent == line.len() && self.line_end(self.position) < self.source.len() {
                bytes.push(b'\n');
                self.position = self.line_after(self.position);
                self.emit(Token::Indent(Text { bytes, unicode: false }), State::End);
                return self.pause_at_line_start(heredoc);
            }
            self.emit(Token::Indent(Text { bytes, unicode: false }), State::End);
        }
        false
    }

    /// A line that a backslash continues cannot end the heredoc, but it does lose its indentation.
    pub(super) fn continued_heredoc_line(&mut self, heredoc: Heredoc, text: &mut Text) {
        if heredoc.squiggly {
            self.flush(std::mem::take(text));
            let bytes: Vec<u8> = self.rest().iter().copied().take_while(|byte| matches!(byte, b' ' | b'\t')).collect();
            self.position += bytes.len();
            self.emit(Token::Indent(Text { bytes, unicode: false }), State::End);
        }
    }

    /// Hands back to the token loop at the start of a new line.
    fn pause_at_line_start(&mut self, heredoc: Heredoc) -> bool {
        if let Some(Context::Literal(literal)) = self.nesting.last_mut().map(|open| &mut open.context) {
            literal.ending = Ending::Heredoc(Heredoc { at_line_start: true, ..heredoc });
        }
        true
    }
}
