//! A call whose arguments do not fit the parameters.

use super::scene::Scene;
use crate::analysis::Edit;
use crate::analysis::habits::is_meant_as_initialize;
use crate::analysis::spelling::{closest, did_you_mean};
use crate::report::counted;
use crate::report::snippet::Mark;
use crate::runtime::backtrace::Location;
use crate::runtime::prelude::*;
use crate::syntax::ast::{Kind, Node, Pair, Span};

pub fn is_mismatch(message: &str) -> bool {
    ["wrong number of arguments", "missing keyword", "unknown keyword"].iter().any(|start| message.starts_with(start))
}

/// Where the call is, if the error was raised on entering Ruby code.
pub fn caller(locations: &[Location]) -> Option<&Location> {
    let callee = &locations[0];
    let is_entering = !callee.is_native && callee.span == callee.code.span;
    locations[1..].iter().find(|location| !location.is_native).filter(|_| is_entering)
}

impl<'a> Scene<'a> {
    pub fn about_arguments(&mut self, is_ruby: bool) {
        let callee = &self.locations[0];
        let given =
            self.message.split_once("given ").and_then(|(_, rest)| rest.split(',').next()?.parse::<usize>().ok());
        if given.is_some() && self.blame_trap() {
            return;
        } else if let Some(caller) = caller(self.locations).filter(|_| is_ruby) {
            let header = Span {
                end: callee.span.end.min(callee.code.source.line_range(callee.span.start).end as u32),
                ..callee.span
            };
            let label = given
                .map_or("called here".to_owned(), |given| format!("called here, with {}", counted(given, "argument")));
            self.explanation.marks =
                vec![Mark::at(caller, &label), Mark::new(&callee.code.source, header, "defined here")];
            given.into_iter().for_each(|given| self.compare_counts(given));
        } else if let Some(method) = callee.method.as_ref().filter(|_| callee.is_native) {
            match method.qualified_name().as_str() {
                "BasicObject#initialize" => self.missing_initialize(),
                "Data#initialize" => self.help("`new` takes a value for each member that `Data.define` names"),
                _ if self.about_extra_arguments().is_some() => {}
                name => self.help(format!("`rbsub --doc '{name}'` shows the arguments that it takes")),
            }
        } else if let Some(call) = self.call().filter(|_| self.message.ends_with("expected 0)") && !is_ruby) {
            self.label(format!("`{}` takes no arguments", call.name));
            let has_writer = format!("if this is an attribute, it is set with `{} = value`", call.name);
            self.explanation.help_if(call.args.len() == 1 && call.receiver.is_some(), &has_writer);
        }
        self.misspelt_keywords();
    }

    fn compare_counts(&mut self, given: usize) {
        let code = &self.locations[0].code;
        let signature = &code.signature;
        let keywords = code.locals.iter().skip(signature.first_keyword_slot()).take(signature.keywords.len());
        let keywords: Vec<String> = keywords.map(|name| format!("`{name}:`")).collect();
        let missing = code.locals.get(given..signature.required).unwrap_or_default();
        if let Some(site) = self.site.filter(|site| matches!(site.kind, Kind::Super { args: None, .. })) {
            let edit = (signature.max() == Some(0)).then(|| Edit::after(site.span.head("super".len()), "()"));
            self.fix("a bare `super` passes on all of this method's arguments; list the ones to pass, or write `super()` for none", edit);
        } else if given > signature.min() && !keywords.is_empty() {
            self.help(format!("keywords are passed by name: {}", keywords.join(", ")));
        } else if given < signature.min() && self.keys().next().is_some() && keywords.is_empty() {
            self.help(
                "the method takes its arguments by position, so the named ones count as one hash; leave out the names",
            );
        } else if !missing.is_empty()
            && signature.post == 0
            && missing.iter().all(|name| name.text().starts_with(char::is_alphabetic))
        {
            let missing: Vec<String> = missing.iter().map(|name| format!("`{name}`")).collect();
            self.help(format!("there is no argument left for {}", missing.join(" or ")));
        }
    }

    /// The names of the keywords that the call passes.
    fn keys(&self) -> impl Iterator<Item = &'a Node> + use<'a> {
        let last = self.call().and_then(|call| call.args.last()).map(|last| &last.kind);
        let pairs = if let Some(Kind::Hash { pairs, braces: false }) = last { &pairs[..] } else { &[] };
        pairs.iter().filter_map(|pair| if let Pair::Entry(key, _) = pair { Some(&**key) } else { None })
    }

    fn missing_initialize(&mut self) {
        let receiver =
            self.call().filter(|call| call.name == "new").and_then(|call| call.receiver.as_ref()?.variable());
        let Some(class) = receiver else { return };
        self.label(format!("{class} has no `initialize` to take these arguments"));
        let is_class = |node: &&Node| matches!(&node.kind, Kind::Class { path, .. } if path.name == class);
        let mut defs = self.tree.nodes().filter(is_class).flat_map(Node::descendants).filter_map(Node::def);
        match defs.find(|def| is_meant_as_initialize(&def.name.text()) || def.name == "initialize" || def.name == "new")
        {
            Some(def) if def.name == "initialize" && def.singleton.is_some() => {
                self.mark(def.header, "this is a method of the class, which `new` does not call");
                self.fix("leave out `self.`", self.tree.find(def.header, "self.").map(Edit::delete));
            }
            Some(def) if def.name != "initialize" => self.rename_to_initialize(def.name, def.header),
            _ => self.help(format!("add `def initialize(...)` to {class}; `new` passes its arguments to that")),
        }
    }

    pub fn rename_to_initialize(&mut self, name: Sym, header: Span) {
        let span = self.tree.find(Span { start: header.start + "def".len() as u32, ..header }, &name.text());
        self.mark(span.unwrap_or(header), format!("`{name}` is never called by `new`"));
        self.fix("spell it `initialize`", span.map(|span| Edit::replace(span, "initialize")));
    }

    fn misspelt_keywords(&mut self) {
        let names = |list: Sym| -> Vec<String> {
            let list = self.exception.ivar(list).and_then(|list| list.downcast::<Array>().ok()).unwrap_or_default();
            list.iter().filter_map(|name| name.as_symbol()).map(|name| name.to_string()).collect()
        };
        let (accepted, mut given) = (names(sym!("accepted_keywords")), names(sym!("keywords")));
        // An error that a keyword is missing does not name those that were given.
        if self.message.starts_with("missing") {
            given = self.keys().filter_map(Node::spelt_name).map(|name| String::from_utf8_lossy(name).into()).collect();
        }
        for given in given.iter().filter(|given| !accepted.contains(given)) {
            let close = closest(given, accepted.clone());
            let key = self.keys().find(|key| key.spelt_name() == Some(given.as_bytes()));
            let span = key.and_then(|key| self.tree.find(key.span, given)).filter(|_| close.len() == 1);
            let labels: Vec<String> = close.iter().map(|name| format!("{name}:")).collect();
            if let Some(question) = did_you_mean(&labels) {
                self.fix(format!("for `{given}:`, {question}"), span.map(|span| Edit::replace(span, &close[0])));
            }
        }
    }
}
