//! Sorting. Keys that are all integers, all floats or all strings go to Rust's sort. Any others go to a merge sort that
//! can stop for an exception, and that ends with every element whatever the comparisons say.

use std::cmp::Ordering;
use std::slice::from_ref;

use crate::runtime::comparison::{ordering_of, quick_compare};
use crate::runtime::dispatch::MethodCache;
use crate::runtime::limits;
use crate::runtime::prelude::*;

/// Runs no longer than this are sorted by insertion.
const SHORT_RUN: usize = 4;
/// This many keys are sorted in a few milliseconds.
const UNINTERRUPTED_RUN: usize = 1 << 16;

/// Compares by a block, or else by `<=>`.
pub struct Comparer<'a>(Option<&'a Block>, &'a MethodCache);

impl<'a> Comparer<'a> {
    pub fn new(block: Option<&'a Block>, cache: &'a MethodCache) -> Comparer<'a> {
        Comparer(block, cache)
    }

    #[inline]
    pub fn compare(&self, left: &Value, right: &Value) -> Result<Ordering> {
        let answer = match self.0 {
            Some(block) => block.call2(left, right)?,
            None => match quick_compare(left, right).or_else(|| quick_array_order(left, right)) {
                Some(order) => return Ok(order),
                None => self.1.send(left, sym!("<=>"), &Args::new(from_ref(right)))?,
            },
        };
        ordering_of(&answer, left, right)
    }
}

/// The order of two plain arrays of integers, floats and strings, which are the usual keys for sorting by several things.
pub fn quick_array_order(left: &Value, right: &Value) -> Option<Ordering> {
    let (ours, theirs) = (
        left.cast::<Array>().filter(|_| left.is_plain_for(Builtin::Array, Methods::ORDER))?.items(),
        right.cast::<Array>()?.items(),
    );
    let mut orders = ours.iter().zip(theirs.iter()).map(|(ours, theirs)| quick_compare(ours, theirs));
    orders.find(|&order| order != Some(Ordering::Equal)).unwrap_or(Some(ours.len().cmp(&theirs.len())))
}

fn merge_sort(order: &mut [u32], scratch: &mut Vec<u32>, is_after: &impl Fn(u32, u32) -> Result<bool>) -> Result<()> {
    if order.len() <= SHORT_RUN {
        for mut place in 1..order.len() {
            while place > 0 && is_after(order[place - 1], order[place])? {
                order.swap(place - 1, place);
                place -= 1;
            }
        }
        return Ok(());
    }
    let middle = order.len() / 2;
    merge_sort(&mut order[..middle], scratch, is_after)?;
    merge_sort(&mut order[middle..], scratch, is_after)?;
    check_stack()?;
    scratch.clear();
    scratch.extend_from_slice(&order[..middle]);
    let (mut left, mut right) = (0, middle);
    while left < middle {
        let takes_right = right < order.len() && is_after(scratch[left], order[right])?;
        order[left + right - middle] = if takes_right { order[right] } else { scratch[left] };
        (left, right) = (left + usize::from(!takes_right), right + usize::from(takes_right));
    }
    Ok(())
}

/// Rust's sort. Under a time limit a long slice is sorted in parts, so that the limit can stop it between them.
fn sort_natively<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering + Copy) -> Result<()> {
    if items.len() <= UNINTERRUPTED_RUN || limits::deadline().is_none() {
        items.sort_unstable_by(compare);
        return Ok(());
    }
    limits::stop_if_breached()?;
    let (lower, _, upper) = items.select_nth_unstable_by(items.len() / 2, compare);
    sort_natively(lower, compare).and_then(|()| sort_natively(upper, compare))
}

/// The sorted positions of the keys, if `rank` can turn each into something that Rust can order.
fn ranked_order<'a, K, T: Ord>(keys: &'a [K], rank: impl Fn(&'a K) -> Option<T>) -> Option<Result<Vec<u32>>> {
    let mut ranks =
        keys.iter().zip(0..).map(|(key, position)| Some((rank(key)?, position))).collect::<Option<Vec<(T, u32)>>>()?;
    Some(sort_natively(&mut ranks, Ord::cmp).map(|()| ranks.into_iter().map(|(_, position)| position).collect()))
}

/// An integer that sorts as the float does.
fn float_rank(float: f64) -> Option<i64> {
    let bits = float.abs().to_bits() as i64;
    (!float.is_nan()).then_some(if float < 0.0 { -bits } else { bits })
}

fn native_order(keys: &[Value]) -> Option<Result<Vec<u32>>> {
    match keys.first()?.view() {
        View::Int(_) if Builtin::Integer.keeps(Methods::ORDER) => ranked_order(keys, Value::as_int),
        View::Float(_) if Builtin::Float.keeps(Methods::ORDER) => ranked_order(keys, |key| float_rank(key.as_float()?)),
        View::Str(_) => {
            let texts = keys
                .iter()
                .map(|key| key.cast().filter(|_| key.is_plain_for(Builtin::String, Methods::ORDER)).map(Str::bytes));
            ranked_order(&texts.collect::<Option<Vec<_>>>()?, |text| Some(&**text))
        }
        _ => None,
    }
}

/// The positions of the keys from the least to the greatest. Equal keys stay in order.
pub fn sorted_order(keys: &[Value], block: Option<&Block>) -> Result<Vec<u32>> {
    if let Some(order) = block.map_or_else(|| native_order(keys), |_| None) {
        return order;
    }
    let cache = MethodCache::default();
    let comparer = Comparer::new(block, &cache);
    let mut order: Vec<u32> = (0..keys.len() as u32).collect();
    let is_after = |left: u32, right: u32| Ok(comparer.compare(&keys[left as usize], &keys[right as usize])?.is_gt());
    merge_sort(&mut order, &mut Vec::new(), &is_after).map(|()| order)
}

pub fn arrange(mut values: Vec<Value>, order: Vec<u32>) -> Vec<Value> {
    order.into_iter().map(|position| std::mem::take(&mut values[position as usize])).collect()
}

pub fn sorted(mut values: Vec<Value>, block: Option<&Block>) -> Result<Vec<Value>> {
    if block.is_none() && Builtin::Integer.keeps(Methods::ORDER) && values.iter().all(|value| value.as_int().is_some())
    {
        sort_natively(&mut values, |left, right| (left.bits() as i64).cmp(&(right.bits() as i64)))?;
        return Ok(values);
    }
    sorted_order(&values, block).map(|order| arrange(values, order))
}
