//! Evaluating strings, and running blocks with another `self`.

use crate::builtins::proc::binding::Binding;
use crate::eval::{self, Unit, evaluate_in};
use crate::runtime::callers::{caller_position, with_caller};
use crate::runtime::error::arity_error;
use crate::runtime::frame::{Env, Frame};
use crate::runtime::library::main_object;
use crate::runtime::prelude::*;
use crate::runtime::scope::LexicalScope;
use crate::runtime::source::Source;

/// The source for a string that is evaluated, named after the calling line unless it has a name of its own.
pub fn eval_source(text: &Str, file: Option<Str>, line: Option<i64>) -> Source {
    let default_name =
        || caller_position().map_or_else(|| "(eval)".to_owned(), |position| format!("(eval at {position})")).into();
    let mut source = Source::new(file.map_or_else(default_name, |file| file.copy()), text.to_vec());
    (source.first_line, source.encoding) = (line.unwrap_or(1).clamp(i32::MIN.into(), i32::MAX.into()), text.encoding());
    source
}

/// Evaluates code that sees no local variables.
pub fn evaluate_at_top(text: &Str) -> Result {
    let code = eval::compile(eval_source(text, None, None), Unit::Script("<main>"))?.code;
    eval::run_script(&code, &main_object(), &LexicalScope::top())
}

/// The frame of the calling Ruby code, captured so that all its variables are in their slots.
pub fn calling_env() -> Result<Gc<Env>> {
    with_caller(Frame::capture).ok_or_else(|| error!(RuntimeError, "there is no Ruby code to take variables from"))
}

/// `Kernel.#eval(code, binding = nil, file = nil, line = 1) -> Object`
///
/// Evaluates a string as Ruby, with the variables of the caller or of `binding`.
///
/// ```ruby
/// width = 4
/// eval("width * 2")  # => 8
/// ```
pub fn eval(code: Str, binding: Maybe<&Gc<Binding>>, file: Maybe<Str>, line: Maybe<i64>) -> Result {
    let source = eval_source(&code, file, line);
    match binding {
        Some(binding) => binding.evaluate(source),
        None => {
            let env = calling_env()?;
            let frame = env.frame();
            // What `private` and `using` do inside the string ends with it.
            let scope = frame.defining_scope().map_or_else(|| frame.scope_handle(), |scope| scope.duplicate());
            evaluate_in(source, frame, frame.this(), &scope, drop)
        }
    }
}

/// Runs a block, or a string with its file and line, with `this` as `self`. `enter` makes the scope, and is told
/// whether constants are looked up in it, which they are only for a string.
pub fn evaluate_as(
    this: &Value,
    args: &Args,
    enter: impl FnOnce(Gc<LexicalScope>, bool) -> Result<Gc<LexicalScope>>,
) -> Result {
    let (code, place) = match (args.block, args.values) {
        (Some(block), []) => return execute_as(this, block, &Args::new(std::slice::from_ref(this)), enter),
        (Some(_), values) => return Err(arity_error(values.len(), 0, Some(0))),
        (None, [code, place @ ..]) if place.len() <= 2 => (code.to_str()?, place),
        (None, values) => return Err(arity_error(values.len(), 1, Some(3))),
    };
    let file = place.first().map(Maybe::<Str>::from_value).transpose()?.flatten();
    let source = eval_source(&code, file, place.get(1).map(Value::to_i64).transpose()?);
    let env = calling_env()?;
    evaluate_in(source, env.frame(), this, &*enter(env.frame().scope_handle(), true)?, drop)
}

/// Runs a block with `this` as `self`, and the given arguments.
pub fn execute_as(
    this: &Value,
    block: &Block,
    args: &Args,
    enter: impl FnOnce(Gc<LexicalScope>, bool) -> Result<Gc<LexicalScope>>,
) -> Result {
    let Some((_, frame)) = block.ruby_code() else { return block.call_with(args) };
    let scope = enter(frame.scope_handle(), false)?;
    block.call_as(this, args, |_| scope)
}

fn singleton_scope(object: &Value) -> impl FnOnce(Gc<LexicalScope>, bool) -> Result<Gc<LexicalScope>> {
    |parent, holds_constants| {
        if !holds_constants {
            return Ok(LexicalScope::of_singleton(object, parent));
        }
        Ok(
            match object
                .singleton_class()
                .or_else(|unwind| unwind.rescue(Builtin::TypeError).map(|_| object.class()))?
            {
                singleton if singleton.is_singleton() => LexicalScope::of_module(&singleton, true, parent),
                class => LexicalScope::of_singleton(object, LexicalScope::of_module(&class, true, parent)),
            },
        )
    }
}

/// `BasicObject#instance_eval { |object| ... } -> Object`
/// `BasicObject#instance_eval(code, file = nil, line = 1) -> Object`
///
/// Runs the block or string with this object as `self`. A `def` in it defines a singleton method.
///
/// ```ruby
/// "abc".instance_eval { size }  # => 3
/// ```
pub fn instance_eval(this: &Value, args: &Args) -> Result {
    evaluate_as(this, args, singleton_scope(this))
}

/// `BasicObject#instance_exec(*args) { |*args| ... } -> Object`
///
/// Runs the block with this object as `self`, passing it the arguments.
///
/// ```ruby
/// 10.instance_exec(3) { |n| self + n }  # => 13
/// ```
pub fn instance_exec(this: &Value, args: &Args, block: &Block) -> Result {
    execute_as(this, block, &args.with_block(None), singleton_scope(this))
}
