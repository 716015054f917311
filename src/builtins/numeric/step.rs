//! Counting from one number to another in steps, for `step`, `upto`, ranges and arithmetic sequences.

use std::cmp::Ordering;

use super::float::float_to_integer;
use super::operators::{self, add, greater, has_sign, less, multiply, subtract};
use super::{float_of, is_numeric};
use crate::builtins::enumerator::{arithmetic_sequence, counted_enumerator};
use crate::runtime::error::arity_error;
use crate::runtime::prelude::*;

/// The numbers from `first` to `last`, which is nil if there is no end.
#[derive(Clone)]
pub struct Progression {
    pub first: Value,
    pub last: Value,
    pub step: Value,
    pub exclusive: bool,
}

payload!(Progression as "progression" { first, last, step });

/// A progression of floats. Each is worked out from its index, so that errors do not add up.
pub struct FloatSteps {
    first: f64,
    last: f64,
    step: f64,
    exclusive: bool,
}

impl FloatSteps {
    pub fn count(&self) -> f64 {
        let FloatSteps { first, last, step, exclusive } = *self;
        if step == 0.0 {
            return f64::INFINITY;
        } else if step.is_infinite() {
            return f64::from(if step > 0.0 { first <= last } else { first >= last });
        }
        let steps = (last - first) / step;
        let slack = ((first.abs() + last.abs() + (last - first).abs()) / step.abs() * f64::EPSILON).min(0.5);
        if steps < 0.0 || steps.is_nan() || (exclusive && steps == 0.0) {
            return 0.0;
        }
        let whole = if !exclusive {
            (steps + slack).floor()
        } else if steps < 1.0 {
            0.0
        } else {
            (steps - slack).floor()
        };
        let next = (whole + 1.0) * step + first;
        let has_next = if next == last { !exclusive } else { (next < last) == (step > 0.0) };
        whole + 1.0 + f64::from(has_next)
    }

    pub fn at(&self, index: f64) -> f64 {
        let number = if index == 0.0 { self.first } else { index * self.step + self.first };
        let is_past = if self.step >= 0.0 { number > self.last } else { number < self.last };
        if is_past && !self.exclusive { self.last } else { number }
    }
}

impl Progression {
    pub fn new(first: &Value, last: &Value, step: &Value, exclusive: bool) -> Progression {
        Progression { first: first.clone(), last: last.clone(), step: step.clone(), exclusive }
    }

    /// The progression in floats, if any part of it is one.
    pub fn floats(&self) -> Result<Option<FloatSteps>> {
        if [&self.first, &self.last, &self.step].iter().all(|part| part.as_float().is_none()) {
            return Ok(None);
        }
        let step = self.step.to_f64()?;
        let last = if self.last.is_nil() { f64::INFINITY.copysign(step) } else { self.last.to_f64()? };
        Ok(Some(FloatSteps { first: self.first.to_f64()?, last, step, exclusive: self.exclusive }))
    }

    pub fn yield_each(&self, block: &Block) -> Result<()> {
        self.each(&mut |number| block.call1(number).map(drop))
    }

    pub fn each(&self, visit: &mut dyn FnMut(Value) -> Result<()>) -> Result<()> {
        let Some(floats) = self.floats()? else { return self.each_by_addition(visit) };
        (0..floats.count() as u64)
            .try_for_each(|index| check_stack().and_then(|()| visit(floats.at(index as f64).into())))
    }

    /// Visits `first`, `first + step` and so on, whatever their class.
    #[inline]
    pub fn each_by_addition(&self, mut visit: impl FnMut(Value) -> Result<()>) -> Result<()> {
        let (Some(mut number), Some(last), Some(step)) = (self.first.as_int(), self.last.as_int(), self.step.as_int())
        else {
            return self.each_by_calls(&mut visit);
        };
        let end = if self.exclusive { last } else { last + step.signum() };
        while if step > 0 { number < end } else { number > end } {
            check_stack()?;
            visit(number.into())?;
            number += step;
        }
        Ok(())
    }

    fn each_by_calls(&self, visit: &mut dyn FnMut(Value) -> Result<()>) -> Result<()> {
        let is_past = if has_sign(&self.step, Ordering::Greater)? { greater } else { less };
        let mut number = self.first.clone();
        while self.last.is_nil() || !(is_past(&number, &self.last)? || self.exclusive && equal(&number, &self.last)?) {
            check_stack()?;
            visit(number.clone())?;
            number = add(&number, &self.step)?;
        }
        Ok(())
    }

    /// The number at `index`, whether or not that is past the end.
    pub fn at(&self, index: &Value) -> Result {
        match (self.floats()?, float_of(index)) {
            (Some(floats), Some(index)) => Ok(floats.at(index).into()),
            _ => add(&self.first, &multiply(&self.step, index)?),
        }
    }

    /// How many numbers there are: an Integer, or infinity.
    pub fn size(&self) -> Result {
        if let Some(count) = self.floats()?.map(|floats| floats.count()) {
            return if count.is_infinite() { Ok(count.into()) } else { float_to_integer(count) };
        }
        let is_past = if has_sign(&self.step, Ordering::Greater)? { greater } else { less };
        if self.last.is_nil() {
            return Ok(f64::INFINITY.into());
        } else if is_past(&self.first, &self.last)? {
            return Ok(0.into());
        }
        let steps = subtract(&self.last, &self.first)?.send(sym!("div"), std::slice::from_ref(&self.step))?;
        if self.exclusive && equal(&self.at(&steps)?, &self.last)? { Ok(steps) } else { add(&steps, &1.into()) }
    }
}

pub fn check_step(step: &Value) -> Result<()> {
    if is_numeric(step) && operators::is_zero(step)? {
        raise!(ArgumentError, "step can't be 0");
    }
    Ok(())
}

fn read_step_arguments(this: &Value, args: &Args) -> Result<Progression> {
    let (values, keywords) = args.split();
    let [to, by] = keywords.only(["to", "by"])?;
    match values {
        [_, _, _, ..] => return Err(arity_error(values.len(), 0, Some(2))),
        [_, ..] if to.is_some() => raise!(ArgumentError, "to is given twice"),
        [_, _] if by.is_some() => raise!(ArgumentError, "step is given twice"),
        [_, step] if step.is_nil() && args.block.is_some() => raise!(TypeError, "step must be numeric"),
        _ => {}
    }
    let step = by.or(values.get(1).cloned()).and_then(Value::non_nil).unwrap_or(1.into());
    check_step(&step)?;
    Ok(Progression::new(this, &to.or(values.first().cloned()).into(), &step, false))
}

/// `Numeric#step(limit = nil, step = 1) { |number| ... } -> self`
/// `Numeric#step(to: nil, by: 1) { |number| ... } -> self`
/// `Numeric#step(limit = nil, step = 1) -> Enumerator::ArithmeticSequence`
///
/// Counts from this number to `limit` in steps, which may be negative or fractional. With no limit it goes on for ever.
///
/// ```ruby
/// 0.step(20, 5) { |n| puts n }
/// 1.step(10, 4).to_a              # => [1, 5, 9]
/// 1.0.step(by: -0.5, to: 0).to_a  # => [1.0, 0.5, 0.0]
/// ```
pub fn step(this: &Value, args: &Args) -> Result {
    let progression = read_step_arguments(this, args)?;
    match args.block {
        Some(block) => {
            has_sign(&progression.step, Ordering::Greater)?;
            progression.yield_each(block).map(|()| this.clone())
        }
        None if is_numeric(&progression.step) && (progression.last.is_nil() || is_numeric(&progression.last)) => {
            arithmetic_sequence(this, args, progression)
        }
        None => counted_enumerator(this, &[progression.last, progression.step], |this, values| {
            has_sign(&values[1], Ordering::Greater)?;
            Progression::new(this, &values[0], &values[1], false).size()
        }),
    }
}
