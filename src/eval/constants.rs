//! Reading constants, through a cache, and assigning them.

use std::cell::Cell;

use super::operand::{Operand, literal, tree};
use super::resolver::Resolver;
use super::speculation::{Lean, Uses, fuses_by_glance};
use super::variables::Setter;
use crate::object::Lent;
use crate::runtime::code::Node;
use crate::runtime::constants::{Found, Search, constant_epoch, is_unchanged_since};
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;
use crate::syntax::ast::{Constant, ConstantBase, Span};

/// The last value found, without a count: its table keeps it for as long as the epoch and the key stay the same.
#[derive(Default)]
pub struct ConstantCache {
    epoch: Cell<u64>,
    /// The serial number of the lexical scope, or the version of the module before `::`.
    key: Cell<u64>,
    bits: Cell<u64>,
}

impl ConstantCache {
    #[inline(always)]
    pub fn get(&self, key: u64) -> Option<Lent> {
        let is_current = self.epoch.get() == constant_epoch() && self.key.get() == key;
        // SAFETY: no constant has changed, and the key shows that the module that has this one is still alive.
        if is_current { Some(unsafe { Lent::from_bits(self.bits.get()) }) } else { None }
    }

    /// The same, if only constants of other names have changed.
    pub fn renew(&self, key: u64, name: Sym) -> Option<Value> {
        if self.epoch.get() != constant_epoch() && is_unchanged_since(name, self.epoch.get()) {
            self.epoch.set(constant_epoch());
        }
        self.get(key).map(Lent::keep)
    }

    /// Finishes a lookup that started at `epoch`, and remembers a constant that can be used without further checks.
    fn fill(&self, epoch: u64, key: u64, found: Option<&Found>, is_lexical: bool) {
        if let Some(found) =
            found.filter(|found| !found.is_deprecated && !found.is_provisional && (is_lexical || !found.is_private))
        {
            self.remember(epoch, key, &found.value);
        }
    }

    pub fn remember(&self, epoch: u64, key: u64, value: &Value) {
        self.epoch.set(epoch);
        self.key.set(key);
        self.bits.set(value.bits());
    }

    #[cold]
    #[inline(never)]
    fn find_lexical(&self, frame: &Frame, name: Sym, span: Span) -> Result {
        if let Some(value) = self.renew(frame.scope().serial, name) {
            return Ok(value);
        }
        frame.site.set(span);
        let (epoch, found) = (constant_epoch(), frame.scope().find_constant(name)?);
        self.fill(epoch, frame.scope().serial, found.as_ref(), true);
        frame.scope().module().use_constant(name, found, true)
    }

    #[inline(never)]
    fn find_under(&self, module: &Module, name: Sym) -> Result {
        if let Some(value) = self.renew(module.version(), name) {
            return Ok(value);
        }
        let (epoch, key, found) = (constant_epoch(), module.version(), module.find_constant(name, Search::Scoped)?);
        self.fill(epoch, key, found.as_ref(), false);
        module.use_constant(name, found, false)
    }
}

/// The value before a `::`, which must be a class or module.
#[inline]
pub fn namespace(value: Value) -> Result<Module> {
    value.downcast().or_else(|other| raise!(TypeError, "{} is not a class/module", other.inspect()?))
}

struct Scoped {
    base: Operand,
    name: Sym,
    span: Span,
    cache: ConstantCache,
}

impl Node for Scoped {
    fn eval(&self, frame: &Frame) -> Result {
        let base = self.base.eval(frame)?;
        frame.site.set(self.span);
        let module = namespace(base)?;
        self.cache
            .get(module.version())
            .map_or_else(|| self.cache.find_under(&module, self.name), |value| Ok(value.keep()))
    }

    fn peek(&self, frame: &Frame) -> Option<Lent> {
        self.cache.get(self.base.peek(frame)?.cast::<Module>()?.version())
    }
}

pub fn scoped_constant(base: Operand, name: Sym, span: Span) -> Operand {
    tree(Scoped { base, name, span, cache: ConstantCache::default() })
}

/// A constant that is named with no `::`.
pub struct Lexical {
    name: Sym,
    span: Span,
    cache: ConstantCache,
}

impl Node for Lexical {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        self.peek(frame).map_or_else(|| self.cache.find_lexical(frame, self.name, self.span), |value| Ok(value.keep()))
    }

    #[inline(always)]
    fn peek(&self, frame: &Frame) -> Option<Lent> {
        self.cache.get(frame.scope().serial)
    }

    fuses_by_glance!();
}

impl Lean for Lexical {
    const USES: Uses = Uses::ANY;

    #[inline(always)]
    fn glance(&self, frame: &Frame) -> Option<Lent> {
        self.peek(frame)
    }
}

pub fn lexical_constant(name: Sym, span: Span) -> Operand {
    tree(Lexical { name, span, cache: ConstantCache::default() })
}

/// The module that a definition of a constant goes in.
pub fn owner(base: Option<&Operand>, frame: &Frame, span: Span) -> Result<Module> {
    let base = base.map(|base| base.value(frame)).transpose()?;
    frame.site.set(span);
    base.map_or_else(|| Ok(frame.scope().module()), namespace)
}

pub fn constant_setter(base: Option<Operand>, name: Sym, span: Span) -> Setter {
    Setter::other(move |frame, value| owner(base.as_ref(), frame, span)?.set_constant(name, value))
}

impl Resolver {
    /// What stands before the `::`, if anything does.
    pub fn constant_base(&mut self, constant: &Constant) -> Result<Option<Operand>> {
        match &constant.base {
            ConstantBase::Lexical => Ok(None),
            ConstantBase::TopLevel => Ok(Some(literal(Builtin::Object.value()))),
            ConstantBase::Under(base) => self.value(base).map(Some),
        }
    }

    pub fn constant(&mut self, constant: &Constant, span: Span) -> Result<Operand> {
        let reader = match self.constant_base(constant)? {
            Some(base) => scoped_constant(base, constant.name, span),
            None => lexical_constant(constant.name, span),
        };
        Ok(super::engine::as_seen_from(&self.source, constant.name, reader))
    }
}
