//! The storage of a String: bytes, with an encoding and a cached verdict on whether they are valid in it.
//!
//! Short strings are inside the cell. Long ones share their buffer with their copies and tails until one is changed.
//! These methods do not look at the frozen flag. The guard from [`Str::bytes`] must be dropped before any call into
//! Ruby; to walk a string while Ruby code runs, walk a [`Str::copy`].

use std::cell::{Ref, RefCell};
use std::ops::Range;
use std::rc::Rc;

use super::heap::{CHILLED, Header, Kind};
use super::pages;
use super::value::handle;
use super::{Builtin, Encoding, Value, collector};
use crate::symbol::Sym;

const INLINE_CAPACITY: usize = 30;
/// Shorter text is cheaper to copy than to share.
const MIN_SHARED: usize = 128;
/// Smaller buffers are not worth reporting to the collector.
const LARGE_BUFFER: usize = 8 << 10;

// In the header's state, the second byte is the encoding, and these follow.
const ENCODING_SHIFT: u32 = 8;
const VALIDITY_SHIFT: u32 = 16;
const VALIDITY_MASK: u32 = 3 << VALIDITY_SHIFT;
const OF_SYMBOL: u32 = 1 << 18;

handle!(
    /// A Ruby String.
    Str, String, "String"
);

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Validity {
    /// Only ASCII characters, in an encoding that is compatible with ASCII.
    Ascii = 1,
    Valid,
    Broken,
}

/// Why a string is *chilled*: not frozen, but copied by `+@`, and warned about when it is changed.
#[derive(Clone, Copy, PartialEq)]
pub enum Chill {
    Literal,
    SymbolText,
}

#[repr(C)]
struct StringCell {
    header: Header,
    storage: RefCell<Storage>,
}

enum Storage {
    Inline(u8, [u8; INLINE_CAPACITY]),
    Owned(Vec<u8>),
    Shared(Rc<Vec<u8>>, Range<usize>),
}

/// The key for a cache of facts about a text. A copy of a string has the same one, and any change gives another.
pub struct Edition {
    /// A shared buffer never changes, and while this lasts no other can have its address.
    buffer: std::rc::Weak<Vec<u8>>,
    range: Range<usize>,
    encoding: Encoding,
}

impl PartialEq for Edition {
    #[inline]
    fn eq(&self, other: &Edition) -> bool {
        self.buffer.ptr_eq(&other.buffer) && self.range == other.range && self.encoding == other.encoding
    }
}

/// Copies at most 32 bytes as two overlapping pieces, which is much quicker than a call of `memcpy`.
#[inline(always)]
fn copy_short(to: &mut [u8], from: &[u8]) {
    #[inline(always)]
    fn by_ends<const N: usize>(to: &mut [u8], from: &[u8]) {
        let tail = from.len() - N;
        to[..N].copy_from_slice(&from[..N]);
        to[tail..][..N].copy_from_slice(&from[tail..][..N]);
    }
    match from.len() {
        0 => {}
        length @ 1..4 => (to[0], to[length / 2], to[length - 1]) = (from[0], from[length / 2], from[length - 1]),
        4..8 => by_ends::<4>(to, from),
        8..16 => by_ends::<8>(to, from),
        _ => by_ends::<16>(to, from),
    }
}

/// Compares slices of one length. Short ones are not worth a call of `memcmp`.
#[inline(always)]
fn are_same_bytes(ours: &[u8], theirs: &[u8]) -> bool {
    #[inline(always)]
    fn by_ends<const N: usize>(ours: &[u8], theirs: &[u8]) -> bool {
        ours.first_chunk::<N>() == theirs.first_chunk() && ours.last_chunk::<N>() == theirs.last_chunk()
    }
    match ours.len() {
        2..4 => by_ends::<2>(ours, theirs),
        4..8 => by_ends::<4>(ours, theirs),
        8..=16 => by_ends::<8>(ours, theirs),
        _ => ours == theirs,
    }
}

impl Storage {
    #[inline]
    fn copied(bytes: &[u8]) -> Storage {
        if bytes.len() > INLINE_CAPACITY {
            return Storage::owned(bytes.to_vec());
        }
        let mut inline = [0; INLINE_CAPACITY];
        inline[..bytes.len()].copy_from_slice(bytes);
        Storage::Inline(bytes.len() as u8, inline)
    }

    fn owned(bytes: Vec<u8>) -> Storage {
        if bytes.capacity() >= LARGE_BUFFER {
            collector::note_growth(bytes.capacity() / 8);
        }
        Storage::Owned(bytes)
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        // SAFETY: the length is never more than the capacity, and the range is inside a buffer that no longer changes.
        match self {
            Storage::Inline(length, bytes) => unsafe { bytes.get_unchecked(..*length as usize) },
            Storage::Owned(bytes) => bytes,
            Storage::Shared(bytes, range) => unsafe { bytes.get_unchecked(range.clone()) },
        }
    }

    /// The bytes as a vector of this string's own.
    #[inline]
    fn make_owned(&mut self, extra: usize) -> &mut Vec<u8> {
        if !matches!(self, Storage::Owned(_)) {
            *self = Storage::Owned(self.take_bytes(extra));
        }
        let Storage::Owned(bytes) = self else { unreachable!("the storage was just made owned") };
        bytes
    }

    /// The buffer, and which part of it is this string, unless the bytes are inline.
    #[inline]
    fn make_shared(&mut self) -> Option<(&Rc<Vec<u8>>, &Range<usize>)> {
        if let Storage::Owned(bytes) = self {
            let whole = 0..bytes.len();
            *self = Storage::Shared(Rc::new(std::mem::take(bytes)), whole);
        }
        if let Storage::Shared(buffer, range) = self { Some((buffer, range)) } else { None }
    }

    fn take_bytes(&mut self, extra: usize) -> Vec<u8> {
        if let Storage::Shared(shared, Range { start: 0, end }) = self
            && Rc::strong_count(shared) == 1
        {
            let bytes = Rc::make_mut(shared);
            bytes.truncate(*end);
            return std::mem::take(bytes);
        }
        let mut bytes = Vec::with_capacity(self.bytes().len() + extra);
        bytes.extend_from_slice(self.bytes());
        bytes
    }
}

impl Str {
    /// The most bytes that a string holds without a buffer of its own.
    pub const INLINE_CAPACITY: usize = INLINE_CAPACITY;

    #[inline]
    fn build(class: &Value, storage: Storage, encoding: Encoding) -> Str {
        let cell = pages::allocate(size_of::<StringCell>()).cast::<StringCell>();
        let header = Header::new(Kind::String, u32::from(encoding.0) << ENCODING_SHIFT, class);
        // SAFETY: the cell has the right size, and starts with a count of one.
        unsafe {
            cell.write(StringCell { header, storage: RefCell::new(storage) });
            Str(Value::from_bits(cell as u64))
        }
    }

    #[inline]
    pub fn new(bytes: &[u8], encoding: Encoding) -> Str {
        if bytes.len() > INLINE_CAPACITY {
            return Str::from_vec(bytes.to_vec(), encoding);
        }
        // The bytes go straight into the cell: moving them there afterwards would stall on the stores that wrote them.
        let string = Str::build(Builtin::String.value(), Storage::Inline(0, [0; _]), encoding);
        if let Storage::Inline(length, inline) = &mut *string.cell().storage.borrow_mut() {
            copy_short(&mut inline[..bytes.len()], bytes);
            *length = bytes.len() as u8;
        }
        string
    }

    pub fn from_vec(bytes: Vec<u8>, encoding: Encoding) -> Str {
        if bytes.len() <= INLINE_CAPACITY {
            return Str::new(&bytes, encoding);
        }
        Str::build(Builtin::String.value(), Storage::owned(bytes), encoding)
    }

    /// A US-ASCII string, as numbers and the names of things are.
    pub fn ascii(text: &str) -> Str {
        Str::new(text.as_bytes(), if text.is_ascii() { Encoding::US_ASCII } else { Encoding::UTF_8 })
    }

    /// An empty BINARY instance of `class`, which must be String or a subclass.
    pub fn of_class(class: &Value) -> Str {
        super::builtin::check_class(class, Kind::String);
        Str::build(class, Storage::copied(b""), Encoding::BINARY)
    }

    #[inline]
    fn cell(&self) -> &StringCell {
        // SAFETY: this handle keeps a cell of this kind alive.
        unsafe { &*(self.bits() as *const StringCell) }
    }

    /// Borrows the bytes. Do not call Ruby code while the result lives, unless nothing else can reach this string.
    #[inline(always)]
    pub fn bytes(&self) -> Ref<'_, [u8]> {
        Ref::map(self.cell().storage.borrow(), Storage::bytes)
    }

    /// # Safety
    ///
    /// The string must not be changed while the result is in use.
    #[inline(always)]
    unsafe fn unguarded_bytes(&self) -> &[u8] {
        // SAFETY: the caller vouches that no mutable borrow starts.
        unsafe { self.cell().storage.try_borrow_unguarded() }.expect("the string is not being edited").bytes()
    }

    pub fn to_vec(&self) -> Vec<u8> {
        self.bytes().to_vec()
    }

    /// The bytes as Rust text, with any that are not UTF-8 replaced. It is for messages, not for data.
    pub fn to_text(&self) -> String {
        String::from_utf8_lossy(&self.bytes()).into_owned()
    }

    pub fn to_sym(&self) -> Sym {
        let encoding = if self.is_ascii() { Encoding::US_ASCII } else { self.encoding() };
        Sym::with_encoding(&self.bytes(), encoding.0)
    }

    /// The length in bytes.
    #[inline(always)]
    pub fn len(&self) -> usize {
        // SAFETY: the bytes are not kept.
        unsafe { self.unguarded_bytes() }.len()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn encoding(&self) -> Encoding {
        Encoding((self.cell().header.state.get() >> ENCODING_SHIFT) as u8)
    }

    /// Changes the tag and leaves the bytes alone. Text that is known to be ASCII need not be checked again.
    pub fn set_encoding(&self, encoding: Encoding) {
        let stays_ascii = self.known_validity() == Some(Validity::Ascii) && encoding.is_ascii_compatible();
        let validity = if stays_ascii { (Validity::Ascii as u32) << VALIDITY_SHIFT } else { 0 };
        self.cell().header.state.update(|state| state & 0xff | u32::from(encoding.0) << ENCODING_SHIFT | validity);
    }

    /// The validity, if it has been worked out since the last change.
    #[inline]
    pub fn known_validity(&self) -> Option<Validity> {
        match (self.cell().header.state.get() & VALIDITY_MASK) >> VALIDITY_SHIFT {
            0 => None,
            1 => Some(Validity::Ascii),
            2 => Some(Validity::Valid),
            _ => Some(Validity::Broken),
        }
    }

    /// Records what the caller knows about the bytes, which saves a scan. `None` forgets everything.
    #[inline]
    pub fn set_validity(&self, validity: Option<Validity>) {
        let bits = validity.map_or(0, |validity| (validity as u32) << VALIDITY_SHIFT);
        self.cell().header.state.update(|state| state & !VALIDITY_MASK | bits);
    }

    #[inline]
    pub fn validity(&self) -> Validity {
        self.known_validity().unwrap_or_else(|| self.scan())
    }

    fn scan(&self) -> Validity {
        let validity = match (self.bytes(), self.encoding()) {
            (bytes, encoding) if encoding.is_ascii_compatible() && bytes.is_ascii() => Validity::Ascii,
            (bytes, encoding) if encoding.is_valid(&bytes) => Validity::Valid,
            _ => Validity::Broken,
        };
        self.set_validity(Some(validity));
        validity
    }

    #[inline]
    pub fn is_ascii(&self) -> bool {
        self.validity() == Validity::Ascii
    }

    /// What stands for the text as it is now, if that is long. It takes constant time.
    pub fn edition(&self) -> Option<Edition> {
        if self.len() < MIN_SHARED {
            return None;
        }
        // SAFETY: `len` would have panicked during an edit. A guard from `bytes` points only to the buffer, which stays.
        let storage = unsafe { &mut *self.cell().storage.as_ptr() };
        let (buffer, range) = storage.make_shared()?;
        Some(Edition { buffer: Rc::downgrade(buffer), range: range.clone(), encoding: self.encoding() })
    }

    #[inline]
    pub fn chill(&self) -> Option<Chill> {
        let header = &self.cell().header;
        let reason = if header.has(OF_SYMBOL) { Chill::SymbolText } else { Chill::Literal };
        (header.has(CHILLED) && !self.is_frozen()).then_some(reason)
    }

    #[inline]
    pub fn set_chill(&self, chill: Option<Chill>) {
        self.cell().header.set(CHILLED, chill.is_some());
        self.cell().header.set(OF_SYMBOL, chill == Some(Chill::SymbolText));
    }

    /// A copy that is a chilled literal if this is one.
    #[inline]
    pub fn copy_literal(&self) -> Str {
        let copy = self.copy();
        copy.cell().header.state.update(|state| state | self.cell().header.state.get() & CHILLED);
        copy
    }

    /// Storage with the bytes in `range`. A long tail is shared, which cannot keep much more alive than it shows.
    #[inline]
    fn share(&self, range: Range<usize>) -> Storage {
        if range.len() >= MIN_SHARED
            && range.end == self.len()
            && let Ok(mut storage) = self.cell().storage.try_borrow_mut()
            && let Some((buffer, whole)) = storage.make_shared()
        {
            return Storage::Shared(buffer.clone(), whole.start + range.start..whole.end);
        }
        Storage::copied(&self.bytes()[range])
    }

    /// A plain, unfrozen String with the same contents. It takes constant time.
    #[inline]
    pub fn copy(&self) -> Str {
        let storage = match *self.cell().storage.borrow() {
            Storage::Inline(length, bytes) => Some(Storage::Inline(length, bytes)),
            _ => None,
        };
        let storage = storage.unwrap_or_else(|| self.share(0..self.len()));
        let copy = Str::build(Builtin::String.value(), storage, self.encoding());
        copy.set_validity(self.known_validity());
        copy
    }

    /// A plain String of the bytes in `range`, in the same encoding.
    #[inline]
    pub fn byte_slice(&self, range: Range<usize>) -> Str {
        let slice = match range.len() {
            ..MIN_SHARED => Str::new(&self.bytes()[range], self.encoding()),
            _ => Str::build(Builtin::String.value(), self.share(range), self.encoding()),
        };
        slice.set_validity(self.known_validity().filter(|&validity| validity == Validity::Ascii));
        slice
    }

    /// Takes on the bytes and encoding of `other`.
    pub fn replace(&self, other: &Str) {
        let (storage, validity) = (other.share(0..other.len()), other.known_validity());
        *self.cell().storage.borrow_mut() = storage;
        self.set_encoding(other.encoding());
        self.set_validity(validity);
    }

    /// Changes the bytes in place. `change` must not use this string or call Ruby code.
    pub fn edit<R>(&self, change: impl FnOnce(&mut Vec<u8>) -> R) -> R {
        self.set_validity(None);
        change(self.cell().storage.borrow_mut().make_owned(0))
    }

    /// Appends bytes, which must not be borrowed from this string, with no regard to encodings.
    #[inline]
    pub fn push_bytes(&self, more: &[u8]) {
        let kept = self.known_validity().filter(|&validity| validity != Validity::Broken);
        self.push_unchecked(more);
        self.set_validity(kept.filter(|_| more.is_ascii() && self.encoding().is_ascii_compatible()));
    }

    /// Appends bytes and leaves the cached validity for the caller to set.
    #[inline]
    pub fn push_unchecked(&self, more: &[u8]) {
        match &mut *self.cell().storage.borrow_mut() {
            Storage::Inline(length, bytes) if *length as usize + more.len() <= INLINE_CAPACITY => {
                copy_short(&mut bytes[*length as usize..][..more.len()], more);
                *length += more.len() as u8;
            }
            storage => storage.make_owned(more.len() + INLINE_CAPACITY).extend_from_slice(more),
        }
    }

    /// The encoding that joining the two strings gives, if they can be joined.
    #[inline]
    pub fn common_encoding(&self, other: &Str) -> Option<Encoding> {
        let (ours, theirs) = (self.encoding(), other.encoding());
        if ours == theirs || other.is_empty() {
            Some(ours)
        } else if self.is_empty() {
            Some(if ours.is_ascii_compatible() && other.is_ascii() { ours } else { theirs })
        } else if !ours.is_ascii_compatible() || !theirs.is_ascii_compatible() {
            None
        } else if other.is_ascii() {
            Some(ours)
        } else {
            self.is_ascii().then_some(theirs)
        }
    }

    /// Whether the two have the same bytes, and those mean the same in both.
    #[inline(always)]
    pub fn same_text(&self, other: &Str) -> bool {
        // SAFETY: nothing changes either string before the bytes are last used.
        let (ours, theirs) = unsafe { (self.unguarded_bytes(), other.unguarded_bytes()) };
        // Most comparisons are settled by the length or the first byte, without a call.
        ours.len() == theirs.len()
            && ours.first() == theirs.first()
            && (ours.len() <= 1 && self.encoding() == other.encoding() || self.same_text_in_full(other))
    }

    #[inline(never)]
    fn same_text_in_full(&self, other: &Str) -> bool {
        // SAFETY: nothing changes either string during the comparison.
        are_same_bytes(unsafe { self.unguarded_bytes() }, unsafe { other.unguarded_bytes() })
            && (self.encoding() == other.encoding() || self.is_empty() || self.both_ascii(other))
    }

    fn both_ascii(&self, other: &Str) -> bool {
        self.is_ascii() && other.is_ascii()
    }
}

impl From<&str> for Str {
    #[inline]
    fn from(text: &str) -> Str {
        Str::new(text.as_bytes(), Encoding::UTF_8)
    }
}

impl From<String> for Str {
    fn from(text: String) -> Str {
        Str::from_vec(text.into_bytes(), Encoding::UTF_8)
    }
}

impl From<Sym> for Str {
    fn from(symbol: Sym) -> Str {
        Str::new(symbol.bytes(), Encoding(symbol.encoding_index()))
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Str::from(text).into()
    }
}

impl From<String> for Value {
    fn from(text: String) -> Value {
        Str::from(text).into()
    }
}

impl std::fmt::Display for Str {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&String::from_utf8_lossy(&self.bytes()))
    }
}

/// # Safety
///
/// The cell must be a live string, which must never be used again.
#[inline]
pub(super) unsafe fn drop_cell(cell: *mut Header) -> usize {
    // SAFETY: the string owns its storage.
    unsafe { (&raw mut (*cell.cast::<StringCell>()).storage).drop_in_place() };
    size_of::<StringCell>()
}

/// The size of the cell, if all the bytes are inside it.
///
/// # Safety
///
/// The cell must be a live string that is not borrowed.
#[inline(always)]
pub(super) unsafe fn size_if_inline(cell: *mut Header) -> Option<usize> {
    // SAFETY: the caller vouches for the cell.
    let storage = unsafe { (*cell.cast::<StringCell>()).storage.get_mut() };
    matches!(storage, Storage::Inline(..)).then_some(size_of::<StringCell>())
}
