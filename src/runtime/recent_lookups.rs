//! Small tables in front of every class's lookups and ancestors, for questions that have no site of their own to cache at.

use std::cell::Cell;
use std::ptr::null;

use super::method::Method;
use super::module::ModuleData;
use super::prelude::*;

const LENGTH: usize = 1024;

/// The method is borrowed from its class's lookups, which keep it for as long as the class has this version.
#[derive(Clone, Copy)]
struct Entry {
    version: u64,
    name: usize,
    method: *const Method,
}

thread_local! {
    /// The versions of a class and of a module, and in the lowest bit whether the one descends from the other.
    static DESCENTS: [Cell<[u64; 2]>; 256] = const { [const { Cell::new([0; 2]) }; _] };
    static ENTRIES: [Cell<Entry>; LENGTH] = const { [const { Cell::new(Entry { version: 0, name: 0, method: null() }) }; _] };
}

#[inline(always)]
fn position(version: u64, name: usize) -> usize {
    ((version ^ (name as u64) << 16).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - LENGTH.ilog2())) as usize
}

#[inline(always)]
fn address(name: Sym) -> usize {
    std::ptr::from_ref(name.0).addr()
}

/// What looking `name` up in `class` gives, if that is in the table.
#[inline(always)]
pub fn find(class: &ModuleData, name: Sym) -> Option<Option<Gc<Method>>> {
    let (version, name) = (class.version.get(), address(name));
    let entry = ENTRIES.with(|entries| entries[position(version, name)].get());
    // SAFETY: the class still has the version at which it gave out this method.
    (entry.version == version && entry.name == name)
        .then(|| unsafe { entry.method.as_ref().map(|method| method.handle()) })
}

/// # Safety
///
/// The class must keep the method for as long as it has its present version.
pub unsafe fn note(class: &ModuleData, name: Sym, method: Option<&Gc<Method>>) {
    let (version, name) = (class.version.get(), address(name));
    let method = method.map_or(null(), |method| &**method);
    ENTRIES.with(|entries| entries[position(version, name)].set(Entry { version, name, method }));
}

/// Whether `class` descends from `module`. A new ancestor gives the class a new version.
#[inline(always)]
pub fn descends(class: &ModuleData, module: &Module) -> bool {
    let (ours, theirs) = (class.version.get(), module.version.get());
    DESCENTS.with(|descents| {
        let entry = &descents[position(ours, theirs as usize) % descents.len()];
        match entry.get() {
            [version, answer] if version == ours && answer >> 1 == theirs => answer & 1 == 1,
            _ => note_descent(entry, class, module),
        }
    })
}

#[cold]
#[inline(never)]
fn note_descent(entry: &Cell<[u64; 2]>, class: &ModuleData, module: &Module) -> bool {
    let descends = class.descends_from(module);
    entry.set([class.version.get(), module.version.get() << 1 | u64::from(descends)]);
    descends
}
