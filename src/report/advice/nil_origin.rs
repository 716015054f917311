//! Works out where a nil came from, by reading the source again.
//!
//! Each step lists everything that could have given the value, and drops what cannot be nil. One that is left is the
//! origin, and is followed further. Several are shown as candidates, and no more is said.

use std::rc::Rc;

use super::scene::{Scene, node_at};
use crate::analysis::habits::NIL_WHEN_UNCHANGED;
use crate::analysis::{Edit, Origin};
use crate::runtime::method::Body;
use crate::runtime::prelude::*;
use crate::syntax::ast::{AssignOp, Call, CallForm, Jump, Kind, Node, Span, TargetKind, Variable};

/// How many variables and methods a nil is followed back through.
const MAX_STEPS: u32 = 5;
const MAX_CANDIDATES: usize = 3;

/// Methods that are known for giving nil, and when they do.
const SOURCES: &[(&[&str], &str)] = &[
    (&["puts", "print"], "always gives nil"),
    (
        &["find", "detect", "find_index", "index", "rindex", "bsearch", "bsearch_index", "match", "=~"],
        "gives nil when nothing matches",
    ),
    (
        &["first", "last", "min", "max", "min_by", "max_by", "pop", "shift", "sample"],
        "gives nil when there are no elements",
    ),
    (&["gets"], "gives nil at the end of the input"),
    (&["dig", "delete"], "gives nil when the key is missing"),
];

/// How far back an expression is from the one that raised.
#[derive(Clone, Copy)]
pub struct Trail {
    pub steps: u32,
    /// Whether its variables are those of the frame that raised.
    is_in_frame: bool,
}

impl Trail {
    const START: Trail = Trail { steps: 0, is_in_frame: true };

    fn further(self) -> Trail {
        Trail { steps: self.steps + 1, ..self }
    }

    fn elsewhere(self) -> Trail {
        Trail { is_in_frame: false, ..self.further() }
    }
}

impl<'a> Scene<'a> {
    pub fn about_nil_receiver(&mut self, name: Sym) {
        self.label(format!("`{name}` was called on nil"));
        let Some(site) = self.site else { return };
        let call = self.call().filter(|call| call.name == name || call.name.with_suffix("=") == name);
        let collection = if let Kind::For { collection, .. } = &site.kind { Some(&**collection) } else { None };
        if let Some(receiver) = call.and_then(|call| call.receiver.as_deref()).or(collection) {
            self.blame(
                receiver.span,
                format!("{} is nil, which has no method `{name}`", self.tree.quote(receiver.span)),
            );
            self.explain_nil(receiver);
        } else if let Kind::OpAssign(target, AssignOp::Method(operator), _) = &site.kind
            && *operator == name
        {
            self.blame(target.span, format!("{} is nil, which has no method `{name}`", self.tree.quote(target.span)));
            match &target.kind {
                TargetKind::Variable(variable) => self.trace_variable(*variable, site, target.span, Trail::START),
                TargetKind::Call(call) => self.trace_call(call, site, target.span, Trail::START),
                _ => {}
            }
        }
    }

    /// Marks why `node`, which is known to have been nil, was.
    pub fn explain_nil(&mut self, node: &'a Node) {
        self.trace(node, Trail::START);
    }

    /// Says something of a span, in the mark that is already there if there is one.
    pub fn note(&mut self, span: Span, message: impl Into<String>) {
        match self.explanation.marks.iter_mut().find(|mark| mark.span == span && Rc::ptr_eq(&mark.source, self.source))
        {
            Some(mark) => mark.message = message.into(),
            None => self.mark(span, message),
        }
    }

    fn trace(&mut self, node: &'a Node, trail: Trail) {
        let node = node.last_expression();
        match &node.kind {
            _ if trail.steps > MAX_STEPS => {}
            Kind::Variable(variable) => self.trace_variable(*variable, node, node.span, trail),
            Kind::Call(call) => self.trace_call(call, node, node.span, trail),
            Kind::Assign(_, value) => self.trace(value, trail),
            Kind::If { .. } | Kind::Case { .. } => _ = self.trace_results(vec![node], trail),
            Kind::While { .. } => self.note(node.span, "a loop's own value is nil"),
            Kind::MatchGroup(_) => self.note(node.span, "this is nil when the last match failed"),
            Kind::Nil if trail.steps > 0 => self.note(node.span, "the nil comes from here"),
            _ => {}
        }
    }

    /// Follows the one of some expressions, or of their branches, that can be nil. Gives it, if there is just one.
    fn trace_results(&mut self, mut pending: Vec<&'a Node>, trail: Trail) -> Option<&'a Node> {
        let mut suspects: Vec<(&Node, Option<&str>)> = Vec::new();
        while let Some(node) = pending.pop().map(Node::last_expression) {
            match &node.kind {
                Kind::If { then, otherwise, .. } => {
                    pending.extend(then.iter().chain(otherwise).map(|branch| &**branch));
                    let is_partial = then.is_none() || otherwise.is_none();
                    suspects.extend(
                        is_partial.then_some((node, Some("with no `else`, this gives nil when its branch is skipped"))),
                    );
                }
                Kind::Case { arms, otherwise, .. } => {
                    pending.extend(arms.iter().map(|arm| &arm.body).chain(otherwise).map(|branch| &**branch));
                    suspects.extend(
                        otherwise
                            .is_none()
                            .then_some((node, Some("with no `else`, this gives nil when no `when` matches"))),
                    );
                }
                Kind::Jump(Jump::Return, None) => suspects.push((node, Some("this returns nil"))),
                Kind::Jump(..) => {}
                _ if node.call_to(&["raise"]).is_some() || self.tree.is_never_nil(node) => {}
                _ => suspects.push((node, None)),
            }
        }
        match suspects[..] {
            [(only, Some(reason))] => {
                self.note(only.span, reason);
                self.explanation
                    .help_if(reason.contains("`else`"), "add an `else` that gives a value for the other cases");
            }
            [(only, None)] => self.trace(only, trail.further()),
            [.., (first, _)]
                if suspects
                    .iter()
                    .all(|(node, reason)| reason.is_some() || node.call_to(&["puts", "print"]).is_some())
                    && first.call().is_some() =>
            {
                self.note(first.span, "printing gives nil, here and in the other branches")
            }
            _ => self.offer_candidates(suspects.iter().map(|(node, _)| node.span).collect()),
        }
        if let [(only, _)] = suspects[..] { Some(only) } else { None }
    }

    fn offer_candidates(&mut self, spans: Vec<Span>) {
        if spans.len() <= MAX_CANDIDATES {
            spans.into_iter().for_each(|span| self.mark(span, "the nil may come from here"));
        }
    }

    fn trace_variable(&mut self, variable: Variable, node: &'a Node, span: Span, trail: Trail) {
        match (variable, self.frame.filter(|_| trail.is_in_frame)) {
            (Variable::Local(name), _) => self.trace_local(name, node, span, trail),
            (Variable::Instance(name), Some(frame)) => self.trace_ivar(name, frame.this(), span, true),
            (Variable::Global(name), _) if self.tree.writes_anywhere(name).iter().all(|write| write.is(node)) => self
                .help(format!(
                    "a global variable is nil until it is assigned, and this file gives `{name}` no first value"
                )),
            _ => {}
        }
    }

    fn trace_ivar(&mut self, name: Sym, object: &Value, span: Span, is_written_out: bool) {
        if object.ivar(name).is_none() {
            self.note(span, format!("`{name}` was never set, so it is nil"));
            self.unset_variable(name, object, is_written_out.then_some(span));
        } else if let Some(site) = self.site.filter(|_| is_written_out) {
            let may_be_nil = self.tree.writes(name, site).into_iter().filter(|write| !self.tree.is_never_nil(write));
            self.offer_candidates(may_be_nil.map(|write| write.span).collect());
        }
    }

    fn trace_local(&mut self, name: Sym, node: &'a Node, span: Span, trail: Trail) {
        let is_innocent = |origin: &Origin<'a>| matches!(origin, Origin::Assignment(write) if self.tree.is_never_nil(write) && !is_multiple(write));
        let (innocent, suspects): (Vec<Origin>, Vec<Origin>) =
            self.tree.origins(name, node).into_iter().partition(is_innocent);
        let assignment = |origin: &Origin<'a>| if let Origin::Assignment(write) = origin { Some(*write) } else { None };
        let skipped: Vec<&Node> = innocent
            .iter()
            .filter_map(assignment)
            .filter(|write| !write.is(node) && self.tree.precedes(write, node))
            .collect();
        match suspects[..] {
            [Origin::Unset] if skipped.is_empty() => self.about_first_use(name, node, span),
            [Origin::Unset] => self.mark_skipped(name, &skipped, node),
            [Origin::Parameter(owner)] => _ = self.trace_parameter(name, owner, trail),
            [Origin::Assignment(write)] => match write.assignment().filter(|_| !is_multiple(write)) {
                Some((_, value)) if matches!(value.kind, Kind::Nil) => {
                    let later: Vec<&Node> =
                        skipped.into_iter().filter(|other| other.span.start > write.span.start).collect();
                    let is_first = self.tree.guards(write, node).is_empty() && self.tree.precedes(write, node);
                    self.mark(
                        write.span,
                        format!(
                            "`{name}` {} here",
                            if is_first && !later.is_empty() { "starts as nil" } else { "is set to nil" }
                        ),
                    );
                    if is_first {
                        self.mark_skipped(name, &later, node);
                    }
                }
                Some((target, value)) => {
                    let when = if self.tree.precedes(write, node) { "" } else { " on an earlier round" };
                    let count = self.explanation.marks.len();
                    self.trace(value, trail.further());
                    if count == self.explanation.marks.len() {
                        self.mark(write.span, format!("this made `{name}` nil{when}"));
                    } else if !when.is_empty() {
                        self.mark(target.span, format!("this made `{name}` nil{when}"));
                    }
                    self.explanation.help_if(
                        !when.is_empty(),
                        &format!("leave the loop when `{name}` is nil, before it is used again"),
                    );
                }
                None => self.mark(write.span, format!("this left `{name}` without a value")),
            },
            _ => {
                let place = |origin: &Origin| match origin {
                    Origin::Assignment(write) => Some(write.span),
                    Origin::Parameter(owner) => {
                        owner.def().map(|def| def.header).or(owner.call().map(|call| call.name_span))
                    }
                    Origin::Unset => None,
                };
                let may_be_unset = suspects.iter().any(|origin| matches!(origin, Origin::Unset));
                self.offer_candidates(suspects.iter().filter_map(place).collect());
                self.explanation.help_if(may_be_unset, &format!("`{name}` is also nil if no assignment to it has run"));
            }
        }
    }

    /// `total += n` where nothing has given `total` a value.
    fn about_first_use(&mut self, name: Sym, node: &'a Node, span: Span) {
        self.note(span, format!("`{name}` has no value yet, so it is nil"));
        let home = self.tree.home(node);
        let is_outside =
            |write: &&&'a Node| self.tree.home(write).is(self.tree.root) && write.span.end < home.span.start;
        let in_other_method =
            |write: &&&'a Node| self.tree.home(write).def().is_some() && !self.tree.home(write).is(home);
        match self.tree.writes_anywhere(name).iter().find(is_outside) {
            Some(outer) => {
                self.mark(outer.span, format!("this is another `{name}`, which the method cannot see"));
                self.help("pass the value in as an argument, and return the new one");
            }
            None if let Some(other) = self.tree.writes_anywhere(name).iter().find(in_other_method) => {
                self.mark(other.span, format!("this is another `{name}`, which belongs to its own method"));
                self.help(format!("to share a value between methods, keep it in `@{name}`, or pass it as an argument"));
            }
            None => {
                self.help(format!("give `{name}` a first value before this, outside any loop or block that updates it"))
            }
        }
    }

    /// Marks assignments that would have given a value, and so cannot have run.
    fn mark_skipped(&mut self, name: Sym, skipped: &[&'a Node], node: &'a Node) {
        for write in skipped.iter().take(MAX_CANDIDATES) {
            self.mark(write.span, format!("this never ran, so `{name}` is still nil"));
        }
        if let [write] = skipped
            && let [Node { kind: Kind::If { condition, then, .. }, .. }] = self.tree.guards(write, node)[..]
        {
            let is_in_then = then.as_ref().is_some_and(|then| then.span.contains(write.span));
            self.mark(condition.span, format!("this was {}", !is_in_then));
        }
        self.explanation.help_if(
            !skipped.is_empty(),
            &format!("give `{name}` a value in every case, with an `else` or a first value that is not nil"),
        );
    }

    /// Follows a parameter of the method that raised to the argument of its call.
    fn trace_parameter(&mut self, name: Sym, owner: &'a Node, trail: Trail) -> Option<()> {
        if let Some(call) = owner.call() {
            let is_one_each = call.name.is_any(&["each", "map", "select", "sum", "each_with_index"])
                && call.literal_block()?.params.name_at(0) == Some(name);
            let (receiver, list) =
                (call.receiver.as_ref()?, self.peek_receiver(call).filter(|_| trail.is_in_frame && is_one_each)?);
            let index = list.cast::<Array>()?.iter().position(|item| item.is_nil())?;
            self.mark(receiver.span, format!("the element at index {index} is nil"));
            return Some(());
        }
        let def = owner.def().filter(|_| trail.is_in_frame)?;
        let callers = self.locations.iter().skip_while(|at| at.is_native || at.code.span != def.header).skip(1);
        let caller = callers.take(2).find(|at| !at.is_native).filter(|at| Rc::ptr_eq(&at.code.source, self.source))?;
        let call = node_at(self.tree, caller.span)?
            .call()
            .filter(|call| call.name == def.name || (call.name == "new" && def.name == "initialize"))?;
        let position = (0..def.params.required.len()).find(|&index| def.params.name_at(index) == Some(name));
        if let Some(argument) = position
            .and_then(|index| call.args.get(..=index))
            .filter(|all| all.iter().all(|one| !matches!(one.kind, Kind::Splat(_))))?
            .last()
        {
            self.mark(argument.span, format!("this was nil, and became `{name}`"));
            if !matches!(argument.kind, Kind::Nil) {
                self.trace(argument, trail.elsewhere());
            }
        }
        Some(())
    }

    /// The value of an operand, if it is still what it was when `user` ran.
    pub fn peek_earlier(&self, operand: &'a Node, user: &'a Node, trail: Trail) -> Option<Value> {
        let site = self.site?;
        let is_settled = |part: &'a Node| match part.variable() {
            Some(name) => {
                let is_earlier = |write: &&'a Node| write.span.end <= user.span.start;
                trail.steps == 0
                    || (trail.is_in_frame
                        && self.tree.precedes(user, site)
                        && self.tree.writes(name, part).iter().all(is_earlier))
            }
            None => trail.is_in_frame || part.call().is_none(),
        };
        operand.descendants().all(is_settled).then(|| self.peek(operand))?
    }

    fn trace_call(&mut self, call: &'a Call, node: &'a Node, span: Span, trail: Trail) {
        let name = call.name;
        let receiver = match &call.receiver {
            Some(receiver) => self.peek_earlier(receiver, node, trail),
            None => self.frame.filter(|_| trail.is_in_frame).map(|frame| frame.this().clone()),
        };
        let method = receiver.as_ref().and_then(|receiver| receiver.find_method(name));
        let def = self.tree.definitions(name).iter().find(|node| match method.as_ref().map(|method| method.code()) {
            Some(code) => code.is_some_and(|code| node.def().is_some_and(|def| def.header == code.span)),
            None => self.tree.definitions(name).len() == 1 && !SOURCES.iter().any(|(names, _)| name.is_any(names)),
        });
        let subject = self.tree.quote(span);
        if call.safe {
            // The nil may be the receiver's or the method's.
        } else if let Some(def) = def {
            self.trace_method(def, trail);
        } else if let (Some(Body::Reader(attribute)), Some(object)) =
            (method.as_ref().map(|method| &method.body), &receiver)
        {
            self.trace_ivar(attribute.variable, object, span, false);
        } else if call.form == CallForm::Index {
            self.trace_index(call, node, span, receiver, trail);
        } else if name.is_any(NIL_WHEN_UNCHANGED) {
            let plain = name.text().replace('!', "");
            // The plain method leaves the receiver as it was, which matters if that is read again.
            let target = call.receiver.as_deref().and_then(|receiver| Some((receiver.variable()?, receiver)));
            let is_read_again = target.is_some_and(|(name, at)| {
                let is_replaced = self.tree.writes(name, at).iter().any(|write| write.span.contains(span));
                !is_replaced && self.tree.reads(name, at).iter().any(|read| read.span.start > span.end)
            });
            self.note(span, format!("`{name}` gives nil when it changes nothing"));
            self.fix(
                format!("use `{plain}`, which always gives a result, or call `{name}` on a line of its own"),
                (!is_read_again).then(|| Edit::replace(call.name_span, &plain)),
            );
        } else if let Some((_, reason)) =
            SOURCES.iter().find(|(names, _)| name.is_any(names)).filter(|_| self.tree.definitions(name).is_empty())
        {
            let has_nil = receiver
                .and_then(|list| list.downcast::<Array>().ok())
                .is_some_and(|list| list.iter().any(|item| item.is_nil()));
            self.note(
                span,
                if has_nil { format!("{subject} gave nil") } else { format!("this is nil: `{name}` {reason}") },
            );
        } else if trail.steps > 0 {
            self.note(span, format!("`{name}` gave nil"));
        }
    }

    fn trace_method(&mut self, node: &'a Node, trail: Trail) {
        let Some(def) = node.def() else { return };
        let returns =
            node.descendants().filter(|inner| self.tree.home(inner).is(node)).filter_map(|inner| match &inner.kind {
                Kind::Jump(Jump::Return, value) => Some(value.as_deref().unwrap_or(inner)),
                _ => None,
            });
        let last = def.scope.body.last_expression();
        let results = returns.filter(|result| !result.is(last)).chain([last]).collect();
        if self.trace_results(results, trail.elsewhere()).is_some_and(|only| only.is(last)) {
            let printed = last
                .call_to(&["puts", "print"])
                .and_then(Call::only_argument)
                .filter(|_| last.shape == crate::syntax::ast::Shape::Command);
            match printed {
                Some(value) => self.fix(
                    format!("`{}` returns the value of its last line; to return the text, do not print it", def.name),
                    [Edit::delete(last.span.head(0).until(value.span))],
                ),
                None => self.help(format!("`{}` returns the value of its last expression", def.name)),
            }
        }
    }
}

fn is_multiple(write: &Node) -> bool {
    write.assignment().is_none_or(|(target, _)| matches!(target.kind, TargetKind::List(_)))
}
