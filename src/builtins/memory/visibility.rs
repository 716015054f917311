//! Which strings, arrays and hashes belong to the program.
//!
//! The interpreter uses objects of these three classes for itself: the text of a literal, the copy that `each_char`
//! walks, the table of a Set. Ruby code must never get hold of those, and nothing marks them. So one counts as the
//! program's only if a variable, a constant or another of the program's objects leads to it.

use std::collections::HashSet;

use crate::builtins::record::{self, Record};
use crate::builtins::set::Set;
use crate::object::heap;
use crate::runtime::callers::with_links;
use crate::runtime::constants::Definition;
use crate::runtime::frame::{Env, Frame, Link};
use crate::runtime::globals::{global, global_names};
use crate::runtime::prelude::*;

/// Whether the interpreter may have made this object for its own use.
pub fn could_be_private(object: &Value) -> bool {
    let class = object.dispatch_class();
    [Builtin::String, Builtin::Array, Builtin::Hash].into_iter().any(|builtin| class.is(builtin))
}

/// The words of the objects that could be private, but that the program can reach.
pub fn reachable_by_program() -> HashSet<u64> {
    let mut pending = roots();
    for object in heap::all_objects().iter().filter(|object| !could_be_private(object)) {
        add_parts(object, &mut pending);
    }
    let mut reached = HashSet::new();
    while let Some(object) = pending.pop() {
        if could_be_private(&object) && reached.insert(object.bits()) {
            add_parts(&object, &mut pending);
        }
    }
    reached
}

/// The values of the global variables, and of the locals of the running and the captured frames.
fn roots() -> Vec<Value> {
    let mut roots = Vec::new();
    let mut add_frame = |frame: &Frame| {
        roots.push(frame.this().clone());
        roots.extend(frame.variables().filter(|&(name, _)| name != "%").map(|(_, variable)| variable.get()));
    };
    with_links(|links| links.filter_map(Link::frame).for_each(&mut add_frame));
    heap::objects_of::<Gc<Env>>().iter().for_each(|env| add_frame(env.frame()));
    roots.extend(global_names().into_iter().filter_map(|name| global(name).stored_value()));
    roots
}

/// Adds what Ruby code can get out of `object`.
pub fn add_parts(object: &Value, parts: &mut Vec<Value>) {
    parts.extend(object.ivars().into_iter().filter(|(name, _)| name.bytes().starts_with(b"@")).map(|(_, value)| value));
    if let Some(array) = object.cast::<Array>() {
        parts.extend(array.iter());
    } else if let Some(hash) = object.cast::<Hash>() {
        parts.extend(hash.iter().flat_map(<[Value; 2]>::from));
    } else if let Some(set) = object.data::<Set>() {
        parts.extend(set.members.iter().map(|(element, _)| element));
    } else if let Some(range) = object.cast::<Range>() {
        parts.extend([range.first().clone(), range.last().clone()]);
    } else if let Some(module) = object.cast::<Module>() {
        for (_, constant) in module.own_constants() {
            if let Definition::Value(value) = constant.definition {
                parts.push(value);
            }
        }
    } else if let Some(record) = Record::of(object) {
        parts.extend(record::values(record).iter());
    }
}
