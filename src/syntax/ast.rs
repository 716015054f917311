//! The syntax tree. Every node has the span of the source text that it came from.
//!
//! Sugar with no behaviour of its own is already gone: operators and indexing are calls, `unless` is an `If` with its
//! branches swapped, and `it`, `_1`, `...` and the anonymous `*`, `**` and `&` are ordinary parameters and locals.

use crate::symbol::Sym;

/// A range of byte offsets into the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    /// The number of the line of `source` on which it starts.
    pub fn line(self, source: &[u8], first_line: i64) -> i64 {
        first_line + memchr::memchr_iter(b'\n', &source[..self.start as usize]).count() as i64
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end.max(self.start) as usize
    }
}

pub type Expr = Box<Node>;

#[derive(Debug)]
pub struct Node {
    pub span: Span,
    pub kind: Kind,
    pub shape: Shape,
}

/// How an expression is written, as far as that limits where it may stand. Parentheses make anything an `Operand`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Operand,
    /// A call with arguments but no parentheses, or `not value`. It can be an only argument, or be assigned.
    Command,
    /// `!command`, or a jump with a value. It can be a condition.
    Clause,
    /// `name += command`, which can also be assigned.
    CommandUpdate,
    /// `name = command`, which can only be assigned or be a statement.
    CommandAssignment,
}

#[derive(Debug)]
pub enum Kind {
    Nil,
    True,
    False,
    SelfRef,
    File,
    Line,
    Encoding,
    Number(Number),
    Str(Vec<Part>),
    Shell(Vec<Part>),
    Symbol(Sym),
    DynamicSymbol(Vec<Part>),
    Regexp(Vec<Part>, RegexpFlags),
    Array(Vec<Expr>),
    /// A hash literal, or without `braces` the keywords at the end of an argument list.
    Hash {
        pairs: Vec<Pair>,
        braces: bool,
    },
    Range {
        first: Option<Expr>,
        last: Option<Expr>,
        exclusive: bool,
    },
    /// `*value`, which appears only in lists.
    Splat(Expr),
    Variable(Variable),
    Constant(Constant),
    /// `$1` and up, with `$&` as group 0.
    MatchGroup(u32),
    Assign(Box<Target>, Expr),
    OpAssign(Box<Target>, AssignOp, Expr),
    Call(Box<Call>),
    /// `super`; a bare one has no argument list, and passes on the method's own arguments.
    Super {
        args: Option<Vec<Expr>>,
        block: Option<BlockArg>,
    },
    Yield(Vec<Expr>),
    Lambda(Box<Block>),
    And(Expr, Expr),
    Or(Expr, Expr),
    Not(Expr),
    Defined(Expr),
    /// `/(?<name>.)/ =~ text`, which assigns a local for each named group.
    NamedCaptures(Expr, Vec<Sym>),
    If {
        condition: Expr,
        then: Option<Expr>,
        otherwise: Option<Expr>,
    },
    While {
        condition: Expr,
        body: Expr,
        until: bool,
        body_first: bool,
    },
    For {
        target: Box<Target>,
        collection: Expr,
        body: Expr,
    },
    Case {
        subject: Option<Expr>,
        arms: Vec<When>,
        otherwise: Option<Expr>,
    },
    CaseIn {
        subject: Expr,
        arms: Vec<In>,
        otherwise: Option<Expr>,
    },
    /// `value in pattern`, or with `raises`, `value => pattern`.
    Matches {
        value: Expr,
        pattern: Box<Pattern>,
        raises: bool,
    },
    Sequence(Vec<Expr>),
    Parentheses(Expr),
    /// `begin ... end`, which a `while` modifier treats specially.
    Begin(Expr),
    Rescue {
        body: Expr,
        clauses: Vec<RescueClause>,
        otherwise: Option<Expr>,
    },
    Ensure {
        body: Expr,
        cleanup: Expr,
    },
    Jump(Jump, Option<Expr>),
    Def(Box<Def>),
    Class {
        path: Constant,
        superclass: Option<Expr>,
        body: Box<Scope>,
    },
    Module {
        path: Constant,
        body: Box<Scope>,
    },
    SingletonClass {
        object: Expr,
        body: Box<Scope>,
    },
    Alias {
        new: Expr,
        old: Expr,
    },
    AliasGlobal {
        new: Sym,
        old: Sym,
    },
    Undef(Vec<Expr>),
    /// `END { ... }`.
    AtExit(Box<Block>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    /// An integer too large for `i64`: an optional minus sign and digits, then their radix.
    Big(Box<str>, u32),
    Float(f64),
    /// An integer divided by a power of ten, as `1.25r` is 125 over ten squared.
    Rational(Box<Number>, u32),
    Imaginary(Box<Number>),
}

/// Literal text with its escapes applied. A `\u` escape makes the whole literal UTF-8.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text {
    pub bytes: Vec<u8>,
    pub unicode: bool,
}

#[derive(Debug)]
pub enum Part {
    Text(Text),
    Code(Expr),
}

/// The bytes of a literal that interpolates nothing.
pub fn plain_text(parts: &[Part]) -> Option<&[u8]> {
    match parts {
        [] => Some(b""),
        [Part::Text(text)] => Some(&text.bytes),
        _ => None,
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RegexpFlags {
    pub ignore_case: bool,
    pub extended: bool,
    pub multiline: bool,
    pub once: bool,
    /// The last of the letters `n`, `e`, `s` and `u`.
    pub encoding: Option<u8>,
}

#[derive(Debug)]
pub enum Pair {
    Entry(Expr, Expr),
    Splat(Expr),
}

#[derive(Clone, Copy, Debug)]
pub enum Variable {
    Local(Sym),
    Instance(Sym),
    Class(Sym),
    Global(Sym),
}

#[derive(Debug)]
pub struct Constant {
    pub base: ConstantBase,
    pub name: Sym,
}

#[derive(Debug)]
pub enum ConstantBase {
    Lexical,
    TopLevel,
    Under(Expr),
}

#[derive(Debug)]
pub struct Target {
    pub span: Span,
    pub kind: TargetKind,
}

#[derive(Debug)]
pub enum TargetKind {
    Variable(Variable),
    Constant(Constant),
    /// An attribute or an index, held as the call that would read it.
    Call(Box<Call>),
    List(Vec<Target>),
    /// `*rest` or a bare `*`, which appears at most once in a list.
    Splat(Option<Box<Target>>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AssignOp {
    And,
    Or,
    Method(Sym),
}

#[derive(Debug)]
pub struct Call {
    pub receiver: Option<Expr>,
    pub name: Sym,
    pub name_span: Span,
    pub args: Vec<Expr>,
    pub block: Option<BlockArg>,
    pub form: CallForm,
    /// `&.`
    pub safe: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CallForm {
    /// A name with no argument list, which could have been a variable or an attribute.
    Bare,
    Arguments,
    Index,
    Operator,
}

#[derive(Debug)]
pub enum BlockArg {
    Literal(Box<Block>),
    Pass(Expr),
}

/// Code with local variables of its own. Parameters are among the locals.
#[derive(Debug)]
pub struct Scope {
    pub locals: Vec<Sym>,
    pub body: Expr,
}

#[derive(Debug)]
pub struct Block {
    pub span: Span,
    pub params: Params,
    pub scope: Scope,
}

#[derive(Debug)]
pub struct Def {
    pub singleton: Option<Expr>,
    pub name: Sym,
    /// From `def` to the end of the parameters.
    pub header: Span,
    pub params: Params,
    pub scope: Scope,
}

#[derive(Debug, Default)]
pub struct Params {
    pub required: Vec<Positional>,
    pub optional: Vec<(Sym, Expr)>,
    pub rest: Option<Sym>,
    pub post: Vec<Positional>,
    pub keywords: Vec<(Sym, Option<Expr>)>,
    pub keyword_rest: Option<Sym>,
    /// `**nil`
    pub refuses_keywords: bool,
    pub block: Option<Sym>,
    /// `|a, |`, which takes an array apart although it has one parameter.
    pub trailing_comma: bool,
}

#[derive(Debug)]
pub enum Positional {
    Name(Sym),
    Destructure(Target),
}

#[derive(Debug)]
pub struct When {
    pub tests: Vec<Expr>,
    pub body: Expr,
}

#[derive(Debug)]
pub struct In {
    pub pattern: Box<Pattern>,
    pub guard: Option<Guard>,
    pub body: Expr,
}

#[derive(Debug)]
pub struct Guard {
    pub condition: Expr,
    pub unless: bool,
}

#[derive(Debug)]
pub struct RescueClause {
    pub classes: Vec<Expr>,
    pub target: Option<Box<Target>>,
    pub body: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Jump {
    Return,
    Break,
    Next,
    Redo,
    Retry,
}

#[derive(Debug)]
pub struct Pattern {
    pub span: Span,
    pub kind: PatternKind,
}

#[derive(Debug)]
pub enum PatternKind {
    /// Matches with `===`.
    Value(Expr),
    Bind(Sym),
    Capture(Box<Pattern>, Sym),
    Either(Box<Pattern>, Box<Pattern>),
    /// An array pattern, or with a splat at both ends a find pattern.
    Array {
        class: Option<Expr>,
        items: Vec<Pattern>,
    },
    Splat(Option<Sym>),
    Hash {
        class: Option<Expr>,
        pairs: Vec<(Sym, Pattern)>,
        rest: HashRest,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HashRest {
    Absent,
    /// `**nil`
    Forbidden,
    Splat(Option<Sym>),
}
