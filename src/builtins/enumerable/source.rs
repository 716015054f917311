//! Where an Enumerable method gets its elements, so that one body serves every class.
//!
//! An Array, a Hash, a Set or a Range of integers is walked directly while its `each` is the native one. Anything else has
//! its `each` called with a [callback](crate::runtime::callback), which is why a walk takes a state and a step, and not a
//! closure over the method's variables.

use crate::builtins::set::Set;
use crate::object::Entries;
use crate::runtime::callback::{Given, State, with_callback};
use crate::runtime::callers::current_method;
use crate::runtime::prelude::*;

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
    #[inline(always)]
    pub fn value(self) -> Value {
        match self {
            Item::One(value) => value,
            Item::Pair(key, value) => Array::pair(key, value).into(),
            Item::Several(args) => args.packed(),
        }
    }

    /// Yields the values just as `each` did.
    #[inline(always)]
    pub fn pass_to(self, block: &Block) -> Result {
        match self {
            Item::One(value) => block.call1(value),
            Item::Pair(key, value) => block.call_pair(key, value),
            Item::Several(Args { values: [first, second], .. }) => block.call2(first, second),
            Item::Several(args) => block.call(args.values),
        }
    }

    /// Yields the element as one value.
    #[inline(always)]
    pub fn ask(&self, block: &Block) -> Result {
        match self {
            Item::One(value) => block.call1(value),
            Item::Several(args) if !block.is_lambda() || block.arity() < 2 => block.call1(args.packed()),
            _ => self.clone().pass_to(block),
        }
    }
}

impl Cursor<'_> {
    #[inline(always)]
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

    /// Takes a step for each element for as long as the step returns true, and gives the state back.
    #[inline]
    pub fn walk_while<S: State, G: Given>(
        self,
        given: G,
        state: S,
        step: impl Fn(&S, G::During<'_>, Item) -> Result<bool> + Copy + 'static,
    ) -> Result<S> {
        self.run(|| -1, given, state, move |state, given, item| Ok(step(state, given, item)?.then_some(NIL)))
    }

    #[inline]
    pub fn walk<S: State, G: Given>(
        self,
        given: G,
        state: S,
        step: impl Fn(&S, G::During<'_>, Item) -> Result<()> + Copy + 'static,
    ) -> Result<S> {
        self.run(|| -1, given, state, move |state, given, item| step(state, given, item).map(|()| Some(NIL)))
    }

    /// Like [`Source::walk`], for a method whose block's `arity` and answers `each` can see.
    #[inline]
    pub fn walk_answering<S: State, G: Given>(
        self,
        arity: impl FnOnce() -> i64,
        given: G,
        state: S,
        step: impl Fn(&S, G::During<'_>, Item) -> Result + Copy + 'static,
    ) -> Result<S> {
        self.run(arity, given, state, move |state, given, item| step(state, given, item).map(Some))
    }

    /// Gives each `yield` what the step answers, until that is `None`.
    #[inline]
    fn run<S: State, G: Given>(
        self,
        arity: impl FnOnce() -> i64,
        given: G,
        state: S,
        step: impl Fn(&S, G::During<'_>, Item) -> Result<Option<Value>> + Copy + 'static,
    ) -> Result<S> {
        let Some(mut cursor) = self.cursor() else {
            let arguments = self.arguments.copied().unwrap_or_default();
            let each = |block: &Block| self.receiver.send_with(sym!("each"), &arguments.with_block(block));
            return with_callback(
                arity(),
                given,
                state,
                move |state, given, args| step(state, given, Item::of(args)),
                each,
            )
            .map(|(_, state)| state);
        };
        let given = G::from_option(given.as_option());
        holding(&state, || {
            while let Some(item) = cursor.next()
                && step(&state, given, item)?.is_some()
            {
                check_stack()?;
            }
            Ok(())
        })?;
        Ok(state)
    }

    /// The elements, in a new array.
    pub fn to_array(self) -> Result<Array> {
        if let Some(array) = self.array() {
            return Ok(Array::from(&*array.items()));
        }
        self.walk((), Array::new(), |elements, (), item| {
            elements.push(item.value());
            Ok(())
        })
    }

    pub fn to_vec(self) -> Result<Vec<Value>> {
        match self.array() {
            Some(array) => Ok(array.to_vec()),
            None => self.to_array().map(|elements| elements.to_vec()),
        }
    }
}

/// Calls the block with an element that may stand for several values. Even a lambda gets those one by one.
pub fn yield_row(block: &Block, row: Value) -> Result {
    match row.cast::<Array>() {
        Some(values) if block.is_lambda() && block.arity() > 1 => block.call(&values.to_vec()),
        _ => block.call1(row),
    }
}
