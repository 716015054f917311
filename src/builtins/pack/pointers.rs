//! The directives `p` and `P`. A packed string keeps the strings that it points to, and only those can be read back, so
//! a pointer is no more than a name for a string.

use crate::runtime::prelude::*;

pub const SIZE: usize = size_of::<usize>();

fn pointer_to(target: &Value) -> [u8; SIZE] {
    (if target.is_nil() { 0 } else { target.bits() as usize }).to_ne_bytes()
}

/// Writes a pointer to a string or to nil, and adds the string to `targets`.
pub fn write(target: Option<Str>, targets: &mut Vec<Value>, output: &mut Vec<u8>) {
    let target = Value::from(target);
    output.extend(pointer_to(&target));
    targets.extend(target.non_nil());
}

pub fn attach(packed: &Str, targets: Vec<Value>) {
    if !targets.is_empty() {
        packed.set_ivar(sym!("pointer targets"), Array::from(targets));
    }
}

/// The text that a pointer in `packed` leads to: all of it, or `length` bytes.
pub fn follow(packed: &Str, pointer: &[u8], length: Option<usize>) -> Result {
    if pointer == pointer_to(&NIL) {
        return Ok(NIL);
    }
    let Some(targets) = packed.ivar(sym!("pointer targets")) else { raise!(ArgumentError, "no associated pointer") };
    let Some(target) = targets.to_ary()?.iter().find(|target| pointer == pointer_to(target)) else {
        raise!(ArgumentError, "non associated pointer")
    };
    let text = target.to_str()?;
    Ok(length.filter(|&length| length < text.len()).map_or(text.clone(), |length| text.byte_slice(0..length)).into())
}
