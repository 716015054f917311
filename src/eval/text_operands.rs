//! String literals. Each evaluation makes a new string, except where `==`, `!=` or `[]` would only look at it.

use super::call_site::Site;
use super::operand::{Ivar, Operand, trying, with_type};
use super::speculation::{Pause, Speculative};
use crate::object::Lent;
use crate::runtime::code::Node;
use crate::runtime::frame::Frame;
use crate::runtime::overrides::are_operators_pristine;
use crate::runtime::prelude::*;

pub struct TextLiteral(pub Str);

impl Node for TextLiteral {
    fn eval(&self, _: &Frame) -> Result {
        Ok(self.0.copy_literal().into())
    }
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
    pause: Pause,
}

impl<R> TextCall<R> {
    /// The result, if the receiver is a plain string, or a plain hash that has the key.
    #[inline(always)]
    fn answer(&self, receiver: &Value) -> Option<Value> {
        if self.look == Look::Index {
            return receiver.plain::<Hash>(Builtin::Hash, Methods::INDEXING)?.quick_get(&self.text)?;
        }
        let are_equal = receiver.plain::<Str>(Builtin::String, Methods::EQUALITY)?.same_text(&self.text);
        Some((are_equal == (self.look == Look::Equal)).into())
    }
}

impl<R: Node> Speculative for TextCall<R> {
    #[inline(always)]
    fn pause(&self) -> &Pause {
        &self.pause
    }

    #[inline(always)]
    fn guess(&self, frame: &Frame) -> Option<Lent> {
        let answer = self.answer(&*self.receiver.peek(frame)?)?;
        // SAFETY: the loan lasts only for the peek.
        unsafe { answer.into_loan() }
    }

    #[inline(never)]
    fn perform(&self, frame: &Frame) -> Result {
        let receiver = self.receiver.eval(frame)?;
        let answer = self.answer(&receiver).filter(|_| are_operators_pristine());
        answer.map_or_else(|| self.site.call_operator(frame, receiver, [self.text.copy_literal().into()]), Ok)
    }
}

/// A call of `==`, `!=` or `[]`, whose argument must be a [`TextLiteral`].
pub fn call(receiver: Operand, argument: Operand, site: Site) -> Operand {
    let Ok(TextLiteral(text)) = argument.take() else { unreachable!("the caller tested the type") };
    let look = match site.name.bytes() {
        b"==" => Look::Equal,
        b"!=" => Look::Unequal,
        _ => Look::Index,
    };
    with_type!(receiver: [Local, Ivar] => trying(TextCall { receiver, text, look, site, pause: Pause::default() }))
}
