//! Hash codes, `eql?`, and looking keys up in a Hash.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::FixedState;

use super::prelude::*;
use crate::object::{HashDefault, Kind, Lent};

const HASHER: FixedState = FixedState::with_seed(0x5275_6279);
/// Arrays nested deeper than this are hashed and compared by their methods, which guard against recursion.
const MAX_QUICK_DEPTH: u32 = 3;

/// A hash code of any Rust data. It has 62 bits, so that Ruby's `hash` can give it as a small integer.
#[inline]
pub fn hash_data(data: impl std::hash::Hash) -> u64 {
    HASHER.hash_one(data) >> 2
}

/// The code of an object that is only `eql?` to itself.
#[inline]
pub fn identity_code(value: &Value) -> u64 {
    hash_data(value.bits())
}

#[inline(always)]
pub fn string_code(string: &Str) -> u64 {
    let mut hasher = HASHER.build_hasher();
    hasher.write(&string.bytes());
    let code = hasher.finish() >> 2;
    // Text beyond ASCII is only equal in one encoding, and is nearly always in UTF-8.
    match string.encoding() {
        Encoding::UTF_8 => code,
        _ if string.is_empty() || string.is_ascii() => code,
        encoding => combine_codes(code, encoding.0.into()),
    }
}

pub fn float_code(float: f64) -> u64 {
    // Adding zero turns a negative zero, which is the same key, into a positive one.
    hash_data(((float + 0.0).to_bits(), 'f'))
}

/// The code of a list that has the code `so_far` before its item with the code `next`. A list starts from its length.
#[inline]
pub fn combine_codes(so_far: u64, next: u64) -> u64 {
    hash_data((so_far, next))
}

/// The code that the value's `hash` method gives. Native `hash` methods use the functions above, and so agree with it.
#[inline]
pub fn hash_code(value: &Value) -> Result<u64> {
    quick_code(value, 0).map_or_else(|| call_hash(value), Ok)
}

#[inline]
fn is_keyed_by_identity(value: &Value) -> bool {
    if value.is_heap() { value.is_kind(Kind::Symbol) } else { value.as_immediate_float().is_none() }
}

#[inline]
fn quick_code(value: &Value, depth: u32) -> Option<u64> {
    if is_keyed_by_identity(value) {
        Some(identity_code(value))
    } else if let Some(string) = value.cast::<Str>() {
        is_exact_string(value).then(|| string_code(string))
    } else if let Some(float) = value.as_immediate_float() {
        Some(float_code(float))
    } else {
        quick_array_code(value.cast()?, depth)
    }
}

/// As in Ruby, a key that is a String itself is matched by its text even if String's methods have been redefined.
#[inline]
fn is_exact_string(value: &Value) -> bool {
    value.header().is_some_and(|header| header.class_bits() == Builtin::String.value().bits())
}

fn quick_array_code(array: &Array, depth: u32) -> Option<u64> {
    if depth == MAX_QUICK_DEPTH || !array.is_plain_for(Builtin::Array, Methods::EQUALITY) {
        return None;
    }
    array
        .items()
        .iter()
        .try_fold(array.len() as u64, |code, item| Some(combine_codes(code, quick_code(item, depth + 1)?)))
}

fn call_hash(value: &Value) -> Result<u64> {
    let code = value.send(sym!("hash"), &[])?.to_integer()?;
    Ok(code.as_int().map_or_else(|| hash_data(code.as_big()), |small| small as u64))
}

/// Whether `left.eql?(right)`.
#[inline]
pub fn eql(left: &Value, right: &Value) -> Result<bool> {
    match quick_eql(left, right, 0) {
        Some(answer) => Ok(answer),
        None => left.send(sym!("eql?"), std::slice::from_ref(right)).map(|answer| answer.is_truthy()),
    }
}

#[inline]
fn quick_eql(left: &Value, right: &Value, depth: u32) -> Option<bool> {
    if left.is(right) || is_keyed_by_identity(left) {
        Some(left.is(right))
    } else if let Some(string) = left.cast::<Str>() {
        is_exact_string(left).then(|| right.cast().is_some_and(|other| string.same_text(other)))
    } else if let Some(float) = left.as_immediate_float() {
        Some(right.as_immediate_float() == Some(float))
    } else {
        quick_array_eql(left.cast()?, right, depth)
    }
}

fn quick_array_eql(array: &Array, right: &Value, depth: u32) -> Option<bool> {
    if depth == MAX_QUICK_DEPTH || !array.is_plain_for(Builtin::Array, Methods::EQUALITY) {
        return None;
    }
    let Some(other) = right.cast::<Array>().filter(|other| other.len() == array.len()) else { return Some(false) };
    let (ours, theirs) = (array.items(), other.items());
    let mut answers = ours.iter().zip(theirs.iter()).map(|(ours, theirs)| quick_eql(ours, theirs, depth + 1));
    answers.find(|&answer| answer != Some(true)).unwrap_or(Some(true))
}

/// The table sorts entries by the top bits of a code, which 62-bit codes and a script's own `hash` leave empty.
#[inline]
fn spread(code: u64) -> u64 {
    code.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26) ^ code
}

#[inline(always)]
fn has_text_of(candidate: &Value, key: &Str) -> bool {
    candidate.is(key) || candidate.cast().is_some_and(|candidate| key.same_text(candidate))
}

/// Where a key is, or would go.
pub struct Lookup {
    code: u64,
    /// The position and value of its entry.
    pub entry: Option<(usize, Value)>,
}

/// A small integer, a symbol or a frozen String with its code, for putting in many new hashes.
#[derive(Clone)]
pub struct CodedKey {
    key: Value,
    code: u64,
}

impl CodedKey {
    pub fn new(key: &Value) -> Option<CodedKey> {
        let code = match key.cast::<Str>() {
            Some(string) => (is_exact_string(key) && key.is_frozen()).then(|| string_code(string)),
            None => is_keyed_by_identity(key).then(|| identity_code(key)),
        };
        Some(CodedKey { key: key.clone(), code: spread(code?) })
    }

    pub fn value(&self) -> &Value {
        &self.key
    }
}

impl Hash {
    /// Adds a key that is known to be absent, to a new hash.
    #[inline]
    pub fn add_coded(&self, key: &CodedKey, value: Value) {
        self.append(key.code, key.key.clone(), value, true, |key| self.recode(key));
    }

    /// Sets a key's value in a new hash whose keys are all of that kind, and says whether the key is new.
    #[inline]
    pub fn insert_coded(&self, key: &CodedKey, value: Value) -> bool {
        let entry = self.find(key.code, |other| other.is(&key.key) || quick_eql(&key.key, other, 0) == Some(true));
        match entry {
            Some((position, _)) => self.set_value_at(position, value),
            None => self.add_coded(key, value),
        }
        entry.is_none()
    }

    #[inline]
    pub fn lookup(&self, key: &Value) -> Result<Lookup> {
        if is_keyed_by_identity(key) || self.is_by_identity() {
            Ok(self.lookup_by_identity(key))
        } else if let Some(string) = key.cast().filter(|_| is_exact_string(key)) {
            Ok(self.lookup_by_text(string))
        } else {
            self.lookup_by_eql(key)
        }
    }

    #[inline(never)]
    fn lookup_by_text(&self, key: &Str) -> Lookup {
        let code = spread(string_code(key));
        Lookup { code, entry: self.find(code, |candidate| has_text_of(candidate, key)) }
    }

    #[inline]
    fn lookup_by_identity(&self, key: &Value) -> Lookup {
        let code = spread(identity_code(key));
        Lookup { code, entry: self.find(code, |candidate| candidate.is(key)) }
    }

    fn lookup_by_eql(&self, key: &Value) -> Result<Lookup> {
        let code = spread(hash_code(key)?);
        let mut undecided = smallvec::SmallVec::<[Value; 2]>::new();
        let entry = self.find(code, |candidate| {
            quick_eql(key, candidate, 0).unwrap_or_else(|| {
                let is_other = candidate.is_marker() || self.is_recodable(candidate) && self.recode(candidate) != code;
                undecided.extend((!is_other).then(|| candidate.clone()));
                false
            })
        });
        // Ruby's `eql?` may change the table, so it is asked only now, and the entry is then found afresh.
        for candidate in undecided.iter().filter(|_| entry.is_none()) {
            if eql(key, candidate)? {
                return Ok(Lookup { code, entry: self.find(code, |key| key.is(candidate)) });
            }
        }
        Ok(Lookup { code, entry })
    }

    /// The value for `key`, ignoring the default.
    #[inline]
    pub fn get(&self, key: &Value) -> Result<Option<Value>> {
        Ok(self.lookup(key)?.entry.map(|(_, value)| value))
    }

    /// The same on loan, if the key is one that can be looked up without a call.
    ///
    /// # Safety
    ///
    /// See [`Lent`].
    #[inline(always)]
    pub unsafe fn peek_entry(&self, key: &Value) -> Option<Option<Lent>> {
        // SAFETY: the caller answers for the loan.
        unsafe {
            if is_keyed_by_identity(key) || self.is_by_identity() {
                return Some(self.peek_by_code(spread(identity_code(key)), |other| other.is(key)));
            }
            self.peek_string_entry(key.cast::<Str>().filter(|_| is_exact_string(key))?).into()
        }
    }

    /// The same, with a count.
    #[inline(always)]
    pub fn get_without_calls(&self, key: &Value) -> Option<Option<Value>> {
        // SAFETY: the loan is kept at once.
        unsafe { self.peek_entry(key) }.map(|value| value.map(Lent::keep))
    }

    /// # Safety
    ///
    /// See [`Lent`].
    #[inline(never)]
    unsafe fn peek_string_entry(&self, key: &Str) -> Option<Lent> {
        // SAFETY: the caller answers for the loan.
        unsafe { self.peek_by_code(spread(string_code(key)), |other| has_text_of(other, key)) }
    }

    /// What `hash[key]` gives for a plain Hash, if that takes no call.
    ///
    /// # Safety
    ///
    /// See [`Lent`].
    #[inline(always)]
    pub unsafe fn peek(&self, key: &Value) -> Option<Lent> {
        // SAFETY: the caller answers for the loan.
        unsafe { self.peek_entry(key)?.or_else(|| self.peek_default()) }
    }

    pub fn get_symbol(&self, name: Sym) -> Option<Value> {
        self.lookup_by_identity(&name.into()).entry.map(|(_, value)| value)
    }

    #[inline]
    pub fn contains(&self, key: &Value) -> Result<bool> {
        Ok(self.lookup(key)?.entry.is_some())
    }

    /// What `hash[key]` gives.
    #[inline]
    pub fn get_or_default(&self, key: &Value) -> Result {
        self.get(key)?.map_or_else(|| self.missing_value(key), Ok)
    }

    /// What `hash[key]` gives for a key that is absent.
    pub fn missing_value(&self, key: &Value) -> Result {
        if self.is_plain_for(Builtin::Hash, Methods::INDEXING) {
            self.default_for(key)
        } else {
            self.send(sym!("default"), std::slice::from_ref(key))
        }
    }

    /// The default value, or what the default proc gives for `key`.
    pub fn default_for(&self, key: &Value) -> Result {
        match self.fallback() {
            HashDefault::Value(value) => Ok(value),
            HashDefault::Proc(proc) => <&Proc>::from_value(&proc)?.block().call2(self, key),
        }
    }

    /// Sets a key's value. It does not look at the frozen flag.
    #[inline]
    pub fn insert(&self, key: impl Into<Value>, value: impl Into<Value>) -> Result<()> {
        let key = key.into();
        self.store(self.lookup(&key)?, key, value.into())
    }

    /// Sets the value of a key that was just looked up, with no Ruby code run since. A string key is copied and frozen.
    #[inline]
    pub fn store(&self, lookup: Lookup, mut key: Value, value: Value) -> Result<()> {
        if let Some((position, _)) = lookup.entry {
            self.set_value_at(position, value);
            return Ok(());
        } else if self.is_being_iterated() {
            raise!(RuntimeError, "can't add a new key into hash during iteration");
        }
        if let Some(string) = key.cast::<Str>().filter(|_| !key.is_frozen() && !self.is_by_identity())
            && key.class().is(Builtin::String)
        {
            key = if key.is_unshared() { key } else { string.copy().into() };
            key.set_frozen();
        }
        self.add_absent(Some(lookup.code), key, value);
        Ok(())
    }

    /// Adds an entry for a key that is known to be absent. The code is a lookup's, or what an entry with that key gave.
    #[inline]
    pub fn add_absent(&self, code: Option<u64>, key: Value, value: Value) {
        let (code, is_recodable) = (code.unwrap_or_else(|| self.recode(&key)), self.is_recodable(&key));
        self.append(code, key, value, is_recodable, |key| self.recode(key));
    }

    /// Whether the key's code never changes, and can be worked out with no call.
    #[inline]
    fn is_recodable(&self, key: &Value) -> bool {
        !key.is_heap() || key.is_kind(Kind::Symbol) || self.is_by_identity() || is_exact_string(key) && key.is_frozen()
    }

    fn recode(&self, key: &Value) -> u64 {
        spread(match (key.cast::<Str>(), key.as_immediate_float()) {
            _ if self.is_by_identity() => identity_code(key),
            (Some(string), _) => string_code(string),
            (_, Some(float)) => float_code(float),
            _ => identity_code(key),
        })
    }

    /// Removes a key, and gives its value.
    pub fn remove(&self, key: &Value) -> Result<Option<Value>> {
        Ok(self.lookup(key)?.entry.and_then(|(position, _)| self.remove_at(position)).map(|(_, value)| value))
    }
}
