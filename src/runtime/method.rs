//! Methods, and how each kind is run.

use super::code::{Code, CodeKind};
use super::error::arity_error;
use super::frame::{Context, Frame, Role, with_native_link};
use super::library::NativeMethod;
use super::prelude::*;
use super::scope::LexicalScope;
use super::shortcuts::Shortcut;
use super::source::Position;
use super::watch::{self, Events};
use crate::object::{Lent, SlotCache, trace_fields, trace_variants};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Visibility {
    Public,
    Protected,
    Private,
}

/// An entry in a method table. It never changes: a change of visibility replaces it. What each call reads comes first.
#[derive(Clone)]
#[repr(C)]
pub struct Method {
    pub body: Body,
    pub shortcut: Option<Shortcut>,
    pub visibility: Visibility,
    pub name: Sym,
    /// The name that it was defined with, which differs for an alias and is what `super` looks for.
    pub original_name: Sym,
    /// The module whose table it is in.
    pub owner: Module,
    /// The module that it was defined in, after which `super` continues.
    pub defined_in: Module,
    /// For a method found in a mixin, the class that has the mixin, since a module can be an ancestor twice.
    pub host: Option<Module>,
    /// Whether that mixin comes before its host, since a module can also be on both sides of one.
    pub is_prepended: bool,
    /// Whether it has been given another name, so that redefining it discards nothing.
    pub is_aliased: bool,
}

#[derive(Clone)]
#[repr(u8)]
pub enum Body {
    Ruby(MethodCode, Gc<LexicalScope>),
    Native(&'static NativeMethod),
    Reader(Box<Attribute>),
    Writer(Box<Attribute>),
    /// From `define_method`.
    Proc(Proc),
    /// Whatever the ancestors have, with another visibility. Lookup never gives this.
    Inherited,
    /// Ends the lookup, as `undef` asks. Lookup never gives this.
    Undefined,
}

/// The code of a `def`, which sees no variables but its own, and so can run in any context.
#[derive(Clone)]
pub struct MethodCode(Gc<Code>);

trace_fields!(MethodCode { 0 });

impl MethodCode {
    pub fn new(code: Gc<Code>) -> MethodCode {
        assert!(code.kind == CodeKind::Method);
        MethodCode(code)
    }
}

impl std::ops::Deref for MethodCode {
    type Target = Gc<Code>;

    #[inline(always)]
    fn deref(&self) -> &Gc<Code> {
        &self.0
    }
}

/// The instance variable behind a reader or writer.
pub struct Attribute {
    pub variable: Sym,
    pub cache: SlotCache,
    pub position: Option<Position>,
}

impl Attribute {
    pub fn new(variable: Sym, position: Option<Position>) -> Box<Attribute> {
        Box::new(Attribute { variable, cache: SlotCache::default(), position })
    }
}

impl Clone for Attribute {
    fn clone(&self) -> Attribute {
        *Attribute::new(self.variable, self.position.clone())
    }
}

trace_variants!(Body { Ruby(code, scope), Proc(proc) });

payload!(Method as "method" { body, owner, defined_in, host });

impl Method {
    /// Whether the two come from running one `def` in the same circumstances.
    pub fn is_same_definition(&self, other: &Method) -> bool {
        let (Body::Ruby(code, scope), Body::Ruby(other_code, other_scope)) = (&self.body, &other.body) else {
            return false;
        };
        let circumstances = |method: &Method| (method.visibility, method.original_name, method.is_aliased);
        code.as_value().is(other_code.as_value())
            && scope.as_value().is(other_scope.as_value())
            && self.defined_in == other.defined_in
            && circumstances(self) == circumstances(other)
    }

    pub fn new(owner: &Module, name: Sym, body: Body, visibility: Visibility) -> Method {
        Method {
            shortcut: if let Body::Native(native) = body { native.shortcut } else { None },
            body,
            visibility,
            name,
            original_name: name,
            owner: owner.clone(),
            defined_in: owner.clone(),
            host: None,
            is_prepended: false,
            is_aliased: false,
        }
    }

    /// The context in which this method's Ruby code runs.
    #[inline(always)]
    pub fn context<'a>(&'a self, this: &'a Value, scope: &'a LexicalScope, block: Option<&'a Block>) -> Context<'a> {
        Context { this, method: Some(self), scope, parent: None, block, role: Role::Method }
    }

    /// The Ruby code of the method, whether it came from `def` or from a block.
    pub fn code(&self) -> Option<&Code> {
        match &self.body {
            Body::Ruby(code, _) => Some(code),
            Body::Proc(proc) => proc.block().ruby_code().map(|(code, _)| code),
            _ => None,
        }
    }

    pub fn arity(&self) -> i64 {
        match (&self.body, self.code()) {
            (_, Some(code)) => code.signature.arity(true),
            (Body::Native(native), _) => native.arity.into(),
            (Body::Proc(proc), _) => proc.block().arity(),
            (body, _) => matches!(body, Body::Writer(_)).into(),
        }
    }

    /// Where it was defined, unless it is native.
    pub fn position(&self) -> Option<Position> {
        match &self.body {
            Body::Reader(attribute) | Body::Writer(attribute) => attribute.position.clone(),
            _ => self.code().map(Code::position),
        }
    }

    /// Whether each call must be announced, and so cannot come from a cache.
    #[inline(always)]
    pub fn is_watched_native(&self) -> bool {
        watch::wants(Events::NATIVE) && self.code().is_none()
    }

    /// What the method's shortcut gives, if it has one that applies.
    pub fn answer(&self, receiver: &Value, values: &[Value]) -> Option<Value> {
        // SAFETY: the loan is kept at once.
        unsafe { self.shortcut?(receiver.lend(), values) }.map(Lent::keep)
    }

    pub fn is_native(&self) -> bool {
        matches!(self.body, Body::Native(_))
    }

    /// Whether this is the native method `name` of a built-in class, or an alias of it.
    pub fn is_builtin(&self, class: Builtin, name: &str) -> bool {
        self.is_native() && self.defined_in.is(class) && self.original_name == name
    }

    /// The name as a backtrace shows it: `Array#each`, `File.open`, or bare when the owner has no name.
    pub fn qualified_name(&self) -> String {
        let attached = self.defined_in.attached().and_then(|object| object.downcast::<Module>().ok());
        match attached.map_or((self.defined_in.clone(), '#'), |module| (module, '.')) {
            (module, mark) if module.has_permanent_name() => format!("{module}{mark}{}", self.original_name),
            _ => self.original_name.to_string(),
        }
    }
}

impl Gc<Method> {
    /// Calls the method, whatever its visibility.
    #[inline(never)]
    pub fn call(&self, receiver: &Value, args: &Args) -> Result {
        if self.is_watched_native() { self.call_watched(receiver, args) } else { self.run(receiver, args) }
    }

    #[cold]
    #[inline(never)]
    fn call_watched(&self, receiver: &Value, args: &Args) -> Result {
        watch::around_native(self, receiver, &|| self.run(receiver, args))
    }

    #[inline(always)]
    fn run(&self, receiver: &Value, args: &Args) -> Result {
        match (&self.body, args.values) {
            (Body::Native(native), _) => {
                check_stack()?;
                // SAFETY: the method is inside a `Gc`.
                unsafe { with_native_link(self, || (native.call)(receiver, args)) }
            }
            (Body::Ruby(code, scope), _) => self.run_ruby(code, scope, receiver, args),
            (Body::Reader(attribute), []) => Ok(attribute.cache.read(receiver, attribute.variable)),
            (Body::Writer(attribute), [value]) => {
                write_ivar(&attribute.cache, receiver, attribute.variable, value.clone()).map(|()| value.clone())
            }
            (Body::Reader(_), values) => Err(arity_error(values.len(), 0, Some(0))),
            (Body::Writer(_), values) => Err(arity_error(values.len(), 1, Some(1))),
            (Body::Proc(proc), _) => proc.block().call_as_method(receiver, self, args),
            (Body::Inherited | Body::Undefined, _) => unreachable!("lookup resolves these"),
        }
    }

    /// It is apart so that a native method is called with no room for a frame.
    #[inline(never)]
    fn run_ruby(&self, code: &MethodCode, scope: &Gc<LexicalScope>, receiver: &Value, args: &Args) -> Result {
        // SAFETY: the code of a method needs no parent, and the method is inside a `Gc`.
        unsafe { Frame::run(code, self.context(receiver, scope, args.block), args, true) }
    }
}

/// Assigns an instance variable as Ruby code does.
#[inline(always)]
pub fn write_ivar(cache: &SlotCache, object: &Value, name: Sym, value: Value) -> Result<()> {
    cache.try_write(object, value).or_else(|value| write_ivar_uncached(cache, object, name, value))
}

#[cold]
#[inline(never)]
pub fn write_ivar_uncached(cache: &SlotCache, object: &Value, name: Sym, value: Value) -> Result<()> {
    object.check_frozen()?;
    cache.write(object, name, value);
    object.dispatch_class().note_slots(object);
    Ok(())
}
