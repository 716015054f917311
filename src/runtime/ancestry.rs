//! Ancestors: inheritance, `include` and `prepend`.

use std::ops::ControlFlow;

use super::constants::invalidate_constant;
use super::module::{ModuleData, ModuleKind};
use super::prelude::*;

impl ModuleData {
    /// This class and its superclasses, without mixins.
    fn lineage(&self) -> impl Iterator<Item = &ModuleData> {
        std::iter::successors(Some(self), |class| class.superclass.as_deref())
    }

    /// Whether `other` is this module or one of its ancestors.
    #[inline]
    pub fn descends_from(&self, other: &Module) -> bool {
        if other.kind == ModuleKind::Module {
            self.lineage().any(|class| class.mixes_in(other)) || std::ptr::eq(self, &**other)
        } else {
            self.lineage().any(|class| std::ptr::eq(class, &**other))
        }
    }

    fn mixes_in(&self, mixin: &Module) -> bool {
        self.included.borrow().contains(mixin) || self.prepended.borrow().contains(mixin)
    }
}

impl Module {
    /// Calls `visit` with each ancestor in order, and with the class that has it as a mixin or is it. `visit` must not
    /// call Ruby code.
    pub fn find_ancestor<T>(&self, mut visit: impl FnMut(&Module, &Module) -> ControlFlow<T>) -> Option<T> {
        let mut hosts = std::iter::successors(Some(self), |class| class.superclass());
        let found = hosts.try_for_each(|host| {
            let (prepended, included) = (host.prepended.borrow(), host.included.borrow());
            prepended.iter().chain([host]).chain(included.iter()).try_for_each(|ancestor| visit(ancestor, host))
        });
        found.break_value()
    }

    pub fn ancestors(&self) -> Vec<Module> {
        let mut ancestors = Vec::new();
        self.find_ancestor::<()>(|ancestor, _| {
            ancestors.push(ancestor.clone());
            ControlFlow::Continue(())
        });
        ancestors
    }

    pub(super) fn add_dependent(&self, dependent: &Module) {
        let mut dependents = self.dependents.borrow_mut();
        if dependents.len() == dependents.capacity() {
            dependents.retain(|weak| weak.is_alive());
            let survivors = dependents.len();
            dependents.reserve(survivors);
        }
        // SAFETY: it is the module's own anchor.
        dependents.push(unsafe { dependent.anchor.downgrade(dependent.as_value()) });
    }

    /// The direct subclasses, and every module that has this one as a mixin.
    pub fn dependents(&self) -> Vec<Module> {
        self.dependents.borrow().iter().filter_map(|weak| weak.upgrade()?.downcast().ok()).collect()
    }

    /// Includes a built-in module, as a class's setup does.
    pub fn include(&self, mixin: Builtin) {
        self.insert_mixin(&mixin.module(), false, None);
    }

    /// Adds `mixin` and its ancestors, before this module if `prepend` and otherwise after it. It calls no hooks.
    pub fn mix_in(&self, mixin: &Module, prepend: bool) -> Result<()> {
        self.check_modifiable()?;
        if mixin.descends_from(self) {
            raise!(ArgumentError, "cyclic {} detected", if prepend { "prepend" } else { "include" });
        }
        let known = self.ancestors();
        for ancestor in mixin.ancestors().iter().filter(|ancestor| prepend || !known.contains(ancestor)) {
            ancestor.method_names().into_iter().for_each(|name| self.note_override(name));
        }
        self.insert_mixin(mixin, prepend, None);
        if !self.is_class() {
            self.dependents().iter().for_each(|host| host.insert_mixin(mixin, prepend, Some(self)));
        }
        for ancestor in mixin.ancestors() {
            ancestor.constants.borrow().keys().copied().for_each(invalidate_constant);
        }
        Ok(())
    }

    /// Puts the ancestors of `mixin` beside this module, or beside the mixin `anchor` that has just gained them.
    fn insert_mixin(&self, mixin: &Module, prepend: bool, anchor: Option<&Module>) {
        let in_front = anchor.map_or(prepend, |anchor| self.prepended.borrow().contains(anchor));
        let list = if in_front { &self.prepended } else { &self.included };
        let position = |module: &Module| list.borrow().iter().position(|other| other == module);
        let mut next = anchor.and_then(position).map_or(0, |index| index + usize::from(!prepend));
        for ancestor in mixin.ancestors() {
            let is_inherited = self.superclass().is_some_and(|superclass| superclass.descends_from(&ancestor));
            if let Some(index) = position(&ancestor) {
                next = next.max(index + 1);
            } else if (in_front && prepend) || !(is_inherited || self.mixes_in(&ancestor)) {
                ancestor.add_dependent(self);
                list.borrow_mut().insert(next, ancestor);
                next += 1;
            }
        }
        self.invalidate_lookups();
    }

    /// Gives a new copy of `original` the same mixins.
    pub fn copy_mixins(&self, original: &Module) {
        self.prepended.replace(original.prepended.borrow().clone());
        self.included.replace(original.included.borrow().clone());
        self.prepended.borrow().iter().chain(self.included.borrow().iter()).for_each(|mixin| mixin.add_dependent(self));
        self.invalidate_lookups();
    }
}
