//! Variables, constants and assignment.

use super::shapes::shaped;
use super::{Builder, node, span_of, spanned};
use crate::symbol::{Sym, sym};
use crate::syntax::ast::*;
use crate::syntax::scopes::{ScopeKind, numbered_parameter};

/// How deep `a, (b, (c, d)) = ...` may go. Targets are resolved, assigned and freed with no check of the stack.
const MAX_TARGET_NESTING: usize = 64;

/// The hidden local that `it` reads.
pub fn it_parameter() -> Sym {
    sym!("%it")
}

impl Builder<'_> {
    pub fn identifier(&self, start: usize, end: usize, name: Sym) -> Expr {
        let span = Span::new(start, end);
        let mut scopes = self.scopes.borrow_mut();
        let in_block = scopes.current.kind == ScopeKind::Block;
        let name = match numbered_parameter(name) {
            Some(number) if in_block => {
                scopes.current.highest_numbered = scopes.current.highest_numbered.max(number);
                name
            }
            _ if scopes.is_declared(name) => {
                if self.warnings.is_verbose {
                    scopes.count_read(name, 1);
                }
                name
            }
            _ if in_block && name == "it" => {
                scopes.current.is_it_first |= scopes.current.highest_numbered == 0;
                scopes.current.it_uses += 1;
                it_parameter()
            }
            _ => return self.call(None, (name, span), None, end),
        };
        spanned(span, Kind::Variable(Variable::Local(name)))
    }

    /// The name that a local was written with, once it proves to be a method's name or a new variable's.
    pub(super) fn written_name(&self, local: Sym) -> Sym {
        if local != it_parameter() {
            return local;
        }
        self.scopes.borrow_mut().current.it_uses -= 1;
        sym!("it")
    }

    pub fn declare_local(&self, (name, span): (Sym, Span)) -> Sym {
        self.reject_numbered(name, span);
        self.scopes.borrow_mut().declare(name, span);
        name
    }

    pub(super) fn reject_numbered(&self, name: Sym, span: Span) {
        if numbered_parameter(name).is_some() {
            self.error(span, format!("{name} is reserved for numbered parameters"));
        }
    }

    pub fn global(&self, start: usize, end: usize, name: Sym) -> Expr {
        if matches!(name.bytes(), [b'$', b'0', _, ..]) {
            self.error(Span::new(start, end), format!("'{name}' is not allowed as a global variable name"));
        } else if match_group(name).is_some_and(|group| group > i32::MAX as u32) {
            let message = format_args!("'{name}' is too big for a number variable, always nil");
            self.warnings.add(Span::new(start, end), message);
        }
        node(start, end, match_group(name).map_or(Kind::Variable(Variable::Global(name)), Kind::MatchGroup))
    }

    pub fn alias_global(&self, start: usize, end: usize, new: Sym, old: Sym) -> Expr {
        if match_group(old).is_some_and(|group| group > 0) {
            self.error(Span::new(start, end), "can't make alias for the number variables");
        }
        node(start, end, Kind::AliasGlobal { new, old })
    }

    pub fn constant(&self, start: usize, end: usize, base: ConstantBase, name: Sym) -> Expr {
        let base = if let ConstantBase::Under(base) = base { ConstantBase::Under(self.value(base)) } else { base };
        node(start, end, Kind::Constant(Constant { base, name }))
    }

    /// Converts an expression that turned out to be on the left of an assignment.
    pub fn target(&self, mut expr: Expr) -> Box<Target> {
        let (span, kind) = (expr.span, expr.take_kind());
        let local = |name: Sym| TargetKind::Variable(Variable::Local(self.declare_local((name, span))));
        let refuse = |message: String| {
            self.error(span, message);
            TargetKind::List(Vec::new())
        };
        let kind = match kind {
            Kind::Variable(Variable::Local(name)) => {
                self.scopes.borrow_mut().count_read(name, -1);
                local(self.written_name(name))
            }
            Kind::Variable(Variable::Global(name)) if matches!(name.bytes(), b"$`" | b"$'" | b"$+") => {
                refuse(format!("Can't set variable {name}"))
            }
            Kind::Variable(variable) => TargetKind::Variable(variable),
            Kind::Constant(constant) => TargetKind::Constant(constant),
            Kind::Call(call) if call.form == CallForm::Index => {
                if call.block.is_some() {
                    self.error(span, "unexpected block arg given in index assignment");
                } else if call.args.last().is_some_and(|last| matches!(last.kind, Kind::Hash { braces: false, .. })) {
                    self.error(span, "unexpected keyword arg given in index assignment");
                }
                TargetKind::Call(call)
            }
            Kind::Call(call) if is_assignable(&call) && call.receiver.is_none() => local(call.name),
            Kind::Call(call) if is_assignable(&call) => TargetKind::Call(call),
            Kind::MatchGroup(0) => refuse("Can't set variable $&".to_owned()),
            Kind::MatchGroup(group) => refuse(format!("Can't set variable ${group}")),
            Kind::SelfRef => refuse("Can't change the value of self".to_owned()),
            Kind::Nil => refuse("Can't assign to nil".to_owned()),
            Kind::True => refuse("Can't assign to true".to_owned()),
            Kind::False => refuse("Can't assign to false".to_owned()),
            Kind::File => refuse("Can't assign to __FILE__".to_owned()),
            Kind::Line => refuse("Can't assign to __LINE__".to_owned()),
            Kind::Encoding => refuse("Can't assign to __ENCODING__".to_owned()),
            _ => refuse("only a variable, a constant, an attribute or an index can be assigned to".to_owned()),
        };
        Box::new(Target { span, kind })
    }

    /// The same for an operator assignment, which also reads its target.
    pub fn op_assign_target(&self, expr: Expr) -> Box<Target> {
        let target = self.target(expr);
        if let TargetKind::Variable(Variable::Local(name)) = target.kind {
            self.scopes.borrow_mut().count_read(name, 1);
        }
        target
    }

    pub fn splat_target(&self, start: usize, end: usize, target: Option<Expr>) -> Box<Target> {
        let kind = TargetKind::Splat(target.map(|target| self.target(target)));
        Box::new(Target { span: Span::new(start, end), kind })
    }

    pub fn target_list(&self, targets: Vec<Target>) -> Box<Target> {
        if let Some(second) = targets.iter().filter(|target| matches!(target.kind, TargetKind::Splat(_))).nth(1) {
            self.error(second.span, "multiple splats in multiple assignment");
        }
        for target in &targets {
            let target = if let TargetKind::Splat(Some(inner)) = &target.kind { inner } else { target };
            match &target.kind {
                TargetKind::Call(call) if call.safe => {
                    self.error(target.span, "&. inside multiple assignment destination");
                }
                _ => self.reject_dynamic_constant(target),
            }
        }
        let span = targets[0].span.to(targets[targets.len() - 1].span);
        if list_depth(&targets) > MAX_TARGET_NESTING {
            self.error(span, format!("these variables are nested more than {MAX_TARGET_NESTING} levels deep"));
            return Box::new(Target { span, kind: TargetKind::List(Vec::new()) });
        }
        Box::new(Target { span, kind: TargetKind::List(targets) })
    }

    fn reject_dynamic_constant(&self, target: &Target) {
        if matches!(target.kind, TargetKind::Constant(_)) && self.scopes.borrow().home() == ScopeKind::Method {
            self.error(target.span, "dynamic constant assignment");
        }
    }

    pub fn assign(&self, target: Box<Target>, value: Expr) -> Expr {
        self.reject_dynamic_constant(&target);
        let value =
            if matches!(target.kind, TargetKind::List(_)) { self.command(value) } else { self.right_side(value) };
        let shape = if value.shape == Shape::Operand { Shape::Operand } else { Shape::CommandAssignment };
        shaped(spanned(target.span.to(value.span), Kind::Assign(target, value)), shape)
    }

    pub fn op_assign(&self, target: Box<Target>, operator: AssignOp, value: Expr) -> Expr {
        let value = self.right_side(value);
        let shape = if value.shape == Shape::Operand { Shape::Operand } else { Shape::CommandUpdate };
        shaped(spanned(target.span.to(value.span), Kind::OpAssign(target, operator, value)), shape)
    }

    /// The array that `a = 1, 2` and `return 1, 2` make.
    pub fn array_of(&self, values: Vec<Expr>) -> Expr {
        let values = self.operands(values);
        spanned(span_of(&values).unwrap_or_default(), Kind::Array(values))
    }
}

fn list_depth(targets: &[Target]) -> usize {
    let depth = |target: &Target| if let TargetKind::List(inner) = &target.kind { list_depth(inner) } else { 0 };
    1 + targets.iter().map(depth).max().unwrap_or(0)
}

fn is_assignable(call: &Call) -> bool {
    let is_plain_name = match call.name.bytes() {
        [] | [.., b'?' | b'!'] => false,
        [first, ..] => *first == b'_' || !first.is_ascii_punctuation(),
    };
    call.form == CallForm::Bare && call.block.is_none() && is_plain_name
}

fn match_group(name: Sym) -> Option<u32> {
    match name.bytes() {
        b"$&" => Some(0),
        [b'$', b'1'..=b'9', ..] => Some(name.text()[1..].parse().unwrap_or(u32::MAX)),
        _ => None,
    }
}
