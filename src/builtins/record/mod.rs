//! What Struct and Data share: classes whose instances have a fixed list of named members.
//!
//! A member is a hidden instance variable of the same name, so its reader and writer are as quick as any attribute's.
//! The class keeps the list in a hidden variable of its own.

pub mod data;
pub mod structure;

use super::array::compare::{all_match, collection_code, list_code};
use super::array::text::Joined;
use super::enumerable::transform::key_and_value;
use super::range::slice::element_index;
use crate::object::SlotCache;
use crate::runtime::hashing::{combine_codes, identity_code};
use crate::runtime::method::{Attribute, Body, Method, Visibility};
use crate::runtime::prelude::*;
use crate::runtime::recursion::guard;

struct Member {
    name: Sym,
    reads: SlotCache,
    first_writes: SlotCache,
}

pub struct Layout {
    members: Vec<Member>,
    /// What `keyword_init:` said, if anything.
    keyword_init: Option<bool>,
}

payload!(Layout as "layout" {});

impl Layout {
    fn find(class: &Module) -> Option<Gc<Layout>> {
        let mut ancestors = std::iter::successors(Some(class), |class| class.superclass());
        ancestors.find_map(|class| class.as_value().ivar(sym!("layout"))?.downcast().ok())
    }

    fn of_class(class: &Module) -> Result<Gc<Layout>> {
        Layout::find(class).ok_or_else(|| error!(TypeError, "uninitialized struct"))
    }

    fn names(&self) -> impl Iterator<Item = Sym> {
        self.members.iter().map(|member| member.name)
    }

    /// Sets every member in order, so that all instances have one shape.
    fn fill(&self, record: &Value, mut value_of: impl FnMut(usize, Sym) -> Value) {
        for (index, member) in self.members.iter().enumerate() {
            if let Err(value) = member.first_writes.try_write(record, value_of(index, member.name)) {
                member.first_writes.write(record, member.name, value);
            }
        }
    }
}

/// The names of the members of a Struct or Data class.
pub fn members_of(class: &Module) -> Result<Array> {
    Ok(Layout::of_class(class)?.names().collect())
}

/// As the type of a receiver: an instance of a Struct or Data class.
pub struct Record<'a> {
    object: &'a Value,
    layout: Gc<Layout>,
}

impl<'a> FromValue<'a> for Record<'a> {
    fn from_value(object: &'a Value) -> Result<Record<'a>> {
        Ok(Record { object, layout: Layout::of_class(&object.class())? })
    }
}

impl Record<'_> {
    /// The object as a record, if it is a Struct or a Data.
    pub fn of(object: &Value) -> Option<Record<'_>> {
        Some(Record { object, layout: Layout::find(&object.class())? })
    }

    fn entries(&self) -> impl Iterator<Item = (Sym, Value)> {
        self.layout.members.iter().map(|member| (member.name, member.reads.read(self.object, member.name)))
    }

    /// The member that a name or an index stands for.
    fn find(&self, key: &Value) -> Result<Option<Sym>> {
        match key.view() {
            View::Symbol(_) | View::Str(_) => {
                key.to_name().map(|wanted| self.layout.names().find(|&name| name == wanted))
            }
            _ => {
                Ok(element_index(key.to_i64()?, self.layout.members.len()).map(|index| self.layout.members[index].name))
            }
        }
    }

    fn matches(self, other: &Value, operator: Sym, same: fn(&Value, &Value) -> Result<bool>) -> Result<bool> {
        if self.object.class() != other.class() || self.object.is(other) {
            return Ok(self.object.is(other));
        }
        // Members that are not on the heap cannot lead back here, so they need no guard.
        if self.entries().all(|(_, value)| !value.is_heap()) {
            for Member { name, reads, .. } in &self.layout.members {
                if !same(&reads.read(self.object, *name), &reads.read(other, *name))? {
                    return Ok(false);
                }
            }
            return Ok(true);
        }
        let (object, theirs) = (self.object, values(Record { object: other, layout: self.layout.clone() }));
        let ours = values(self);
        Ok(guard(operator, object, Some(other), || all_match(&ours, &theirs, same))?.unwrap_or(true))
    }
}

/// Sets up a new class with these members. `class_methods` pairs each name with the private method that stands behind it.
fn define_members(
    class: &Module,
    names: &[Value],
    keyword_init: Option<bool>,
    class_methods: &[(&str, &str)],
) -> Result<()> {
    let (mut members, singleton) = (Vec::<Member>::new(), class.as_value().singleton_class()?);
    for name in names {
        let name = name.to_name()?;
        if name.bytes().ends_with(b"=")
            && name.bytes().first().is_some_and(|&first| first == b'_' || first.is_ascii_alphabetic())
        {
            raise!(
                ArgumentError,
                "invalid {} member: {name}",
                if class.descends_from(&Builtin::Data.module()) { "data" } else { "struct" }
            );
        } else if members.iter().any(|member| member.name == name) {
            raise!(ArgumentError, "duplicate member: {name}");
        }
        members.push(Member { name, reads: SlotCache::default(), first_writes: SlotCache::default() });
        class.store_method(Method::new(class, name, Body::Reader(Attribute::new(name, None)), Visibility::Public));
    }
    class.slot_hint.set(members.len().try_into().unwrap_or(u8::MAX));
    class.as_value().set_ivar(sym!("layout"), Gc::internal(Layout { members, keyword_init }));
    for &(name, source) in class_methods {
        let holder = if source == "new" { Builtin::Class.module() } else { singleton.clone() };
        if let Some(method) = holder.find_method(Sym::new(source)) {
            singleton.store_method(Method::new(&singleton, Sym::new(name), method.body.clone(), Visibility::Public));
        }
    }
    Ok(())
}

/// Announces a new class to its superclass, and runs the block as its body.
fn finish_class(class: Module, superclass: &Module, block: Option<&Block>) -> Result<Module> {
    superclass.as_value().send(sym!("inherited"), &[(&class).into()])?;
    if let Some(block) = block {
        class.as_value().send_with(sym!("class_eval"), &Args::default().with_block(block))?;
    }
    Ok(class)
}

/// `private Struct.members -> Array`
/// `private Data.members -> Array`
///
/// Returns the names of the members. It is public in each class that `Struct.new` or `Data.define` makes.
///
/// ```ruby
/// Struct.new(:x, :y).members  # => [:x, :y]
/// ```
pub fn class_members(this: &Module) -> Result<Array> {
    members_of(this)
}

/// `Struct#members -> Array`
/// `Data#members -> Array`
///
/// Returns the names of the members.
///
/// ```ruby
/// Struct.new(:x, :y).new(1, 2).members  # => [:x, :y]
/// ```
pub fn members(this: Record) -> Array {
    this.layout.names().collect()
}

/// `Struct#to_a -> Array`
/// `Struct#values -> Array`
/// `Struct#deconstruct -> Array`
/// `Data#deconstruct -> Array`
///
/// Returns the values of the members in order.
///
/// ```ruby
/// Struct.new(:x, :y).new(1, 2).to_a  # => [1, 2]
/// ```
pub fn values(this: Record) -> Array {
    this.entries().map(|(_, value)| value).collect()
}

/// `Struct#to_h { |name, value| [key, value] } -> Hash`
/// `Data#to_h { |name, value| [key, value] } -> Hash`
///
/// Returns a hash from the members' names to their values, or of the pairs that the block gives.
///
/// ```ruby
/// Data.define(:x).new(1).to_h  # => {x: 1}
/// ```
pub fn to_h(this: Record, block: Option<&Block>) -> Result<Hash> {
    let hash = Hash::with_capacity(this.layout.members.len());
    for (name, value) in this.entries() {
        let (key, value) = if let Some(block) = block {
            key_and_value(&block.call2(name, value)?, None)?
        } else {
            (name.into(), value)
        };
        hash.insert(key, value)?;
    }
    Ok(hash)
}

/// `Struct#deconstruct_keys(names) -> Hash`
/// `Data#deconstruct_keys(names) -> Hash`
///
/// Returns the named members, or all of them for nil, for pattern matching.
///
/// ```ruby
/// Data.define(:x, :y).new(1, 2).deconstruct_keys([:y])  # => {y: 2}
/// ```
pub fn deconstruct_keys(this: Record, names: &Value) -> Result<Hash> {
    if names.is_nil() {
        return to_h(this, None);
    }
    let names = names
        .cast::<Array>()
        .ok_or_else(|| error!(TypeError, "wrong argument type {} (expected Array or nil)", names.class()))?;
    let hash = Hash::new();
    for key in names.iter().filter(|_| names.len() <= this.layout.members.len()) {
        let is_name = key.is_symbol() || !this.object.is_a(&Builtin::Data.module());
        let key = if is_name {
            key
        } else {
            key.try_str()?.map_or_else(|| key.to_name().map(Value::from), |name| Ok(name.into()))?
        };
        let Some(name) = this.find(&key)? else { break };
        hash.insert(key, this.object.ivar(name))?;
    }
    Ok(hash)
}

/// `Struct#==(other) -> true or false`
/// `Data#==(other) -> true or false`
///
/// Returns whether the two are of the same class, with equal members.
///
/// ```ruby
/// point = Data.define(:x)
/// point.new(1) == point.new(1.0)  # => true
/// ```
pub fn is_equal(this: Record, other: &Value) -> Result<bool> {
    this.matches(other, sym!("=="), equal)
}

/// `Struct#eql?(other) -> true or false`
/// `Data#eql?(other) -> true or false`
///
/// Returns whether the two are of the same class, with members that are `eql?`.
///
/// ```ruby
/// point = Data.define(:x)
/// point.new(1).eql?(point.new(1.0))  # => false
/// ```
pub fn is_eql(this: Record, other: &Value) -> Result<bool> {
    this.matches(other, sym!("eql?"), eql)
}

/// `Struct#hash -> Integer`
/// `Data#hash -> Integer`
///
/// Returns a code that is the same for records that are `eql?`.
///
/// ```ruby
/// point = Data.define(:x)
/// point.new(1).hash == point.new(1).hash  # => true
/// ```
pub fn hash(this: Record) -> Result<u64> {
    let (object, values) = (this.object, values(this));
    let is_flat = values.items().iter().all(|value| !value.is_heap());
    let code = if is_flat { list_code(&values) } else { collection_code(object, || list_code(&values)) }?;
    Ok(combine_codes(identity_code(object.class().as_value()), code))
}

/// `Struct#inspect -> String`
/// `Struct#to_s -> String`
/// `Data#inspect -> String`
/// `Data#to_s -> String`
///
/// Returns the class and each member as text.
///
/// ```ruby
/// Struct.new(:x, :y).new(1, "a").inspect  # => "#<struct x=1, y=\"a\">"
/// ```
pub fn inspect(this: Record) -> Result<Str> {
    let class = this.object.class();
    let kind = if class.descends_from(&Builtin::Data.module()) { "data" } else { "struct" };
    let describe = || {
        let name = if class.has_permanent_name() { class.to_string() } else { String::new() };
        let mut text = Joined::new("");
        text.piece(&format!("#<{kind} {name}").into())?;
        for (index, (member, value)) in this.entries().enumerate() {
            text.literal(if index > 0 {
                ", "
            } else if name.is_empty() {
                ""
            } else {
                " "
            });
            let is_plain = member.text().chars().all(|letter| letter.is_alphanumeric() || letter == '_')
                && !member.text().starts_with(char::is_numeric);
            text.piece(&if is_plain { member.into() } else { Value::from(member).inspect()? })?;
            text.literal("=");
            text.inspected(&value)?;
        }
        Ok(text.close(">"))
    };
    Ok(guard(sym!("inspect"), this.object, None, describe)?.unwrap_or_else(|| format!("#<{kind} {class}:...>").into()))
}
