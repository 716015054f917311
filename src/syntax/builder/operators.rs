//! Groups a flat run of operators and operands by precedence.

use super::shapes::shaped;
use super::{Builder, spanned};
use crate::symbol::{Sym, sym};
use crate::syntax::ast::*;
use crate::syntax::lexer::raw::{is_constant_name, is_word_byte};
use crate::syntax::token::{Infix, Precedence, Prefix};

/// An operator that is waiting for its right operand.
pub enum Link {
    Prefix(Prefix, Span),
    Infix { left: Expr, operator: Infix, span: Span, captures: Vec<Sym> },
}

pub fn less_than() -> Infix {
    Infix::Method(sym!("<"), Precedence::Comparison)
}

pub fn bit_or() -> Infix {
    Infix::Method(sym!("|"), Precedence::BitOr)
}

impl Link {
    fn precedence(&self) -> Precedence {
        match self {
            Link::Prefix(Prefix::Defined, _) => Precedence::Defined,
            Link::Prefix(Prefix::Minus, _) => Precedence::Negation,
            Link::Prefix(Prefix::Range(_), _) | Link::Infix { operator: Infix::Range(_), .. } => Precedence::Range,
            Link::Prefix(..) => Precedence::Not,
            Link::Infix { operator: Infix::Or, .. } => Precedence::Or,
            Link::Infix { operator: Infix::And, .. } => Precedence::And,
            Link::Infix { operator: Infix::Method(_, precedence), .. } => *precedence,
        }
    }
}

impl Builder<'_> {
    pub fn link(&self, left: Expr, operator: Infix, start: usize, end: usize) -> Link {
        let captures = match (&left.kind, operator) {
            (Kind::Regexp(parts, _), Infix::Method(name, _)) if name == "=~" => named_groups(parts),
            _ => Vec::new(),
        };
        for &name in &captures {
            self.declare_local((name, left.span));
        }
        Link::Infix { left, operator, span: Span::new(start, end), captures }
    }

    /// Adds `link`, first applying each waiting operator that binds its left operand more tightly than it does.
    pub fn extend_chain(&self, mut chain: Vec<Link>, link: Link) -> Vec<Link> {
        let precedence = link.precedence();
        let Link::Infix { mut left, operator, span, captures } = link else { return super::push(chain, link) };
        let binds_first = |waiting: &mut Link| {
            waiting.precedence() > precedence || (waiting.precedence() == precedence && precedence != Precedence::Power)
        };
        while let Some(waiting) = chain.pop_if(binds_first) {
            if waiting.precedence() == precedence && matches!(precedence, Precedence::Equality | Precedence::Range) {
                self.error(span, "this operator cannot be chained; add parentheses");
            }
            if waiting.precedence() == precedence && precedence == Precedence::Comparison {
                let operator = String::from_utf8_lossy(self.warnings.text(span));
                self.warnings.add_verbose(span, format_args!("comparison '{operator}' after comparison"));
            }
            left = self.apply(waiting, left);
        }
        super::push(chain, Link::Infix { left, operator, span, captures })
    }

    pub fn finish_chain(&self, chain: Vec<Link>, last: Expr) -> Expr {
        chain.into_iter().rev().fold(last, |right, link| self.apply(link, right))
    }

    pub fn endless_range(&self, chain: Vec<Link>, first: Expr, exclusive: bool, end: usize) -> Expr {
        if chain.iter().any(|link| link.precedence() == Precedence::Range) {
            self.error(Span::new(end - 2, end), "this operator cannot be chained; add parentheses");
        }
        let first = self.value(self.finish_chain(chain, first));
        spanned(first.span.to(Span::new(end, end)), Kind::Range { first: Some(first), last: None, exclusive })
    }

    /// `left and right`, or `left or right`.
    pub fn infix(&self, left: Expr, operator: Infix, right: Expr) -> Expr {
        let span = left.span.to(right.span);
        let (left, right) = (self.value(left), self.clause(right));
        spanned(span, if operator == Infix::And { Kind::And(left, right) } else { Kind::Or(left, right) })
    }

    pub fn defined(&self, start: usize, end: usize, operand: Expr) -> Expr {
        spanned(Span::new(start, end), Kind::Defined(operand))
    }

    fn apply(&self, link: Link, right: Expr) -> Expr {
        match link {
            Link::Prefix(Prefix::Not, span) if right.shape == Shape::Command => {
                shaped(spanned(span.to(right.span), Kind::Not(right)), Shape::Clause)
            }
            Link::Prefix(operator, span) => {
                spanned(span.to(right.span), self.apply_prefix(operator, span, self.branch(right)))
            }
            Link::Infix { left, operator, span: name_span, captures } => {
                let (span, left) = (left.span.to(right.span), self.value(left));
                let right = self.branch(right);
                let kind = match operator {
                    Infix::And => Kind::And(left, right),
                    Infix::Or => Kind::Or(left, right),
                    Infix::Range(exclusive) => {
                        Kind::Range { first: Some(left), last: Some(self.value(right)), exclusive }
                    }
                    Infix::Method(name, _) => operator_call(left, name, name_span, vec![self.value(right)]),
                };
                let expr = spanned(span, kind);
                if captures.is_empty() { expr } else { spanned(span, Kind::NamedCaptures(expr, captures)) }
            }
        }
    }

    fn apply_prefix(&self, operator: Prefix, span: Span, operand: Expr) -> Kind {
        let name = match operator {
            Prefix::Not => return Kind::Not(self.value(operand)),
            Prefix::Defined => return Kind::Defined(operand),
            Prefix::Range(exclusive) => return Kind::Range { first: None, last: Some(operand), exclusive },
            Prefix::Complement => sym!("~"),
            Prefix::Plus => sym!("+@"),
            Prefix::Minus => sym!("-@"),
        };
        operator_call(self.value(operand), name, span, Vec::new())
    }
}

fn operator_call(receiver: Expr, name: Sym, name_span: Span, args: Vec<Expr>) -> Kind {
    let form = CallForm::Operator;
    Kind::Call(Box::new(Call { receiver: Some(receiver), name, name_span, args, block: None, form, safe: false }))
}

/// The names of a regexp's groups that can be local variables. A regexp with interpolation assigns none.
fn named_groups(parts: &[Part]) -> Vec<Sym> {
    let [Part::Text(text)] = parts else { return Vec::new() };
    let mut names = Vec::new();
    let mut rest = &text.bytes[..];
    while !rest.is_empty() {
        if let [b'(', b'?', b'<' | b'\'', after @ ..] = rest {
            let name = &after[..after.iter().take_while(|&&byte| is_word_byte(byte)).count()];
            let is_local = name.first().is_some_and(|first| !first.is_ascii_digit()) && !is_constant_name(name);
            if is_local && matches!(after.get(name.len()), Some(b'>' | b'\'')) {
                names.push(Sym::from_bytes(name));
            }
        }
        rest = rest.get(if rest[0] == b'\\' { 2 } else { 1 }..).unwrap_or_default();
    }
    names
}
