//! Binding: a place in running code, whose variables can be read and in which strings can be evaluated.

use std::cell::RefCell;

use crate::builtins::kernel::evaluation::{calling_env, eval_source};
use crate::builtins::kernel::variables::{is_variable_name, local_names};
use crate::eval::{self, evaluate_in};
use crate::runtime::callers::{caller_position, with_links};
use crate::runtime::code::CodeKind;
use crate::runtime::constants::Definition;
use crate::runtime::error::name_error;
use crate::runtime::frame::{Env, Frame};
use crate::runtime::library::main_object;
use crate::runtime::prelude::*;
use crate::runtime::source::{Position, Source};
use crate::syntax::is_constant_name;

#[derive(Clone)]
pub struct Binding {
    /// Each evaluation that adds variables puts a frame of its own here, inside the one before.
    env: RefCell<Gc<Env>>,
    pub position: Position,
}

payload!(Binding as "Binding" { env });

impl Binding {
    pub fn new(env: Gc<Env>, position: Position) -> Binding {
        Binding { env: RefCell::new(env), position }
    }

    pub fn of_caller() -> Result<Binding> {
        let env = calling_env()?;
        let position = caller_position().unwrap_or_else(|| env.frame().position());
        Ok(Binding::new(env, position))
    }

    /// A binding at the top level with no variables.
    pub fn empty(this: &Value) -> Result<Binding> {
        let env = eval::empty_frame(this)?;
        let position = env.frame().code().position();
        Ok(Binding::new(env, position))
    }

    pub fn env(&self) -> Gc<Env> {
        self.env.borrow().clone()
    }

    pub fn evaluate(&self, source: Source) -> Result {
        let env = self.env();
        evaluate_in(source, env.frame(), env.frame().this(), env.frame().scope(), |inner| drop(self.env.replace(inner)))
    }

    pub fn get(&self, name: Sym) -> Option<Value> {
        self.env().frame().named_local(name)
    }

    /// Sets a variable, adding it if need be.
    pub fn set(&self, name: Sym, value: Value) -> Result<()> {
        if self.get(name).is_none() {
            self.env.replace(eval::frame_with_variable(name, self.env().frame())?);
        }
        if let Some(variable) = self.env().frame().find_local(name) {
            variable.set(value);
        }
        Ok(())
    }
}

/// `class Binding`
///
/// The local variables, `self` and block of a place in the code, kept for `eval` and for templates.
pub fn define(class: &Module) {
    class.forbid_instances();
}

/// `Kernel.#binding -> Binding`
///
/// Returns the binding of the calling code.
///
/// ```ruby
/// def counter(count) = binding
/// counter(3).eval("count + 1")  # => 4
/// ```
pub fn binding() -> Result<Gc<Binding>> {
    Ok(Gc::builtin(Builtin::Binding, Binding::of_caller()?))
}

/// `TOPLEVEL_BINDING -> Binding`
///
/// The binding of the main script's top level.
pub fn top_level() -> Result<Gc<Binding>> {
    let is_main = |frame: &&Frame| frame.code().kind == CodeKind::Script && frame.code().label == "<main>";
    let main = with_links(|links| links.filter_map(|link| link.frame()).filter(is_main).last().map(Frame::capture));
    let binding = main.map_or_else(
        || Binding::empty(&main_object()),
        |env| Ok(Binding::new(env.clone(), env.frame().code().position())),
    )?;
    Ok(Gc::builtin(Builtin::Binding, binding))
}

/// `Binding#eval(code, file = nil, line = 1) -> Object`
///
/// Evaluates a string here. New variables stay in this binding, and the original code does not see them.
pub fn eval(this: &Gc<Binding>, code: Str, file: Maybe<Str>, line: Maybe<i64>) -> Result {
    this.evaluate(eval_source(&code, file, line))
}

/// Reads and evaluates input in a binding until the user has finished.
pub type Console = fn(&Gc<Binding>) -> Result<()>;

thread_local! {
    /// The command line puts its debugger here.
    pub static CONSOLE: std::cell::Cell<Option<Console>> = const { std::cell::Cell::new(None) };
}

/// `Binding#irb -> nil`
/// `Binding#break -> nil`
/// `Binding#b -> nil`
///
/// Stops the program, and opens the debugger with these variables. Type `help` there for its commands.
pub fn irb(this: &Gc<Binding>) -> Result<()> {
    CONSOLE.get().ok_or_else(|| crate::runtime::error::unsupported("the debugger in an embedded interpreter"))?(this)
}

/// `Kernel.#debugger -> nil`
///
/// Stops the program here and opens the debugger, as `binding.irb` does.
pub fn debugger() -> Result<()> {
    irb(&binding()?)
}

/// `Binding#receiver -> Object`
///
/// Returns the `self` of this place.
pub fn receiver(this: &Gc<Binding>) -> Value {
    this.env().frame().this().clone()
}

/// `Binding#source_location -> Array`
///
/// Returns the file and line of this place.
pub fn source_location(this: &Gc<Binding>) -> Array {
    this.position.to_array()
}

/// `Binding#local_variables -> Array`
///
/// Returns the names of the local variables.
pub fn local_variables(this: &Gc<Binding>) -> Vec<Sym> {
    local_names(this.env().frame())
}

fn checked_name(this: &Gc<Binding>, name: Sym) -> Result<Sym> {
    let message = match name.bytes() {
        [b'_', b'1'..=b'9'] => format!("numbered parameter '{name}' is not a local variable"),
        bytes if is_variable_name(name, "") && !is_constant_name(bytes) => return Ok(name),
        _ => format!("'{name}' is not allowed as a local variable name"),
    };
    Err(name_error(message, name, this.as_value()))
}

/// `Binding#local_variable_get(name) -> Object`
///
/// Returns the value of a local variable, even one that is named like a keyword.
pub fn local_variable_get(this: &Gc<Binding>, name: Sym) -> Result {
    let missing = || {
        name_error(
            format!("local variable '{name}' is not defined for {}", this.as_value().default_to_s()),
            name,
            this.as_value(),
        )
    };
    this.get(checked_name(this, name)?).ok_or_else(missing)
}

/// `Binding#local_variable_set(name, value) -> value`
///
/// Sets a local variable, adding it to this binding if it is new.
pub fn local_variable_set<'a>(this: &Gc<Binding>, name: Sym, value: &'a Value) -> Result<&'a Value> {
    let name = checked_name(this, name)?;
    this.as_value().check_frozen()?;
    this.set(name, value.clone()).map(|()| value)
}

/// `Binding#local_variable_defined?(name) -> true or false`
///
/// Returns whether there is such a local variable.
pub fn is_local_variable_defined(this: &Gc<Binding>, name: Sym) -> Result<bool> {
    Ok(this.get(checked_name(this, name)?).is_some())
}

/// The implicit parameters of the block that the binding is directly in: each one's name, and its slot's.
fn implicit(this: &Binding) -> Vec<(Sym, Sym)> {
    let env = this.env();
    let locals = env
        .frame()
        .enclosing()
        .find(|frame| frame.code().kind != CodeKind::Eval)
        .map(|frame| frame.code().locals.to_vec());
    let named = |slot: Sym| match slot.bytes() {
        b"%it" => Some((sym!("it"), slot)),
        [b'_', b'1'..=b'9'] => Some((slot, slot)),
        _ => None,
    };
    locals.into_iter().flatten().filter_map(named).collect()
}

fn implicit_slot(this: &Gc<Binding>, name: Sym) -> Result<Option<Sym>> {
    if !matches!(name.bytes(), b"it" | [b'_', b'1'..=b'9']) {
        return Err(name_error(format!("'{name}' is not an implicit parameter"), name, this.as_value()));
    }
    Ok(implicit(this).into_iter().find(|&(known, _)| known == name).map(|(_, slot)| slot))
}

/// `Binding#implicit_parameters -> Array`
///
/// Returns which of `it` and `_1` to `_9` the block uses.
pub fn implicit_parameters(this: &Gc<Binding>) -> Array {
    implicit(this).into_iter().map(|(name, _)| name).collect()
}

/// `Binding#implicit_parameter_defined?(name) -> true or false`
///
/// Returns whether the block uses this one of `it` and `_1` to `_9`.
pub fn is_implicit_parameter_defined(this: &Gc<Binding>, name: Sym) -> Result<bool> {
    Ok(implicit_slot(this, name)?.is_some())
}

/// `Binding#implicit_parameter_get(name) -> Object`
///
/// Returns the value of `it`, or of one of `_1` to `_9`.
pub fn implicit_parameter_get(this: &Gc<Binding>, name: Sym) -> Result {
    let missing = || {
        name_error(
            format!("implicit parameter '{name}' is not defined for {}", this.as_value().default_to_s()),
            name,
            this.as_value(),
        )
    };
    implicit_slot(this, name)?.and_then(|slot| this.get(slot)).ok_or_else(missing)
}

/// If a library named by `-r` has used TOPLEVEL_BINDING, moves that into the main script's frame with its variables.
pub fn move_top_level(main: &Frame) -> Result<()> {
    let constant = Builtin::Object.module().own_constant(sym!("TOPLEVEL_BINDING"));
    let Some(Definition::Value(value)) = constant.map(|constant| constant.definition) else { return Ok(()) };
    let Some(binding) = value.data::<Binding>() else { return Ok(()) };
    let earlier = binding.env.replace(main.capture());
    let keep = |name: Sym| binding.set(name, earlier.frame().named_local(name).unwrap_or_default());
    local_names(earlier.frame()).into_iter().try_for_each(keep)
}
