//! Class variables. Which ancestor has one is cached as a constant is, and its place there as an instance variable's is.

use super::constants::ConstantCache;
use crate::object::{Lent, SlotCache};
use crate::runtime::code::Node;
use crate::runtime::constants::constant_epoch;
use crate::runtime::frame::Frame;
use crate::runtime::method::write_ivar;
use crate::runtime::prelude::*;
use crate::syntax::ast::Span;

/// The class whose class variables the code in `frame` sees.
pub fn class_variable_base(frame: &Frame, span: Span) -> Result<Module> {
    frame.site.set(span);
    let base = frame.scope().class_variable_base();
    base.cloned().ok_or_else(|| error!(RuntimeError, "class variable access from toplevel"))
}

/// One place where a class variable is read, or one where it is written.
pub struct ClassVariable {
    name: Sym,
    span: Span,
    owner: ConstantCache,
    slot: SlotCache,
}

impl ClassVariable {
    pub fn new(name: Sym, span: Span) -> ClassVariable {
        ClassVariable { name, span, owner: ConstantCache::default(), slot: SlotCache::default() }
    }

    fn find_owner(&self, base: &Module) -> Result<Option<Value>> {
        if let Some(owner) = self.owner.renew(base.version(), self.name) {
            return Ok(Some(owner));
        }
        let owner = base.class_variable_owner(self.name)?.map(Value::from);
        owner.iter().for_each(|owner| self.owner.remember(constant_epoch(), base.version(), owner));
        Ok(owner)
    }

    pub fn set(&self, frame: &Frame, value: Value) -> Result<()> {
        let base = class_variable_base(frame, self.span)?;
        match self.find_owner(&base)? {
            Some(owner) => write_ivar(&self.slot, &owner, self.name, value),
            None => base.set_class_variable(self.name, value),
        }
    }
}

impl Node for ClassVariable {
    fn eval(&self, frame: &Frame) -> Result {
        let base = class_variable_base(frame, self.span)?;
        match self.find_owner(&base)? {
            Some(owner) => Ok(self.slot.read(&owner, self.name)),
            None => base.class_variable(self.name),
        }
    }

    fn peek(&self, frame: &Frame) -> Option<Lent> {
        let owner = self.owner.get(frame.scope().class_variable_base()?.version())?;
        // SAFETY: the loan lasts only for the peek.
        unsafe { self.slot.peek(&owner) }
    }
}
