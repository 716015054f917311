//! Strings, quoted symbols, regexps, shell commands and word lists.

use super::heredoc::Heredoc;
use super::nesting::Context;
use super::raw::{self, Body, Code};
use super::{Lexed, Lexer, NameUse, State};
use crate::syntax::ast::{RegexpFlags, Text};
use crate::syntax::error::SyntaxError;
use crate::syntax::token::Token;

/// A literal whose body is being read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Literal {
    pub(super) style: Style,
    pub(super) interpolates: bool,
    pub(super) ending: Ending,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Style {
    Plain,
    /// Written with quotes, so that a colon after it makes it a hash key.
    Quoted,
    /// A quoted symbol that is an operand of `alias` or `undef`.
    MethodName(NameUse),
    Regexp,
    Words,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ending {
    /// `depth` counts the unescaped openers inside, when the delimiters are a pair of brackets.
    Delimiter {
        open: u8,
        close: u8,
        depth: u32,
    },
    Heredoc(Heredoc),
}

impl Lexer<'_> {
    /// Opens a literal whose delimiter is the byte just read.
    pub(super) fn open_literal(&mut self, token: Token, style: Style, interpolates: bool) -> Lexed<()> {
        let open = self.source[self.position - 1];
        let close = match open {
            b'(' => b')',
            b'[' | b'{' | b'<' => open + 2,
            _ => open,
        };
        let ending = Ending::Delimiter { open, close, depth: 0 };
        self.open_with(token, Context::Literal(Literal { style, interpolates, ending }), State::End);
        Ok(())
    }

    pub(super) fn quote(&mut self) -> Lexed<()> {
        match self.text() {
            b"`" => self.open_literal(Token::ShellOpen, Style::Plain, true),
            quote => self.open_literal(Token::StringOpen, Style::Quoted, quote == b"\""),
        }
    }

    pub(super) fn quoted_symbol(&mut self) -> Lexed<()> {
        let style = if let State::MethodName(usage) = self.state { Style::MethodName(usage) } else { Style::Plain };
        self.position += 1;
        self.open_literal(Token::SymbolOpen, style, self.text() == b":\"")
    }

    pub(super) fn regexp(&mut self) -> Lexed<()> {
        self.open_literal(Token::RegexpOpen, Style::Regexp, true)
    }

    pub(super) fn percent_literal(&mut self) -> Lexed<()> {
        let has_letter = self.peek(0).is_ascii_alphanumeric();
        let letter = if has_letter { self.peek(0) } else { b'Q' };
        let delimiter = self.peek(usize::from(has_letter));
        let is_cut_short = self.rest().len() <= usize::from(has_letter);
        self.position = (self.position + 1 + usize::from(has_letter)).min(self.source.len());
        if delimiter == b'\r' && self.peek(0) == b'\n' {
            self.position += 1;
        }
        if is_cut_short || delimiter.is_ascii_alphanumeric() || !delimiter.is_ascii() {
            return self.error("a '%' literal needs punctuation as its delimiter");
        }
        match letter {
            b'q' | b'Q' => self.open_literal(Token::StringOpen, Style::Plain, letter == b'Q'),
            b'w' | b'W' => self.open_literal(Token::WordsOpen, Style::Words, letter == b'W'),
            b'i' | b'I' => self.open_literal(Token::SymbolsOpen, Style::Words, letter == b'I'),
            b'r' => self.regexp(),
            b's' => self.open_literal(Token::SymbolOpen, Style::Plain, false),
            b'x' => self.open_literal(Token::ShellOpen, Style::Plain, true),
            _ => self.error("unknown type of '%' literal"),
        }
    }

    /// Reads `?a` if the question mark just read starts one.
    pub(super) fn character_literal(&mut self) -> Lexed<bool> {
        let first = self.peek(0);
        let length = match self.is_unicode {
            true => first.leading_ones() as usize,
            false => self.rest().iter().take(4).take_while(|byte| !byte.is_ascii()).count(),
        };
        let length = length.max(1).min(self.rest().len());
        let starts_word = raw::is_word_byte(first) && raw::is_word_byte(self.peek(length));
        if length == 0 || raw::is_space(first) || starts_word {
            return Ok(false);
        }
        let mut text = Text::default();
        self.position += length;
        if first == b'\\' {
            self.escape(&mut text)?;
            if text.bytes.utf8_chunks().any(|chunk| chunk.valid().chars().count() > 1) {
                return self.error("invalid Unicode escape sequence; a character literal has only one codepoint");
            }
        } else {
            text.bytes.extend_from_slice(&self.text()[1..]);
        }
        self.emit(Token::StringOpen, State::End);
        self.emit(Token::Text(text), State::End);
        self.emit(Token::StringClose, State::End);
        Ok(true)
    }

    /// Reads text up to the next interpolation, break between words or end of the literal.
    pub(super) fn literal_body(&mut self, mut literal: Literal) -> Lexed<()> {
        let mut text = Text::default();
        self.start = self.position;
        loop {
            if let Ending::Heredoc(heredoc) = &mut literal.ending
                && std::mem::take(&mut heredoc.at_line_start)
                && self.heredoc_line(*heredoc, &mut text)
            {
                return Ok(());
            }
            let Some((piece, length)) = raw::first::<Body>(self.rest()) else { return self.unterminated(literal) };
            let byte = if piece == Body::Newline { b'\n' } else { self.peek(0) };
            if let Ending::Delimiter { open, close, depth } = &mut literal.ending {
                if byte == *close && *depth == 0 {
                    self.flush(text);
                    self.position += if piece == Body::Newline { length } else { 1 };
                    if piece == Body::Newline {
                        self.start_next_line();
                    }
                    return self.close_literal(literal.style);
                } else if byte == *close {
                    *depth -= 1;
                } else if byte == *open {
                    *depth += 1;
                }
            }
            if piece == Body::Hash && literal.interpolates && self.at_interpolation() {
                self.flush(text);
                self.save(literal);
                return self.interpolation();
            }
            self.position += length;
            match piece {
                Body::Backslash => self.backslash(literal, &mut text)?,
                Body::Space | Body::Newline if literal.style == Style::Words => {
                    self.flush(std::mem::take(&mut text));
                    self.emit(Token::WordBreak, State::End);
                }
                Body::Newline => text.bytes.push(b'\n'),
                _ => text.bytes.extend_from_slice(&self.written[self.position - length..self.position]),
            }
            if piece == Body::Newline {
                self.start_next_line();
                if let Ending::Heredoc(heredoc) = &mut literal.ending {
                    heredoc.at_line_start = true;
                }
            }
        }
    }

    /// Stores the progress made in the innermost literal.
    fn save(&mut self, literal: Literal) {
        if let Some(open) = self.nesting.last_mut() {
            open.context = Context::Literal(literal);
        }
    }

    pub(super) fn flush(&mut self, text: Text) {
        if !text.bytes.is_empty() {
            self.emit(Token::Text(text), State::End);
        }
        self.start = self.position;
    }

    fn unterminated(&self, literal: Literal) -> Lexed<()> {
        let message = match (literal.ending, literal.style) {
            (Ending::Heredoc(heredoc), _) => {
                let name = String::from_utf8_lossy(&self.source[heredoc.name.range()]);
                format!("unterminated heredoc; can't find string \"{name}\" anywhere before the end of the file")
            }
            (_, Style::Regexp) => "unterminated regexp meets end of file".to_owned(),
            (_, Style::Words) => "unterminated list meets end of file".to_owned(),
            _ => "unterminated string meets end of file".to_owned(),
        };
        Err(SyntaxError::unfinished(self.nesting.last().map(|open| open.span).unwrap_or_default(), message))
    }

    fn at_interpolation(&self) -> bool {
        self.peek(1) == b'{' || (matches!(self.peek(1), b'@' | b'$') && raw::first::<Code>(&self.rest()[1..]).is_some())
    }

    /// Opens `#{`, or reads the whole of `#@name` or `#$name`.
    fn interpolation(&mut self) -> Lexed<()> {
        if self.peek(1) == b'{' {
            self.position += 2;
            self.open_with(Token::InterpolationOpen, Context::Interpolation, State::Begin);
            return Ok(());
        }
        self.position += 1;
        self.emit(Token::InterpolationOpen, State::Begin);
        self.start = self.position;
        if let Some((piece, length)) = raw::first::<Code>(self.rest()) {
            self.position += length;
            self.token(piece)?;
        }
        self.emit(Token::InterpolationClose, State::End);
        Ok(())
    }

    /// Appends what the backslash just read stands for, together with the text that it escapes.
    fn backslash(&mut self, literal: Literal, text: &mut Text) -> Lexed<()> {
        let next = self.peek(0);
        let (is_delimiter, is_heredoc) = match literal.ending {
            Ending::Delimiter { open, close, .. } => (next == open || next == close, false),
            Ending::Heredoc(_) => (false, true),
        };
        let newline = [&b"\n"[..], b"\r\n"].into_iter().find(|newline| self.rest().starts_with(newline));
        if let Some(newline) = newline.filter(|_| literal.interpolates || literal.style == Style::Words) {
            self.position += newline.len();
            self.start_next_line();
            text.bytes.extend((literal.style == Style::Words).then_some(b'\n'));
            if let Ending::Heredoc(heredoc) = literal.ending {
                self.continued_heredoc_line(heredoc, text);
            }
        } else if self.rest().is_empty() || (is_heredoc && !literal.interpolates) {
            text.bytes.push(b'\\');
        } else if literal.style == Style::Regexp {
            return self.regexp_escape(is_delimiter, text);
        } else if is_delimiter || next == b'\\' || (literal.style == Style::Words && raw::is_space(next)) {
            text.bytes.push(next);
            self.position += 1;
        } else if literal.interpolates {
            return self.escape(text);
        } else {
            text.bytes.push(b'\\');
        }
        Ok(())
    }

    /// A regexp keeps its escapes for the engine to read, except those that only hide the delimiter.
    fn regexp_escape(&mut self, is_delimiter: bool, text: &mut Text) -> Lexed<()> {
        let next = self.peek(0);
        if matches!(next, b'c' | b'C' | b'M') {
            let byte = self.byte_escape().or_else(|message| self.error(message))?;
            text.bytes.extend_from_slice(format!("\\x{byte:02X}").as_bytes());
            return Ok(());
        }
        if !is_delimiter || b"$*+.?^|()[]{}<>".contains(&next) {
            text.bytes.push(b'\\');
        }
        text.bytes.push(next);
        self.position += 1;
        Ok(())
    }

    fn close_literal(&mut self, style: Style) -> Lexed<()> {
        self.nesting.pop();
        if style == Style::Regexp {
            let flags = self.regexp_flags()?;
            self.emit(Token::RegexpClose(flags), State::End);
        } else if style == Style::Quoted && self.at_label_colon() && self.enclosing() != Some(Context::Ternary) {
            self.position += 1;
            self.emit(Token::LabelClose, State::Begin);
        } else {
            self.emit(Token::StringClose, State::End);
        }
        if let Style::MethodName(usage) = style {
            self.after_alias_name(usage);
        }
        Ok(())
    }

    fn regexp_flags(&mut self) -> Lexed<RegexpFlags> {
        let mut flags = RegexpFlags::default();
        while self.peek(0).is_ascii_alphabetic() {
            let letter = self.peek(0);
            self.position += 1;
            match letter {
                b'i' => flags.ignore_case = true,
                b'x' => flags.extended = true,
                b'm' => flags.multiline = true,
                b'o' => flags.once = true,
                b'n' | b'e' | b's' | b'u' => flags.encoding = Some(letter),
                _ => return self.error(format!("unknown regexp option - {}", letter as char)),
            }
        }
        Ok(flags)
    }
}
