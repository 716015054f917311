//! `receiver.name` and `receiver.name = value`, which reach an attribute without a call.

use std::cell::Cell;

use super::call_site::Site;
use super::calls::Receiver;
use super::operand::{Ivar, Operand, Outer, This, with_type};
use super::plain_calls::with_receiver;
use super::sequence::Rest;
use super::speculation::{Eager, Speculative, Uses, eager, trying};
use crate::object::{Lent, SlotPlace};
use crate::runtime::code::{Node, Tree, peek_boxed_float};
use crate::runtime::frame::Frame;
use crate::runtime::method::Body;
use crate::runtime::passing::Room;
use crate::runtime::prelude::*;

/// A call with no arguments, which most often reads an attribute.
struct Ask<R> {
    receiver: R,
    asking: Asking,
}

/// The part of an [`Ask`] that does not depend on the type of its receiver.
struct Asking {
    site: Site,
    /// The version of a class whose method here is a reader, and where that found its variable.
    attribute: Cell<(u64, SlotPlace)>,
    rest: Rest,
}

impl Asking {
    #[inline(never)]
    fn peek(&self, frame: &Frame, receiver: Lent) -> Option<Lent> {
        if !self.rest.is_empty() {
            return None;
        }
        // SAFETY: no Ruby code runs while a loan lasts.
        if let Some(Body::Reader(attribute)) = unsafe { self.site.latest(&receiver) } {
            self.attribute.set((receiver.class_version(), attribute.cache.place_in(&receiver)));
        }
        self.site.peek_inline(frame, receiver, [])
    }
}

impl<R: Node> Speculative for Ask<R> {
    const USES: Uses = Uses::ANY;
    const SPECIAL_USES: Uses = Uses::ANY;

    fn is_special(&self) -> bool {
        self.asking.site.has_shortcut.get() && self.asking.rest.is_empty()
    }

    #[inline(always)]
    fn guess_specially(&self, frame: &Frame) -> Option<Lent> {
        self.asking.site.shortcut(self.receiver.peek(frame)?, [])
    }

    #[inline(always)]
    fn guess<const IS_LEAN: bool>(&self, frame: &Frame) -> Option<Lent> {
        let (receiver, (version, place)) = (self.receiver.peek(frame)?, self.asking.attribute.get());
        if receiver.is_heap()
            && receiver.class_version() == version
            // SAFETY: the loan lasts only for the peek.
            && let Some(value) = unsafe { place.peek(&receiver) }
        {
            return Some(value);
        }
        if IS_LEAN {
            std::hint::cold_path();
            return None;
        }
        // SAFETY: no Ruby code runs during a peek.
        match unsafe { self.asking.site.cache.latest(&receiver) }.and_then(|method| method.shortcut) {
            // SAFETY: as above.
            Some(shortcut) if self.asking.rest.is_empty() => unsafe { shortcut(receiver, &[]) },
            _ => self.asking.peek(frame, receiver),
        }
    }

    #[inline(always)]
    fn guess_float(&self, frame: &Frame) -> Option<f64> {
        Some(peek_boxed_float(self.guess::<false>(frame)))
    }

    #[inline(always)]
    fn rest(&self) -> Option<&Rest> {
        Some(&self.asking.rest)
    }

    #[inline(always)]
    fn perform(&self, frame: &Frame) -> Result {
        with_receiver(
            &self.receiver,
            frame,
            #[inline(always)]
            |receiver| self.asking.site.call(frame, receiver, Room::new().hold([]), None),
        )
    }
}

pub fn ask(receiver: impl Node, site: Site) -> Operand {
    trying(Ask { receiver, asking: Asking { site, attribute: Cell::default(), rest: Rest::default() } })
}

/// `receiver.name = value`, which most often calls an attribute's writer.
struct AttributeAssignment<R> {
    receiver: R,
    value: Operand,
    site: Site,
    rest: Rest,
}

impl<R: Node> Node for AttributeAssignment<R> {
    #[inline(always)]
    fn eval(&self, frame: &Frame) -> Result {
        let (receiver, value) = (self.receiver.eval(frame)?, self.value.eval(frame)?);
        self.rest.around(frame, value, |value| self.site.assign(frame, receiver, value))
    }

    fn continue_with(&self, next: &Tree) -> bool {
        self.rest.extend(next);
        true
    }
}

impl<R: Node> Eager for AttributeAssignment<R> {
    #[inline(always)]
    fn attempt(&self, frame: &Frame) -> Option<Result> {
        let (value, receiver) = (self.value.peek(frame)?, self.receiver.peek(frame)?);
        // SAFETY: no Ruby code runs during the write.
        let Body::Writer(attribute) = (unsafe { self.site.latest(&receiver) })? else { return None };
        let former = attribute.cache.try_replace(&receiver, value)?;
        Some(self.rest.after_store(frame, value, former))
    }
}

pub fn attribute_assignment(receiver: Receiver, site: Site, value: Operand) -> Operand {
    let receiver = receiver.into_operand();
    with_type!(receiver: [Local, Ivar, Outer, This] => {
        eager(AttributeAssignment { receiver, value, site, rest: Rest::default() })
    })
}
