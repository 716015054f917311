//! The structure of a pattern that the quick engine has accepted. What a single character or assertion means is left to
//! that engine, so the leaves here are only text.

use super::quick::Names;
use super::source::{Parsed, original_name};
use super::{EXTENDED, IGNORE_CASE, MULTILINE};

pub enum Node<'a> {
    /// A pattern that matches one character, and the options that it is read with.
    Character(&'a [u8], i32),
    /// One of `^`, `$`, `\A`, `\z`, `\Z`, `\b` and `\B`.
    Assertion(&'a [u8]),
    /// `\R` or `\X`
    Cluster(&'a [u8]),
    SearchStart,
    Keep,
    Sequence(Vec<Node<'a>>),
    Choice(Vec<Node<'a>>),
    Repeat {
        body: Box<Node<'a>>,
        least: usize,
        most: Option<usize>,
        is_lazy: bool,
    },
    Capture(usize, Box<Node<'a>>),
    Atomic(Box<Node<'a>>),
    Look {
        body: Box<Node<'a>>,
        is_behind: bool,
        is_negative: bool,
    },
    Absent(Box<Node<'a>>),
    Reference {
        groups: Vec<usize>,
        ignores_case: bool,
    },
    /// A back-reference to a group at some level of a recursion.
    LevelReference,
    Call(usize),
    Conditional(Vec<usize>, Box<[Node<'a>; 2]>),
}

impl<'a> Node<'a> {
    pub fn children(&self) -> &[Node<'a>] {
        match self {
            Node::Sequence(nodes) | Node::Choice(nodes) => nodes,
            Node::Conditional(_, branches) => &branches[..],
            Node::Repeat { body, .. }
            | Node::Capture(_, body)
            | Node::Atomic(body)
            | Node::Look { body, .. }
            | Node::Absent(body) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// Whether this node or one inside it passes the test.
    pub fn any(&self, test: &dyn Fn(&Node) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.any(test))
    }

    /// Whether what can match next depends on nothing but the position, so that a failure there can be remembered.
    pub fn is_memoryless(&self) -> bool {
        !self.any(&|node| {
            matches!(
                node,
                Node::Reference { .. } | Node::LevelReference | Node::Call(_) | Node::Conditional(..) | Node::Absent(_)
            )
        })
    }

    /// What Ruby promises linear time for.
    pub fn is_linear(&self) -> bool {
        let commits_to_capture = |node: &Node| {
            matches!(node, Node::Atomic(_) | Node::Look { is_behind: false, .. })
                && node.any(&|inner| matches!(inner, Node::Capture(..)))
        };
        self.is_memoryless() && !self.any(&commits_to_capture)
    }

    pub fn can_be_empty(&self) -> bool {
        match self {
            Node::Character(..) | Node::Cluster(_) => false,
            Node::Choice(nodes) => nodes.iter().any(Node::can_be_empty),
            Node::Repeat { least: 1.., .. } | Node::Sequence(_) | Node::Capture(..) | Node::Atomic(_) => {
                self.children().iter().all(Node::can_be_empty)
            }
            _ => true,
        }
    }

    /// The fewest and the most characters that it matches, where that is known and has a limit.
    pub fn widths(&self) -> Option<(usize, usize)> {
        let mut inner = self.children().iter().map(Node::widths);
        match self {
            Node::Character(..) => Some((1, 1)),
            Node::Assertion(_) | Node::SearchStart | Node::Keep | Node::Look { .. } => Some((0, 0)),
            Node::Choice(_) => inner.try_fold((usize::MAX, 0), |(low, high), next| {
                next.map(|(least, most)| (low.min(least), high.max(most)))
            }),
            Node::Sequence(_) | Node::Capture(..) | Node::Atomic(_) => inner
                .try_fold((0usize, 0usize), |(low, high), next| {
                    low.checked_add(next?.0).zip(high.checked_add(next?.1))
                }),
            Node::Repeat { body, least, most, .. } => {
                let (low, high) = body.widths()?;
                low.checked_mul(*least).zip(high.checked_mul((*most)?))
            }
            _ => None,
        }
    }

    /// Whether it has a look-behind that the quick engine allows and Ruby does not.
    pub fn has_invalid_look_behind(&self) -> bool {
        let is_refused = |node: &Node| match node {
            Node::Repeat { least, most, .. } => Some(*least) != *most,
            Node::Reference { .. } | Node::LevelReference | Node::Absent(_) | Node::Cluster(_) => true,
            // A repeated assertion is put in an atomic group for the engine's sake.
            Node::Atomic(body) => body.widths() != Some((0, 0)),
            _ => false,
        };
        self.any(&|node| matches!(node, Node::Look { body, is_behind: true, .. } if body.any(&is_refused)))
    }
}

struct Parser<'a, 'n> {
    rest: &'a [u8],
    options: i32,
    is_utf8: bool,
    names: &'n Names,
    /// The number of groups that have been opened.
    groups: usize,
}

/// The tree of a pattern, and its number of groups without the whole match.
pub fn parse<'a>(pattern: &'a [u8], options: i32, is_utf8: bool, names: &Names) -> Parsed<(Node<'a>, usize)> {
    let mut parser = Parser { rest: pattern, options, is_utf8, names, groups: 0 };
    Ok((parser.choice()?, parser.groups))
}

fn number(digits: &[u8]) -> Option<usize> {
    str::from_utf8(digits).ok().filter(|_| digits.iter().all(u8::is_ascii_digit))?.parse().ok()
}

/// The bounds in `{n,m}` and its short forms, and its length. Anything else that starts with a brace is plain text.
pub fn interval(text: &[u8]) -> Option<(usize, Option<usize>, usize)> {
    let inside = text.strip_prefix(b"{")?;
    let length = inside.iter().take_while(|byte| byte.is_ascii_digit() || **byte == b',').count();
    inside.get(length).filter(|&&byte| byte == b'}')?;
    let (least, most) = match inside[..length].split(|&byte| byte == b',').collect::<Vec<_>>()[..] {
        [count] => (number(count)?, number(count)),
        [[], most] => (0, Some(number(most)?)),
        [least, most] => (number(least)?, number(most)),
        _ => return None,
    };
    Some((least, most, length + 2))
}

impl<'a> Parser<'a, '_> {
    fn take(&mut self, count: usize) -> &'a [u8] {
        let (taken, rest) = self.rest.split_at(count.min(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn skip(&mut self, text: &[u8]) -> bool {
        self.rest.strip_prefix(text).inspect(|rest| self.rest = rest).is_some()
    }

    /// The text before `end`, which is passed over too.
    fn take_until(&mut self, end: u8) -> &'a [u8] {
        let taken = self.take(memchr::memchr(end, self.rest).unwrap_or(usize::MAX));
        self.take(1);
        taken
    }

    fn skip_blanks(&mut self) {
        let is_extended = self.options & EXTENDED != 0;
        while self.skip(b"(?#)") || is_extended && b" \t\n\r\x0c".iter().any(|blank| self.skip(&[*blank])) {}
    }

    fn branches(&mut self) -> Parsed<Vec<Node<'a>>> {
        let mut branches = vec![self.sequence()?];
        while self.skip(b"|") {
            branches.push(self.sequence()?);
        }
        Ok(branches)
    }

    fn choice(&mut self) -> Parsed<Node<'a>> {
        let mut branches = self.branches()?;
        Ok(if branches.len() == 1 { branches.remove(0) } else { Node::Choice(branches) })
    }

    fn sequence(&mut self) -> Parsed<Node<'a>> {
        let mut nodes = Vec::new();
        self.skip_blanks();
        while !matches!(self.rest, [] | [b'|' | b')', ..]) {
            let atom = self.atom()?;
            nodes.push(self.repeats(atom));
        }
        Ok(if nodes.len() == 1 { nodes.remove(0) } else { Node::Sequence(nodes) })
    }

    fn repeats(&mut self, mut node: Node<'a>) -> Node<'a> {
        loop {
            self.skip_blanks();
            let (least, most, length) = match (self.rest.first(), interval(self.rest)) {
                (Some(b'*'), _) => (0, None, 1),
                (Some(b'+'), _) => (1, None, 1),
                (Some(b'?'), _) => (0, Some(1), 1),
                (_, Some(bounds)) => bounds,
                _ => return node,
            };
            // After `{n}` a `?`, and after any braces a `+`, is one more repeat.
            let is_exact = length > 1 && !self.rest[..length].contains(&b',');
            self.take(length);
            let is_lazy = !is_exact && self.skip(b"?");
            node = Node::Repeat { body: Box::new(node), least, most, is_lazy };
            if length == 1 && !is_lazy && self.skip(b"+") {
                node = Node::Atomic(Box::new(node));
            }
        }
    }

    fn character(&mut self, length: usize) -> Node<'a> {
        Node::Character(self.take(length), self.options & !EXTENDED)
    }

    fn atom(&mut self) -> Parsed<Node<'a>> {
        Ok(match self.rest {
            [b'(', ..] => return self.group(),
            [b'\\', ..] => return self.escape(),
            [b'^' | b'$', ..] => Node::Assertion(self.take(1)),
            [b'[', ..] => self.character(class_length(self.rest)),
            [lead @ 0xc0..=0xff, ..] if self.is_utf8 => self.character(lead.leading_ones() as usize),
            _ => self.character(1),
        })
    }

    fn escape(&mut self) -> Parsed<Node<'a>> {
        let run = |skipped: usize, most: usize, test: fn(&u8) -> bool| {
            skipped + self.rest[skipped..].iter().take(most).take_while(|byte| test(byte)).count()
        };
        let ignores_case = self.options & IGNORE_CASE != 0;
        Ok(match self.rest[1..] {
            [b'A' | b'z' | b'Z' | b'b' | b'B', ..] => Node::Assertion(self.take(2)),
            [b'R' | b'X', ..] => Node::Cluster(self.take(2)),
            [letter @ (b'G' | b'K'), ..] => {
                self.take(2);
                if letter == b'G' { Node::SearchStart } else { Node::Keep }
            }
            [letter @ (b'k' | b'g'), b'<' | b'\'', ..] => {
                self.take(2);
                match self.groups_named() {
                    Some(groups) if letter == b'k' => Node::Reference { groups, ignores_case },
                    Some(groups) => Node::Call(groups[0]),
                    None => Node::LevelReference,
                }
            }
            [first @ b'1'..=b'9', ..] => {
                let length = run(1, usize::MAX, u8::is_ascii_digit);
                match number(&self.rest[1..length]).filter(|&group| group <= self.groups.max(9)) {
                    Some(group) => {
                        self.take(length);
                        Node::Reference { groups: vec![group], ignores_case }
                    }
                    None if first >= b'8' => self.character(2),
                    None => self.character(run(1, 3, |digit| matches!(digit, b'0'..=b'7'))),
                }
            }
            [b'p' | b'P', b'{', ..] => self.character(run(0, usize::MAX, |&byte| byte != b'}') + 1),
            [b'x', ..] => self.character(run(2, 2, u8::is_ascii_hexdigit)),
            _ => self.character(2),
        })
    }

    /// Reads `<name>` or `'name'`.
    fn name(&mut self) -> &'a [u8] {
        let end = if self.take(1) == b"<" { b'>' } else { b'\'' };
        self.take_until(end)
    }

    fn groups_named(&mut self) -> Option<Vec<usize>> {
        let name = self.name();
        self.groups_of(name)
    }

    fn groups_of(&self, name: &[u8]) -> Option<Vec<usize>> {
        let known =
            self.names.iter().find(|(known, _)| *known == original_name(name)).map(|(_, groups)| groups.clone());
        known.or_else(|| {
            Some(vec![match name {
                [b'-', digits @ ..] => (self.groups + 1).checked_sub(number(digits)?)?,
                [b'+', digits @ ..] => self.groups + number(digits)?,
                digits => number(digits)?,
            }])
        })
    }

    /// Reads what is left of a group, with these options.
    fn body(&mut self, options: i32) -> Parsed<Box<Node<'a>>> {
        let outer = std::mem::replace(&mut self.options, options);
        let body = self.choice()?;
        self.options = outer;
        Ok(Box::new(body))
    }

    fn capture(&mut self) -> Parsed<Node<'a>> {
        self.groups += 1;
        Ok(Node::Capture(self.groups, self.body(self.options)?))
    }

    fn group(&mut self) -> Parsed<Node<'a>> {
        let node = match self.rest[1..] {
            [b'?', b'=' | b'!', ..] | [b'?', b'<', b'=' | b'!', ..] => {
                let is_behind = self.rest[2] == b'<';
                let is_negative = self.take(3 + usize::from(is_behind)).ends_with(b"!");
                Node::Look { body: self.body(self.options)?, is_behind, is_negative }
            }
            [b'?', mark @ (b'>' | b'~'), ..] => {
                self.take(3);
                let body = self.body(self.options)?;
                if mark == b'>' { Node::Atomic(body) } else { Node::Absent(body) }
            }
            [b'?', b'<' | b'\'', ..] => {
                self.take(2);
                self.name();
                self.capture()?
            }
            [b'?', b'(', ..] => self.conditional()?,
            [b'?', ..] => {
                let options = self.switch_options();
                // Without a colon, they last to the end of the group around.
                if self.take(1) == b")" {
                    return Ok(*self.body(options)?);
                }
                *self.body(options)?
            }
            _ => {
                self.take(1);
                if self.names.is_empty() { self.capture()? } else { *self.body(self.options)? }
            }
        };
        self.take(1);
        Ok(node)
    }

    fn switch_options(&mut self) -> i32 {
        self.take(2);
        let (mut options, mut is_on) = (self.options, true);
        for letter in self.take(self.rest.iter().take_while(|letter| !b":)".contains(letter)).count()) {
            let bit = match letter {
                b'i' => IGNORE_CASE,
                b'm' => MULTILINE,
                b'x' => EXTENDED,
                _ => 0,
            };
            is_on &= *letter != b'-';
            options = if is_on { options | bit } else { options & !bit };
        }
        options
    }

    fn conditional(&mut self) -> Parsed<Node<'a>> {
        self.take(3);
        let name = matches!(self.rest, [b'<' | b'\'', ..]).then(|| self.name());
        let digits = self.take_until(b')');
        let groups = self.groups_of(name.unwrap_or(digits));
        let mut branches = self.branches()?;
        branches.resize_with(branches.len().max(2), || Node::Sequence(Vec::new()));
        let parts = groups.zip(<Box<[Node; 2]>>::try_from(branches).ok());
        parts.map(|(groups, branches)| Node::Conditional(groups, branches)).ok_or("invalid conditional pattern".into())
    }
}

/// The length of the brackets that `text` starts with.
fn class_length(text: &[u8]) -> usize {
    let (mut length, mut depth) = (0, 0);
    while length < text.len() && (length == 0 || depth > 0) {
        let rest = &text[length..];
        // A bracket that comes first is a member, not the end.
        let opening = [&b"[^]"[..], b"[]", b"["].into_iter().find(|opening| rest.starts_with(opening));
        depth += i32::from(opening.is_some()) - i32::from(rest[0] == b']');
        length += opening.map_or(1 + usize::from(rest[0] == b'\\'), <[u8]>::len);
    }
    length
}
