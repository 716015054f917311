//! Ending this process, and its name.

use std::cell::OnceCell;

use super::command::os_string;
use crate::builtins::errno::OrRaise;
use crate::builtins::io::flush_all;
use crate::builtins::kernel::{control, interpreter};
use crate::runtime::prelude::*;
use crate::runtime::unwind::Reason;
use crate::system::{process as os, sandbox, title};

thread_local! {
    static FIRST_NAME: std::mem::ManuallyDrop<OnceCell<Value>> = const { std::mem::ManuallyDrop::new(OnceCell::new()) };
}

/// `Process.exit(status = true)`
///
/// Ends the program as `Kernel#exit` does.
///
/// ```ruby
/// Process.exit(2)  # raises SystemExit
/// ```
pub fn exit(status: Option<&Value>) -> Result {
    control::exit(status)
}

/// `Process.abort(message = nil)`
///
/// Ends the program as `Kernel#abort` does.
///
/// ```ruby
/// Process.abort  # raises SystemExit
/// ```
pub fn abort(message: Option<Str>) -> Result {
    control::abort(message)
}

/// `Kernel.#exit!(status = false)`
/// `Process.exit!(status = false)`
///
/// Ends the process at once. Output is flushed, but no `ensure` clause or `at_exit` block runs.
///
/// ```ruby
/// Process.wait(fork { exit!(3) })
/// $?.exitstatus  # => 3
/// ```
pub fn exit_now(status: Option<&Value>) -> Result {
    let status = control::exit_status(status, 1)?;
    let has_flushed = flush_all().map_err(Unwind::pause).is_ok();
    if sandbox::is_enabled() {
        // The process may be that of an application, so only the script ends.
        return Err(Unwind::start(
            Reason::Abandon,
            control::exit(Some(&status.into())).or_else(|exit| exit.catch(Reason::Raise))?,
        ));
    }
    os::exit_now(if has_flushed || status != 0 { status } else { 1 })
}

/// `Process.#argv0 -> String`
///
/// Returns the name of the script, whatever `$0` has been set to since.
///
/// ```ruby
/// Process.argv0.frozen?  # => true
/// ```
pub fn first_name() -> Value {
    FIRST_NAME.with(|name| name.get().cloned()).unwrap_or_else(interpreter::program_name)
}

/// Keeps the first name that the program is given, and makes each later one the title of the process.
pub fn note_name(name: &Str) {
    let copy = name.copy();
    copy.set_frozen();
    let is_first = FIRST_NAME.with(|first| first.set(copy.into()).is_ok());
    if !is_first && title::is_allowed() {
        // In the sandbox only the variable changes.
        _ = title::set(crate::builtins::file::as_path(&name.bytes()).as_os_str());
    }
}

/// `Process.#setproctitle(title) -> String`
///
/// Sets the short name that `top` and `ps -c` show for the process, of which the system keeps 15 bytes.
///
/// ```ruby
/// Process.setproctitle("worker")  # => "worker"
/// ```
pub fn set_title(title: Str) -> Result<Str> {
    title::set(&os_string(&title)?).or_raise().map(|()| title)
}
