//! Finding the arm of a `case` in one step, when all its values are literals that `===` compares by their contents alone.

use crate::runtime::hashing::CodedKey;
use crate::runtime::overrides::VALUE_CLASSES;
use crate::runtime::prelude::*;

pub struct JumpTable {
    /// The word of each value that is not a string, and its arm. They are open-addressed by the word, and mostly empty. An
    /// empty entry has zero, and the arm of `else`.
    entries: Box<[(u64, usize)]>,
    shift: u32,
    /// Whether the values are all integers and symbols.
    is_plain: bool,
    /// The arm of each string.
    texts: Option<Hash>,
    otherwise: usize,
}

/// Whether `===` on this value is identity, as long as its class keeps that method.
#[inline(always)]
fn goes_by_word(value: &Value) -> bool {
    !value.is_heap() && value.as_immediate_float().is_none()
}

impl JumpTable {
    /// The table for these values, each with its arm, if they allow one.
    pub fn new(values: &[(&Value, usize)], otherwise: usize) -> Option<JumpTable> {
        let length = (values.len() * 4).next_power_of_two().max(2);
        let mut table = JumpTable {
            entries: vec![(0, otherwise); length].into(),
            shift: u64::BITS - length.ilog2(),
            is_plain: values.iter().all(|(value, _)| value.is_int_or_interned()),
            texts: None,
            otherwise,
        };
        // The first of two equal values wins, so it is put in last.
        for &(value, arm) in values.iter().rev() {
            if goes_by_word(value) {
                let place = table.place(value);
                table.entries[place] = (value.bits(), arm);
            } else {
                let key = CodedKey::new(value).filter(|_| value.cast::<Str>().is_some())?;
                table.texts.get_or_insert_with(Hash::new).insert_coded(&key, arm.into());
            }
        }
        Some(table)
    }

    #[inline(always)]
    fn place(&self, value: &Value) -> usize {
        let mut place = (value.bits().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> self.shift) as usize;
        while (self.entries[place].0 != value.bits()) & (self.entries[place].0 != 0) {
            std::hint::cold_path();
            place = (place + 1) & (self.entries.len() - 1);
        }
        place
    }

    /// The arm for `subject`, unless each value must be asked.
    #[inline(always)]
    pub fn arm(&self, subject: &Value) -> Option<usize> {
        if !(self.is_plain && subject.is_int_or_interned()) {
            return self.arm_of_other(subject);
        }
        (Builtin::Integer.keeps(Methods::EQUALITY) && Builtin::Symbol.keeps(Methods::EQUALITY))
            .then(|| self.entries[self.place(subject)].1)
    }

    #[inline(never)]
    fn arm_of_other(&self, subject: &Value) -> Option<usize> {
        if !VALUE_CLASSES.iter().all(|class| class.keeps(Methods::EQUALITY)) {
            return None;
        } else if goes_by_word(subject) {
            return Some(self.entries[self.place(subject)].1);
        }
        // As in Ruby, a string is not asked whether it equals an integer, even if its class has an `==` of its own.
        subject.cast::<Str>()?;
        let Some(texts) = &self.texts else { return Some(self.otherwise) };
        Some(texts.get_without_calls(subject)?.and_then(|arm| arm.as_int()).map_or(self.otherwise, |arm| arm as usize))
    }
}
