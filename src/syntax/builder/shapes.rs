//! Which expressions may stand where.
//!
//! The grammar takes a call without parentheses for an operand like any other, which keeps it small. Ruby does not, so each
//! place that is choosy passes its expression through one of these checks.

use super::Builder;
use crate::syntax::ast::*;

pub(super) fn shaped(mut expr: Expr, shape: Shape) -> Expr {
    expr.shape = shape;
    expr
}

impl Builder<'_> {
    /// Rejects an expression that has none of the `allowed` shapes.
    pub(super) fn restrict(&self, expr: Expr, allowed: &[Shape]) -> Expr {
        if !allowed.contains(&expr.shape) {
            let message = match expr.kind {
                Kind::Not(_) | Kind::Jump(..) => "unexpected keyword here; put this expression in parentheses",
                _ => "unexpected call without parentheses here; put its arguments in parentheses",
            };
            self.error(expr.span, message);
        }
        expr
    }

    /// For a branch of an operator, which need not have a value.
    pub(super) fn branch(&self, expr: Expr) -> Expr {
        self.restrict(expr, &[Shape::Operand])
    }

    /// For an operand of an operator, or an item of a list.
    pub fn operand(&self, expr: Expr) -> Expr {
        self.value(self.branch(expr))
    }

    pub fn operands(&self, exprs: Vec<Expr>) -> Vec<Expr> {
        exprs.into_iter().map(|expr| self.operand(expr)).collect()
    }

    /// For an only argument, and for what is assigned to several variables.
    pub(super) fn command(&self, expr: Expr) -> Expr {
        self.value(self.restrict(expr, &[Shape::Operand, Shape::Command]))
    }

    /// For anything that is less than a statement.
    pub(super) fn clause(&self, expr: Expr) -> Expr {
        self.restrict(expr, &[Shape::Operand, Shape::Command, Shape::Clause, Shape::CommandUpdate])
    }

    /// For what is assigned to one variable.
    pub(super) fn right_side(&self, expr: Expr) -> Expr {
        self.value(
            self.restrict(expr, &[Shape::Operand, Shape::Command, Shape::CommandUpdate, Shape::CommandAssignment]),
        )
    }

    pub fn condition(&self, expr: Expr) -> Expr {
        self.warn_of_condition(&expr);
        self.value(self.clause(expr))
    }

    /// Rejects an expression that never has a value, such as `return`, where a value is needed.
    pub(super) fn value(&self, expr: Expr) -> Expr {
        if never_has_value(&expr) {
            self.error(expr.span, "unexpected void value expression");
        }
        expr
    }
}

/// Whether every way through `expr` ends in a jump.
fn never_has_value(expr: &Node) -> bool {
    let mut branches = smallvec::SmallVec::<[&Node; 4]>::from_elem(expr, 1);
    while let Some(branch) = branches.pop() {
        match &branch.kind {
            Kind::Jump(..) | Kind::Matches { raises: true, .. } => {}
            Kind::Parentheses(inner) | Kind::Begin(inner) => branches.push(inner),
            Kind::Sequence(statements) if let Some(last) = statements.last() => branches.push(last),
            Kind::If { then: Some(then), otherwise: Some(otherwise), .. } => branches.extend([&**then, otherwise]),
            Kind::Ensure { cleanup, .. } if is_jump(cleanup) => {}
            Kind::Ensure { body, .. } => branches.push(body),
            Kind::Rescue { body, clauses, otherwise } => {
                branches.extend(otherwise.iter().chain([body]).map(|branch| &**branch));
                branches.extend(clauses.iter().map(|clause| &*clause.body));
            }
            _ => return false,
        }
    }
    true
}

fn is_jump(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Jump(..))
}
