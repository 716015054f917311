//! Backslash escapes in double-quoted text.

use super::{Lexed, Lexer};
use crate::syntax::ast::{Span, Text};
use crate::syntax::error::SyntaxError;

impl Lexer<'_> {
    /// Appends the meaning of the escape whose backslash was just read.
    pub(super) fn escape(&mut self, text: &mut Text) -> Lexed<()> {
        let from = self.position - 1;
        let result = if self.peek(0) == b'u' {
            self.position += 1;
            self.unicode_escape(text)
        } else {
            self.byte_escape().map(|byte| text.bytes.push(byte))
        };
        result.map_err(|message| SyntaxError::new(Span::new(from, self.position), message))
    }

    fn take_byte(&mut self) -> Result<u8, &'static str> {
        let byte = *self.rest().first().ok_or("the source ends inside an escape sequence")?;
        self.position += 1;
        Ok(byte)
    }

    /// Takes up to `limit` digits, and returns their value and how many there were.
    fn take_digits(&mut self, radix: u32, limit: usize) -> (u32, usize) {
        let digits = self.rest().iter().take(limit).map_while(|&byte| (byte as char).to_digit(radix));
        let (value, count) = digits.fold((0, 0), |(value, count), digit| (value * radix + digit, count + 1));
        self.position += count;
        (value, count)
    }

    pub(super) fn byte_escape(&mut self) -> Result<u8, &'static str> {
        Ok(match self.take_byte()? {
            b'n' => b'\n',
            b't' => b'\t',
            b'r' => b'\r',
            b's' => b' ',
            b'e' => 0x1b,
            b'a' => 0x07,
            b'b' => 0x08,
            b'f' => 0x0c,
            b'v' => 0x0b,
            b'0'..=b'7' => {
                self.position -= 1;
                self.take_digits(8, 3).0 as u8
            }
            b'x' => match self.take_digits(16, 2) {
                (_, 0) => return Err("invalid hex escape sequence"),
                (value, _) => value as u8,
            },
            b'c' => control(self.modified_byte()?),
            b'C' | b'M' if self.peek(0) != b'-' => return Err("invalid control or meta escape sequence"),
            modifier @ (b'C' | b'M') => {
                self.position += 1;
                let byte = self.modified_byte()?;
                if modifier == b'C' { control(byte) } else { byte | 0x80 }
            }
            other => other,
        })
    }

    /// The character that `\C-` or `\M-` applies to, which may itself be one more escape.
    fn modified_byte(&mut self) -> Result<u8, &'static str> {
        let depth = self.source[..self.position].iter().rev().take(9).filter(|&&byte| byte == b'-').count();
        match self.take_byte()? {
            b'\\' if depth < 3 && !self.source[..self.position].ends_with(br"\c\c\") => self.byte_escape(),
            byte if byte.is_ascii() && byte != b'\\' => Ok(byte),
            _ => Err("invalid control or meta escape sequence"),
        }
    }

    fn unicode_escape(&mut self, text: &mut Text) -> Result<(), &'static str> {
        const INVALID: &str = "invalid Unicode escape sequence";
        if self.peek(0) != b'{' {
            let (code, 4) = self.take_digits(16, 4) else { return Err(INVALID) };
            return push_codepoint(text, code);
        }
        self.position += 1;
        loop {
            match self.peek(0) {
                b' ' | b'\t' => self.position += 1,
                b'}' => {
                    self.position += 1;
                    return Ok(());
                }
                _ => {
                    let (code, 1..=6) = self.take_digits(16, 7) else { return Err(INVALID) };
                    push_codepoint(text, code)?;
                }
            }
        }
    }
}

fn control(byte: u8) -> u8 {
    if byte == b'?' { 0x7f } else { byte & 0x9f }
}

fn push_codepoint(text: &mut Text, code: u32) -> Result<(), &'static str> {
    let character = char::from_u32(code).ok_or("invalid Unicode codepoint")?;
    text.bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
    text.unicode |= !character.is_ascii();
    Ok(())
}
