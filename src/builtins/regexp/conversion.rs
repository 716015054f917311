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
    /// The offsets in the original and in the text of both ends of the whole, and of each character whose length changed.
    offsets: Vec<(usize, usize)>,
    /// Which of those was asked for last. The next is usually near it.
    latest: Cell<usize>,
}

impl Conversion {
    pub fn new(bytes: &[u8], encoding: Encoding) -> Conversion {
        let (charset, mut text, mut offsets) = (Charset::of(encoding), String::new(), vec![(0, 0)]);
        for char in encoding.chars(bytes) {
            let code = char.code.unwrap_or(0xffff);
            let stand_in = || char::from_u32(if code < 0x80 { code } else { PRIVATE_USE + (code & 0x1ffff) });
            let start = (char.start, text.len());
            text.push(charset.and_then(|charset| charset.to_unicode(code)).or_else(stand_in).unwrap_or_default());
            if text.len() - start.1 != char.bytes.len() {
                offsets.extend((offsets.last() != Some(&start)).then_some(start));
                offsets.push((char.end(), text.len()));
            }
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
        let offset = self.carried(offset, |pair| pair);
        offset + self.text[offset..].iter().take_while(|&byte| byte & 0xc0 == 0x80).count()
    }

    pub fn offset_in_original(&self, offset: usize) -> usize {
        self.carried(offset, |(original, text)| (text, original))
    }

    /// Carries an offset from one side to the other. `orient` puts a pair of offsets in that order.
    fn carried(&self, offset: usize, orient: impl Fn((usize, usize)) -> (usize, usize)) -> usize {
        if offset == 0 {
            return 0;
        }
        let next = self.first_not(|&pair| orient(pair).0 < offset);
        let (start, end) = (orient(self.offsets[next - 1]), orient(self.offsets[next]));
        if end.0 - start.0 == end.1 - start.1 { start.1 + (offset - start.0) } else { end.1 }
    }

    /// The index of the first offsets that are not before some place.
    fn first_not(&self, is_before: impl Fn(&(usize, usize)) -> bool) -> usize {
        let (mut low, mut high, last) = (self.latest.get(), self.latest.get(), self.offsets.len() - 1);
        while low > 0 && !is_before(&self.offsets[low]) {
            low = low.saturating_sub(high - low + 1);
        }
        while high < last && is_before(&self.offsets[high]) {
            high = last.min(high + (high - low + 1));
        }
        self.latest.set(low + self.offsets[low..high].partition_point(is_before));
        self.latest.get()
    }
}
