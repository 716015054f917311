//! The tests and operators with one operand that the evaluator performs itself: `!`, `nil?` and `-@`. And `block_given?`.

use std::cell::Cell;
use std::marker::PhantomData;

use super::call_site::Site;
use super::operand::{Ivar, Operand, Outer, with_type};
use super::speculation::{Speculative, Uses, trying};
use crate::object::Lent;
use crate::runtime::code::Node;
use crate::runtime::frame::Frame;
use crate::runtime::overrides::{are_operators_pristine, is_truth_pristine};
use crate::runtime::prelude::*;

trait Question: 'static {
    /// The answer while the operators are pristine, if it needs no call.
    fn answer(receiver: &Value) -> Option<Lent>;
}

macro_rules! question {
    ($name:ident, |$receiver:ident| $answer:expr) => {
        struct $name;

        impl Question for $name {
            #[inline(always)]
            fn answer($receiver: &Value) -> Option<Lent> {
                $answer
            }
        }
    };
}

question!(Not, |value| is_truth_pristine().then(|| Lent::of_bool(!value.is_truthy())));
question!(IsNil, |value| (is_truth_pristine() && value.is_object()).then(|| Lent::of_bool(value.is_nil())));
question!(Negate, |value| match value.as_int() {
    Some(integer) => Lent::of_int(-integer),
    None => Lent::of_float(-value.as_immediate_float()?),
});

struct Query<Q, R> {
    receiver: R,
    site: Site,
    question: PhantomData<Q>,
}

impl<Q: Question, R: Node> Speculative for Query<Q, R> {
    const USES: Uses = Uses::TESTED;

    #[inline(always)]
    fn guess<const IS_LEAN: bool>(&self, frame: &Frame) -> Option<Lent> {
        let receiver = self.receiver.peek(frame)?;
        Q::answer(&receiver).or_else(|| if IS_LEAN { None } else { self.site.peek(frame, receiver, []) })
    }

    #[inline(always)]
    fn perform(&self, frame: &Frame) -> Result {
        let receiver = self.receiver.eval(frame)?;
        match Q::answer(&receiver).filter(|_| are_operators_pristine()) {
            Some(answer) => Ok(answer.keep()),
            None => self.site.call_operator(frame, receiver, []),
        }
    }
}

fn asking<Q: Question>(receiver: Operand, site: Site) -> Operand {
    with_type!(receiver: [Local, Ivar, Outer] => trying(Query { receiver, site, question: PhantomData::<Q> }))
}

pub fn query(name: Sym) -> Option<fn(Operand, Site) -> Operand> {
    Some(match name.bytes() {
        b"!" => asking::<Not>,
        b"nil?" => asking::<IsNil>,
        b"-@" => asking::<Negate>,
        _ => return None,
    })
}

struct BlockGiven {
    site: Site,
    /// The version of a class that is known to have Kernel's method.
    version: Cell<u64>,
}

impl Speculative for BlockGiven {
    const USES: Uses = Uses::TESTED;

    #[inline(always)]
    fn guess<const IS_LEAN: bool>(&self, frame: &Frame) -> Option<Lent> {
        (frame.this().class_version() == self.version.get()).then(|| Lent::of_bool(frame.home().block().is_some()))
    }

    fn perform(&self, frame: &Frame) -> Result {
        let this = frame.this();
        if self.site.cache.find(this).is_some_and(|method| method.is_builtin(Builtin::Kernel, "block_given?")) {
            self.version.set(this.class_version());
        }
        self.site.call_operator(frame, this.clone(), [])
    }
}

pub fn block_given(site: Site) -> Operand {
    trying(BlockGiven { site, version: Cell::new(0) })
}
