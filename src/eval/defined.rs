//! `defined?`.

use super::calls::Receiver;
use super::class_variables::class_variable_base;
use super::operand::{Local, Operand, literal, node};
use super::resolver::Resolver;
use super::slots::Slots;
use crate::runtime::constants::Search;
use crate::runtime::dispatch::{accessible, find_in_scope, find_super_in_scope};
use crate::runtime::frame::Frame;
use crate::runtime::globals::global;
use crate::runtime::prelude::*;
use crate::runtime::text::frozen_text;
use crate::runtime::unwind::Reason;
use crate::syntax::ast::{self, Call, ConstantBase, Expr, Kind, Pair, Span, TargetKind, Variable};

type Check = Box<dyn Fn(&Frame) -> Result<bool>>;

/// What `defined?` says, provided that every check passes.
struct Description {
    word: &'static str,
    checks: Vec<Check>,
}

pub fn is_class_variable_defined(frame: &Frame, name: Sym) -> Result<bool> {
    let base = if frame.scope().class_variable_base().is_some() {
        class_variable_base(frame, Span::default())?
    } else {
        Builtin::Object.module()
    };
    Ok(base.class_variable_owner(name)?.is_some())
}

pub fn is_constant_defined(frame: &Frame, base: Option<&Operand>, name: Sym) -> Result<bool> {
    let Some(base) = base else {
        let scope = frame.scope();
        let is_lexical = scope.nesting().any(|module| module.has_constant(name, Search::Own));
        return Ok(is_lexical
            || scope.module().has_constant(name, Search::Everywhere)
            || scope.find_constant(name)?.is_some());
    };
    let is_public = |owner: &Module| owner.own_constant(name).is_some_and(|constant| !constant.is_private);
    let is_visible = |module: &Module| {
        module.has_constant(name, Search::Scoped)
            && module.constant_owners(name, Search::Scoped).first().is_some_and(is_public)
    };
    Ok(base.value(frame)?.cast::<Module>().is_some_and(is_visible))
}

fn has_method(frame: &Frame, receiver: &Value, name: Sym, is_private_call: bool) -> Result<bool> {
    match find_in_scope(&receiver.dispatch_class(), name, frame) {
        Some(method) => Ok(is_private_call || accessible(method, frame.this()).is_ok()),
        None => Ok(receiver.ask_respond_to_missing(name, is_private_call)? == Some(true)),
    }
}

impl Resolver {
    pub fn defined(&mut self, operand: &ast::Node) -> Result<Operand> {
        let Description { word, checks } = self.describe(operand)?;
        let word = Value::from(frozen_text(Str::ascii(word)));
        if checks.is_empty() {
            return Ok(literal(word));
        }
        let span = operand.span;
        Ok(node(move |frame| {
            frame.site.set(span);
            for check in &checks {
                if !check(frame).or_else(|unwind| unwind.catch(Reason::Raise).map(|_| false))? {
                    return Ok(NIL);
                }
            }
            Ok(word.clone())
        }))
    }

    fn checks_of<'a>(&mut self, parts: impl IntoIterator<Item = &'a Expr>) -> Result<Vec<Check>> {
        let mut checks = Vec::new();
        for part in parts {
            check_stack()?;
            checks.extend(self.describe(part)?.checks);
        }
        Ok(checks)
    }

    /// The checks that a call's method exists, and where they leave its receiver, which is evaluated only once.
    fn check_call(&mut self, call: &Call) -> Result<(Vec<Check>, Local)> {
        check_stack()?;
        let mut checks = self.checks_of(&call.args)?;
        let receiver = match call.receiver.as_deref() {
            Some(ast::Node { kind: Kind::Call(inner), span, .. })
                if !matches!(inner.block, Some(ast::BlockArg::Literal(_)))
                    && inner.receiver.is_some()
                    && !inner.safe =>
            {
                let (inner_checks, held) = self.check_call(inner)?;
                checks.extend(inner_checks);
                self.call_on(Receiver::Other(Operand::Local(held)), inner, *span)?
            }
            receiver => {
                checks.extend(self.checks_of(&call.receiver)?);
                self.receiver(receiver)?.into_operand()
            }
        };
        let (held, name, is_private_call) = (self.temporary(), call.name, call.receiver.is_none());
        checks.push(Box::new(move |frame| {
            let receiver = receiver.value(frame)?;
            frame.set_local(held.0, receiver.clone());
            has_method(frame, &receiver, name, is_private_call)
        }));
        Ok((checks, held))
    }

    fn describe(&mut self, expr: &ast::Node) -> Result<Description> {
        let (mut checks, mut word) = (Vec::new(), "expression");
        let mut require = |kind: &'static str, check: Check| {
            word = kind;
            Some(check)
        };
        let last = match &expr.kind {
            Kind::Parentheses(inner) | Kind::Begin(inner) => return check_stack().and_then(|()| self.describe(inner)),
            Kind::Sequence(statements) if statements.is_empty() => return Ok(Description { word: "nil", checks }),
            Kind::SelfRef => return Ok(Description { word: "self", checks }),
            Kind::Nil => return Ok(Description { word: "nil", checks }),
            Kind::Variable(Variable::Local(_)) => return Ok(Description { word: "local-variable", checks }),
            Kind::Assign(target, _) if let TargetKind::Call(call) = &target.kind => {
                checks = self.checks_of(call.args.iter().chain(&call.receiver))?;
                let receiver = self.receiver(call.receiver.as_deref())?;
                let is_private_call = matches!(receiver, Receiver::This);
                let (receiver, name) = (receiver.into_operand(), Sym::new(&format!("{}=", call.name)));
                require(
                    "method",
                    Box::new(move |frame| has_method(frame, &receiver.value(frame)?, name, is_private_call)),
                )
            }
            Kind::Assign(..) | Kind::OpAssign(..) => return Ok(Description { word: "assignment", checks }),
            &Kind::Variable(Variable::Instance(name)) => {
                require("instance-variable", Box::new(move |frame| Ok(frame.this().ivar(name).is_some())))
            }
            &Kind::Variable(Variable::Class(name)) => {
                require("class variable", Box::new(move |frame| is_class_variable_defined(frame, name)))
            }
            &Kind::Variable(Variable::Global(name)) if !matches!(name.bytes(), b"$`" | b"$'" | b"$+") => {
                require("global-variable", Box::new(move |_| Ok(global(name).is_defined())))
            }
            Kind::Variable(Variable::Global(_)) | Kind::MatchGroup(_) => {
                let group = self.value(expr)?;
                require("global-variable", Box::new(move |frame| Ok(!group.value(frame)?.is_nil())))
            }
            Kind::Constant(constant) => {
                if let ConstantBase::Under(base) = &constant.base {
                    checks = self.checks_of([base])?;
                }
                let (base, name) = (self.constant_base(constant)?, constant.name);
                require("constant", Box::new(move |frame| is_constant_defined(frame, base.as_ref(), name)))
            }
            Kind::Call(call) if !matches!(call.block, Some(ast::BlockArg::Literal(_))) => {
                return Ok(Description { word: "method", checks: self.check_call(call)?.0 });
            }
            Kind::Not(operand) => {
                checks = self.checks_of([operand])?;
                let operand = self.value(operand)?;
                require("method", Box::new(move |frame| has_method(frame, &operand.value(frame)?, sym!("!"), false)))
            }
            Kind::NamedCaptures(..) => return Ok(Description { word: "method", checks }),
            Kind::Yield(_) => require("yield", Box::new(|frame| Ok(frame.home().block().is_some()))),
            Kind::Super { .. } => require(
                "super",
                Box::new(|frame| {
                    Ok(frame
                        .method_handle()
                        .and_then(|method| find_super_in_scope(&frame.this().dispatch_class(), &method, frame))
                        .is_some())
                }),
            ),
            Kind::Array(items) => return Ok(Description { word, checks: self.checks_of(items)? }),
            Kind::Splat(inner) => return Ok(Description { word, checks: self.checks_of([inner])? }),
            Kind::Hash { pairs, .. } => {
                let parts = pairs.iter().flat_map(|pair| match pair {
                    Pair::Entry(key, value) => vec![key, value],
                    Pair::Splat(hash) => vec![hash],
                });
                return Ok(Description { word, checks: self.checks_of(parts)? });
            }
            Kind::True => return Ok(Description { word: "true", checks }),
            Kind::False => return Ok(Description { word: "false", checks }),
            _ => None,
        };
        checks.extend(last);
        Ok(Description { word, checks })
    }
}
