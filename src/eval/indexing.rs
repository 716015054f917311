//! `[]` and `[]=` with one index, which the evaluator performs itself on plain arrays and hashes.

use super::call_site::Site;
use super::constants::Lexical;
use super::operand::{Ivar, Operand, Outer, with_type};
use super::sequence::Rest;
use super::speculation::{Eager, Speculative, Uses, eager, trying};
use crate::object::Lent;
use crate::runtime::code::{Node, Tree, peek_boxed_float};
use crate::runtime::frame::Frame;
use crate::runtime::passing::Room;
use crate::runtime::prelude::*;

struct Index<R, K> {
    receiver: R,
    key: K,
    site: Site,
}

impl<R: Node, K: Node> Speculative for Index<R, K> {
    const USES: Uses = Uses::ANY;

    #[inline(always)]
    fn guess<const IS_LEAN: bool>(&self, frame: &Frame) -> Option<Lent> {
        let (receiver, key) = (self.receiver.peek(frame)?, self.key.peek(frame)?);
        if let Some(position) = key.as_int()
            && let Some(array) = receiver.exact_array()
        {
            // SAFETY: the loan lasts only for the peek.
            return Some(unsafe { array.peek(position) });
        }
        std::hint::cold_path();
        if IS_LEAN { None } else { peek_other(&self.site, frame, receiver, key) }
    }

    #[inline(always)]
    fn guess_float(&self, frame: &Frame) -> Option<f64> {
        Some(peek_boxed_float(self.guess::<false>(frame)))
    }

    #[inline(always)]
    fn perform(&self, frame: &Frame) -> Result {
        read(&self.site, frame, self.receiver.eval(frame)?, self.key.eval(frame)?)
    }
}

#[inline(never)]
fn peek_other(site: &Site, frame: &Frame, receiver: Lent, key: Lent) -> Option<Lent> {
    match receiver.plain::<Hash>(Builtin::Hash, Methods::INDEXING) {
        // SAFETY: the loan lasts only for the peek.
        Some(hash) => unsafe { hash.peek(&key) },
        None => site.peek(frame, receiver, [key]),
    }
}

#[inline(never)]
fn read(site: &Site, frame: &Frame, receiver: Value, key: Value) -> Result {
    frame.site.set(site.span);
    if let (Some(array), Some(position)) = (receiver.plain::<Array>(Builtin::Array, Methods::INDEXING), key.as_int()) {
        Ok(array.at(position).into())
    } else if let Some(hash) = receiver.plain::<Hash>(Builtin::Hash, Methods::INDEXING) {
        // SAFETY: the loan is kept at once.
        unsafe { hash.peek(&key) }.map_or_else(|| hash.get_or_default(&key), |value| Ok(value.keep()))
    } else {
        site.call(frame, &receiver, Room::new().hold([key]), None)
    }
}

pub fn index(receiver: Operand, key: Operand, site: Site) -> Operand {
    with_type!(receiver: [Local, Ivar, Outer, Lexical] => with_type!(key: [Local; Literal, Ivar, Outer] => {
        trying(Index { receiver, key, site })
    }))
}

/// The array and the position, if `receiver[key] = value` only replaces an element of a plain array.
#[inline(always)]
fn element_of<'a>(receiver: &'a Value, key: &Value) -> Option<(&'a Array, usize)> {
    let (array, index) = (receiver.exact_array()?, key.as_int()?);
    let position = if index < 0 { index + array.len() as i64 } else { index } as usize;
    (position < array.len() && !array.is_frozen()).then_some((array, position))
}

#[inline(never)]
fn store(site: &Site, frame: &Frame, receiver: Value, key: Value, value: Value) -> Result<()> {
    if let Some((array, position)) = element_of(&receiver, &key).filter(|_| Builtin::Array.keeps(Methods::INDEXING)) {
        array.set(position, value);
        return Ok(());
    }
    frame.site.set(site.span);
    match receiver.plain::<Hash>(Builtin::Hash, Methods::INDEXING).filter(|hash| !hash.is_frozen()) {
        Some(hash) => hash.insert(key, value),
        None => site.call_operator(frame, receiver, [key, value]).map(drop),
    }
}

struct IndexAssignment<R, K> {
    receiver: R,
    key: K,
    value: Operand,
    site: Site,
    rest: Rest,
}

impl<R: Node, K: Node> Node for IndexAssignment<R, K> {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        let (receiver, key, value) = (self.receiver.eval(frame)?, self.key.eval(frame)?, self.value.eval(frame)?);
        self.rest.around(frame, value, |value| store(&self.site, frame, receiver, key, value))
    }

    fn continue_with(&self, next: &Tree) -> bool {
        self.rest.extend(next);
        true
    }
}

impl<R: Node, K: Node> Eager for IndexAssignment<R, K> {
    #[inline(always)]
    fn attempt(&self, frame: &Frame) -> Option<Result> {
        // Peeks have no effects, so their order is free. This one needs the fewest registers kept across a call.
        let (value, key, receiver) = (self.value.peek(frame)?, self.key.peek(frame)?, self.receiver.peek(frame)?);
        let (array, position) = element_of(&receiver, &key)?;
        Some(self.rest.after_store(frame, value, array.try_replace(position, value)?))
    }
}

/// An assignment to one index.
pub fn index_assignment(receiver: Operand, key: Operand, value: Operand, site: Site) -> Operand {
    with_type!(receiver: [Local, Ivar, Outer] => with_type!(key: [Local; Literal, Ivar, Outer] => {
        eager(IndexAssignment { receiver, key, value, site, rest: Rest::default() })
    }))
}
