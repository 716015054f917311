//! What every object has: BasicObject, Object and Kernel, with nil, true and false.

pub mod booleans;
pub mod control;
pub mod conversion;
pub mod copying;
pub mod evaluation;
pub mod identity;
pub mod interpreter;
pub mod reflection;
pub mod sending;
pub mod variables;

use crate::runtime::constants::Definition;
use crate::runtime::prelude::*;

/// `class BasicObject`
///
/// The root of all classes. It has almost no methods, which makes it a good base for proxies.
pub fn define_basic_object(class: &Module) {
    class.add_constant("BasicObject", class);
}

/// `class Object < BasicObject`
///
/// The default superclass. Its methods come from Kernel, and its constants are the top-level ones.
pub fn define_object(class: &Module) {
    class.include(Builtin::Kernel);
    // Ruby programs have these without a `require`.
    for (name, library) in [
        ("Pathname", "pathname"),
        ("Monitor", "monitor"),
        ("MonitorMixin", "monitor"),
        ("RbConfig", "rbconfig"),
        ("Gem", "rubygems"),
        ("DidYouMean", "did_you_mean"),
    ] {
        class.declare_constant(Sym::new(name), Definition::Autoload(library.into()));
    }
}

/// `module Kernel`
///
/// The methods that every Object has, and the functions, such as `puts` and `raise`, that need no receiver.
pub fn define_kernel(_: &Module) {}

/// `class Main`
pub fn define_main(_: &Module) {}

/// `main.to_s -> String`
/// `main.inspect -> String`
///
/// Returns "main", the name of the object that is `self` at the top level.
pub fn main_name() -> Str {
    Str::ascii("main")
}
