//! Values and their storage: the tagged word, the heap, the cycle collector, and the insides of the core types.
//!
//! Nothing here can call Ruby code or raise. Each interpreter has a thread of its own, and so a heap of its own.

mod array;
mod builtin;
pub mod collector;
mod encoding;
mod encoding_table;
mod gc;
mod hash;
pub mod heap;
mod instance;
mod lent;
mod number;
mod pages;
mod range;
mod runs;
mod side_table;
mod slot;
mod string;
mod symbol;
mod trace;
mod value;

pub use self::array::Array;
pub use self::builtin::{Builtin, register_internal_class};
pub use self::encoding::{Char, Decoded, Encoding};
pub use self::encoding_table::Scheme;
pub use self::gc::{Gc, Payload};
pub use self::hash::{Entries, Hash, HashDefault};
pub use self::heap::Kind;
pub use self::heap::without_freeing;
pub use self::instance::{Instance, SlotCache, SlotPlace};
pub use self::lent::Lent;
pub use self::range::{Range, RangeData};
pub use self::side_table::{Anchor, Weak};
pub use self::slot::Slot;
pub use self::string::{Chill, Edition, Str, Validity};
pub use self::symbol::Symbol;
pub use self::trace::{Trace, Tracer};
pub(crate) use self::trace::{forbid_drop, payload, trace_fields, trace_variants};
pub use self::value::{FALSE, Handle, NIL, TRUE, Value, View};
