//! Why indexing a hash, an array or a string gave nil.

use super::nil_origin::Trail;
use super::scene::Scene;
use super::values::{entry_of, show};
use crate::analysis::{Edit, Sort};
use crate::report::counted;
use crate::runtime::prelude::*;
use crate::syntax::ast::{AssignOp, Call, Kind, Node, Span};

impl<'a> Scene<'a> {
    pub fn trace_index(&mut self, call: &'a Call, node: &'a Node, span: Span, collection: Option<Value>, trail: Trail) {
        let key_node = call.only_argument();
        let key = key_node.and_then(|key| self.peek_earlier(key, node, trail));
        match (collection.as_ref().map(Value::view), key) {
            _ if call.is_on("ARGV") => self.note(span, "this is nil: the program was not given that many arguments"),
            _ if call.is_on("ENV") => self.note(span, "this is nil: there is no such environment variable"),
            (Some(View::Hash(hash)), Some(key)) => match entry_of(hash, &key) {
                Some(None) => {
                    self.note(span, format!("the hash has no key {}, so this is nil", show(&key)));
                    let is_chosen = key_node.is_some_and(|key| key.spelt_name().is_some());
                    // A key that is written out may be misspelt. One that varies is more likely just new.
                    let is_explained = (is_chosen && self.suggest_key(hash, &key, key_node))
                        || (trail.steps == 0 && self.suggest_default(call, node).is_some())
                        || (!is_chosen && self.suggest_key(hash, &key, key_node));
                    if !is_explained {
                        self.list_keys(hash);
                    }
                }
                Some(Some(value)) if value.is_nil() => {
                    self.note(span, format!("the hash has nil under {}", show(&key)))
                }
                _ => {}
            },
            (Some(view @ (View::Array(_) | View::Str(_))), Some(key)) if let Some(index) = key.as_int() => {
                let (noun, length, unit) = match view {
                    View::Array(list) => ("array", list.len(), "element"),
                    View::Str(text) => ("text", text.to_text().chars().count(), "character"),
                    _ => return,
                };
                if !(-(length as i64)..length as i64).contains(&index) {
                    self.note(span, format!("the {noun} has {}, so index {index} gives nil", counted(length, unit)));
                    if index == length as i64 && index > 0 {
                        self.fix(
                            format!("indexes start at 0, so the last one is {}", index - 1),
                            key_node.and_then(|key| self.stop_earlier(key, call)),
                        );
                    } else if self.site.is_some_and(|site| site.assignment().is_some() && !site.is(node)) {
                        self.help("a row must exist before its elements are set; `Array.new(rows) { Array.new(columns) }` makes a grid");
                    }
                } else if trail.steps == 0 {
                    self.note(span, format!("the element at index {index} is nil"));
                }
            }
            _ if trail.steps > 0 => self.note(span, "this was nil: the key or index is missing, or holds nil"),
            _ => {}
        }
    }

    /// The edit to a loop around `index` that runs up to the length of the indexed collection, and includes it.
    fn stop_earlier(&self, index: &'a Node, access: &Call) -> Option<Edit> {
        let collection = self.tree.text(access.receiver.as_ref()?.span);
        let is_length = |node: &Node| {
            node.call_to(&["length", "size", "count"])
                .and_then(|call| call.receiver.as_ref())
                .is_some_and(|of| self.tree.text(of.span) == collection)
        };
        let name = index.local()?;
        self.tree.ancestors(index).find_map(|around| {
            let range = match &around.kind {
                Kind::While { condition, until: false, .. } => {
                    let (counter, limit) = condition.operands(&["<="])?;
                    return (counter.local() == Some(name) && is_length(limit))
                        .then(|| Edit::replace(counter.span.until(limit.span), " < "));
                }
                Kind::For { target, collection, .. } if target.local() == Some(name) => collection,
                Kind::Call(call) if call.literal_block()?.params.name_at(0) == Some(name) => call.receiver.as_ref()?,
                _ => return None,
            };
            let Kind::Range { first: Some(first), last: Some(last), exclusive: false } = &range.last_expression().kind
            else {
                return None;
            };
            (first.integer() == Some(0) && is_length(last)).then(|| Edit::replace(first.span.until(last.span), "..."))
        })
    }

    /// Advises a default for a hash whose missing entry is being added to.
    fn suggest_default(&mut self, call: &'a Call, node: &'a Node) -> Option<()> {
        const LISTS: &str = "Hash.new { |hash, key| hash[key] = [] }";
        let site = self.site?;
        let (start, maker) = match &site.kind {
            Kind::OpAssign(_, AssignOp::Method(operator), value) if node.is(site) && operator.is_any(&["+", "-"]) => {
                match (self.peek(value).as_ref().map(Value::view), self.tree.sort(value)) {
                    (Some(View::Str(_)), _) | (_, Some(Sort::Text)) => ("as empty text", "Hash.new(\"\")"),
                    (Some(View::Array(_)), _) | (_, Some(Sort::Array)) => ("as empty arrays", LISTS),
                    (Some(View::Int(_) | View::Float(_)), _) | (_, Some(Sort::Integer | Sort::Float)) => {
                        ("at 0", "Hash.new(0)")
                    }
                    _ => {
                        self.help("give the entry a first value with `||=`, or make the hash with a default");
                        return Some(());
                    }
                }
            }
            _ if site.call_to(&["<<", "push"]).is_some() => ("as empty arrays", LISTS),
            _ if site.call_to(&["+"]).is_some_and(|sum| sum.only_argument().and_then(Node::integer).is_some()) => {
                ("at 0", "Hash.new(0)")
            }
            _ if site.assignment().is_some() && !node.is(site) => {
                ("as empty hashes", "Hash.new { |hash, key| hash[key] = {} }")
            }
            _ => return None,
        };
        let made = call.receiver.as_deref().and_then(|hash| self.tree.only_value(hash));
        let is_empty = |made: &&Node| matches!(&*self.tree.text(made.span), "{}" | "{ }" | "Hash.new" | "Hash.new()");
        let advice = format!("`{maker}` makes a hash whose missing entries start {start}");
        self.fix(advice, made.filter(is_empty).map(|made| Edit::replace(made.span, maker)));
        Some(())
    }
}
