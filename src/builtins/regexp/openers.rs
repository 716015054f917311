//! Which ASCII characters a match can start with. A scanner tries one pattern after another at one place, and this
//! refuses most of them without starting an engine.

use std::cell::Cell;

use super::quick::Quick;
use super::tree::Node;

/// Working the characters out costs about as much as this many attempts.
const ATTEMPTS_BEFORE: u32 = 100;
const ALL: u128 = u128::MAX;

/// A bit for each character that is ruled out.
#[derive(Default)]
pub struct Openers {
    attempts: Cell<u32>,
    excluded: Cell<u128>,
}

impl Openers {
    /// Whether no match can start with `byte`. Once the pattern has had some use, `find` is asked for [`of`] it.
    #[inline]
    pub fn exclude(&self, byte: u8, find: impl FnOnce() -> Option<u128>) -> bool {
        if self.attempts.get() <= ATTEMPTS_BEFORE && self.attempts.replace(self.attempts.get() + 1) == ATTEMPTS_BEFORE {
            self.excluded.set(!find().unwrap_or(ALL));
        }
        byte.is_ascii() && self.excluded.get() >> byte & 1 == 1
    }
}

/// A bit for each character that a match may start with, unless it may be empty or there is no telling.
pub fn of(tree: &Node, is_utf8: bool) -> Option<u128> {
    let mut leaves = Vec::new();
    if collect(tree, &mut leaves)? {
        return None;
    }
    leaves.sort_unstable();
    leaves.dedup();
    leaves.into_iter().try_fold(0, |bits, (pattern, options)| {
        let (leaf, _) = Quick::compile(pattern, options, is_utf8).ok()?;
        Some((0..128).filter(|&byte| leaf.length_at(&[byte], 0).is_some()).fold(bits, |bits, byte| bits | 1 << byte))
    })
}

/// Adds the characters that can come first, and says whether the node can also match without any.
fn collect<'a>(node: &Node<'a>, leaves: &mut Vec<(&'a [u8], i32)>) -> Option<bool> {
    match node {
        Node::Character(pattern, options) => {
            leaves.push((pattern, *options));
            Some(false)
        }
        Node::Assertion(_) | Node::SearchStart | Node::Keep | Node::Look { .. } => Some(true),
        Node::Sequence(parts) => {
            parts.iter().try_fold(true, |is_reached, part| Some(is_reached && collect(part, leaves)?))
        }
        Node::Choice(parts) => {
            parts.iter().try_fold(false, |may_be_empty, part| Some(collect(part, leaves)? || may_be_empty))
        }
        Node::Repeat { body, least, .. } => Some(collect(body, leaves)? || *least == 0),
        Node::Capture(_, body) | Node::Atomic(body) => collect(body, leaves),
        _ => None,
    }
}
