//! `[a, b].min` and `[a, b].max`, which need no array.

use std::cmp::Ordering;

use super::arguments::Values;
use super::call_site::Site;
use super::operand::Operand;
use super::speculation::{Speculative, Uses, trying};
use crate::object::Lent;
use crate::runtime::code::Node;
use crate::runtime::comparison::quick_compare;
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;

struct Extreme {
    first: Operand,
    others: Box<[Operand]>,
    side: Ordering,
    site: Site,
}

impl Extreme {
    /// Whether `next` takes the place of `best`, if that can be told with no call.
    #[inline(always)]
    fn prefers(&self, next: &Value, best: &Value) -> Option<bool> {
        Builtin::Array.keeps(Methods::EXTREMES).then(|| Some(quick_compare(next, best)? == self.side))?
    }
}

impl Speculative for Extreme {
    const USES: Uses = Uses::NONE;

    #[inline(always)]
    fn guess<const IS_LEAN: bool>(&self, frame: &Frame) -> Option<Lent> {
        self.others.iter().try_fold(self.first.peek(frame)?, |best, operand| {
            let next = operand.peek(frame)?;
            Some(if self.prefers(&next, &best)? { next } else { best })
        })
    }

    fn perform(&self, frame: &Frame) -> Result {
        let mut values = Values::new();
        for operand in std::iter::once(&self.first).chain(&self.others) {
            values.push(operand.eval(frame)?);
        }
        let choose = |best, next| Some(if self.prefers(next, best)? { next } else { best });
        match values[1..].iter().try_fold(&values[0], choose) {
            Some(best) => Ok(best.clone()),
            None => self.site.call_operator(frame, Array::from(&*values).into(), []),
        }
    }
}

/// The end of an order that the method with this name gives.
pub fn side(name: Sym) -> Option<Ordering> {
    match name.bytes() {
        b"min" => Some(Ordering::Less),
        b"max" => Some(Ordering::Greater),
        _ => None,
    }
}

/// There must be at least two items.
pub fn extreme(mut items: Vec<Operand>, side: Ordering, site: Site) -> Operand {
    trying(Extreme { first: items.remove(0), others: items.into(), side, site })
}
