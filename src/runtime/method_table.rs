//! Defining methods, and looking them up.

use std::ops::ControlFlow;

use smallvec::{SmallVec, smallvec};

use super::dispatch::call_hook;
use super::error::name_error;
use super::library::{NativeMethod, native_methods};
use super::method::{Body, Method, Visibility};
use super::module::next_version;
use super::overrides::{self, VALUE_CLASSES, note_replaced};
use super::prelude::*;
use super::recent_lookups;
use super::sampling::remember;
use super::scope::LexicalScope;
use super::warning::{warn, warn_verbose};

const MAX_REMEMBERED_MISSES: usize = 4096;

impl Module {
    fn load_native_methods(&self) {
        if let (Some(builtin), false) = (self.builtin, self.has_native_methods.replace(true)) {
            self.insert_native_methods(native_methods(builtin, self.is_singleton() && builtin != Builtin::Main));
        }
    }

    fn insert_native_methods(&self, natives: impl Iterator<Item = &'static NativeMethod>) {
        self.methods.borrow_mut().extend(natives.map(|native| {
            let name = Sym::new(native.name);
            (name, Gc::internal(Method::new(self, name, Body::Native(native), native.visibility)))
        }));
    }

    pub(super) fn add_native_methods(&self, natives: &'static [NativeMethod]) {
        self.load_native_methods();
        self.insert_native_methods(natives.iter());
        self.invalidate_lookups();
    }

    /// The entry in this module's own table, which may be `Inherited` or `Undefined`.
    pub fn own_method(&self, name: Sym) -> Option<Gc<Method>> {
        self.load_native_methods();
        self.methods.borrow().get(&name).cloned()
    }

    /// The entries of this module's own table.
    pub fn own_methods(&self) -> Vec<Gc<Method>> {
        self.load_native_methods();
        self.methods.borrow().values().cloned().collect()
    }

    pub fn method_names(&self) -> Vec<Sym> {
        self.own_methods().iter().map(|method| method.name).collect()
    }

    /// The method that instances have by this name, whatever its visibility.
    #[inline]
    pub fn find_method(&self, name: Sym) -> Option<Gc<Method>> {
        recent_lookups::find(self, name).unwrap_or_else(|| self.find_and_note_method(name))
    }

    #[inline(never)]
    pub(super) fn find_and_note_method(&self, name: Sym) -> Option<Gc<Method>> {
        let found = self.look_up(name);
        // SAFETY: the method is in `lookups` at this version.
        unsafe { recent_lookups::note(self, name, found.as_ref()) };
        found
    }

    fn look_up(&self, name: Sym) -> Option<Gc<Method>> {
        if let Some(known) = self.lookups.borrow().get(&name) {
            return known.clone();
        }
        let found = self.search(name, |_, _, _| true).inspect(remember);
        // There is no end to the names that a script can ask for in vain.
        if found.is_some() || self.lookups.borrow().len() < MAX_REMEMBERED_MISSES {
            self.lookups.borrow_mut().insert(name, found.clone());
        }
        found
    }

    /// The method that `super` reaches from `method`, in an instance of this class.
    pub fn find_super_method(&self, method: &Gc<Method>) -> Option<Gc<Method>> {
        let key = method.as_value().bits() as usize;
        if let Some((_, known)) = self.super_lookups.borrow().get(&key) {
            return known.clone();
        }
        let found = self.search_after(method).inspect(remember);
        self.super_lookups.borrow_mut().insert(key, (method.clone(), found.clone()));
        found
    }

    fn search_after(&self, method: &Method) -> Option<Gc<Method>> {
        if let Some(refined) = method.defined_in.refined.get() {
            let start = if refined.is_class() { refined } else { self };
            return start.find_method(method.original_name);
        }
        let is_start = |ancestor: &Module, host: &Module, is_prepended: bool| {
            let is_place =
                |ours: &Module| (ours == host && is_prepended == method.is_prepended) || !self.descends_from(ours);
            *ancestor == method.defined_in && method.host.as_ref().is_none_or(is_place)
        };
        let mut has_passed = !self.descends_from(&method.defined_in);
        self.search(method.original_name, |ancestor, host, is_prepended| {
            let is_after = has_passed;
            has_passed |= is_start(ancestor, host, is_prepended);
            is_after
        })
    }

    /// Looks for `name` in the ancestors that are `eligible`, which is also told each one's host and whether it comes first.
    #[inline(never)]
    fn search(&self, name: Sym, mut eligible: impl FnMut(&Module, &Module, bool) -> bool) -> Option<Gc<Method>> {
        let mut restated: Option<Gc<Method>> = None;
        let mut last_host = 0;
        let (method, place) = self.find_ancestor(|ancestor, host| {
            if ancestor == host {
                last_host = host.as_value().bits();
            }
            let is_prepended = last_host != host.as_value().bits();
            match eligible(ancestor, host, is_prepended).then(|| ancestor.own_method(name)).flatten() {
                Some(entry) if matches!(entry.body, Body::Inherited) => _ = restated.get_or_insert(entry),
                Some(entry) => {
                    return ControlFlow::Break((entry, (ancestor != host).then(|| (host.clone(), is_prepended))));
                }
                None => {}
            }
            ControlFlow::Continue(())
        })?;
        if matches!(method.body, Body::Undefined) {
            return None;
        } else if restated.is_none() && place.is_none() {
            return Some(method);
        }
        let shown = restated.as_deref().unwrap_or(&method);
        let mut found = Method { visibility: shown.visibility, owner: shown.owner.clone(), ..Method::clone(&method) };
        if let Some((host, is_prepended)) = place {
            (found.host, found.is_prepended) = (Some(host), is_prepended);
        }
        Some(Gc::internal(found))
    }

    /// Forgets every lookup in this module and in all that descend from it.
    pub(super) fn invalidate_lookups(&self) {
        let mut stale: SmallVec<[Module; 4]> = smallvec![self.clone()];
        while let Some(module) = stale.pop() {
            module.version.set(next_version());
            if !module.lookups.borrow().is_empty() || !module.super_lookups.borrow().is_empty() {
                drop((module.lookups.take(), module.super_lookups.take()));
            }
            stale.extend(module.dependents.borrow().iter().filter_map(|weak| weak.upgrade()?.downcast().ok()));
        }
    }

    /// Turns off the fast paths of this class if a new definition of `name` would hide a native method.
    pub fn note_override(&self, name: Sym) {
        let hosts = if self.is_class() { Vec::new() } else { self.dependents() };
        for class in hosts.iter().chain([self]).filter(|class| !class.is_singleton()) {
            if let Some(builtin) = class.builtin
                && class.find_method(name).is_some_and(|method| method.is_native())
                && (class == self
                    || class.find_method(name).is_some_and(|method| !method.owner.is_class())
                    || class.prepended.borrow().contains(self))
            {
                note_replaced(builtin, name);
                // Fast paths also stand for these two, which the classes of values inherit.
                if matches!(name.bytes(), b"!=" | b"===") {
                    let heirs = VALUE_CLASSES.into_iter().filter(|heir| heir.module().descends_from(class));
                    heirs
                        .filter(|heir| heir.module().own_method(name).is_none())
                        .for_each(|heir| note_replaced(heir, name));
                }
            }
        }
    }

    /// Puts an entry in the table, with no checks and no hooks.
    pub fn store_method(&self, method: Method) {
        self.load_native_methods();
        self.note_override(method.name);
        overrides::note_definition(self, method.name);
        drop(self.methods.borrow_mut().insert(method.name, Gc::internal(method)));
        self.invalidate_lookups();
    }

    /// Undefines an inherited method in a built-in class's setup.
    pub fn hide_method(&self, name: Sym) {
        self.load_native_methods();
        self.methods
            .borrow_mut()
            .insert(name, Gc::internal(Method::new(self, name, Body::Undefined, Visibility::Public)));
        self.invalidate_lookups();
    }

    /// Defines a method as Ruby code does, and announces it to `method_added`.
    pub fn define_method(&self, name: Sym, body: Body, visibility: Visibility) -> Result<()> {
        if let Some(old) = self.own_method(name).filter(|old| !old.is_aliased && !old.is_native())
            && let Some(position) = old.position()
        {
            warn_verbose(format_args!(
                "method redefined; discarding old {name}\n{position}: warning: previous definition of {name} was here"
            ))?;
        }
        if matches!(name.bytes(), b"object_id" | b"__id__" | b"__send__")
            && matches!(body, Body::Ruby(..))
            && self.is_class()
            && self.find_method(name).is_some_and(|method| method.is_native())
        {
            warn(format_args!("redefining '{name}' may cause serious problems"))?;
        }
        self.add_method(Method::new(self, name, body, visibility))
    }

    /// Defines a method with the visibility that is in force in `scope`.
    pub fn define_in_scope(&self, name: Sym, body: Body, scope: Option<&LexicalScope>) -> Result<()> {
        self.define_method(name, body.clone(), scope.map_or(Visibility::Public, |scope| scope.visibility.get()))?;
        if scope.is_some_and(|scope| scope.module_function.get()) {
            self.as_value().singleton_class()?.define_method(name, body, Visibility::Public)?;
        }
        Ok(())
    }

    fn add_method(&self, mut method: Method) -> Result<()> {
        self.check_modifiable()?;
        let name = method.name;
        let is_always_private = matches!(
            name.bytes(),
            b"initialize" | b"initialize_copy" | b"initialize_clone" | b"initialize_dup" | b"respond_to_missing?"
        );
        if is_always_private && !self.is_singleton() {
            method.visibility = Visibility::Private;
        }
        super::dispatch::note_refinement(self, name);
        // A `def` inside a method defines the same thing each time, which need not empty any cache.
        if !self.own_method(name).is_some_and(|old| old.is_same_definition(&method)) {
            self.store_method(method);
        }
        self.announce(name, sym!("method_added"), sym!("singleton_method_added"))
    }

    fn announce(&self, name: Sym, hook: Sym, singleton_hook: Sym) -> Result<()> {
        let (listener, hook) = self.attached().map_or((self.into(), hook), |object| (object, singleton_hook));
        call_hook(&listener, hook, name.into())
    }

    /// The method that `alias`, `private` and `instance_method` act on. In a module it may be one of Object's.
    pub fn method_to_restate(&self, name: Sym) -> Result<Gc<Method>> {
        let fallback = self.refined.get().cloned().or_else(|| (!self.is_class()).then(|| Builtin::Object.module()));
        self.find_method(name).or_else(|| fallback?.find_method(name)).ok_or_else(|| self.undefined_method_error(name))
    }

    pub fn undefined_method_error(&self, name: Sym) -> Unwind {
        let shown = self.attached().and_then(|object| object.downcast::<Module>().ok()).unwrap_or_else(|| self.clone());
        name_error(format!("undefined method '{name}' for {} '{shown}'", self.noun()), name, self.as_value())
    }

    pub fn alias_method(&self, new: Sym, old: Sym) -> Result<()> {
        self.check_modifiable()?;
        let method = Method { is_aliased: true, ..Method::clone(&*self.method_to_restate(old)?) };
        if let Some(own) = self.own_method(old).filter(|own| !own.is_aliased && own.position().is_some()) {
            self.store_method(Method { is_aliased: true, ..Method::clone(&own) });
        }
        self.add_method(Method { name: new, owner: self.clone(), ..method })
    }

    pub fn set_visibility(&self, name: Sym, visibility: Visibility) -> Result<()> {
        self.check_modifiable()?;
        match self.own_method(name).filter(|own| !matches!(own.body, Body::Undefined)) {
            Some(own) if own.visibility == visibility => {}
            Some(own) => self.store_method(Method { visibility, ..Method::clone(&own) }),
            None if self.method_to_restate(name)?.visibility == visibility => {}
            None => return self.add_method(Method::new(self, name, Body::Inherited, visibility)),
        }
        Ok(())
    }

    pub fn undef_method(&self, name: Sym) -> Result<()> {
        self.check_removable(name, "undefining")?;
        if self.find_method(name).or_else(|| self.refined.get()?.find_method(name)).is_none() {
            return Err(self.undefined_method_error(name));
        }
        self.store_method(Method::new(self, name, Body::Undefined, Visibility::Public));
        self.announce(name, sym!("method_undefined"), sym!("singleton_method_undefined"))
    }

    pub fn remove_method(&self, name: Sym) -> Result<()> {
        self.check_removable(name, "removing")?;
        if self.own_method(name).is_none_or(|own| matches!(own.body, Body::Undefined)) {
            return Err(name_error(format!("method '{name}' not defined in {self}"), name, self.as_value()));
        }
        self.note_override(name);
        drop(super::module::remove_entry(&mut self.methods.borrow_mut(), name));
        self.invalidate_lookups();
        self.announce(name, sym!("method_removed"), sym!("singleton_method_removed"))
    }

    fn check_removable(&self, name: Sym, action: &str) -> Result<()> {
        self.check_modifiable()?;
        if matches!(name.bytes(), b"object_id" | b"__id__" | b"__send__" | b"initialize") {
            warn(format_args!("{action} '{name}' may cause serious problems"))?;
        }
        Ok(())
    }
}
