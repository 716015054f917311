//! `module ObjectSpace`
//!
//! Walks the live objects, and runs finalizers.

use std::cell::Cell;

use super::visibility::{could_be_private, reachable_by_program};
use crate::object::{collector, heap};
use crate::runtime::constants::Definition;
use crate::runtime::library::library;
use crate::runtime::prelude::*;

/// Creates the built-in classes that the program can name but has not needed yet.
pub fn create_builtin_classes() {
    thread_local! {
        static IS_DONE: Cell<bool> = const { Cell::new(false) };
    }
    if IS_DONE.replace(true) {
        return;
    }
    for class in library().classes.iter().filter(|class| class.feature.is_none() && class.id != Builtin::Main) {
        if matches!(
            class.outer.module().own_constant(Sym::new(class.name)).map(|constant| constant.definition),
            Some(Definition::Builtin(_))
        ) {
            class.id.value();
        }
    }
}

/// Whether this is the extra level that `singleton_class` puts above a class's singleton class.
fn is_hidden(object: &Value) -> bool {
    let attached = object.cast::<Module>().and_then(|class| class.attached());
    attached.is_some_and(|attached| attached.cast::<Module>().is_some_and(|class| class.is_singleton()))
        && object.existing_singleton_class().is_none()
}

/// `ObjectSpace.#each_object(mod = BasicObject) { |object| ... } -> Integer`
///
/// Yields each live object that is a kind of `mod`, and returns how many there were.
///
/// ```ruby
/// ObjectSpace.each_object(Class).include?(Array)  # => true
/// ```
pub fn each_object(module: Option<&Module>, block: &UnsizedEach) -> Result<usize> {
    create_builtin_classes();
    collector::collect();
    let mut objects = heap::all_objects();
    objects.retain(|object| module.is_none_or(|module| object.is_a(module)) && !is_hidden(object));
    if objects.iter().any(could_be_private) {
        let reachable = reachable_by_program();
        objects.retain(|object| !could_be_private(object) || reachable.contains(&object.bits()));
    }
    objects.iter().try_for_each(|object| block.call1(object).map(drop))?;
    Ok(objects.len())
}
