//! `[]` and `[]=` with one index, which the evaluator performs itself on plain arrays and hashes.

use super::call_site::Site;
use super::operand::{Ivar, Operand, Outer, node, trying, with_type};
use super::speculation::{Pause, Speculative};
use crate::object::Lent;
use crate::runtime::code::{Node, peek_boxed_float};
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;

struct Index<R, K> {
    receiver: R,
    key: K,
    site: Site,
    pause: Pause,
}

impl<R: Node, K: Node> Speculative for Index<R, K> {
    #[inline(always)]
    fn pause(&self) -> &Pause {
        &self.pause
    }

    #[inline(always)]
    fn guess(&self, frame: &Frame) -> Option<Lent> {
        let (receiver, key) = (self.receiver.peek(frame)?, self.key.peek(frame)?);
        if let (Some(array), Some(position)) = (receiver.exact_array(), key.as_int()) {
            // SAFETY: the loan lasts only for the peek.
            return Some(unsafe { array.peek(position) });
        }
        std::hint::cold_path();
        self.site.peek(frame, receiver, [key])
    }

    #[inline(always)]
    fn guess_float(&self, frame: &Frame) -> Option<f64> {
        Some(peek_boxed_float(self.guess(frame)))
    }

    #[inline(never)]
    fn perform(&self, frame: &Frame) -> Result {
        read(&self.site, frame, self.receiver.eval(frame)?, self.key.eval(frame)?)
    }
}

#[inline(never)]
fn read(site: &Site, frame: &Frame, receiver: Value, key: Value) -> Result {
    frame.site.set(site.span);
    if let (Some(array), Some(position)) = (receiver.plain::<Array>(Builtin::Array, Methods::INDEXING), key.as_int()) {
        Ok(array.at(position).into())
    } else if let Some(hash) = receiver.plain::<Hash>(Builtin::Hash, Methods::INDEXING) {
        // This fills the cache, which a peek needs.
        site.prepare(frame, &receiver);
        hash.get_or_default(&key)
    } else {
        site.call(frame, &receiver, [key], None)
    }
}

pub fn index(receiver: Operand, key: Operand, site: Site) -> Operand {
    with_type!(receiver: [Local, Ivar, Outer] => with_type!(key: [Local; Literal, Outer] => {
        trying(Index { receiver, key, site, pause: Pause::default() })
    }))
}

/// Stores into a plain array that needs no growing, or hands the value back.
#[inline(always)]
fn store_in_array(receiver: &Value, key: &Value, value: Value) -> std::result::Result<(), Value> {
    match (receiver.exact_array(), key.as_int()) {
        (Some(array), Some(position)) if (position as usize) < array.len() && !array.is_frozen() => {
            array.set(position as usize, value);
            Ok(())
        }
        _ => Err(value),
    }
}

#[inline(never)]
fn store(site: &Site, frame: &Frame, receiver: Value, key: Value, mut value: Value) -> Result<()> {
    if Builtin::Array.keeps(Methods::INDEXING) {
        let Err(refused) = store_in_array(&receiver, &key, value) else { return Ok(()) };
        value = refused;
    }
    frame.site.set(site.span);
    match receiver.plain::<Hash>(Builtin::Hash, Methods::INDEXING).filter(|hash| !hash.is_frozen()) {
        Some(hash) => hash.insert(key, value),
        None => site.call(frame, &receiver, [key, value], None).map(drop),
    }
}

fn assignment(receiver: impl Node, key: impl Node, value: Operand, site: Site, wants_value: bool) -> Operand {
    let pause = Pause::default();
    node(move |frame| {
        let result = |value: &Value| if wants_value { value.clone() } else { NIL };
        let (receiver, key, value) =
            match pause.attempt(|| Some((receiver.peek(frame)?, key.peek(frame)?, value.peek(frame)?))) {
                Some((receiver, key, value)) => match store_in_array(&receiver, &key, value.keep()) {
                    // The array now holds the value, so the loan is still good.
                    Ok(()) => return Ok(result(&value)),
                    Err(value) => (receiver.keep(), key.keep(), value),
                },
                None => (receiver.eval(frame)?, key.eval(frame)?, value.eval(frame)?),
            };
        let result = result(&value);
        store(&site, frame, receiver, key, value).map(|()| result)
    })
}

/// An assignment to one index.
pub fn index_assignment(receiver: Operand, key: Operand, value: Operand, site: Site, wants_value: bool) -> Operand {
    with_type!(receiver: [Local, Ivar, Outer] => with_type!(key: [Local] => {
        assignment(receiver, key, value, site, wants_value)
    }))
}
