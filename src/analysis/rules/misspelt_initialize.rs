//! `def initialise`, which `new` never calls.

use super::prelude::*;
use crate::analysis::habits::is_meant_as_initialize;
use crate::symbol::sym;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let def = node.def().filter(|def| def.singleton.is_none() && is_meant_as_initialize(&def.name.text()))?;
    let class = tree.module_around(node).filter(|class| matches!(class.kind, Kind::Class { .. }))?;
    let is_ours = |other: &&Node| tree.module_around(other).is_some_and(|module| module.is(class));
    let is_used = |other: &Node| {
        other.call().is_some_and(|call| call.name == def.name) || other.spelt_name() == Some(def.name.bytes())
    };
    if tree.definitions(sym!("initialize")).iter().any(is_ours) || tree.nodes().any(is_used) {
        return None;
    }
    let name = tree.find(Span { start: def.header.start + 3, ..def.header }, &def.name.text())?;
    Some(
        Finding::new(name, format!("`{}` is never called by `new`", def.name), "this is an ordinary method")
            .fix("spell it `initialize`", [Edit::replace(name, "initialize")]),
    )
}
