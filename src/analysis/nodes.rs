//! Questions about one node that need nothing around it.

use crate::symbol::Sym;
use crate::syntax::ast::*;

const COMPARISONS: &[&str] = &["==", "!=", "<", "<=", ">", ">="];

/// Methods of the core classes that only work out a value. Operators are besides these.
#[rustfmt::skip]
const PURE_METHODS: &[&str] = &[
    "[]", "abs", "capitalize", "ceil", "chars", "chomp", "chop", "compact", "downcase", "drop", "first", "flatten",
    "floor", "gsub", "join", "last", "length", "lstrip", "max", "min", "reverse", "rotate", "round", "rstrip",
    "shuffle", "size", "sort", "split", "squeeze", "strip", "sub", "succ", "sum", "swapcase", "to_f", "to_i", "to_s",
    "to_sym", "tr", "uniq", "upcase",
];

impl Span {
    pub fn contains(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    /// What lies between this span and a later one.
    pub fn until(self, next: Span) -> Span {
        Span { start: self.end, end: next.start.max(self.end) }
    }

    /// The first `length` bytes.
    pub fn head(self, length: usize) -> Span {
        Span { end: self.start + length as u32, ..self }
    }
}

impl Sym {
    pub fn is_any(self, names: &[&str]) -> bool {
        names.iter().any(|name| self == *name)
    }
}

impl Call {
    pub fn literal_block(&self) -> Option<&Block> {
        if let Some(BlockArg::Literal(block)) = &self.block { Some(block) } else { None }
    }

    pub fn only_argument(&self) -> Option<&Node> {
        if let [only] = &self.args[..] { Some(only) } else { None }
    }

    /// Whether the receiver is this constant.
    pub fn is_on(&self, class: &str) -> bool {
        matches!(self.receiver.as_deref(), Some(Node { kind: Kind::Constant(constant), .. }) if constant.name == class)
    }
}

impl Params {
    /// The name of a required parameter.
    pub fn name_at(&self, index: usize) -> Option<Sym> {
        if let Positional::Name(name) = self.required.get(index)? { Some(*name) } else { None }
    }

    pub fn has(&self, name: Sym) -> bool {
        let is_positional = |parameter: &Positional| match parameter {
            Positional::Name(known) => *known == name,
            Positional::Destructure(target) => target.variables().contains(&name),
        };
        self.required.iter().chain(&self.post).any(is_positional)
            || self.optional.iter().any(|(known, _)| *known == name)
            || self.keywords.iter().any(|(known, _)| *known == name)
            || [self.rest, self.keyword_rest, self.block].contains(&Some(name))
    }
}

impl Variable {
    /// The name, with its sigil.
    pub fn name(self) -> Sym {
        let (Variable::Local(name) | Variable::Instance(name) | Variable::Class(name) | Variable::Global(name)) = self;
        name
    }
}

impl Target {
    pub fn variables(&self) -> Vec<Sym> {
        match &self.kind {
            TargetKind::Variable(variable) => vec![variable.name()],
            TargetKind::Constant(constant) => vec![constant.name],
            TargetKind::List(targets) => targets.iter().flat_map(Target::variables).collect(),
            TargetKind::Splat(Some(target)) => target.variables(),
            _ => Vec::new(),
        }
    }

    pub fn local(&self) -> Option<Sym> {
        if let TargetKind::Variable(Variable::Local(name)) = self.kind { Some(name) } else { None }
    }

    pub fn call(&self) -> Option<&Call> {
        if let TargetKind::Call(call) = &self.kind { Some(call) } else { None }
    }
}

impl Node {
    pub fn is(&self, other: &Node) -> bool {
        std::ptr::eq(self, other)
    }

    pub fn call(&self) -> Option<&Call> {
        if let Kind::Call(call) = &self.kind { Some(call) } else { None }
    }

    pub fn call_to(&self, names: &[&str]) -> Option<&Call> {
        self.call().filter(|call| call.name.is_any(names))
    }

    pub fn def(&self) -> Option<&Def> {
        if let Kind::Def(def) = &self.kind { Some(def) } else { None }
    }

    /// The two sides of one of these operators.
    pub fn operands(&self, operators: &[&str]) -> Option<(&Node, &Node)> {
        let call = self.call_to(operators).filter(|call| call.form == CallForm::Operator)?;
        Some((call.receiver.as_deref()?, call.only_argument()?))
    }

    pub fn comparison(&self) -> Option<(&Node, &Node)> {
        self.operands(COMPARISONS)
    }

    pub fn local(&self) -> Option<Sym> {
        if let Kind::Variable(Variable::Local(name)) = self.kind { Some(name) } else { None }
    }

    /// The name of the variable or constant that this reads.
    pub fn variable(&self) -> Option<Sym> {
        match &self.kind {
            Kind::Variable(variable) => Some(variable.name()),
            Kind::Constant(Constant { base: ConstantBase::Lexical, name }) => Some(*name),
            _ => None,
        }
    }

    pub fn integer(&self) -> Option<i64> {
        if let Kind::Number(Number::Integer(integer)) = self.kind { Some(integer) } else { None }
    }

    /// The contents of a string that has no interpolation.
    pub fn plain_text(&self) -> Option<&[u8]> {
        match &self.kind {
            Kind::Str(parts) => plain_text(parts),
            _ => None,
        }
    }

    /// The name that a symbol or a plain string spells.
    pub fn spelt_name(&self) -> Option<&[u8]> {
        if let Kind::Symbol(name) = self.kind { Some(name.bytes()) } else { self.plain_text() }
    }

    /// The target and the value of `=`, or of an operator such as `+=`.
    pub fn assignment(&self) -> Option<(&Target, &Node)> {
        match &self.kind {
            Kind::Assign(target, value) | Kind::OpAssign(target, _, value) => Some((target, value)),
            _ => None,
        }
    }

    pub fn statements(&self) -> Vec<&Node> {
        if matches!(self.kind, Kind::Sequence(_)) { self.children() } else { vec![self] }
    }

    /// The expression that gives this one its value, inside any parentheses and after any other statements.
    pub fn last_expression(&self) -> &Node {
        let mut body = self;
        loop {
            body = match &body.kind {
                Kind::Sequence(statements) if let Some(last) = statements.last() => last,
                Kind::Parentheses(inner) | Kind::Begin(inner) => inner,
                _ => return body,
            }
        }
    }

    pub fn reads(&self, name: Sym) -> bool {
        let is_update =
            |node: &Node| matches!(&node.kind, Kind::OpAssign(target, ..) if target.variables().contains(&name));
        self.descendants().any(|node| node.variable() == Some(name) || is_update(node))
    }

    /// Whether this only works out a value, going by the names of the methods that it calls.
    pub fn is_pure(&self) -> bool {
        self.descendants().all(|node| match &node.kind {
            Kind::Call(call) if call.form == CallForm::Operator => !call.name.is_any(&["<<", ">>", "=~"]),
            Kind::Call(call) => {
                call.receiver.is_some() && (call.name.is_any(PURE_METHODS) || call.name.bytes().ends_with(b"?"))
            }
            Kind::Nil | Kind::True | Kind::False | Kind::Number(_) | Kind::Str(_) | Kind::Symbol(_) => true,
            Kind::Regexp(..) | Kind::Array(_) | Kind::Hash { .. } | Kind::Range { .. } => true,
            Kind::Variable(_) | Kind::Constant(_) | Kind::Parentheses(_) | Kind::Sequence(_) => true,
            Kind::And(..) | Kind::Or(..) | Kind::Not(_) | Kind::If { .. } => true,
            _ => false,
        })
    }

    /// Whether `.name` can be written after this without parentheses around it.
    pub fn is_primary(&self) -> bool {
        match &self.kind {
            Kind::Call(call) => call.form != CallForm::Operator && self.shape == Shape::Operand,
            Kind::Variable(_) | Kind::Constant(_) | Kind::Parentheses(_) | Kind::MatchGroup(_) | Kind::SelfRef => true,
            Kind::Number(_) | Kind::Str(_) | Kind::Symbol(_) | Kind::Array(_) | Kind::Nil => true,
            Kind::True | Kind::False => true,
            _ => false,
        }
    }
}
