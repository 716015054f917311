//! Snapshots of the call stack. They become text only when asked to.

use super::callers::{Links, with_links};
use super::code::{Code, CodeKind};
use super::frame::{Env, Frame, Link};
use super::method::Method;
use super::prelude::*;
use super::source::Position;
use super::state::handling_depth;
use crate::object::trace_fields;
use crate::syntax::ast::Span;

/// A backtrace keeps this many of the innermost calls.
const MAX_DEPTH: usize = 10_000;
/// Inside this many `rescue` clauses at once it keeps only this many, since every one of them holds a backtrace.
const DEEP_HANDLING: usize = 100;

/// One call in progress.
#[derive(Clone)]
pub struct Location {
    /// The Ruby code that is running, or for a native method the code that called it.
    pub code: Gc<Code>,
    /// The expression that the code has reached.
    pub span: Span,
    pub method: Option<Gc<Method>>,
    pub is_native: bool,
}

/// Calls in progress, innermost first.
#[derive(Clone, Default)]
pub struct Backtrace(pub Vec<Location>);

trace_fields!(Location { code, method });
payload!(Backtrace as "backtrace" { 0 });

impl Backtrace {
    pub fn capture() -> Backtrace {
        Backtrace::innermost(MAX_DEPTH)
    }

    /// The backtrace for an exception that is being raised.
    pub fn of_exception() -> Backtrace {
        let mut backtrace =
            Backtrace::innermost(if handling_depth() < DEEP_HANDLING { MAX_DEPTH } else { DEEP_HANDLING });
        let hidden = backtrace.0.iter().position(|location| !location.code.source.stands_for_native_code());
        backtrace.0.drain(..hidden.unwrap_or(0));
        backtrace
    }

    /// At least `count` of the innermost calls, if there are that many.
    pub fn innermost(count: usize) -> Backtrace {
        with_links(|links| Backtrace::of(links, count.min(MAX_DEPTH)))
    }

    fn of(links: Links, count: usize) -> Backtrace {
        let mut locations = Vec::new();
        let mut natives = smallvec::SmallVec::<[Option<Gc<Method>>; 4]>::new();
        for link in links {
            if locations.len() >= count {
                break;
            }
            let Some(frame) = link.frame() else {
                natives.push(link.method());
                continue;
            };
            let at =
                |method, is_native| Location { code: frame.code_handle(), span: frame.site.get(), method, is_native };
            locations.extend(natives.drain(..).filter(is_shown).map(|method| at(method, true)));
            locations.push(at(link.method(), false));
        }
        Backtrace(locations)
    }

    /// The lines of `Exception#backtrace`.
    pub fn to_array(&self) -> Array {
        self.0.iter().map(Location::to_string).collect()
    }
}

/// A call in progress whose variables have been kept.
#[derive(Clone)]
pub struct KeptCall {
    pub env: Gc<Env>,
    pub location: Location,
}

/// The calls of Ruby code that are in progress, innermost first.
pub struct KeptCalls(pub Vec<KeptCall>);

trace_fields!(KeptCall { env, location });
payload!(KeptCalls as "kept calls" { 0 });

thread_local! {
    /// Whether each exception gets the hidden variable `calls`, for a debugger.
    pub static KEEPS_CALLS: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

impl KeptCalls {
    pub fn capture() -> KeptCalls {
        let keep = |frame: &Frame| KeptCall { env: frame.capture(), location: Location::of(frame) };
        KeptCalls(with_links(|links| links.filter_map(Link::frame).take(MAX_DEPTH).map(keep).collect()))
    }
}

/// Native methods that only pass control on are left out, as Ruby leaves them out.
fn is_shown(method: &Option<Gc<Method>>) -> bool {
    method.as_ref().is_some_and(|method| match method.defined_in.builtin {
        Some(Builtin::Kernel) => !matches!(method.original_name.bytes(), b"raise" | b"fail" | b"send"),
        Some(Builtin::BasicObject) => !matches!(method.original_name.bytes(), b"__send__" | b"method_missing"),
        Some(Builtin::Proc) => !matches!(method.original_name.bytes(), b"call" | b"()" | b"[]" | b"===" | b"yield"),
        Some(Builtin::Class) => method.original_name != "new",
        _ => true,
    })
}

impl Location {
    pub fn of(frame: &Frame) -> Location {
        Location { code: frame.code_handle(), span: frame.site.get(), method: frame.method_handle(), is_native: false }
    }

    pub fn is_shown(&self) -> bool {
        !self.is_native || is_shown(&self.method)
    }

    pub fn position(&self) -> Position {
        Position { source: self.code.source.clone(), offset: self.span.start }
    }

    /// The name of the method or other body, with no class and no mention of blocks.
    pub fn base_label(&self) -> String {
        match &self.method {
            Some(method) if self.is_native => method.original_name.to_string(),
            _ => self.code.label.to_string(),
        }
    }

    /// What a backtrace shows in quotes, such as `block in Shelf#take`.
    pub fn label(&self) -> String {
        let name = match &self.method {
            Some(method) if self.is_native || method.original_name == self.code.label => method.qualified_name(),
            _ => self.base_label(),
        };
        match self.code.kind {
            CodeKind::Block { depth: 1 } if !self.is_native => format!("block in {name}"),
            CodeKind::Block { depth } if !self.is_native => format!("block ({depth} levels) in {name}"),
            _ => name,
        }
    }
}

impl std::fmt::Display for Location {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:in '{}'", self.position(), self.label())
    }
}
