//! Struct: records that can change, and that also behave as lists.

use super::{Layout, Record, define_members, finish_class};
use crate::builtins::array::access::dig_further;
use crate::builtins::enumerable::source::Source;
use crate::builtins::range::slice::{self, Bounds};
use crate::runtime::error::{arity_error, name_error};
use crate::runtime::method::{Attribute, Body, Method, Visibility};
use crate::runtime::prelude::*;
use crate::runtime::warning::warn;

/// `class Struct`
///
/// A quick way to make a class with a few named members, which can be read and changed.
pub fn define(class: &Module) {
    class.include(Builtin::Enumerable);
}

fn name_class(class: &Module, superclass: &Module, name: &Str) -> Result<()> {
    if !name.to_text().starts_with(char::is_uppercase) {
        return Err(name_error(format!("identifier {name} needs to be constant"), name, superclass.as_value()));
    } else if superclass.remove_constant(name.to_sym()).is_some() {
        warn(format_args!("redefining constant {superclass}::{name}"))?;
    }
    superclass.set_constant(name.to_sym(), class.into())
}

/// `Struct.new(*members, keyword_init: nil) { ... } -> Class`
///
/// Makes a class with a reader and a writer for each member. Its `new` takes their values in order or as keywords. Any
/// block is the body of the class.
///
/// ```ruby
/// point = Struct.new(:x, :y) { def sum = x + y }
/// point.new(1, 2).sum  # => 3
/// point.new(y: 5)      # => #<struct x=nil, y=5>
/// ```
pub fn new(this: &Module, arguments: &[Value], keywords: Keywords, block: Option<&Block>) -> Result<Module> {
    let [keyword_init] = keywords.only(["keyword_init"])?;
    let (name, members) = match arguments {
        [name, members @ ..] if !name.is_symbol() => (Option::<Str>::from_value(name)?, members),
        members => (None, members),
    };
    let class = Module::new_class(this);
    let class_methods = [
        ("new", "new"),
        ("[]", "new"),
        ("members", "members"),
        ("keyword_init?", "keyword_init?"),
        ("inspect", "describe"),
    ];
    define_members(
        &class,
        members,
        keyword_init.and_then(Value::non_nil).map(|flag| flag.is_truthy()),
        &class_methods,
    )?;
    for member in Layout::of_class(&class)?.names() {
        class.store_method(Method::new(
            &class,
            member.with_suffix("="),
            Body::Writer(Attribute::new(member, None)),
            Visibility::Public,
        ));
    }
    name.map_or(Ok(()), |name| name_class(&class, this, &name))?;
    finish_class(class, this, block)
}

/// `private Struct.keyword_init? -> true, false or nil`
///
/// Returns what `keyword_init:` was given as. It is public in each class that `Struct.new` makes.
///
/// ```ruby
/// Struct.new(:x, keyword_init: true).keyword_init?  # => true
/// ```
pub fn keyword_init(this: &Module) -> Result<Option<bool>> {
    Ok(Layout::of_class(this)?.keyword_init)
}

/// `private Struct.describe -> String`
///
/// The `inspect` of each class that `Struct.new` makes.
pub fn describe(this: &Module) -> Result<String> {
    Ok(format!("{this}{}", if keyword_init(this)? == Some(true) { "(keyword_init: true)" } else { "" }))
}

/// `private Struct#initialize(*values)`
/// `private Struct#initialize(**values)`
///
/// Sets the members, in order or by name. Any that are left out are nil.
pub fn initialize(this: Record, args: &Args) -> Result<()> {
    this.object.check_frozen()?;
    let layout = &this.layout;
    if !layout.keyword_init.unwrap_or(args.has_keywords && args.values.len() == 1) || args.values.is_empty() {
        if args.values.len() > layout.members.len() {
            raise!(ArgumentError, "struct size differs");
        }
        layout.fill(this.object, |index, _| args.values.get(index).cloned().into());
        return Ok(());
    }
    let given = args.values[0]
        .cast::<Hash>()
        .filter(|_| args.values.len() == 1)
        .ok_or_else(|| arity_error(args.values.len(), 0, Some(0)))?;
    layout.fill(this.object, |_, _| NIL);
    let mut unknown = Vec::new();
    for (key, value) in given.iter() {
        match this.find(&key)? {
            Some(name) => this.object.set_ivar(name, value),
            None => unknown.push(key.to_s()?.to_text()),
        }
    }
    if unknown.is_empty() { Ok(()) } else { Err(error!(ArgumentError, "unknown keywords: {}", unknown.join(", "))) }
}

fn member_for(record: &Record, key: &Value) -> Result<Sym> {
    match (record.find(key)?, key.view()) {
        (Some(name), _) => Ok(name),
        (None, View::Symbol(_) | View::Str(_)) => {
            Err(name_error(format!("no member '{}' in struct", key.to_s()?), key, record.object))
        }
        (None, _) => {
            let (index, size) = (key.to_i64()?, record.layout.members.len());
            raise!(
                IndexError,
                "offset {index} too {} for struct(size:{size})",
                if index < 0 { "small" } else { "large" }
            )
        }
    }
}

/// `Struct#[](name_or_index) -> Object`
///
/// Returns a member, by its name or its position.
///
/// ```ruby
/// Struct.new(:x, :y).new(1, 2)[:y]  # => 2
/// ```
pub fn element(this: Record, key: &Value) -> Result<Option<Value>> {
    Ok(this.object.ivar(member_for(&this, key)?))
}

/// `Struct#[]=(name_or_index, value) -> Object`
///
/// Sets a member, by its name or its position.
///
/// ```ruby
/// point = Struct.new(:x).new(1)
/// point[0] = 5
/// point.x  # => 5
/// ```
pub fn set_element(this: Record, key: &Value, value: Value) -> Result {
    let name = member_for(&this, key)?;
    this.object.check_frozen()?;
    this.object.set_ivar(name, &value);
    Ok(value)
}

/// `Struct#dig(name_or_index, *keys) -> Object or nil`
///
/// Looks inside nested collections, and returns nil as soon as a step finds nothing.
///
/// ```ruby
/// Struct.new(:list).new([7]).dig(:list, 0)  # => 7
/// ```
pub fn dig(this: Record, key: &Value, keys: &[Value]) -> Result {
    dig_further(this.find(key)?.and_then(|name| this.object.ivar(name)).into(), keys)
}

/// `Struct#values_at(*selectors) -> Array`
///
/// Returns the members at each index and range.
///
/// ```ruby
/// Struct.new(:x, :y, :z).new(1, 2, 3).values_at(2, 0..1)  # => [3, 1, 2]
/// ```
pub fn values_at(this: Record, selectors: &[Value]) -> Result<Array> {
    for selector in selectors {
        if Bounds::of(selector)?.is_none() {
            member_for(&this, &selector.to_i64()?.into())?;
        }
    }
    let values = super::values(this);
    slice::values_at(selectors, values.len(), &|index| values.get(index))
}

/// `Struct#size -> Integer`
/// `Struct#length -> Integer`
///
/// Returns the number of members.
///
/// ```ruby
/// Struct.new(:x, :y).new.size  # => 2
/// ```
pub fn size(this: Record) -> usize {
    this.layout.members.len()
}

/// `Struct#each { |value| ... } -> self`
///
/// Calls the block with the value of each member.
///
/// ```ruby
/// Point = Struct.new(:x, :y)
/// Point.new(1, 2).each { |value| puts value }
/// Point.new(1, 2).each.to_a  # => [1, 2]
/// ```
pub fn each(this: Record, block: &Each) -> Result {
    this.entries().try_for_each(|(_, value)| block.call1(value).map(drop)).map(|()| this.object.clone())
}

/// `Struct#each_pair { |name, value| ... } -> self`
///
/// Calls the block with the name and the value of each member.
///
/// ```ruby
/// Point = Struct.new(:x, :y)
/// Point.new(1, 2).each_pair { |name, value| puts "#{name} is #{value}" }
/// Point.new(1, 2).each_pair.to_a  # => [[:x, 1], [:y, 2]]
/// ```
pub fn each_pair(this: Record, block: &Each) -> Result {
    this.entries()
        .try_for_each(|(name, value)| block.call_pair(name.into(), value).map(drop))
        .map(|()| this.object.clone())
}

/// `Struct#select { |value| ... } -> Array`
/// `Struct#filter { |value| ... } -> Array`
///
/// Returns the values for which the block is true.
///
/// ```ruby
/// Struct.new(:x, :y).new(1, 2).select(&:even?)  # => [2]
/// ```
pub fn select(this: Record, block: &Each) -> Result<Array> {
    crate::builtins::enumerable::transform::select(Source::from_value(&super::values(this))?, block)
}
