//! Reading objects. No length in the data is trusted: memory grows only as its contents arrive.

use dashu_int::{IBig, UBig};
use foldhash::HashSet;

use super::{VERSION, decode_long};
use crate::builtins::io::read::end_of_file;
use crate::builtins::record::members_of;
use crate::builtins::regexp::{self, Regexp};
use crate::builtins::set::Set;
use crate::object::{HashDefault, Instance};
use crate::runtime::constants::Search;
use crate::runtime::prelude::*;

enum Source {
    Bytes(Str, usize),
    Stream(Value),
}

struct Loader {
    source: Source,
    symbols: Vec<Sym>,
    objects: Vec<Value>,
    /// The objects that are still being read, which the callback is not given yet.
    unfinished: HashSet<usize>,
    callback: Option<Value>,
    freezes: bool,
}

/// What the prefixes of an object said about it.
#[derive(Default)]
struct Wrapping {
    has_variables: bool,
    extensions: Vec<Module>,
    /// How many of those were prepended.
    prepended: usize,
    class: Option<Module>,
    is_by_identity: bool,
}

fn too_short() -> Unwind {
    error!(ArgumentError, "marshal data too short")
}

fn format_error(problem: &str) -> Unwind {
    error!(ArgumentError, "dump format error ({problem})")
}
pub(super) fn find_module(path: &Str) -> Result<Module> {
    let (bytes, mut module, mut end) = (path.to_vec(), Builtin::Object.module(), 0);
    if bytes.is_empty() || bytes.starts_with(b"#") {
        raise!(ArgumentError, "can't retrieve anonymous class {path}");
    }
    while end < bytes.len() {
        let name = bytes[end..].split(|&byte| byte == b':').next().unwrap_or_default();
        end = (end + name.len() + 2).min(bytes.len());
        let name = if name.is_ascii() || path.encoding() == Encoding::BINARY {
            Sym::from_bytes(name)
        } else {
            Str::new(name, path.encoding()).to_sym()
        };
        let Some(found) = module.find_constant(name, Search::Own)? else {
            raise!(ArgumentError, "undefined class/module {}", String::from_utf8_lossy(&bytes[..end]))
        };
        module = found.value.downcast().map_err(|_| error!(TypeError, "{path} does not refer to class/module"))?;
    }
    Ok(module)
}

fn find_kind(path: &Str, is_class: bool) -> Result<Module> {
    Some(find_module(path)?)
        .filter(|module| module.is_class() == is_class)
        .ok_or_else(|| error!(ArgumentError, "{path} does not refer to {}", if is_class { "class" } else { "module" }))
}

/// The encoding that a variable stands for, if it does.
fn encoding_in(name: Sym, value: &Value) -> Result<Option<Encoding>> {
    match name.bytes() {
        b"E" => Ok(Some(if value.is_truthy() { Encoding::UTF_8 } else { Encoding::US_ASCII })),
        b"encoding" => {
            let name = value.to_str()?;
            Encoding::find(&name.to_vec())
                .map(Some)
                .ok_or_else(|| error!(ArgumentError, "encoding \"{name}\" is not registered"))
        }
        _ => Ok(None),
    }
}

/// A regexp's source with no encoding is from Ruby 1.8, to which many escaped letters were just letters.
fn without_old_escapes(source: &Str) -> Str {
    let (mut kept, mut is_escaped) = (Vec::new(), false);
    for &byte in source.bytes().iter() {
        if is_escaped && b"ghijklmopquyEFHIJKLNOPQRSTUVXY".contains(&byte) {
            kept.pop();
        }
        is_escaped = byte == b'\\' && !is_escaped;
        kept.push(byte);
    }
    Str::from_vec(kept, source.encoding())
}

impl Loader {
    fn byte(&mut self) -> Result<u8> {
        match &mut self.source {
            Source::Bytes(bytes, position) => {
                *position += 1;
                bytes.bytes().get(*position - 1).copied().ok_or_else(too_short)
            }
            Source::Stream(io) => Ok(io.send(sym!("getbyte"), &[])?.non_nil().ok_or_else(end_of_file)?.to_i64()? as u8),
        }
    }

    fn long(&mut self) -> Result<i64> {
        decode_long(|| self.byte())
    }

    fn count(&mut self) -> Result<usize> {
        self.long()?.try_into().map_err(|_| error!(ArgumentError, "negative string size (or size too big)"))
    }

    fn take(&mut self, length: usize) -> Result<Str> {
        let taken = match &mut self.source {
            Source::Bytes(bytes, position) => {
                *position += length;
                bytes.bytes().get(*position - length..*position).map(|bytes| Str::new(bytes, Encoding::BINARY))
            }
            Source::Stream(io) => Option::<Str>::from_value(&io.send(sym!("read"), &[length.into()])?)?
                .map(|text| Str::new(&text.bytes(), Encoding::BINARY)),
        };
        taken.filter(|text| text.len() == length).ok_or_else(too_short)
    }

    fn text(&mut self) -> Result<Str> {
        self.count().and_then(|length| self.take(length))
    }

    fn symbol(&mut self) -> Result<Sym> {
        check_stack()?;
        match self.byte()? {
            b':' => self.new_symbol(false),
            b'I' if self.byte()? == b':' => self.new_symbol(true),
            b';' => self.linked_symbol(),
            tag => raise!(ArgumentError, "dump format error for symbol({tag:#x})"),
        }
    }

    fn linked_symbol(&mut self) -> Result<Sym> {
        let number = self.long()?;
        self.symbols.get(number as usize).copied().ok_or_else(|| error!(ArgumentError, "bad symbol"))
    }

    fn new_symbol(&mut self, has_variables: bool) -> Result<Sym> {
        let (text, number) = (self.text()?, self.symbols.len());
        self.symbols.push(sym!("E"));
        if has_variables {
            self.variables(&text)?;
        }
        if text.is_broken() {
            raise!(EncodingError, "invalid symbol in encoding {} :{}", text.encoding().name(), text.inspect()?);
        }
        self.symbols[number] = text.to_sym();
        Ok(self.symbols[number])
    }

    fn class(&mut self) -> Result<Module> {
        find_kind(&self.symbol()?.into(), true)
    }

    fn pairs(&mut self) -> Result<Vec<(Sym, Value)>> {
        (0..self.count()?).map(|_| Ok((self.symbol()?, self.value()?))).collect()
    }

    fn variables(&mut self, object: &Value) -> Result<()> {
        for _ in 0..self.count()? {
            let name = self.symbol()?;
            // The callback is not given what only describes the object.
            let callback =
                if matches!(name.bytes(), b"K" | b"encoding") { self.callback.take() } else { self.callback.clone() };
            let value = self.value()?;
            self.callback = callback;
            match (encoding_in(name, &value)?, object.view()) {
                (Some(encoding), View::Str(text)) => text.set_encoding(encoding),
                (Some(_), _) => raise!(ArgumentError, "{} is not enc_capable", object.to_s()?),
                (_, View::Hash(hash)) if name == "K" => hash.mark_keywords(),
                _ if object.cast::<Module>().is_some() => raise!(
                    TypeError,
                    "instance variable to {} \"{}\"",
                    <&Module>::from_value(object)?.noun(),
                    object.to_s()?
                ),
                _ if object.is_heap() => object.set_ivar(name, value),
                _ => return Err(object.frozen_error()),
            }
        }
        Ok(())
    }

    fn announce(&self, value: Value) -> Result {
        match &self.callback {
            Some(callback) => callback.send(sym!("call"), &[value]),
            None => Ok(value),
        }
    }

    fn value(&mut self) -> Result {
        check_stack()?;
        let mut wrapping = Wrapping::default();
        let immediate = loop {
            match self.byte()? {
                b'I' => wrapping.has_variables = true,
                b'e' => match find_module(&self.symbol()?.into())? {
                    class if class.is_class() && !wrapping.extensions.is_empty() => {
                        wrapping.prepended = wrapping.extensions.len()
                    }
                    class if class.is_class() => raise!(ArgumentError, "{class} does not refer to module"),
                    module => wrapping.extensions.push(module),
                },
                b'C' => match self.class()? {
                    class if class.is(Builtin::Hash) => wrapping.is_by_identity = true,
                    class => wrapping.class = Some(class),
                },
                b'0' => break NIL,
                b'T' => break TRUE,
                b'F' => break FALSE,
                b'i' => break self.long()?.into(),
                b':' => break self.new_symbol(wrapping.has_variables)?.into(),
                b';' => return self.linked_symbol().map(Value::from),
                b'@' => {
                    let number = self.long()? as usize;
                    let object = self.objects.get(number).cloned().ok_or_else(|| format_error("unlinked"))?;
                    if wrapping.has_variables {
                        self.variables(&object)?;
                    }
                    if self.unfinished.contains(&number) {
                        return Ok(object);
                    }
                    break object;
                }
                tag => break self.object(tag, wrapping)?,
            }
        };
        self.announce(immediate)
    }

    /// Gives an object its number, so that its contents can refer to it.
    fn enter(&mut self, object: impl Into<Value>, wrapping: &Wrapping) -> Result {
        let object = object.into();
        if self.callback.is_some() {
            self.unfinished.insert(self.objects.len());
        }
        self.objects.push(object.clone());
        wrapping
            .extensions
            .iter()
            .enumerate()
            .rev()
            .try_for_each(|(index, module)| object.singleton_class()?.mix_in(module, index < wrapping.prepended))
            .map(|()| object)
    }

    fn allocate(&mut self, class: Builtin, wrapping: &Wrapping) -> Result {
        let chosen = wrapping.class.clone().unwrap_or_else(|| class.module());
        let object = chosen.allocate()?;
        let fits = match class {
            Builtin::String => object.cast::<Str>().is_some(),
            Builtin::Array => object.cast::<Array>().is_some(),
            Builtin::Hash => object.cast::<Hash>().is_some(),
            _ => object.cast::<Regexp>().is_some(),
        };
        if fits { self.enter(object, wrapping) } else { Err(format_error("user class")) }
    }

    fn object(&mut self, tag: u8, mut wrapping: Wrapping) -> Result {
        let mut number = self.objects.len();
        if wrapping.class.is_some() && !b"\"/[{}".contains(&tag) {
            return Err(format_error("user class"));
        }
        let object = match tag {
            b'f' => {
                let float = self.text()?.to_text().split('\0').next().and_then(|text| text.parse::<f64>().ok());
                self.enter(float.unwrap_or(0.0), &wrapping)?
            }
            b'l' => {
                let (sign, length) = (self.byte()?, self.count()?);
                let magnitude = IBig::from(UBig::from_le_bytes(&self.take(length * 2)?.bytes()));
                self.enter(if sign == b'-' { -magnitude } else { magnitude }, &wrapping)?
            }
            b'"' => {
                let (text, string) = (self.text()?, self.allocate(Builtin::String, &wrapping)?);
                string.to_str()?.replace(&text);
                string
            }
            b'/' => self.regexp(&mut wrapping)?,
            b'[' => {
                let array = self.allocate(Builtin::Array, &wrapping)?.to_ary()?;
                for _ in 0..self.count()? {
                    array.push(self.value()?);
                }
                array.into()
            }
            b'{' | b'}' => {
                let hash = self.allocate(Builtin::Hash, &wrapping)?.to_hash()?;
                hash.set_by_identity(wrapping.is_by_identity);
                for _ in 0..self.count()? {
                    hash.insert(self.value()?, self.value()?)?;
                }
                if tag == b'}' {
                    hash.set_fallback(HashDefault::Value(self.value()?));
                }
                hash.into()
            }
            b'c' | b'm' | b'M' => {
                let path = self.text_with_variables(&mut wrapping)?;
                let module = if tag == b'M' { find_module(&path) } else { find_kind(&path, tag == b'c') }?;
                if !path.ivars().is_empty() {
                    raise!(TypeError, "instance variable to {} \"{path}\"", module.noun());
                }
                self.enter(module, &wrapping)?
            }
            b'u' => {
                let (name, text) = (self.symbol()?, self.text_with_variables(&mut wrapping)?);
                // Ruby keeps the message of a NameError in an object of its own.
                if name == "NameError::message" {
                    return self.enter(text, &wrapping);
                }
                let class = find_kind(&name.into(), true)?;
                if !class.as_value().responds_privately_to(sym!("_load"))? {
                    raise!(TypeError, "class {class} needs to have method '_load'");
                }
                number = self.objects.len();
                self.enter(class.as_value().send(sym!("_load"), &[text.into()])?, &wrapping)?
            }
            b'U' => self.custom(&wrapping)?,
            b'd' => self.native(&wrapping)?,
            b'S' => self.record(&wrapping)?,
            b'o' => self.plain(&wrapping)?,
            _ => raise!(ArgumentError, "dump format error({tag:#x})"),
        };
        if wrapping.has_variables {
            self.variables(&object)?;
        }
        self.unfinished.remove(&number);
        if !self.freezes || object.cast::<Module>().is_some() {
            return Ok(object);
        }
        let is_shareable = object.is_exactly(Builtin::String) && object.visible_ivars().is_empty();
        self.objects[number] = if is_shareable { object.send(sym!("-@"), &[])? } else { object };
        self.objects[number].set_frozen();
        Ok(self.objects[number].clone())
    }

    fn text_with_variables(&mut self, wrapping: &mut Wrapping) -> Result<Str> {
        let text = self.text()?;
        if std::mem::take(&mut wrapping.has_variables) {
            self.variables(&text)?;
        }
        Ok(text)
    }

    fn regexp(&mut self, wrapping: &mut Wrapping) -> Result {
        let (source, options, object) = (self.text()?, self.byte()?, self.allocate(Builtin::Regexp, wrapping)?);
        if std::mem::take(&mut wrapping.has_variables) {
            self.variables(&source)?;
        } else {
            source.replace(&without_old_escapes(&source));
        }
        source.visible_ivars().into_iter().for_each(|(name, value)| object.set_ivar(name, value));
        regexp::initialize(<&Regexp>::from_value(&object)?, &source.copy(), Some(&options.into()), Keywords(None))
            .map(|()| object)
    }

    fn custom(&mut self, wrapping: &Wrapping) -> Result {
        let class = self.class()?;
        if matches!(class.builtin, Some(Builtin::Rational | Builtin::Complex)) {
            let number = self.objects.len();
            self.objects.push(NIL);
            let parts = self.value()?.to_ary()?.to_vec();
            if parts.len() != 2 {
                raise!(
                    ArgumentError,
                    "marshaled {} must have an array whose length is 2 but {}",
                    class.to_string().to_lowercase(),
                    parts.len()
                );
            }
            self.objects[number] = Builtin::Kernel.value().send(Sym::new(&class.to_string()), &parts)?;
            return Ok(self.objects[number].clone());
        }
        let object = self.enter(class.allocate()?, wrapping)?;
        if !object.responds_privately_to(sym!("marshal_load"))? {
            raise!(TypeError, "instance of {class} needs to have method 'marshal_load'");
        }
        object.send(sym!("marshal_load"), &[self.value()?]).map(|_| object)
    }

    fn native(&mut self, wrapping: &Wrapping) -> Result {
        let class = self.class()?;
        let object = self.enter(class.allocate()?, wrapping)?;
        if object.cast::<Instance>().is_some() {
            raise!(ArgumentError, "dump format error");
        } else if !object.responds_privately_to(sym!("_load_data"))? {
            raise!(TypeError, "class {class} needs to have instance method '_load_data'");
        }
        object.send(sym!("_load_data"), &[self.value()?]).map(|_| object)
    }

    fn record(&mut self, wrapping: &Wrapping) -> Result {
        let class = self.class()?;
        let is_data = class.descends_from(&Builtin::Data.module());
        if !is_data && !class.descends_from(&Builtin::Struct.module()) {
            raise!(TypeError, "class {class} not a struct");
        }
        let (object, members, fields) = (self.enter(class.allocate()?, wrapping)?, members_of(&class)?, self.pairs()?);
        if members.len() != fields.len() {
            raise!(TypeError, "struct {class} not compatible (struct size differs)");
        }
        for (member, (name, value)) in members.iter().zip(fields) {
            if member.as_symbol() != Some(name) {
                raise!(TypeError, "struct {class} not compatible (:{name} for {})", member.inspect()?);
            }
            object.set_ivar(name, value);
        }
        if is_data {
            object.set_frozen();
        }
        Ok(object)
    }

    fn plain(&mut self, wrapping: &Wrapping) -> Result {
        let class = self.class()?;
        let object = self.enter(class.allocate()?, wrapping)?;
        if object.cast::<Instance>().is_none() && object.cast::<Range>().is_none() && object.data::<Set>().is_none() {
            raise!(ArgumentError, "dump format error");
        }
        for (name, value) in self.pairs()? {
            match (name.bytes(), object.data::<Set>()) {
                (b"@hash", Some(set)) => set.members.replace_entries(&value.to_hash()?),
                (b"mesg", _) => object.set_ivar(sym!("message"), value),
                (b"cause", _) if value.is(&object) => raise!(ArgumentError, "circular cause"),
                (b"bt_locations" | b"private_call?", _) => {}
                (b"bt", _) => object.set_ivar(sym!("backtrace"), value),
                _ => object.set_ivar(name, value),
            }
        }
        if let Some(range) = object.cast::<Range>() {
            let [first, last, excludes] =
                [sym!("begin"), sym!("end"), sym!("excl")].map(|name| Value::from(object.remove_ivar(name)));
            crate::runtime::comparison::check_range_bounds(&first, &last)?;
            range.initialize(first, last, excludes.is_truthy());
            if class.is(Builtin::Range) {
                object.set_frozen();
            }
        }
        Ok(object)
    }
}

/// `Marshal.load(source, callback = nil, freeze: false) -> Object`
/// `Marshal.restore(source, callback = nil, freeze: false) -> Object`
///
/// Rebuilds an object from a string or a stream. The callback is given each object, and returns what to use for it.
///
/// ```ruby
/// Marshal.load(Marshal.dump({list: [1, "two"]}))  # => {list: [1, "two"]}
/// ```
pub fn load(source: &Value, callback: Maybe<Value>, keywords: Keywords) -> Result {
    let [freezes] = keywords.only(["freeze"])?;
    let source = match source.try_str()? {
        Some(bytes) => Source::Bytes(bytes.copy(), 0),
        None if source.responds_to(sym!("getbyte"))? && source.responds_to(sym!("read"))? => {
            source.try_send(sym!("binmode"), &[])?;
            Source::Stream(source.clone())
        }
        None => raise!(TypeError, "instance of IO needed"),
    };
    let mut loader = Loader {
        source,
        symbols: Vec::new(),
        objects: Vec::new(),
        unfinished: HashSet::default(),
        callback,
        freezes: freezes.is_some_and(|flag| flag.is_truthy()),
    };
    let (major, minor) = (loader.byte()?, loader.byte()?);
    if major != VERSION[0] || minor > VERSION[1] {
        raise!(
            TypeError,
            "incompatible marshal file format (can't be read)\n\tformat version 4.8 required; {major}.{minor} given"
        );
    }
    loader.value()
}
