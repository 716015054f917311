//! Operators and brackets, most of which mean one thing before an operand and another after one.

use super::nesting::Context;
use super::raw::{self, Code};
use super::{Lexed, Lexer, NameUse, Previous, State};
use crate::symbol::Sym;
use crate::syntax::ast::AssignOp;
use crate::syntax::token::{Infix, Precedence, Prefix, Token};

impl Lexer<'_> {
    pub(super) fn operator(&mut self) -> Lexed<()> {
        self.warn_if_ambiguous();
        let prefix = self.is_prefix() || self.state == State::DefParameters;
        let token = match self.text() {
            b"|" | b"||" if self.previous == Previous::BlockStart || self.top_is(Context::BlockParameters) => {
                self.block_pipe();
                return Ok(());
            }
            b"/" if prefix => return self.regexp(),
            b"%" if prefix => return self.percent_literal(),
            b"<<" if prefix && self.heredoc()? => return Ok(()),
            b"-" | b"+" if prefix && self.signed_number()? => return Ok(()),
            b"-" if prefix => Token::Prefix(Prefix::Minus),
            b"+" if prefix => Token::Prefix(Prefix::Plus),
            b"*" if prefix => Token::Splat,
            b"**" if prefix => Token::DoubleSplat,
            b"&" if prefix => Token::BlockPass,
            b"^" if self.at_beginning() => Token::Pin,
            b"!" => Token::Prefix(Prefix::Not),
            b"~" => Token::Prefix(Prefix::Complement),
            b"&&" => Token::Infix(Infix::And),
            b"||" => Token::Infix(Infix::Or),
            b"|" => Token::Pipe,
            b"<" => {
                self.pop_if(Context::ClassName);
                Token::Less
            }
            operator => Token::Infix(Infix::Method(Sym::from_bytes(operator), precedence(operator))),
        };
        if matches!(token, Token::Infix(Infix::And | Infix::Or)) {
            self.pop_if(Context::Pattern);
        }
        self.emit(token, State::Begin);
        Ok(())
    }

    /// Takes the `|` that opens or closes a block's parameters.
    fn block_pipe(&mut self) {
        self.position = self.start + 1;
        if self.pop_if(Context::BlockParameters) {
            self.emit(Token::PipeClose, State::Begin);
        } else {
            self.open_with(Token::PipeOpen, Context::BlockParameters, State::Begin);
        }
    }

    pub(super) fn operator_assignment(&mut self) -> Lexed<()> {
        let operator = match &self.text()[..self.text().len() - 1] {
            // These are the starts of `/=/`, `%=text=` and `* = list`.
            b"/" | b"%" | b"*" if self.at_beginning() => {
                self.position -= 1;
                return self.operator();
            }
            b"&&" => AssignOp::And,
            b"||" => AssignOp::Or,
            name => AssignOp::Method(Sym::from_bytes(name)),
        };
        self.emit(Token::OpAssign(operator), State::Begin);
        Ok(())
    }

    /// Reads a number whose sign was just read. `-2 ** 2` is not one: the power is taken first.
    fn signed_number(&mut self) -> Lexed<bool> {
        let Some((piece @ (Code::Decimal | Code::Radix | Code::Fraction | Code::Exponent), length)) =
            raw::first(self.rest())
        else {
            return Ok(false);
        };
        if self.rest()[length..].trim_ascii_start().starts_with(b"**") {
            return Ok(false);
        }
        self.position += length;
        self.number(piece).map(|()| true)
    }

    pub(super) fn punctuation(&mut self) -> Lexed<()> {
        match self.text() {
            b"." | b"::" if self.state == State::DefDot => {
                self.emit(Token::Dot, State::MethodName(NameUse::SingletonDef));
            }
            b"." => self.emit(Token::Dot, State::Dot),
            b"&." => self.emit(Token::SafeDot, State::Dot),
            b"::" if self.is_prefix() => self.emit(Token::TopScope, State::Scope),
            b"::" => self.emit(Token::Scope, State::Scope),
            dots @ (b".." | b"...") => {
                if dots.len() == 3 {
                    self.warn_if_range_dangles();
                }
                let beginless = self.at_beginning() || self.state == State::DefParameters;
                let token = if beginless { Token::BeginlessRange } else { Token::Range };
                self.emit(token(dots.len() == 3), State::Begin);
            }
            b"," if self.previous == Previous::UndefName => self.emit(Token::Comma, State::MethodName(NameUse::Undef)),
            b"," => self.emit(Token::Comma, State::Begin),
            b";" if self.previous == Previous::Terminator => {}
            b";" => self.emit(Token::Terminator, State::Begin),
            b"->" => self.open_with(Token::Arrow, Context::Lambda, State::Begin),
            b"=" => self.equals_sign(),
            b"=>" => self.rocket(),
            b"?" => return self.question_mark(),
            b":" => return self.colon(),
            b"(" => self.open_parenthesis(),
            b")" => self.close_parenthesis(),
            b"[" => {
                let starts_array = self.at_beginning() || (self.state == State::Callable && self.space_before);
                let token = if starts_array { Token::ArrayOpen } else { Token::IndexOpen };
                self.open_with(token, Context::Brackets, State::Begin);
            }
            b"]" => {
                self.emit(Token::BracketClose, State::End);
                self.pop_if(Context::Brackets);
            }
            b"{" => self.open_brace(),
            _ => self.close_brace(),
        }
        Ok(())
    }

    fn equals_sign(&mut self) {
        if self.state == State::DefParameters || self.previous == Previous::DefParameters {
            // An endless method has no `end` to wait for.
            self.pop_if(Context::BareParameters);
            self.pop_if(Context::Keyword);
            self.emit(Token::DefAssign, State::Begin);
        } else {
            self.emit(Token::Assign, State::Begin);
        }
    }

    fn rocket(&mut self) {
        use Context::*;
        self.emit(Token::Rocket, State::Begin);
        if matches!(self.top(), None | Some(Group | Block | Interpolation | Keyword)) {
            self.push(Pattern);
        }
    }

    fn question_mark(&mut self) -> Lexed<()> {
        if matches!(self.state, State::End | State::Local) || !self.character_literal()? {
            self.open_with(Token::Question, Context::Ternary, State::Begin);
        }
        Ok(())
    }

    fn colon(&mut self) -> Lexed<()> {
        let in_ternary = self.enclosing() == Some(Context::Ternary);
        if self.state == State::Begin || !in_ternary {
            if matches!(self.peek(0), b'"' | b'\'') {
                return self.quoted_symbol();
            }
            if let Some(name) = self.take_symbol_name() {
                if matches!(name.bytes(), [b'$', b'0', _, ..]) {
                    return self.error(format!("'{name}' is not allowed as a global variable name"));
                }
                self.emit(Token::Symbol(name), State::End);
                return Ok(());
            }
        }
        if in_ternary {
            self.close_implicit(&Token::Colon);
            self.pop_if(Context::Ternary);
        }
        self.emit(Token::Colon, State::Begin);
        Ok(())
    }

    fn open_parenthesis(&mut self) {
        let follows_name = matches!(self.state, State::Callable | State::Local) && !self.space_before;
        if self.state == State::DefParameters || self.previous == Previous::Arrow {
            self.pop_if(Context::BareParameters);
            self.open_with(Token::ParametersOpen, Context::Parameters, State::Begin);
        } else if follows_name || matches!(self.state, State::Dot | State::Scope) {
            self.open_with(Token::ArgumentsOpen, Context::Arguments, State::Begin);
        } else {
            self.open_with(Token::GroupOpen, Context::Group, State::Begin);
        }
    }

    fn close_parenthesis(&mut self) {
        self.emit(Token::ParenClose, State::End);
        if self.pop_if(Context::Group) {
            self.previous = Previous::GroupClose;
        } else if self.pop_if(Context::DefReceiver) {
            self.state = State::DefDot;
        } else if self.pop_if(Context::Parameters) {
            if !self.top_is(Context::Lambda) {
                (self.state, self.previous) = (State::Begin, Previous::DefParameters);
            }
        } else {
            self.pop_if(Context::Arguments);
        }
    }

    fn open_brace(&mut self) {
        if self.previous != Previous::Assign && self.pop_if(Context::Lambda) {
            self.open_with(Token::LambdaOpen, Context::Block, State::Begin);
        } else if self.at_beginning() {
            self.open_with(Token::HashOpen, Context::Hash, State::Begin);
        } else {
            // In `f (1) { }` the block is `f`'s.
            if self.previous == Previous::GroupClose && self.top_is(Context::Command) {
                self.close_command();
            }
            self.open_with(Token::BlockOpen, Context::Block, State::Begin);
        }
    }

    fn close_brace(&mut self) {
        self.close_implicit(&Token::BraceClose);
        if self.pop_if(Context::Interpolation) {
            self.emit(Token::InterpolationClose, State::End);
        } else {
            self.emit(Token::BraceClose, State::End);
            self.nesting.pop_if(|open| matches!(open.context, Context::Block | Context::Hash));
        }
    }
}

fn precedence(operator: &[u8]) -> Precedence {
    match operator {
        b"**" => Precedence::Power,
        b"*" | b"/" | b"%" => Precedence::Product,
        b"+" | b"-" => Precedence::Sum,
        b"<<" | b">>" => Precedence::Shift,
        b"&" => Precedence::BitAnd,
        b"^" => Precedence::BitOr,
        b">" | b">=" | b"<=" => Precedence::Comparison,
        _ => Precedence::Equality,
    }
}
