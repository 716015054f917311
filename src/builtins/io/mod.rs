//! `class IOError < StandardError`
//!
//! `class EOFError < IOError`
//!
//! `class IO::TimeoutError < IOError`
//!
//! `module IO::WaitReadable`
//!
//! `module IO::WaitWritable`
//!
//! IO. `stream` and `output` hold the buffers and talk to the system; the other modules hold the methods, by subject.

pub mod buffer;
pub mod control;
pub mod copy;
pub mod encodings;
pub mod lines;
pub mod mode;
pub mod open;
pub mod output;
pub mod print;
pub mod read;
pub mod select;
pub mod stream;
pub mod variables;
pub mod whole_file;

pub use self::output::{flush_all, flush_standard_output};
pub use self::stream::Io;
use super::errno::class_of;
use crate::runtime::prelude::*;
use crate::system::numbers;

/// `class IO`
///
/// A stream of bytes that can be read or written: a file, a pipe or a terminal.
pub fn define(class: &Module) {
    class.include(Builtin::Enumerable);
    class.include(Builtin::FileConstants);
    class.set_allocator(|class| Ok(Io::blank(class).into()));
    add_numbers(class, numbers::SEEK_ORIGINS);
    class.declare_constant(sym!("Buffer"), crate::runtime::constants::Definition::Autoload("io/buffer".into()));
    add_numbers(class, &[("READABLE", 1), ("PRIORITY", 2), ("WRITABLE", 4)]);
}

pub fn add_numbers(module: &Module, numbers: &[(&str, i32)]) {
    numbers.iter().for_each(|&(name, number)| module.add_constant(name, number));
}

fn would_block_class(mixin: Builtin, name: &str) -> Module {
    let class = Module::new_class(&class_of(numbers::EAGAIN));
    class.include(mixin);
    class.set_name(Some(Str::ascii(name)), true);
    class
}

/// `IO::EAGAINWaitReadable -> Class`
///
/// What `read_nonblock` raises when there is nothing to read yet.
pub fn wait_readable_class() -> Module {
    would_block_class(Builtin::IOWaitReadable, "IO::EAGAINWaitReadable")
}

/// `IO::EAGAINWaitWritable -> Class`
///
/// What `write_nonblock` raises when there is no room yet.
pub fn wait_writable_class() -> Module {
    would_block_class(Builtin::IOWaitWritable, "IO::EAGAINWaitWritable")
}

/// `IO::EWOULDBLOCKWaitReadable -> Class`
///
/// Another name for IO::EAGAINWaitReadable.
pub fn wait_readable_alias() -> Result {
    constant(sym!("EAGAINWaitReadable"))
}

/// `IO::EWOULDBLOCKWaitWritable -> Class`
///
/// Another name for IO::EAGAINWaitWritable.
pub fn wait_writable_alias() -> Result {
    constant(sym!("EAGAINWaitWritable"))
}

fn constant(name: Sym) -> Result {
    Builtin::IO.module().get_constant(name, crate::runtime::constants::Search::Own)
}

/// An IO, or what `to_io` gives.
pub fn to_io(value: &Value) -> Result<Io> {
    value.convert_to(sym!("to_io"))
}

/// `IO.try_convert(object) -> IO or nil`
///
/// Returns the result of the object's `to_io`, or nil if it has none.
///
/// ```ruby
/// IO.try_convert("text")  # => nil
/// ```
pub fn try_convert(object: &Value) -> Result<Option<Io>> {
    object.try_convert_to(sym!("to_io"))
}
