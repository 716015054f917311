//! A place in the text of a date, and the parts that have been read from it.

use dashu_int::IBig;

use crate::builtins::numeric::rational::Rational;
use crate::runtime::prelude::*;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    text: &'a [u8],
    pub position: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a [u8]) -> Cursor<'a> {
        Cursor { text, position: 0 }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.position..]
    }

    pub fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    /// Whether a word cannot go on here.
    pub fn is_at_boundary(&self) -> bool {
        !self.peek().is_some_and(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    }

    pub fn take(&mut self, length: usize) -> &'a [u8] {
        let taken = &self.rest()[..length];
        self.position += length;
        taken
    }

    fn take_while(&mut self, limit: usize, is_wanted: fn(&u8) -> bool) -> &'a [u8] {
        self.take(self.rest().iter().take(limit).take_while(|byte| is_wanted(byte)).count())
    }

    pub fn skip(&mut self, byte: u8) -> bool {
        self.skip_any(&[byte]).is_some()
    }

    pub fn skip_any(&mut self, bytes: &[u8]) -> Option<u8> {
        self.peek().filter(|byte| bytes.contains(byte)).inspect(|_| self.position += 1)
    }

    /// Says whether there were any.
    pub fn skip_spaces(&mut self) -> bool {
        !self.take_while(usize::MAX, |byte| matches!(byte, b' ' | b'\t'..=b'\r')).is_empty()
    }

    /// Skips `word` in any case.
    pub fn skip_word(&mut self, word: &str) -> bool {
        let is_next = self.rest().get(..word.len()).is_some_and(|next| next.eq_ignore_ascii_case(word.as_bytes()));
        self.position += if is_next { word.len() } else { 0 };
        is_next
    }

    /// Skips one of the names or its first three letters, and gives its index.
    pub fn name(&mut self, names: &[&str]) -> Option<i64> {
        names.iter().position(|name| self.skip_word(name) || self.skip_word(&name[..3])).map(|index| index as i64)
    }

    /// Skips "am" or "p.m.", and gives the hour at which that half of the day starts.
    pub fn meridian(&mut self) -> Option<i64> {
        let halves = [("am", 0), ("a.m.", 0), ("pm", 12), ("p.m.", 12)];
        halves.into_iter().find(|(word, _)| self.skip_word(word)).map(|(_, hour)| hour)
    }

    pub fn letters(&mut self) -> &'a [u8] {
        self.take_while(usize::MAX, u8::is_ascii_alphabetic)
    }

    pub fn digits(&mut self, limit: usize) -> &'a [u8] {
        self.take_while(limit, u8::is_ascii_digit)
    }

    /// A number of up to `limit` digits, if there is one and it fits.
    pub fn number(&mut self, limit: usize) -> Option<i64> {
        str::from_utf8(self.digits(limit)).ok()?.parse().ok()
    }
}

/// The number in some digits, of which there may be any amount but none.
pub fn integer(digits: &[u8]) -> Option<IBig> {
    str::from_utf8(digits).ok()?.parse().ok()
}

/// The Rational for the digits after a decimal point.
pub fn fraction(numerator: IBig, digits: usize) -> Result {
    Rational::new(numerator, IBig::from(10).pow(digits)).map(Value::from)
}

/// The parts of a date by name, in the order that they were read.
#[derive(Default)]
pub struct Parts(smallvec::SmallVec<[(Sym, Value); 10]>);

impl Parts {
    pub fn get(&self, name: Sym) -> Option<Value> {
        self.0.iter().find(|(known, _)| *known == name).map(|(_, value)| value.clone())
    }

    pub fn set(&mut self, name: Sym, value: impl Into<Value>) {
        match self.0.iter_mut().find(|(known, _)| *known == name) {
            Some(part) => part.1 = value.into(),
            None => self.0.push((name, value.into())),
        }
    }

    pub fn into_hash(self) -> Result<Hash> {
        let hash = Hash::with_capacity(self.0.len());
        self.0.into_iter().try_for_each(|(name, value)| hash.insert(name, value))?;
        Ok(hash)
    }
}
