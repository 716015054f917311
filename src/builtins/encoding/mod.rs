//! Encoding objects, and the default encodings.
//!
//! `class Encoding::CompatibilityError < EncodingError`

pub mod charset;
pub mod converter;
pub mod errors;
mod iso_2022;
mod memo;
pub mod options;
mod table;
pub mod transcode;
mod utf8_mac;

use std::cell::{Cell, RefCell};

use crate::runtime::prelude::*;
use crate::runtime::warning::warn_verbose;

pub struct EncodingObject(Encoding);

payload!(EncodingObject as "Encoding" {});

thread_local! {
    static OBJECTS: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
    static EXTERNAL: Cell<Encoding> = const { Cell::new(Encoding::UTF_8) };
    static INTERNAL: Cell<Option<Encoding>> = const { Cell::new(None) };
}

/// The names whose meaning depends on the settings.
const SETTINGS: [&str; 4] = ["locale", "external", "filesystem", "internal"];

/// `class Encoding`
///
/// A way of storing characters as bytes. Every string has one, and each is a constant such as `Encoding::UTF_8`.
pub fn define(class: &Module) {
    class.forbid_instances();
    let objects: Vec<Value> =
        Encoding::all().map(|encoding| class.instantiate(EncodingObject(encoding)).into()).collect();
    for (encoding, object) in Encoding::all().zip(&objects) {
        object.set_frozen();
        for name in encoding.names().filter(|name| name.starts_with(char::is_alphabetic)) {
            let name = name.replace(['-', '.', ':'], "_");
            let (capitalized, upper) = (name[..1].to_uppercase() + &name[1..], name.to_uppercase());
            class.add_constant(&capitalized, object);
            if upper != capitalized {
                class.add_constant(&upper, object);
            }
        }
    }
    OBJECTS.set(objects);
}

impl From<Encoding> for Value {
    fn from(encoding: Encoding) -> Value {
        // The objects are made with their class.
        Builtin::Encoding.value();
        OBJECTS.with_borrow(|objects| objects[encoding.0 as usize].clone())
    }
}

/// As a parameter, an encoding is an Encoding object or the name of one.
impl FromValue<'_> for Encoding {
    fn from_value(value: &Value) -> Result<Encoding> {
        Ok(find(value)?.unwrap_or(Encoding::BINARY))
    }
}

/// The encoding that `value` is, if it is an Encoding object.
pub fn of_object(value: &Value) -> Option<Encoding> {
    value.data::<EncodingObject>().map(|object| object.0)
}

/// The encoding with a name, which may be that of a setting such as `"external"`.
pub fn named(name: &[u8]) -> Option<Encoding> {
    match &name.to_ascii_lowercase()[..] {
        b"locale" => Some(Encoding::UTF_8),
        b"external" | b"filesystem" => Some(default_external()),
        b"internal" => default_internal(),
        _ => Encoding::find(name),
    }
}

/// `Encoding.find(name) -> Encoding or nil`
///
/// Returns the encoding with this name or alias, in any case. `"internal"` gives nil when there is no default.
///
/// ```ruby
/// Encoding.find("utf-8")  # => #<Encoding:UTF-8>
/// ```
pub fn find(name: &Value) -> Result<Option<Encoding>> {
    if let Some(encoding) = of_object(name) {
        return Ok(Some(encoding));
    }
    let name = name.to_str()?;
    if !name.encoding().is_ascii_compatible() {
        raise!(ArgumentError, "invalid encoding name (non ASCII)");
    }
    let found = named(&name.bytes());
    if found.is_none() && !name.bytes().eq_ignore_ascii_case(b"internal") {
        raise!(ArgumentError, "unknown encoding name - {name}");
    }
    Ok(found)
}

/// `Encoding.default_external -> Encoding`
///
/// Returns the encoding that text from files and other outside sources is taken to have.
///
/// ```ruby
/// Encoding.default_external  # => #<Encoding:UTF-8>
/// ```
pub fn default_external() -> Encoding {
    EXTERNAL.get()
}

/// `Encoding.default_internal -> Encoding or nil`
///
/// Returns the encoding that text from outside is converted to, if there is one.
///
/// ```ruby
/// Encoding.default_internal  # => nil
/// ```
pub fn default_internal() -> Option<Encoding> {
    INTERNAL.get()
}

pub fn set_default_external(encoding: Encoding) {
    EXTERNAL.set(encoding);
}

pub fn set_default_internal(encoding: Option<Encoding>) {
    INTERNAL.set(encoding);
}

/// `Encoding.default_external=(encoding)`
///
/// Sets the encoding of text from outside.
///
/// ```ruby
/// Encoding.default_external = "UTF-8"
/// ```
pub fn assign_external(encoding: &Value) -> Result<&Value> {
    warn_verbose("setting Encoding.default_external")?;
    if encoding.is_nil() {
        raise!(ArgumentError, "default external can not be nil");
    }
    set_default_external(Encoding::from_value(encoding)?);
    Ok(encoding)
}

/// `Encoding.default_internal=(encoding)`
///
/// Sets the encoding that text from outside is converted to. With nil it is not converted.
///
/// ```ruby
/// Encoding.default_internal = nil
/// ```
pub fn assign_internal(encoding: &Value) -> Result<&Value> {
    warn_verbose("setting Encoding.default_internal")?;
    set_default_internal(FromValue::from_value(encoding)?);
    Ok(encoding)
}

/// `Encoding.locale_charmap -> String`
///
/// Returns the name of the locale's character set, which is always taken to be UTF-8.
///
/// ```ruby
/// Encoding.locale_charmap.class  # => String
/// ```
pub fn locale_charmap() -> Str {
    Str::ascii(Encoding::UTF_8.name())
}

fn frozen_name(name: &str) -> Str {
    let name = Str::ascii(name);
    name.set_frozen();
    name
}

/// `Encoding.list -> Array`
///
/// Returns every encoding.
///
/// ```ruby
/// Encoding.list[1]  # => #<Encoding:UTF-8>
/// ```
pub fn list() -> Array {
    Encoding::all().collect()
}

/// `Encoding.name_list -> Array`
///
/// Returns every name and alias.
///
/// ```ruby
/// Encoding.name_list.include?("BINARY")  # => true
/// ```
pub fn name_list() -> Array {
    Encoding::all().flat_map(Encoding::names).chain(SETTINGS).map(frozen_name).collect()
}

fn all_names(encoding: Encoding) -> impl Iterator<Item = &'static str> {
    encoding.names().chain(SETTINGS.into_iter().filter(move |name| named(name.as_bytes()) == Some(encoding)))
}

/// `Encoding.aliases -> Hash`
///
/// Returns each alias with the name that it stands for.
///
/// ```ruby
/// Encoding.aliases["ASCII"]  # => "US-ASCII"
/// ```
pub fn aliases() -> Result<Hash> {
    let aliases = Hash::new();
    for encoding in Encoding::all() {
        for alias in all_names(encoding).skip(1) {
            aliases.insert(frozen_name(alias), name(encoding))?;
        }
    }
    Ok(aliases)
}

/// The encoding of an object that has one.
fn encoding_of(value: &Value) -> Result<Option<Encoding>> {
    Ok(match value.view() {
        View::Str(string) => Some(string.encoding()),
        View::Symbol(symbol) => Some(symbol.encoding()),
        _ if value.is_a(&Builtin::Regexp.module()) => of_object(&value.send(sym!("encoding"), &[])?),
        _ => of_object(value),
    })
}

/// `Encoding.compatible?(first, second) -> Encoding or nil`
///
/// Returns the encoding that joining two strings would give, or nil if they cannot be joined.
///
/// ```ruby
/// Encoding.compatible?("é", "a".b)     # => #<Encoding:UTF-8>
/// Encoding.compatible?("é", "\xff".b)  # => nil
/// ```
pub fn compatible(first: &Value, second: &Value) -> Result<Option<Encoding>> {
    let (Some(left), Some(right)) = (encoding_of(first)?, encoding_of(second)?) else { return Ok(None) };
    Ok(match (first.cast::<Str>(), second.cast::<Str>()) {
        (Some(first), Some(second)) => first.common_encoding(second),
        _ if left == right => Some(left),
        (_, Some(second)) if second.is_empty() => Some(left),
        _ if !left.is_ascii_compatible() || !right.is_ascii_compatible() => None,
        (_, None) if right == Encoding::US_ASCII => Some(left),
        (None, _) if left == Encoding::US_ASCII => Some(right),
        (Some(string), None) => string.is_ascii().then_some(right),
        (None, Some(string)) => string.is_ascii().then_some(left),
        (None, None) => None,
    })
}

/// `Encoding#name -> String`
/// `Encoding#to_s -> String`
///
/// Returns the encoding's name.
///
/// ```ruby
/// "a".encoding.name  # => "UTF-8"
/// ```
pub fn name(this: Encoding) -> Str {
    frozen_name(this.name())
}

/// `Encoding#names -> Array`
///
/// Returns the name and the aliases.
///
/// ```ruby
/// Encoding::BINARY.names  # => ["ASCII-8BIT", "BINARY"]
/// ```
pub fn names(this: Encoding) -> Array {
    all_names(this).map(frozen_name).collect()
}

/// `Encoding#inspect -> String`
///
/// Returns a description with the name.
///
/// ```ruby
/// Encoding::UTF_8.inspect  # => "#<Encoding:UTF-8>"
/// ```
pub fn inspect(this: Encoding) -> Str {
    Str::ascii(&format!("#<Encoding:{}{}>", this.display_name(), if this.is_dummy() { " (dummy)" } else { "" }))
}

/// `Encoding#_dump(depth = nil) -> String`
///
/// Returns the name, which is what Marshal stores.
///
/// ```ruby
/// Marshal.load(Marshal.dump([Encoding::UTF_8]))  # => [#<Encoding:UTF-8>]
/// ```
pub fn dump(this: Encoding, _depth: Option<&Value>) -> Str {
    Str::ascii(this.name())
}

/// `Encoding._load(name) -> Encoding`
///
/// Returns the encoding that `_dump` stored.
pub fn load(encoding: Encoding) -> Encoding {
    encoding
}

/// `Encoding#dummy? -> true or false`
///
/// Returns whether strings in this encoding can only be converted, and not divided into characters.
///
/// ```ruby
/// Encoding::UTF_16.dummy?  # => true
/// ```
pub fn is_dummy(this: Encoding) -> bool {
    this.is_dummy()
}

/// `Encoding#ascii_compatible? -> true or false`
///
/// Returns whether ASCII text has its usual bytes.
///
/// ```ruby
/// Encoding::UTF_16LE.ascii_compatible?  # => false
/// ```
pub fn is_ascii_compatible(this: Encoding) -> bool {
    this.is_ascii_compatible()
}

/// `Encoding#clone`
/// `Encoding#dup`
///
/// Raises TypeError, since there is one object for each encoding.
///
/// ```ruby
/// Encoding::UTF_8.clone  # raises TypeError
/// ```
pub fn refuse_copy(this: Encoding) -> Result {
    raise!(TypeError, "can't copy singleton {}", this.name())
}
