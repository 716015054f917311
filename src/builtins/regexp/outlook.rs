//! What can be told about a pattern's matches without running it, which rules out most places and most choices.

use memchr::memmem::Finder;

use super::IGNORE_CASE;
use super::leaves::{Assertion, Bytes, plain_byte};
use super::steps::{Code, Step};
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
                Step::Open(_) | Step::Close(_) | Step::StartTurn | Step::Atomic { .. } => table[index + 1],
                Step::SearchStart | Step::MayBeLigature => table[index + 1],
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
    /// Every match starts with this many bytes, and the table says how far the last of them rules a start out.
    Leaps(usize, Box<[u8; 256]>),
    Anywhere,
}

impl Starts {
    pub fn new(tree: &Node, code: &Code, first_bytes: Bytes) -> Starts {
        let steps = &code.steps[..];
        let bytes: Vec<u8> = (0..=u8::MAX).filter(|&byte| first_bytes.has(byte)).take(4).collect();
        match (steps.iter().find(|step| !matches!(step, Step::Open(_))), &texts(tree)[0], &bytes[..]) {
            (Some(Step::Assert(Assertion::TextStart) | Step::SearchStart), ..) => Starts::OnlyHere,
            (Some(Step::Assert(Assertion::LineStart)), ..) => Starts::Lines,
            (_, prefix, _) if prefix.len() > 1 => Starts::Text(finder(prefix)),
            _ if let Some(leaps) = leaps(code) => leaps,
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
            Starts::Leaps(length, leaps) => {
                let mut start = 0;
                loop {
                    start += match rest.get(start + length - 1).map(|&last| leaps[usize::from(last)]) {
                        None => break None,
                        Some(0) if first_bytes.has(rest[start]) => break Some(start),
                        Some(leap) => usize::from(leap.max(1)),
                    };
                }
            }
            Starts::Anywhere => rest.iter().position(|&byte| first_bytes.has(byte)),
        };
        at + skipped.unwrap_or(rest.len())
    }
}

/// Horspool's search, for a pattern that opens with several narrow sets, as a word does when case is ignored.
fn leaps(code: &Code) -> Option<Starts> {
    const SHORTEST: usize = 4;
    const WIDEST_SET: usize = 16;
    let members = |step: &Step| match step {
        Step::Character(set) => Some((0..=u8::MAX).filter(|&byte| set.first_bytes.has(byte)).collect::<Vec<u8>>()),
        _ => None,
    };
    let is_narrow = |bytes: &Vec<u8>| {
        bytes.iter().filter(|byte| byte.is_ascii()).count() <= WIDEST_SET && (!code.is_utf8 || bytes.is_ascii())
    };
    let steps = code.steps.iter().filter(|step| !matches!(step, Step::Open(_) | Step::Close(_) | Step::Assert(_)));
    let sets: Vec<Vec<u8>> = steps.map_while(members).take_while(is_narrow).take(u8::MAX.into()).collect();
    let mut table = Box::new([sets.len() as u8; 256]);
    for (bytes, distance) in sets.iter().zip((0..sets.len() as u8).rev()) {
        bytes.iter().for_each(|&byte| table[usize::from(byte)] = distance);
    }
    (sets.len() >= SHORTEST).then_some(Starts::Leaps(sets.len(), table))
}

/// How many bytes from the end of the text a match can start, if it must reach that end and has a limit on its length.
pub fn reach_from_end(tree: &Node) -> Option<usize> {
    fn ends_at_end(node: &Node) -> bool {
        match node {
            Node::Assertion(text) => matches!(*text, b"\\z" | b"\\Z"),
            Node::Sequence(_) | Node::Capture(..) | Node::Atomic(_) => node.children().last().is_some_and(ends_at_end),
            Node::Choice(branches) => branches.iter().all(ends_at_end),
            _ => false,
        }
    }
    // `\Z` may leave a newline after it.
    tree.widths().filter(|_| ends_at_end(tree))?.1.checked_add(1)?.checked_mul(char::MAX_LEN_UTF8)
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
