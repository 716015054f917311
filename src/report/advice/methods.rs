//! A method that the receiver does not have.

use super::scene::Scene;
use super::values::{conversion_of, show};
use crate::analysis::spelling::closest;
use crate::analysis::{self, Edit, habits};
use crate::builtins::kernel::variables::local_names;
use crate::builtins::module::listing::method_names;

use crate::runtime::method::Visibility;
use crate::runtime::prelude::*;
use crate::syntax::ast::{Kind, Node, Span, TargetKind};

impl<'a> Scene<'a> {
    pub fn about_missing_method(&mut self, name: Sym, receiver: &Value) {
        let call = self.call().filter(|call| call.name == name || call.name.with_suffix("=") == name);
        let node = call.and_then(|call| call.receiver.as_deref());
        if self.after_stray_dot().is_some() {
            return;
        } else if self.message.starts_with("private method") || self.message.starts_with("protected method") {
            return self.about_hidden_method(name, receiver);
        } else if self.message.starts_with("super:") {
            return self.label(format!("no superclass has a method `{name}`"));
        } else if !self.message.starts_with("undefined")
            || self.blame_trap()
            || self.dropped_accumulator(name, node).is_some()
        {
            return;
        } else if receiver.is_nil() {
            return self.about_nil_receiver(name);
        } else if receiver.cast::<Str>().is_some() && self.text_as_operand(name).is_some() {
            return;
        }
        if self.inside_foreign_statement().is_some() {
            return;
        } else if let Some(block) =
            self.site.and_then(|site| site.call_to(&["sort", "sort!", "min", "max"])?.literal_block())
            && let Some(test) = block.scope.body.last_expression().call_to(&["<", ">", "<=", ">="])
        {
            self.blame(block.scope.body.last_expression().span, "this gives true or false");
            let order = if test.name.is_any(&["<", "<="]) {
                "`a <=> b` puts the smaller first"
            } else {
                "`b <=> a` puts the larger first"
            };
            return self.help(format!("the block must give -1, 0 or 1, as `<=>` does; {order}"));
        }
        let is_bare = self.message.starts_with("undefined local variable");
        let is_implicit = call.is_some_and(|call| call.receiver.is_none());
        let is_chained =
            node.zip(call).is_some_and(|(node, call)| self.tree.line(node.span) != self.tree.line(call.name_span));
        match (call, node) {
            (Some(call), None) if is_bare => self.blame(call.name_span, "there is no variable or method by this name"),
            (Some(call), None) => self.blame(call.name_span, "there is no method by this name"),
            (Some(call), Some(node)) => {
                self.blame(call.name_span, format!("{} has no method `{name}`", receiver.describe()));
                if matches!(node.kind, Kind::Variable(_) | Kind::Call(_))
                    && !is_chained
                    && !matches!(receiver.view(), View::Other)
                {
                    self.mark(node.span, format!("{} is {}", self.tree.quote(node.span), show(receiver)));
                }
            }
            _ => self.label(format!("{} has no method `{name}`", receiver.describe())),
        }
        let (text, span) = (name.to_string(), call.map(|call| call.name_span));
        let has_variable = receiver.ivar(Sym::new(&format!("@{name}"))).is_some();
        if is_bare && has_variable {
            return self.fix("an instance variable is written with its `@`", span.map(|span| Edit::before(span, "@")));
        }
        let is_explained = (is_bare && self.missing_colon().is_some())
            || self.misplaced_method(name, receiver, node).is_some()
            || self.method_out_of_reach(name, receiver).is_some()
            || (is_bare && self.variable_out_of_reach(name).is_some())
            || (is_implicit && self.foreign_word(&text, span))
            || (is_implicit && self.variable_called_as_method(name).is_some())
            || self.suggest_require(&text);
        if is_explained {
            return;
        } else if let Some(ruby) =
            habits::ruby_method(&text).filter(|ruby| receiver.find_method(Sym::new(ruby)).is_some())
        {
            if matches!(ruby, "to_i" | "to_f") && receiver.cast::<Str>().is_some() && conversion_of(receiver).is_none()
            {
                return self
                    .help(format!("Ruby calls this `{ruby}`, but that would hide that this text is not a number"));
            }
            return self.fix(format!("Ruby calls this `{ruby}`"), span.map(|span| Edit::replace(span, ruby)));
        }
        let methods = method_names(&receiver.dispatch_class().ancestors(), |visibility| {
            is_implicit || visibility == Visibility::Public
        });
        let variables = self.frame.filter(|_| is_bare).map(local_names).unwrap_or_default();
        let ivars = receiver.visible_ivars().into_iter().map(|(name, _)| name).filter(|_| is_bare);
        let is_namesake =
            |constant: &Sym| is_bare && constant.text().to_lowercase().replace('_', "") == text.replace('_', "");
        let constants = self.tree.nodes().filter_map(|node| match &node.kind {
            Kind::Class { path, .. } | Kind::Module { path, .. } => Some(path.name),
            _ => node.assignment().and_then(|(target, _)| {
                if let TargetKind::Constant(path) = &target.kind { Some(path.name) } else { None }
            }),
        });
        let own = closest(
            &text,
            variables.into_iter().chain(ivars).chain(constants.filter(is_namesake)).map(|name| name.to_string()),
        );
        let is_alike = |other: &String| other.ends_with('=') == text.ends_with('=');
        let close =
            if own.is_empty() { closest(&text, methods.iter().map(Sym::to_string).filter(is_alike)) } else { own };
        let is_same_word = close.first().is_some_and(|first| first.trim_end_matches(['?', '!']) == text);
        if (is_bare && self.module_in_small_letters(&text).is_some())
            || (is_implicit && close.is_empty() && self.method_called_as_function(name).is_some())
            || (!is_same_word && node.is_some_and(|node| self.other_sort(name, receiver, node).is_some()))
            || self.suggest_spelling(&close, span)
        {
            return;
        }
        if is_bare && self.missing_block_parameter(name).is_some() {
            return;
        }
        if let (true, Some(site)) = (is_bare, self.site) {
            self.explanation.help_if(
                self.may_be_text(site),
                &format!("assign `{name}` first; or, if this is meant as text, put it in quotes"),
            );
        } else if let (None, Some(Kind::For { collection, .. })) = (call, self.site.map(|site| &site.kind)) {
            self.blame(collection.span, format!("`for` walks a list or a range, and this is {}", show(receiver)));
            self.other_sort(name, receiver, collection);
        }
    }

    /// A line that ends in a dot, which makes the statement on the next line a call on its value.
    fn after_stray_dot(&mut self) -> Option<()> {
        let call = self.call()?;
        let receiver = call.receiver.as_deref()?;
        let dot = Span { start: receiver.span.end, end: receiver.span.end + 1 };
        let starts_statement = self.tree.line(dot) < self.tree.line(call.name_span)
            && self.tree.indentation(call.name_span).len() <= self.tree.indentation(receiver.span).len();
        (self.tree.text(dot) == "." && starts_statement).then(|| {
            self.blame(
                call.name_span,
                format!(
                    "so this is called on {}",
                    self.exception.ivar(sym!("receiver")).map_or("that".to_owned(), |value| show(&value))
                ),
            );
            self.mark(dot, "this line ends in a dot");
            self.help("if the next line is a statement of its own, remove the dot");
        })
    }

    fn about_hidden_method(&mut self, name: Sym, receiver: &Value) {
        let method = receiver.find_method(name);
        let call = self.call().filter(|call| call.name == name);
        let Some(method) = method.filter(|method| method.owner.is(Builtin::Object) || method.owner.is(Builtin::Kernel))
        else {
            self.label("this is called from outside the object");
            let keyword = if self.message.starts_with("private") { "private" } else { "protected" };
            return self.help(format!(
                "`{name}` is {keyword}; call it from one of the object's own methods, or move it above `{keyword}`"
            ));
        };
        self.label(format!("{} has no public method `{name}`", receiver.describe()));
        let edit = call
            .zip(self.site)
            .filter(|(call, _)| call.args.is_empty() && call.block.is_none() && method.arity() != 0)
            .and_then(|(call, site)| {
                Some(Edit::replace(site.span, format!("{name}({})", self.tree.text(call.receiver.as_ref()?.span))))
            });
        let edit = edit.filter(|_| !method.is_native() || self.site.is_some_and(|site| self.tree.is_discarded(site)));
        match method.is_native() {
            true if !name.is_any(&["puts", "print", "p", "pp"]) => {}
            true => self.fix(format!("`{name}` takes the value as its argument"), edit),
            false => {
                self.fix(format!("`{name}` is defined outside any class, so it is called without a receiver"), edit)
            }
        }
    }

    /// `"5" - 1`
    fn text_as_operand(&mut self, name: Sym) -> Option<()> {
        let argument = self.given_argument()?;
        let (operator, left, right) = self.sides("String", &argument.type_description())?;
        (operator == name && name.is_any(&["-", "/", "**"])).then(|| self.about_operator(operator, &left, &right))
    }

    /// Explains an `inject` whose accumulator began with the method, and was then replaced by the block.
    fn dropped_accumulator(&mut self, name: Sym, receiver: Option<&'a Node>) -> Option<()> {
        let site = self.site?;
        let variable = receiver.and_then(Node::local).or_else(|| site.assignment()?.0.local())?;
        let call = self.tree.parent(self.tree.owner(variable, site)?)?.call_to(&["inject", "reduce"])?;
        let block = call.literal_block().filter(|block| block.params.name_at(0) == Some(variable))?;
        let is_nil = self.exception.ivar(sym!("receiver"))?.is_nil();
        let began_well = match call.only_argument() {
            Some(initial) => self
                .peek(initial)
                .map_or_else(|| initial.call_to(&["new"]).is_some(), |value| value.find_method(name).is_some()),
            None => is_nil && self.peek_receiver(call)?.cast::<Array>()?.get(0).is_some_and(|first| !first.is_nil()),
        };
        let last = block.scope.body.last_expression();
        let trap = analysis::traps(self.tree)
            .into_iter()
            .find(|trap| began_well && trap.span == last.span && trap.message.contains("drops"))?;
        let value = show(&self.exception.ivar(sym!("receiver"))?);
        self.blame(receiver.map_or(site.span, |node| node.span), format!("`{variable}` is {value}"));
        self.explanation.add_finding(self.source, &trap);
        Some(())
    }
}
