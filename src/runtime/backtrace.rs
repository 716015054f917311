//! Snapshots of the call stack. They become text only when asked to.

use super::callers::{Links, with_links};
use super::code::{Code, CodeKind};
use super::method::Method;
use super::prelude::*;
use super::source::Position;
use crate::object::trace_fields;
use crate::syntax::ast::Span;

/// A backtrace keeps this many of the innermost calls.
const MAX_DEPTH: usize = 10_000;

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
        with_links(Backtrace::of)
    }

    fn of(links: Links) -> Backtrace {
        let mut locations = Vec::new();
        let mut natives = smallvec::SmallVec::<[Option<Gc<Method>>; 4]>::new();
        for link in links.take(MAX_DEPTH) {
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
