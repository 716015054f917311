//! A key that a hash lacks.

use super::encodings;
use super::scene::Scene;
use super::values::show;
use crate::analysis::Edit;
use crate::analysis::spelling::{closest, did_you_mean};
use crate::runtime::prelude::*;
use crate::syntax::ast::Node;

const MAX_SEARCHED: usize = 10_000;
const MAX_LISTED: usize = 6;

fn spelling_of(key: &Value) -> Option<String> {
    match key.view() {
        View::Int(number) => Some(number.to_string()),
        View::Str(text) => Some(text.to_text()),
        _ => key.as_symbol().map(|name| name.to_string()),
    }
}

impl Scene<'_> {
    pub fn about_key(&mut self) {
        let hash = self.exception.ivar(sym!("receiver")).and_then(|hash| hash.downcast::<Hash>().ok());
        let Some((hash, key)) = hash.zip(self.exception.ivar(sym!("key"))) else { return };
        self.label("the hash has no such key");
        let node = self.call().filter(|call| call.name == "fetch").and_then(|call| call.only_argument());
        if !self.suggest_key(&hash, &key, node) {
            self.list_keys(&hash);
            self.explanation
                .help_if(node.is_some(), "if the key may be missing, give `fetch` a default as its second argument");
        }
    }

    /// Points to a key of `hash` that is like the missing one, and says whether there is one. `node` gave that key.
    pub fn suggest_key(&mut self, hash: &Hash, key: &Value, node: Option<&Node>) -> bool {
        let Some(wanted) = spelling_of(key) else { return false };
        let keys = hash.iter().take(MAX_SEARCHED).filter_map(|(key, _)| Some((spelling_of(&key)?, key)));
        let keys: Vec<(String, Value)> = keys.collect();
        let literal = node.filter(|node| node.spelt_name().is_some() || node.integer().is_some());
        let rewrite = |key: &Value| {
            literal.map(|node| Edit::replace(node.span, show(key))).filter(|edit| !edit.text.ends_with("..."))
        };
        if let Some((_, twin)) = keys.iter().find(|(text, _)| *text == wanted) {
            let (method, noun) = match twin.view() {
                View::Int(_) => (".to_i", "a number"),
                View::Str(_) => (".to_s", "a string"),
                _ => (".to_sym", "a symbol"),
            };
            let converted = node.filter(|_| literal.is_none()).map(|node| self.tree.append(node, method));
            let advice = format!("the hash has the key {}, {noun}, which is not the same as {}", show(twin), show(key));
            self.fix(advice, rewrite(twin).into_iter().chain(converted.unwrap_or_default()));
        } else if keys.iter().any(|(text, _)| text.strip_prefix('\u{feff}') == Some(&wanted)) {
            self.help(encodings::MARKED_KEY);
        } else if keys.iter().any(|(text, _)| wanted.strip_suffix('\n') == Some(text)) {
            let edits = node.map(|node| self.tree.append(node, ".chomp")).unwrap_or_default();
            self.fix("the key ends in a newline; take it off with `chomp`", edits);
        } else {
            let close =
                closest(&wanted, keys.iter().filter(|(_, key)| key.as_int().is_none()).map(|(text, _)| text.clone()));
            let close: Vec<&Value> = keys.iter().filter(|(text, _)| close.contains(text)).map(|(_, key)| key).collect();
            let Some(question) = did_you_mean(&close.iter().map(|key| show(key)).collect::<Vec<String>>()) else {
                return false;
            };
            self.fix(question, if let [only] = close[..] { rewrite(only) } else { None });
        }
        true
    }

    pub fn list_keys(&mut self, hash: &Hash) {
        if (1..=MAX_LISTED).contains(&hash.len()) {
            self.help(format!(
                "its keys are {}",
                hash.iter().map(|(key, _)| show(&key)).collect::<Vec<String>>().join(", ")
            ));
        }
    }
}
