//! A Ruby value in one word.
//!
//! | Low bits | Meaning |
//! | --- | --- |
//! | `xxx1` | a 63-bit integer |
//! | `xx10` | a float whose exponent is in the common range |
//! | `1100` | an interned symbol: the address of its entry |
//! | `0100` | `false`, `nil`, `true`, or a marker that Ruby code never sees |
//! | `x000` | the address of a heap cell, which this value holds a count on |

use std::cmp::Ordering;
use std::marker::PhantomData;
use std::num::NonZeroU64;

use dashu_int::IBig;

use super::heap::{self, Header, Kind};
use super::{Array, Gc, Hash, Payload, Str, Symbol, symbol};
use crate::symbol::{Sym, SymbolEntry};

/// A counted reference to a Ruby object. Zero is not a value, so `Result<Value, Unwind>` is also one word.
#[repr(transparent)]
pub struct Value(NonZeroU64, PhantomData<*const Header>);

const FALSE_BITS: u64 = 0x04;
const NIL_BITS: u64 = 0x14;
const TRUE_BITS: u64 = 0x24;
const MARKER_TAG: u64 = 0x34;
const SYMBOL_TAG: u64 = 0x0c;

pub const FALSE: Value = Value::immediate(FALSE_BITS);
pub const NIL: Value = Value::immediate(NIL_BITS);
pub const TRUE: Value = Value::immediate(TRUE_BITS);

/// A value's type and contents, for `match`.
#[derive(Clone, Copy)]
pub enum View<'a> {
    Nil,
    Bool(bool),
    Int(i64),
    Big(&'a IBig),
    Float(f64),
    Symbol(&'a Symbol),
    Str(&'a Str),
    Array(&'a Array),
    Hash(&'a Hash),
    Other,
}

/// A [`Value`] that is known to be of one type.
///
/// # Safety
///
/// The type must be a transparent wrapper of `Value`, and `accepts` must admit only values that its methods can use.
pub unsafe trait Handle: Sized {
    fn accepts(value: &Value) -> bool;

    /// The name of the type, for errors.
    fn type_name() -> &'static str;

    #[inline]
    fn as_value(&self) -> &Value {
        // SAFETY: the implementor is a transparent wrapper.
        unsafe { &*(self as *const Self).cast() }
    }
}

/// Declares a [`Handle`] for the cells of one kind.
macro_rules! handle {
    ($(#[$doc:meta])* $name:ident, $kind:ident, $type_name:literal) => {
        $(#[$doc])*
        #[derive(Clone)]
        #[repr(transparent)]
        pub struct $name(Value);

        // SAFETY: the wrapper is transparent, and the kind determines the layout of the cell.
        unsafe impl $crate::object::Handle for $name {
            #[inline]
            fn accepts(value: &Value) -> bool {
                value.is_kind($crate::object::Kind::$kind)
            }

            fn type_name() -> &'static str {
                $type_name
            }
        }

        impl std::ops::Deref for $name {
            type Target = Value;

            #[inline]
            fn deref(&self) -> &Value {
                &self.0
            }
        }

        impl From<$name> for Value {
            #[inline]
            fn from(handle: $name) -> Value {
                handle.0
            }
        }

        impl From<&$name> for Value {
            #[inline]
            fn from(handle: &$name) -> Value {
                handle.0.clone()
            }
        }

        // SAFETY: the handle owns one count.
        unsafe impl $crate::object::Trace for $name {
            fn trace(&self, tracer: &mut $crate::object::Tracer) {
                tracer.visit(&self.0);
            }
        }
    };
}
pub(super) use handle;

impl Value {
    #[inline]
    pub(super) const fn immediate(bits: u64) -> Value {
        debug_assert!(bits & 7 != 0);
        // SAFETY: every immediate has a tag bit set.
        unsafe { Value::from_bits(bits) }
    }

    /// Takes over the count that `bits` stands for.
    ///
    /// # Safety
    ///
    /// `bits` must come from a value that is still alive.
    #[inline]
    pub const unsafe fn from_bits(bits: u64) -> Value {
        // SAFETY: no value is zero.
        Value(unsafe { NonZeroU64::new_unchecked(bits) }, PhantomData)
    }

    /// A new reference to the value that `bits` came from.
    ///
    /// # Safety
    ///
    /// That value must still be alive.
    #[inline]
    pub unsafe fn clone_bits(bits: u64) -> Value {
        // SAFETY: the borrowed count is not given up.
        Value::clone(&std::mem::ManuallyDrop::new(unsafe { Value::from_bits(bits) }))
    }

    /// The word itself. Two values are the same object when their words are equal.
    #[inline]
    pub const fn bits(&self) -> u64 {
        self.0.get()
    }

    /// Gives up the value without releasing its count.
    #[inline]
    pub const fn into_bits(self) -> u64 {
        let bits = self.bits();
        std::mem::forget(self);
        bits
    }

    /// A placeholder for an empty slot. Different numbers give different markers.
    #[inline]
    pub const fn marker(number: u32) -> Value {
        Value::immediate((number as u64) << 8 | MARKER_TAG)
    }

    #[inline]
    pub fn is_marker(&self) -> bool {
        self.bits() as u8 == MARKER_TAG as u8
    }

    /// Whether the two are the same object, as `equal?` asks.
    #[inline]
    pub fn is(&self, other: &Value) -> bool {
        self.0 == other.0
    }

    #[inline]
    pub fn is_nil(&self) -> bool {
        self.bits() == NIL_BITS
    }

    #[inline]
    pub fn is_truthy(&self) -> bool {
        self.bits() & !(NIL_BITS ^ FALSE_BITS) != FALSE_BITS
    }

    /// Whether this is nil, true, false or a symbol in the word itself, none of which has a rule for `==` but identity.
    #[inline(always)]
    pub fn is_equal_only_to_itself(&self) -> bool {
        self.bits() & 7 == 4
    }

    /// `None` for nil.
    #[inline]
    pub fn non_nil(self) -> Option<Value> {
        (!self.is_nil()).then_some(self)
    }

    #[inline]
    pub fn is_heap(&self) -> bool {
        self.bits() & 7 == 0
    }

    #[inline]
    pub fn header(&self) -> Option<&Header> {
        // SAFETY: this value's count keeps the cell alive.
        self.is_heap().then(|| unsafe { &*(self.bits() as *const Header) })
    }

    #[inline]
    pub fn is_kind(&self, kind: Kind) -> bool {
        self.header().is_some_and(|header| header.is_kind(kind))
    }

    #[inline]
    pub fn is_symbol(&self) -> bool {
        self.as_immediate_symbol().is_some() || self.is_kind(Kind::Symbol)
    }

    /// The name of a symbol, which this interns for good. To look at a symbol's text, cast it to [`Symbol`].
    #[inline]
    pub fn as_symbol(&self) -> Option<Sym> {
        self.as_immediate_symbol().or_else(|| self.cast().map(Symbol::intern))
    }

    #[inline]
    pub fn as_immediate_symbol(&self) -> Option<Sym> {
        // SAFETY: only the address of an entry is given this tag, and entries are never freed.
        (self.bits() & 15 == SYMBOL_TAG).then(|| Sym(unsafe { &*((self.bits() - SYMBOL_TAG) as *const SymbolEntry) }))
    }

    /// Whether it is a small integer or an interned symbol, which is `eql?` to nothing but its own word.
    #[inline(always)]
    pub fn is_int_or_interned(&self) -> bool {
        self.as_int().is_some() | self.as_immediate_symbol().is_some()
    }

    /// This value as a more exact type, without any conversion.
    #[inline]
    pub fn cast<T: Handle>(&self) -> Option<&T> {
        // SAFETY: the handle is a transparent wrapper, and accepts this value.
        T::accepts(self).then(|| unsafe { &*(self as *const Value).cast() })
    }

    /// Like [`Value::cast`], but by value. Any other type is handed back.
    #[inline]
    pub fn downcast<T: Handle>(self) -> Result<T, Value> {
        // SAFETY: as for `cast`; the count moves to the handle.
        if T::accepts(&self) { Ok(unsafe { std::mem::transmute_copy(&self.into_bits()) }) } else { Err(self) }
    }

    /// The native object behind this value, if it holds a `T`.
    #[inline]
    pub fn data<T: Payload>(&self) -> Option<&Gc<T>> {
        self.cast()
    }

    #[inline]
    pub fn view(&self) -> View<'_> {
        if let Some(integer) = self.as_int() {
            View::Int(integer)
        } else if let Some(float) = self.as_float() {
            View::Float(float)
        } else if let Some(string) = self.cast() {
            View::Str(string)
        } else if let Some(array) = self.cast() {
            View::Array(array)
        } else if let Some(hash) = self.cast() {
            View::Hash(hash)
        } else if let Some(big) = self.as_big() {
            View::Big(big)
        } else if let Some(symbol) = self.cast() {
            View::Symbol(symbol)
        } else {
            match self.bits() {
                NIL_BITS => View::Nil,
                TRUE_BITS | FALSE_BITS => View::Bool(self.is_truthy()),
                _ => View::Other,
            }
        }
    }

    /// Whether the value is frozen. Immediates always are.
    #[inline]
    pub fn is_frozen(&self) -> bool {
        self.header().is_none_or(|header| header.has(heap::FROZEN))
    }

    /// Whether the object is neither frozen nor chilled.
    #[inline]
    pub fn is_freely_changed(&self) -> bool {
        self.header().is_some_and(|header| !header.has(heap::FROZEN | heap::CHILLED))
    }

    pub fn set_frozen(&self) {
        if let Some(header) = self.header() {
            header.set(heap::FROZEN, true);
        }
    }

    #[inline]
    pub fn is_only_reference(&self) -> bool {
        self.header().is_some_and(|header| header.count.get() == 1)
    }

    /// Whether this is the only reference to a string, so that reusing the object cannot be noticed.
    #[inline]
    pub fn is_unshared(&self) -> bool {
        self.is_only_reference() && !self.has_side_data()
    }
}

impl Value {
    /// Drops this value, or hands it back if that would free it.
    #[inline(always)]
    pub fn drop_unless_last(self) -> Result<(), Value> {
        match self.header() {
            Some(header) if header.count.get() == 1 => return Err(self),
            Some(header) => header.count.update(|count| count - 1),
            None => {}
        }
        std::mem::forget(self);
        Ok(())
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Value {
        if self.0.get() & 7 == 0 {
            // SAFETY: this value's count keeps the cell alive.
            unsafe { heap::retain(self.0.get() as *mut Header) };
        }
        Value(self.0, PhantomData)
    }
}

impl Drop for Value {
    #[inline(always)]
    fn drop(&mut self) {
        if self.0.get() & 7 == 0 {
            // SAFETY: the count is the first field of the live cell, and nothing refers to a cell whose count is zero.
            unsafe {
                let count = self.0.get() as *mut u32;
                *count = (*count).wrapping_sub(1);
                if *count == 0 {
                    std::hint::cold_path();
                    heap::release(count.cast());
                }
            }
        }
    }
}

impl Default for Value {
    #[inline]
    fn default() -> Value {
        NIL
    }
}

impl From<&Value> for Value {
    #[inline]
    fn from(value: &Value) -> Value {
        value.clone()
    }
}

impl From<()> for Value {
    #[inline]
    fn from((): ()) -> Value {
        NIL
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Value {
        Value::immediate(if truth { TRUE_BITS } else { FALSE_BITS })
    }
}

impl From<Sym> for Value {
    #[inline]
    fn from(symbol: Sym) -> Value {
        if symbol.was_claimed()
            && let Some(cell) = symbol::cell_named(symbol.bytes(), symbol.encoding_index())
        {
            return cell;
        }
        Value::immediate(symbol.0 as *const SymbolEntry as u64 | SYMBOL_TAG)
    }
}

impl From<Ordering> for Value {
    #[inline]
    fn from(order: Ordering) -> Value {
        Value::from(order as i32)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    #[inline]
    fn from(option: Option<T>) -> Value {
        option.map_or(NIL, Into::into)
    }
}
