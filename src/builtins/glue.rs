//! The generated tables of native classes and methods, and the few functions that their glue shares.
#![allow(
    non_snake_case,
    non_camel_case_types,
    unused_variables,
    clippy::useless_conversion,
    clippy::get_first,
    clippy::unit_arg,
    reason = "the code is generated"
)]

use super::enumerator::enumerator_of_this_call;
use crate::runtime::convert::IntoResult;
use crate::runtime::error::{arity_error, no_block_error};
use crate::runtime::library::{MethodGroup, NativeClass, NativeConstant, NativeGlobal, NativeMethod};
use crate::runtime::method::Visibility;
use crate::runtime::prelude::*;
use crate::runtime::shortcuts::{Exact, Query, lend_answer};

include!(concat!(env!("OUT_DIR"), "/library.rs"));

#[inline]
fn check_count(values: &[Value], min: usize, max: Option<usize>) -> Result<()> {
    let fits = values.len() >= min && max.is_none_or(|max| values.len() <= max);
    if fits { Ok(()) } else { Err(arity_error(values.len(), min, max)) }
}

#[inline]
fn optional<'a, T: FromValue<'a>>(value: Option<&'a Value>) -> Result<Option<T>> {
    value.map(T::from_value).transpose()
}

#[inline]
fn maybe<'a, T: FromValue<'a>>(value: Option<&'a Value>) -> Result<Option<T>> {
    value.map_or(Ok(None), FromValue::from_value)
}
