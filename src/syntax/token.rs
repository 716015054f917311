//! The tokens that the grammar reads. Text with several meanings has a token for each, chosen by the lexer.

use super::ast::{AssignOp, Number, RegexpFlags, Text};
use crate::symbol::Sym;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Identifier(Sym),
    Constant(Sym),
    /// A name that can only be a method's: `empty?`, or whatever follows `.`, `def`, `alias` or `undef`.
    MethodName(Sym),
    InstanceVariable(Sym),
    ClassVariable(Sym),
    GlobalVariable(Sym),
    Label(Sym),
    Symbol(Sym),
    Number(Number),

    StringOpen,
    SymbolOpen,
    ShellOpen,
    RegexpOpen,
    WordsOpen,
    SymbolsOpen,
    Text(Text),
    /// The white space that starts a line of a `<<~` heredoc.
    Indent(Text),
    WordBreak,
    InterpolationOpen,
    InterpolationClose,
    StringClose,
    /// The `":` that ends a quoted key.
    LabelClose,
    RegexpClose(RegexpFlags),

    /// Invisible: the start of an argument list that has no parentheses.
    CommandOpen,
    /// Invisible: the end of an argument list that has no parentheses.
    CommandClose,
    /// Invisible: comes before a token that cannot start a line in a list. The grammar has no place for it.
    Stray,
    /// A semicolon, a newline that ends a statement, or the `do` of a loop.
    Terminator,
    GroupOpen,
    ArgumentsOpen,
    ParametersOpen,
    ParenClose,
    ArrayOpen,
    IndexOpen,
    BracketClose,
    HashOpen,
    BlockOpen,
    LambdaOpen,
    BraceClose,
    PipeOpen,
    PipeClose,

    Comma,
    Dot,
    SafeDot,
    Scope,
    TopScope,
    Question,
    Colon,
    Rocket,
    Arrow,
    Assign,
    /// The `=` of an endless method.
    DefAssign,
    OpAssign(AssignOp),
    Infix(Infix),
    Prefix(Prefix),
    Less,
    Pipe,
    Pin,
    /// `..`, or `...` when true.
    Range(bool),
    BeginlessRange(bool),
    Splat,
    DoubleSplat,
    BlockPass,

    Alias,
    And,
    Begin,
    UpperBegin,
    UpperEnd,
    Break,
    Case,
    Class,
    /// `class <<`
    SingletonClass,
    Def,
    /// `defined?` with a parenthesis right after it.
    DefinedCall,
    Do,
    LambdaDo,
    Else,
    Elsif,
    End,
    Ensure,
    False,
    For,
    If,
    IfModifier,
    /// The `in` of `case` and `for`.
    In,
    InOperator,
    Module,
    Next,
    Nil,
    Not,
    /// `not` with a parenthesis right after it.
    NotCall,
    Or,
    Redo,
    Rescue,
    RescueModifier,
    Retry,
    Return,
    SelfRef,
    Super,
    Then,
    True,
    Undef,
    Unless,
    UnlessModifier,
    Until,
    UntilModifier,
    When,
    While,
    WhileModifier,
    Yield,
    File,
    Line,
    Encoding,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Infix {
    Method(Sym, Precedence),
    And,
    Or,
    Range(bool),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Prefix {
    Not,
    Complement,
    Plus,
    Minus,
    Defined,
    Range(bool),
}

/// How tightly an operator binds, from loosest to tightest.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Precedence {
    Defined,
    Range,
    Or,
    And,
    Equality,
    Comparison,
    BitOr,
    BitAnd,
    Shift,
    Sum,
    Product,
    Negation,
    Power,
    Not,
}

impl Token {
    /// Whether an argument can start with this token, so that a name before it is a call without parentheses.
    #[rustfmt::skip]
    pub fn starts_argument(&self) -> bool {
        use Token::*;
        matches!(
            self,
            Identifier(_) | Constant(_) | MethodName(_) | InstanceVariable(_) | ClassVariable(_) | GlobalVariable(_)
                | Label(_) | Symbol(_) | Number(_) | StringOpen | SymbolOpen | ShellOpen | RegexpOpen | WordsOpen
                | SymbolsOpen | GroupOpen | ArrayOpen | HashOpen | TopScope | Arrow | Prefix(_) | BeginlessRange(_)
                | Splat | DoubleSplat | BlockPass | Begin | Break | Case | Class | SingletonClass | Def | DefinedCall
                | False | For | Module | Next | Nil | Not | NotCall | Redo | Retry | Return | SelfRef | Super | True
                | Yield | File | Line | Encoding
        )
    }

    /// Whether this token ends every argument list without parentheses that is open at its level of nesting.
    #[rustfmt::skip]
    pub fn ends_commands(&self) -> bool {
        use Token::*;
        matches!(
            self,
            Terminator | ParenClose | BracketClose | BraceClose | And | Or | Else | Elsif | End | Ensure | Rescue
                | Then | When | In | InOperator | IfModifier | UnlessModifier | WhileModifier | UntilModifier
                | RescueModifier
        )
    }
}
