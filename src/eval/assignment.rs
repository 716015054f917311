//! Assignment: simple, multiple, and with an operator.
//!
//! A target's receiver and indexes are evaluated once, before the value, into temporary slots. The nodes that then read
//! and write the target are the ordinary ones for calls, fast paths included.

use super::arguments::{AnyBlock, Item, List, Values};
use super::attributes::attribute_assignment;
use super::call_site::{Access, Site};
use super::calls::{self, Receiver};
use super::conditions::short_circuit;
use super::constants::{constant_setter, lexical_constant, scoped_constant};
use super::defined::{is_class_variable_defined, is_constant_defined};
use super::indexing::index_assignment;
use super::operand::{Local, Operand, literal, node};
use super::plain_calls::plain;
use super::resolver::{Resolver, Use, fixed};
use super::sequence::sequence;
use super::slots::Slots;
use super::variables::Setter;
use crate::runtime::frame::Frame;
use crate::runtime::globals::global;
use crate::runtime::prelude::*;
use crate::syntax::ast::{self, AssignOp, Call, Kind, Span, Target, TargetKind, Variable};

/// A value that has been evaluated, and can be read any number of times.
#[derive(Clone)]
enum Saved {
    Slot(Local),
    Literal(Value),
}

impl Saved {
    fn read(&self) -> Operand {
        match self {
            Saved::Slot(local) => Operand::Local(*local),
            Saved::Literal(value) => literal(value),
        }
    }
}

/// An attribute or index whose receiver and arguments have been saved.
struct SavedCall {
    receiver: Option<Saved>,
    name: Sym,
    /// Each argument, and whether it is an array to splat.
    args: Vec<(Saved, bool)>,
    span: Span,
}

impl SavedCall {
    fn parts(&self) -> (Receiver, List) {
        let item = |(saved, is_splat): &(Saved, bool)| {
            if *is_splat { Item::Splat(saved.read(), self.span) } else { Item::Value(saved.read()) }
        };
        (
            self.receiver.as_ref().map_or(Receiver::This, |saved| Receiver::Other(saved.read())),
            List(self.args.iter().map(item).collect()),
        )
    }

    fn read(&self) -> Operand {
        let (receiver, args) = self.parts();
        let site = Site::new(self.name, self.span, receiver.access());
        calls::any(receiver, site, args, AnyBlock::None)
    }

    fn write(&self, resolver: &mut Resolver, value: Operand, usage: Use) -> Operand {
        let (receiver, args) = self.parts();
        let site = writer_site(self.name, self.span, &receiver);
        resolver.writer_call(receiver, site, args, value, usage)
    }
}

/// The site of the writer that goes with the reader `name`.
fn writer_site(name: Sym, span: Span, receiver: &Receiver) -> Site {
    Site::new(name.with_suffix("="), span, receiver.access())
}

/// The targets of a multiple assignment.
struct Destructuring {
    setters: Vec<Setter>,
    /// Which of them takes the rest.
    splat: Option<usize>,
    /// Whether all are variables, so that setting one cannot change the array.
    are_variables: bool,
    span: Span,
}

impl Destructuring {
    fn assign(&self, frame: &Frame, value: &Value) -> Result<()> {
        if let Some(array) = value.cast::<Array>().filter(|_| self.are_variables) {
            return self.take_apart(frame, array);
        }
        frame.site.set(self.span);
        match value.try_array()? {
            Some(array) if self.splat.is_some() => self.take_apart(frame, &array.slice(0..array.len())),
            Some(array) => self.take_apart(frame, &array.slice(0..array.len().min(self.setters.len()))),
            None => self.distribute(frame, &mut [value.clone()]),
        }
    }

    /// The setters must not be able to change `array`.
    #[inline]
    fn take_apart(&self, frame: &Frame, array: &Array) -> Result<()> {
        let mut position = 0;
        for (index, setter) in self.setters.iter().enumerate() {
            let start = position;
            let value = if self.splat == Some(index) {
                position = array.len().saturating_sub(self.setters.len() - index - 1).max(start);
                array.slice(start..position).into()
            } else {
                position += 1;
                array.get(start).unwrap_or_default()
            };
            setter.set(frame, value)?;
        }
        Ok(())
    }

    #[inline]
    fn distribute(&self, frame: &Frame, mut values: &mut [Value]) -> Result<()> {
        for (index, setter) in self.setters.iter().enumerate() {
            let value = if self.splat == Some(index) {
                let (rest, after) = values.split_at_mut(values.len().saturating_sub(self.setters.len() - index - 1));
                values = after;
                Array::from(&*rest).into()
            } else {
                values.split_off_first_mut().map(std::mem::take).unwrap_or_default()
            };
            setter.set(frame, value)?;
        }
        Ok(())
    }
}

impl Resolver {
    /// Adds a step that evaluates `operand` now, for use later.
    fn save(&mut self, operand: Operand, steps: &mut Vec<Operand>) -> Saved {
        if let Operand::Literal(literal) = operand {
            return Saved::Literal(literal.0);
        }
        let slot = self.temporary();
        steps.push(Setter::Local(slot.0).assign(operand, Use::Effect));
        Saved::Slot(slot)
    }

    fn save_expr(&mut self, expr: &ast::Node, steps: &mut Vec<Operand>) -> Result<Saved> {
        let operand = self.value(expr)?;
        Ok(self.save(operand, steps))
    }

    fn save_call(
        &mut self,
        call: &Call,
        receiver: Receiver,
        span: Span,
        steps: &mut Vec<Operand>,
    ) -> Result<SavedCall> {
        let receiver = match receiver {
            Receiver::This => None,
            Receiver::Other(operand) => Some(self.save(operand, steps)),
        };
        let args = call.args.iter().map(|arg| match arg.kind {
            Kind::Splat(_) => self.array(std::slice::from_ref(arg)).map(|array| (self.save(array, steps), true)),
            _ => Ok((self.save_expr(arg, steps)?, false)),
        });
        Ok(SavedCall { args: args.collect::<Result<_>>()?, receiver, name: call.name, span })
    }

    /// The setter for `target`. What must be evaluated before the value is added to `steps`.
    pub fn setter(&mut self, target: &Target, steps: &mut Vec<Operand>) -> Result<Setter> {
        let span = target.span;
        Ok(match &target.kind {
            TargetKind::Variable(variable) => self.variable_setter(*variable, span),
            TargetKind::Constant(constant) => {
                let base = self.constant_base(constant)?.map(|base| self.save(base, steps).read());
                constant_setter(base, constant.name, span)
            }
            TargetKind::Call(call) => {
                let receiver = self.receiver(call.receiver.as_deref())?;
                let (saved, slot) = (self.save_call(call, receiver, span, steps)?, self.temporary());
                let skipped = saved.receiver.as_ref().filter(|_| call.safe).map(Saved::read);
                let write = saved.write(self, Operand::Local(slot), Use::Effect);
                Setter::other(move |frame, value| {
                    if let Some(receiver) = &skipped
                        && receiver.value(frame)?.is_nil()
                    {
                        return Ok(());
                    }
                    frame.set_local(slot.0, value);
                    write.eval(frame).map(drop)
                })
            }
            TargetKind::List(targets) => {
                let destructuring = self.destructuring(targets, span, steps)?;
                Setter::other(move |frame, value| check_stack().and_then(|()| destructuring.assign(frame, &value)))
            }
            TargetKind::Splat(Some(inner)) => self.setter(inner, steps)?,
            TargetKind::Splat(None) => Setter::Nothing,
        })
    }

    /// A setter that evaluates the parts of its target each time, for `for` and `rescue`.
    pub fn complete_setter(&mut self, target: &Target) -> Result<Setter> {
        let mut steps = Vec::new();
        let setter = self.setter(target, &mut steps)?;
        if steps.is_empty() {
            return Ok(setter);
        }
        let steps = sequence(steps);
        Ok(Setter::other(move |frame, value| steps.value(frame).and_then(|_| setter.set(frame, value))))
    }

    fn destructuring(&mut self, targets: &[Target], span: Span, steps: &mut Vec<Operand>) -> Result<Destructuring> {
        let setters: Vec<Setter> = targets.iter().map(|target| self.setter(target, steps)).collect::<Result<_>>()?;
        Ok(Destructuring {
            are_variables: !setters.iter().any(|setter| matches!(setter, Setter::Other(_))),
            setters,
            splat: targets.iter().position(|target| matches!(target.kind, TargetKind::Splat(_))),
            span,
        })
    }

    pub fn assignment(&mut self, target: &Target, value: &ast::Node, usage: Use) -> Result<Operand> {
        let mut steps = Vec::new();
        let last = match &target.kind {
            TargetKind::Call(call) => self.on_receiver(call, target.span, |resolver, receiver| {
                let (args, span) = (resolver.list(&call.args)?, target.span.to(value.span));
                let (site, value) = (writer_site(call.name, span, &receiver), resolver.value(value)?);
                Ok(resolver.writer_call(receiver, site, args, value, usage))
            })?,
            TargetKind::List(targets) => {
                let destructuring = self.destructuring(targets, target.span, &mut steps)?;
                self.multiple_assignment(destructuring, value, usage)?
            }
            _ => self.setter(target, &mut steps)?.assign(self.value(value)?, usage),
        };
        steps.push(last);
        Ok(sequence(steps))
    }

    /// The call of a writer with `args` and then `value`, which is the result whatever the writer returns.
    fn writer_call(&mut self, receiver: Receiver, site: Site, args: List, value: Operand, usage: Use) -> Operand {
        let (receiver, mut args) = match (receiver, args.into_plain()) {
            (receiver, Ok(args)) if args.is_empty() => {
                return attribute_assignment(receiver, site, value);
            }
            (Receiver::Other(receiver), Ok(args)) if args.len() == 1 => {
                let [key] = fixed(args);
                return index_assignment(receiver, key, value, site);
            }
            (receiver, args) => (receiver, args.map_or_else(|list| list, List::of)),
        };
        if !usage.wants_value() {
            args.0.push(Item::Value(value));
            return calls::any(receiver, site, args, AnyBlock::None);
        }
        let slot = self.temporary();
        args.0.push(Item::Value(Setter::Local(slot.0).assign(value, Use::Value)));
        sequence(vec![calls::any(receiver, site, args, AnyBlock::None), Operand::Local(slot)])
    }

    fn multiple_assignment(&mut self, targets: Destructuring, value: &ast::Node, usage: Use) -> Result<Operand> {
        let value = match &value.kind {
            // `a, b = b, a` needs no array.
            Kind::Array(items) if !usage.wants_value() => {
                return Ok(match self.list(items)?.into_plain() {
                    Ok(items)
                        if targets.splat.is_none()
                            && items.len() == targets.setters.len()
                            && matches!(items.len(), 2 | 3) =>
                    {
                        if items.len() == 2 {
                            in_parallel::<2>(targets, items)
                        } else {
                            in_parallel::<3>(targets, items)
                        }
                    }
                    items => {
                        let items = items.map_or_else(|list| list, List::of);
                        node(move |frame| {
                            let mut values = Values::new();
                            items.evaluate_into(&mut values, frame, false)?;
                            targets.distribute(frame, &mut values).map(|()| NIL)
                        })
                    }
                });
            }
            _ => self.value(value)?,
        };
        Ok(node(move |frame| value.eval(frame).and_then(|value| targets.assign(frame, &value).map(|()| value))))
    }

    pub fn op_assignment(
        &mut self,
        target: &Target,
        operator: AssignOp,
        value: &ast::Node,
        usage: Use,
    ) -> Result<Operand> {
        let (span, is_lenient) = (target.span.to(value.span), operator == AssignOp::Or);
        let mut steps = Vec::new();
        let (current, setter) = match &target.kind {
            TargetKind::Call(call) if matches!(operator, AssignOp::Method(_)) && has_variable_parts(call) => {
                // Nothing runs between the two evaluations of each part, so none has to be saved.
                let (receiver, args) = (self.receiver(call.receiver.as_deref())?, self.list(&call.args)?);
                let site = Site::new(call.name, span, receiver.access());
                let (current, value) = (calls::any(receiver, site, args, AnyBlock::None), self.value(value)?);
                let (receiver, args) = (self.receiver(call.receiver.as_deref())?, self.list(&call.args)?);
                let site = writer_site(call.name, span, &receiver);
                return Ok(combine(current, operator, value, span, |value| {
                    self.writer_call(receiver, site, args, value, usage)
                }));
            }
            TargetKind::Call(call) => {
                return self.on_receiver(call, target.span, |resolver, receiver| {
                    let saved = resolver.save_call(call, receiver, span, &mut steps)?;
                    let value = resolver.value(value)?;
                    steps.push(combine(saved.read(), operator, value, span, |value| {
                        saved.write(resolver, value, usage)
                    }));
                    Ok(sequence(steps))
                });
            }
            TargetKind::Variable(variable) => {
                let current = match (*variable, self.variable(*variable, span)) {
                    (Variable::Class(name), read) if is_lenient => {
                        if_defined(read, move |frame| is_class_variable_defined(frame, name))
                    }
                    (Variable::Global(name), read) if is_lenient => {
                        if_defined(read, move |_| Ok(global(name).is_defined()))
                    }
                    (_, read) => read,
                };
                (current, self.variable_setter(*variable, span))
            }
            TargetKind::Constant(constant) => {
                let (base, name) =
                    (self.constant_base(constant)?.map(|base| self.save(base, &mut steps)), constant.name);
                let base = || base.as_ref().map(Saved::read);
                let read =
                    base().map_or_else(|| lexical_constant(name, span), |base| scoped_constant(base, name, span));
                let tested = base();
                let is_defined = move |frame: &Frame| is_constant_defined(frame, tested.as_ref(), name);
                (if is_lenient { if_defined(read, is_defined) } else { read }, constant_setter(base(), name, span))
            }
            _ => return self.error(span, "this cannot be assigned to with an operator"),
        };
        let value = self.value(value)?;
        steps.push(combine(current, operator, value, span, |value| setter.assign(value, usage)));
        Ok(sequence(steps))
    }
}

/// `a, b = b, a`, with as many values as targets.
fn in_parallel<const N: usize>(targets: Destructuring, values: Vec<Operand>) -> Operand {
    let (setters, operands) = (fixed::<_, N>(targets.setters), fixed::<_, N>(values));
    node(move |frame| {
        let mut values = [const { NIL }; N];
        for (value, operand) in values.iter_mut().zip(&operands) {
            *value = operand.eval(frame)?;
        }
        for (setter, value) in setters.iter().zip(&mut values) {
            setter.set(frame, std::mem::take(value))?;
        }
        Ok(NIL)
    })
}

/// Whether the receiver and arguments of `call` are all variables or simple literals.
fn has_variable_parts(call: &Call) -> bool {
    let is_simple = |part: &ast::Node| {
        matches!(
            part.kind,
            Kind::Variable(Variable::Local(_) | Variable::Instance(_))
                | Kind::Symbol(_)
                | Kind::Number(_)
                | Kind::SelfRef
        )
    };
    !call.safe && call.receiver.iter().all(|receiver| is_simple(receiver)) && call.args.iter().all(|arg| is_simple(arg))
}

fn if_defined(read: Operand, is_defined: impl Fn(&Frame) -> Result<bool> + 'static) -> Operand {
    node(move |frame| if is_defined(frame)? { read.value(frame) } else { Ok(NIL) })
}

/// `current op= value`, given the way to write the result.
fn combine(
    current: Operand,
    operator: AssignOp,
    value: Operand,
    span: Span,
    write: impl FnOnce(Operand) -> Operand,
) -> Operand {
    match operator {
        AssignOp::And => short_circuit::<true>(current, write(value)),
        AssignOp::Or => short_circuit::<false>(current, write(value)),
        AssignOp::Method(name) => {
            write(plain(Receiver::Other(current), Site::new(name, span, Access::Public), vec![value]))
        }
    }
}
