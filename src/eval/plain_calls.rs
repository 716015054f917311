//! Calls with a few positional arguments, which go from their operands straight into the callee's slots.

use super::arguments::{AnyBlock, List, LiteralBlock};
use super::attributes::ask;
use super::block_parameter::BlockParameter;
use super::call_site::{Access, Site};
use super::calls::{Receiver, general};
use super::constants::Lexical;
use super::operand::{Ivar, Operand, Outer, This, node, with_type};
use super::resolver::fixed;
use super::sequence::Rest;
use super::speculation::{Speculative, Uses, trying};
use super::text_operands::{self, is_text};
use super::{comparisons, indexing, operators, queries};
use crate::object::Lent;
use crate::runtime::code::Node;
use crate::runtime::dispatch::MethodCache;
use crate::runtime::frame::Frame;
use crate::runtime::passing::{Passed, Room};
use crate::runtime::prelude::*;

#[inline(always)]
pub fn evaluate<'a, const N: usize>(
    operands: &[Operand; N],
    frame: &Frame,
    room: &'a mut Room,
) -> Result<Passed<'a, N>> {
    room.fill(
        #[inline(always)]
        |index| operands[index].eval(frame),
    )
}

/// Evaluates a receiver and gives it to `call`. `self` needs no count, since nothing can assign to it.
#[inline(always)]
pub fn with_receiver<R: Node>(receiver: &R, frame: &Frame, call: impl FnOnce(&Value) -> Result) -> Result {
    if (receiver as &dyn std::any::Any).is::<This>() { call(frame.this()) } else { call(&receiver.eval(frame)?) }
}

struct Call<R, const N: usize> {
    receiver: R,
    args: [Operand; N],
    site: Site,
    rest: Rest,
}

impl<R: Node, const N: usize> Call<R, N> {
    #[inline(always)]
    fn peek_operands(&self, frame: &Frame) -> Option<(Lent, [Lent; N])> {
        let receiver = self.rest.is_empty().then(|| self.receiver.peek(frame))??;
        let mut args = [receiver; N];
        for (arg, operand) in args.iter_mut().zip(&self.args) {
            *arg = operand.peek(frame)?;
        }
        Some((receiver, args))
    }
}

impl<R: Node, const N: usize> Speculative for Call<R, N> {
    const USES: Uses = Uses::NONE;
    const SPECIAL_USES: Uses = if N == 1 { Uses::TESTED } else { Uses::NONE };

    fn is_special(&self) -> bool {
        self.site.has_shortcut.get()
    }

    #[inline(always)]
    fn guess_specially(&self, frame: &Frame) -> Option<Lent> {
        let (receiver, args) = self.peek_operands(frame)?;
        self.site.shortcut(receiver, args)
    }

    #[inline(always)]
    fn guess<const IS_LEAN: bool>(&self, frame: &Frame) -> Option<Lent> {
        let (receiver, args) = self.peek_operands(frame)?;
        self.site.peek_inline(frame, receiver, args)
    }

    #[inline(always)]
    fn rest(&self) -> Option<&Rest> {
        Some(&self.rest)
    }

    #[inline(always)]
    fn perform(&self, frame: &Frame) -> Result {
        with_receiver(
            &self.receiver,
            frame,
            #[inline(always)]
            |receiver| self.site.call(frame, receiver, evaluate(&self.args, frame, &mut Room::new())?, None),
        )
    }
}

fn call_on<const N: usize>(receiver: impl Node, site: Site, args: Vec<Operand>) -> Operand {
    trying(Call::<_, N> { receiver, args: fixed(args), site, rest: Rest::default() })
}

fn call<const N: usize>(receiver: Receiver, site: Site, args: Vec<Operand>) -> Operand {
    match receiver {
        Receiver::This => call_on::<N>(This, site, args),
        Receiver::Other(receiver) if const { N <= 2 } => {
            with_type!(receiver: [Local, Ivar, Outer] => call_on::<N>(receiver, site, args))
        }
        Receiver::Other(receiver) => call_on::<N>(receiver, site, args),
    }
}

/// A call with positional arguments and no block.
pub fn plain(receiver: Receiver, site: Site, mut args: Vec<Operand>) -> Operand {
    let name = site.name;
    let binary = || {
        let index = (name == "[]").then_some(indexing::index as operators::MakeBinary);
        index.or_else(|| operators::operator(name)).or_else(|| comparisons::comparison(name))
    };
    match (receiver, name.bytes(), args.len()) {
        (Receiver::Other(receiver), b"==" | b"!=" | b"[]", 1) if is_text(&args[0]) => {
            text_operands::call(receiver, args.remove(0), site)
        }
        (Receiver::Other(receiver), b"==" | b"!=", 1) if is_text(&receiver) => {
            text_operands::reversed_comparison(receiver, args.remove(0), site)
        }
        (Receiver::Other(receiver), _, 0) if let Some(make) = queries::query(name) => make(receiver, site),
        (Receiver::Other(receiver), _, 1) if let Some(make) = binary() => make(receiver, args.remove(0), site),
        (Receiver::This, b"block_given?", 0) => queries::block_given(site),
        (receiver, b"new", 0) => construction::<0>(receiver, site, args),
        (receiver, b"new", 1) => construction::<1>(receiver, site, args),
        (receiver, b"new", 2) => construction::<2>(receiver, site, args),
        (receiver, b"new", 3) => construction::<3>(receiver, site, args),
        (receiver, b"new", 4) => construction::<4>(receiver, site, args),
        (receiver, b"new", 5) => construction::<5>(receiver, site, args),
        (receiver, b"new", 6) => construction::<6>(receiver, site, args),
        (receiver, b"new", 7) => construction::<7>(receiver, site, args),
        (receiver, b"call", 0) => proc_call::<0>(receiver, site, args),
        (receiver, b"call", 1) => proc_call::<1>(receiver, site, args),
        (receiver, b"call", 2) => proc_call::<2>(receiver, site, args),
        (Receiver::Other(receiver), _, 0) => with_type!(receiver: [Local, Ivar, Outer] => ask(receiver, site)),
        (Receiver::This, _, 0) => ask(This, site),
        (receiver, _, 1) => call::<1>(receiver, site, args),
        (receiver, _, 2) => call::<2>(receiver, site, args),
        (receiver, _, 3) => call::<3>(receiver, site, args),
        (receiver, _, 4) => call::<4>(receiver, site, args),
        (receiver, _, 5) => call::<5>(receiver, site, args),
        (receiver, _, 6) => call::<6>(receiver, site, args),
        (receiver, _, 7) => call::<7>(receiver, site, args),
        (receiver, ..) => general(receiver, site, List::of(args), AnyBlock::None),
    }
}

/// A call with `N` positional arguments and a literal block.
pub fn with_block<const N: usize>(receiver: Receiver, site: Site, args: Vec<Operand>, block: LiteralBlock) -> Operand {
    let (receiver, args) = (receiver.into_operand(), fixed::<_, N>(args));
    node(move |frame| {
        let mut room = Room::new();
        let (receiver, values) = (receiver.eval(frame)?, evaluate(&args, frame, &mut room)?);
        block.lend(
            frame,
            #[inline(always)]
            |block| {
                holding(
                    &receiver,
                    #[inline(always)]
                    || site.call(frame, &receiver, values, block),
                )
            },
        )
    })
}

/// A call with `N` positional arguments and any block.
pub fn with_any_block<const N: usize>(receiver: Receiver, site: Site, args: Vec<Operand>, block: AnyBlock) -> Operand {
    let (receiver, args) = (receiver.into_operand(), fixed::<_, N>(args));
    node(move |frame| {
        let mut room = Room::new();
        let (receiver, mut values) = (receiver.eval(frame)?, Some(evaluate(&args, frame, &mut room)?));
        let mut call = |block: Option<&Block>| match values.take() {
            Some(values) => site.call(frame, &receiver, values, block),
            None => unreachable!("a block is lent once"),
        };
        holding(&receiver, || block.lend(frame, &mut call))
    })
}

/// What a call of `new` needs to go straight to `initialize`, when that `new` is Class's own.
pub struct Constructor {
    constructs: MethodCache,
    pub initialize: Site,
}

impl Constructor {
    pub fn new(site: &Site) -> Constructor {
        let initialize = Site::new(sym!("initialize"), site.span, Access::Private);
        Constructor { constructs: MethodCache::default(), initialize }
    }

    /// The receiver, if the call at `site` is known to do no more than allocate and initialise an instance of it.
    #[inline(always)]
    pub fn class<'a>(&self, site: &Site, receiver: &'a Value) -> Option<&'a Module> {
        let class = receiver.cast::<Module>()?;
        if self.constructs.contains(receiver) {
            return Some(class);
        } else if site.cache.find(receiver).is_some_and(|method| method.is_builtin(Builtin::Class, "new")) {
            self.constructs.fill(receiver, site.name, |_| true);
        }
        None
    }
}

fn construction<const N: usize>(receiver: Receiver, site: Site, args: Vec<Operand>) -> Operand {
    let (receiver, args, constructor) = (receiver.into_operand(), fixed::<_, N>(args), Constructor::new(&site));
    with_type!(receiver: [Lexical] => node(move |frame| {
        let mut room = Room::new();
        let (receiver, values) = (receiver.eval(frame)?, evaluate(&args, frame, &mut room)?);
        let Some(class) = constructor.class(&site, &receiver) else {
            std::hint::cold_path();
            return site.send(frame, &receiver, &Args::new(&*values));
        };
        frame.site.set(site.span);
        let object = class.allocate()?;
        constructor.initialize.call(frame, &object, values, None)?;
        Ok(object)
    }))
}

/// A call of `call`.
fn proc_call<const N: usize>(receiver: Receiver, site: Site, args: Vec<Operand>) -> Operand {
    let args = fixed::<_, N>(args);
    match receiver.into_operand().take::<BlockParameter>() {
        Ok(parameter) => parameter.call(site, args),
        Err(receiver) => {
            node(move |frame| call_proc(&site, frame, receiver.eval(frame)?, evaluate(&args, frame, &mut Room::new())?))
        }
    }
}

/// Calls `call` at `site`, and runs a Proc directly.
#[inline(always)]
pub fn call_proc<const N: usize>(site: &Site, frame: &Frame, receiver: Value, values: Passed<N>) -> Result {
    match receiver.cast::<Proc>().filter(|_| receiver.is_plain_for(Builtin::Proc, Methods::CALLING)) {
        Some(proc) => {
            frame.site.set(site.span);
            holding(
                &receiver,
                #[inline(always)]
                || proc.block().call_owned(values),
            )
        }
        None => holding(&receiver, || site.call(frame, &receiver, values, None)),
    }
}
