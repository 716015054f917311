//! A value that is read without taking a count on it.

use std::marker::PhantomData;
use std::num::NonZeroU64;
use std::ops::Deref;

use super::Value;

/// A value on loan from the variable or object that holds it.
///
/// The type has no lifetime, so everything that lends a heap object is `unsafe`. Its caller promises not to use the loan,
/// or let it be used, once Ruby code has run or anything has been assigned or dropped. To use the value after that,
/// [`keep`](Lent::keep) it.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Lent(NonZeroU64, PhantomData<Value>);

impl Value {
    /// # Safety
    ///
    /// See [`Lent`].
    #[inline(always)]
    pub unsafe fn lend(&self) -> Lent {
        // SAFETY: this value is alive.
        unsafe { Lent::from_bits(self.bits()) }
    }

    /// Gives up this count for a loan from whatever else holds the value, if anything does.
    ///
    /// # Safety
    ///
    /// See [`Lent`].
    #[inline(always)]
    pub unsafe fn into_loan(self) -> Option<Lent> {
        // SAFETY: another count keeps the value alive.
        self.header().is_none_or(|header| header.count.get() > 1).then(|| unsafe { self.lend() })
    }

    /// The word of a small integer. Tagging keeps their order, and most arithmetic can be done without removing it.
    #[inline(always)]
    pub fn tagged(&self) -> i64 {
        self.bits() as i64
    }
}

impl Lent {
    pub const NIL: Lent = Lent(NonZeroU64::new(super::NIL.into_bits()).unwrap(), PhantomData);

    /// # Safety
    ///
    /// `bits` must be the word of a live value.
    #[inline(always)]
    pub unsafe fn from_bits(bits: u64) -> Lent {
        // SAFETY: no value is zero.
        Lent(unsafe { NonZeroU64::new_unchecked(bits) }, PhantomData)
    }

    #[inline(always)]
    fn of_immediate(value: Value) -> Lent {
        // SAFETY: the value is forgotten, and so stays alive.
        unsafe { Lent::from_bits(value.into_bits()) }
    }

    /// The small integer whose word this is, give or take the tag.
    #[inline(always)]
    pub fn from_tagged(word: i64) -> Lent {
        Lent::of_immediate(Value::immediate(word as u64 | 1))
    }

    #[inline(always)]
    pub fn of_int(integer: i64) -> Option<Lent> {
        integer.checked_add(integer).map(Lent::from_tagged)
    }

    #[inline(always)]
    pub fn of_float(float: f64) -> Option<Lent> {
        Value::immediate_float(float).map(Lent::of_immediate)
    }

    #[inline(always)]
    pub fn of_bool(truth: bool) -> Lent {
        Lent::of_immediate(truth.into())
    }

    #[inline(always)]
    pub fn keep(self) -> Value {
        Value::clone(&self)
    }

    pub fn as_values(loans: &[Lent]) -> &[Value] {
        // SAFETY: both types are transparent wrappers of the same word.
        unsafe { std::slice::from_raw_parts(loans.as_ptr().cast(), loans.len()) }
    }
}

impl Deref for Lent {
    type Target = Value;

    #[inline(always)]
    fn deref(&self) -> &Value {
        // SAFETY: both types are transparent wrappers of the same word.
        unsafe { &*(self as *const Lent).cast() }
    }
}
