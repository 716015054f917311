//! Changing an array inside its own `each`, which skips elements or never ends.

use super::prelude::*;
use crate::analysis::Sort;

const REMOVERS: &[&str] = &["delete", "delete_at", "shift", "pop", "slice!"];
const ADDERS: &[&str] = &["<<", "push", "append", "unshift", "prepend", "insert"];

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let each = node.call_to(&["each", "each_with_index", "each_index", "map"])?;
    let (list, block) = (each.receiver.as_deref()?, each.literal_block()?);
    let name = list.variable()?;
    // Deleting from a hash or a set as it is walked is safe, and their blocks and `delete` look much the same.
    let is_array = tree.sort(list) == Some(Sort::Array);
    let is_unconditional = |change: &Node| block.scope.body.statements().iter().any(|line| line.is(change));
    let (change, call) = block.scope.body.descendants().find_map(|change| {
        let call = change.call().filter(|call| call.receiver.as_ref().and_then(|to| to.variable()) == Some(name))?;
        let walks_elements = each.name != "each" || block.params.required.len() == 1;
        let is_removal = call.name.is_any(REMOVERS)
            && (is_array || call.name != "delete" || (walks_elements && tree.is_parameter(name, list)));
        let is_endless = call.name.is_any(ADDERS) && is_unconditional(change);
        (is_removal || is_endless).then_some((change, call))
    })?;
    let leaves = |inner: &Node| matches!(inner.kind, Kind::Jump(Jump::Break | Jump::Return, _));
    if block.scope.body.descendants().any(leaves) {
        return None;
    }
    let message = format!("`{name}` is changed inside its own `{}`", each.name);
    Some(if call.name.is_any(ADDERS) {
        Finding::new(change.span, message, "each round adds another round, so the loop never ends")
            .fix("walk a copy, or collect the new elements in another array", tree.append(list, ".dup"))
    } else {
        let copy = if call.name == "delete" { tree.append(list, ".dup") } else { Vec::new() };
        Finding::new(change.span, message, "the array shrinks under the loop, which then skips elements")
            .fix("use `reject!` to remove the elements that pass a test, or walk a copy", copy)
    })
}
