//! A name without a receiver that is neither a variable nor a method.

use super::scene::Scene;
use crate::analysis::Edit;
use crate::analysis::habits::{about_word, plain_character, ruby_word};
use crate::analysis::spelling::did_you_mean;
use crate::builtins::module::constants::public_names;
use crate::runtime::constants::{Definition, Search};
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

    /// `square(3)`, where `square` holds a lambda.
    pub fn variable_called_as_method(&mut self, name: Sym) -> Option<()> {
        let (site, call) = (self.site?, self.call()?);
        let write = *self.tree.writes(name, site).first().filter(|_| self.tree.visible_locals(site).contains(&name))?;
        let value = write.assignment()?.1;
        self.mark(write.span, format!("`{name}` is a variable"));
        if matches!(value.kind, Kind::Lambda(_)) || value.call_to(&["lambda", "proc"]).is_some() {
            self.fix("a lambda or a proc is run with `call`", [Edit::after(call.name_span, ".call")]);
        } else {
            self.help("arguments after a name make it a call; an element is read with `[]`, and a product needs `*`");
        }
        Some(())
    }

    /// `math.sqrt(4)`
    pub fn module_in_small_letters(&mut self, name: &str) -> Option<()> {
        let site = self.site?;
        let call =
            self.tree.parent(site)?.call().filter(|call| call.receiver.as_ref().is_some_and(|to| to.is(site)))?;
        let modules = public_names(&[Builtin::Object.module()]);
        let module = modules.into_iter().find(|module| module.text().to_lowercase() == name)?;
        // An autoload would run code.
        Builtin::Object
            .module()
            .own_constant(module)
            .filter(|found| !matches!(found.definition, Definition::Autoload(_)))?;
        // Any class has `name` or `class`, which a missing variable may have had too.
        let value = Builtin::Object.module().get_constant(module, Search::Everywhere).map_err(Unwind::pause).ok()?;
        value.find_method(call.name).filter(|method| method.owner.is_singleton() || call.name == "new")?;
        self.fix(format!("`{module}` starts with a capital letter"), [Edit::replace(site.span, module.to_string())]);
        Some(())
    }

    /// `max(1, 2)` and `sum(list)`.
    pub fn method_called_as_function(&mut self, name: Sym) -> Option<()> {
        let (site, call) = (self.site?, self.call()?);
        let has_it = |value: Value| value.find_method(name).is_some_and(|method| method.is_native());
        match &call.args[..] {
            [only] if self.peek(only).or_else(|| self.given_argument()).is_some_and(has_it) => {
                self.help(format!("`{name}` is called on the value: `{}.{name}`", self.tree.text(only.span)))
            }
            [first, .., last] if name.is_any(&["min", "max", "sum"]) => {
                let list = format!("[{}].{name}", self.tree.text(first.span.to(last.span)));
                self.fix(format!("`{name}` is called on an array"), [Edit::replace(site.span, list)]);
            }
            _ => return None,
        }
        Some(())
    }

    /// The first argument of the call that found no method.
    pub fn given_argument(&self) -> Option<Value> {
        self.exception.ivar(sym!("args"))?.cast::<Array>()?.get(0)
    }

    /// A name that is unknown in a block of `each` or its kin that lacks a parameter.
    pub fn missing_block_parameter(&mut self, name: Sym) -> Option<()> {
        const YIELDERS: &[&str] = &["each", "each_char", "each_line", "map", "select", "times", "upto", "downto"];
        let call =
            self.tree.ancestors(self.site?).find_map(|around| around.call().filter(|call| call.block.is_some()))?;
        let block =
            call.literal_block().filter(|block| self.site.is_some_and(|site| block.span.contains(site.span)))?;
        if let (Some(first), 1) = (block.params.name_at(0), block.params.required.len()) {
            return call.name.is_any(&["each_with_index", "with_index"]).then(|| {
                self.help(format!(
                    "the index is the block's second parameter; if that is `{name}`, write `|{first}, {name}|`"
                ))
            });
        }
        (call.name.is_any(YIELDERS) && block.params.required.is_empty()).then(|| {
            self.help(format!("if `{name}` is what `{}` gives each time, start the block with `|{name}|`", call.name))
        })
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
