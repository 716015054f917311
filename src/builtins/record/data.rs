//! Data: records that never change.

use super::{Layout, Record, define_members, finish_class};
use crate::runtime::args::keyword_error;
use crate::runtime::error::arity_error;
use crate::runtime::prelude::*;

/// `class Data`
///
/// A quick way to make a class of simple values, whose members are all required and cannot be changed.
pub fn define(class: &Module) {
    class.as_value().dispatch_class().hide_method(sym!("new"));
}

/// `Data.define(*members) { ... } -> Class`
///
/// Makes a class with a reader for each member. Its `new` takes their values in order or as keywords. Any block is the
/// body of the class.
///
/// ```ruby
/// point = Data.define(:x, :y)
/// point.new(1, 2)  # => #<data x=1, y=2>
/// point.new(x: 1)  # raises ArgumentError
/// ```
pub fn define_class(this: &Module, members: &[Value], block: Option<&Block>) -> Result<Module> {
    for member in members {
        if let Some(name) = Some(member.to_name()?).filter(|name| name.bytes().ends_with(b"=")) {
            raise!(ArgumentError, "invalid data member: {name}");
        }
    }
    let class = Module::new_class(this);
    define_members(&class, members, None, &[("new", "construct"), ("[]", "construct"), ("members", "members")])?;
    class.as_value().dispatch_class().hide_method(sym!("define"));
    finish_class(class, this, block)
}

/// `private Data.construct(*values) -> Data`
/// `private Data.construct(**values) -> Data`
///
/// The `new` of each class that `Data.define` makes. `initialize` always gets the values as keywords.
pub fn construct(this: &Module, args: &Args) -> Result {
    let (layout, count) = (Layout::of_class(this)?, args.values.len());
    if args.has_keywords {
        return this.construct(args);
    } else if count > layout.members.len() {
        return Err(arity_error(count, 0, Some(layout.members.len())));
    } else if count == layout.members.len()
        && this.find_method(sym!("initialize")).is_some_and(|method| method.is_native())
    {
        let record = this.allocate()?;
        layout.fill(&record, |index, _| args.values[index].clone());
        record.set_frozen();
        return Ok(record);
    }
    let keywords = Hash::with_capacity(count);
    layout.names().zip(args.values).try_for_each(|(name, value)| keywords.insert(name, value))?;
    this.construct(&Args { values: &[keywords.into()][..count.min(1)], has_keywords: count > 0, block: args.block })
}

/// `private Data#initialize(**values)`
///
/// Sets every member, and freezes the object.
pub fn initialize(this: Record, given: Option<&Hash>) -> Result<()> {
    this.object.check_frozen()?;
    let (values, mut unknown) = (Hash::new(), Vec::new());
    for (key, value) in given.into_iter().flat_map(Hash::iter) {
        let key = if key.is_symbol() { key } else { key.try_str()?.map_or(key, Value::from) };
        let wanted = key.to_name()?;
        match this.layout.names().find(|&name| name == wanted) {
            Some(name) => values.insert(name, value)?,
            None => unknown.push(key),
        }
    }
    let missing: Vec<Value> =
        this.layout.names().filter(|&name| values.get_symbol(name).is_none()).map(Value::from).collect();
    if missing.len() > unknown.len() {
        return Err(keyword_error("missing", &missing, this.layout.names().collect()));
    }
    this.layout.fill(this.object, |_, name| values.get_symbol(name).into());
    this.object.set_frozen();
    if unknown.is_empty() { Ok(()) } else { Err(keyword_error("unknown", &unknown, this.layout.names().collect())) }
}

/// `private Data#initialize_copy(original) -> self`
///
/// Freezes a copy, as the original is.
pub fn initialize_copy<'a>(this: &'a Value, _original: &Value) -> &'a Value {
    this.set_frozen();
    this
}

/// `Data#with(**changes) -> Data`
///
/// Returns a copy in which some members have other values.
///
/// ```ruby
/// Data.define(:x, :y).new(1, 2).with(y: 5)  # => #<data x=1, y=5>
/// ```
pub fn with(this: Record, keywords: Keywords) -> Result {
    let (object, Some(changes)) = (this.object, keywords.0) else { return Ok(this.object.clone()) };
    let values = super::to_h(this, None)?;
    changes.iter().try_for_each(|(name, value)| values.insert(name, value))?;
    object.class().construct(&Args { values: &[values.into()], has_keywords: true, block: None })
}
