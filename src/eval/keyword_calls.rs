//! Calls whose keywords are all written as `name: value`. A Ruby method that names them all gets them without a Hash.

use std::cell::Cell;

use super::arguments::{AnyBlock, Values};
use super::call_site::Site;
use super::calls::Receiver;
use super::operand::{Operand, node};
use super::plain_calls::Constructor;
use super::slots::Slots;
use crate::runtime::frame::Frame;
use crate::runtime::method::Body;
use crate::runtime::parameters::{Signature, fill_defaults};
use crate::runtime::prelude::*;
use crate::syntax::ast::{Expr, Kind, Pair};

/// The keywords at the end of `args`, if they are all distinct names and nothing before them is splatted.
pub fn named_keywords(args: &[Expr]) -> Option<Vec<(Sym, &Expr)>> {
    let (Kind::Hash { pairs, braces: false }, positional) = args.split_last().map(|(last, rest)| (&last.kind, rest))?
    else {
        return None;
    };
    let mut named: Vec<(Sym, &Expr)> = Vec::new();
    for pair in pairs {
        match pair {
            Pair::Entry(key, value)
                if let Kind::Symbol(name) = key.kind
                    && named.iter().all(|(seen, _)| *seen != name) =>
            {
                named.push((name, value));
            }
            _ => return None,
        }
    }
    positional.iter().all(|arg| !matches!(arg.kind, Kind::Splat(_))).then_some(named)
}

/// The keywords of one call, and where they went in the method that it reached last.
#[derive(Clone)]
struct Placement {
    names: Vec<Sym>,
    /// The version of the class whose method the rest describes.
    version: Cell<u64>,
    /// The slot for each argument, positional ones included.
    slots: Vec<Cell<u32>>,
    /// A bit for each keyword parameter that is given, if the arguments fit the method.
    given: Cell<Option<u64>>,
}

impl Placement {
    fn positional_count(&self) -> usize {
        self.slots.len() - self.names.len()
    }

    #[cold]
    fn fit(&self, version: u64, signature: &Signature) {
        self.version.set(version);
        self.given.set(signature.match_keywords(self.positional_count(), &self.names));
        for (slot, &name) in self.slots[self.positional_count()..].iter().zip(&self.names) {
            slot.set((signature.first_keyword_slot() + signature.keyword_index(name).unwrap_or(0)) as u32);
        }
    }

    /// Calls the method of `site`, and takes the values.
    #[inline(never)]
    fn send(&self, frame: &Frame, site: &Site, receiver: &Value, values: &mut Values, block: Option<&Block>) -> Result {
        let positional = self.positional_count();
        if let Some(method) = site.cache.find(receiver)
            && let Body::Ruby(code, scope) = &method.body
        {
            if self.version.get() != receiver.class_version() {
                self.fit(receiver.class_version(), &code.signature);
            }
            if let Some(given) = self.given.get() {
                frame.site.set(site.span);
                // The callee's first safe point could run code that fits this call to another method.
                let fill = |callee: &Frame| {
                    let slots = self.slots.iter().zip(values.iter_mut());
                    slots.for_each(|(slot, value)| callee.set_local(slot.get(), std::mem::take(value)));
                };
                let body = |callee: &Frame| {
                    fill_defaults(callee, positional - code.signature.required, |index| given >> index & 1 == 1)?;
                    callee.run_body()
                };
                // SAFETY: the code of a method needs no parent, and the method is inside a `Gc`.
                return unsafe { Frame::run_filled(code, method.context(receiver, scope, block), fill, body) };
            }
        }
        let keywords = Hash::with_capacity(self.names.len());
        self.names
            .iter()
            .zip(values.drain(positional..))
            .try_for_each(|(&name, value)| keywords.insert(name, value))?;
        values.push(keywords.into());
        site.send(frame, receiver, &Args { values, has_keywords: true, block })
    }
}

/// A call whose last `args` are the values of the keywords `names`.
pub fn keyword_call(receiver: Receiver, site: Site, args: Vec<Operand>, names: Vec<Sym>, block: AnyBlock) -> Operand {
    let (receiver, slots) = (receiver.into_operand(), (0..args.len() as u32).map(Cell::new).collect());
    let placement = Placement { names, version: Cell::new(0), slots, given: Cell::new(None) };
    let constructor = (site.name == "new").then(|| Box::new((Constructor::new(&site), placement.clone())));
    node(move |frame| {
        let receiver = receiver.eval(frame)?;
        let mut values = Values::new();
        for operand in &args {
            values.push(operand.eval(frame)?);
        }
        let mut call = |block: Option<&Block>| match constructor.as_deref() {
            Some((constructor, placement)) if let Some(class) = constructor.class(&site, &receiver) => {
                frame.site.set(site.span);
                let object = class.allocate()?;
                placement.send(frame, &constructor.initialize, &object, &mut values, block).map(|_| object)
            }
            _ => placement.send(frame, &site, &receiver, &mut values, block),
        };
        if matches!(block, AnyBlock::None) { call(None) } else { block.lend(frame, &mut call) }
    })
}
