//! A constant that is not defined.

use super::scene::Scene;
use crate::analysis::Edit;
use crate::analysis::habits::{about_word, ruby_word};
use crate::analysis::spelling::closest;
use crate::builtins::module::constants::public_names;
use crate::runtime::method::Body;
use crate::runtime::prelude::*;
use crate::syntax::ast::{Kind, Node, Span};

impl<'a> Scene<'a> {
    pub fn about_constant(&mut self, name: Sym, receiver: &Value) {
        let (text, location) = (name.to_string(), &self.locations[0]);
        let site = self.site.filter(|site| matches!(&site.kind, Kind::Constant(constant) if constant.name == name));
        let span = site.map(|site| Span { start: site.span.end - name.bytes().len() as u32, ..site.span });
        self.label("no constant has this name");
        if let Some(ruby) = ruby_word(&text) {
            return self.fix(format!("Ruby spells this `{ruby}`"), span.map(|span| Edit::replace(span, ruby)));
        } else if let Some(advice) = about_word(&text) {
            return self.help(advice);
        } else if site.is_some_and(|site| self.constant_elsewhere(name, site)) || self.suggest_require(&text) {
            return;
        }
        for (owner, names) in [("Math", &["PI"][..]), ("Float", &["INFINITY", "EPSILON", "NAN"])] {
            if name.is_any(names) && site.is_some_and(|site| site.variable().is_some()) {
                return self.fix(
                    format!("this is `{owner}::{name}`"),
                    span.map(|span| Edit::before(span, format!("{owner}::"))),
                );
            }
        }
        let mut modules = vec![Builtin::Object.module()];
        modules.extend(receiver.cast::<Module>().map(Module::ancestors).unwrap_or_default());
        if let Some(Body::Ruby(_, scope)) = location.method.as_ref().map(|method| &method.body) {
            modules.extend(scope.nesting().cloned());
        }
        let locals = site.map(|site| self.tree.visible_locals(site)).unwrap_or_default();
        let close = closest(&text, public_names(&modules).iter().chain(&locals).map(Sym::to_string));
        let is_receiver = site
            .and_then(|site| self.tree.parent(site)?.call()?.receiver.as_deref())
            .is_some_and(|to| Some(to.span) == site.map(|site| site.span));
        if !self.suggest_spelling(&close, span) && !is_receiver && site.is_some_and(|site| self.may_be_text(site)) {
            self.help(format!("if this is meant as text, put it in quotes: \"{text}\""));
        }
    }

    /// Points to a definition in this file that the code cannot see, and says whether there is one.
    fn constant_elsewhere(&mut self, name: Sym, site: &'a Node) -> bool {
        let defined = |node: &Node| match &node.kind {
            Kind::Class { path, .. } | Kind::Module { path, .. } => Some(path.name),
            _ => None,
        };
        let definition = self.tree.nodes().find(|node| defined(node) == Some(name));
        let Some(definition) = definition.or(self.tree.writes_anywhere(name).first().copied()) else { return false };
        let owners =
            self.tree.ancestors(definition).filter(|around| !around.span.contains(site.span)).filter_map(defined);
        let path = owners.fold(name.to_string(), |path, owner| format!("{owner}::{path}"));
        let is_later = definition.span.start > site.span.start;
        if name != path.as_str() && site.variable().is_some() {
            let edit = (!is_later).then(|| Edit::replace(site.span, &path));
            self.fix(format!("`{name}` is inside another class or module; from here it is `{path}`"), edit);
        } else if is_later && site.variable().is_some() {
            self.help(format!(
                "`{name}` is defined further down; Ruby runs a file from the top, so move it above this line"
            ));
        } else {
            return false;
        }
        self.mark(definition.span, "it is defined here");
        true
    }
}
