//! Counting arguments by hand, for methods that do it later than usual or that word the error in their own way.

use crate::runtime::error::arity_error;
use crate::runtime::prelude::*;

/// The only argument, if there is one. A method that counts this way returns its enumerator without counting.
pub fn optional_argument(arguments: &[Value]) -> Result<Option<&Value>> {
    if arguments.len() > 1 { Err(arity_error(arguments.len(), 0, Some(1))) } else { Ok(arguments.first()) }
}

/// The same, for a method that Ruby describes as expecting exactly one.
pub fn sole_argument(arguments: &[Value]) -> Result<Option<&Value>> {
    if arguments.len() > 1 { Err(arity_error(arguments.len(), 1, Some(1))) } else { Ok(arguments.first()) }
}

/// The number in an argument that may have been left out.
pub fn count_in(argument: Option<&Value>) -> Result<Option<i64>> {
    argument.map(Value::to_i64).transpose()
}
