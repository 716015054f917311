//! Lexical scopes: the classes and modules that code is written inside.

use std::cell::{Cell, RefCell};

use super::method::Visibility;
use super::module::next_version;
use super::prelude::*;

/// It decides where constants are looked up and where `def` defines.
/// It is always inside a `Gc`.
pub struct LexicalScope {
    /// Equal numbers mean that constants are looked up in the same way.
    pub serial: u64,
    /// The class or module, or for `instance_eval` the object whose singleton class is meant.
    target: Value,
    is_singleton: bool,
    /// The scope of a block given to `class_eval` or `instance_eval` moves `def`, but not constants.
    pub holds_constants: bool,
    pub parent: Option<Gc<LexicalScope>>,
    /// What `private` and its kin, without arguments, chose for the methods defined next.
    pub visibility: Cell<Visibility>,
    pub module_function: Cell<bool>,
    /// The refinements that `using` has activated here, oldest first.
    pub refinements: RefCell<Vec<Module>>,
}

payload!(LexicalScope as "scope" { target, parent, refinements });

impl LexicalScope {
    fn new(
        target: Value,
        is_singleton: bool,
        holds_constants: bool,
        parent: Option<Gc<LexicalScope>>,
    ) -> Gc<LexicalScope> {
        Gc::internal(LexicalScope {
            serial: parent.as_ref().filter(|_| !holds_constants).map_or_else(next_version, |parent| parent.serial),
            target,
            is_singleton,
            holds_constants,
            visibility: Cell::new(if parent.is_some() { Visibility::Public } else { Visibility::Private }),
            module_function: Cell::new(false),
            refinements: parent.as_ref().map(|parent| parent.refinements.clone()).unwrap_or_default(),
            parent,
        })
    }

    pub fn duplicate(&self) -> Gc<LexicalScope> {
        Gc::internal(LexicalScope {
            target: self.target.clone(),
            parent: self.parent.clone(),
            visibility: self.visibility.clone(),
            module_function: self.module_function.clone(),
            refinements: self.refinements.clone(),
            ..*self
        })
    }

    /// The scope of a file.
    pub fn top() -> Gc<LexicalScope> {
        LexicalScope::new(Builtin::Object.value().clone(), false, true, None)
    }

    pub fn of_module(module: &Module, holds_constants: bool, parent: Gc<LexicalScope>) -> Gc<LexicalScope> {
        LexicalScope::new(module.into(), false, holds_constants, Some(parent))
    }

    /// A scope for the singleton class of `object`, which is not created until a method is defined in it.
    pub fn of_singleton(object: &Value, parent: Gc<LexicalScope>) -> Gc<LexicalScope> {
        LexicalScope::new(object.clone(), true, false, Some(parent))
    }

    /// Where `def`, `alias` and `undef` act.
    pub fn definee(&self) -> Result<Module> {
        match self.target.cast::<Module>() {
            Some(module) if !self.is_singleton => Ok(module.clone()),
            _ => self.target.singleton_class(),
        }
    }

    /// The modules whose constants are visible, innermost first and without the top level.
    pub fn nesting(&self) -> impl Iterator<Item = &Module> {
        let scopes = std::iter::successors(Some(self), |scope| scope.parent.as_deref());
        scopes.filter(|scope| scope.holds_constants && scope.parent.is_some()).filter_map(|scope| scope.target.cast())
    }

    /// Where a constant is defined.
    pub fn module(&self) -> Module {
        self.nesting().next().cloned().unwrap_or_else(|| Builtin::Object.module())
    }
}
