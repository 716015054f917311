//! The storage of a Range.

use std::cell::OnceCell;

use super::{Builtin, Gc, Handle, Kind, NIL, Payload, Value, trace_fields};

pub type Range = Gc<RangeData>;

/// The bounds are set once, by a literal or by `initialize`. Until then they read as nil.
#[derive(Default)]
pub struct RangeData {
    bounds: OnceCell<Bounds>,
}

struct Bounds {
    first: Value,
    last: Value,
    exclusive: bool,
}

trace_fields!(Bounds { first, last });
trace_fields!(RangeData { bounds });

// SAFETY: no other type has this kind.
unsafe impl Payload for RangeData {
    const NAME: &'static str = "Range";
    const KIND: Kind = Kind::Range;
}

impl Range {
    /// A frozen range. It does not check that the bounds can be compared, as `checked_range` does.
    #[inline]
    pub fn new(first: Value, last: Value, exclusive: bool) -> Range {
        let range = Gc::builtin(Builtin::Range, RangeData { bounds: Bounds { first, last, exclusive }.into() });
        range.as_value().set_frozen();
        range
    }
}

impl RangeData {
    /// Sets the bounds, and says whether they were still unset.
    pub fn initialize(&self, first: Value, last: Value, exclusive: bool) -> bool {
        self.bounds.set(Bounds { first, last, exclusive }).is_ok()
    }

    #[inline]
    pub fn first(&self) -> &Value {
        self.bounds.get().map_or(const { &NIL }, |bounds| &bounds.first)
    }

    #[inline]
    pub fn last(&self) -> &Value {
        self.bounds.get().map_or(const { &NIL }, |bounds| &bounds.last)
    }

    #[inline]
    pub fn is_exclusive(&self) -> bool {
        self.bounds.get().is_some_and(|bounds| bounds.exclusive)
    }
}
