//! How a [peek](super::code::Node::peek) gets the answer of a native method, with no call.
//!
//! A method has a shortcut if it returns [`Pure`], or if a function `peek_NAME` stands beside it. The shortcut belongs to
//! the method, so a redefinition replaces both. It must run no Ruby code and change nothing. One that does is wrong but
//! not unsound, since nothing is freed while it runs.

use super::prelude::*;
use crate::object::{Lent, without_freeing};

/// As the return type of a native method: it only answers a question, and so is its own shortcut.
pub type Pure<T> = T;

/// When it gives `None`, the method is called. Calling one is `unsafe` because it gives a [`Lent`].
pub type Shortcut = unsafe fn(Lent, &[Value]) -> Option<Lent>;

/// The glue around a pure method or a `peek_` function.
pub trait Query {
    fn answer(this: &Value, values: &[Value]) -> Option<Value>;
}

/// The [`Shortcut`] for a query. It gives up on a new object, which nothing holds that could lend it.
///
/// # Safety
///
/// See [`Lent`].
pub unsafe fn lend_answer<Q: Query>(this: Lent, values: &[Value]) -> Option<Lent> {
    let answer = without_freeing(|| Q::answer(&this, values))?;
    // SAFETY: the caller answers for the loan.
    unsafe { answer.into_loan() }
}

/// The type of a parameter of a shortcut, which takes only what needs no conversion.
pub trait Exact<'a>: Sized {
    fn exact(value: &'a Value) -> Option<Self>;
}

impl<'a> Exact<'a> for &'a Value {
    #[inline(always)]
    fn exact(value: &'a Value) -> Option<&'a Value> {
        Some(value)
    }
}

impl<'a, T: Handle> Exact<'a> for &'a T {
    #[inline(always)]
    fn exact(value: &'a Value) -> Option<&'a T> {
        value.cast()
    }
}

macro_rules! exact {
    ($($type:ty => $read:expr,)*) => {$(
        impl Exact<'_> for $type {
            #[inline(always)]
            fn exact(value: &Value) -> Option<$type> {
                $read(value)
            }
        }
    )*};
}

exact! {
    Value => |value: &Value| Some(value.clone()),
    bool => |value: &Value| Some(value.is_truthy()),
    i64 => Value::as_int,
    f64 => |value: &Value| value.as_float().or_else(|| value.as_int().map(|integer| integer as f64)),
    Sym => Value::as_immediate_symbol,
}
