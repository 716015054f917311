//! What native code can find out about the calls that led to it.
//!
//! A caller's frame lasts only as long as the call that it made, so it is lent to a closure and never returned.

use super::frame::{Frame, Link};
use super::method::Method;
use super::prelude::*;
use super::scope::LexicalScope;
use super::source::Position;
use super::state::state;

/// Calls in progress, innermost first.
pub struct Links<'a>(pub(super) Option<&'a Link>);

impl<'a> Iterator for Links<'a> {
    type Item = &'a Link;

    #[inline]
    fn next(&mut self) -> Option<&'a Link> {
        let link = self.0?;
        // SAFETY: a caller outlasts the call that it made.
        self.0 = unsafe { link.caller.as_ref() };
        Some(link)
    }
}

/// Lends `read` the calls in progress.
#[inline]
pub fn with_links<R>(read: impl FnOnce(Links) -> R) -> R {
    // SAFETY: a link is unchained before it goes out of scope, and these are further down the stack than `read`.
    read(Links(unsafe { state().link.get().as_ref() }))
}

/// Lends `read` the innermost frame of Ruby code, which for a native method is its caller.
#[inline]
pub fn with_caller<R>(read: impl FnOnce(&Frame) -> R) -> Option<R> {
    with_links(|mut links| links.find_map(Link::frame).map(read))
}

/// Where the innermost Ruby code has got to.
pub fn caller_position() -> Option<Position> {
    with_caller(Frame::position)
}

/// The classes and modules that the innermost Ruby code is written inside.
pub fn caller_scope() -> Option<Gc<LexicalScope>> {
    with_caller(Frame::scope_handle)
}

/// The method that is running, which for a native method is itself.
pub fn current_method() -> Option<Gc<Method>> {
    with_links(|mut links| links.next()?.method())
}
