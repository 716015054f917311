//! What is open at the lexer's position: brackets, keywords that await `end`, literals, and calls without parentheses.

use super::Lexer;
use super::literal::Literal;
use crate::syntax::ast::Span;
use crate::syntax::token::Token;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Context {
    /// Parentheses around statements.
    Group,
    /// The parentheses of `def (object).name`.
    DefReceiver,
    Arguments,
    /// The parenthesised parameters of a method or lambda.
    Parameters,
    Brackets,
    Hash,
    Block,
    Interpolation,
    /// A keyword that awaits its `end`.
    Keyword,
    Literal(Literal),
    BlockParameters,
    /// From `->` to its body.
    Lambda,
    /// From `?` to its `:`.
    Ternary,
    /// From `for` to its `in`.
    ForVariables,

    // The rest have no closing mark of their own; see `Token::ends_commands`.
    Command,
    /// The operands of `return`, `break` or `next`. A `do` inside belongs to a call inside.
    Jump,
    Pattern,
    RescueList,
    BareParameters,
    ClassName,
    CaseSubject,
    LoopCondition,
}

impl Context {
    pub(super) fn is_bracket(self) -> bool {
        use Context::*;
        matches!(self, Group | DefReceiver | Arguments | Parameters | Brackets | Hash | Block | BareParameters)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Open {
    pub context: Context,
    pub span: Span,
}

impl Lexer<'_> {
    pub(super) fn top(&self) -> Option<Context> {
        self.nesting.last().map(|open| open.context)
    }

    pub(super) fn top_is(&self, context: Context) -> bool {
        self.top() == Some(context)
    }

    /// The innermost context that is not a call without parentheses, a jump or a pattern.
    pub(super) fn enclosing(&self) -> Option<Context> {
        let mut contexts = self.nesting.iter().rev().map(|open| open.context);
        contexts.find(|context| !matches!(context, Context::Command | Context::Jump | Context::Pattern))
    }

    /// Opens a context at the token being read.
    pub(super) fn push(&mut self, context: Context) {
        self.nesting.push(Open { context, span: Span::new(self.start, self.position) });
    }

    /// Closes the innermost context if it is the one given.
    pub(super) fn pop_if(&mut self, context: Context) -> bool {
        self.nesting.pop_if(|open| open.context == context).is_some()
    }

    pub(super) fn close_command(&mut self) {
        self.nesting.pop();
        self.queue.push_back((self.previous_end, Token::CommandClose, self.previous_end));
    }

    /// Closes every context that has no closing mark of its own and that `token` ends.
    pub(super) fn close_implicit(&mut self, token: &Token) {
        while let Some(context) = self.top() {
            match context {
                Context::Command | Context::Jump => self.close_command(),
                Context::CaseSubject | Context::LoopCondition
                    if matches!(token, Token::And | Token::Or | Token::InOperator | Token::RescueModifier) =>
                {
                    break;
                }
                Context::Pattern
                | Context::RescueList
                | Context::BareParameters
                | Context::ClassName
                | Context::CaseSubject
                | Context::LoopCondition => drop(self.nesting.pop()),
                _ => break,
            }
        }
    }

    /// Whether a name here may take arguments without parentheses.
    pub(super) fn allows_command(&self) -> bool {
        use Context::*;
        !matches!(
            self.top(),
            Some(Parameters | BareParameters | BlockParameters | Lambda | ClassName | Pattern | ForVariables)
        )
    }

    /// Whether newlines here are only layout, as they are between the items of a list.
    pub(super) fn inside_list(&self) -> bool {
        use Context::*;
        matches!(self.enclosing(), Some(Arguments | Parameters | Brackets | Hash | BlockParameters | Ternary))
    }
}
