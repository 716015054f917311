//! Dividing by zero, changing what is frozen, endless recursion, and other errors that have one usual cause.

use super::scene::Scene;
use super::values::show;
use crate::analysis::Edit;
use crate::syntax::ast::{Kind, Node};

/// Parts of messages that leave no doubt about the cause, each with what to do.
const PLAIN: &[(&str, &str)] = &[
    ("no block given (yield)", "pass a block to the method, or test `block_given?` before `yield`"),
    ("can't add a new key into hash during iteration", "collect the new entries, and merge them in after the loop"),
    (
        "(must be numeric, true, false or nil)",
        "the block of `bsearch` gives true or false, or a number as `<=>` does; see `rbsub --doc 'Array#bsearch'`",
    ),
    ("can't iterate from Float", "walk a range of Floats with `step`, as in `(0.0..1.0).step(0.25)`"),
    ("not opened for writing", "open the file with the mode \"w\" to replace it, or \"a\" to add to it"),
    ("exception class/object expected", "raise a message, or a class that inherits from StandardError"),
    (
        "superclass must be an instance of Class (given an instance of Module)",
        "a module is not inherited from; write `include` inside the class",
    ),
    (
        "wrong argument type Class (expected module)",
        "a class is not included; inherit from it with `<`, or make it a `module`",
    ),
];

impl<'a> Scene<'a> {
    pub fn about_message(&mut self) {
        if self.message.contains("no block given")
            && let Some(caller) = self
                .locations
                .iter()
                .skip_while(|at| at.code.label == self.locations[0].code.label)
                .find(|at| !at.is_native)
        {
            self.label("there is no block to run");
            self.explanation.marks.push(crate::report::snippet::Mark::at(caller, "this call gives none"));
        }
        PLAIN.iter().filter(|(part, _)| self.message.contains(part)).for_each(|(_, advice)| self.help(*advice));
    }

    pub fn about_divisor(&mut self) {
        let divisor = self.site.and_then(|site| match site.call_to(&["/", "%", "div", "divmod", "modulo"]) {
            Some(call) => call.only_argument(),
            None => Some(site.assignment()?.1),
        });
        let Some(divisor) = divisor else { return };
        if divisor.integer().is_some() {
            return self.blame(divisor.span, "an integer cannot be divided by 0");
        }
        self.blame(divisor.span, format!("{} is 0", self.tree.quote(divisor.span)));
        let origin = self.tree.resolve(divisor);
        if let Some(list) = origin
            .call_to(&["size", "length", "count"])
            .filter(|call| call.block.is_none() && call.args.is_empty())
            .and_then(|call| call.receiver.as_ref())
        {
            self.help(format!("{} is empty; test for that with `empty?` before dividing", self.tree.quote(list.span)));
        } else if origin.call_to(&["to_i"]).is_some() {
            self.help(
                "`to_i` gives 0 for a fraction, and for text that starts with no digit; test for 0 before dividing",
            );
        } else {
            self.help("test for 0 before dividing");
        }
    }

    pub fn about_frozen(&mut self) {
        let Some(value) = self.exception.ivar(crate::symbol::sym!("receiver")) else { return };
        let receiver = self.call().and_then(|call| call.receiver.as_deref());
        let Some(receiver) = receiver
            .filter(|node| self.peek(node).is_none_or(|peeked| peeked.is(&value) || node.plain_text().is_some()))
        else {
            return self.label(format!("this changes {}, which is frozen", show(&value)));
        };
        self.blame(receiver.span, format!("{} is frozen", self.tree.quote(receiver.span)));
        let origin = self.tree.resolve(receiver);
        if let Some(freeze) = origin.call_to(&["freeze"]) {
            self.mark(freeze.name_span, "it was frozen here");
            self.help("change a copy, made with `.dup`, or leave out `freeze`");
        } else if origin.plain_text().is_some() && self.tree.nodes().all(|node| node.call_to(&["freeze"]).is_none()) {
            let advice = "string literals are frozen in this file; make a copy that can change with `.dup`";
            self.fix(advice, self.tree.append(origin, ".dup"));
        } else {
            self.help("change a copy, made with `.dup`");
        }
    }

    pub fn about_recursion(&mut self) {
        let def = self
            .tree
            .nodes()
            .filter(|node| node.def().is_some_and(|def| def.header == self.locations[0].code.span))
            .last();
        let Some((node, def)) = def.and_then(|node| Some((node, node.def()?))) else {
            return self
                .help("the calls never stop; check that there is a base case, and that each call gets closer to it");
        };
        let is_on_self =
            |receiver: &Option<Box<Node>>| receiver.as_ref().is_none_or(|to| matches!(to.kind, Kind::SelfRef));
        let attribute = def.name.text().trim_end_matches('=').to_owned();
        let calls_itself = |inner: &&'a Node| match inner.assignment() {
            Some((target, _)) => {
                target.call().is_some_and(|call| call.name.with_suffix("=") == def.name && is_on_self(&call.receiver))
            }
            None => inner.call().is_some_and(|call| call.name == def.name && is_on_self(&call.receiver)),
        };
        let Some(call) = node.descendants().find(calls_itself) else {
            return self.help("the calls go round in a circle; check that something stops them");
        };
        self.blame(call.span, format!("`{}` calls itself here", def.name));
        let has_variable = !self.tree.writes(crate::symbol::Sym::new(&format!("@{attribute}")), call).is_empty();
        let leaves = |inner: &Node| matches!(inner.kind, Kind::Jump(..)) || inner.call_to(&["raise"]).is_some();
        let is_guarded = !self.tree.guards(call, node).iter().all(|guard| guard.is(node));
        if let Some((target, _)) = call.assignment() {
            self.fix(
                "inside a writer, assign the instance variable",
                [Edit::replace(target.span, format!("@{attribute}"))],
            );
        } else if has_variable && call.call().is_some_and(|call| call.args.is_empty()) {
            self.fix(
                "to read the instance variable, write its `@`",
                [Edit::replace(call.span, format!("@{attribute}"))],
            );
        } else if is_guarded || node.descendants().any(|inner| leaves(inner) && self.tree.precedes(inner, call)) {
            self.help("the base case was not reached; check that each call gets closer to it, and cannot step past it");
        } else {
            self.help("nothing stops the recursion; add a base case that returns before this call");
        }
    }
}
