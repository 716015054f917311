//! Copying this process.

use std::cell::Cell;

use super::command::boolean_option;
use crate::builtins::errno::OrRaise;
use crate::builtins::io::flush_all;
use crate::runtime::prelude::*;
use crate::scheduler;
use crate::system::{descriptor, fs, numbers, process as os};

type Finish = Box<dyn FnOnce(Result) -> i32>;

thread_local! {
    static FINISH: Cell<Option<Finish>> = const { Cell::new(None) };
}

/// Sets how a forked child ends after its block. `finish` runs the `at_exit` blocks, reports any exception, and gives
/// the exit status.
pub fn finish_children_with(finish: Finish) {
    FINISH.set(Some(finish));
}

/// Ends a forked child, whose work ended with `result`.
pub fn finish_child(result: Result) -> ! {
    let status = match FINISH.take() {
        Some(finish) => finish(result),
        None => i32::from(result.is_err()),
    };
    os::exit_now(if flush_all().is_err() && status == 0 { 1 } else { status })
}

/// `Process._fork -> Integer`
///
/// Copies the process for `fork`, which libraries can hook by overriding this. Returns zero in the copy.
///
/// ```ruby
/// pid = Process._fork
/// pid.zero? ? exit!(0) : Process.wait(pid)
/// ```
pub fn fork_process() -> Result<i32> {
    flush_all()?;
    let child = os::fork().or_raise_at("", &"fork(2)")?;
    if child == 0 {
        scheduler::forget_others();
        crate::builtins::random::forget_seed();
    }
    Ok(child)
}

/// `Kernel.#fork { ... } -> Integer or nil`
/// `Process.fork { ... } -> Integer or nil`
///
/// Copies the process. The parent gets the child's number. The child runs the block and exits, or without one gets nil.
///
/// ```ruby
/// Process.wait(fork { exit 3 })
/// $?.exitstatus  # => 3
/// ```
pub fn fork(block: Option<&Block>) -> Result<Option<i32>> {
    match (Builtin::Process.value().send(sym!("_fork"), &[])?.to_i32()?, block) {
        (0, Some(block)) => finish_child(block.call0()),
        (child, _) => Ok((child != 0).then_some(child)),
    }
}

/// `Process.#daemon(keep_directory = false, keep_streams = false) -> 0`
///
/// Goes on in the background, apart from the terminal.
///
/// ```ruby
/// Process.wait(fork { Process.daemon })
/// ```
pub fn daemon(keep_directory: Option<Value>, keep_streams: Option<Value>) -> Result<i32> {
    let keep_directory = boolean_option(sym!("nochdir"), &keep_directory.into())?;
    let keep_streams = boolean_option(sym!("noclose"), &keep_streams.into())?;
    let leave_parent = || if fork_process()? == 0 { Ok(()) } else { os::exit_now(0) };
    leave_parent()?;
    os::start_session().or_raise()?;
    leave_parent()?;
    if !keep_directory {
        fs::enter_directory("/".as_ref()).or_raise()?;
    }
    if !keep_streams {
        let null = fs::open("/dev/null".as_ref(), numbers::O_RDWR | numbers::O_CLOEXEC, 0).or_raise()?;
        (0..=2)
            .try_for_each(|stream| descriptor::duplicate_onto(null, stream))
            .and_then(|()| descriptor::close(null))
            .or_raise()?;
    }
    Ok(0)
}
