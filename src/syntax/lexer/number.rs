//! Numeric literals.

use super::raw::{self, Code};
use super::{Lexed, Lexer, State};
use crate::syntax::ast::{Number, Span};
use crate::syntax::token::Token;

impl Lexer<'_> {
    /// Converts the number just read, which may have a sign, and takes its `r` and `i` suffixes.
    pub(super) fn number(&mut self, piece: Code) -> Lexed<()> {
        let text: String = self.text().iter().filter(|byte| !b"_+".contains(byte)).map(|&byte| byte as char).collect();
        let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
        if self.peek(0) == b'_' {
            self.position += 1;
            return self.error("a '_' in a number must stand between two digits");
        }
        let rational = piece != Code::Exponent && self.take_suffix(b'r', b"i");
        let mut number = match piece {
            Code::Fraction if rational => {
                let scale = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
                Number::Rational(Box::new(self.integer(sign, &digits.replace('.', ""), 10)?), scale as u32)
            }
            Code::Fraction | Code::Exponent => match text.parse() {
                Ok(float) => {
                    if f64::is_infinite(float) {
                        let span = Span::new(self.start, self.position);
                        self.warnings.add_verbose(span, format_args!("Float {text} out of range"));
                    }
                    Number::Float(float)
                }
                Err(_) => return self.error("malformed number"),
            },
            _ => {
                let (digits, radix) = split_radix(digits);
                let integer = self.integer(sign, digits, radix)?;
                if rational { Number::Rational(Box::new(integer), 0) } else { integer }
            }
        };
        if self.take_suffix(b'i', b"") {
            number = Number::Imaginary(Box::new(number));
        }
        self.emit(Token::Number(number), State::End);
        Ok(())
    }

    /// Takes a one-letter suffix, unless it starts a word, as the `i` of `1if ready` does.
    fn take_suffix(&mut self, letter: u8, may_follow: &[u8]) -> bool {
        let after = if may_follow.contains(&self.peek(1)) { self.peek(2) } else { self.peek(1) };
        let found = self.peek(0) == letter && !raw::is_word_byte(after);
        self.position += usize::from(found);
        found
    }

    fn integer(&self, sign: &str, digits: &str, radix: u32) -> Lexed<Number> {
        if let Some(digit) = digits.chars().find(|digit| !digit.is_digit(radix)) {
            let base = if radix == 2 { "a binary" } else { "an octal" };
            return self.error(format!("invalid digit '{digit}' in {base} number"));
        }
        let text = [sign, digits].concat();
        Ok(i64::from_str_radix(&text, radix).map_or_else(|_| Number::Big(text.into(), radix), Number::Integer))
    }
}

fn split_radix(digits: &str) -> (&str, u32) {
    match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&digits[2..], 16),
        [b'0', b'b' | b'B', ..] => (&digits[2..], 2),
        [b'0', b'o' | b'O', ..] => (&digits[2..], 8),
        [b'0', b'd' | b'D', ..] => (&digits[2..], 10),
        [b'0', _, ..] => (&digits[1..], 8),
        _ => (digits, 10),
    }
}
