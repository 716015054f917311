//! Symbols as values.
//!
//! A symbol that the source or the interpreter names is an immediate [`Sym`], which is never freed. One that a script
//! makes from a string is a heap cell, which is. A name has only one of the two forms in an interpreter at any time: if
//! it is interned while its cell is alive, the cell goes on standing for it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::mem::ManuallyDrop;

use foldhash::fast::FixedState;
use smallvec::SmallVec;

use super::{Builtin, Encoding, Gc, Handle, Kind, Payload, Str, Value};
use crate::symbol::{Claim, Sym, name_code};

/// A Ruby Symbol in either form.
#[repr(transparent)]
pub struct Symbol(Value);

// SAFETY: the wrapper is transparent, and its methods handle both forms.
unsafe impl Handle for Symbol {
    #[inline]
    fn accepts(value: &Value) -> bool {
        value.is_symbol()
    }

    fn type_name() -> &'static str {
        "Symbol"
    }
}

struct Dynamic {
    name: SmallVec<[u8; 16]>,
    encoding: Encoding,
    claim: Claim,
}

/// The words of the cells whose names have each hash code.
type Cells = HashMap<u64, SmallVec<[u64; 1]>, FixedState>;

thread_local! {
    static CELLS: ManuallyDrop<RefCell<Cells>> =
        const { ManuallyDrop::new(RefCell::new(HashMap::with_hasher(FixedState::with_seed(0)))) };
}

super::trace_fields!(Dynamic {});

// SAFETY: no other type has this kind.
unsafe impl Payload for Dynamic {
    const NAME: &'static str = "Symbol";
    const KIND: Kind = Kind::Symbol;
}

impl Drop for Dynamic {
    fn drop(&mut self) {
        // SAFETY: a `Dynamic` is only ever dropped in its cell, and the loan is only asked for its word.
        let own = unsafe { Gc::lend_contents(self) }.bits();
        CELLS.with(|cells| {
            if let Entry::Occupied(mut alike) = cells.borrow_mut().entry(self.claim.code()) {
                alike.get_mut().retain(|bits| *bits != own);
                if alike.get().is_empty() {
                    alike.remove();
                }
            }
        });
    }
}

pub(super) fn shut_down() {
    drop(CELLS.with(|cells| cells.take()));
}

/// The live cell for a name, if there is one.
pub(super) fn cell_named(name: &[u8], encoding: u8) -> Option<Value> {
    let has_name = |&bits: &u64| {
        // SAFETY: a cell leaves the table when it is freed.
        let dynamic = unsafe { Gc::<Dynamic>::contents_of(bits) };
        *dynamic.name == *name && dynamic.encoding.0 == encoding
    };
    let bits = CELLS.with(|cells| cells.borrow().get(&name_code(name))?.iter().copied().find(has_name))?;
    // SAFETY: as above.
    Some(unsafe { Value::clone_bits(bits) })
}

impl Symbol {
    /// The symbol with the text of `name`.
    pub fn named(name: &Str) -> Value {
        let (bytes, encoding) = (name.bytes(), if name.is_ascii() { Encoding::US_ASCII } else { name.encoding() });
        cell_named(&bytes, encoding.0).unwrap_or_else(|| match Sym::find_or_claim(&bytes, encoding.0) {
            Ok(interned) => interned.into(),
            Err(claim) => {
                let code = claim.code();
                let dynamic = Dynamic { name: SmallVec::from_slice(&bytes), encoding, claim };
                let cell = Value::from(Gc::builtin(Builtin::Symbol, dynamic));
                cell.set_frozen();
                CELLS.with(|cells| cells.borrow_mut().entry(code).or_default().push(cell.bits()));
                cell
            }
        })
    }

    /// Every symbol that exists, in no particular order.
    pub fn all() -> Vec<Value> {
        let cells: Vec<u64> = CELLS.with(|cells| cells.borrow().values().flatten().copied().collect());
        let interned = Sym::all().into_iter().map(Value::from).filter(|symbol| !symbol.is_heap());
        // SAFETY: a cell leaves the table when it is freed, and none is freed here.
        interned.chain(cells.into_iter().map(|bits| unsafe { Value::clone_bits(bits) })).collect()
    }

    #[inline]
    fn parts(&self) -> (&[u8], Encoding) {
        match (self.0.as_immediate_symbol(), self.0.data::<Dynamic>()) {
            (Some(interned), _) => (interned.bytes(), Encoding(interned.encoding_index())),
            (None, Some(dynamic)) => (&dynamic.name, dynamic.encoding),
            (None, None) => unreachable!("a symbol has one of the two forms"),
        }
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        self.parts().0
    }

    pub fn encoding(&self) -> Encoding {
        self.parts().1
    }

    /// The interned name, which is never freed.
    #[inline(never)]
    pub fn intern(&self) -> Sym {
        self.0.as_immediate_symbol().unwrap_or_else(|| Sym::with_encoding(self.bytes(), self.encoding().0))
    }
}

impl From<&Symbol> for Str {
    fn from(symbol: &Symbol) -> Str {
        Str::new(symbol.bytes(), symbol.encoding())
    }
}

impl From<&Symbol> for Value {
    fn from(symbol: &Symbol) -> Value {
        symbol.0.clone()
    }
}

impl std::fmt::Display for Symbol {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&String::from_utf8_lossy(self.bytes()))
    }
}
