//! Which native methods Ruby code has replaced. A fast path that skips a call asks here about the methods it stands for.

use std::cell::Cell;

use super::prelude::*;

/// A set of native methods of one class, by what they do.
#[derive(Clone, Copy)]
pub struct Methods(u8);

impl Methods {
    pub const ARITHMETIC: Methods = Methods(1);
    pub const EQUALITY: Methods = Methods(2);
    pub const ORDER: Methods = Methods(4);
    pub const INDEXING: Methods = Methods(8);
    pub const TO_S: Methods = Methods(16);
    pub const CALLING: Methods = Methods(32);
    pub const EXTREMES: Methods = Methods(64);
    const OTHERS: Methods = Methods(128);
    pub const ALL: Methods = Methods(u8::MAX);

    pub const fn and(self, other: Methods) -> Methods {
        Methods(self.0 | other.0)
    }

    fn including(name: Sym) -> Methods {
        match name.bytes() {
            b"+" | b"-" | b"*" | b"/" | b"%" | b"**" | b"&" | b"|" | b"^" | b"<<" | b">>" | b"-@" => {
                Methods::ARITHMETIC
            }
            b"==" | b"!=" | b"===" | b"eql?" | b"hash" => Methods::EQUALITY,
            b"<" | b"<=" | b">" | b">=" | b"<=>" => Methods::ORDER,
            b"[]" | b"[]=" | b"default" => Methods::INDEXING,
            b"min" | b"max" => Methods::EXTREMES,
            b"to_s" => Methods::TO_S,
            b"call" | b"to_proc" => Methods::CALLING,
            _ => Methods::OTHERS,
        }
    }
}

struct Overrides {
    /// For each built-in class, the native methods that its instances have lost.
    classes: [Cell<u8>; Builtin::COUNT],
    /// `!` or `nil?`, anywhere. Until then they mean the same for every object.
    truth: Cell<bool>,
    /// An operator that the evaluator performs itself in a peek.
    operators: Cell<bool>,
    /// Anything that lets nil pass for an array or a string, so that `list == nil` has to ask it.
    nil_conversion: Cell<bool>,
}

impl Overrides {
    const fn none() -> Overrides {
        Overrides {
            classes: [const { Cell::new(0) }; _],
            truth: Cell::new(false),
            operators: Cell::new(false),
            nil_conversion: Cell::new(false),
        }
    }
}

thread_local! {
    /// What has really been replaced.
    static REPLACED: Overrides = const { Overrides::none() };
    /// What fast paths go by, which is everything while they are suspended.
    static OBSERVED: Overrides = const { Overrides::none() };
    static SUSPENSIONS: Cell<u32> = const { Cell::new(0) };
    static IS_WATCHED: Cell<bool> = const { Cell::new(false) };
}

/// Brings `OBSERVED` up to date.
fn publish() {
    let is_suspended = SUSPENSIONS.get() > 0;
    REPLACED.with(|replaced| {
        OBSERVED.with(|observed| {
            for (shown, real) in observed.classes.iter().zip(&replaced.classes) {
                shown.set(if is_suspended { Methods::ALL.0 } else { real.get() });
            }
            observed.truth.set(is_suspended || replaced.truth.get());
            observed.operators.set(is_suspended || replaced.operators.get() || IS_WATCHED.get());
            observed.nil_conversion.set(is_suspended || replaced.nil_conversion.get());
        });
    });
}

/// While this lives, every call is a real one.
pub struct Suspension(());

impl Suspension {
    pub fn begin() -> Suspension {
        SUSPENSIONS.set(SUSPENSIONS.get() + 1);
        publish();
        Suspension(())
    }
}

impl Drop for Suspension {
    fn drop(&mut self) {
        SUSPENSIONS.set(SUSPENSIONS.get() - 1);
        publish();
    }
}

/// A peek would hide calls from whatever is watching the program.
pub(super) fn pause_peeking(is_paused: bool) {
    IS_WATCHED.set(is_paused);
    publish();
}

#[inline(always)]
pub fn is_truth_pristine() -> bool {
    !OBSERVED.with(|overrides| overrides.truth.get())
}

#[inline(always)]
pub fn are_operators_pristine() -> bool {
    !OBSERVED.with(|overrides| overrides.operators.get())
}

#[inline(always)]
pub fn is_nil_plain() -> bool {
    !OBSERVED.with(|overrides| overrides.nil_conversion.get())
}

pub const VALUE_CLASSES: [Builtin; 7] = {
    use Builtin::{FalseClass, Float, Integer, NilClass, String, Symbol, TrueClass};
    [Integer, Float, Symbol, String, NilClass, TrueClass, FalseClass]
};

/// Records that instances of `class` have lost their native method `name`.
pub(super) fn note_replaced(class: Builtin, name: Sym) {
    REPLACED.with(|overrides| {
        overrides.classes[class as usize].update(|lost| lost | Methods::including(name).0);
        overrides.operators.update(|old| old || is_performed_by_evaluator(class, name));
    });
    publish();
}

/// Records the definitions that matter wherever they are.
pub(super) fn note_definition(owner: &Module, name: Sym) {
    match name.bytes() {
        b"!" | b"nil?" => REPLACED.with(|overrides| overrides.truth.set(true)),
        b"to_ary" | b"to_str" | b"respond_to?" | b"respond_to_missing?" if !owner.is_class() || NIL.is_a(owner) => {
            REPLACED.with(|overrides| overrides.nil_conversion.set(true));
        }
        _ => return,
    }
    publish();
}

/// Whether a peek relies on the native method `name` that instances of `class` have or pass on.
fn is_performed_by_evaluator(class: Builtin, name: Sym) -> bool {
    use Builtin::{Array, BasicObject, FalseClass, Float, Integer, NilClass, Numeric, Object, Symbol, TrueClass};
    match name.bytes() {
        b"==" | b"!=" => {
            matches!(
                class,
                Integer | Float | Numeric | Symbol | NilClass | TrueClass | FalseClass | Object | BasicObject
            )
        }
        b"[]" | b"[]=" => class == Array,
        [b'a'..=b'z', ..] | b"**" | b"<=>" | b"===" => false,
        _ => matches!(class, Integer | Float),
    }
}

impl Builtin {
    /// Whether instances still have these native methods.
    #[inline(always)]
    pub fn keeps(self, methods: Methods) -> bool {
        OBSERVED.with(|overrides| overrides.classes[self as usize].get()) & methods.0 == 0
    }

    /// Whether they still have every one.
    #[inline(always)]
    pub fn is_pristine(self) -> bool {
        self.keeps(Methods::ALL)
    }
}

impl Value {
    /// Whether this is an instance of `class` itself, and its `methods` are the native ones.
    #[inline(always)]
    pub fn is_plain_for(&self, class: Builtin, methods: Methods) -> bool {
        self.is_exactly(class) && class.keeps(methods)
    }

    /// The same, for all its methods.
    #[inline(always)]
    pub fn is_plain(&self, class: Builtin) -> bool {
        self.is_plain_for(class, Methods::ALL)
    }

    /// Whether this is an instance of `class` itself, with no singleton class.
    #[inline(always)]
    pub fn is_exactly(&self, class: Builtin) -> bool {
        self.class_bits() == class.value().bits()
    }

    /// This as a `T`, if it [is plain](Value::is_plain_for).
    #[inline(always)]
    pub fn plain<T: Handle>(&self, class: Builtin, methods: Methods) -> Option<&T> {
        let (typed, header) = (self.cast::<T>()?, self.header()?);
        (Some(header.class_bits()) == class.bits() && class.keeps(methods)).then_some(typed)
    }
}
