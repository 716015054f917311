//! Enumerator: a call that has not been given its block yet.
//!
//! Every kind of enumerator is a [`Call`]. Most send their method again; lazy ones, chains and the like have a driver
//! that produces the elements instead, and keep the receiver and the method only to describe themselves.

pub mod compound;
pub mod external;
pub mod generator;
pub mod lazy;
pub mod sequence;

use std::cell::RefCell;

use self::external::Cursor;
pub use self::generator::generated_enumerator;
pub use self::sequence::arithmetic_sequence;
use super::enumerable::size_of;
use super::enumerable::source::Source;
use super::numeric::operators::add;
use crate::runtime::args::StoredArgs;
use crate::runtime::callback::with_callback;
use crate::runtime::callers::current_method;
use crate::runtime::prelude::*;
use crate::runtime::recursion::guard;

/// Works out an enumerator's size from its receiver and arguments.
pub type Measure = fn(&Value, &[Value]) -> Result;
type Driver = fn(&Gc<Call>, &Block) -> Result;

#[derive(Clone)]
pub struct Call {
    receiver: Value,
    method: Sym,
    arguments: StoredArgs,
    /// The size as Ruby code gave it: a number, nil, or something to call. A `measure` takes its place.
    size: Value,
    measure: Option<Measure>,
    driver: Option<Driver>,
    /// Whatever else the driver needs.
    state: Value,
}

payload!(Call as "call" { receiver, arguments, size, state });

#[derive(Default)]
pub struct EnumeratorData {
    call: RefCell<Option<Gc<Call>>>,
    cursor: RefCell<Cursor>,
}

payload!(EnumeratorData as "Enumerator" { call, cursor });

pub type Enumerator = Gc<EnumeratorData>;

/// `class Enumerator`
///
/// A sequence of values that can be walked with a block, or one at a time with `next`. Most methods that take a block
/// return one when they are called without it.
pub fn define(class: &Module) {
    class.include(Builtin::Enumerable);
    class.set_allocator(|class| Ok(class.instantiate(EnumeratorData::default()).into()));
}

impl Call {
    fn new(receiver: &Value, method: Sym, args: &Args) -> Call {
        Call {
            receiver: receiver.clone(),
            method,
            arguments: args.to_stored(),
            size: NIL,
            measure: None,
            driver: None,
            state: NIL,
        }
    }

    /// The call of the native method that is running.
    fn current(receiver: &Value, args: &Args) -> Call {
        Call::new(receiver, current_method().map_or(sym!("each"), |method| method.original_name), args)
    }

    fn wrap(self, class: Builtin) -> Value {
        Gc::builtin(class, EnumeratorData { call: RefCell::new(Some(Gc::internal(self))), cursor: RefCell::default() })
            .into()
    }

    /// An enumerator that is lazy if the receiver is.
    fn into_enumerator(self) -> Value {
        let class = if lazy::is_lazy(&self.receiver) { Builtin::EnumeratorLazy } else { Builtin::Enumerator };
        self.wrap(class)
    }

    /// `:method(arguments)`, as `inspect` shows them.
    fn describe_message(&self) -> Result<String> {
        // A last hash with only symbols for keys is shown as keywords, however it was passed.
        let is_named = |hash: &&Hash| !hash.is_empty() && hash.iter().all(|(key, _)| key.as_symbol().is_some());
        let values = &self.arguments.values[..];
        let keywords = values.last().and_then(Value::cast::<Hash>).filter(is_named);
        let values = &values[..values.len() - usize::from(keywords.is_some())];
        let mut parts = values.iter().map(|value| Ok(value.inspect()?.to_text())).collect::<Result<Vec<String>>>()?;
        for (key, value) in keywords.into_iter().flat_map(Hash::iter) {
            parts.push(format!("{}: {}", key.to_s()?, value.inspect()?));
        }
        Ok(if parts.is_empty() { self.method.to_string() } else { format!("{}({})", self.method, parts.join(", ")) })
    }
}

impl Gc<Call> {
    fn run(&self, block: &Block) -> Result {
        match self.driver {
            Some(driver) => driver(self, block),
            None => self.receiver.send_with(self.method, &self.arguments.as_args().with_block(block)),
        }
    }
}

impl Enumerator {
    fn call(&self) -> Result<Gc<Call>> {
        self.call.borrow().clone().ok_or_else(|| error!(ArgumentError, "uninitialized enumerator"))
    }

    fn set_call(&self, call: Call) -> Result<&Enumerator> {
        self.as_value().check_frozen()?;
        self.call.replace(Some(Gc::internal(call)));
        Ok(self)
    }

    /// Another enumerator like this one, which has not been started.
    fn with_call(&self, call: Gc<Call>) -> Value {
        let copy = self
            .as_value()
            .class()
            .instantiate(EnumeratorData { call: RefCell::new(Some(call)), cursor: RefCell::default() });
        self.as_value().ivars().into_iter().for_each(|(name, value)| copy.as_value().set_ivar(name, value));
        copy.into()
    }

    /// `#<Class: contents>`, allowing for an enumerator that is not set up or that contains itself.
    fn describe(&self, contents: &dyn Fn(&Call) -> Result<String>) -> Result<String> {
        let call = self.call.borrow().clone();
        let text = guard(sym!("inspect"), self.as_value(), None, || {
            call.map_or(Ok("uninitialized".to_owned()), |call| contents(&call))
        })?;
        Ok(format!("#<{}: {}>", self.as_value().class(), text.as_deref().unwrap_or("...")))
    }
}

const RECEIVER_SIZE: Measure = |receiver, _| size_of(receiver);

/// The enumerator that the running native method returns when it has no block. If `is_sized`, its size is the receiver's.
pub fn enumerator_of_this_call(this: &Value, args: &Args, is_sized: bool) -> Result {
    Ok(Call { measure: is_sized.then_some(RECEIVER_SIZE), ..Call::current(this, args) }.into_enumerator())
}

/// The same, with a function that works out its size.
pub fn counted_enumerator(this: &Value, values: &[Value], measure: Measure) -> Result {
    Ok(Call { measure: Some(measure), ..Call::current(this, &Args::new(values)) }.into_enumerator())
}

/// `Kernel#to_enum(method = :each, *arguments) { |*arguments| size } -> Enumerator`
/// `Kernel#enum_for(method = :each, *arguments) { |*arguments| size } -> Enumerator`
/// `Enumerator::Lazy#to_enum(method = :each, *arguments) -> Enumerator::Lazy`
/// `Enumerator::Lazy#enum_for(method = :each, *arguments) -> Enumerator::Lazy`
///
/// Returns an enumerator of what the method yields. Any block works out its size when that is asked for.
///
/// ```ruby
/// "ab".to_enum(:each_char).to_a  # => ["a", "b"]
/// ```
pub fn to_enum(this: &Value, method: Option<Sym>, args: &Args) -> Value {
    let method = method.unwrap_or(sym!("each"));
    Call {
        size: args.block.map(Block::to_proc).into(),
        driver: lazy::eager_driver(this, method),
        ..Call::new(this, method, args)
    }
    .into_enumerator()
}

/// `private Enumerator#initialize_copy(original) -> self`
/// `private Enumerator::Product#initialize_copy(original) -> self`
///
/// Makes a copy enumerate the same values. One that `next` has started cannot be copied.
pub fn initialize_copy<'a>(this: &'a Enumerator, original: &Value) -> Result<&'a Enumerator> {
    match original.cast::<Enumerator>().filter(|_| original.class() == this.as_value().class()) {
        Some(original) if original == this => Ok(this),
        Some(original) if original.cursor.borrow().is_started() => raise!(TypeError, "can't copy execution context"),
        Some(original) => this.set_call(Call::clone(&*original.call()?)),
        None => raise!(TypeError, "initialize_copy should take same class object"),
    }
}

/// `Enumerator#each(*arguments) { |value| ... } -> Object`
///
/// Makes the call, with this block and any further arguments, and returns its result.
///
/// ```ruby
/// [1, 2].map.each { |n| n * 10 }  # => [10, 20]
/// ```
pub fn each(this: &Enumerator, args: &Args) -> Result {
    let mut call = this.call()?;
    if !args.values.is_empty() {
        let arguments =
            StoredArgs { values: [&call.arguments.values, args.values].concat(), has_keywords: args.has_keywords };
        call = Gc::internal(Call { arguments, size: NIL, measure: None, ..Call::clone(&call) });
    }
    match args.block {
        Some(block) => holding(&call, || call.run(block)),
        None if args.values.is_empty() => Ok(this.into()),
        None => Ok(this.with_call(call)),
    }
}

/// `Enumerator#size -> Integer, Float or nil`
///
/// Returns how many values there will be, or nil if that cannot be told without walking them.
///
/// ```ruby
/// [1, 2, 3].each_slice(2).size  # => 2
/// ```
pub fn size(this: &Enumerator) -> Result {
    let call = this.call()?;
    match call.measure {
        Some(measure) => measure(&call.receiver, &call.arguments.values),
        None if call.size.responds_to(sym!("call"))? => call.size.send_with(sym!("call"), &call.arguments.as_args()),
        None => Ok(call.size.clone()),
    }
}

/// Gives the Integer in `next`, and leaves the one after it there.
#[inline]
fn take_index(next: &Slot<Value>) -> Result {
    Ok(next.replace(add(&next.get(), &1.into())?))
}

/// `Enumerator#with_index(offset = 0) { |value, index| ... } -> Object`
///
/// Makes the call with a block that also gets a number counting up from `offset`.
///
/// ```ruby
/// %w[a b].map.with_index(1) { |letter, n| "#{n}.#{letter}" }  # => ["1.a", "2.b"]
/// ```
pub fn with_index(this: &Enumerator, offset: Maybe<&Value>, block: &Each) -> Result {
    let call = this.call()?;
    let next = Slot::new(offset.map_or(Ok(0.into()), Value::to_integer)?);
    let step = |next: &Slot<Value>, block: &Block, args: &Args| block.call2(args.packed(), take_index(next)?).map(Some);
    holding(&call, || with_callback(-1, block, next, step, |step| call.run(step))).map(|(result, _)| result)
}

/// `Enumerator#each_with_index { |value, index| ... } -> Object`
///
/// The same as `with_index(0)`.
///
/// ```ruby
/// %w[a b].select.each_with_index { |_, index| index.odd? }  # => ["b"]
/// ```
pub fn each_with_index(this: &Enumerator, block: &Each) -> Result {
    with_index(this, None, block)
}

/// `Enumerator#with_object(object) { |value, object| ... } -> Object`
/// `Enumerator#each_with_object(object) { |value, object| ... } -> Object`
///
/// Makes the call with a block that also gets the object, and returns the object.
///
/// ```ruby
/// 3.times.with_object([]) { |n, list| list.unshift(n) }  # => [2, 1, 0]
/// ```
pub fn with_object(this: Source, object: Value, block: &Each) -> Result {
    super::enumerable::fold::each_with_object(this, object, block)
}

/// `Enumerator#inspect -> String`
///
/// Describes the call.
///
/// ```ruby
/// (1..3).each_slice(2).inspect  # => "#<Enumerator: 1..3:each_slice(2)>"
/// ```
pub fn inspect(this: &Enumerator) -> Result<String> {
    this.describe(&|call| match call.method.bytes() {
        b"lazy" => Ok(format!("{}{}", call.receiver.inspect()?, &call.describe_message()?["lazy".len()..])),
        // Ruby reaches a chain through a plain enumerator of it.
        _ if call.receiver.is_a(&Builtin::EnumeratorChain.module()) => {
            Ok(format!("#<Enumerator: {}:each>:{}", call.receiver.inspect()?, call.describe_message()?))
        }
        _ => Ok(format!("{}:{}", call.receiver.inspect()?, call.describe_message()?)),
    })
}
