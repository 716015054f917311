//! The context layer between logos and the grammar.
//!
//! Ruby's text is ambiguous: `a -1`, `a /b/`, `a [0]` and `a do` each depend on spacing, on what came before, and on
//! whether `a` is a local variable. This layer settles all of that, so the grammar sees a distinct token for each
//! meaning. It also brackets the arguments of a call without parentheses between two invisible tokens, which leaves
//! the grammar with one form of call.

pub mod double_byte;
mod escape;
mod heredoc;
mod literal;
pub mod nesting;
mod number;
mod punctuation;
pub mod raw;
mod warnings;
mod word;

use std::cell::RefCell;
use std::collections::VecDeque;

use self::nesting::{Context, Open};
use self::raw::Code;
use super::ast::Span;
use super::error::SyntaxError;
use super::scopes::Scopes;
use super::token::Token;
use super::warning::Warnings;
use crate::symbol::Sym;

/// Deeper source is refused, which bounds the recursion of everything that walks the tree.
const MAX_NESTING: usize = 10_000;

type Lexed<T> = Result<T, Box<SyntaxError>>;
pub type Spanned = (usize, Token, usize);

/// What the previous token allows next.
#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    /// An expression may begin, and a newline does not end anything.
    Begin,
    /// After `return` and its kin: an expression may begin, but a newline ends the statement.
    Optional,
    /// After a method's name: arguments or an operator may follow.
    Callable,
    /// After a name that is `Local` or `Callable`. The parser may yet declare it, so that is decided late.
    Name(Sym),
    /// After a local variable: only an unmistakable argument makes it a call.
    Local,
    /// After a complete operand.
    End,
    /// After `.` or `&.`.
    Dot,
    /// After `::`.
    Scope,
    /// Where a method is named rather than called.
    MethodName(NameUse),
    /// After the name in a `def`.
    DefParameters,
    /// After `def object`, before the dot.
    DefDot,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum NameUse {
    Def,
    SingletonDef,
    AliasNew,
    AliasOld,
    Undef,
}

pub struct Lexer<'s> {
    /// The text to find tokens in, which is `written` unless that is in a double-byte encoding.
    source: &'s [u8],
    written: &'s [u8],
    scopes: &'s RefCell<Scopes>,
    warnings: &'s Warnings<'s>,
    /// Where the token being read starts.
    start: usize,
    position: usize,
    previous_end: usize,
    /// The previous token, for the few that change the meaning of the next one.
    previous: Previous,
    state: State,
    space_before: bool,
    /// Whether a line has ended after an item of a list, so that only the end of the list may follow.
    awaits_closer: bool,
    nesting: Vec<Open>,
    queue: VecDeque<Spanned>,
    /// Where the next line really starts, when heredoc bodies that were already read follow this one.
    after_heredocs: Option<usize>,
    /// Whether anything but comments and blank lines has been read.
    has_code: bool,
    finished: bool,
    /// Where the text after `__END__` starts.
    pub data_offset: Option<usize>,
    /// The first byte of a token that is not UTF-8. Comments may hold anything.
    pub first_invalid: Option<usize>,
    is_unicode: bool,
    /// Each keyword that was closed, with its `end`. A missing `end` is found from their indentation.
    pub closed_keywords: Vec<(Span, Span)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Previous {
    Terminator,
    BlockStart,
    /// Any other token after which an expression starts that is not an item of a list.
    BodyStart,
    Arrow,
    GroupClose,
    DefParameters,
    /// A label or a bare `*`, `**`, `&` or `...`, any of which may be the last thing in a header.
    Dangling,
    Assign,
    UndefName,
    Other,
}

impl<'s> Lexer<'s> {
    pub fn new(
        source: &'s [u8],
        written: &'s [u8],
        scopes: &'s RefCell<Scopes>,
        warnings: &'s Warnings<'s>,
    ) -> Lexer<'s> {
        let start = if source.starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 };
        Lexer {
            source,
            written,
            scopes,
            warnings,
            awaits_closer: false,
            start,
            position: start,
            previous_end: start,
            previous: Previous::Terminator,
            state: State::Begin,
            space_before: false,
            nesting: Vec::new(),
            queue: VecDeque::new(),
            after_heredocs: None,
            has_code: false,
            finished: false,
            data_offset: None,
            first_invalid: None,
            is_unicode: str::from_utf8(source).is_ok(),
            closed_keywords: Vec::new(),
        }
    }

    /// What is still open, outermost first.
    pub fn open(&self) -> &[Open] {
        &self.nesting
    }

    fn rest(&self) -> &'s [u8] {
        &self.source[self.position..]
    }

    /// The byte `offset` past the position, or 0 past the end.
    fn peek(&self, offset: usize) -> u8 {
        self.source.get(self.position + offset).copied().unwrap_or(0)
    }

    /// The text of the token being read.
    fn text(&self) -> &'s [u8] {
        &self.written[self.start..self.position]
    }

    fn error<T>(&self, message: impl Into<String>) -> Lexed<T> {
        Err(SyntaxError::new(Span::new(self.start, self.position.max(self.start + 1)), message))
    }

    fn at_beginning(&self) -> bool {
        matches!(self.state, State::Begin | State::Optional)
    }

    /// Whether the operator just read starts an operand, as the `-` does in `f -1` but not in `f - 1` or `f-1`.
    fn is_prefix(&self) -> bool {
        self.at_beginning() || (self.state == State::Callable && self.space_before && !raw::is_space(self.peek(0)))
    }

    /// Queues the token just read, after any invisible tokens that it implies.
    fn emit(&mut self, token: Token, next: State) {
        let is_closer = token.ends_commands() || matches!(token, Token::PipeClose | Token::Colon);
        if std::mem::take(&mut self.awaits_closer) && !is_closer {
            // No list allows this, so the parser reports the token that came too late.
            self.queue.push_back((self.start, Token::Stray, self.position));
        }
        if token.ends_commands() {
            self.close_implicit(&token);
        } else if matches!(self.state, State::Callable | State::Local | State::Optional)
            && token.starts_argument()
            && self.allows_command()
            && !(self.state == State::Optional && self.top_is(Context::RescueList))
        {
            self.push(if self.state == State::Optional { Context::Jump } else { Context::Command });
            self.queue.push_back((self.start, Token::CommandOpen, self.start));
        }
        self.previous = match token {
            Token::Terminator => Previous::Terminator,
            Token::BlockOpen | Token::Do => Previous::BlockStart,
            Token::Arrow => Previous::Arrow,
            Token::Assign => Previous::Assign,
            Token::Label(_) | Token::LabelClose | Token::Splat | Token::DoubleSplat | Token::BlockPass => {
                Previous::Dangling
            }
            Token::BeginlessRange(_) => Previous::Dangling,
            Token::InterpolationOpen | Token::PipeClose | Token::Begin | Token::Less | Token::SingletonClass => {
                Previous::BodyStart
            }
            Token::If | Token::Unless | Token::Then | Token::Else | Token::Case | Token::While | Token::Until => {
                Previous::BodyStart
            }
            _ => Previous::Other,
        };
        if !self.is_unicode && self.first_invalid.is_none() {
            let text = self.source.get(self.start..self.position).unwrap_or_default();
            self.first_invalid = str::from_utf8(text).err().map(|error| self.start + error.valid_up_to());
        }
        self.queue.push_back((self.start, token, self.position));
        self.previous_end = self.position;
        self.has_code = true;
        self.state = next;
    }

    /// Queues a token that opens a context.
    fn open_with(&mut self, token: Token, context: Context, next: State) {
        self.emit(token, next);
        self.push(context);
    }

    /// Reads until at least one token is queued or the source ends.
    fn advance(&mut self) -> Lexed<()> {
        if self.nesting.len() > MAX_NESTING {
            return self.error(format!("this code is nested more than {MAX_NESTING} levels deep"));
        }
        if let Some(Context::Literal(literal)) = self.top() {
            return self.literal_body(literal);
        }
        if let State::Name(name) = self.state {
            self.state = if self.scopes.borrow().is_local(name) { State::Local } else { State::Callable };
        }
        self.space_before = false;
        loop {
            self.skip_embedded_documents()?;
            self.start = self.position;
            if self.position == self.source.len() || self.at_data_section() {
                self.finish();
                return Ok(());
            }
            if self.method_name()? {
                return Ok(());
            }
            let Some((piece, length)) = raw::first::<Code>(self.rest()) else { return self.unknown_character() };
            self.position += length;
            match piece {
                Code::Space => {}
                Code::Comment => {
                    self.position = self.line_end(self.position);
                    self.warn_of_late_magic_comment();
                }
                Code::Continuation => self.start_next_line(),
                Code::Newline if self.newline() => return Ok(()),
                Code::Newline => {}
                Code::EndOfScript => self.position = self.source.len(),
                _ => return self.token(piece),
            }
            self.space_before = true;
        }
    }

    fn token(&mut self, piece: Code) -> Lexed<()> {
        let variable = match piece {
            Code::InstanceVariable => Token::InstanceVariable,
            Code::ClassVariable => Token::ClassVariable,
            Code::GlobalVariable => Token::GlobalVariable,
            Code::Word => return self.word(),
            Code::Quote => return self.quote(),
            Code::Operator => return self.operator(),
            Code::OpAssign => return self.operator_assignment(),
            Code::Punctuation => return self.punctuation(),
            _ => return self.number(piece),
        };
        self.emit(variable(Sym::from_bytes(self.text())), State::End);
        Ok(())
    }

    fn unknown_character(&mut self) -> Lexed<()> {
        let length = self.rest().iter().take_while(|&&byte| byte == b'@' || raw::is_word_byte(byte)).count();
        self.position += length.max(1);
        let text = String::from_utf8_lossy(self.text());
        self.error(match self.text() {
            [b'@', b'@', ..] => format!("'{text}' is not allowed as a class variable name"),
            [b'@', ..] => format!("'{text}' is not allowed as an instance variable name"),
            b"$" => "'$' without identifiers is not allowed as a global variable name".to_owned(),
            b"\\" => "a backslash outside a string must be the last character of its line".to_owned(),
            _ => format!("unexpected character '{}'", text.escape_debug()),
        })
    }

    fn finish(&mut self) {
        self.close_implicit(&Token::Terminator);
        self.finished = true;
    }

    /// The offset of the newline that ends the line holding `offset`, or of the end of the source.
    fn line_end(&self, offset: usize) -> usize {
        memchr::memchr(b'\n', &self.source[offset..]).map_or(self.source.len(), |found| offset + found)
    }

    fn line_after(&self, offset: usize) -> usize {
        (self.line_end(offset) + 1).min(self.source.len())
    }

    fn at_line_start(&self) -> bool {
        matches!(self.source[..self.position], [] | [.., b'\n'] | [0xEF, 0xBB, 0xBF])
    }

    /// Called just past a newline, to step over heredoc bodies that were already read.
    fn start_next_line(&mut self) {
        if let Some(position) = self.after_heredocs.take() {
            self.position = position;
        }
    }

    /// Handles a newline, and says whether it ended a statement.
    fn newline(&mut self) -> bool {
        let in_header = self.top_is(Context::BareParameters) || self.top_is(Context::Pattern);
        let awaits_more = match self.state {
            State::Begin => !(in_header && self.previous == Previous::Dangling),
            State::Dot | State::Scope | State::MethodName(_) => true,
            _ => false,
        };
        let next_line = self.after_heredocs.unwrap_or(self.position);
        let ends_statement = !awaits_more && !self.inside_list() && !self.line_continues(next_line);
        if ends_statement {
            self.emit(Token::Terminator, State::Begin);
        } else if !awaits_more && self.state != State::Begin {
            self.state = State::End;
            self.awaits_closer = !self.line_continues(next_line);
        }
        self.start_next_line();
        ends_statement
    }

    /// Whether the code at `offset` starts with a dot or a logical operator, and so continues the line before.
    fn line_continues(&self, mut offset: usize) -> bool {
        loop {
            offset += self.source[offset..].iter().take_while(|&&byte| byte != b'\n' && raw::is_space(byte)).count();
            match &self.source[offset..] {
                [b'#', ..] => offset = self.line_after(offset),
                [b'.', b'.', ..] => return false,
                [b'.', ..] | [b'&', b'.' | b'&', ..] | [b'|', b'|', ..] => return true,
                [b'a', b'n', b'd', next, ..] | [b'o', b'r', next, ..] => {
                    return !raw::is_word_byte(*next) && !matches!(next, b'?' | b'!' | b':');
                }
                _ => return false,
            }
        }
    }

    fn line_starts_with_word(&self, word: &[u8]) -> bool {
        self.rest().strip_prefix(word).is_some_and(|after| after.first().is_none_or(|&byte| raw::is_space(byte)))
    }

    /// Skips `=begin` ... `=end` comments.
    fn skip_embedded_documents(&mut self) -> Lexed<()> {
        while self.peek(0) == b'=' && self.at_line_start() && self.line_starts_with_word(b"=begin") {
            let opener = Span::new(self.position, self.position + "=begin".len());
            while !self.line_starts_with_word(b"=end") {
                if self.position == self.source.len() {
                    return Err(SyntaxError::unfinished(opener, "this '=begin' comment has no '=end'"));
                }
                self.position = self.line_after(self.position);
            }
            self.position = self.line_after(self.position);
        }
        Ok(())
    }

    fn at_data_section(&mut self) -> bool {
        let found = self.peek(0) == b'_'
            && self.at_line_start()
            && matches!(self.rest().strip_prefix(b"__END__"), Some([] | [b'\n', ..] | [b'\r', b'\n', ..]));
        if found {
            self.data_offset = Some(self.line_after(self.position));
        }
        found
    }
}

impl Iterator for Lexer<'_> {
    type Item = Lexed<Spanned>;

    fn next(&mut self) -> Option<Lexed<Spanned>> {
        while self.queue.is_empty() && !self.finished {
            if let Err(error) = self.advance() {
                self.finished = true;
                return Some(Err(error));
            }
        }
        self.queue.pop_front().map(Ok)
    }
}
