//! The core library. build.rs registers each function here from its doc comment; see docs/native-methods.md.
#![deny(unsafe_code)]

pub mod argf;
pub mod arity;
pub mod array;
pub mod comparable;
pub mod dir;
pub mod encoding;
pub mod enumerable;
pub mod enumerator;
pub mod env;
pub mod errno;
pub mod exception;
pub mod fiber;
pub mod file;
pub mod format;
mod glue;
pub mod hash;
pub mod io;
pub mod kernel;
pub mod loading;
pub mod marshal;
pub mod memory;
pub mod module;
pub mod numeric;
pub mod pack;
pub mod proc;
pub mod process;
pub mod random;
pub mod range;
pub mod record;
pub mod regexp;
pub mod set;
pub mod signal;
pub mod string;
pub mod symbol;
pub mod thread;
pub mod time;
pub mod trace_point;

use crate::runtime::library::{Library, Literals};

pub static LIBRARY: Library = Library {
    classes: glue::CLASSES,
    methods: glue::METHODS,
    constants: glue::CONSTANTS,
    globals: glue::GLOBALS,
    is_required: loading::is_required,
    literals: Literals {
        regexp: regexp::literal,
        rational: numeric::rational_literal,
        imaginary: numeric::imaginary_literal,
    },
};
