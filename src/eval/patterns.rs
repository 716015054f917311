//! Pattern matching.

use std::cell::RefCell;

use super::cases::CaseTest;
use super::operand::{Operand, node};
use super::resolver::{Resolver, Use};
use super::variables::Setter;
use crate::runtime::code::{Node, Tree};
use crate::runtime::dispatch::{find_for_caller, is_refined};
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;
use crate::syntax::ast::{self, HashRest, In, PatternKind, Span, Variable};

enum Pattern {
    Value(Operand, CaseTest),
    /// Matches anything, and binds it if there is a name.
    Bind(Option<Setter>),
    Both(Box<[Pattern; 2]>),
    Either(Box<[Pattern; 2]>),
    /// Items, and the position of the one that takes the rest.
    Array(Vec<Pattern>, Option<usize>),
    /// Items to find, with what takes those before and those after.
    Find(Vec<Pattern>, Box<[Pattern; 2]>),
    Hash(Vec<(Sym, Pattern)>, Rest),
}

enum Rest {
    Ignored,
    /// `**nil`.
    Forbidden,
    /// `{}`, which matches only an empty hash.
    Empty,
    Bound(Setter),
}

/// One match in progress.
struct Attempt<'a> {
    frame: &'a Frame,
    subject: &'a Value,
    /// The subject's `deconstruct`, which is called once however many arms need it.
    deconstructed: RefCell<Option<Option<Array>>>,
    /// Whether the reason for a failure will be shown, as it is when there is only one pattern.
    explains: bool,
    reason: RefCell<String>,
    missing_key: RefCell<Option<(Sym, Value)>>,
}

impl<'a> Attempt<'a> {
    fn new(frame: &'a Frame, subject: &'a Value, explains: bool) -> Attempt<'a> {
        Attempt {
            frame,
            subject,
            deconstructed: RefCell::default(),
            explains,
            reason: RefCell::default(),
            missing_key: RefCell::default(),
        }
    }

    fn fail(&self, reason: &dyn Fn() -> Result<String>) -> Result<bool> {
        if self.explains {
            self.reason.replace(reason()?);
            self.missing_key.take();
        }
        Ok(false)
    }

    fn error(&self, span: Span) -> Result {
        self.frame.site.set(span);
        let (subject, reason) = (self.subject.inspect()?, self.reason.take());
        let message = if reason.is_empty() { subject.to_text() } else { format!("{subject}: {reason}") };
        Err(match self.missing_key.take() {
            Some((key, hash)) => Builtin::NoMatchingPatternKeyError
                .error_with(message, [(sym!("key"), key.into()), (sym!("matchee"), hash)]),
            None => Builtin::NoMatchingPatternError.error(message),
        })
    }

    fn matches(&self, pattern: &Pattern, value: &Value) -> Result<bool> {
        match pattern {
            Pattern::Value(operand, test) => {
                let pattern = operand.eval(self.frame)?;
                Ok(test.matches(self.frame, &pattern, value)?
                    || self.fail(&|| {
                        Ok(format!("{} === {} does not return true", pattern.inspect()?, value.inspect()?))
                    })?)
            }
            Pattern::Bind(setter) => {
                setter.iter().try_for_each(|setter| setter.set(self.frame, value.clone())).map(|()| true)
            }
            Pattern::Both(both) => Ok(self.matches(&both[0], value)? && self.matches(&both[1], value)?),
            Pattern::Either(either) => Ok(self.matches(&either[0], value)? || self.matches(&either[1], value)?),
            Pattern::Array(items, splat) => self.with_elements(value, |array| self.match_array(items, *splat, array)),
            Pattern::Find(items, ends) => self.with_elements(value, |array| self.find(items, ends, array)),
            Pattern::Hash(pairs, rest) => check_stack().and_then(|()| self.match_hash(pairs, rest, value)),
        }
    }

    fn with_elements(&self, value: &Value, matches: impl FnOnce(&Array) -> Result<bool>) -> Result<bool> {
        check_stack()?;
        if let Some(array) = value.plain::<Array>(Builtin::Array, Methods::ALL) {
            return matches(array);
        }
        let known = self.deconstructed.borrow().clone().filter(|_| value.is(self.subject));
        let array = known.map_or_else(|| deconstruct(value), Ok)?;
        if value.is(self.subject) {
            self.deconstructed.replace(Some(array.clone()));
        }
        match array {
            Some(array) => matches(&array),
            None => self.fail(&|| Ok(format!("{} does not respond to #deconstruct", value.inspect()?))),
        }
    }

    fn match_run(&self, items: &[Pattern], array: &Array, start: usize) -> Result<bool> {
        for (item, index) in items.iter().zip(start..) {
            if !self.matches(item, &array.get(index).unwrap_or_default())? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn bind_slice(&self, splat: &Pattern, array: &Array, range: std::ops::Range<usize>) -> Result<bool> {
        Ok(matches!(splat, Pattern::Bind(None))
            || self.matches(splat, &array.slice(range.start..range.end.min(array.len())))?)
    }

    fn wrong_length(&self, array: &Array, needed: usize, more: &str) -> Result<bool> {
        self.fail(&|| {
            Ok(format!("{} length mismatch (given {}, expected {needed}{more})", array.inspect()?, array.len()))
        })
    }

    fn match_array(&self, items: &[Pattern], splat: Option<usize>, array: &Array) -> Result<bool> {
        match splat {
            None if array.len() != items.len() => self.wrong_length(array, items.len(), ""),
            None => self.match_run(items, array, 0),
            Some(_) if array.len() < items.len() - 1 => self.wrong_length(array, items.len() - 1, "+"),
            Some(splat) => {
                let end = array.len() - (items.len() - splat - 1);
                Ok(self.match_run(&items[..splat], array, 0)?
                    && self.bind_slice(&items[splat], array, splat..end)?
                    && self.match_run(&items[splat + 1..], array, end)?)
            }
        }
    }

    fn find(&self, items: &[Pattern], [before, after]: &[Pattern; 2], array: &Array) -> Result<bool> {
        let Some(last_start) = array.len().checked_sub(items.len()) else {
            return self.wrong_length(array, items.len(), "+");
        };
        for start in 0..=last_start {
            if self.match_run(items, array, start)? {
                return Ok(self.bind_slice(before, array, 0..start)?
                    && self.bind_slice(after, array, start + items.len()..array.len())?);
            }
        }
        self.fail(&|| Ok(format!("{} does not match to find pattern", array.inspect()?)))
    }

    fn match_hash(&self, pairs: &[(Sym, Pattern)], rest: &Rest, value: &Value) -> Result<bool> {
        let wanted = || matches!(rest, Rest::Ignored).then(|| pairs.iter().map(|&(key, _)| key).collect::<Array>());
        let hash = match value.plain::<Hash>(Builtin::Hash, Methods::ALL) {
            Some(hash) => hash.clone(),
            None if let Some(hash) = try_call(value, sym!("deconstruct_keys"), &[wanted().into()])? => {
                hash.downcast().map_err(|_| error!(TypeError, "deconstruct_keys must return Hash"))?
            }
            None => return self.fail(&|| Ok(format!("{} does not respond to #deconstruct_keys", value.inspect()?))),
        };
        for (key, pattern) in pairs {
            let Some(found) = hash.get_symbol(*key) else {
                self.fail(&|| Ok(format!("key not found: {}", Value::from(*key).inspect()?)))?;
                self.missing_key.replace(self.explains.then(|| (*key, hash.into())));
                return Ok(false);
            };
            if !self.matches(pattern, &found)? {
                return Ok(false);
            }
        }
        let others = || -> Result {
            let others = hash.copy();
            pairs.iter().try_for_each(|&(key, _)| others.remove(&key.into()).map(drop))?;
            Ok(others.into())
        };
        match rest {
            Rest::Bound(setter) => setter.set(self.frame, others()?).map(|()| true),
            Rest::Forbidden if hash.len() > pairs.len() => {
                self.fail(&|| Ok(format!("rest of {} is not empty", others()?.inspect()?)))
            }
            Rest::Empty if !hash.is_empty() => self.fail(&|| Ok(format!("{} is not empty", others()?.inspect()?))),
            _ => Ok(true),
        }
    }
}

fn deconstruct(value: &Value) -> Result<Option<Array>> {
    let array = try_call(value, sym!("deconstruct"), &[])?.map(Value::downcast).transpose();
    array.map_err(|_| error!(TypeError, "deconstruct must return Array"))
}

/// Calls a method if the object responds to it, or a refinement gives it one.
fn try_call(value: &Value, name: Sym, values: &[Value]) -> Result<Option<Value>> {
    match is_refined(name).then(|| find_for_caller(&value.dispatch_class(), name)).flatten() {
        Some(method) => method.call(value, &Args::new(values)).map(Some),
        None => value.responds_to(name)?.then(|| value.send(name, values)).transpose(),
    }
}

struct Arm {
    pattern: Pattern,
    /// A condition, and whether it follows `unless`.
    guard: Option<(Tree, bool)>,
    body: Operand,
}

impl Resolver {
    fn binding(&mut self, name: Option<Sym>, span: Span) -> Pattern {
        Pattern::Bind(name.map(|name| self.variable_setter(Variable::Local(name), span)))
    }

    fn pattern(&mut self, pattern: &ast::Pattern) -> Result<Pattern> {
        check_stack()?;
        let span = pattern.span;
        let (class, shape) = match &pattern.kind {
            PatternKind::Value(value) => return Ok(Pattern::Value(self.unmodified(value)?, CaseTest::new(span))),
            PatternKind::Bind(name) => return Ok(self.binding(Some(*name), span)),
            PatternKind::Splat(name) => return Ok(self.binding(*name, span)),
            PatternKind::Capture(inner, name) => {
                return Ok(Pattern::Both(Box::new([self.pattern(inner)?, self.binding(Some(*name), span)])));
            }
            PatternKind::Either(left, right) => {
                return Ok(Pattern::Either(Box::new([self.pattern(left)?, self.pattern(right)?])));
            }
            PatternKind::Array { class, items } => (class, self.array_pattern(items)?),
            PatternKind::Hash { class, pairs, rest } => {
                let rest = match *rest {
                    HashRest::Splat(Some(name)) => Rest::Bound(self.variable_setter(Variable::Local(name), span)),
                    HashRest::Absent if pairs.is_empty() => Rest::Empty,
                    HashRest::Forbidden => Rest::Forbidden,
                    _ => Rest::Ignored,
                };
                let pairs = pairs.iter().map(|(key, pattern)| Ok((*key, self.pattern(pattern)?)));
                (class, Pattern::Hash(pairs.collect::<Result<_>>()?, rest))
            }
        };
        let Some(class) = class else { return Ok(shape) };
        Ok(Pattern::Both(Box::new([Pattern::Value(self.value(class)?, CaseTest::new(span)), shape])))
    }

    fn array_pattern(&mut self, items: &[ast::Pattern]) -> Result<Pattern> {
        let is_splat = |item: &ast::Pattern| matches!(item.kind, PatternKind::Splat(_));
        let mut all = |items: &[ast::Pattern]| items.iter().map(|item| self.pattern(item)).collect::<Result<Vec<_>>>();
        Ok(match items {
            [first, middle @ .., last] if is_splat(first) && is_splat(last) => {
                Pattern::Find(all(middle)?, Box::new([self.pattern(first)?, self.pattern(last)?]))
            }
            _ => Pattern::Array(all(items)?, items.iter().position(is_splat)),
        })
    }

    pub fn matches(&mut self, value: &ast::Node, pattern: &ast::Pattern, raises: bool, span: Span) -> Result<Operand> {
        let (value, pattern) = (self.value(value)?, self.pattern(pattern)?);
        Ok(node(move |frame| {
            let subject = value.eval(frame)?;
            frame.site.set(span);
            let attempt = Attempt::new(frame, &subject, raises);
            match attempt.matches(&pattern, &subject)? {
                true if raises => Ok(NIL),
                false if raises => attempt.error(span),
                answer => Ok(answer.into()),
            }
        }))
    }

    pub fn case_in(
        &mut self,
        subject: &ast::Node,
        arms: &[In],
        otherwise: Option<&ast::Node>,
        whole: Span,
        usage: Use,
    ) -> Result<Operand> {
        let (span, subject) = (subject.span, self.value(subject)?);
        let fork = self.add_fork("case", whole);
        let mut resolved = Vec::new();
        for arm in arms {
            let pattern = self.pattern(&arm.pattern)?;
            let guard = arm
                .guard
                .as_ref()
                .map(|guard| Ok((self.tree(&guard.condition, Use::Value)?, guard.unless)))
                .transpose()?;
            resolved.push(Arm { pattern, guard, body: self.arm(fork, "in", Some(&arm.body), whole, usage)? });
        }
        let has_else = otherwise.is_some();
        let otherwise = self.arm(fork, "else", otherwise, whole, usage)?;
        Ok(node(move |frame| {
            let subject = subject.eval(frame)?;
            frame.site.set(span);
            let attempt = Attempt::new(frame, &subject, resolved.len() == 1 && !has_else);
            for arm in &resolved {
                if attempt.matches(&arm.pattern, &subject)? {
                    match &arm.guard {
                        Some((guard, unless)) if guard.eval(frame)?.is_truthy() == *unless => {
                            attempt.fail(&|| Ok("guard clause does not return true".to_owned()))?;
                        }
                        _ => return arm.body.eval(frame),
                    }
                }
            }
            otherwise.eval(frame).and_then(|value| if has_else { Ok(value) } else { attempt.error(span) })
        }))
    }
}
