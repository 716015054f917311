//! Constants: defining them, looking them up, and loading the lazy ones.

use std::cell::{Cell, RefCell};
use std::hash::BuildHasher;
use std::ops::ControlFlow;

use foldhash::fast::FixedState;

use super::callers::caller_position;
use super::dispatch::call_hook;
use super::error::name_error;
use super::library::{library, main_object};
use super::prelude::*;
use super::recursion;
use super::scope::LexicalScope;
use super::source::Position;
use super::warning::{warn, warn_at, warn_deprecated};
use crate::object::{trace_fields, trace_variants};

#[derive(Clone)]
pub struct Constant {
    pub definition: Definition,
    pub is_private: bool,
    pub is_deprecated: bool,
    pub position: Option<Position>,
}

#[derive(Clone)]
pub enum Definition {
    Value(Value),
    Builtin(Builtin),
    Native(fn() -> Result),
    /// The feature to require, which should define the constant.
    Autoload(Str),
}

trace_variants!(Definition { Value(value) });

trace_fields!(Constant { definition });

/// A constant that a lookup found.
pub struct Found {
    pub value: Value,
    pub owner: Module,
    pub is_private: bool,
    pub is_deprecated: bool,
    /// Whether the file that defines it is still being autoloaded, so that other threads must not see it yet.
    pub is_provisional: bool,
}

/// Which ancestors a lookup searches.
#[derive(Clone, Copy, PartialEq)]
pub enum Search {
    /// The module alone.
    Own,
    /// As `Module::Name` does: the ancestors, but not the top level.
    Scoped,
    /// As `const_get` does: the ancestors and the top level.
    Everywhere,
}

thread_local! {
    /// Changes whenever any lookup of a constant could give a new answer.
    static EPOCH: Cell<u64> = const { Cell::new(1) };
    /// The epoch of the last change to a constant, by its name. Names share entries.
    static CHANGES: [Cell<u64>; 256] = const { [const { Cell::new(0) }; _] };
    /// The autoloads that are under way: each constant, and the feature that defines it.
    static AUTOLOADS: RefCell<Vec<(Module, Sym, Str)>> = const { RefCell::new(Vec::new()) };
}

#[inline(always)]
pub fn constant_epoch() -> u64 {
    EPOCH.get()
}

fn with_last_change<T>(name: Sym, access: impl FnOnce(&Cell<u64>) -> T) -> T {
    CHANGES.with(|changes| access(&changes[FixedState::default().hash_one(name) as usize % changes.len()]))
}

/// Records that a lookup of `name`, which may also be a class variable's, could now give a new answer.
pub(super) fn invalidate_constant(name: Sym) {
    EPOCH.set(EPOCH.get() + 1);
    with_last_change(name, |change| change.set(EPOCH.get()));
}

/// Whether every lookup of `name` gives what it did at `epoch`.
pub fn is_unchanged_since(name: Sym, epoch: u64) -> bool {
    with_last_change(name, Cell::get) <= epoch
}

impl Module {
    pub fn own_constant(&self, name: Sym) -> Option<Constant> {
        self.constants.borrow().get(&name).cloned()
    }

    pub fn own_constants(&self) -> Vec<(Sym, Constant)> {
        self.constants.borrow().iter().map(|(&name, constant)| (name, constant.clone())).collect()
    }

    pub fn store_constant(&self, name: Sym, constant: Constant) {
        invalidate_constant(name);
        let old = self.constants.borrow_mut().insert(name, constant);
        drop(old);
    }

    /// Adds a constant that has no place in any source, with no checks and no hooks.
    pub fn declare_constant(&self, name: Sym, definition: Definition) {
        self.store_constant(name, Constant { definition, is_private: false, is_deprecated: false, position: None });
    }

    /// Adds a constant in a built-in class's setup. An anonymous class takes its name from it.
    pub fn add_constant(&self, name: &str, value: impl Into<Value>) {
        let (name, value) = (Sym::new(name), value.into());
        self.christen(name, &value);
        self.declare_constant(name, Definition::Value(value));
    }

    /// Assigns a constant as Ruby code does, and announces it to `const_added`.
    pub fn set_constant(&self, name: Sym, value: Value) -> Result<()> {
        if self.as_value().is_frozen() {
            return Err(self.as_value().frozen_error());
        }
        let old = self.own_constant(name);
        if let Some(old) = old.as_ref().filter(|old| !matches!(old.definition, Definition::Autoload(_))) {
            warn(format_args!("already initialized constant {}", self.constant_path(name)))?;
            if let Some(position) = &old.position {
                warn_at(position, format_args!("previous definition of {name} was here"))?;
            }
        }
        self.christen(name, &value);
        let (is_private, is_deprecated) = old.map_or((false, false), |old| (old.is_private, old.is_deprecated));
        let definition = Definition::Value(value);
        self.store_constant(name, Constant { definition, is_private, is_deprecated, position: caller_position() });
        call_hook(self.as_value(), sym!("const_added"), name.into())
    }

    pub fn remove_constant(&self, name: Sym) -> Option<Constant> {
        invalidate_constant(name);
        super::module::remove_entry(&mut self.constants.borrow_mut(), name)
    }

    /// `Outer::NAME`, or just the name at the top level.
    pub fn constant_path(&self, name: Sym) -> String {
        if self.is(Builtin::Object) { name.to_string() } else { format!("{self}::{name}") }
    }

    /// Names a module after the constant that holds it, and once that name is permanent, the modules inside it too.
    fn christen(&self, name: Sym, value: &Value) {
        let Some(module) = value.cast::<Module>().filter(|module| !module.has_permanent_name()) else { return };
        if self.has_permanent_name() || module.name().is_none() {
            module.set_name(Some(Str::ascii(&self.constant_path(name))), self.has_permanent_name());
        }
        if self.has_permanent_name() {
            for (name, constant) in module.own_constants() {
                if let Definition::Value(inner) = constant.definition {
                    module.christen(name, &inner);
                }
            }
        }
    }

    /// This module's own constant, loaded if it is lazy. One whose autoload is under way or fails to define it is absent.
    fn load_constant(&self, name: Sym) -> Result<Option<Found>> {
        // This waits for any other thread that is loading the feature.
        if let Some(feature) = self.autoload_under_way(name).filter(|feature| !(library().is_required)(feature))
            && matches!(self.own_constant(name), Some(Constant { definition: Definition::Value(_), .. }))
        {
            recursion::guard(name, self.as_value(), None, || main_object().send(sym!("require"), &[feature.into()]))?;
        }
        let Some(constant) = self.own_constant(name) else { return Ok(None) };
        let value = match &constant.definition {
            Definition::Value(value) => value.clone(),
            Definition::Builtin(builtin) => builtin.value().clone(),
            Definition::Native(make) => {
                let value = make()?;
                self.store_constant(
                    name,
                    Constant { definition: Definition::Value(value.clone()), ..constant.clone() },
                );
                value
            }
            Definition::Autoload(feature) => return self.autoload_constant(name, feature),
        };
        Ok(Some(Found {
            value,
            owner: self.clone(),
            is_private: constant.is_private,
            is_deprecated: constant.is_deprecated,
            is_provisional: self.autoload_under_way(name).is_some(),
        }))
    }

    fn autoload_under_way(&self, name: Sym) -> Option<Str> {
        AUTOLOADS.with_borrow(|all| {
            all.iter().find(|entry| entry.0 == *self && entry.1 == name).map(|entry| entry.2.clone())
        })
    }

    fn autoload_constant(&self, name: Sym, feature: &Str) -> Result<Option<Found>> {
        if self.is_autoloading(name) {
            return Ok(None);
        }
        let require = || {
            AUTOLOADS.with_borrow_mut(|all| all.push((self.clone(), name, feature.clone())));
            let result = main_object().send(sym!("require"), &[feature.into()]);
            AUTOLOADS.with_borrow_mut(|all| {
                all.iter().rposition(|entry| entry.0 == *self && entry.1 == name).map(|place| all.remove(place))
            });
            result
        };
        let Some(loaded) = recursion::guard(name, self.as_value(), None, require)? else { return Ok(None) };
        if !matches!(self.own_constant(name), Some(Constant { definition: Definition::Autoload(_), .. })) {
            return self.load_constant(name);
        } else if loaded.is_truthy() {
            self.remove_constant(name);
        }
        Ok(None)
    }

    /// The modules that a lookup searches and that have an entry for `name`.
    pub fn constant_owners(&self, name: Sym, search: Search) -> Vec<Module> {
        let has_entry = |module: &Module| module.constants.borrow().contains_key(&name);
        let mut owners = Vec::from_iter(has_entry(self).then(|| self.clone()));
        let mut collect = |ancestor: &Module, _: &Module| {
            if ancestor != self && has_entry(ancestor) && !(search == Search::Scoped && ancestor.is(Builtin::Object)) {
                owners.push(ancestor.clone());
            }
            ControlFlow::<()>::Continue(())
        };
        if search != Search::Own {
            self.find_ancestor(&mut collect);
        }
        if search == Search::Everywhere && !self.is_class() {
            Builtin::Object.module().find_ancestor(&mut collect);
        }
        owners
    }

    /// Whether a lookup would find the constant, or an autoload that promises it. It loads nothing.
    pub fn has_constant(&self, name: Sym, search: Search) -> bool {
        let is_loaded = |constant: &Constant| !matches!(constant.definition, Definition::Autoload(_));
        let has_own = self.constants.borrow().get(&name).is_some_and(is_loaded);
        has_own || self.constant_owners(name, search).iter().any(|owner| !owner.is_autoloading(name))
    }

    /// Whether the file that should define the constant is being loaded, or has been, and has not defined it.
    pub fn is_autoloading(&self, name: Sym) -> bool {
        let feature = self.own_constant(name).map(|constant| constant.definition);
        matches!(feature, Some(Definition::Autoload(feature)) if (library().is_required)(&feature))
    }

    pub fn find_constant(&self, name: Sym, search: Search) -> Result<Option<Found>> {
        self.constant_owners(name, search).iter().find_map(|owner| owner.load_constant(name).transpose()).transpose()
    }

    /// The value of a public constant, or else whatever `const_missing` gives.
    pub fn get_constant(&self, name: Sym, search: Search) -> Result {
        self.use_constant(name, self.find_constant(name, search)?, false)
    }

    /// Finishes a lookup that started at this module.
    pub fn use_constant(&self, name: Sym, found: Option<Found>, may_be_private: bool) -> Result {
        match found {
            Some(found) if found.is_private && !may_be_private => {
                if self.as_value().overridden_method(sym!("const_missing")).is_some() {
                    return self.as_value().send(sym!("const_missing"), &[name.into()]);
                }
                Err(name_error(
                    format!("private constant {}::{name} referenced", found.owner),
                    name,
                    found.owner.as_value(),
                ))
            }
            Some(found) => {
                if found.is_deprecated {
                    warn_deprecated(format_args!("constant {}::{name} is deprecated", found.owner))?;
                }
                Ok(found.value)
            }
            None if self.as_value().overridden_method(sym!("const_missing")).is_none() => {
                Err(self.missing_constant_error(name))
            }
            None => self.as_value().send(sym!("const_missing"), &[name.into()]),
        }
    }

    /// What an `inspect` of the module's own gives.
    fn own_description(&self) -> Option<Str> {
        self.as_value().overridden_method(sym!("inspect"))?;
        self.as_value().inspect().map(Some).or_else(|unwind| unwind.rescue(Builtin::Exception).map(|_| None)).ok()?
    }

    pub fn missing_constant_error(&self, name: Sym) -> Unwind {
        let path = match self.as_value().describe().split_once(' ') {
            Some((_, shown))
                if shown.starts_with("#<")
                    && let Some(own) = self.own_description() =>
            {
                format!("{own}::{name}")
            }
            Some((_, shown)) if !self.is(Builtin::Object) => format!("{shown}::{name}"),
            _ => name.to_string(),
        };
        let is_unsupported = matches!(path.as_str(), "Ractor" | "RubyVM" | "Continuation" | "Ruby::Box")
            || matches!(name.bytes(), b"Ractor" | b"RubyVM");
        let feature = if name == "Box" { path.clone() } else { name.to_string() };
        let note = if is_unsupported { format!(" (rbsub does not support {feature})") } else { String::new() };
        name_error(format!("uninitialized constant {path}{note}"), name, self.as_value())
    }
}

impl LexicalScope {
    /// Looks up a bare constant: in the enclosing modules, then in the ancestors of the innermost.
    pub fn find_constant(&self, name: Sym) -> Result<Option<Found>> {
        if let Some(found) = self.nesting().find_map(|module| module.load_constant(name).transpose()) {
            return found.map(Some);
        }
        let innermost = self.module();
        match (innermost.find_constant(name, Search::Everywhere)?, innermost.attached().map(Value::downcast::<Module>))
        {
            (None, Some(Ok(attached))) => attached.find_constant(name, Search::Everywhere),
            (found, _) => Ok(found),
        }
    }
}
