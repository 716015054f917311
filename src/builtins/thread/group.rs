//! `class ThreadGroup`
//!
//! A set of threads. A new thread joins the group of the one that started it.

use crate::runtime::constants::Search;
use crate::runtime::prelude::*;
use crate::scheduler::Thread;

/// `ThreadGroup::Default -> ThreadGroup`
///
/// The group of the main thread.
pub fn default() -> Value {
    Builtin::ThreadGroup.module().new_instance().into()
}
pub(super) fn inherit(child: &Thread, parent: &Thread) -> Result<()> {
    if let Some(group) = parent.as_value().ivar(sym!("group")) {
        if group.is_frozen() {
            raise!(ThreadError, "can't start a new thread (frozen thread group)");
        }
        child.as_value().set_ivar(sym!("group"), group);
    }
    Ok(())
}

/// `Thread#group -> ThreadGroup`
///
/// Returns the thread's group.
///
/// ```ruby
/// Thread.main.group == ThreadGroup::Default  # => true
/// ```
pub fn group(this: &Thread) -> Result {
    this.as_value()
        .ivar(sym!("group"))
        .map_or_else(|| Builtin::ThreadGroup.module().get_constant(sym!("Default"), Search::Own), Ok)
}

/// `ThreadGroup#add(thread) -> self`
///
/// Moves a thread into the group.
///
/// ```ruby
/// ThreadGroup.new.add(Thread.new { sleep }).list.size  # => 1
/// ```
pub fn add<'a>(this: &'a Value, thread: &Thread) -> Result<&'a Value> {
    for (direction, group) in [("to", this), ("from", &group(thread)?)] {
        if group.is_frozen() {
            raise!(ThreadError, "can't move {direction} the frozen thread group");
        }
        if is_enclosed(group) {
            raise!(ThreadError, "can't move {direction} the enclosed thread group");
        }
    }
    thread.as_value().set_ivar(sym!("group"), this);
    Ok(this)
}

/// `ThreadGroup#list -> Array`
///
/// Returns the live threads in the group.
///
/// ```ruby
/// ThreadGroup.new.list  # => []
/// ```
pub fn list(this: &Value) -> Result<Array> {
    super::list()
        .into_iter()
        .filter_map(|thread| group(&thread).map(|group| group.is(this).then_some(thread)).transpose())
        .collect()
}

/// `ThreadGroup#enclose -> self`
///
/// Stops threads from being moved into or out of the group.
///
/// ```ruby
/// ThreadGroup.new.enclose.enclosed?  # => true
/// ```
pub fn enclose(this: &Value) -> &Value {
    this.set_ivar(sym!("enclosed"), true);
    this
}

/// `ThreadGroup#enclosed? -> true or false`
///
/// Returns whether `enclose` has been called.
///
/// ```ruby
/// ThreadGroup.new.enclosed?  # => false
/// ```
pub fn is_enclosed(this: &Value) -> bool {
    this.ivar(sym!("enclosed")).is_some()
}
