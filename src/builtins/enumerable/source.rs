//! Where an Enumerable method gets its elements, so that one body serves every class.
//!
//! An Array, a Hash, a Set or a Range of integers is walked directly while its `each` is the native one. Anything else has
//! its `each` called with a block that runs Rust code.

use crate::builtins::set::Set;
use crate::object::Entries;
use crate::runtime::frame::current_method;
use crate::runtime::prelude::*;
use crate::runtime::unwind::with_exit;

/// As the type of a receiver: anything with `each`.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub receiver: &'a Value,
    arguments: Option<&'a Args<'a>>,
    is_direct: bool,
}

/// What one step of `each` yielded.
#[derive(Clone)]
pub enum Item<'a> {
    One(Value),
    /// An entry of a hash, which only becomes an array if something needs one.
    Pair(Value, Value),
    Several(&'a Args<'a>),
}

enum Cursor<'a> {
    Array(&'a Array, usize),
    Hash(Entries<'a>),
    Set(Entries<'a>),
    Integers(std::ops::Range<i64>),
}

impl<'a> Item<'a> {
    pub fn of(args: &'a Args<'a>) -> Item<'a> {
        if let [only] = args.values { Item::One(only.clone()) } else { Item::Several(args) }
    }

    /// The element, which is an array if several values were yielded.
    #[inline]
    pub fn value(self) -> Value {
        match self {
            Item::One(value) => value,
            Item::Pair(key, value) => Array::pair(key, value).into(),
            Item::Several(args) => args.packed(),
        }
    }

    /// Yields the values just as `each` did.
    #[inline]
    pub fn pass_to(self, block: &Block) -> Result {
        match self {
            Item::One(value) => block.call1(value),
            Item::Pair(key, value) => block.call_pair(key, value),
            Item::Several(Args { values: [first, second], .. }) => block.call2(first, second),
            Item::Several(args) => block.call(args.values),
        }
    }

    /// Yields the element as one value.
    #[inline]
    pub fn ask(&self, block: &Block) -> Result {
        match self {
            Item::One(value) => block.call1(value),
            Item::Several(args) if !block.is_lambda() || block.arity() < 2 => block.call1(args.packed()),
            _ => self.clone().pass_to(block),
        }
    }
}

impl Cursor<'_> {
    #[inline]
    fn next(&mut self) -> Option<Item<'static>> {
        match self {
            Cursor::Array(array, index) => array.get(std::mem::replace(index, *index + 1)).map(Item::One),
            Cursor::Hash(entries) => entries.next().map(|(key, value)| Item::Pair(key, value)),
            Cursor::Set(entries) => entries.next().map(|(element, _)| Item::One(element)),
            Cursor::Integers(integers) => integers.next().map(|integer| Item::One(integer.into())),
        }
    }
}

impl<'a> FromValue<'a> for Source<'a> {
    #[inline]
    fn from_value(receiver: &'a Value) -> Result<Source<'a>> {
        let class = match receiver.view() {
            View::Array(_) => Builtin::Array,
            View::Hash(_) => Builtin::Hash,
            _ if receiver.cast::<Range>().is_some() => Builtin::Range,
            _ if receiver.data::<Set>().is_some() => Builtin::Set,
            _ => return Ok(Source { receiver, arguments: None, is_direct: false }),
        };
        Ok(Source { receiver, arguments: None, is_direct: receiver.is_plain(class) || may_skip_each(receiver, class) })
    }
}

/// The methods that Array and Hash define for themselves never call `each`, even in a subclass that redefines it.
fn may_skip_each(receiver: &Value, class: Builtin) -> bool {
    receiver.find_method(sym!("each")).is_some_and(|each| each.is_builtin(class, "each"))
        || class != Builtin::Range && current_method().is_some_and(|method| method.defined_in.is(class))
}

/// The integers of a Range whose ends are small integers.
#[inline]
pub fn small_integers(range: &Range) -> Option<std::ops::Range<i64>> {
    Some(range.first().as_int()?..range.last().as_int()? + i64::from(!range.is_exclusive()))
}

impl<'a> Source<'a> {
    /// The same source, with arguments to give `each`.
    pub fn with_arguments(self, args: &'a Args<'a>) -> Source<'a> {
        if args.values.is_empty() { self } else { Source { arguments: Some(args), is_direct: false, ..self } }
    }

    /// The receiver, if it is an Array that may be read directly.
    #[inline]
    pub fn array(self) -> Option<&'a Array> {
        self.receiver.cast().filter(|_| self.is_direct)
    }

    #[inline]
    fn cursor(self) -> Option<Cursor<'a>> {
        if !self.is_direct {
            None
        } else if let Some(array) = self.receiver.cast() {
            Some(Cursor::Array(array, 0))
        } else if let Some(hash) = self.receiver.cast::<Hash>() {
            Some(Cursor::Hash(hash.iter()))
        } else if let Some(set) = self.receiver.data::<Set>() {
            Some(Cursor::Set(set.members.iter()))
        } else {
            small_integers(self.receiver.cast()?).map(Cursor::Integers)
        }
    }

    /// Visits the elements for as long as `visit` returns true.
    #[inline]
    pub fn walk_while(self, mut visit: impl FnMut(Item) -> Result<bool>) -> Result<()> {
        let Some(mut cursor) = self.cursor() else {
            return self.call_each(-1, &mut |item| Ok(visit(item)?.then_some(NIL)));
        };
        while let Some(item) = cursor.next()
            && visit(item)?
        {
            check_stack()?;
        }
        Ok(())
    }

    #[inline]
    pub fn walk(self, mut visit: impl FnMut(Item) -> Result<()>) -> Result<()> {
        self.walk_while(|item| visit(item).map(|()| true))
    }

    /// Like [`Source::walk`], for a method whose block's `arity` and answers `each` can see.
    #[inline]
    pub fn walk_answering(self, arity: impl FnOnce() -> i64, mut visit: impl FnMut(Item) -> Result) -> Result<()> {
        if self.cursor().is_some() {
            self.walk(|item| visit(item).map(drop))
        } else {
            self.call_each(arity(), &mut |item| visit(item).map(Some))
        }
    }

    /// Calls `each`, giving its `yield` what `visit` answers, until that is `None`.
    fn call_each(self, arity: i64, visit: &mut dyn FnMut(Item) -> Result<Option<Value>>) -> Result<()> {
        let arguments = self.arguments.copied().unwrap_or_default();
        with_exit(|exit| {
            let step = |args: &Args| visit(Item::of(args))?.ok_or_else(|| exit.leave(NIL));
            Block::with_closure_of_arity(arity, step, |block| {
                self.receiver.send_with(sym!("each"), &arguments.with_block(block))
            })
        })
        .map(drop)
    }

    pub fn to_vec(self) -> Result<Vec<Value>> {
        let mut values = Vec::new();
        match self.array() {
            Some(array) => values = array.to_vec(),
            None => self.walk(|item| {
                values.push(item.value());
                Ok(())
            })?,
        }
        Ok(values)
    }
}
