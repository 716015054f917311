//! Writing objects. Each object and symbol is written once, and after that as its number.

use foldhash::HashMap;

use super::{VERSION, write_long};
use crate::builtins::record::members_of;
use crate::builtins::regexp::{self, Regexp};
use crate::object::{HashDefault, Instance};
use crate::runtime::prelude::*;

/// The hidden variables that Ruby also saves.
const SAVED_STATE: [&str; 8] = ["cause", "name", "key", "errno", "status", "signo", "pid", "path"];

#[derive(Default)]
struct Dumper {
    output: Vec<u8>,
    symbols: HashMap<Sym, usize>,
    /// Each object's number. The object is kept so that no other takes its address.
    objects: HashMap<u64, (usize, Value)>,
    count: usize,
    encoding_names: HashMap<Encoding, Value>,
    /// How much deeper the data may nest, if that is not negative.
    depth: i64,
    /// The objects whose `_dump` is being written, which have no number yet.
    unnumbered: Vec<Value>,
}

type Variables = Vec<(Sym, Value)>;

/// The shortest digits that read back as `float`, laid out as Ruby does.
fn float_text(float: f64) -> String {
    if !float.is_finite() || float == 0.0 {
        return float.to_string().to_lowercase();
    }
    let scientific = format!("{float:e}");
    let (digits, exponent) = scientific.split_once('e').unwrap_or_default();
    let count = digits.bytes().filter(u8::is_ascii_digit).count() as i32;
    if (-4..count).contains(&exponent.parse().unwrap_or(0)) { float.to_string() } else { scientific }
}

fn path_of(module: &Module) -> Result<Str> {
    let Some(name) = module.name().filter(|_| module.has_permanent_name()) else {
        raise!(TypeError, "can't dump anonymous {} {module}", module.noun())
    };
    if super::load::find_module(&name)? != *module {
        raise!(TypeError, "{name} can't be referred to");
    }
    Ok(name)
}

impl Dumper {
    fn long(&mut self, number: usize) -> Result<()> {
        if i32::try_from(number).is_err() {
            raise!(ArgumentError, "long too big to dump");
        }
        write_long(&mut self.output, number as i64);
        Ok(())
    }

    fn bytes(&mut self, tag: &[u8], bytes: &[u8]) -> Result<()> {
        self.output.extend(tag);
        self.long(bytes.len())?;
        self.output.extend(bytes);
        Ok(())
    }

    fn remember(&mut self, object: &Value) {
        self.objects.insert(object.bits(), (self.count, object.clone()));
        self.count += 1;
    }

    fn encoding_variable(&mut self, encoding: Encoding) -> Option<(Sym, Value)> {
        match encoding {
            Encoding::BINARY => None,
            Encoding::UTF_8 | Encoding::US_ASCII => Some((sym!("E"), (encoding == Encoding::UTF_8).into())),
            _ => Some((
                sym!("encoding"),
                self.encoding_names
                    .entry(encoding)
                    .or_insert_with(|| Str::new(encoding.name().as_bytes(), Encoding::BINARY).into())
                    .clone(),
            )),
        }
    }

    fn symbol(&mut self, symbol: Sym) -> Result<()> {
        if let Some(&number) = self.symbols.get(&symbol) {
            self.output.push(b';');
            return self.long(number);
        }
        self.symbols.insert(symbol, self.symbols.len());
        let encoding = Some(Encoding(symbol.encoding_index()))
            .filter(|&encoding| encoding != Encoding::US_ASCII)
            .and_then(|encoding| self.encoding_variable(encoding));
        self.bytes(if encoding.is_some() { b"I:" } else { b":" }, symbol.bytes())?;
        encoding.map_or(Ok(()), |encoding| self.variables(&[encoding]))
    }

    fn variables(&mut self, variables: &[(Sym, Value)]) -> Result<()> {
        self.long(variables.len())?;
        for (name, value) in variables {
            // An encoding is no level of the data.
            let allowance = i64::from(self.depth >= 0 && (*name == "E" || *name == "encoding"));
            self.depth += allowance;
            self.symbol(*name).and_then(|()| self.value(value))?;
            self.depth -= allowance;
        }
        Ok(())
    }

    fn class_name(&mut self, tag: u8, class: &Module) -> Result<()> {
        if !class.has_permanent_name() {
            raise!(TypeError, "can't dump anonymous class {class}");
        }
        self.output.push(tag);
        self.symbol(path_of(class)?.to_sym())
    }

    /// Writes the modules that the object was extended with.
    fn extensions(&mut self, object: &Value) -> Result<()> {
        let Some(singleton) = object.existing_singleton_class() else { return Ok(()) };
        if !singleton.own_methods().is_empty() || !singleton.as_value().visible_ivars().is_empty() {
            raise!(TypeError, "singleton can't be dumped");
        }
        let ancestors = singleton.ancestors();
        let added = &ancestors[..ancestors.len().saturating_sub(object.class().ancestors().len())];
        // The class's own name ends the modules that were prepended.
        let class = object.class();
        let named = added.iter().skip_while(|module| module.is_class());
        named
            .map(|module| if module.is_class() { &class } else { module })
            .try_for_each(|module| self.class_name(b'e', module))
    }

    fn value(&mut self, value: &Value) -> Result<()> {
        check_stack()?;
        if self.depth == 0 {
            raise!(ArgumentError, "exceed depth limit");
        }
        match value.view() {
            View::Nil => self.output.push(b'0'),
            View::Bool(truth) => self.output.push(if truth { b'T' } else { b'F' }),
            View::Int(small) if (-1 << 30..1 << 30).contains(&small) => {
                self.output.push(b'i');
                write_long(&mut self.output, small);
            }
            View::Symbol(symbol) => self.symbol(symbol.intern())?,
            view => match self.objects.get(&value.bits()) {
                Some(&(number, _)) if !matches!(view, View::Int(_)) => {
                    self.output.push(b'@');
                    self.long(number)?;
                }
                _ => {
                    self.depth -= 1;
                    self.object(value)?;
                    self.depth += 1;
                }
            },
        }
        Ok(())
    }

    fn object(&mut self, object: &Value) -> Result<()> {
        if let Some(float) = object.as_float() {
            self.remember(object);
            return self.bytes(b"f", float_text(float).as_bytes());
        }
        if let Some(integer) = object.to_big() {
            self.remember(object);
            let (sign, magnitude) = integer.into_parts();
            let mut bytes = magnitude.to_le_bytes().into_vec();
            bytes.resize(bytes.len().next_multiple_of(2), 0);
            self.output.extend(if sign == dashu_int::Sign::Negative { b"l-" } else { b"l+" });
            return self.long(bytes.len() / 2).map(|()| self.output.extend(bytes));
        }
        let is_basic = [Builtin::String, Builtin::Array, Builtin::Hash].into_iter().any(|class| object.is_plain(class));
        if !is_basic && let Some(state) = custom_state(object)? {
            if state.class() == object.class() {
                raise!(RuntimeError, "{}#marshal_dump returned same class instance", object.class());
            }
            self.remember(object);
            return self.class_name(b'U', &object.class()).and_then(|()| self.value(&state));
        }
        if !is_basic && object.responds_privately_to(sym!("_dump"))? {
            return self.custom_text(object);
        }
        self.remember(object);
        if let Some(module) = object.cast::<Module>() {
            if module.is_singleton() {
                raise!(TypeError, "singleton class can't be dumped");
            }
            let name = path_of(module)?;
            let encoding: Variables = if name.is_ascii() {
                Vec::new()
            } else {
                self.encoding_variable(name.encoding()).into_iter().collect()
            };
            return self.with_variables(&encoding, &mut |dumper| {
                dumper.bytes(if module.is_class() { b"c" } else { b"m" }, &name.to_vec())
            });
        }
        let regexp = object.cast::<Regexp>();
        match object.view() {
            View::Str(text) => {
                let encoding = self.encoding_variable(text.encoding());
                self.built_in(object, Builtin::String, encoding, &mut |dumper| dumper.bytes(b"\"", &text.bytes()))
            }
            View::Array(array) => self.built_in(object, Builtin::Array, None, &mut |dumper| dumper.array(array)),
            View::Hash(hash) => {
                self.built_in(object, Builtin::Hash, hash.is_keywords().then(|| (sym!("K"), TRUE)), &mut |dumper| {
                    dumper.hash(hash)
                })
            }
            _ if let Some(regexp) = regexp => {
                let (source, options, encoding) = (
                    regexp::source(regexp)?,
                    regexp::options(regexp)?,
                    self.encoding_variable(regexp::encoding(regexp)),
                );
                self.built_in(object, Builtin::Regexp, encoding, &mut |dumper| {
                    dumper.bytes(b"/", &source.bytes()).map(|()| dumper.output.push(options as u8))
                })
            }
            _ if object.is_a(&Builtin::Struct.module()) || object.is_a(&Builtin::Data.module()) => {
                let members = members_of(&object.class())?;
                let members: Variables = members
                    .iter()
                    .filter_map(|name| name.as_symbol())
                    .map(|name| (name, object.ivar(name).into()))
                    .collect();
                self.with_variables(&object.visible_ivars(), &mut |dumper| dumper.record(b'S', object, &members))
            }
            _ if object.cast::<Instance>().is_none() && object.responds_privately_to(sym!("_dump_data"))? => {
                let state = object.send(sym!("_dump_data"), &[])?;
                self.with_variables(&object.visible_ivars(), &mut |dumper| {
                    dumper.extensions(object)?;
                    dumper.class_name(b'd', &object.class()).and_then(|()| dumper.value(&state))
                })
            }
            _ => self.record(b'o', object, &state_of(object)?),
        }
    }

    fn record(&mut self, tag: u8, object: &Value, fields: &Variables) -> Result<()> {
        self.extensions(object)?;
        self.class_name(tag, &object.class())?;
        self.variables(fields)
    }

    fn with_variables(&mut self, variables: &Variables, body: &mut dyn FnMut(&mut Dumper) -> Result<()>) -> Result<()> {
        if variables.is_empty() {
            return body(self);
        }
        self.output.push(b'I');
        body(self).and_then(|()| self.variables(variables))
    }

    /// Writes an instance of `class` or of a subclass, whose contents `body` writes.
    fn built_in(
        &mut self,
        object: &Value,
        class: Builtin,
        extra: Option<(Sym, Value)>,
        body: &mut dyn FnMut(&mut Dumper) -> Result<()>,
    ) -> Result<()> {
        self.with_variables(&extra.into_iter().chain(object.visible_ivars()).collect(), &mut |dumper| {
            dumper.extensions(object)?;
            if !object.class().is(class) {
                dumper.class_name(b'C', &object.class())?;
            }
            body(dumper)
        })
    }

    fn array(&mut self, array: &Array) -> Result<()> {
        let elements = array.to_vec();
        self.output.push(b'[');
        self.long(elements.len())?;
        for element in &elements {
            self.value(element)?;
            if array.len() != elements.len() {
                raise!(RuntimeError, "array modified during dump");
            }
        }
        Ok(())
    }

    fn hash(&mut self, hash: &Hash) -> Result<()> {
        let default = match hash.fallback() {
            HashDefault::Value(default) => default.non_nil(),
            HashDefault::Proc(_) => raise!(TypeError, "can't dump hash with default proc"),
        };
        if hash.is_by_identity() {
            self.class_name(b'C', &Builtin::Hash.module())?;
        }
        let contents: Vec<Value> = hash.iter().flat_map(<[Value; 2]>::from).collect();
        self.output.push(if default.is_some() { b'}' } else { b'{' });
        self.long(contents.len() / 2)
            .and_then(|()| contents.iter().chain(&default).try_for_each(|item| self.value(item)))
    }

    fn custom_text(&mut self, object: &Value) -> Result<()> {
        if self.unnumbered.iter().any(|outer| outer.is(object)) {
            raise!(RuntimeError, "can't dump recursive object using _dump()");
        }
        self.unnumbered.push(object.clone());
        let Ok(text) = object.send(sym!("_dump"), &[self.depth.max(-1).into()])?.downcast::<Str>() else {
            raise!(TypeError, "_dump() must return string")
        };
        let variables = self.encoding_variable(text.encoding()).into_iter().chain(text.ivars()).collect();
        self.with_variables(&variables, &mut |dumper| {
            dumper.class_name(b'u', &object.class()).and_then(|()| dumper.bytes(b"", &text.bytes()))
        })?;
        self.unnumbered.pop();
        self.remember(object);
        Ok(())
    }
}

/// What `marshal_dump` gives, or the two parts of a Rational or a Complex.
fn custom_state(object: &Value) -> Result<Option<Value>> {
    let parts =
        |first: Sym, second: Sym| Ok(Some(Array::pair(object.send(first, &[])?, object.send(second, &[])?).into()));
    match object.class().builtin {
        Some(Builtin::Rational) => parts(sym!("numerator"), sym!("denominator")),
        Some(Builtin::Complex) => parts(sym!("real"), sym!("imaginary")),
        _ => object
            .responds_privately_to(sym!("marshal_dump"))?
            .then(|| object.send(sym!("marshal_dump"), &[]))
            .transpose(),
    }
}

/// The variables of an object that is written as a plain one, with its native state under the names that Ruby uses.
fn state_of(object: &Value) -> Result<Variables> {
    let mut state = if let Some(range) = object.cast::<Range>() {
        vec![
            (sym!("excl"), range.is_exclusive().into()),
            (sym!("begin"), range.first().clone()),
            (sym!("end"), range.last().clone()),
        ]
    } else if let Some(set) = object.data::<crate::builtins::set::Set>() {
        let members = set.members.copy();
        members.set_fallback(HashDefault::Value(FALSE));
        vec![(sym!("@hash"), members.into())]
    } else if object.is_a(&Builtin::Exception.module()) {
        let receiver = object
            .ivar(sym!("receiver"))
            .filter(|_| object.is_a(&Builtin::KeyError.module()))
            .map(|receiver| (sym!("receiver"), receiver));
        [(sym!("mesg"), object.ivar(sym!("message")).into()), (sym!("bt"), object.send(sym!("backtrace"), &[])?)]
            .into_iter()
            .chain(receiver)
            .collect()
    } else if object.cast::<Instance>().is_some() {
        Vec::new()
    } else {
        match object.class() {
            _ if object.is_a(&Builtin::IO.module()) => raise!(TypeError, "instance of IO needed"),
            class if class.is(Builtin::MatchData) => raise!(TypeError, "can't dump MatchData"),
            class => raise!(TypeError, "no _dump_data is defined for class {class}"),
        }
    };
    let is_saved = |(name, value): &(Sym, Value)| {
        name.bytes().starts_with(b"@") || (!value.is_nil() && SAVED_STATE.iter().any(|saved| name == saved))
    };
    state.extend(object.ivars().into_iter().filter(is_saved));
    Ok(state)
}

/// `Marshal.#dump(object, limit = -1) -> String`
/// `Marshal.#dump(object, io, limit = -1) -> IO`
///
/// Turns an object, and all that it refers to, into bytes. A class can choose what is saved with `marshal_dump`.
///
/// ```ruby
/// Marshal.dump([1, :a])  # => "\x04\b[\ai\x06:\x06a"
/// ```
pub fn dump(object: &Value, second: Option<&Value>, third: Option<&Value>) -> Result {
    let (io, limit) =
        if third.is_none() && second.is_some_and(Value::is_integer) { (None, second) } else { (second, third) };
    if let Some(io) = io {
        if !io.responds_to(sym!("write"))? {
            raise!(TypeError, "instance of IO needed");
        }
        io.try_send(sym!("binmode"), &[])?;
    }
    let depth = Option::<i32>::from_value(limit.unwrap_or(&NIL))?.map_or(-1, i64::from);
    let mut dumper = Dumper { output: VERSION.to_vec(), depth, ..Dumper::default() };
    dumper.value(object)?;
    let bytes = Value::from(Str::from_vec(dumper.output, Encoding::BINARY));
    io.map_or(Ok(bytes.clone()), |io| io.send(sym!("write"), &[bytes]).map(|_| io.clone()))
}
