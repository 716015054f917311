//! Identifiers, keywords, labels, symbols and the names of methods.

use super::literal::Style;
use super::nesting::Context;
use super::raw::{self, Code, Name};
use super::{Lexed, Lexer, NameUse, Previous, State};
use crate::symbol::Sym;
use crate::syntax::ast::Span;
use crate::syntax::token::{Prefix, Token};

impl Lexer<'_> {
    pub(super) fn word(&mut self) -> Lexed<()> {
        let has_suffix = self.take_predicate_suffix();
        let word = self.text();
        if self.at_label_colon() && !self.at_symbol_argument() {
            self.position += 1;
            self.emit(Token::Label(Sym::from_bytes(word)), State::Begin);
        } else if !self.keyword(word) {
            // A body may start on the line of its name, as in `module Parser include Rules`.
            if self.state == State::Callable && self.pop_if(Context::ClassName) {
                self.state = State::Begin;
            }
            let name = Sym::from_bytes(word);
            if has_suffix {
                self.emit(Token::MethodName(name), State::Callable);
            } else if raw::is_constant_name(word) {
                self.emit(Token::Constant(name), State::Callable);
            } else {
                self.emit(Token::Identifier(name), State::Name(name));
            }
        }
        Ok(())
    }

    pub(super) fn at_label_colon(&self) -> bool {
        self.peek(0) == b':' && self.peek(1) != b':' && !self.top_is(Context::Ternary)
    }

    /// Whether the colon at the position starts a symbol, as in `puts:name`, because no label can stand here.
    fn at_symbol_argument(&self) -> bool {
        let starts_statement = matches!(
            self.previous,
            Previous::Terminator | Previous::BlockStart | Previous::BodyStart | Previous::DefParameters
        );
        starts_statement
            && !self.top_is(Context::Parameters)
            && (raw::is_word_byte(self.peek(1)) || matches!(self.peek(1), b'"' | b'\''))
    }

    /// Takes a `?` or `!` into the word just read, unless `=` follows it, as in `a!=b`.
    fn take_predicate_suffix(&mut self) -> bool {
        let found = matches!(self.peek(0), b'?' | b'!') && self.peek(1) != b'=';
        self.position += usize::from(found);
        found
    }

    /// Takes the `=` of a writer's name, unless it starts `=~`, `==` or `=>`.
    fn take_writer_suffix(&mut self) {
        let starts_operator = matches!(self.peek(1), b'~' | b'>') || (self.peek(1) == b'=' && self.peek(2) != b'>');
        self.position += usize::from(self.peek(0) == b'=' && !starts_operator);
    }

    /// Reads a method's name at the position, if there is one.
    fn take_name(&mut self, may_be_writer: bool) -> Option<Sym> {
        let from = self.position;
        let (piece, length) = raw::first::<Name>(self.rest())?;
        self.position += length;
        if piece == Name::Word && !self.take_predicate_suffix() && may_be_writer {
            self.take_writer_suffix();
        }
        Some(Sym::from_bytes(match &self.written[from..self.position] {
            b"!@" => b"!",
            b"~@" => b"~",
            name => name,
        }))
    }

    fn take_variable(&mut self) -> Option<(Code, Sym)> {
        let (piece, length) = raw::first::<Code>(self.rest())?;
        matches!(piece, Code::InstanceVariable | Code::ClassVariable | Code::GlobalVariable).then(|| {
            self.position += length;
            (piece, Sym::from_bytes(&self.written[self.position - length..self.position]))
        })
    }

    /// Reads the name after the colon of a symbol.
    pub(super) fn take_symbol_name(&mut self) -> Option<Sym> {
        self.take_variable().map(|(_, name)| name).or_else(|| self.take_name(true))
    }

    /// Reads a method's name where the state calls for one, in which keywords and operators are plain names.
    pub(super) fn method_name(&mut self) -> Lexed<bool> {
        match self.state {
            State::Dot | State::Scope => {
                let Some(name) = self.take_name(false) else { return Ok(false) };
                let is_constant = self.state == State::Scope
                    && raw::is_constant_name(name.bytes())
                    && !matches!(name.bytes(), [.., b'?' | b'!']);
                self.emit(if is_constant { Token::Constant(name) } else { Token::MethodName(name) }, State::Callable);
            }
            State::MethodName(NameUse::Def) => return self.def_name(),
            State::MethodName(NameUse::SingletonDef) => {
                let Some(name) = self.take_name(true) else { return Ok(false) };
                self.open_with(Token::MethodName(name), Context::BareParameters, State::DefParameters);
            }
            State::MethodName(usage) if self.rest().starts_with(b"%s") && self.peek(2).is_ascii_punctuation() => {
                self.position += 3;
                self.open_literal(Token::SymbolOpen, Style::MethodName(usage), false)?;
            }
            State::MethodName(usage) => return Ok(self.alias_name(usage)),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Reads what follows `def`: the method's name, or the object that it is defined on.
    fn def_name(&mut self) -> Lexed<bool> {
        if self.peek(0) == b'(' {
            self.position += 1;
            self.open_with(Token::GroupOpen, Context::DefReceiver, State::Begin);
            return Ok(true);
        }
        if let Some((piece, _)) = self.take_variable() {
            self.token(piece)?;
            self.state = State::DefDot;
            return Ok(true);
        }
        let Some(name) = self.take_name(true) else { return Ok(false) };
        if matches!(self.rest(), [b'.', ..] | [b':', b':', ..]) && !self.rest().starts_with(b"...") {
            self.word()?;
            self.state = State::DefDot;
        } else {
            self.open_with(Token::MethodName(name), Context::BareParameters, State::DefParameters);
        }
        Ok(true)
    }

    /// Reads an operand of `alias` or `undef`. Quoted symbols are left to the ordinary rules.
    fn alias_name(&mut self, usage: NameUse) -> bool {
        let token = if self.peek(0) == b'$' {
            self.take_variable().map(|(_, name)| Token::GlobalVariable(name))
        } else if self.peek(0) == b':' && !matches!(self.peek(1), b'"' | b'\'') {
            self.position += 1;
            self.take_symbol_name().map(Token::MethodName)
        } else {
            self.take_name(true).map(Token::MethodName)
        };
        let Some(token) = token else {
            self.position = self.start;
            return false;
        };
        self.emit(token, State::End);
        self.after_alias_name(usage);
        true
    }

    pub(super) fn after_alias_name(&mut self, usage: NameUse) {
        match usage {
            NameUse::AliasNew => self.state = State::MethodName(NameUse::AliasOld),
            NameUse::Undef => self.previous = Previous::UndefName,
            _ => {}
        }
    }

    /// Handles `word` if it is a keyword.
    fn keyword(&mut self, word: &[u8]) -> bool {
        if self.warnings.is_verbose && matches!(word, b"else" | b"elsif" | b"when" | b"rescue" | b"ensure" | b"end") {
            let opener = self.nesting.iter().rfind(|open| open.context == Context::Keyword);
            opener.into_iter().for_each(|open| self.warn_if_misindented(open.span));
        }
        let (token, next) = match word {
            b"if" => return self.leading_or_modifier(Token::If, Token::IfModifier),
            b"unless" => return self.leading_or_modifier(Token::Unless, Token::UnlessModifier),
            b"while" => return self.leading_or_modifier(Token::While, Token::WhileModifier),
            b"until" => return self.leading_or_modifier(Token::Until, Token::UntilModifier),
            b"begin" => return self.opener(Token::Begin, State::Begin, None),
            b"case" => return self.opener(Token::Case, State::Begin, Some(Context::CaseSubject)),
            b"for" => return self.opener(Token::For, State::Begin, Some(Context::ForVariables)),
            b"def" => return self.opener(Token::Def, State::MethodName(NameUse::Def), None),
            b"module" => return self.opener(Token::Module, State::Begin, Some(Context::ClassName)),
            b"class" => return self.class_keyword(),
            b"do" => return self.do_keyword(),
            b"in" => return self.in_keyword(),
            b"end" => return self.end_keyword(),
            b"rescue" if self.state == State::Begin => {
                self.open_with(Token::Rescue, Context::RescueList, State::Optional);
                return true;
            }
            b"rescue" => (Token::RescueModifier, State::Begin),
            b"alias" => (Token::Alias, State::MethodName(NameUse::AliasNew)),
            b"undef" => (Token::Undef, State::MethodName(NameUse::Undef)),
            b"defined?" if self.peek(0) == b'(' => (Token::DefinedCall, State::Begin),
            b"defined?" => (Token::Prefix(Prefix::Defined), State::Begin),
            b"not" if self.peek(0) == b'(' => (Token::NotCall, State::Begin),
            b"not" => (Token::Not, State::Begin),
            b"and" => (Token::And, State::Begin),
            b"or" => (Token::Or, State::Begin),
            b"then" => (Token::Then, State::Begin),
            b"else" => (Token::Else, State::Begin),
            b"elsif" => (Token::Elsif, State::Begin),
            b"when" => (Token::When, State::Begin),
            b"ensure" => (Token::Ensure, State::Begin),
            b"return" => (Token::Return, State::Optional),
            b"break" => (Token::Break, State::Optional),
            b"next" => (Token::Next, State::Optional),
            b"yield" => (Token::Yield, State::Callable),
            b"super" => (Token::Super, State::Callable),
            b"redo" => (Token::Redo, State::End),
            b"retry" => (Token::Retry, State::End),
            b"nil" => (Token::Nil, State::End),
            b"true" => (Token::True, State::End),
            b"false" => (Token::False, State::End),
            b"self" => (Token::SelfRef, State::End),
            b"__FILE__" => (Token::File, State::End),
            b"__LINE__" => (Token::Line, State::End),
            b"__ENCODING__" => (Token::Encoding, State::End),
            b"BEGIN" => (Token::UpperBegin, State::End),
            b"END" => (Token::UpperEnd, State::End),
            _ => return false,
        };
        self.emit(token, next);
        true
    }

    /// Emits a keyword that needs an `end`, and opens the context of its header, if it has one.
    fn opener(&mut self, token: Token, next: State, header: Option<Context>) -> bool {
        self.open_with(token, Context::Keyword, next);
        if let Some(header) = header {
            self.push(header);
        }
        true
    }

    fn leading_or_modifier(&mut self, leading: Token, modifier: Token) -> bool {
        let ends_pattern = self.previous == Previous::Dangling && self.top_is(Context::Pattern);
        if self.state != State::Begin || ends_pattern {
            self.emit(modifier, State::Begin);
            return true;
        }
        let header = matches!(leading, Token::While | Token::Until).then_some(Context::LoopCondition);
        self.opener(leading, State::Begin, header)
    }

    fn class_keyword(&mut self) -> bool {
        let spaces = self.rest().iter().take_while(|&&byte| raw::is_space(byte)).count();
        if self.rest()[spaces..].starts_with(b"<<") {
            self.position += spaces + 2;
            return self.opener(Token::SingletonClass, State::Begin, None);
        }
        self.opener(Token::Class, State::Begin, Some(Context::ClassName))
    }

    /// A `do` belongs to a lambda or a loop that awaits one, or else to the outermost call without parentheses.
    fn do_keyword(&mut self) -> bool {
        if self.pop_if(Context::Lambda) {
            return self.opener(Token::LambdaDo, State::Begin, None);
        }
        if self.enclosing() == Some(Context::LoopCondition) {
            self.emit(Token::Terminator, State::Begin);
            return true;
        }
        while self.top_is(Context::Command) {
            self.close_command();
        }
        self.opener(Token::Do, State::Begin, None)
    }

    fn in_keyword(&mut self) -> bool {
        if self.pop_if(Context::ForVariables) {
            self.open_with(Token::In, Context::LoopCondition, State::Begin);
        } else {
            let is_clause = self.state == State::Begin || self.enclosing() == Some(Context::CaseSubject);
            self.open_with(if is_clause { Token::In } else { Token::InOperator }, Context::Pattern, State::Begin);
        }
        true
    }

    fn end_keyword(&mut self) -> bool {
        self.emit(Token::End, State::End);
        if let Some(open) = self.nesting.pop_if(|open| open.context == Context::Keyword) {
            self.closed_keywords.push((open.span, Span::new(self.start, self.position)));
        }
        true
    }
}
