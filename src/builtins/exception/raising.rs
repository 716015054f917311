//! `raise`, and the globals that describe the exception being handled.

use crate::runtime::error::{arity_error, new_exception, raise_exception};
use crate::runtime::prelude::*;
use crate::runtime::state::handled_error;

fn is_exception(value: &Value) -> bool {
    value.is_a(&Builtin::Exception.module())
}

/// The exception that the arguments of `raise` describe. `Thread#raise` and `Fiber#raise` take the same ones.
pub fn make_exception(args: &Args) -> Result {
    let (mut values, mut has_keywords) = (args.values.to_vec(), args.has_keywords);
    let cause = args.split().1.get(sym!("cause"));
    if let (Some(_), Some(keywords)) = (&cause, args.split().1.0.map(Hash::copy)) {
        keywords.remove(&sym!("cause").into())?;
        has_keywords = !keywords.is_empty();
        values.pop();
        values.extend(has_keywords.then(|| keywords.into()));
    }
    let exception = match &values[..] {
        [] if cause.is_some() => raise!(ArgumentError, "only cause is given with no arguments"),
        [] => handled_error()
            .non_nil()
            .unwrap_or_else(|| new_exception(&Builtin::RuntimeError.module(), "unhandled exception".into())),
        [only] if let Some(message) = only.try_str()? => {
            Builtin::RuntimeError.module().construct(&Args::new(&[message.into()]))?
        }
        [source, rest @ ..] if rest.len() <= 2 => {
            if !source.responds_privately_to(sym!("exception"))? {
                raise!(TypeError, "exception class/object expected");
            }
            let args =
                Args { values: &rest[..rest.len().min(1)], has_keywords: has_keywords && rest.len() == 1, block: None };
            source.send_with(sym!("exception"), &args)?
        }
        _ => return Err(arity_error(values.len(), 0, Some(3))),
    };
    if !is_exception(&exception) {
        raise!(TypeError, "exception object expected");
    } else if let [_, _, backtrace] = &values[..] {
        exception.send(sym!("set_backtrace"), std::slice::from_ref(backtrace))?;
    }
    cause.into_iter().try_for_each(|cause| set_cause(&exception, cause))?;
    Ok(exception)
}

fn set_cause(exception: &Value, cause: Value) -> Result<()> {
    if !cause.is_nil() && !is_exception(&cause) {
        raise!(TypeError, "exception object expected");
    } else if cause.is(exception) {
        return Ok(());
    } else if std::iter::successors(Some(cause.clone()), super::cause).any(|earlier| earlier.is(exception)) {
        raise!(ArgumentError, "circular causes");
    }
    exception.set_ivar(sym!("cause"), cause);
    Ok(())
}

/// `Kernel.#raise(message)`
/// `Kernel.#raise(klass, message = nil, backtrace = nil, cause: $!)`
/// `Kernel.#fail(message)`
///
/// Raises an exception: a RuntimeError for a plain message, or with no arguments the one that is being handled.
///
/// ```ruby
/// raise ArgumentError, "too small"  # raises ArgumentError
/// ```
pub fn raise(args: &Args) -> Result {
    Err(raise_exception(make_exception(args)?))
}

/// `$! -> Exception or nil`
///
/// The exception that is being handled.
pub fn current() -> Value {
    handled_error()
}

/// `$@ -> Array or nil`
///
/// The backtrace of the exception that is being handled.
pub fn current_backtrace() -> Result<Option<Value>> {
    handled_error().non_nil().map(|error| error.send(sym!("backtrace"), &[])).transpose()
}

/// `$@ = lines`
pub fn set_current_backtrace(lines: Value) -> Result {
    handled_error().non_nil().ok_or_else(|| error!(ArgumentError, "$! not set"))?.send(sym!("set_backtrace"), &[lines])
}

/// The exception that the arguments of `Fiber#raise` or `Thread#raise` describe. Its cause is the caller's `$!`.
pub fn exception_for(args: &Args) -> Result {
    let exception =
        if args.values.is_empty() { make_exception(&Args::new(&["".into()])) } else { make_exception(args) }?;
    let mut causes = std::iter::successors(handled_error().non_nil(), |error| error.ivar(sym!("cause"))?.non_nil());
    if exception.ivar(sym!("cause")).is_none() {
        exception.set_ivar(sym!("cause"), if causes.any(|cause| cause.is(&exception)) { NIL } else { handled_error() });
    }
    Ok(exception)
}
