//! Making new functions out of Procs and Methods: composition and currying.

use super::method::{MethodObject, to_proc};
use crate::runtime::error::arity_error;
use crate::runtime::prelude::*;

/// Two callables, the second of which is given what the first returns.
struct Pipeline {
    first: Value,
    second: Value,
}

payload!(Pipeline as "composition" { first, second });

/// A function that is waiting for the rest of its arguments.
struct Curried {
    function: Proc,
    given: Vec<Value>,
    needed: usize,
}

payload!(Curried as "curried function" { function, given });

fn compose(first: &Value, second: &Value) -> Result<Proc> {
    if !first.responds_privately_to(sym!("call"))? || !second.responds_privately_to(sym!("call"))? {
        raise!(TypeError, "callable object is expected");
    }
    let is_lambda = first.cast::<Proc>().is_none_or(|proc| proc.is_lambda());
    Ok(Proc::native(
        Gc::internal(Pipeline { first: first.clone(), second: second.clone() }),
        -1,
        is_lambda,
        |state, args| {
            let pipeline = <&Gc<Pipeline>>::from_value(state)?;
            pipeline.second.send(sym!("call"), &[pipeline.first.send_with(sym!("call"), args)?])
        },
    ))
}

/// `Proc#>>(callable) -> Proc`
/// `Method#>>(callable) -> Proc`
///
/// Returns a function that calls this one, and then `callable` with the result.
///
/// ```ruby
/// (->(n) { n + 1 } >> ->(n) { n * 10 }).call(1)  # => 20
/// ```
pub fn and_then(this: &Value, callable: &Value) -> Result<Proc> {
    compose(this, callable)
}

/// `Proc#<<(callable) -> Proc`
/// `Method#<<(callable) -> Proc`
///
/// Returns a function that calls `callable`, and then this one with the result.
///
/// ```ruby
/// (->(n) { n + 1 } << ->(n) { n * 10 }).call(1)  # => 11
/// ```
pub fn after(this: &Value, callable: &Value) -> Result<Proc> {
    compose(callable, this)
}

fn waiting(function: Proc, given: Vec<Value>, needed: usize) -> Proc {
    let is_lambda = function.is_lambda();
    Proc::native(Gc::internal(Curried { function, given, needed }), -1, is_lambda, |state, args| {
        let curried = <&Gc<Curried>>::from_value(state)?;
        match [&curried.given, args.values].concat() {
            given if given.len() >= curried.needed => {
                curried.function.block().call_with(&Args::new(&given).with_block(args.block))
            }
            given => Ok(waiting(curried.function.clone(), given, curried.needed).into()),
        }
    })
}

/// `Proc#curry(count = nil) -> Proc`
/// `Method#curry(count = nil) -> Proc`
///
/// Returns a function that collects arguments over several calls, and runs once it has `count`, or all that it needs.
///
/// ```ruby
/// add = ->(a, b, c) { a + b + c }.curry
/// add[1][2][3]  # => 6
/// ```
pub fn curry(this: &Value, count: Maybe<i64>) -> Result {
    let function = this.data().map_or_else(|| <&Proc>::from_value(this).cloned(), |method| Ok(to_proc(method)))?;
    let method = function.state().data::<MethodObject>();
    let arity = function.block().arity();
    let min = if arity < 0 { -arity - 1 } else { arity } as usize;
    let code = method.map_or_else(|| function.block().ruby_code().map(|(code, _)| code), |method| method.method.code());
    let max = code.map_or((arity >= 0).then_some(min), |code| code.signature.max());
    let needed = count.map_or(min, |count| count.max(0) as usize);
    if function.is_lambda() && count.is_some() && (needed < min || max.is_some_and(|max| needed > max)) {
        return Err(arity_error(needed, min, max));
    }
    Ok(waiting(function, Vec::new(), needed).into())
}
