//! The warning for a block that is given to a method which cannot use it.

use std::cell::RefCell;

use foldhash::HashSet;

use crate::runtime::frame::Frame;
use crate::runtime::method::Method;
use crate::runtime::prelude::*;
use crate::runtime::warning::{STRICT_ABOUT_BLOCKS, VERBOSITY, warn};

thread_local! {
    /// The names of the methods that use a block. The caller of another method of such a name cannot know which it has.
    static USERS: RefCell<HashSet<Sym>> = RefCell::default();
    /// The methods that have been warned of, which happens once for each.
    static REPORTED: RefCell<HashSet<String>> = RefCell::default();
}

pub fn note_user(name: Sym) {
    USERS.with_borrow_mut(|users| users.insert(name));
}

/// Warns if the method, which is being given a block, ignores it.
#[cold]
pub fn check(method: &Method, caller: &Frame) -> Result<()> {
    let Some(code) =
        method.code().filter(|code| code.kind == crate::runtime::code::CodeKind::Method && !code.uses_block)
    else {
        return Ok(());
    };
    let is_wanted = STRICT_ABOUT_BLOCKS.get()
        || VERBOSITY.get() == Some(true) && !USERS.with_borrow(|users| users.contains(&method.original_name));
    if !is_wanted || method.name == "initialize" || code.source.is_embedded || caller.code().source.is_embedded {
        return Ok(());
    }
    let owner = method.defined_in.name().map(|name| format!("{name}#")).unwrap_or_default();
    let subject = format!("'{owner}{}' defined at {}", method.original_name, code.position());
    if !REPORTED.with_borrow_mut(|reported| reported.insert(subject.clone())) {
        return Ok(());
    }
    warn(format_args!("the block passed to {subject} may be ignored"))
}
