//! String literals. Each evaluation makes a new string, except where `==`, `!=` or `[]` would only look at it.

use super::call_site::Site;
use super::operand::{Ivar, Operand, with_type};
use super::speculation::{Speculative, Uses, trying};
use crate::object::Lent;
use crate::runtime::code::Node;
use crate::runtime::frame::Frame;
use crate::runtime::overrides::{are_operators_pristine, is_nil_plain};
use crate::runtime::prelude::*;

pub struct TextLiteral(pub Str);

impl Node for TextLiteral {
    fn eval(&self, _: &Frame) -> Result {
        Ok(self.0.copy_literal().into())
    }
}

pub fn is_text(operand: &Operand) -> bool {
    operand.is::<TextLiteral>() || matches!(operand, Operand::Literal(literal) if literal.0.cast::<Str>().is_some())
}

/// The string of an operand that [`is_text`].
fn into_text(operand: Operand) -> Str {
    match operand.take() {
        Ok(TextLiteral(text)) => text,
        Err(Operand::Literal(ref literal)) if let Some(text) = literal.0.cast::<Str>() => text.clone(),
        Err(_) => unreachable!("the caller tested the type"),
    }
}

/// What evaluating the literal would have given.
fn evaluated(text: &Str) -> Value {
    if text.is_frozen() { text.into() } else { text.copy_literal().into() }
}

#[derive(Clone, Copy, PartialEq)]
enum Look {
    Equal,
    Unequal,
    Index,
}

struct TextCall<R> {
    receiver: R,
    text: Str,
    look: Look,
    site: Site,
}

impl<R> TextCall<R> {
    /// The result, if the receiver is a plain string, equal only to itself, or a plain hash that needs no default proc.
    #[inline(always)]
    fn answer(&self, receiver: &Value) -> Option<Lent> {
        if self.look == Look::Index {
            return self.look_up(receiver);
        }
        let are_equal = match receiver.plain::<Str>(Builtin::String, Methods::EQUALITY) {
            Some(string) => string.same_text(&self.text),
            None => receiver.is_equal_only_to_itself().then_some(false)?,
        };
        Some(Lent::of_bool(are_equal == (self.look == Look::Equal)))
    }

    /// A frozen literal needs no copy, so any method that can be peeked at can be given it.
    #[inline(never)]
    fn peek_other(&self, frame: &Frame, receiver: Lent) -> Option<Lent> {
        // SAFETY: the node holds its literal.
        self.text.is_frozen().then(|| self.site.peek(frame, receiver, [unsafe { self.text.lend() }]))?
    }

    #[inline(never)]
    fn look_up(&self, receiver: &Value) -> Option<Lent> {
        // SAFETY: the loan lasts only for the peek, or is kept at once.
        unsafe { receiver.plain::<Hash>(Builtin::Hash, Methods::INDEXING)?.peek(&self.text) }
    }
}

impl<R: Node> Speculative for TextCall<R> {
    const USES: Uses = Uses::TESTED;

    #[inline(always)]
    fn guess<const IS_LEAN: bool>(&self, frame: &Frame) -> Option<Lent> {
        let receiver = self.receiver.peek(frame)?;
        self.answer(&receiver).or_else(|| if IS_LEAN { None } else { self.peek_other(frame, receiver) })
    }

    #[inline(always)]
    fn perform(&self, frame: &Frame) -> Result {
        let receiver = self.receiver.eval(frame)?;
        let answer = self.answer(&receiver).filter(|_| are_operators_pristine()).map(Lent::keep);
        answer.map_or_else(|| self.site.call_operator(frame, receiver, [evaluated(&self.text)]), Ok)
    }
}

/// A call of `==`, `!=` or `[]`, whose argument [`is_text`].
pub fn call(receiver: Operand, argument: Operand, site: Site) -> Operand {
    let text = into_text(argument);
    let look = match site.name.bytes() {
        b"==" => Look::Equal,
        b"!=" => Look::Unequal,
        _ => Look::Index,
    };
    with_type!(receiver: [Local, Ivar] => trying(TextCall { receiver, text, look, site }))
}

/// `"text" == other` or `"text" != other`.
struct ReversedComparison<R> {
    text: Str,
    other: R,
    wants_equal: bool,
    site: Site,
}

impl<R> ReversedComparison<R> {
    #[inline(always)]
    fn answer(&self, other: &Value) -> Option<Lent> {
        let are_equal = match other.cast::<Str>() {
            Some(other) => self.text.same_text(other),
            None => (other.is_nil() && is_nil_plain()).then_some(false)?,
        };
        Builtin::String.keeps(Methods::EQUALITY).then(|| Lent::of_bool(are_equal == self.wants_equal))
    }
}

impl<R: Node> Speculative for ReversedComparison<R> {
    const USES: Uses = Uses::TESTED;

    #[inline(always)]
    fn guess<const IS_LEAN: bool>(&self, frame: &Frame) -> Option<Lent> {
        self.answer(&*self.other.peek(frame)?)
    }

    #[inline(always)]
    fn perform(&self, frame: &Frame) -> Result {
        let other = self.other.eval(frame)?;
        let answer = self.answer(&other).filter(|_| are_operators_pristine()).map(Lent::keep);
        answer.map_or_else(|| self.site.call_operator(frame, evaluated(&self.text), [other]), Ok)
    }
}

/// A call of `==` or `!=`, whose receiver [`is_text`].
pub fn reversed_comparison(receiver: Operand, other: Operand, site: Site) -> Operand {
    let text = into_text(receiver);
    let wants_equal = site.name == "==";
    with_type!(other: [Local, Ivar] => trying(ReversedComparison { text, other, wants_equal, site }))
}
