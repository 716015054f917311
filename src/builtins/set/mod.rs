//! Set: making one, and its elements. They are the keys of a Hash that Ruby code never sees.

pub mod algebra;
pub mod group;

use super::array::compare::collection_code;
use super::array::text::inspect_list;
use std::cell::LazyCell;

use super::enumerable::source::Source;
use super::enumerable::transform::{is_first_sight, yield_or_keep};
use super::hash;
use crate::runtime::callback::{Given, State, with_callback};
use crate::runtime::hashing::hash_data;
use crate::runtime::prelude::*;
use crate::runtime::recursion::guard;

#[derive(Default)]
pub struct Set {
    /// Made on first use, so that a set which stays empty is small.
    pub members: LazyCell<Hash>,
}

payload!(Set as "Set" { members });

/// `class Set`
///
/// A collection without repeats, which can tell quickly whether it holds an object. It keeps its elements in the order
/// that they were added.
pub fn define(class: &Module) {
    class.include(Builtin::Enumerable);
    class.set_allocator(|class| Ok(class.instantiate(Set::default()).into()));
}

/// Takes a step for each element of an argument that stands for a set, for as long as the step returns true.
fn each_of<S: State, G: Given>(
    collection: &Value,
    given: G,
    state: S,
    step: impl Fn(&S, G::During<'_>, Value) -> Result<bool> + Copy + 'static,
) -> Result<S> {
    if collection.cast::<Array>().is_some() || collection.data::<Set>().is_some() {
        let source = Source::from_value(collection)?;
        return source.walk_while(given, state, move |state, given, item| step(state, given, item.value()));
    }
    for method in [sym!("each_entry"), sym!("each")] {
        if collection.responds_to(method)? {
            let each = |block: &Block| collection.send_with(method, &Args::default().with_block(block));
            let (_, state) = with_callback(
                -1,
                given,
                state,
                move |state, given, args| Ok(step(state, given, args.packed())?.then_some(NIL)),
                each,
            )?;
            return Ok(state);
        }
    }
    raise!(ArgumentError, "value must be enumerable")
}

/// Calls `action` with `set` and each element of `collection`.
fn apply_each(set: &Gc<Set>, collection: &Value, action: fn(&Gc<Set>, Value) -> Result<()>) -> Result<()> {
    each_of(collection, (), set.clone(), move |set, (), element| action(set, element).map(|()| true)).map(drop)
}

impl Gc<Set> {
    fn elements(&self) -> impl Iterator<Item = Value> {
        self.members.iter().map(|(element, _)| element)
    }

    /// Adds an element, and says whether it is new. It does not look at the frozen flag.
    #[inline]
    fn insert(&self, element: Value) -> Result<bool> {
        if self.members.is_being_iterated() && !self.members.contains(&element)? {
            raise!(RuntimeError, "can't add a new item into set during iteration");
        }
        is_first_sight(&self.members, element)
    }

    /// Adds an element as `add` does, calling that if a subclass has its own.
    fn adopt(&self, element: Value) -> Result<()> {
        if self.as_value().is_plain(Builtin::Set) {
            self.insert(element).map(drop)
        } else {
            self.as_value().send(sym!("add"), &[element]).map(drop)
        }
    }

    /// The table, if the set may be changed.
    fn writable(&self) -> Result<&Hash> {
        self.as_value().check_frozen().map(|()| &*self.members)
    }

    fn check_idle(&self, action: &str) -> Result<()> {
        if self.writable()?.is_being_iterated() {
            Err(error!(RuntimeError, "{action} during iteration"))
        } else {
            Ok(())
        }
    }

    /// An empty set of the same class, which compares elements in the same way.
    fn blank(&self) -> Gc<Set> {
        let blank = self.as_value().class().instantiate(Set::default());
        blank.members.set_by_identity(self.members.is_by_identity());
        blank
    }

    fn duplicate(&self) -> Result<Gc<Set>> {
        <&Gc<Set>>::from_value(&self.as_value().send(sym!("dup"), &[])?).cloned()
    }
}

/// `private Set#initialize(elements = nil) { |element| ... }`
///
/// `Set.new` makes a set of the elements, or of what the block gives for them.
///
/// ```ruby
/// Set.new([1, 2, 1])  # => Set[1, 2]
/// ```
pub fn initialize<'a>(this: &'a Gc<Set>, elements: Maybe<&Value>, block: Option<&Block>) -> Result<&'a Gc<Set>> {
    this.writable()?;
    if let Some(elements) = elements {
        each_of(elements, block, this.clone(), |set, block, element| {
            set.adopt(yield_or_keep(block, element)?).map(|()| true)
        })?;
    }
    Ok(this)
}

/// `Set.[](*elements) -> Set`
///
/// Makes a set of the arguments.
///
/// ```ruby
/// Set[1, 2, 1]  # => Set[1, 2]
/// ```
pub fn of(this: &Module, elements: &[Value]) -> Result {
    this.construct(&Args::new(&[Array::from(elements).into()]))
}

/// `Enumerable#to_set { |element| ... } -> Set`
/// `Set#to_set { |element| ... } -> Set`
///
/// Returns a set of the elements, or of what the block gives for them.
///
/// ```ruby
/// [1, 2, 1].to_set  # => Set[1, 2]
/// ```
pub fn to_set(this: &Value, args: &Args) -> Result {
    if let Some(range) = this.cast::<Range>() {
        super::range::iterate::check_has_end(range, "a set")?;
    }
    match args.values {
        [] if args.block.is_none() && this.class().is(Builtin::Set) => Ok(this.clone()),
        [] => Builtin::Set.module().construct(&Args::new(std::slice::from_ref(this)).with_block(args.block)),
        [class, rest @ ..] => {
            crate::runtime::warning::warn_deprecated("passing arguments to Enumerable#to_set is deprecated")?;
            class.send_with(sym!("new"), &Args { values: &[std::slice::from_ref(this), rest].concat(), ..*args })
        }
    }
}

/// `Set#replace(elements) -> self`
/// `private Set#initialize_copy(original) -> self`
///
/// Replaces the elements.
///
/// ```ruby
/// Set[1].replace([2, 3])  # => Set[2, 3]
/// ```
pub fn replace<'a>(this: &'a Gc<Set>, elements: &Value) -> Result<&'a Gc<Set>> {
    if this.writable()?.is_being_iterated() {
        raise!(RuntimeError, "cannot replace set during iteration");
    }
    let fresh = elements.data::<Set>().cloned().unwrap_or_else(|| this.blank());
    if !fresh.as_value().is(elements) {
        apply_each(&fresh, elements, |set, element| set.insert(element).map(drop))?;
    }
    this.members.replace_entries(&fresh.members);
    Ok(this)
}

/// `Set#add(object) -> self`
/// `Set#<<(object) -> self`
///
/// Adds the object, unless it is already there.
///
/// ```ruby
/// Set[1] << 2 << 1  # => Set[1, 2]
/// ```
pub fn add(this: &Gc<Set>, object: Value) -> Result<&Gc<Set>> {
    add_if_new(this, object).map(|_| this)
}

/// `Set#add?(object) -> self or nil`
///
/// Adds the object, or returns nil if it is already there.
///
/// ```ruby
/// Set[1].add?(1)  # => nil
/// ```
pub fn add_if_new(this: &Gc<Set>, object: Value) -> Result<Option<&Gc<Set>>> {
    this.writable()?;
    Ok(this.insert(object)?.then_some(this))
}

/// `Set#delete(object) -> self`
///
/// Removes the object, if it is there.
///
/// ```ruby
/// Set[1, 2].delete(1)  # => Set[2]
/// ```
pub fn delete<'a>(this: &'a Gc<Set>, object: &Value) -> Result<&'a Gc<Set>> {
    delete_if_present(this, object).map(|_| this)
}

/// `Set#delete?(object) -> self or nil`
///
/// Removes the object, or returns nil if it is not there.
///
/// ```ruby
/// Set[1].delete?(2)  # => nil
/// ```
pub fn delete_if_present<'a>(this: &'a Gc<Set>, object: &Value) -> Result<Option<&'a Gc<Set>>> {
    Ok(this.writable()?.remove(object)?.map(|_| this))
}

/// `Set#clear -> self`
///
/// Removes all the elements.
///
/// ```ruby
/// Set[1].clear  # => Set[]
/// ```
pub fn clear(this: &Gc<Set>) -> Result<&Gc<Set>> {
    this.writable().map(Hash::clear).map(|()| this)
}

/// `Set#include?(object) -> true or false`
/// `Set#member?(object) -> true or false`
/// `Set#===(object) -> true or false`
///
/// Returns whether the set holds the object.
///
/// ```ruby
/// Set[1].include?(1)  # => true
/// ```
pub fn includes(this: &Gc<Set>, object: &Value) -> Result<bool> {
    this.members.contains(object)
}

pub fn peek_includes(this: &Gc<Set>, object: &Value) -> Option<bool> {
    this.members.get_without_calls(object).map(|value| value.is_some())
}

/// `Set#size -> Integer`
/// `Set#length -> Integer`
///
/// Returns the number of elements.
///
/// ```ruby
/// Set[1, 1].size  # => 1
/// ```
pub fn size(this: &Gc<Set>) -> Pure<usize> {
    this.members.len()
}

/// `Set#empty? -> true or false`
///
/// Returns whether there are no elements.
///
/// ```ruby
/// Set[].empty?  # => true
/// ```
pub fn is_empty(this: &Gc<Set>) -> Pure<bool> {
    this.members.is_empty()
}

/// `Set#each { |element| ... } -> self`
///
/// Calls the block with each element, in the order that they were added.
///
/// ```ruby
/// Set[2, 1].each { |n| puts n }
/// Set[2, 1].each.to_a  # => [2, 1]
/// ```
pub fn each<'a>(this: &'a Gc<Set>, block: &Each) -> Result<&'a Gc<Set>> {
    hash::iterate::each_key(&this.members, block).map(|_| this)
}

/// `Set#to_a -> Array`
///
/// Returns the elements as an array.
///
/// ```ruby
/// Set[2, 1].to_a  # => [2, 1]
/// ```
pub fn to_a(this: &Gc<Set>) -> Array {
    hash::access::keys(&this.members)
}

/// `Set#join(separator = "") -> String`
///
/// Returns the elements as one string.
///
/// ```ruby
/// Set[1, 2].join("-")  # => "1-2"
/// ```
pub fn join(this: &Gc<Set>, separator: Maybe<&Value>) -> Result<Str> {
    super::array::text::join(&to_a(this), separator)
}

fn filter<'a>(set: &'a Gc<Set>, block: &Block, wanted: bool) -> Result<Option<&'a Gc<Set>>> {
    Ok(hash::iterate::retain(set.writable()?, &|element, _| Ok(block.call1(element)?.is_truthy() == wanted))?
        .map(|_| set))
}

/// `Set#select! { |element| ... } -> self or nil`
/// `Set#filter! { |element| ... } -> self or nil`
///
/// Keeps only the elements for which the block is true. It returns nil if that removed nothing.
///
/// ```ruby
/// Set[1, 2].select!(&:even?)  # => Set[2]
/// ```
pub fn select_in_place<'a>(this: &'a Gc<Set>, block: &Each) -> Result<Option<&'a Gc<Set>>> {
    filter(this, block, true)
}

/// `Set#reject! { |element| ... } -> self or nil`
///
/// Removes the elements for which the block is true. It returns nil if there were none.
///
/// ```ruby
/// Set[1, 2].reject!(&:even?)  # => Set[1]
/// ```
pub fn reject_in_place<'a>(this: &'a Gc<Set>, block: &Each) -> Result<Option<&'a Gc<Set>>> {
    filter(this, block, false)
}

/// `Set#keep_if { |element| ... } -> self`
///
/// Like `select!`, but always returns the set.
///
/// ```ruby
/// Set[2].keep_if(&:even?)  # => Set[2]
/// ```
pub fn keep_if<'a>(this: &'a Gc<Set>, block: &Each) -> Result<&'a Gc<Set>> {
    filter(this, block, true).map(|_| this)
}

/// `Set#delete_if { |element| ... } -> self`
///
/// Like `reject!`, but always returns the set.
///
/// ```ruby
/// Set[1].delete_if(&:even?)  # => Set[1]
/// ```
pub fn delete_if<'a>(this: &'a Gc<Set>, block: &Each) -> Result<&'a Gc<Set>> {
    filter(this, block, false).map(|_| this)
}

/// `Set#map! { |element| ... } -> self`
/// `Set#collect! { |element| ... } -> self`
///
/// Replaces each element with what the block gives for it.
///
/// ```ruby
/// Set[1, 2, 3].map! { |n| n / 2 }  # => Set[0, 1]
/// ```
pub fn map_in_place<'a>(this: &'a Gc<Set>, block: &Each) -> Result<&'a Gc<Set>> {
    this.writable()?;
    let results = this.as_value().class().instantiate(Set::default());
    this.elements().try_for_each(|element| results.insert(block.call1(element)?).map(drop))?;
    replace(this, results.as_value())
}

/// `Set#reset -> self`
///
/// Rebuilds the set. This is needed after changing one of its elements.
///
/// ```ruby
/// list = [1]
/// set = Set[list]
/// list << 2
/// set.reset.include?([1, 2])  # => true
/// ```
pub fn reset(this: &Gc<Set>) -> Result<&Gc<Set>> {
    this.check_idle("reset")?;
    hash::rehash(&this.members).map(|_| this)
}

/// `Set#compare_by_identity -> self`
///
/// Makes the set tell objects apart by identity instead of by `eql?`.
///
/// ```ruby
/// Set.new.compare_by_identity.merge(["a".dup, "a".dup]).size  # => 2
/// ```
pub fn compare_by_identity(this: &Gc<Set>) -> Result<&Gc<Set>> {
    this.check_idle("compare_by_identity")?;
    hash::compare_by_identity(&this.members).map(|_| this)
}

/// `Set#compare_by_identity? -> true or false`
///
/// Returns whether objects are told apart by identity.
///
/// ```ruby
/// Set[].compare_by_identity?  # => false
/// ```
pub fn is_by_identity(this: &Gc<Set>) -> bool {
    this.members.is_by_identity()
}

/// `Set#hash -> Integer`
///
/// Returns a code that is the same for equal sets.
///
/// ```ruby
/// Set[1, 2].hash == Set[2, 1].hash  # => true
/// ```
pub fn hash_of(this: &Gc<Set>) -> Result<u64> {
    collection_code(this.as_value(), || hash::compare::hash(&this.members).map(|code| hash_data((code, 's'))))
}

/// `Set#inspect -> String`
/// `Set#to_s -> String`
///
/// Returns the set as it would be written in code.
///
/// ```ruby
/// Set[1, "a"].inspect  # => "Set[1, \"a\"]"
/// ```
pub fn inspect(this: &Gc<Set>) -> Result<Str> {
    let class = this.as_value().class();
    let (opening, closing) =
        if class.is(Builtin::Set) { ("Set[".to_owned(), "]") } else { (format!("#<{class}: {{"), "}>") };
    let text = guard(sym!("inspect"), this.as_value(), None, || inspect_list(&opening, &mut this.elements(), closing))?;
    Ok(text.unwrap_or_else(|| format!("{opening}...{closing}").into()))
}
