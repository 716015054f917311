//! Text in an encoding that the engine cannot read, as UTF-8 that it can.

use std::cell::Cell;
use std::rc::Rc;

use crate::builtins::encoding::charset::Charset;
use crate::object::{Edition, Encoding, Str};

/// Where the characters that Unicode lacks are put.
const PRIVATE_USE: u32 = 0xf0000;

thread_local! {
    /// `gsub`, `scan`, `split` and a scanner search one text many times.
    static LATEST: Cell<Option<(Edition, Rc<Conversion>)>> = const { Cell::new(None) };
}

pub struct Conversion {
    pub text: Vec<u8>,
    /// The offset of each character, and of the end, in the original and in the text.
    offsets: Vec<(usize, usize)>,
    /// Which of those was asked for last. The next is usually near it.
    latest: Cell<usize>,
}

impl Conversion {
    pub fn new(bytes: &[u8], encoding: Encoding) -> Conversion {
        let (charset, mut text, mut offsets) = (Charset::of(encoding), String::new(), Vec::new());
        for char in encoding.chars(bytes) {
            let code = char.code.unwrap_or(0xffff);
            let stand_in = || char::from_u32(if code < 0x80 { code } else { PRIVATE_USE + (code & 0x1ffff) });
            offsets.push((char.start, text.len()));
            text.push(charset.and_then(|charset| charset.to_unicode(code)).or_else(stand_in).unwrap_or_default());
        }
        offsets.push((bytes.len(), text.len()));
        Conversion { text: text.into_bytes(), offsets, latest: Cell::new(0) }
    }

    /// The same for a string. It reuses the latest conversion if that was of the same long text.
    pub fn of(subject: &Str) -> Rc<Conversion> {
        let convert = || Rc::new(Conversion::new(&subject.bytes(), subject.encoding()));
        let Some(edition) = subject.edition() else { return convert() };
        let latest = LATEST.take().filter(|(known, _)| *known == edition);
        let conversion = latest.map_or_else(convert, |(_, conversion)| conversion);
        LATEST.set(Some((edition, conversion.clone())));
        conversion
    }

    /// Where the first character at or after an offset of the original is in the text.
    pub fn offset_in_text(&self, offset: usize) -> usize {
        self.first_not(|pair| pair.0 < offset).1
    }

    pub fn offset_in_original(&self, offset: usize) -> usize {
        self.first_not(|pair| pair.1 < offset).0
    }

    /// The offsets of the first character that is not before some place.
    fn first_not(&self, is_before: impl Fn(&(usize, usize)) -> bool) -> (usize, usize) {
        let (mut low, mut high, last) = (self.latest.get(), self.latest.get(), self.offsets.len() - 1);
        while low > 0 && !is_before(&self.offsets[low]) {
            low = low.saturating_sub(high - low + 1);
        }
        while high < last && is_before(&self.offsets[high]) {
            high = last.min(high + (high - low + 1));
        }
        self.latest.set(low + self.offsets[low..high].partition_point(is_before));
        self.offsets[self.latest.get()]
    }
}
