//! Conditionals, loops, jumps and exception handling.

use super::shapes::shaped;
use super::{Arguments, Builder, node, spanned};
use crate::syntax::Origin;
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
        node(start, end, Kind::If { condition: self.condition(condition), then, otherwise })
    }

    pub fn ternary(&self, condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        let span = condition.span.to(otherwise.span).range();
        self.conditional(span.start, span.end, condition, Some(self.branch(then)), Some(self.branch(otherwise)))
    }

    pub fn modifier_if(&self, body: Expr, condition: Expr, unless: bool) -> Expr {
        let span = body.span.to(condition.span).range();
        let (then, otherwise) = if unless { (None, Some(body)) } else { (Some(body), None) };
        self.conditional(span.start, span.end, condition, then, otherwise)
    }

    pub fn while_loop(&self, start: usize, end: usize, condition: Expr, body: Expr, until: bool) -> Expr {
        node(start, end, Kind::While { condition: self.condition(condition), body, until, body_first: false })
    }

    pub fn modifier_while(&self, body: Expr, condition: Expr, until: bool) -> Expr {
        let body_first = matches!(body.kind, Kind::Begin(_));
        spanned(
            body.span.to(condition.span),
            Kind::While { condition: self.condition(condition), body, until, body_first },
        )
    }

    pub fn for_loop(&self, start: usize, end: usize, target: Box<Target>, collection: Expr, body: Expr) -> Expr {
        node(start, end, Kind::For { target, collection: self.value(self.clause(collection)), body })
    }

    pub fn case_when(
        &self,
        start: usize,
        end: usize,
        subject: Option<Expr>,
        arms: Vec<When>,
        otherwise: Option<Expr>,
    ) -> Expr {
        self.warn_of_duplicate_tests(&arms);
        let subject = subject.map(|subject| self.value(self.clause(subject)));
        node(start, end, Kind::Case { subject, arms, otherwise })
    }

    /// `not operand`
    pub fn negation(&self, start: usize, end: usize, operand: Expr) -> Expr {
        shaped(node(start, end, Kind::Not(self.value(self.clause(operand)))), Shape::Command)
    }

    /// Called before the fallback of a `rescue` modifier is read. That of an endless method sees the method's variables.
    pub fn enter_rescued(&self, mut body: Expr) -> Expr {
        if let Some(def) = guarded_def(&mut body) {
            let mut scopes = self.scopes.borrow_mut();
            scopes.open(ScopeKind::Method);
            def.scope.locals.iter().for_each(|&name| _ = scopes.current.add(name));
        }
        body
    }

    /// `body rescue fallback`. After an assignment or an endless method, the modifier guards only the value.
    pub fn modifier_rescue(&self, mut body: Expr, fallback: Expr) -> Expr {
        let span = body.span.to(fallback.span);
        if let Some(def) = guarded_def(&mut body) {
            def.scope.locals = self.scopes.borrow_mut().close().locals;
        }
        let is_assigned =
            matches!(body.kind, Kind::Assign(..) | Kind::OpAssign(..) | Kind::Def(_)) && is_assignment(&body);
        if is_assigned && body.shape == Shape::Operand && !is_operand(&fallback) {
            self.error(
                fallback.span,
                "unexpected statement after the 'rescue' of an assignment; put it in parentheses",
            );
        }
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
        cleanup.iter().for_each(|cleanup| self.warn_of_last_statement(cleanup));
        match cleanup {
            Some(cleanup) => spanned(body.span.to(cleanup.span), Kind::Ensure { body, cleanup }),
            None => body,
        }
    }

    pub fn jump(&self, start: usize, end: usize, jump: Jump, arguments: Arguments) -> Expr {
        let span = Span::new(start, end);
        if jump == Jump::Return {
            self.check_return(span, arguments.is_command);
        }
        let shape = if arguments.is_command { Shape::Clause } else { Shape::Operand };
        let mut values = self.plain_arguments(span, arguments);
        let value = match &values[..] {
            [] => None,
            [only] if !matches!(only.kind, Kind::Splat(_)) => values.pop(),
            _ => Some(self.array_of(values)),
        };
        shaped(spanned(span, Kind::Jump(jump, value)), shape)
    }

    fn check_return(&self, span: Span, has_value: bool) {
        let scopes = self.scopes.borrow();
        let mut kinds = scopes.innermost_first().map(|scope| scope.kind);
        let is_eval = self.warnings.origin == Origin::Eval;
        match (scopes.current.kind, kinds.find(|&kind| kind != ScopeKind::SingletonClass)) {
            (_, Some(ScopeKind::Class)) | (ScopeKind::SingletonClass, Some(ScopeKind::Program)) => {
                self.error(span, "Invalid return in class/module body");
            }
            (ScopeKind::Program, _) if has_value && !is_eval => {
                self.warnings.add(span, "argument of top-level return is ignored");
            }
            _ => {}
        }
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
        if self.scopes.borrow().home() == ScopeKind::Method {
            self.warnings.add(Span::new(start, end), "END in method; use at_exit");
        }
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

/// What an expression that [`is_assignment`] ends with.
fn last_part_mut(expr: &mut Expr) -> &mut Expr {
    match &mut expr.kind {
        Kind::Assign(_, right) | Kind::OpAssign(_, _, right) | Kind::And(_, right) | Kind::Or(_, right) => right,
        Kind::Def(def) => &mut def.scope.body,
        _ => unreachable!("is_assignment accepts no other kind"),
    }
}

fn guarded_part(mut expr: &mut Expr) -> &mut Expr {
    while is_assignment(expr) {
        expr = last_part_mut(expr);
    }
    expr
}

/// The innermost endless method whose body a `rescue` modifier after `expr` guards.
fn guarded_def(expr: &mut Expr) -> Option<&mut Def> {
    fn last_part(expr: &Node) -> Option<&Node> {
        match &expr.kind {
            Kind::Assign(_, right) | Kind::OpAssign(_, _, right) | Kind::And(_, right) | Kind::Or(_, right) => {
                Some(right)
            }
            Kind::Def(def) => Some(&def.scope.body),
            _ => None,
        }
    }
    let path = std::iter::successors(Some(&**expr), |part| last_part(part)).take_while(|part| is_assignment(part));
    let depth = path.enumerate().filter(|(_, part)| matches!(part.kind, Kind::Def(_))).last()?.0;
    match &mut (0..depth).fold(expr, |part, _| last_part_mut(part)).kind {
        Kind::Def(def) => Some(def),
        _ => None,
    }
}

/// Whether `expr` could stand beside an operator.
fn is_operand(expr: &Node) -> bool {
    let is_statement =
        matches!(expr.kind, Kind::Alias { .. } | Kind::AliasGlobal { .. } | Kind::Undef(_) | Kind::AtExit(_));
    expr.shape == Shape::Operand && !is_statement && !is_multiple(expr)
}

/// Whether `expr` assigns to several variables.
fn is_multiple(expr: &Node) -> bool {
    matches!(&expr.kind, Kind::Assign(target, _) if matches!(target.kind, TargetKind::List(_)))
}
