//! A method that was given the wrong sort of argument, or met the wrong sort of element.

use super::operands::{HASH_MADE_ARRAY, HASH_PAIR, Operand};
use super::scene::Scene;
use super::values::{conversion_of, entry_of, is_number, show};
use crate::runtime::prelude::*;
use crate::syntax::ast::{CallForm, Kind, Node};

/// Methods that use text just as it is, so that a value's `to_s` means what the value did. Others read it as a format, a
/// path or a set of characters.
const TAKE_PLAIN_TEXT: &[&str] =
    &["include?", "start_with?", "end_with?", "concat", "prepend", "sub", "sub!", "gsub", "gsub!", "insert"];

impl<'a> Scene<'a> {
    /// `sum`, `sort` and their kin, on an array with an element that does not go with the rest.
    pub fn about_elements(&mut self, given: &str) -> Option<()> {
        const WALKERS: &[&str] = &["sum", "sort", "sort!", "min", "max", "minmax", "inject", "reduce"];
        let call = self
            .call()
            .filter(|call| call.name.is_any(WALKERS) || call.name.is_any(&["sort_by", "min_by", "max_by"]))?;
        let receiver = call.receiver.as_deref()?;
        if let Some(block) = call.literal_block() {
            let last = block.scope.body.last_expression();
            self.blame(last.span, format!("`{}` cannot use what this gives: {}", call.name, self.message));
            return Some(());
        }
        let list = self.peek(receiver)?.downcast::<Array>().ok()?;
        let odd = list.iter().position(|item| item.is_nil());
        let odd = odd.or_else(|| list.iter().position(|item| item.cast::<Str>().is_some()));
        let odd = odd.or_else(|| list.iter().position(|item| item.type_description() == given))?;
        let item = list.get(odd)?;
        self.blame(receiver.span, format!("the element at index {odd} is {}", show(&item)));
        let spelt: Option<Vec<&str>> =
            list.iter().filter(|item| !is_number(item)).map(|item| conversion_of(&item)).collect();
        if item.is_nil() {
            let mapped = self.tree.resolve(receiver).call_to(&["map", "collect"]).and_then(|map| map.literal_block());
            match mapped.map(|block| block.scope.body.last_expression()) {
                Some(last) if last.call_to(&["puts", "print"]).is_some() => {
                    self.mark(last.span, "this gives nil, and `map` collects it");
                    self.help("end the block with the value to collect, and print it separately");
                }
                _ => self.help("find out why it is nil; if such elements should be left out, use `compact`"),
            }
        } else if spelt.as_ref().is_some_and(Vec::is_empty) {
            let start = call.args.first()?;
            self.blame(start.span, format!("`{}` starts from this, which does not go with the numbers", call.name));
        } else if let Some(spelt) = spelt {
            let has_fraction = spelt.contains(&".to_f") || list.iter().any(|item| item.as_float().is_some());
            let method = if has_fraction { ".map(&:to_f)" } else { ".map(&:to_i)" };
            let edits = if call.name == "sort!" { Vec::new() } else { self.tree.append(receiver, method) };
            self.fix("turn the texts into numbers first", edits);
        } else if list.iter().all(|item| item.cast::<Str>().is_some()) {
            self.help("to put texts together, use `join`");
        } else if matches!(item.view(), View::Other | View::Hash(_)) {
            let with_block = if call.name == "sum" {
                "sum".to_owned()
            } else {
                format!("{}_by", call.name.text().trim_end_matches('!'))
            };
            self.explanation.help_if(
                !call.name.is_any(&["inject", "reduce"]),
                &format!("say which part of each element to use, with `{with_block} {{ |item| ... }}`"),
            );
        }
        Some(())
    }

    /// A method or an index that needs another class of argument.
    pub fn about_argument(&mut self, given: &str, wanted: &str) -> Option<()> {
        let call = self.call()?;
        let may_be_it = |argument: &&'a Node| self.peek(argument).is_none_or(|value| value.type_description() == given);
        let suspects: Vec<&Node> = call
            .args
            .iter()
            .map(|argument| &**argument)
            .chain(self.site?.assignment().map(|(_, value)| value))
            .filter(may_be_it)
            .collect();
        // An index is a number in any case, so it is the value that is stored that should have been text.
        let stored = self.site?.assignment().map(|(_, value)| value).filter(|_| wanted == "String");
        let node = if let [only] = suspects[..] { only } else { stored? };
        let argument = Operand { span: node.span, node: Some(node), value: self.peek(node), class: given.to_owned() };
        // A method with a block, or a native one that it calls, may have been given something else than its argument.
        if argument.value.is_none()
            && (call.block.is_some() || self.locations.get(1).is_some_and(|next| next.is_native))
        {
            return None;
        }
        self.blame(node.span, self.portray(&argument));
        let is_typed = argument.value.is_none() && self.tree.typed_input(node).is_some();
        let conversion = argument.value.as_ref().and_then(conversion_of).or(is_typed.then_some(".to_i"));
        match (conversion, wanted) {
            _ if given == "nil" => self.explain_nil(node),
            (Some(method), "Integer" | "Float" | "time interval") => self.fix(
                format!("a number is needed here; convert the text with `{method}`"),
                self.tree.append(node, method),
            ),
            (_, "Integer") if call.form == CallForm::Index && call.args.iter().any(|index| index.is(node)) => {
                self.about_named_index(call.receiver.as_deref()?, &argument)
            }
            (_, "String") if (argument.is_number() || given == "Symbol") && call.name.is_any(TAKE_PLAIN_TEXT) => {
                self.fix("text is needed here; convert the value with `.to_s`", self.tree.append(node, ".to_s"))
            }
            (_, "String" | "Integer" | "Float") => {
                let method = self.locations[0].method.as_ref().filter(|_| self.locations[0].is_native)?;
                let (needed, name) = (if wanted == "String" { "text" } else { "a number" }, method.qualified_name());
                self.help(format!("{needed} is needed here; `rbsub --doc '{name}'` shows what it stands for"));
            }
            _ => {}
        }
        Some(())
    }

    pub fn about_named_index(&mut self, receiver: &'a Node, key: &Operand<'a>) {
        if let Some([node]) = self.tree.resolve(receiver).call().map(|call| self.tree.definitions(call.name))
            && let Some(def) = node.def()
            && let Some(each) = def.scope.body.last_expression().call_to(&["each", "each_with_index"])
        {
            self.mark(
                each.name_span,
                format!("if `{}` gets to its end, it returns the collection that this walked", def.name),
            );
        }
        let Some(value) = self.peek(receiver) else {
            return self.help(match self.is_hash_made_array(receiver) {
                true => HASH_MADE_ARRAY,
                false => "only a hash is indexed by name; this is not one",
            });
        };
        let name = self.tree.quote(receiver.span);
        self.mark(receiver.span, format!("{name} is {}", show(&value)));
        let has_key = |item: Value| {
            item.cast::<Hash>().zip(key.value.as_ref()).and_then(|(hash, key)| entry_of(hash, key)?).is_some()
        };
        let key = self.tree.text(key.span);
        self.help(match value.cast::<Array>() {
            Some(list) if list.get(0).is_some_and(has_key) => {
                format!("{name} is an array of hashes; pick one first, as in `[0][{key}]`, or use `.map {{ |item| item[{key}] }}`")
            }
            Some(_) if self.is_hash_pair(receiver) => HASH_PAIR.to_owned(),
            Some(_) if self.is_hash_made_array(receiver) => HASH_MADE_ARRAY.to_owned(),
            Some(_) => "an array is indexed by position, and only a hash by name".to_owned(),
            None => "only a hash is indexed by name; this is not one".to_owned(),
        });
    }

    /// Whether this is what `map` or `sort_by` made of a hash.
    pub fn is_hash_made_array(&self, node: &'a Node) -> bool {
        let source = self.tree.resolve(node).call_to(&["map", "collect", "sort", "sort_by"]);
        source.and_then(|call| call.receiver.as_deref()).is_some_and(|from| {
            matches!(from.kind, Kind::Hash { .. })
                || self.peek(from).is_some_and(|value| value.cast::<Hash>().is_some())
        })
    }

    /// Whether this is the parameter of a block that gets a hash's key and value together.
    pub fn is_hash_pair(&self, node: &'a Node) -> bool {
        let body = node.local().and_then(|name| self.tree.owner(name, node));
        body.and_then(|body| self.tree.parent(body)?.call()).is_some_and(|call| {
            call.literal_block().is_some_and(|block| {
                (block.params.required.len() == 1 || call.name.is_any(&["each_with_index", "each_with_object"]))
                    && block.params.name_at(0) == node.local()
            }) && self.peek_receiver(call).is_some_and(|value| value.cast::<Hash>().is_some())
        })
    }
}
