//! The answers of common native queries for their usual operands, which a peek can use in place of a call.
//!
//! A shortcut belongs to its method, so a redefinition replaces both. It runs no Ruby code, raises nothing and changes
//! nothing. When it gives `None`, the method is called.

use std::cmp::Ordering;

use super::comparison::quick_compare;
use super::overrides::is_nil_plain;
use super::prelude::*;
use crate::object::Lent;

/// Calling one is `unsafe` because it gives a [`Lent`].
pub type Shortcut = unsafe fn(&Value, &[Value]) -> Option<Lent>;

/// A [`Shortcut`] for arguments that match the pattern, from an expression that gives an `Option<impl Into<Value>>`.
macro_rules! shortcut {
    (|$this:pat_param, $args:pat_param| $answer:expr) => {
        |$this, args| {
            let $args = args else { return None };
            let answer = Value::from($answer?);
            // SAFETY: the caller of a shortcut answers for the loan.
            unsafe { answer.into_loan() }
        }
    };
}

pub fn shortcut(owner: Builtin, name: &str) -> Option<Shortcut> {
    match owner {
        Builtin::BasicObject | Builtin::Kernel => of_object(name),
        Builtin::Integer => of_integer(name),
        Builtin::Float => of_float(name),
        Builtin::Math => of_math(name),
        Builtin::Array => of_array(name),
        Builtin::Hash => of_hash(name),
        Builtin::String => of_string(name),
        Builtin::Comparable | Builtin::Numeric => of_ordered(name),
        Builtin::Range => of_range(name),
        Builtin::Module if name == "===" => Some(shortcut!(|this, [object]| this.cast().map(|this| object.is_a(this)))),
        _ => None,
    }
}

fn of_object(name: &str) -> Option<Shortcut> {
    Some(match name {
        "==" | "equal?" => shortcut!(|this, [other]| Some(this.is(other))),
        "!=" => |this, args| {
            // SAFETY: the loan is read at once.
            let equal = unsafe { this.find_method(sym!("=="))?.shortcut?(this, args) }?;
            Some(Lent::of_bool(!equal.is_truthy()))
        },
        "!" => shortcut!(|this, []| Some(!this.is_truthy())),
        "is_a?" | "kind_of?" => shortcut!(|this, [module]| module.cast().map(|module| this.is_a(module))),
        "instance_of?" => shortcut!(|this, [class]| class.cast::<Module>().map(|class| this.class() == *class)),
        "frozen?" => shortcut!(|this, []| Some(this.is_frozen())),
        "class" => shortcut!(|this, []| Some(this.class())),
        _ => return None,
    })
}

fn of_integer(name: &str) -> Option<Shortcut> {
    Some(match name {
        "abs" => shortcut!(|this, []| this.as_int().map(i64::abs)),
        "even?" => shortcut!(|this, []| this.as_int().map(|integer| integer & 1 == 0)),
        "odd?" => shortcut!(|this, []| this.as_int().map(|integer| integer & 1 == 1)),
        "zero?" => shortcut!(|this, []| this.as_int().map(|integer| integer == 0)),
        "~" => shortcut!(|this, []| this.as_int().map(|integer| !integer)),
        "[]" => shortcut!(|this, [bit]| Some(this.as_int()? >> u8::try_from(bit.as_int()?).ok()?.min(63) & 1)),
        "succ" => shortcut!(|this, []| this.as_int().map(|integer| integer + 1)),
        "pred" => shortcut!(|this, []| this.as_int().map(|integer| integer - 1)),
        "to_i" | "floor" | "ceil" | "round" => shortcut!(|this, []| this.as_int()),
        "to_f" => shortcut!(|this, []| this.as_int().map(|integer| integer as f64)),
        "**" => shortcut!(|this, [power]| this.as_int()?.checked_pow(power.as_int()?.try_into().ok()?)),
        "<=>" => shortcut!(|this, [other]| quick_compare(this, other)),
        _ => return None,
    })
}

fn of_ordered(name: &str) -> Option<Shortcut> {
    Some(match name {
        "between?" => shortcut!(|this, [least, most]| {
            Some(quick_compare(this, least)?.is_ge() && quick_compare(this, most)?.is_le())
        }),
        "positive?" => shortcut!(|this, []| quick_compare(this, &0.into()).map(Ordering::is_gt)),
        "negative?" => shortcut!(|this, []| quick_compare(this, &0.into()).map(Ordering::is_lt)),
        _ => return None,
    })
}

fn whole(float: f64) -> Option<i64> {
    (float.abs() < 1e18).then_some(float as i64)
}

fn of_float(name: &str) -> Option<Shortcut> {
    Some(match name {
        "abs" => shortcut!(|this, []| this.as_float().map(f64::abs)),
        "to_f" => shortcut!(|this, []| Some(this)),
        "to_i" => shortcut!(|this, []| whole(this.as_float()?)),
        "floor" => shortcut!(|this, []| whole(this.as_float()?.floor())),
        "ceil" => shortcut!(|this, []| whole(this.as_float()?.ceil())),
        "round" => shortcut!(|this, []| whole(this.as_float()?.round())),
        "**" => shortcut!(|this, [power]| Some(this.as_float()?.powf(power.as_int()? as f64))),
        "<=>" => shortcut!(|this, [other]| quick_compare(this, other)),
        _ => return None,
    })
}

/// Outside its domain a function gives no finite number, and the method decides what happens.
fn of_math(name: &str) -> Option<Shortcut> {
    fn real(number: &Value) -> Option<f64> {
        number.as_float().or_else(|| number.as_int().map(|integer| integer as f64))
    }
    macro_rules! functions {
        ($($name:literal => $function:ident($($operand:ident),+),)*) => {
            match name {
                $($name => Some(shortcut!(|_, [$($operand),+]| {
                    Some(f64::$function($(real($operand)?),+)).filter(|result| result.is_normal())
                })),)*
                _ => None,
            }
        };
    }
    functions! {
        "sqrt" => sqrt(x), "exp" => exp(x), "log" => ln(x), "log2" => log2(x), "log10" => log10(x),
        "sin" => sin(x), "cos" => cos(x), "tan" => tan(x), "asin" => asin(x), "acos" => acos(x), "atan" => atan(x),
        "sinh" => sinh(x), "cosh" => cosh(x), "tanh" => tanh(x), "atan2" => atan2(y, x), "hypot" => hypot(x, y),
    }
}

fn of_array(name: &str) -> Option<Shortcut> {
    Some(match name {
        "first" => shortcut!(|this, []| this.cast::<Array>().map(|array| array.get(0))),
        "last" => shortcut!(|this, []| this.cast::<Array>().map(|array| array.at(-1))),
        "==" => shortcut!(|_, [other]| (other.is_nil() && is_nil_plain()).then_some(false)),
        _ => return None,
    })
}

fn of_hash(name: &str) -> Option<Shortcut> {
    Some(match name {
        "[]" | "fetch" => |this, args| {
            let [key] = args else { return None };
            // SAFETY: the caller of a shortcut answers for the loan.
            unsafe { this.cast::<Hash>()?.peek_entry(key)? }
        },
        "key?" | "has_key?" | "include?" => {
            // SAFETY: the loan is not used.
            shortcut!(|this, [key]| unsafe { this.cast::<Hash>()?.peek_entry(key) }.map(|value| value.is_some()))
        }
        "size" | "length" => shortcut!(|this, []| this.cast().map(Hash::len)),
        "empty?" => shortcut!(|this, []| this.cast().map(Hash::is_empty)),
        _ => return None,
    })
}

fn of_string(name: &str) -> Option<Shortcut> {
    Some(match name {
        "==" => shortcut!(|this, [other]| match other.cast() {
            Some(other) => this.cast::<Str>().map(|this| this.same_text(other)),
            None => (other.is_nil() && is_nil_plain()).then_some(false),
        }),
        "size" | "length" => shortcut!(|this, []| this.cast::<Str>().filter(|string| string.is_ascii()).map(Str::len)),
        "bytesize" => shortcut!(|this, []| this.cast().map(Str::len)),
        "empty?" => shortcut!(|this, []| this.cast().map(Str::is_empty)),
        "getbyte" => shortcut!(|this, [index]| this.cast::<Str>()?.bytes().get(index.as_int()? as usize).copied()),
        _ => return None,
    })
}

fn of_range(name: &str) -> Option<Shortcut> {
    fn covers(range: &Range, number: &Value) -> Option<bool> {
        let (first, last, number) = (range.first().as_int()?, range.last().as_int()?, number.as_int()?);
        let is_inside = first <= number && (number < last || number == last && !range.is_exclusive());
        Builtin::Integer.keeps(Methods::ORDER).then_some(is_inside)
    }
    matches!(name, "===" | "cover?" | "include?").then_some(shortcut!(|this, [number]| covers(this.cast()?, number)))
}
