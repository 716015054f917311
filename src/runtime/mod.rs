//! The rules that the evaluator and the core library share: classes and method lookup, frames, calls, blocks,
//! unwinding, and the conversions and comparisons that Ruby applies everywhere.

pub mod ancestry;
pub mod args;
pub mod backtrace;
pub mod block;
pub mod callback;
pub mod callers;
pub mod class_variables;
pub mod code;
pub mod comparison;
pub mod constants;
pub mod convert;
pub mod dispatch;
pub mod error;
pub mod frame;
pub mod globals;
pub mod hashing;
pub mod holdings;
pub mod library;
pub mod limits;
pub mod method;
pub mod method_table;
pub mod module;
pub mod overrides;
pub mod parameters;
pub mod passing;
mod recent_lookups;
pub mod recursion;
pub mod sampling;
pub mod scope;
pub mod shortcuts;
pub mod source;
pub mod stack;
pub mod state;
pub mod text;
pub mod tree;
pub mod unwind;
pub mod variables;
pub mod warning;
pub mod watch;

/// What nearly every native method needs.
pub mod prelude {
    pub use super::args::{Args, Keywords};
    pub use super::block::{Block, Each, Proc, UnsizedEach};
    pub use super::comparison::{case_equal, compare, equal};
    pub use super::convert::{FromValue, Maybe};
    pub(crate) use super::error::{error, raise};
    pub use super::hashing::{eql, hash_code};
    pub use super::holdings::holding;
    pub use super::module::Module;
    pub use super::overrides::Methods;
    pub use super::shortcuts::Pure;
    pub use super::state::check_stack;
    pub use super::unwind::{Result, Unwind};
    pub(crate) use crate::object::payload;
    pub use crate::object::{
        Array, Builtin, Encoding, FALSE, Gc, Handle, Hash, NIL, Range, Slot, Str, Symbol, TRUE, Value, View,
    };
    pub use crate::symbol::Sym;
    pub(crate) use crate::symbol::sym;
}
