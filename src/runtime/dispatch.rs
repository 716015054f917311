//! Sending messages: visibility, `method_missing`, `super`, refinements and inline caches.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashSet;
use std::ptr::{NonNull, null};

use smallvec::SmallVec;

use super::callers::with_caller;
use super::frame::Frame;
use super::library::main_object;
use super::method::{Method, Visibility};
use super::prelude::*;

/// Why a call found no method to run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Missing {
    Undefined,
    /// The same, for a call with no receiver.
    Function,
    /// A bare name, which could have been a variable.
    Name,
    Private,
    Protected,
    Super,
}

thread_local! {
    /// Why `method_missing` was last called, which the default one needs for its message.
    static LAST_MISSING: Cell<Missing> = const { Cell::new(Missing::Undefined) };
    static HAS_REFINEMENTS: Cell<bool> = const { Cell::new(false) };
    /// The names that any refinement defines.
    static REFINED_NAMES: RefCell<HashSet<Sym, foldhash::fast::FixedState>> = RefCell::default();
}

impl Value {
    /// Calls a method, whatever its visibility.
    #[inline]
    pub fn send(&self, name: Sym, values: &[Value]) -> Result {
        self.send_with(name, &Args::new(values))
    }

    pub fn send_with(&self, name: Sym, args: &Args) -> Result {
        match self.find_method(name) {
            Some(method) => method.call(self, args),
            None => self.method_missing(name, args, Missing::Undefined),
        }
    }

    /// Calls a method as code outside the object would.
    pub fn public_send(&self, name: Sym, args: &Args) -> Result {
        match self.find_method(name).ok_or(Missing::Undefined).and_then(|method| accessible(method, &NIL)) {
            Ok(method) => method.call(self, args),
            Err(missing) => self.method_missing(name, args, missing),
        }
    }

    #[inline]
    pub fn find_method(&self, name: Sym) -> Option<Gc<Method>> {
        super::recent_lookups::find(self.class_data(), name)
            .unwrap_or_else(|| self.dispatch_class().find_and_note_method(name))
    }

    /// The method by this name, if Ruby code defined it.
    pub fn overridden_method(&self, name: Sym) -> Option<Gc<Method>> {
        self.find_method(name).filter(|method| !method.is_native())
    }

    /// Calls a method if the object has it or claims to, which is how Ruby tries a conversion.
    pub fn try_send(&self, name: Sym, values: &[Value]) -> Result<Option<Value>> {
        if self.ask_respond_to(name, true)? == Some(false) {
            return Ok(None);
        } else if let Some(method) = self.find_method(name) {
            return method.call(self, &Args::new(values)).map(Some);
        }
        let claim = self.ask_respond_to_missing(name, true)?;
        if claim == Some(false) || self.overridden_method(sym!("method_missing")).is_none() {
            return Ok(None);
        }
        self.method_missing(name, &Args::new(values), Missing::Undefined).map(Some).or_else(|unwind| {
            let error = unwind.rescue(Builtin::NoMethodError)?;
            let is_ours = error.ivar(sym!("name")).is_none_or(|missing| missing.as_symbol() == Some(name));
            if is_ours && claim.is_none() { Ok(None) } else { Err(super::error::raise_exception(error)) }
        })
    }

    /// What `respond_to?` says about a public method.
    pub fn responds_to(&self, name: Sym) -> Result<bool> {
        self.ask_respond_to(name, false)?.map_or_else(|| self.default_respond_to(name, false), Ok)
    }

    /// What `respond_to?` says about a method of any visibility.
    pub fn responds_privately_to(&self, name: Sym) -> Result<bool> {
        self.ask_respond_to(name, true)?.map_or_else(|| self.default_respond_to(name, true), Ok)
    }

    /// What Kernel's own `respond_to?` says.
    pub fn default_respond_to(&self, name: Sym, include_all: bool) -> Result<bool> {
        let has_method =
            self.find_method(name).is_some_and(|method| include_all || method.visibility == Visibility::Public);
        Ok(has_method || self.ask_respond_to_missing(name, include_all)? == Some(true))
    }

    fn ask_respond_to(&self, name: Sym, include_all: bool) -> Result<Option<bool>> {
        let Some(method) = self.overridden_method(sym!("respond_to?")) else { return Ok(None) };
        let values = [name.into(), TRUE];
        if method.arity() > 2 {
            raise!(ArgumentError, "respond_to? must accept 1 or 2 arguments (requires {})", method.arity());
        }
        let count = if include_all && method.arity() != 1 { 2 } else { 1 };
        method.call(self, &Args::new(&values[..count])).map(|answer| Some(answer.is_truthy()))
    }

    pub fn ask_respond_to_missing(&self, name: Sym, include_all: bool) -> Result<Option<bool>> {
        let Some(method) = self.overridden_method(sym!("respond_to_missing?")) else { return Ok(None) };
        method.call(self, &Args::new(&[name.into(), include_all.into()])).map(|answer| Some(answer.is_truthy()))
    }

    /// Handles a call that found no method.
    #[inline(never)]
    pub fn method_missing(&self, name: Sym, args: &Args, why: Missing) -> Result {
        let Some(handler) = self.overridden_method(sym!("method_missing")) else {
            return Err(self.no_method_error(name, args.values, why));
        };
        LAST_MISSING.set(why);
        let values: SmallVec<[Value; 4]> = [name.into()].into_iter().chain(args.values.iter().cloned()).collect();
        handler.call(self, &Args { values: &values, ..*args })
    }

    /// The error that BasicObject's `method_missing` raises.
    pub fn default_missing_error(&self, name: Sym, values: &[Value]) -> Unwind {
        self.no_method_error(name, values, LAST_MISSING.replace(Missing::Undefined))
    }

    fn no_method_error(&self, name: Sym, values: &[Value], why: Missing) -> Unwind {
        let receiver = self.describe();
        let message = match why {
            Missing::Undefined | Missing::Function => format!("undefined method '{name}' for {receiver}"),
            Missing::Name => {
                format!("undefined local variable or method '{name}' for {receiver}")
            }
            Missing::Private => format!("private method '{name}' called for {receiver}"),
            Missing::Protected => format!("protected method '{name}' called for {receiver}"),
            Missing::Super => format!("super: no superclass method '{name}' for {receiver}"),
        };
        let class = if why == Missing::Name { Builtin::NameError } else { Builtin::NoMethodError };
        let (name, receiver) = ((sym!("name"), name.into()), (sym!("receiver"), self.clone()));
        let env = super::error::caller_variables();
        let is_private_call = (sym!("is_private_call"), matches!(why, Missing::Function | Missing::Super).into());
        class.error_with(message, [name, receiver, (sym!("args"), Array::from(values).into()), env, is_private_call])
    }

    /// The receiver as an error names it: `nil`, `class Foo` or `an instance of Foo`.
    pub fn describe(&self) -> String {
        let name = |module: &Module| {
            let custom = module.as_value().overridden_method(sym!("name"));
            let name =
                custom.and_then(|method| method.call(module.as_value(), &Args::default()).map_err(Unwind::pause).ok());
            name.and_then(|name| name.cast::<Str>().map(Str::to_text)).unwrap_or_else(|| module.to_string())
        };
        match (self.view(), self.cast::<Module>()) {
            (View::Nil | View::Bool(_), _) => self.type_description(),
            (_, Some(module)) => format!("{} {}", module.noun(), name(module)),
            _ if self.is(&main_object()) => "main".to_owned(),
            _ if self.existing_singleton_class().is_some() => self.default_to_s(),
            _ => format!("an instance of {}", name(&self.class())),
        }
    }
}

/// Passes `method` on if code whose `self` is `caller` may call it with an explicit receiver.
pub fn accessible(method: Gc<Method>, caller: &Value) -> std::result::Result<Gc<Method>, Missing> {
    match method.visibility {
        Visibility::Public => Ok(method),
        Visibility::Protected
            if caller.is_a(if method.name == method.original_name { &method.owner } else { &method.defined_in }) =>
        {
            Ok(method)
        }
        Visibility::Protected => Err(Missing::Protected),
        Visibility::Private => Err(Missing::Private),
    }
}

/// Takes note of a new method, if its `owner` is a refinement.
pub(super) fn note_refinement(owner: &Module, name: Sym) {
    let Some(refined) = owner.refined.get() else { return };
    HAS_REFINEMENTS.set(true);
    REFINED_NAMES.with_borrow_mut(|names| names.insert(name));
    if owner.as_value().ivar(sym!("is used")).is_some() {
        refined.note_override(name);
    }
    refined.invalidate_lookups();
}

/// Prepares for `using`. Until then a refinement costs nothing.
pub fn note_use(refinement: &Module) {
    let Some(refined) = refinement.refined.get() else { return };
    refinement.as_value().set_ivar(sym!("is used"), true);
    refinement.method_names().into_iter().for_each(|name| refined.note_override(name));
    refined.invalidate_lookups();
}

/// Whether any refinement defines `name`.
#[inline]
pub fn is_refined(name: Sym) -> bool {
    HAS_REFINEMENTS.get() && REFINED_NAMES.with_borrow(|names| names.contains(&name))
}

/// The method that instances of `class` have for the code that `frame` is running, where refinements count.
pub fn find_in_scope(class: &Module, name: Sym, frame: &Frame) -> Option<Gc<Method>> {
    find_refinement(class, name, frame).or_else(|| class.find_method(name))
}

/// The same, if it is the method of a refinement. Calls of such a method are not cached.
pub fn find_refinement(class: &Module, name: Sym, frame: &Frame) -> Option<Gc<Method>> {
    is_refined(name).then(|| find_refined(&class.ancestors(), name, &frame.refinements())).flatten()
}

/// The method of one of `refinements`, if that comes before any that the `ancestors` have themselves.
fn find_refined(ancestors: &[Module], name: Sym, refinements: &[Module]) -> Option<Gc<Method>> {
    for ancestor in ancestors {
        // A refinement comes before the mixins that are prepended to its class.
        let refines = |refinement: &&Module| {
            refinement
                .refined
                .get()
                .is_some_and(|refined| refined == ancestor || refined.prepended.borrow().contains(ancestor))
        };
        let method = refinements.iter().rev().filter(refines).find_map(|refinement| refinement.find_method(name));
        if method.is_some() || ancestor.own_method(name).is_some() {
            return method;
        }
    }
    None
}

/// The method that `super` reaches from `method` in `frame`, for an instance of `class`, where refinements count.
pub fn find_super_in_scope(class: &Module, method: &Gc<Method>, frame: &Frame) -> Option<Gc<Method>> {
    let refined = || {
        let (ancestors, mut refinements) = (class.ancestors(), frame.refinements());
        let start = match method.defined_in.refined.get() {
            Some(target) => {
                refinements.retain(|other| other.refined.get() != Some(target));
                ancestors
                    .iter()
                    .position(|ancestor| ancestor == target || target.prepended.borrow().contains(ancestor))?
            }
            None => {
                refinements.retain(|other| {
                    other
                        .refined
                        .get()
                        .is_none_or(|target| *target != method.defined_in && Some(target) != method.host.as_ref())
                });
                ancestors.iter().position(|ancestor| *ancestor == method.defined_in)? + 1
            }
        };
        find_refined(&ancestors[start..], method.original_name, &refinements)
    };
    is_refined(method.original_name).then(refined).flatten().or_else(|| class.find_super_method(method))
}

/// The method that the Ruby code calling a native method would find, as `send` and `method` need.
#[inline]
pub fn find_for_caller(class: &Module, name: Sym) -> Option<Gc<Method>> {
    if is_refined(name)
        && let Some(found) = with_caller(|frame| find_in_scope(class, name, frame))
    {
        return found;
    }
    class.find_method(name)
}

/// Tells `listener` of a definition, as through `inherited`. A program does not hear of those in the libraries that Ruby
/// has loaded before it starts, and that rbsub loads on first use.
pub fn call_hook(listener: &Value, hook: Sym, subject: Value) -> Result<()> {
    let is_programs = |method: Gc<Method>| method.code().is_some_and(|code| !code.source.is_embedded);
    if listener.overridden_method(hook).is_some_and(is_programs)
        && with_caller(|frame| frame.code().source.is_preloaded()) == Some(true)
    {
        return Ok(());
    }
    listener.send(hook, &[subject]).map(drop)
}

/// Remembers the methods that one call site found for the last few classes.
#[derive(Default)]
pub struct MethodCache {
    first: CacheEntry,
    others: OnceCell<Box<[CacheEntry; MethodCache::MAX_OTHERS]>>,
}

/// The method is borrowed from its class's lookups, which keep it for as long as the class has this version.
struct CacheEntry {
    version: Cell<u64>,
    method: Cell<*const Method>,
}

impl Default for CacheEntry {
    fn default() -> CacheEntry {
        CacheEntry { version: Cell::new(0), method: Cell::new(null()) }
    }
}

/// A copy starts empty.
impl Clone for MethodCache {
    fn clone(&self) -> MethodCache {
        MethodCache::default()
    }
}

crate::object::trace_fields!(MethodCache {});

impl MethodCache {
    const MAX_OTHERS: usize = 7;

    /// The cached method for `receiver`.
    ///
    /// # Safety
    ///
    /// The method must not be used after Ruby code has run or a method has been defined, unless the caller holds it.
    #[inline(always)]
    pub unsafe fn get<'a>(&self, receiver: &'a Value) -> Option<&'a Method> {
        let version = receiver.class_version();
        let method = if self.first.version.get() == version {
            self.first.method.get()
        } else {
            std::hint::cold_path();
            self.get_other(version)?
        };
        // SAFETY: the class still has the version at which it gave out this method, whose address is not null.
        Some(unsafe { NonNull::new_unchecked(method.cast_mut()).as_ref() })
    }

    /// The same, if `receiver` is a heap object of the class that was cached last.
    ///
    /// # Safety
    ///
    /// The method must not be used after Ruby code has run or a method has been defined, unless the caller holds it.
    #[inline(always)]
    pub unsafe fn latest<'a>(&self, receiver: &'a Value) -> Option<&'a Method> {
        let is_hit = receiver.is_heap() && receiver.class_version() == self.first.version.get();
        // SAFETY: as for `get`.
        is_hit.then(|| unsafe { &*self.first.method.get() })
    }

    /// A counted reference to the cached method for `receiver`.
    #[inline(always)]
    pub fn find(&self, receiver: &Value) -> Option<Gc<Method>> {
        // SAFETY: the method is inside a `Gc`, and is held at once.
        unsafe { self.get(receiver).map(|method| method.handle()) }
    }

    #[inline(always)]
    pub fn contains(&self, receiver: &Value) -> bool {
        // SAFETY: the method is not used.
        unsafe { self.get(receiver) }.is_some()
    }

    #[inline(never)]
    fn get_other(&self, version: u64) -> Option<*const Method> {
        self.others.get()?.iter().find(|entry| entry.version.get() == version).map(|entry| entry.method.get())
    }

    /// Looks `name` up for `receiver`, and remembers the method if it is `usable` by every call from this site.
    pub fn fill(&self, receiver: &Value, name: Sym, usable: impl FnOnce(&Method) -> bool) -> Option<Gc<Method>> {
        let method = receiver.find_method(name)?;
        let version = receiver.class_version();
        if usable(&method) && !method.is_watched_native() {
            if self.first.version.get() != 0 {
                // Each entry moves back a place, and the oldest ends up in `first`, to be overwritten.
                for other in self.others.get_or_init(Box::default).iter() {
                    other.version.swap(&self.first.version);
                    other.method.swap(&self.first.method);
                }
            }
            self.first.version.set(version);
            self.first.method.set(&*method);
        }
        Some(method)
    }

    /// Like [`Value::send_with`], for a loop that sends one message to many objects.
    #[inline]
    pub fn send(&self, receiver: &Value, name: Sym, args: &Args) -> Result {
        match self.find(receiver).or_else(|| self.fill(receiver, name, |_| true)) {
            Some(method) => method.call(receiver, args),
            None => receiver.method_missing(name, args, Missing::Undefined),
        }
    }

    /// Like [`Value::public_send`], as `&:name` calls.
    #[inline]
    pub fn public_send(&self, receiver: &Value, name: Sym, args: &Args) -> Result {
        if let Some(method) = self.find(receiver) {
            return method.call(receiver, args);
        } else if is_refined(name)
            && let Some(method) = find_for_caller(&receiver.dispatch_class(), name)
        {
            return method.call(receiver, args);
        }
        self.fill(receiver, name, |method| method.visibility == Visibility::Public);
        receiver.public_send(name, args)
    }
}

impl Method {
    /// A counted reference, which keeps a method alive while it runs even if it is redefined.
    ///
    /// # Safety
    ///
    /// The method must be inside a `Gc`.
    #[inline(always)]
    pub unsafe fn handle(&self) -> Gc<Method> {
        // SAFETY: the caller vouches for the object.
        unsafe { Gc::from_contents(self) }
    }
}
