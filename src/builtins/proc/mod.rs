//! Code as an object: Proc, Method, UnboundMethod and Binding.

pub mod binding;
pub mod functional;
pub mod method;
pub mod parameters;

use self::binding::Binding;
use self::method::MethodObject;
use super::module::methods::flag_ruby2_keywords;
use crate::runtime::hashing::hash_data;
use crate::runtime::module::Allocator;
use crate::runtime::prelude::*;
use crate::runtime::source::Position;
use crate::runtime::warning::warn;

/// `class Proc`
///
/// A block that has been made into an object, together with the variables around it. A lambda is a Proc that checks
/// its arguments as a method does, and that `return` leaves.
pub fn define(class: &Module) {
    class.allocator.set(Allocator::Undefined);
}

/// A copy of a Proc, Method, UnboundMethod or Binding, none of which can be allocated empty.
pub fn copy_callable(original: &Value) -> Option<Value> {
    let class = original.class();
    if let Some(proc) = original.cast::<Proc>() {
        Some(proc.block().copy_to_proc(&class, false).into())
    } else if let Some(method) = original.data::<MethodObject>() {
        Some(class.instantiate(MethodObject::clone(method)).into())
    } else {
        original.data::<Binding>().map(|binding| class.instantiate(Binding::clone(binding)).into())
    }
}

fn required(block: Option<&Block>) -> Result<&Block> {
    block.ok_or_else(|| error!(ArgumentError, "tried to create Proc object without a block"))
}

/// `Proc.new { ... } -> Proc`
///
/// Makes a Proc of the block.
pub fn new(this: &Module, args: &Args) -> Result<Proc> {
    let proc = required(args.block)?.to_proc();
    let proc = if proc.as_value().class() == *this { proc } else { proc.block().copy_to_proc(this, false) };
    if let Some(initialize) = proc.as_value().overridden_method(sym!("initialize")) {
        initialize.call(proc.as_value(), args)?;
    }
    Ok(proc)
}

/// `Kernel.#proc { ... } -> Proc`
///
/// Makes a Proc of the block. It fills missing arguments with nil, and drops extra ones.
///
/// ```ruby
/// proc { |a, b| [a, b] }.call(1)  # => [1, nil]
/// ```
pub fn proc(block: Option<&Block>) -> Result<Proc> {
    required(block).map(Block::to_proc)
}

/// `Kernel.#lambda { ... } -> Proc`
///
/// Makes a lambda of the block, as `->() { }` does.
///
/// ```ruby
/// lambda { |a, b| [a, b] }.call(1)  # raises ArgumentError
/// ```
pub fn lambda(block: Option<&Block>) -> Result<Proc> {
    match required(block)? {
        block if block.is_lambda() => Ok(block.to_proc()),
        block if block.has_proc() => raise!(ArgumentError, "the lambda method requires a literal block"),
        block => Ok(block.copy_to_proc(&Builtin::Proc.module(), true)),
    }
}

/// `Proc#call(*args) -> Object`
/// `Proc#[](*args) -> Object`
/// `Proc#===(object) -> Object`
/// `Proc#yield(*args) -> Object`
///
/// Runs the code with these arguments. It can also be written `code.(args)`.
///
/// ```ruby
/// double = ->(n) { n * 2 }
/// [double.call(1), double[2], double.(3)]  # => [2, 4, 6]
/// ```
pub fn call(this: &Proc, args: &Args) -> Result {
    this.block().call_with(args)
}

/// `Proc#to_proc -> self`
///
/// Returns the Proc itself, which is how `&` passes it as a block.
pub fn to_proc(this: &Proc) -> &Proc {
    this
}

/// `Proc#lambda? -> true or false`
///
/// Returns whether this is a lambda.
pub fn is_lambda(this: &Proc) -> bool {
    this.is_lambda()
}

/// `Proc#arity -> Integer`
///
/// Returns the number of arguments needed, or if more can be given, that number plus one, negated.
///
/// ```ruby
/// [proc { |a, b| }.arity, proc { |a, *rest| }.arity]  # => [2, -2]
/// ```
pub fn arity(this: &Proc) -> i64 {
    this.block().arity()
}

/// `Proc#parameters(lambda: nil) -> Array`
///
/// Returns the kind and name of each parameter. Those of a Proc are all optional, unless `lambda` is true.
///
/// ```ruby
/// ->(a, b = 1, *c, d:) {}.parameters  # => [[:req, :a], [:opt, :b], [:rest, :c], [:keyreq, :d]]
/// ```
pub fn proc_parameters(this: &Proc, keywords: Keywords) -> Result<Array> {
    let [strict] = keywords.only(["lambda"])?;
    let strict = strict.and_then(Value::non_nil).map_or(this.is_lambda(), |strict| strict.is_truthy());
    let list = match (this.block().ruby_code(), this.state().data::<MethodObject>()) {
        (Some((code, _)), _) => parameters::of_code(code, strict),
        (_, Some(method)) => parameters::of_method(&method.method),
        _ => parameters::of_arity(arity(this)),
    };
    Ok(parameters::to_array(&list))
}

fn position(proc: &Proc) -> Option<Position> {
    proc.block()
        .ruby_code()
        .map(|(code, _)| code.position())
        .or_else(|| proc.state().data::<MethodObject>()?.method.position())
}

/// `Proc#source_location -> Array or nil`
///
/// Returns the file and line where the code is written.
pub fn source_location(this: &Proc) -> Option<Array> {
    position(this).map(|position| position.to_array())
}

/// `Proc#binding -> Binding`
///
/// Returns the variables and `self` of the place where the code is written.
pub fn proc_binding(this: &Proc) -> Result<Gc<Binding>> {
    let binding = match (this.block().ruby_code(), this.state().data::<MethodObject>()) {
        (Some((code, frame)), _) => Binding::new(frame.capture(), code.position()),
        (_, Some(method)) if method.method.code().is_some() => {
            Binding::empty(&method.receiver.clone().unwrap_or_default())?
        }
        _ => raise!(ArgumentError, "Can't create Binding from C level Proc"),
    };
    Ok(Gc::builtin(Builtin::Binding, binding))
}

/// What makes two Procs equal: the same code in the same frame, or the same symbol or state.
fn identity(proc: &Proc) -> (usize, u64, bool) {
    match (proc.block().ruby_code(), proc.block().symbol()) {
        (Some((code, frame)), _) => {
            (std::ptr::from_ref(code) as usize, std::ptr::from_ref(frame) as u64, proc.is_lambda())
        }
        (_, Some(name)) => (0, Value::from(name).bits(), true),
        _ if proc.state().is_nil() => (0, proc.as_value().bits(), proc.is_lambda()),
        _ => (0, proc.state().bits(), proc.is_lambda()),
    }
}

/// `Proc#==(other) -> true or false`
/// `Proc#eql?(other) -> true or false`
///
/// Returns whether the two come from the same block, in the same call.
pub fn is_equal(this: &Proc, other: &Value) -> bool {
    other
        .cast::<Proc>()
        .is_some_and(|proc| identity(this) == identity(proc) && this.as_value().class() == other.class())
}

/// `Proc#hash -> Integer`
///
/// Returns a number that is the same for equal Procs.
pub fn hash(this: &Proc) -> u64 {
    hash_data(identity(this))
}

/// `Proc#inspect -> String`
/// `Proc#to_s -> String`
///
/// Returns a description with the file and line.
pub fn inspect(this: &Proc) -> Result<Str> {
    let origin = match (this.block().symbol(), this.block().ruby_code()) {
        (Some(name), _) => format!("(&{})", Value::from(name).inspect()?),
        (_, Some((code, _))) => format!(" {}", code.position()),
        _ => String::new(),
    };
    let kind = if this.is_lambda() { " (lambda)" } else { "" };
    let text = format!("#<{}:{}{origin}{kind}>", this.as_value().class().label(), this.as_value().address());
    Ok(Str::new(text.as_bytes(), if text.is_ascii() { Encoding::BINARY } else { Encoding::UTF_8 }))
}

/// `Proc#ruby2_keywords -> self`
///
/// Lets code that takes `*args` pass keywords on as keywords when it splats `args` into another call.
pub fn ruby2_keywords(this: &Proc) -> Result<&Proc> {
    this.as_value().check_frozen()?;
    let problem = match this.block().ruby_code() {
        Some((code, _)) if flag_ruby2_keywords(code) => return Ok(this),
        Some(_) => "proc accepts keywords or post arguments or proc does not accept argument splat",
        None => "proc not defined in Ruby",
    };
    warn(format_args!("Skipping set of ruby2_keywords flag for proc ({problem})")).map(|()| this)
}
