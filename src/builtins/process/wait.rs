//! `class Process::Waiter < Thread`
//!
//! Waiting for child processes.

use super::status;
use crate::builtins::errno::OrRaise;
use crate::builtins::io::flush_standard_output;
use crate::builtins::thread::{launch, variables};
use crate::runtime::prelude::*;
use crate::scheduler::thread::{Thread, ThreadData};
use crate::scheduler::{self, Wait, deadline_after};
use crate::system::process as os;

/// The status of a child once it has changed. While there are other threads, it checks at growing intervals.
fn reap(process: i32, flags: i32) -> Result<std::io::Result<Option<Value>>> {
    flush_standard_output();
    let mut pause: f64 = 0.0002;
    loop {
        check_stack()?;
        match os::wait(process, if scheduler::is_alone() { flags } else { flags | libc::WNOHANG }) {
            Err(error) if error.raw_os_error() == Some(libc::EINTR) => {}
            Ok(None) if flags & libc::WNOHANG == 0 => {
                Wait::until(deadline_after(pause)).block()?;
                pause = (pause * 1.3).min(0.02);
            }
            result => return Ok(result.map(|change| change.map(|(child, bits)| status::new(child, bits)))),
        }
    }
}

/// Waits for a child that the interpreter started, and sets `$?`. It is nil if the script has already waited.
pub fn wait_for(process: i32, flags: i32) -> Result {
    let status = Value::from(reap(process, flags)?.or_none()?.flatten());
    status::swap_last(status.clone());
    Ok(status)
}

/// `Process.#wait2(pid = -1, flags = 0) -> [Integer, Process::Status] or nil`
/// `Process.#waitpid2(pid = -1, flags = 0) -> [Integer, Process::Status] or nil`
///
/// Waits for a child to end, and returns its number and status.
///
/// ```ruby
/// Process.wait2(spawn("exit 4")).last.exitstatus  # => 4
/// ```
pub fn wait_with_status(process: Option<i32>, flags: Maybe<i32>) -> Result<Option<Array>> {
    let status = reap(process.unwrap_or(-1), flags.unwrap_or(0))?.or_raise()?;
    status::swap_last(status.clone().into());
    Ok(status.map(|status| Array::pair(status::pid(&status), status)))
}

/// `Process.#wait(pid = -1, flags = 0) -> Integer or nil`
/// `Process.#waitpid(pid = -1, flags = 0) -> Integer or nil`
///
/// Waits for a child to end, sets `$?`, and returns its number. With Process::WNOHANG it returns nil instead of
/// waiting.
///
/// ```ruby
/// pid = spawn("true")
/// Process.wait(pid) == pid  # => true
/// ```
pub fn wait(process: Option<i32>, flags: Maybe<i32>) -> Result<Option<Value>> {
    Ok(wait_with_status(process, flags)?.and_then(|pair| pair.get(0)))
}

/// `Process.#waitall -> Array`
///
/// Waits for every child, and returns each one's number and status.
///
/// ```ruby
/// 2.times { spawn("true") }
/// Process.waitall.size  # => 2
/// ```
pub fn wait_all() -> Result<Array> {
    let all = Array::new();
    while let Some(status) = wait_for(-1, 0)?.non_nil() {
        all.push(Array::pair(status::pid(&status), status));
    }
    Ok(all)
}

/// `Process::Status.wait(pid = -1, flags = 0) -> Process::Status or nil`
///
/// Waits for a child and returns its status, without setting `$?`.
///
/// ```ruby
/// Process::Status.wait(spawn("true")).success?  # => true
/// ```
pub fn wait_for_status(process: Option<i32>, flags: Maybe<i32>) -> Result<Option<Value>> {
    Ok(reap(process.unwrap_or(-1), flags.unwrap_or(0))?.or_none()?.unwrap_or_else(|| Some(status::new(-1, 0))))
}

/// `Process.#detach(pid) -> Thread`
///
/// Returns a thread that waits for the child, and whose value is its status.
///
/// ```ruby
/// Process.detach(spawn("true")).value.success?  # => true
/// ```
pub fn detach(process: i32) -> Result<Thread> {
    let thread = Thread::builtin(Builtin::ProcessWaiter, ThreadData::default());
    launch(&thread, move || Ok(wait_for(process, 0)?.non_nil().unwrap_or_else(|| status::new(process, 0))))?;
    variables::set(&thread, sym!("pid"), process.into()).map(|_| thread)
}

/// `Process::Waiter#pid -> Integer`
///
/// Returns the number of the child that the thread waits for.
///
/// ```ruby
/// Process.detach(spawn("true")).pid > 0  # => true
/// ```
pub fn awaited(this: &Thread) -> Option<Value> {
    variables::get(this, sym!("pid"))
}
