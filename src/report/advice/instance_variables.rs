//! Why an instance variable is nil.

use super::scene::Scene;
use crate::analysis::Edit;
use crate::analysis::habits::is_meant_as_initialize;
use crate::analysis::spelling::closest;
use crate::runtime::prelude::*;
use crate::syntax::ast::{Def, Kind, Node, Span};

impl<'a> Scene<'a> {
    /// Explains the variable `name`, which `object` has never had. `span` is where the code names it, if it does.
    pub fn unset_variable(&mut self, name: Sym, object: &Value, span: Option<Span>) {
        let classes: Vec<String> = object
            .cast::<Module>()
            .cloned()
            .unwrap_or_else(|| object.class())
            .ancestors()
            .iter()
            .map(Module::to_string)
            .collect();
        let class_of = |node: &Node| match self.tree.module_around(node).map(|module| &module.kind) {
            Some(Kind::Class { path, .. } | Kind::Module { path, .. }) => path.name.to_string(),
            _ => "Object".to_owned(),
        };
        let is_ours = |node: &&'a Node| classes.iter().any(|class| class.rsplit("::").next() == Some(&class_of(node)));
        let writes =
            self.tree.writes_anywhere(name).iter().copied().filter(|write| matches!(write.kind, Kind::Assign(..)));
        let writes: Vec<&Node> = writes.filter(is_ours).collect();
        let initializers: Vec<&Node> =
            self.tree.definitions(sym!("initialize")).iter().copied().filter(is_ours).collect();
        let in_method = |wanted: fn(&Def) -> bool| {
            writes.iter().find_map(|write| Some((*write, self.tree.home(write).def().filter(|def| wanted(def))?)))
        };
        let close = closest(&name.to_string(), object.visible_ivars().into_iter().map(|(name, _)| name.to_string()));
        let is_instance = object.cast::<Module>().is_none();
        if let Some((_, def)) =
            in_method(|def| is_meant_as_initialize(&def.name.text())).filter(|_| initializers.is_empty())
        {
            self.rename_to_initialize(def.name, def.header);
        } else if let Some((write, _)) = in_method(|def| def.name == "initialize") {
            let running = object.find_method(sym!("initialize"));
            let first = initializers.iter().find(|node| {
                node.def().map(|def| def.header) == running.as_ref().and_then(|method| Some(method.code()?.span))
            });
            match first.filter(|first| !first.span.contains(write.span)) {
                _ if !is_instance => {
                    self.mark(write.span, "this sets the variable of an instance");
                    self.help(format!(
                        "in a method of the class, `{name}` belongs to the class and not to any instance"
                    ));
                }
                Some(first) if !first.descendants().any(|node| matches!(node.kind, Kind::Super { .. })) => {
                    self.missing_super(first, write, &class_of(first), &class_of(write))
                }
                _ => self.mark(write.span, "this had not run"),
            }
        } else if let Some(write) =
            writes.iter().find(|write| is_instance && matches!(self.tree.home(write).kind, Kind::Class { .. }))
        {
            self.mark(write.span, "outside a method, this sets a variable of the class itself");
            self.help(format!("each instance has its own `{name}`; set it in `initialize`"));
        } else if let Some((write, def)) = in_method(|_| true) {
            self.mark(write.span, "this had not run on this object");
            self.help(format!("call `{}` first, or give `{name}` a first value in `initialize`", def.name));
        } else if let Some(shared) =
            self.tree.writes_anywhere(Sym::new(&format!("@{name}"))).iter().copied().find(is_ours)
        {
            self.mark(shared.span, format!("`@{name}` is another variable, which the whole class shares"));
            self.help(format!("write `@{name}` to use that one, or set `{name}` in `initialize`"));
        } else if let Some(local) = initializers.iter().find_map(|node| local_twin(node, name)) {
            self.mark(local, "without `@`, this is a local variable");
            self.fix(format!("write `{name}`"), [Edit::before(local, "@")]);
        } else if object.find_method(Sym::new(&format!("{}=", &name.text()[1..]))).is_some() {
            self.help(format!("`{}=` has not been called on this object; call it first, set `{name}` in `initialize`, or test for nil", &name.text()[1..]));
        } else if !self.suggest_spelling(&close, span) {
            let place = if is_instance { "in `initialize`" } else { "in the body of the class" };
            let is_in_class = self.site.is_some_and(|site| self.tree.module_around(site).is_some()) || span.is_none();
            self.help(format!(
                "an instance variable is nil until it is assigned; set `{name}` {}",
                if is_in_class { place } else { "first" }
            ));
        }
    }

    fn missing_super(&mut self, initializer: &'a Node, write: &'a Node, class: &str, parent: &str) {
        let Some((own, inherited)) = initializer.def().zip(self.tree.home(write).def()) else { return };
        self.mark(own.header, format!("{class}#initialize never calls `super`"));
        self.mark(write.span, format!("so {parent}#initialize did not set it"));
        let needed: Option<Vec<String>> = (0..inherited.params.required.len())
            .map(|index| {
                inherited.params.name_at(index).filter(|&name| own.params.has(name)).map(|name| name.to_string())
            })
            .collect();
        let call =
            needed.filter(|_| inherited.params.keywords.is_empty()).map(|names| format!("super({})", names.join(", ")));
        let body = own.scope.body.span;
        let edits = match &call {
            Some(call) if body.end == initializer.span.end => {
                vec![Edit::before(body, format!("({call}; ")), Edit::after(body, ")")]
            }
            Some(call) if self.tree.line(body) == self.tree.line(own.header) => {
                vec![Edit::before(body, format!("{call}; "))]
            }
            Some(call) => vec![self.tree.line_after(own.header, &self.tree.indentation(body), call)],
            None => Vec::new(),
        };
        self.fix(format!("call `{}` in {class}#initialize", call.as_deref().unwrap_or("super")), edits);
    }
}

/// Where a method assigns a local variable that has the instance variable's name.
fn local_twin(method: &Node, variable: Sym) -> Option<Span> {
    let plain = &variable.bytes()[1..];
    let assignments = method.descendants().filter_map(Node::assignment);
    let mut twins = assignments
        .filter(|(target, value)| target.local().is_some_and(|name| name.bytes() == plain) && !value.reads(variable));
    twins.next().map(|(target, _)| target.span)
}
