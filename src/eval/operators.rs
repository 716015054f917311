//! Operators and the few other methods that the evaluator performs itself.
//!
//! Each has a fast path for built-in operands, which applies only while their class is pristine. Anything else becomes
//! an ordinary call. A node is generic over its operator and its operands, so `i + 1` is one node with no inner calls.

use super::call_site::Site;
use super::operand::{Held, Input, Operand, node, with_left, with_right};
use super::resolver::fixed;
use crate::runtime::comparison::quick_equal;
use crate::runtime::frame::Frame;
use crate::runtime::method_table::is_truth_pristine;
use crate::runtime::prelude::*;

trait Binary: 'static {
    /// Whether objects are as common as numbers for this operator, so that their fast path belongs in the node.
    const APPENDS: bool = false;

    /// The result for two small integers.
    #[inline(always)]
    fn integers(_left: i64, _right: i64) -> Option<Value> {
        None
    }

    /// The result for two floats, or a float and an integer.
    #[inline(always)]
    fn floats(_left: f64, _right: f64) -> Option<Value> {
        None
    }

    /// The result for other operands. It must not call Ruby code.
    #[inline(always)]
    fn objects(_left: &Value, _right: &Value) -> Option<Value> {
        None
    }
}

macro_rules! binary {
    ($name:ident, |$left:ident, $right:ident| $integers:expr $(, $floats:expr)? $(; $($more:item)*)?) => {
        struct $name;

        impl Binary for $name {
            #[inline(always)]
            fn integers($left: i64, $right: i64) -> Option<Value> {
                $integers
            }

            $(#[inline(always)]
            fn floats($left: f64, $right: f64) -> Option<Value> {
                $floats
            })?

            $($($more)*)?
        }
    };
}

binary!(Add, |a, b| Some((a + b).into()), Some((a + b).into()));
binary!(Subtract, |a, b| Some((a - b).into()), Some((a - b).into()));
binary!(Multiply, |a, b| a.checked_mul(b).map(Value::from), Some((a * b).into()));
binary!(Divide, |a, b| (b > 0).then(|| a.div_euclid(b).into()), Some((a / b).into()));
binary!(Modulo, |a, b| (b > 0).then(|| a.rem_euclid(b).into()));
binary!(Less, |a, b| Some((a < b).into()), Some((a < b).into()));
binary!(LessOrEqual, |a, b| Some((a <= b).into()), Some((a <= b).into()));
binary!(Greater, |a, b| Some((a > b).into()), Some((a > b).into()));
binary!(GreaterOrEqual, |a, b| Some((a >= b).into()), Some((a >= b).into()));
binary!(BitAnd, |a, b| Some((a & b).into()));
binary!(BitOr, |a, b| Some((a | b).into()));
binary!(BitXor, |a, b| Some((a ^ b).into()));
binary!(ShiftRight, |a, b| (b >= 0).then(|| (a >> b.min(63)).into()));
binary!(ShiftLeft, |a, b| ((0..63).contains(&b) && (a << b) >> b == a).then(|| (a << b).into());
    const APPENDS: bool = true;

    #[inline(always)]
    fn objects(left: &Value, right: &Value) -> Option<Value> {
        let array = left.plain::<Array>(Builtin::Array).filter(|array| !array.is_frozen())?;
        array.push(right);
        Some(left.clone())
    }
);
binary!(Equal, |a, b| Some((a == b).into()), Some((a == b).into());
    #[inline(always)]
    fn objects(left: &Value, right: &Value) -> Option<Value> {
        quick_equal(left, right).map(Value::from)
    }
);
binary!(NotEqual, |a, b| Some((a != b).into()), Some((a != b).into());
    #[inline(always)]
    fn objects(left: &Value, right: &Value) -> Option<Value> {
        quick_equal(left, right).map(|equal| (!equal).into())
    }
);

/// Larger integers lose precision as floats, so comparing one with a float takes more care.
const MAX_EXACT: u64 = 1 << f64::MANTISSA_DIGITS;

#[inline(always)]
fn as_float(value: &Value) -> Option<f64> {
    value
        .as_immediate_float()
        .or_else(|| value.as_int().filter(|integer| integer.unsigned_abs() < MAX_EXACT).map(|integer| integer as f64))
}

/// Reads two operands. The left one is only borrowed if reading the right one cannot assign to it.
#[inline(always)]
pub fn read<R: Input>(left: &impl Input, right: &R, frame: &Frame) -> Result<(Held, Held)> {
    let left = if R::IS_LEAF { left.lend(frame)? } else { left.hold(frame)? };
    Ok((left, right.lend(frame)?))
}

fn fused<Op: Binary>(left: impl Input, right: impl Input, site: Site) -> Operand {
    node(move |frame| {
        let (left, right) = read(&left, &right, frame)?;
        let numeric = if left.bits() & right.bits() & 1 == 1 && Builtin::Integer.is_pristine() {
            Op::integers(left.bits() as i64 >> 1, right.bits() as i64 >> 1)
        } else if let (Some(a), Some(b), true) =
            (left.as_immediate_float(), as_float(&right), Builtin::Float.is_pristine())
        {
            Op::floats(a, b)
        } else {
            None
        };
        if let Some(result) = numeric {
            left.dismiss();
            right.dismiss();
            return Ok(result);
        }
        if Op::APPENDS
            && let Some(result) = Op::objects(&left, &right)
        {
            return Ok(result);
        }
        general::<Op>(&site, frame, left.keep(), right.keep())
    })
}

/// The operation for any operands that are not two small integers.
pub type General = fn(&Site, &Frame, Value, Value) -> Result;

#[inline(never)]
fn general<Op: Binary>(site: &Site, frame: &Frame, left: Value, right: Value) -> Result {
    let class = if left.as_int().is_some() { Builtin::Integer } else { Builtin::Float };
    let quick = match (as_float(&left), as_float(&right)) {
        (Some(a), Some(b)) if left.bits() & right.bits() & 1 == 0 && class.is_pristine() => Op::floats(a, b),
        _ => Op::objects(&left, &right),
    };
    match quick {
        Some(result) => Ok(result),
        None => site.call_operator(frame, left, [right]),
    }
}

/// For a comparison operator, whether it holds for less, equal and greater, as three bits, and its general form.
pub fn comparison(name: Sym) -> Option<(u8, General)> {
    Some(match name.bytes() {
        b"<" => (0b001, general::<Less>),
        b"<=" => (0b011, general::<LessOrEqual>),
        b"==" => (0b010, general::<Equal>),
        b"!=" => (0b101, general::<NotEqual>),
        b">=" => (0b110, general::<GreaterOrEqual>),
        b">" => (0b100, general::<Greater>),
        _ => return None,
    })
}

fn binary<Op: Binary>(left: Operand, site: Site, args: Vec<Operand>) -> Operand {
    let [right] = fixed(args);
    with_left!(left => with_right!(right => fused::<Op>(left, right, site)))
}

fn index(receiver: impl Input, key: impl Input, site: Site) -> Operand {
    node(move |frame| {
        let (receiver, key) = read(&receiver, &key, frame)?;
        if let Some(position) = key.as_int()
            && let Some(array) = receiver.plain::<Array>(Builtin::Array)
        {
            key.dismiss();
            return Ok(array.at(position).unwrap_or_default());
        }
        index_other(&site, frame, receiver.keep(), key.keep())
    })
}

#[inline(never)]
fn index_other(site: &Site, frame: &Frame, receiver: Value, key: Value) -> Result {
    frame.site.set(site.span);
    match receiver.plain::<Hash>(Builtin::Hash) {
        Some(hash) => hash.get_or_default(&key),
        None => site.call(frame, &receiver, [key], None),
    }
}

/// `[]=`, whose result is never used.
fn store(receiver: impl Input, key: impl Input, value: Operand, site: Site) -> Operand {
    node(move |frame| {
        let (receiver, key, value) = (receiver.hold(frame)?, key.hold(frame)?, value.eval(frame)?);
        if let (Some(position), Some(array)) = (key.as_int(), receiver.plain::<Array>(Builtin::Array))
            && (position as usize) < array.len()
            && !array.is_frozen()
        {
            key.dismiss();
            array.set(position as usize, value);
            return Ok(NIL);
        }
        store_other(&site, frame, receiver.keep(), key.keep(), value)
    })
}

#[inline(never)]
fn store_other(site: &Site, frame: &Frame, receiver: Value, key: Value, value: Value) -> Result {
    frame.site.set(site.span);
    match receiver.plain::<Hash>(Builtin::Hash).filter(|hash| !hash.is_frozen()) {
        Some(hash) => hash.insert(key, value).map(|()| NIL),
        None => site.call(frame, &receiver, [key, value], None),
    }
}

/// An assignment to one index, whose value is not needed.
pub fn index_assignment(receiver: Operand, key: Operand, value: Operand, site: Site) -> Operand {
    with_left!(receiver => with_right!(key => store(receiver, key, value, site)))
}

fn unary(receiver: Operand, site: Site, quick: impl Fn(&Value) -> Option<Value> + Copy + 'static) -> Operand {
    with_left!(receiver => node(move |frame| {
        let receiver = receiver.lend(frame)?;
        match quick(&receiver) {
            Some(result) => Ok(result),
            None => site.call_operator(frame, receiver.keep(), []),
        }
    }))
}

#[inline(always)]
fn length(value: &Value) -> Option<Value> {
    value.plain::<Array>(Builtin::Array).map(|array| (array.len() as u32).into())
}

#[inline(always)]
fn negate(value: &Value) -> Option<Value> {
    match (value.as_int(), value.as_immediate_float()) {
        (Some(integer), _) if Builtin::Integer.is_pristine() => Some((-integer).into()),
        (_, Some(float)) if Builtin::Float.is_pristine() => Some((-float).into()),
        _ => None,
    }
}

type Unspecialised = (Operand, Site, Vec<Operand>);

/// The node for a call that has a fast path. The parts of any other call are handed back.
#[allow(clippy::result_large_err, reason = "the parts are on their way into a node either way")]
pub fn specialise(receiver: Operand, site: Site, args: Vec<Operand>) -> std::result::Result<Operand, Unspecialised> {
    let make = match (site.name.bytes(), args.len()) {
        (b"+", 1) => binary::<Add>,
        (b"-", 1) => binary::<Subtract>,
        (b"*", 1) => binary::<Multiply>,
        (b"/", 1) => binary::<Divide>,
        (b"%", 1) => binary::<Modulo>,
        (b"<", 1) => binary::<Less>,
        (b"<=", 1) => binary::<LessOrEqual>,
        (b">", 1) => binary::<Greater>,
        (b">=", 1) => binary::<GreaterOrEqual>,
        (b"==", 1) => binary::<Equal>,
        (b"!=", 1) => binary::<NotEqual>,
        (b"&", 1) => binary::<BitAnd>,
        (b"|", 1) => binary::<BitOr>,
        (b"^", 1) => binary::<BitXor>,
        (b"<<", 1) => binary::<ShiftLeft>,
        (b">>", 1) => binary::<ShiftRight>,
        (b"[]", 1) => {
            let [key] = fixed(args);
            return Ok(with_left!(receiver => with_right!(key => index(receiver, key, site))));
        }
        (b"!", 0) => {
            return Ok(unary(receiver, site, |value| is_truth_pristine().then(|| (!value.is_truthy()).into())));
        }
        (b"nil?", 0) => return Ok(unary(receiver, site, is_nil)),
        (b"size" | b"length", 0) => return Ok(unary(receiver, site, length)),
        (b"empty?", 0) => {
            return Ok(unary(receiver, site, |value| {
                value.plain::<Array>(Builtin::Array).map(|array| array.is_empty().into())
            }));
        }
        (b"-@", 0) => return Ok(unary(receiver, site, negate)),
        _ => return Err((receiver, site, args)),
    };
    Ok(make(receiver, site, args))
}

#[inline(always)]
fn is_nil(value: &Value) -> Option<Value> {
    (is_truth_pristine() && value.is_object()).then(|| value.is_nil().into())
}
