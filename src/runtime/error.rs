//! Raising exceptions.
//!
//! An exception is a plain object. Its state is in hidden variables: `message`, `cause`, `locations` (where it was
//! raised), `backtrace` (the same as text, once asked for), and details such as a NameError's `name` and `receiver`.

use super::backtrace::{Backtrace, KEEPS_CALLS, KeptCalls};
use super::prelude::*;
use super::state::handled_error;
use super::unwind::Reason;
use super::warning::warn_deprecated;
use crate::object::Chill;

/// The [`Unwind`] for a new exception of a built-in class: `error!(TypeError, "no {what}")`.
macro_rules! error {
    ($class:ident, $($message:tt)+) => {
        $crate::object::Builtin::$class.error(format!($($message)+))
    };
}
pub(crate) use error;

/// Returns an [`error!`] from the enclosing function.
macro_rules! raise {
    ($class:ident, $($message:tt)+) => {
        return Err($crate::runtime::error::error!($class, $($message)+))
    };
}
pub(crate) use raise;

impl Builtin {
    #[cold]
    #[inline(never)]
    pub fn error(self, message: String) -> Unwind {
        self.error_with(message, [])
    }

    /// Raises an exception with details, such as `[(sym!("key"), key)]`.
    #[cold]
    pub fn error_with<const N: usize>(self, message: impl Into<Value>, details: [(Sym, Value); N]) -> Unwind {
        let exception = new_exception(&self.module(), message.into());
        details.into_iter().for_each(|(name, value)| exception.set_ivar(name, value));
        if matches!(self, Builtin::TypeError | Builtin::FrozenError) {
            let (name, variables) = caller_variables();
            exception.set_ivar(name, variables);
        }
        raise_exception(exception)
    }
}

/// The detail through which a report looks at the caller's variables, to explain an error.
pub(super) fn caller_variables() -> (Sym, Value) {
    (sym!("env"), super::callers::with_caller(|frame| frame.capture()).into())
}

/// An exception that has not been raised, made without calling `initialize`.
pub fn new_exception(class: &Module, message: Value) -> Value {
    let exception = Value::from(class.new_instance());
    exception.set_ivar(sym!("message"), message);
    exception
}

/// Raises `exception`, giving it a backtrace and a cause if it has none.
#[cold]
pub fn raise_exception(exception: Value) -> Unwind {
    if !exception.is_frozen() {
        if exception.ivar(sym!("cause")).is_none() {
            // Whatever is among the causes of another has its own set already, so this cannot make a circle.
            exception.set_ivar(sym!("cause"), Some(handled_error()).filter(|handled| !handled.is(&exception)));
        }
        let is_set = |name: Sym| exception.ivar(name).is_some_and(|value| !value.is_nil());
        if !is_set(sym!("locations")) && !is_set(sym!("backtrace")) {
            exception.set_ivar(sym!("locations"), Gc::internal(Backtrace::of_exception()));
            if KEEPS_CALLS.get() {
                exception.set_ivar(sym!("calls"), Gc::internal(KeptCalls::capture()));
            }
        }
    }
    super::watch::note_raise(&exception);
    Unwind::start(Reason::Raise, exception)
}

#[cold]
pub fn name_error(message: String, name: impl Into<Value>, receiver: &Value) -> Unwind {
    Builtin::NameError.error_with(message, [(sym!("name"), name.into()), (sym!("receiver"), receiver.clone())])
}

/// The error for a call with `given` arguments to something that takes from `min` to `max`.
#[cold]
pub fn arity_error(given: usize, min: usize, max: Option<usize>) -> Unwind {
    error!(ArgumentError, "wrong number of arguments (given {given}, expected {})", describe_arity(min, max))
}

pub fn describe_arity(min: usize, max: Option<usize>) -> String {
    match max {
        None => format!("{min}+"),
        Some(max) if max == min => min.to_string(),
        Some(max) => format!("{min}..{max}"),
    }
}

/// The error for a feature that is outside the subset.
#[cold]
pub fn unsupported(feature: &str) -> Unwind {
    error!(NotImplementedError, "rbsub does not support {feature}")
}

#[cold]
pub fn local_jump_error(message: &str, reason: &str, value: Value) -> Unwind {
    Builtin::LocalJumpError
        .error_with(message, [(sym!("reason"), Sym::new(reason).into()), (sym!("exit_value"), value)])
}

#[cold]
pub fn no_block_error() -> Unwind {
    local_jump_error("no block given (yield)", "noreason", NIL)
}

impl Value {
    /// Raises FrozenError if the value is frozen. Every method that changes its receiver starts with this.
    #[inline]
    pub fn check_frozen(&self) -> Result<()> {
        if self.is_freely_changed() { Ok(()) } else { self.thaw() }
    }

    /// Makes a chilled string an ordinary one, with a warning. Anything else is frozen.
    #[inline(never)]
    fn thaw(&self) -> Result<()> {
        let Some((text, chill)) = self.cast::<Str>().and_then(|text| Some((text, text.chill()?))) else {
            return Err(self.frozen_error());
        };
        text.set_chill(None);
        match chill {
            Chill::Literal => warn_deprecated(
                "literal string will be frozen in the future (run with --debug-frozen-string-literal for more information)",
            ),
            Chill::SymbolText => {
                warn_deprecated(format_args!("string returned by :{text}.to_s will be frozen in the future"))
            }
        }
    }

    #[cold]
    pub fn frozen_error(&self) -> Unwind {
        let inspected = super::recursion::guard(sym!("frozen_error"), self, None, || self.inspect());
        match inspected {
            Ok(text) => {
                let text = text.map_or_else(|| " ...".to_owned(), |text| text.to_text());
                let message = format!("can't modify frozen {}: {text}", self.class().label());
                Builtin::FrozenError.error_with(message, [(sym!("receiver"), self.clone())])
            }
            Err(unwind) => unwind,
        }
    }
}

/// The longest string that a script may ask for.
const MAX_STRING_LENGTH: usize = 1 << 40;

type Refusal = fn(usize) -> Result<()>;

thread_local! {
    /// The script's memory limit, and what stops a script that asks for more than that at once.
    pub static ALLOCATION_LIMIT: std::cell::Cell<Option<(usize, Refusal)>> = const { std::cell::Cell::new(None) };
}

/// Checks that an array of `length` elements can be made. Call it before making one whose length a script chose.
pub fn check_array_length(length: usize) -> Result<usize> {
    if length > (i64::MAX / 8) as usize {
        raise!(ArgumentError, "array size too big");
    }
    check_memory(if length > Array::MAX_LENGTH { usize::MAX } else { length * size_of::<Value>() }).map(|_| length)
}

/// No allocation up to this size is checked with the system.
const ALWAYS_AVAILABLE: usize = 16 << 20;

/// Checks that a buffer of `bytes` can grow by `added`. A run of small additions is checked each time that it doubles.
#[inline(always)]
pub fn check_growth(bytes: usize, added: usize) -> Result<()> {
    let total = bytes + added;
    if total > ALWAYS_AVAILABLE && (added > ALWAYS_AVAILABLE || total.leading_zeros() < bytes.leading_zeros()) {
        check_memory(total.max(bytes * 2))?;
    }
    Ok(())
}

/// Checks that `bytes` can be allocated, since a failed allocation would end the process.
pub fn check_memory(bytes: usize) -> Result<usize> {
    if let Some((limit, refuse)) = ALLOCATION_LIMIT.get().filter(|&(limit, _)| bytes > limit) {
        refuse(limit)?;
    }
    if bytes > ALWAYS_AVAILABLE && (bytes > MAX_STRING_LENGTH || !crate::system::memory::is_available(bytes)) {
        raise!(NoMemoryError, "failed to allocate memory");
    }
    Ok(bytes)
}
