//! Interned names, shared by the parser and the running program.
//!
//! A [`Sym`] is a pointer to an entry that lives as long as the process, so comparing, hashing and copying one costs a
//! single word, and reading its text takes no lock.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::atomic::{AtomicPtr, AtomicU32, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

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
    was_claimed: bool,
}

/// An interned name.
#[derive(Clone, Copy)]
pub struct Sym(pub &'static SymbolEntry);

/// The symbol for each text and encoding.
type Table<'a> = HashMap<(&'a [u8], u8), Sym, FixedState>;

fn table() -> MutexGuard<'static, Table<'static>> {
    static TABLE: LazyLock<Mutex<Table>> =
        LazyLock::new(|| Mutex::new(HashMap::with_capacity_and_hasher(800, FixedState::default())));
    TABLE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn find<'a>(table: &Table<'a>, bytes: &'a [u8], encoding: u8) -> Option<Sym> {
    table.get(&(bytes, encoding)).copied()
}

/// Room for one name, which any thread may replace.
struct Recent(AtomicPtr<SymbolEntry>);

impl Recent {
    #[inline]
    fn get(&self) -> Option<Sym> {
        // SAFETY: only the address of an entry is stored here, and entries are never freed or changed.
        unsafe { self.0.load(Ordering::Acquire).as_ref() }.map(Sym)
    }

    fn hold(&self, symbol: Sym) -> Sym {
        self.0.store(std::ptr::from_ref(symbol.0).cast_mut(), Ordering::Release);
        symbol
    }
}

/// Notice that an interpreter has a symbol of its own for a name that is not interned.
pub struct Claim(u64);

impl Claim {
    pub fn code(&self) -> u64 {
        self.0
    }
}

pub fn name_code(bytes: &[u8]) -> u64 {
    FixedState::default().hash_one(bytes)
}

/// How many claims there are on the names with this code, and on some others. It only rises while the table is locked.
fn claims_like(code: u64) -> &'static AtomicU32 {
    static CLAIMS: [AtomicU32; 8192] = [const { AtomicU32::new(0) }; _];
    &CLAIMS[code as usize % CLAIMS.len()]
}

impl Drop for Claim {
    fn drop(&mut self) {
        claims_like(self.0).fetch_sub(1, Ordering::Relaxed);
    }
}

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
        Sym::recent(bytes, encoding).unwrap_or_else(|place| place.hold(Sym::intern(bytes, encoding)))
    }

    /// The name if it has been asked for lately, which takes no lock, and otherwise the place for it.
    #[inline]
    fn recent(bytes: &[u8], encoding: u8) -> Result<Sym, &'static Recent> {
        static RECENT: [Recent; 1024] = [const { Recent(AtomicPtr::new(std::ptr::null_mut())) }; _];
        let place = &RECENT[name_code(bytes) as usize % RECENT.len()];
        place.get().filter(|known| known.0.encoding == encoding && known.bytes() == bytes).ok_or(place)
    }

    fn intern(bytes: &[u8], encoding: u8) -> Sym {
        let mut table = table();
        if let Some(symbol) = find(&table, bytes, encoding) {
            return symbol;
        }
        let was_claimed = claims_like(name_code(bytes)).load(Ordering::Relaxed) > 0;
        let bytes: &'static [u8] = Box::leak(bytes.into());
        let symbol = Sym(Box::leak(Box::new(SymbolEntry { bytes, encoding, was_claimed })));
        table.insert((bytes, encoding), symbol);
        symbol
    }

    /// The name if it is interned already, and otherwise a claim on it.
    pub fn find_or_claim(bytes: &[u8], encoding: u8) -> Result<Sym, Claim> {
        Sym::recent(bytes, encoding).or_else(|place| {
            let table = table();
            find(&table, bytes, encoding).map(|symbol| place.hold(symbol)).ok_or_else(|| {
                let code = name_code(bytes);
                claims_like(code).fetch_add(1, Ordering::Relaxed);
                Claim(code)
            })
        })
    }

    /// Whether some interpreter may still have a symbol of its own for this name.
    #[inline(always)]
    pub fn was_claimed(self) -> bool {
        self.0.was_claimed
    }

    #[inline]
    pub fn cached(cache: &std::sync::OnceLock<Sym>, name: &'static str) -> Sym {
        *cache.get_or_init(|| Sym::new(name))
    }

    /// Every symbol interned so far, in no particular order.
    pub fn all() -> Vec<Sym> {
        table().values().copied().collect()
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
