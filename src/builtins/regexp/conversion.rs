//! Text in an encoding that the engine cannot read, as UTF-8 that it can.

use std::cell::Cell;
use std::rc::Rc;

use crate::builtins::encoding::charset::Charset;
use crate::object::Encoding;

/// Where the characters that Unicode lacks are put.
const PRIVATE_USE: u32 = 0xf0000;

thread_local! {
    /// `gsub`, `scan` and `split` search one text many times, and comparing it is far quicker than converting it.
    static LATEST: Cell<Option<Rc<Conversion>>> = const { Cell::new(None) };
}

pub struct Conversion {
    original: Vec<u8>,
    encoding: Encoding,
    pub text: Vec<u8>,
    /// The offset of each character, and of the end, in the original and in the text.
    pub offsets: Vec<(usize, usize)>,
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
        Conversion { original: bytes.to_vec(), encoding, text: text.into_bytes(), offsets }
    }

    /// The same, but it reuses the latest conversion if that was of the same text.
    pub fn of(bytes: &[u8], encoding: Encoding) -> Rc<Conversion> {
        let latest = LATEST.take().filter(|latest| latest.encoding == encoding && latest.original == bytes);
        let conversion = latest.unwrap_or_else(|| Rc::new(Conversion::new(bytes, encoding)));
        LATEST.set(Some(conversion.clone()));
        conversion
    }
}
