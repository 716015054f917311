//! Converting long text quickly, by remembering what each character became.

use super::charset::Charset;
use crate::object::{Decoded, Encoding};

const PLACES: usize = 1024;
/// How much input is checked for being UTF-8 at a time.
const WINDOW: usize = 2048;

#[derive(Clone, Copy)]
struct Known {
    code: u32,
    bytes: [u8; 4],
    length: u8,
}

pub struct Memo {
    source: Charset,
    destination: Charset,
    known: Box<[Known; PLACES]>,
}

impl Memo {
    pub fn new((source, destination): (Charset, Charset)) -> Memo {
        Memo { source, destination, known: Box::new([Known { code: u32::MAX, bytes: [0; 4], length: 0 }; PLACES]) }
    }

    /// Converts the characters at the start of `input` that need no more than a table, and says how many bytes they were.
    pub fn convert(&mut self, encoding: Encoding, input: &[u8], output: &mut Vec<u8>) -> usize {
        if encoding == Encoding::UTF_8 {
            let text = input[..input.len().min(WINDOW)].utf8_chunks().next().map_or("", |chunk| chunk.valid());
            let refused = text.char_indices().find(|&(_, char)| self.put(char.into(), output).is_none());
            return refused.map_or(text.len(), |(offset, _)| offset);
        }
        let mut used = 0;
        while let Decoded::Char(code, width) = encoding.decode(&input[used..])
            && self.put(code, output).is_some()
        {
            used += width;
        }
        used
    }

    #[inline(always)]
    fn put(&mut self, code: u32, output: &mut Vec<u8>) -> Option<()> {
        let mut known = self.known[code as usize % PLACES];
        if known.code != code || known.length == 0 {
            known = self.learn(code)?;
        }
        // Writing four bytes and taking some back is quicker than writing a varying number.
        let end = output.len() + usize::from(known.length);
        output.extend_from_slice(&known.bytes);
        output.truncate(end);
        Some(())
    }

    #[inline(never)]
    fn learn(&mut self, code: u32) -> Option<Known> {
        let converted = self.destination.bytes_of(self.source.to_unicode(code)?)?;
        let mut known = Known { code, bytes: [0; 4], length: converted.len() as u8 };
        known.bytes.get_mut(..converted.len())?.copy_from_slice(&converted);
        self.known[code as usize % PLACES] = known;
        Some(known)
    }
}
