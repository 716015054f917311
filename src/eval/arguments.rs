//! Argument lists with splats and keywords, and block arguments.

use smallvec::SmallVec;

use super::operand::{Operand, node};
use super::resolver::Resolver;
use super::slots::Slots;
use crate::runtime::code::Code;
use crate::runtime::error::check_growth;
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;
use crate::runtime::unwind::Reason;
use crate::syntax::ast::{BlockArg, Expr, Kind, Pair, Span, Variable};

pub type Values = SmallVec<[Value; 6]>;

pub enum Item {
    Value(Operand),
    Splat(Operand, Span),
    /// Gives a new hash, which is left out if it is empty, or nil.
    Keywords(Operand),
}

/// The arguments of a call, or the elements of an array.
pub struct List(pub Vec<Item>);

impl List {
    pub fn of(operands: Vec<Operand>) -> List {
        List(operands.into_iter().map(Item::Value).collect())
    }

    /// The operands, if each gives exactly one value.
    pub fn into_plain(self) -> std::result::Result<Vec<Operand>, List> {
        if !self.0.iter().all(|item| matches!(item, Item::Value(_))) {
            return Err(self);
        }
        Ok(self
            .0
            .into_iter()
            .map(|(Item::Value(operand) | Item::Splat(operand, _) | Item::Keywords(operand))| operand)
            .collect())
    }

    /// Adds the values, and says whether the last is keywords. In a call, a splat can end in keywords that `ruby2_keywords`
    /// kept.
    #[inline(never)]
    pub fn evaluate_into(&self, values: &mut Values, frame: &Frame, is_call: bool) -> Result<bool> {
        let mut has_keywords = false;
        for item in &self.0 {
            match item {
                Item::Value(operand) => values.push(operand.eval(frame)?),
                Item::Splat(operand, span) => {
                    let value = operand.eval(frame)?;
                    frame.site.set(*span);
                    let list = value.downcast::<Array>().or_else(|other| other.to_splat())?;
                    check_growth(values.len() * size_of::<Value>(), list.len() * size_of::<Value>())?;
                    list.items().iter().for_each(|value| values.push(value.clone()));
                }
                Item::Keywords(operand) => {
                    let keywords = operand.eval(frame)?;
                    has_keywords = keywords.cast::<Hash>().is_some_and(|hash| !hash.is_empty());
                    if has_keywords {
                        values.push(keywords);
                    }
                }
            }
        }
        if is_call && matches!(self.0.last(), Some(Item::Splat(..))) {
            has_keywords = restore_keywords(values);
        }
        Ok(has_keywords)
    }
}

/// Turns a last value that `ruby2_keywords` marked back into keywords, and says whether there are any.
pub fn restore_keywords(values: &mut Values) -> bool {
    let Some(keywords) = values.last().and_then(Value::cast::<Hash>).filter(|hash| hash.is_keywords()).map(Hash::copy)
    else {
        return false;
    };
    let has_any = !keywords.is_empty();
    values.pop();
    values.extend(has_any.then(|| keywords.into()));
    has_any
}

/// Adds the entries of `**value` to `hash`.
pub fn splat_pairs(hash: &Hash, value: &Value) -> Result<()> {
    if value.is_nil() {
        return Ok(());
    }
    let other = value.to_hash()?;
    if hash.is_empty() && !other.is_by_identity() {
        hash.replace_entries(&other);
        return Ok(());
    }
    other.iter().try_for_each(|(key, value)| hash.insert(key, value))
}

/// `**hash` with no other keywords. It is most often empty, and then no copy is made.
fn passed_on(hash: Operand, span: Span) -> Operand {
    node(move |frame| {
        let given = hash.eval(frame)?;
        if given.is_nil() || given.cast::<Hash>().is_some_and(|given| given.is_empty()) {
            return Ok(NIL);
        }
        frame.site.set(span);
        let keywords = Hash::new();
        splat_pairs(&keywords, &given).map(|()| keywords.into())
    })
}

pub struct LiteralBlock {
    pub code: Gc<Code>,
    pub has_break: bool,
}

/// The block of a call.
pub enum AnyBlock {
    None,
    Literal(LiteralBlock),
    /// `&:name`
    Symbol(Sym),
    /// `&block`, where that is the method's own block parameter.
    Parameter(u32),
    /// The block that the method was given, which `super` passes on.
    Inherited,
    Pass(Operand, Span),
}

impl LiteralBlock {
    /// Runs `call` with the block.
    #[inline(always)]
    pub fn lend(&self, frame: &Frame, call: impl FnOnce(Option<&Block>) -> Result) -> Result {
        // SAFETY: the block was resolved inside the code that this node is part of.
        match unsafe { Block::with_code(&self.code, frame, |block| call(Some(block))) } {
            Err(unwind) if self.has_break => unwind.catch(Reason::Break(frame.address())),
            result => result,
        }
    }
}

impl AnyBlock {
    pub fn lend(&self, frame: &Frame, call: &mut dyn FnMut(Option<&Block>) -> Result) -> Result {
        let value = match self {
            AnyBlock::None => return call(None),
            AnyBlock::Literal(block) => return block.lend(frame, call),
            AnyBlock::Symbol(name) if Builtin::Symbol.keeps(Methods::CALLING) => {
                return Block::with_symbol(*name, |block| call(Some(block)));
            }
            AnyBlock::Symbol(name) => (*name).into(),
            AnyBlock::Parameter(slot) if frame.home().is_captured() => frame.home().local(*slot),
            AnyBlock::Parameter(_) | AnyBlock::Inherited => return call(frame.home().block()),
            AnyBlock::Pass(operand, span) => operand.eval(frame).inspect(|_| frame.site.set(*span))?,
        };
        let proc = value.non_nil().map(|value| value.to_proc()).transpose()?;
        holding(&proc, || call(proc.as_deref().map(|proc| proc.block())))
    }
}

impl Resolver {
    pub fn list(&mut self, items: &[Expr]) -> Result<List> {
        let mut list = Vec::with_capacity(items.len());
        for item in items {
            list.push(match &item.kind {
                Kind::Splat(inner) => Item::Splat(self.value(inner)?, item.span),
                Kind::Hash { braces: false, pairs } if let [Pair::Splat(hash)] = &pairs[..] => {
                    Item::Keywords(passed_on(self.value(hash)?, item.span))
                }
                Kind::Hash { braces: false, .. } => Item::Keywords(self.value(item)?),
                _ => Item::Value(self.value(item)?),
            });
        }
        Ok(List(list))
    }

    pub fn block_argument(&mut self, block: Option<&BlockArg>) -> Result<AnyBlock> {
        Ok(match block {
            None => AnyBlock::None,
            Some(BlockArg::Literal(block)) => AnyBlock::Literal(self.block(block, false)?),
            Some(BlockArg::Pass(value)) => match value.kind {
                Kind::Symbol(name) => AnyBlock::Symbol(name),
                Kind::Variable(Variable::Local(name)) if let Some(slot) = self.block_parameter(name) => {
                    AnyBlock::Parameter(slot)
                }
                _ => AnyBlock::Pass(self.value(value)?, value.span),
            },
        })
    }
}
