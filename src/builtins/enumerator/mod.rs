//! `class Enumerator`
//!
//! `class StopIteration < IndexError`
//!

use crate::runtime::prelude::*;

/// The enumerator that the running native method returns when it has no block. If `is_sized`, its size is the receiver's.
pub fn enumerator_of_this_call(_this: &Value, _args: &Args, _is_sized: bool) -> Result {
    Err(crate::runtime::error::unsupported("Enumerator"))
}

pub fn counted_enumerator(this: &Value, values: &[Value], _size: fn(&Value, &[Value]) -> Result) -> Result {
    enumerator_of_this_call(this, &Args::new(values), false)
}

pub fn arithmetic_sequence(this: &Value, args: &Args, _: super::numeric::step::Progression) -> Result {
    enumerator_of_this_call(this, args, false)
}

pub fn generated_enumerator(this: &Value, _: Value, _: crate::runtime::block::NativeBody) -> Result {
    enumerator_of_this_call(this, &Args::default(), false)
}

pub mod sequence {
    pub fn progression_of(_: &super::Value) -> Option<crate::builtins::numeric::step::Progression> {
        None
    }
}
