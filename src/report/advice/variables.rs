//! A name without a receiver that is neither a variable nor a method.

use super::scene::Scene;
use crate::analysis::Edit;
use crate::analysis::habits::{about_word, plain_character, ruby_word};
use crate::analysis::spelling::did_you_mean;
use crate::runtime::prelude::*;
use crate::syntax::ast::{Expr, Kind, Node, Span};

impl<'a> Scene<'a> {
    /// Asks whether one of the `close` names was meant at `span`, and says whether there are any.
    pub fn suggest_spelling(&mut self, close: &[String], span: Option<Span>) -> bool {
        let Some(question) = did_you_mean(close) else { return false };
        let is_clear = close[1..].iter().all(|other| other.trim_end_matches('!') == close[0]);
        self.fix(question, span.filter(|_| is_clear).map(|span| Edit::replace(span, close[0].trim_end_matches('='))));
        true
    }

    /// Whether a word stands where text might: printed, assigned or compared.
    pub fn may_be_text(&self, site: &'a Node) -> bool {
        let is_place = |user: &Node| {
            user.call_to(&["puts", "print", "==", "new"]).is_some()
                || matches!(user.kind, Kind::Assign(..) | Kind::Array(_) | Kind::Hash { .. })
        };
        self.tree.parent(site).is_some_and(is_place)
    }

    /// Explains a word from another language, or one with pasted characters, and says whether it is one.
    pub fn foreign_word(&mut self, name: &str, span: Option<Span>) -> bool {
        if let Some(ruby) = ruby_word(name) {
            self.fix(format!("Ruby spells this `{ruby}`"), span.map(|span| Edit::replace(span, ruby)));
        } else if let Some(advice) = about_word(name) {
            let line = span.map(|span| self.tree.line_span(span)).filter(|_| !name.is_ascii());
            let plain =
                |character: char| plain_character(character).map_or_else(|| character.to_string(), str::to_owned);
            self.fix(
                advice,
                line.map(|line| Edit::replace(line, self.tree.text(line).chars().map(plain).collect::<String>())),
            );
        } else {
            return false;
        }
        true
    }

    /// `attr_reader name`, for `attr_reader :name`.
    pub fn missing_colon(&mut self) -> Option<()> {
        let user = self.tree.parent(self.site?)?;
        let call = user.call_to(&["attr_reader", "attr_writer", "attr_accessor"])?;
        let is_word = |name: &&Expr| name.call().is_some_and(|call| call.receiver.is_none() && call.args.is_empty());
        let edits = call.args.iter().filter(is_word).map(|name| Edit::before(name.span, ":"));
        self.fix(format!("`{}` takes symbols, which start with a colon", call.name), edits);
        Some(())
    }

    /// `function add(a, b)` and `import math`, where Ruby fails on a later word before it gets to the first.
    pub fn inside_foreign_statement(&mut self) -> Option<()> {
        let site = self.site?;
        let mut calls = self
            .tree
            .ancestors(site)
            .filter_map(|around| around.call_to(&["function", "func", "fn", "import", "switch", "new"]));
        let call = calls
            .find(|call| call.receiver.is_none() && self.tree.line(call.name_span) == self.tree.line(site.span))?;
        let advice = about_word(&call.name.text())
            .filter(|_| self.frame.is_some_and(|frame| frame.this().find_method(call.name).is_none()))?;
        self.blame(call.name_span, format!("Ruby has no `{}`, so this line is read as method calls", call.name));
        self.help(advice);
        Some(())
    }

    /// Explains a method that the file defines, but not where or when this code can call it.
    pub fn method_out_of_reach(&mut self, name: Sym, receiver: &Value) -> Option<()> {
        let (site, node) = (self.site?, *self.tree.definitions(name).first()?);
        let (def, home) = (node.def()?, self.tree.home(node));
        let class = self.tree.module_around(node).and_then(|module| match &module.kind {
            Kind::Class { path, .. } | Kind::Module { path, .. } => {
                Some((path.name, matches!(module.kind, Kind::Class { .. })))
            }
            _ => None,
        });
        let has_receiver = self.call().is_some_and(|call| call.receiver.is_some());
        let is_its_class = class
            .is_some_and(|(class, _)| receiver.class().ancestors().iter().any(|own| class == own.to_string().as_str()));
        let advice = match class {
            _ if let Some(outer) = home.def().filter(|_| is_its_class || !has_receiver) => {
                format!(
                    "`{name}` is defined inside `{0}`, so it exists only once `{0}` has run; is an `end` misplaced?",
                    outer.name
                )
            }
            None if node.span.start > site.span.start && !has_receiver => {
                format!(
                    "`{name}` is defined further down; Ruby runs a file from the top, so move the `def` above this line"
                )
            }
            Some((class, _)) if def.singleton.is_some() && !has_receiver => {
                format!("`{name}` belongs to {class}; call it as `{class}.{name}`")
            }
            Some((module, false))
                if def.singleton.is_none()
                    && (!has_receiver || matches!(receiver.view(), View::Other))
                    && !is_its_class =>
            {
                format!("`{name}` is in the module {module}; add `include {module}` to use it here")
            }
            Some((class, true)) if !has_receiver && !is_its_class => {
                format!("`{name}` belongs to instances of {class}; call it on one of them")
            }
            _ => return None,
        };
        self.mark(def.header, "it is defined here");
        self.help(advice);
        Some(())
    }

    /// Explains a variable that the file assigns, but not where this code can see it.
    pub fn variable_out_of_reach(&mut self, name: Sym) -> Option<()> {
        let (site, writes) = (self.site?, self.tree.writes_anywhere(name));
        let home = self.tree.home(site);
        let is_nearby = |node: &&'a Node| self.tree.home(node).is(home);
        let has_parameter = |node: &&'a Node| {
            node.call().and_then(|call| call.literal_block()).is_some_and(|block| block.params.has(name))
        };
        if let Some(write) =
            writes.iter().copied().rfind(|write| is_nearby(write) && write.span.start < site.span.start)
        {
            self.mark(write.span, "it is first set inside a block, and is gone when that ends");
            self.help(format!("set `{name}` before the block, and the block will change that variable"));
        } else if let Some(write) = writes.iter().copied().find(is_nearby) {
            self.mark(write.span, "it is set here, which comes later");
            self.help(format!("set `{name}` before the line that uses it"));
        } else if let Some(block) = self.tree.nodes().filter(is_nearby).find(has_parameter) {
            self.mark(block.call()?.name_span, format!("`{name}` is a parameter of this block"));
            self.help("a block's parameters exist only inside it");
        } else if let Some(write) =
            writes.iter().find(|write| self.tree.home(write).is(self.tree.root)).filter(|_| home.def().is_some())
        {
            self.mark(write.span, "it is set outside the method");
            self.help(format!("a method cannot see variables from outside it; pass `{name}` as an argument"));
        } else {
            let owns_it = |node: &&'a Node| node.def().is_some_and(|def| def.scope.locals.contains(&name));
            let owner = self.tree.nodes().find(owns_it)?;
            let is_same_class = self.tree.module_around(owner).is_some_and(|class| class.span.contains(site.span));
            self.mark(owner.def()?.header, format!("`{name}` is a variable of this method alone"));
            self.help(match is_same_class {
                true => format!("to share a value between an object's methods, keep it in `@{name}`"),
                false => "a method's variables are gone when it ends; return the value, and assign it where the method is called".to_owned(),
            });
        }
        Some(())
    }
}
