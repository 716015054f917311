//! Works out what a chain of calls gives, from the variables and the documented results of native methods.

use crate::doc;
use crate::runtime::constants::{Definition, Search};
use crate::runtime::frame::Frame;
use crate::runtime::method::Body;
use crate::runtime::prelude::*;
use crate::syntax;
use crate::syntax::ast::{Call, ConstantBase, Kind, Node, Number, Variable};

const MAX_CALLS: usize = 12;
/// Only this much of the end of an entry is searched for the expression.
const MAX_LENGTH: usize = 400;

pub enum Known {
    Value(Value),
    InstanceOf(Module),
}

impl Known {
    pub fn class(&self) -> Module {
        match self {
            Known::Value(value) => value.dispatch_class(),
            Known::InstanceOf(class) => class.clone(),
        }
    }

    pub fn value(self) -> Option<Value> {
        if let Known::Value(value) = self { Some(value) } else { None }
    }
}

/// What is known of the expression that `text` ends with.
pub fn ending(text: &str, frame: &Frame) -> Option<Known> {
    const PROBE: &str = "probe__";
    let locals = crate::builtins::kernel::variables::local_names(frame);
    // The longest end of the text that parses has the whole expression, without what is still open around it.
    let starts = text.char_indices().map(|(index, _)| index).filter(|index| text.len() - index <= MAX_LENGTH);
    let parse = |start: usize| {
        let program = syntax::parse(format!("{}.{PROBE}", &text[start..]).as_bytes(), locals.clone()).ok()?;
        let has_probe = program.scope.body.descendants().any(|node| node.call_to(&[PROBE]).is_some());
        has_probe.then_some(program)
    };
    let program = starts
        .filter(|&start| !text[..start].ends_with(|last: char| last.is_alphanumeric() || "_@$.".contains(last)))
        .find_map(parse)?;
    let probe = program.scope.body.descendants().find_map(|node| node.call_to(&[PROBE]))?;
    Chain { frame, results: std::cell::OnceCell::new() }.known(probe.receiver.as_deref()?, MAX_CALLS)
}

struct Chain<'a> {
    frame: &'a Frame,
    results: std::cell::OnceCell<doc::Results>,
}

/// A constant that is waiting to be autoloaded is left alone, since loading it would run code.
fn constant(module: &Module, name: Sym, search: Search) -> Option<Value> {
    let owner = module.constant_owners(name, search).into_iter().next()?;
    let is_loaded = !matches!(owner.own_constant(name)?.definition, Definition::Autoload(_));
    is_loaded.then(|| owner.find_constant(name, Search::Own).map_err(Unwind::pause).ok())??.map(|found| found.value)
}

impl Chain<'_> {
    fn known(&self, node: &Node, depth: usize) -> Option<Known> {
        let (node, depth) = (node.last_expression(), depth.checked_sub(1)?);
        let instance = |class: Builtin| Some(Known::InstanceOf(class.module()));
        let value = match &node.kind {
            Kind::Str(_) | Kind::Shell(_) => return instance(Builtin::String),
            Kind::Regexp(..) => return instance(Builtin::Regexp),
            Kind::Array(_) => return instance(Builtin::Array),
            Kind::Hash { .. } => return instance(Builtin::Hash),
            Kind::Range { .. } => return instance(Builtin::Range),
            Kind::Lambda(_) => return instance(Builtin::Proc),
            Kind::Number(Number::Float(_)) => return instance(Builtin::Float),
            Kind::Number(Number::Integer(integer)) => (*integer).into(),
            Kind::Symbol(name) => (*name).into(),
            Kind::Nil => NIL,
            Kind::True => TRUE,
            Kind::False => FALSE,
            Kind::SelfRef => self.frame.this().clone(),
            Kind::Variable(Variable::Local(name)) => self.frame.named_local(*name)?,
            Kind::Variable(Variable::Instance(name)) => self.frame.this().ivar(*name)?,
            Kind::Constant(path) => match &path.base {
                ConstantBase::Under(outer) => {
                    constant(self.known(outer, depth)?.value()?.cast()?, path.name, Search::Scoped)?
                }
                _ => constant(&self.frame.scope().module(), path.name, Search::Everywhere)?,
            },
            Kind::Call(call) => return self.result(call, depth),
            _ => return None,
        };
        Some(Known::Value(value))
    }

    fn result(&self, call: &Call, depth: usize) -> Option<Known> {
        let receiver = match &call.receiver {
            Some(receiver) => self.known(receiver, depth)?,
            None => Known::Value(self.frame.this().clone()),
        };
        let method = receiver.class().find_method(call.name)?;
        if let Known::Value(value) = &receiver {
            let key = call.only_argument().and_then(|key| match key.plain_text() {
                Some(text) => Some(Str::new(text, Encoding::UTF_8).into()),
                None => self
                    .known(key, depth)?
                    .value()
                    .filter(|key| !matches!(key.view(), View::Other | View::Array(_) | View::Hash(_))),
            });
            match (&method.body, value.view(), call.name.bytes(), key) {
                (Body::Reader(attribute), ..) => return value.ivar(attribute.variable).map(Known::Value),
                (Body::Native(_), View::Array(list), b"first" | b"last", _) if call.args.is_empty() => {
                    return list.at(if call.name == "first" { 0 } else { -1 }).map(Known::Value);
                }
                (Body::Native(_), View::Array(list), b"[]", Some(index)) => {
                    return list.at(index.as_int()?).map(Known::Value);
                }
                (Body::Native(_), View::Hash(hash), b"[]" | b"fetch", Some(key)) => {
                    return hash.get(&key).map_err(Unwind::pause).ok()?.map(Known::Value);
                }
                _ if method.is_builtin(Builtin::Class, "new") => {
                    return value.cast::<Module>().cloned().map(Known::InstanceOf);
                }
                _ => {}
            }
        }
        let name = method.is_native().then(|| method.qualified_name())?;
        match self.results.get_or_init(doc::Results::new).of(&name, call.block.is_some(), !call.args.is_empty())? {
            "self" => Some(receiver),
            class => constant(&Builtin::Object.module(), Sym::new(class), Search::Own)?
                .downcast::<Module>()
                .ok()
                .map(Known::InstanceOf),
        }
    }
}
