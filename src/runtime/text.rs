//! Turning values into text, and joining text in different encodings.

use std::cell::RefCell;
use std::collections::HashMap;

use super::prelude::*;
use crate::object::Validity;

impl Value {
    /// What interpolation gives: a string itself, or the result of `to_s`.
    #[inline]
    pub fn to_s(&self) -> Result<Str> {
        match self.cast::<Str>() {
            Some(string) => Ok(string.clone()),
            None => Ok(self.send(sym!("to_s"), &[])?.downcast().unwrap_or_else(|_| self.default_to_s().into())),
        }
    }

    /// The result of `inspect`.
    pub fn inspect(&self) -> Result<Str> {
        self.send(sym!("inspect"), &[])?.to_s()
    }

    /// `#<Class:0x...>`, which calls no Ruby code.
    pub fn default_to_s(&self) -> String {
        format!("#<{}:{}>", self.class(), self.address())
    }

    /// The `0x...` that tells objects apart in their descriptions.
    pub fn address(&self) -> String {
        format!("{:#018x}", self.bits())
    }
}

impl Str {
    /// The encoding that joining the two strings gives, or an Encoding::CompatibilityError.
    #[inline]
    pub fn compatible_encoding(&self, other: &Str) -> Result<Encoding> {
        self.common_encoding(other).ok_or_else(|| {
            let (ours, theirs) = (self.encoding().display_name(), other.encoding().display_name());
            error!(EncodingCompatibilityError, "incompatible character encodings: {ours} and {theirs}")
        })
    }

    /// Appends `other`, which may be this string, as `<<` does. It does not look at the frozen flag.
    #[inline]
    pub fn append(&self, other: &Str) -> Result<()> {
        if self.is(other) {
            return self.append_copy();
        }
        super::error::check_growth(self.len(), other.len())?;
        let is_ascii = |string: &Str| string.known_validity() == Some(Validity::Ascii);
        if is_ascii(self) && is_ascii(other) {
            self.push_unchecked(&other.bytes());
            return Ok(());
        }
        self.append_any(other)
    }

    #[inline(never)]
    fn append_any(&self, other: &Str) -> Result<()> {
        let encoding = self.compatible_encoding(other)?;
        let validity = self.known_validity().map(|ours| if other.validity() > ours { other.validity() } else { ours });
        self.push_unchecked(&other.bytes());
        self.set_encoding(encoding);
        self.set_validity(validity.filter(|&validity| validity != Validity::Broken && encoding.is_ascii_compatible()));
        Ok(())
    }

    #[inline(never)]
    fn append_copy(&self) -> Result<()> {
        super::error::check_memory(self.len() * 2)?;
        self.append(&self.copy())
    }
}

/// A frozen string with the contents of `text`, which is the same object for the same contents while anything holds it.
pub fn frozen_text(text: Str) -> Str {
    thread_local! {
        static TABLE: RefCell<FrozenTexts> = RefCell::default();
    }
    TABLE.with_borrow_mut(|table| {
        let key = super::hashing::string_code(&text) ^ u64::from(text.encoding().0);
        let is_same = |known: &&Str| known.same_text(&text) && known.encoding() == text.encoding();
        table.texts.get(&key).filter(is_same).cloned().unwrap_or_else(|| table.add(key, text))
    })
}

/// The table holds its strings, since a weak reference takes more memory than most of them do. Those that nothing else
/// holds are let go whenever it has doubled.
#[derive(Default)]
struct FrozenTexts {
    texts: HashMap<u64, Str, foldhash::fast::FixedState>,
    /// How many more bytes may be added before then.
    allowance: usize,
}

impl FrozenTexts {
    fn add(&mut self, key: u64, text: Str) -> Str {
        const LEAST_ALLOWANCE: usize = 256 << 10;
        let weight = |text: &Str| text.len() + 2 * Str::INLINE_CAPACITY;
        if self.allowance < weight(&text) {
            self.texts.retain(|_, text| !text.is_only_reference());
            self.allowance = self.texts.values().map(weight).sum::<usize>().max(LEAST_ALLOWANCE);
        }
        self.allowance = self.allowance.saturating_sub(weight(&text));
        text.set_frozen();
        self.texts.insert(key, text.clone());
        text
    }
}
