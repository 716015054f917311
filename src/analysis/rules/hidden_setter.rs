//! `balance += n` in a class that has `balance=`, which makes a local variable and calls nothing.

use super::prelude::*;
use crate::symbol::Sym;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let (target, value) = node.assignment()?;
    let name = target.local()?;
    let method = tree.home(node).def().filter(|def| def.singleton.is_none())?;
    let class = tree.module_around(node)?;
    let is_ours = |other: &&Node| tree.module_around(other).is_some_and(|module| module.is(class));
    let has_setter = tree.attribute(class, &["attr_accessor", "attr_writer"], name.bytes()).is_some()
        || tree.definitions(name.with_suffix("=")).iter().any(is_ours);
    let variable = Sym::new(&format!("@{name}"));
    let has_variable = tree.writes_anywhere(variable).iter().any(is_ours);
    if !(has_setter || has_variable) || tree.is_parameter(name, node) || !tree.writes(name, node).first()?.is(node) {
        return None;
    }
    let updates = matches!(node.kind, Kind::OpAssign(_, AssignOp::Method(_), _));
    let old_value = value.descendants().find(|inner| inner.local() == Some(name));
    let is_lost = has_setter && tree.reads(name, node).is_empty() && tree.writes(name, node).len() == 1;
    let is_deferred = old_value.is_some_and(|read| !tree.guards(read, node).is_empty());
    if !(updates || old_value.is_some() || is_lost) || is_deferred {
        return None;
    }
    let reason = format!("this is a new local variable of `{}`, which starts as nil", method.name);
    let rewrite = |prefix: &str| {
        let reads = value.descendants().filter(|inner| inner.local() == Some(name)).map(|read| read.span);
        reads.chain([target.span]).map(|span| Edit::before(span, prefix)).collect::<Vec<Edit>>()
    };
    let finding = if has_setter {
        Finding::new(target.span, format!("assigning to `{name}` does not call `{name}=`"), reason).fix(
            format!("write `self.{name}` to call the writer, or `@{name}` for the instance variable"),
            rewrite("self."),
        )
    } else {
        Finding::new(target.span, format!("`{name}` is not `@{name}`"), reason)
            .fix(format!("write `@{name}` for the instance variable"), rewrite("@"))
    };
    let failure = if updates { Some(node) } else { old_value.and_then(|read| tree.parent(read)) };
    Some(Finding { failure: failure.map(|node| node.span), ..finding.covering_warning() })
}
