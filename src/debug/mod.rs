//! The debugger: the REPL at a place in a running program, with commands to move on from there.

mod commands;
mod stops;

use self::commands::{Outcome, Session};
use crate::builtins::proc::binding::Binding;
use crate::repl;
use crate::runtime::backtrace::{KeptCall, KeptCalls, Location};
use crate::runtime::prelude::*;

/// `binding.irb`, `binding.break` and `debugger`.
pub fn stop_at(binding: &Gc<Binding>) -> Result<()> {
    let mut calls = KeptCalls::capture().0;
    let env = binding.env();
    // A binding may have been made somewhere else.
    if calls.first().is_none_or(|call| !env.frame().enclosing().any(|frame| std::ptr::eq(frame, call.env.frame()))) {
        let mut location = Location::of(env.frame());
        location.span.start = binding.position.offset;
        calls.insert(0, KeptCall { env: env.clone(), location });
    }
    converse(Session::new(calls, Some(binding.clone()), true))
}

/// Opens the debugger where an exception was raised.
pub fn post_mortem(exception: &Value) -> Result<()> {
    let kept = exception.ivar(sym!("calls"));
    match kept.as_ref().and_then(Value::data::<KeptCalls>).filter(|calls| !calls.0.is_empty()) {
        Some(calls) => converse(Session::new(calls.0.clone(), None, false)),
        None => Ok(()),
    }
}

/// Takes commands until one of them lets the program go on. `exit` only closes the debugger.
fn converse(mut session: Session) -> Result<()> {
    stops::set_course(stops::Course::Free);
    repl::show(session.heading())?;
    loop {
        let mut outcome = Outcome::Leave;
        let binding = session.binding();
        let mut obey = |word: &str, rest: &str| {
            let answer = session.obey(word, rest)?;
            outcome = answer.filter(|&answer| answer != Outcome::Stay).unwrap_or(Outcome::Leave);
            Ok(answer.map(|answer| answer != Outcome::Stay))
        };
        repl::converse_with(&binding, &mut obey).or_else(|unwind| unwind.rescue(Builtin::SystemExit).map(drop))?;
        match outcome {
            Outcome::Moved | Outcome::Stay => {}
            Outcome::Resume => return Ok(()),
            Outcome::Leave => {
                stops::clear();
                return Ok(());
            }
        }
    }
}
