//! Reading and writing variables of each kind, and the groups of the last match.

use super::block_parameter::BlockParameter;
use super::class_variables::ClassVariable;
use super::operand::{Ivar, Local, Operand, Outer, literal, node, tree};
use super::resolver::{Place, Resolver, Use};
use super::sequence::Rest;
use super::slots::Slots;
use super::speculation::parent;
use super::stores::{Assignable, Assignment, IvarTarget};
use crate::object::SlotCache;
use crate::runtime::frame::Frame;
use crate::runtime::globals::global;
use crate::runtime::prelude::*;
use crate::runtime::variables::last_match;
use crate::runtime::warning::warn_verbose;
use crate::syntax::ast::{self, Span, Variable};

type Write = dyn Fn(&Frame, Value) -> Result<()>;

/// Somewhere that a value can be put.
pub enum Setter {
    Local(u32),
    Outer(Outer),
    Ivar(Box<IvarTarget>),
    /// A bare `*`.
    Nothing,
    Other(Box<Write>),
}

impl Setter {
    pub fn other(write: impl Fn(&Frame, Value) -> Result<()> + 'static) -> Setter {
        Setter::Other(Box::new(write))
    }

    #[inline(always)]
    pub fn set(&self, frame: &Frame, value: Value) -> Result<()> {
        match self {
            Setter::Local(slot) => frame.set_local(*slot, value),
            Setter::Outer(place) => frame.outer(place.depth).set_local(place.slot, value),
            Setter::Ivar(variable) => return variable.set(frame, value),
            Setter::Nothing => {}
            Setter::Other(write) => return write(frame, value),
        }
        Ok(())
    }

    /// The node that assigns `value`, and gives it if that is wanted.
    pub fn assign(self, value: Operand, usage: Use) -> Operand {
        fn assignment(variable: impl Assignable, value: Operand, rest: Rest) -> Operand {
            Operand::Tree(parent(Assignment { value: value.into_tree(), variable, rest }))
        }
        let rest = Rest::for_use(usage);
        match self {
            Setter::Local(slot) => assignment(Local(slot), value, rest),
            Setter::Outer(variable) => assignment(variable, value, rest),
            Setter::Ivar(variable) => assignment(*variable, value, rest),
            Setter::Nothing => value,
            Setter::Other(write) => {
                node(move |frame| value.eval(frame).and_then(|value| write(frame, value.clone()).map(|()| value)))
            }
        }
    }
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
            Variable::Local(name) if let Some(slot) = self.block_parameter(name) => tree(BlockParameter(slot)),
            Variable::Local(name) => read_local(self.place(name)),
            Variable::Instance(name) => tree(Ivar { name, cache: SlotCache::default() }),
            Variable::Class(name) => tree(ClassVariable::new(name, span)),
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
            Variable::Instance(name) => Setter::Ivar(Box::new(IvarTarget { name, cache: SlotCache::default(), span })),
            Variable::Class(name) => {
                let variable = ClassVariable::new(name, span);
                Setter::other(move |frame, value| variable.set(frame, value))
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
