//! Reading and showing values without running any of the user's code.

use super::scene::Scene;
use crate::report::counted;
use crate::runtime::method::Body;
use crate::runtime::prelude::*;
use crate::syntax::ast::{Call, Kind, Node, Number, Target, TargetKind, Variable};

const MAX_DEPTH: u32 = 8;
/// A value that takes more characters than this to write is described in words.
const MAX_SHOWN: usize = 44;
const MAX_ITEMS: usize = 8;

/// Native methods that change nothing, and call nothing when their arguments are simple.
#[rustfmt::skip]
const HARMLESS: &[&str] = &[
    "size", "length", "count", "first", "last", "keys", "values", "chomp", "strip", "upcase", "downcase", "capitalize",
    "split", "chars", "to_i", "to_f", "round", "abs", "+", "-", "/", "%",
];

fn is_simple(value: &Value) -> bool {
    !matches!(value.view(), View::Array(_) | View::Hash(_) | View::Other)
}

pub fn is_number(value: &Value) -> bool {
    matches!(value.view(), View::Int(_) | View::Big(_) | View::Float(_))
}

/// The method that turns this text into the number that it spells, if it spells one.
pub fn conversion_of(text: &Value) -> Option<&'static str> {
    let text = text.cast::<Str>()?.to_text();
    let digits = text.trim().strip_prefix(['-', '+']).unwrap_or(text.trim());
    let is_whole = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    match digits.split_once('.') {
        Some((whole, fraction)) => (is_whole(whole) && is_whole(fraction)).then_some(".to_f"),
        None => is_whole(digits).then_some(".to_i"),
    }
}

/// A value as Ruby writes it, or in words if that would be long or would run its own `inspect`.
pub fn show(value: &Value) -> String {
    let written = written(value, 2).filter(|text| text.chars().count() <= MAX_SHOWN);
    written.unwrap_or_else(|| match value.view() {
        View::Str(text) => format!("{:?}...", text.to_text().chars().take(MAX_SHOWN - 5).collect::<String>()),
        View::Array(array) => format!("an array of {}", counted(array.len(), "element")),
        View::Hash(hash) => format!("a hash with {}", counted(hash.len(), "key")),
        _ if value.cast::<Module>().is_some() => value.describe(),
        _ => format!("an instance of {}", value.class()),
    })
}

fn written(value: &Value, depth: u32) -> Option<String> {
    let inner = |item: Value| written(&item, depth.checked_sub(1)?);
    let entry = |(key, item): (Value, Value)| match key.as_symbol() {
        Some(name) => Some(format!("{name}: {}", inner(item)?)),
        None => Some(format!("{} => {}", inner(key)?, inner(item)?)),
    };
    match value.view() {
        View::Array(array) if array.len() <= MAX_ITEMS => {
            Some(format!("[{}]", array.iter().map(inner).collect::<Option<Vec<String>>>()?.join(", ")))
        }
        View::Hash(hash) if hash.len() <= MAX_ITEMS => {
            Some(format!("{{{}}}", hash.iter().map(entry).collect::<Option<Vec<String>>>()?.join(", ")))
        }
        View::Str(text) if text.bytes().len() > 4 * MAX_SHOWN => None,
        _ if is_simple(value) => call_native(value, sym!("inspect"), &[])?.cast::<Str>().map(Str::to_text),
        _ => None,
    }
}

fn call_native(receiver: &Value, name: Sym, arguments: &[Value]) -> Option<Value> {
    let method = receiver.find_method(name).filter(|method| method.is_native())?;
    method.call(receiver, &Args::new(arguments)).map_err(Unwind::pause).ok()
}

/// The entry of a hash, if that can be told: its value, or `None` inside for a key that is missing.
pub fn entry_of(hash: &Hash, key: &Value) -> Option<Option<Value>> {
    is_simple(key).then(|| hash.get(key).map_err(Unwind::pause).ok())?
}

impl Scene<'_> {
    /// The value of an expression, if it can be had from the variables as they are now.
    pub fn peek(&self, node: &Node) -> Option<Value> {
        self.peek_within(node, MAX_DEPTH)
    }

    pub fn peek_target(&self, target: &Target) -> Option<Value> {
        match &target.kind {
            TargetKind::Variable(variable) => self.peek_variable(*variable),
            TargetKind::Call(call) => self.peek_call(call, MAX_DEPTH),
            _ => None,
        }
    }

    /// The object that a call goes to.
    pub fn peek_receiver(&self, call: &Call) -> Option<Value> {
        call.receiver.as_ref().map_or_else(|| Some(self.frame?.this().clone()), |receiver| self.peek(receiver))
    }

    fn peek_within(&self, node: &Node, depth: u32) -> Option<Value> {
        let inner = |node: &Node| self.peek_within(node, depth.checked_sub(1)?);
        match &node.kind {
            Kind::Nil => Some(NIL),
            Kind::True => Some(TRUE),
            Kind::False => Some(FALSE),
            Kind::SelfRef => Some(self.frame?.this().clone()),
            Kind::Symbol(name) => Some((*name).into()),
            Kind::Number(Number::Integer(integer)) => Some((*integer).into()),
            Kind::Number(Number::Float(float)) => Some((*float).into()),
            Kind::Str(_) => Some(Str::new(node.plain_text()?, self.source.encoding).into()),
            Kind::Array(items) => Some(items.iter().map(|item| inner(item)).collect::<Option<Array>>()?.into()),
            Kind::Hash { pairs, .. } if pairs.is_empty() => Some(Hash::new().into()),
            Kind::Parentheses(inside) => inner(inside),
            Kind::Variable(variable) => self.peek_variable(*variable),
            Kind::Constant(_) => {
                // One that this file does not assign may be waiting to be autoloaded.
                let name = node.variable().filter(|&name| !self.tree.writes_anywhere(name).is_empty())?;
                self.frame?.scope().find_constant(name).map_err(Unwind::pause).ok()?.map(|found| found.value)
            }
            Kind::Call(call) => self.peek_call(call, depth.checked_sub(1)?),
            _ => None,
        }
    }

    fn peek_variable(&self, variable: Variable) -> Option<Value> {
        match variable {
            Variable::Local(name) => self.frame?.named_local(name),
            Variable::Instance(name) => Some(self.frame?.this().ivar(name).unwrap_or_default()),
            _ => None,
        }
    }

    fn peek_call(&self, call: &Call, depth: u32) -> Option<Value> {
        let receiver = match &call.receiver {
            Some(receiver) => self.peek_within(receiver, depth)?,
            None => self.frame?.this().clone(),
        };
        let arguments = call.args.iter().map(|argument| self.peek_within(argument, depth).filter(is_simple));
        let arguments = arguments.collect::<Option<Vec<Value>>>().filter(|_| call.block.is_none())?;
        match (&receiver.find_method(call.name)?.body, receiver.view(), &arguments[..]) {
            (Body::Reader(attribute), _, []) => Some(receiver.ivar(attribute.variable).unwrap_or_default()),
            (Body::Native(_), View::Hash(hash), [key]) if call.name == "[]" => match entry_of(hash, key)? {
                None if call_native(&receiver, sym!("default_proc"), &[])?.is_nil() => {
                    call_native(&receiver, sym!("default"), &[])
                }
                entry => entry,
            },
            (_, View::Other, _) => None,
            // With an argument, `count` would compare it with each element.
            (_, View::Array(_) | View::Hash(_), [_, ..]) if call.name != "[]" => None,
            _ if call.name == "[]" || call.name.is_any(HARMLESS) => call_native(&receiver, call.name, &arguments),
            _ => None,
        }
    }
}
