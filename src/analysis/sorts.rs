//! What sort of value an expression has, where the source alone shows it.

use super::Tree;
use crate::syntax::ast::*;

const MAX_STEPS: u32 = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Text,
    Integer,
    Float,
    Array,
    Hash,
}

const TEXT_TO_TEXT: &[&str] = &["chomp", "chop", "strip", "upcase", "downcase", "capitalize", "swapcase", "reverse"];

impl Sort {
    pub fn is_number(self) -> bool {
        matches!(self, Sort::Integer | Sort::Float)
    }
}

impl<'a> Tree<'a> {
    pub fn sort(&self, node: &'a Node) -> Option<Sort> {
        self.sort_within(node, MAX_STEPS)
    }

    fn sort_within(&self, node: &'a Node, steps: u32) -> Option<Sort> {
        let node = self.resolve(node);
        let inner = |node: &'a Node| self.sort_within(node, steps.checked_sub(1)?);
        let call = match &node.kind {
            Kind::Str(_) => return Some(Sort::Text),
            Kind::Number(Number::Integer(_)) => return Some(Sort::Integer),
            Kind::Number(Number::Float(_)) => return Some(Sort::Float),
            Kind::Array(_) => return Some(Sort::Array),
            Kind::Hash { .. } => return Some(Sort::Hash),
            Kind::Call(call) if self.definitions(call.name).is_empty() => call,
            _ => return None,
        };
        match call.name.bytes() {
            _ if call.safe => None,
            _ if self.reads_line(node) => Some(Sort::Text),
            b"new" if call.is_on("Array") => Some(Sort::Array),
            b"new" if call.is_on("Hash") => Some(Sort::Hash),
            b"to_s" | b"inspect" => Some(Sort::Text),
            b"to_i" | b"size" | b"length" | b"count" if call.receiver.is_some() => Some(Sort::Integer),
            b"rand" if call.only_argument().is_some_and(is_whole_bound) => Some(Sort::Integer),
            b"to_f" => Some(Sort::Float),
            b"to_a" | b"split" | b"chars" => Some(Sort::Array),
            b"+" | b"-" | b"*" | b"/" | b"%" => {
                let right = inner(call.only_argument()?).filter(|sort| sort.is_number())?;
                let left = inner(call.receiver.as_deref()?).filter(|sort| sort.is_number())?;
                Some(if left == right { left } else { Sort::Float })
            }
            _ if call.name.is_any(TEXT_TO_TEXT) => inner(call.receiver.as_deref()?).filter(|&sort| sort == Sort::Text),
            _ => None,
        }
    }

    /// Whether this is `gets`, on its own or on standard input.
    fn reads_line(&self, node: &Node) -> bool {
        let is_input = |receiver: &Node| receiver.variable().is_some_and(|name| name.is_any(&["STDIN", "$stdin"]));
        node.call_to(&["gets"])
            .is_some_and(|call| call.receiver.as_deref().is_none_or(is_input) && self.definitions(call.name).is_empty())
    }

    /// The `gets` that an expression is the text of, and whether the newline is still on it.
    pub fn typed_input(&self, mut node: &'a Node) -> Option<(&'a Node, bool)> {
        let mut has_newline = true;
        for _ in 0..MAX_STEPS {
            let is_changed = |read: &&Node| {
                self.parent(read).and_then(Node::call).is_some_and(|call| call.name.bytes().ends_with(b"!"))
            };
            has_newline &= node.variable().is_none_or(|name| !self.reads(name, node).iter().any(is_changed));
            node = self.resolve(node);
            if self.reads_line(node) {
                return Some((node, has_newline && node.call()?.args.is_empty()));
            }
            let call = node.call_to(TEXT_TO_TEXT)?;
            has_newline &= !call.name.is_any(&["chomp", "chop", "strip"]);
            node = call.receiver.as_deref()?;
        }
        None
    }

    /// Whether an expression cannot be nil.
    pub fn is_never_nil(&self, node: &'a Node) -> bool {
        let node = node.last_expression();
        match &node.kind {
            Kind::True | Kind::False | Kind::Symbol(_) | Kind::Regexp(..) | Kind::Range { .. } => true,
            Kind::Lambda(_) | Kind::Not(_) | Kind::Number(_) | Kind::SelfRef => true,
            Kind::OpAssign(_, AssignOp::Method(_), _) => true,
            Kind::Assign(_, value) | Kind::OpAssign(_, AssignOp::Or, value) | Kind::Or(_, value) => {
                self.is_never_nil(value)
            }
            Kind::Call(call) if call.form == CallForm::Operator => !call.name.is_any(&["<=>", "=~"]),
            Kind::Call(call) if call.name.is_any(&["new", "map", "select", "chomp"]) => !call.safe,
            _ => !self.reads_line(self.resolve(node)) && self.sort(node).is_some(),
        }
    }
}

fn is_whole_bound(bound: &Node) -> bool {
    match &bound.kind {
        Kind::Range { first: Some(first), last: Some(last), .. } => first.integer().and(last.integer()).is_some(),
        _ => bound.integer().is_some_and(|bound| bound > 0),
    }
}
