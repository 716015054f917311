//! What can be told about a pattern's matches without running it, which rules out most places and most choices.

use memchr::memmem::Finder;

use super::IGNORE_CASE;
use super::leaves::{Assertion, Bytes, plain_byte};
use super::steps::Step;
use super::tree::Node;

/// For each step, the bytes in front of which a match can go on from it.
pub fn next_bytes(steps: &[Step]) -> Vec<Bytes> {
    let (mut table, mut has_grown) = (vec![Bytes::default(); steps.len()], true);
    // The end of a loop depends on its start, so that takes another pass.
    while std::mem::take(&mut has_grown) {
        for (index, step) in steps.iter().enumerate().rev() {
            let bytes = match *step {
                Step::Character(ref set) => set.first_bytes,
                Step::Star(ref set, _) => set.first_bytes.or(table[index + 1]),
                Step::Assert(ref assertion) => assertion.next_bytes().and(table[index + 1]),
                Step::Fork { first, second, .. } => table[first].or(table[second]),
                Step::EndTurn { exit } => table[exit].or(table[index + 1]),
                Step::Ahead { next, is_negative: false } => table[next].and(table[index + 1]),
                Step::Jump(next) | Step::Ahead { next, .. } | Step::Behind { next, .. } => table[next],
                Step::Open(_) | Step::Close(_) | Step::SearchStart | Step::StartTurn | Step::Atomic { .. } => {
                    table[index + 1]
                }
                _ => Bytes::ALL,
            };
            has_grown |= std::mem::replace(&mut table[index], bytes) != bytes;
        }
    }
    table
}

/// How to find the next place where a match may start.
pub enum Starts {
    /// `\A` or `\G` comes first.
    OnlyHere,
    Lines,
    Text(Box<Finder<'static>>),
    OneOf([u8; 3]),
    Anywhere,
}

impl Starts {
    pub fn new(tree: &Node, steps: &[Step], first_bytes: Bytes) -> Starts {
        let bytes: Vec<u8> = (0..=u8::MAX).filter(|&byte| first_bytes.has(byte)).take(4).collect();
        match (steps.iter().find(|step| !matches!(step, Step::Open(_))), &texts(tree)[0], &bytes[..]) {
            (Some(Step::Assert(Assertion::TextStart) | Step::SearchStart), ..) => Starts::OnlyHere,
            (Some(Step::Assert(Assertion::LineStart)), ..) => Starts::Lines,
            (_, prefix, _) if prefix.len() > 1 => Starts::Text(finder(prefix)),
            (_, _, &[first, .., last] | &[first @ last]) if bytes.len() <= 3 => {
                Starts::OneOf([first, bytes[bytes.len() / 2], last])
            }
            _ => Starts::Anywhere,
        }
    }

    /// The first place from `at` on that is not ruled out. The end of the text never is.
    #[inline]
    pub fn find(&self, text: &[u8], at: usize, first_bytes: &Bytes) -> usize {
        let rest = &text[at..];
        let skipped = match self {
            Starts::OnlyHere => Some(0),
            Starts::Lines if at == 0 => Some(0),
            Starts::Lines => memchr::memchr(b'\n', &text[at - 1..]),
            Starts::Text(finder) => finder.find(rest),
            &Starts::OneOf([first, second, third]) => memchr::memchr3(first, second, third, rest),
            Starts::Anywhere => rest.iter().position(|&byte| first_bytes.has(byte)),
        };
        at + skipped.unwrap_or(rest.len())
    }
}

fn finder(text: &[u8]) -> Box<Finder<'static>> {
    Box::new(Finder::new(text).into_owned())
}

/// Text that is part of every match, other than what they all start with.
pub fn required_text(tree: &Node) -> Option<Box<Finder<'static>>> {
    texts(tree).iter().skip(1).filter(|text| !text.is_empty()).max_by_key(|text| text.len()).map(|text| finder(text))
}

/// The runs of plain characters that every match has. The first is at its start, and may be empty.
fn texts(tree: &Node) -> Vec<Vec<u8>> {
    fn collect(node: &Node, current: &mut Vec<u8>, finished: &mut Vec<Vec<u8>>) {
        match node {
            Node::Character(pattern, options)
                if let Some(byte) = plain_byte(pattern)
                    && options & IGNORE_CASE == 0 =>
            {
                current.push(byte)
            }
            Node::Sequence(_) | Node::Capture(..) | Node::Atomic(_) => {
                node.children().iter().for_each(|child| collect(child, current, finished))
            }
            Node::Assertion(_) | Node::Look { .. } => {}
            _ => finished.push(std::mem::take(current)),
        }
    }
    let (mut current, mut finished) = (Vec::new(), Vec::new());
    collect(tree, &mut current, &mut finished);
    finished.push(current);
    finished
}
