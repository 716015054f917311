//! Conditionals, loops, jumps and exception handling.

use super::{Argument, Builder, node, spanned};
use crate::syntax::ast::*;
use crate::syntax::scopes::ScopeKind;

impl Builder<'_> {
    pub fn conditional(
        &self,
        start: usize,
        end: usize,
        condition: Expr,
        then: Option<Expr>,
        otherwise: Option<Expr>,
    ) -> Expr {
        node(start, end, Kind::If { condition: self.value(condition), then, otherwise })
    }

    pub fn ternary(&self, condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        let span = condition.span.to(otherwise.span).range();
        self.conditional(span.start, span.end, condition, Some(then), Some(otherwise))
    }

    pub fn modifier_if(&self, body: Expr, condition: Expr, unless: bool) -> Expr {
        let span = body.span.to(condition.span).range();
        let (then, otherwise) = if unless { (None, Some(body)) } else { (Some(body), None) };
        self.conditional(span.start, span.end, condition, then, otherwise)
    }

    pub fn while_loop(&self, start: usize, end: usize, condition: Expr, body: Expr, until: bool) -> Expr {
        node(start, end, Kind::While { condition, body, until, body_first: false })
    }

    pub fn modifier_while(&self, body: Expr, condition: Expr, until: bool) -> Expr {
        let body_first = matches!(body.kind, Kind::Begin(_));
        spanned(body.span.to(condition.span), Kind::While { condition, body, until, body_first })
    }

    pub fn for_loop(&self, start: usize, end: usize, target: Box<Target>, collection: Expr, body: Expr) -> Expr {
        node(start, end, Kind::For { target, collection, body })
    }

    /// `body rescue fallback`. After an assignment or an endless method, the modifier guards only the value.
    pub fn modifier_rescue(&self, mut body: Expr, fallback: Expr) -> Expr {
        let span = body.span.to(fallback.span);
        let guarded = guarded_part(&mut body);
        let clause = RescueClause { classes: Vec::new(), target: None, body: fallback };
        let inner = std::mem::replace(guarded, spanned(span, Kind::Nil));
        guarded.kind = Kind::Rescue { body: inner, clauses: vec![clause], otherwise: None };
        body.span = span;
        body
    }

    /// A `rescue` modifier inside an expression, where only an assignment may have one.
    pub fn rescued_assignment(&self, assignment: Expr, fallback: Expr) -> Expr {
        if !is_assignment(&assignment) {
            self.error(assignment.span.to(fallback.span), "a 'rescue' modifier here needs parentheses of its own");
        }
        self.modifier_rescue(assignment, fallback)
    }

    pub fn body(&self, body: Expr, clauses: Vec<RescueClause>, otherwise: Option<Expr>, cleanup: Option<Expr>) -> Expr {
        let mut body = body;
        if let Some(last) = otherwise.as_ref().or(clauses.last().map(|clause| &clause.body)) {
            if clauses.is_empty() {
                self.error(last.span, "else without rescue is useless");
            }
            body = spanned(body.span.to(last.span), Kind::Rescue { body, clauses, otherwise });
        }
        match cleanup {
            Some(cleanup) => spanned(body.span.to(cleanup.span), Kind::Ensure { body, cleanup }),
            None => body,
        }
    }

    pub fn jump(&self, start: usize, end: usize, jump: Jump, arguments: Vec<Argument>) -> Expr {
        let span = Span::new(start, end);
        if jump == Jump::Return && self.scopes.borrow().current.kind == ScopeKind::Class {
            self.error(span, "Invalid return in class/module body");
        }
        let mut values = self.plain_arguments(span, arguments);
        let value = match &values[..] {
            [] => None,
            [only] if !matches!(only.kind, Kind::Splat(_)) => values.pop(),
            _ => Some(self.array_of(values)),
        };
        spanned(span, Kind::Jump(jump, value))
    }

    pub fn upper_begin(&self, start: usize, end: usize, body: Expr) -> Expr {
        if self.scopes.borrow().current.kind != ScopeKind::Program {
            self.error(Span::new(start, end), "BEGIN blocks allowed only at toplevel");
        }
        self.preamble.borrow_mut().push(body);
        node(start, end, Kind::Nil)
    }

    /// `END { }`, whose variables belong to the scope around it.
    pub fn upper_end(&self, start: usize, end: usize, body: Expr) -> Expr {
        let scope = Scope { locals: Vec::new(), body };
        node(
            start,
            end,
            Kind::AtExit(Box::new(Block { span: Span::new(start, end), params: Params::default(), scope })),
        )
    }
}

fn is_assignment(expr: &Node) -> bool {
    match &expr.kind {
        Kind::Assign(..) | Kind::OpAssign(..) => true,
        // Only an endless method ends where its body does.
        Kind::Def(def) => def.scope.body.span.end == expr.span.end,
        Kind::And(_, right) | Kind::Or(_, right) => is_assignment(right),
        _ => false,
    }
}

fn guarded_part(mut expr: &mut Expr) -> &mut Expr {
    while is_assignment(expr) {
        expr = match &mut expr.kind {
            Kind::Assign(_, right) | Kind::OpAssign(_, _, right) | Kind::And(_, right) | Kind::Or(_, right) => right,
            Kind::Def(def) => &mut def.scope.body,
            _ => unreachable!("is_assignment accepts no other kind"),
        };
    }
    expr
}
