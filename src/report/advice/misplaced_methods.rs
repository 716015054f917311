//! A method that exists, but on something other than the receiver.

use super::scene::Scene;
use super::values::{conversion_of, entry_of, is_number, show};
use crate::analysis::Edit;
use crate::runtime::constants::Search;
use crate::runtime::method::Visibility;
use crate::runtime::prelude::*;
use crate::syntax::ast::{Kind, Node};

impl<'a> Scene<'a> {
    /// Explains a method that exists, but on the class, on instances, or as something else than a method.
    pub fn misplaced_method(&mut self, name: Sym, receiver: &Value, node: Option<&'a Node>) -> Option<()> {
        let (text, class) = (name.to_string(), receiver.class());
        let attribute = text.trim_end_matches('=');
        let is_of_class =
            class.as_value().find_method(name).is_some_and(|method| method.owner.is_singleton() && !method.is_native());
        let is_of_instances =
            |module: &Module| module.find_method(name).is_some_and(|method| method.visibility == Visibility::Public);
        let entry = |hash: &Hash, key: Value| entry_of(hash, &key).flatten().map(|_| show(&key));
        match receiver.cast::<Module>() {
            Some(module) if module.is_class() && is_of_instances(module) => self.help(format!(
                "`{text}` is a method of instances; call it on one made with `{module}.new`, or define it with `def self.{text}`"
            )),
            Some(module) if module.own_method(name).is_some() && !module.is_class() => {
                let def = self.tree.definitions(name).first().and_then(|node| node.def());
                let edit = def.and_then(|def| self.tree.find(def.header, "def ")).map(|keyword| Edit::after(keyword, "self."));
                self.fix(format!("to call `{text}` on the module itself, define it with `def self.{text}`"), edit);
            }
            Some(module) if name == "new" && !module.is_class() => self.help("a module has no instances; make it a `class`, or include it in one"),
            _ if node.is_none() && self.frame.and_then(|frame| frame.scope().module().constant_owners(name, Search::Everywhere).pop()).is_some() => {
                let edit = self.call().map(|call| Edit::after(call.name_span, ".new"));
                self.fix(format!("an object is made with `{name}.new`"), edit);
            }
            None if name == "each" && receiver.is_a(&Builtin::Enumerable.module()) => {
                self.help(format!("Enumerable's methods are built on `each`; define one in {class} that yields each item"))
            }
            _ if is_of_class => {
                let edit = node.map(|node| Edit::replace(node.span, class.to_string())).or(self.call().map(|call| Edit::before(call.name_span, format!("{class}."))));
                self.fix(format!("`{text}` is a method of the class; call it as `{class}.{text}`"), edit);
            }
            _ if receiver.is_a(&Builtin::Data.module()) && text.ends_with('=') => {
                self.help(format!("a Data object cannot change; `with({attribute}: value)` makes a changed copy"))
            }
            None if node.is_some() && matches!(receiver.view(), View::Other) => self.missing_accessor(&text, receiver)?,
            _ if let Some(hash) = receiver.cast::<Hash>() => {
                let key = entry(hash, Sym::new(attribute).into()).or_else(|| entry(hash, attribute.into()))?;
                let access = node.zip(self.call()).map(|(node, call)| Edit::replace(node.span.until(call.name_span).to(call.name_span), format!("[{key}]")));
                self.fix(format!("a hash's entries are reached with brackets: `[{key}]`"), access);
            }
            _ => return None,
        }
        Some(())
    }

    pub fn missing_accessor(&mut self, method: &str, receiver: &Value) -> Option<()> {
        let (attribute, class) = (method.trim_end_matches('='), receiver.class());
        let is_class =
            |node: &&Node| matches!(&node.kind, Kind::Class { path, .. } if path.name == class.to_string().as_str());
        let body = self.tree.nodes().find(is_class);
        let (wanted, opposite, lacks) = if attribute == method {
            ("attr_reader", "attr_writer", "reader")
        } else {
            ("attr_accessor", "attr_reader", "writer")
        };
        if let Some(declared) = body.and_then(|body| self.tree.attribute(body, &[opposite], attribute.as_bytes())) {
            self.mark(declared.name_span, format!("`{opposite}` makes no {lacks}"));
            let add = if attribute == method { "attr_reader" } else { "attr_writer" };
            let edit = match declared.args.len() {
                1 => Edit::replace(declared.name_span, "attr_accessor"),
                _ => self.tree.line_after(
                    declared.args.last()?.span,
                    &self.tree.indentation(declared.name_span),
                    &format!("{add} :{attribute}"),
                ),
            };
            let advice = if declared.args.len() == 1 {
                format!("use `attr_accessor :{attribute}`, which makes both")
            } else {
                format!("add `{add} :{attribute}`, or use `attr_accessor`, which makes both")
            };
            self.fix(advice, [edit]);
            return Some(());
        }
        let has_reader =
            attribute != method && receiver.find_method(Sym::new(attribute)).is_some_and(|reader| !reader.is_native());
        let variable = Sym::new(&format!("@{attribute}"));
        let is_assigned = body
            .is_some_and(|body| self.tree.writes_anywhere(variable).iter().any(|write| body.span.contains(write.span)));
        if receiver.ivar(variable).is_none() && !is_assigned {
            return None;
        }
        let kind = if has_reader { "attr_writer" } else { wanted };
        let body = body.filter(|body| !self.tree.line_span(body.span).contains(body.span));
        let edit = body.map(|body| {
            self.tree.line_after(
                body.span,
                &format!("{}  ", self.tree.indentation(body.span)),
                &format!("{kind} :{attribute}"),
            )
        });
        self.fix(format!("`{variable}` is private to the object; add `{kind} :{attribute}` to {class}"), edit);
        Some(())
    }

    /// Explains a method that belongs to another sort of value than the receiver.
    pub fn other_sort(&mut self, name: Sym, receiver: &Value, node: &'a Node) -> Option<()> {
        let has = |class: Builtin| {
            class.module().find_method(name).is_some_and(|method| method.visibility == Visibility::Public)
        };
        let is_in_range = self
            .site
            .and_then(|site| self.tree.parent(site))
            .is_some_and(|around| matches!(around.kind, Kind::Range { .. }));
        let advice = match receiver.view() {
            View::Bool(_) if node.comparison().is_some() => {
                "comparisons do not chain; write two, joined by `&&`".to_owned()
            }
            View::Int(_) if is_in_range && has(Builtin::Range) => {
                "the call is on the range's end alone; put the range in parentheses".to_owned()
            }
            View::Symbol(_) if name == "+" => {
                "a symbol is not text; interpolate it with `#{}`, or convert it with `to_s`".to_owned()
            }
            View::Int(_) if name.is_any(&["each", "each_with_index", "map"]) => {
                "to count, use `times`, or a range such as `(1..n)`".to_owned()
            }
            View::Float(_) if has(Builtin::Integer) => {
                format!("`{name}` needs a whole number; use `round`, `floor` or `to_i` first")
            }
            _ if name.is_any(&["push", "append"]) && receiver.is_a(&Builtin::Set.module()) => {
                "a set is added to with `add` or `<<`".to_owned()
            }
            _ if is_number(receiver) && has(Builtin::String) => {
                format!("`{name}` is for text; to work on the digits, use `to_s` first")
            }
            View::Str(_) if name == "times" && conversion_of(receiver).is_none() => {
                "`times` is for numbers; text is repeated with `*`".to_owned()
            }
            View::Str(_) if has(Builtin::Integer) => {
                let Some(method) = conversion_of(receiver) else {
                    self.help(format!("`{name}` is for numbers, and this text is not one"));
                    return Some(());
                };
                self.fix(
                    format!("`{name}` is for numbers; turn the text into one with `{method}`"),
                    self.tree.append(node, method),
                );
                return Some(());
            }
            View::Str(_) if name.is_any(&["push", "append", "add"]) => "text is added to with `<<`".to_owned(),
            View::Str(_) if has(Builtin::Array) => {
                format!("`{name}` is for lists; split the text first, with `chars`, `split` or `lines`")
            }
            View::Hash(_) if name.is_any(&["<<", "push", "append", "add"]) => {
                "a hash gets an entry with `hash[key] = value`".to_owned()
            }
            View::Hash(_) if has(Builtin::Array) => {
                format!("`{name}` is for arrays; get one with `keys`, `values` or `to_a`")
            }
            View::Array(_) if self.is_hash_pair(node) => super::operands::HASH_PAIR.to_owned(),
            View::Array(_) if has(Builtin::Hash) && self.is_hash_made_array(node) => {
                super::operands::HASH_MADE_ARRAY.to_owned()
            }
            View::Array(list) if !name.bytes().ends_with(b"=") && list.get(0)?.find_method(name).is_some() => {
                let call = self.call().filter(|call| call.args.is_empty() && call.block.is_none());
                let each = if call.is_some() { format!("`.map(&:{name})`") } else { "`map` with a block".to_owned() };
                format!(
                    "the elements have `{name}`, but the array does not; pick one, as with `first`, or call it on each with {each}"
                )
            }
            _ if receiver.cast::<Range>().is_some() && has(Builtin::Array) => {
                format!(
                    "`{name}` is for arrays, and a range cannot change; where the range is made, turn it into one with `to_a`"
                )
            }
            _ => return None,
        };
        self.help(advice);
        Some(())
    }
}
