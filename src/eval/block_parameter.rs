//! Uses of a method's `&block`. Making its Proc moves the caller's frame to the heap, so testing or calling it makes none.

use super::call_site::Site;
use super::operand::{Operand, node};
use super::plain_calls::{call_proc, evaluate};
use super::slots::Slots;
use crate::object::Lent;
use crate::runtime::code::Node;
use crate::runtime::frame::Frame;
use crate::runtime::overrides::is_truth_pristine;
use crate::runtime::passing::Room;
use crate::runtime::prelude::*;

/// The parameter, which is in this slot of the method's frame once that has been captured.
pub struct BlockParameter(pub u32);

impl Node for BlockParameter {
    fn eval(&self, frame: &Frame) -> Result {
        let home = frame.home();
        Ok(if home.is_captured() { home.local(self.0) } else { home.block().map(Block::to_proc).into() })
    }
}

/// The parameter as a condition.
pub struct BlockTest(pub BlockParameter);

impl Node for BlockTest {
    fn eval(&self, frame: &Frame) -> Result {
        self.peek(frame).map_or_else(|| self.0.eval(frame), |answer| Ok(answer.keep()))
    }

    fn peek(&self, frame: &Frame) -> Option<Lent> {
        let home = frame.home();
        (!home.is_captured() && is_truth_pristine()).then(|| Lent::of_bool(home.block().is_some()))
    }
}

impl BlockParameter {
    /// `block.call(...)`
    pub fn call<const N: usize>(self, site: Site, args: [Operand; N]) -> Operand {
        node(move |frame| {
            let (home, mut room) = (frame.home(), Room::new());
            // A Proc that exists already may have methods of its own.
            let is_bare = |block: &&Block| !home.is_captured() && !block.has_proc();
            let Some(block) = home.block().filter(is_bare).filter(|_| Builtin::Proc.keeps(Methods::CALLING)) else {
                return call_proc(&site, frame, self.eval(frame)?, evaluate(&args, frame, &mut room)?);
            };
            let values = evaluate(&args, frame, &mut room)?;
            frame.site.set(site.span);
            block.call_owned(values)
        })
    }
}
