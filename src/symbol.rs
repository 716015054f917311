//! Interned names, shared by the parser and the running program.
//!
//! A [`Sym`] is a pointer to an entry that lives as long as the process, so comparing, hashing and copying one costs a
//! single word, and reading its text takes no lock.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use foldhash::fast::FixedState;

/// The index of UTF-8 in the table of encodings.
pub const UTF_8_INDEX: u8 = 1;
/// The index of US-ASCII in the table of encodings.
pub const US_ASCII_INDEX: u8 = 2;

/// The text of a symbol. The alignment leaves the low bits of its address free for a value's tag.
#[repr(align(16))]
pub struct SymbolEntry {
    bytes: &'static [u8],
    encoding: u8,
}

/// An interned name.
#[derive(Clone, Copy)]
pub struct Sym(pub &'static SymbolEntry);

type Table = HashMap<(&'static [u8], u8), Sym, FixedState>;

static TABLE: LazyLock<Mutex<Table>> =
    LazyLock::new(|| Mutex::new(HashMap::with_capacity_and_hasher(800, FixedState::default())));

/// The [`Sym`] for a string literal, interned the first time that this use of the macro runs.
macro_rules! sym {
    ($name:literal) => {{
        static CACHE: std::sync::OnceLock<$crate::symbol::Sym> = std::sync::OnceLock::new();
        $crate::symbol::Sym::cached(&CACHE, $name)
    }};
}
pub(crate) use sym;

impl Sym {
    pub fn new(name: &str) -> Sym {
        Sym::from_bytes(name.as_bytes())
    }

    /// Interns source text: US-ASCII when it can be, and UTF-8 otherwise.
    pub fn from_bytes(bytes: &[u8]) -> Sym {
        Sym::with_encoding(bytes, if bytes.is_ascii() { US_ASCII_INDEX } else { UTF_8_INDEX })
    }

    pub fn with_encoding(bytes: &[u8], encoding: u8) -> Sym {
        let mut table = TABLE.lock().unwrap_or_else(PoisonError::into_inner);
        let known: &HashMap<(&[u8], u8), Sym, FixedState> = &table;
        if let Some(&symbol) = known.get(&(bytes, encoding)) {
            return symbol;
        }
        let bytes: &'static [u8] = Box::leak(bytes.into());
        let symbol = Sym(Box::leak(Box::new(SymbolEntry { bytes, encoding })));
        table.insert((bytes, encoding), symbol);
        symbol
    }

    #[inline]
    pub fn cached(cache: &std::sync::OnceLock<Sym>, name: &'static str) -> Sym {
        *cache.get_or_init(|| Sym::new(name))
    }

    /// Every symbol interned so far, in no particular order.
    pub fn all() -> Vec<Sym> {
        TABLE.lock().unwrap_or_else(PoisonError::into_inner).values().copied().collect()
    }

    #[inline]
    pub fn bytes(self) -> &'static [u8] {
        self.0.bytes
    }

    pub fn encoding_index(self) -> u8 {
        self.0.encoding
    }

    /// The name as Rust text, with any bytes that are not UTF-8 replaced.
    pub fn text(self) -> Cow<'static, str> {
        String::from_utf8_lossy(self.0.bytes)
    }

    /// This name with `suffix` added, as a writer's name is made from its reader's.
    pub fn with_suffix(self, suffix: &str) -> Sym {
        Sym::with_encoding(&[self.bytes(), suffix.as_bytes()].concat(), self.0.encoding)
    }
}

impl PartialEq for Sym {
    #[inline]
    fn eq(&self, other: &Sym) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Sym {}

impl PartialEq<&str> for Sym {
    fn eq(&self, other: &&str) -> bool {
        self.bytes() == other.as_bytes()
    }
}

impl Hash for Sym {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl fmt::Display for Sym {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text())
    }
}

impl fmt::Debug for Sym {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, ":{self}")
    }
}
