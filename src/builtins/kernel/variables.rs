//! Instance, local and global variables, by name.

use crate::runtime::callers::with_caller;
use crate::runtime::error::name_error;
use crate::runtime::frame::Frame;
use crate::runtime::globals::{global, global_names};
use crate::runtime::prelude::*;
use crate::syntax::is_word_byte;

/// Whether `name` is `sigil` followed by an identifier.
pub fn is_variable_name(name: Sym, sigil: &str) -> bool {
    let word = name.bytes().strip_prefix(sigil.as_bytes()).unwrap_or_default();
    word.first().is_some_and(|first| !first.is_ascii_digit()) && word.iter().all(|&byte| is_word_byte(byte))
}

fn ivar_name(this: &Value, given: &Value) -> Result<Sym> {
    let name = given.to_name()?;
    if !is_variable_name(name, "@") {
        return Err(name_error(format!("'{name}' is not allowed as an instance variable name"), given, this));
    }
    Ok(name)
}

/// `Kernel#instance_variables -> Array`
///
/// Returns the names of the instance variables that have been set.
///
/// ```ruby
/// @size = 3
/// instance_variables.include?(:@size)  # => true
/// ```
pub fn instance_variables(this: &Value) -> Array {
    this.visible_ivars().into_iter().map(|(name, _)| name).collect()
}

/// `Kernel#instance_variable_get(name) -> Object`
///
/// Returns the value of an instance variable, or nil if it is not set. The name includes its `@`.
///
/// ```ruby
/// @size = 3
/// instance_variable_get(:@size)  # => 3
/// ```
pub fn instance_variable_get(this: &Value, name: &Value) -> Result<Option<Value>> {
    Ok(this.ivar(ivar_name(this, name)?))
}

/// `Kernel#instance_variable_set(name, value) -> value`
///
/// Sets an instance variable.
///
/// ```ruby
/// instance_variable_set(:@size, 3)
/// @size  # => 3
/// ```
pub fn instance_variable_set<'a>(this: &Value, name: &Value, value: &'a Value) -> Result<&'a Value> {
    let name = ivar_name(this, name)?;
    this.check_frozen()?;
    this.set_ivar(name, value);
    Ok(value)
}

/// `Kernel#instance_variable_defined?(name) -> true or false`
///
/// Returns whether an instance variable has been set, even to nil.
pub fn is_instance_variable_defined(this: &Value, name: &Value) -> Result<bool> {
    Ok(this.ivar(ivar_name(this, name)?).is_some())
}

/// `Kernel#remove_instance_variable(name) -> Object`
///
/// Removes an instance variable, and returns its value.
pub fn remove_instance_variable(this: &Value, name: &Value) -> Result {
    let name = ivar_name(this, name)?;
    this.check_frozen()?;
    let missing =
        || name_error(format!("instance variable {name} not defined for {}", this.default_to_s()), name, this);
    this.remove_ivar(name).ok_or_else(missing)
}

/// The local variables that code in `frame` sees, innermost first.
pub fn local_names(frame: &Frame) -> Vec<Sym> {
    let mut names: Vec<Sym> = Vec::new();
    for &name in frame.enclosing().flat_map(|frame| &frame.code().locals) {
        if is_variable_name(name, "") && !matches!(name.bytes(), [b'_', b'1'..=b'9']) && !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

/// `Kernel.#local_variables -> Array`
///
/// Returns the names of the local variables that are visible here.
pub fn local_variables() -> Vec<Sym> {
    with_caller(local_names).unwrap_or_default()
}

/// `Kernel.#global_variables -> Array`
///
/// Returns the names of the global variables.
pub fn global_variables() -> Array {
    global_names().into_iter().chain((1..=9).map(|group| Sym::new(&format!("${group}")))).collect()
}

/// `Kernel.#trace_var(name) { |value| ... } -> nil`
/// `Kernel.#trace_var(name, handler) -> nil`
///
/// Calls the block or handler after each assignment to a global variable. A string is evaluated as code.
pub fn trace_var(name: Sym, handler: Option<Value>, block: Option<&Block>) -> Result {
    let handler = match handler.or(block.map(|block| block.to_proc().into())) {
        Some(handler) if handler.is_nil() => return untrace_var(name, None),
        Some(code) if code.cast::<Str>().is_some() => {
            Proc::native(code, -1, false, |code, _| super::evaluation::evaluate_at_top(&code.to_str()?)).into()
        }
        Some(handler) => handler,
        None => raise!(ArgumentError, "tried to create Proc object without a block"),
    };
    global(name).variable().tracers.borrow_mut().insert(0, handler);
    Ok(NIL)
}

/// `Kernel.#untrace_var(name, handler = nil) -> Array or nil`
///
/// Removes one of a global variable's handlers, or all of them, and returns those removed.
pub fn untrace_var(name: Sym, handler: Maybe<&Value>) -> Result {
    let variable = global(name).variable();
    let removed: Vec<Value> = variable
        .tracers
        .borrow_mut()
        .extract_if(.., |tracer| handler.is_none_or(|handler| handler.is(tracer)))
        .collect();
    Ok((handler.is_none() || !removed.is_empty()).then_some(removed).into())
}
