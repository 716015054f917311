//! One place in the source where a method is called, with its inline cache.

use std::cell::Cell;

use crate::object::Lent;
use crate::runtime::dispatch::{MethodCache, Missing, accessible, find_refinement};
use crate::runtime::frame::{Frame, with_native_link};
use crate::runtime::method::{Body, Method, Visibility};
use crate::runtime::parameters::Binding;
use crate::runtime::passing::{Passed, Room};
use crate::runtime::prelude::*;
use crate::syntax::ast::Span;

/// Which methods a call may reach.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Public,
    /// The receiver is `self`.
    Private,
    /// The same, for a bare name that could have been a variable.
    Name,
}

pub struct Site {
    pub cache: MethodCache,
    pub span: Span,
    pub name: Sym,
    access: Access,
    /// Whether the method that was found last has a shortcut.
    pub has_shortcut: Cell<bool>,
}

impl Site {
    pub fn new(name: Sym, span: Span, access: Access) -> Site {
        Site { cache: MethodCache::default(), span, name, access, has_shortcut: Cell::new(false) }
    }

    /// Finds the method for `receiver`, and caches it if every call from here may use it.
    #[cold]
    #[inline(never)]
    fn look_up(&self, frame: &Frame, receiver: &Value) -> std::result::Result<Gc<Method>, Missing> {
        let is_open = self.access != Access::Public;
        let method = find_refinement(&receiver.dispatch_class(), self.name, frame).or_else(|| {
            self.cache.fill(receiver, self.name, |method| is_open || method.visibility == Visibility::Public)
        });
        let method = method.ok_or(match self.access {
            Access::Public => Missing::Undefined,
            Access::Private => Missing::Function,
            Access::Name => Missing::Name,
        })?;
        self.has_shortcut.set(method.shortcut.is_some());
        if is_open { Ok(method) } else { accessible(method, frame.this()) }
    }

    /// Calls the method with any arguments.
    #[inline(never)]
    pub fn send(&self, frame: &Frame, receiver: &Value, args: &Args) -> Result {
        frame.site.set(self.span);
        if let Some(method) = self.cache.find(receiver) {
            return method.call(receiver, args);
        }
        match self.look_up(frame, receiver) {
            Ok(method) if args.block.is_some() => {
                super::ignored_blocks::check(&method, frame).and_then(|()| method.call(receiver, args))
            }
            Ok(method) => method.call(receiver, args),
            Err(missing) => receiver.method_missing(self.name, args, missing),
        }
    }

    /// The same, when any hash of keywords is new and nothing else will use it.
    #[inline(never)]
    pub fn send_own_keywords(&self, frame: &Frame, receiver: &Value, args: &Args) -> Result {
        if args.has_keywords
            && let Some(method) = self.cache.find(receiver)
            && let Body::Ruby(code, scope) = &method.body
            && code.signature.takes_keywords()
        {
            frame.site.set(self.span);
            let context = method.context(receiver, scope, args.block);
            // SAFETY: the code of a method needs no parent, and the method is inside a `Gc`.
            return unsafe { Frame::run_bound(code, &context, args, Binding::KeepingKeywords) };
        }
        self.send(frame, receiver, args)
    }

    /// Calls the method with positional arguments, which become the first locals of a Ruby method.
    #[inline(always)]
    pub fn call<const N: usize>(
        &self,
        frame: &Frame,
        receiver: &Value,
        values: Passed<N>,
        block: Option<&Block>,
    ) -> Result {
        frame.site.set(self.span);
        // SAFETY: a cached method is inside a `Gc`, and is held before any Ruby code runs. Its code needs no parent.
        unsafe {
            if let Some(method) = self.cache.get(receiver) {
                if let Body::Ruby(code, scope) = &method.body
                    && code.takes_plainly(N)
                {
                    let _running = method.handle();
                    return Frame::run_passed(code, method.context(receiver, scope, block), values);
                }
                match &method.body {
                    Body::Native(native) => {
                        let _running = method.handle();
                        let args = Args::new(&*values).with_block(block);
                        let call = || with_native_link(method, || (native.call)(receiver, &args));
                        return if N == 0 { call() } else { holding(&*values, call) };
                    }
                    Body::Reader(attribute) if N == 0 => return Ok(attribute.cache.read(receiver, attribute.variable)),
                    Body::Ruby(code, scope) if code.direct_counts >> N & 1 == 1 => {
                        let _running = method.handle();
                        let context = method.context(receiver, scope, block);
                        return Frame::run_in_place(code, &context, values.into_locals(code.slot_count as usize), N);
                    }
                    _ => {}
                }
            }
        }
        self.send(frame, receiver, &Args::new(&*values).with_block(block))
    }

    /// The body of the method that this site reached last, if that is the one for `receiver`.
    ///
    /// # Safety
    ///
    /// The result must not be used after Ruby code has run.
    #[inline(always)]
    pub unsafe fn latest<'a>(&self, receiver: &'a Value) -> Option<&'a Body> {
        // SAFETY: the caller vouches for the use.
        unsafe { self.cache.latest(receiver) }.map(|method| &method.body)
    }

    /// Calls a writer.
    #[inline(never)]
    pub fn assign(&self, frame: &Frame, receiver: Value, mut value: Value) -> Result<()> {
        // SAFETY: no Ruby code runs during the write.
        if let Some(Body::Writer(attribute)) = unsafe { self.latest(&receiver) } {
            let Err(refused) = attribute.cache.try_write(&receiver, value) else { return Ok(()) };
            value = refused;
        }
        self.call_operator(frame, receiver, [value]).map(drop)
    }

    /// The result of the call, if it can be had by [peeking](crate::runtime::code::Node::peek).
    #[inline(never)]
    pub fn peek<const N: usize>(&self, frame: &Frame, receiver: Lent, args: [Lent; N]) -> Option<Lent> {
        self.peek_inline(frame, receiver, args)
    }

    #[inline(always)]
    pub fn peek_inline<const N: usize>(&self, frame: &Frame, receiver: Lent, args: [Lent; N]) -> Option<Lent> {
        // SAFETY: no Ruby code runs during a peek. A cached method is inside a `Gc`, and its code needs no parent.
        unsafe {
            let method = self.cache.get(&receiver)?;
            match &method.body {
                Body::Ruby(code, scope) => frame.peek_into(code, method.context(&receiver, scope, None), args),
                Body::Reader(attribute) if N == 0 => attribute.cache.peek(&receiver),
                _ => method.shortcut?(receiver, Lent::as_values(&args)),
            }
        }
    }

    /// The same, if the method is a native one with a shortcut.
    #[inline(always)]
    pub fn shortcut<const N: usize>(&self, receiver: Lent, args: [Lent; N]) -> Option<Lent> {
        // SAFETY: no Ruby code runs during a peek.
        unsafe { self.cache.get(&receiver)?.shortcut?(receiver, Lent::as_values(&args)) }
    }

    /// [`Site::call`] for an operator whose fast path did not apply, kept out of line so that the fast path stays small.
    #[inline(never)]
    pub fn call_operator<const N: usize>(&self, frame: &Frame, receiver: Value, values: [Value; N]) -> Result {
        holding(
            &receiver,
            #[inline(always)]
            || self.call(frame, &receiver, Room::new().hold(values), None),
        )
    }
}
