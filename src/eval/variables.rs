//! Reading and writing variables of each kind, and the groups of the last match.

use super::operand::{Ivar, Local, Operand, Outer, literal, node, tree};
use super::resolver::{Place, Resolver};
use super::sequence::Step;
use super::slots::Slots;
use super::speculation::{Parent, parent};
use crate::object::{Lent, SlotCache};
use crate::runtime::code::{Node, Tree};
use crate::runtime::frame::Frame;
use crate::runtime::globals::global;
use crate::runtime::method::write_ivar_uncached;
use crate::runtime::prelude::*;
use crate::runtime::variables::last_match;
use crate::runtime::warning::warn_verbose;
use crate::syntax::ast::{self, Span, Variable};

type Write = dyn Fn(&Frame, Value) -> Result<()>;

/// Somewhere that a value can be put.
pub enum Setter {
    Local(u32),
    Outer(Outer),
    Ivar(Box<Ivar>, Span),
    Other(Box<Write>),
}

impl Setter {
    pub fn other(write: impl Fn(&Frame, Value) -> Result<()> + 'static) -> Setter {
        Setter::Other(Box::new(write))
    }

    #[inline]
    pub fn set(&self, frame: &Frame, value: Value) -> Result<()> {
        match self {
            Setter::Local(slot) => frame.set_local(*slot, value),
            Setter::Outer(place) => frame.outer(place.depth).set_local(place.slot, value),
            Setter::Ivar(ivar, span) => return set_ivar(frame, ivar, *span, value),
            Setter::Other(write) => return write(frame, value),
        }
        Ok(())
    }

    /// The node that assigns `value`, and gives it too if that is wanted.
    pub fn assign(self, value: Operand, wants_value: bool) -> Operand {
        match self {
            Setter::Local(slot) if !wants_value => tree(Step { value: value.into_tree(), slot: Some(slot) }),
            Setter::Local(slot) => assigning(value, wants_value, move |frame, value| {
                frame.set_local(slot, value);
                Ok(())
            }),
            Setter::Outer(variable) => {
                Operand::Tree(parent(OuterAssignment { value: value.into_tree(), variable, wants_value }))
            }
            Setter::Ivar(ivar, span) => {
                Operand::Tree(parent(IvarAssignment { value: value.into_tree(), ivar: *ivar, span, wants_value }))
            }
            setter => assigning(value, wants_value, move |frame, value| setter.set(frame, value)),
        }
    }
}

fn assigning(value: Operand, wants_value: bool, set: impl Fn(&Frame, Value) -> Result<()> + 'static) -> Operand {
    if wants_value {
        node(move |frame| value.eval(frame).and_then(|value| set(frame, value.clone()).map(|()| value)))
    } else {
        node(move |frame| set(frame, value.eval(frame)?).map(|()| NIL))
    }
}

/// What an assignment gives.
#[inline(always)]
pub fn assigned(value: &Value, wants_value: bool) -> Value {
    if wants_value { value.clone() } else { NIL }
}

pub struct OuterAssignment {
    value: Tree,
    variable: Outer,
    wants_value: bool,
}

impl Node for OuterAssignment {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        let value = self.value.eval(frame)?;
        let result = assigned(&value, self.wants_value);
        frame.outer(self.variable.depth).replace_local(self.variable.slot, value).drop_before(result)
    }
}

impl Parent for OuterAssignment {
    #[inline(always)]
    fn child(&self) -> &Tree {
        &self.value
    }

    #[inline(always)]
    fn attempt(&self, frame: &Frame, glance: impl Fn() -> Option<Lent>) -> Option<Result> {
        let value = glance()?;
        let former = frame.outer(self.variable.depth).replace_local(self.variable.slot, value.keep());
        Some(former.drop_before(assigned(&value, self.wants_value)))
    }
}

pub struct IvarAssignment {
    value: Tree,
    ivar: Ivar,
    span: Span,
    wants_value: bool,
}

impl Node for IvarAssignment {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        let value = self.value.eval(frame)?;
        let result = assigned(&value, self.wants_value);
        set_ivar(frame, &self.ivar, self.span, value).map(|()| result)
    }
}

impl Parent for IvarAssignment {
    #[inline(always)]
    fn child(&self) -> &Tree {
        &self.value
    }

    #[inline(always)]
    fn attempt(&self, frame: &Frame, glance: impl Fn() -> Option<Lent>) -> Option<Result> {
        let value = glance()?;
        let former = self.ivar.cache.try_replace(frame.this(), value)?;
        Some(former.drop_before(assigned(&value, self.wants_value)))
    }
}

#[inline(always)]
fn set_ivar(frame: &Frame, ivar: &Ivar, span: Span, value: Value) -> Result<()> {
    ivar.cache.try_write(frame.this(), value).or_else(|value| {
        frame.site.set(span);
        write_ivar_uncached(&ivar.cache, frame.this(), ivar.name, value)
    })
}

/// The class whose class variables the code in `frame` sees.
pub fn class_variable_base(frame: &Frame, span: Span) -> Result<Module> {
    frame.site.set(span);
    let base = frame.scope().class_variable_base();
    base.cloned().ok_or_else(|| error!(RuntimeError, "class variable access from toplevel"))
}

pub fn alias_global(new: Sym, old: Sym) -> Operand {
    node(move |_| {
        global(new).alias_to(&global(old));
        Ok(NIL)
    })
}

impl Resolver {
    /// The slot of the method's `&block`, if that is what `name` is.
    pub fn block_parameter(&mut self, name: Sym) -> Option<u32> {
        let place = self.place(name);
        self.visible().nth(place.depth as usize)?.block_slot.filter(|&slot| slot == place.slot)
    }

    /// Gives the method slots for `$~` and `$_`.
    pub fn reserve_last_match(&mut self) {
        if self.visible().all(|code| code.match_slot.is_none()) {
            let (home, _) = self.extensible_home();
            home.match_slot = Some(home.add_hidden_slot());
            home.add_hidden_slot();
        }
    }

    /// Reserves `$~` and `$_` if the global `name` reads one of them, or could later be made an alias that does.
    fn note_global(&mut self, name: Sym) {
        if matches!(global(name).native_name(), None | Some("$~" | "$&" | "$`" | "$'" | "$+" | "$_")) {
            self.reserve_last_match();
        }
    }

    pub fn variable(&mut self, variable: Variable, span: Span) -> Operand {
        match variable {
            Variable::Local(name) if let Some(slot) = self.block_parameter(name) => node(move |frame| {
                let home = frame.home();
                Ok(if home.is_captured() { home.local(slot) } else { home.block().map(Block::to_proc).into() })
            }),
            Variable::Local(name) => read_local(self.place(name)),
            Variable::Instance(name) => tree(Ivar { name, cache: SlotCache::default() }),
            Variable::Class(name) => node(move |frame| class_variable_base(frame, span)?.class_variable(name)),
            Variable::Global(name) => {
                self.note_global(name);
                let variable = global(name);
                node(move |frame| {
                    frame.site.set(span);
                    if !variable.is_defined() {
                        warn_verbose(format_args!("global variable '{name}' not initialized"))?;
                    }
                    variable.get()
                })
            }
        }
    }

    pub fn variable_setter(&mut self, variable: Variable, span: Span) -> Setter {
        match variable {
            Variable::Local(name) if let Some(slot) = self.block_parameter(name) => {
                Setter::other(move |frame, value| {
                    frame.home().capture().frame().set_local(slot, value);
                    Ok(())
                })
            }
            Variable::Local(name) => match self.place(name) {
                Place { depth: 0, slot } => Setter::Local(slot),
                Place { depth, slot } => Setter::Outer(Outer { depth, slot }),
            },
            Variable::Instance(name) => Setter::Ivar(Box::new(Ivar { name, cache: SlotCache::default() }), span),
            Variable::Class(name) => {
                Setter::other(move |frame, value| class_variable_base(frame, span)?.set_class_variable(name, value))
            }
            Variable::Global(name) => {
                self.note_global(name);
                let variable = global(name);
                Setter::other(move |frame, value| {
                    frame.site.set(span);
                    variable.set(value)
                })
            }
        }
    }

    pub fn match_group(&mut self, group: u32) -> Operand {
        self.reserve_last_match();
        if group > i32::MAX as u32 { literal(NIL) } else { node(move |_| group_of_last_match(group.into())) }
    }

    pub fn named_captures(&mut self, matching: &ast::Node, names: &[Sym]) -> Result<Operand> {
        self.reserve_last_match();
        let setter = |&name: &Sym| (name, self.variable_setter(Variable::Local(name), matching.span));
        let setters: Vec<(Sym, Setter)> = names.iter().map(setter).collect();
        let matching = self.value(matching)?;
        Ok(node(move |frame| {
            let position = matching.value(frame)?;
            setters.iter().try_for_each(|(name, setter)| setter.set(frame, group_of_last_match((*name).into())?))?;
            Ok(position)
        }))
    }
}

fn group_of_last_match(group: Value) -> Result {
    last_match().non_nil().map_or(Ok(NIL), |found| found.send(sym!("[]"), &[group]))
}

fn read_local(place: Place) -> Operand {
    match place.depth {
        0 => Operand::Local(Local(place.slot)),
        depth => tree(Outer { depth, slot: place.slot }),
    }
}
