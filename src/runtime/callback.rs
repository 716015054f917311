//! Blocks that run Rust code: the way to call `each` on an object of any class.
//!
//! The callee may keep such a block, call it again while it is running, or hand it to other threads and fibers. So its
//! code cannot borrow from the stack. It is a *step*, a closure that owns nothing, and what it works on is its *state*,
//! which is on the heap. A step gets a shared reference to the state, so whatever changes goes in an [`Array`], a `Cell`
//! or a [`Slot`].
//!
//! A step usually calls the block that its own method was [`Given`]. That one only becomes a Proc if the callback does.

use std::cell::Cell;

use super::error::local_jump_error;
use super::prelude::*;
use super::stack::{Stack, StackId};
use super::unwind::Reason;
use crate::object::{Payload, Trace, Tracer};

/// The block that a native method hands on to its steps: `&Block`, `Option<&Block>`, or `()` for none.
pub trait Given: Copy {
    /// The same type, for as long as one step lasts.
    type During<'a>: Copy;

    fn as_option(&self) -> Option<&Block>;

    /// Undoes [`Given::as_option`].
    fn from_option(block: Option<&Block>) -> Self::During<'_>;
}

impl Given for () {
    type During<'a> = ();

    fn as_option(&self) -> Option<&Block> {
        None
    }

    fn from_option(_: Option<&Block>) {}
}

impl Given for &Block {
    type During<'a> = &'a Block;

    #[inline]
    fn as_option(&self) -> Option<&Block> {
        Some(self)
    }

    #[inline]
    fn from_option(block: Option<&Block>) -> &Block {
        block.expect("a callback keeps the block that it was made with")
    }
}

impl Given for Option<&Block> {
    type During<'a> = Option<&'a Block>;

    #[inline]
    fn as_option(&self) -> Option<&Block> {
        *self
    }

    #[inline]
    fn from_option(block: Option<&Block>) -> Option<&Block> {
        block
    }
}

/// What a callback can work on. A clone shares the collections in it.
pub trait State: Trace + Clone + 'static {}

impl<T: Trace + Clone + 'static> State for T {}

struct Callback<S, F> {
    state: S,
    step: F,
    /// The stack of the call that the block was made for, until that call returns.
    home: Cell<Option<StackId>>,
}

// SAFETY: the callback owns its state. The step owns nothing, since it is `Copy`.
unsafe impl<S: Trace, F: Copy> Trace for Callback<S, F> {
    fn trace(&self, tracer: &mut Tracer) {
        self.state.trace(tracer);
    }
}

// SAFETY: the kind is `Other`.
unsafe impl<S: State, F: Copy + 'static> Payload for Callback<S, F> {
    const NAME: &'static str = "callback";
}

/// Gives `call` a block that runs `step`, and returns the result of `call` with the state as it then is.
///
/// A step answers what the block returns, or `None` to `break`, which makes the result nil. The callee can see `arity`.
pub fn with_callback<S, G, F>(
    arity: i64,
    given: G,
    state: S,
    step: F,
    call: impl FnOnce(&Block) -> Result,
) -> Result<(Value, S)>
where
    S: State,
    G: Given,
    F: Fn(&S, G::During<'_>, &Args) -> Result<Option<Value>> + Copy + 'static,
{
    let run = |object: &Value, given: Option<&Block>, args: &Args| {
        let callback = <&Gc<Callback<S, F>>>::from_value(object)?;
        match (callback.step)(&callback.state, G::from_option(given), args)? {
            Some(answer) => Ok(answer),
            None if callback.home.get() == Some(Stack::current_id()) => Err(Unwind::start(exit_of(object), NIL)),
            None => Err(local_jump_error("break from proc-closure", "break", NIL)),
        }
    };
    let callback = Gc::internal(Callback { state, step, home: Cell::new(Some(Stack::current_id())) });
    let result = holding(&callback, || Block::with_relay(run, arity, callback.as_value(), given.as_option(), call));
    callback.home.set(None);
    let result = result.or_else(|unwind| unwind.catch(exit_of(callback.as_value())))?;
    Ok((result, callback.state.clone()))
}

fn exit_of(callback: &Value) -> Reason {
    Reason::Exit(callback.bits() as usize)
}

impl Value {
    /// Calls a method with a block that runs `step`, and returns the method's result.
    pub fn send_with_callback<S: State, G: Given>(
        &self,
        name: Sym,
        values: &[Value],
        given: G,
        state: S,
        step: impl Fn(&S, G::During<'_>, &Args) -> Result + Copy + 'static,
    ) -> Result {
        let call = |block: &Block| self.send_with(name, &Args::new(values).with_block(block));
        with_callback(-1, given, state, move |state, given, args| step(state, given, args).map(Some), call)
            .map(|(result, _)| result)
    }
}
