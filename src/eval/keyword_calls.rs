//! Calls whose keywords are all written as `name: value`. A Ruby method that names them all gets them without a Hash.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use super::arguments::{AnyBlock, Values};
use super::call_site::Site;
use super::calls::Receiver;
use super::operand::{Operand, tree};
use super::plain_calls::Constructor;
use crate::runtime::code::Node;
use crate::runtime::frame::{Frame, STACK_SLOTS};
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
    if positional.len() + pairs.len() > STACK_SLOTS {
        return None;
    }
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

/// The slot of each argument of a call, in four bits each. They are all different.
#[derive(Clone, Copy, PartialEq)]
struct Order(u64);

impl Order {
    const AS_WRITTEN: Order = Order(0xfedc_ba98_7654_3210);

    #[inline(always)]
    fn slot(self, index: usize) -> usize {
        (self.0 >> (4 * index)) as usize % STACK_SLOTS
    }
}

/// How the arguments of a call go into one method.
#[derive(Clone, Copy)]
struct Fit {
    /// The version of the class that has the method.
    version: u64,
    order: Order,
    /// A bit for each keyword parameter that is given, if the arguments can go straight into slots.
    given: Option<u64>,
}

/// Evaluated arguments, each in the slot that the order gives it. The others are nil.
struct Placed {
    /// Whoever ends the call drops them or moves them.
    slots: ManuallyDrop<[Value; STACK_SLOTS]>,
    order: Order,
}

impl Placed {
    fn take(&mut self, index: usize) -> Value {
        std::mem::take(&mut self.slots[self.order.slot(index)])
    }

    #[cold]
    fn rearrange(&mut self, count: usize, order: Order) {
        let values: Values = (0..count).map(|index| self.take(index)).collect();
        values.into_iter().enumerate().for_each(|(index, value)| self.slots[order.slot(index)] = value);
        self.order = order;
    }

    #[cold]
    fn clear(&mut self) {
        self.slots.fill(NIL);
    }
}

/// The keywords of one call, and how they fit the method that it reached last.
struct Placement {
    names: Vec<Sym>,
    positional: usize,
    fit: Cell<Fit>,
}

impl Placement {
    fn count(&self) -> usize {
        self.positional + self.names.len()
    }

    #[cold]
    fn refit(&self, version: u64, signature: &Signature) {
        let is_in_reach = signature.first_keyword_slot() + signature.keywords.len() <= STACK_SLOTS;
        let given = signature.match_keywords(self.positional, &self.names).filter(|_| is_in_reach);
        let slot_of = |&name: &Sym| signature.first_keyword_slot() + signature.keyword_index(name).unwrap_or(0);
        let slots = (0..self.positional).chain(self.names.iter().map(slot_of));
        let order =
            given.map_or(Order::AS_WRITTEN, |_| Order(slots.rev().fold(0, |bits, slot| bits << 4 | slot as u64)));
        self.fit.set(Fit { version, order, given });
    }

    /// Calls the method of `site`, and takes the arguments.
    #[inline(never)]
    fn send(&self, frame: &Frame, site: &Site, receiver: &Value, placed: &mut Placed, block: Option<&Block>) -> Result {
        let Some(method) = site.cache.find(receiver) else {
            return self.send_hash(frame, site, receiver, placed, block);
        };
        let Body::Ruby(code, scope) = &method.body else { return self.send_hash(frame, site, receiver, placed, block) };
        if self.fit.get().version != receiver.class_version() {
            self.refit(receiver.class_version(), &code.signature);
        }
        let Fit { order, given: Some(given), .. } = self.fit.get() else {
            return self.send_hash(frame, site, receiver, placed, block);
        };
        if placed.order != order {
            placed.rearrange(self.count(), order);
        }
        frame.site.set(site.span);
        let body = |callee: &Frame| {
            fill_defaults(callee, self.positional - code.signature.required, |index| given >> index & 1 == 1)?;
            callee.run_body()
        };
        // SAFETY: the code of a method needs no parent, and the method is inside a `Gc`. Only its own slots are filled.
        unsafe { Frame::run_from(code, method.context(receiver, scope, block), &mut placed.slots, body) }
    }

    #[inline(never)]
    fn send_hash(
        &self,
        frame: &Frame,
        site: &Site,
        receiver: &Value,
        placed: &mut Placed,
        block: Option<&Block>,
    ) -> Result {
        let mut values: Values = (0..self.positional).map(|index| placed.take(index)).collect();
        let keywords = Hash::with_capacity(self.names.len());
        for (&name, index) in self.names.iter().zip(self.positional..) {
            keywords.add_absent(None, name.into(), placed.take(index));
        }
        values.push(keywords.into());
        site.send_own_keywords(frame, receiver, &Args { values: &values, has_keywords: true, block })
    }
}

struct KeywordCall {
    receiver: Operand,
    args: Vec<Operand>,
    block: AnyBlock,
    site: Site,
    placement: Placement,
    constructor: Option<Box<Constructor>>,
}

impl KeywordCall {
    /// Makes the call. The arguments are its own from here on.
    #[inline(always)]
    fn finish(&self, frame: &Frame, receiver: &Value, placed: &mut Placed, block: Option<&Block>) -> Result {
        if let Some(constructor) = &self.constructor
            && let Some(class) = constructor.class(&self.site, receiver)
        {
            frame.site.set(self.site.span);
            let object = class.allocate().inspect_err(|_| placed.clear())?;
            return self.placement.send(frame, &constructor.initialize, &object, placed, block).map(|_| object);
        }
        self.placement.send(frame, &self.site, receiver, placed, block)
    }
}

impl Node for KeywordCall {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        let receiver = self.receiver.eval(frame)?;
        let mut placed = Placed { slots: ManuallyDrop::new([const { NIL }; _]), order: self.placement.fit.get().order };
        for (index, operand) in self.args.iter().enumerate() {
            let value = operand.eval(frame).inspect_err(|_| placed.clear())?;
            // The slot holds nil, which needs no dropping.
            std::mem::forget(std::mem::replace(&mut placed.slots[placed.order.slot(index)], value));
        }
        if matches!(self.block, AnyBlock::None) {
            return self.finish(frame, &receiver, &mut placed, None);
        }
        let mut has_called = false;
        let result = self.block.lend(frame, &mut |block| {
            has_called = true;
            self.finish(frame, &receiver, &mut placed, block)
        });
        if !has_called {
            placed.clear();
        }
        result
    }
}

/// A call whose last `args` are the values of the keywords `names`.
pub fn keyword_call(receiver: Receiver, site: Site, args: Vec<Operand>, names: Vec<Sym>, block: AnyBlock) -> Operand {
    let fit = Cell::new(Fit { version: 0, order: Order::AS_WRITTEN, given: None });
    let placement = Placement { positional: args.len() - names.len(), names, fit };
    let constructor = (site.name == "new").then(|| Box::new(Constructor::new(&site)));
    tree(KeywordCall { receiver: receiver.into_operand(), args, block, site, placement, constructor })
}
