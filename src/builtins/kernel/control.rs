//! Functions that steer control: `loop`, `catch` and `throw`, exiting, and looking up the call stack.

use std::cell::RefCell;

use crate::builtins::exception::location::{caller_backtrace, locations};
use crate::runtime::callers::{with_caller, with_links};
use crate::runtime::frame::{Frame, Link};
use crate::runtime::globals::global;
use crate::runtime::prelude::*;
use crate::runtime::unwind::{Exit, with_exit};

thread_local! {
    /// Each `catch` in progress, with its tag and the address of its call, which shows whose stack it is on.
    static CATCHES: RefCell<Vec<(Value, Exit, usize)>> = const { RefCell::new(Vec::new()) };
    static AT_EXIT: RefCell<Vec<Proc>> = const { RefCell::new(Vec::new()) };
}

/// The enumerator of `receiver.name`, whose size is known in advance.
pub fn sized_enumerator(receiver: &Value, name: Sym, size: Value) -> Result {
    let size = Proc::native(size, -1, false, |size, _| Ok(size.clone()));
    let to_enum = Builtin::Kernel.module().method_to_restate(sym!("to_enum"))?;
    to_enum.call(receiver, &Args::new(&[name.into()]).with_block(size.block()))
}

/// `Kernel.#loop { ... } -> Object`
///
/// Runs the block again and again, until it breaks or raises. StopIteration ends the loop quietly.
///
/// ```ruby
/// count = 0
/// loop { break count if (count += 1) == 3 }  # => 3
/// ```
pub fn repeat(this: &Value, block: Option<&Block>) -> Result {
    let Some(block) = block else { return sized_enumerator(this, sym!("loop"), f64::INFINITY.into()) };
    loop {
        // The block of a native method, as in `loop.count`, is not a safe point.
        check_stack()?;
        if let Err(unwind) = block.call0() {
            return unwind.rescue(Builtin::StopIteration)?.send(sym!("result"), &[]);
        }
    }
}

fn call_address(link: &Link) -> usize {
    std::ptr::from_ref(link) as usize
}

/// `Kernel.#catch(tag = Object.new) { |tag| ... } -> Object`
///
/// Runs the block, which a `throw` of the same tag ends from any depth.
///
/// ```ruby
/// catch(:found) { [1, 2].each { |n| throw :found, n * 10 } }  # => 10
/// ```
pub fn catch(tag: Option<Value>, block: &Block) -> Result {
    let tag = tag.unwrap_or_else(|| Builtin::Object.module().new_instance().into());
    let address = with_links(|mut links| links.next().map_or(0, call_address));
    with_exit(|exit| {
        CATCHES.with_borrow_mut(|catches| catches.push((tag.clone(), exit, address)));
        let result = block.call1(&tag);
        CATCHES.with_borrow_mut(|catches| {
            catches.iter().rposition(|catch| catch.2 == address).map(|index| catches.remove(index))
        });
        result
    })
}

/// `Kernel.#throw(tag, value = nil)`
///
/// Leaves the innermost `catch` with this tag, which returns `value`.
///
/// ```ruby
/// catch(:found) { [1, 2].each { |n| throw :found, n if n.even? } }  # => 2
/// ```
pub fn throw(tag: Value, value: Option<Value>) -> Result {
    let exit = CATCHES.with_borrow(|catches| {
        let is_ours = |address: usize| with_links(|links| links.map(call_address).any(|ours| ours == address));
        catches.iter().rev().find(|(caught, _, address)| caught.is(&tag) && is_ours(*address)).map(|catch| catch.1)
    });
    Err(match exit {
        Some(exit) => exit.leave(value),
        None => {
            let message = format!("uncaught throw {}", tag.inspect()?);
            Builtin::UncaughtThrowError.error_with(message, [(sym!("tag"), tag), (sym!("value"), value.into())])
        }
    })
}

/// The status that `exit` and its kin make of their argument.
pub fn exit_status(status: Option<&Value>, default: i32) -> Result<i32> {
    status.map_or(Ok(default), |status| {
        if let View::Bool(succeeded) = status.view() { Ok((!succeeded).into()) } else { status.to_i32() }
    })
}

/// `Kernel.#exit(status = true)`
///
/// Ends the program by raising SystemExit, so `ensure` clauses and `at_exit` blocks still run.
///
/// ```ruby
/// begin exit 3; rescue SystemExit => e then e.status end  # => 3
/// ```
pub fn exit(status: Option<&Value>) -> Result {
    Err(Builtin::SystemExit.error_with("exit", [(sym!("status"), exit_status(status, 0)?.into())]))
}

/// `Kernel.#abort(message = nil)`
///
/// Writes the message to standard error, and ends the program with status 1.
pub fn abort(message: Option<Str>) -> Result {
    let handled = crate::runtime::state::handled_error().non_nil();
    let shown =
        message.as_ref().map(|message| Ok(message.into())).or_else(|| Some(handled?.send(sym!("full_message"), &[])));
    if let Some(text) = shown.transpose()? {
        global(sym!("$stderr")).get()?.send(sym!("puts"), &[text])?;
    }
    Err(Builtin::SystemExit.error_with(message.unwrap_or_else(|| "exit".into()), [(sym!("status"), 1.into())]))
}

/// `Kernel.#at_exit { ... } -> Proc`
///
/// Runs the block when the program ends. Blocks run in the reverse of the order that they were given in.
///
/// ```ruby
/// at_exit { puts "goodbye" }
/// ```
pub fn at_exit(block: Option<&Block>) -> Result<Proc> {
    let proc = block.ok_or_else(|| error!(ArgumentError, "called without a block"))?.to_proc();
    AT_EXIT.with_borrow_mut(|handlers| handlers.push(proc.clone()));
    Ok(proc)
}

/// Takes the `at_exit` block that should run next.
pub fn next_exit_handler() -> Option<Proc> {
    AT_EXIT.with_borrow_mut(Vec::pop)
}

/// `Kernel.#block_given? -> true or false`
///
/// Returns whether the current method was called with a block.
///
/// ```ruby
/// def greet = block_given? ? yield : "hello"
/// greet           # => "hello"
/// greet { "hi" }  # => "hi"
/// ```
pub fn is_block_given() -> bool {
    with_caller(|frame| frame.home().block().is_some()) == Some(true)
}

/// `Kernel.#__method__ -> Symbol or nil`
///
/// Returns the name that the current method was defined with.
pub fn current_method() -> Option<Sym> {
    with_caller(Frame::method_handle).flatten().map(|method| method.original_name)
}

/// `Kernel.#__callee__ -> Symbol or nil`
///
/// Returns the name that the current method was called by, which differs for an alias.
pub fn callee() -> Option<Sym> {
    with_caller(Frame::method_handle).flatten().map(|method| method.name)
}

/// `Kernel.#caller(start = 1, length = nil) -> Array or nil`
/// `Kernel.#caller(range) -> Array or nil`
///
/// Returns the calls in progress as `file:line:in 'method'`, innermost first, leaving out the first `start`.
pub fn caller(start: Option<&Value>, length: Maybe<i64>) -> Result<Option<Array>> {
    Ok(caller_backtrace(start, length)?.map(|backtrace| backtrace.to_array()))
}

/// `Kernel.#caller_locations(start = 1, length = nil) -> Array or nil`
/// `Kernel.#caller_locations(range) -> Array or nil`
///
/// Like `caller`, but each entry is an object with a `path`, a `lineno` and a `label`.
pub fn caller_locations(start: Option<&Value>, length: Maybe<i64>) -> Result<Option<Array>> {
    Ok(caller_backtrace(start, length)?.as_ref().map(locations))
}
