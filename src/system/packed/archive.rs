//! The layout of a packed executable: rbsub, an index, and then the files one after another.
//!
//! The copy of rbsub differs from the original only in its *seal*, which says where the index is. So a pack that has lost
//! its end still knows that it is one, and a plain rbsub need not open itself to learn that it is not.
//!
//! The index is a list of arguments, and then a list of files with a name, a length, a checksum and an executable flag
//! each. A number is eight bytes, least significant first, and a list or a text starts with its length. A pack is only
//! ever read by the rbsub inside it, so the layout has no version.

use std::ffi::{OsStr, OsString};
use std::io::{Error, Read, Result, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

const MARK_LENGTH: usize = 24;

/// A mark to find it by, and room for the numbers of a `Seal`.
static SEAL: [u8; MARK_LENGTH + 24] =
    *b"\xf0rbsub pack seal\x9c\x1b\x07\xe4\x55\xa9\x3d\xc2\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";

pub(super) struct Seal {
    index_start: usize,
    index_length: usize,
    index_checksum: usize,
}

pub struct Entry<'a> {
    /// Its path below the root.
    pub name: &'a Path,
    pub bytes: &'a [u8],
    pub is_executable: bool,
    checksum: usize,
}

pub struct Archive<'a> {
    /// The command line that runs the script.
    pub arguments: Vec<OsString>,
    pub entries: Vec<Entry<'a>>,
}

fn checksum(bytes: &[u8]) -> usize {
    zlib_rs::crc32::crc32(0, bytes) as usize
}

fn own_seal_bytes() -> [u8; MARK_LENGTH + 24] {
    // SAFETY: it is a static of this type. The read is volatile because the compiler does not know that packing changes it.
    unsafe { std::ptr::read_volatile(&raw const SEAL) }
}

impl Seal {
    /// The seal of this executable, if it is a pack.
    pub fn own() -> Option<Seal> {
        let bytes = own_seal_bytes();
        let mut reader = Reader(&bytes[MARK_LENGTH..]);
        let seal =
            Seal { index_start: reader.number()?, index_length: reader.number()?, index_checksum: reader.number()? };
        (seal.index_start != 0).then_some(seal)
    }
}

impl<'a> Entry<'a> {
    pub fn new(name: &'a Path, bytes: &'a [u8], is_executable: bool) -> Entry<'a> {
        Entry { name, bytes, is_executable, checksum: checksum(bytes) }
    }

    pub(super) fn is_intact(&self) -> bool {
        checksum(self.bytes) == self.checksum
    }
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    fn number(&mut self) -> Option<usize> {
        u64::from_le_bytes(self.take(8)?.try_into().ok()?).try_into().ok()
    }

    fn text(&mut self) -> Option<&'a OsStr> {
        self.number().and_then(|length| self.take(length)).map(OsStr::from_bytes)
    }
}

/// Reads the archive in a whole executable, or says what is wrong with it. The files are not checked yet.
pub(super) fn read<'a>(executable: &'a [u8], seal: &Seal) -> std::result::Result<Archive<'a>, &'static str> {
    const CUT_SHORT: &str = "its end is missing. It was cut short, or stripped";
    let mut data = Reader(executable.get(seal.index_start..).ok_or(CUT_SHORT)?);
    let mut index = Reader(data.take(seal.index_length).ok_or(CUT_SHORT)?);
    if checksum(index.0) != seal.index_checksum {
        return Err("its list of files is not as it was packed");
    }
    let mut read_all = || {
        let arguments = (0..index.number()?).map(|_| index.text().map(OsStr::to_owned)).collect::<Option<_>>()?;
        let count = index.number()?;
        let entry = |_| {
            let name = Path::new(index.text()?);
            let bytes = data.take(index.number()?)?;
            Some(Entry { name, bytes, checksum: index.number()?, is_executable: index.number()? != 0 })
        };
        Some(Archive { arguments, entries: (0..count).map(entry).collect::<Option<_>>()? })
    };
    read_all().ok_or(CUT_SHORT)
}

fn put_number(out: &mut Vec<u8>, number: usize) {
    out.extend((number as u64).to_le_bytes());
}

fn put_text(out: &mut Vec<u8>, text: &OsStr) {
    put_number(out, text.len());
    out.extend(text.as_bytes());
}

impl Archive<'_> {
    fn index(&self) -> Vec<u8> {
        let mut index = Vec::new();
        put_number(&mut index, self.arguments.len());
        self.arguments.iter().for_each(|argument| put_text(&mut index, argument));
        put_number(&mut index, self.entries.len());
        for entry in &self.entries {
            put_text(&mut index, entry.name.as_os_str());
            for number in [entry.bytes.len(), entry.checksum, entry.is_executable.into()] {
                put_number(&mut index, number);
            }
        }
        index
    }

    /// Writes this executable, with the archive inside it.
    pub fn write(&self, out: &mut impl Write) -> Result<()> {
        let mut executable = Vec::new();
        crate::system::platform::open_own_executable()?.read_to_end(&mut executable)?;
        let places: Vec<usize> = memchr::memmem::find_iter(&executable, &own_seal_bytes()).collect();
        let [place] = places[..] else {
            return Err(Error::other("this copy of rbsub is itself a pack, or has been compressed"));
        };
        let index = self.index();
        let mut seal = Vec::new();
        for number in [executable.len(), index.len(), checksum(&index)] {
            put_number(&mut seal, number);
        }
        executable[place + MARK_LENGTH..][..seal.len()].copy_from_slice(&seal);
        out.write_all(&executable)?;
        out.write_all(&index)?;
        self.entries.iter().try_for_each(|entry| out.write_all(entry.bytes))
    }
}
